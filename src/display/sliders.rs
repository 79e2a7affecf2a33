//! Sliders: for each dimension whose range is a BETWEEN, and for each joint.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::algebra::numeric::Interval;
use crate::commands::rig_instances;
use crate::knowledge::interpret::{Goal, Interpreter, Object, Scope};
use crate::knowledge::model::{Child, Instance};
use crate::knowledge::state::{Bond, Named};
use crate::syntax::{ErrorKind, Form, Kind, Result, Symbol, symbol, with_stack};

/// Of a world, only so many components have sliders. The rest have theirs when they are picked.
const MAX_COMPONENTS: usize = 50;
const MAX_SLIDERS: usize = 100;

#[derive(Serialize)]
pub struct Slider {
    path: String,
    value: f64,
    low: f64,
    high: f64,
    step: f64,
}

/// The paths of each instance's joints and whether they turn, with the version of it that they were found for.
#[derive(Default)]
pub struct Sliders(FxHashMap<Symbol, (u64, Vec<(Symbol, bool)>)>);

fn counts_with(form: &Form, name: Symbol) -> bool {
    match form.call() {
        Some((head, [header, ..])) if head == symbol!("REPEAT") && header.mentions(name) => true,
        Some((head, [only])) if matches!(head.as_str(), "ROUND" | "FLOOR") && only.symbol() == Some(name) => true,
        _ => with_stack(|| form.list().unwrap_or_default().iter().any(|item| counts_with(item, name))),
    }
}

/// `otherwise` gives the range of one that has none, from its value.
pub fn slider(
    interpreter: &mut Interpreter,
    object: &Object,
    slot: usize,
    otherwise: impl Fn(f64) -> Option<Interval>,
) -> Option<Slider> {
    let (dimension, value) =
        (&object.prototype.dimensions[slot], interpreter.dimension(object, slot).ok()?.as_scalar()?.value);
    let is_between = dimension.range.as_ref().and_then(Form::head) == Some(symbol!("BETWEEN"));
    let Interval { low, high } = if is_between { interpreter.limits_of(object, slot).ok()? } else { otherwise(value)? };
    let is_count = [low, high, value].iter().all(|each| each.fract() == 0.0)
        && object.prototype.structure.as_ref().is_some_and(|structure| counts_with(structure, dimension.name.symbol()));
    let step = if is_count { 1.0 } else { 10_f64.powf(((high - low) / 100.0).log10().floor()) };
    (high > low).then(|| Slider { path: format!("{}.{}", object.path(), dimension.name), value, low, high, step })
}

fn has_joints(instance: &Instance) -> bool {
    let is_jointed = |instance: &Instance| {
        instance.prototype.structure.as_ref().is_some_and(|structure| structure.mentions(symbol!("JOINT")))
    };
    is_jointed(instance) || instance.geometry.total(&|child: &Child| f64::from(is_jointed(&child.instance))) > 0.0
}

/// The dimension that works each joint: the top instance's, if the joint follows just one, or else its own.
fn joints(interpreter: &mut Interpreter, name: Symbol) -> Result<Vec<(Symbol, bool)>> {
    let (_, derivation) = interpreter.supposing(|interpreter| {
        interpreter.derive(Goal::Joints, &Scope::default(), |interpreter, _| rig_instances(interpreter, &[name]))
    })?;
    let paths = derivation.joints.iter().filter_map(|mark| {
        let path = match mark.amount.expr().variables()[..] {
            [] => mark.name.clone(),
            [only] => derivation
                .unknown(only)
                .and_then(|unknown| Some(format!("{}.{}", unknown.root.as_ref()?.name, unknown.label.as_str()?)))?,
            _ => return None,
        };
        Some((Symbol::new(&path), mark.is_turn))
    });
    Ok(paths.collect())
}

impl Sliders {
    pub fn of(&mut self, interpreter: &mut Interpreter, subject: &Arc<Named>) -> Result<Vec<Slider>> {
        let (state, top, scope) = (interpreter.state().clone(), subject.recipe.name, Scope::default());
        let names = state.is_group(top).then(|| state.world.members(top)).flatten().unwrap_or(vec![top]);
        let mut all: Vec<Slider> = Vec::new();
        for named in names.iter().take(MAX_COMPONENTS).filter_map(|name| state.instance(*name)) {
            let (name, object) = (named.recipe.name, interpreter.open(named, &scope)?);
            all.extend(
                object.prototype.declared().filter_map(|(slot, _)| slider(interpreter, &object, slot, |_| None)),
            );

            let is_hinged =
                state.world.ties_of(name).iter().any(|tie| tie.a == name && matches!(tie.bond, Bond::Joint(_)));
            let version = object.prototype.id * 2 + u64::from(is_hinged);
            if self.0.get(&name).is_none_or(|(known, _)| *known != version) {
                let found = match if is_hinged || has_joints(&named.instance) {
                    joints(interpreter, name)
                } else {
                    Ok(Vec::new())
                } {
                    Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
                    found => found.unwrap_or_default(),
                };
                self.0.insert(name, (version, found));
            }
            let size = named
                .instance
                .geometry
                .solid
                .reach()
                .bounds()
                .map_or(1.0, |bounds| 10_f64.powf(bounds.size().max().log10().ceil()));
            for (path, is_turn) in self.0[&name].1.iter().take(MAX_SLIDERS) {
                let Ok((owner, Some(slot))) =
                    interpreter.follow(*path, &named.recipe.site.derive(Kind::Symbol(*path)), &scope)
                else {
                    continue;
                };
                let reach = if *is_turn { 180.0 } else { size };
                let found =
                    slider(interpreter, &owner, slot, |value| Some(Interval::new(-reach, reach).hull(value.into())));
                all.extend(found.filter(|new| all.iter().all(|known| known.path != new.path)));
            }
        }
        all.truncate(MAX_SLIDERS);
        Ok(all)
    }
}
