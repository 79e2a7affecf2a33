//! PLAN, for a component that translates and for joints.

use nalgebra::{Matrix4, Vector3};

use super::crowds::{crowd_of_components, obstacles, show_volume};
use super::motion::{Motion, Mover};
use super::placing::note_far_origin;
use super::rig::{rigging, standing};
use super::selections::WALL;
use super::sets::component;

use crate::algebra::numeric::Interval;
use crate::commands::ranges::rough;
use crate::commands::supposition::Knob;
use crate::knowledge::interpret::{Call, Interpreter};
use crate::knowledge::model::Value;
use crate::syntax::{Error, ErrorKind, Form, Result, Symbol, columns, listing, round_to_digits, symbol};
use crate::world::{Crowd, JOINT_ATTEMPTS, joint_path, route};

const USUAL_SEED: u64 = 1980;
const STATES_TO_KEEP_RELATIONS: usize = 60;

pub fn plan(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    match call.arguments {
        [name, goal] if name.symbol().is_some() => translation(interpreter, name, goal, call),
        _ => joint_motion(interpreter, call),
    }
}

fn answer(
    interpreter: &mut Interpreter,
    moves: &[Symbol],
    heading: &[&str],
    points: &[Vec<f64>],
    remark: &str,
) -> Value {
    let leg =
        |[from, to]: &[Vec<f64>; 2]| from.iter().zip(to).map(|(from, to)| (to - from).powi(2)).sum::<f64>().sqrt();
    let length = round_to_digits(points.array_windows().map(leg).sum(), 10);
    let rows = points.iter().map(|point| point.iter().map(|each| rough(*each)).collect());
    let rows: Vec<Vec<String>> =
        [heading.iter().map(|name| (*name).to_owned()).collect()].into_iter().chain(rows).collect();
    interpreter.present(format!(
        "{}\nlength {}{}",
        columns(&rows),
        rough(length),
        if points.len() > 2 { remark } else { "" }
    ));
    let points = points.iter().map(|point| point.iter().copied().collect::<Value>()).collect();
    Value::record([("points", points), ("length", length.into()), ("moves", moves.iter().copied().collect())])
}

fn blocked(interpreter: &Interpreter, end: &str, [a, b]: [&str; 2], volume: f64) -> Error {
    let error = match b {
        WALL => Error::new(
            ErrorKind::Bounds,
            format!("the {end} is out of bounds: there {a} reaches outside the working region"),
        ),
        _ => Error::new(
            ErrorKind::Clash,
            format!("the {end} is in collision: there {a} clashes with {b}, by {}", show_volume(interpreter, volume)),
        ),
    };
    error.hint("a path must begin and end clear; (ISET ...) says what is in the way")
}

fn not_found(budget: &str) -> Error {
    Error::new(ErrorKind::Path, format!("no path was found within the budget of {budget}"))
}

fn breaks_a_relation(error: Error) -> Error {
    if error.kind() != ErrorKind::Constraint {
        return error;
    }
    let message =
        format!("no path was found that keeps the relations: along the one that was found, {}", error.message());
    Error::new(ErrorKind::Path, message)
        .hint("one may still exist, since the search knows only of clashes; plan it in stages")
}

fn translation(interpreter: &mut Interpreter, subject: &Form, goal: &Form, call: Call) -> Result<Value> {
    let (name, goal) =
        (component(interpreter, subject, call.scope)?, interpreter.plain_point(goal, call.scope)?.coords);
    note_far_origin(interpreter, name, call);
    let world = interpreter.state().world.clone();
    let (names, start) = (
        world.with_followers(&[name]),
        interpreter.state().instance(name).map_or(goal, |named| named.placement.column(3).xyz()),
    );
    let (movers, others) = (crowd_of_components(interpreter, &world, &names)?, obstacles(interpreter, &names)?);
    let region = world.selections.working_region.as_deref();
    for (end, offset) in [("start", Vector3::zeros()), ("goal", goal - start)] {
        let there: Crowd = movers
            .bodies()
            .map(|(name, lumps)| {
                (name, lumps.iter().map(|lump| lump.moved(&Matrix4::new_translation(&offset))).collect())
            })
            .collect();
        let (outside, clashes) = interpreter.working_on(name.as_str(), true, |work| {
            Ok((
                region.map(|region| region.first_outside(&there, work)).transpose()?.flatten(),
                there.clashes_with(&others, work)?,
            ))
        })?;
        let clash = clashes
            .first()
            .map(|clash| ([&*there.names[clash.bodies[0]], &*others.names[clash.bodies[1]]], clash.volume));
        if let Some((bodies, volume)) = outside.map(|body| ([body, WALL], 0.0)).or(clash) {
            return Err(blocked(interpreter, end, bodies, volume));
        }
    }
    let motion = |points| Motion::new(Mover::Component(name), points, call.form);
    motion(vec![start.as_slice().into(), goal.as_slice().into()]).keep_relations(interpreter, 1, call.scope)?;
    let others: Crowd = others.bodies().chain(region.into_iter().flat_map(|region| region.wall.bodies())).collect();
    let found = interpreter.working_on(name.as_str(), true, |work| route(&movers, &others, goal - start, work))?;
    let found = found.ok_or_else(|| {
        not_found("the search")
            .hint(format!("one may still exist, above all if {name} may turn: only translations are tried"))
    })?;
    if found.may_be_long {
        let note = Error::note(
            "curved or intricate bodies were simplified for the search, so a path through a tight gap or a hollow may be shorter",
        );
        interpreter.remark(note.at(call.form.span()).hint("fewer FACETS make them simpler"));
    }
    let noise = 1e-12 * found.offsets.iter().map(|offset| (start + offset).amax()).fold(0.0, f64::max);
    let tidy = |each: &f64| if each.abs() < noise { 0.0 } else { round_to_digits(*each, 12) };
    let points: Vec<Vec<f64>> =
        found.offsets.iter().map(|offset| (start + offset).iter().map(tidy).collect()).collect();
    motion(points.clone()).keep_relations(interpreter, 1, call.scope).map_err(breaks_a_relation)?;
    Ok(answer(
        interpreter,
        &[name],
        &["x", "y", "z"],
        &points,
        if found.may_be_long { "" } else { ", at or near the shortest" },
    ))
}

/// Where a joint may go: within its range, or else well past both ends.
fn limits(interpreter: &mut Interpreter, knob: &Knob, goal: f64, call: Call) -> Result<(f64, Interval)> {
    let (start, allowed) = knob.present_and_limits(interpreter, call.scope)?;
    if !crate::algebra::nearly_equal(allowed.nearest(goal), goal) {
        let message = format!(
            "the goal is beyond the joint limits: {} would be {}, and may be {} to {}",
            knob.path,
            rough(goal),
            rough(allowed.low),
            rough(allowed.high)
        );
        return Err(knob.place.error(ErrorKind::Constraint, message).hint("choose another goal, or widen its BETWEEN"));
    }
    let (ends, room) = (Interval::from(start).hull(goal.into()), (goal - start).abs().max(180.0));
    Ok((
        start,
        if allowed == Interval::ALL { Interval::new(ends.low - room, ends.high + room) } else { allowed.hull(ends) },
    ))
}

fn joint_motion(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (mut places, mut goal, mut seed) = (Vec::new(), Vec::new(), USUAL_SEED);
    for form in call.arguments {
        match form.list() {
            Some([head, number]) if head.symbol() == Some(symbol!("SEED")) && !places.is_empty() => {
                seed = interpreter.whole_number(number, call.scope)?.cast_unsigned()
            }
            Some([place, value]) => {
                places.push(place);
                goal.push(interpreter.number(value, call.scope)?.value);
            }
            _ => {
                return Err(form
                    .expected("a dimension and its goal, such as (ARM.ELBOW 90)")
                    .hint("or write (PLAN name (x y z))"));
            }
        }
    }
    let knobs = Knob::read_all(interpreter, places, call)?;
    let (start, limits): (Vec<f64>, Vec<Interval>) =
        knobs.iter().zip(&goal).map(|(knob, goal)| limits(interpreter, knob, *goal, call)).collect::<Result<_>>()?;
    let motion = |points| Motion::new(Mover::Dimensions(knobs.clone()), points, call.form);
    motion(vec![start.clone(), goal.clone()]).keep_relations(interpreter, 1, call.scope)?;
    let mut rigging = rigging(interpreter, &knobs, [&start, &goal], &limits, call)?.map_err(|reason| {
        Error::new(ErrorKind::Value, format!("PLAN moves rigid bodies by formulas, but {reason}"))
            .hint("put each link, with its holes, in a PART of its own; FIRST-CLASH takes any dimension")
    })?;
    let world = &interpreter.state().world;
    let region = world
        .selections
        .working_region
        .as_ref()
        .filter(|_| knobs.iter().any(|knob| world.component(knob.instance).is_some()));
    rigging.parts.extend(region.into_iter().flat_map(|region| standing(&region.wall)));
    let (own, mut mechanism, (start, goal, limits)) = (rigging.own, rigging.into_mechanism(), (&start, &goal, &limits));
    let (joined, outcome) = interpreter.working_on(knobs[0].instance.as_str(), true, move |work| {
        let joined = mechanism.settle_neighbours(start, limits, own, work)?;
        let joined: Vec<String> = joined.into_iter().map(|pair| mechanism.names(pair).join(" with ")).collect();
        for (end, at) in [("start", start), ("goal", goal)] {
            if let Some((pair, volume)) = mechanism.clash_at(at, work)? {
                return Ok((joined, Err((end, mechanism.names(pair).map(str::to_owned), volume))));
            }
        }
        Ok((joined, Ok(joint_path(&mechanism, [start, goal], limits, seed, work)?)))
    })?;
    if !joined.is_empty() {
        interpreter.remark(Error::note(format!(
            "bodies that overlap at their joint however it is set are not tested: {}",
            listing(joined)
        )));
    }
    let found = outcome.map_err(|(end, [a, b], volume)| blocked(interpreter, end, [&a, &b], volume))?;
    let hint = "one may still exist: try another (SEED n), or name more joints, even with their present values";
    let points = found.ok_or_else(|| not_found(&format!("{JOINT_ATTEMPTS} random tries")).hint(hint))?;
    if knobs.iter().any(|knob| interpreter.state().world.with_followers(&[knob.instance]).len() > 1) {
        motion(points.clone())
            .keep_relations(interpreter, STATES_TO_KEEP_RELATIONS, call.scope)
            .map_err(breaks_a_relation)?;
    }
    let moves: Vec<Symbol> = knobs.iter().map(|knob| knob.path).collect();
    Ok(answer(
        interpreter,
        &moves,
        &Vec::from_iter(moves.iter().map(|path| path.as_str())),
        &points,
        ", shortened but not the shortest",
    ))
}
