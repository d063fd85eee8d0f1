//! The flags that colour, widen and cut by value.

use splinecast::Color;

use crate::support::*;

const VIEW: &str = "-o a.png --size 100x100 --view 0,0,100,100 --width 6";

fn tracks() -> Folder {
    Folder::new().with("a.csv", "x,y,speed\n0,20,1\n100,20,3\n").with("b.csv", "x,y,speed\n0,80,2\n100,80,2\n")
}

#[test]
fn curves_are_coloured_and_cut_by_column_and_by_file() {
    let (folder, [red, blue]) = (tracks(), [Color::rgb(255, 0, 0), Color::rgb(0, 0, 255)]);
    let pixels = |flags: &str| {
        folder.output(&format!("render a.csv b.csv {VIEW} --colormap red,blue {flags}"));
        [[10, 80], [90, 80], [10, 20]].map(|[x, y]| folder.image("a.png").pixel(x, y))
    };
    assert_eq!(pixels("--color-by file"), [red, red, blue]);
    assert_eq!(pixels("--color-by speed --color-range 2.5,2"), [blue, red, blue]);
    assert_eq!(pixels("--color-by file --keep speed=2,"), [Color::WHITE, red, blue]);
    assert_eq!(pixels("--color-by file --keep file=0,0 --clip -1,0,0,50"), [red, Color::WHITE, Color::WHITE]);
}

#[test]
fn framing_leaves_room_for_the_colour_bar() {
    let folder = tracks();
    folder.output("render a.csv -o a.png --size 400x200 --width 6 --color-by speed --colormap red,blue --colorbar");
    let image = folder.image("a.png");
    let row: Vec<[u8; 4]> = (0..400).map(|x| image.pixel(x, 100).to_array()).collect();
    let end =
        row.iter().position(|&[red, green, blue, _]| red < 3 && green < 3 && blue > 252).expect("the curve's end");
    assert!(row[end..].iter().any(|&[red, green, blue, _]| green == 0 && red.abs_diff(blue) < 10), "no bar");
}

#[test]
fn mistakes_are_named_and_dull_values_noticed() {
    let folder = tracks();
    let (code, message) = folder.failure(&format!("render a.csv {VIEW} --color-by sped"));
    assert!(code == 1 && message.contains("\"speed\"") && message.contains("\"file\""), "{message}");
    let seven = "--clip 1,0,0,0 ".repeat(7);
    for flags in ["--keep speed", "--keep speed=3,1", "--clip 0,0,0,1", "--width-range 1,2", "--shading gloss", &seven]
    {
        assert_eq!(folder.failure(&format!("render a.csv {VIEW} {flags}")).0, 2, "{flags}");
    }
    assert!(folder.piped(&format!("render b.csv {VIEW} --color-by speed"), "").1.contains("is 2 everywhere"));
}

#[test]
fn values_neither_cut_nor_colour_the_control_points() {
    let folder = tracks();
    folder.output(&format!(
        "render a.csv {VIEW} --curve polyline --view -20,0,120,100 --control-points --keep x=,50 --color-by x"
    ));
    let image = folder.image("a.png");
    assert_eq!(image.pixel(70, 71), Color::WHITE);
    let [red, _, blue, _] = image.pixel(85, 71).to_array();
    assert!(red > 200 && blue < 150, "the cross beyond the slab is {}", image.pixel(85, 71));
}

#[test]
fn a_repeated_flag_takes_its_last_value() {
    let folder = tracks();
    folder.output(&format!("render a.csv {VIEW} --stretch --size 30x20 -o b.png --stretch"));
    assert_eq!(folder.image("b.png").size(), [30, 20]);
}
