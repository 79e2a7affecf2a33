//! From a context to an instance, which is an old one if an equal one is still in use.

use std::sync::Arc;

use super::context::{Object, Progress};
use super::interpreter::Interpreter;
use super::opening::place_of;
use super::scope::Scope;
use crate::knowledge::limits;
use crate::knowledge::model::{Child, Geometry, INHERITED, Instance, Name, Spine, Value};
use crate::knowledge::state::{Key, Shared};
use crate::syntax::{Error, ErrorKind, Form, Kind, Result, Symbol, listing, symbol};

impl Interpreter<'_> {
    /// Evaluates all of an object and its parts, so that any error in it shows now.
    pub fn build(&mut self, object: &Object) -> Result<Arc<Instance>> {
        if let Some(instance) = object.instance.get() {
            return Ok(instance.clone());
        }
        if let Some(instance) = built_already(object) {
            return Ok(object.instance.get_or_init(|| instance).clone());
        }
        let built = self.deeper(&object.site, |this| this.busy_with(object, |this| this.shared_or_new(object)));
        let instance = built.map_err(|error| error.within(title(object), object.site.span()))?;
        let instance = object.instance.get_or_init(|| instance).clone();
        if !object.is_symbolic && object.busy.get() == 0 {
            object.release();
        }
        Ok(instance)
    }

    fn shared_or_new(&mut self, object: &Object) -> Result<Arc<Instance>> {
        let key = self.key(object)?;
        if let Some(instance) = key.as_ref().and_then(|key| self.find_shared(object, key)) {
            return Ok(instance);
        }
        let warnings = self.warnings_raised;
        let instance = Arc::new(self.new_instance(object)?);
        // One that drew a warning is built again each time, so that it draws it each time.
        match key.filter(|_| !object.is_unshareable.get() && self.warnings_raised == warnings && !self.is_deriving()) {
            Some(key) => object.origin.definitions.shared().insert(key, &object.looked_up.borrow(), &instance),
            None if object.parent.is_none() => {}
            None => {
                return Ok(self
                    .twins
                    .first_like(instance, object.laid().map(|layout| layout.marks.clone()).unwrap_or_default()));
            }
        }
        Ok(instance)
    }

    /// The values that decide an instance, if they can be known before it is built.
    fn key(&mut self, object: &Object) -> Result<Option<Key>> {
        let given = &object.given;
        let reaching = || given.reaching.iter().filter_map(|modifier| Some((modifier, modifier.writer.as_ref()?)));
        if object.prototype.is_unnamed()
            || self.opening().is_some()
            || reaching().any(|(modifier, _)| modifier.form.mentions(symbol!("DEFAULT")))
        {
            return Ok(None);
        }
        let mut values = Vec::with_capacity(1 + given.own.len());
        for slot in (0..INHERITED.len()).chain(given.own.iter().map(|modifier| modifier.target)) {
            let value = self.dimension(object, slot)?;
            if slot < INHERITED.len() && value.is_nil() {
                continue;
            }
            values.push((object.prototype.dimensions[slot].name, Some(self.storable(&value))));
        }
        for (modifier, writer) in reaching() {
            // It may be a direction, which only the part can evaluate.
            let Ok(value) = self.evaluate(&modifier.form, writer) else { return Ok(None) };
            values.push((Name::Dimension(Symbol::join(modifier.target)), Some(self.storable(&value))));
        }
        if !given.without.is_empty() {
            values.push((Name::Dimension(symbol!("WITHOUT")), Some(given.without.iter().copied().collect())));
        }
        Ok(Some(Key { prototype: object.prototype.id, values }))
    }

    fn find_shared(&mut self, object: &Object, key: &Key) -> Option<Arc<Instance>> {
        let mut key = std::borrow::Cow::Borrowed(key);
        loop {
            let shared = object.origin.definitions.shared().get(&key)?;
            match shared {
                Shared::Built(instance) => return instance.upgrade(),
                Shared::Asks(name) => {
                    let value = self.look_up(object, name).ok()?;
                    key.to_mut().values.push((name, value.map(|value| self.storable(&value))));
                }
            }
        }
    }

    fn new_instance(&mut self, object: &Object) -> Result<Instance> {
        self.check_ranges(object)?;
        let requirements = &object.prototype.requirements;
        // A broken requirement is a better message than the negative size that follows from it.
        let geometry = self.assemble(object).map_err(|error| match error.kind() {
            ErrorKind::Limit | ErrorKind::Interrupted => error,
            _ => {
                let mut broken =
                    requirements.iter().filter_map(|condition| self.check_requirement(object, condition).err());
                broken.find(|broken| broken.kind() == ErrorKind::Require).unwrap_or(error)
            }
        })?;
        let mut dimensions = Vec::with_capacity(object.prototype.dimensions.len());
        for slot in 0..object.prototype.dimensions.len() {
            dimensions.push(match self.dimension(object, slot) {
                Ok(value) => Some(self.storable(&value)),
                Err(error) if error.kind() == ErrorKind::Missing => None,
                Err(error) => return Err(error),
            });
        }
        requirements.iter().try_for_each(|condition| self.check_requirement(object, condition))?;
        let mut points = Vec::new();
        for (name, entry) in &object.prototype.points {
            if !object
                .prototype
                .without
                .iter()
                .chain(&object.given.without)
                .any(|part| entry.mentions(*part) && entry.mentions(symbol!("ATTACH")))
            {
                points.push((*name, self.declared_point(object, entry)?.matrix));
            }
        }
        let spine = if object.prototype.primitive.is_some() && object.prototype.axis.is_none() {
            None
        } else {
            self.derive_spine(object)?
        };
        let spine = spine.map(|Spine { start, end, length }| Spine {
            start: start.matrix.into(),
            end: end.matrix.into(),
            length: length.value.into(),
        });
        Ok(Instance { prototype: object.prototype.clone(), dimensions, points, spine: spine.map(Box::new), geometry })
    }

    /// What there is to measure of an object, even one that is still being built.
    pub fn geometry(&mut self, object: &Object) -> Result<Arc<Geometry>> {
        self.derivation.iter_mut().for_each(|derivation| derivation.has_measured = true);
        if object.busy.get() == 0 || object.instance.get().is_some() {
            return Ok(self.build(object)?.geometry.clone());
        }
        self.assemble(object)
    }

    fn assemble(&mut self, object: &Object) -> Result<Arc<Geometry>> {
        if let Some(geometry) = object.geometry.get() {
            return Ok(geometry.clone());
        }
        let finish = self.finish(object)?;
        self.lay_out(object)?;
        if let Some(primitive) = object.prototype.primitive {
            let geometry = Geometry::primitive(self.solid_of(object, primitive)?, finish);
            return Ok(object.geometry.get_or_init(|| Arc::new(geometry)).clone());
        }
        if object.progress.get() == Progress::Begun {
            let error = Error::new(
                ErrorKind::Circular,
                format!("circular definition: the structure of {} needs a measure of the whole", object.name),
            );
            return Err(error.hint("measure one of its parts instead"));
        }
        let pieces = object.laid().map(|layout| layout.pieces.clone()).unwrap_or_default();
        let mut children = Vec::with_capacity(pieces.len());
        for piece in pieces {
            let instance = self.build(&piece)?;
            let placement = piece.placement.borrow();
            children.push(Child {
                name: piece.name,
                role: placement.role,
                placement: placement.frame.matrix,
                instance,
            });
        }
        let marks = object.laid().map(|layout| layout.marks.clone()).unwrap_or_default();
        let geometry = Geometry::assembled(children, &marks, finish, object.prototype.is_body());
        if geometry.depth > limits::PART_DEPTH {
            return Err(limits::exceeded("parts are nested too deeply", limits::PART_DEPTH));
        }
        Ok(object.geometry.get_or_init(|| Arc::new(geometry)).clone())
    }

    pub(super) fn check_requirement(&mut self, object: &Object, condition: &Form) -> Result<()> {
        let scope = Scope::inside(object);
        if self.episode((object.address, place_of(condition.span())), None, |this| this.truth(condition, &scope))? {
            return Ok(());
        }
        let message = format!("{} requires {}", object.prototype.name, condition.to_source().one_line());
        Err(condition.error(ErrorKind::Require, message).or_hint(self.facts(condition, &scope)))
    }

    /// What the names in a form stand for, as a hint.
    pub(super) fn facts(&mut self, form: &Form, scope: &Scope) -> Option<String> {
        let (mut pending, mut facts) = (vec![form], Vec::new());
        while let Some(form) = pending.pop() {
            match form.kind() {
                Kind::List(_) if let Some(word @ ("CLASHES" | "CLEARANCE")) = form.head().map(Symbol::as_str) => {
                    let value = self.evaluate(form, scope).ok();
                    facts.extend(value.map(|value| format!("{word} gives {}", self.datum(&value).brief())));
                }
                Kind::List(items) => pending.extend(items.iter().skip(1).rev()),
                Kind::Symbol(name) => {
                    if let Ok(value @ (Value::Number(_) | Value::Symbol(_))) = self.evaluate(form, scope) {
                        facts.push(format!("{name} is {}", self.datum(&value).brief()));
                    }
                }
                _ => {}
            }
        }
        facts.dedup();
        (!facts.is_empty()).then(|| format!("here {}", listing(facts)))
    }
}

/// The instance of a piece whose formulas are being derived, from that of the object that it is in.
fn built_already(object: &Object) -> Option<Arc<Instance>> {
    let mut indices = Vec::new();
    for each in object.ancestry().take_while(|_| object.is_symbolic) {
        if let Some(whole) = each.instance.get() {
            let piece = indices
                .iter()
                .rev()
                .try_fold(whole, |whole, &index: &usize| Some(&whole.geometry.children.get(index)?.instance));
            return piece.cloned();
        }
        indices.push(each.placement.borrow().index?);
    }
    None
}

/// How an object is named in the chain that led to an error.
fn title(object: &Object) -> String {
    match &object.prototype {
        prototype if prototype.is_unnamed() || prototype.name == object.name => object.label(),
        prototype => format!("{} ({})", object.label(), prototype.name),
    }
}
