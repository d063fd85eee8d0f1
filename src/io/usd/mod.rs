//! USD: the curves of a stage, from text, a binary layer or a package.

mod basis;
mod binary;
mod curves;
mod layer;
mod sections;
mod stage;
mod walk;

use std::panic::{AssertUnwindSafe, catch_unwind};

use glam::{DMat4, DVec3};

use self::{
    layer::Layer,
    stage::{Prim, Stage, names, numbers},
    walk::walk,
};
use super::{
    Document, ReadOptions,
    archive::{self, Archive},
    error::{Result, malformed},
    faces::{Faces, index},
    format::is_usd_layer,
    input::Input,
    units::Unit,
};
use crate::Orientation;

const CURVES: [&str; 3] = ["BasisCurves", "NurbsCurves", "HermiteCurves"];
const SURFACES: [&str; 9] = ["Mesh", "NurbsPatch", "Sphere", "Cube", "Cylinder", "Cone", "Capsule", "Plane", "TetMesh"];

/// A stage whose references copy more numbers than this, and than its file could hold, is refused.
const MAX_COPIED_NUMBERS: usize = 100_000_000;

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Document> {
    with_stage(bytes, options, |stage| {
        let root = stage.root()?;
        let is_z_up = root.opinions("upAxis")?.first().is_some_and(|axis| names(Some(axis)) == ["Z"]);
        let (unit, world_from_root) = units(&root)?;
        let mut document = Document::new().with_units(Some(unit));
        document.orientation = Some(if is_z_up { Orientation::ZUp } else { Orientation::YUp });
        let is_from_blender = curves::is_from_blender(&root)?;
        // A first walk refuses a stage that would explode, before any curve is made.
        let mut prims = Vec::new();
        let mut copied: usize = 0;
        walk(root, world_from_root, &mut |placed| {
            match placed.kind.as_str() {
                kind if CURVES.contains(&kind) && placed.is_hidden && !options.names_layer(&placed.path) => {
                    document.skip("hidden curve prims", 1);
                }
                kind if CURVES.contains(&kind) => {
                    copied = copied.saturating_add(curves::size(&placed.prim)?);
                    let limit = MAX_COPIED_NUMBERS.max(bytes.len().saturating_mul(4));
                    super::error::within(limit, "numbers in curves, with the copies that references make", copied)?;
                    prims.push(placed.clone());
                }
                kind if SURFACES.contains(&kind) => document.skip("surfaces", 1),
                "Points" => document.skip("point clouds", 1),
                "PointInstancer" => document.skip("point instancers", 1),
                _ => {}
            }
            Ok(())
        })?;
        prims.iter().try_for_each(|placed| curves::add(placed, is_from_blender, &mut document))?;
        document.skip("references to other files", stage.outside.borrow().len());
        if stage.is_animated.get() {
            document.note("the stage is animated, and each attribute is read at its first time");
        }
        Ok(document)
    })
}

/// The faces of the meshes that show, without subdivision.
pub(super) fn read_faces(bytes: &[u8], options: &ReadOptions) -> Result<Faces> {
    with_stage(bytes, options, |stage| {
        let root = stage.root()?;
        let (_, world_from_root) = units(&root)?;
        let mut faces = Faces::default();
        walk(root, world_from_root, &mut |placed| {
            if placed.kind != "Mesh" || placed.is_hidden {
                return Ok(());
            }
            let first = faces.points.len();
            let in_world = |&point: &[f64; 3]| placed.world_from_local.transform_point3(point.into()).to_array();
            faces.points.extend(placed.prim.numbers("points")?.as_chunks().0.iter().map(in_world));
            let mut corners =
                placed.prim.numbers("faceVertexIndices")?.into_iter().map(|corner| index(corner).saturating_add(first));
            for count in placed.prim.numbers("faceVertexCounts")? {
                faces.add_polygon(corners.by_ref().take(count as usize));
            }
            let numbers = 3 * (faces.points.len() + faces.triangles.len());
            super::error::within(MAX_COPIED_NUMBERS, "numbers in meshes, with the copies that references make", numbers)
        })?;
        Ok(faces)
    })
}

/// The unit that the stage's numbers are in, or metres and the way to them.
fn units(root: &Prim<'_>) -> Result<(&'static str, DMat4)> {
    let stated = root.opinions("metersPerUnit")?.first().and_then(|value| numbers(Some(value)).pop());
    // USD assumes centimetres.
    let metres = stated.filter(|&metres| metres > 0.0).unwrap_or(0.01);
    let metre = Unit::named("m")?;
    for symbol in ["m", "cm", "mm", "dm", "km", "um", "nm", "in", "ft", "yd", "mi"] {
        if (Unit::named(symbol)?.per(metre) / metres - 1.0).abs() < 1e-6 {
            return Ok((symbol, DMat4::IDENTITY));
        }
    }
    Ok(("m", DMat4::from_scale(DVec3::splat(metres))))
}

fn with_stage<T>(
    bytes: &[u8],
    options: &ReadOptions,
    read: impl for<'s> FnOnce(&'s Stage<'s>) -> Result<T>,
) -> Result<T> {
    let mut packaged: Vec<(String, Vec<u8>)> = Vec::new();
    if bytes.starts_with(archive::SIGNATURE) {
        let mut archive = Archive::open(Input::of_bytes(bytes), options)?;
        for member in std::mem::take(&mut archive.members).into_iter().filter(|member| is_usd_layer(&member.name)) {
            let content = archive.bytes(&member)?;
            packaged.push((member.name, content));
        }
        if packaged.is_empty() {
            return Err(malformed("the package holds no USD layer"));
        }
    }
    let mut files: Vec<(&str, &[u8])> = packaged.iter().map(|(name, content)| (&name[..], &content[..])).collect();
    if files.is_empty() {
        files.push(("", bytes));
    }
    let limit = options.unpack_limit(bytes.len());
    let work = || {
        let layers = files.iter().map(|&(name, content)| Ok((name, Layer::read(content, limit)?)));
        read(&Stage::new(layers.collect::<Result<_>>()?, bytes.len()))
    };
    // openusd panics on what it does not expect, and the checks before it may have missed a case.
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(sections::damaged("its parser gave up")))
}
