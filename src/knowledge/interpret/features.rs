//! Faces, edges and corners that have been given names, and so serve as attachment points.

use std::sync::Arc;

use nalgebra::{Matrix4, Point3};

use super::context::Object;
use super::interpreter::Interpreter;
use super::scope::Scope;
use crate::algebra::{Frame, Transform};
use crate::knowledge::model::Value;
use crate::knowledge::state::{Entry, Feature, Named, Subject};
use crate::solid::{Bounds, Mesh};
use crate::syntax::{Datum, Error, ErrorKind, Form, Kind, Result, Symbol, symbol};
use crate::world::{FeatureKind, feature_near};

/// The named instance that an object is in, and its path from there.
fn owner(object: &Object) -> Option<(&Arc<Named>, String)> {
    let named = object.ancestry().find_map(|each| each.named.as_ref())?;
    let steps = object.ancestry().take_while(|each| each.named.is_none());
    Some((named, steps.fold(String::new(), |rest, each| format!(".{}{rest}", each.label()))))
}

pub(super) fn features_of(object: &Object) -> impl Iterator<Item = &Feature> {
    owner(object)
        .into_iter()
        .flat_map(|(named, part)| named.recipe.features.iter().filter(move |feature| feature.part == part))
}

impl Interpreter<'_> {
    /// The frame of the feature nearest the point that is chosen from an object's own box, and that box.
    fn nearest_feature(
        &mut self,
        object: &Object,
        kind: FeatureKind,
        near: impl FnOnce(&Bounds) -> Point3<f64> + Send,
    ) -> Result<(Matrix4<f64>, Bounds)> {
        let solid = self.geometry(object)?.solid.clone();
        let found = self.working_out(object, true, |work| {
            let mesh: Mesh = solid.solid.mesh(work)?.transformed(&solid.placement);
            Ok(mesh.bounds().and_then(|bounds| Some((feature_near(&mesh, kind, &near(&bounds))?, bounds))))
        })?;
        found.ok_or_else(|| {
            Error::new(ErrorKind::Geometry, format!("{} has no such feature", object.path()))
                .hint("it is empty, or is smooth all over")
        })
    }

    /// Names the feature nearest a point in the world.
    pub fn name_feature(
        &mut self,
        name: Symbol,
        object: &Object,
        kind: FeatureKind,
        near: Point3<f64>,
        place: &Form,
    ) -> Result<()> {
        let Some((named, part)) = owner(object).filter(|(named, _)| !self.state().is_group(named.recipe.name)) else {
            return Err(Error::new(
                ErrorKind::Value,
                format!("{} is not a named instance, nor a part of one", object.path()),
            )
            .hint("MAKE or PLACE it first"));
        };
        let words =
            [name, Symbol::new(&object.path()), Symbol::new(&format!("{kind:?}").to_uppercase())].map(Value::from);
        let arguments =
            words.into_iter().chain([near.iter().copied().collect()]).map(|argument| argument.as_written(place));
        let subject = if self.state().world.component(named.recipe.name).is_some() {
            Subject::Lasting
        } else {
            Subject::Instance
        };
        let entry = Entry { form: place.derive_call(symbol!("FEATURE"), arguments), subject, needs: vec![named.entry] };
        let own = self.frame(object, &Scope::default())?.inverse().matrix.transform_point(&near);
        let (frame, bounds) = self.nearest_feature(object, kind, |_| own)?;
        // The middle of a face may be in a hole, and then only the point that was given leads to it.
        let middle = Point3::from(frame.column(3).xyz());
        let near = if self.nearest_feature(object, kind, |_| middle)?.0 == frame { middle } else { own };
        let mut revised = Named { entry: self.state_mut().journal.record(entry), ..Named::clone(named) };
        revised.recipe.features.retain(|feature| feature.name != name || feature.part != part);
        revised.recipe.features.push(Feature {
            name,
            part,
            kind,
            near: (near - bounds.low).component_div(&bounds.size()),
        });
        self.state_mut().revise(revised);
        Ok(())
    }

    /// Names a feature of an earlier version of an instance again, if it still has that part.
    pub fn keep_feature(&mut self, instance: Symbol, feature: &Feature, place: &Form) -> Result<()> {
        let Ok(object) = self.object(&place.derive(Kind::Symbol(feature.path_in(instance))), &Scope::default()) else {
            return Ok(());
        };
        let solid = self.geometry(&object)?.solid.clone();
        let Some(bounds) = self.working_out(&object, true, |work| solid.bounds(work))? else { return Ok(()) };
        let near = self
            .frame(&object, &Scope::default())?
            .matrix
            .transform_point(&(bounds.low + feature.near.component_mul(&bounds.size())));
        self.name_feature(feature.name, &object, feature.kind, near, place)
    }

    pub(super) fn feature_point(&mut self, object: &Object, name: Symbol) -> Result<Option<Frame>> {
        let Some(Feature { kind, near, .. }) = features_of(object).find(|feature| feature.name == name) else {
            return Ok(None);
        };
        let (mut frame, _) =
            self.nearest_feature(object, *kind, |bounds| bounds.low + near.component_mul(&bounds.size()))?;
        let mut origin = [0.0, 0.0, 0.0].map(Into::into);
        for (i, axis) in ["X", "Y", "Z"].into_iter().enumerate() {
            let label =
                || Datum::call(axis, [Datum::call("FEATURE", [Datum::symbol(name), Datum::Symbol(object.path())])]);
            origin[i] = self.measure_of(object, std::mem::take(&mut frame[(i, 3)]), label)?;
        }
        Ok(Some(&Frame::new(&Transform::Translate(origin), self.is_deriving()) * &frame.into()))
    }
}
