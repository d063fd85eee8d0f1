//! Categories, dates, and what stands round the curves.

use splinecast::{Color, Image};

use crate::support::*;

const TAB10: [Color; 3] = [Color::rgb(31, 119, 180), Color::rgb(255, 127, 14), Color::rgb(44, 160, 44)];
const RED: Color = Color::rgb(255, 0, 0);
const VIEW: &str = "--size 100x100 --view 0,0,100,100 --width 6";

fn birds() -> Folder {
    let rows = [("tern", 80), ("gull", 60), ("tern", 40), ("skua", 20)].into_iter().enumerate();
    let rows: String =
        rows.map(|(track, (kind, y))| format!("{track},{kind},0,{y}\n{track},{kind},100,{y}\n")).collect();
    Folder::new().with("a.csv", format!("track,kind,x,y\n{rows}"))
}

fn render(folder: &Folder, arguments: &str) -> Image {
    folder.output(&format!("render {arguments} -o a.png"));
    folder.image("a.png")
}

fn pixels_of(image: &Image, is_wanted: impl Fn(Color) -> bool) -> Vec<[u32; 2]> {
    let [width, height] = image.size();
    let all = (0..height).flat_map(|y| (0..width).map(move |x| [x, y]));
    all.filter(|&[x, y]| is_wanted(image.pixel(x, y))).collect()
}

fn is_ink(color: Color) -> bool {
    color.to_array()[..3].iter().all(|&channel| channel < 100)
}

#[test]
fn categories_take_their_colours_in_order_and_keep_them_under_a_cut() {
    let [blue, orange, green] = TAB10;
    for backend in backends() {
        let colors = |flags: &str| {
            let image = render(&birds(), &format!("a.csv {VIEW} --color-by kind --backend {backend} {flags}"));
            [20, 40, 60, 80].map(|y| image.pixel(50, y))
        };
        assert_eq!(colors(""), [blue, orange, blue, green]);
        assert_eq!(colors("--keep kind=skua,gull"), [Color::WHITE, orange, Color::WHITE, green]);
        assert_eq!(colors("--colormap red,black,white,lime"), [RED, Color::BLACK, RED, Color::WHITE]);
    }
}

#[test]
fn layers_that_are_numbers_are_kept_by_name() {
    let line = |layer: u32| serde_json::json!({"type": "polyline", "points": [[0, 20 * layer], [100, 20 * layer]], "layer": layer.to_string()});
    let folder = Folder::with_scene([1, 2, 3].map(line).into());
    let image = render(&folder, &format!("scene.json {VIEW} --color-by layer --keep layer=1,3"));
    assert_eq!([80, 60, 40].map(|y| image.pixel(50, y)), [TAB10[0], Color::WHITE, TAB10[2]]);
}

#[test]
fn what_does_not_suit_a_value_is_named() {
    for (flags, says) in [
        ("--keep kind=puffin", r#"they have "tern", "gull", "skua""#),
        ("--keep x=tern", "takes a range"),
        ("--keep x=2024-01-01,", "holds no dates"),
        ("--width-by kind", "holds text"),
        ("--color-by knid", r#""kind""#),
    ] {
        let (code, message) = birds().failure(&format!("render a.csv -o a.png {flags}"));
        assert!(code == 1 && message.contains(says), "{flags}: {message}");
    }
}

#[test]
fn a_legend_shows_the_kept_categories_beside_the_curves() {
    let image = render(&birds(), "a.csv --size 400x200 --width 4 --color-by kind --keep kind=tern,skua --legend");
    let rightmost = |color: Color| pixels_of(&image, |own| own == color).iter().map(|[x, _]| *x).max();
    let words = pixels_of(&image, is_ink).iter().map(|[x, _]| *x).min().expect("the legend's words");
    assert!(rightmost(TAB10[0]) > Some(words) && rightmost(TAB10[2]) > Some(words));
    assert_eq!(rightmost(TAB10[1]), None);
}

#[test]
fn no_mark_hides_a_curve_of_a_framed_view() {
    let folder = Folder::new().with("a.csv", "x,y\n0,0\n3000,0\n3000,2000\n0,2000\n0,0\n");
    for flags in [
        "--axes",
        "--scale-bar",
        "--orientation-marks",
        "--title Loop",
        "--axes --scale-bar --orientation-marks --title Loop",
    ] {
        let image = render(&folder, &format!("a.csv --size 400x300 --color red --width 3 --stretch {flags}"));
        let loop_ = pixels_of(&image, |color| color == RED);
        let [left, right] =
            [loop_.iter().map(|[x, _]| *x).min().unwrap(), loop_.iter().map(|[x, _]| *x).max().unwrap()];
        let [top, bottom] = [loop_[0][1], loop_[loop_.len() - 1][1]];
        let is_red = |x: u32, y: u32| image.pixel(x, y) == RED;
        assert!((left + 2..right - 2).all(|x| is_red(x, top) && is_red(x, bottom)), "{flags}");
        assert!((top + 2..bottom - 2).all(|y| is_red(left, y) && is_red(right, y)), "{flags}");
        let ink = pixels_of(&image, is_ink);
        assert!(
            ink.len() > 20 && ink.iter().all(|[x, y]| !((left..=right).contains(x) && (top..=bottom).contains(y))),
            "{flags}"
        );
    }
}

#[test]
fn the_scale_bar_and_the_ticks_are_true_to_the_view() {
    let view = "a.csv --size 400x400 --view 0,0,200,200 --width 0";
    let bar = pixels_of(&render(&birds(), &format!("{view} --scale-bar")), is_ink);
    let lowest = bar[bar.len() - 1][1];
    // The longest round length within 22% of 200 is 20.
    assert_eq!(bar.iter().filter(|[_, y]| *y == lowest).count(), 40);

    let image = render(&birds(), &format!("{view} --axes"));
    let edge = (0..400).rfind(|&y| (100..300).all(|x| is_ink(image.pixel(x, y)))).expect("the frame");
    let ticks: Vec<u32> = (0..400).filter(|&x| is_ink(image.pixel(x, edge + 2))).collect();
    assert!(
        ticks.len() == 3 && ticks.iter().zip([100, 200, 300]).all(|(x, wanted)| x.abs_diff(wanted) <= 1),
        "{ticks:?}"
    );
}

#[test]
fn dates_stand_for_their_numbers() {
    let folder = Folder::new().with("a.csv", "date,level\n2024-01-01,0\n2024-01-06,9\n2024-01-11,2\n");
    let picture = |flags: &str| render(&folder, &format!("a.csv --size 120x80 --stretch --color-by x {flags}"));
    let dated = picture("--view 2024-01-02,0,2024-01-10T12:00,9 --keep x=2024-01-04, --color-range 2024-01,2024-01-08");
    assert!(dated == picture("--view 1,0,9.5,9 --keep x=3, --color-range 0,7") && dated != picture("--view 1,0,9.5,9"));
}

#[test]
fn a_blank_picture_and_missing_values_get_a_word() {
    let notice =
        |folder: Folder, flags: &str| folder.piped(&format!("render a.csv -o a.png --size 60x40 {flags}"), "").1;
    for (flags, says) in [
        ("--color #fefefe", "colour of the background"),
        ("--clip 1,0,0,-101", "cuts every curve away"),
        ("--keep y=45,55", "the cuts leave nothing"),
        ("--view 200,0,300,100", "no curve is in view"),
        ("--axes --azimuth 20", "--axes shows only round a flat view"),
    ] {
        assert!(notice(birds(), flags).contains(says), "{flags}");
    }
    let visible = notice(birds(), "--color white --background transparent --keep y=35,55");
    assert!(!visible.contains("blank") && !visible.contains("background"), "{visible}");
    let gappy = Folder::new().with("a.csv", "track,x,y,speed\n1,0,0,1\n1,9,0,2\n2,0,5,\n2,9,5,\n");
    assert!(notice(gappy, "--color-by speed").contains(r#""speed" is missing on 1 curve"#));
}
