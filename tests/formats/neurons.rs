//! SWC neurons.

use splinecast::io::{Format, ReadOptions};

use crate::support::*;

pub const SAMPLE: &str = "# A soma, and a dendrite that forks.
1 1 0 0 0 5 -1
2 3 0 6 0 1 1
3 3 0 9 0 0.75 2
5 3 -4 12 0 0.25 3
4 2 4 12 0 0.5 3 # an axon
";

#[test]
fn branches_run_between_forks() {
    for bytes in savings(SAMPLE).into_iter().chain([SAMPLE.replace(' ', ",").into()]) {
        let document = read(bytes);
        let branches =
            document.items().iter().map(|item| (item.layer().unwrap(), item.curve().length(), item.stroke().widths()));
        let expected: [(&str, f64, &[f32]); 4] = [
            ("soma", 0.0, &[10.0]),
            ("basal dendrite", 9.0, &[2.0, 2.0, 1.5]),
            ("basal dendrite", 5.0, &[1.5, 0.5]),
            ("axon", 5.0, &[1.5, 1.0]),
        ];
        assert_eq!(branches.collect::<Vec<_>>(), expected);
        let axon = document.items()[3].curve();
        assert_eq!((axon.values("radius"), axon.values("type")), (Some(&[0.75, 0.5][..]), Some(&[2.0][..])));
    }
}

#[test]
fn a_broken_tree_is_an_error_with_its_line() {
    let options = ReadOptions::default().with_format(Format::Swc);
    let cases = [
        ("0.25 3", "0.25 8", "no node has the id 8", 5),
        ("0 1 1", "0 1 3", "circle", 3),
        ("5 3 -4", "3 3 -4", "two nodes", 5),
    ];
    for (old, new, says, line) in cases {
        assert_eq!(refused_with(SAMPLE.replace(old, new), &options, says).line(), Some(line));
    }
}
