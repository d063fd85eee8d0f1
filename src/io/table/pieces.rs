//! Parting groups of rows into curves: at jumps, into series, and at rows without coordinates.

use std::sync::Arc;

use super::{curve::TableCurve, group::Group, row::Table};
use crate::{
    Message,
    fit::fill_gaps,
    io::{
        Document,
        geo::{clear_missing_fixes, is_unfixed},
    },
    platform::threads::prelude::*,
};

impl<'a> Table<'a> {
    /// Ends a curve wherever a column jumps by more than its limit.
    pub fn split_at_jumps(&self, groups: Vec<Group<'a>>) -> Vec<Group<'a>> {
        let index_of = |column: usize| self.columns.numeric().position(|other| other == column);
        let limits = self.columns.gap_limits.iter().filter_map(|&(column, most)| Some((index_of(column)?, most)));
        let limits: Vec<(usize, f64)> = limits.collect();
        if limits.is_empty() {
            return groups;
        }
        let split = |group: Group<'a>| -> Vec<Group<'a>> {
            let mut edges: Vec<usize> = limits.iter().flat_map(|&(index, most)| jumps(&group, index, most)).collect();
            edges.extend([0, group.len()]);
            edges.sort_unstable();
            edges.dedup();
            if edges.len() == 2 {
                vec![group]
            } else {
                edges.windows(2).map(|run| group.select(run[0]..run[1])).collect()
            }
        };
        groups.into_par_iter().flat_map_iter(split).collect()
    }

    /// Makes a flat curve of x and each other axis, named by that axis's header.
    pub fn split_into_series(&self, groups: &[Group<'a>]) -> Vec<Group<'a>> {
        let series = |group: &Group<'a>, axis: usize| {
            let column: usize = self.columns.axes[axis];
            let header: String = match self.layout.names[column].text.as_str() {
                "" => (column + 1).to_string(),
                text => text.to_owned(),
            };
            let name: Arc<str> = group.name.as_ref().map_or(header.clone(), |id| format!("{id} {header}")).into();
            let mut series = Group::new(Some(name), group.key.clone(), 2);
            series.coordinates = group.column(0).zip(group.column(axis)).flat_map(|(x, y)| [x, y]).collect();
            series.texts.clone_from(&group.texts);
            series.origins.clone_from(&group.origins);
            series
        };
        groups
            .par_iter()
            .flat_map(|group| (1..group.dimension).into_par_iter().map(|axis| series(group, axis)))
            .collect()
    }

    /// Takes the places that a receiver logged without a fix for missing.
    pub fn clear_unfixed_places(&self, groups: &mut [Group<'a>]) {
        let has_place = |group: &Group<'_>| {
            group.coordinates.chunks_exact(group.dimension).any(|point| !is_unfixed(point) && !point[0].is_nan())
        };
        let any_has_place = groups.iter().any(has_place);
        groups.par_iter_mut().for_each(|group| {
            if any_has_place && !has_place(group) {
                group.coordinates.fill(f64::NAN);
            }
            clear_missing_fixes(&mut group.coordinates, group.dimension);
        });
    }

    /// The curves that are left once incomplete rows are filled in, passed over or broken at.
    pub fn complete(&self, mut groups: Vec<Group<'a>>, document: &mut Document) -> Vec<Group<'a>> {
        let breaks = self.options.break_at_missing.unwrap_or(self.options.table_curve != Some(TableCurve::Points));
        let mut complete: Vec<Group<'a>> = Vec::with_capacity(groups.len());
        let mut lacking: usize = 0;
        let mut has_inner_gap = false;
        let fill = |group: &mut Group<'_>| {
            if self.options.fill_missing {
                let extras = group.extras_per_row().max(1);
                fill_gaps(&mut group.coordinates, group.dimension);
                fill_gaps(&mut group.extras, extras);
            }
            // Without an early exit, this test takes a vector at a time.
            group.coordinates.iter().fold(false, |any, value| any | value.is_nan())
        };
        let have_gaps: Vec<bool> = groups.par_iter_mut().map(fill).collect();
        for (group, has_gaps) in groups.into_iter().zip(have_gaps) {
            if !has_gaps {
                complete.push(group);
                continue;
            }
            let rows: Vec<usize> = (0..group.len()).filter(|&row| group.is_complete(row)).collect();
            lacking += group.len() - rows.len();
            has_inner_gap |= rows.windows(2).any(|pair| pair[0] + 1 < pair[1]);
            let runs = rows.chunk_by(|row, next| row + 1 == *next || !breaks);
            complete.extend(runs.map(|run| group.select(run.iter().copied())));
        }
        document.skip("rows with a missing coordinate", lacking);
        if has_inner_gap && self.options.break_at_missing.is_none() {
            let notice = Message::from("rows without coordinates ");
            document.note(if breaks {
                notice.text("leave gaps; ").setting("missing", "skip").text(" bridges them")
            } else {
                notice.text("are passed over; ").setting("missing", "break").text(" ends the curve at each")
            });
        }
        complete
    }
}

/// The rows whose number in a column differs by more than `most` from the last known one.
fn jumps(group: &Group<'_>, index: usize, most: f64) -> impl Iterator<Item = usize> {
    let mut last = f64::NAN;
    let known = group.column(index).enumerate().filter(|(_, number)| !number.is_nan());
    // Steps of 0.1 differ from it by their rounding, which must not count as a jump.
    let is_jump = move |&(_, number): &(usize, f64)| {
        (number - std::mem::replace(&mut last, number)).abs() > most + 4.0 * f64::EPSILON * number.abs().max(most)
    };
    known.filter(is_jump).map(|(row, _)| row)
}
