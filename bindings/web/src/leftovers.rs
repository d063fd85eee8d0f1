//! A view's options outlive its curves, so they may name values that the present ones lack.

use splinecast::{
    Message,
    picture::{Content, Figure, Picture},
};

use crate::error::Result;

/// The values that the options name.
pub fn names(picture: &Picture) -> impl Iterator<Item = &str> {
    picture.values.names().chain(picture.motion.animate.as_deref())
}

/// The figure in which such a value has no effect, and gets a notice. `is_left_over` says which may be lacking.
pub fn figure(picture: &Picture, content: Content<'_>, is_left_over: impl Fn(&str) -> bool) -> Result<Figure> {
    if let Ok(figure) = picture.figure(content) {
        return Ok(figure);
    }
    let is_lacking = |name: &str| {
        let mut probe = Picture::default();
        probe.values.color_by = Some(name.into());
        probe.figure(content).is_err()
    };
    let mut lacking: Vec<&str> = names(picture).filter(|name| is_left_over(name) && is_lacking(name)).collect();
    lacking.sort_unstable();
    lacking.dedup();

    let mut rest = picture.clone();
    if rest.motion.animate.take_if(|name| lacking.contains(&name.as_str())).is_some() {
        rest.motion.trail = None;
    }
    let values = &mut rest.values;
    values.keep.retain(|keep| !lacking.contains(&keep.name.as_str()));
    values.width_by.take_if(|name| lacking.contains(&name.as_str()));
    if values.color_by.take_if(|name| lacking.contains(&name.as_str())).is_some() && rest.look.density.is_none() {
        // These would each get a notice that says the same.
        values.colormap = None;
        values.color_range = None;
        rest.annotation.colorbar = false;
    }
    let mut figure = rest.figure(content)?;
    if !content.scene.is_empty() {
        let notice = |name: &&str| Message::from(format!("the curves have no value {name:?}, so it has no effect"));
        figure.notices.extend(lacking.iter().map(notice));
    }
    Ok(figure)
}
