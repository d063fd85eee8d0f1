//! Composition: which specs of which layers make up a prim.
//!
//! openusd's own stage has no bound on what references expand to. This one counts its steps, and knows only the
//! layers that it is given, so it can open no other file.

use std::{
    borrow::Cow,
    cell::{Cell, RefCell},
    collections::HashSet,
};

use openusd::sdf::{Path, Value};

use super::{
    layer::Layer,
    sections::{MAX_DEPTH, damaged},
};
use crate::io::error::{Result, within};

/// The specs that may be visited, beside one for each byte of the file.
const MAX_STEPS: usize = 500_000;

pub(super) struct Stage<'a> {
    /// Each layer with its path in the package. The first is the root.
    layers: Vec<(&'a str, Layer<'a>)>,
    steps: Cell<usize>,
    max_steps: usize,
    /// The files that are named, and are not in the package.
    pub outside: RefCell<HashSet<String>>,
    pub is_animated: Cell<bool>,
}

/// A spec that has opinions about a prim.
#[derive(Clone, PartialEq)]
struct Site {
    /// The layer whose stack the spec is in, where paths without a file are looked up.
    stack: usize,
    layer: usize,
    path: Path,
}

/// A composed prim: its specs, the strongest first.
#[derive(Clone)]
pub(super) struct Prim<'s> {
    stage: &'s Stage<'s>,
    sites: Vec<Site>,
}

impl<'a> Stage<'a> {
    pub fn new(layers: Vec<(&'a str, Layer<'a>)>, file_size: usize) -> Self {
        let max_steps = MAX_STEPS.saturating_add(file_size);
        Self { layers, steps: Cell::new(0), max_steps, outside: RefCell::default(), is_animated: Cell::new(false) }
    }

    /// The prim above all others, whose fields are the file's metadata.
    pub fn root(&'a self) -> Result<Prim<'a>> {
        self.prim_at(0, "", 0)
    }

    fn step(&self, depth: usize) -> Result<()> {
        within(MAX_DEPTH, "levels of nesting", depth)?;
        self.steps.set(self.steps.get() + 1);
        within(self.max_steps, "prims, with the copies that references make", self.steps.get())
    }

    fn prim_at(&'a self, stack: usize, path: &str, depth: usize) -> Result<Prim<'a>> {
        let mut root = Prim { stage: self, sites: Vec::new() };
        root.add(Site { stack, layer: stack, path: Path::abs_root() }, depth)?;
        path.split('/').filter(|name| !name.is_empty()).try_fold(root, |parent, name| parent.child_at(name, depth))
    }

    /// The layer that another one names, if it is in the package.
    fn layer_named(&self, asset: &str, from: usize) -> Option<usize> {
        let mut parts: Vec<&str> = self.layers[from].0.split('/').collect();
        parts.pop();
        for part in asset.split('/').filter(|&part| part != ".") {
            if part != ".." || parts.pop().is_none() {
                parts.push(part);
            }
        }
        let found =
            [&parts.join("/"), asset].iter().find_map(|path| self.layers.iter().position(|(name, _)| name == path));
        if found.is_none() {
            self.outside.borrow_mut().insert(asset.to_owned());
        }
        found
    }

    fn field(&self, site: &Site, name: &str) -> Result<Option<Cow<'_, Value>>> {
        self.layers[site.layer].1.field(&site.path, name)
    }
}

impl<'s> Prim<'s> {
    /// Adds a spec, and then those that its arcs lead to, in USD's order of strength.
    fn add(&mut self, site: Site, depth: usize) -> Result<()> {
        let stage = self.stage;
        if !stage.layers[site.layer].1.has_spec(&site.path) || self.sites.contains(&site) {
            return Ok(());
        }
        stage.step(depth.max(self.sites.len() / 8))?;
        self.sites.push(site.clone());
        for asset in names(stage.field(&site, "subLayers")?.as_deref()) {
            if let Some(layer) = stage.layer_named(&asset, site.layer) {
                self.add(Site { layer, ..site.clone() }, depth + 1)?;
            }
        }
        self.add_arcs(&site, "inheritPaths", depth)?;
        for set in names(stage.field(&site, "variantSetNames")?.as_deref()) {
            if let Some(variant) = self.selection(&set)? {
                self.add(Site { path: site.path.append_variant_selection(&set, variant), ..site.clone() }, depth + 1)?;
            }
        }
        ["references", "payload", "specializes"].into_iter().try_for_each(|arc| self.add_arcs(&site, arc, depth))
    }

    fn add_arcs(&mut self, site: &Site, field: &str, depth: usize) -> Result<()> {
        let stage = self.stage;
        for (asset, path) in targets(stage.field(site, field)?.as_deref()) {
            let stack = if asset.is_empty() { Some(site.stack) } else { stage.layer_named(&asset, site.layer) };
            let Some(stack) = stack else { continue };
            let path: String = match path.is_empty() {
                true => names(stage.layers[stack].1.field(&Path::abs_root(), "defaultPrim")?.as_deref()).concat(),
                false => site.path.make_absolute(&path).as_str().into(),
            };
            let (parent, name) = path.rsplit_once('/').unwrap_or(("", &path));
            if !name.is_empty() {
                self.add_children(&stage.prim_at(stack, parent, depth + 1)?, name, depth + 1)?;
            }
        }
        Ok(())
    }

    fn add_children(&mut self, parent: &Self, name: &str, depth: usize) -> Result<()> {
        parent
            .sites
            .iter()
            .try_for_each(|site| self.add(Site { path: site.path.append_path(name).map_err(damaged)?, ..*site }, depth))
    }

    fn selection(&self, set: &str) -> Result<Option<String>> {
        for site in &self.sites {
            if let Some(Value::VariantSelectionMap(choices)) = self.stage.field(site, "variantSelection")?.as_deref()
                && let Some(choice) = choices.get(set)
            {
                return Ok(Some(choice.clone()));
            }
        }
        Ok(None)
    }

    fn child_at(&self, name: &str, depth: usize) -> Result<Self> {
        self.stage.step(depth)?;
        let mut child = Self { stage: self.stage, sites: Vec::new() };
        child.add_children(self, name, depth).map(|()| child)
    }

    pub fn child(&self, name: &str) -> Result<Self> {
        self.child_at(name, 0)
    }

    /// The names that a field lists in any of its specs, the weakest first.
    pub fn names(&self, field: &str) -> Result<Vec<String>> {
        let mut all: Vec<String> = Vec::new();
        for site in self.sites.iter().rev() {
            all.extend(names(self.stage.field(site, field)?.as_deref()));
        }
        let mut seen: HashSet<String> = HashSet::new();
        all.retain(|name| seen.insert(name.clone()));
        Ok(all)
    }

    /// Each opinion about one of the prim's own fields, the strongest first.
    pub fn opinions(&self, field: &str) -> Result<Vec<Cow<'s, Value>>> {
        self.sites.iter().filter_map(|site| self.stage.field(site, field).transpose()).collect()
    }

    /// The strongest opinion about any of some fields of a property, with the spec that has it.
    fn property(&self, name: &str, fields: &[&str]) -> Result<Option<(&Site, Cow<'s, Value>)>> {
        for site in &self.sites {
            let Ok(path) = site.path.append_property(name) else { continue };
            for &field in fields {
                if let Some(value) = self.stage.layers[site.layer].1.field(&path, field)? {
                    self.stage.is_animated.set(self.stage.is_animated.get() || field == "timeSamples");
                    return Ok(Some((site, value)).filter(|(_, value)| **value != Value::ValueBlock));
                }
            }
        }
        Ok(None)
    }

    /// An attribute's value, at its first time if it has several.
    pub fn attribute(&self, name: &str) -> Result<Option<Cow<'s, Value>>> {
        Ok(self.property(name, &["timeSamples", "default"])?.map(|(_, value)| value))
    }

    /// An attribute that is one word, or `fallback`.
    pub fn token(&self, name: &str, fallback: &str) -> Result<String> {
        Ok(names(self.attribute(name)?.as_deref()).pop().unwrap_or_else(|| fallback.into()))
    }

    pub fn interpolation(&self, name: &str) -> Result<Option<String>> {
        Ok(self.property(name, &["interpolation"])?.and_then(|(_, value)| names(Some(&value)).pop()))
    }

    /// The prim that a relationship or a connection leads to.
    pub fn target(&self, name: &str) -> Result<Option<Self>> {
        let Some((site, value)) = self.property(name, &["targetPaths", "connectionPaths"])? else { return Ok(None) };
        let path = targets(Some(&value)).first().map(|(_, path)| site.path.make_absolute(path).prim_path());
        path.map(|path| self.stage.prim_at(site.stack, path.as_str(), 0)).transpose()
    }
}

/// The words of a value that is one or a list of them.
pub(super) fn names(value: Option<&Value>) -> Vec<String> {
    match value {
        Some(Value::Token(token)) => vec![token.as_str().into()],
        Some(Value::String(text)) => vec![text.clone()],
        Some(Value::TokenVec(tokens)) => tokens.iter().map(|token| token.as_str().into()).collect(),
        Some(Value::StringVec(texts)) => texts.clone(),
        Some(Value::TokenListOp(list)) => list.flatten().iter().map(|token| token.as_str().into()).collect(),
        Some(Value::StringListOp(list)) => list.flatten(),
        _ => Vec::new(),
    }
}

/// The file, which may be empty, and the path that each arc leads to.
fn targets(value: Option<&Value>) -> Vec<(String, Path)> {
    match value {
        Some(Value::PathListOp(list)) => list.flatten().into_iter().map(|path| (String::new(), path)).collect(),
        Some(Value::ReferenceListOp(list)) => {
            list.flatten().into_iter().map(|arc| (arc.asset_path, arc.prim_path)).collect()
        }
        Some(Value::PayloadListOp(list)) => {
            list.flatten().into_iter().map(|arc| (arc.asset_path, arc.prim_path)).collect()
        }
        Some(Value::Payload(arc)) => vec![(arc.asset_path.clone(), arc.prim_path.clone())],
        _ => Vec::new(),
    }
}

/// All the numbers of a value, or none if it holds something else.
pub(super) fn numbers(value: Option<&Value>) -> Vec<f64> {
    match value {
        Some(&Value::Int(number)) => vec![number.into()],
        Some(&Value::Half(number)) => vec![number.into()],
        Some(&Value::Float(number)) => vec![number.into()],
        Some(&Value::Double(number)) => vec![number],
        Some(&Value::Int64(number)) => vec![number as f64],
        Some(Value::IntVec(all)) => all.iter().map(|&number| number.into()).collect(),
        Some(Value::HalfVec(all)) => all.iter().map(|&number| number.into()).collect(),
        Some(Value::FloatVec(all)) => all.iter().map(|&number| number.into()).collect(),
        Some(Value::DoubleVec(all)) => all.clone(),
        Some(Value::Vec3h(v)) => [v.x, v.y, v.z].map(f64::from).into(),
        Some(Value::Vec3f(v)) => [v.x, v.y, v.z].map(f64::from).into(),
        Some(Value::Vec3d(v)) => vec![v.x, v.y, v.z],
        Some(Value::Vec2dVec(all)) => all.iter().flat_map(|v| [v.x, v.y]).collect(),
        Some(Value::Vec3fVec(all)) => all.iter().flat_map(|v| [v.x, v.y, v.z].map(f64::from)).collect(),
        Some(Value::Vec3dVec(all)) => all.iter().flat_map(|v| [v.x, v.y, v.z]).collect(),
        Some(Value::Quath(q)) => [q.x, q.y, q.z, q.w].map(f64::from).into(),
        Some(Value::Quatf(q)) => [q.x, q.y, q.z, q.w].map(f64::from).into(),
        Some(Value::Quatd(q)) => vec![q.x, q.y, q.z, q.w],
        Some(Value::Matrix4d(matrix)) => matrix.0.into(),
        _ => Vec::new(),
    }
}

impl Prim<'_> {
    /// The numbers of an attribute, or none if the prim lacks it.
    pub fn numbers(&self, name: &str) -> Result<Vec<f64>> {
        Ok(numbers(self.attribute(name)?.as_deref()))
    }
}
