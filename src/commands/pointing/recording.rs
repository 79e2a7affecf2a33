//! RECORD: a sketch as a prototype, with chosen numbers turned into dimensions. This is GRIN's programming by example.

use std::collections::BTreeSet;

use nalgebra::{Matrix4, Vector3};

use super::sketch::{Piece, Sketch, as_form};
use crate::algebra::nearly_equal;
use crate::commands::placements::transforms_to;
use crate::knowledge::interpret::{Call, Interpreter, Scope};
use crate::knowledge::model::Value;
use crate::syntax::{Error, ErrorKind, Form, Kind, LINE_WIDTH, Result, Symbol, lay_out, listing, symbol, with_stack};

/// The modifiers of an entered shape that are lengths, with the axis that each lies along.
const LENGTHS: [(&str, Option<usize>); 6] = [
    ("WIDTH", Some(0)),
    ("DEPTH", Some(1)),
    ("LENGTH", Some(2)),
    ("HEIGHT", Some(2)),
    ("DIAMETER", None),
    ("TOP-DIAMETER", None),
];

/// Which other numbers a dimension takes the place of, where they are equal.
enum Reach {
    All,
    /// Those along a direction, or else other diameters.
    Along(Option<Vector3<f64>>),
    None,
}

struct Choice {
    name: Symbol,
    value: f64,
    reach: Reach,
    default: Form,
}

fn axis_of(frame: &Matrix4<f64>, axis: usize) -> Vector3<f64> {
    frame.column(axis).xyz().normalize()
}

fn way_of(modifier: Symbol, frame: &Matrix4<f64>) -> Option<Option<Vector3<f64>>> {
    LENGTHS.iter().find(|(name, _)| *name == modifier.as_str()).map(|(_, axis)| axis.map(|axis| axis_of(frame, axis)))
}

/// Reads `(dimension what [low high])`, and puts the dimension in any piece that it names.
fn choose(interpreter: &mut Interpreter, form: &Form, sketch: &mut Sketch, call: Call) -> Result<Choice> {
    let shape = "a dimension and a number or a piece's dimension, such as (THICK BRICK1.LENGTH)";
    let (name, [what, range @ ..]) = form.expect_entry(shape)? else { return Err(form.expected(shape)) };
    let (value, reach) = match what.symbol().filter(|path| path.is_path()).map(Symbol::steps) {
        Some([.., part, dimension]) => {
            let piece = sketch.pieces.iter_mut().find(|piece| piece.name == *part && piece.is_described);
            let piece = piece.ok_or_else(|| {
                what.error(ErrorKind::Unknown, format!("{} has no entered piece {part}", sketch.name))
                    .hint("TREE lists its pieces")
            })?;
            piece.modify(*dimension, form.derive(Kind::Symbol(name)));
            let frame = sketch.named.as_ref().and_then(|named| named.placement_of(&[*part])).unwrap_or_default();
            let path = what.derive(Kind::Symbol(Symbol::join(&[sketch.name, *part, *dimension])));
            (
                interpreter.number(&path, &Scope::default())?.value,
                way_of(*dimension, &frame).map_or(Reach::None, Reach::Along),
            )
        }
        _ => (interpreter.number(what, call.scope)?.value, Reach::All),
    };
    let number = |value: f64| form.derive(Kind::Number(value));
    let default = match &interpreter.numbers(range, call.scope)?[..] {
        [] => number(value),
        [low, high] => form.derive_call(symbol!("BETWEEN"), [low.value, high.value, value].map(number)),
        _ => return Err(form.expected(shape).hint("a range is two more numbers")),
    };
    Ok(Choice { name, value, reach, default })
}

/// A number in terms of the first dimension that it equals; for a position, also less than nothing, or half.
fn in_dimensions(form: &Form, way: Option<Vector3<f64>>, is_position: bool, choices: &[Choice]) -> Form {
    let Kind::Number(number) = *form.kind() else { return form.clone() };
    let reaches = |choice: &&Choice| match (&choice.reach, way) {
        (Reach::All, _) | (Reach::Along(None), None) => true,
        (Reach::Along(Some(own)), Some(way)) => own.cross(&way).norm() < 1e-9,
        _ => false,
    };
    let mut divisors = [1.0, -1.0, 2.0, -2.0].into_iter().take(if is_position { 4 } else { 1 });
    let found = divisors.find_map(|divisor| {
        Some((
            choices
                .iter()
                .filter(reaches)
                .find(|choice| number != 0.0 && nearly_equal(choice.value, number * divisor))?,
            divisor,
        ))
    });
    match found.map(|(choice, divisor)| (form.derive(Kind::Symbol(choice.name)), divisor)) {
        Some((name, 1.0)) => name,
        Some((name, -1.0)) => form.derive_call(symbol!("-"), [name]),
        Some((name, divisor)) => form.derive_call(symbol!("/"), [name, form.derive(Kind::Number(divisor))]),
        None => form.clone(),
    }
}

fn profile_in_dimensions(form: &Form, ways: [Option<Vector3<f64>>; 2], choices: &[Choice]) -> Form {
    match form.list() {
        Some([x, y]) if x.symbol().is_none() => form.derive(Kind::List(vec![
            in_dimensions(x, ways[0], true, choices),
            in_dimensions(y, ways[1], true, choices),
        ])),
        Some(items) => form.derive(Kind::List(with_stack(|| {
            items.iter().map(|item| profile_in_dimensions(item, ways, choices)).collect()
        }))),
        None => form.clone(),
    }
}

fn piece_in_dimensions(interpreter: &mut Interpreter, piece: &mut Piece, choices: &[Choice]) -> Result<()> {
    let (is_cornered, mut frame) = (piece.is_cornered(), Matrix4::identity());
    let Some((description, transforms)) = piece.items.split_last_mut().filter(|_| piece.is_described) else {
        return Ok(());
    };
    let last = transforms.last().cloned();
    for transform in transforms.iter_mut() {
        let motion = interpreter.plain_motion(std::slice::from_ref(transform), &Scope::default())?;
        if let Some((head, amounts @ [_, _, _])) = transform.call().filter(|(head, _)| *head == symbol!("TRANSLATE")) {
            *transform = transform.derive_call(
                head,
                (0..3).map(|axis| in_dimensions(&amounts[axis], Some(axis_of(&frame, axis)), true, choices)),
            );
        }
        frame *= motion;
    }
    let Some((kind, modifiers)) = description.call() else { return Ok(()) };
    let ways = if kind == symbol!("REVOLUTE") { [None, Some(2)] } else { [Some(0), Some(1)] }
        .map(|axis| axis.map(|axis| axis_of(&frame, axis)));
    let modified = |modifier: &Form| match modifier.call() {
        Some((name, [value])) if name == symbol!("PROFILE") => {
            modifier.derive_call(name, [profile_in_dimensions(value, ways, choices)])
        }
        Some((name, [value])) if let Some(way) = way_of(name, &frame) => {
            modifier.derive_call(name, [in_dimensions(value, way, false, choices)])
        }
        _ => modifier.clone(),
    };
    let modifiers: Vec<Form> = modifiers.iter().map(modified).collect();
    // The step from a brick's corner goes by the brick's own sizes, whatever else has the same number.
    if let (true, Some(step), Some(was)) = (is_cornered, transforms.last_mut(), last.as_ref().and_then(Form::list)) {
        let half = |(size, was): (&str, &Form)| {
            let size = modifiers
                .iter()
                .filter_map(Form::call)
                .find(|(name, _)| name.as_str() == size)
                .and_then(|(_, value)| value.first()?.symbol());
            let choice = choices.iter().position(|choice| Some(choice.name) == size);
            let own = choice.map(|index| [Choice { reach: Reach::All, default: was.clone(), ..choices[index] }]);
            own.map_or_else(|| was.clone(), |own| in_dimensions(was, None, true, &own))
        };
        *step = step.derive_call(symbol!("TRANSLATE"), ["WIDTH", "DEPTH", ""].into_iter().zip(&was[1..]).map(half));
    }
    *description = description.derive_call(kind, modifiers);
    Ok(())
}

/// Each feature as an attachment point, where it is now.
fn attachment_points(interpreter: &mut Interpreter, sketch: &Sketch, place: &Form) -> Result<Vec<Form>> {
    let mut points = Vec::new();
    for feature in sketch.named.iter().flat_map(|named| &named.recipe.features) {
        let object =
            interpreter.object(&place.derive(Kind::Symbol(feature.path_in(sketch.name))), &Scope::default())?;
        let frame =
            &interpreter.frame(&object, &Scope::default())? * &interpreter.point_of(&object, feature.name, place)?;
        points.push(place.derive_call(
            feature.name,
            transforms_to(&frame.matrix, 0.0).iter().map(|transform| as_form(transform, place)),
        ));
    }
    Ok(points)
}

fn warn_of_needs(interpreter: &mut Interpreter, sketch: &Sketch) {
    let is_copy = |piece: &&Piece| !piece.is_described && piece.items.last().and_then(Form::symbol) == Some(piece.name);
    let copies = sketch.pieces.iter().filter(is_copy).map(|piece| format!("the instance {}", piece.name));
    let defined = &interpreter.state().definitions;
    let is_used =
        |name: &&Symbol| sketch.pieces.iter().flat_map(|piece| &piece.items).any(|item| item.mentions(**name));
    let names = defined.properties.keys().chain(defined.procedures.keys()).chain(defined.constants.keys());
    let needs = BTreeSet::from_iter(copies.chain(names.filter(is_used).map(Symbol::to_string)));
    if !needs.is_empty() {
        let warning = Error::warning(format!("the prototype uses {}, and so does not stand alone", listing(needs)));
        interpreter.remark(warning.hint("SAVE keeps them together"));
    }
}

pub fn record(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (place, subject) = (call.form, &call.arguments[1]);
    let mut sketch = subject.symbol().and_then(|name| Sketch::named(interpreter.state(), name)).ok_or_else(|| {
        subject.error(ErrorKind::Value, format!("{subject} is not a sketch")).hint("RECORD takes what ENTER has made")
    })?;
    warn_of_needs(interpreter, &sketch);
    let choices = call.arguments[2..]
        .iter()
        .map(|form| choose(interpreter, form, &mut sketch, call))
        .collect::<Result<Vec<_>>>()?;
    sketch.pieces.iter_mut().try_for_each(|piece| piece_in_dimensions(interpreter, piece, &choices))?;

    let list = |items: Vec<Form>| place.derive(Kind::List(items));
    let structure = list(sketch.pieces.iter().map(|piece| piece.as_item(place)).collect());
    if let Some((Choice { name, .. }, form)) =
        choices.iter().zip(&call.arguments[2..]).find(|(choice, _)| !structure.mentions(choice.name))
    {
        return Err(form
            .error(ErrorKind::Value, format!("no number of the sketch is left for {name} to stand for"))
            .hint("name a piece's dimension, such as BRICK1.WIDTH"));
    }
    let own_settings = sketch
        .settings
        .iter()
        .filter(|(path, _)| !path.is_path())
        .map(|(name, value)| place.derive_call(*name, [value.clone()]));
    let dimensions = choices
        .iter()
        .map(|choice| place.derive_call(choice.name, [choice.default.clone()]))
        .chain(own_settings)
        .collect();
    let points = attachment_points(interpreter, &sketch, place)?;
    let mut properties = vec![("DIMENSIONS", list(dimensions)), ("STRUCTURE", structure)];
    properties.extend((!points.is_empty()).then(|| ("ATTACHMENTPOINTS", list(points))));
    let properties =
        properties.into_iter().flat_map(|(name, value)| [place.derive(Kind::Symbol(Symbol::new(name))), value]);
    let source = place.derive_call(symbol!("PUTPROPS"), [call.arguments[0].clone()].into_iter().chain(properties));
    interpreter.evaluate(&source, &Scope::default())?;
    interpreter.present(lay_out(&source.to_source(), LINE_WIDTH));
    Ok(Value::quoted(&source))
}
