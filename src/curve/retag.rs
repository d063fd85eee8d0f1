//! Setting one tag on many curves, without an allocation for each.

use std::{collections::HashMap, sync::Arc};

use super::{
    Curve,
    shape::{Tag, Tags, ValuePool},
};

type Replacements<T> = HashMap<(Option<*const T>, usize), [Option<Arc<T>>; 2]>;

/// Curves that shared their tags or their pool, and get the same new tag, share the result.
pub(super) struct Setter<'a> {
    name: &'a str,
    choices: &'a [Tag],
    /// Each key has the address of the old tags, which are kept so that no others can take it.
    tags: Replacements<Tags>,
    /// These are the old and new pools, likewise.
    pools: Replacements<ValuePool>,
}

impl<'a> Setter<'a> {
    pub fn new(name: &'a str, choices: &'a [Tag]) -> Self {
        Self { name, choices, tags: HashMap::new(), pools: HashMap::new() }
    }

    /// Gives a curve that is no path one of the choices. An index past them takes the tag off.
    pub fn set(&mut self, piece: &mut Curve, choice: usize) {
        let tag: Option<&Tag> = self.choices.get(choice);
        if piece.tags().and_then(|tags| tags.get(self.name)) == tag {
            return;
        }
        let [_, tags] = self.tags.entry((piece.tags().map(Arc::as_ptr), choice)).or_insert_with(|| {
            let mut tags: Tags = piece.tags().map(|tags| Tags::clone(tags)).unwrap_or_default();
            match tag {
                Some(tag) => tags.insert(self.name.into(), tag.clone()),
                None => tags.remove(self.name),
            };
            [piece.tags().cloned(), (!tags.is_empty()).then(|| Arc::new(tags))]
        });
        if let Some(own) = piece.values.as_mut().and_then(Arc::get_mut).filter(|_| tags.is_some()) {
            return own.tags.clone_from(tags);
        }
        let [_, pool] = self.pools.entry((piece.values.as_ref().map(Arc::as_ptr), choice)).or_insert_with(|| {
            let old = piece.values.clone();
            piece.set_tags(tags.clone());
            [old, piece.values.clone()]
        });
        piece.values.clone_from(pool);
    }
}
