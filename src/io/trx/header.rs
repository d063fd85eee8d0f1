//! A TRX's `header.json`.

use glam::DAffine3;
use serde_json::{Map, Value, json};

use super::container::{Container, HEADER};
use crate::io::{
    Space,
    error::{Result, malformed},
    text,
};

const MATRIX: &str = "VOXEL_TO_RASMM";
const SIZE: &str = "DIMENSIONS";
const STREAMLINES: &str = "NB_STREAMLINES";
const POINTS: &str = "NB_VERTICES";

pub(super) struct Header {
    pub space: Option<Space>,
    pub streamlines: Option<usize>,
    pub points: Option<usize>,
    /// The fields that are not the format's own.
    pub others: Map<String, Value>,
}

/// The space that a TRX states.
pub(in crate::io) fn space(mut container: Container<'_>) -> Result<Space> {
    Header::read(&mut container)?.space.ok_or_else(|| malformed(format!("{HEADER} has no usable {MATRIX} and {SIZE}")))
}

impl Header {
    pub fn read(container: &mut Container<'_>) -> Result<Self> {
        let member = container.members.iter().find(|member| member.name == HEADER).cloned();
        let bytes = container.bytes(&member.ok_or_else(|| malformed(format!("there is no {HEADER}")))?)?;
        let mut others: Map<String, Value> = serde_json::from_str(&text::decode(&bytes))
            .map_err(|error| malformed(format!("{HEADER} is damaged: {error}")))?;
        let [matrix, size, streamlines, points] =
            [MATRIX, SIZE, STREAMLINES, POINTS].map(|name| numbers(&others.remove(name).unwrap_or_default()));
        let space = || {
            let matrix: [f64; 16] = matrix.try_into().ok()?;
            let ras_from_voxel =
                DAffine3::from_cols_array(&std::array::from_fn(|index| matrix[index % 3 * 4 + index / 3]));
            let size = <[f64; 3]>::try_from(size).ok()?.map(|count| count as usize);
            ras_from_voxel.inverse().is_finite().then_some(Space { size, ras_from_voxel, trackvis: None })
        };
        let [streamlines, points] = [streamlines, points].map(|count| count.first().map(|&count| count as usize));
        Ok(Self { space: space(), streamlines, points, others })
    }

    pub fn to_json(&self) -> String {
        let mut fields = self.others.clone();
        if let Some(space) = &self.space {
            let [x, y, z] = space.world_from_voxel();
            fields.insert(MATRIX.into(), json!([x, y, z, [0.0, 0.0, 0.0, 1.0]]));
            fields.insert(SIZE.into(), json!(space.size));
        }
        fields.insert(STREAMLINES.into(), json!(self.streamlines));
        fields.insert(POINTS.into(), json!(self.points));
        Value::Object(fields).to_string()
    }
}

/// Writers differ in whether a matrix has rows.
fn numbers(value: &Value) -> Vec<f64> {
    value
        .as_array()
        .map_or_else(|| Vec::from_iter(value.as_f64()), |entries| entries.iter().flat_map(numbers).collect())
}
