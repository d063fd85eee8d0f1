//! The figures as a Markdown table or as JSON, with what is needed to make sense of them.

use std::{
    env::consts::{ARCH, OS},
    fmt::Debug,
};

use serde_json::{Map, Value, json};
use splinecast::{Adapter, gpu::wgpu};

use super::{
    measure::{Measurement, Times},
    offscreen::Harness,
    workloads::{SIZE, TOLERANCE},
};
use crate::report::plain;

const VERSION: &str = env!("CARGO_PKG_VERSION");
const BUILD: &str = if cfg!(debug_assertions) { "debug" } else { "release" };

fn timer(gpu: Option<&Harness>) -> &'static str {
    match gpu.is_some_and(|gpu| gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY)) {
        true => "wall clock, and GPU timestamps for the stages",
        false => "wall clock",
    }
}

pub fn table(gpu: Option<&Harness>, measurements: &[Measurement], skipped: &[String]) -> String {
    let adapter = gpu.map(|gpu| Adapter::from(&gpu.adapter.get_info()));
    let mut lines = vec![
        format!("splinecast {VERSION} ({BUILD}) on {OS} {ARCH}, {} CPU threads", rayon::current_num_threads()),
        format!("Adapter: {}", adapter.as_ref().map_or("none; the CPU draws the frames".into(), Adapter::to_string)),
        format!("Timer: {}", timer(gpu)),
        format!("{}x{} at {TOLERANCE} px with a moving camera. Milliseconds: median (least-most).", SIZE[0], SIZE[1]),
    ];
    if adapter.is_some_and(|adapter| adapter.is_software()) {
        lines.push("This adapter is software: it runs on the CPU, and says nothing about a real GPU.".into());
    }
    let header = [
        "workload",
        "vertices",
        "frame",
        "cull + setup + bin + sort + fine",
        "with triangles",
        "GPU tessellation",
        "count + scan + emit",
        "CPU tessellation",
    ];
    let rows: Vec<[String; 8]> = [header.map(String::from)].into_iter().chain(measurements.iter().map(cells)).collect();
    let widths: [usize; 8] = std::array::from_fn(|i| rows.iter().map(|row| row[i].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; 8]| -> String {
        row.iter().zip(widths).map(|(cell, width)| format!("| {cell:width$} ")).chain(["|".into()]).collect()
    };
    lines.extend([String::new(), line(&rows[0]), line(&widths.map(|width| "-".repeat(width)))]);
    lines.extend(rows[1..].iter().map(line));
    if !skipped.is_empty() {
        lines.push(format!("\nLeft out, to finish within a minute: {}", skipped.join(", ")));
    }
    lines.join("\n")
}

fn cells(measurement: &Measurement) -> [String; 8] {
    let spread = |times: &Times| {
        let digits = (2.0 - times.median().log10().floor()).clamp(0.0, 3.0) as usize;
        format!("{:.digits$} ({:.digits$}-{:.digits$})", times.median(), times.least(), times.most())
    };
    [
        plain(&measurement.name),
        format!("{}{}", measurement.vertices, if measurement.coarsened { ", coarsened" } else { "" }),
        spread(&measurement.frame),
        medians(&measurement.raster_stages),
        measurement.triangle_frame.as_ref().map_or(String::new(), spread),
        measurement.gpu_tessellation.as_ref().map_or(String::new(), spread),
        medians(&measurement.stages),
        spread(&measurement.cpu_tessellation),
    ]
}

fn medians<Stage>(stages: &[(Stage, Times)]) -> String {
    let medians: Vec<String> = stages.iter().map(|(_, times)| format!("{:.2}", times.median())).collect();
    medians.join(" + ")
}

fn spread(times: &Times) -> Value {
    json!({"median": times.median(), "min": times.least(), "max": times.most(), "runs": times.runs()})
}

fn by_name(stages: &[(impl Debug, Times)]) -> Map<String, Value> {
    stages.iter().map(|(stage, times)| (format!("{stage:?}").to_lowercase(), spread(times))).collect()
}

pub fn json(gpu: Option<&Harness>, measurements: &[Measurement], skipped: &[String]) -> String {
    let workload = |measurement: &Measurement| {
        json!({
            "name": measurement.name,
            "curves": measurement.curves,
            "vertices": measurement.vertices,
            "coarsened": measurement.coarsened,
            "frame_ms": spread(&measurement.frame),
            "triangle_frame_ms": measurement.triangle_frame.as_ref().map(spread),
            "gpu_tessellation_ms": measurement.gpu_tessellation.as_ref().map(spread),
            "gpu_stages_ms": by_name(&measurement.stages),
            "raster_stages_ms": by_name(&measurement.raster_stages),
            "cpu_tessellation_ms": spread(&measurement.cpu_tessellation),
        })
    };
    let adapter = gpu.map(|gpu| Adapter::from(&gpu.adapter.get_info())).map(|adapter| {
        json!({
            "name": adapter.name(),
            "driver": adapter.driver(),
            "api": adapter.api(),
            "software": adapter.is_software(),
        })
    });
    let all = json!({
        "version": VERSION,
        "build": BUILD,
        "os": OS,
        "arch": ARCH,
        "cpu_threads": rayon::current_num_threads(),
        "adapter": adapter,
        "timer": timer(gpu),
        "size": SIZE,
        "tolerance": TOLERANCE,
        "workloads": measurements.iter().map(workload).collect::<Vec<Value>>(),
        "skipped": skipped,
    });
    format!("{all:#}")
}
