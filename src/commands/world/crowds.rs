//! Objects and components as the bodies that can clash.

use nalgebra::Matrix4;

use crate::commands::bodies::check_body_count;
use crate::commands::ranges::rough;
use crate::knowledge::interpret::{Interpreter, Object, Scope};
use crate::knowledge::model::{Geometry, Region};
use crate::knowledge::state::{Component, World};
use crate::solid::{Lump, SolidError, Work, evaluate};
use crate::syntax::{Result, Symbol};
use crate::world::Crowd;

pub fn lumps_of(regions: &[Region], placement: &Matrix4<f64>, work: &Work) -> Result<Vec<Lump>, SolidError> {
    let mut lumps = Vec::new();
    for region in regions {
        lumps.append(&mut region.solid.moved(placement).placed_lumps(work)?);
    }
    Ok(lumps)
}

/// Every body in order, named by its path from `top`.
pub fn crowd_of_geometry(
    interpreter: &mut Interpreter,
    geometry: &Geometry,
    placement: &Matrix4<f64>,
    top: &str,
) -> Result<Crowd> {
    check_body_count(geometry)?;
    interpreter.working_on(top, geometry.solid.solid.is_cut || geometry.depth > 1, |work| {
        evaluate(geometry.content().distinct_regions().iter().map(|region| &region.solid.solid), work)?;
        let mut bodies = Vec::new();
        geometry.each_body(placement, &mut |body| {
            bodies.push((body.path(top), lumps_of(body.regions, &body.placement, work)?));
            work.check()
        })?;
        Ok(bodies.into_iter().collect())
    })
}

pub fn crowd_of_component<'a>(interpreter: &mut Interpreter, component: &'a Component) -> Result<&'a Crowd> {
    if let Some(crowd) = component.crowd.get() {
        return Ok(crowd);
    }
    let crowd = crowd_of_geometry(
        interpreter,
        &component.named.instance.geometry,
        &component.named.placement,
        component.name().as_str(),
    )?;
    Ok(component.crowd.get_or_init(|| crowd))
}

/// The bodies of those of some components that are physical.
pub fn crowd_of_components(interpreter: &mut Interpreter, world: &World, names: &[Symbol]) -> Result<Crowd> {
    let mut bodies = Vec::new();
    for component in names.iter().filter_map(|name| world.component(*name)).filter(|each| each.membership.is_physical) {
        bodies.extend(crowd_of_component(interpreter, component)?.bodies());
    }
    Ok(bodies.into_iter().collect())
}

/// The bodies of a group go by the names of their components.
pub fn crowd_of_object(interpreter: &mut Interpreter, object: &Object, scope: &Scope) -> Result<Crowd> {
    let (path, world) = (object.path(), interpreter.state().world.clone());
    let is_group =
        scope.origin.is_none() && object.root().named.is_some() && interpreter.state().is_group(Symbol::new(&path));
    if let Some(members) = is_group.then(|| world.members(Symbol::new(&path))).flatten() {
        return crowd_of_components(interpreter, &world, &members);
    }
    let (geometry, frame) = (interpreter.geometry(object)?, interpreter.frame(object, scope)?);
    crowd_of_geometry(interpreter, &geometry, &frame.matrix, &path)
}

/// What is in the way of some components: the rest of the interference set, within the interference region.
pub fn obstacles(interpreter: &mut Interpreter, movers: &[Symbol]) -> Result<Crowd> {
    let (world, movers) = (interpreter.state().world.clone(), rustc_hash::FxHashSet::from_iter(movers));
    let others = world.components().into_iter().filter(|each| !movers.contains(&each.name()) && world.interferes(each));
    let crowd = crowd_of_components(interpreter, &world, &Vec::from_iter(others.map(|each| each.name())))?;
    match &world.selections.interference_region {
        Some(region) => interpreter.working_on("the interference region", true, |work| crowd.within(region, work)),
        None => Ok(crowd),
    }
}

/// Such as `900 mm³`.
pub fn show_volume(interpreter: &Interpreter, volume: f64) -> String {
    format!("{} {}³", rough(volume), interpreter.state().definitions.unit.to_string().to_lowercase())
}
