//! SVG input.

use std::f64::consts::{PI, TAU};

use splinecast::{
    Cap, Color, Join, Paint, Stroke, Units,
    io::{Document, ReadOptions},
};

use crate::support::*;

pub const SAMPLE: &str = r##"<?xml version="1.0"?>
<!DOCTYPE svg [<!ENTITY red "#f00">]>
<svg xmlns="http://www.w3.org/2000/svg" width="2in" viewBox="0 0 96 48">
<style>.a, g > rect { stroke: blue; stroke-dasharray: 1 2 }</style>
<symbol id="s" viewBox="0 0 2 2"><circle r="1" class="a"/></symbol>
<g transform="rotate(30) skewX(5)"><rect width="9" height="5" rx="2"/><use href="#s" width="8" height="8"/></g>
<path id="Flügel" stroke="&red;" d="M1 2c3 4 5 6 7 8s1 1 2 0q1 1 2 2t3 3a4 5 6 1 0 7 8h2v3z"/>
<polygon points="1 2 3 4 5 0"/>
</svg>
"##;

fn svg(body: &str) -> Document {
    read(format!("<svg xmlns='http://www.w3.org/2000/svg'>{body}</svg>"))
}

fn stroke(body: &str) -> Stroke {
    svg(body).items()[0].stroke().clone()
}

#[test]
fn arcs_are_exact_at_any_size() {
    for radius in [1e-4, 1.0, 1e7] {
        let circle = only(&svg(&format!("<circle r='{radius}'/>")));
        near([circle.length() / radius], [TAU]);
        assert!(circle.is_closed());
    }
    let arc = |flags: &str| only(&svg(&format!("<path d='M1 0A1 1 0 {flags} 0 1'/>")));
    let root = 0.5f64.sqrt();
    for (flags, middle) in [("0 1", root), ("0 0", 1.0 - root), ("1 0", -root), ("1 1", 1.0 + root)] {
        near(at(&arc(flags), 0.5), [middle, middle, 0.0]);
    }
    near([only(&svg("<path d='M0 0a1 1 0 0 1 10 0'/>")).length()], [5.0 * PI]);
    near([only(&svg("<path d='M0 0a0 1 0 0 1 10 0'/>")).length()], [10.0]);
    spans_box(&only(&svg("<path d='M0 0a4 1 90 0 1 0 8'/>")), [0.0; 3], [1.0, 8.0, 0.0]);
    near([only(&svg("<rect width='10' height='4' rx='1'/>")).length()], [20.0 + TAU]);
}

#[test]
fn map_coordinates_keep_their_digits() {
    assert_eq!(
        only(&svg("<path d='M5400000.125 1l0.001 0'/>")).coordinates(),
        [5400000.125, 1.0, 5400000.125 + 0.001, 1.0]
    );
}

#[test]
fn each_subpath_is_a_curve_and_empty_ones_are_dots() {
    let found = curves(&svg("<path d='M0 0h3v4z l1 0 M9 9 M5 5z M6 6h0'/>"));
    assert_eq!(found.iter().map(|curve| curve.length()).collect::<Vec<f64>>(), [12.0, 1.0, 0.0, 0.0]);
    assert_eq!((found[0].is_closed(), found[2].coordinates()), (true, &[5.0, 5.0][..]));
    let smooth = only(&svg("<path d='M0 0Q1 1 2 0T4 0S5 1 6 0'/>"));
    assert_eq!(smooth.coordinates(), [0., 0., 1., 1., 2., 0., 3., -1., 4., 0., 4., 0., 4., 0., 5., 1., 6., 0.]);
}

#[test]
fn viewports_and_transforms_apply() {
    let line = "<line x2='10' y2='10'/>";
    let root = |attributes: &str| only(&read(format!("<svg {attributes} viewBox='0 0 10 10'>{line}</svg>")));
    spans_box(&root("width='1in' height='2in'"), [0.0, 48.0, 0.0], [96.0, 144.0, 0.0]);
    spans_box(&root("width='20' height='40' preserveAspectRatio='none'"), [0.0; 3], [20.0, 40.0, 0.0]);
    spans_box(&root("width='100%'"), [0.0; 3], [10.0, 10.0, 0.0]);
    let used = format!(
        "<symbol id='s' viewBox='0 0 10 10'>{line}</symbol><use href='#s' x='1' width='5' height='5' transform='scale(2)'/>"
    );
    spans_box(&only(&svg(&used)), [2.0, 0.0, 0.0], [12.0, 10.0, 0.0]);
    let turned = "<line x2='2' style='transform: rotate(90deg); transform-origin: center; transform-box: fill-box'/>";
    spans_box(&only(&svg(turned)), [1.0, -1.0, 0.0], [1.0, 1.0, 0.0]);
}

#[test]
fn strokes_are_inherited_and_scaled() {
    let group = "<g transform='scale(2)' opacity='.5' stroke='red' stroke-width='3' stroke-linecap='square' stroke-miterlimit='7'>
        <line x2='1' style='stroke-dasharray: 1,2; stroke-dashoffset: 4; stroke-opacity: 50%; stroke-linejoin: bevel'/></g>";
    let expected =
        Stroke::world(6.0).with_color([255, 0, 0]).with_opacity(0.25).with_cap(Cap::Square).with_join(Join::Bevel);
    assert_eq!(stroke(group), expected.with_miter_limit(7.0).with_dashes(&[2.0, 4.0]).with_dash_offset(8.0));
    let fixed = stroke("<line x2='1' stroke='currentColor' transform='scale(9)' vector-effect='non-scaling-stroke'/>");
    assert_eq!(
        (fixed.units(), fixed.width(), fixed.cap(), fixed.paint()),
        (Units::Pixels, 1.0, Cap::Butt, Paint::Automatic)
    );
}

#[test]
fn style_sheets_cascade() {
    let color = |sheet: &str, style: &str| {
        stroke(&format!(
            "<style>{sheet}</style><g><line id='i' class='a b' x2='1' stroke='black' style='{style}'/></g>"
        ))
    };
    let blue = Paint::Solid(Color::rgb(0, 0, 255));
    assert_eq!(color("#i {stroke: blue} .b {stroke: red}", "").paint(), blue);
    assert_eq!(color(".b {stroke: red} .a {stroke: blue} p .a {stroke: red}", "").paint(), blue);
    assert_eq!(color("g line {stroke: red}", "stroke: blue").paint(), blue);
    assert_eq!(color("line {stroke: blue !important}", "stroke: red").paint(), blue);
}

#[test]
fn fills_become_outlines_that_show() {
    assert_eq!(stroke("<circle r='1' fill='teal' fill-opacity='.1'/>"), Stroke::default().with_color([0, 128, 128]));
    let white = "<svg><circle r='1' fill='#fafafa'/></svg>";
    assert_eq!(read(white).items()[0].stroke().paint(), Paint::Automatic);
    let on_black = read_with(white, &ReadOptions::default().with_background(Color::BLACK));
    assert_eq!(on_black.items()[0].stroke().paint(), Paint::Solid(Color::rgb(250, 250, 250)));
    assert_eq!(stroke("<circle r='1' fill='none'/><circle r='2'/>").paint(), Paint::Solid(Color::TRANSPARENT));
    assert_eq!(stroke("<circle r='1' fill='none'/>").paint(), Paint::Automatic);
}

#[test]
fn what_is_left_out_is_counted() {
    let document = svg("<linearGradient id='g'><stop stop-color='red'/></linearGradient><clipPath id='c'><text>b</text></clipPath>
        <text>a</text><image href='other.svg'/><use href='other.svg#a'/><g display='none'><circle r='1'/></g><circle r='0'/>
        <path d='M0 0L1 1L2' fill='url(#g)' clip-path='url(#c)' mask='url(#m)' filter='url(#f)' marker-end='url(#e)'/>");
    assert_eq!((document.skipped().len(), document.skipped().map(|(_, count)| count).sum()), (12, 12));
    assert_eq!(
        (only(&document).span_count(), document.items()[0].stroke().paint()),
        (1, Paint::Solid(Color::rgb(255, 0, 0)))
    );
    let page = read(
        "<html><svg><symbol id='a'><circle r='1'/></symbol><symbol id='b'/><use href='#a'/>
        <polyline points='0 0 1 1 NaN 2'/></svg><svg><circle r='1'/></svg></html>",
    );
    assert_eq!(
        ["unused symbols", "points after an error", "further svg elements"].map(|kind| skipped(&page, kind)),
        [1; 3]
    );
}

#[test]
fn every_way_of_saving_reads_alike() {
    let latin: Vec<u8> = SAMPLE.replace("?>", " encoding='ISO-8859-1'?>").chars().map(|letter| letter as u8).collect();
    for bytes in savings(SAMPLE).into_iter().chain([latin]) {
        assert_eq!(read(bytes), read(SAMPLE));
    }
    assert_eq!(svg("<title>&nbsp;</title><circle id='a' r='1'/><use xlink:href='#a'/>").items().len(), 2);
    assert_eq!(read(SAMPLE).items()[2].name(), Some("Flügel"));
    assert_eq!(refused(&SAMPLE[..SAMPLE.find("<polygon").unwrap() + 12], "").line(), Some(8));
}

#[test]
fn explosions_are_refused() {
    let wrapped = |body: String| format!("<svg>{body}</svg>");
    refused(wrapped("<g>".repeat(100_000) + &"</g>".repeat(100_000)), "nesting");
    refused(wrapped("<g id='a'><use href='#a'/></g>".into()), "itself");
    let doubling = (1..60).map(|level| format!("<g id='{level}'><use href='#{0}'/><use href='#{0}'/></g>", level - 1));
    refused(wrapped(doubling.collect()), "copied");
    refused(wrapped((0..5000).map(|level| format!("<use id='{}' href='#{level}'/>", level + 1)).collect()), "nesting");
    let long = format!("<!DOCTYPE svg [<!ENTITY a '{}'>]><svg>{}</svg>", "x".repeat(10_000), "&a;".repeat(10_000));
    refused(long, "entities");
    let laughs: String =
        (1..10).map(|level| format!("<!ENTITY e{level} '{}'>", format!("&e{};", level - 1).repeat(10))).collect();
    refused(format!("<!DOCTYPE svg [<!ENTITY e0 'ha'>{laughs}]><svg>&e9;</svg>"), "entity");
    refused("<!DOCTYPE svg [<!ENTITY a SYSTEM 'other.svg'>]><svg>&a;</svg>", "entity");
}

#[test]
fn path_data_may_come_from_css() {
    let document = read(r#"<svg><path d="M0 0h1" style="d: path('M0 0L10 0')" stroke="red"/></svg>"#);
    assert_eq!(only(&document).length(), 10.0);
}

#[test]
fn dashes_are_shares_of_a_stated_path_length() {
    let path = r#"<path d="M0 0h30" transform="scale(2)" pathLength="100" stroke-dasharray="75 25" stroke="red"/>"#;
    assert_eq!(read(format!("<svg>{path}</svg>")).items()[0].stroke().dashes(), [45.0, 15.0]);
}

#[test]
fn the_dtd_or_a_page_may_declare_prefixes() {
    let head = r#"<?xml version="1.0"?><!-- <svg> it's --><!DOCTYPE svg PUBLIC "a" "b" [
        <!ATTLIST g xmlns:i CDATA #FIXED "http://www.inkscape.org/namespaces/inkscape" k:part (a | b) #IMPLIED>
        <!ATTLIST path xmlns:k CDATA #FIXED "urn:k" k:d CDATA #IMPLIED stroke CDATA 'red'>]>"#;
    let body =
        "<g i:groupmode='layer' i:label='Ink'><path k:d='M0 0h1' d='M0 0h5' other:id='no'/><k:path d='M0 0h2'/></g>";
    let document = read(format!("{head}<svg>{body}</svg>"));
    let path = &document.items()[0];
    assert_eq!((only(&document).length(), path.layer(), path.name()), (5.0, Some("Ink"), None));
    assert_eq!(path.stroke().paint(), Paint::Solid(Color::rgb(255, 0, 0)));
    refused(format!("<svg {}/>", (0..40).map(|index| format!("p{index}:a='1' ")).collect::<String>()), "prefixes");
}

#[test]
fn a_use_that_leads_back_to_itself_is_left_out() {
    let crowd = format!("<g id='a'>{}</g>", "<use href='#a'/>".repeat(999));
    let loops = [
        ("<use id='a' href='#a'/>", 1),
        ("<use id='a' href='#b'/><use id='b' href='#a'/>", 2),
        ("<use href='#b'/><defs><g id='a'><g id='b'><use href='#a'/></g></g></defs>", 1),
        (&crowd, 999),
    ];
    for (body, count) in loops {
        let document = svg(&format!("<line x2='5'/>{body}"));
        assert_eq!(
            (only(&document).length(), skipped(&document, "references that lead back to themselves")),
            (5.0, count)
        );
    }
}

#[test]
fn a_switch_takes_the_first_child_that_can_be_drawn() {
    let passed = "<memo/><defs/><title/><line x2='1' systemLanguage='de'/><foreignObject requiredExtensions='x'/>";
    assert_eq!(only(&svg(&format!("<switch>{passed}<line x2='5'/><line x2='2'/></switch>"))).length(), 5.0);
}

#[test]
fn a_gradient_gives_its_first_colour_that_shows() {
    let gradient = |stops: &str| {
        let servers = format!(
            "<g color='blue'><radialGradient id='a'>{stops}</radialGradient></g><linearGradient id='b' href='#a'/>"
        );
        stroke(&format!("{servers}<line x2='1' stroke='url(#b)'/>"))
    };
    let firsts =
        ["<stop stop-color='#fefefe'/>", "<stop stop-color='red' stop-opacity='0'/>", "<stop stop-color='#f001'/>"];
    for first in firsts {
        let stops = format!("{first}<stop style='stop-color: currentColor'/><stop/>");
        assert_eq!(gradient(&stops).paint(), Paint::Solid(Color::rgb(0, 0, 255)));
    }
    assert_eq!(gradient("<stop stop-color='white'/><stop/>").paint(), Paint::Solid(Color::BLACK));
    assert_eq!(gradient("").paint(), Paint::Solid(Color::TRANSPARENT));
}

#[test]
fn a_transparent_fill_is_not_drawn() {
    for fill in ["fill-opacity='0'", "opacity='0'", "fill='transparent'", "style='fill: #ff000000'"] {
        let document = svg(&format!("<circle r='1' {fill}/>"));
        assert_eq!(
            (document.items()[0].stroke().paint(), skipped(&document, "fills")),
            (Paint::Solid(Color::TRANSPARENT), 0)
        );
    }
}

#[test]
fn a_drawing_of_hairlines_shows() {
    assert_eq!(stroke("<line x2='1' stroke='red' stroke-width='0'/>"), Stroke::default());
}

#[test]
fn the_outline_of_a_fill_is_closed() {
    let length = |shape: &str| only(&read(format!("<svg viewBox='0 0 9 9'>{shape}</svg>"))).length();
    assert_eq!(length("<path d='M0 0h3v4'/>"), 12.0);
    assert_eq!(length("<polyline points='0 0 3 0 3 4' fill='green'/>"), 12.0);
    assert_eq!(length("<path d='M0 0h3v4' fill='green' stroke='red'/>"), 7.0);
    assert_eq!(length("<path d='M0 0h3h4' fill='green'/>"), 7.0);
}

#[test]
fn strokes_that_stretch_are_counted() {
    let uneven =
        |more: &str| skipped(&svg(&format!("<line x2='1' stroke='red' {more}/>")), "uneven scalings of strokes");
    assert_eq!(["transform='scale(1 9)'", "transform='skewX(20)'"].map(uneven), [1; 2]);
    assert_eq!(
        ["transform='rotate(9) scale(-2 2)'", "transform='scale(1 9)' vector-effect='non-scaling-stroke'"].map(uneven),
        [0; 2]
    );
}

#[test]
fn light_dark_follows_the_background_and_the_colour_scheme() {
    let paint = |scheme: &str, background: Color| {
        let line = "<line x2='1' style='stroke: light-dark(rgb(0, 80, 239), var(--dark, #70b0ff))'/>";
        let options = ReadOptions::default().with_background(background);
        let document = read_with(format!("<svg style='color-scheme: {scheme}'>{line}</svg>"), &options);
        let Paint::Solid(color) = document.items()[0].stroke().paint() else { panic!("it has no colour") };
        color.to_string()
    };
    assert_eq!([paint("light dark", Color::WHITE), paint("only light", Color::BLACK)], ["#0050ef"; 2]);
    assert_eq!([paint("light dark", Color::BLACK), paint("dark", Color::WHITE)], ["#70b0ff"; 2]);
}
