use std::f64::consts::{PI, TAU};

use nalgebra::{Matrix4, point, vector};

use super::*;

/// The corners of a brick around the origin, with the middles of its edges and faces.
fn brick(half: Vector3<f64>) -> Vec<Point3<f64>> {
    let place = |at: i32| vector![at % 3, at / 3 % 3, at / 9].map(|step| f64::from(step - 1));
    (0..27).map(|at| place(at).component_mul(&half).into()).collect()
}

fn assert_close(found: f64, wanted: f64, fraction: f64) {
    assert!((found - wanted).abs() <= fraction * wanted.abs(), "{found} is not {wanted}");
}

#[test]
fn a_brick_of_any_size_in_any_place_has_the_closed_forms() {
    let turn = Matrix4::from_euler_angles(0.4, 1.3, 2.1);
    for (half, distance) in [
        (vector![1.0, 2.0, 4.0], 0.0),
        (vector![1e-9, 2e-9, 4e-9], 0.0),
        (vector![1e9, 2e9, 4e9], 0.0),
        (vector![1.0, 2.0, 4.0], 1e8),
        (vector![1e-4, 2.0, 4.0], 0.0),
        (vector![1.0, 2.0, 1e5], 0.0),
    ] {
        let centre = Point3::from([distance; 3]);
        let points: Vec<_> = brick(half).iter().map(|point| turn.transform_point(point) + centre.coords).collect();
        let poses = stable_poses(&points, &centre).unwrap();
        assert_eq!(poses.len(), 6, "{half}");
        for (pair, [up, near, far]) in poses.chunks(2).zip([[0, 1, 2], [1, 0, 2], [2, 0, 1]]) {
            let (height, near, far) = (half[up], half[near], half[far]);
            for pose in pair {
                assert_close(pose.height, height, 1e-6);
                assert_close(pose.energy, near * near / (height.hypot(near) + height), 1e-6);
                assert_close(pose.probability, (near * far / (height * half.norm())).atan() / PI, 1e-5);
            }
        }
    }
}

#[test]
fn a_cube_is_turned_by_exact_quarters_in_a_fixed_order() {
    let poses = stable_poses(&brick(Vector3::repeat(1.0)), &Point3::origin()).unwrap();
    let turns: Vec<_> = poses.iter().map(|pose| pose.transforms(&Point3::origin()).split_off(1)).collect();
    let turn = |axis: Axis, angle| vec![Transform::Rotate(axis.into(), angle)];
    let (x, y) = (Axis::X, Axis::Y);
    assert_eq!(turns, [vec![], turn(x, 90.0), turn(y, -90.0), turn(y, 90.0), turn(x, -90.0), turn(x, 180.0)]);
}

#[test]
fn a_cone_stands_as_often_as_its_base_is_seen() {
    let rim = (0..360).map(|step| f64::from(step) * TAU / 360.0).map(|angle| point![angle.cos(), angle.sin(), 0.0]);
    let points: Vec<_> = rim.chain([point![0.0, 0.0, 4.0]]).collect();
    let poses = stable_poses(&points, &point![0.0, 0.0, 1.0]).unwrap();
    assert_eq!((poses.len(), poses[0].down, poses[0].height), (361, -Vector3::z(), 1.0));
    assert_close(poses[0].probability, (1.0 - 0.5f64.sqrt()) / 2.0, 1e-4);
    assert_close(poses[1].height, 3.0 / 17f64.sqrt(), 1e-4);
}

#[test]
fn a_centre_over_an_edge_or_beyond_it_topples() {
    for (lean, count) in [(0.249, 6), (0.25, 4), (2.0, 4)] {
        let skew = |point: &Point3<f64>| point + Vector3::x() * point.z * lean;
        let points: Vec<_> = brick(vector![1.0, 1.0, 4.0]).iter().map(skew).collect();
        let poses = stable_poses(&points, &Point3::origin()).unwrap();
        assert_eq!(poses.len(), count);
        assert_close(poses.iter().map(|pose| pose.probability).sum(), 1.0, 1e-12);
    }
}

#[test]
fn every_pose_of_a_random_body_sets_it_on_the_table() {
    let mut random = fastrand::Rng::with_seed(1980);
    for count in 4..60 {
        let points: Vec<Point3<f64>> =
            (0..count).map(|_| [1.0, 2.0, 5.0].map(|size| size * random.f64()).into()).collect();
        let centre = Point3::from(points[..4].iter().map(|point| point.coords / 4.0).sum::<Vector3<f64>>());
        let poses = stable_poses(&points, &centre).unwrap();
        assert_close(poses.iter().map(|pose| pose.probability).sum(), 1.0, 1e-12);
        for pose in poses {
            let motion: Matrix4<f64> = pose.transforms(&centre).iter().map(Transform::matrix).product();
            let heights = || points.iter().map(|point| motion.transform_point(point).z);
            assert!(heights().all(|z| z > -1e-9) && heights().filter(|z| *z < 1e-9).count() == 3);
            assert!((motion.transform_point(&centre) - point![0.0, 0.0, pose.height]).amax() < 1e-12);
        }
    }
}

#[test]
fn points_without_volume_are_an_error() {
    for points in [Vec::new(), brick(vector![1.0, 1.0, 0.0])] {
        assert!(stable_poses(&points, &Point3::origin()).is_err());
    }
}
