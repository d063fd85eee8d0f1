//! The module `splinecast._native`. The package's Python code checks and shapes the arguments: arrays
//! arrive flat and contiguous, keywords as a dict, and the options of the library as JSON.
//! `_native.pyi` lists what is here.

mod build;
mod camera;
mod context;
mod curve;
mod cutting;
mod device;
mod error;
mod facts;
mod figure;
mod files;
mod fit;
mod keywords;
mod options;
mod packed;
mod picture;
mod regions;
mod reshape;
mod scene;
mod style;
mod table;
mod texts;
mod work;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    work::collect_notices();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("MAX_STOPS", splinecast::Stroke::MAX_STOPS)?;
    module.add("WIDTH_RANGE", splinecast::picture::ValueOptions::WIDTHS)?;
    module.add_class::<camera::NativeCamera>()?;
    module.add_class::<camera::NativeNavigator>()?;
    module.add_class::<curve::NativeCurve>()?;
    module.add_class::<facts::Source>()?;
    module.add_class::<figure::NativeFigure>()?;
    module.add_class::<scene::NativeScene>()?;
    module.add_function(wrap_pyfunction!(camera::directions_from, module)?)?;
    module.add_function(wrap_pyfunction!(context::context_options, module)?)?;
    module.add_function(wrap_pyfunction!(cutting::curve_intersections, module)?)?;
    module.add_function(wrap_pyfunction!(cutting::curve_offset, module)?)?;
    module.add_function(wrap_pyfunction!(cutting::line_intersections, module)?)?;
    module.add_function(wrap_pyfunction!(cutting::plane_intersections, module)?)?;
    module.add_function(wrap_pyfunction!(cutting::scene_defects, module)?)?;
    module.add_function(wrap_pyfunction!(cutting::scene_intersections, module)?)?;
    module.add_function(wrap_pyfunction!(cutting::scene_offset, module)?)?;
    module.add_function(wrap_pyfunction!(device::adapter, module)?)?;
    module.add_function(wrap_pyfunction!(device::wait_for_device, module)?)?;
    module.add_function(wrap_pyfunction!(facts::format_date, module)?)?;
    module.add_function(wrap_pyfunction!(files::read, module)?)?;
    module.add_function(wrap_pyfunction!(files::encode, module)?)?;
    module.add_function(wrap_pyfunction!(files::save, module)?)?;
    module.add_function(wrap_pyfunction!(files::write_file, module)?)?;
    module.add_function(wrap_pyfunction!(fit::fit_spline, module)?)?;
    module.add_function(wrap_pyfunction!(fit::fit_bezier, module)?)?;
    module.add_function(wrap_pyfunction!(fit::interpolate, module)?)?;
    module.add_function(wrap_pyfunction!(options::input_options, module)?)?;
    module.add_function(wrap_pyfunction!(options::picture_options, module)?)?;
    module.add_function(wrap_pyfunction!(options::values_and_planes_in, module)?)?;
    module.add_function(wrap_pyfunction!(picture::overlaid, module)?)?;
    module.add_function(wrap_pyfunction!(picture::png, module)?)?;
    module.add_function(wrap_pyfunction!(picture::tessellate, module)?)?;
    module.add_function(wrap_pyfunction!(style::parse_colors, module)?)?;
    module.add_function(wrap_pyfunction!(style::sample_colormap, module)?)?;
    module.add_function(wrap_pyfunction!(table::gap_limit, module)?)?;
    module.add_function(wrap_pyfunction!(table::names_time, module)?)?;
    module.add_function(wrap_pyfunction!(table::projected, module)?)?;
    module.add_function(wrap_pyfunction!(table::without_missing_fixes, module)?)?;
    Ok(())
}
