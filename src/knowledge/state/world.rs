//! What has been placed, how it is related, and the selections that govern placing.
//!
//! A component is a named instance like any other. This only says which instances are in the world.

use std::sync::{Arc, OnceLock};

use super::Map;
use super::groups::{Group, Views};
use super::recipe::Named;
use super::ties::Tie;
use crate::knowledge::model::Chain;
use crate::solid::{Bounds, Placed};
use crate::syntax::Symbol;
use crate::world::{Crowd, Enclosure, Index};

/// How a component belongs to the world, wherever it is moved to.
#[derive(Clone, Copy)]
pub struct Membership {
    /// A graphic one never clashes.
    pub is_physical: bool,
    /// The whole path of the one that it is in.
    pub configuration: Option<Symbol>,
    /// Its name there, which is its own unless MERGE found that taken.
    pub label: Symbol,
}

pub struct Component {
    pub named: Arc<Named>,
    pub membership: Membership,
    /// Its bodies, once a test has needed them.
    pub crowd: OnceLock<Crowd>,
    order: usize,
    version: usize,
}

#[derive(Clone, Default)]
pub struct Selections {
    pub configuration: Option<Symbol>,
    pub working_region: Option<Arc<Enclosure>>,
    pub interference_region: Option<Placed>,
    /// Components and groups.
    pub interference_set: Option<Arc<[Symbol]>>,
}

#[derive(Clone, Default)]
pub struct World {
    components: Map<Arc<Component>>,
    /// The physical components, each with its version.
    index: Index<(Symbol, usize)>,
    /// By the component at either end.
    ties: Map<Chain<Arc<Tie>>>,
    /// By whole path.
    pub(super) groups: Map<Group>,
    pub selections: Selections,
    versions: usize,
    pub(super) views: Arc<OnceLock<Views>>,
}

impl Component {
    pub fn name(&self) -> Symbol {
        self.named.recipe.name
    }

    /// How far from the origin it goes, roughly.
    pub fn reach(&self) -> f64 {
        self.rough_bounds().map_or(0.0, |bounds| bounds.reach())
    }

    /// None if it is empty.
    pub fn rough_bounds(&self) -> Option<Bounds> {
        self.named.instance.geometry.solid.moved(&self.named.placement).reach().bounds()
    }
}

impl World {
    pub fn component(&self, name: Symbol) -> Option<&Arc<Component>> {
        self.components.get(&name)
    }

    /// In the order that they came.
    pub fn components(&self) -> Vec<&Arc<Component>> {
        let mut components: Vec<_> = self.components.values().collect();
        components.sort_unstable_by_key(|component| component.order);
        components
    }

    pub fn is_empty(&self) -> bool {
        self.components.is_empty()
    }

    /// Whether anything in it has a size.
    pub fn is_untouched(&self) -> bool {
        self.is_empty() && self.selections.working_region.is_none() && self.selections.interference_region.is_none()
    }

    /// The physical components whose boxes meet one, in the order that they came.
    pub fn near(&self, bounds: &Bounds) -> Vec<&Arc<Component>> {
        let current = |(name, version)| self.component(name).filter(|component| component.version == version);
        let mut components: Vec<_> = self.index.near(bounds).filter_map(current).collect();
        components.sort_unstable_by_key(|component| component.order);
        components
    }

    /// Adds a component, or a new version of one.
    pub fn put(&mut self, named: Arc<Named>, membership: Membership) {
        let (name, version) = (named.recipe.name, self.versions);
        let order = self.component(name).map_or(version, |old| old.order);
        let component = Arc::new(Component { named, membership, crowd: OnceLock::new(), order, version });
        self.components.insert(name, component.clone());
        if let Some(bounds) = component.rough_bounds().filter(|_| membership.is_physical) {
            let is_current = |(name, version): &(Symbol, usize)| {
                self.components.get(name).is_some_and(|each| each.version == *version)
            };
            self.index.insert((name, version), bounds, is_current);
        }
        (self.versions, self.views) = (version + 1, Arc::default());
    }

    /// Takes out a component, its relations, and any assembly that is named after it.
    pub fn take(&mut self, name: Symbol) {
        self.untie(name, |_| true);
        self.components.remove(&name);
        self.groups.retain(|_, group| *group != Group::Assembly(name));
        self.views = Arc::default();
    }

    pub fn add_group(&mut self, path: Symbol, group: Group) {
        self.groups.insert(path, group);
        self.views = Arc::default();
    }

    /// In the order that they were made.
    pub fn ties_of(&self, name: Symbol) -> Vec<&Arc<Tie>> {
        let mut ties: Vec<_> = self.ties.get(&name).into_iter().flat_map(Chain::iter).collect();
        ties.reverse();
        ties
    }

    pub fn tie(&mut self, tie: Tie) {
        let tie = Arc::new(tie);
        for end in [tie.a, tie.holder()] {
            let own = self.ties.entry(end).or_default();
            *own = own.pushed(tie.clone());
        }
        self.views = Arc::default();
    }

    /// Ends those of a component's relations that pass a test, and says how many there were.
    pub fn untie(&mut self, name: Symbol, passes: impl Fn(&Tie) -> bool) -> usize {
        let ended: Vec<Arc<Tie>> = self.ties_of(name).into_iter().filter(|tie| passes(tie)).cloned().collect();
        for end in ended.iter().map(|tie| tie.other_than(name)).chain(ended.first().map(|_| name)) {
            let is_kept = |tie: &&Arc<Tie>| tie.a != name && tie.holder() != name || !passes(tie);
            let kept = self.ties_of(end).into_iter().filter(is_kept).cloned().collect();
            self.ties.insert(end, kept);
            self.views = Arc::default();
        }
        ended.len()
    }
}
