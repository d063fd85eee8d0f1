//! Colour maps.

use splinecast::{Color, Colormap};

/// The entries of each map's table in matplotlib 3.11 that the reference holds.
const ENTRIES: [u8; 12] = [0, 20, 47, 70, 98, 119, 140, 165, 190, 210, 235, 255];

#[test]
fn named_maps_have_the_colours_of_matplotlib() {
    let rows: Vec<(&str, &str)> =
        include_str!("matplotlib-colormaps.txt").lines().map(|line| line.split_once(' ').unwrap()).collect();
    assert!(rows.iter().map(|row| row.0).eq(Colormap::names()));
    for (name, colors) in rows {
        let [map, reversed] = [name.into(), format!("{name}_r")].map(|name| Colormap::named(&name).unwrap());
        for (entry, color) in ENTRIES.into_iter().zip(colors.split(' ')) {
            let (share, expected) = (f64::from(entry) / 255.0, u32::from_str_radix(color, 16).unwrap().to_be_bytes());
            for found in [map.at(share), reversed.at(1.0 - share)] {
                let is_near = found.to_array().iter().zip(&expected[1..]).all(|(a, b)| a.abs_diff(*b) <= 3);
                assert!(is_near, "{name} at {share}: {found}, not #{color}");
            }
        }
    }
    assert_eq!(Colormap::default(), Colormap::named(" Viridis").unwrap());
}

#[test]
fn a_list_is_spread_evenly_and_clamped() {
    let colors = [Color::BLACK, Color::rgb(200, 100, 0), Color::rgba(0, 100, 50, 55)];
    let map = Colormap::from_colors(&colors).unwrap();
    assert_eq!([0.25, 0.75].map(|share| map.at(share)), [Color::rgb(100, 50, 0), Color::rgba(100, 100, 25, 155)]);
    assert_eq!([f64::NAN, -1.0, 0.5, f64::INFINITY].map(|share| map.at(share)), [0, 0, 1, 2].map(|i| colors[i]));
    assert!(Colormap::from_colors(&colors[..1]).unwrap_err().to_string().contains("at least 2"));
}

#[cfg(feature = "io")]
#[test]
fn maps_read_back_as_they_display() {
    for (text, shown) in
        [("rdbu_R", "RdBu_r"), ("gray", "gray"), ("red, rgb(0, 1, 2),#fff8", "#ff0000,#000102,#ffffff88")]
    {
        let map: Colormap = text.parse().unwrap();
        assert_eq!((map.to_string(), map), (shown.into(), shown.parse().unwrap()));
    }
    let refusal = |text: &str| text.parse::<Colormap>().unwrap_err().to_string();
    assert!(["virdis", "viridis, plasma", "Set3"].iter().all(|word| refusal("virdis").contains(word)));
    assert!(refusal("red,bleu").contains("bleu"));
}
