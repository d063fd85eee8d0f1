//! lyon and kurbo flattening *strands*, each into memory that it has used before.

use crate::common::workloads::TOLERANCE;

fn cubics(coordinates: &[f64]) -> &[[[f64; 2]; 4]] {
    coordinates.as_chunks::<2>().0.as_chunks::<4>().0
}

pub struct Lyon {
    cubics: Vec<lyon::geom::CubicBezierSegment<f32>>,
    pub points: Vec<lyon::geom::Point<f32>>,
}

impl Lyon {
    pub fn new(coordinates: &[f64]) -> Self {
        let cubics = cubics(coordinates).iter().map(|cubic| cubic.map(|[x, y]| lyon::geom::point(x as f32, y as f32)));
        let cubics = cubics.map(|[from, ctrl1, ctrl2, to]| lyon::geom::CubicBezierSegment { from, ctrl1, ctrl2, to });
        Self { cubics: cubics.collect(), points: Vec::new() }
    }

    pub fn flatten(&mut self) {
        self.points.clear();
        for cubic in &self.cubics {
            self.points.push(cubic.from);
            cubic.for_each_flattened(TOLERANCE as f32, &mut |line| self.points.push(line.to));
        }
    }
}

pub struct Kurbo {
    path: Vec<kurbo::PathEl>,
    pub points: Vec<kurbo::Point>,
}

impl Kurbo {
    pub fn new(coordinates: &[f64]) -> Self {
        let cubics = cubics(coordinates).iter().map(|cubic| cubic.map(|[x, y]| kurbo::Point::new(x, y)));
        let path = cubics.flat_map(|[a, b, c, d]| [kurbo::PathEl::MoveTo(a), kurbo::PathEl::CurveTo(b, c, d)]);
        Self { path: path.collect(), points: Vec::new() }
    }

    pub fn flatten(&mut self) {
        self.points.clear();
        kurbo::flatten(self.path.iter().copied(), TOLERANCE, |line| self.points.extend(line.end_point()));
    }
}
