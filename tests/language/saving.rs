//! SAVE and LOAD change no answer, and what was saved with any release still opens.

use pretty_assertions::assert_eq;
use proptest::prelude::*;
use proptest::sample::select;

use crate::random;
use crate::support::{Bench, project_path, seeded};

const COMMANDS: &[&str] = &[
    "(MAKE U (THING (A 2)))",
    "(MAKE V (ROTATE Z 30) (THING (B (* DEFAULT K))))",
    "(MAKE W (THING (C U.A) (END.COLOR 'RED)))",
    "(MAKE U U (TRANSLATE Z 9) V)",
    "(MAKE W (ATTACH V.END TOP) (CUBE (LENGTH (TWICE K))))",
    "(MAKE V IT (CUBE))",
    "(THING)",
    "(LET ((N 3) (TAG \"a \\\"b\\\" \\\\\")) (MAKE V (REPEAT (I 1 N) (TRANSLATE X I) (THING (A I)))))",
    "(SET U.A 1.25)",
    "(SET U.A (* U.A 1.1))",
    "(SET V.B (TOLERANCE K .1) V.A 3)",
    "(SET IT.C (* DEFAULT 2))",
    "(SET U.V.A 1/3)",
    "(DEFINE K (+ K .1))",
    "(DEFINE K (BETWEEN 1 W.C))",
    "(DEFINE (TWICE X) (* 3 X))",
    "(PUTPROPS ELBOW STRUCTURE ((CUBE (LENGTH (+ REACH K)))))",
    "(PUTPROPS SET LIKE (CUBE))",
    "(MODE NUMERIC)",
    "(MODE SYMBOLIC)",
    "(UNDO)",
    "(REDO)",
];

fn answers(bench: &mut Bench) -> Vec<String> {
    let about = |name| {
        ["(BOUNDS #)", "(TREE #)", "(DIMENSIONS #)", "(FORMULA (POSITION #.END))"]
            .map(|question| question.replace('#', name))
    };
    let questions = ["U", "V", "W", "IT", "THING0002"].into_iter().flat_map(about);
    let questions = questions
        .chain(["K", "(TWICE 2)", "(MODE)", "(UNITS)", "(INSTANCES)", "(SIZE (THING))", "(THING)"].map(str::to_owned));
    questions
        .map(|question| {
            format!("{question}: {:?}", bench.base.ask(&question).map_err(|error| error.message().to_owned()))
        })
        .collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn saving_and_loading_changes_no_answer(source in random::prototypes(), commands in proptest::collection::vec(select(COMMANDS), 0..25)) {
        let mut first = Bench::with(&format!("(UNITS MM) (DEFINE K 1.5) (DEFINE (TWICE X) (* 2 X)) {source}"));
        // A command that fails is part of the test: it must leave no trace.
        commands.iter().for_each(|command| drop(first.base.ask(command)));
        let path = first.path("saved.lisp");
        first.ask(&format!("(SAVE \"{path}\")"));
        let mut second = Bench::with("(PUTPROPS THING LIKE (CUBE)) (MAKE U (THING)) (MAKE OTHER (CUBE))");
        second.ask(&format!("(LOAD \"{path}\")"));
        prop_assert_eq!(answers(&mut second), answers(&mut first));
    }
}

#[test]
fn only_what_still_matters_is_saved() {
    let mut bench = Bench::with(
        "(MAKE A (CUBE)) (MAKE A (CUBE (LENGTH 2))) (SET A.LENGTH 3) (SET A.LENGTH 4) (MAKE B (CUBE)) (UNDO)",
    );
    let path = bench.path("saved.lisp");
    bench.ask(&format!("(SAVE \"{path}\")"));
    let saved = std::fs::read_to_string(path).unwrap();
    let forms: Vec<&str> = saved.lines().filter(|line| line.starts_with('(')).collect();
    assert_eq!(forms, ["(MAQUETTE-FORMAT 1)", "(UNITS INCH)", "(MAKE A (CUBE (LENGTH 2)))", "(SET A.LENGTH 4)"]);
}

#[test]
fn a_file_of_format_1_opens_whole() {
    let mut bench = Bench::new();
    bench.base.load_file(project_path("tests/saved/format-1.lisp")).unwrap();
    for (question, answer) in [
        ("(UNITS)", "MM"),
        ("(INSTANCES)", "(GONE OLD PAIR ÉTAGÈRE ROW POST0001)"),
        ("(SIZE OLD)", "(10 10 50)"),
        ("(SIZE PAIR)", "(10 10 90)"),
        ("(SIZE POST0001)", "(25.4 25.4 40)"),
        ("(COUNT ROW POST)", "3"),
        ("(POSITION ÉTAGÈRE TOP)", "(5 0 80)"),
        ("ÉTAGÈRE.MATERIAL", "CORK"),
        ("(FORMULA (Z (POSITION OLD TOP)))", "HEIGHT"),
        ("(GETPROP POST DOC)", r#""A \"square\" post.""#),
        ("(HALF GAP)", "10"),
        ("(MODE)", "NUMERIC"),
    ] {
        assert_eq!(bench.ask(question).to_string(), answer, "{question}");
    }
}

#[test]
fn a_file_of_format_1_with_a_world_opens_whole() {
    let mut bench = Bench::new();
    bench.base.load_file(project_path("tests/saved/format-1-world.lisp")).unwrap();
    for (question, answer) in [
        ("(LIST (LENGTH (INSTANCES)) (LENGTH (RELATIONS)))", "(18 4)"),
        ("(LIST (GENUS SHAPES) (VOLUME SCANNED) STOOL0001.LEGS)", "(2 64 3)"),
        ("(LIST (POSITION PLATE.CYLINDER1) (POSITION PLATE END))", "((40 20 10) (60 20 5))"),
        ("(SIZE (BLOCK (THICK 25)))", "(60 40 25)"),
        ("(LIST (POSITION CUP) (POSITION LABEL) (POSITION BUOY))", "((50 0 -15) (0 0 250) (0 -400 0))"),
        ("(LIST (MOVES-WITH TRAY) (UNION SHIP.GALLEY) (UNION TEA))", "((CUP CLIP) (TRAY CUP CLIP) (CUP TRAY CLIP))"),
        ("(FORMULA (X (POSITION BOOM HAND)))", "(PLUS (TIMES REACH (COS SWING)) 300)"),
        ("BOOM.REACH", "50"),
        ("(TRY (PLACE FAR (TRANSLATE X 5000) (CUBE)))", "BOUNDS"),
        ("(TRY (MOVE BOOM (TRANSLATE Z 5)))", "CONSTRAINT"),
        ("(TRY (PLACE OUTSIDE-THE-REGION (TRANSLATE X 300) (CUBE)))", "OUTSIDE-THE-REGION"),
    ] {
        assert_eq!(bench.ask(question).to_string(), answer, "{question}");
    }
}

#[test]
fn a_newer_format_is_refused_by_name() {
    let mut bench = Bench::with("(MAKE A (CUBE))");
    let error = bench.base.load_file(bench.write("new.lisp", "(MAQUETTE-FORMAT 99)\n(MAKE B (CUBE))")).unwrap_err();
    assert!(error.message().contains("version 99"), "{error}");
    assert_eq!(bench.ask("(INSTANCES)").to_string(), "(A)");
}
