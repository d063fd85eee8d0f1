//! Setting and listing options by name, and the macro that declares a group of them.

use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Map, Value};

use super::{
    error::{Fault, OptionError},
    kind::{Kind, OptionInfo},
};

/// Options that can be set, checked and listed by their names, which are in snake case.
///
/// JSON has no infinity and no NaN, so a front end passes those as the strings `inf` and `NaN`.
pub trait Options: Default + Serialize {
    /// Every option, in the order of the program's help.
    fn list() -> Vec<OptionInfo>;

    /// Sets one option, or with `null` resets it. [`check`](Self::check) sees whether they still go together.
    fn set(&mut self, name: &str, value: &Value) -> Result<(), OptionError>;

    /// Refuses options that contradict each other, or that lack one which they need.
    fn check(&self) -> Result<(), OptionError>;

    /// The checked options of a JSON object.
    fn from_json(object: &Value) -> Result<Self, OptionError> {
        let not_an_object = || OptionError { fault: Fault::Type, message: "the options must be an object".into() };
        let mut options = Self::default();
        for (name, value) in object.as_object().ok_or_else(not_an_object)? {
            options.set(name, value)?;
        }
        options.check().map(|()| options)
    }

    /// Those that differ from their defaults.
    fn to_json(&self) -> Map<String, Value> {
        let object = |options: &Self| match serde_json::to_value(options) {
            Ok(Value::Object(object)) => object,
            _ => unreachable!("options are a struct of plain data"),
        };
        let defaults = object(&Self::default());
        object(self).into_iter().filter(|(name, value)| defaults.get(name) != Some(value)).collect()
    }

    /// The program's arguments that give these options, not yet quoted for a shell.
    fn to_flags(&self) -> Vec<String> {
        let given = self.to_json();
        let mut words: Vec<String> = Vec::new();
        for OptionInfo { name, kind, .. } in Self::list() {
            let flag = name.replace('_', "-");
            let values: &[Value] = match given.get(name) {
                Some(Value::Array(items)) if kind.is_repeated() => items,
                value => value.map_or(&[], std::slice::from_ref),
            };
            for value in values {
                match (value.as_bool(), kind.text(value)) {
                    (Some(true), _) => words.push(format!("--{flag}")),
                    (Some(false), _) => words.push(format!("--no-{flag}")),
                    (None, text) if text.starts_with('-') => words.push(format!("--{flag}={text}")),
                    (None, text) => words.extend([format!("--{flag}"), text]),
                }
            }
        }
        words
    }
}

/// A field's value from what a front end gives.
pub(super) fn read<T: DeserializeOwned + Default>(
    name: &'static str,
    kind: Kind,
    value: &Value,
) -> Result<T, OptionError> {
    if value.is_null() {
        return Ok(T::default());
    }
    let normal = kind.normalise(value).map_err(|error| error.about(name))?;
    serde_json::from_value(normal).map_err(|error| OptionError::value(format!(": {error}")).about(name))
}

pub(super) fn unknown(name: &str) -> OptionError {
    OptionError { fault: Fault::Unknown, message: format!("there is no option {name:?}").into() }
}

/// Declares a group of options. Each field has its help text, its [`Kind`] and its placeholder. The group
/// needs a method `check_together`.
macro_rules! options {
    ($(#[doc = $about:literal])* $group:ident, $heading:literal {
        $($(#[doc = $doc:literal])* $name:ident: $type:ty = $kind:expr $(, $placeholder:literal)?;)*
    }) => {
        $(#[doc = $about])*
        #[derive(Clone, Debug, Default, PartialEq, serde::Serialize)]
        #[allow(rustdoc::broken_intra_doc_links, reason = "the fields' comments are the program's help")]
        pub struct $group {
            $($(#[doc = $doc])* pub $name: $type,)*
        }

        impl $crate::picture::options::Options for $group {
            fn list() -> Vec<$crate::picture::kind::OptionInfo> {
                vec![$($crate::picture::kind::OptionInfo {
                    name: stringify!($name),
                    kind: const { $kind },
                    placeholder: concat!($($placeholder)?),
                    doc: concat!($($doc),*).trim(),
                    heading: $heading,
                }),*]
            }

            fn set(&mut self, name: &str, value: &serde_json::Value) -> Result<(), $crate::picture::error::OptionError> {
                match name {
                    $(stringify!($name) => self.$name = $crate::picture::options::read(stringify!($name), const { $kind }, value)?,)*
                    _ => return Err($crate::picture::options::unknown(name)),
                }
                Ok(())
            }

            fn check(&self) -> Result<(), $crate::picture::error::OptionError> {
                self.check_together()
            }
        }

        $crate::picture::options::front_ends!($group);
    };
}

/// Has serde and clap fill the options in by name, so that both give the same errors.
macro_rules! front_ends {
    ($group:ident) => {
        impl<'de> serde::Deserialize<'de> for $group {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let object = <serde_json::Value as serde::Deserialize>::deserialize(deserializer)?;
                $crate::picture::options::Options::from_json(&object).map_err(serde::de::Error::custom)
            }
        }

        #[cfg(feature = "cli")]
        impl clap::Args for $group {
            fn augment_args(command: clap::Command) -> clap::Command {
                command.args(
                    <Self as $crate::picture::options::Options>::list().iter().map($crate::picture::flags::argument),
                )
            }

            fn augment_args_for_update(command: clap::Command) -> clap::Command {
                Self::augment_args(command)
            }
        }

        #[cfg(feature = "cli")]
        impl clap::FromArgMatches for $group {
            fn from_arg_matches(matches: &clap::ArgMatches) -> Result<Self, clap::Error> {
                let object =
                    $crate::picture::flags::given(&<Self as $crate::picture::options::Options>::list(), matches);
                $crate::picture::options::Options::from_json(&object).map_err($crate::picture::flags::usage_error)
            }

            fn update_from_arg_matches(&mut self, matches: &clap::ArgMatches) -> Result<(), clap::Error> {
                Self::from_arg_matches(matches).map(|options| *self = options)
            }
        }
    };
}

/// The names of some fields, each with whether it differs from its default.
macro_rules! given {
    ($options:expr, [$($name:ident),*]) => { &[$($crate::picture::options::given!($options, $name)),*] };
    ($options:expr, $name:ident) => { (stringify!($name), $crate::picture::options::is_given(&$options.$name)) };
}

pub(super) fn is_given<T: Default + PartialEq>(field: &T) -> bool {
    *field != T::default()
}

/// Has types serialise as the text that they display and parse.
macro_rules! serde_as_text {
    ($($type:ty),*) => {$(
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <String as serde::Deserialize>::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    )*};
}

pub(super) use {front_ends, given, options, serde_as_text};
