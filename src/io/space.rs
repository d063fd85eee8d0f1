//! The grid of voxels that a tractogram was tracked in.

use glam::DAffine3;

/// The grid of voxels that a `.trk` or `.trx` file states beside its streamlines, and that programs such as DIPY
/// compare with a subject's volumes.
#[derive(Clone, Debug, PartialEq)]
pub struct Space {
    pub(super) size: [usize; 3],
    /// It gives the centres of the voxels.
    pub(super) ras_from_voxel: DAffine3,
    pub(super) trackvis: Option<TrackVisFields>,
}

/// What else a `.trk` file's header says of its volume.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct TrackVisFields {
    pub voxel_size: [f32; 3],
    pub origin: [f32; 3],
    pub voxel_order: [u8; 4],
    pub image_orientation: [f32; 6],
    /// The axes that TrackVis inverts and swaps to show the streamlines.
    pub display: [u8; 6],
}

impl Space {
    /// The number of voxels along each of its axes.
    pub fn size(&self) -> [usize; 3] {
        self.size
    }

    /// The rows of the matrix that takes `[i, j, k, 1]` to that voxel's centre in RAS millimetres.
    pub fn world_from_voxel(&self) -> [[f64; 4]; 3] {
        let columns = self.ras_from_voxel.to_cols_array_2d();
        std::array::from_fn(|row| columns.map(|column| column[row]))
    }
}
