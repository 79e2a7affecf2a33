//! The current point, and the rotated coordinates that it can move in.

use nalgebra::{Matrix3, Point3, Rotation3, Unit, Vector3};

use crate::commands::bodies::empty;
use crate::commands::placements::tidy;
use crate::knowledge::interpret::{Call, Interpreter};
use crate::knowledge::model::Value;
use crate::knowledge::state::{Accepted, Pointer, Subject};
use crate::solid::Lump;
use crate::syntax::{Datum, Error, ErrorKind, Form, Result};

/// Changes the pointer, as a step for UNDO.
pub fn change(interpreter: &mut Interpreter, call: Call, change: impl FnOnce(&mut Pointer)) {
    let state = interpreter.state_mut();
    change(&mut state.pointer);
    state.record(call.form.clone(), Subject::Unsaved);
}

pub fn plain_point(interpreter: &mut Interpreter, form: &Form, call: Call) -> Result<Point3<f64>> {
    interpreter.plain_point(form, call.scope)
}

fn direction(interpreter: &Interpreter, form: &Form) -> Result<Vector3<f64>> {
    let name = form.symbol().map_or("", |name| name.as_str());
    let along = match name.strip_prefix(['+', '-']).unwrap_or(name).as_bytes() {
        [letter @ b'X'..=b'Z'] => Vector3::ith(usize::from(letter - b'X'), 1.0),
        [letter @ b'U'..=b'W'] => interpreter.state().pointer.axes.column(usize::from(letter - b'U')).into(),
        _ => {
            return Err(form
                .expected("a direction")
                .hint("write X, Y or Z, or U, V or W for the rotated ones; -X is the other way"));
        }
    };
    Ok(if name.starts_with('-') { -along } else { along })
}

pub fn point(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let now = interpreter.state().pointer.point;
    let next = match call.arguments {
        [] => return Ok(now.iter().copied().collect()),
        [way, limit] => {
            let way = direction(interpreter, way)?;
            let is_tuple =
                limit.list().is_some_and(|items| items.len() == 3) && interpreter.is_tuple(limit, call.scope);
            let numbers = if is_tuple {
                interpreter.point(limit, call.scope)?.0.into()
            } else {
                interpreter.coordinates(limit, call.scope)?
            };
            now + way
                * match &numbers[..] {
                    [x, y, z] => (Point3::new(x.value, y.value, z.value) - now).dot(&way),
                    distance => distance[0].value,
                }
        }
        [place, ..] => plain_point(interpreter, place, call)?,
    };
    if next.coords.amax() > crate::knowledge::limits::SIZE {
        return Err(Error::too_large());
    }
    let next = next.map(|each| if each.abs() < 1e-13 * next.coords.amax().max(now.coords.amax()) { 0.0 } else { each });
    change(interpreter, call, |pointer| pointer.point = next);
    Ok(next.iter().copied().collect())
}

pub fn corner(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (object, near) =
        (interpreter.object(&call.arguments[0], call.scope)?, plain_point(interpreter, &call.arguments[1], call)?);
    let (geometry, placement) = (interpreter.geometry(&object)?, interpreter.frame(&object, call.scope)?.matrix);
    let nearest = interpreter.working_out(&object, true, |work| {
        let lumps = geometry.solid.moved(&placement).placed_lumps(work)?;
        let corners = lumps.iter().flat_map(|Lump { polyhedron, placement, .. }| {
            polyhedron.mesh.vertices.iter().map(|vertex| placement.transform_point(vertex))
        });
        Ok(corners.min_by(|a, b| (a - near).norm().total_cmp(&(b - near).norm())))
    })?;
    let nearest = nearest.ok_or_else(|| empty(&object))?;
    let mut coordinate = |(value, axis): (&f64, &str)| {
        let value = if value.abs() < 1e-13 * nearest.coords.amax() { 0.0 } else { *value };
        interpreter.measure_of(&object, value, || Datum::call(axis, [call.form.to_source()]))
    };
    nearest.iter().zip(["X", "Y", "Z"]).map(&mut coordinate).collect()
}

pub fn axes(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let axes = match call.arguments {
        [way, angle] => {
            let (way, angle) = (direction(interpreter, way)?, interpreter.number(angle, call.scope)?.value);
            Rotation3::from_axis_angle(&Unit::new_normalize(way), (angle % 360.0).to_radians()).matrix()
                * interpreter.state().pointer.axes
        }
        [p, q, r] => {
            let (p, q, r) = (
                plain_point(interpreter, p, call)?,
                plain_point(interpreter, q, call)?,
                plain_point(interpreter, r, call)?,
            );
            let w = (q - p).cross(&(r - p)).try_normalize(1e-9 * (q - p).norm() * (r - p).norm());
            let w = w.ok_or_else(|| {
                Error::new(ErrorKind::Geometry, "these points fix no axes")
                    .hint("the third must be out of line with the first two")
            })?;
            Matrix3::from_columns(&[(q - p).normalize(), w.cross(&(q - p).normalize()), w])
        }
        _ => Matrix3::identity(),
    };
    let axes = axes.map(|entry| if entry.abs() < 1e-14 { 0.0 } else { entry });
    change(interpreter, call, |pointer| pointer.axes = axes);
    Ok(axes.column_iter().map(|axis| axis.iter().map(|each| tidy(*each, 1.0)).collect::<Value>()).collect())
}

pub fn accept(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    if let Some(other) = call.arguments.iter().find(|form| form.symbol().is_none_or(|name| name.as_str() != "ARC")) {
        return Err(other.expected("ARC, or nothing").hint("(POINT ...) moves the current point first"));
    }
    let is_on_arc = !call.arguments.is_empty();
    change(interpreter, call, |pointer| {
        pointer.accepted = pointer.accepted.pushed(Accepted { place: pointer.point, is_on_arc })
    });
    Ok((interpreter.state().pointer.accepted.len() as f64).into())
}

pub fn reject(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let rest = interpreter.state().pointer.accepted.split().map(|(_, rest)| rest.clone());
    let rest = rest.ok_or_else(|| {
        Error::new(ErrorKind::Value, "no point has been accepted").hint("(ACCEPT) takes the current point")
    })?;
    let count = rest.len() as f64;
    change(interpreter, call, |pointer| pointer.accepted = rest);
    Ok(count.into())
}
