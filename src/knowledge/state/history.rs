//! The state of the knowledge base, and the states before and after it.

use std::sync::Arc;

use nalgebra::Matrix4;

use super::Map;
use super::definitions::Definitions;
use super::journal::{Entry, Journal, Subject};
use super::pointer::Pointer;
use super::recipe::Named;
use super::world::World;
use crate::knowledge::limits;
use crate::knowledge::model::Chain;
use crate::syntax::{Form, Symbol, symbol};

/// Whether instances keep their expressions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Symbolic,
    Numeric,
}

/// Cloning it copies a few pointers.
#[derive(Clone, Default)]
pub struct State {
    pub definitions: Arc<Definitions>,
    pub instances: Map<Arc<Named>>,
    /// What IT means.
    pub latest: Option<Symbol>,
    pub mode: Mode,
    pub world: World,
    pub pointer: Pointer,
    /// Every change adds to this, so it also tells whether there was one.
    pub journal: Journal,
    /// For each prototype, a number below which all of its automatic names are taken.
    serials: Map<usize>,
}

impl State {
    pub fn instance(&self, name: Symbol) -> Option<&Arc<Named>> {
        let name = if name == symbol!("IT") { self.latest? } else { name };
        self.instances.get(&name).or_else(|| self.view(name))
    }

    /// Whether nothing has a size yet, so that the unit may change.
    pub fn is_blank(&self) -> bool {
        self.definitions.is_empty() && self.instances.is_empty() && self.world.is_untouched()
    }

    /// Puts a new version of an instance in place of the old, in the world too if it is there.
    pub fn revise(&mut self, named: Named) -> Arc<Named> {
        let named = Arc::new(named);
        if let Some(component) = self.world.component(named.recipe.name) {
            self.world.put(named.clone(), component.membership);
        }
        self.instances.insert(named.recipe.name, named.clone());
        named
    }

    /// Moves one instance, in the world's axes.
    pub fn shift(&mut self, name: Symbol, motion: &Matrix4<f64>) -> Symbol {
        if let Some(named) = self.instances.get(&name) {
            self.revise(named.moved(motion));
        }
        name
    }

    /// Takes an instance out of the world, and forgets it.
    pub fn remove(&mut self, name: Symbol) {
        self.world.take(name);
        self.instances.remove(&name);
        self.latest.take_if(|latest| *latest == name);
    }

    /// Adds to the journal a form that uses no instance.
    pub fn record(&mut self, form: Form, subject: Subject) {
        self.journal.record(Entry { form, subject, needs: Vec::new() });
    }

    /// The named instances, in the order that they last changed.
    pub fn instances_in_order(&self) -> Vec<&Arc<Named>> {
        let mut instances: Vec<_> = self.instances.values().collect();
        instances.sort_unstable_by_key(|named| named.entry);
        instances
    }

    /// The first free one of `CHAIR0001`, `CHAIR0002` and so on.
    pub fn fresh_name(&mut self, prototype: Symbol) -> Symbol {
        let serial = self.serials.entry(prototype).or_insert(1);
        loop {
            let name = Symbol::new(&format!("{prototype}{serial:04}"));
            if !self.instances.contains_key(&name) {
                return name;
            }
            *serial += 1;
        }
    }
}

#[derive(Clone, Default)]
pub struct History {
    pub present: State,
    past: Chain<State>,
    future: Chain<State>,
}

impl History {
    /// Makes whatever has happened since `before` one step for UNDO.
    pub fn close_step(&mut self, before: &Self) {
        if self.present.journal.is_same(&before.present.journal) {
            (self.past, self.future) = (before.past.clone(), before.future.clone());
            return;
        }
        (self.past, self.future) = (before.past.pushed(before.present.clone()), Chain::default());
        if self.past.len() > 2 * limits::UNDO_STEPS {
            let kept: Vec<State> = self.past.iter().take(limits::UNDO_STEPS).cloned().collect();
            self.past = kept.into_iter().rev().collect();
        }
    }

    /// Makes whatever has happened since `before` part of the step that led there.
    pub fn amend_step(&mut self, before: &Self) {
        self.past = before.past.clone();
    }

    /// Whether there was anything to undo.
    pub fn undo(&mut self) -> bool {
        shift(&mut self.past, &mut self.present, &mut self.future)
    }

    /// Whether there was anything to redo.
    pub fn redo(&mut self) -> bool {
        shift(&mut self.future, &mut self.present, &mut self.past)
    }
}

fn shift(from: &mut Chain<State>, present: &mut State, to: &mut Chain<State>) -> bool {
    let Some((state, rest)) = from.split() else { return false };
    *to = to.pushed(std::mem::replace(present, state.clone()));
    *from = rest.clone();
    true
}
