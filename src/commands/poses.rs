//! How an object can rest on a table.

use nalgebra::Point3;

use super::bodies::{meshed, warn_of_outer_cuts, with_meshes};
use super::measures::weighed;
use super::presentation::table;
use crate::algebra::{Frame, Transform};
use crate::knowledge::interpret::{Call, Interpreter, Object, Scope, Word};
use crate::knowledge::model::Value;
use crate::syntax::{Datum, Error, ErrorKind, Result, Symbol, round_to_digits};
use crate::world::stable::{Pose, stable_poses};

pub const WORDS: &[Word] = &[Word::new(
    "(STABLE-POSES x [least-energy])",
    "The ways it can rest on a table, the hardest to tip first: which direction is DOWN, the HEIGHT of the centre of \
     mass, the ENERGY to tip it (how far that centre must rise), the PROBABILITY of landing so without a bounce, and \
     the TRANSFORM that sets it down. Poses under least-energy are left out, and their chance goes to no other.",
)
.evaluates(poses)
.example("(GET (NTH (STABLE-POSES (BRICK (WIDTH 6) (DEPTH 8) (LENGTH 20))) 1) 'ENERGY)", "2")];

/// Each facet of a round thing is a pose, and there may be thousands.
const MOST_ROWS: usize = 20;

fn poses(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let object = interpreter.object(&call.arguments[0], call.scope)?;
    let threshold = call.arguments.get(1).map(|form| interpreter.number(form, call.scope)).transpose()?;
    let least_energy = threshold.as_ref().map(|threshold| threshold.value);
    warn_of_outer_cuts(interpreter, &object, call.scope)?;
    let (mut poses, centre) = poses_and_centre(interpreter, &object, call.scope)?;
    // A pose that has just the energy asked for is not lost to rounding.
    poses.retain(|pose| least_energy.is_none_or(|least| pose.energy >= least * (1.0 - 1e-9)));

    let arguments = [Datum::Symbol(object.path())].into_iter().chain(least_energy.map(Datum::Number));
    let question = Datum::call(call.name.as_str(), arguments);
    let records: Vec<Value> = poses.iter().map(|pose| record(pose, &centre)).collect();
    interpreter.present(summary(&records));
    // How many poses there are has no formula either.
    let count = interpreter.measure_of(&object, records.len() as f64, || Datum::call("LENGTH", [question.clone()]))?;
    threshold.iter().chain([&count]).for_each(|number| interpreter.hold_still(number, call.form.span()));
    let records = records.into_iter().collect();
    if interpreter.is_deriving() { as_measures(interpreter, &object, &records, &question) } else { Ok(records) }
}

fn poses_and_centre(interpreter: &mut Interpreter, object: &Object, scope: &Scope) -> Result<(Vec<Pose>, Point3<f64>)> {
    // Worked out about the object's own origin, so that no digits are lost if that is far away.
    let placement = interpreter.frame(object, scope)?.matrix;
    let origin = placement.column(3).xyz();
    let turn = placement.append_translation(&-origin);
    let points = with_meshes(interpreter, object, scope, |geometry, _, _, work| {
        let mut points = Vec::new();
        geometry.each_body(&turn, &mut |body| {
            for piece in meshed("", body.regions, &body.placement, work)? {
                points.extend(piece.mesh.vertices.iter().map(|vertex| piece.placement.transform_point(vertex)));
            }
            work.check()
        })?;
        Ok(points)
    })?;
    let unit = interpreter.definitions(scope).unit;
    let moments = weighed(interpreter, object, &Frame::from(turn), unit, true)?;
    if moments.mass <= 0.0 {
        let message = format!("{} has no mass, so nothing makes it rest", object.path());
        return Err(Error::new(ErrorKind::Geometry, message).hint("give it a DENSITY above 0"));
    }
    let poses = interpreter.working_out(object, true, |_| stable_poses(&points, &moments.centroid))?;
    Ok((poses, moments.centroid + origin))
}

fn record(pose: &Pose, centre: &Point3<f64>) -> Value {
    let word = |name: &str| Value::from(Symbol::new(name));
    let item = |transform: &Transform<f64>| match *transform {
        Transform::Translate([x, y, z]) => Some(Value::from_iter([word("TRANSLATE"), x.into(), y.into(), z.into()])),
        Transform::Rotate(axis, angle) => {
            Some(Value::from_iter([word("ROTATE"), word(&axis.to_string()), angle.into()]))
        }
        _ => None,
    };
    Value::record([
        ("down", pose.down.iter().copied().collect()),
        ("height", pose.height.into()),
        ("energy", pose.energy.into()),
        ("probability", pose.probability.into()),
        ("transform", pose.transforms(centre).iter().filter_map(item).collect()),
    ])
}

fn summary(records: &[Value]) -> String {
    let shown: Value = records.iter().take(MOST_ROWS).cloned().collect();
    let shorten =
        &mut |leaf: &Value| leaf.as_scalar().map_or_else(|| leaf.clone(), |it| round_to_digits(it.value, 6).into());
    let rows = table(&shown.map_leaves(shorten).to_plain_datum());
    match records.len().saturating_sub(MOST_ROWS) {
        0 => rows,
        more => format!("{rows}\nand {more} more, none of them harder to tip"),
    }
}

/// The same answer, with each number standing in a formula as the question that picks it out.
fn as_measures(interpreter: &mut Interpreter, object: &Object, answer: &Value, question: &Datum) -> Result<Value> {
    let mut part = |value: &Value, word: &str, which: Datum| {
        as_measures(interpreter, object, value, &Datum::call(word, [question.clone(), which]))
    };
    match answer {
        Value::List(items) => {
            items.iter().zip(1..).map(|(item, n)| part(item, "NTH", Datum::Number(n.into()))).collect()
        }
        Value::Record(fields) => {
            let quoted = |key: &Symbol| Datum::call("QUOTE", [Datum::symbol(key.as_str().to_uppercase())]);
            let fields = fields.iter().map(|(key, value)| Ok((*key, part(value, "GET", quoted(key))?)));
            fields.collect::<Result<_>>().map(Value::Record)
        }
        Value::Number(number) => interpreter.measure_of(object, number.value, || question.clone()).map(Value::from),
        other => Ok(other.clone()),
    }
}
