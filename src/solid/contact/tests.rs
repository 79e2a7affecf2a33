//! Contact against closed forms, and against booleans.

use std::sync::Arc;

use nalgebra::{Matrix4, Vector3};

use super::*;
use crate::solid::{Csg, Frustum, Lump, Placed, Section, Work, hull_of_points};

fn prism(section: Section, length: f64) -> Placed {
    Csg::Frustum(Frustum { section, length, bottom_scale: 1.0, top_scale: 1.0 }).into()
}

fn brick(width: f64, depth: f64, length: f64) -> Placed {
    prism(Section::Rectangle { width, depth }, length)
}

fn shift(x: f64, y: f64, z: f64) -> Matrix4<f64> {
    Matrix4::new_translation(&Vector3::new(x, y, z))
}

/// A cube of 4 with a square hole of 2 right through it.
fn frame() -> Placed {
    Csg::Difference(brick(4.0, 4.0, 4.0), vec![brick(2.0, 2.0, 4.0)]).into()
}

fn lump(solid: &Placed) -> Lump {
    solid.solid.lumps(&Work::default()).unwrap()[0].moved(&solid.placement)
}

fn anywhere(random: &mut fastrand::Rng, reach: f64) -> Matrix4<f64> {
    let mut vector = |size: f64| Vector3::from([(); 3].map(|()| (random.f64() - 0.5) * size));
    Matrix4::new_translation(&vector(reach)) * Matrix4::new_rotation(vector(7.0))
}

#[test]
fn overlaps_are_those_that_booleans_find() {
    let (mut random, work, mut clashes) = (fastrand::Rng::with_seed(1968), Work::default(), 0);
    let mirrored = Matrix4::new_nonuniform_scaling(&Vector3::new(-1.0, 2.0, 0.5));
    let solids = [brick(1.0, 2.0, 3.0), frame(), brick(0.3, 0.3, 0.3), brick(3.0, 1.0, 2.0).moved(&mirrored)];
    for _ in 0..400 {
        let [a, b] = [(); 2].map(|()| solids[random.usize(..4)].moved(&anywhere(&mut random, 4.0)));
        let shared = Placed::from(Csg::Intersection([a.clone(), b.clone()]));
        let expected: f64 = shared.solid.lumps(&work).unwrap().iter().map(Lump::volume).sum();
        let (a, b) = (lump(&a), lump(&b));
        assert!((overlap(&a, &b, &work).unwrap() - expected).abs() < 1e-7);
        assert_eq!(may_overlap(&a, &b, 1e-9), expected > 0.0);
        assert_eq!(distance(&a, &b, f64::INFINITY) == 0.0, expected > 0.0);
        clashes += usize::from(expected > 0.0);
    }
    assert!((60..340).contains(&clashes), "{clashes}");
}

#[test]
fn touching_is_no_overlap_at_any_angle_and_a_hair_more_is() {
    let (mut random, work) = (fastrand::Rng::with_seed(1980), Work::default());
    let (cube, peg) = (brick(4.0, 4.0, 4.0), brick(2.0, 2.0, 4.0));
    for _ in 0..100 {
        let place = anywhere(&mut random, 1000.0);
        let shared = |a: &Placed, b: &Placed, by| {
            overlap(&lump(&a.moved(&place)), &lump(&b.moved(&(place * by))), &work).unwrap()
        };
        assert_eq!(shared(&cube, &cube, shift(4.0, 0.0, 0.0)), 0.0);
        assert_eq!(shared(&cube, &cube, shift(4.0, 4.0, 1.0)), 0.0);
        assert_eq!(shared(&frame(), &peg, shift(0.0, 0.0, 1.0)), 0.0);
        assert!((shared(&cube, &cube, shift(3.99999, 0.0, 0.0)) - 16e-5).abs() < 1e-9);
        assert!((shared(&cube, &cube, shift(0.0, 0.0, 0.0)) - 64.0).abs() < 1e-8);
        assert!((shared(&frame(), &frame(), shift(0.0, 0.0, 3.0)) - 12.0).abs() < 1e-7);
        assert!((shared(&frame(), &frame(), shift(0.0, 0.0, 0.0)) - 48.0).abs() < 1e-7);
    }
}

#[test]
fn distances_reach_into_holes_and_between_edges() {
    let between = |a: &Placed, b: &Placed| distance(&lump(a), &lump(b), f64::INFINITY);
    assert!((between(&frame(), &brick(1.0, 1.5, 9.0)) - 0.25).abs() < 1e-12);
    let on_edge =
        |axis: Vector3<f64>| Matrix4::new_rotation(axis * std::f64::consts::FRAC_PI_4) * shift(0.0, 0.0, -1.0);
    let cube = brick(2.0, 2.0, 2.0);
    let gap =
        between(&cube.moved(&on_edge(Vector3::x())), &cube.moved(&(shift(0.2, 0.3, 5.0) * on_edge(Vector3::y()))));
    assert!((gap - (5.0 - 2.0 * 2_f64.sqrt())).abs() < 1e-12);
}

#[test]
fn a_sweep_slides_through_a_hole_that_fits_but_not_through_a_foil() {
    let (peg, through) = (lump(&brick(2.0, 2.0, 4.0)), Sweep::straight(shift(0.0, 0.0, -99.0), shift(0.0, 0.0, 99.0)));
    assert!(!may_cross(&peg, &through, &lump(&frame()), 1e-6));
    assert!(may_cross(&peg, &through, &lump(&brick(2.0, 2.0, 1e-4)), 1e-6));
}

#[test]
fn convex_pieces_fill_their_solid_exactly() {
    let work = Work::default();
    let notched: Placed =
        Csg::Difference(frame(), vec![brick(9.0, 1.0, 1.0).moved(&Matrix4::new_rotation(Vector3::new(0.3, 0.2, 0.1)))])
            .into();
    for solid in [brick(1.0, 2.0, 3.0), frame(), notched] {
        let polyhedron = Arc::clone(&lump(&solid).polyhedron);
        let pieces = convex_pieces(&polyhedron, 99, &work).unwrap().unwrap();
        let volume: f64 = pieces.iter().map(|corners| hull_of_points(corners).unwrap().volume()).sum();
        assert!((volume - polyhedron.moments().mass).abs() < 1e-9);
    }
    assert!(convex_pieces(&lump(&frame()).polyhedron, 3, &work).unwrap().is_none());
}
