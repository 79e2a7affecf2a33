//! Clouds at unknown poses, fitted, and the answers pasted back.

use crate::support::{Bench, are_close, numbers};

const POSE: &str = "(TRANSLATE 120 -70 33) (ROTATE Z 115) (ROTATE Y -38) (ROTATE X 71)";
const BRACKET: &str = "(PUTPROPS ELL DIMENSIONS ((LONG 4) (SHORT 3) (WALL .4))
    STRUCTURE ((LAMINUM (PROFILE (POLYGON (0 0) (LONG 0) (LONG WALL) (WALL WALL) (WALL SHORT) (0 SHORT))) (LENGTH 2))))";

/// Fits into the constant FOUND, and gives the warnings.
fn fit(bench: &mut Bench, arguments: &str) -> Vec<String> {
    bench.ask(&format!("(DEFINE FOUND (FIT {arguments}))"));
    bench.take_remarks().into_iter().filter(|remark| remark.starts_with("warning")).collect()
}

#[track_caller]
fn assert_found(bench: &mut Bench, key: &str, expected: f64, tolerance: f64) {
    let found = bench.number(&format!("(GET FOUND '{key})"));
    assert!((found - expected).abs() <= tolerance, "{key} is {found}, not {expected}");
}

#[test]
fn the_transform_puts_the_model_where_the_points_are() {
    for pose in [POSE, "(ROTATE Z 25) (ROTATE Y 90)", "(TRANSLATE 0 0 0)"] {
        let mut bench = Bench::with(&format!("{BRACKET} (MAKE A {pose} (ELL (LONG 7) (SHORT 2)))"));
        assert_eq!(fit(&mut bench, "ELL (SCAN A (POINTS 500)) LONG SHORT"), [""; 0]);
        assert_found(&mut bench, "LONG", 7.0, 1e-6);
        assert_found(&mut bench, "RMS-ALL", 0.0, 1e-6);
        let transforms = bench.ask("(GET FOUND 'TRANSFORM)").to_string();
        bench.ask(&format!("(MAKE B {} (ELL))", &transforms[1..transforms.len() - 1]));
        assert!(
            are_close(&numbers(&bench.ask("(MATRIX B)")), &numbers(&bench.ask("(MATRIX A)")), 1e-6),
            "{transforms}"
        );
    }
}

#[test]
fn strays_are_set_aside_and_the_sides_of_a_brick_follow_the_guesses() {
    let mut bench = Bench::with(&format!("(UNITS MM) (MAKE A {POSE} (BRICK (WIDTH 22) (DEPTH 41) (LENGTH 75)))"));
    let cloud = "(SCAN A (NOISE .2) (OUTLIERS .25))";
    let warnings = fit(&mut bench, &format!("(BRICK (WIDTH 10) (DEPTH 20) (LENGTH 30)) {cloud} WIDTH DEPTH LENGTH"));
    assert_eq!(warnings, [""; 0]);
    for (key, value) in [("WIDTH", 22.0), ("DEPTH", 41.0), ("LENGTH", 75.0)] {
        assert_found(&mut bench, key, value, 0.1);
    }
    assert_found(&mut bench, "RMS", 0.2, 0.02);
    assert_found(&mut bench, "INLIERS", 0.76, 0.02);
}

#[test]
fn a_rod_whose_ends_were_not_seen_is_as_short_as_its_points() {
    let mut bench = Bench::with("(MAKE A (CYLINDER (LENGTH 8) (DIAMETER 2)))");
    let cloud = "(SCAN A (POINTS 1000) (NOISE .005) (OUTLIERS .1) (FROM (40 0 4)))";
    let warnings = fit(&mut bench, &format!("(CYLINDER (LENGTH 30) (DIAMETER 1)) {cloud} LENGTH DIAMETER"));
    assert!(matches!(&warnings[..], [only] if only.contains("LENGTH") && only.contains("smallest")), "{warnings:?}");
    assert_found(&mut bench, "LENGTH", 8.0, 0.08);
    assert_found(&mut bench, "DIAMETER", 2.0, 0.01);
}

#[test]
fn every_format_gives_the_same_answer() {
    let mut bench = Bench::with(&format!("(MAKE A {POSE} (CUBE (LENGTH 3)))"));
    let answers = ["a.xyz", "a.CSV", "a.ply"].map(|name| {
        let scan = format!("(SCAN A \"{}\" (POINTS 100) (NOISE .01))", bench.path(name));
        bench.ask(&format!("(FIT CUBE {scan} LENGTH)"))
    });
    assert!(answers.iter().all(|answer| *answer == answers[0]));
    assert!((numbers(&answers[0])[0] - 3.0).abs() < 0.01);
}

#[test]
fn a_scan_from_one_side_misses_what_is_hidden() {
    let mut bench = Bench::with("(MAKE A (CUBE (LENGTH 4)) (TRANSLATE Z -3) (CUBE))");
    let coordinates = numbers(&bench.ask("(SCAN A (POINTS 200) (FROM (0 0 50)))"));
    assert!(coordinates.len() == 600 && coordinates.chunks(3).all(|point| point[2] == 4.0));
}

#[test]
fn a_loaded_file_cannot_write_a_scan() {
    let mut bench = Bench::new();
    let path = bench.write("sly.lisp", "(SCAN (CUBE) \"a.xyz\")");
    assert!(bench.base.ask(&format!("(LOAD \"{path}\")")).unwrap_err().message().contains("cannot write files"));
}
