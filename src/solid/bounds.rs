//! Boxes aligned with the axes.

use nalgebra::{Matrix4, Point3, RowVector4, Vector3};

/// The least box, aligned with the axes, that holds some points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub low: Point3<f64>,
    pub high: Point3<f64>,
}

impl Bounds {
    /// `None` if there are no points.
    pub fn of_points(points: impl IntoIterator<Item = Point3<f64>>) -> Option<Bounds> {
        points.into_iter().map(|point| Bounds { low: point, high: point }).reduce(|all, next| all.union(&next))
    }

    pub fn size(&self) -> Vector3<f64> {
        self.high - self.low
    }

    pub fn centre(&self) -> Point3<f64> {
        self.low.coords.zip_map(&self.high.coords, f64::midpoint).into()
    }

    /// Its largest coordinate, of either sign.
    pub fn reach(&self) -> f64 {
        self.low.coords.amax().max(self.high.coords.amax())
    }

    /// The greatest value over the box of the linear function that a row of a placement is.
    pub fn greatest(&self, row: &RowVector4<f64>) -> f64 {
        (0..3).map(|i| (row[i] * self.low[i]).max(row[i] * self.high[i])).sum::<f64>() + row[3]
    }

    /// The least box that holds this one once it is placed.
    pub fn transformed(&self, placement: &Matrix4<f64>) -> Bounds {
        let centre = placement.transform_point(&self.centre());
        let half = placement.fixed_view::<3, 3>(0, 0).abs() * self.size() / 2.0;
        Bounds { low: centre - half, high: centre + half }
    }

    /// Grown by more than rounding can have taken from it.
    pub fn padded(&self) -> Bounds {
        self.grown(1e-9 * self.size().max() + 1e-13 * self.reach())
    }

    pub fn grown(&self, margin: f64) -> Bounds {
        Bounds { low: self.low - Vector3::repeat(margin), high: self.high + Vector3::repeat(margin) }
    }

    /// Whether they meet, or miss only by rounding.
    pub fn touches(&self, other: &Bounds) -> bool {
        self.padded().meets(&other.padded())
    }

    pub fn meets(&self, other: &Bounds) -> bool {
        (0..3).all(|i| self.low[i] <= other.high[i] && other.low[i] <= self.high[i])
    }

    /// The least distance between a point of each.
    pub fn gap(&self, other: &Bounds) -> f64 {
        (self.low - other.high).sup(&(other.low - self.high)).sup(&Vector3::zeros()).norm()
    }

    pub fn union(&self, other: &Bounds) -> Bounds {
        Bounds { low: self.low.inf(&other.low), high: self.high.sup(&other.high) }
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{point, vector};

    use super::*;

    #[test]
    fn holds_its_points() {
        let bounds = Bounds::of_points([point![1.0, 5.0, -2.0], point![3.0, -1.0, 0.0]]).unwrap();
        assert_eq!(bounds.size(), vector![2.0, 6.0, 2.0]);
        assert_eq!(bounds.centre(), point![2.0, 2.0, -1.0]);
    }

    #[test]
    fn no_points_have_no_bounds() {
        assert_eq!(Bounds::of_points([]), None);
    }
}
