//! The scene that one page shows, as the changes since it was last told.

use std::collections::BTreeMap;
use std::sync::Arc;

use nalgebra::Matrix4;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::bodies::{Look, Shown, shown};
use super::meshes::{Packed, name_of, pack};
use super::sliders::{Slider, Sliders};
use crate::knowledge::interpret::Interpreter;
use crate::knowledge::limits;
use crate::knowledge::state::{Named, State};
use crate::solid::Mesh;
use crate::syntax::{Result, Symbol, symbol};

/// In the list that a page offers.
const MAX_SUBJECTS: usize = 200;

/// What a page wants to see.
#[derive(Clone, Default, Deserialize)]
pub struct Wishes {
    /// An instance or a group. Without one, it is IT, or the world if IT is in that.
    subject: Option<String>,
    holes: bool,
    ghosts: bool,
    clashes: bool,
}

#[derive(Clone, PartialEq, Serialize)]
pub struct Body {
    path: String,
    mesh: Arc<str>,
    /// Three rows of four.
    matrix: [f32; 12],
    color: [u8; 3],
    look: Look,
}

#[derive(Serialize)]
struct Pointer {
    point: [f64; 3],
    axes: [[f64; 3]; 3],
    accepted: Vec<[f64; 3]>,
}

#[derive(Serialize)]
pub struct Scene {
    subject: Option<&'static str>,
    subjects: Vec<&'static str>,
    unit: String,
    sliders: Vec<Slider>,
    pointer: Pointer,
    /// Those that are new or have changed, by key.
    bodies: BTreeMap<String, Body>,
    removed: Vec<String>,
    /// Those that none of the bodies had before.
    meshes: BTreeMap<Arc<str>, Packed>,
}

/// What one page has been sent.
#[derive(Default)]
pub struct Display {
    bodies: FxHashMap<String, Body>,
    /// The name of each mesh in use, by its address, which it keeps from being used again.
    meshes: FxHashMap<usize, (Arc<Mesh>, Arc<str>)>,
    sliders: Sliders,
}

pub fn rows(placement: &Matrix4<f64>) -> [f32; 12] {
    std::array::from_fn(|index| placement[(index / 4, index % 4)] as f32)
}

fn subject<'a>(state: &'a State, wishes: &Wishes) -> Option<&'a Arc<Named>> {
    let is_world = !state.world.is_empty() && state.latest.is_none_or(|latest| state.world.component(latest).is_some());
    let usual = || {
        state
            .instance(if is_world { symbol!("WORLD") } else { symbol!("IT") })
            .or_else(|| state.instances_in_order().pop())
    };
    wishes.subject.as_ref().and_then(|name| state.instance(Symbol::new(name))).or_else(usual)
}

impl Display {
    /// If it fails, the page is still as it was.
    pub(crate) fn update(&mut self, interpreter: &mut Interpreter, wishes: &Wishes) -> Result<Scene> {
        let state = interpreter.state().clone();
        let wanted = [(wishes.holes, Look::Hole), (wishes.ghosts, Look::Ghost), (wishes.clashes, Look::Clashing)];
        let (subject, wanted) = (
            subject(&state, wishes),
            Vec::from_iter(wanted.into_iter().filter_map(|(is_wanted, look)| is_wanted.then_some(look))),
        );
        let all = subject.map(|subject| shown(interpreter, subject, &wanted)).transpose()?.unwrap_or_default();
        let sliders = subject.map(|subject| self.sliders.of(interpreter, subject)).transpose()?.unwrap_or_default();

        let mut meshes = FxHashMap::default();
        for Shown { mesh, .. } in &all {
            let address = Arc::as_ptr(mesh).addr();
            meshes.entry(address).or_insert_with(|| {
                self.meshes.get(&address).cloned().unwrap_or_else(|| (mesh.clone(), name_of(mesh).into()))
            });
        }
        if meshes.values().map(|(mesh, _)| mesh.triangles.len()).sum::<usize>() > limits::VIEWED_TRIANGLES {
            return Err(limits::exceeded(
                "its different shapes have too many triangles for the viewer",
                limits::VIEWED_TRIANGLES,
            )
            .hint("lower FACETS"));
        }
        let sent: FxHashSet<&Arc<str>> = self.meshes.values().map(|(_, name)| name).collect();
        let unsent: BTreeMap<&Arc<str>, &Arc<Mesh>> =
            meshes.values().filter(|(_, name)| !sent.contains(name)).map(|(mesh, name)| (name, mesh)).collect();
        let packed = unsent.into_par_iter().map(|(name, mesh)| (name.clone(), pack(mesh))).collect();

        let mut bodies = FxHashMap::default();
        for Shown { path, mesh, placement, color, look } in all {
            // A body of several materials is shown as one for each.
            let mut key = path.clone();
            while bodies.contains_key(&key) {
                key.push(' ');
            }
            bodies.insert(
                key,
                Body {
                    path,
                    mesh: meshes[&Arc::as_ptr(&mesh).addr()].1.clone(),
                    matrix: rows(&placement),
                    color,
                    look,
                },
            );
        }
        let groups = state
            .world
            .groups()
            .into_iter()
            .map(|(path, _)| path)
            .chain((!state.world.is_empty()).then_some(symbol!("WORLD")));
        let latest_first = state.instances_in_order().into_iter().rev().map(|named| named.recipe.name);
        let scene = Scene {
            subject: subject.map(|named| named.recipe.name.as_str()),
            subjects: groups.chain(latest_first).take(MAX_SUBJECTS).map(Symbol::as_str).collect(),
            unit: state.definitions.unit.to_string().to_lowercase(),
            sliders,
            pointer: Pointer {
                point: state.pointer.point.into(),
                axes: state.pointer.axes.into(),
                accepted: state.pointer.accepted_points().iter().map(|each| each.place.into()).collect(),
            },
            bodies: bodies
                .iter()
                .filter(|(key, body)| self.bodies.get(*key) != Some(body))
                .map(|(key, body)| (key.clone(), body.clone()))
                .collect(),
            removed: self.bodies.keys().filter(|key| !bodies.contains_key(*key)).cloned().collect(),
            meshes: packed,
        };
        (self.bodies, self.meshes) = (bodies, meshes);
        Ok(scene)
    }
}
