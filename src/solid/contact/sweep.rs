//! A placement that changes, and whether the solid that it carries can meet another on the way.

use std::ops::ControlFlow;

use nalgebra::{Matrix3, Matrix4, Point3, Vector3};

use super::collider::SHARPEST;
use super::triangles::MovingTriangle;
use crate::solid::{Bounds, Lump};

/// Each entry of the matrix goes evenly from one value to the other, give or take its `slack`.
///
/// The slack of a smooth motion shrinks with the square of its length. That is what lets a body slide or turn on
/// another that it touches in steps of a useful size.
#[derive(Clone, Copy, Debug)]
pub struct Sweep {
    pub from: Matrix4<f64>,
    pub to: Matrix4<f64>,
    pub slack: Matrix4<f64>,
}

impl From<Matrix4<f64>> for Sweep {
    fn from(placement: Matrix4<f64>) -> Self {
        Self::straight(placement, placement)
    }
}

impl Sweep {
    pub fn straight(from: Matrix4<f64>, to: Matrix4<f64>) -> Self {
        Self { from, to, slack: Matrix4::zeros() }
    }

    fn greatest(&self) -> Matrix4<f64> {
        self.from.abs().sup(&self.to.abs())
    }

    /// Another, taken within this one.
    pub fn then(&self, inner: &Self) -> Self {
        let bow = ((self.to - self.from) * (inner.to - inner.from)).abs() / 4.0;
        let slack = bow + self.slack * (inner.greatest() + inner.slack) + self.greatest() * inner.slack;
        Self { from: self.from * inner.from, to: self.to * inner.to, slack }
    }

    /// None if it may flatten space on the way.
    pub fn inverse(&self) -> Option<Self> {
        // With C straight between the inverses, A C = I + R, and so A⁻¹ - C is within |C| (R + R² + ...).
        let straight = Self::straight(self.from.try_inverse()?, self.to.try_inverse()?);
        let residue = self.then(&straight).slack;
        let linear: Matrix3<f64> = residue.fixed_view::<3, 3>(0, 0).into();
        let series = (Matrix4::identity() - residue).try_inverse().filter(|_| linear.column_sum().max() < 0.9)?;
        Some(Self { slack: straight.greatest() * residue * series, ..straight })
    }

    fn slack_at(&self, point: &Point3<f64>) -> Vector3<f64> {
        (self.slack * point.coords.abs().push(1.0)).xyz()
    }

    /// A box that holds another all the way.
    pub fn bounds(&self, own: &Bounds) -> Bounds {
        let Bounds { low, high } = own.transformed(&self.from).union(&own.transformed(&self.to));
        let slack = self.slack_at(&own.low.coords.abs().sup(&own.high.coords.abs()).into());
        Bounds { low: low - slack, high: high + slack }
    }

    /// The most that a point in a box can move.
    pub fn travel(&self, own: &Bounds) -> f64 {
        let farthest = own.low.coords.abs().sup(&own.high.coords.abs()).push(1.0);
        (((self.to - self.from).abs() + self.slack * 2.0) * farthest).xyz().norm()
    }

    pub fn is_finite(&self) -> bool {
        (self.from.abs() + self.to.abs() + self.slack).sum() < 1e100
    }
}

/// Whether the surfaces of two cores may cross, as `sweep` takes the frame that `a` is placed in through that of `b`.
/// The answer is never wrongly no.
pub fn may_cross(a: &Lump, sweep: &Sweep, b: &Lump, depth: f64) -> bool {
    let Some(inverse) = b.placement.try_inverse() else { return false };
    let sweep = Sweep::from(inverse).then(sweep).then(&a.placement.into());
    let (own, other, [own_depth, other_depth]) =
        (&a.polyhedron, &b.polyhedron, [a, b].map(|lump| depth / lump.stretch()));
    let may_meet = |own: &Bounds, other: &Bounds| {
        sweep.bounds(&own.grown(SHARPEST * own_depth)).meets(&other.grown(SHARPEST * other_depth))
    };
    let crossing = |first: usize, second: usize| {
        let corners = own.core_triangle(first, own_depth);
        let [from, to] =
            [&sweep.from, &sweep.to].map(|end| corners.map(|corner| (end * corner.to_homogeneous()).xyz().into()));
        let moving = MovingTriangle { from, to, slack: corners.map(|corner| sweep.slack_at(&corner)) };
        if moving.is_clear_of(&other.core_triangle(second, other_depth)) {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    };
    !sweep.is_finite()
        || may_meet(&own.bounds, &other.bounds)
            && own.collider().triangles.visit_pairs(&other.collider().triangles, may_meet, crossing).is_break()
}
