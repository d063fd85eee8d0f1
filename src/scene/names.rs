//! The names that flags, scene files and the bindings have for a setting's choices.

/// Has each enum display and parse as these names.
macro_rules! names {
    ($($kind:ident { $($variant:ident = $name:literal $(| $alias:literal)?),* })*) => {$(
        impl $kind {
            /// The names that it displays as, and parses from in any case.
            pub const NAMES: &[&str] = &[$($name),*];
        }

        #[doc = concat!("One of", $(" `", $name, "`",)* ".")]
        impl std::fmt::Display for $kind {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(match self { $(Self::$variant => $name),* })
            }
        }

        impl std::str::FromStr for $kind {
            type Err = $crate::Error;

            fn from_str(name: &str) -> Result<Self, $crate::Error> {
                match name.trim().to_ascii_lowercase().as_str() {
                    $($name $(| $alias)? => Ok(Self::$variant),)*
                    _ => Err($crate::Error::UnknownName { name: name.into(), known: Self::NAMES }),
                }
            }
        }
    )*};
}
pub(crate) use names;
