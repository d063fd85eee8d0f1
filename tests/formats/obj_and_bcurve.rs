//! Wavefront OBJ and BCurve text.

use splinecast::{Curve, io::Format};

use crate::support::*;

const VERTICES: &str = "# four points\nv 0 1 0\nv 2 5 0 2\nv 4 3 0\nv 6 7 0\n";
const POINTS: [[f64; 3]; 4] = [[0.0, 1.0, 0.0], [2.0, 5.0, 0.0], [4.0, 3.0, 0.0], [6.0, 7.0, 0.0]];
const BEZIER_MATRIX: &str = "step 3\nbmat u 1 -3 3 -1 \\\n 0 3 -6 3 0 0 3 -3 0 0 0 1";
pub const BCURVE_SET: &str = "2 2\n1 2\n2 0 0\n2 3 4\n0 2\n2 5 5\n";

fn free_form(kind: &str, range: &str, parameters: &str) -> String {
    format!("{VERTICES}cstype {kind}\ndeg 3\n{BEZIER_MATRIX}\ncurv {range} 1 2 -2 -1\nparm u {parameters}\nend\n")
}

pub fn obj_sample() -> String {
    ["rat bezier", "cardinal", "rat bmatrix", "taylor"].map(|kind| free_form(kind, "0 0.5", "0 1")).concat()
        + &free_form("bspline", "3 4", "0 1 2 3 4 5 6 7")
        + "o wire\ng frame\nl 1/1 2/2 3 1\np 4\nf 1 2 3\nmtllib other.mtl\nv 1 2 3 nan 0 0\n# splinecast: open\nl 1 -1 1\n"
}

#[test]
fn every_kind_of_free_form_curve_has_its_shape() {
    let bezier = Curve::bezier(POINTS).unwrap();
    let rational = bezier.with_weights([1, 2, 1, 1]).unwrap();
    let kinds = [
        (free_form("bezier", "0 1", "0 1"), bezier.clone()),
        (free_form("bmatrix", "0 1", "0 1"), bezier.clone()),
        (free_form("rat bezier", "0 1", "0 1"), rational.clone()),
        (free_form("rat bmatrix", "0 1", "0 1"), rational.clone()),
        (free_form("rat bspline", "0 1", "0 0 0 0 1 1 1 1"), rational),
        (free_form("bspline", "3 4", "0 1 2 3 4 5 6 7"), Curve::bspline(POINTS).unwrap()),
        (free_form("cardinal", "0 1", "0 1"), Curve::catmull_rom(POINTS).unwrap()),
        (free_form("rat cardinal", "0 1", "0 1").replace("0 2\n", "0\n"), Curve::catmull_rom(POINTS).unwrap()),
        (free_form("bezier", "15 10", "10 20"), bezier.section(0.0..=0.5).unwrap().reversed()),
    ];
    for (text, expected) in kinds {
        for share in [0.0, 0.3, 1.0] {
            near(at(&only(&read(&text)), share), at(&expected, share));
        }
    }
    near(at(&only(&read(free_form("taylor", "0 1", "0 1"))), 0.5), [2.75, 5.125, 0.0]);
}

#[test]
fn lines_have_names_and_faces_are_counted() {
    let document = read(obj_sample());
    let wire = &document.items()[5];
    assert_eq!((wire.name(), wire.layer(), wire.curve().is_closed()), (Some("wire"), Some("frame"), true));
    assert_eq!(document.skipped().collect::<Vec<_>>(), [("faces", 1), ("references to other files", 1)]);
    for bytes in savings(&obj_sample()) {
        assert_eq!(read(bytes), document);
    }
}

#[test]
fn edges_that_continue_each_other_are_one_polyline() {
    let vertices: String = (1..=6).map(|x| format!("v {x} {} 0\n", x * x)).collect();
    let chains = |statements: &str| -> Vec<String> {
        let spelled = |curve: &Curve| {
            let indices: String = curve.control_points().map(|point| point[0].to_string()).collect();
            indices + if curve.is_closed() { "z" } else { "" }
        };
        curves(&read(format!("{vertices}{}\n", statements.replace("; ", "\n")))).iter().map(spelled).collect()
    };
    assert_eq!(chains("l 1 2; l 2 3; l 3 1; l 4 5; l 5 6"), ["123z", "456"]);
    assert_eq!(chains("l 3 4; p 6; l 2 1; l 5 4; l 2 3"), ["12345", "6"]);
    assert_eq!(chains("l 1 2; l 2 3; l 2 4; l 4 5 6"), ["123", "2456"]);
    assert_eq!(chains("l 1 2 3; l 1 4 5"), ["123", "145"], "two strands from one root");
    assert_eq!(chains("l 1 2; o other; l 2 3; g layer; l 3 4"), ["12", "23", "34"]);
    assert_eq!(chains("l 1 2; l 2 1"), ["12", "21"]);
}

#[test]
fn obj_errors_have_their_line() {
    for (statement, says) in
        [("l 1 5", "4 vertices"), ("v 1 x 2", "\"x\""), ("deg 4000000000", "deg"), ("curv 0 1 1 2", "`end`")]
    {
        assert_eq!(refused(format!("{VERTICES}{statement}\n"), says).line(), Some(6));
    }
}

#[test]
fn bcurve_has_two_forms() {
    let cubic = "3 2  2 0 1  2 2 5  2 4 3  2 6 7";
    for text in [cubic.into(), cubic.replace("  ", "\n"), cubic.replace(' ', "\n"), format!("2 1\n{cubic}")] {
        near(at(&only(&read(text)), 0.3), [1.8, 3.304, 0.0]);
    }
    assert_eq!(curves(&read(BCURVE_SET)), [Curve::bezier([[0, 0], [3, 4]]).unwrap(), Curve::bezier([[5, 5]]).unwrap()]);
    assert_eq!(refused("4000000000 2\n2 0 1\n2 2 5\n", "ends").line(), Some(3));
    for table in ["1 1\n1 5\n1 7\n", "0 1\n1 2 peak\n2 0\n"] {
        assert_eq!(read(table).format(), Some(Format::Table));
    }
}

#[test]
fn only_the_numbers_that_a_curve_uses_must_be_finite() {
    let vertices = "v 0 0 0 nan -nan(ind) 1.#QNAN\nv 3 4 0 nan\nv inf -nan(ind) 0\n";
    assert_eq!(only(&read(format!("v 9 9 9\n{vertices}l 2 3\n"))).length(), 5.0);
    assert_eq!(refused(format!("{vertices}l 1 3\n"), "not finite").line(), Some(4));
    refused(format!("{vertices}cstype rat bezier\ndeg 1\ncurv 0 1 1 2\nend\n"), "weight");
}
