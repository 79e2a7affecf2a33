//! What a move means for the relations of what has moved: it is refused, or works a joint, or ends a relation.

use std::sync::Arc;

use nalgebra::{Matrix4, Point3, Vector3};
use rustc_hash::FxHashSet;

use super::crowds::crowd_of_component;
use crate::algebra::numeric::Interval;
use crate::algebra::{Frame, nearly_equal};
use crate::commands::ranges::rough;
use crate::knowledge::interpret::Interpreter;
use crate::knowledge::state::{Bond, Component, Drive, Joint, Tie, World, is_same_motion};

use crate::syntax::{Error, ErrorKind, Result, Symbol};

/// The two ends of a relation in one state of the world.
struct Ends<'a> {
    a: &'a Component,

    /// Of the first in the frame of the second.
    relative: Matrix4<f64>,
}

impl<'a> Ends<'a> {
    fn of(tie: &Tie, world: &'a World) -> Option<Self> {
        let (a, holder) = (world.component(tie.a)?, world.component(tie.holder())?);
        let b = holder.named.placement_of(tie.b.split_path().1)?;
        Some(Self { a, relative: Frame::from(b).inverse().matrix * a.named.placement })
    }
}

fn refusal(message: String, hint: String) -> Error {
    Error::new(ErrorKind::Constraint, message).hint(hint)
}

/// World up, in a frame.
pub fn up_in(placement: &Matrix4<f64>) -> Vector3<f64> {
    Frame::from(*placement).inverse().matrix.transform_vector(&Vector3::z())
}

pub fn are_touching(interpreter: &mut Interpreter, a: Symbol, b: Symbol) -> Result<bool> {
    let world = interpreter.state().world.clone();
    let Some((own, other)) = world.component(a).zip(world.component(b)) else { return Ok(false) };
    let (own, other) = (crowd_of_component(interpreter, own)?, crowd_of_component(interpreter, other)?);
    Ok(interpreter.working_on(a, true, |work| own.clearance(other, work))? == Some(0.0))
}

pub fn keep_up_relations(
    interpreter: &mut Interpreter,
    before: &World,
    changed: &[Symbol],
    force: Option<f64>,
) -> Result<()> {
    let (after, mut seen) = (interpreter.state().world.clone(), FxHashSet::default());
    for tie in changed.iter().flat_map(|name| after.ties_of(*name)).filter(|tie| seen.insert(Arc::as_ptr(tie))) {
        let Some((old, new)) = Ends::of(tie, before).zip(Ends::of(tie, &after)) else { continue };
        let reach = old.a.reach().max(new.a.reach());
        let has_slipped = !is_same_motion(&old.relative, &new.relative, reach);
        let (a, b) = (tie.a, tie.b);
        let bond = match &tie.bond {
            Bond::Joint(joint) if has_slipped => Some(Bond::Joint(worked(tie, joint, &old, &new, reach)?)),
            Bond::Resting { most_tilt, .. } if has_slipped => are_touching(interpreter, a, tie.holder())?
                .then(|| Bond::Resting { most_tilt: *most_tilt, up: up_in(&new.a.named.placement) }),
            Bond::Resting { most_tilt, up } => {
                let up = new.a.named.placement.transform_vector(up);
                let tilt = up.xy().norm().atan2(up.z).to_degrees();
                if tilt > most_tilt + 1e-9 {
                    let message = format!(
                        "{a} would fall off {b}: it would tilt {} degrees, and rests only up to {}",
                        rough(tilt),
                        rough(*most_tilt)
                    );
                    return Err(refusal(message, format!("tilt it less, or (AFFIX {a} {b}) rigidly")));
                }
                continue;
            }
            Bond::Constraint { way, is_turn, force: holds }
                if has_slipped && old.a.named.placement != new.a.named.placement =>
            {
                match (goes_that_way(way, *is_turn, &old, &new, reach), holds) {
                    (false, _) => continue,
                    (true, Some(holds)) if force.is_some_and(|force| force > *holds) => None,
                    (true, _) => {
                        let way_out = holds
                            .map(|holds| format!(", or add a (FORCE n) above {}", rough(holds)))
                            .unwrap_or_default();
                        return Err(refusal(
                            format!("{b} constrains {a} from moving that way"),
                            format!("(UNFIX {a} {b}){way_out}"),
                        ));
                    }
                }
            }
            _ => continue,
        };
        interpreter.state_mut().world.untie(a, |other| std::ptr::eq(other, &**tie));
        match bond {
            Some(bond) => interpreter.state_mut().world.tie(Tie { a, b, bond }),
            None if interpreter.session.is_restoring => {}
            None if tie.is_attachment() => interpreter.remark(Error::note(format!("{a} no longer rests on {b}"))),
            None => interpreter.remark(Error::note(format!("{a} is forced past {b}, which no longer constrains it"))),
        }
    }
    Ok(())
}

/// The joint after a motion, which must be one that it allows.
fn worked(tie: &Tie, joint: &Joint, old: &Ends, new: &Ends, reach: f64) -> Result<Joint> {
    let (Tie { a, b, .. }, change) = (tie, Frame::from(old.relative).inverse().matrix * new.relative);
    let (axis, (i, j)) = (joint.direction.axis, joint.direction.axis.plane());
    let amount = match joint.drive {
        Drive::Dimension(name) => {
            new.a.named.instance.number(name).unwrap_or(0.0) - old.a.named.instance.number(name).unwrap_or(0.0)
        }
        Drive::Free { .. } if joint.is_turn => {
            joint.direction.sign() * change[(j, i)].atan2(change[(i, i)]).to_degrees()
        }
        Drive::Free { .. } => joint.direction.sign() * change[(axis.index(), 3)],
    };
    if !is_same_motion(&joint.by(amount).matrix(), &change, reach) {
        let way = if joint.is_turn { "turn about" } else { "slide along" };
        let hint = match joint.drive {
            Drive::Dimension(name) => format!("(SET {a}.{name} value) works the joint, and (UNFIX {a} {b}) frees it"),
            Drive::Free { .. } => format!("move {} instead, or (UNFIX {a} {b})", tie.holder()),
        };
        return Err(refusal(format!("{a} is jointed to {b}, and can only {way} its own {axis:?} axis"), hint));
    }
    let Drive::Free { value, limits: limits @ Interval { low, high } } = joint.drive else { return Ok(joint.clone()) };
    let mut values =
        [0.0, 360.0, -360.0].into_iter().take(if joint.is_turn { 3 } else { 1 }).map(|turn| value + amount + turn);
    let value = values
        .find(|&value| nearly_equal(limits.nearest(value) - low + 1.0, value - low + 1.0) || limits.contains(value))
        .ok_or_else(|| {
            let message = format!(
                "the joint of {a} would be at {}, past its limits, {} to {}",
                rough(value + amount),
                rough(low),
                rough(high)
            );
            refusal(message, format!("it is now at {}", rough(value)))
        })?;
    Ok(Joint { drive: Drive::Free { value: limits.nearest(value), limits }, ..joint.clone() })
}

/// Whether the middle of the first has gone along `way`, or the first has turned about it.
fn goes_that_way(way: &Vector3<f64>, is_turn: bool, old: &Ends, new: &Ends, reach: f64) -> bool {
    if is_turn {
        let turn = new.relative * Frame::from(old.relative).inverse().matrix;
        let sines = Vector3::new(turn.m32 - turn.m23, turn.m13 - turn.m31, turn.m21 - turn.m12);
        let is_half_turn_about_it = turn.trace().abs() < 1e-9 && (turn.transform_vector(way) + way).norm() > 1e-6;
        return sines.dot(way) > 1e-9 || is_half_turn_about_it;
    }
    let middle =
        new.a.named.instance.geometry.solid.reach().bounds().map_or(Point3::origin(), |bounds| bounds.centre());
    (new.relative.transform_point(&middle) - old.relative.transform_point(&middle)).dot(way) > 1e-10 * reach
}
