//! The bench command: times the standard workloads or a file, for sharing.

mod measure;
mod offscreen;
mod report;
mod workloads;

use std::{io::Write, path::PathBuf, time::Instant};

use anyhow::Context;
use glam::{DMat4, DVec3};
use splinecast::{Backend, Camera, DepthDirection, Error, Scene};

use crate::{
    flags::{InputFlags, name_of},
    panics,
};
use measure::{Measurement, Workload};
use offscreen::Harness;

/// No further workload starts if it would end after this many seconds.
const TIME_LIMIT: f64 = 45.0;

#[derive(clap::Args)]
pub struct Args {
    /// A curve file to time instead of the standard workloads; `-` is standard input
    file: Option<PathBuf>,
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,
    /// Use the adapter whose name contains this
    #[arg(long, value_name = "NAME", env = "WGPU_ADAPTER_NAME")]
    adapter: Option<String>,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let start = Instant::now();
    let file = args.file.as_deref().map(|file| from_file(file, &args.input)).transpose()?;
    let backend = if args.adapter.is_some() { Backend::Gpu } else { Backend::from_env()? };
    let gpu = match (backend != Backend::Cpu).then(|| Harness::new(args.adapter.as_deref())).transpose() {
        Err(error @ Error::NoAdapter { .. }) if backend == Backend::Auto => {
            log::warn!("timing only the CPU: {error}");
            None
        }
        gpu => gpu?,
    };
    if cfg!(debug_assertions) {
        log::warn!("this is a debug build, so the CPU's times mean little");
    }
    let (measurements, skipped) = match file {
        Some(file) => (vec![measure(&file, gpu.as_ref()).with_context(|| file.name.clone())?], Vec::new()),
        None => standard(gpu.as_ref(), start)?,
    };
    let write = if args.json { report::json } else { report::table };
    Ok(writeln!(std::io::stdout(), "{}", write(gpu.as_ref(), &measurements, &skipped))?)
}

fn measure(workload: &Workload, gpu: Option<&Harness>) -> anyhow::Result<Measurement> {
    let work = || Ok(workload.measure(gpu)?);
    gpu.map_or_else(work, |gpu| panics::on_device(gpu, work))
}

/// Also returns the names of the workloads that would have taken too long.
fn standard(gpu: Option<&Harness>, start: Instant) -> anyhow::Result<(Vec<Measurement>, Vec<String>)> {
    type Family = (&'static str, fn(usize) -> Scene, fn(u32) -> Camera, usize);
    let families: [Family; 3] = [
        ("strands", workloads::strands, workloads::flat_camera, 10_000),
        ("nurbs", workloads::nurbs, workloads::flat_camera, 1_000),
        ("hair", workloads::hair, workloads::hair_camera, 1_000),
    ];
    let (mut measurements, mut skipped, mut expected_seconds) = (Vec::new(), Vec::new(), [0.0; 3]);
    for factor in [1, 10, 100] {
        for ((name, scene, camera, least), expected) in families.into_iter().zip(&mut expected_seconds) {
            let name = format!("{name}-{}", least * factor);
            if start.elapsed().as_secs_f64() + *expected > TIME_LIMIT {
                skipped.push(name);
                continue;
            }
            let measurement = measure(&Workload { name, scene: scene(least * factor), camera: Box::new(camera) }, gpu)?;
            *expected = measurement.seconds_at(10.0);
            measurements.push(measurement);
        }
    }
    Ok((measurements, skipped))
}

/// All of the file in view, swaying by a few pixels.
fn from_file(file: &std::path::Path, input: &InputFlags) -> anyhow::Result<Workload> {
    let (document, mut scene) = (input.read(file)?, Scene::new());
    document.add_to(&mut scene).map_err(|error| error.in_file(name_of(file)))?;
    let framed = document.framing().camera(&scene, workloads::SIZE);
    let matrix = DMat4::from_cols_array_2d(&framed.clip_from_world(workloads::SIZE, DepthDirection::Standard)?);
    let camera = move |frame: u32| {
        let sway = DMat4::from_translation(DVec3::X * 0.004 * (0.3 * f64::from(frame)).sin());
        Camera::from_matrix((sway * matrix).to_cols_array_2d())
    };
    Ok(Workload { name: name_of(file), scene, camera: Box::new(camera) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_device_that_is_lost_between_frames_is_an_error() {
        let gpu = match Harness::new(None) {
            Ok(gpu) => gpu,
            Err(error) => return crate::support::skip_without_adapter(&error),
        };
        // The CPU's frames come first, and then the adapter's, from 0 again.
        let (device, starts) = (gpu.device.clone(), std::cell::Cell::new(0));
        let camera = move |frame: u32| {
            starts.set(starts.get() + u32::from(frame == 1));
            if starts.get() == 2 {
                device.destroy();
            }
            workloads::flat_camera(frame)
        };
        let workload = Workload { name: String::new(), scene: workloads::strands(10), camera: Box::new(camera) };
        let error = measure(&workload, Some(&gpu)).err().unwrap();
        assert!(matches!(error.downcast_ref(), Some(Error::DeviceLost { .. })), "{error:#}");
    }
}
