//! Custom properties and `var()`.

use std::{collections::HashMap, rc::Rc};

use cssparser::{Parser, Token};

use super::{budget::Budget, declarations::Parsed};
use crate::io::error::{Result, within};

/// Of variables in variables, and the brackets round them.
const MAX_DEPTH: usize = 64;

/// What an element declares and inherits.
#[derive(Clone, Default)]
pub(in crate::io::svg) struct Variables(Option<Rc<Scope>>);

struct Scope {
    /// `None` for one that has no valid value.
    values: HashMap<Box<str>, Option<Rc<str>>>,
    outer: Variables,
}

pub(super) fn has_var(value: &str) -> bool {
    value.match_indices('(').any(|(at, _)| value.as_bytes()[at.saturating_sub(3)..at].eq_ignore_ascii_case(b"var"))
}

/// Resolves the variables of one element, which may refer to one another in any order.
pub(super) struct Resolver<'a> {
    declared: HashMap<&'a str, &'a str>,
    scope: Scope,
    budget: &'a Budget,
    deepest: usize,
}

impl<'a> Resolver<'a> {
    /// Of two with one name, the later counts.
    pub fn new(declared: &[(&'a str, &'a str)], outer: &Variables, budget: &'a Budget) -> Self {
        let scope = Scope { values: HashMap::new(), outer: outer.clone() };
        let mut resolver = Self { declared: declared.iter().copied().collect(), scope, budget, deepest: 0 };
        for (name, _) in declared {
            resolver.value(name, 0);
        }
        resolver
    }

    /// `None` if a variable has neither a value nor a fallback.
    pub fn substituted(&mut self, text: &str) -> Option<String> {
        self.text(text, 0)
    }

    pub fn finish(self) -> Result<Variables> {
        within(MAX_DEPTH, "levels of CSS variables", self.deepest)?;
        Ok(if self.scope.values.is_empty() { self.scope.outer } else { Variables(Some(Rc::new(self.scope))) })
    }

    fn value(&mut self, name: &str, depth: usize) -> Option<Rc<str>> {
        match self.declared.remove(name) {
            None | Some("inherit" | "unset") => {}
            Some(text) => {
                // One that leads back to itself finds this.
                self.scope.values.insert(name.into(), None);
                let value = self.text(text, depth + 1).filter(|value| value != "initial");
                self.scope.values.insert(name.into(), value.map(Rc::from));
            }
        }
        let scopes = std::iter::successors(Some(&self.scope), |scope| scope.outer.0.as_deref());
        scopes.take_while(|_| self.budget.spend(1)).find_map(|scope| scope.values.get(name))?.clone()
    }

    fn text(&mut self, text: &str, depth: usize) -> Option<String> {
        if !self.budget.spend(text.len() / 8) {
            return None;
        } else if !has_var(text) {
            return Some(text.into());
        }
        let mut out = String::new();
        self.copy(&mut Parser::new(text), &mut out, depth)?;
        Some(out.trim().into())
    }

    /// Copies all of the input, with its variables replaced.
    fn copy(&mut self, input: &mut Parser<'_>, out: &mut String, depth: usize) -> Option<()> {
        self.deepest = self.deepest.max(depth);
        if self.deepest > MAX_DEPTH {
            return None;
        }
        loop {
            let start = input.position();
            let Ok(token) = input.next_including_whitespace_and_comments() else { return Some(()) };
            let closing = match token {
                Token::Function(name) if name.eq_ignore_ascii_case("var") => {
                    nested(input, |input| self.reference(input, out, depth))?;
                    continue;
                }
                Token::Function(_) | Token::ParenthesisBlock => Some(')'),
                Token::SquareBracketBlock => Some(']'),
                Token::CurlyBracketBlock => Some('}'),
                _ => None,
            };
            out.push_str(input.slice_from(start));
            if let Some(closing) = closing {
                nested(input, |input| self.copy(input, out, depth + 1))?;
                out.push(closing);
            }
        }
    }

    /// The input holds the arguments of `var`.
    fn reference(&mut self, input: &mut Parser<'_>, out: &mut String, depth: usize) -> Option<()> {
        let name = input.expect_ident_cloned().ok()?;
        let has_fallback = input.try_parse(Parser::expect_comma).is_ok();
        match self.value(&name, depth) {
            Some(value) => {
                while has_fallback && input.next().is_ok() {}
                self.budget.spend(value.len()).then(|| out.push_str(&value))
            }
            None if has_fallback => self.copy(input, out, depth + 1),
            None => None,
        }
    }
}

fn nested<'a>(input: &mut Parser<'a>, read: impl FnOnce(&mut Parser<'a>) -> Option<()>) -> Option<()> {
    input.parse_nested_block(|input| -> Parsed<_> { Ok(read(input)) }).ok()?
}
