//! Shapes that both splinecast and vello_cpu can stroke, and vello_cpu's picture of them.

use splinecast::{Cap, Curve, Join, Stroke};
use vello_cpu::{
    Pixmap, RenderContext, Resources,
    kurbo::{self, Affine, BezPath, PathSeg},
};

use crate::picture::{Picture, SIZE};

/// vello_cpu flattens to a quarter pixel and overcounts where outlines overlap, so it draws enlarged.
const ENLARGED: u32 = 4;

pub struct Shape {
    pub name: &'static str,
    pub curve: Curve,
    path: BezPath,
}

impl Shape {
    /// From SVG path data with one subpath of lines and cubics.
    pub fn new(name: &'static str, data: &str) -> Self {
        let path = BezPath::from_svg(data).unwrap();
        let pieces = path.segments().map(|segment| match segment {
            PathSeg::Line(line) => Curve::polyline([line.p0, line.p1].map(|p| [p.x, p.y])),
            curved => {
                let cubic = curved.to_cubic();
                Curve::bezier([cubic.p0, cubic.p1, cubic.p2, cubic.p3].map(|p| [p.x, p.y]))
            }
        });
        let curve = Curve::path(pieces.map(Result::unwrap)).unwrap().with_closed(data.ends_with('Z')).unwrap();
        Self { name, curve, path }
    }

    /// In opaque black.
    pub fn stroked_by_vello(&self, stroke: &Stroke) -> Picture {
        let cap = match stroke.cap() {
            Cap::Butt => kurbo::Cap::Butt,
            Cap::Square => kurbo::Cap::Square,
            _ => kurbo::Cap::Round,
        };
        let join = match stroke.join() {
            Join::Miter => kurbo::Join::Miter,
            Join::Bevel => kurbo::Join::Bevel,
            _ => kurbo::Join::Round,
        };
        let enlarged = |length: f32| f64::from(length) * f64::from(ENLARGED);
        let [width, height] = SIZE.map(|side| (side * ENLARGED) as u16);
        let (mut context, mut pixmap) = (RenderContext::new(width, height), Pixmap::new(width, height));
        context.set_stroke(
            kurbo::Stroke::new(enlarged(stroke.width()))
                .with_caps(cap)
                .with_join(join)
                .with_miter_limit(stroke.miter_limit().into())
                .with_dashes(enlarged(stroke.dash_offset()), stroke.dashes().iter().copied().map(enlarged)),
        );
        context.stroke_path(&(Affine::scale(ENLARGED.into()) * &self.path));
        context.flush();
        context.render(&mut pixmap, &mut Resources::new());

        let data = pixmap.data();
        Picture::from_inks(|x, y| {
            let rows = (y * ENLARGED..(y + 1) * ENLARGED).map(|row| (row * u32::from(width) + x * ENLARGED) as usize);
            let sum: u32 = rows.flat_map(|at| &data[at..at + ENLARGED as usize]).map(|pixel| u32::from(pixel.a)).sum();
            f64::from(sum) / f64::from(255 * ENLARGED * ENLARGED)
        })
    }
}
