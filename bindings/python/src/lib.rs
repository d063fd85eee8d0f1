//! The module `splinecast._native`. The package's Python code checks and shapes the arguments: arrays
//! arrive flat and contiguous, and keywords as a dict. `_native.pyi` lists what is here.

mod build;
mod camera;
mod controls;
mod curve;
mod device;
mod error;
mod files;
mod fit;
mod keywords;
mod picture;
mod scene;
mod style;
mod work;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    work::collect_notices();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("MAX_STOPS", splinecast::Stroke::MAX_STOPS)?;
    module.add_class::<camera::Cameras>()?;
    module.add_class::<curve::NativeCurve>()?;
    module.add_class::<files::Source>()?;
    module.add_class::<scene::NativeScene>()?;
    module.add_function(wrap_pyfunction!(camera::cameras, module)?)?;
    module.add_function(wrap_pyfunction!(device::adapter, module)?)?;
    module.add_function(wrap_pyfunction!(device::wait_for_device, module)?)?;
    module.add_function(wrap_pyfunction!(files::read, module)?)?;
    module.add_function(wrap_pyfunction!(files::encode, module)?)?;
    module.add_function(wrap_pyfunction!(files::format_of, module)?)?;
    module.add_function(wrap_pyfunction!(files::write_file, module)?)?;
    module.add_function(wrap_pyfunction!(fit::fit_spline, module)?)?;
    module.add_function(wrap_pyfunction!(fit::fit_bezier, module)?)?;
    module.add_function(wrap_pyfunction!(fit::interpolate, module)?)?;
    module.add_function(wrap_pyfunction!(picture::check, module)?)?;
    module.add_function(wrap_pyfunction!(picture::render, module)?)?;
    module.add_function(wrap_pyfunction!(picture::density, module)?)?;
    module.add_function(wrap_pyfunction!(picture::tessellate, module)?)?;
    module.add_function(wrap_pyfunction!(picture::png, module)?)?;
    module.add_function(wrap_pyfunction!(picture::animated_png, module)?)?;
    module.add_function(wrap_pyfunction!(style::parse_colors, module)?)?;
    module.add_function(wrap_pyfunction!(style::sample_colormap, module)?)
}
