//! The facts about one part, and the parts of one.

use nalgebra::Point3;
use serde_json::{Value as Json, json};

use super::meshes::pack;
use super::scene::rows;
use super::sliders::slider;
use crate::commands::{is_sketch, summary};
use crate::knowledge::interpret::{Goal, Interpreter, Object, Scope};
use crate::knowledge::model::{Child, Geometry, INHERITED, Name, Role, Value};
use crate::solid::contact::nearest_on_triangle;
use crate::solid::{Bounds, Placed, SolidError, Work};
use crate::syntax::{Datum, ErrorKind, Form, Kind, Result, Symbol, symbol};

/// In one answer about the parts of an object.
const PARTS_AT_ONCE: usize = 200;
/// A part with more than this is not outlined within its body.
const MAX_OUTLINED_TRIANGLES: usize = 200_000;

/// So many parts of the object at a path, from the `first`.
pub fn parts(interpreter: &mut Interpreter, path: &Form, first: usize) -> Result<Json> {
    let object = interpreter.object(path, &Scope::default())?;
    let geometry = interpreter.geometry(&object)?;
    let part = |(index, child): (usize, &Child)| {
        let label = geometry.label(index);
        let path = interpreter.state().past_groups(Symbol::new(&format!("{}.{label}", object.path())));
        json!({
            "label": label,
            "path": path.as_str(),
            "kind": child.instance.prototype.lineage.last().map(|name| name.as_str()),
            "role": format!("{:?}", child.role).to_lowercase(),
            "count": child.instance.geometry.children.len(),
        })
    };
    let parts: Vec<Json> = geometry.children.iter().enumerate().skip(first).take(PARTS_AT_ONCE).map(part).collect();
    Ok(json!({ "parts": parts, "count": geometry.children.len() }))
}

/// The piece whose surface is nearest a point in the object's own frame. Of flush ones, it is the latest.
fn piece_at(geometry: &Geometry, point: &Point3<f64>, work: &Work) -> Result<Option<usize>, SolidError> {
    let slack = geometry.solid.reach().bounds().map_or(0.0, |bounds| 1e-5 * bounds.reach());
    let mut nearest = (f64::INFINITY, None);
    for (index, child) in geometry.children.iter().enumerate().filter(|(_, child)| child.role != Role::Ghost) {
        let (solid, at) = (child.solid(), Bounds { low: *point, high: *point });
        if solid.reach().bounds().is_some_and(|bounds| bounds.gap(&at) <= 100.0 * slack) {
            let mesh = solid.solid.mesh(work)?.transformed(&solid.placement);
            let distance = mesh
                .triangle_corners()
                .map(|corners| (nearest_on_triangle(&corners, point) - point).norm())
                .fold(f64::INFINITY, f64::min);
            // A hole's end may be flush with a face, but there is nothing there to have been pointed at.
            let margin = if child.role == Role::Solid { slack } else { -slack };
            nearest = if distance <= nearest.0 + margin { (distance, Some(index)) } else { nearest };
        }
    }
    Ok(nearest.1)
}

/// Each dimension's formula, where it is more than itself or a number.
fn formulas(interpreter: &mut Interpreter, path: &Form, slots: &[usize]) -> Result<Vec<Option<String>>> {
    let derived = interpreter.derive(Goal::Formula { stops: Vec::new() }, &Scope::default(), |interpreter, scope| {
        let object = interpreter.object(path, scope)?;
        Ok((
            object.parent.is_none(),
            Vec::from_iter(slots.iter().map(|&slot| interpreter.dimension(&object, slot).ok())),
        ))
    });
    let ((is_top, values), derivation) = derived?;
    let written = values.into_iter().map(|value| derivation.write_value(&value.filter(|value| value.varies())?).ok());
    Ok(written
        .map(|formula| {
            formula.filter(|formula| !is_top || !matches!(formula, Datum::Symbol(_))).map(|formula| formula.one_line())
        })
        .collect())
}

fn dimensions(interpreter: &mut Interpreter, object: &Object, path: &Form) -> Result<Vec<Json>> {
    let own = object.prototype.declared().map(|(slot, _)| slot).filter(|slot| *slot >= INHERITED.len());
    let slots: Vec<usize> = own.chain(0..INHERITED.len()).collect();
    let formulas = match formulas(interpreter, path, &slots) {
        Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
        found => found.unwrap_or_else(|_| vec![None; slots.len()]),
    };
    let mut all = Vec::new();
    for (slot, formula) in slots.into_iter().zip(formulas) {
        let Some(value) = interpreter.dimension(object, slot).ok().filter(|value| !value.is_nil()) else { continue };
        let name = object.prototype.dimensions[slot].name.symbol().as_str();
        // A primitive has other names for its sizes, and settings that are mostly zero.
        let is_length_again = name == "HEIGHT"
            && object.view().and_then(|instance| instance.number(symbol!("LENGTH"))).map(Value::from)
                == Some(value.clone());
        if object.prototype.primitive.is_some()
            && (is_length_again || matches!(name, "CYL-LENGTH" | "RADIUS" | "BOTTOM-DIAMETER") || value == 0.0.into())
        {
            continue;
        }
        all.push(json!({
            "name": name,
            "value": interpreter.datum(&value).brief(),
            "isNumber": value.as_scalar().is_some(),
            "formula": formula,
            "range": interpreter.allowed_range(object, slot).ok().flatten().map(|allowed| allowed.range()),
            "slider": slider(interpreter, object, slot, |_| None),
        }));
    }
    Ok(all)
}

/// A part that is no body of its own, to be drawn over the body that it is in.
fn outline(interpreter: &mut Interpreter, object: &Object, solid: &Placed) -> Result<Json> {
    let is_apart = |each: &Object| {
        each.placement.borrow().role == Role::Solid
            && each.parent.as_ref().is_none_or(|parent| !parent.prototype.is_body())
    };
    if object.ancestry().all(is_apart) || solid.reach().bounds().is_none() {
        return Ok(Json::Null);
    }
    let mesh = interpreter.working_out(object, true, |work| solid.solid.mesh(work))?;
    Ok(json!(
        (mesh.triangles.len() <= MAX_OUTLINED_TRIANGLES)
            .then(|| json!({ "mesh": pack(&mesh), "matrix": rows(&solid.placement) }))
    ))
}

/// About the object at a path or, given a point on it, about its piece that is there.
pub fn details(interpreter: &mut Interpreter, path: &Form, at: Option<[f64; 3]>) -> Result<Json> {
    let scope = Scope::default();
    let mut object = interpreter.object(path, &scope)?;
    if let Some(at) = at {
        let (geometry, own) = (
            interpreter.geometry(&object)?,
            interpreter.frame(&object, &scope)?.inverse().matrix.transform_point(&at.into()),
        );
        if let Some(index) = interpreter.working_out(&object, true, |work| piece_at(&geometry, &own, work))? {
            object = interpreter.piece(&object, index)?;
        }
    }
    let (path, instance, frame) = (
        path.derive(Kind::Symbol(Symbol::new(&object.path()))),
        interpreter.build(&object)?,
        interpreter.frame(&object, &scope)?,
    );
    let (mut points, mut directions) = (Vec::new(), Vec::new());
    for name in interpreter.point_names(&object)? {
        let place = interpreter.point_of(&object, name, &path).map(|point| (&frame * &point).origin().values());
        points.extend(place.ok().map(|place| json!({ "name": name.as_str(), "vector": place })));
    }
    for dimension in object.ancestry().flat_map(|each| &each.prototype.dimensions) {
        if let Name::Direction(name) = dimension.name {
            directions.push(json!({ "name": name.as_str(), "vector": interpreter.direction_of(&object, name, &path, &scope)?.values() }));
        }
    }
    let (solid, state) = (instance.geometry.solid.moved(&frame.matrix), interpreter.state());
    let (is_piece, is_placed) = match &object.parent {
        Some(parent) => (parent.parent.is_none() && is_sketch(state, parent.name), false),
        None => (false, state.world.component(object.name).is_some()),
    };
    let (whole, top) = (Symbol::new(&object.path()), object.ancestry().last().map_or(object.name, |top| top.name));
    let group = Symbol::new(whole.as_str().strip_prefix("WORLD.").unwrap_or(whole.as_str()));
    let members = state.is_group(top).then(|| state.world.members(group)).flatten();
    let members = members.map(|members| Vec::from_iter(members.into_iter().map(Symbol::as_str)));
    let holds_it = |group: &Symbol| state.world.members(*group).is_some_and(|members| members.contains(&top));
    let groups = state.world.groups().into_iter().map(|(path, _)| path).filter(holds_it);
    let groups = Vec::from_iter(groups.map(Symbol::as_str));
    let bounds = interpreter.working_out(&object, true, |work| solid.bounds(work)).ok().flatten();
    Ok(json!({
        "path": object.path(),
        "kind": summary(&instance),
        "doc": object.prototype.doc.as_ref().filter(|_| object.prototype.primitive.is_none()).map(Form::to_source).as_ref().and_then(Datum::as_str),
        "size": bounds.map(|bounds| <[f64; 3]>::from(bounds.size())),
        "isPiece": is_piece,
        "isPlaced": is_placed,
        "members": members,
        "groups": groups,
        "isSketch": object.parent.is_none() && is_sketch(interpreter.state(), object.name),
        "dimensions": dimensions(interpreter, &object, &path)?,
        "points": points,
        "directions": directions,
        "outline": outline(interpreter, &object, &solid)?,
    }))
}
