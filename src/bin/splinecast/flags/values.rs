//! Parsers for the values of flags.

use splinecast::Viewport;

pub fn finite(text: &str) -> Result<f64, String> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite()).ok_or(format!("{text:?} is not a finite number"))
}

pub fn positive(text: &str) -> Result<f64, String> {
    Some(finite(text)?).filter(|&value| value > 0.0).ok_or("it must be more than 0".into())
}

pub fn not_negative(text: &str) -> Result<f64, String> {
    Some(finite(text)?).filter(|&value| value >= 0.0).ok_or("it must not be negative".into())
}

pub fn share(text: &str) -> Result<f64, String> {
    Some(finite(text)?).filter(|value| (0.0..=1.0).contains(value)).ok_or("it must be from 0 to 1".into())
}

pub fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let values: Vec<f64> = text.split(',').map(finite).collect::<Result<_, _>>()?;
    values.try_into().map_err(|_| format!("it takes {N} numbers with commas between them"))
}

pub fn size(text: &str) -> Result<[u32; 2], String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| (1..=Viewport::MAX_SIZE).contains(side));
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or(format!("a size is WIDTHxHEIGHT, such as 800x600, with sides from 1 to {}", Viewport::MAX_SIZE))
}
