//! The object that FIT is about, built again and again with other values for its dimensions.

use crate::knowledge::interpret::{Call, Head, Interpreter, Object};
use crate::solid::{Mesh, Work};
use crate::syntax::{Error, ErrorKind, Form, Kind, Result, Symbol};
use crate::world::fit::{Model, Unknown};

const MOST_DIMENSIONS: usize = 30;

/// A dimension's name or path within the object, and where it was written.
pub type Sought<'a> = (Symbol, &'a Form);

pub struct Fitted<'a, 'session> {
    interpreter: &'a mut Interpreter<'session>,
    call: Call<'a>,
    /// A description, or else the path of an instance.
    subject: Form,
    sought: &'a [Sought<'a>],
}

pub fn read_sought(forms: &[Form]) -> Result<Vec<Sought<'_>>> {
    let mut sought: Vec<Sought> = Vec::new();
    for form in forms {
        let name = form.symbol().ok_or_else(|| form.expected("the name of a dimension, such as LENGTH"))?;
        if sought.iter().any(|(earlier, _)| *earlier == name) {
            return Err(form.error(ErrorKind::Value, format!("{name} is named twice")).hint("name it once"));
        }
        if sought.len() == MOST_DIMENSIONS {
            return Err(crate::knowledge::limits::exceeded("too many dimensions to fit", MOST_DIMENSIONS));
        }
        sought.push((name, form));
    }
    Ok(sought)
}

/// An object's mesh, in its own frame.
pub fn mesh_of(interpreter: &mut Interpreter, object: &Object) -> Result<Mesh> {
    let geometry = interpreter.geometry(object)?;
    super::bodies::check_body_count(&geometry)?;
    let solid = &geometry.solid;
    let mesh =
        interpreter.working_out(object, true, |work| Ok(solid.solid.mesh(work)?.transformed(&solid.placement)))?;
    if mesh.triangles.is_empty() { Err(super::bodies::empty(object)) } else { Ok(mesh) }
}

impl<'a, 'session> Fitted<'a, 'session> {
    pub fn new(interpreter: &'a mut Interpreter<'session>, call: Call<'a>, sought: &'a [Sought<'a>]) -> Result<Self> {
        let (form, scope) = (&call.arguments[0], call.scope);
        let is_prototype = |name| matches!(interpreter.head(name, form, scope), Head::Prototype(_));
        let is_free = |name| interpreter.state().instance(name).is_none() && !interpreter.is_bound(name, scope);
        let subject = match form.symbol() {
            Some(name) if is_prototype(name) && is_free(name) => form.derive_call(name, []),
            _ if sought.is_empty() || form.head().is_some_and(is_prototype) => form.clone(),
            _ => {
                let object = interpreter.object(form, scope)?;
                if object.root().named.is_none() {
                    let error = form.expected("a description or a named instance");
                    return Err(error.hint("MAKE it first, and name the dimensions of its parts by their paths"));
                }
                form.derive(Kind::Symbol(Symbol::new(&object.path())))
            }
        };
        Ok(Self { interpreter, call, subject, sought })
    }

    /// Where each dimension starts, and its allowed range. One that has no value starts from the cloud's size.
    pub fn unknowns(&mut self, size: f64) -> Result<Vec<Unknown>> {
        let is_given = |name| self.subject.list().into_iter().flatten().any(|item| item.head() == Some(name));
        // They differ, since a prototype is likelier to forbid equal dimensions than unequal ones.
        let fillers = self.sought.iter().zip(4..).map(|(sought, rank)| (*sought, 2.0 * size / f64::from(rank)));
        let mut fillers: Vec<_> = fillers.filter(|((name, _), _)| !is_given(*name)).collect();
        let mut lacks_values = |settings: &[(Sought, f64)]| {
            self.with(settings, |_, _| Ok(())).is_err_and(|error| error.kind() == ErrorKind::Missing)
        };
        if !lacks_values(&[]) {
            fillers.clear();
        }
        for index in (0..fillers.len()).rev() {
            let filler = fillers.remove(index);
            if lacks_values(&fillers) {
                fillers.insert(index, filler);
            }
        }
        let (sought, call) = (self.sought, self.call);
        self.with(&fillers, |interpreter, object| {
            mesh_of(interpreter, object)?;
            let turn = interpreter.frame(object, call.scope)?.matrix.fixed_view::<3, 3>(0, 0).into_owned();
            if !turn.is_special_orthogonal(1e-9) {
                let error = Error::new(ErrorKind::Value, format!("{} is scaled, skewed or mirrored", object.path()));
                return Err(error.hint("FIT finds rigid poses; put that transform in a prototype's STRUCTURE"));
            }
            sought.iter().map(|sought| unknown(interpreter, object, *sought, call)).collect()
        })
    }

    /// Does some work on the object with some dimensions set, and then takes that back.
    fn with<T>(
        &mut self,
        settings: &[(Sought, f64)],
        work: impl FnOnce(&mut Interpreter, &Object) -> Result<T>,
    ) -> Result<T> {
        let (subject, call) = (&self.subject, self.call);
        let values: Vec<Form> = settings.iter().map(|((_, place), value)| place.derive(Kind::Number(*value))).collect();
        let settings = || settings.iter().zip(&values).map(|(&((name, place), _), value)| (name, place, value));
        self.interpreter.supposing(|interpreter| {
            let form = match subject.call() {
                Some((prototype, modifiers)) => {
                    let kept = modifiers.iter().filter(|item| settings().all(|(name, ..)| item.head() != Some(name)));
                    let added = settings().map(|(name, place, value)| place.derive_call(name, [value.clone()]));
                    subject.derive_call(prototype, kept.cloned().chain(added))
                }
                None => {
                    let whole = |(name, place, value)| (Symbol::new(&format!("{subject}.{name}")), place, value);
                    interpreter.set(&settings().map(whole).collect::<Vec<_>>(), call.form, call.scope)?;
                    subject.clone()
                }
            };
            let object = interpreter.object(&form, call.scope)?;
            work(interpreter, &object)
        })
    }
}

fn unknown(interpreter: &mut Interpreter, object: &Object, (name, place): Sought, call: Call) -> Result<Unknown> {
    let scope = call.scope.with(object.name, interpreter.hold(object.clone()));
    let (owner, slot) = interpreter.follow(Symbol::new(&format!("{}.{name}", object.name)), place, &scope)?;
    let is_part = || place.error(ErrorKind::Value, format!("{name} is a part")).hint("name one of its dimensions");
    let slot = slot.ok_or_else(is_part)?;
    let value = interpreter.dimension(&owner, slot)?;
    let guess = value.as_scalar().ok_or_else(|| interpreter.wrong_type(place, &value, "a number to fit"))?.value;
    let range = interpreter.allowed_range(&owner, slot)?;
    let (low, high) = range.map_or((f64::NEG_INFINITY, f64::INFINITY), |range| (range.low.value, range.high.value));
    Ok(Unknown { guess, low, high })
}

impl Model for Fitted<'_, '_> {
    fn mesh(&mut self, values: &[f64]) -> Result<Option<Mesh>> {
        let settings: Vec<_> = self.sought.iter().copied().zip(values.iter().copied()).collect();
        match self.with(&settings, mesh_of) {
            Err(error) if error.kind() == ErrorKind::Interrupted => Err(error),
            built => Ok(built.ok()),
        }
    }

    fn watch<T: Send>(&mut self, job: impl FnOnce(&Work) -> T + Send) -> Result<T> {
        self.interpreter.patiently("fitting", job)
    }
}
