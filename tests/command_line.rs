//! The built binary, as a script or another program uses it.
#![cfg(feature = "cli")]

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::thread;

use pretty_assertions::assert_eq;
use tempfile::TempDir;

const POST: &str = "
(PUTPROPS POST
  DIMENSIONS ((LOW 1) (HIGH 2))
  REQUIRE ((< LOW HIGH))
  PARTS ((POLE (CYLINDER (LENGTH HIGH) (DIAMETER LOW))))
  STRUCTURE (POLE))
(DEFINE TALL 30)
(MAKE P (POST))";

/// A temporary folder to run in, which holds `post.lisp`.
struct Folder(TempDir);

struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap()).with("post.lisp", POST)
    }

    fn with(self, name: &str, text: &str) -> Self {
        fs::write(self.0.path().join(name), text).unwrap();
        self
    }

    fn files(&self) -> Vec<String> {
        let entries = self.0.path().read_dir().unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_maquette"));
        command.args(arguments).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn start(&self, arguments: &[&str]) -> Child {
        self.command(arguments).spawn().unwrap()
    }

    fn run(&self, arguments: &[&str]) -> Run {
        self.pipe(arguments, "")
    }

    fn pipe(&self, arguments: &[&str], input: impl Into<Vec<u8>>) -> Run {
        let (mut child, input) = (self.start(arguments), input.into());
        let mut stdin = child.stdin.take().unwrap();
        // The program is free to stop reading.
        thread::spawn(move || stdin.write_all(&input));
        Run::of(child)
    }
}

impl Run {
    fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    #[track_caller]
    fn answers(self, expected: &str) -> Self {
        assert_eq!(self.stdout, expected, "{}", self.stderr);
        self
    }

    #[track_caller]
    fn says(self, expected: &str) -> Self {
        assert!(self.stderr.contains(expected), "no {expected:?} in {}", self.stderr);
        self
    }

    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        self
    }

    #[track_caller]
    fn succeeds_quietly(self) {
        assert_eq!(self.exits(0).stderr, "");
    }
}

/// Writes to a running program, and waits for one line from it.
fn exchange(child: &mut Child, input: &[u8]) -> String {
    child.stdin.as_mut().unwrap().write_all(input).unwrap();
    let mut line = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    line
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn help_has_examples_and_version_has_the_number() {
    assert!(Folder::new().run(&["--help"]).exits(0).stdout.contains("Examples:"));
    Folder::new().run(&["--version"]).answers(concat!("maquette ", env!("CARGO_PKG_VERSION"), "\n")).exits(0);
}

#[test]
fn completions_and_the_man_page_name_the_options() {
    for arguments in [&["--completions", "bash"][..], &["--completions", "zsh"], &["--man"]] {
        let run = Folder::new().run(arguments).exits(0);
        assert!(run.stdout.contains("verify") && run.stdout.contains("maquette"), "{arguments:?}");
    }
}

#[test]
fn bad_usage_exits_with_2_before_any_work() {
    let settings = ["LOW", "=1", "LOW=", "LOW=1 2", "LOW=(+ 1", "LOW=1) (UNDO", "LOW=1;", "A B=1", "A..B=1", "3=1"];
    for arguments in settings.map(|setting| ["-D", setting]).iter().chain([&["--nonsense", "1"], &["-i", "-o"]]) {
        Folder::new().run(&[&["post.lisp", "-e", "1"], &arguments[..]].concat()).answers("").exits(2);
    }
}

#[test]
fn a_file_prints_only_what_it_prints_and_leaves_standard_input_alone() {
    let folder = Folder::new().with("more.lisp", "P.LOW (PRINT P.HIGH)");
    folder.pipe(&["post.lisp", "more.lisp"], "(+ 3 4)").answers("2\n").succeeds_quietly();
}

#[test]
fn forms_run_in_order_with_or_without_brackets() {
    Folder::new().run(&["-e", "-.25", "-e", "+ 1 2", "-e", "(* 2 3)"]).answers("-0.25\n3\n6\n").succeeds_quietly();
}

#[test]
fn verify_fails_unless_every_prototype_is_proved() {
    let good = "(PUTPROPS PIN DIMENSIONS ((L)) STRUCTURE ((CUBE (LENGTH L))))
                (PUTPROPS PEG DIMENSIONS ((H (BETWEEN 1 9))) STRUCTURE ((PIN (L (- H 1)))))";
    let folder = Folder::new().with("good.lisp", good).with("bad.lisp", "(PUTPROPS LOW LIKE (PEG (H (BETWEEN 0 9))))");
    let proved = "PIN: PROVED as PEG uses it\nPEG: PROVED over 1 open variation\n";
    folder.run(&["good.lisp", "--verify"]).answers(proved).succeeds_quietly();
    let refuted = folder.run(&["good.lisp", "bad.lisp", "--verify", "--json"]);
    assert!(refuted.exits(1).stdout.contains(r#""verdict":"REFUTED","witness":["LOW",["H",0"#));
}

#[test]
fn the_first_error_ends_the_run() {
    let folder = Folder::new();
    folder
        .run(&["post.lisp", "-e", "1", "-e", "(FROB)", "-e", "2", "-o", "a.stl"])
        .answers("1\n")
        .says("FROB")
        .exits(1);
    folder.run(&["psot.lisp", "-e", "1"]).answers("").says("post.lisp").exits(1);
    assert_eq!(folder.files(), ["post.lisp"]);
}

#[test]
fn settings_are_made_together_and_before_forms() {
    let run = Folder::new().run(&["-e", "size it", "-D", "LOW=5", "-D", "high=6", "post.lisp"]);
    run.answers("(5 5 6)\n").succeeds_quietly();
}

#[test]
fn a_setting_takes_numbers_expressions_words_and_paths() {
    for (setting, question, answer) in [
        ("LOW=3/8in", "P.LOW", "0.375\n"),
        ("HIGH=254mm", "P.HIGH", "10\n"),
        ("HIGH=(* DEFAULT 4)", "P.HIGH", "8\n"),
        ("HIGH=default", "P.HIGH", "2\n"),
        ("IT.HIGH=tall", "P.HIGH", "30\n"),
        ("MATERIAL=steel", "P.MATERIAL", "STEEL\n"),
        ("POLE.XSEC='hexagon", "P.POLE.XSEC", "HEXAGON\n"),
        ("POLE.DIAMETER=4", "P.POLE.RADIUS", "2\n"),
    ] {
        Folder::new().run(&["post.lisp", "-D", setting, "-e", question]).answers(answer).succeeds_quietly();
    }
    Folder::new().run(&["post.lisp", "-D", "HIHG=3"]).says("HIGH").exits(1);
}

#[test]
fn settings_wait_for_the_first_instance() {
    let folder = Folder::new();
    folder.run(&["-D", "LENGTH=3", "-e", "1", "-e", "cube", "-e", "it.width"]).answers("1\nCUBE0001\n3\n").exits(0);
    folder.run(&["-D", "LENGTH=3", "-e", "(MAKE C (CUBE)) (SIZE C)"]).answers("C\n(3 3 3)\n").exits(0);
    folder.run(&["-D", "LENGTH=3", "-e", "1"]).says("no instance").exits(1);
}

#[test]
fn exports_come_last_and_are_reported_on_standard_error() {
    let folder = Folder::new();
    let run = folder.run(&["-o", "a.stl", "-o", "b.svg", "post.lisp", "-e", "set p.high 10"]);
    run.answers("10\n").says("wrote a.stl, 25.4 x 25.4 x 254 mm").says("wrote b.svg").exits(0);
    folder.pipe(&["-D", "LENGTH=2", "-o", "c.stl"], "cube").says("50.8 x 50.8 x 50.8 mm").exits(0);
    assert_eq!(folder.files(), ["a.stl", "b.svg", "c.stl", "post.lisp"]);
}

#[test]
fn json_is_one_line_an_answer_even_where_text_is_none() {
    let input = "size p\n(list 'a nil t)\n\"two\nlines\"\nsave \"p.lisp\"";
    let expected = "[1,1,2]\n[\"A\",[],true]\n\"two\\nlines\"\n\"p.lisp\"\n";
    Folder::new().pipe(&["post.lisp", "-i", "--json"], input).answers(expected).exits(0);
    Folder::new().run(&["post.lisp", "-e", "save \"p.lisp\""]).answers("").exits(0);
}

#[test]
fn nothing_piped_is_coloured() {
    let folder = Folder::new();
    let child = folder.command(&["-e", "show (cube)", "-e", "(FROB)"]).env("COLORTERM", "truecolor").spawn();
    let run = Run::of(child.unwrap()).exits(1);
    assert!(run.stdout.lines().count() > 5 && !(run.stdout + &run.stderr).contains('\x1b'));
}

#[test]
fn piped_input_goes_on_after_an_error_and_counts_lines() {
    let run = Folder::new().pipe(&[], "; a (comment\n\n(+ 1\n   2)\n(+ 1\n   FROB)\n+ 2 2");
    run.answers("3\n4\n").says("<stdin>:6").exits(1);
}

#[test]
fn the_rest_of_a_malformed_form_is_not_run() {
    Folder::new().pipe(&[], "(LIST 1,5\n (PRINT 2)\n)\n3").answers("3\n").says("comma").exits(1);
}

#[test]
fn a_form_left_open_is_reported() {
    Folder::new().pipe(&[], "1\n(+ 1\n2\n").answers("1\n").says("never closed").says("<stdin>:2").exits(1);
}

#[test]
fn a_farewell_ends_piped_input() {
    for farewell in ["quit", " EXIT ", "(quit) ; done"] {
        Folder::new().pipe(&[], format!("1\n{farewell}\n2\n")).answers("1\n").succeeds_quietly();
    }
}

#[test]
fn each_answer_arrives_before_the_next_form_is_written() {
    let encoders: [fn(&str) -> Vec<u8>; 2] = [|text| text.into(), |text| utf16(text, u16::to_le_bytes)];
    for encode in encoders {
        let folder = Folder::new();
        let mut child = folder.start(&[]);
        for (form, answer) in [("1\n", "1\n"), ("(+ 1\r\n2)\r\n", "3\n"), ("4\r", "4\n")] {
            assert_eq!(exchange(&mut child, &encode(form)), answer);
        }
        Run::of(child).succeeds_quietly();
    }
}

#[test]
fn every_encoding_and_line_end_reads_alike() {
    for end in ["\n", "\r\n", "\r"] {
        let text = ["; é", "(PRINT", "'pièce)", "(FROB)", ""].join(end);
        let marked = format!("\u{FEFF}{text}");
        let mut inputs = vec![text.chars().map(|letter| u8::try_from(letter).unwrap()).collect()];
        for text in [text, marked] {
            inputs.extend([utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into_bytes()]);
        }
        for input in inputs {
            for arguments in [&[][..], &["-"]] {
                Folder::new().pipe(arguments, input.clone()).answers("PIÈCE\n").says("<stdin>:4").exits(1);
            }
        }
    }
}

#[test]
fn a_form_of_very_many_lines_is_read() {
    let input = format!("(+\n{})", "1\n".repeat(200_000));
    Folder::new().pipe(&[], input).answers("200000\n").succeeds_quietly();
}

#[test]
fn input_without_end_is_refused() {
    let long_comment = format!("(;{}\n", "a".repeat(1 << 20));
    for (arguments, piece) in [(&[][..], "a".repeat(1 << 20)), (&[], long_comment.clone()), (&["-"], long_comment)] {
        let folder = Folder::new();
        let mut child = folder.start(arguments);
        while child.stdin.as_mut().unwrap().write_all(piece.as_bytes()).is_ok() {}
        Run::of(child).says("the limit is 64 MiB").exits(1);
    }
}

#[test]
fn input_that_is_not_text_is_refused() {
    Folder::new().pipe(&[], &b"\x7fELF\x02\x01\0\0\0\0\0\0\x03\n1\n"[..]).answers("").says("not text").exits(1);
}

#[test]
fn a_dash_reads_standard_input_as_a_file() {
    Folder::new().pipe(&["-", "-e", "p.high"], POST).answers("2\n").succeeds_quietly();
}

#[test]
fn interactive_goes_on_even_after_a_bad_file() {
    let folder = Folder::new().with("bad.lisp", "(FROB)");
    folder.pipe(&["post.lisp", "bad.lisp", "-i"], "p.high").answers("2\n").says("bad.lisp:1").exits(1);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new();
    let mut child = folder.start(&[]);
    drop(child.stdout.take());
    while child.stdin.as_mut().unwrap().write_all(b"1\n").is_ok() {}
    Run::of(child).succeeds_quietly();
}

#[test]
fn a_closed_pipe_does_not_cost_an_export() {
    let folder = Folder::new();
    let (_, unread) = std::io::pipe().unwrap();
    Run::of(folder.command(&["-e", "cube", "-o", "a.stl"]).stdout(unread).spawn().unwrap())
        .says("wrote a.stl")
        .exits(0);
}

#[cfg(target_os = "linux")]
#[test]
fn answers_lost_to_a_full_disk_are_an_error() {
    let (folder, full) = (Folder::new(), fs::File::options().write(true).open("/dev/full").unwrap());
    Run::of(folder.command(&["-e", "1"]).stdout(full).spawn().unwrap()).says("cannot write").exits(1);
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_the_run_whether_it_is_waiting_or_working() {
    let long = "(PRINT 1) (MAKE A (REPEAT (I 1 3000) (REPEAT (J 1 9000) (TRANSLATE X J))))\n";
    for input in ["1\n", long] {
        let folder = Folder::new();
        let mut child = folder.start(&["-o", "a.stl"]);
        assert_eq!(exchange(&mut child, input.as_bytes()), "1\n");
        // Held open, so that only the signal can end the run.
        let _stdin = child.stdin.take();
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        Run::of(child).exits(130);
        assert_eq!(folder.files(), ["post.lisp"]);
    }
}
