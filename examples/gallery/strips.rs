//! The gallery's scenes. Most are a row of four cells, each 200 by 150 pixels with y down.

use anyhow::Result;
use splinecast::{Arrows, Camera, Cap, Color, Curve, DrawOptions, Join, Lines, Paint, Quality, Scene, Stroke};

pub const SIZE: [u32; 2] = [800, 150];

type Fill = fn(&mut Strip) -> Result<()>;

pub const STRIPS: [(&str, Fill); 11] = [
    ("widths", widths),
    ("caps", caps),
    ("joins", joins),
    ("dashes", dashes),
    ("arrows", arrows),
    ("tapers", tapers),
    ("colors", colors),
    ("translucent", translucent),
    ("degenerate", degenerate),
    ("perspective", perspective),
    ("native", native),
];

const BLUE: Color = Color::rgb(40, 110, 190);
const ORANGE: Color = Color::rgb(235, 120, 30);
const WAVE: [[i32; 2]; 4] = [[25, 115], [70, -40], [130, 190], [175, 35]];
const ZIGZAG: [[i32; 2]; 4] = [[25, 120], [65, 45], [115, 110], [175, 70]];
const CUSP: [[i32; 2]; 4] = [[35, 125], [165, 5], [35, 5], [165, 125]];

pub struct Strip {
    pub scene: Scene,
    pub camera: Camera,
    pub options: DrawOptions,
}

impl Strip {
    pub fn new() -> Self {
        Self {
            scene: Scene::new(),
            camera: Camera::flat([0, 0], SIZE).with_y_down(true),
            options: DrawOptions::default(),
        }
    }

    fn put(&mut self, cell: u32, curve: &Curve, stroke: Stroke) -> Result<()> {
        self.scene.add(curve.with_dimension(3)?.translated([200 * cell, 0, 0])?, stroke)?;
        Ok(())
    }

    /// With a hairline along its middle.
    fn put_traced(&mut self, cell: u32, curve: &Curve, stroke: Stroke) -> Result<()> {
        self.put(cell, curve, stroke)?;
        self.put(cell, curve, Stroke::pixels(1.0).with_color(Color::WHITE).with_cap(Cap::Butt))
    }
}

fn blue(width: f32) -> Stroke {
    Stroke::pixels(width).with_color(BLUE)
}

fn ring() -> Result<Curve> {
    Ok(Curve::ellipse([100, 75], [68, 0], [0, 50])?)
}

fn widths(strip: &mut Strip) -> Result<()> {
    for (cell, width) in (0..).zip([0.1, 0.3, 1.0, 3.0]) {
        for spoke in 0..36 {
            let (sine, cosine) = f64::from(10 * spoke).to_radians().sin_cos();
            let line = Curve::polyline([22.0, 68.0].map(|radius| [100.0 + radius * cosine, 75.0 + radius * sine]))?;
            strip.put(cell, &line, Stroke::pixels(width))?;
        }
    }
    Ok(())
}

fn caps(strip: &mut Strip) -> Result<()> {
    for (cell, cap) in (0..).zip([Cap::Butt, Cap::Round, Cap::Square]) {
        strip.put_traced(cell, &Curve::bezier(WAVE)?, blue(22.0).with_cap(cap))?;
    }
    strip.put(3, &Curve::bezier([[65, 75]])?, blue(40.0))?;
    strip.put(3, &Curve::bezier([[135, 75]])?, blue(40.0).with_cap(Cap::Square))
}

fn joins(strip: &mut Strip) -> Result<()> {
    let (zigzag, stroke) = (Curve::polyline(ZIGZAG)?, blue(24.0).with_cap(Cap::Butt));
    for (cell, join) in (0..).zip([Join::Miter, Join::Round, Join::Bevel]) {
        strip.put_traced(cell, &zigzag, stroke.clone().with_join(join))?;
    }
    strip.put_traced(3, &zigzag, stroke.with_join(Join::Miter).with_miter_limit(1.6))
}

fn dashes(strip: &mut Strip) -> Result<()> {
    let frame = Curve::polyline([[30, 25], [170, 35], [160, 125], [40, 110]])?.with_closed(true)?;
    strip.put(0, &Curve::bezier(WAVE)?, blue(10.0).with_cap(Cap::Butt).with_dashes(&[16.0, 8.0]))?;
    strip.put(1, &ring()?, blue(9.0).with_dashes(&[0.0, ring()?.length() as f32 / 24.0]))?;
    strip.put(
        2,
        &frame,
        blue(7.0).with_join(Join::Miter).with_dashes(&[34.0, 13.0, 0.0, 13.0]).with_dash_offset(15.0),
    )?;
    for (row, length) in (0..).zip([8.0, 4.0, 2.0, 1.0, 0.01]) {
        let line = Curve::polyline([[20, 27 + 24 * row], [180, 27 + 24 * row]])?;
        strip.put(3, &line, blue(12.0).with_cap(Cap::Butt).with_dashes(&[length]))?;
    }
    Ok(())
}

fn arrows(strip: &mut Strip) -> Result<()> {
    let wave = Curve::bezier(WAVE)?;
    strip.put(0, &wave, blue(2.0).with_arrows(Arrows::End))?;
    strip.put(1, &wave, blue(6.0).with_arrows(Arrows::Both))?;
    strip.put(2, &wave, blue(3.0).with_dashes(&[7.0]).with_arrows(Arrows::Start).with_arrow_size(24.0))?;
    let edge = Curve::bezier([[35, 110], [50, 30], [160, 45]])?;
    strip.put(3, &edge, blue(3.0).with_arrows(Arrows::End).with_arrow_size(16.0).with_arrow_inset(18.0))?;
    [[35, 110], [160, 45]]
        .iter()
        .try_for_each(|node| strip.put(3, &Curve::bezier([node])?, blue(36.0).with_color(ORANGE)))
}

fn tapers(strip: &mut Strip) -> Result<()> {
    let wave = Curve::bezier(WAVE)?;
    strip.put(0, &wave, blue(1.0).with_widths(&[22.0, 0.0]))?;
    strip.put(1, &wave, blue(1.0).with_widths(&[0.0, 12.0, 18.0, 20.0, 18.0, 12.0, 0.0]))?;
    strip.put(
        2,
        &Curve::polyline(ZIGZAG)?,
        blue(1.0).with_widths(&[2.0, 26.0]).with_join(Join::Miter).with_cap(Cap::Butt),
    )?;
    strip.put(3, &wave, blue(1.0).with_widths(&[2.0, 16.0]).with_dashes(&[0.0, 19.0]))
}

fn colors(strip: &mut Strip) -> Result<()> {
    let (wave, ramp) = (Curve::bezier(WAVE)?, [BLUE, Color::rgb(40, 180, 120), Color::rgb(250, 210, 50), ORANGE]);
    strip.put(0, &wave, blue(18.0).with_paint(Paint::Gradient(&ramp)))?;
    strip.put(1, &wave, blue(18.0).with_paint(Paint::Gradient(&[BLUE, Color::rgba(40, 110, 190, 0)])))?;
    strip.put(2, &ring()?, blue(14.0).with_paint(Paint::Direction))?;
    let angles = (0..=36).map(|step| f64::from(step) * std::f64::consts::FRAC_PI_4);
    let helix =
        angles.map(|angle| [35.0 + 4.6 * angle + 12.0 * angle.cos(), 75.0 + 50.0 * angle.sin(), 50.0 * angle.cos()]);
    strip.put(3, &Curve::catmull_rom(helix)?, blue(6.0).with_paint(Paint::Direction))
}

fn translucent(strip: &mut Strip) -> Result<()> {
    strip.scene.add(Curve::polyline([[0, 75], [800, 75]])?, blue(10.0).with_color(ORANGE))?;
    let glass = blue(28.0).with_opacity(0.45);
    strip.put(0, &Curve::bezier(WAVE)?, glass.clone())?;
    strip.put(1, &Curve::polyline(ZIGZAG)?, glass.clone().with_join(Join::Miter))?;
    strip.put(2, &Curve::bezier(CUSP)?, glass.clone())?;
    strip.put(3, &ring()?, glass.with_dashes(&[8.0, ring()?.length() as f32 / 12.0 - 8.0]))
}

fn degenerate(strip: &mut Strip) -> Result<()> {
    let stroke = blue(16.0).with_join(Join::Miter).with_cap(Cap::Butt);
    strip.put_traced(0, &Curve::bezier(CUSP)?, stroke.clone())?;
    strip.put_traced(1, &Curve::polyline(ZIGZAG.iter().flat_map(|point| [point; 3]))?, stroke.clone())?;
    let drop = Curve::bezier([[100, 30], [250, 155], [-50, 155], [100, 30]])?.with_closed(true)?;
    strip.put_traced(2, &drop, stroke)?;
    strip.put(3, &Curve::bspline_closed(ZIGZAG)?, blue(2.0))?;
    strip.put(3, &Curve::polyline(ZIGZAG)?, Stroke::crosses(11.0).with_color(ORANGE))
}

fn perspective(strip: &mut Strip) -> Result<()> {
    strip.camera = Camera::perspective([0.0, 1.0, 0.0], [0.0, 0.2, -6.0]).with_fov(22.0);
    let road = |x: f64| Curve::polyline([[x, 0.0, 3.0], [x, 0.0, -30.0]]);
    let strokes = [
        (-2.4, blue(6.0)),
        (-0.8, blue(6.0).with_dashes(&[12.0, 12.0]).with_cap(Cap::Butt)),
        (0.8, Stroke::world(0.1).with_color(ORANGE).with_dashes(&[0.5, 0.5]).with_cap(Cap::Butt)),
        (2.4, Stroke::world(0.1).with_color(ORANGE)),
    ];
    strokes.into_iter().try_for_each(|(x, stroke)| strip.put(0, &road(x)?, stroke))
}

fn native(strip: &mut Strip) -> Result<()> {
    strip.options =
        DrawOptions::default().with_lines(Lines::Native).with_vertex_marks(true).with_quality(Quality::Tolerance(1.0));
    let curves = [Curve::bezier(WAVE)?, ring()?, Curve::bezier(CUSP)?, Curve::catmull_rom_through(ZIGZAG)?];
    (0..).zip(&curves).try_for_each(|(cell, curve)| strip.put(cell, curve, blue(1.0)))
}
