//! The vertices of a PLY file, in text or in binary.

use nalgebra::Point3;

use super::ply_header::{Element, Encoding, Header, Number, malformed};
use super::{ReadError, Result, check_count, coordinate, not_a_number, text};

const END_OF_HEADER: &[u8] = b"end_header";
const LONGEST_HEADER: usize = 1 << 20;

pub fn parse(bytes: &[u8]) -> Result<Vec<Point3<f64>>> {
    let Some((header, body)) = split(bytes) else {
        // It may be text in UTF-16.
        let decoded = text::plain(text::decode(bytes)?);
        let (header, body) = split(decoded.as_bytes()).ok_or_else(|| ReadError::cut_short("it has no end_header"))?;
        return read(header, body);
    };
    read(header, body)
}

fn split(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let is_break = |byte: &u8| b"\r\n".contains(byte);
    let mut windows = bytes.windows(END_OF_HEADER.len() + 1).take(LONGEST_HEADER);
    let start = windows.position(|window| is_break(&window[0]) && window[1..].eq_ignore_ascii_case(END_OF_HEADER))? + 1;
    let end = bytes[start..].iter().position(is_break).map_or(bytes.len(), |offset| start + offset + 1);
    Some(bytes.split_at(end + usize::from(bytes[end - 1..].starts_with(b"\r\n"))))
}

fn read(header: &[u8], body: &[u8]) -> Result<Vec<Point3<f64>>> {
    let source = text::plain(String::from_utf8_lossy(header));
    let Header { encoding, elements } = Header::parse(&source)?;
    match encoding.ok_or_else(|| malformed("its header names no format"))? {
        Encoding::Text => {
            let (above, body) = (text::lines(&source).count(), text::plain(String::from_utf8_lossy(body)));
            let lines = text::lines(&body).map(|(number, line)| (above + number, line));
            let mut lines = lines.filter(|(_, line)| text::words(line).next().is_some());
            vertices(&elements, |element, columns, index| {
                let (number, line) = lines.next().ok_or_else(|| cut_short(element, index))?;
                text_record(line, element, columns).map_err(|error| error.on_line(number))
            })
        }
        encoding => {
            let mut rest = body;
            vertices(&elements, |element, columns, index| {
                record(element, columns, |number| {
                    take(&mut rest, number, encoding).ok_or_else(|| cut_short(element, index))
                })
            })
        }
    }
}

fn cut_short(element: &Element, index: usize) -> ReadError {
    ReadError::cut_short(format_args!("it ends after {index} of its {} {} elements", element.count, element.name))
}

/// Reads as far as the last vertex. `next` gives the values in some columns of an element's next record.
fn vertices(
    elements: &[Element],
    mut next: impl FnMut(&Element, &[usize], usize) -> Result<Point3<f64>>,
) -> Result<Vec<Point3<f64>>> {
    let place = elements.iter().position(|element| element.name == "vertex");
    let (before, vertex) = place
        .map(|place| (&elements[..place], &elements[place]))
        .ok_or_else(|| malformed("it has no vertex element"))?;
    check_count(vertex.count)?;
    let [x, y, z] = ["x", "y", "z"].map(|axis| {
        let column = vertex.properties.iter().position(|property| property.name == axis && property.length.is_none());
        column.ok_or_else(|| malformed(format!("its vertices have no property {axis}")))
    });
    let columns = [x?, y?, z?];
    // An element without properties takes no room, however many of it there are said to be.
    for element in before.iter().filter(|element| !element.properties.is_empty()) {
        (0..element.count).try_for_each(|index| next(element, &[], index).map(drop))?;
    }
    let point = |index| {
        let point = next(vertex, &columns, index)?;
        let checked = point.iter().try_for_each(|value| coordinate(*value).map(drop));
        checked.map(|()| point).map_err(|error| error.at(format_args!("in vertex {}", index + 1)))
    };
    (0..vertex.count).map(point).collect()
}

fn record(element: &Element, columns: &[usize], mut next: impl FnMut(Number) -> Result<f64>) -> Result<Point3<f64>> {
    let mut point = Point3::origin();
    for (column, property) in element.properties.iter().enumerate() {
        let value = next(property.length.unwrap_or(property.item))?;
        if property.length.is_some() {
            (0..value as u64).try_for_each(|_| next(property.item).map(drop))?;
        } else if let Some(axis) = columns.iter().position(|wanted| *wanted == column) {
            point[axis] = value;
        }
    }
    Ok(point)
}

fn text_record(line: &str, element: &Element, columns: &[usize]) -> Result<Point3<f64>> {
    let mut words = text::words(line);
    let point = record(element, columns, |_| {
        let word = words.next().ok_or_else(|| malformed("there are fewer numbers than the header names"))?;
        word.parse().or_else(|_| word.replace(',', ".").parse()).map_err(|_| not_a_number(word))
    })?;
    point.iter().try_for_each(|value| coordinate(*value).map(drop)).map(|()| point)
}

fn take(bytes: &mut &[u8], number: Number, encoding: Encoding) -> Option<f64> {
    let own = bytes.split_off(..number.size())?.iter();
    let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
    Some(number.value(if encoding == Encoding::BigEndian { own.fold(0, append) } else { own.rfold(0, append) }))
}
