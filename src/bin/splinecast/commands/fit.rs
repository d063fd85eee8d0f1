//! The fit command.

use std::path::PathBuf;

use anyhow::{Context, ensure};
use rayon::prelude::*;
use splinecast::{
    Color, Curve, CurveError, Family, Framing, Headless, Image, Scene, Stroke,
    fit::{self, BezierOptions, Parameters},
    io::{Document, Item, TableCurve, WriteOptions, names_a_time},
};

use super::{
    fit_summary::{Fit, Summary},
    output::OutputFlags,
    picture::Picture,
    target::Target,
};
use crate::{
    flags::{InputFlags, name_of, values},
    progress::Progress,
    report::{Usage, plain},
};

#[derive(clap::Args)]
pub struct Args {
    /// A table of points with any number of columns, or a file of polylines; `-` is standard input
    #[arg(value_name = "POINTS")]
    file: PathBuf,
    #[command(flatten)]
    output: OutputFlags,
    /// Draw the points and the curve into a picture
    #[arg(long, value_name = "OUT.png")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    method: Method,
    #[command(flatten)]
    input: InputFlags,
}

const LEAST_SQUARES: [&str; 6] = ["degree", "max_rse", "min_improvement", "control_points", "per_axis", "parameters"];

#[derive(clap::Args)]
#[command(next_help_heading = "Method")]
struct Method {
    /// A spline within this distance of every point; the default, at 1e-3 of their size, or of each axis of a series
    #[arg(long, value_name = "T", value_parser = values::positive)]
    #[arg(conflicts_with = "interpolate", conflicts_with_all = LEAST_SQUARES)]
    tolerance: Option<f64>,
    /// The single Bézier through all points
    #[arg(long, conflicts_with_all = LEAST_SQUARES)]
    interpolate: bool,
    /// A least-squares Bézier of this degree
    #[arg(long, value_name = "D", conflicts_with_all = ["max_rse", "min_improvement", "control_points"])]
    degree: Option<usize>,
    /// The least-squares Bézier of the lowest degree that reaches this residual standard error
    #[arg(long, value_name = "E", value_parser = values::not_negative)]
    max_rse: Option<f64>,
    /// The least-squares Bézier that more control points improve by less than this share
    #[arg(long, value_name = "SHARE", value_parser = values::share)]
    min_improvement: Option<f64>,
    /// How many control points a least-squares Bézier may have [default: 3,20]
    #[arg(long, value_name = "LEAST,MOST", value_parser = counts)]
    control_points: Option<[usize; 2]>,
    /// Let each axis choose its own number of control points
    #[arg(long)]
    per_axis: bool,
    /// Where the points lie on a least-squares Bézier [default: even]
    #[arg(long, value_name = "SPACING", value_parser = ["even", "chord"])]
    parameters: Option<String>,
    /// Start at the first point and end at the last, as the other methods and closed points always do
    #[arg(long)]
    fix_ends: bool,
}

fn counts(text: &str) -> Result<[usize; 2], &'static str> {
    let pair =
        text.split_once(',').and_then(|(least, most)| Some([least.trim().parse().ok()?, most.trim().parse().ok()?]));
    pair.filter(|[least, most]| least <= most).ok_or("it takes two whole numbers in order, such as 4,12")
}

pub fn run(args: Args) -> anyhow::Result<()> {
    if args.input.curve.is_some() {
        return Err(Usage("--curve does not go with `fit`, which chooses the curve itself".into()).into());
    }
    let (mut destination, name) = (args.output.for_curves()?, name_of(&args.file));
    let mut picture = args.plot.as_deref().map(Picture::at).transpose()?;
    if let Some(Picture(plot)) = &picture {
        let advice = "the curves and the plot cannot both go there; give -o and --plot different files";
        ensure!(!plot.collides_with(&destination.target), Usage(format!("{}: {advice}", plot.name)));
    }
    let data = InputFlags::read_with(&args.file, args.input.options().with_table_curve(TableCurve::Points), |_| {})?;
    let progress = Progress::new(format!("fitting {}", plain(&name)), data.items().len());
    let (mut fitted, mut summary) = (data.clone(), Summary::default());
    let fit = |item: &Item| args.method.fit(item.curve(), is_series(&data, item.curve()));
    let fits: Vec<anyhow::Result<Fit>> = data.items().par_iter().map(fit).inspect(|_| progress.bar.inc(1)).collect();
    for (index, (item, fit)) in fitted.items_mut().iter_mut().zip(fits).enumerate() {
        let fit = fit.with_context(|| format!("{name}: curve {index}"))?;
        summary.add(&fit, item.curve());
        item.set_curve(with_constants_of(fit.curve, item.curve())?);
    }
    let image = picture.is_some().then(|| plot(&data, &fitted)).transpose()?;
    drop(progress);
    summary.print();
    let mut draw = || picture.as_mut().zip(image.as_ref()).map_or(Ok(()), |(picture, image)| picture.encode(image));
    // What has gone into a stream cannot be taken back, so that comes last.
    if destination.target.is_stream() {
        draw().and_then(|()| destination.write(&fitted, WriteOptions::default()))?;
    } else {
        destination.write(&fitted, WriteOptions::default()).and_then(|()| draw())?;
    }
    Target::commit_all([destination.target].into_iter().chain(picture.map(|Picture(plot)| plot)))
}

/// Whether the axes measure different things, as they also do where the first is a time.
fn is_series(document: &Document, curve: &Curve) -> bool {
    let x_is_time = document.axes().first().and_then(|x| x.name.as_deref()).is_some_and(names_a_time);
    !curve.is_closed() && (x_is_time || document.is_series([curve]))
}

/// The fitted curve with the values that hold for all its points.
fn with_constants_of(curve: Curve, data: &Curve) -> Result<Curve, CurveError> {
    let mut definition = curve.definition();
    let constant = |name: &str| Some((name.to_owned(), data.values(name).filter(|all| all.len() == 1)?.to_vec()));
    definition.values = data.value_names().into_iter().filter_map(constant).collect();
    definition.texts = data.texts().map(|(name, text)| (name.into(), text.into())).collect();
    definition.dates =
        definition.values.iter().filter_map(|(name, _)| Some((name.clone(), data.dates(name)?))).collect();
    if definition.values.is_empty() && definition.texts.is_empty() { Ok(curve) } else { definition.into_curve() }
}

impl Method {
    /// The curve for a polyline's points.
    fn fit(&self, data: &Curve, is_series: bool) -> anyhow::Result<Fit> {
        let is_points = data.family() == Family::Polyline || data.point_count() == 1;
        ensure!(is_points, "it is a {} curve, not points: `sample` makes points of it", data.family());
        let points = || data.control_points().chain(data.control_point(0).filter(|_| data.is_closed()));
        let mut missed_rse: Option<f64> = None;
        let (curve, summary, distance) = if self.interpolate {
            let curve = fit::bezier_through(points())
                .context("no single Bézier will do, but --tolerance fits a spline to any points")?;
            let summary = format!("a Bézier of degree {} through all {} points", curve.degree(), points().count());
            (curve, summary, 0.0)
        } else if let Some(options) = self.least_squares(data.is_closed()) {
            let found = fit::bezier(points(), &options)?;
            let most = self.max_rse.filter(|_| self.min_improvement.is_none());
            missed_rse = most.filter(|&most| found.axes.iter().any(|axis| axis.rse > most));
            (found.curve.clone(), found.to_string(), found.max_distance)
        } else if is_series && self.tolerance.is_none() {
            let found = fit::spline_by_axis(data.control_points(), 1e-3)?;
            (
                found.curve.clone(),
                format!("{found} of each axis's extent"),
                found.max_distance * data.control_bounds().diagonal(),
            )
        } else {
            let usual = Some(1e-3 * data.control_bounds().diagonal()).filter(|&tolerance| tolerance > 0.0);
            let spline = if data.is_closed() { fit::spline_closed } else { fit::spline };
            let found = spline(data.control_points(), self.tolerance.or(usual).unwrap_or(1.0))?;
            (found.curve.clone(), found.to_string(), found.max_distance)
        };
        Ok(Fit { curve: curve.with_closed(data.is_closed()).unwrap_or(curve), summary, distance, missed_rse })
    }

    fn least_squares(&self, closed: bool) -> Option<BezierOptions> {
        let mut options = BezierOptions::default().with_per_axis(self.per_axis);
        options = self.degree.into_iter().fold(options, BezierOptions::with_degree);
        options = self.max_rse.into_iter().fold(options, BezierOptions::with_max_rse);
        options = self.min_improvement.into_iter().fold(options, BezierOptions::with_min_improvement);
        if let Some([least, most]) = self.control_points {
            options = options.with_control_points(least..=most);
        }
        let is_asked_for =
            options != BezierOptions::default() || self.control_points.is_some() || self.parameters.is_some();
        let parameters = if self.parameters.as_deref() == Some("chord") { Parameters::Chord } else { Parameters::Even };
        is_asked_for.then(|| options.with_parameters(parameters).with_fixed_ends(self.fix_ends || closed))
    }
}

/// Crosses on the points, under the curves. Axes after the third are left out.
fn plot(data: &Document, fitted: &Document) -> anyhow::Result<Image> {
    const SIZE: [u32; 2] = [1280, 960];
    let drawable = |item: &Item| item.curve().with_dimension(item.curve().dimension().min(3));
    let mut scene = Scene::new();
    for item in data.items() {
        scene.add(drawable(item)?, Stroke::crosses(7.0).with_width(1.0).with_color(Color::rgb(225, 60, 50)))?;
    }
    for item in fitted.items() {
        scene.add(drawable(item)?, Stroke::pixels(2.0).with_color(Color::rgb(20, 70, 160)))?;
    }
    let is_series = data.is_series(data.items().iter().map(Item::curve));
    let framing = Framing::default().with_y_down(data.y_down()).with_stretch(is_series);
    Ok(Headless::new()?.render(&scene, &framing.camera(&scene, SIZE), SIZE)?)
}
