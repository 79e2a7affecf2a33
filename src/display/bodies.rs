//! The bodies of an instance, with its holes and ghosts if they are wanted.

use std::sync::Arc;

use nalgebra::Matrix4;
use serde::Serialize;

use crate::commands::{crowd_of_geometry, meshed};
use crate::knowledge::interpret::Interpreter;
use crate::knowledge::limits;
use crate::knowledge::model::{Color, Geometry, Role};
use crate::knowledge::state::Named;
use crate::solid::{Mesh, Reach, SolidError, Work, evaluate};
use crate::syntax::{Result, with_stack};

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Look {
    Solid,
    Clashing,
    Hole,
    Ghost,
}

pub struct Shown {
    pub path: String,
    pub mesh: Arc<Mesh>,
    pub placement: Matrix4<f64>,
    pub color: [u8; 3],
    pub look: Look,
}

fn add_solids(
    geometry: &Geometry,
    placement: &Matrix4<f64>,
    top: &str,
    look: Look,
    all: &mut Vec<Shown>,
    work: &Work,
) -> Result<(), SolidError> {
    evaluate(geometry.content().distinct_regions().iter().map(|region| &region.solid.solid), work)?;
    geometry.each_body(placement, &mut |body| {
        let path = body.path(top);
        let regions = meshed("", body.regions, &body.placement, work)?.into_iter();
        all.extend(regions.map(|each| Shown {
            path: path.clone(),
            mesh: each.mesh,
            placement: each.placement,
            color: each.color,
            look,
        }));
        work.check()
    })
}

/// The pieces without substance whose looks are wanted, at any depth.
fn add_others(
    geometry: &Geometry,
    placement: &Matrix4<f64>,
    path: &str,
    wanted: &[Look],
    all: &mut Vec<Shown>,
    work: &Work,
) -> Result<(), SolidError> {
    work.check()?;
    for (index, child) in geometry.children.iter().enumerate() {
        let (path, solid) = (|| format!("{path}.{}", geometry.label(index)), child.solid().moved(placement));
        let look = if child.role == Role::Ghost { Look::Ghost } else { Look::Hole };
        if child.role == Role::Solid && !child.instance.geometry.children.is_empty() {
            with_stack(|| {
                add_others(&child.instance.geometry, &(placement * child.placement), &path(), wanted, all, work)
            })?;
        } else if child.role != Role::Solid && wanted.contains(&look) && matches!(solid.reach(), Reach::Within(_)) {
            all.push(Shown {
                path: path(),
                mesh: solid.solid.mesh(work)?,
                placement: solid.placement,
                color: Color::PLAIN.0,
                look,
            });
        }
    }
    Ok(())
}

/// Those of the components of a group go by their own names. A graphic component is always shown, as a ghost.
pub fn shown(interpreter: &mut Interpreter, subject: &Arc<Named>, wanted: &[Look]) -> Result<Vec<Shown>> {
    let (state, top) = (interpreter.state().clone(), subject.recipe.name);
    let pieces = subject.instance.geometry.total(&|child| f64::from(child.instance.geometry.children.is_empty()));
    if pieces > limits::VIEWED_PIECES as f64 {
        return Err(limits::exceeded(&format!("{top} has too many pieces for the viewer"), limits::VIEWED_PIECES)
            .hint("MAKE a smaller one to look at"));
    }
    let wholes: Vec<(&Arc<Named>, bool)> = match state.is_group(top).then(|| state.world.members(top)).flatten() {
        Some(members) => members
            .into_iter()
            .filter_map(|name| state.world.component(name))
            .map(|each| (&each.named, each.membership.is_physical))
            .collect(),
        None => vec![(subject, true)],
    };
    let mut clashing = rustc_hash::FxHashSet::default();
    if wanted.contains(&Look::Clashing) {
        let mut bodies = Vec::new();
        for (named, _) in wholes.iter().filter(|(_, is_physical)| *is_physical) {
            bodies.extend(
                crowd_of_geometry(interpreter, &named.instance.geometry, &named.placement, named.recipe.name.as_str())?
                    .bodies(),
            );
        }
        let crowd = crate::world::Crowd::from_iter(bodies);
        let clashes = interpreter.working_on(top, true, |work| crowd.clashes(work))?;
        clashing.extend(clashes.iter().flat_map(|clash| clash.bodies).map(|body| crowd.names[body].clone()));
    }
    let mut all = interpreter.working_on(top, true, |work| {
        let mut all = Vec::new();
        for (named, is_physical) in &wholes {
            let (geometry, name, look) = (
                &named.instance.geometry,
                named.recipe.name.as_str(),
                if *is_physical { Look::Solid } else { Look::Ghost },
            );
            add_solids(geometry, &named.placement, name, look, &mut all, work)?;
            if wanted.contains(&Look::Hole) || wanted.contains(&Look::Ghost) {
                add_others(geometry, &named.placement, name, wanted, &mut all, work)?;
            }
        }
        Ok(all)
    })?;
    all.iter_mut().filter(|body| clashing.contains(&body.path)).for_each(|body| body.look = Look::Clashing);
    Ok(all)
}
