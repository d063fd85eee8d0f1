//! Arrays of binary numbers whose type only the file knows, and the values that they become.

use std::{borrow::Cow, collections::HashSet, sync::Arc};

use half::f16;

use crate::{Curve, curve::Column};

macro_rules! number_types {
    ($($variant:ident $kind:ident $name:literal),*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum NumberType {
            $($variant,)*
            F16,
        }

        impl NumberType {
            /// The type that NumPy gives this name, in any letter case.
            pub fn named(name: &str) -> Option<Self> {
                [$(Self::$variant,)* Self::F16].into_iter().find(|kind| kind.name().eq_ignore_ascii_case(name))
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                    Self::F16 => "float16",
                }
            }

            pub fn size(self) -> usize {
                match self {
                    $(Self::$variant => size_of::<$kind>(),)*
                    Self::F16 => 2,
                }
            }

            /// The number at the start of `bytes`.
            #[inline]
            fn decode(self, bytes: &[u8], big_endian: bool) -> Option<f64> {
                Some(match self {
                    $(Self::$variant => $kind::from_le_bytes(little_endian(bytes, big_endian)?) as f64,)*
                    Self::F16 => f16::from_le_bytes(little_endian(bytes, big_endian)?).to_f64(),
                })
            }

            /// Appends the number in this type, little-endian.
            #[inline]
            pub fn encode(self, number: f64, bytes: &mut Vec<u8>) {
                match self {
                    $(Self::$variant => bytes.extend_from_slice(&(number as $kind).to_le_bytes()),)*
                    Self::F16 => bytes.extend_from_slice(&f16::from_f64(number).to_le_bytes()),
                }
            }

            /// Whether the type holds the number without rounding.
            #[inline]
            pub fn holds(self, number: f64) -> bool {
                let stored: f64 = match self {
                    $(Self::$variant => number as $kind as f64,)*
                    Self::F16 => f16::from_f64(number).to_f64(),
                };
                stored == number || stored.is_nan()
            }
        }
    };
}

number_types!(
    U8 u8 "uint8", I8 i8 "int8", U16 u16 "uint16", I16 i16 "int16", U32 u32 "uint32", I32 i32 "int32",
    U64 u64 "uint64", I64 i64 "int64", F32 f32 "float32", F64 f64 "float64"
);

#[inline]
fn little_endian<const N: usize>(bytes: &[u8], big_endian: bool) -> Option<[u8; N]> {
    let mut array: [u8; N] = *bytes.first_chunk()?;
    if big_endian {
        array.reverse();
    }
    Some(array)
}

/// Numbers as a file stores them.
#[derive(Clone)]
pub(super) struct Numbers<'a> {
    pub kind: NumberType,
    pub big_endian: bool,
    pub bytes: Cow<'a, [u8]>,
}

impl<'a> Numbers<'a> {
    /// Little-endian numbers.
    pub fn new(kind: NumberType, bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        Self { kind, big_endian: false, bytes: bytes.into() }
    }

    pub fn len(&self) -> usize {
        self.bytes.len() / self.kind.size()
    }

    /// The number at an index, or NaN past the end.
    #[inline]
    pub fn get(&self, index: usize) -> f64 {
        let bytes = self.bytes.get(index.saturating_mul(self.kind.size())..);
        bytes.and_then(|bytes| self.kind.decode(bytes, self.big_endian)).unwrap_or(f64::NAN)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = f64> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The numbers as indices. One that is no index becomes `usize::MAX`, which every range refuses.
    pub fn indices(&self) -> impl ExactSizeIterator<Item = usize> {
        self.iter().map(|number| if number >= 0.0 { number as usize } else { usize::MAX })
    }
}

/// The number as a curve's value, which is missing if it is infinite or too large to draw.
#[inline]
pub(super) fn as_value(number: f64) -> f64 {
    if number.abs() <= Curve::MAX_COORDINATE { number } else { f64::NAN }
}

/// The values of a file's curves, under names that differ.
#[derive(Default)]
pub(super) struct Columns {
    pub columns: Vec<Column>,
    taken: HashSet<Arc<str>>,
}

impl Columns {
    /// Adds these rows of an array with `width` numbers to a row. Several get `_0`, `_1` and so on.
    pub fn add(
        &mut self,
        name: &str,
        per_point: bool,
        numbers: &Numbers<'_>,
        width: usize,
        rows: impl Iterator<Item = usize> + Clone,
    ) {
        for part in 0..width {
            let mut name: String = if width == 1 { name.to_owned() } else { format!("{name}_{part}") };
            if self.taken.contains(name.as_str()) {
                name.push('_');
            }
            // Counting keeps a file with thousands of equal names from taking quadratic time.
            while self.taken.contains(name.as_str()) {
                name.push_str(&self.taken.len().to_string());
            }
            let name: Arc<str> = name.into();
            self.taken.insert(Arc::clone(&name));
            let numbers = rows.clone().map(|row| as_value(numbers.get(row * width + part))).collect();
            self.columns.push(Column { name, per_point, numbers });
        }
    }
}
