//! Work for an encoder, held back until all that it needs has been allocated.
//!
//! A host's `finish()` panics if its encoder names an invalid buffer or pipeline. So the stages add
//! to a list, which is recorded only if nothing has failed.

/// One compute dispatch, from [`Pipelines::dispatch`](super::pipelines::Pipelines::dispatch).
#[derive(Clone)]
pub struct Dispatch {
    pub pipeline: wgpu::ComputePipeline,
    pub bind_group: wgpu::BindGroup,
    pub workgroups: Workgroups,
}

#[derive(Clone)]
pub enum Workgroups {
    Direct(u32),
    Grid([u32; 2]),
    /// The buffer that holds their number, and the offset in it.
    Indirect(wgpu::Buffer, usize),
}

/// A query set, and the first of two queries that get the start and the end of some work.
pub type Timestamps = (wgpu::QuerySet, u32);

type Command = Box<dyn FnOnce(&mut wgpu::CommandEncoder)>;

#[derive(Default)]
pub struct Commands(Vec<Command>);

impl Commands {
    pub fn push(&mut self, command: impl FnOnce(&mut wgpu::CommandEncoder) + 'static) {
        self.0.push(Box::new(command));
    }

    pub fn clear(&mut self, buffers: impl IntoIterator<Item = wgpu::Buffer>) {
        for buffer in buffers {
            self.push(move |encoder| encoder.clear_buffer(&buffer, 0, None));
        }
    }

    /// Adds a compute pass for each step that has work.
    ///
    /// wgpu puts a barrier before a dispatch whose buffers an earlier one in its pass has written.
    /// With a pass for each step, one shader's dispatches for different chunks can overlap.
    pub fn compute(&mut self, name: &str, timestamps: Option<Timestamps>, mut steps: Vec<Vec<Dispatch>>) {
        steps.retain(|step| !step.is_empty());
        if steps.is_empty() && timestamps.is_some() {
            // Resolving a query that was never written may wait for ever.
            steps.push(Vec::new());
        }
        let label = format!("splinecast {name}");
        self.push(move |encoder| {
            for (index, step) in steps.iter().enumerate() {
                let (first, last) = (index == 0, index + 1 == steps.len());
                let timestamp_writes = timestamps.as_ref().filter(|_| first || last).map(|(query_set, start)| {
                    wgpu::ComputePassTimestampWrites {
                        query_set,
                        beginning_of_pass_write_index: first.then_some(*start),
                        end_of_pass_write_index: last.then_some(start + 1),
                    }
                });
                let mut pass =
                    encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some(&label), timestamp_writes });
                step.iter().for_each(|dispatch| dispatch.record(&mut pass));
            }
        });
    }

    pub fn record(self, encoder: &mut wgpu::CommandEncoder) {
        self.0.into_iter().for_each(|command| command(encoder));
    }
}

impl Dispatch {
    fn record(&self, pass: &mut wgpu::ComputePass<'_>) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bind_group, &[]);
        match &self.workgroups {
            Workgroups::Direct(count) => pass.dispatch_workgroups(*count, 1, 1),
            Workgroups::Grid([x, y]) => pass.dispatch_workgroups(*x, *y, 1),
            Workgroups::Indirect(buffer, offset) => pass.dispatch_workgroups_indirect(buffer, *offset as u64),
        }
    }
}
