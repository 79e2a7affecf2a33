//! The viewer's server, without a browser. The page itself is tested in `tests/browser/`.
#![cfg(feature = "cli")]

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

const SHELF: &str = "(PUTPROPS SHELF DIMENSIONS ((SPAN (BETWEEN 10 40)) (TILT 0))
  STRUCTURE ((PART POST (CUBE)) (TRANSLATE Z 1) (JOINT (ROTATE X TILT)) (PART BOARD (BRICK (WIDTH SPAN) (DEPTH 4) (LENGTH THICK)))))
(MAKE S (SHELF))";

struct Viewer {
    child: Child,
    folder: tempfile::TempDir,
    host: String,
    token: String,
    /// The last news that came.
    news: Value,
}

impl Viewer {
    fn start(sizes: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("sizes.lisp"), sizes).unwrap();
        std::fs::write(folder.path().join("shelf.lisp"), format!("(LOAD \"sizes.lisp\")\n{SHELF}")).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_maquette"));
        command.args(["shelf.lisp", "--view"]).current_dir(folder.path()).env("BROWSER", "");
        let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let ["http:", "", host, token, ""] = address.split('/').collect::<Vec<_>>()[..] else { panic!("{address}") };
        Self { host: host.to_owned(), token: token.to_owned(), child, folder, news: json!({}) }
    }

    /// The status and the rest of the response.
    fn request(&self, line: &str, headers: &str, body: &str) -> (u16, String) {
        let (mut stream, mut response) = (TcpStream::connect(&self.host).unwrap(), String::new());
        let heading = format!("{line} HTTP/1.1\r\n{headers}\r\nConnection: close\r\nContent-Type: application/json");
        // A message that is too long is refused before it is all sent.
        _ = write!(stream, "{heading}\r\nContent-Length: {}\r\n\r\n{body}", body.len());
        _ = stream.read_to_string(&mut response);
        (response.get(9..12).map_or(0, |status| status.parse().unwrap()), response)
    }

    fn post(&self, route: &str, message: &Value) -> Value {
        let (status, response) = self.request(
            &format!("POST /{}/{route}", self.token),
            &format!("Host: {}", self.host),
            &message.to_string(),
        );
        assert_eq!(status, 200, "{response}");
        serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap()
    }

    /// Waits for the next scene.
    fn scene(&mut self) -> Value {
        let wishes = json!({ "holes": false, "ghosts": false, "clashes": false });
        let mut update = self.post(
            "update",
            &json!({ "update": self.news["update"], "revision": self.news["revision"], "logged": 0, "wishes": wishes }),
        );
        self.news = update[0].take();
        update[1].take()
    }

    fn run(&self, text: &str) -> Value {
        self.post("run", &json!({ "text": text }))["value"].take()
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        _ = (self.child.kill(), self.child.wait());
    }
}

fn keys(map: &Value) -> Vec<&str> {
    map.as_object().unwrap().keys().map(String::as_str).collect()
}

#[test]
fn only_its_own_page_with_the_token_is_answered() {
    let viewer = Viewer::start("(DEFINE THICK 1)");
    let (host, token) = (format!("Host: {}", viewer.host), &viewer.token);
    let status = |path: &str, headers: &str| viewer.request(&format!("GET {path}"), headers, "").0;
    assert!(viewer.host.starts_with("127.0.0.1:") && token.len() == 32);
    assert_eq!(status(&format!("/{token}/"), &format!("{host}\r\nOrigin: http://{}", viewer.host)), 200);
    assert_eq!(["/", "/main.js", &format!("/{}/", &token[1..])].map(|path| status(path, &host)), [403; 3]);
    assert_eq!(status(&format!("/{token}/"), "Host: elsewhere.example"), 403);
    assert_eq!(status(&format!("/{token}/"), &format!("{host}\r\nOrigin: http://elsewhere.example")), 403);
    assert_eq!(
        ["shelf.lisp", "../shelf.lisp", "..%2Fshelf.lisp"].map(|name| status(&format!("/{token}/{name}"), &host)),
        [404; 3]
    );

    let long = json!({ "text": format!("(DEFINE THICK 9){}", " ".repeat(2 << 20)) }).to_string();
    assert_ne!(viewer.request(&format!("POST /{token}/run"), &host, &long).0, 200);
    assert_eq!(viewer.run("THICK"), 1);
}

#[test]
fn every_module_that_the_page_imports_is_served() {
    let viewer = Viewer::start("");
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/repl/viewer/page")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let (status, _) =
            viewer.request(&format!("GET /{}/{name}", viewer.token), &format!("Host: {}", viewer.host), "");
        assert_eq!(status, if name == "types.js" { 404 } else { 200 }, "{name}");
    }
}

#[test]
fn only_what_has_changed_is_sent_again() {
    let mut viewer = Viewer::start("(DEFINE THICK 1)");
    let scene = viewer.scene();
    assert_eq!((keys(&scene["bodies"]), keys(&scene["meshes"]).len()), (vec!["S.BOARD", "S.POST"], 2));
    assert_eq!(
        scene["sliders"][1],
        json!({ "path": "S.TILT", "value": 0.0, "low": -180.0, "high": 180.0, "step": 1.0 })
    );
    viewer.run("(SET S.TILT 90)");
    let scene = viewer.scene();
    assert_eq!((keys(&scene["bodies"]), keys(&scene["meshes"]).len()), (vec!["S.BOARD"], 0));
    assert_eq!(viewer.post("details", &json!({ "path": "S.BOARD" }))["dimensions"][1]["formula"], "SPAN");
}

#[test]
fn a_change_to_a_loaded_file_mends_an_error_and_keeps_what_was_typed() {
    let mut viewer = Viewer::start("(DEFINE THIKC 1)");
    viewer.scene();
    assert!(viewer.news["fault"].as_str().unwrap().contains("shelf.lisp:3"));
    let sizes = viewer.folder.path().join("sizes.lisp");
    std::fs::write(&sizes, "(DEFINE THICK 2.0)").unwrap();
    assert_eq!((viewer.scene()["subject"].take(), viewer.news["fault"].take()), (json!("S"), Value::Null));

    viewer.run("(MAKE MINE (CUBE)) (SET MINE.LENGTH 5) (SET S.SPAN 11)");
    viewer.scene();
    std::fs::write(&sizes, "(DEFINE THICK 3.00)").unwrap();
    viewer.scene();
    assert_eq!(viewer.run("(LIST S.BOARD.LENGTH S.SPAN MINE.LENGTH)"), json!([3, 25, 5]));
    assert_eq!(viewer.run("(UNDO) (LIST S.BOARD.LENGTH S.SPAN)"), json!([2, 11]));
}

#[test]
fn what_a_passing_edit_breaks_comes_back_when_that_is_mended() {
    let mut viewer = Viewer::start("(DEFINE THICK 1) (DEFINE SIDE 4)");
    viewer.run("(MAKE MINE (CUBE (LENGTH SIDE))) (SET MINE.COLOR 'RED)");
    viewer.scene();
    let sizes = viewer.folder.path().join("sizes.lisp");
    for (text, instances) in
        [("(DEFINE THICK 1)", json!(["S"])), ("(DEFINE THICK 1) (DEFINE SIDE 66)", json!(["S", "MINE"]))]
    {
        std::fs::write(&sizes, text).unwrap();
        viewer.scene();
        assert_eq!(viewer.run("(INSTANCES)"), instances);
        viewer.scene();
    }
    assert_eq!(viewer.run("(LIST MINE.LENGTH MINE.COLOR)"), json!([66, "RED"]));
}
