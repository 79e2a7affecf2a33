//! Places that were worked out as numbers, written as the transforms that a person would write.

use nalgebra::Matrix4;

use crate::algebra::{Expr, Frame, rewrite};
use crate::syntax::{Datum, round_to_digits};

/// A number without the noise of others as large as `scale`.
pub fn tidy(number: f64, scale: f64) -> f64 {
    if number.abs() < 1e-12 * scale { 0.0 } else { round_to_digits(number, 12) }
}

/// A TRANSLATE, unless it would do nothing, and then the fewest others.
pub fn transforms_to(placement: &Matrix4<f64>, scale: f64) -> Vec<Datum> {
    let scale = scale.max(placement.column(3).xyz().amax());
    let clean = placement.map_with_location(|_, column, entry| {
        if column == 3 {
            tidy(entry, scale)
        } else if entry.abs() < 1e-13 {
            0.0
        } else {
            entry
        }
    });
    let number = |amount: &Expr| Datum::Number(round_to_digits(amount.as_number().unwrap_or_default(), 13));
    rewrite(Frame::from(clean).transforms()).iter().flat_map(|transform| transform.written(number)).collect()
}
