//! CSS in SVG.

use splinecast::{
    Color, Paint, Stroke,
    io::{Document, ReadOptions},
};

use crate::support::*;

pub const SAMPLE: &str = r##"<!DOCTYPE svg [<!ATTLIST path xmlns:k CDATA #FIXED "urn:k" k:t (a|b) #IMPLIED stroke-width CDATA '3'>]>
<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 40" data-splinecast-origin="1 2">
<style>@import "a.css"; @layer one, two; :root { --w: calc(1px + 2 * 3%); --ink: rgba(1, 2, 3, 50%); --both: var(--w) var(--x, 4) }
@media screen and (prefers-color-scheme: light) { g > :not(.a):nth-child(2n + 1) { stroke: var(--ink) !important } }
@layer two { g:has(> rect) { font: 700 12px/1.2 "A"; &amp; rect:hover, rect:lang(en), rect { stroke-dasharray: var(--both) /* 1 */ } } }</style>
<linearGradient id="g"><stop stop-color="#fff"/><stop style="stop-color: var(--ink); stop-opacity: .9"/></linearGradient>
<symbol id="s"><path k:t="a" d="M0 0h30v9" fill="url(#g)" data-splinecast-order="1"/></symbol>
<g id="a" style=";transform: translateX(2em) rotate(0.1turn) scale3d(1, 2, 3); transform-origin: top 10%; scale: 2 50%">
<rect style="width: min(4px, 1rem); height: 5Q"/><switch><memo/><use href="#s" width="8" height="8"/></switch><use href="#a"/></g>
</svg>
"##;

const BLUE: Paint<'static> = Paint::Solid(Color::rgb(0, 0, 255));

fn page(sheet: &str, style: &str) -> String {
    let line = format!("<line id='i' class='a b' x2='10' stroke='black' style='{style}'/>");
    format!(
        "<svg viewBox='0 0 200 200'><style><![CDATA[{sheet}]]></style><g xml:lang='de-CH'><title/>{line}<desc/></g></svg>"
    )
}

fn styled(sheet: &str, style: &str) -> Document {
    read(page(sheet, style))
}

fn stroke(sheet: &str, style: &str) -> Stroke {
    styled(sheet, style).items()[0].stroke().clone()
}

#[test]
fn a_declaration_that_cannot_be_read_leaves_the_others() {
    let others = [
        "font:12px/1.2 Arial",
        "--x:1",
        "font-family:宋体, \"a;b\"",
        "filter:drop-shadow(0 0 1px rgb(0,0,0))",
        "",
        "-inkscape-font-specification:\"Sans, Normal\"",
        "background:url(data:image/png;base64,AAAA)",
        "*zoom:1",
        "nonsense",
        "stroke-width:",
    ];
    for other in others {
        let declarations = format!("{other};stroke:blue;{other}");
        assert_eq!(stroke("", &declarations).paint(), BLUE, "{other}");
        assert_eq!(stroke(&format!("line {{{declarations}}}"), "").paint(), BLUE, "{other}");
    }
}

#[test]
fn values_are_read_as_editors_write_them() {
    let values = [
        "STROKE : Blue",
        "stroke: /* red */ blue /* red */",
        "stroke: blue ! IMPORTANT; stroke: red",
        "stroke:#00f;stroke:color(display-p3 0 0 1)",
        "stroke:#0000ff icc-color(Print, 1, 1, 0, 0)",
        "stroke: rgb(0 0 255 / 100%)",
        "stroke: rgba(0, 0, 255, 100%)",
        "stroke: url(\"#missing\") Blue",
        "color: blue; stroke: currentColor",
    ];
    for value in values {
        assert_eq!(stroke("", value).paint(), BLUE, "{value}");
    }
    let widths = [("2PX", 2.0), ("1rem", 16.0), ("calc(1px + 2 * (3px - 1%))", 3.0), ("max(1px, .5em)", 8.0)];
    for (width, expected) in
        widths.into_iter().chain([("1em; font: 700 12px/2 A", 12.0), ("9; stroke-width: inherit", 1.0)])
    {
        assert_eq!(stroke("", &format!("stroke-width: {width}")).width(), expected, "{width}");
    }
    let lost = read("<svg><circle r='1' stroke='color(--inks 0.5 0.2 20)'/></svg>");
    assert_eq!(skipped(&lost, "unreadable colours"), 1);
    spans_box(&only(&read("<svg><circle r='1' style='r: 3px; cx: 1px'/></svg>")), [-2.0, -3.0, 0.0], [4.0, 3.0, 0.0]);
}

#[test]
fn selectors_match_as_in_a_browser() {
    let matching = [
        "line:not(.c)",
        ":is(p, g) > :where(.a)",
        ":root line:nth-child(2)",
        "line:last-of-type",
        "g:has(> desc) *",
        "title + line",
        "line:lang(DE)",
        "p:lang(fr), .a",
        "[class~=B i][x2^='1']",
        "p:hover, p::before, .a.b",
        ".\\61",
    ];
    for selector in matching {
        assert_eq!(stroke(&format!("{selector} {{stroke: blue}}"), "").paint(), BLUE, "{selector}");
    }
    for selector in
        ["line:not(.a)", "line:hover", "line::after", "line:lang(d)", "line:first-child", "svg > line", "#a", "line, !"]
    {
        assert_eq!(
            stroke(&format!("{selector} {{stroke: red}} line {{stroke-width: 2}}"), "").paint(),
            Paint::Solid(Color::BLACK)
        );
    }
}

#[test]
fn at_rules_and_nested_rules_apply() {
    let sheets = [
        "@charset 'utf-8'; @font-face {src: url(a)} @keyframes k {to {stroke: red}} <!-- line {stroke: blue} -->",
        "@media only screen, print {line {stroke: blue}} @media print {line {stroke: red}}",
        "@supports (stroke: blue) {line {stroke: blue}} @supports not (stroke: red) {line {stroke: red}}",
        "@layer a, b; @layer b {line {stroke: blue}} @layer a {#i {stroke: red}}",
        "line {stroke: blue} @layer a {#i {stroke: red}}",
        "g {fill: red; line:not(p) {stroke: red; &.a {stroke: blue}} opacity: 1}",
    ];
    for sheet in sheets {
        assert_eq!(stroke(sheet, "").paint(), BLUE, "{sheet}");
    }
    let themed = page("line {stroke: blue} @media (prefers-color-scheme: dark) {line {stroke: white}}", "");
    assert_eq!(read(&themed).items()[0].stroke().paint(), BLUE);
    let on_black = read_with(themed, &ReadOptions::default().with_background(Color::BLACK));
    assert_eq!(on_black.items()[0].stroke().paint(), Paint::Solid(Color::WHITE));
    let unknown = styled("@import 'a.css'; @media (max-width: 9px) {line {display: none}}", "");
    assert_eq!(
        unknown.skipped().collect::<Vec<_>>(),
        [("conditional style rules", 1), ("style sheets in other files", 1)]
    );
}

#[test]
fn variables_are_inherited_and_fall_back() {
    let cases = [
        (":root {--Ink: blue; --ink: red}", "stroke: var(--Ink, red)"),
        ("svg {--a: red} g {--a: var(--b); --b: blue}", "--b: red; stroke: var(--a)"),
        ("", "stroke: var(--a, var(--b, rgb(0, 0, 255)))"),
        ("g {--full: 255}", "stroke: rgb(0, 0, VAR( --full ))"),
        ("g {--a: var(--b); --b: var(--a)}", "stroke: var(--a, blue)"),
        ("g {stroke: blue}", "stroke: var(--missing)"),
    ];
    for (sheet, style) in cases {
        assert_eq!(stroke(sheet, style).paint(), BLUE, "{sheet} {style}");
    }
    assert_eq!(stroke("", "stroke: var(--of-the-page)").paint(), Paint::Automatic);
    let dashed = stroke("g {--w: 2px}", "stroke-width: calc(var(--w) * 3); stroke-dasharray: var(--w) 5");
    assert_eq!((dashed.width(), dashed.dashes()), (6.0, &[2.0, 5.0][..]));
}

#[test]
fn transforms_take_all_of_css() {
    let ends = [
        ("transform: translateX(60px) scaleX(2)", [80.0, 0.0]),
        ("transform: translate(10%, 1em) translateY(1in)", [30.0, 112.0]),
        ("transform: translate3d(5400000.125px, 2px, 3px)", [5400010.125, 2.0]),
        ("transform: ROTATE(.25turn)", [0.0, 10.0]),
        ("transform: rotateZ(calc(2 * 50grad))", [0.0, 10.0]),
        ("transform: rotateY(60deg)", [5.0, 0.0]),
        ("transform: skew(0, 45deg)", [10.0, 10.0]),
        ("transform: matrix3d(2,0,0,0, 0,1,0,0, 0,0,1,0, 3,4,5,1)", [23.0, 4.0]),
        ("transform: translateX(1px); scale: 200%; rotate: 90deg; translate: 1px 2px", [1.0, 24.0]),
        ("transform: scale(2); transform-origin: bottom left", [20.0, -200.0]),
        ("transform: scale(2); transform: wobble(3)", [20.0, 0.0]),
    ];
    for (style, [x, y]) in ends {
        near(at(&only(&styled("", style)), 1.0), [x, y, 0.0]);
    }
    assert_eq!(skipped(&styled("", "transform: perspective(9px)"), "unreadable transforms"), 1);
}

#[test]
fn a_class_for_each_of_many_shapes_is_within_the_limit() {
    let rules: String = (0..20_000).map(|index| format!(".c{index}{{stroke:#{index:06x}}}")).collect();
    let shapes: String = (0..20_000).map(|index| format!("<line class='c{index}' x2='1'/>")).collect();
    let document = read(format!("<svg><style>{rules} :hover ~ line {{opacity: .5}}</style>{shapes}</svg>"));
    assert_eq!(document.items()[0x1234].stroke().paint(), Paint::Solid(Color::rgb(0, 0x12, 0x34)));
}

#[test]
fn a_rule_for_each_of_many_groups_is_within_the_limit() {
    let group = |index: u32| {
        let style =
            format!("<style>#g{index} > g line{{stroke:#{index:06x}}}</style><style>g line {{opacity:.5}}</style>");
        format!("{style}<g id='g{index}'><g><line x2='1'/></g></g>")
    };
    let document = read(format!("<svg>{}</svg>", (0..10_000).map(group).collect::<String>()));
    let stroke = document.items()[0x1234].stroke();
    assert_eq!((stroke.paint(), stroke.opacity()), (Paint::Solid(Color::rgb(0, 0x12, 0x34)), 0.5));
}

#[test]
fn explosions_are_refused() {
    let doubling: String = (1..50).map(|level| format!("--v{level}: var(--v{0}) var(--v{0});", level - 1)).collect();
    refused(page("", &format!("--v0: 1; {doubling}")), "variables");
    let chain: String = (0..9999).map(|level| format!("--v{level}: var(--v{});", level + 1)).collect();
    refused(page("", &chain), "levels of CSS variables");
    refused(page(&format!("{} {{stroke: red}}", "g ".repeat(9999)), ""), "bytes in a CSS selector");
    refused(page(&format!("g {{{} stroke: red", ":is(&, &) {".repeat(60)), ""), "bytes in a CSS selector");
    let selector = (0..20).fold("p".to_owned(), |inner, _| format!(":is({inner} *)"));
    let nest = "<g>".repeat(100) + &"</g>".repeat(100);
    refused(format!("<svg><style>{selector} {{stroke: red}}</style>{nest}</svg>"), "steps of matching");
    assert_eq!(stroke("", &format!("stroke: blue; stroke-width: {}", "calc(".repeat(9999))).paint(), BLUE);
}
