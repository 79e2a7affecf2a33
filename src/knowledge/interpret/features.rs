//! Faces, edges and corners that have been given names, and so serve as attachment points.

use std::sync::Arc;

use nalgebra::{Matrix4, Point3};

use super::context::Object;
use super::interpreter::Interpreter;
use super::scope::Scope;
use crate::algebra::{Frame, Transform};
use crate::knowledge::state::{Feature, Named};
use crate::solid::{Bounds, Mesh};
use crate::syntax::{Datum, Error, ErrorKind, Result, Symbol};
use crate::world::{FeatureKind, feature_near};

/// The named instance that an object is in, and its path from there.
fn owner(object: &Object) -> Option<(&Arc<Named>, String)> {
    let named = object.ancestry().find_map(|each| each.named.as_ref())?;
    Some((named, object.ancestry().take_while(|each| each.named.is_none()).map(|each| each.label() + ".").collect()))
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
    pub fn name_feature(&mut self, name: Symbol, object: &Object, kind: FeatureKind, near: Point3<f64>) -> Result<()> {
        let Some((named, part)) = owner(object).filter(|(named, _)| !self.state().is_group(named.recipe.name)) else {
            return Err(Error::new(
                ErrorKind::Value,
                format!("{} is not a named instance, nor a part of one", object.path()),
            )
            .hint("MAKE or PLACE it first"));
        };
        let own = self.frame(object, &Scope::default())?.inverse().matrix.transform_point(&near);
        let (frame, bounds) = self.nearest_feature(object, kind, |_| own)?;
        // The middle of a face may be in a hole, and then only the point that was given leads to it.
        let middle = Point3::from(frame.column(3).xyz());
        let near = if self.nearest_feature(object, kind, |_| middle)?.0 == frame { middle } else { own };
        let mut revised = Named::clone(named);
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
