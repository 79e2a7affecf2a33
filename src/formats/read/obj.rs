//! Wavefront OBJ: its vertices and faces.
//!
//! Objects and groups are not kept apart, since they often mark the faces of one shape. Solids are found by how the
//! faces join.

use std::borrow::Cow;
use std::ops::Range;

use super::error::quoted;
use super::limits::{MAX_TRIANGLES, check_count};
use super::polygon::triangulate;
use super::soup::Soup;
use super::{ReadError, Result, text};

pub fn parse(bytes: &[u8]) -> Result<Soup> {
    let text = text::plain(text::decode(bytes)?);
    let mut parser = Parser::default();
    let mut lines = text::lines(&text).map(|(number, line)| (number, without_comment(line))).peekable();
    while let Some((number, line)) = lines.next() {
        let mut statement = Cow::from(line);
        // After a name, a backslash is more likely the end of a Windows path.
        while statement.ends_with('\\') && statement.starts_with(['v', 'V', 'f', 'F']) {
            statement.to_mut().pop();
            statement.to_mut().extend([" ", lines.next().map_or("", |(_, line)| line)]);
        }
        parser.take_statement(&statement, number).map_err(|error| {
            let is_cut_short = lines.peek().is_none() && !text.ends_with(['\n', '\r']) && error.hint().is_none();
            if is_cut_short { error.with_hint("the file ends there, and may be cut short") } else { error }
                .on_line(number)
        })?;
    }
    parser.finish()
}

fn without_comment(line: &str) -> &str {
    line.split_once('#').map_or(line, |(statement, _)| statement).trim()
}

/// Faces wait until the end, because they may name vertices that come later.
#[derive(Default)]
struct Parser {
    soup: Soup,
    /// The vertices of all faces, end to end.
    corners: Vec<u32>,
    faces: Vec<Face>,
}

struct Face {
    corners: Range<usize>,
    line: usize,
}

impl Parser {
    fn take_statement(&mut self, statement: &str, line: usize) -> Result<()> {
        let mut words = text::words(statement);
        match words.next() {
            // A weight or a colour may follow.
            Some("v" | "V") => self.soup.add_vertex(&mut words),
            Some("f" | "F" | "fo") => self.add_face(words, line),
            Some("surf") => Err(ReadError::new("there is a free-form surface, and only polygons are read")
                .with_hint("export it as a polygon mesh")),
            _ => Ok(()),
        }
    }

    fn add_face<'a>(&mut self, words: impl Iterator<Item = &'a str>, line: usize) -> Result<()> {
        let start = self.corners.len();
        for word in words {
            self.corners.push(self.vertex_named(word)?);
            // Each face has two triangles fewer than it has corners.
            check_count(self.corners.len().saturating_sub(2 * (self.faces.len() + 1)), MAX_TRIANGLES, "triangles")?;
        }
        if self.corners.len() - start < 3 {
            return Err(ReadError::new("a face has fewer than three corners"));
        }
        self.faces.push(Face { corners: start..self.corners.len(), line });
        Ok(())
    }

    /// From `v`, `v/vt`, `v//vn` or `v/vt/vn`, where `v` counts from 1, or back from the latest vertex.
    fn vertex_named(&self, word: &str) -> Result<u32> {
        let number = word.split_once('/').map_or(word, |(vertex, _)| vertex).parse::<i64>();
        let number = number.map_err(|_| ReadError::new(format!("{} is not the number of a vertex", quoted(word))))?;
        let count = self.soup.vertices.len();
        u32::try_from(if number < 0 { count as i64 + number } else { number - 1 }).map_err(|_| missing(number, count))
    }

    fn finish(mut self) -> Result<Soup> {
        let count = self.soup.vertices.len();
        if count == 0 && self.faces.is_empty() {
            return Err(ReadError::new("it is not OBJ, or is empty: it has no vertices and no faces"));
        }
        for face in self.faces {
            let corners = &self.corners[face.corners];
            if let Some(&vertex) = corners.iter().find(|&&vertex| vertex as usize >= count) {
                return Err(missing(i64::from(vertex) + 1, count).on_line(face.line));
            }
            triangulate(&self.soup.vertices, corners, &mut self.soup.triangles);
        }
        Ok(self.soup)
    }
}

fn missing(vertex: i64, count: usize) -> ReadError {
    ReadError::new(format!("vertex {vertex} is out of range: there are {count}, numbered from 1"))
}
