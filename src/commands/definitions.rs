//! Prototypes, functions, constants and materials.

use std::sync::Arc;

use crate::knowledge::interpret::{Call, Interpreter, Word, with_variables};
use crate::knowledge::model::{Color, INHERITED, Material, PROPERTY_NAMES, Procedure, Properties, Value, bundled};
use crate::knowledge::state::{Constant, Entry, Subject};
use crate::syntax::{Error, ErrorKind, Form, Kind, Result, Symbol, did_you_mean, symbol};

pub const WORDS: &[Word] = &[
    Word::new(
        "(PUTPROPS name property-and-value...)",
        "Defines a prototype, or sets some of its properties and keeps the rest.",
    )
    .commands(putprops)
    .example(
        "(PUTPROPS PEG DIMENSIONS ((H 2)) STRUCTURE ((CYLINDER (LENGTH H) (DIAMETER .5))))\n(SIZE (PEG (H 3)))",
        "(0.5 0.5 3)",
    ),
    Word::new("(GETPROP name property)", "A property of a prototype, as it was written.")
        .evaluates(getprop)
        .example("(PUTPROPS PEG SUPPLIER ACME)\n(GETPROP PEG SUPPLIER)", "ACME"),
    Word::new("(DEFINE name value) | (DEFINE (name argument...) expression more...)", "Names a value or a function.")
        .commands(define)
        .example("(DEFINE (AREA-OF D) (* PI D D 1/4))\n(ROUND (AREA-OF 10))", "79"),
    Word::new("(DEFMATERIAL name density [color])", "Adds a material, with its density in g/cm³.")
        .commands(defmaterial)
        .example("(DEFMATERIAL CORK .24 'BROWN)\n(MAKE C (CUBE (MATERIAL 'CORK)))\nC.MATERIAL", "CORK"),
    Word::new("(PROTOTYPES)", "Your prototypes and the bundled ones, with what each is.")
        .evaluates(super::help::prototypes)
        .example("(PUTPROPS PEG DOC \"A peg.\")\n(NTH (PROTOTYPES) 1)", "PEG"),
];

/// The name that a definition gives, if it is free to be given.
fn new_name(interpreter: &Interpreter, form: &Form, what: &str) -> Result<Symbol> {
    let name = form.expect_name(&format!("a name for the {what}, without dots"))?;
    if interpreter.session.vocabulary.get(name).is_some_and(|entry| entry.word.is_reserved) {
        return Err(form
            .error(ErrorKind::Syntax, format!("{name} is reserved for structures"))
            .hint(format!("call the {what} something else")));
    }
    let definitions = &interpreter.state().definitions;
    let other = if what == "function" {
        definitions.properties.contains_key(&name)
    } else {
        definitions.procedures.contains_key(&name)
    };
    if other {
        let other = if what == "function" { "prototype" } else { "function" };
        return Err(form
            .error(ErrorKind::Value, format!("{name} is already a {other}"))
            .hint(format!("call the {what} something else")));
    }
    Ok(name)
}

fn putprops(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (written, pairs) = (&call.arguments[0], &call.arguments[1..]);
    let name = new_name(interpreter, written, "prototype")?;
    let built_in = bundled().prototypes.get(&name).filter(|_| name == symbol!("BRICK") || name == symbol!("CYLINDER"));
    let earlier = interpreter.state().definitions.properties.get(&name).or(built_in);
    let mut properties =
        earlier.map_or_else(|| Properties::new(name, written.span().clone()), |earlier| Properties::clone(earlier));
    properties.span = written.span().clone();
    let mut given = Properties::new(name, written.span().clone());
    given.put(pairs)?;
    match built_in {
        Some(built_in) if extend_primitive(&mut properties, &given, built_in) => {
            interpreter
                .remark(Error::note(format!("{name} is built in: new names are added, and its own stay as they are")));
        }
        Some(_) => {}
        None => properties.put(pairs)?,
    }
    pairs.iter().step_by(2).filter_map(warning_about).for_each(|warning| interpreter.remark(warning));
    let state = interpreter.state_mut();
    state.definitions =
        state.definitions.changed(|definitions| _ = definitions.properties.insert(name, Arc::new(properties)));
    state.record(call.form.clone(), Subject::Lasting);
    Ok(name.into())
}

/// Adds to a primitive whatever is new, and says whether anything was not.
fn extend_primitive(properties: &mut Properties, given: &Properties, built_in: &Properties) -> bool {
    let mut has_left_out = false;
    for (property, value) in given.names().filter_map(|property| Some((property, given.get(property.as_str())?))) {
        match property.as_str() {
            key @ ("DIMENSIONS" | "ATTACHMENTPOINTS") => {
                let is_built_in = |name: Symbol| {
                    matches!(name.as_str(), "BASE" | "TOP" | "CENTER" | "SIDE" | "BACK" | "LEFT" | "FRONT")
                        || built_in.entries(key).any(|(known, ..)| known == name)
                };
                let (old, new): (Vec<_>, Vec<_>) = given.entries(key).partition(|(name, ..)| is_built_in(*name));
                let kept = properties.entries(key).filter(|(name, ..)| !new.iter().any(|(other, ..)| other == name));
                let entries = kept.chain(new.iter().copied()).map(|(_, _, entry)| entry.clone()).collect();
                has_left_out |= !old.is_empty();
                properties.set(property, value.derive(Kind::List(entries)));
            }
            "STRUCTURE" | "PARTS" | "LIKE" | "WITHOUT" | "AXIS" | "KIND" | "PRIMITIVE" | "RIVALS" => {
                has_left_out = true
            }
            _ => properties.set(property, value.clone()),
        }
    }
    has_left_out
}

fn warning_about(property: &Form) -> Option<Error> {
    let name = property.symbol()?.as_str();
    let near = PROPERTY_NAMES.iter().map(|known| (strsim::osa_distance(name, known), known)).min()?;
    let hint = match near {
        (0, _) => return None,
        (1..=2, known) => format!("did you mean {known}?"),
        _ if INHERITED.contains(&name) => format!("to give the object one, write DIMENSIONS (({name} ...))"),
        _ => return None,
    };
    Some(
        Error::warning(format!("{name} is not a property that means anything; it is kept only for GETPROP"))
            .at(property.span())
            .hint(hint),
    )
}

fn getprop(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let name = interpreter.label(&call.arguments[0], call.scope, "the name of a prototype")?;
    let property = interpreter.label(&call.arguments[1], call.scope, "the name of a property")?;
    let definitions = interpreter.definitions(call.scope);
    let properties = definitions.properties_of(name, call.form.span().is_bundled()).ok_or_else(|| {
        let error = call.arguments[0].error(ErrorKind::Unknown, format!("unknown prototype {name}"));
        error.or_hint(did_you_mean(name.as_str(), definitions.prototype_names())).hint("(PROTOTYPES) lists them")
    })?;
    Ok(properties.get(property.as_str()).map_or_else(Value::nil, |value| interpreter.lift(&Value::quoted(value))))
}

fn define(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (target, body) = (&call.arguments[0], &call.arguments[1..]);
    let Some([written, ..]) = target.list() else { return define_constant(interpreter, call) };
    new_name(interpreter, written, "function")?;
    let variables = interpreter.stored_variables(call.scope);
    let form = with_variables(call.form.clone(), &variables);
    let (name, procedure) = Procedure::read(target, body, variables)?;
    let state = interpreter.state_mut();
    state.definitions =
        state.definitions.changed(|definitions| _ = definitions.procedures.insert(name, Arc::new(procedure)));
    state.record(form, Subject::Lasting);
    Ok(name.into())
}

fn define_constant(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let [target, written] = call.arguments else {
        return Err(call
            .form
            .expected("a name and one value")
            .hint("a function is written (DEFINE (name argument...) expression)"));
    };
    let name =
        target.expect_name("a name without dots").map_err(|error| error.hint("to change a dimension, use SET"))?;
    if matches!(name.as_str(), "T" | "PI" | "IT" | "SELF" | "DEFAULT") {
        return Err(target
            .error(ErrorKind::Syntax, format!("{name} has a meaning of its own"))
            .hint("choose another name"));
    }
    if INHERITED.contains(&name.as_str()) {
        let warning = Error::warning(format!("every object has its own {name}, and takes no notice of this one"));
        interpreter.remark(
            warning.at(target.span()).hint(format!("put ({name} {written}) in the DIMENSIONS of the outermost object")),
        );
    }
    let (closure, value) = interpreter.closure(written, call.scope, None)?;
    let value = match value {
        Some(value) => value,
        None => interpreter.evaluate(written, call.scope).map(|value| interpreter.storable(&value))?,
    };
    let is_open = closure.form.is_same(written);
    let form = call.form.derive_call(call.name, [target.clone(), closure.form.clone()]);
    let entry = Entry {
        form: with_variables(form, &closure.environment.variables),
        subject: if is_open { Subject::Lasting } else { Subject::Definition(name) },
        needs: closure.environment.origin.instances.values().map(|used| used.entry).collect(),
    };
    let constant = Constant { value, written: written.clone(), open: is_open.then_some(closure) };
    let state = interpreter.state_mut();
    state.definitions =
        state.definitions.changed(|definitions| _ = definitions.constants.insert(name, Arc::new(constant)));
    state.journal.record(entry);
    Ok(name.into())
}

fn defmaterial(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let name = interpreter.label(&call.arguments[0], call.scope, "a name for the material")?;
    let not_negative = |value: &Value| value.as_scalar().map(|number| number.value).filter(|density| *density >= 0.0);
    let density =
        interpreter.typed(&call.arguments[1], call.scope, "a density in g/cm³ that is not negative", not_negative)?;
    let color = call
        .arguments
        .get(2)
        .map(|form| interpreter.typed(form, call.scope, "a colour, such as 'RED or \"#c08040\"", Interpreter::color));
    let color = color.transpose()?.unwrap_or(Color::PLAIN);
    let [red, green, blue] = color.0;
    let values =
        [Kind::Symbol(name), Kind::Number(density), Kind::Text(format!("#{red:02x}{green:02x}{blue:02x}").into())];
    let state = interpreter.state_mut();
    state.definitions =
        state.definitions.changed(|definitions| _ = definitions.materials.insert(name, Material { density, color }));
    state.record(call.form.derive_call(call.name, values.map(|kind| call.form.derive(kind))), Subject::Lasting);
    Ok(name.into())
}
