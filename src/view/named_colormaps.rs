//! The colour maps that have names, which are matplotlib's.

use std::f64::consts::PI;

use Source::*;

use crate::Color;

#[derive(Clone, Copy)]
pub(super) enum Source {
    Smooth(colorous::Gradient),
    /// So many classes of a ColorBrewer scheme, with straight lines between them.
    Brewer(colorous::Gradient, usize),
    /// Bands of one colour each.
    Classes(&'static [colorous::Color]),
    /// As 0xrrggbb, spread evenly.
    Stops(&'static [u32]),
    /// Red, green and blue from 0 to 1.
    Formula(fn(f64) -> [f64; 3]),
    Reversed(&'static Source),
}

pub(super) static NAMED: &[(&str, Source)] = &[
    ("viridis", Smooth(colorous::VIRIDIS)),
    ("plasma", Smooth(colorous::PLASMA)),
    ("inferno", Smooth(colorous::INFERNO)),
    ("magma", Smooth(colorous::MAGMA)),
    ("cubehelix", Smooth(colorous::CUBEHELIX)),
    ("cividis", Stops(CIVIDIS)),
    ("turbo", Stops(TURBO)),
    ("coolwarm", Stops(COOLWARM)),
    ("twilight", Stops(TWILIGHT)),
    ("gray", Stops(&[0x000000, 0xffffff])),
    ("grey", Stops(&[0x000000, 0xffffff])),
    ("binary", Stops(&[0xffffff, 0x000000])),
    ("bwr", Stops(&[0x0000ff, 0xffffff, 0xff0000])),
    ("seismic", Stops(&[0x00004c, 0x0000ff, 0xffffff, 0xff0000, 0x800000])),
    ("cool", Stops(&[0x00ffff, 0xff00ff])),
    ("spring", Stops(&[0xff00ff, 0xffff00])),
    ("summer", Stops(&[0x008066, 0xffff66])),
    ("autumn", Stops(&[0xff0000, 0xffff00])),
    ("winter", Stops(&[0x0000ff, 0x00ff80])),
    ("hot", Formula(hot)),
    ("bone", Formula(bone)),
    ("copper", Formula(copper)),
    ("jet", Formula(jet)),
    ("rainbow", Formula(rainbow)),
    ("hsv", Formula(hsv)),
    ("terrain", Formula(terrain)),
    ("Blues", Brewer(colorous::BLUES, 9)),
    ("Greens", Brewer(colorous::GREENS, 9)),
    ("Greys", Brewer(colorous::GREYS, 9)),
    ("Oranges", Brewer(colorous::ORANGES, 9)),
    ("Purples", Brewer(colorous::PURPLES, 9)),
    ("Reds", Brewer(colorous::REDS, 9)),
    ("BuGn", Brewer(colorous::BLUE_GREEN, 9)),
    ("BuPu", Brewer(colorous::BLUE_PURPLE, 9)),
    ("GnBu", Brewer(colorous::GREEN_BLUE, 9)),
    ("OrRd", Brewer(colorous::ORANGE_RED, 9)),
    ("PuBu", Brewer(colorous::PURPLE_BLUE, 9)),
    ("PuBuGn", Brewer(colorous::PURPLE_BLUE_GREEN, 9)),
    ("PuRd", Brewer(colorous::PURPLE_RED, 9)),
    ("RdPu", Brewer(colorous::RED_PURPLE, 9)),
    ("YlGn", Brewer(colorous::YELLOW_GREEN, 9)),
    ("YlGnBu", Brewer(colorous::YELLOW_GREEN_BLUE, 9)),
    ("YlOrBr", Brewer(colorous::YELLOW_ORANGE_BROWN, 9)),
    ("YlOrRd", Brewer(colorous::YELLOW_ORANGE_RED, 9)),
    ("BrBG", Brewer(colorous::BROWN_GREEN, 11)),
    ("PiYG", Brewer(colorous::PINK_GREEN, 11)),
    ("PRGn", Brewer(colorous::PURPLE_GREEN, 11)),
    ("PuOr", Reversed(&Brewer(colorous::PURPLE_ORANGE, 11))),
    ("RdBu", Brewer(colorous::RED_BLUE, 11)),
    ("RdGy", Brewer(colorous::RED_GREY, 11)),
    ("RdYlBu", Brewer(colorous::RED_YELLOW_BLUE, 11)),
    ("RdYlGn", Brewer(colorous::RED_YELLOW_GREEN, 11)),
    ("Spectral", Brewer(colorous::SPECTRAL, 11)),
    ("tab10", Classes(&colorous::CATEGORY10)),
    ("Accent", Classes(&colorous::ACCENT)),
    ("Dark2", Classes(&colorous::DARK2)),
    ("Paired", Classes(&colorous::PAIRED)),
    ("Pastel1", Classes(&colorous::PASTEL1)),
    ("Pastel2", Classes(&colorous::PASTEL2)),
    ("Set1", Classes(&colorous::SET1)),
    ("Set2", Classes(&colorous::SET2)),
    ("Set3", Classes(&colorous::SET3)),
];

impl Source {
    /// Colours that give the map when they are spread evenly.
    pub fn colors(self) -> Vec<Color> {
        const SAMPLES: usize = 256;
        let own = |color: colorous::Color| -> Color { color.into_array().into() };
        let samples = || (0..SAMPLES).map(|i| i as f64 / (SAMPLES - 1) as f64);
        let byte = |channel: f64| -> u8 { (255.0 * channel).round() as u8 };
        match self {
            Smooth(gradient) => samples().map(|t| own(gradient.eval_continuous(t))).collect(),
            Brewer(scheme, count) => (0..count).map(|i| own(scheme.eval_rational(i, count))).collect(),
            Classes(colors) => {
                samples().map(|t| own(colors[((t * colors.len() as f64) as usize).min(colors.len() - 1)])).collect()
            }
            Stops(stops) => stops.iter().map(|rgb| [rgb >> 16, rgb >> 8, *rgb].map(|byte| byte as u8).into()).collect(),
            Formula(formula) => samples().map(|t| formula(t).map(byte).into()).collect(),
            Reversed(source) => source.colors().into_iter().rev().collect(),
        }
    }
}

// colorous has only rough polynomials for the first two, and lacks the others.
/// By Nuñez, Anderton and Renslow.
const CIVIDIS: &[u32] = &[
    0x00224e, 0x002554, 0x00285b, 0x002b62, 0x002e6a, 0x003070, 0x043371, 0x113570, 0x1a386f, 0x213b6e, 0x273e6e,
    0x2d416d, 0x32436d, 0x36466c, 0x3b496c, 0x3f4c6c, 0x434e6c, 0x47516c, 0x4b546c, 0x4f576c, 0x52596d, 0x565c6d,
    0x5a5f6e, 0x5d626e, 0x61656f, 0x646770, 0x686a71, 0x6b6d72, 0x6f7073, 0x727374, 0x757676, 0x797877, 0x7c7b78,
    0x807e78, 0x848179, 0x878478, 0x8b8778, 0x8f8a78, 0x938d78, 0x979077, 0x9b9376, 0x9f9676, 0xa39a75, 0xa79d74,
    0xaba072, 0xafa371, 0xb3a670, 0xb7aa6e, 0xbbad6c, 0xbfb06b, 0xc3b469, 0xc8b766, 0xccba64, 0xd0be61, 0xd4c15f,
    0xd9c55c, 0xddc958, 0xe1cc55, 0xe6d051, 0xead44c, 0xefd748, 0xf4db42, 0xf8df3c, 0xfde334, 0xfee838,
];
/// By Anton Mikhailov.
const TURBO: &[u32] = &[
    0x30123b, 0x36215f, 0x3b2f80, 0x3f3e9c, 0x424bb5, 0x4559cb, 0x4666dd, 0x4773eb, 0x4680f6, 0x458cfd, 0x4099ff,
    0x38a5fb, 0x2fb2f4, 0x27bee9, 0x1fc9dd, 0x1ad4d0, 0x18ddc2, 0x1ae4b6, 0x22ebaa, 0x2ff19b, 0x3ff68a, 0x52fa7a,
    0x65fd69, 0x79fe59, 0x8bff4b, 0x9cfe40, 0xa9fb39, 0xb7f735, 0xc3f134, 0xd0ea34, 0xdbe236, 0xe5d938, 0xeecf3a,
    0xf5c53a, 0xfaba39, 0xfdae35, 0xfea130, 0xfe932a, 0xfc8423, 0xf9751d, 0xf46617, 0xef5811, 0xe84b0c, 0xe14109,
    0xd83706, 0xce2d04, 0xc32503, 0xb71d02, 0xa91601, 0x9b0f01, 0x8b0902, 0x7a0403,
];
/// By Kenneth Moreland.
const COOLWARM: &[u32] = &[
    0x3b4cc0, 0x445acc, 0x4d68d7, 0x5775e1, 0x6282ea, 0x6c8ef1, 0x779af7, 0x82a5fb, 0x8db0fe, 0x98b9ff, 0xa3c2ff,
    0xaec9fd, 0xb8d0f9, 0xc2d5f4, 0xccd9ee, 0xd5dbe6, 0xdddddd, 0xe5d8d1, 0xecd3c5, 0xf1ccb9, 0xf5c4ad, 0xf7bba0,
    0xf7b194, 0xf7a687, 0xf49a7b, 0xf18d6f, 0xec7f63, 0xe57058, 0xde604d, 0xd55042, 0xcb3e38, 0xc0282f, 0xb40426,
];
/// By Bastian Bechtold.
const TWILIGHT: &[u32] = &[
    0xe2d9e2, 0xd6d7dd, 0xc3ced4, 0xabc2cc, 0x94b4c7, 0x81a6c3, 0x7297c1, 0x6886be, 0x6275ba, 0x5f63b5, 0x5e51ad,
    0x5d3da1, 0x592a8f, 0x521b77, 0x45135c, 0x381146, 0x2f1437, 0x3a113a, 0x4b1342, 0x5f174a, 0x741e4f, 0x872750,
    0x983550, 0xa64550, 0xb25652, 0xbb6858, 0xc27c62, 0xc78f72, 0xcca388, 0xd1b5a2, 0xd8c6bd, 0xded3d5, 0xe2d9e2,
];

/// From 0 at `start` to 1 at `end`, and level outside.
fn ramp(t: f64, start: f64, end: f64) -> f64 {
    ((t - start) / (end - start)).clamp(0.0, 1.0)
}

/// Red, green and blue rise one after the other.
fn glow(t: f64) -> [f64; 3] {
    let (first, second) = (23.0 / 63.0, 47.0 / 63.0);
    [ramp(t, 0.0, first), ramp(t, first, second), ramp(t, second, 1.0)]
}

fn hot(t: f64) -> [f64; 3] {
    let [red, green, blue] = glow(t);
    [0.0416 + 0.9584 * red, green, blue]
}

fn bone(t: f64) -> [f64; 3] {
    let [blue, green, red] = glow(t);
    [red, green, blue].map(|tint| (7.0 * t + tint) / 8.0)
}

fn copper(t: f64) -> [f64; 3] {
    [ramp(t, 0.0, 51.0 / 63.0), 0.7812 * t, 0.4975 * t]
}

fn jet(t: f64) -> [f64; 3] {
    [
        ramp(t, 0.35, 0.66) - ramp(t, 0.89, 1.0) / 2.0,
        ramp(t, 0.125, 0.375) - ramp(t, 0.64, 0.91),
        0.5 + ramp(t, 0.0, 0.11) / 2.0 - ramp(t, 0.34, 0.65),
    ]
}

fn rainbow(t: f64) -> [f64; 3] {
    [(2.0 * t - 0.5).abs(), (PI * t).sin(), (PI * t / 2.0).cos()]
}

fn hsv(t: f64) -> [f64; 3] {
    let sixths = 6.0 * t * 63.0 / 64.0;
    [(sixths - 3.0).abs() - 1.0, 2.0 - (sixths - 2.0).abs(), 2.0 - (sixths - 4.0).abs()]
}

fn terrain(t: f64) -> [f64; 3] {
    let [sea, shore, plain, hill, peak] =
        [[0.0, 0.15], [0.15, 0.25], [0.25, 0.5], [0.5, 0.75], [0.75, 1.0]].map(|[start, end]| ramp(t, start, end));
    [
        0.2 - 0.2 * sea + plain - 0.5 * hill + 0.5 * peak,
        0.2 + 0.4 * sea + 0.2 * shore + 0.2 * plain - 0.64 * hill + 0.64 * peak,
        0.6 + 0.4 * sea - 0.6 * shore + 0.2 * plain - 0.27 * hill + 0.67 * peak,
    ]
}
