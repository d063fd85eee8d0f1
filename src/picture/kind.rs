//! What an option takes, as JSON or as the text of its flag.

use serde_json::{Value, json};

use super::error::{Fault, OptionError};
use crate::Viewport;

/// Describes one option, for help texts and for testing a binding's types.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OptionInfo {
    /// In snake case.
    pub name: &'static str,
    /// What it takes.
    pub kind: Kind,
    /// What stands for the value in the program's help, such as `X,Y,Z`.
    pub placeholder: &'static str,
    /// The help text.
    pub doc: &'static str,
    /// The heading that it stands under.
    pub heading: &'static str,
}

/// What an option takes. Each but [`Flag`](Self::Flag) also takes the text of the program's flag.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// True or false.
    Flag,
    /// A finite number.
    Number(Limits),
    /// A whole number from the first to the second.
    Whole(u64, u64),
    /// So many finite numbers.
    Numbers(usize, Limits),
    /// So many finite numbers or dates.
    Bounds(usize),
    /// Three numbers that are not all 0, or the name of an axis.
    Direction,
    /// A width and a height in pixels.
    Size,
    /// A number, or a string with a time such as `10min`.
    Span,
    /// A string.
    Text,
    /// A column's header, or its number from 1.
    Column,
    /// A list of columns, or one string with commas between them.
    Columns,
    /// One of these names, in any case.
    Choice(&'static [&'static str]),
    /// A string, or a list of CSS colours.
    Colors,
    /// An object with a range or a list of categories for each name; or `NAME=A,B`, or a list of such.
    Keep,
    /// One of that kind, or a list of them. Its flag can be repeated.
    Repeated(&'static Kind),
}

/// The numbers that an option takes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Limits {
    /// All that are finite.
    Any,
    /// Those above 0.
    Positive,
    /// 0 and those above it.
    NotNegative,
    /// Those from the first to the second.
    Within(f64, f64),
}

impl Limits {
    fn check(self, number: f64) -> Result<f64, OptionError> {
        let requirement: String = match self {
            _ if !number.is_finite() => "finite".into(),
            Self::Positive if number <= 0.0 => "more than 0".into(),
            Self::NotNegative if number < 0.0 => "at least 0".into(),
            Self::Within(least, most) if !(least..=most).contains(&number) => {
                format!("from {} to {}", shortest(least), shortest(most))
            }
            _ => return Ok(number),
        };
        Err(OptionError::value(format!(" is {}, but must be {requirement}", shortest(number))))
    }
}

impl Kind {
    /// Checks a value, and puts it in the form that its field deserialises from.
    pub(super) fn normalise(self, value: &Value) -> Result<Value, OptionError> {
        Ok(match (self, value) {
            (Self::Flag, Value::Bool(_)) => value.clone(),
            (Self::Flag, _) => return Err(wrong_type("true or false", value)),
            (Self::Number(limits), _) => limits.check(number(value)?)?.into(),
            (Self::Whole(least, most), _) => whole(value, least, most)?.into(),
            (Self::Numbers(count, limits), _) => numbers(value, count, limits)?.into(),
            (Self::Bounds(count), _) => parts(value, &[','], count, &format!("{count} numbers or dates"))?
                .iter()
                .map(bound)
                .collect::<Result<_, _>>()?,
            (Self::Direction, _) => direction(value)?.into(),
            (Self::Size, _) => {
                let sides = parts(value, &['x', 'X', '×'], 2, "a width and a height, such as 800x600")?;
                sides.iter().map(|side| whole(side, 1, Viewport::MAX_SIZE.into())).collect::<Result<_, _>>()?
            }
            (Self::Span, Value::String(_)) => value.clone(),
            (Self::Span, _) => shortest(number(value)?).into(),
            (Self::Column, Value::Number(_)) => whole(value, 0, u32::MAX.into())?.to_string().into(),
            (Self::Text | Self::Column | Self::Choice(_) | Self::Colors, Value::String(_)) => value.clone(),
            (Self::Colors, Value::Array(colors)) if colors.iter().all(Value::is_string) => {
                Self::Colors.text(value).into()
            }
            (Self::Text | Self::Column | Self::Choice(_) | Self::Colors, _) => {
                return Err(wrong_type("a string", value));
            }
            (Self::Columns, Value::String(text)) => text.split(',').collect(),
            (Self::Columns, _) => Self::Repeated(&Self::Column).normalise(value)?,
            (Self::Keep, Value::Object(cuts)) => cuts.iter().map(|(name, kept)| json!({name: kept})).collect(),
            (Self::Keep, Value::String(_)) => json!([value]),
            (Self::Keep, Value::Array(_)) => value.clone(),
            (Self::Keep, _) => return Err(wrong_type("names with their ranges", value)),
            // A row of bare numbers is one item, and not a list.
            (Self::Repeated(kind), Value::Array(items))
                if !(matches!(kind, Self::Numbers(..)) && items.iter().any(Value::is_number)) =>
            {
                items.iter().map(|item| kind.normalise(item)).collect::<Result<_, _>>()?
            }
            (Self::Repeated(kind), _) => json!([kind.normalise(value)?]),
        })
    }

    /// Whether its flag can be given several times.
    pub(super) fn is_repeated(self) -> bool {
        matches!(self, Self::Repeated(_) | Self::Keep)
    }

    /// One value as the text of its flag.
    pub(super) fn text(self, value: &Value) -> String {
        match value {
            Value::Null | Value::Bool(_) => String::new(),
            Value::String(text) => text.clone(),
            Value::Number(number) if number.is_f64() => number.as_f64().map(shortest).unwrap_or_default(),
            Value::Number(number) => number.to_string(),
            Value::Array(items) => {
                let texts: Vec<String> = items.iter().map(|item| self.text(item)).collect();
                texts.join(if self == Self::Size { "x" } else { "," })
            }
            Value::Object(entries) => entries.iter().map(|(name, own)| format!("{name}={}", self.text(own))).collect(),
        }
    }
}

/// The fewest digits that read back as the same number.
pub(super) fn shortest(number: f64) -> String {
    format!("{number:?}").trim_end_matches(".0").into()
}

fn wrong_type(wanted: &str, value: &Value) -> OptionError {
    let found: String = match value {
        Value::Array(_) => "a list".into(),
        Value::Object(_) => "an object".into(),
        scalar => scalar.to_string(),
    };
    OptionError { fault: Fault::Type, message: format!(" takes {wanted}, not {found}").into() }
}

fn number(value: &Value) -> Result<f64, OptionError> {
    value.as_f64().or_else(|| value.as_str()?.trim().parse().ok()).ok_or_else(|| wrong_type("a number", value))
}

fn whole(value: &Value, least: u64, most: u64) -> Result<u64, OptionError> {
    // A seed may have more digits than f64 holds.
    let exact: Option<u64> = value.as_u64().or_else(|| value.as_str()?.trim().parse().ok());
    let number = Limits::Within(least as f64, most as f64).check(number(value)?)?;
    if number.fract() != 0.0 {
        return Err(OptionError::value(format!(" is {number}, but must be a whole number")));
    }
    Ok(exact.unwrap_or(number as u64))
}

/// The items of a list, or of a text with separators.
fn parts(value: &Value, separators: &[char], count: usize, wanted: &str) -> Result<Vec<Value>, OptionError> {
    let items: Vec<Value> = match value {
        Value::Array(items) => items.clone(),
        Value::String(text) => text.split(separators).map(Value::from).collect(),
        _ => return Err(wrong_type(wanted, value)),
    };
    if items.len() == count { Ok(items) } else { Err(OptionError::value(format!(" takes {wanted}"))) }
}

fn numbers(value: &Value, count: usize, limits: Limits) -> Result<Vec<f64>, OptionError> {
    let items = parts(value, &[','], count, &format!("{count} numbers"))?;
    items.iter().map(|item| limits.check(number(item)?)).collect()
}

/// A text that is no number is left to be read as a date.
fn bound(value: &Value) -> Result<Value, OptionError> {
    match number(value) {
        Err(_) if value.is_string() => Ok(value.clone()),
        number => Ok(Limits::Any.check(number?)?.into()),
    }
}

fn direction(value: &Value) -> Result<Vec<f64>, OptionError> {
    let axes = ["x", "y", "z"].map(|axis| value.as_str().is_some_and(|name| name.eq_ignore_ascii_case(axis)));
    let vector: Vec<f64> =
        if axes.contains(&true) { axes.map(f64::from).into() } else { numbers(value, 3, Limits::Any)? };
    if vector == [0.0; 3] { Err(OptionError::value(" must be a direction, and not 0,0,0")) } else { Ok(vector) }
}
