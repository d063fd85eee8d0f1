//! `name: value`, with the value kept as text.

use std::borrow::Cow;

use cssparser::{
    AtRuleParser, CowRcStr, DeclarationParser, ParseError, Parser, ParserState, QualifiedRuleParser,
    RuleBodyItemParser, RuleBodyParser, Token,
};

pub(in crate::io::svg) type Parsed<T> = Result<T, ParseError<()>>;

/// The properties that matter to an outline and that an attribute can set too, with the commonest first.
#[rustfmt::skip]
const ATTRIBUTES: [&str; 41] = [
    "d", "fill", "stroke", "stroke-width", "transform", "x", "y", "width", "height", "cx", "cy", "r", "rx", "ry",
    "clip-path", "clip-rule", "color", "display", "fill-opacity", "fill-rule", "filter", "font-size", "marker",
    "marker-end", "marker-mid", "marker-start", "mask", "opacity", "overflow", "stop-color", "stop-opacity",
    "stroke-dasharray", "stroke-dashoffset", "stroke-linecap", "stroke-linejoin", "stroke-miterlimit", "stroke-opacity",
    "transform-box", "transform-origin", "vector-effect", "visibility",
];
const ONLY_IN_CSS: [&str; 5] = ["color-scheme", "font", "rotate", "scale", "translate"];

#[derive(Clone)]
pub(super) struct Declaration<'a> {
    pub name: Name,
    pub value: Cow<'a, str>,
    pub important: bool,
}

#[derive(Clone)]
pub(super) enum Name {
    Property(&'static str),
    Variable(Box<str>),
}

impl<'a> Declaration<'a> {
    pub fn of_attribute(name: &str, value: &'a str) -> Option<Self> {
        let name = Name::Property(ATTRIBUTES.iter().find(|&&known| known == name)?);
        Some(Self { name, value: value.trim().into(), important: false })
    }

    /// `input` holds the value. A property that does not matter here gives `None`.
    pub fn parse(name: &str, input: &mut Parser<'a>) -> Parsed<Option<Self>> {
        let name = match ATTRIBUTES.iter().chain(&ONLY_IN_CSS).find(|known| known.eq_ignore_ascii_case(name)) {
            Some(known) => Some(Name::Property(known)),
            None => name.starts_with("--").then(|| Name::Variable(name.into())),
        };
        let start = input.position();
        let (text, important): (&str, bool) = loop {
            input.skip_whitespace();
            let text = input.slice_from(start);
            if input.try_parse(cssparser::parse_important).is_ok() {
                break (text, true);
            }
            match input.next() {
                // This is a nested rule, such as `a:hover {…}`.
                Ok(Token::CurlyBracketBlock) if !matches!(name, Some(Name::Variable(_))) => {
                    return Err(ParseError::unexpected_token());
                }
                Ok(_) => {}
                Err(_) => break (text, false),
            }
        };
        Ok(name.map(|name| Self { name, value: without_comments(text), important }))
    }
}

fn without_comments(text: &str) -> Cow<'_, str> {
    if !text.contains("/*") {
        return text.trim().into();
    }
    let mut parts = text.split("/*");
    let first = parts.next().unwrap_or("").to_owned();
    parts
        .fold(first, |kept, part| kept + " " + part.split_once("*/").map_or("", |(_, after)| after))
        .trim()
        .to_owned()
        .into()
}

/// The declarations of a `style` attribute. One that cannot be read leaves the others as they are.
pub(super) fn of_style(text: &str) -> Vec<Declaration<'_>> {
    RuleBodyParser::new(&mut Parser::new(text), &mut StyleAttribute).flatten().flatten().collect()
}

struct StyleAttribute;

impl<'a> DeclarationParser<'a> for StyleAttribute {
    type Declaration = Option<Declaration<'a>>;
    type Error = ();

    fn parse_value(
        &mut self,
        name: CowRcStr<'a>,
        input: &mut Parser<'a>,
        _: &ParserState,
    ) -> Parsed<Self::Declaration> {
        Declaration::parse(&name, input)
    }
}

impl<'a> QualifiedRuleParser<'a> for StyleAttribute {
    type Prelude = ();
    type QualifiedRule = Option<Declaration<'a>>;
    type Error = ();
}

impl<'a> AtRuleParser<'a> for StyleAttribute {
    type Prelude = ();
    type AtRule = Option<Declaration<'a>>;
    type Error = ();
}

impl<'a> RuleBodyItemParser<'a, Option<Declaration<'a>>, ()> for StyleAttribute {
    fn parse_declarations(&self) -> bool {
        true
    }

    fn parse_qualified(&self) -> bool {
        false
    }
}
