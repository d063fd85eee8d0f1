//! The list of demos, and what one is made of.

use splinecast::{Camera, Color, Error, LiveCurves, Quality, Scene};

use super::{Groom, classic, graph, hair, map, palette};

pub struct Demo {
    pub name: &'static str,
    pub title: &'static str,
    pub caption: &'static str,
    build: fn(Recipe) -> Result<Exhibit, Error>,
}

impl Demo {
    pub fn build(&self, recipe: Recipe) -> Result<Exhibit, Error> {
        (self.build)(recipe)
    }
}

/// The choices that the hair leaves open.
#[derive(Clone, Copy)]
pub struct Recipe {
    pub strands: u32,
    /// Whether the strands are live curves, for a shader to move.
    pub animated: bool,
}

/// A demo's scene, and how to present it.
pub struct Exhibit {
    pub scene: Scene,
    /// For a picture of this size. Without one, the scene is framed.
    pub camera: Option<fn([u32; 2]) -> Camera>,
    pub background: Color,
    pub quality: Quality,
    pub shows_controls: bool,
    pub units: Option<&'static str>,
    /// The names of the scene's first curves.
    pub legend: Vec<&'static str>,
    pub signs: Vec<Sign>,
    pub hair: Option<(Groom, LiveCurves)>,
}

impl Exhibit {
    pub(super) fn of(scene: Scene) -> Self {
        Self {
            scene,
            camera: None,
            background: palette::NIGHT,
            quality: Quality::default(),
            shows_controls: false,
            units: None,
            legend: Vec::new(),
            signs: Vec::new(),
            hair: None,
        }
    }
}

/// Words beside something round, which show while it has a readable size.
pub struct Sign {
    pub centre: [f64; 2],
    pub radius: f64,
    pub text: &'static str,
}

pub static DEMOS: [Demo; 8] = [
    Demo {
        name: "hair",
        title: "Hair in the wind",
        caption: "Catmull-Rom strands of 16 points. A compute shader moves the points, and every frame is \
                  tessellated afresh on the GPU. Drag to orbit; Space pauses.",
        build: hair::exhibit,
    },
    Demo {
        name: "graph",
        title: "A graph of 24,000 bundled edges",
        caption: "Each translucent edge is a B-spline along the hierarchy between its nodes, and takes their \
                  colours. Hover to follow one.",
        build: |_| graph::exhibit(),
    },
    Demo {
        name: "map",
        title: "NURBS at map coordinates, from kilometres to micrometres",
        caption: "The island lies at easting 500,000 m and northing 5,400,000 m, where f32 steps by half a metre. \
                  Zoom into the fort, and keep going.",
        build: |_| map::exhibit(),
    },
    Demo {
        name: "hermite",
        title: "Classic page 1: Hermite curves",
        caption: "The same two end points, with four pairs of tangents. Click a curve to drag its tangents.",
        build: |_| classic::hermite(),
    },
    Demo {
        name: "bezier",
        title: "Classic page 2: a Bézier curve and B-splines",
        caption: "With four knots at each end, the cubic B-spline is the Bézier curve. Other knots pull it off its ends.",
        build: |_| classic::bezier(),
    },
    Demo {
        name: "catmull-rom",
        title: "Classic page 3: a Catmull-Rom spline",
        caption: "It runs from the second point to the third. The outer two only set its directions there.",
        build: |_| classic::catmull_rom(),
    },
    Demo {
        name: "beta",
        title: "Classic page 4: beta-splines",
        caption: "Bias skews the curve, and tension draws it to the control polygon. Click a curve to vary them.",
        build: |_| classic::beta(),
    },
    Demo {
        name: "nurbs",
        title: "Classic page 5: NURBS",
        caption: "The same four points under four knot vectors. Click a curve to edit its knots and weights.",
        build: |_| classic::nurbs(),
    },
];
