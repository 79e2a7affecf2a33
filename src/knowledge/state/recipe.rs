//! A named instance, and all that it takes to make it again.

use std::sync::Arc;

use nalgebra::{Matrix4, Vector3};

use super::Map;
use super::definitions::Definitions;
use super::history::Mode;
use crate::knowledge::model::{Instance, Prototype, Variables};
use crate::syntax::{Form, Symbol, with_stack};
use crate::world::FeatureKind;

/// The definitions and the named instances as some form saw them.
#[derive(Clone)]
pub struct Origin {
    pub definitions: Arc<Definitions>,
    /// Only those that it used.
    pub instances: Map<Arc<Named>>,
}

impl From<Arc<Definitions>> for Origin {
    fn from(definitions: Arc<Definitions>) -> Self {
        Self { definitions, instances: Map::default() }
    }
}

/// What lets a form mean the same later as it did when it was first run.
#[derive(Clone)]
pub struct Environment {
    pub origin: Arc<Origin>,
    pub variables: Variables,
}

#[derive(Clone)]
pub struct Closure {
    pub form: Form,
    pub environment: Environment,
}

#[derive(Clone)]
pub enum Body {
    /// Transforms, and then one description.
    Description(Arc<[Form]>, Form),
    Structure(Arc<Prototype>),
}

#[derive(Clone)]
pub struct Recipe {
    pub name: Symbol,
    /// The form that made it.
    pub site: Form,
    pub body: Body,
    pub environment: Environment,
    /// What SET has changed since, by path, the latest last.
    pub settings: Vec<(Symbol, Closure)>,
    pub mode: Mode,
    /// What has moved it since, in the world's axes.
    pub moved: Matrix4<f64>,
    pub features: Vec<Feature>,
}

/// A face, an edge or a corner with a name.
#[derive(Clone)]
pub struct Feature {
    pub name: Symbol,
    /// The path from the instance to the part that has it, each step after a dot.
    pub part: String,
    pub kind: FeatureKind,
    /// In shares of that part's own box, so that it keeps its place when the sizes change.
    pub near: Vector3<f64>,
}

impl Feature {
    /// The path of the part that has it.
    pub fn path_in(&self, instance: Symbol) -> Symbol {
        Symbol::new(&format!("{instance}{}", self.part))
    }
}

impl Recipe {
    pub fn new(name: Symbol, site: Form, body: Body, environment: Environment, mode: Mode) -> Self {
        Self {
            name,
            site,
            body,
            environment,
            settings: Vec::new(),
            mode,
            moved: Matrix4::identity(),
            features: Vec::new(),
        }
    }
}

#[derive(Clone)]
pub struct Named {
    pub recipe: Recipe,
    pub instance: Arc<Instance>,
    pub placement: Matrix4<f64>,
    /// The journal entry that made this version of it.
    pub entry: usize,
}

impl Named {
    pub fn moved(&self, motion: &Matrix4<f64>) -> Self {
        let recipe = Recipe { moved: motion * self.recipe.moved, ..self.recipe.clone() };
        Self { recipe, instance: self.instance.clone(), placement: motion * self.placement, entry: self.entry }
    }

    /// At a new place, whatever transforms it was made with.
    pub fn put_at(&self, placement: Matrix4<f64>) -> Self {
        let mut named = Self { placement, ..self.clone() };
        if let Body::Description(transforms, _) = &mut named.recipe.body {
            *transforms = Arc::default();
        }
        named.recipe.moved = placement;
        named
    }

    /// Where the part is that some steps lead to.
    pub fn placement_of(&self, mut steps: &[Symbol]) -> Option<Matrix4<f64>> {
        let (mut geometry, mut placement) = (&self.instance.geometry, self.placement);
        while let [name, rest @ ..] = steps {
            let ordinal = rest.first().and_then(|step| step.ordinal());
            let child =
                &geometry.children[*geometry.names().indices(*name).get(ordinal.unwrap_or(1).checked_sub(1)?)?];
            (geometry, placement, steps) =
                (&child.instance.geometry, placement * child.placement, &rest[usize::from(ordinal.is_some())..]);
        }
        Some(placement)
    }
}

impl Drop for Origin {
    fn drop(&mut self) {
        // Each version may hold the one before it.
        let (definitions, instances) = (&mut self.definitions, &mut self.instances);
        if Arc::strong_count(definitions) == 1 || !instances.is_empty() {
            with_stack(|| drop((std::mem::take(definitions), std::mem::take(instances))));
        }
    }
}
