//! Turns categories into the numbers by which both back ends colour and cut.

use super::{
    categories::{BUILT_IN, Categories, FILE, Palette},
    content::Content,
    description::Picture,
    error::unsuited,
    keep::Kept,
    marks::Legend,
};
use crate::{Color, CurveId, DrawOptions, Error, Message, Paint, Scene, Stroke, io::FileError};

/// The values that a picture adds to its curves.
const CATEGORY_PLACE: &str = "splinecast: the category's place in the map";
const CATEGORY_IS_KEPT: &str = "splinecast: whether the category is kept";

/// A scene and its options, in which every name stands for numbers.
pub(super) struct Mapped {
    pub scene: Scene,
    pub options: DrawOptions,
    pub legend: Option<Legend>,
    pub notices: Vec<Message>,
}

impl Mapped {
    pub fn new(picture: &Picture, content: Content<'_>) -> Result<Self, FileError> {
        let mut scene = content.scene.with_overrides(picture.style.overrides())?;
        let mut numeric = picture.clone();
        let colored = coloring_categories(picture, content);
        if colored.is_some() {
            numeric.values.color_by = None;
        }
        numeric.values.keep.clear();
        let mut cuts: Vec<(Categories, Vec<bool>)> = Vec::new();
        for keep in &picture.values.keep {
            if let Some(categories) = Categories::find(content, &keep.name) {
                let is_kept = categories.kept_by(&keep.kept)?;
                cuts.push((categories, is_kept));
            } else if let Kept::Categories(_) = keep.kept {
                content.scene.value_range(&keep.name).map_err(|error| offering_categories(error, content))?;
                return Err(unsuited(
                    "keep",
                    format!("{:?} holds numbers, so it takes a range, such as 10,20", keep.name),
                ));
            } else {
                numeric.values.keep.push(keep.clone());
            }
        }
        let values = &numeric.values;
        for (option, name) in
            [("color_by", &values.color_by), ("width_by", &values.width_by), ("animate", &picture.motion.animate)]
        {
            match name.as_ref().and_then(|name| Categories::find(content, name)) {
                Some(files) if files.are_files => set_values(&mut scene, FILE, &files.per_curve(|file| file as f64))?,
                Some(Categories { name, .. }) => {
                    return Err(unsuited(option, format!("{name:?} holds text, and not numbers")));
                }
                None => {}
            }
        }
        let options = numeric.draw_options();
        let notices = scene.value_notices(&options).map_err(|error| offering_categories(error, content))?;
        let mut mapped =
            Self { scene, options, legend: None, notices: notices.into_iter().map(Message::from).collect() };
        if let Some(categories) = &colored {
            mapped.color(picture, categories, &cuts)?;
        }
        mapped.cut(&cuts)?;
        Ok(mapped)
    }

    fn color(
        &mut self,
        picture: &Picture,
        categories: &Categories,
        cuts: &[(Categories, Vec<bool>)],
    ) -> Result<(), Error> {
        let count = categories.labels.len();
        let overrides = picture.style.overrides();
        let drawn = |stroke: &Stroke| overrides.apply(stroke);
        let keeps_own_colors = picture.values.color_by.is_none()
            && self
                .scene
                .iter()
                .any(|(_, _, stroke)| matches!(drawn(stroke).paint(), Paint::Solid(_) | Paint::Gradient(_)));
        let mut colors: Vec<Color> = vec![picture.look.background().contrasting(); count];
        let mut is_shown: Vec<bool> = vec![false; count];
        for (index, ((_, _, stroke), code)) in self.scene.iter().zip(&categories.codes).enumerate() {
            if let Some(code) = code.map(|code| code as usize).filter(|&code| !is_shown[code] && survives(cuts, index))
            {
                is_shown[code] = true;
                if let Paint::Solid(own) | Paint::Gradient(&[own, ..]) = drawn(stroke).paint() {
                    colors[code] = own;
                }
            }
        }
        if !keeps_own_colors {
            let palette = Palette::new(picture.values.colormap.as_ref(), count)?;
            colors = (0..count).map(|code| palette.map.at(palette.place(code))).collect();
            set_values(&mut self.scene, CATEGORY_PLACE, &categories.per_curve(|code| palette.place(code)))?;
            self.options = self
                .options
                .clone()
                .with_color_by(CATEGORY_PLACE)
                .with_color_range(0.0, 1.0)
                .with_colormap(palette.map);
            if count > palette.len {
                let notice =
                    format!("{:?} has {count} categories, so the {} colours repeat; ", categories.name, palette.len);
                self.notices.push(Message::from(notice).setting("colormap", "turbo").text(" gives each its own"));
            }
            let missing = categories.codes.iter().filter(|code| code.is_none()).count();
            self.notices.extend(super::notices::missing_on(&categories.name, missing));
        }
        self.options.colorbar = false;
        let entries = categories.short_labels().into_iter().zip(colors).zip(is_shown).filter(|&(_, is_shown)| is_shown);
        let entries: Vec<(String, Color)> = entries.map(|((label, color), _)| (label.into(), color)).collect();
        // Names and files need no heading.
        let heading = Some(categories.name.clone()).filter(|name| name != FILE && name != "name");
        self.legend = Some(Legend { heading, entries });
        Ok(())
    }

    fn cut(&mut self, cuts: &[(Categories, Vec<bool>)]) -> Result<(), Error> {
        if !cuts.is_empty() {
            let numbers: Vec<f64> = (0..self.scene.len()).map(|index| survives(cuts, index).into()).collect();
            set_values(&mut self.scene, CATEGORY_IS_KEPT, &numbers)?;
            self.options = self.options.clone().with_keep(CATEGORY_IS_KEPT, 0.5, f64::INFINITY);
        }
        Ok(())
    }
}

/// Whether all cuts keep the curve that has this place in the drawing order.
fn survives(cuts: &[(Categories, Vec<bool>)], index: usize) -> bool {
    cuts.iter().all(|(categories, is_kept)| categories.codes[index].is_some_and(|code| is_kept[code as usize]))
}

/// The categories that `color_by` names, or without it those that a legend shows.
fn coloring_categories(picture: &Picture, content: Content<'_>) -> Option<Categories> {
    let find = |name: &str| Categories::find(content, name);
    match &picture.values.color_by {
        _ if picture.look.density.is_some() && picture.values.color_by.is_none() => None,
        // With a range, files go by their numbers.
        Some(name) => find(name).filter(|found| !(found.are_files && picture.values.color_range.is_some())),
        None if picture.annotation.legend => {
            let found: Vec<Categories> = BUILT_IN.into_iter().filter_map(find).collect();
            let first_of_several = found.iter().position(|categories| categories.labels.len() > 1);
            found.into_iter().nth(first_of_several.unwrap_or(0))
        }
        None => None,
    }
}

fn set_values(scene: &mut Scene, name: &str, per_curve: &[f64]) -> Result<(), Error> {
    let ids: Vec<CurveId> = scene.ids().collect();
    scene.set_values(&ids, name, per_curve)
}

/// Adds the names of the categories to those that an error lists.
pub(super) fn offering_categories(mut error: Error, content: Content<'_>) -> Error {
    if let Error::UnknownValue { known, .. } = &mut error {
        known.extend(content.category_names());
    }
    error
}

impl Content<'_> {
    /// The names that stand for categories: the curves' texts, and `file`, `name` and `layer` where there are any.
    pub fn category_names(self) -> Vec<String> {
        let texts = self.scene.categories();
        let built_in =
            BUILT_IN.into_iter().filter(|name| !texts.contains_key(name) && Categories::find(self, name).is_some());
        texts.keys().copied().chain(built_in).map(Into::into).collect()
    }
}
