//! Declares constants and records once, for Rust and for the shaders.

/// Defines constants for Rust, and a function that gives the same as WGSL.
macro_rules! shared_constants {
    ($($(#[$doc:meta])* $name:ident: $type:ty = $value:expr;)*) => {
        $($(#[$doc])* #[cfg_attr(not(feature = "gpu"), allow(dead_code))] pub const $name: $type = $value;)*

        #[cfg(feature = "gpu")]
        pub fn wgsl_constants() -> String {
            [$(format!("const {}: {} = {:?};\n", stringify!($name), stringify!($type), $name)),*].concat()
        }
    };
}

/// Defines records whose fields a test compares with the WGSL struct of the same name.
macro_rules! shared_records {
    ($($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* })*) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
            #[repr(C)]
            pub struct $name { $($(#[$field_doc])* pub $field: $type,)* }
        )*

        /// Each record's name, size and field offsets.
        #[cfg(all(test, feature = "gpu"))]
        pub const RECORDS: &[(&str, usize, &[(&str, usize)])] =
            &[$((stringify!($name), size_of::<$name>(), &[$((stringify!($field), std::mem::offset_of!($name, $field))),*])),*];
    };
}

pub(crate) use shared_constants;
pub(crate) use shared_records;

pub const fn field(bits: u32, mask: u32) -> u32 {
    (bits & mask) >> mask.trailing_zeros()
}

pub const fn with_field(bits: u32, mask: u32, value: u32) -> u32 {
    bits & !mask | value << mask.trailing_zeros()
}

pub const fn flag_if(condition: bool, flag: u32) -> u32 {
    if condition { flag } else { 0 }
}
