//! Units of length, and values that may vary.

use crate::knowledge::interpret::{Call, Interpreter, VariationKind, Word};
use crate::knowledge::model::Value;
use crate::knowledge::state::Subject;
use crate::syntax::{ErrorKind, Result, Symbol, Unit};

macro_rules! converts {
    ($unit:ident) => {
        |interpreter, call| convert(Unit::$unit, interpreter, call)
    };
}

macro_rules! varies {
    ($kind:ident) => {
        |interpreter, call| interpreter.vary(VariationKind::$kind, call.form, call.scope)
    };
}

pub const WORDS: &[Word] = &[
    Word::new(
        "(UNITS [unit])",
        "Says what bare numbers are: MM, CM, M, INCH (the default) or FOOT. It must come before any definition.",
    )
    .commands(units)
    .example("(UNITS MM)\n(INCH 2)", "50.8"),
    Word::new("(MM n)", "Millimetres, in the unit in force. 6mm is short for (MM 6).")
        .evaluates(converts!(Millimetre))
        .example("(MM 12.7)", "0.5"),
    Word::new("(CM n)", "Centimetres, in the unit in force; also written 2cm.")
        .evaluates(converts!(Centimetre))
        .example("(CM 2.54)", "1"),
    Word::new("(M n)", "Metres, in the unit in force; also written 2m.")
        .evaluates(converts!(Metre))
        .example("(M .254)", "10"),
    Word::new("(INCH n)", "Inches, in the unit in force; also written 3/8in.")
        .evaluates(converts!(Inch))
        .example("(INCH 3/8)", "0.375"),
    Word::new("(FOOT n)", "Feet, in the unit in force; also written 2ft.")
        .evaluates(converts!(Foot))
        .example("(FOOT 2)", "24"),
    Word::new(
        "(BETWEEN low high [usual])",
        "A value that may be anywhere in a range. It stands at the usual value, or else midway.",
    )
    .evaluates(varies!(Between))
    .example("(BETWEEN 6 24)", "15"),
    Word::new("(ABOUT value)", "A value that may be a tenth more or less.")
        .evaluates(varies!(About))
        .example("(ABOUT 6)", "6"),
    Word::new(
        "(TOLERANCE value either-way) | (TOLERANCE value below above)",
        "A value as it is made: below and above are added to it.",
    )
    .evaluates(varies!(Tolerance))
    .example("(TOLERANCE 10 -.1 .2)", "10"),
];

fn convert(unit: Unit, interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let length = interpreter.number(&call.arguments[0], call.scope)?;
    interpreter.convert(&length, unit, call.scope).map(Value::from)
}

fn units(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let present = interpreter.state().definitions.unit;
    let answer = |unit: Unit| Ok(Symbol::new(&unit.to_string()).into());
    let Some(form) = call.arguments.first() else { return answer(present) };
    let name = interpreter.label(form, call.scope, "a unit")?;
    let unit = Unit::named(name.as_str()).ok_or_else(|| {
        form.error(ErrorKind::Unknown, format!("unknown unit {name}")).among(
            name,
            "the units are",
            ["MM", "CM", "M", "INCH", "FOOT"],
        )
    })?;
    if unit == present {
        return answer(unit);
    }
    let state = interpreter.state_mut();
    if !state.is_blank() {
        let error = call.form.error(
            ErrorKind::Value,
            format!("the unit is {present}, and cannot change now that things are defined or made in it"),
        );
        return Err(
            error.hint(format!("put (UNITS {unit}) before everything else, or write single lengths as ({unit} 6)"))
        );
    }
    state.definitions = state.definitions.changed(|definitions| definitions.unit = unit);
    state.record(call.form.clone(), Subject::Unsaved);
    answer(unit)
}
