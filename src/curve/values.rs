//! Named numbers on curves: how they are stored, set and read back.
//!
//! ```text
//! Curve { values, slot } --> ValuePool { starts:  [0, 4, 9]              for each curve
//!                                        "age":   [12, 7, 30]            by slot
//!                                        "speed": [3, 4.5, 4, 1, 2, ...] from starts[slot] on }
//! ```
//!
//! Curves that got their values in one call share a pool. A path has none: its pieces do.

use std::{collections::BTreeMap, ops::Range, sync::Arc};

use super::{
    Column, Curve, CurveError, Form,
    error::require,
    retag::Setter,
    shape::{Tags, ValuePool},
};
use crate::platform::Sort;

impl Column {
    /// A value of one curve.
    pub fn of_curve(name: &Arc<str>, numbers: impl Into<Arc<[f64]>>) -> Self {
        let numbers: Arc<[f64]> = numbers.into();
        Self { name: Arc::clone(name), per_point: numbers.len() > 1, numbers }
    }

    /// A value of one curve, which keeps only one number if they all agree.
    #[cfg(feature = "io")]
    pub fn of_rows(name: &Arc<str>, numbers: impl Iterator<Item = f64> + Clone) -> Self {
        let first = numbers.clone().next().unwrap_or(f64::NAN);
        let is_constant = numbers.clone().all(|number| number == first || (number.is_nan() && first.is_nan()));
        Self::of_curve(name, if is_constant { [first].into() } else { numbers.collect::<Arc<[f64]>>() })
    }
}

impl Curve {
    /// The curve with a named value: one number for each control point, or one for the whole curve.
    /// NaN is a missing number. Any earlier value of that name is replaced.
    ///
    /// ```
    /// # use splinecast::Curve;
    /// let track = Curve::polyline([[0, 0], [4, 0], [4, 3]])?.with_values("speed", &[1.0, 3.0, f64::NAN])?;
    /// assert_eq!(track.value_at("speed", 0.5), Some(2.0));
    /// assert_eq!(track.value_at("speed", 1.5), None);
    /// assert_eq!(track.reversed().value_at("speed", 1.5), Some(2.0));
    /// # Ok::<(), splinecast::CurveError>(())
    /// ```
    pub fn with_values(&self, name: &str, numbers: &[impl Into<f64> + Copy]) -> Result<Self, CurveError> {
        let mut curve = self.clone();
        set_values(std::slice::from_mut(&mut curve), name, numbers)?;
        Ok(curve)
    }

    /// The curve with no values.
    #[must_use]
    pub fn without_values(&self) -> Self {
        let mut curve = self.clone();
        if self.has_values() {
            curve.pieces_mut().iter_mut().for_each(|piece| piece.values = None);
        }
        curve
    }

    /// The numbers of a value: one, or one for each control point. A path's pieces have their own.
    pub fn values(&self, name: &str) -> Option<&[f64]> {
        self.column(name).map(|(numbers, range)| &numbers[range])
    }

    /// The names of its values, or of its pieces' values, in order.
    pub fn value_names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.pieces().iter().flat_map(Self::own_values).map(|(name, _)| &**name).collect();
        names.unstable_sort_by(Ord::cmp);
        names.dedup();
        names
    }

    /// Whether it carries any value, be that numbers or a text.
    #[inline]
    pub fn has_values(&self) -> bool {
        self.pieces().iter().any(|piece| piece.values.is_some())
    }

    /// Each name with its numbers, in order. A path has none.
    pub(crate) fn own_values(&self) -> impl Iterator<Item = (&Arc<str>, &[f64])> {
        self.values.iter().flat_map(move |pool| {
            pool.columns.iter().map(move |column| (&column.name, &column.numbers[self.range_in(pool, column)]))
        })
    }

    /// The numbers that hold a value, and which of them are this curve's.
    pub(super) fn column(&self, name: &str) -> Option<(&Arc<[f64]>, Range<usize>)> {
        let pool = self.values.as_deref()?;
        let column = &pool.columns[pool.columns.binary_search_by(|column| (*column.name).cmp(name)).ok()?];
        Some((&column.numbers, self.range_in(pool, column)))
    }

    fn range_in(&self, pool: &ValuePool, column: &Column) -> Range<usize> {
        let slot = self.slot as usize;
        let first = pool.starts.get(slot).copied().unwrap_or(0);
        if column.per_point { first..first + self.shape.point_count } else { slot..slot + 1 }
    }

    /// This curve, which is no path, with these numbers only. Their names differ.
    pub(crate) fn with_columns(mut self, columns: Vec<Column>) -> Self {
        share(&mut [&mut self], columns);
        self
    }

    /// This curve with the values of one that has as many control points.
    #[inline]
    pub(crate) fn with_values_of(self, other: &Self) -> Self {
        Self { values: other.values.clone(), slot: other.slot, ..self }
    }

    /// This curve with the values of `other`, where `map` turns its control points into this one's.
    pub(super) fn with_values_mapped(self, other: &Self, map: impl Fn(&[f64]) -> Vec<f64>) -> Self {
        let columns = other.own_values().map(|(name, numbers)| match numbers {
            [_] => Column::of_curve(name, numbers),
            _ => Column::of_curve(name, map(numbers)),
        });
        self.with_tags_of(other).with_columns(columns.collect())
    }

    /// This curve with the values of a [`Definition`](super::Definition), under any that it has.
    pub(super) fn with_written_values(mut self, values: Vec<(String, Vec<f64>)>) -> Result<Self, CurveError> {
        if values.is_empty() {
            return Ok(self);
        }
        let mut by_name: BTreeMap<Arc<str>, Vec<f64>> = BTreeMap::new();
        for (name, numbers) in values {
            check_numbers(&name, &numbers, 1, self.shape.point_count)?;
            if by_name.insert(name.as_str().into(), numbers).is_some() {
                return Err(CurveError::RepeatedValue { name });
            }
        }
        self.check_copies(by_name.len())?;
        let mut next: usize = 0;
        for piece in self.pieces_mut() {
            let points = next..next + piece.shape.point_count;
            next = points.end;
            let given = by_name.iter().filter(|(name, _)| piece.values(name).is_none() && piece.text(name).is_none());
            let given = given.map(|(name, all)| (name, if all.len() == 1 { &all[..] } else { &all[points.clone()] }));
            let columns = piece.own_values().chain(given).map(|(name, all)| Column::of_curve(name, all)).collect();
            share(&mut [piece], columns);
        }
        Ok(self)
    }

    /// Each piece gets a copy of a path's values, and a short file must not ask for a huge allocation.
    pub(super) fn check_copies(&self, values: usize) -> Result<(), CurveError> {
        let copies = (self.pieces().len() - 1).saturating_mul(values);
        require(copies <= MAX_COPIES, "a path's pieces times its values", copies as f64, "at most 1e6")
    }

    pub(super) fn pieces_mut(&mut self) -> &mut [Self] {
        if !matches!(self.shape.form, Form::Path { .. }) {
            return std::slice::from_mut(self);
        }
        match &mut Arc::make_mut(&mut self.shape).form {
            Form::Path { pieces, .. } => pieces,
            _ => &mut [],
        }
    }
}

const MAX_COPIES: usize = 1_000_000;

/// Gives curves that are no paths one pool, in place of any numbers that they had. The columns hold
/// the numbers of each curve in turn, and their names differ.
pub(crate) fn share(curves: &mut [&mut Curve], mut columns: Vec<Column>) {
    columns.stable_sort_by(|a, b| a.name.cmp(&b.name));
    let needs_starts = curves.len() > 1 && columns.iter().any(|column| column.per_point);
    let counts = curves.iter().map(|curve| curve.shape.point_count).filter(|_| needs_starts);
    let starts = counts.scan(0, |next: &mut usize, count| Some(std::mem::replace(next, *next + count))).collect();
    let pool = (!columns.is_empty()).then(|| Arc::new(ValuePool { columns, starts, tags: None }));
    let mut tagged: BTreeMap<*const Tags, Option<Arc<ValuePool>>> = BTreeMap::new();
    for (slot, curve) in (0..).zip(curves) {
        let tags = curve.tags().cloned();
        (curve.values, curve.slot) = (pool.clone(), slot);
        if let Some(tags) = tags {
            let own = tagged.entry(Arc::as_ptr(&tags)).or_insert_with(|| {
                curve.set_tags(Some(tags));
                curve.values.clone()
            });
            curve.values.clone_from(own);
        }
    }
}

/// Pieces that have the same other values, so that they can share a pool.
#[derive(Default)]
struct Alike<'a> {
    pieces: Vec<&'a mut Curve>,
    /// For each, which of the new numbers are its own.
    ranges: Vec<Range<usize>>,
}

/// Sets one value on many curves, from the numbers of each in turn. No curve but a path needs an allocation.
pub(crate) fn set_values(
    curves: &mut [Curve],
    name: &str,
    numbers: &[impl Into<f64> + Copy],
) -> Result<(), CurveError> {
    check_numbers(name, numbers, curves.len(), curves.iter().map(|curve| curve.shape.point_count).sum())?;
    let per_point = numbers.len() != curves.len();
    let mut groups: BTreeMap<Vec<(Arc<str>, bool)>, Alike<'_>> = BTreeMap::new();
    let (mut others, mut next): (Vec<(Arc<str>, bool)>, usize) = Default::default();
    let mut remover = Setter::new(name, &[]);
    for (index, curve) in curves.iter_mut().enumerate() {
        for piece in curve.pieces_mut() {
            remover.set(piece, 0);
            let kept = piece.values.iter().flat_map(|pool| &pool.columns).filter(|column| *column.name != *name);
            others.clear();
            others.extend(kept.map(|column| (Arc::clone(&column.name), column.per_point)));
            let group = match groups.get_mut(&others) {
                Some(group) => group,
                None => groups.entry(others.clone()).or_default(),
            };
            let points = next..next + piece.shape.point_count;
            next = points.end;
            group.ranges.push(if per_point { points } else { index..index + 1 });
            group.pieces.push(piece);
        }
    }
    for (others, Alike { mut pieces, ranges }) in groups {
        let new = gathered(ranges.iter().map(|range| &numbers[range.clone()]));
        let kept = others.into_iter().map(|(name, per_point)| {
            let numbers = gathered(pieces.iter().filter_map(|piece| piece.values(&name)));
            Column { name, per_point, numbers }
        });
        let columns = kept.chain([Column { name: name.into(), per_point, numbers: new }]).collect();
        share(&mut pieces, columns);
    }
    Ok(())
}

/// The runs in one allocation. Collecting them through a `Vec` would take twice the memory.
fn gathered<'a, T: Into<f64> + Copy + 'a>(runs: impl Iterator<Item = &'a [T]> + Clone) -> Arc<[f64]> {
    let count: usize = runs.clone().map(<[T]>::len).sum();
    let mut numbers = runs.flatten();
    (0..count).map(|_| numbers.next().map_or(f64::NAN, |&number| number.into())).collect()
}

fn check_numbers(name: &str, all: &[impl Into<f64> + Copy], curves: usize, points: usize) -> Result<(), CurveError> {
    if all.len() != curves && all.len() != points {
        return Err(CurveError::WrongValueCount { name: name.into(), found: all.len(), curves, points });
    }
    match all.iter().map(|&number| number.into()).find(|number: &f64| number.abs() > Curve::MAX_COORDINATE) {
        Some(value) => Err(CurveError::ValueOutOfRange { name: name.into(), value }),
        None => Ok(()),
    }
}

/// The least and greatest number of each name, or `None` where all are missing.
pub(crate) fn value_ranges<'a>(curves: impl Iterator<Item = &'a Curve>) -> BTreeMap<&'a str, Option<[f64; 2]>> {
    let mut ranges: BTreeMap<&str, Option<[f64; 2]>> = BTreeMap::new();
    for (name, numbers) in curves.flat_map(Curve::pieces).flat_map(Curve::own_values) {
        let range = ranges.entry(name).or_default();
        *range = widened(*range, numbers);
    }
    ranges
}

/// The range that also holds those of the numbers that are not missing.
pub(crate) fn widened(range: Option<[f64; 2]>, numbers: &[f64]) -> Option<[f64; 2]> {
    let start = range.unwrap_or([f64::INFINITY, f64::NEG_INFINITY]);
    let [least, most] = numbers.iter().fold(start, |[least, most], &number| [least.min(number), most.max(number)]);
    (least <= most).then_some([least, most])
}
