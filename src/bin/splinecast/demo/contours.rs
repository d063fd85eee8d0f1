//! An island's terrain, and its contour lines by marching squares.

use std::collections::BTreeMap;

use glam::DVec2;

/// Samples along each side of the grid, which reaches from -`REACH` to `REACH`.
const SIDE: usize = 300;
const REACH: f64 = 2.2;

/// Heights from about -1 in the open sea to 1 on the peaks. The shore is at 0, about 1 from the origin.
pub struct Terrain(Vec<f64>);

impl Terrain {
    pub fn new() -> Self {
        Self((0..SIDE * SIDE).map(|node| height(position(node))).collect())
    }

    /// The closed lines at one height.
    pub fn contours(&self, level: f64) -> Vec<Vec<DVec2>> {
        let above = |node: usize| self.0[node] > level;
        // From each crossed edge of the grid, low end first, to the next along the line.
        let mut next: BTreeMap<[usize; 2], [usize; 2]> = BTreeMap::new();
        for cell in (0..SIDE * (SIDE - 1)).filter(|cell| cell % SIDE < SIDE - 1) {
            let corners = [cell, cell + 1, cell + SIDE + 1, cell + SIDE];
            let corner = |index: usize| corners[index % 4];
            for rise in (0..4).filter(|&side| !above(corner(side)) && above(corner(side + 1))) {
                let fall = (rise + 1..rise + 4).find(|&side| !above(corner(side + 1)));
                next.extend(fall.map(|fall| ([corner(rise), corner(rise + 1)], [corner(fall + 1), corner(fall)])));
            }
        }
        let crossing = |[low, high]: [usize; 2]| {
            position(low).lerp(position(high), (level - self.0[low]) / (self.0[high] - self.0[low]))
        };
        let mut lines = Vec::new();
        while let Some((_, start)) = next.pop_first() {
            lines.push(std::iter::successors(Some(start), |edge| next.remove(edge)).map(crossing).collect());
        }
        lines
    }
}

fn position(node: usize) -> DVec2 {
    REACH * (DVec2::new((node % SIDE) as f64, (node / SIDE) as f64) * 2.0 / (SIDE - 1) as f64 - 1.0)
}

fn height(point: DVec2) -> f64 {
    let octave = |index: i32| {
        let turned = DVec2::from_angle(f64::from(index)).rotate(point);
        0.46f64.powi(index) * noise(turned * 2.1 * 2f64.powi(index) + 40.0)
    };
    let distance = (point / DVec2::new(1.5, 0.82)).length();
    let roughness = 0.42 * (1.0 - 0.85 * smooth((distance - 0.8) / 0.5));
    let wild = 0.78 * (1.0 - distance.powf(1.4)) + roughness * (0..5).map(octave).sum::<f64>();
    // The fort stands on a plateau.
    wild + (0.81 - wild) * (1.0 - smooth((point.length() - 0.13) / 0.32))
}

/// Smooth value noise from -1 to 1.
fn noise(point: DVec2) -> f64 {
    let (cell, share) = (point.floor(), (point - point.floor()).map(smooth));
    let value = |x: f64, y: f64| {
        let seed = ((cell.x + x) as i64 * 7919 + (cell.y + y) as i64 * 104_729) as u64;
        2.0 * fastrand::Rng::with_seed(seed).f64() - 1.0
    };
    let row = |y: f64| value(0.0, y) + share.x * (value(1.0, y) - value(0.0, y));
    row(0.0) + share.y * (row(1.0) - row(0.0))
}

fn smooth(share: f64) -> f64 {
    let share = share.clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}
