//! Asking what a model would give with other values for some of its dimensions.

use crate::algebra::numeric::Interval;
use crate::knowledge::interpret::{Call, Interpreter, Scope};
use crate::knowledge::model::Value;
use crate::syntax::{ErrorKind, Form, Kind, Result, Symbol};

/// A dimension of a named instance.
#[derive(Clone)]
pub struct Knob {
    /// The full path, at the place where the user named it.
    pub place: Form,
    pub path: Symbol,
    pub instance: Symbol,
}

impl Knob {
    /// A path, or the bare name of a dimension of the instance that the call is about.
    pub fn read(interpreter: &mut Interpreter, form: &Form, call: Call) -> Result<Self> {
        let wanted = "a path to a dimension, such as S.LENGTH";
        let mut path = form.symbol().ok_or_else(|| form.expected(wanted))?;
        if !path.is_path() {
            let mut mentioned = Vec::new();
            call.arguments
                .iter()
                .for_each(|argument| argument.each_symbol(&mut |name| mentioned.push(name.split_path().0)));
            let state = interpreter.state();
            let mut instances = mentioned.into_iter().chain(state.latest).filter_map(|name| state.instance(name));
            let owner = instances
                .find(|named| named.instance.prototype.modifiable(path).is_some())
                .ok_or_else(|| form.expected(wanted))?;
            path = Symbol::new(&format!("{}.{path}", owner.recipe.name));
        }
        let path = interpreter.state().past_groups(path);
        let place = form.derive(Kind::Symbol(path));
        let start = interpreter.object(&form.derive(Kind::Symbol(path.split_path().0)), call.scope)?;
        let named = start.root().named.as_ref().ok_or_else(|| {
            form.error(ErrorKind::Value, format!("{path} is not a dimension of a named instance"))
                .hint("MAKE one first")
        })?;
        Ok(Self { instance: named.recipe.name, place, path })
    }

    pub fn present_and_limits(&self, interpreter: &mut Interpreter, scope: &Scope) -> Result<(f64, Interval)> {
        let present = interpreter.number(&self.place, scope)?.value;
        let (object, slot) = interpreter.follow(self.path, &self.place, scope)?;
        Ok((present, slot.map_or(Ok(Interval::ALL), |slot| interpreter.limits_of(&object, slot))?))
    }

    /// Several, none of them twice.
    pub fn read_all<'a>(
        interpreter: &mut Interpreter,
        forms: impl IntoIterator<Item = &'a Form>,
        call: Call,
    ) -> Result<Vec<Self>> {
        let mut knobs: Vec<Self> = Vec::new();
        for form in forms {
            let knob = Self::read(interpreter, form, call)?;
            if knobs.iter().any(|earlier| earlier.path == knob.path) {
                return Err(form.error(ErrorKind::Value, format!("{} is named twice", knob.path)).hint("name it once"));
            }
            knobs.push(knob);
        }
        Ok(knobs)
    }
}

/// Sets dimensions. Those of one instance change together. It gives the components of the world that have changed or moved.
pub fn set_all(interpreter: &mut Interpreter, knobs: &[Knob], values: &[Value], call: Call) -> Result<Vec<Symbol>> {
    let mut changed = Vec::new();
    let forms: Vec<Form> = knobs.iter().zip(values).map(|(knob, value)| value.to_form(&knob.place)).collect();
    for (index, Knob { instance, .. }) in knobs.iter().enumerate() {
        if knobs[..index].iter().all(|earlier| earlier.instance != *instance) {
            let own = knobs.iter().zip(&forms).filter(|(knob, _)| knob.instance == *instance);
            changed.extend(interpreter.set(
                &own.map(|(knob, form)| (knob.path, &knob.place, form)).collect::<Vec<_>>(),
                call.form,
                call.scope,
            )?);
        }
    }
    Ok(changed)
}

/// Does some work with the dimensions set, and then takes that back.
pub fn supposing<T>(
    interpreter: &mut Interpreter,
    knobs: &[Knob],
    values: &[Value],
    call: Call,
    work: impl FnOnce(&mut Interpreter, &Scope) -> Result<T>,
) -> Result<T> {
    if call.scope.object.is_some() {
        let error = call.form.error(ErrorKind::Syntax, format!("{} cannot be asked inside an object", call.name));
        return Err(error.hint("ask it at the top level, with whole paths"));
    }
    interpreter
        .supposing(|interpreter| set_all(interpreter, knobs, values, call).and_then(|_| work(interpreter, call.scope)))
}

pub fn as_values(numbers: &[f64]) -> Vec<Value> {
    numbers.iter().copied().map(Value::from).collect()
}
