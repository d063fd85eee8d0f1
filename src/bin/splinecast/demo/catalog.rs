//! The list of demos.

use splinecast::Error;

use super::{
    classic,
    exhibit::{Exhibit, Recipe},
    graph, hair, map,
};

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
