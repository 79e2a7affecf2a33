//! STL, binary and ASCII. Normals are ignored: they are often wrong, and the order of the corners says the same.

use nalgebra::Point3;

use super::error::quoted;
use super::limits::{MAX_TRIANGLES, check_count};
use super::soup::Soup;
use super::{ReadError, Result, text};

/// Eighty bytes of anything, then the number of triangles.
const HEADER_BYTES: usize = 84;
const RECORD_BYTES: usize = 50;

pub fn parse(bytes: &[u8]) -> Result<Soup> {
    if is_binary(bytes) { parse_binary(bytes) } else { parse_ascii(&text::plain(text::decode(bytes)?)) }
}

/// Whether the file is exactly as long as a binary one with its count of triangles would be.
pub fn has_binary_length(bytes: &[u8]) -> bool {
    split_binary(bytes).is_some_and(|(count, records)| count.checked_mul(RECORD_BYTES) == Some(records.len()))
}

/// Many binary files begin with "solid" too, so the first word tells nothing.
fn is_binary(bytes: &[u8]) -> bool {
    let opening = text::opening(bytes);
    let has_keywords = (opening.contains("loop") && opening.contains("vertex")) || opening.contains("endsolid");
    let has_binary_bytes = bytes.iter().take(HEADER_BYTES + RECORD_BYTES).any(|&byte| text::is_binary(byte.into()));
    has_binary_length(bytes) || (has_binary_bytes && !has_keywords)
}

fn split_binary(bytes: &[u8]) -> Option<(usize, &[u8])> {
    let (header, records) = bytes.split_at_checked(HEADER_BYTES)?;
    Some((u32::from_le_bytes(*header.last_chunk()?) as usize, records))
}

fn parse_binary(bytes: &[u8]) -> Result<Soup> {
    let cut_short = |within: &str| ReadError::cut_short(format_args!("it ends at byte {}, {within}", bytes.len()));
    let (count, records) = split_binary(bytes).ok_or_else(|| cut_short("within its header"))?;
    let (records, rest) = records.as_chunks::<RECORD_BYTES>();
    // Programs that write as they go never come back to fill in the count.
    let count = if count == 0 && rest.is_empty() { records.len() } else { count };
    let promised = || cut_short(&format!("after {} of the {count} triangles that its header promises", records.len()));
    let records = records.get(..count).ok_or_else(promised)?;
    check_count(count, MAX_TRIANGLES, "triangles")?;

    let mut soup = Soup::default();
    for (index, record) in records.iter().enumerate() {
        for corner in record.as_chunks::<4>().0[3..].as_chunks::<3>().0 {
            let coordinates = corner.map(|bytes| f64::from(f32::from_le_bytes(bytes)));
            if let Some(wrong) = coordinates.iter().find(|coordinate| !coordinate.is_finite()) {
                let place = format!("in triangle {} at byte {}", index + 1, HEADER_BYTES + index * RECORD_BYTES);
                return Err(ReadError::new(format!("a coordinate is {wrong}, not a finite number")).at(place));
            }
            soup.vertices.push(Point3::from(coordinates));
        }
        soup.add_triangle([0, 1, 2].map(|corner| 3 * index as u32 + corner))?;
    }
    Ok(soup)
}

fn parse_ascii(text: &str) -> Result<Soup> {
    let mut parser = Parser::default();
    let mut lines = text::lines(text).peekable();
    while let Some((number, line)) = lines.next() {
        let outcome = parser.take_line(line);
        if lines.peek().is_none() && matches!(parser.place, Place::InSolid | Place::InFacet) {
            return Err(ReadError::cut_short(format_args!("it ends on line {number} without \"endsolid\"")));
        }
        outcome.map_err(|error| error.on_line(number))?;
    }
    if parser.place == Place::Start && !text.trim().is_empty() {
        return Err(ReadError::new("it is not STL: it is text, but has no line that begins with \"solid\""));
    }
    Ok(parser.soup)
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Place {
    #[default]
    Start,
    InSolid,
    InFacet,
    AfterSolid,
}

/// All the solids of a file go into one soup, since some programs write each face of a shape as a "solid".
#[derive(Default)]
struct Parser {
    soup: Soup,
    place: Place,
}

impl Parser {
    fn take_line(&mut self, line: &str) -> Result<()> {
        let mut words = text::words(line);
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
            match self.place {
                Place::InFacet if is("vertex") => self.soup.add_vertex(&mut words)?,
                Place::InFacet if is("outer") || is("loop") || is("endloop") => {}
                Place::InFacet if is("normal") => words.by_ref().take(3).for_each(drop),
                Place::InFacet if is("endfacet") => self.end_facet()?,
                Place::InFacet => return Err(unexpected(word, "\"vertex\" or \"endfacet\"")),
                _ if is("facet") => self.place = Place::InFacet,
                Place::InSolid if is("endsolid") || is("end") => {
                    self.place = Place::AfterSolid;
                    break;
                }
                Place::InSolid if is("color") => break,
                Place::InSolid => return Err(unexpected(word, "\"facet\" or \"endsolid\"")),
                _ if is("solid") => {
                    // The rest of the line is a name, whatever words it holds.
                    self.place = Place::InSolid;
                    break;
                }
                // Remarks before and after a solid are not part of it.
                Place::Start | Place::AfterSolid => break,
            }
        }
        Ok(())
    }

    fn end_facet(&mut self) -> Result<()> {
        let first = 3 * self.soup.triangles.len();
        let corners = self.soup.vertices.len() - first;
        if corners != 3 {
            return Err(ReadError::new(format!("a facet needs 3 vertices but has {corners}")));
        }
        self.place = Place::InSolid;
        self.soup.add_triangle([0, 1, 2].map(|corner| first as u32 + corner))
    }
}

fn unexpected(word: &str, expected: &str) -> ReadError {
    ReadError::new(format!("{} stands where {expected} should", quoted(word)))
}
