//! Options as the program's flags. clap only collects their text.

use clap::{Arg, ArgAction, ArgMatches, error::ErrorKind};
use serde_json::Value;

use super::{
    error::OptionError,
    kind::{Kind, OptionInfo},
};

pub(super) fn argument(option: &OptionInfo) -> Arg {
    let help: String = match option.kind {
        Kind::Choice(names) => format!("{} [one of: {}]", option.doc, names.join(", ")),
        _ => option.doc.into(),
    };
    // Without its `string` feature clap takes only static names, and the few that there are last as long as the program.
    let long: &'static str = option.name.replace('_', "-").leak();
    let flag = Arg::new(option.name).long(long).help(help).help_heading(option.heading);
    let action: ArgAction = match option.kind {
        Kind::Flag => return flag.action(ArgAction::SetTrue),
        kind if kind.is_repeated() || kind == Kind::Columns => ArgAction::Append,
        _ => ArgAction::Set,
    };
    let has_signs = matches!(
        option.kind,
        Kind::Numbers(..) | Kind::Bounds(_) | Kind::Direction | Kind::Repeated(Kind::Numbers(..))
    );
    flag.action(action)
        .value_name(option.placeholder)
        .value_delimiter((option.kind == Kind::Columns).then_some(','))
        .allow_hyphen_values(has_signs)
}

/// The flags that were typed, as a JSON object.
pub(super) fn given(options: &[OptionInfo], matches: &ArgMatches) -> Value {
    let value = |&OptionInfo { name, kind, .. }: &OptionInfo| -> Option<Value> {
        match kind {
            Kind::Flag => matches.get_flag(name).then_some(true.into()),
            _ if kind.is_repeated() || kind == Kind::Columns => {
                Some(matches.get_many::<String>(name)?.cloned().collect())
            }
            _ => Some(matches.get_one::<String>(name)?.as_str().into()),
        }
    };
    options.iter().filter_map(|option| Some((option.name, value(option)?))).collect()
}

pub(super) fn usage_error(error: OptionError) -> clap::Error {
    clap::Error::raw(ErrorKind::ValueValidation, format!("{error}\n"))
}
