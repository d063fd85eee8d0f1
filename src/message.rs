//! Sentences for users, which name options as data so that each front end can spell them its own way.

use std::{
    borrow::Borrow,
    fmt,
    ops::{Deref, Range},
};

/// The text of an error or a notice. It displays, compares and dereferences as the program spells it.
///
/// Only the methods that take an option's name can mention one, so text from a file stays text.
///
/// ```
/// use splinecast::{Message, Spelling};
///
/// let message = Message::from("the column --units is empty; ").setting("id_column", "none").text(" ignores it");
/// assert_eq!(message, "the column --units is empty; --id-column none ignores it");
/// assert_eq!(message.spelled(Spelling::Keyword), r#"the column --units is empty; id_column="none" ignores it"#);
/// assert!(message.options().eq(["id_column"]));
/// ```
#[derive(Clone, Default)]
pub struct Message {
    text: String,
    /// Each mention, with the bytes of `text` that spell it as a flag.
    mentions: Vec<(Range<usize>, Mention)>,
}

/// An option that a [`Message`] names, and the value that it suggests.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    /// The option's name in snake case, such as `sort_by`.
    pub option: &'static str,
    /// The suggested value, or each item of a list. It is empty where only the option is named.
    pub values: Vec<String>,
    /// Whether the option takes a list.
    pub is_list: bool,
}

/// A piece of a [`Message`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MessagePart<'a> {
    /// Plain text, which may be empty.
    Text(&'a str),
    /// An option.
    Option(&'a Mention),
}

/// How a front end writes an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// The command line writes `--sort-by none`.
    Flag,
    /// Python writes `sort_by="none"`.
    Keyword,
    /// JavaScript writes `sortBy: "none"`.
    Property,
}

impl Mention {
    /// The option and its value, as the user of a front end would type them.
    pub fn spelled(&self, spelling: Spelling) -> String {
        let literal: String = match self.values.as_slice() {
            [] => String::new(),
            [value] if !self.is_list => format!("{value:?}"),
            values => format!("{values:?}"),
        };
        match spelling {
            Spelling::Flag if self.values.is_empty() => format!("--{}", self.option.replace('_', "-")),
            Spelling::Flag => format!("--{} {}", self.option.replace('_', "-"), self.values.join(",")),
            // Python reserves this word.
            Spelling::Keyword if self.option == "from" => format!("from_={literal}"),
            Spelling::Keyword => format!("{}={literal}", self.option),
            Spelling::Property if self.values.is_empty() => camel_case(self.option),
            Spelling::Property => format!("{}: {literal}", camel_case(self.option)),
        }
    }
}

fn camel_case(name: &str) -> String {
    let mut words = name.split('_');
    let mut spelled: String = words.next().unwrap_or("").into();
    for mut letters in words.map(str::chars) {
        spelled.extend(letters.next().map(|initial| initial.to_ascii_uppercase()));
        spelled.extend(letters);
    }
    spelled
}

impl Message {
    /// An empty message.
    pub fn new() -> Self {
        Self::default()
    }

    /// Appends plain text.
    pub fn text(mut self, text: impl AsRef<str>) -> Self {
        self.text.push_str(text.as_ref());
        self
    }

    /// Appends an option, by its name in snake case.
    pub fn option(self, option: &'static str) -> Self {
        self.mention(Mention { option, values: Vec::new(), is_list: false })
    }

    /// Appends an option with a value.
    pub fn setting(self, option: &'static str, value: impl Into<String>) -> Self {
        self.mention(Mention { option, values: vec![value.into()], is_list: false })
    }

    /// Appends an option with a list of values.
    pub fn list(self, option: &'static str, values: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.mention(Mention { option, values: values.into_iter().map(Into::into).collect(), is_list: true })
    }

    fn mention(mut self, mention: Mention) -> Self {
        let start = self.text.len();
        self.text.push_str(&mention.spelled(Spelling::Flag));
        self.mentions.push((start..self.text.len(), mention));
        self
    }

    /// Appends another message.
    pub fn then(mut self, other: impl Into<Self>) -> Self {
        let other: Self = other.into();
        let shift = self.text.len();
        self.text.push_str(&other.text);
        for (bytes, mention) in other.mentions {
            self.mentions.push((bytes.start + shift..bytes.end + shift, mention));
        }
        self
    }

    /// The options that it names, with their values, in order.
    pub fn mentions(&self) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().map(|(_, mention)| mention)
    }

    /// The names of the options that it names, in order.
    pub fn options(&self) -> impl Iterator<Item = &'static str> {
        self.mentions().map(|mention| mention.option)
    }

    /// The sentence as a front end shows it.
    pub fn spelled(&self, spelling: Spelling) -> String {
        self.spelled_with(|mention| mention.spelled(spelling))
    }

    /// The sentence with a host's own words for each option, such as the label of a field.
    pub fn spelled_with(&self, mut spell: impl FnMut(&Mention) -> String) -> String {
        let piece = |part: MessagePart<'_>| match part {
            MessagePart::Text(text) => text.to_owned(),
            MessagePart::Option(mention) => spell(mention),
        };
        self.parts().map(piece).collect()
    }

    /// Its stretches of text and the options between them, in order.
    pub fn parts(&self) -> impl Iterator<Item = MessagePart<'_>> {
        let mut parts: Vec<MessagePart<'_>> = Vec::new();
        let mut done: usize = 0;
        for (bytes, mention) in &self.mentions {
            parts.extend([MessagePart::Text(&self.text[done..bytes.start]), MessagePart::Option(mention)]);
            done = bytes.end;
        }
        parts.into_iter().chain([MessagePart::Text(&self.text[done..])])
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { text, mentions: Vec::new() }
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<&String> for Message {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<Message> for String {
    fn from(message: Message) -> Self {
        message.text
    }
}

impl Deref for Message {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl Borrow<str> for Message {
    fn borrow(&self) -> &str {
        &self.text
    }
}

impl AsRef<str> for Message {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

impl<Text: AsRef<str>> PartialEq<Text> for Message {
    fn eq(&self, other: &Text) -> bool {
        self.text == other.as_ref()
    }
}

impl Eq for Message {}

impl fmt::Debug for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.text, formatter)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.text)
    }
}

impl std::error::Error for Message {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_front_end_spells_the_options_and_leaves_the_text() {
        let advice = Message::new().option("sort_by").text(", ").list("columns", ["é", "y"]).text(" or ");
        let message = Message::from("ü --from: ").then(advice).setting("from", "left");
        assert_eq!(message.spelled(Spelling::Flag), "ü --from: --sort-by, --columns é,y or --from left");
        assert_eq!(message.spelled(Spelling::Keyword), r#"ü --from: sort_by=, columns=["é", "y"] or from_="left""#);
        assert_eq!(message.spelled(Spelling::Property), r#"ü --from: sortBy, columns: ["é", "y"] or from: "left""#);
        assert!(message.options().eq(["sort_by", "columns", "from"]));
    }
}
