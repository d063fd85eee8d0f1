//! A surface while it is being read.

use glam::DVec3;

/// Splitting a polygon with more corners than this would take too long, so it becomes a fan.
const MOST_CLIPPED: usize = 256;

/// Its indices are not yet checked.
#[derive(Default)]
pub(super) struct Faces {
    pub points: Vec<[f64; 3]>,
    pub triangles: Vec<[usize; 3]>,
}

impl Faces {
    /// Splits a polygon by clipping its ears, so that a concave one keeps its outline.
    pub fn add_polygon(&mut self, corners: impl IntoIterator<Item = usize>) {
        let mut corners: Vec<usize> = corners.into_iter().collect();
        while (4..=MOST_CLIPPED).contains(&corners.len())
            && let Some(ear) = self.ear(&corners)
        {
            self.triangles.push([corners.len() - 1, 0, 1].map(|step| corners[(ear + step) % corners.len()]));
            corners.remove(ear);
        }
        self.triangles.extend(corners.windows(2).skip(1).map(|pair| [corners[0], pair[0], pair[1]]));
    }

    /// A convex corner whose triangle holds no other.
    fn ear(&self, corners: &[usize]) -> Option<usize> {
        let points: Vec<DVec3> =
            corners.iter().map(|&corner| Some((*self.points.get(corner)?).into())).collect::<Option<_>>()?;
        let normal: DVec3 = points.windows(2).map(|pair| (pair[0] - points[0]).cross(pair[1] - points[0])).sum();
        let turn = |from: DVec3, to: DVec3, point: DVec3| (to - from).cross(point - from).dot(normal);
        (0..points.len()).find(|&ear| {
            let [a, b, c] = [points.len() - 1, 0, 1].map(|step| points[(ear + step) % points.len()]);
            let is_inside =
                |&point: &DVec3| turn(a, b, point) > 0.0 && turn(b, c, point) > 0.0 && turn(c, a, point) >= 0.0;
            turn(a, b, c) > 0.0 && !points.iter().any(is_inside)
        })
    }
}

/// One that is no index becomes `usize::MAX`, which every range refuses.
pub(super) fn index(number: f64) -> usize {
    if number >= 0.0 { number as usize } else { usize::MAX }
}
