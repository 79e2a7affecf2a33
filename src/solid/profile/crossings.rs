//! Where segments cross or touch.

use std::ops::ControlFlow;

use super::outline::{Outline, Point};
use super::welder::Welder;
use crate::solid::{Bounds, BoxTree};

/// A point at which an outline crosses or touches itself.
pub fn first_contact(outline: &Outline, tolerance: f64) -> Option<Point> {
    let mut welder = Welder::new(tolerance);
    let mut points = outline.corners.iter().map(|corner| corner.point).enumerate();
    let revisited = points.find_map(|(index, point)| (welder.insert(point) != index).then_some(point));
    revisited.or_else(|| {
        let segments: Vec<_> = outline.sides().map(|side| [side.from, side.to]).collect();
        visit_contacts(&segments, tolerance, |_, point| ControlFlow::Break(point)).break_value()
    })
}

/// Visits each point at which a segment is met, between its ends, by another.
pub fn visit_contacts<T>(
    segments: &[[Point; 2]],
    tolerance: f64,
    mut visit: impl FnMut(usize, Point) -> ControlFlow<T>,
) -> ControlFlow<T> {
    let boxes = segments.iter().filter_map(|ends| Bounds::of_points(ends.map(|end| end.push(0.0).into())));
    BoxTree::new(boxes.map(|bounds| bounds.grown(tolerance)).enumerate()).visit_own_pairs(|a, b| {
        let mut is_touching = false;
        for (segment, other) in [(a, b), (b, a)] {
            for end in segments[other].into_iter().filter(|&end| lies_on(end, segments[segment], tolerance)) {
                is_touching = true;
                visit(segment, end)?;
            }
        }
        if !is_touching && let Some(point) = crossing(segments[a], segments[b]) {
            visit(a, point)?;
            visit(b, point)?;
        }
        ControlFlow::Continue(())
    })
}

fn lies_on(point: Point, [from, to]: [Point; 2], tolerance: f64) -> bool {
    let along = to - from;
    (point - from).dot(&along) > 0.0
        && (to - point).dot(&along) > 0.0
        && along.perp(&(point - from)).abs() <= tolerance * along.norm()
}

fn crossing(a: [Point; 2], b: [Point; 2]) -> Option<Point> {
    let heights = |ends: [Point; 2], [from, to]: [Point; 2]| ends.map(|end| (to - from).perp(&(end - from)));
    let straddles = |[first, second]: [f64; 2]| first.min(second) < 0.0 && first.max(second) > 0.0;
    let [start, end] = heights(a, b);
    if !straddles([start, end]) || !straddles(heights(b, a)) {
        return None;
    }
    let point = a[0] + (a[1] - a[0]) * start / (start - end);
    // Keeping to both boxes gives a point on a level or upright segment that segment's very coordinate. It also
    // rules out segments that lie apart on one line, whose heights are mere rounding and may have any signs.
    let low = a[0].inf(&a[1]).sup(&b[0].inf(&b[1]));
    let high = a[0].sup(&a[1]).inf(&b[0].sup(&b[1]));
    (low <= high).then(|| point.sup(&low).inf(&high))
}
