//! The bounding volume of the tree: all points within a radius of a line.
//!
//! A few spans of a fibre are nearly straight, so a capsule holds them in a fraction of a ball's volume.

use fearless_simd::Simd;
use glam::{DVec3, Vec3};

use crate::platform::Doubles;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Capsule {
    pub ends: [DVec3; 2],
    pub radius: f64,
}

impl Capsule {
    /// The greatest dot product of `direction` with any of its points.
    #[inline]
    pub fn support(&self, direction: DVec3) -> f64 {
        direction.dot(self.ends[0]).max(direction.dot(self.ends[1])) + self.radius * direction.length()
    }

    /// Whether it has a point within `radius` of `centre`.
    pub fn meets_ball(&self, centre: DVec3, radius: f64) -> bool {
        let [start, end] = self.ends.map(|end| end - centre);
        crate::curve::squared_distance_to_line(start, end).sqrt() <= self.radius + radius
    }
}

/// A capsule in each lane.
pub(crate) struct Capsules<V> {
    pub ends: [[V; 3]; 2],
    pub radius: V,
}

impl<V: Copy> Capsules<V> {
    #[inline(always)]
    pub fn all<S: Simd>(simd: S, &Capsule { ends, radius }: &Capsule) -> Self
    where
        V: Doubles<S>,
    {
        let ends = ends.map(|end| end.to_array().map(|number| V::splat(simd, number)));
        Self { ends, radius: V::splat(simd, radius) }
    }

    /// [`Capsule::support`] for each.
    #[inline(always)]
    pub fn support<S: Simd>(&self, direction: DVec3) -> V
    where
        V: Doubles<S>,
    {
        let [[ax, ay, az], [bx, by, bz]] = self.ends;
        let DVec3 { x, y, z } = direction;
        (ax * x + ay * y + az * z).max(bx * x + by * y + bz * z) + self.radius * direction.length()
    }
}

/// A capsule in 20 bytes, about an origin that its tree holds. Rounding only ever makes it larger.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(super) struct PackedCapsule {
    pub centre: [f32; 3],
    /// These are the upper halves of floats.
    half_axis: [u16; 3],
    radius: u16,
}

fn upper_half(number: f32) -> u16 {
    (number.to_bits() >> 16) as u16
}

#[inline(always)]
fn from_upper_half(bits: u16) -> f64 {
    f32::from_bits(u32::from(bits) << 16).into()
}

impl PackedCapsule {
    /// Round points that follow a curve, as offsets from the origin. There is at least one.
    #[inline]
    pub fn along(points: &[DVec3]) -> Self {
        let [first, last] = [points[0], points[points.len() - 1]];
        let centre = first.midpoint(last).as_vec3().into();
        let axis = Self { centre, half_axis: ((last - first) / 2.0).as_vec3().to_array().map(upper_half), radius: 0 };
        let [start, end] = axis.unpacked(DVec3::ZERO).ends;
        // Each point is measured from the place on the axis that has its index, which needs no division.
        let step = (end - start) / (points.len() - 1).max(1) as f64;
        let mut on_axis = start;
        let mut squared: f64 = 0.0;
        for point in points {
            let own = point.distance_squared(on_axis);
            squared = if own > squared { own } else { squared };
            on_axis += step;
        }
        axis.with_radius(squared.sqrt())
    }

    /// A ball round some others.
    pub fn around(others: impl Iterator<Item = Self> + Clone) -> Self {
        let others = others.map(|other| other.unpacked(DVec3::ZERO));
        let [min, max] =
            others.clone().fold([DVec3::MAX, DVec3::MIN], |[min, max], Capsule { ends: [a, b], radius }| {
                [min.min(a.min(b) - radius), max.max(a.max(b) + radius)]
            });
        let centre = min.midpoint(max).as_vec3();
        let reach = |Capsule { ends, radius }: Capsule| -> f64 {
            let [a, b] = ends.map(|end| end.distance_squared(centre.as_dvec3()));
            a.max(b).sqrt() + radius
        };
        Self { centre: centre.into(), ..Self::default() }.with_radius(others.map(reach).fold(0.0, f64::max))
    }

    fn with_radius(self, radius: f64) -> Self {
        Self { radius: upper_half((radius * (1.0 + 1e-6)) as f32) + 1, ..self }
    }

    #[inline(always)]
    pub fn unpacked(&self, origin: DVec3) -> Capsule {
        let centre = origin + Vec3::from(self.centre).as_dvec3();
        let half_axis = DVec3::from(self.half_axis.map(from_upper_half));
        Capsule { ends: [centre - half_axis, centre + half_axis], radius: from_upper_half(self.radius) }
    }

    /// As many of them as a vector has lanes.
    #[cfg(feature = "raster")]
    #[inline(always)]
    pub fn in_lanes<S: Simd, V: Doubles<S>>(simd: S, packed: &[Self; 8], origin: DVec3) -> Capsules<V> {
        let radius = V::from_fn(
            simd,
            #[inline(always)]
            |lane| from_upper_half(packed[lane].radius),
        );
        let mut ends = [[radius; 3]; 2];
        for axis in 0..3 {
            let centre = V::from_fn(
                simd,
                #[inline(always)]
                |lane| packed[lane].centre[axis].into(),
            ) + origin[axis];
            let half = V::from_fn(
                simd,
                #[inline(always)]
                |lane| from_upper_half(packed[lane].half_axis[axis]),
            );
            [ends[0][axis], ends[1][axis]] = [centre - half, centre + half];
        }
        Capsules { ends, radius }
    }
}
