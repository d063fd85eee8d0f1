//! The demo command.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use splinecast::{Image, Viewport, io::Document, picture::Content};

use super::picture::Picture;
use crate::{
    demo::{DEMOS, Demo, Groom, Recipe},
    flags::{BackendFlag, values},
    progress::Progress,
    report::Usage,
    viewer::{self, NoWindow},
};

const PICTURE_SIZE: [u32; 2] = [1920, 1080];

#[derive(clap::Args)]
pub struct Args {
    /// The scene to show
    #[arg(value_name = "NAME", default_value = DEMOS[0].name, value_parser = names(), ignore_case = true)]
    demo: &'static Demo,
    /// Write a picture instead of opening a window; `-` is standard output
    #[arg(short, long, value_name = "OUT.png")]
    output: Option<PathBuf>,
    /// List the demos
    #[arg(long, conflicts_with_all = ["demo", "output"])]
    list: bool,
    /// The picture's size in pixels [default: 1920x1080 in a file]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    size: Option<[u32; 2]>,
    /// The number of strands of the hair
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(Groom::MAX_STRANDS)))]
    strands: Option<u32>,
    #[command(flatten)]
    backend: BackendFlag,
}

fn names() -> impl TypedValueParser<Value = &'static Demo> {
    PossibleValuesParser::new(DEMOS.iter().map(|demo| demo.name))
        .try_map(|name| DEMOS.iter().find(|demo| demo.name.eq_ignore_ascii_case(&name)).ok_or("there is no such demo"))
}

pub fn run(args: Args) -> anyhow::Result<()> {
    if args.list {
        let mut out = io::stdout().lock();
        return Ok(DEMOS.iter().try_for_each(|demo| writeln!(out, "{:<12} {}", demo.name, demo.title))?);
    }
    if args.strands.is_some() && args.demo.name != "hair" {
        return Err(Usage(format!("--strands is for the hair demo, not for {}", args.demo.name)).into());
    }
    match &args.output {
        Some(path) => Picture::at(path)?.write(&picture(&args)?),
        None => match viewer::show_demo(args.demo, args.strands, args.size, args.backend.chosen()?) {
            Err(error) if error.is::<NoWindow>() => {
                log::warn!("{error}; drawing a picture instead");
                let path = viewer::unused_name(Path::new(&format!("splinecast-{}", args.demo.name)), "png");
                picture(&args)?.save_png(&path)?;
                Ok(writeln!(io::stdout(), "wrote {}", std::path::absolute(&path)?.display())?)
            }
            outcome => outcome,
        },
    }
}

fn picture(args: &Args) -> anyhow::Result<Image> {
    let _progress = Progress::new(format!("drawing {}", args.demo.name), 1);
    let headless = args.backend.headless()?;
    let exhibit = args.demo.build(Recipe { strands: args.strands.unwrap_or(Groom::STILL_STRANDS), animated: false })?;
    let size = args.size.unwrap_or(PICTURE_SIZE);
    // Strokes keep their share of the picture, so that it looks the same at any size.
    let viewport = Viewport::new(size).with_scale_factor((size[0].min(size[1]) as f32 / 800.0).max(0.25));
    let figure = exhibit.picture.figure(Content::new(&exhibit.scene, &Document::new()))?;
    let camera = match exhibit.camera {
        Some(camera) => camera(size),
        None => figure.cameras(viewport)?[0],
    };
    Ok(figure.render(&headless, &camera, viewport, 0)?)
}
