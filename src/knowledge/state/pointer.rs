//! GRIN's current point, its rotated coordinates, and the points that have been accepted for the next shape.

use nalgebra::{Matrix3, Point3};

use crate::knowledge::model::Chain;

#[derive(Clone, Copy)]
pub struct Accepted {
    pub place: Point3<f64>,
    /// Whether an arc passes through it, rather than a corner being at it.
    pub is_on_arc: bool,
}

#[derive(Clone)]
pub struct Pointer {
    pub point: Point3<f64>,
    /// U, V and W as columns.
    pub axes: Matrix3<f64>,
    pub accepted: Chain<Accepted>,
}

impl Default for Pointer {
    fn default() -> Self {
        Self { point: Point3::origin(), axes: Matrix3::identity(), accepted: Chain::default() }
    }
}

impl Pointer {
    /// The earliest first.
    pub fn accepted_points(&self) -> Vec<Accepted> {
        let mut points: Vec<Accepted> = self.accepted.iter().copied().collect();
        points.reverse();
        points
    }
}
