//! What a curve's values say beyond their numbers: texts, and which numbers are dates.
//!
//! Curves that got their tags in one call share them. A path has none: its pieces do.

use std::{
    collections::{BTreeMap, HashSet},
    sync::Arc,
};

use super::{
    Column, Curve, CurveError, DateScale,
    error::require,
    retag::Setter,
    shape::{Tag, Tags},
};
use crate::platform::inserted;

impl Curve {
    /// The curve with a named text, such as its category. Any earlier value of that name is replaced.
    ///
    /// ```
    /// # use splinecast::Curve;
    /// let flight = Curve::polyline([[0, 0], [4, 3]])?.with_text("kind", "tern");
    /// assert_eq!(flight.split(0.5).1.text("kind"), Some("tern"));
    /// # Ok::<(), splinecast::CurveError>(())
    /// ```
    #[must_use]
    pub fn with_text(&self, name: &str, text: &str) -> Self {
        let mut curve = self.clone();
        set_texts(std::slice::from_mut(&mut curve), name, &[text], &[0]);
        curve
    }

    /// The text of this name. A path gives that of the first piece that has one.
    pub fn text(&self, name: &str) -> Option<&str> {
        self.pieces().iter().find_map(|piece| piece.tag(name)?.text())
    }

    /// The name of each text with the text, in the order of the names.
    pub fn texts(&self) -> impl Iterator<Item = (&str, &str)> {
        self.all_tags().into_iter().filter_map(|(name, tag)| Some((&**name, tag.text()?)))
    }

    /// The curve with the numbers of this value marked as dates. They stay as they are.
    /// It changes nothing where there are no numbers of that name.
    pub fn with_dates(&self, name: &str, scale: DateScale) -> Result<Self, CurveError> {
        let mut curve = self.clone();
        set_dates(std::slice::from_mut(&mut curve), name, scale)?;
        Ok(curve)
    }

    /// How the numbers of this value count time, if they are dates.
    pub fn dates(&self, name: &str) -> Option<DateScale> {
        self.pieces().iter().find_map(|piece| piece.tag(name)?.dates())
    }

    /// The curve with each number of one value replaced.
    #[cfg(feature = "io")]
    pub(crate) fn with_value_changed(&self, name: &str, change: impl Fn(f64) -> f64) -> Self {
        let column = |(own, numbers): (&Arc<str>, &[f64])| {
            let changed = numbers.iter().map(|&number| if **own == *name { change(number) } else { number });
            Column::of_curve(own, changed.collect::<Arc<[f64]>>())
        };
        let mut curve = self.clone();
        for piece in curve.pieces_mut() {
            *piece = piece.clone().with_columns(piece.own_values().map(column).collect());
        }
        curve
    }

    fn tag(&self, name: &str) -> Option<&Tag> {
        self.tags()?.get(name)
    }

    /// Each name with its tag, in order. A path has none.
    pub(crate) fn own_tags(&self) -> impl Iterator<Item = (&Arc<str>, &Tag)> {
        self.tags().into_iter().flat_map(|tags| tags.iter())
    }

    /// The tags of all pieces. The first piece that has a name decides.
    fn all_tags(&self) -> BTreeMap<&Arc<str>, &Tag> {
        inserted(self.pieces().iter().rev().flat_map(Self::own_tags))
    }

    /// The tags that a curve made from this one should have.
    pub(super) fn tags_to_pass_on(&self) -> Option<Arc<Tags>> {
        let first = self.pieces()[0].tags();
        if self.pieces()[1..].iter().all(|piece| piece.tags() == first) {
            return first.cloned();
        }
        Some(Arc::new(inserted(self.all_tags().into_iter().map(|(name, tag)| (Arc::clone(name), tag.clone())))))
    }

    /// This curve with the texts of `other` and its marks of dates, in place of its own.
    pub(crate) fn with_tags_of(mut self, other: &Self) -> Self {
        let tags = other.tags_to_pass_on();
        if tags.is_some() || self.pieces().iter().any(|piece| piece.tags().is_some()) {
            self.pieces_mut().iter_mut().for_each(|piece| piece.set_tags(tags.clone()));
        }
        self
    }

    /// This curve with the texts and dates of a [`Definition`](super::Definition), under any that it has.
    pub(crate) fn with_written_tags(
        mut self,
        texts: Vec<(String, String)>,
        dates: Vec<(String, DateScale)>,
    ) -> Result<Self, CurveError> {
        if texts.is_empty() && dates.is_empty() {
            return Ok(self);
        }
        dates.iter().try_for_each(|(_, scale)| scale.check())?;
        let texts = texts.into_iter().map(|(name, text)| (name, Tag::Text(text.into())));
        let mut given = Tags::new();
        for (name, tag) in texts.chain(dates.into_iter().map(|(name, scale)| (name, Tag::Dates(scale)))) {
            if given.insert(name.as_str().into(), tag).is_some() {
                return Err(CurveError::RepeatedValue { name });
            }
        }
        self.check_copies(given.len())?;
        for piece in self.pieces_mut() {
            let suits = |(name, tag): &(&Arc<str>, &Tag)| piece.values(name).is_some() == tag.dates().is_some();
            let all = given.iter().filter(suits).chain(piece.own_tags());
            let tags: Tags = inserted(all.map(|(name, tag)| (Arc::clone(name), tag.clone())));
            piece.set_tags((!tags.is_empty()).then(|| Arc::new(tags)));
        }
        Ok(self)
    }
}

impl DateScale {
    pub(crate) fn check(self) -> Result<(), CurveError> {
        require(self.origin.is_finite(), "the origin of the dates", self.origin, "finite")?;
        require(self.unit.is_finite() && self.unit > 0.0, "the unit of the dates", self.unit, "finite and above 0")
    }
}

impl Tag {
    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn dates(&self) -> Option<DateScale> {
        if let Self::Dates(scale) = self { Some(*scale) } else { None }
    }
}

/// Gives each curve the category that its code indexes. A code past the end takes the text off.
pub(crate) fn set_texts(curves: &mut [Curve], name: &str, categories: &[impl AsRef<str>], codes: &[u32]) {
    let tags: Vec<Tag> = categories.iter().map(|text| Tag::Text(text.as_ref().into())).collect();
    let mut setter = Setter::new(name, &tags);
    for (curve, &code) in curves.iter_mut().zip(codes) {
        for piece in curve.pieces_mut() {
            if piece.values(name).is_some() {
                let others = piece.own_values().filter(|(other, _)| ***other != *name);
                let columns = others.map(|(other, numbers)| Column::of_curve(other, numbers)).collect();
                *piece = piece.clone().with_columns(columns);
            }
            setter.set(piece, code as usize);
        }
    }
}

/// Marks the numbers of this name as dates, on the curves that have any.
pub(crate) fn set_dates(curves: &mut [Curve], name: &str, scale: DateScale) -> Result<(), CurveError> {
    scale.check()?;
    let tags = [Tag::Dates(scale)];
    let mut setter = Setter::new(name, &tags);
    let pieces = curves.iter_mut().flat_map(Curve::pieces_mut);
    pieces.filter(|piece| piece.values(name).is_some()).for_each(|piece| setter.set(piece, 0));
    Ok(())
}

/// The texts of each name, in the order in which they first appear.
pub(crate) fn categories<'a>(curves: impl Iterator<Item = &'a Curve>) -> BTreeMap<&'a str, Vec<&'a str>> {
    let mut categories: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    let mut seen: HashSet<(&str, &str)> = HashSet::new();
    let mut last: Option<&Arc<Tags>> = None;
    for tags in curves.flat_map(Curve::pieces).filter_map(Curve::tags) {
        if last.replace(tags).is_some_and(|last| Arc::ptr_eq(last, tags)) {
            continue;
        }
        let texts = tags.iter().filter_map(|(name, tag)| Some((&**name, tag.text()?)));
        texts.filter(|&pair| seen.insert(pair)).for_each(|(name, text)| categories.entry(name).or_default().push(text));
    }
    categories
}
