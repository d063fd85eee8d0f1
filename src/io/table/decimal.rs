//! Plain decimal numbers, read in the same scan that finds the end of their cell.

/// So many digits always fit in a `u64`.
const MOST_DIGITS: usize = 19;

const POWERS_OF_TEN: [u64; MOST_DIGITS + 1] = {
    let mut powers = [1; MOST_DIGITS + 1];
    let mut exponent: usize = 1;
    while exponent <= MOST_DIGITS {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

/// The number such as `-12.5` that these bytes start with, as `str::parse` gives it, and its length.
/// It is NaN if there are no digits, or too many.
#[inline(always)]
pub(super) fn leading(bytes: &[u8]) -> (f64, usize) {
    let sign_len = usize::from(bytes.first() == Some(&b'-'));
    let mut mantissa: u64 = 0;
    let mut read_digits = |mut at: usize| {
        while let Some(digit @ 0..10) = bytes.get(at).map(|byte| byte.wrapping_sub(b'0')) {
            mantissa = mantissa.wrapping_mul(10).wrapping_add(digit.into());
            at += 1;
        }
        at
    };
    let point = read_digits(sign_len);
    let end = if bytes.get(point) == Some(&b'.') { read_digits(point + 1) } else { point };
    let decimals = (end - point).saturating_sub(1);
    if !(1..=MOST_DIGITS).contains(&(point - sign_len + decimals)) {
        return (f64::NAN, end);
    }
    let magnitude = quotient(mantissa, POWERS_OF_TEN[decimals]);
    (f64::from_bits(magnitude.to_bits() | (sign_len as u64) << 63), end)
}

/// The nearest f64 to the exact quotient.
#[inline(always)]
fn quotient(mantissa: u64, power: u64) -> f64 {
    // Both are then exact in f64, so the division rounds once.
    if mantissa <= 1 << f64::MANTISSA_DIGITS {
        return mantissa as f64 / power as f64;
    }
    let shift = 63 + mantissa.leading_zeros() - power.leading_zeros();
    let dividend = u128::from(mantissa) << shift;
    let whole = (dividend / u128::from(power)) as u64;
    // The quotient has ten bits to spare, and a remainder in the last of them breaks a tie.
    let is_inexact = u128::from(whole) * u128::from(power) != dividend;
    (whole | u64::from(is_inexact)) as f64 * f64::from_bits(u64::from(1023 - shift) << 52)
}

#[cfg(test)]
mod tests {
    use super::leading;

    #[test]
    fn every_plain_number_is_the_one_that_the_standard_library_reads() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut texts: Vec<String> =
            ["9007199254740993", "4503599627370497.5", "4503599627370496.501", "-0", ".5", "5."].map(From::from).into();
        for _ in 0..50_000 {
            let mut text: String = (0..random.usize(1..=19)).map(|_| random.digit(10)).collect();
            text.insert_str(random.usize(..=text.len()), ["", "."][usize::from(random.u8(..8) > 0)]);
            texts.push(if random.bool() { text } else { format!("-{text}") });
        }
        for text in texts {
            let (number, len) = leading(format!("{text},1").as_bytes());
            assert_eq!((number.to_bits(), len), (text.parse::<f64>().unwrap().to_bits(), text.len()), "{text}");
        }
        for text in ["", "-", ".", "-.", "+1", "x1", "18446744073709551616"] {
            assert!(leading(text.as_bytes()).0.is_nan(), "{text}");
        }
    }
}
