//! Comba's two tests of whatever has been placed, moved or changed: BOUNDS, and then CLASH.

use rustc_hash::FxHashSet;

use super::crowds::{crowd_of_component, show_volume};
use super::upkeep::keep_up_relations;
use crate::algebra::Frame;
use crate::knowledge::interpret::Interpreter;
use crate::knowledge::state::{Component, World, is_same_motion};
use crate::syntax::{Error, ErrorKind, Result, Symbol};
use crate::world::{Clash, Crowd};

/// Refuses a change of some components, unless their relations allow it and they pass the tests.
pub fn admit(interpreter: &mut Interpreter, before: &World, changed: &[Symbol], force: Option<f64>) -> Result<()> {
    keep_up_relations(interpreter, before, changed, force)?;
    test_placement(interpreter, before, changed)
}

/// Two that change together may go on overlapping by as much as they did in the world `before`.
pub fn test_placement(interpreter: &mut Interpreter, before: &World, changed: &[Symbol]) -> Result<()> {
    if interpreter.session.is_restoring {
        return Ok(());
    }
    let (world, is_changed) = (interpreter.state().world.clone(), FxHashSet::from_iter(changed));
    let components = || changed.iter().filter_map(|name| world.component(*name));
    components().try_for_each(|component| test_bounds(interpreter, &world, component))?;
    for component in components().filter(|each| each.membership.is_physical) {
        interpreter.check_interrupt()?;
        let near = component.rough_bounds().map(|bounds| world.near(&bounds)).unwrap_or_default();
        for other in near.into_iter().filter(|other| other.name() != component.name() && world.interferes(other)) {
            let olds = before
                .component(component.name())
                .zip(before.component(other.name()))
                .filter(|_| is_changed.contains(&other.name()));
            test_clash(interpreter, &world, [component, other], olds.map(|(a, b)| [&**a, &**b]))?;
        }
    }
    Ok(())
}

fn test_bounds(interpreter: &mut Interpreter, world: &World, component: &Component) -> Result<()> {
    // Its bodies are worked out now in any case, so that a fault in them is this command's and not the next one's.
    let crowd = crowd_of_component(interpreter, component)?;
    let Some(region) = &world.selections.working_region else { return Ok(()) };
    match interpreter
        .working_on(component.name().as_str(), is_large(crowd), |work| region.first_outside(crowd, work))?
    {
        Some(body) => Err(Error::new(
            ErrorKind::Bounds,
            format!("{body} would be out of bounds: it reaches outside the working region"),
        )
        .hint("nothing has changed; (WREGION) clears the region")),
        None => Ok(()),
    }
}

/// Whether a test of it may take long enough to be worth a thread.
fn is_large(crowd: &Crowd) -> bool {
    crowd.lumps.iter().map(|(_, lump)| lump.polyhedron.mesh.triangles.len()).sum::<usize>() > 2000
}

fn clashes(
    interpreter: &mut Interpreter,
    world: &World,
    [own, other]: [&Component; 2],
) -> Result<Vec<([String; 2], f64)>> {
    let (a, b) = (crowd_of_component(interpreter, own)?, crowd_of_component(interpreter, other)?);
    interpreter.working_on(own.name().as_str(), is_large(a) || is_large(b), |work| {
        let mut found = a.clashes_with(b, work)?;
        if let Some(region) = world.selections.interference_region.as_ref().filter(|_| !found.is_empty()) {
            found = a.clashes_with(&b.within(region, work)?, work)?;
        }
        Ok(found
            .iter()
            .map(|Clash { bodies, volume }| ([a.names[bodies[0]].clone(), b.names[bodies[1]].clone()], *volume))
            .collect())
    })
}

fn have_moved_as_one(new: [&Component; 2], old: [&Component; 2]) -> bool {
    let relative = |[a, b]: [&Component; 2]| Frame::from(b.named.placement).inverse().matrix * a.named.placement;
    new.iter().zip(old).all(|(new, old)| std::sync::Arc::ptr_eq(&new.named.instance, &old.named.instance))
        && is_same_motion(&relative(new), &relative(old), new[0].reach())
}

fn test_clash(
    interpreter: &mut Interpreter,
    world: &World,
    pair: [&Component; 2],
    olds: Option<[&Component; 2]>,
) -> Result<()> {
    if olds.is_some_and(|olds| have_moved_as_one(pair, olds)) {
        return Ok(());
    }
    let mut found = clashes(interpreter, world, pair)?;
    if let Some(olds) = olds.filter(|_| !found.is_empty()) {
        let allowed = clashes(interpreter, world, olds)?;
        found.retain(|(names, volume)| {
            !allowed.iter().any(|(same, old)| same == names && *volume <= old * (1.0 + 1e-7))
        });
    }
    let Some(([a, b], volume)) = found.iter().max_by(|a, b| a.1.total_cmp(&b.1)) else { return Ok(()) };
    let others = match found.len() {
        1 => String::new(),
        count => format!(", the most of {count} pairs of their bodies"),
    };
    let message = format!("{a} would clash with {b}: they overlap by {}{others}", show_volume(interpreter, *volume));
    Err(Error::new(ErrorKind::Clash, message)
        .hint(format!("nothing has changed; to allow it, (ISET (EXCEPT WORLD {})) first", pair[1].name())))
}
