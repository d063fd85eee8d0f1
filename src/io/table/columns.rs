//! Which columns are coordinates.

use super::{
    cell, curve::TableCurve, gap_limit::GapLimit, header::Meaning, kind::Kind, layout::Layout, split::Splitter,
};
use crate::Message;
use crate::io::{
    ReadOptions,
    error::{Result, ambiguous, quoted},
    text::same_letters,
};

/// For longitude and then latitude: the positive side, and the negative.
pub(super) const HEMISPHERES: [[&str; 2]; 2] = [["east", "west"], ["north", "south"]];

pub(super) fn abbreviates(text: &str, side: &str) -> bool {
    text.eq_ignore_ascii_case(side) || text.eq_ignore_ascii_case(&side[..1])
}

pub(super) struct Columns {
    /// For series, these are x and then the y of each.
    pub axes: Vec<usize>,
    pub ids: Vec<usize>,
    /// The other columns of numbers or dates.
    pub extras: Vec<usize>,
    /// The other columns of text.
    pub texts: Vec<usize>,
    /// One of the axes or the extras.
    pub sort_by: Option<usize>,
    /// Axes or extras, each with the most that its numbers may jump within a curve.
    pub gap_limits: Vec<(usize, f64)>,
    /// Whether the first two axes are longitude and latitude.
    pub is_geographic: bool,
    /// The columns that say east or west, and north or south.
    pub hemispheres: Vec<usize>,
}

impl Columns {
    /// The columns that options order or split the rows by.
    pub fn keys(&self) -> impl Iterator<Item = usize> {
        self.sort_by.into_iter().chain(self.gap_limits.iter().map(|&(column, _)| column))
    }

    /// The columns whose numbers a group holds, in its order.
    pub fn numeric(&self) -> impl Iterator<Item = usize> + Clone {
        self.axes.iter().chain(&self.extras).copied()
    }
}

impl<'a> Layout<'a> {
    /// `rows` stands at the first row of data.
    pub fn columns(&self, rows: &Splitter<'a>, options: &ReadOptions) -> Result<Columns> {
        let mut axes: Vec<usize> = options.columns.iter().map(|name| self.find(name)).collect::<Result<_>>()?;
        if axes.is_empty() && !options.series {
            axes = self.named_axes(options.table_curve)?;
        }
        let ids: Vec<usize> = match options.id_column.as_deref() {
            Some("none") => Vec::new(),
            Some(name) => vec![self.find(name)?],
            None => self.ids(&axes, rows, options.series)?,
        };
        if options.series {
            axes = self.series(axes, &ids)?;
        } else if axes.is_empty() {
            axes = self.unnamed_axes(&ids, options.table_curve)?;
        }
        let meanings: Vec<Meaning> = axes.iter().take(2).map(|&column| self.names[column].meaning).collect();
        let is_geographic =
            !options.series && meanings.contains(&Meaning::Latitude) && meanings.contains(&Meaning::Longitude);
        if is_geographic && meanings[0] == Meaning::Latitude {
            axes.swap(0, 1);
        }
        if let Some(&column) = ids.iter().find(|&&column| is_geographic && self.may_be_a_heading(column))
            && options.id_column.is_none()
        {
            let name = &self.names[column].text;
            let doubt = format!("the column {} may number the curves or give a heading: say ", quoted(name));
            return Err(ambiguous(
                Message::from(doubt).setting("id_column", name).text(" or ").setting("id_column", "none"),
            ));
        }
        let hemispheres: Vec<usize> = if is_geographic { self.hemispheres().unwrap_or_default() } else { Vec::new() };
        let sort_by =
            options.sort_by.as_deref().filter(|&name| name != "none").map(|name| self.find(name)).transpose()?;
        if let Some(column) = sort_by.filter(|&column| self.kinds[column] == Kind::Text) {
            return Err(ambiguous(format!("column {} holds no numbers or dates to sort by", self.describe(column))));
        }
        let gap_limits = options.gap_limits.iter().map(|limit| self.gap_limit(limit));
        let gap_limits: Vec<(usize, f64)> = gap_limits.collect::<Result<_>>()?;
        let is_extra = |&column: &usize| match self.kinds[column] {
            _ if axes.contains(&column) => false,
            _ if sort_by == Some(column) || gap_limits.iter().any(|limit| limit.0 == column) => true,
            _ if options.series => false,
            _ if self.is_ours() => column > 5 && self.kinds[column] != Kind::Text,
            Kind::Number | Kind::Date => true,
            // It may fill up further down. An empty z would hide the coordinate of that name.
            Kind::Empty => !self.names[column].text.is_empty() && !self.names[column].meaning.is_coordinate(),
            Kind::Text => false,
        };
        let extras: Vec<usize> = self.all().filter(is_extra).collect();
        let is_used = |column: &usize| [&axes, &ids, &hemispheres].iter().any(|used| used.contains(column));
        let is_text =
            |column: &usize| self.kinds[*column] == Kind::Text && !is_used(column) && (!self.is_ours() || *column > 5);
        let texts: Vec<usize> = self.all().filter(is_text).collect();
        Ok(Columns { axes, ids, extras, texts, sort_by, gap_limits, is_geographic, hemispheres })
    }

    /// x, and then the y of each series. They are the `chosen` columns, or else all that hold numbers.
    fn series(&self, chosen: Vec<usize>, ids: &[usize]) -> Result<Vec<usize>> {
        let mut axes: Vec<usize> = chosen;
        if axes.is_empty() {
            axes.extend(self.all().filter(|column| self.kinds[*column].is_numeric() && !ids.contains(column)));
            let first = self.all().find(|column| !ids.contains(column) && self.kinds[*column] != Kind::Empty);
            if let Some(first) = first.filter(|&first| self.kinds[first] == Kind::Text) {
                let (name, example) = (self.describe(first), quoted(self.sample[0].cell(first)));
                return Err(self.choose(format!("x would be column {name}, but {example} is no number or date")));
            }
            // pandas writes its row numbers before the dates.
            if matches!(*axes, [index, x, ..] if self.names[index].text.is_empty() && self.header.is_some() && self.kinds[x] == Kind::Date)
            {
                axes.remove(0);
            }
            let x: Option<usize> = axes.first().copied();
            axes.retain(|&column| Some(column) == x || self.kinds[column] == Kind::Number);
        }
        if axes.len() < 2 {
            let needs = Message::new().option("series").text(" needs a column for x and at least one more of numbers");
            return Err(ambiguous(needs));
        }
        Ok(axes)
    }

    /// The limit's column, and the limit in that column's numbers.
    fn gap_limit(&self, limit: &GapLimit) -> Result<(usize, f64)> {
        let column = self.find(&limit.column)?;
        let name = self.describe(column);
        let header = &self.names[column];
        let counts_frames = header.text.to_lowercase().contains("frame");
        let seconds: f64 = match (self.kinds[column], header.seconds_per_unit()) {
            (Kind::Text, _) => return Err(ambiguous(format!("column {name} holds no numbers or dates to split at"))),
            (Kind::Date, _) => 1.0,
            _ if !limit.is_duration => 1.0,
            (_, Some(seconds)) => seconds,
            _ if header.is_time && header.meaning != Meaning::Date && !counts_frames => 1.0,
            _ => {
                let doubt = Message::from(format!("column {name} has no unit of time, so ")).option("split_gaps");
                return Err(ambiguous(doubt.text(" takes a plain number for it")));
            }
        };
        Ok((column, limit.most / seconds))
    }

    /// One such column alone is more likely the direction of travel.
    fn hemispheres(&self) -> Option<Vec<usize>> {
        let find = |sides: [&str; 2]| -> Option<usize> {
            let is_side = |text: &str| sides.iter().any(|side| abbreviates(text, side)) || cell::is_missing(text);
            self.all().find(|&column| self.kinds[column] == Kind::Text && self.cells(column).all(is_side))
        };
        HEMISPHERES.into_iter().map(find).collect()
    }

    fn find(&self, name: &str) -> Result<usize> {
        let name = name.trim();
        let by_number =
            name.parse().ok().and_then(|number: usize| number.checked_sub(1)).filter(|at| self.all().contains(at));
        let exact = self.all().find(|&column| self.names[column].text == name && !name.is_empty());
        let similar = || self.all().find(|&column| same_letters(&self.names[column].text, name) && !name.is_empty());
        let is_alias = |column: &usize| self.names[*column].aliases.iter().any(|alias| same_letters(alias, name));
        let alias = || self.all().find(is_alias).filter(|_| !name.is_empty());
        by_number.or(exact).or_else(similar).or_else(alias).ok_or_else(|| {
            ambiguous(format!("there is no column {}: the columns are {}", quoted(name), self.describe_all(self.all())))
        })
    }

    /// The one column with this meaning, if there is any.
    fn meaning(&self, meaning: Meaning) -> Result<Option<usize>> {
        let mut found: Vec<usize> = self.all().filter(|&column| self.names[column].meaning == meaning).collect();
        if found.iter().any(|&column| self.names[column].is_exact) {
            found.retain(|&column| self.names[column].is_exact);
        }
        match *found {
            [] => Ok(None),
            [column] => Ok(Some(column)),
            _ => Err(self.choose(format!("the columns {} name the same axis", self.describe_all(found)))),
        }
    }

    /// None if the header does not name them.
    fn named_axes(&self, curve: Option<TableCurve>) -> Result<Vec<usize>> {
        if self.is_ours() && curve != Some(TableCurve::Hermite) {
            // Values may follow under any name.
            let is_axis = |column: &usize| *column < 6 || self.names[*column].text == format!("x{}", column - 2);
            return Ok((3..self.names.len()).take_while(is_axis).collect());
        }
        let has = |meaning: Meaning| self.names.iter().any(|name| name.meaning == meaning);
        let has_exact = |meaning: Meaning| self.names.iter().any(|name| name.meaning == meaning && name.is_exact);
        let ([x, y, z], [east, north]) = ([0, 1, 2].map(Meaning::Axis), [Meaning::Longitude, Meaning::Latitude]);
        // Beside `lat` or `x`, a name such as `accel_z` is no coordinate.
        let wanted: Vec<Meaning> = match (has_exact(x) && has_exact(y), has_exact(east) && has_exact(north)) {
            (true, _) => [x, y].into_iter().chain(has_exact(z).then_some(z)).collect(),
            (_, false) if has(x) && has(y) => vec![x, y, z],
            _ if has(east) && has(north) => vec![east, north],
            _ => return Ok(Vec::new()),
        };
        let mut axes: Vec<usize> =
            wanted.into_iter().filter_map(|meaning| self.meaning(meaning).transpose()).collect::<Result<_>>()?;
        if axes.get(2).is_some_and(|&z| self.kinds[z] == Kind::Empty) {
            axes.pop();
        }
        if curve == Some(TableCurve::Hermite) {
            let tangents = (0..axes.len()).map(|axis| {
                self.meaning(Meaning::Tangent(axis))?
                    .ok_or_else(|| self.choose("a Hermite curve needs tangents, such as dx and dy"))
            });
            axes.extend(tangents.collect::<Result<Vec<usize>>>()?);
        } else if axes.len() == 3 && curve == Some(TableCurve::Points) {
            let next = |axis: usize| {
                self.find(&format!("x{axis}")).or_else(|error| if axis == 4 { self.find("w") } else { Err(error) })
            };
            axes.extend((4..).map_while(|axis| next(axis).ok()));
        }
        Ok(axes)
    }

    fn unnamed_axes(&self, ids: &[usize], curve: Option<TableCurve>) -> Result<Vec<usize>> {
        let mut axes: Vec<usize> = self
            .all()
            .filter(|column| matches!(self.kinds[*column], Kind::Number | Kind::Date) && !ids.contains(column))
            .collect();
        let counts_rows = |column: usize| {
            let name = &self.names[column];
            self.header.is_some()
                && matches!(name.meaning, Meaning::RowNumber | Meaning::Label)
                && self.whole_numbers(column).is_some()
        };
        if axes.len() > 2 && counts_rows(axes[0]) {
            axes.remove(0);
        }
        if let Some(column) =
            self.all().find(|&at| (self.names[at].meaning, self.kinds[at]) == (Meaning::Date, Kind::Text))
        {
            let (name, example) = (self.describe(column), quoted(self.sample[0].cell(column)));
            return Err(self.choose(format!("{example} in column {name} is not a date such as 2024-12-31")));
        }
        let has_dates = axes.iter().any(|&column| self.kinds[column] == Kind::Date);
        let found = format!(
            "the columns {} hold {}",
            self.describe_all(axes.clone()),
            if has_dates { "dates and numbers" } else { "numbers" }
        );
        match (axes.len(), curve) {
            (0, _) => return Err(self.choose("no column holds numbers in most rows")),
            (1, _) if self.kinds.contains(&Kind::Text) => {
                return Err(self.choose(format!("only the column {} holds numbers", self.describe(axes[0]))));
            }
            (1 | 2, _) => {}
            _ if has_dates => return Err(self.choose(found)),
            (_, Some(TableCurve::Points)) | (4 | 6, Some(TableCurve::Hermite)) => {}
            (3, _) if self.header.is_none() && self.looks_like_a_count(axes[0]) => {
                let doubt = format!("column {} may be x, or may number the rows or the curves (", axes[0] + 1);
                return Err(self.choose(Message::from(doubt).option("id_column").text(")")));
            }
            (3, _) if self.header.is_none() || self.names[axes[0]].text.is_empty() => {}
            _ => return Err(self.choose(format!("{found}, and no header says which are x and y"))),
        }
        if let [first, second] = *axes {
            let axis =
                |column: usize| if let Meaning::Axis(axis) = self.names[column].meaning { Some(axis) } else { None };
            if self.kinds[second] == Kind::Date || axis(first).zip(axis(second)).is_some_and(|(a, b)| a > b) {
                axes.swap(0, 1);
            }
        }
        Ok(axes)
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> {
        self.sample.iter().filter(|row| row.value_count() > 0).map(move |row| row.cell(column))
    }

    pub fn whole_numbers(&self, column: usize) -> Option<Vec<u64>> {
        self.cells(column).map(|text| text.parse().ok()).collect()
    }

    /// Whether it goes up from 0 or 1 in steps of at most 1, and is written unlike a measurement.
    pub fn looks_like_a_count(&self, column: usize) -> bool {
        self.whole_numbers(column).is_some_and(|numbers| {
            let climbs = numbers.windows(2).all(|pair| matches!(pair[1].checked_sub(pair[0]), Some(0 | 1)));
            climbs && numbers.len() > 2 && numbers[0] <= 1 && numbers.first() != numbers.last()
        })
    }
}
