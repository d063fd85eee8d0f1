//! A clustered graph on a circle, with its edges bundled along the hierarchy (Holten, 2006).

use std::{f64::consts::TAU, ops::Range};

use fastrand::Rng;
use glam::DVec2;
use splinecast::{Cap, Color, Curve, Error, Paint, Scene, Stroke};

use super::{
    exhibit::Exhibit,
    palette::{self, AMBER, ROSE, SKY, TEAL, VIOLET},
};

const EDGES: usize = 24_000;
/// The number of clusters in each group.
const GROUPS: [usize; 11] = [5, 3, 6, 4, 3, 7, 4, 5, 3, 6, 4];
/// 1 follows the hierarchy, and 0 goes straight.
const BUNDLING: f64 = 0.78;

struct Cluster {
    group: usize,
    /// Its nodes' places round the circle.
    slots: Range<usize>,
}

struct Ring {
    clusters: Vec<Cluster>,
    /// The slots of each group.
    groups: Vec<Range<usize>>,
    slots: usize,
}

pub fn exhibit() -> Result<Exhibit, Error> {
    let mut random = Rng::with_seed(11);
    let (ring, mut scene) = (Ring::new(&mut random), Scene::new());
    let count = ring.clusters.len();
    // Each cluster deals with its neighbours, and with a few far ones.
    let partners: Vec<[usize; 3]> = (0..count).map(|_| [(); 3].map(|()| random.usize(..count))).collect();
    let mut degrees = vec![0.0f64; ring.slots];
    while scene.len() < EDGES {
        let from = random.usize(..count);
        let to = match random.f64() {
            ..0.3 => from,
            ..0.72 => (from + random.usize(1..=5)) % count,
            _ => partners[from][(3.0 * random.f64().powi(2)) as usize],
        };
        let ends = [from, to].map(|cluster| &ring.clusters[cluster]);
        let nodes = ends.map(|cluster| random.usize(cluster.slots.clone()));
        if nodes[0] != nodes[1] {
            nodes.iter().for_each(|&node| degrees[node] += 1.0);
            let colors = nodes.map(|node| ring.color(node));
            let stroke = Stroke::pixels(0.7).with_cap(Cap::Butt).with_paint(Paint::Gradient(&colors));
            scene.add(ring.edge(ends, nodes)?, stroke.with_opacity(0.055))?;
        }
    }
    for node in ring.clusters.iter().flat_map(|cluster| cluster.slots.clone()) {
        let bar = [1.035, 1.04 + 0.0009 * degrees[node]].map(|radius| ring.at(&(node..node + 1), radius));
        scene.add(Curve::polyline(bar)?, Stroke::world(0.0042).with_cap(Cap::Butt).with_color(ring.color(node)))?;
    }
    for group in &ring.groups {
        let [start, end] = [group.start, group.end].map(|slot| TAU * slot as f64 / ring.slots as f64);
        let arc = Curve::elliptical_arc([0.0, 0.0], [1.016, 0.0], [0.0, 1.016], start, end - start)?;
        let colors = [group.start, group.end].map(|slot| ring.color(slot));
        scene.add(arc, Stroke::world(0.012).with_paint(Paint::Gradient(&colors)))?;
    }
    Ok(Exhibit::of(scene))
}

impl Ring {
    fn new(random: &mut Rng) -> Self {
        let mut ring = Self { clusters: Vec::new(), groups: Vec::new(), slots: 0 };
        for (group, clusters) in GROUPS.into_iter().enumerate() {
            let start = ring.slots;
            for _ in 0..clusters {
                let slots = ring.slots..ring.slots + random.usize(9..26);
                ring.slots = slots.end + 1;
                ring.clusters.push(Cluster { group, slots });
            }
            ring.groups.push(start..ring.slots - 1);
            ring.slots += 6;
        }
        ring
    }

    /// The point that lies `radius` from the centre, towards the middle of some slots.
    fn at(&self, slots: &Range<usize>, radius: f64) -> DVec2 {
        radius * DVec2::from_angle(TAU * (slots.start + slots.end) as f64 / (2 * self.slots) as f64)
    }

    fn color(&self, slot: usize) -> Color {
        let wheel = [ROSE, AMBER, Color::rgb(176, 232, 100), TEAL, SKY, VIOLET, ROSE];
        palette::color(palette::ramp(&wheel, slot as f64 / self.slots as f64))
    }

    fn edge(&self, clusters: [&Cluster; 2], nodes: [usize; 2]) -> Result<Curve, Error> {
        let [start, end] = nodes.map(|node| self.at(&(node..node + 1), 1.0));
        let [near, far] = clusters.map(|cluster| self.at(&cluster.slots, 0.8));
        let [own, other] = clusters.map(|cluster| self.at(&self.groups[cluster.group], 0.52));
        let route: &[DVec2] = match (near == far, own == other) {
            (true, _) => &[start, near, end],
            (_, true) => &[start, near, own, far, end],
            _ => &[start, near, own, 0.3 * (own + other), other, far, end],
        };
        let straight = |index: usize| start.lerp(end, index as f64 / (route.len() - 1) as f64);
        let points = route.iter().enumerate().map(|(index, &point)| straight(index).lerp(point, BUNDLING));
        Ok(Curve::nurbs_clamped(3.min(route.len() - 1), points)?)
    }
}
