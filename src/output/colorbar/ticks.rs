//! Round numbers along a bar, and how they are written.

use super::text::Line;
use crate::platform::Sort;

/// A number as it is shown: `1.5×10` with the exponent `−6`, or `250` with none.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Label {
    pub text: String,
    pub exponent: String,
}

impl Label {
    pub fn line(&self, em: f32) -> Line {
        Line::new(&self.text, em).followed_by(&self.exponent, 0.72 * em, (0.4 * em).round())
    }
}

pub(crate) struct Tick {
    /// From 0 to 1 along the bar.
    pub share: f64,
    pub label: Label,
}

/// Multiples of 1, 2 or 5 times a power of ten, at least `spacing` of the bar apart if two then remain.
pub(crate) fn linear([start, end]: [f64; 2], spacing: f64) -> Vec<Tick> {
    // Halves keep the widest ranges finite.
    let (low, high, half) = (start.min(end), start.max(end), end / 2.0 - start / 2.0);
    if half.abs() <= (1e-14 * start.abs()).max(1e-300) {
        // A lone number has no neighbour to be told from.
        return labelled(vec![(format!("{start:.5e}").parse().unwrap_or(start), 0.5)], None);
    }
    let top = (half.abs().log10().floor() as i32 + 1).min(308);
    let (mut values, mut decimals): (Vec<f64>, i32) = (Vec::new(), 0);
    for (digit, power) in (top - 4..=top).rev().flat_map(|power| [5.0, 2.0, 1.0].map(|digit| (digit, power))) {
        let step = decimal(digit, power);
        if step.is_infinite() {
            continue;
        }
        if values.len() >= 2 && step / 2.0 / half.abs() < spacing {
            break;
        }
        let multiples = (low / step).floor() as i64..=(high / step).ceil() as i64;
        values = multiples.map(|count| decimal(count as f64 * digit, power)).collect();
        // A range from f32 data may miss its round end by a hair.
        let slack = 2e-6 * half.abs();
        values.retain(|value| (low - slack..=high + slack).contains(value) && value.is_finite());
        decimals = -power;
    }
    let placed = values.into_iter().map(|value| (value, (value / 2.0 - start / 2.0) / half)).collect();
    labelled(placed, Some(decimals.max(0) as usize))
}

/// For any rising `share_of`: zero and the powers of ten, and then the roundest number in each wide gap.
pub(crate) fn uneven([start, end]: [f64; 2], spacing: f64, share_of: &dyn Fn(f64) -> f64) -> Vec<Tick> {
    let (low, high) = (start.min(end), start.max(end));
    let mut placed: Vec<(f64, f64)> = Vec::new();
    let offer = |value: f64, placed: &mut Vec<(f64, f64)>| -> bool {
        let share: f64 = if (low..=high).contains(&value) { share_of(value) } else { f64::NAN };
        let fits = (-1e-6..=1.0 + 1e-6).contains(&share)
            && placed.iter().all(|tick| (tick.1 - share).abs() >= 0.999 * spacing);
        if fits {
            placed.push((value, share));
        }
        fits
    };
    let powers = (-307..=308).rev().flat_map(|power| [1.0, -1.0].map(|sign| decimal(sign, power)));
    for value in [0.0].into_iter().chain(powers) {
        offer(value, &mut placed);
    }
    let mut taken: Vec<f64> = placed.iter().map(|tick| tick.1).chain([-spacing, 1.0 + spacing]).collect();
    taken.stable_sort_by(f64::total_cmp);
    let mut gaps: Vec<[f64; 2]> = taken.windows(2).map(|pair| [pair[0], pair[1]]).collect();
    while let Some([before, after]) = gaps.pop() {
        let [from, to] = [before + spacing, after - spacing];
        // In a narrow window no number is round.
        if to - from > spacing / 2.0 {
            let [a, b] = [from, to].map(|share| value_at(share, [start, end], share_of));
            let value = roundest(a.min(b), a.max(b));
            if offer(value, &mut placed) {
                gaps.extend([[before, share_of(value)], [share_of(value), after]]);
            }
        }
    }
    placed.stable_sort_by(|a, b| a.1.total_cmp(&b.1));
    labelled(placed, None)
}

/// The greatest of 1, 2 or 5 times a power of ten that is at most `longest`.
#[cfg(feature = "io")]
pub(crate) fn round_length(longest: f64) -> Option<(f64, Label)> {
    let power = Some(longest.log10().floor()).filter(|power| power.is_finite())? as i32;
    let length = [5.0, 2.0, 1.0].into_iter().map(|digit| decimal(digit, power)).find(|&length| length <= longest)?;
    Some((length, labelled(vec![(length, 0.0)], None).pop()?.label))
}

/// The nearest f64 to `digits` times ten to the `power`, which multiplying would miss.
fn decimal(digits: f64, power: i32) -> f64 {
    format!("{digits}e{power}").parse().unwrap_or(f64::NAN)
}

fn value_at(share: f64, [mut below, mut above]: [f64; 2], share_of: &dyn Fn(f64) -> f64) -> f64 {
    loop {
        let middle = below.midpoint(above);
        if middle == below || middle == above {
            return above;
        }
        *(if share_of(middle) < share { &mut below } else { &mut above }) = middle;
    }
}

/// The number in a range that has the fewest digits, preferring a last digit of 5 and then an even one.
fn roundest(low: f64, high: f64) -> f64 {
    let (middle, top) = (low.midpoint(high), low.abs().max(high.abs()).log10().clamp(-300.0, 307.0) as i32);
    let steps = (top - 16..=top + 1).rev().flat_map(|power| [5.0, 2.0, 1.0].map(|digit| (digit, power)));
    let mut nearest = steps.map(|(digit, power)| decimal((middle / decimal(digit, power)).round() * digit, power));
    nearest.find(|value| (low..=high).contains(value)).unwrap_or(middle)
}

/// Without `decimals`, each number has as many as it needs.
fn labelled(placed: Vec<(f64, f64)>, decimals: Option<usize>) -> Vec<Tick> {
    let write = |value: f64| -> [String; 2] {
        // Adding zero drops the sign of -0.
        let value = value + 0.0;
        [decimals.map_or_else(|| value.to_string(), |decimals| format!("{value:.decimals$}")), format!("{value:e}")]
    };
    let longest = |form: usize| placed.iter().map(|tick| write(tick.0.abs())[form].len()).max().unwrap_or(0);
    let is_scientific = longest(0) > 6 && longest(0) > longest(1) + 1;
    let label = |value: f64| -> Label {
        let [plain, scientific] = write(value).map(|text| text.replace('-', "−"));
        let (text, exponent): (String, &str) = match scientific.split_once('e').filter(|_| is_scientific) {
            None => (plain, ""),
            Some(("0", _)) => ("0".into(), ""),
            Some((unit @ ("1" | "−1"), exponent)) if decimals.is_none() => (format!("{unit}0"), exponent),
            Some((digits, exponent)) => (format!("{digits}×10"), exponent),
        };
        Label { text, exponent: exponent.into() }
    };
    placed.iter().map(|&(value, share)| Tick { share: share.clamp(0.0, 1.0), label: label(value) }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(ticks: Vec<Tick>) -> String {
        let word = |Tick { label: Label { text, exponent }, .. }| {
            if exponent.is_empty() { text } else { format!("{text}^{exponent}") }
        };
        ticks.into_iter().map(word).collect::<Vec<String>>().join(" ")
    }

    #[test]
    fn linear_ticks_are_round_in_any_range() {
        for (range, expected) in [
            ([0.0, 1.0], "0.0 0.2 0.4 0.6 0.8 1.0"),
            ([-3.7, 12.1], "0 5 10"),
            ([0.1f32.into(), 0.7f32.into()], "0.2 0.4 0.6"),
            ([0.1f32.into(), 0.5f32.into()], "0.1 0.2 0.3 0.4 0.5"),
            ([30.0, -30.0], "−20 0 20"),
            ([0.0, 3e-9], "0 1×10^−9 2×10^−9 3×10^−9"),
            ([1_700_000_001.0, 1_700_000_004.0], "1700000001 1700000002 1700000003 1700000004"),
            ([-f64::MAX, f64::MAX], "−1×10^308 0 1×10^308"),
            ([2.5, 2.5], "2.5"),
            ([144.893_577_346_995_58; 2], "144.894"),
            ([0.0, 5e-324], "0"),
        ] {
            assert_eq!(words(linear(range, 0.19)), expected);
        }
        let shares: Vec<f64> = linear([30.0, -10.0], 0.5).iter().map(|tick| tick.share).collect();
        assert_eq!(shares, [0.75, 0.25]);
    }

    #[test]
    fn uneven_ticks_are_round_and_apart() {
        let log = |[low, high]: [f64; 2], spacing: f64| {
            words(uneven([low, high], spacing, &|value| (value / low).ln() / (high / low).ln()))
        };
        assert_eq!(log([1.0, 1000.0], 0.2), "1 10 100 1000");
        assert_eq!(log([1.0, 100.0], 0.18), "1 4 10 40 100");
        assert_eq!(log([1e-12, 1e12], 0.24), "10^−12 10^−6 10^0 10^6 10^12");

        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..50 {
            let mut sums: Vec<f64> = (0..200).map(|_| (9.0 * random.f64()).exp().floor()).collect();
            sums.stable_sort_by(f64::total_cmp);
            let rank = |value: f64| sums.partition_point(|&sum| sum <= value) as f64 / 200.0;
            let ticks = uneven([sums[0], sums[199]], 0.12, &rank);
            assert!(ticks.len() >= 4 && ticks.windows(2).all(|pair| pair[1].share - pair[0].share > 0.119));
            for Tick { share, label } in ticks {
                assert_eq!(rank(label.text.parse().unwrap()), share);
                assert!(label.text.trim_matches(['0', '.']).len() <= 2, "{label:?}");
            }
        }
        assert!(uneven([0.0, 1.0], 0.1, &|_| f64::NAN).is_empty());
    }
}
