//! The colour bar.

use splinecast::{Color, Colorbar, Colormap, Framing, Headless, Image, Viewport};

use crate::curves::*;

const RED: Color = Color::rgb(255, 0, 0);
const BLUE: Color = Color::rgb(0, 0, 255);

fn bar(name: &str) -> Colorbar {
    Colorbar::new(Colormap::from_colors(&[BLUE, RED]).unwrap(), name, [-2.0, 13.0]).unwrap()
}

fn drawn(bar: &Colorbar, size: [u32; 2], scale_factor: f32, background: Color) -> Image {
    let mut image = Image::from_rgba(size, background.to_array().repeat((size[0] * size[1]) as usize)).unwrap();
    bar.draw(&mut image, scale_factor, background);
    image
}

fn places(image: &Image, wanted: impl Fn([u8; 4]) -> bool) -> Vec<[u32; 2]> {
    let [width, height] = image.size();
    let all = (0..height).flat_map(|y| (0..width).map(move |x| [x, y]));
    all.filter(|&[x, y]| wanted(image.pixel(x, y).to_array())).collect()
}

#[test]
fn it_runs_upward_within_its_insets_at_any_size() {
    let long = "a name that goes on and on ".repeat(300);
    for (size, scale) in [([640, 360], 1.0), ([640, 360], 3.0), ([120, 900], 1.0), ([900, 60], 2.0), ([64, 64], 0.01)] {
        for bar in ["speed", "", &long].map(bar) {
            let image = drawn(&bar, size, scale, Color::WHITE);
            let [.., right, _] = bar.insets(Viewport::new(size).with_scale_factor(scale));
            let inside =
                |&[x, y]: &[u32; 2]| f64::from(size[0] - x) <= right && y > 0 && y + 1 < size[1] && x + 1 < size[0];
            assert!(right <= 0.4 * f64::from(size[0]), "{size:?}");
            assert!(places(&image, |pixel| pixel != [255; 4]).iter().all(inside), "{size:?} at {scale}");
            let [top, bottom] = [RED, BLUE].map(|end| places(&image, |pixel| pixel == end.to_array())[0]);
            assert!(top[0] == bottom[0] && top[1] + size[1] / 5 < bottom[1], "{size:?}: {top:?} {bottom:?}");
        }
    }
    for size in [[1, 1], [2, 500], [500, 2]] {
        assert_eq!(drawn(&bar("x"), size, f32::NAN, Color::BLACK).size(), size);
    }
    assert!(Colorbar::new(Colormap::default(), "x", [0.0, f64::NAN]).is_err());
}

#[test]
fn the_ink_shows_on_any_background() {
    let greys = |background: Color| {
        let image = drawn(&bar("speed"), [640, 360], 1.0, background);
        [0..60, 200..256].map(|range| {
            places(&image, |[r, g, b, a]| r == g && g == b && a > 200 && range.contains(&u32::from(r))).len()
        })
    };
    assert!(greys(Color::WHITE)[0] > 500 && greys(Color::BLACK)[1] > 500);
    assert!(greys(Color::TRANSPARENT).iter().all(|&count| count > 500));
    assert_eq!(drawn(&bar("speed"), [640, 360], 1.0, Color::TRANSPARENT).pixel(639, 180), Color::TRANSPARENT);
}

#[test]
fn different_names_and_scales_look_different() {
    let mut bars = ["", "v", "Δv ≈ ∇φ", "скорость", "速度", "高度", "<b>\u{1b}\n"].map(bar).to_vec();
    bars.push(bar("v").with_scale(|value| ((value + 2.0) / 15.0).sqrt()));
    let images: Vec<Image> = bars.iter().map(|bar| drawn(bar, [400, 300], 1.0, Color::WHITE)).collect();
    assert!(images.iter().enumerate().all(|(i, image)| !images[..i].contains(image)));
}

#[test]
fn framing_leaves_it_room() {
    let (size, bar) = ([320, 200], bar("speed"));
    for scene in [2, 3].map(|dimension| scene_of(every_family(0, dimension))) {
        let camera = Framing::default().with_margin(0.0).with_insets(bar.insets(size)).camera(&scene, [320, 200]);
        let inked = places(&Headless::cpu().render(&scene, &camera, size).unwrap(), |pixel| pixel[0] < 200);
        assert!(!inked.is_empty() && inked.iter().all(|&[x, _]| f64::from(320 - x) > bar.insets(size)[2]));
    }
}
