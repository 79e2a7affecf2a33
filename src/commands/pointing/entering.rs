//! Adding pieces to a sketch, and changing them.

use super::points::{change, plain_point};
use super::shapes::SHAPES;
use super::sketch::{Piece, Sketch, as_form};
use crate::commands::picture_options::one_of;
use crate::commands::placements::transforms_to;
use crate::knowledge::interpret::{Call, Interpreter};
use crate::knowledge::model::Value;
use crate::knowledge::state::Accepted;
use crate::syntax::{Datum, ErrorKind, Form, Result, Symbol, symbol};

pub fn enter(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (form, mut is_hole) = (&call.arguments[0], false);
    let (shape, kind) =
        (one_of(interpreter, form, call.scope, "shape", &SHAPES)?, interpreter.label(form, call.scope, "a shape")?);
    let (mut given, mut modifiers) = (Vec::new(), Vec::new());
    for item in &call.arguments[1..] {
        match (item.symbol().map(Symbol::as_str), item.call()) {
            (Some(word @ ("HOLE" | "SOLID")), _) => is_hole = word == "HOLE",
            (_, Some((head, [through]))) if head == symbol!("ARC") => {
                given.push(Accepted { place: plain_point(interpreter, through, call)?, is_on_arc: true })
            }
            (_, Some((head, [value]))) if interpreter.is_tuple(item, call.scope) || head == symbol!("LENGTH") => {
                modifiers.push((head, interpreter.closure(value, call.scope, None)?.0.form));
            }
            _ => given.push(Accepted { place: plain_point(interpreter, item, call)?, is_on_arc: false }),
        }
    }
    let pointer = interpreter.state().pointer.clone();
    let (transforms, sizes) =
        shape.through(&if given.is_empty() { pointer.accepted_points() } else { given.clone() }, &pointer.axes)?;
    let items = transforms
        .into_iter()
        .chain([Datum::call(kind.as_str(), sizes)])
        .map(|item| as_form(&item, call.form))
        .collect();

    let mut sketch = Sketch::in_hand(interpreter.state_mut(), call.form);
    let mut names = (1..).map(|number| Symbol::new(&format!("{kind}{number}")));
    let name = names.find(|name| sketch.pieces.iter().all(|piece| piece.name != *name)).unwrap_or(kind);
    let mut piece = Piece { name, is_hole, items, is_described: true };
    modifiers.into_iter().for_each(|(dimension, value)| piece.modify(dimension, value));
    let source = piece.as_item(call.form).to_source();
    sketch.pieces.push(piece);
    let path = sketch.make(interpreter, name, call)?;
    if given.is_empty() {
        change(interpreter, call, |pointer| pointer.accepted = Default::default());
    }
    interpreter.present(format!("{}.{name} = {source}", sketch.name));
    Ok(path)
}

pub fn polarity(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let form = &call.arguments[0];
    let (mut sketch, index) = Sketch::holding(interpreter.state(), form).ok_or_else(|| {
        form.error(ErrorKind::Value, format!("{form} is not a piece of a sketch"))
            .hint("ENTER gives the path of each piece, such as SKETCH0001.BRICK1")
    })?;
    let wanted = call
        .arguments
        .get(1)
        .map(|kind| one_of(interpreter, kind, call.scope, "kind", &[("SOLID", false), ("HOLE", true)]))
        .transpose()?;
    let piece = &mut sketch.pieces[index];
    piece.is_hole = wanted.unwrap_or(!piece.is_hole);
    sketch.make(interpreter, sketch.pieces[index].name, call)?;
    Ok(Symbol::new(if sketch.pieces[index].is_hole { "HOLE" } else { "SOLID" }).into())
}

/// ERASE, if it is a piece of a sketch that is named.
pub fn erase_piece(interpreter: &mut Interpreter, call: Call) -> Option<Result<Value>> {
    let (mut sketch, index) = Sketch::holding(interpreter.state(), &call.arguments[0])?;
    let name = sketch.pieces.remove(index).name;
    Some(sketch.make(interpreter, name, call))
}

/// MOVE, likewise. The motion goes into the transforms that lead to the piece.
pub fn move_piece(interpreter: &mut Interpreter, call: Call) -> Option<Result<Value>> {
    let (mut sketch, index) = Sketch::holding(interpreter.state(), &call.arguments[0])?;
    let piece = &mut sketch.pieces[index];
    let lead = if piece.is_described { piece.items.len() - 1 - usize::from(piece.is_cornered()) } else { 0 };
    let transforms: Vec<Form> = call.arguments[1..].iter().cloned().chain(piece.items.drain(..lead)).collect();
    Some(interpreter.plain_motion(&transforms, call.scope).and_then(|placement| {
        let piece = &mut sketch.pieces[index];
        let size = sketch
            .named
            .as_ref()
            .and_then(|named| named.instance.geometry.solid.reach().bounds())
            .map_or(0.0, |bounds| bounds.reach());
        piece.items.splice(..0, transforms_to(&placement, size).iter().map(|transform| as_form(transform, call.form)));
        sketch.make(interpreter, sketch.pieces[index].name, call)
    }))
}
