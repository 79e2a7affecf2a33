//! From points to a primitive, by GRIN's forgiving rules: each point gives only what the earlier ones have not.

use nalgebra::{Matrix3, Matrix4, Point3, Vector3};

use crate::algebra::Frame;
use crate::commands::placements::{tidy, transforms_to};
use crate::knowledge::state::Accepted;
use crate::syntax::{Datum, Error, ErrorKind, Result};

#[derive(Clone, Copy)]
pub enum Shape {
    Brick,
    Cylinder,
    Cone,
    Hemisphere,
    Laminum,
    Revolute,
}

pub const SHAPES: [(&str, Shape); 6] = [
    ("BRICK", Shape::Brick),
    ("CYLINDER", Shape::Cylinder),
    ("CONE", Shape::Cone),
    ("HEMISPHERE", Shape::Hemisphere),
    ("LAMINUM", Shape::Laminum),
    ("REVOLUTE", Shape::Revolute),
];

/// The transforms that lead to a primitive, and its modifiers.
pub type Placed = (Vec<Datum>, Vec<Datum>);

impl Shape {
    fn needs(self) -> &'static str {
        match self {
            Self::Brick => {
                "two opposite corners, apart along all three axes; or a corner, the end of an edge from it, and two points for the other sizes"
            }
            Self::Cylinder => "the two ends of its axis, and a point at its radius",
            Self::Cone => {
                "the two ends of its axis, a point at the radius of its base and, unless it is pointed, one at that of its top"
            }
            Self::Hemisphere => "its centre and its pole",
            Self::Laminum => "three corners or more, and then the two ends of the step that it is drawn along",
            Self::Revolute => "three corners or more, and then two points on its axis",
        }
    }

    /// `axes` are those that a brick from two corners lies along.
    pub fn through(self, accepted: &[Accepted], axes: &Matrix3<f64>) -> Result<Placed> {
        let points: Vec<Point3<f64>> = accepted.iter().map(|each| each.place).collect();
        let sizes = Sizes(points.iter().map(|point| point.coords.amax()).fold(0.0, f64::max));
        let found = match (self, &points[..]) {
            (Self::Brick, [corner, opposite]) => sizes.brick(corner, axes, axes.tr_mul(&(opposite - corner))),
            (Self::Brick, [corner, end, side, last]) => sizes.frame_toward(corner, end, side).and_then(|axes| {
                let reach = [side, last, end].map(|point| point - corner);
                sizes.brick(corner, &axes, Vector3::from_fn(|i, _| reach[i].dot(&axes.column(i))))
            }),
            (Self::Cylinder, [base, top, side]) => sizes.round(base, top, &[("DIAMETER", side)]),
            (Self::Cone, [base, top, side]) => sizes.round(base, top, &[("DIAMETER", side)]),
            (Self::Cone, [base, top, low, high]) => {
                sizes.round(base, top, &[("DIAMETER", low), ("TOP-DIAMETER", high)])
            }
            (Self::Hemisphere, [centre, pole]) => sizes.upright(centre, pole).map(|frame| {
                (transforms_to(&frame, sizes.0), vec![sizes.modifier("DIAMETER", 2.0 * (pole - centre).norm())])
            }),
            (Self::Laminum, [_, _, _, .., from, to]) => sizes.laminum(&accepted[..points.len() - 2], &(to - from)),
            (Self::Revolute, [_, _, _, .., from, to]) => sizes.revolute(&accepted[..points.len() - 2], from, to),
            _ => {
                return Err(Error::new(
                    ErrorKind::Value,
                    format!("this shape cannot be made from {} points", points.len()),
                )
                .hint(format!("give {}", self.needs())));
            }
        };
        found.ok_or_else(|| {
            Error::new(ErrorKind::Geometry, "these points enclose no volume").hint(format!("give {}", self.needs()))
        })
    }
}

/// How large the coordinates are, which says what is only noise.
struct Sizes(f64);

impl Sizes {
    fn number(&self, value: f64) -> Datum {
        Datum::Number(tidy(value, self.0))
    }

    fn modifier(&self, name: &str, value: f64) -> Datum {
        Datum::call(name, [self.number(value)])
    }

    fn unit(&self, vector: Vector3<f64>) -> Option<Vector3<f64>> {
        vector.try_normalize(1e-10 * self.0)
    }

    /// At one point, with Z toward another, by the least turn.
    fn upright(&self, from: &Point3<f64>, to: &Point3<f64>) -> Option<Matrix4<f64>> {
        let along: [f64; 3] = self.unit(to - from)?.into();
        Some(Frame::least_turn(&[0.0, 0.0, 1.0].into(), &along.into()).matrix.append_translation(&from.coords))
    }

    /// With Z from one point to a second, and X toward a third.
    fn frame_toward(&self, from: &Point3<f64>, to: &Point3<f64>, side: &Point3<f64>) -> Option<Matrix3<f64>> {
        let z = self.unit(to - from)?;
        let y = self.unit(z.cross(&(side - from)))?;
        Some(Matrix3::from_columns(&[y.cross(&z), y, z]))
    }

    /// From a corner, so far along each of some axes, either way.
    fn brick(&self, corner: &Point3<f64>, axes: &Matrix3<f64>, reach: Vector3<f64>) -> Option<Placed> {
        // One that lies along the world's axes needs no turn, whichever edge came first.
        let is_square =
            axes.iter().all(|entry| entry.abs() < 1e-12 || entry.abs() > 1.0 - 1e-12) && axes.abs().sum() < 3.0 + 1e-11;
        let (axes, reach) = if is_square { (Matrix3::identity(), axes * reach) } else { (*axes, reach) };
        let (low, size) = (corner + axes * reach.inf(&Vector3::zeros()), reach.abs());
        let mut transforms = transforms_to(&axes.to_homogeneous().append_translation(&low.coords), self.0);
        transforms.push(Datum::call("TRANSLATE", [size.x / 2.0, size.y / 2.0, 0.0].map(|half| self.number(half))));
        let modifiers =
            ["WIDTH", "DEPTH", "LENGTH"].into_iter().zip(&size).map(|(name, size)| self.modifier(name, *size));
        (size.min() > 1e-10 * self.0).then(|| (transforms, modifiers.collect()))
    }

    fn round(&self, base: &Point3<f64>, top: &Point3<f64>, sides: &[(&str, &Point3<f64>)]) -> Option<Placed> {
        let (frame, axis) = (self.upright(base, top)?, self.unit(top - base)?);
        let diameter = |side: &Point3<f64>| 2.0 * axis.cross(&(side - base)).norm();
        let modifiers = [self.modifier("LENGTH", (top - base).norm())]
            .into_iter()
            .chain(sides.iter().map(|(name, side)| self.modifier(name, diameter(side))));
        sides
            .iter()
            .any(|(_, side)| diameter(side) > 1e-10 * self.0)
            .then(|| (transforms_to(&frame, self.0), modifiers.collect()))
    }

    /// An arc runs through its point to the next, which for the last is the first.
    fn profile(&self, corners: &[Accepted], flat: impl Fn(&Point3<f64>) -> [f64; 2]) -> Datum {
        let point = |corner: &Accepted| Datum::List(flat(&corner.place).map(|each| self.number(each)).into());
        let (mut items, mut rest) = (Vec::new(), corners.iter());
        while let Some(corner) = rest.next() {
            let is_arc = corner.is_on_arc && !items.is_empty();
            items.push(if is_arc {
                Datum::call("ARC", [point(corner), point(rest.next().unwrap_or(&corners[0]))])
            } else {
                point(corner)
            });
        }
        Datum::call("PROFILE", [Datum::call("POLYGON", items)])
    }

    /// The corners are projected along the step, into the plane of the first.
    fn laminum(&self, corners: &[Accepted], step: &Vector3<f64>) -> Option<Placed> {
        let frame = self.upright(&corners[0].place, &(corners[0].place + step))?;
        let inverse = frame.try_inverse()?;
        let profile = self.profile(corners, |corner| inverse.transform_point(corner).xy().into());
        Some((transforms_to(&frame, self.0), vec![self.modifier("LENGTH", step.norm()), profile]))
    }

    /// The corners are turned about the axis, into the plane of the first that is off it.
    fn revolute(&self, corners: &[Accepted], from: &Point3<f64>, to: &Point3<f64>) -> Option<Placed> {
        let axes = corners.iter().find_map(|corner| self.frame_toward(from, to, &corner.place))?;
        let profile = self.profile(corners, |corner| {
            let own = axes.tr_mul(&(corner - from));
            [own.xy().norm(), own.z]
        });
        Some((transforms_to(&axes.to_homogeneous().append_translation(&from.coords), self.0), vec![profile]))
    }
}
