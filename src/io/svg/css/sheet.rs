//! Style sheets as a flat list of rules.

use std::collections::HashMap;

use cssparser::{
    AtRuleParser, CowRcStr, DeclarationParser, ParseError, Parser, ParserState, QualifiedRuleParser,
    RuleBodyItemParser, RuleBodyParser, StyleSheetParser, Token,
};
use selectors::{SelectorList, parser::ParseRelative};

use super::{
    declarations::{Declaration, Parsed},
    matching::Svg,
};

/// Parsing and matching recurse once for each part of a selector.
pub(super) const MAX_SELECTOR_BYTES: usize = 2048;
const UNLAYERED: usize = usize::MAX;

pub(super) struct Rule<'a> {
    pub selectors: SelectorList<Svg>,
    pub declarations: Vec<Declaration<'a>>,
    /// Its cascade layer's rank. Later layers win.
    pub layer: usize,
}

#[derive(Clone)]
pub(super) struct Selectors {
    list: SelectorList<Svg>,
    /// With those of the rules round it written out.
    bytes: usize,
}

pub(super) struct Sheets<'a> {
    pub rules: Vec<Rule<'a>>,
    pub longest_selector: usize,
    pub imports: usize,
    /// Rules that ask about a window, which a drawing does not have.
    pub undecided: usize,
    is_dark: bool,
    layers: HashMap<String, usize>,
    /// Those of the rule that is being read.
    selectors: Option<Selectors>,
    /// Whether declarations may join the last rule, or a nested one has come between.
    continues: bool,
    layer: usize,
}

impl<'a> Sheets<'a> {
    pub fn new(is_dark: bool) -> Self {
        Self {
            rules: Vec::new(),
            longest_selector: 0,
            imports: 0,
            undecided: 0,
            is_dark,
            layers: HashMap::new(),
            selectors: None,
            continues: false,
            layer: UNLAYERED,
        }
    }

    /// A rule that cannot be read leaves the others as they are.
    pub fn add(&mut self, text: &'a str, media: &str) {
        if self.media_apply(&mut Parser::new(media)) {
            self.block(&mut Parser::new(text));
        }
    }

    fn block(&mut self, input: &mut Parser<'a>) {
        self.continues = false;
        if self.selectors.is_some() {
            RuleBodyParser::new(input, self).for_each(drop);
        } else {
            StyleSheetParser::new(input, self).for_each(drop);
        }
        self.continues = false;
    }

    /// Whether a list of media queries holds for a screen.
    fn media_apply(&mut self, input: &mut Parser<'_>) -> bool {
        if input.is_exhausted() {
            return true;
        }
        let answers: Vec<Option<bool>> = input.parse_comma_separated_ignoring_errors(|input| -> Parsed<_> {
            let is_negated = input.try_parse(|input| input.expect_ident_matching("not")).is_ok();
            let mut terms: Vec<Option<bool>> = Vec::new();
            while let Ok(token) = input.next() {
                terms.push(match token {
                    Token::Ident(word) if word.eq_ignore_ascii_case("or") => None,
                    Token::Ident(word) => {
                        Some(matches!(&*word.to_ascii_lowercase(), "all" | "screen" | "only" | "and"))
                    }
                    Token::ParenthesisBlock => {
                        input.parse_nested_block(prefers_dark).ok().map(|dark| dark == self.is_dark)
                    }
                    _ => None,
                });
            }
            let holds =
                if terms.contains(&Some(false)) { Some(false) } else { (!terms.contains(&None)).then_some(true) };
            Ok(holds.map(|holds| holds != is_negated))
        });
        let holds = answers.contains(&Some(true));
        self.undecided += usize::from(!holds && answers.contains(&None));
        holds
    }

    /// Layers rank by their first mention.
    fn rank(&mut self, name: &str) -> usize {
        let next = self.layers.len();
        *self.layers.entry(if name.is_empty() { format!(" {next}") } else { name.into() }).or_insert(next)
    }
}

fn prefers_dark(input: &mut Parser<'_>) -> Parsed<bool> {
    input.expect_ident_matching("prefers-color-scheme")?;
    input.expect_colon()?;
    Ok(input.expect_ident()?.eq_ignore_ascii_case("dark"))
}

fn rest_of<'a>(input: &mut Parser<'a>) -> &'a str {
    let start = input.position();
    while input.next().is_ok() {}
    input.slice_from(start).trim()
}

impl<'a> DeclarationParser<'a> for Sheets<'a> {
    type Declaration = ();
    type Error = ();

    fn parse_value(&mut self, name: CowRcStr<'a>, input: &mut Parser<'a>, _: &ParserState) -> Parsed<()> {
        let (Some(declaration), Some(selectors)) = (Declaration::parse(&name, input)?, &self.selectors) else {
            return Ok(());
        };
        match self.rules.last_mut().filter(|_| self.continues) {
            Some(rule) => rule.declarations.push(declaration),
            None => self.rules.push(Rule {
                selectors: selectors.list.clone(),
                declarations: vec![declaration],
                layer: self.layer,
            }),
        }
        self.continues = true;
        Ok(())
    }
}

impl<'a> QualifiedRuleParser<'a> for Sheets<'a> {
    type Prelude = Selectors;
    type QualifiedRule = ();
    type Error = ();

    fn parse_prelude(&mut self, input: &mut Parser<'a>) -> Parsed<Selectors> {
        let (outer, mut bytes): (Option<&Selectors>, usize) = (self.selectors.as_ref(), 0);
        let selectors = input.parse_comma_separated(|input| {
            let text = rest_of(input);
            let own_bytes =
                text.len() + outer.map_or(0, |outer| outer.bytes.saturating_mul(text.matches('&').count().max(1)));
            (bytes, self.longest_selector) = (bytes.saturating_add(own_bytes), self.longest_selector.max(own_bytes));
            if own_bytes > MAX_SELECTOR_BYTES {
                return Err(ParseError::custom(()));
            }
            let relative = if outer.is_some() { ParseRelative::ForNesting } else { ParseRelative::No };
            let own = Parser::new(text).parse_entirely(|input| SelectorList::parse(&Svg, input, relative));
            let own = own.map_err(|_| ParseError::<()>::custom(()))?.slice()[0].clone();
            Ok(outer.map_or_else(|| own.clone(), |outer| own.replace_parent_selector(&outer.list)))
        })?;
        Ok(Selectors { list: SelectorList::from_iter(selectors.into_iter()), bytes })
    }

    fn parse_block(&mut self, selectors: Selectors, _: &ParserState, input: &mut Parser<'a>) -> Parsed<()> {
        let outer = self.selectors.replace(selectors);
        self.block(input);
        self.selectors = outer;
        Ok(())
    }
}

impl<'a> AtRuleParser<'a> for Sheets<'a> {
    /// The layer of the rules in its block. An error passes the block over.
    type Prelude = usize;
    type AtRule = ();
    type Error = ();

    fn parse_prelude(&mut self, name: CowRcStr<'a>, input: &mut Parser<'a>) -> Parsed<usize> {
        match &*name.to_ascii_lowercase() {
            "media" if self.media_apply(input) => return Ok(self.layer),
            "supports" if !rest_of(input).starts_with("not") => return Ok(self.layer),
            "layer" => return Ok(rest_of(input).split(',').map(|name| self.rank(name.trim())).fold(0, usize::max)),
            "import" => self.imports += 1,
            "container" | "scope" => self.undecided += 1,
            _ => {}
        }
        Err(ParseError::custom(()))
    }

    fn parse_block(&mut self, layer: usize, _: &ParserState, input: &mut Parser<'a>) -> Parsed<()> {
        let outer = std::mem::replace(&mut self.layer, layer);
        self.block(input);
        self.layer = outer;
        Ok(())
    }
}

impl<'a> RuleBodyItemParser<'a, (), ()> for Sheets<'a> {
    fn parse_declarations(&self) -> bool {
        true
    }

    fn parse_qualified(&self) -> bool {
        true
    }
}
