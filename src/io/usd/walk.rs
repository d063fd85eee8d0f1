//! Visiting the prims that show, each with its place in the world.

use glam::{DMat4, DQuat, DVec3};
use openusd::sdf::{Specifier, Value};

use super::{
    sections::MAX_DEPTH,
    stage::{Prim, names},
};
use crate::io::error::{Result, malformed, quoted, within};

#[derive(Clone)]
pub(super) struct Placed<'s> {
    pub prim: Prim<'s>,
    pub path: String,
    /// Its schema, such as `Mesh`.
    pub kind: String,
    pub world_from_local: DMat4,
    pub is_hidden: bool,
    /// The material that it or its nearest ancestor is bound to.
    pub material: Option<Prim<'s>>,
    /// It or its nearest ancestor that has a display colour.
    pub colored: Option<Prim<'s>>,
}

pub(super) fn walk<'s>(
    root: Prim<'s>,
    world_from_root: DMat4,
    visit: &mut dyn FnMut(&Placed<'s>) -> Result<()>,
) -> Result<()> {
    let root = Placed {
        prim: root,
        path: String::new(),
        kind: String::new(),
        world_from_local: world_from_root,
        is_hidden: false,
        material: None,
        colored: None,
    };
    walk_below(&root, world_from_root, 0, visit)
}

fn walk_below<'s>(
    parent: &Placed<'s>,
    world_from_root: DMat4,
    depth: usize,
    visit: &mut dyn FnMut(&Placed<'s>) -> Result<()>,
) -> Result<()> {
    within(MAX_DEPTH, "levels of nesting", depth)?;
    for name in parent.prim.names("primChildren")? {
        let prim = parent.prim.child(&name)?;
        let is_defined = prim.opinions("specifier")?.iter().find_map(|opinion| match **opinion {
            Value::Specifier(Specifier::Over) => None,
            ref specifier => Some(*specifier == Value::Specifier(Specifier::Def)),
        });
        if is_defined != Some(true)
            || prim.opinions("active")?.first().is_some_and(|active| **active == Value::Bool(false))
        {
            continue;
        }
        let path = format!("{}/{name}", parent.path);
        let is_stand_in = ["guide", "proxy"].contains(&prim.token("purpose", "default")?.as_str());
        let placed = Placed {
            kind: prim
                .opinions("typeName")?
                .iter()
                .flat_map(|kind| names(Some(kind)))
                .find(|kind| !kind.is_empty())
                .unwrap_or_default(),
            world_from_local: transform(&prim, &path, parent.world_from_local, world_from_root)?,
            is_hidden: parent.is_hidden || is_stand_in || prim.token("visibility", "inherited")? == "invisible",
            material: prim.target("material:binding")?.or_else(|| parent.material.clone()),
            colored: prim.attribute("primvars:displayColor")?.map(|_| prim.clone()).or_else(|| parent.colored.clone()),
            path,
            prim,
        };
        visit(&placed)?;
        // An instancer's children are only its prototypes.
        if placed.kind != "PointInstancer" {
            walk_below(&placed, world_from_root, depth + 1, visit)?;
        }
    }
    Ok(())
}

fn transform(prim: &Prim<'_>, path: &str, mut matrix: DMat4, world_from_root: DMat4) -> Result<DMat4> {
    for entry in names(prim.attribute("xformOpOrder")?.as_deref()) {
        if entry == "!resetXformStack!" {
            matrix = world_from_root;
            continue;
        }
        let name = entry.trim_start_matches("!invert!");
        let numbers = prim.numbers(name)?;
        if numbers.is_empty() {
            continue;
        }
        let step = operation(name.split(':').nth(1).unwrap_or(""), &numbers);
        let step =
            step.ok_or_else(|| malformed(format!("{} has the unknown transform {}", quoted(path), quoted(name))))?;
        matrix *= if name == entry { step } else { step.inverse() };
    }
    Ok(matrix)
}

fn operation(kind: &str, numbers: &[f64]) -> Option<DMat4> {
    let (verb, axes) = kind.split_at(kind.find(['X', 'Y', 'Z']).unwrap_or(kind.len()));
    let axes: Vec<usize> = axes.chars().map(|letter| "XYZ".find(letter)).collect::<Option<_>>()?;
    let turn = |axis: usize, degrees: f64| DMat4::from_axis_angle(DVec3::AXES[axis], degrees.to_radians());
    Some(match (verb, &axes[..], numbers) {
        ("translate", [], &[x, y, z]) => DMat4::from_translation(DVec3::new(x, y, z)),
        ("translate", &[axis], &[distance]) => DMat4::from_translation(DVec3::AXES[axis] * distance),
        ("scale", [], &[x, y, z]) => DMat4::from_scale(DVec3::new(x, y, z)),
        ("scale", &[axis], &[factor]) => DMat4::from_scale(DVec3::ONE + DVec3::AXES[axis] * (factor - 1.0)),
        ("rotate", &[axis], &[degrees]) => turn(axis, degrees),
        // The angles are always those about x, y and z, and the name gives their order.
        ("rotate", &[a, b, c], [_, _, _]) => turn(c, numbers[c]) * turn(b, numbers[b]) * turn(a, numbers[a]),
        ("orient", [], &[x, y, z, w]) => DMat4::from_quat(DQuat::from_xyzw(x, y, z, w).normalize()),
        // USD multiplies rows from the left, so its rows are our columns.
        ("transform", [], _) => DMat4::from_cols_array(numbers.try_into().ok()?),
        _ => return None,
    })
}
