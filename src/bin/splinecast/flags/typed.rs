//! Flags that remember how they were typed, so that a command can be printed with them.

use clap::{ArgMatches, Args, Command, FromArgMatches, Id, parser::ValueSource};

pub struct Typed<T> {
    pub flags: T,
    /// As a shell takes them, each after a space.
    pub words: String,
}

impl<T: Args> FromArgMatches for Typed<T> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut words = String::new();
        for flag in T::augment_args(Command::new("")).get_arguments() {
            let (id, Some(long)) = (flag.get_id().as_str(), flag.get_long()) else { continue };
            let is_typed = matches.value_source(id) == Some(ValueSource::CommandLine);
            for values in matches.get_raw_occurrences(id).filter(|_| is_typed).into_iter().flatten() {
                words += &format!(" --{long}");
                if flag.get_action().takes_values() {
                    let values: Vec<String> = values.map(|value| value.to_string_lossy().into()).collect();
                    words += &format!("={}", quoted(&values.join(",")));
                }
            }
        }
        Ok(Self { flags: T::from_arg_matches(matches)?, words })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|typed| *self = typed)
    }
}

impl<T: Args> Args for Typed<T> {
    fn group_id() -> Option<Id> {
        T::group_id()
    }

    fn augment_args(command: Command) -> Command {
        T::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        T::augment_args_for_update(command)
    }
}

/// One word for a POSIX shell.
pub fn quoted(text: &str) -> String {
    let is_plain =
        !text.is_empty() && text.chars().all(|letter| letter.is_alphanumeric() || "-_.,/+:".contains(letter));
    if is_plain { text.into() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
