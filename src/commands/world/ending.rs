//! What a search for the first clash along one dimension comes to.

use crate::syntax::round_to_digits;

pub enum Ending {
    Clear,
    /// The last value with no overlap, and the bodies.
    Meeting(f64, [String; 2]),
    /// They overlap from the start.
    Overlap([String; 2]),
    /// A formula has no value past this one.
    Undefined(f64),
}

/// The roundest value that differs from one by next to nothing of `span`, and passes a test.
pub fn roundest(value: f64, span: f64, passes: impl Fn(f64) -> bool) -> f64 {
    let mut round = [0.0].into_iter().chain([6, 8, 10].map(|digits| round_to_digits(value, digits)));
    round.find(|round| (round - value).abs() <= 1e-8 * span && passes(*round)).unwrap_or(value)
}
