//! Why an option is refused.

use crate::{
    Message,
    io::{Cause, FileError},
};

/// Why an option is refused. It displays with the program's flags.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct OptionError {
    /// The kind of mistake.
    pub fault: Fault,
    /// The sentence, in which each front end spells the options its own way.
    pub message: Message,
}

/// The kind of an [`OptionError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// No option has that name.
    Unknown,
    /// The value is of the wrong type.
    Type,
    /// The value is out of range, or does not go with another option.
    Value,
}

impl OptionError {
    pub(super) fn value(message: impl Into<Message>) -> Self {
        Self { fault: Fault::Value, message: message.into() }
    }

    /// Puts the option's name before a sentence that lacks its subject.
    pub(super) fn about(self, name: &'static str) -> Self {
        Self { message: Message::new().option(name).then(self.message), ..self }
    }
}

/// The content does not have what an option asks for.
pub(super) fn unsuited(option: &'static str, problem: String) -> FileError {
    Cause::Ambiguous(Message::new().option(option).text(": ").text(problem)).into()
}

/// An option's name, and whether it is given.
pub(super) type Given = (&'static str, bool);

pub(super) fn refuse_together((name, is_given): Given, others: &[Given]) -> Result<(), OptionError> {
    match others.iter().find(|&&(_, is_also_given)| is_given && is_also_given) {
        Some((other, _)) => Err(OptionError::value(Message::from(" does not go with ").option(other)).about(name)),
        None => Ok(()),
    }
}

pub(super) fn require_for((needed, is_given): Given, dependants: &[Given]) -> Result<(), OptionError> {
    match dependants.iter().find(|&&(_, is_needed)| is_needed && !is_given) {
        Some((name, _)) => Err(OptionError::value(Message::from(" needs ").option(needed)).about(name)),
        None => Ok(()),
    }
}
