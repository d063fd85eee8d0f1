//! The compute pass that moves the hair's live control points.

use splinecast::gpu::{
    Gpu,
    wgpu::{self, BufferUsages},
};

use crate::demo::Groom;

const WORKGROUP_BYTES: u64 = 256 * 16;

pub struct Wind {
    pipeline: wgpu::ComputePipeline,
    phase: wgpu::Buffer,
    points: wgpu::Buffer,
    group: wgpu::BindGroup,
}

impl Wind {
    /// `points` holds the hair at rest, of which this keeps a copy.
    pub fn new(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, points: &wgpu::Buffer) -> Self {
        let source = wgpu::ShaderSource::Wgsl(Groom::SHADER.into());
        let pipeline = gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some("wind"),
            layout: None,
            module: &gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("wind"), source }),
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        });
        let phase = buffer(gpu, "phase", 16, BufferUsages::UNIFORM | BufferUsages::COPY_DST);
        let rest = buffer(gpu, "hair at rest", points.size(), BufferUsages::STORAGE | BufferUsages::COPY_DST);
        encoder.copy_buffer_to_buffer(points, 0, &rest, 0, points.size());
        let entries = [(0, &phase), (1, &rest), (2, points)]
            .map(|(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() });
        let layout = &pipeline.get_bind_group_layout(0);
        let group =
            gpu.device.create_bind_group(&wgpu::BindGroupDescriptor { label: Some("wind"), layout, entries: &entries });
        Self { pipeline, phase, points: points.clone(), group }
    }

    pub fn moves(&self, points: &wgpu::Buffer) -> bool {
        self.points == *points
    }

    pub fn blow(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, phase: f64) {
        gpu.queue.write_buffer(&self.phase, 0, bytemuck::bytes_of(&(phase as f32)));
        let mut pass =
            encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("wind"), timestamp_writes: None });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group, &[]);
        pass.dispatch_workgroups(self.points.size().div_ceil(WORKGROUP_BYTES) as u32, 1, 1);
    }
}

fn buffer(gpu: &Gpu, label: &str, size: u64, usage: BufferUsages) -> wgpu::Buffer {
    gpu.device.create_buffer(&wgpu::BufferDescriptor { label: Some(label), size, usage, mapped_at_creation: false })
}

#[cfg(test)]
mod tests {
    use splinecast::gpu::{GpuOptions, GpuScene};

    use super::*;
    use crate::frame;

    #[test]
    fn the_shader_moves_the_hair_to_where_the_still_has_it() {
        let gpu = match Gpu::open(&GpuOptions::default()) {
            Ok(gpu) => gpu,
            Err(error) => return crate::support::skip_without_adapter(&error),
        };
        let (groom, mut uploaded, mut encoder) = (Groom::new(333), GpuScene::new(), frame::encoder(&gpu));
        let (scene, live) = groom.live().unwrap();
        uploaded.sync(&gpu.device, &gpu.queue, &scene).unwrap();
        let points = uploaded.live_points(&live).unwrap();
        Wind::new(&gpu, &mut encoder, points).blow(&gpu, &mut encoder, 2.5);
        let moved = buffer(&gpu, "moved", points.size(), BufferUsages::COPY_DST | BufferUsages::MAP_READ);
        encoder.copy_buffer_to_buffer(points, 0, &moved, 0, points.size());
        encoder.map_buffer_on_submit(&moved, wgpu::MapMode::Read, .., Result::unwrap);
        frame::finish(&gpu, encoder).unwrap();

        let (still, bytes) = (groom.still(2.5).unwrap(), moved.get_mapped_range(..).unwrap().to_vec());
        let expected: Vec<&[f64]> = still.iter().flat_map(|(_, curve, _)| curve.control_points()).collect();
        assert_eq!(16 * expected.len(), bytes.len());
        for (expected, found) in
            expected.into_iter().zip(bytes.chunks(16).map(bytemuck::pod_read_unaligned::<[f32; 4]>))
        {
            assert!(
                (0..3).all(|axis| (expected[axis] - f64::from(found[axis])).abs() < 1e-3),
                "{expected:?} {found:?}"
            );
        }
    }
}
