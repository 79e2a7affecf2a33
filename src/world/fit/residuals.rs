//! How far the points are from the fitted model, and whether that looks like noise.

use nalgebra::Isometry3;

use super::cloud::{Cloud, SURVEYED_POINTS, crowded, spacings};
use super::settle::noise_of;
use super::surface::{Match, Surface};
use super::{Point, quantile};
use crate::solid::Work;

/// In deviations of the noise.
const FARTHEST_INLIER: f64 = 4.0;
/// These are relative to the size of the cloud. A point nearer than the first is never set aside.
const NEGLIGIBLE: f64 = 2e-4;
const LARGEST_MISFIT: f64 = 2e-3;
const LARGEST_NOISE: f64 = 0.025;
const FEWEST_INLIERS: f64 = 0.65;
const LARGEST_UNEXPLAINED_SHARE: f64 = 0.015;

pub struct Residuals {
    /// Over the inliers.
    pub rms: f64,
    pub rms_of_all: f64,
    pub inliers: usize,
    pub count: usize,
    /// The distance past which a point was set aside.
    pub cutoff: f64,
    pub flaw: Option<Flaw>,
}

/// A sign that the model is not what was scanned.
pub enum Flaw {
    /// Whole patches lie to one side of the surface, by about so much.
    Misshapen(f64),
    /// This share of the points is off the model, and yet as close together as those on it.
    Unexplained(f64),
    ManyStrays,
    /// The residual is too large for the shape to be made out.
    Blurred,
}

impl Residuals {
    /// Also gives a sample of the inliers, less any strays that happen to lie on a face that was not seen.
    pub(super) fn measure(
        surface: &Surface,
        into_model: &Isometry3<f64>,
        cloud: &Cloud,
        work: &Work,
    ) -> (Self, Vec<Point>) {
        let sample = surface.matches(cloud.sample(SURVEYED_POINTS), into_model);
        let cutoff = cutoff(&sample, cloud.size);
        let (mut inliers, mut near, mut all) = (0, 0.0, 0.0);
        for points in cloud.points.chunks(1 << 15).take_while(|_| work.check().is_ok()) {
            for Match { distance, .. } in surface.matches(points, into_model) {
                all += distance * distance;
                if distance.abs() <= cutoff {
                    (inliers, near) = (inliers + 1, near + distance * distance);
                }
            }
        }
        let (count, rms) = (cloud.points.len(), (near / inliers.max(1) as f64).sqrt());
        let (on, off): (Vec<&Match>, Vec<&Match>) = sample.iter().partition(|found| found.distance.abs() <= cutoff);
        let flaws = [
            misfit(&on, rms).filter(|misfit| *misfit > LARGEST_MISFIT * cloud.size).map(Flaw::Misshapen),
            unexplained(&on, &off).filter(|share| *share > LARGEST_UNEXPLAINED_SHARE).map(Flaw::Unexplained),
            ((inliers as f64) < FEWEST_INLIERS * count as f64).then_some(Flaw::ManyStrays),
            (rms > LARGEST_NOISE * cloud.size).then_some(Flaw::Blurred),
        ];
        let (rms_of_all, flaw) = ((all / count as f64).sqrt(), flaws.into_iter().flatten().next());
        let kept = crowded(&Vec::from_iter(on.iter().map(|found| into_model.inverse_transform_point(&found.point))));
        (Self { rms, rms_of_all, inliers, count, cutoff, flaw }, kept)
    }
}

/// The distance past which a point is a stray.
fn cutoff(sample: &[Match], size: f64) -> f64 {
    let (cutoff, harmless) = ((FARTHEST_INLIER * noise_of(sample)).max(NEGLIGIBLE * size), LARGEST_MISFIT * size);
    // Exact points on a round wall are a little off its facets, even though those on a flat face are not.
    let just_past = sample.iter().filter(|found| (cutoff..harmless).contains(&found.distance.abs())).count();
    if just_past > sample.len() / 25 { harmless } else { cutoff }
}

/// The part of the residual that neighbours have in common, if that is more than chance. Noise has none.
fn misfit(inliers: &[&Match], rms: f64) -> Option<f64> {
    let shared = |own: &&Match| {
        let others = inliers.iter().filter(|other| other.point != own.point);
        let apart = others.map(|other| ((other.foot - own.foot).norm_squared(), other.distance));
        Some(apart.min_by(|a, b| a.0.total_cmp(&b.0))?.1 * own.distance)
    };
    let count = inliers.len() as f64;
    let covariance = inliers.iter().filter_map(shared).sum::<f64>() / count;
    (covariance > (5.0 / count.sqrt()).clamp(0.2, 0.6) * rms * rms).then(|| covariance.sqrt())
}

/// The share of all points that were set aside and yet crowd together as on a surface.
fn unexplained(inliers: &[&Match], others: &[&Match]) -> Option<f64> {
    let spacings_of = |matches: &[&Match]| spacings(&Vec::from_iter(matches.iter().map(|found| found.point)));
    let widest = 1.3 * quantile(spacings_of(inliers), 0.5);
    let crowded = spacings_of(others).into_iter().filter(|spacing| *spacing <= widest).count();
    (crowded > 6).then(|| crowded as f64 / (inliers.len() + others.len()) as f64)
}
