//! A spatial index that is a persistent value, so that it lasts between commands and costs UNDO nothing.
//!
//! It is a few trees that never change, each at most half the size of the one before. Adding an item merges the
//! smallest ones. Nothing is taken out: what is out of date is left behind at the next merge.

use std::sync::Arc;

use crate::solid::{Bounds, BoxTree};

#[derive(Clone)]
pub struct Index<T>(Vec<Arc<Layer<T>>>);

struct Layer<T> {
    entries: Vec<(T, Bounds)>,
    tree: BoxTree,
}

impl<T> Default for Index<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> Index<T> {
    pub fn insert(&mut self, item: T, bounds: Bounds, is_current: impl Fn(&T) -> bool) {
        let mut entries = vec![(item, bounds)];
        while let Some(layer) = self.0.pop_if(|layer| layer.entries.len() < 2 * entries.len()) {
            entries.extend(layer.entries.iter().filter(|(item, _)| is_current(item)));
        }
        let tree = BoxTree::new(entries.iter().map(|(_, bounds)| *bounds).enumerate());
        self.0.push(Arc::new(Layer { entries, tree }));
    }

    /// The items whose boxes meet one, among them any that are out of date.
    pub fn near<'a>(&'a self, bounds: &'a Bounds) -> impl Iterator<Item = T> {
        self.0.iter().flat_map(|layer| layer.tree.search(|own| own.meets(bounds)).map(|index| layer.entries[index].0))
    }
}
