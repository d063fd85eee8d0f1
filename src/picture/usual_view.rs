//! How content is seen when no option says.

use glam::DVec3;

use super::content::Content;
use crate::{Framing, Orientation, Side, io::Format};

/// Content is nearly flat if it is no deeper than this share of its lesser side.
const NEARLY_FLAT: f64 = 0.1;
/// About so many strands, spread over the file, show which way hair hangs.
const SAMPLED_STRANDS: usize = 1000;

impl Content<'_> {
    /// The direction that points up: the file's, or in a hair file the axis along which the roots lie highest.
    pub fn up_axis(self) -> [f64; 3] {
        self.towards_roots().map_or(self.document.orientation().up(), Into::into)
    }

    /// A hair file does not say which way is up.
    fn towards_roots(self) -> Option<DVec3> {
        self.document.format().filter(|&format| format == Format::Hair)?;
        let indices = (0..self.scene.len() as u64).step_by(self.scene.len().div_ceil(SAMPLED_STRANDS).max(1));
        let strands = indices.filter_map(|index| self.scene.curve(self.scene.id_at(index)?).ok());
        let ends = strands.filter_map(|strand| strand.positions().next().zip(strand.positions().next_back()));
        let rise: DVec3 = ends.map(|(root, tip)| DVec3::from(root) - DVec3::from(tip)).sum();
        let axis = DVec3::AXES[rise.abs().max_position()];
        (axis * rise).try_normalize()
    }

    /// A framing that knows only which way is up.
    pub(super) fn upright_framing(self) -> Framing {
        self.towards_roots().into_iter().fold(self.document.framing(), Framing::with_up_axis)
    }

    /// A series is stretched, nearly flat content is seen in plan, and a tractogram from the left.
    pub(super) fn usual_framing(self) -> Framing {
        let framing = self.upright_framing();
        if self.document.is_series(self.scene.iter().map(|(_, curve, _)| curve)) {
            return framing.with_plan().with_stretch(true);
        }
        let Some([min, max]) = self.scene.corners().filter(|_| self.towards_roots().is_none()) else { return framing };
        let size = max - min;
        // A road or a flight is long and narrow, and still a line on a map.
        let breadth: f64 = if self.document.projection().is_some() { size.x.max(size.y) } else { size.x.min(size.y) };
        match self.document.orientation() {
            _ if size.z <= NEARLY_FLAT * breadth => framing.with_plan(),
            Orientation::YUp if size.y <= NEARLY_FLAT * size.x.min(size.z) && size.z > 0.0 => {
                framing.with_side(Side::Top)
            }
            Orientation::Anatomical => framing.with_side(Side::Left),
            _ => framing,
        }
    }
}
