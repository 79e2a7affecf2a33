//! An object's bounds, with formulas where its pieces have them.

use std::array::from_fn;

use super::context::Object;
use super::interpreter::Interpreter;
use super::primitives::{Envelope, has_straight_sides};
use crate::algebra::{Axis, Frame, Function, Scalar, Vector};
use crate::knowledge::model::{Primitive, slots};
use crate::solid::Section;
use crate::syntax::{Datum, ErrorKind, Form, Result, symbol};

/// A formula over more primitives than this would be of no use to read.
const MAX_DERIVED_PRIMITIVES: f64 = 3000.0;

/// How far the primitives of an object reach, low and high along each axis.
#[derive(Default)]
struct Reaches {
    found: [[Vec<Scalar>; 3]; 2],
    /// Along which axes some primitive has no formula.
    is_lacking: [bool; 3],
    /// Whether something is cut or rounded, so that the object may not reach as far as they say.
    may_fall_short: bool,
}

impl Interpreter<'_> {
    /// The low and the high corner of an object that is placed at `frame`.
    pub fn bounds(&mut self, object: &Object, frame: &Frame, form: &Form) -> Result<[Vector; 2]> {
        let geometry = self.geometry(object)?;
        let solid = geometry.solid.moved(&frame.matrix);
        let bounds = self
            .working_out(object, solid.solid.is_cut && !solid.solid.is_evaluated(), |work| solid.bounds(work))?
            .ok_or_else(|| {
                form.error(ErrorKind::Geometry, format!("{} is empty, so it has no bounds", object.path()))
                    .hint("it has no piece with any volume")
            })?;
        let noise = 1e-14 * bounds.reach();
        let corners = [bounds.low, bounds.high]
            .map(|corner| [0, 1, 2].map(|i| if corner[i].abs() <= noise { 0.0 } else { corner[i] }));
        if !self.is_deriving() {
            return Ok(corners.map(Vector::from));
        }
        let mut reaches = Reaches { may_fall_short: solid.solid.is_cut, ..Reaches::default() };
        if geometry.total(&|_| 1.0) <= MAX_DERIVED_PRIMITIVES {
            self.gather_reaches(object, frame, &mut reaches)?;
        }
        let is_fixed = self.opening().is_some() && !self.is_varied(object)?;
        if reaches.may_fall_short && !is_fixed {
            self.assume("no hole, bend or rounding takes away what is outermost");
        }
        let mut coordinate = |side: usize, i: usize| {
            let (value, derived) =
                (corners[side][i], Scalar::call([Function::Min, Function::Max][side], &reaches.found[side][i]));
            if is_fixed {
                return self.constant(value);
            }
            if !reaches.is_lacking[i] && (derived.value - value).abs() <= 1e5 * noise {
                return Scalar { value, ..derived };
            }
            let corner = Datum::call(
                "NTH",
                [Datum::call("BOUNDS", [Datum::Symbol(object.path())]), Datum::Number(side as f64 + 1.0)],
            );
            self.opaque(value, || Datum::call(["X", "Y", "Z"][i], [corner]))
        };
        Ok(from_fn(|side| Vector(from_fn(|i| coordinate(side, i)))))
    }

    fn gather_reaches(&mut self, object: &Object, frame: &Frame, reaches: &mut Reaches) -> Result<()> {
        match (self.envelope(object)?, object.prototype.primitive) {
            (Some(envelope), _) => self.reach_of_envelope(object, &envelope, frame, reaches)?,
            (None, Some(primitive)) => self.reach_of_profile(object, primitive, frame, reaches)?,
            (None, None) => {}
        }
        for index in 0..self.piece_count(object)? {
            let piece = self.piece(object, index)?;
            let placement = piece.placement.borrow().clone();
            if placement.role.has_substance() {
                self.deeper(&piece.site, |this| this.gather_reaches(&piece, &(frame * &placement.frame), reaches))?;
            }
        }
        Ok(())
    }

    fn reach_of_envelope(
        &mut self,
        object: &Object,
        envelope: &Envelope,
        frame: &Frame,
        reaches: &mut Reaches,
    ) -> Result<()> {
        let Envelope { shape, ends, is_exact } = envelope;
        reaches.may_fall_short |= !is_exact;
        if let (Section::Circle { .. }, Some(facets)) =
            (shape.section, self.dimension(object, slots::FACETS)?.as_scalar())
        {
            self.hold_still(facets, object.site.span());
        }
        let (origin, [x, y, z]) = (frame.origin(), Axis::ALL.map(|axis| frame.axis(axis)));
        let has_volume = shape.rough_bounds().is_some() || ends.iter().flatten().any(Scalar::varies);
        for [width, depth, height] in ends.iter().filter(|_| has_volume) {
            for i in Axis::ALL.map(Axis::index) {
                let centre = &origin.0[i] + &z.0[i] * height;
                let across = |sign: f64| match shape.section {
                    Section::Rectangle { .. } => {
                        (x.0[i].apply(Function::Abs) * width + y.0[i].apply(Function::Abs) * depth) / 2.0
                    }
                    section => {
                        let corner = |[along, up]: [f64; 2]| &x.0[i] * (sign * along) + &y.0[i] * (sign * up);
                        Scalar::call(Function::Max, &section.corners().into_iter().map(corner).collect::<Vec<_>>())
                            * width
                    }
                };
                reaches.found[0][i].push(&centre - across(-1.0));
                reaches.found[1][i].push(&centre + across(1.0));
            }
        }
        Ok(())
    }

    /// A laminum or a solid of revolution has a formula along any axis that is one of its own.
    fn reach_of_profile(
        &mut self,
        object: &Object,
        primitive: Primitive,
        frame: &Frame,
        reaches: &mut Reaches,
    ) -> Result<()> {
        let profile = self.dimension_named(object, symbol!("PROFILE")).ok();
        let is_plain = primitive == Primitive::Laminum
            && profile.as_ref().is_some_and(has_straight_sides)
            && self.is_zero(object, symbol!("TAPER"))?
            && self.is_zero(object, symbol!("TWIST"))?;
        let (origin, axes) = (frame.origin(), Axis::ALL.map(|axis| frame.axis(axis)));
        for i in Axis::ALL.map(Axis::index) {
            let own: Vec<usize> = (0..3).filter(|&own| !axes[own].0[i].expr().is_zero()).collect();
            for sign in [-1.0, 1.0] {
                let reach = match (primitive, own.as_slice(), &profile) {
                    (Primitive::Laminum | Primitive::Loft | Primitive::Revolute, [2], _) => {
                        let spine = self.natural_spine(object, primitive)?;
                        spine.map(|spine| if sign > 0.0 { spine.end } else { spine.start }.origin().0[2].clone())
                    }
                    (Primitive::Laminum, &[own], Some(profile)) => {
                        self.reach(object, profile, own, sign, None).map(|reach| reach * sign)
                    }
                    (Primitive::Revolute, [_], Some(profile)) => {
                        self.reach(object, profile, 0, 1.0, None).map(|reach| reach * sign)
                    }
                    _ => None,
                };
                reaches.may_fall_short |= own != [2] && !is_plain;
                match reach.map(|reach| &origin.0[i] + &axes[own[0]].0[i] * reach) {
                    Some(reach) => reaches.found.iter_mut().for_each(|side| side[i].push(reach.clone())),
                    None => reaches.is_lacking[i] = true,
                }
            }
        }
        Ok(())
    }
}
