//! The ways in which a body can rest on a table, after the program STABLE of Wesley and others' GDP.

mod faces;

use nalgebra::{Point3, Vector3};

use crate::algebra::{Axis, Transform};
use crate::solid::SolidError;
use crate::syntax::round_to_digits;
use faces::{Face, faces_of_hull};

/// Energies or heights that differ by less than this fraction are tied.
const TIE: f64 = 1e-7;

#[derive(Clone, Debug)]
pub struct Pose {
    /// The unit direction that faces the table.
    pub down: Vector3<f64>,
    /// Of the centre of mass, over the table.
    pub height: f64,
    /// How far the centre of mass must rise to pass over the nearest edge: the work of tipping, per unit of weight.
    pub energy: f64,
    /// The chance of ending so, after being set down any way up without bouncing or momentum.
    pub probability: f64,
}

/// A pose for each face of the points' hull that has the centre of mass strictly over it.
///
/// The hardest to tip comes first; of equals, the lowest, and then that whose `down` has the least Z, Y and X.
pub fn stable_poses(points: &[Point3<f64>], centre: &Point3<f64>) -> Result<Vec<Pose>, SolidError> {
    let offsets: Vec<_> = points.iter().map(|point| point - centre).collect();
    let radius = offsets.iter().map(Vector3::amax).fold(0.0, f64::max);
    let rounding = 8.0 * f64::EPSILON * (radius + centre.coords.amax());
    let faces = faces_of_hull(&offsets, rounding)?;
    let slack = rounding.max(1e-10 * radius);
    let chances = chances_of_resting(&faces, slack);
    let pose = |(face, probability): (&Face, f64)| {
        let (height, margin) = (tidy(face.height, radius), face.margin());
        // The hypotenuse less the height, without the loss of digits in subtracting them.
        let energy = margin * (margin / (height.hypot(margin) + height));
        (margin > slack).then_some(Pose { down: face.normal, height, energy, probability })
    };
    let mut poses: Vec<Pose> = faces.iter().zip(chances).filter_map(pose).collect();
    rank(&mut poses);
    Ok(poses)
}

/// A body lands on a face as often as the face's solid angle says, and then topples until it is stable.
///
/// It goes over the edge that its centre of mass is farthest beyond, or equally over those that tie. Each fall lowers
/// the centre, so one pass from the highest face to the lowest follows them all.
fn chances_of_resting(faces: &[Face], slack: f64) -> Vec<f64> {
    let whole: f64 = faces.iter().map(|face| face.solid_angle).sum();
    let mut chances: Vec<f64> = faces.iter().map(|face| face.solid_angle / whole).collect();
    let mut unstable: Vec<_> = faces.iter().enumerate().filter(|(_, face)| face.margin() <= slack).collect();
    unstable.sort_by(|(_, a), (_, b)| b.height.total_cmp(&a.height));
    for (index, face) in unstable {
        let least = face.margin();
        let mut next: Vec<usize> =
            face.edges.iter().filter(|edge| edge.margin <= least + slack).map(|edge| edge.neighbour).collect();
        next.sort_unstable();
        next.dedup();
        let share = std::mem::take(&mut chances[index]) / next.len() as f64;
        next.into_iter().for_each(|neighbour| chances[neighbour] += share);
    }
    chances
}

fn rank(poses: &mut [Pose]) {
    let is_tie = |a: f64, b: f64| (a - b).abs() <= TIE * a.max(b);
    poses.sort_by(|a, b| b.energy.total_cmp(&a.energy));
    for as_steady in poses.chunk_by_mut(|a, b| is_tie(a.energy, b.energy)) {
        as_steady.sort_by(|a, b| a.height.total_cmp(&b.height));
        for as_low in as_steady.chunk_by_mut(|a, b| is_tie(a.height, b.height)) {
            as_low.sort_by_key(|pose| [2, 1, 0].map(|axis| (pose.down[axis] / TIE).round() as i64));
        }
    }
}

impl Pose {
    /// A translation and then the fewest rotations that set the body on z = 0, with `centre` over the origin.
    pub fn transforms(&self, centre: &Point3<f64>) -> Vec<Transform<f64>> {
        let [x, y, z] = self.down.into();
        // Subtracting from zero never gives -0, and so a half turn is always +180.
        let angles = if y == 0.0 && x != 0.0 {
            [(Axis::Y, x.atan2(-z)), (Axis::X, 0.0)]
        } else {
            [(Axis::Y, x.atan2(y.hypot(z))), (Axis::X, (0.0 - y).atan2(-z))]
        };
        let turns: Vec<_> = (angles.into_iter().filter(|(_, angle)| *angle != 0.0))
            .map(|(axis, angle)| Transform::Rotate(axis.into(), tidy(angle.to_degrees(), 180.0)))
            .collect();
        let turned = turns.iter().rfold(*centre, |point, turn| turn.matrix().transform_point(&point));
        let scale = self.height.max(centre.coords.amax());
        let offset = (Point3::new(0.0, 0.0, self.height) - turned).map(|coordinate| tidy(coordinate, scale));
        [Transform::Translate(offset.into())].into_iter().chain(turns).collect()
    }
}

/// The round number that a value stands for, if it misses one only by the rounding of numbers as large as `scale`.
fn tidy(value: f64, scale: f64) -> f64 {
    [0.0, round_to_digits(value, 9)].into_iter().find(|round| (round - value).abs() <= 4e-15 * scale).unwrap_or(value)
}

#[cfg(test)]
mod tests;
