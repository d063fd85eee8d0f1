//! SVG's clips and viewports cut its curves.

use std::f64::consts::PI;

use splinecast::{
    Curve,
    io::{Document, Format},
};

use crate::support::*;

const LINE: &str = "<path d='M-50 5H50' clip-path='url(#c)'/>";
const SQUARE: &str = "<rect width='10' height='10'/>";

fn svg(body: &str) -> Document {
    read(format!("<svg viewBox='0 0 100 100' stroke='red' fill='none'>{body}</svg>"))
}

/// From where to where in x each curve runs.
fn reaches(body: &str) -> Vec<[f64; 2]> {
    let ends = |curve: &Curve| [0.0, 1.0].map(|share| (at(curve, share)[0] * 1e6).round() / 1e6);
    curves(&svg(body)).iter().map(ends).collect()
}

#[test]
fn a_clip_is_the_union_of_its_shapes_under_their_rules_and_transforms() {
    let ring = "M0 0h10v10H0zM3 3h4v4H3z";
    let cases: [(&str, String, &[[f64; 2]]); 11] = [
        ("", SQUARE.into(), &[[0.0, 10.0]]),
        ("", "<circle cy='2' r='5'/>".into(), &[[-4.0, 4.0]]),
        ("", format!("{SQUARE}<use href='#far' x='-25'/><use href='#far'/>"), &[[0.0, 15.0], [30.0, 40.0]]),
        ("", format!("<path d='{ring}'/>"), &[[0.0, 10.0]]),
        ("clip-rule='evenodd'", format!("<path d='{ring}'/>"), &[[0.0, 3.0], [7.0, 10.0]]),
        ("transform='scale(2)'", "<path d='M0 0h10v10' transform='translate(1)'/>".into(), &[[7.0, 22.0]]),
        ("clip-path='url(#right)'", SQUARE.into(), &[[4.0, 10.0]]),
        ("", "<circle r='13' clip-path='url(#right)'/>".into(), &[[4.0, 12.0]]),
        ("clip-path='url(#c)'", SQUARE.into(), &[[0.0, 10.0]]),
        ("", format!("<g>{SQUARE}</g><rect width='9' height='9' display='none'/>"), &[]),
        ("", "<text>not known</text>".into(), &[[-50.0, 50.0]]),
    ];
    let shared = "<defs><rect id='far' x='30' width='10' height='10'/>
        <clipPath id='right'><rect x='4' width='99' height='99'/></clipPath></defs>";
    for (attributes, content, expected) in cases {
        let body = format!("{shared}{LINE}<clipPath id='c' {attributes}>{content}</clipPath>");
        assert_eq!(reaches(&body), expected, "{attributes} {content}");
    }
}

#[test]
fn a_clip_lies_in_the_space_of_what_refers_to_it() {
    let clip = format!("<clipPath id='c'>{SQUARE}</clipPath>");
    assert_eq!(reaches(&format!("{clip}<g transform='translate(7)'>{LINE}</g>{LINE}")), [[7.0, 17.0], [0.0, 10.0]]);
    assert_eq!(
        reaches(&format!("{clip}<g clip-path='url(#c)'><path d='M0 5h9' transform='translate(7)'/></g>")),
        [[7.0, 10.0]]
    );
    let half = "<clipPath id='c' clipPathUnits='objectBoundingBox'><rect width='.5' height='1'/></clipPath>";
    let group = "<g clip-path='url(#c)' transform='scale(2)'><path d='M10 0h20M10 9h4'/></g>";
    assert_eq!(reaches(&format!("{half}{group}")), [[20.0, 40.0], [20.0, 28.0]]);
}

#[test]
fn symbols_and_nested_pictures_are_cut_at_their_viewports() {
    let used = |symbol: &str| {
        reaches(&format!("<symbol id='s' {symbol}><path d='M9 9h50'/></symbol><use href='#s' x='70' width='30'/>"))
    };
    assert_eq!([used(""), used("overflow='visible'")], [[[79.0, 100.0]], [[79.0, 129.0]]]);
    assert_eq!(
        reaches("<svg x='10' width='20' height='20' viewBox='0 0 10 10'><path d='M-9 5h50'/></svg>"),
        [[10.0, 30.0]]
    );
}

#[test]
fn what_lies_on_the_edge_shows_and_a_graze_does_not() {
    let clipped = |shape: &str| svg(&format!("<clipPath id='c'>{SQUARE}</clipPath><g clip-path='url(#c)'>{shape}</g>"));
    for shape in [SQUARE, "<rect x='-1e-6' width='10' height='10.000001'/>", "<circle cx='5' cy='5' r='5'/>"] {
        assert!(only(&clipped(shape)).is_closed() && clipped(shape).skipped().len() == 0, "{shape}");
    }
    near([only(&clipped("<path d='M-5 0H15'/>")).length()], [10.0]);
    assert!(clipped("<circle cx='-5' cy='5' r='5'/><path d='M-5 5L5 -5M20 20z'/>").items().is_empty());
}

#[test]
fn arcs_stay_arcs_and_dashes_stay_in_place() {
    let clip = "<clipPath id='c'><rect x='1' y='-9' width='99' height='99'/></clipPath>";
    let arc = svg(&format!("{clip}<circle r='2' clip-path='url(#c)'/>"));
    near([only(&arc).length()], [4.0 * PI / 3.0]);
    assert!(written(&arc, Format::Dxf).contains("\nARC\n") && !written(&arc, Format::Svg).contains('C'));
    let dashed = svg(&format!("{clip}<g stroke-dasharray='20 10' stroke-dashoffset='2'>{LINE}</g>"));
    assert_eq!(dashed.items()[0].stroke().dash_offset() % 30.0, 23.0);
}

#[test]
fn the_outline_of_a_clipped_fill_follows_the_clip() {
    let outline = |fill: &str| {
        let clip = "<clipPath id='c'><circle r='4'/></clipPath>";
        only(&svg(&format!(
            "{clip}<rect {fill} width='99' height='99' fill='teal' stroke='none' clip-path='url(#c)'/>"
        )))
    };
    let (quarter, disc) = (outline(""), outline("x='-50' y='-50'"));
    assert!(quarter.is_closed() && disc.is_closed());
    near([quarter.length(), disc.length()], [8.0 + 2.0 * PI, 8.0 * PI]);
}

#[test]
fn a_random_curve_shows_just_where_it_is_inside() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..20 {
        let numbers: String = (0..18).map(|_| format!(" {}", random.f64() * 20.0 - 10.0)).collect();
        let whole = only(&svg(&format!("<path d='M0 0C{numbers}'/>")));
        let clip = "<clipPath id='c'><ellipse rx='6' ry='3'/></clipPath>";
        let pieces = curves(&svg(&format!("{clip}<path d='M0 0C{numbers}' clip-path='url(#c)'/>")));
        for point in (0..=60).map(|step| at(&whole, f64::from(step) / 60.0)) {
            let shows = pieces.iter().any(|piece| piece.nearest(&point[..2]).unwrap().distance < 1e-7);
            assert_eq!(shows, (point[0] / 6.0).hypot(point[1] / 3.0) < 1.0, "{numbers}");
        }
    }
}

#[test]
fn clips_that_explode_are_refused() {
    let level = |level: usize, copies: usize| {
        let part = format!("<rect width='9' height='9' clip-path='url(#c{})'/>", level + 1);
        format!("<clipPath id='c{level}'>{}</clipPath>", part.repeat(copies))
    };
    let file = |levels: usize, copies: usize| {
        let clips: String = (0..levels).map(|index| level(index, copies)).collect();
        format!("<svg>{clips}<line x2='1' clip-path='url(#c0)'/></svg>")
    };
    refused(file(100, 1), "levels of clips");
    refused(file(12, 9), "steps of clipping");
}
