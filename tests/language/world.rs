//! Clashes against booleans, and motions and paths against dense sampling.

use maquette::Value;
use pretty_assertions::assert_eq;

use crate::support::{Bench, are_close, numbers, project_path};

const SHAPES: &str = "(PUTPROPS RING STRUCTURE ((CYLINDER (LENGTH 1) (DIAMETER 4) (FACETS 8)) (HOLE (CYLINDER (LENGTH 1) (DIAMETER 3) (FACETS 8)))))
    (PUTPROPS ELL KIND PART STRUCTURE ((BRICK (WIDTH 1) (LENGTH 3)) (ROTATE Y 90) (BRICK (WIDTH 1) (LENGTH 3))))";
const KINDS: [&str; 5] =
    ["(CUBE (LENGTH 2))", "(RING)", "(ELL)", "(CUBE (LENGTH .5))", "(CONE (LENGTH 3) (DIAMETER 2) (FACETS 7))"];

/// Transforms and a shape. On a grid, faces are often flush.
fn anything(random: &mut fastrand::Rng, reach: f64, is_on_grid: bool) -> String {
    let mut number = |most: f64, step: f64| {
        let value = (2.0 * random.f64() - 1.0) * most;
        if is_on_grid { (value / step).round() * step } else { value }
    };
    let ([x, y, z], [a, b]) = ([(); 3].map(|()| number(reach, 0.5)), [(); 2].map(|()| number(180.0, 90.0)));
    format!("(TRANSLATE {x} {y} {z}) (ROTATE Z {a}) (ROTATE X {b}) {}", KINDS[random.usize(..KINDS.len())])
}

fn points(plan: &Value) -> Vec<Vec<f64>> {
    plan.get("points").unwrap().as_list().unwrap().iter().map(numbers).collect()
}

/// So many states on each leg of a plan.
fn samples(plan: &Value, count: u32) -> Vec<Vec<f64>> {
    let on_leg = |[from, to]: &[Vec<f64>; 2]| {
        let at = |step| {
            from.iter().zip(to).map(|(from, to)| from + (to - from) * f64::from(step) / f64::from(count)).collect()
        };
        (0..=count).map(at).collect::<Vec<_>>()
    };
    points(plan).array_windows().flat_map(on_leg).collect()
}

#[test]
fn clashes_are_the_pairs_that_booleans_find() {
    let (mut random, mut found) = (fastrand::Rng::with_seed(1968), 0);
    for round in 0..8 {
        let pieces: Vec<String> = (0..9).map(|_| anything(&mut random, 2.5, round % 2 == 0)).collect();
        let parts: String =
            pieces.iter().enumerate().map(|(index, piece)| format!("(PART P{index} {piece})")).collect();
        let mut bench = Bench::with(&format!("{SHAPES} (MAKE HEAP (ROTATE X 31) (ROTATE Y 7) {parts})"));
        let clashes = bench.ask("(CLASHES HEAP)");
        for (a, b) in (0..pieces.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let expected = bench.number(&format!("(VOLUME (({}) (INTERSECT {})))", pieces[a], pieces[b]));
            let is_it = |clash: &&Value| {
                ["a", "b"].map(|key| clash.get(key).unwrap().to_string())
                    == [a, b].map(|index| format!("HEAP.P{index}"))
            };
            let volume = clashes
                .as_list()
                .unwrap()
                .iter()
                .find(is_it)
                .map(|clash| clash.get("volume").unwrap().as_number().unwrap());
            assert_eq!(volume.is_some(), expected > 1e-9, "{} with {}", pieces[a], pieces[b]);
            assert!(are_close(&[volume.unwrap_or(0.0)], &[expected], 1e-7), "{} with {}", pieces[a], pieces[b]);
            found += usize::from(volume.is_some());
        }
    }
    assert!(found > 30, "{found}");
}

#[test]
fn a_world_of_placements_and_moves_has_no_clash_and_is_saved_whole() {
    let (mut random, mut bench, mut refused) = (fastrand::Rng::with_seed(7), Bench::with(SHAPES), 0);
    for index in 0..150 {
        let (before, other) = (bench.ask("(BOM WORLD)"), random.usize(..=index));
        let command = match index % 5 {
            3 => format!("(MOVE B{other} (TRANSLATE X .5) (ROTATE Z 90))"),
            4 => format!("(AFFIX B{other} B{})", random.usize(..=index)),
            _ => format!("(PLACE B{index} {})", anything(&mut random, 7.0, true)),
        };
        if bench.base.ask(&command).is_err() {
            refused += 1;
            assert_eq!(bench.ask("(BOM WORLD)"), before);
        }
    }
    assert!((20..130).contains(&refused), "{refused}");
    assert_eq!(bench.ask("(CLASHES)"), Value::List(Vec::new()));
    let questions = "(LIST (BOUNDS WORLD) (CENTROID WORLD) (RELATIONS) (UNION WORLD))";
    let (before, path) = (bench.ask(questions), bench.path("world.lisp"));
    bench.ask(&format!("(SAVE \"{path}\")"));
    let mut other = Bench::new();
    other.base.load_file(path).unwrap();
    assert_eq!(other.ask(questions), before);
}

#[test]
fn a_planned_translation_is_clear_all_along() {
    let (mut random, mut bends) = (fastrand::Rng::with_seed(1979), 0);
    for round in 0..10 {
        let mover = KINDS[round % KINDS.len()];
        let mut bench = Bench::with(&format!(
            "{SHAPES} (WREGION (BY (BRICK (WIDTH 34) (DEPTH 16) (LENGTH 16)) CENTER)) (PLACE M (TRANSLATE X -12) {mover})"
        ));
        (0..14).for_each(|index| {
            _ = bench.base.ask(&format!("(PLACE B{index} {})", anything(&mut random, 4.0, round % 2 == 0)))
        });
        let plan = bench.ask("(PLAN M (12 0 0))");
        bends += points(&plan).len() - 2;
        for point in samples(&plan, 40) {
            bench.ask(&format!("(REPLACE M (TRANSLATE {} {} {}))", point[0], point[1], point[2]));
        }
        assert_eq!(bench.ask("(POSITION M)").as_point(), Some([12.0, 0.0, 0.0]));
    }
    assert!(bends > 10, "{bends}");
}

#[test]
fn a_planned_translation_is_near_the_shortest() {
    let length = |world: &str, goal: &str| Bench::with(world).number(&format!("(GET (PLAN M {goal}) 'LENGTH)"));
    let speck = "(PLACE M (TRANSLATE X -15) (CUBE (LENGTH .001)))";
    // Two tangents and an arc.
    let round_a_ball = 2.0 * 125_f64.sqrt() + 20.0 * (2.0_f64 / 3.0).asin();
    let found = length(&format!("(PLACE B (BY (SPHERE (DIAMETER 20)) CENTER)) {speck}"), "(15 0 0)");
    assert!((0.99..1.02).contains(&(found / round_a_ball)), "{found}");
    // Over a long wall at a slant, which unfolds to a straight line.
    let found = length(
        &format!("(PLACE B (TRANSLATE Z -900) (BRICK (WIDTH 6) (DEPTH 999) (LENGTH 905))) {speck}"),
        "(15 24 0)",
    );
    assert!((found - 40.0).abs() < 0.01, "{found}");
}

#[test]
fn a_planned_joint_motion_is_clear_all_along_and_the_same_for_a_seed() {
    let mut bench = Bench::new();
    bench.base.load_file(project_path("examples/robot-arm.lisp")).unwrap();
    let plan = |seed| format!("(PLAN (ARM.Q1 41) (ARM.Q2 -60) (ARM.Q3 100) (ARM.Q4 -130) (SEED {seed}))");
    let plans = [1, 2, 3].map(|seed| bench.ask(&plan(seed)));
    assert_eq!(bench.ask(&plan(1)), plans[0]);
    assert_ne!(plans[0], plans[1]);
    for state in plans.iter().flat_map(|plan| samples(plan, 25)) {
        bench.ask(&format!("(SET ARM.Q1 {} ARM.Q2 {} ARM.Q3 {} ARM.Q4 {})", state[0], state[1], state[2], state[3]));
        assert_eq!(bench.ask("(CLASHES)"), Value::List(Vec::new()));
    }
}

#[test]
fn the_first_clash_is_where_sampling_first_finds_one() {
    let (mut random, mut found) = (fastrand::Rng::with_seed(1981), 0);
    for _ in 0..16 {
        let [fixed, first, second] = [(); 3].map(|()| anything(&mut random, 1.0, false));
        let mut bench = Bench::with(&format!(
            "{SHAPES} (PUTPROPS RIG DIMENSIONS ((Q 0))
               STRUCTURE ((PART A (TRANSLATE Y 11) {fixed}) (JOINT (ROTATE Z Q)) (TRANSLATE X 6) (PART B {first})
                          (JOINT (ROTATE Y (* Q Q .02))) (JOINT (TRANSLATE X (- 9 (/ Q 25)))) (PART C {second})))
             (MAKE R (RIG))"
        ));
        let limit = bench.ask("(FIRST-CLASH R.Q 0 200)").as_number();
        let mut clashes_at = |value: f64| bench.number(&format!("(LENGTH (CLASHES (RIG (Q {value}))))")) > 0.0;
        assert!(
            limit == Some(0.0) || (0..=60).all(|step| !clashes_at(limit.unwrap_or(200.0) * f64::from(step) / 60.0))
        );
        assert!(limit.is_none_or(|limit| clashes_at(limit + 0.01)));
        found += usize::from(limit.is_some_and(|limit| limit > 0.0));
    }
    assert!(found > 5, "{found}");
}

#[test]
fn a_robot_has_a_joint_for_each_joint_and_a_moving_picture_has_frames() {
    let mut bench = Bench::with(
        "(UNITS CM) (PUTPROPS GRIPPER DIMENSIONS ((TURN (BETWEEN -90 90 30)) (GAP (BETWEEN 0 4 1)) (DENSITY 2))
           STRUCTURE ((PART PALM (CUBE)) (TRANSLATE Z 1) (JOINT (ROTATE -Z TURN)) (PART WRIST (CUBE)) (TRANSLATE Z 1)
                      ((JOINT (TRANSLATE X (+ .5 GAP))) (PART LEFT (CUBE)))
                      ((MIRROR X) (JOINT (TRANSLATE X (+ .5 GAP))) (PART RIGHT (CUBE)))
                      (ROTATE Z TURN) (PART LEVEL (CUBE))))
         (MAKE G (GRIPPER))",
    );
    bench.ask(&format!("(EXPORT G \"{}\")", bench.path("g.urdf")));
    let text = std::fs::read_to_string(bench.path("g.urdf")).unwrap();
    for expected in [
        r#"<joint name="TURN" type="revolute">"#,
        r#"<axis xyz="0 0 -1"/>"#,
        r#"<origin xyz="-0.005 0 0.01" rpy="0 0 0"/>"#,
        r#"<axis xyz="-1 0 0"/>"#,
        r#"<mimic joint="GAP" multiplier="1" offset="0"/>"#,
        r#"<mimic joint="TURN" multiplier="1" offset="0"/>"#,
        r#"lower="0" upper="0.04""#,
        r#"<mass value="0.032774128"/>"#,
    ] {
        assert!(text.contains(expected), "{expected} is not in {text}");
    }
    assert_eq!(std::fs::read_dir(bench.path("g_meshes")).unwrap().count(), 5);

    bench.ask(&format!("(EXPORT G \"{}\" (MOTION G.GAP 0 4) (FRAMES 5) (PIXELS 60 40))", bench.path("g.gif")));
    assert_eq!(gif::Decoder::new(std::fs::File::open(bench.path("g.gif")).unwrap()).unwrap().into_iter().count(), 8);
    assert_eq!(bench.number("G.GAP"), 1.0);
}
