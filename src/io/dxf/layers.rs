//! The table of layers to write.

use std::collections::{HashMap, HashSet};

use super::palette;
use crate::{
    Color,
    io::{Document, error::quoted, source::NumberedColor},
};

pub(super) struct Layer {
    /// As the format allows it.
    pub name: String,
    pub color: NumberedColor,
    /// Whether the file that was read gave the layer its colour. Only then do entities follow it.
    pub is_followed: bool,
}

pub(super) struct Layers<'a> {
    pub table: Vec<Layer>,
    by_true_name: HashMap<&'a str, usize>,
}

impl<'a> Layers<'a> {
    /// Layers keep the order of their first curves, whose colours they take unless they have their own.
    pub fn of(document: &'a Document, notices: &mut Vec<crate::Message>) -> Self {
        let mut layers = Self { table: Vec::new(), by_true_name: HashMap::new() };
        // Names that need no change are never given away to those that do.
        let mut owners: HashMap<String, &str> = HashMap::new();
        let mut seen: HashSet<&str> = HashSet::new();
        let used = document.items.iter().map(|item| (item.layer().unwrap_or("0"), item.stroke.first_color()));
        let empty = document.source.empty_layers.iter().filter(|name| allowed(name) == ***name);
        let unused = empty.map(|name| &**name).chain(["0"]).map(|name| (name, None));
        let firsts: Vec<(&str, Option<Color>)> = used.chain(unused).filter(|(name, _)| seen.insert(name)).collect();
        for &(name, _) in firsts.iter().filter(|(name, _)| allowed(name) == *name) {
            owners.entry(name.to_uppercase()).or_insert(name);
        }
        let mut copies: HashMap<String, usize> = HashMap::new();
        let mut renamed: Vec<String> = Vec::new();
        for (true_name, first_color) in firsts {
            let mut name = allowed(true_name);
            let stem: String = name.chars().take(240).collect();
            while *owners.entry(name.to_uppercase()).or_insert(true_name) != true_name {
                let copy = copies.entry(stem.to_uppercase()).or_insert(1);
                *copy += 1;
                name = format!("{stem}_{copy}");
            }
            renamed.extend((name != true_name).then(|| format!("{} as {}", quoted(true_name), quoted(&name))));
            let own = document.source.layer_colors.get(true_name).copied();
            let first_color = first_color.filter(|_| true_name != "0");
            let NumberedColor { number, color } = own.unwrap_or_else(|| NumberedColor {
                number: first_color.map_or(7, palette::nearest),
                color: first_color,
            });
            layers.by_true_name.insert(true_name, layers.table.len());
            let color = NumberedColor { number, color: color.map(Color::opaque) };
            layers.table.push(Layer { name, color, is_followed: own.is_some() });
        }
        if let Some(first) = renamed.first() {
            notices.push(format!(
                "DXF's layer names ignore letter case and forbid some signs, so other programs see {first}; layers renamed: {}",
                renamed.len()
            ).into());
        }
        layers
    }

    pub fn named(&self, true_name: Option<&str>) -> &Layer {
        &self.table[self.by_true_name[true_name.unwrap_or("0")]]
    }
}

/// Replaces what the format forbids in the name of a layer or a line type.
pub(super) fn allowed(name: &str) -> String {
    let is_forbidden = |letter: char| letter.is_control() || "<>/\\\":;?*|=`,^\u{2028}\u{2029}".contains(letter);
    let allowed: String =
        name.trim().chars().take(255).map(|letter| if is_forbidden(letter) { '_' } else { letter }).collect();
    if allowed.is_empty() { "_".into() } else { allowed }
}
