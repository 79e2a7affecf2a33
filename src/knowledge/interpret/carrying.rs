//! Things in the world that go where others go: in numbers as they change, and in formulas when one is asked for.

use std::sync::Arc;

use nalgebra::Matrix4;

use super::context::Object;
use super::interpreter::Interpreter;
use super::making::with_variables;
use super::scope::Scope;
use crate::algebra::{Frame, Scalar};
use crate::knowledge::state::{Bond, Drive, Entry, Joint, Named, Subject, Tie};
use crate::syntax::{Error, ErrorKind, Form, Kind, Result, Symbol, round_to_digits};

fn inverse(placement: Matrix4<f64>) -> Matrix4<f64> {
    Frame::from(placement).inverse().matrix
}

/// One placement in the frame of another, without the noise that would clutter a formula.
fn offset_from(carrier: Matrix4<f64>, placement: &Matrix4<f64>) -> Frame {
    let (offset, reach) = (inverse(carrier) * placement, carrier.column(3).amax().max(placement.column(3).amax()));
    let tidy = |_, column, entry: f64| {
        if entry.abs() < 1e-13 * if column == 3 { reach } else { 1.0 } { 0.0 } else { round_to_digits(entry, 13) }
    };
    offset.map_with_location(tidy).into()
}

impl Interpreter<'_> {
    /// Does some work that changes the world, and keeps the form that it gives for SAVE.
    pub fn change_world<T>(&mut self, scope: &Scope, work: impl FnOnce(&mut Self) -> Result<(T, Form)>) -> Result<T> {
        let (outer, variations) = (std::mem::take(&mut self.captured), self.variations_met);
        let outcome = work(self);
        let needs = std::mem::replace(&mut self.captured, outer).iter().map(|(_, named)| named.entry).collect();
        let (value, form) = outcome?;
        self.variations_met = variations;
        let form = with_variables(form, &self.stored_variables(scope));
        self.state_mut().journal.record(Entry { form, subject: Subject::Lasting, needs });
        Ok(value)
    }

    /// Where some transforms lead, as numbers.
    pub fn plain_motion(&mut self, transforms: &[Form], scope: &Scope) -> Result<Matrix4<f64>> {
        let variations = self.variations_met;
        let frame = super::Builder::new(self, None).transforms(transforms, scope)?;
        if let Some(first) = transforms.first().filter(|_| self.variations_met > variations) {
            let warning = Error::warning("a motion is taken at its nominal, so any variation in it is closed");
            self.remark(warning.at(first.span()).hint("write the variation in a PLACE"));
        }
        Ok(frame.matrix)
    }

    /// Takes along all that is affixed to a component that SET has changed. It gives the names of what has changed.
    pub(super) fn carry_along(&mut self, old: &Named) -> Result<Vec<Symbol>> {
        let name = old.recipe.name;
        let ties: Vec<Arc<Tie>> = self.state().world.ties_of(name).into_iter().cloned().collect();
        let (Some(mut new), mut leads) = (self.state().instance(name).cloned(), Vec::new()) else {
            return Ok(Vec::new());
        };
        for tie in ties.iter().filter(|tie| tie.a == name) {
            if let Bond::Joint(joint @ Joint { drive: Drive::Dimension(dimension), .. }) = &tie.bond {
                let [before, after] = [old, &*new].map(|named| named.instance.number(*dimension).unwrap_or_default());
                let motion = new.placement * joint.by(after - before).matrix() * inverse(new.placement);
                new = self.state_mut().revise(new.moved(&motion));
            }
        }
        for tie in &ties {
            let steps = if tie.a == name { &[] } else { tie.b.split_path().1 };
            let (Some(before), Some(after)) = (old.placement_of(steps), new.placement_of(steps)) else {
                let error = Error::new(
                    ErrorKind::Constraint,
                    format!("{} is related to {}, which would be gone", tie.a, tie.b),
                );
                return Err(error.hint(format!("(UNFIX {} {name}) first", tie.a)));
            };
            let motion = if before == after { Matrix4::identity() } else { after * inverse(before) };
            leads.extend(tie.is_led_by(name).then_some((tie.other_than(name), motion)));
        }
        let motions = self.state().world.motions_from(name, leads).map_err(|torn| {
            let message = format!("{torn} is affixed to parts of {name} that would move apart");
            Error::new(ErrorKind::Constraint, message)
                .hint(format!("UNFIX it from one of them; (RELATIONS {torn}) lists them"))
        })?;
        let moving = motions.into_iter().filter(|(_, motion)| *motion != Matrix4::identity());
        Ok([name]
            .into_iter()
            .chain(moving.map(|(follower, motion)| self.state_mut().shift(follower, &motion)))
            .collect())
    }

    /// Whether this is the present version of a component that hangs on another.
    pub(super) fn suspension(&self, named: &Arc<Named>) -> Option<Arc<Tie>> {
        let world = &self.state().world;
        world
            .component(named.recipe.name)
            .filter(|component| self.is_deriving() && Arc::ptr_eq(&component.named, named))?;
        world.suspension(named.recipe.name)
    }

    /// The frame of a component in terms of what it hangs on, so that formulas and ranges see through the relation.
    pub(super) fn carried_frame(&mut self, object: &Object, named: &Arc<Named>) -> Result<Option<Frame>> {
        let Some(tie) = self.suspension(named) else { return Ok(None) };
        let is_own = tie.a == named.recipe.name;
        let (carrier, steps) = if is_own { tie.b.split_path() } else { tie.a.split_path() };
        let Some((carrier, placement)) =
            self.state().instance(carrier).and_then(|each| Some((each.clone(), each.placement_of(steps)?)))
        else {
            return Ok(None);
        };
        let (site, scope) = (&named.recipe.site, Scope::default());
        let root = self.deeper(site, |this| this.open(&carrier, &scope))?;
        let part = self.descend(root, steps, site)?;
        let frame = &self.frame(&part, &scope)? * &offset_from(placement, &named.placement);
        let (true, Bond::Joint(joint)) = (is_own, &tie.bond) else { return Ok(Some(frame)) };
        let (present, amount) = match &joint.drive {
            Drive::Dimension(dimension) => {
                let amount = self.dimension_named(object, *dimension)?.as_scalar().cloned().unwrap_or(0.0.into());
                let present = named.instance.number(*dimension).unwrap_or_default();
                (
                    present,
                    self.mark_joint(
                        amount,
                        joint.is_turn,
                        &site.derive(Kind::Symbol(*dimension)),
                        &Scope::inside(object),
                    )?,
                )
            }
            Drive::Free { value, limits } => {
                (*value, self.marked((*value).into(), joint.is_turn, tie.a.to_string(), *limits))
            }
        };
        let [back, on] = [Scalar::from(-present), amount].map(|amount| Frame::new(&joint.by(amount), true));
        Ok(Some(&(&frame * &back) * &on))
    }
}
