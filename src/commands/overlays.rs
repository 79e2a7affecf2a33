//! What a picture may show beside an object's own bodies: clashes, graphic components, and the course of a motion.

use std::sync::Arc;

use nalgebra::{Matrix4, Point3, Vector3};

use super::bodies::meshed;
use super::scenes::{Staged, staged};
use super::world::{Motion, crowd_of_geometry};
use crate::algebra::Frame;
use crate::drawing::{Body, Scene};
use crate::knowledge::interpret::{Interpreter, Object, Scope};
use crate::solid::{Bounds, Frustum, Section};
use crate::syntax::{ErrorKind, Form, Kind, Result, Symbol};

const CLASHING: [u8; 3] = [0xE0, 0x30, 0x28];
const NOT_CLASHING: [u8; 3] = [0xD5, 0xD8, 0xDC];
const COURSE: [u8; 3] = [0xF2, 0x8C, 0x1B];
const STEPS_OF_A_COURSE: usize = 48;

fn paled(color: [u8; 3]) -> [u8; 3] {
    color.map(|channel| 255 - (255 - channel) / 3)
}

pub fn bounds_of(body: &Body) -> Option<Bounds> {
    Bounds::of_points(body.mesh.vertices.iter().map(|vertex| body.placement.transform_point(vertex)))
}

/// Makes the bodies that clash red, and the rest grey.
pub fn color_clashes(interpreter: &mut Interpreter, object: &Object, scope: &Scope, staged: &mut Staged) -> Result<()> {
    let (geometry, frame) = (interpreter.geometry(object)?, interpreter.frame(object, scope)?);
    let crowd = crowd_of_geometry(interpreter, &geometry, &frame.matrix, &object.path())?;
    staged.scene.bodies.iter_mut().for_each(|body| body.color = NOT_CLASHING);
    for body in interpreter.working_out(object, true, |work| crowd.clashes(work))?.iter().flat_map(|clash| clash.bodies)
    {
        staged.scene.bodies[staged.members[body].clone()].iter_mut().for_each(|region| region.color = CLASHING);
    }
    Ok(())
}

/// Those of a group, in pale colours.
pub fn graphic_components(interpreter: &mut Interpreter, object: &Object) -> Result<Vec<Body>> {
    let (state, path) = (interpreter.state().clone(), Symbol::new(&object.path()));
    let names = state.is_group(path).then(|| state.world.members(path)).flatten().unwrap_or_default();
    let drawn: Vec<_> = names
        .into_iter()
        .filter_map(|name| state.world.component(name))
        .filter(|each| !each.membership.is_physical)
        .collect();
    interpreter.working_out(object, !drawn.is_empty(), |work| {
        let mut bodies = Vec::new();
        for named in drawn.iter().map(|each| &each.named) {
            named.instance.geometry.each_body(&named.placement, &mut |body| {
                meshed("", body.regions, &body.placement, work).map(|found| bodies.extend(found))
            })?;
        }
        Ok(bodies
            .into_iter()
            .map(|each| Body { mesh: each.mesh, placement: each.placement, color: paled(each.color) })
            .collect())
    })
}

/// What some work makes of an object in each of about so many states of the motion that an option names.
pub fn in_each_state<T>(
    interpreter: &mut Interpreter,
    object: &Object,
    (option, steps): (&Form, usize),
    scope: &Scope,
    work: impl Fn(&mut Interpreter, &Object) -> Result<T>,
) -> Result<Vec<T>> {
    if object.root().named.is_none() {
        return Err(option
            .error(ErrorKind::Value, "only a named instance, or the world, can be shown in motion")
            .hint("MAKE it first"));
    }
    let (motion, path) =
        (Motion::read(interpreter, option, scope)?, option.derive(Kind::Symbol(Symbol::new(&object.path()))));
    let states = motion.states(steps);
    let mut one = |(index, state): (usize, &Vec<f64>)| {
        interpreter.poll("moving", Some(index as f64 / states.len() as f64))?;
        motion.posed(interpreter, state, scope, |interpreter| {
            interpreter.object(&path, scope).and_then(|object| work(interpreter, &object))
        })
    };
    states.iter().enumerate().map(&mut one).collect()
}

/// A line along the course of the body that goes farthest, and a pale copy of all that moves where it ends.
pub fn course(interpreter: &mut Interpreter, object: &Object, option: &Form, scope: &Scope) -> Result<Vec<Body>> {
    let scenes: Vec<Scene> =
        in_each_state(interpreter, object, (option, STEPS_OF_A_COURSE), scope, |interpreter, object| {
            Ok(staged(interpreter, object, scope, None, None)?.scene)
        })?;
    let (first, last) = (&scenes[0].bodies, &scenes[scenes.len() - 1].bodies);
    let middle = |body: &Body| Some(body.placement.transform_point(&body.mesh.bounds()?.centre()));
    let course_of = |index: usize| Vec::from_iter(scenes.iter().filter_map(|scene| middle(scene.bodies.get(index)?)));
    let length = |points: &Vec<Point3<f64>>| points.array_windows().map(|[from, to]| (to - from).norm()).sum::<f64>();
    let moved = |&index: &usize| {
        scenes.iter().any(|scene| scene.bodies.get(index).is_some_and(|body| body.placement != first[index].placement))
    };
    let points = (0..first.len()).filter(moved).map(course_of).max_by(|a, b| length(a).total_cmp(&length(b)));
    let points = points.ok_or_else(|| {
        option
            .error(ErrorKind::Value, format!("this moves nothing of {}", object.path()))
            .hint("draw the WORLD, or the instance that moves")
    })?;

    let width =
        first.iter().filter_map(bounds_of).reduce(|a, b| a.union(&b)).map_or(0.0, |all| all.size().norm() / 150.0);
    let rod = Arc::new(
        Frustum { section: Section::Circle { facets: 12 }, length: 1.0, bottom_scale: width, top_scale: width }.mesh(),
    );
    let leg = |[from, to]: &[Point3<f64>; 2]| {
        let along: [f64; 3] = (to - from).try_normalize(0.0)?.into();
        let stretch = Matrix4::new_nonuniform_scaling(&Vector3::new(1.0, 1.0, (to - from).norm()));
        let placement = (Frame::least_turn(&[0.0, 0.0, 1.0].into(), &along.into()).matrix * stretch)
            .append_translation(&from.coords);
        Some(Body { mesh: rod.clone(), placement, color: COURSE })
    };
    let ends = last
        .iter()
        .zip(first)
        .filter(|(end, start)| end.placement != start.placement)
        .map(|(end, _)| Body { color: paled(end.color), ..end.clone() });
    Ok(points.array_windows().filter_map(leg).chain(ends).collect())
}
