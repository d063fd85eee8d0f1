//! The fields of a scene file's `style`, as changes to a stroke.

use splinecast::{Arrows, Cap, Color, Join, Paint, Stroke, Units};

use crate::{
    error::{Result, refuse},
    js::{Fields, Numbers, Set},
};

/// A stroke that has the paint which `color` names.
fn painted(fields: &mut Fields) -> Result<Option<Stroke>> {
    let Some(names) = fields.take::<Vec<String>>("color")? else { return Ok(None) };
    if names == ["direction"] {
        return Ok(Some(Stroke::default().with_paint(Paint::Direction)));
    }
    let parsed = names.iter().map(|name| name.parse().or_else(|error| refuse(format!("color: {error}"))));
    match parsed.collect::<Result<Vec<Color>>>()?.as_slice() {
        [] => refuse("color must not be an empty array"),
        &[color] => Ok(Some(Stroke::default().with_color(color))),
        colors => Ok(Some(Stroke::default().with_paint(Paint::Gradient(colors)))),
    }
}

/// A function that sets what is given, and keeps the rest.
pub fn restyler(fields: &mut Fields) -> Result<impl Fn(&Stroke) -> Stroke + use<>> {
    let mut lengths = |name: &'static str| -> Result<Option<Vec<f32>>> {
        Ok(fields.take(name)?.map(|Numbers(all)| all.into_iter().map(|length| length as f32).collect()))
    };
    let (widths, dashes) = (lengths("width")?, lengths("dash")?);
    if widths.as_ref().is_some_and(Vec::is_empty) {
        return refuse("width must not be an empty array");
    }
    let painted = painted(fields)?;
    let opacity: Option<f32> = fields.take("opacity")?;
    let units: Option<Units> = fields.parse("units")?;
    let cap: Option<Cap> = fields.parse("cap")?;
    let join: Option<Join> = fields.parse("join")?;
    let miter_limit: Option<f32> = fields.take("miterLimit")?;
    let dash_offset: Option<f32> = fields.take("dashOffset")?;
    let world_dashes: Option<bool> = fields.take("worldDashes")?;
    let arrows: Option<Arrows> = fields.parse("arrow")?;
    let arrow_size: Option<f32> = fields.take("arrowSize")?;
    let arrow_inset: Option<f32> = fields.take("arrowInset")?;
    Ok(move |stroke: &Stroke| {
        (stroke.clone())
            .set(painted.as_ref().map(Stroke::paint), Stroke::with_paint)
            .set(opacity, Stroke::with_opacity)
            .set(widths.as_deref(), Stroke::with_widths)
            .set(units, Stroke::with_units)
            .set(cap, Stroke::with_cap)
            .set(join, Stroke::with_join)
            .set(miter_limit, Stroke::with_miter_limit)
            .set(dashes.as_deref(), Stroke::with_dashes)
            .set(dash_offset, Stroke::with_dash_offset)
            .set(world_dashes, Stroke::with_world_dashes)
            .set(arrows, Stroke::with_arrows)
            .set(arrow_size, Stroke::with_arrow_size)
            .set(arrow_inset, Stroke::with_arrow_inset)
    })
}
