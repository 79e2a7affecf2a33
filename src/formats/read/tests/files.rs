//! STL and OBJ as programs and editors write them.

use super::{assert_survives_damage, binary_stl, volumes};
use crate::formats::read_mesh;
use crate::formats::test_meshes::{cube, moved};
use crate::solid::Mesh;

/// An L of area 3, 1 thick.
const BRACKET: &str = "# bracket \\
mtllib C:\\parts\\
o bracket
v 0 0 0 1 0.5 0
v 2 0 0
v 2 1 0 1.0
v 1 1 0
v 1 2 0
v 0 2 0
vt 0 0
vn 0 0 1
g bottom
f -4/1 -5/1 -6/1 -1/1 -2/1 -3/1
g top
f 9//1 10//1 11//1 \\
  12//1 7//1 8//1 # before its vertices
v 0 0 1
v 2 0 1
v 2 1 1
v 1 1 1
v 1 2 1
v 0 2 1
o walls
f 1/1/1 2/1/1 8/1/1 7/1/1
f 2 3 9 8
f 3 4 10 9
f 4 5 11 10
f 5 6 12 11
f 6 1 7 12
l 1 2
";

fn ascii_stl(mesh: &Mesh) -> String {
    let facets = mesh.triangle_corners().map(|corners| {
        let vertices =
            corners.map(|at| format!("  vertex {:.8e} {:.8e} {:.8e}\n", at.x as f32, at.y as f32, at.z as f32));
        format!("facet normal -1.#IND nan 0\n outer loop\n{} endloop\nendfacet\n", vertices.concat())
    });
    format!("solid pièce facet\n{}endsolid pièce facet\n", facets.collect::<String>())
}

fn spellings(text: &str) -> Vec<Vec<u8>> {
    vec![
        text.into(),
        text.trim_end().into(),
        text.to_uppercase().into(),
        text.replace('\n', "\r\n").replace(' ', "\t").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', "\u{2028}\u{200b}").replace(' ', "\u{a0}").replace('-', "−").into(),
        format!("\u{feff}{text}\u{1a}").into(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.chars().map(|character| character as u8).collect(),
        [text.as_bytes(), b"\0\0\xFF\x01"].concat(),
    ]
}

#[test]
fn every_kind_of_stl_gives_back_the_decimals_that_were_meant() {
    let binary = binary_stl(&cube(2.4));
    let uncounted = [&binary[..80], &[0; 4], &binary[84..]].concat();
    let binaries = [[&binary[..], b"\r\n"].concat(), uncounted, binary];
    for file in spellings(&ascii_stl(&cube(2.4))).into_iter().chain(binaries) {
        let imported = read_mesh("STL", &file).unwrap();
        assert_eq!((volumes(&imported), imported.millimetres_per_unit), (vec![13.824], None));
        assert_eq!(imported.shells[0].bounds(), cube(2.4).bounds());
    }
}

#[test]
fn an_ascii_stl_may_hold_several_solids() {
    let file = ascii_stl(&cube(2.0)) + &ascii_stl(&moved(&cube(1.0), [1.0, 0.0, 0.0]));
    assert_eq!(volumes(&read_mesh("stl", file.as_bytes()).unwrap()), [8.0, 1.0]);
}

#[test]
fn every_kind_of_obj_statement_is_understood() {
    for file in spellings(BRACKET) {
        let imported = read_mesh("obj", &file).unwrap();
        assert_eq!((volumes(&imported), imported.shells[0].area()), (vec![3.0], 14.0));
    }
}

#[test]
fn double_precision_is_kept() {
    let imported = read_mesh("obj", BRACKET.replace("v 2 ", "v 2.0000000001 ").as_bytes()).unwrap();
    assert_eq!(imported.shells[0].bounds().unwrap().high.x, 2.000_000_000_1);
}

#[test]
fn faults_are_named() {
    let (binary, ascii) = (binary_stl(&cube(2.0)), ascii_stl(&cube(2.0)));
    let patched = |at: usize, bytes: [u8; 4]| [&binary[..at], &bytes, &binary[at + 4..]].concat();
    let cases: [(&str, Vec<u8>, &str); _] = [
        ("stl", vec![], "the file is empty"),
        ("ply", binary.clone(), "the extension \"ply\" names no"),
        ("stl", binary[..300].into(), "cut short: it ends at byte 300, after 4 of the 12 triangles"),
        ("stl", patched(80, [255; 4]), "after 12 of the 4294967295 triangles"),
        ("stl", patched(150, f32::NAN.to_le_bytes()), "in triangle 2 at byte 134, a coordinate is NaN"),
        ("stl", ascii[..200].into(), "cut short: it ends on line 6"),
        ("stl", ascii.replace("2.0", "2,0").into(), "on line 6, \"2,00000000e0\" is not a number"),
        ("stl", "solid a\nendsolid a\n".into(), "there are no triangles"),
        ("stl", "Dear reader".into(), "it is not STL"),
        ("stl", BRACKET.into(), "it is an OBJ file, not STL"),
        ("stl", "<!DOCTYPE html>".into(), "it is a web page, not STL"),
        ("obj", binary.clone(), "it is an STL file, not OBJ"),
        ("3mf", ascii.into(), "it is an STL file, not 3MF"),
        ("obj", b"PK\x03\x04".into(), "it is a ZIP archive, not OBJ"),
        ("3mf", b"PK\x03\x04".into(), "cut short"),
        ("obj", BRACKET.replace("f 2 3", "f 13 3").into(), "on line 25, vertex 13 is out of range: there are 12"),
        ("obj", BRACKET.replace("f 2 3", "f 0 3").into(), "vertex 0 is out of range"),
        ("obj", BRACKET.replace("f -4", "f -7").into(), "vertex -7 is out of range"),
        ("obj", BRACKET.replace("v 2 0 0", "v inf 0 0").into(), "on line 5, \"inf\" is not a finite number"),
        ("obj", BRACKET.replace("f 2 3", "# ").into(), "4 edges are open, one from (2 0 0) to (2 1 0) in triangle"),
        ("obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nf 3 2 1".into(), "enclose no volume"),
    ];
    for (extension, file, expected) in cases {
        let message = read_mesh(extension, &file).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn damage_never_panics() {
    assert_survives_damage(&binary_stl(&cube(2.0)), |file| read_mesh("stl", file));
    assert_survives_damage(ascii_stl(&cube(2.0)).as_bytes(), |file| read_mesh("stl", file));
    assert_survives_damage(BRACKET.as_bytes(), |file| read_mesh("obj", file));
}
