//! The names that flags, scene files and the bindings have for a setting's choices.

/// Has each enum display and parse as these names.
macro_rules! names {
    ($($kind:ident { $($variant:ident = $name:literal $(| $alias:literal)?),* })*) => {$(
        #[doc = concat!("One of", $(" `", $name, "`",)* ".")]
        impl std::fmt::Display for $kind {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(match self { $(Self::$variant => $name),* })
            }
        }

        impl std::str::FromStr for $kind {
            type Err = $crate::Error;

            fn from_str(name: &str) -> Result<Self, $crate::Error> {
                match name {
                    $($name $(| $alias)? => Ok(Self::$variant),)*
                    _ => Err($crate::Error::UnknownName { name: name.into(), known: &[$($name),*] }),
                }
            }
        }
    )*};
}
pub(crate) use names;
