//! An object's axis, attachment points and named directions, in its own frame.

use super::arguments::{as_direction, direction_names, unsigned};
use super::context::{Object, Progress, SpineSource};
use super::interpreter::Interpreter;
use super::opening::place_of;
use super::scope::Scope;
use super::structure::Builder;
use crate::algebra::{Axis, Direction, Frame, Transform, Vector};
use crate::knowledge::model::{Name, Spine};
use crate::syntax::{ErrorKind, Form, Result, Symbol, symbol};

impl Interpreter<'_> {
    /// Builds an object if that is the quick way to its axis and points: an equal one may be built already.
    fn prefer_built(&mut self, object: &Object) -> Result<()> {
        if !object.is_symbolic && object.busy.get() == 0 {
            self.build(object)?;
        }
        Ok(())
    }

    pub fn spine(&mut self, object: &Object) -> Result<Option<Spine>> {
        self.prefer_built(object)?;
        if let Some(instance) =
            object.view().filter(|instance| instance.spine.is_some() || instance.prototype.primitive.is_none())
        {
            return Ok(instance.spine.as_deref().cloned());
        }
        let site = object.site.clone();
        self.deeper(&site, |this| this.derive_spine(object))
    }

    pub(super) fn derive_spine(&mut self, object: &Object) -> Result<Option<Spine>> {
        if let Some([length, transforms @ ..]) = object.prototype.axis.as_ref().and_then(Form::list) {
            let scope = Scope::inside(object);
            let start = self.transforms_within(object, transforms)?;
            let along =
                self.episode((object.address, place_of(length.span())), None, |this| this.number(length, &scope))?;
            self.require_not_negative(&along, length.span());
            if along.value < 0.0 {
                return Err(length
                    .error(ErrorKind::Value, format!("the axis of {} has a negative length", object.prototype.name)));
            }
            let rise = Transform::Translate([self.constant(0.0), self.constant(0.0), along.clone()]);
            let end = &start * &Frame::new(&rise, self.is_deriving());
            return Ok(Some(Spine { start: start.rigid(), end: end.rigid(), length: along }));
        }
        if let Some(primitive) = object.prototype.primitive {
            return self.natural_spine(object, primitive);
        }
        self.lay_out(object)?;
        // A REPEAT that one pass stands for has left the structure no axis, whatever its count.
        if self.opening().is_none_or(|opening| !opening.abstracts_loops) {
            self.rely_on(object, None);
        }
        if object.progress.get() == Progress::Begun {
            let error = object.site.error(
                ErrorKind::Circular,
                format!("circular definition: the structure of {} needs its own axis", object.name),
            );
            return Err(error.hint("give it an AXIS"));
        }
        let source = object.laid().map(|layout| layout.spine.clone()).unwrap_or_default();
        self.spine_from(&source)
    }

    /// The axis that a piece or a stack lends to the structure that it is in.
    pub(super) fn spine_from(&mut self, source: &SpineSource) -> Result<Option<Spine>> {
        let (spine, frame) = match source {
            SpineSource::Piece(piece) => (self.spine(piece)?, piece.placement.borrow().frame.clone()),
            SpineSource::Stack(spine) => (Some((**spine).clone()), Frame::default()),
            SpineSource::NoPiece | SpineSource::SeveralPieces => return Ok(None),
        };
        Ok(spine.map(|Spine { start, end, mut length }| {
            let start = &frame * &start;
            if !start.is_rigid() {
                length = length * start.axis(Axis::Z).length();
            }
            Spine { start: start.rigid(), end: (&frame * &end).rigid(), length }
        }))
    }

    pub fn required_spine(&mut self, object: &Object, form: &Form) -> Result<Spine> {
        self.spine(object)?.ok_or_else(|| {
            let error = form.error(ErrorKind::Structure, format!("{} has no axis", object.path()));
            error.hint("give its prototype an AXIS, or make its structure one piece or one STACK")
        })
    }

    fn transforms_within(&mut self, object: &Object, transforms: &[Form]) -> Result<Frame> {
        if transforms.iter().any(|form| form.mentions(symbol!("ATTACH"))) {
            self.lay_out(object)?;
        }
        let name = (object.address, transforms.first().map(|form| place_of(form.span())));
        self.episode(name, None, |this| Builder::new(this, Some(object)).transforms(transforms, &Scope::inside(object)))
    }

    pub fn point_of(&mut self, object: &Object, name: Symbol, form: &Form) -> Result<Frame> {
        self.prefer_built(object)?;
        if let Some(frame) = self.feature_point(object, name)? {
            return Ok(frame);
        }
        if let Some((_, matrix)) =
            object.view().and_then(|instance| instance.points.iter().find(|(known, _)| *known == name))
        {
            return Ok((*matrix).into());
        }
        if let Some((_, entry)) = object.prototype.points.iter().find(|(known, _)| *known == name) {
            return self.declared_point(object, entry);
        }
        if let Some(primitive) = object.prototype.primitive
            && let Some(frame) = self.natural_point(object, primitive, name)?
        {
            return Ok(frame);
        }
        if name == symbol!("BASE") {
            return Ok(Frame::default());
        }
        if name == symbol!("TOP") {
            return Ok(self.required_spine(object, form)?.end);
        }
        let error = form.error(ErrorKind::Unknown, format!("{} has no attachment point {name}", object.path()));
        Err(error.among(name, "its points are", self.point_names(object)?))
    }

    pub(super) fn declared_point(&mut self, object: &Object, entry: &Form) -> Result<Frame> {
        let transforms = entry.call().map_or([].as_slice(), |(_, transforms)| transforms);
        self.deeper(entry, |this| Ok(this.transforms_within(object, transforms)?.rigid()))
    }

    pub fn point_names(&mut self, object: &Object) -> Result<Vec<Symbol>> {
        let mut names = vec![symbol!("BASE")];
        names.extend(self.spine(object)?.map(|_| symbol!("TOP")));
        let declared: Vec<Symbol> =
            object.prototype.point_names().into_iter().filter(|name| !names.contains(name)).collect();
        names.extend(declared);
        names.extend(super::features::features_of(object).map(|feature| feature.name));
        Ok(names)
    }

    /// A direction as a unit vector. A name belongs to the object that declares it, however its parts are turned.
    pub fn direction_of(&mut self, object: &Object, name: Symbol, form: &Form, scope: &Scope) -> Result<Vector> {
        let (bare, is_reversed) = unsigned(name);
        let (owner, direction) = match Direction::named(bare.as_str()) {
            Some(direction) => (object, Some(direction)),
            None => {
                match object.ancestry().find_map(|each| Some((each, each.prototype.slot(Name::Direction(bare))?))) {
                    Some((owner, slot)) => (owner, as_direction(&self.dimension(owner, slot)?)),
                    None => (object, None),
                }
            }
        };
        let direction = direction.ok_or_else(|| {
            let error = form.error(ErrorKind::Unknown, format!("{} has no direction {name}", object.path()));
            error.among(name, "its directions are", direction_names(Some(object)))
        })?;
        let frame = self.frame(owner, scope)?;
        let sign = if is_reversed { -direction.sign() } else { direction.sign() };
        let vector = frame.axis(direction.axis).scaled(&sign.into());
        Ok(if frame.is_rigid() { vector } else { vector.unit().unwrap_or(vector) })
    }
}
