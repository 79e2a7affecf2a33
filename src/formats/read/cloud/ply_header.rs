//! What the header of a PLY file says of its body.

use super::{ReadError, Result, quoted, text};

const HINT: &str = "export the cloud again, as PLY or XYZ";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

/// The type of a number, with its size in bytes.
#[derive(Clone, Copy)]
pub enum Number {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

pub struct Property {
    pub name: String,
    /// For a list, the type of its length.
    pub length: Option<Number>,
    pub item: Number,
}

pub struct Element {
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
}

#[derive(Default)]
pub struct Header {
    pub encoding: Option<Encoding>,
    pub elements: Vec<Element>,
}

pub fn malformed(cause: impl Into<String>) -> ReadError {
    ReadError::new(cause).with_hint(HINT)
}

impl Number {
    fn named(name: &str) -> Result<Self> {
        Ok(match name {
            "char" | "int8" => Self::Signed(1),
            "short" | "int16" => Self::Signed(2),
            "int" | "int32" => Self::Signed(4),
            "int64" => Self::Signed(8),
            "uchar" | "uint8" => Self::Unsigned(1),
            "ushort" | "uint16" => Self::Unsigned(2),
            "uint" | "uint32" => Self::Unsigned(4),
            "uint64" => Self::Unsigned(8),
            "float" | "float32" => Self::Float(4),
            "double" | "float64" => Self::Float(8),
            _ => return Err(malformed(format!("{} is not a type of PLY", quoted(name)))),
        })
    }

    pub fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }

    pub fn value(self, bits: u64) -> f64 {
        let unused = 64 - 8 * self.size();
        match self {
            Self::Signed(_) => ((bits << unused).cast_signed() >> unused) as f64,
            Self::Unsigned(_) => bits as f64,
            Self::Float(4) => f32::from_bits(bits as u32).into(),
            Self::Float(_) => f64::from_bits(bits),
        }
    }
}

impl Header {
    pub fn parse(source: &str) -> Result<Self> {
        let mut header = Self::default();
        for (number, line) in text::lines(source) {
            header.add(&line.to_lowercase()).map_err(|error| error.on_line(number))?;
        }
        Ok(header)
    }

    fn add(&mut self, line: &str) -> Result<()> {
        let unreadable = || malformed(format!("{} has no meaning in a PLY header", quoted(line)));
        let (length, item, name) = match text::words(line).take(6).collect::<Vec<_>>()[..] {
            [] | ["ply" | "comment" | "obj_info" | "end_header", ..] => return Ok(()),
            ["format", encoding, ..] => {
                self.encoding = Some(match encoding {
                    "ascii" => Encoding::Text,
                    "binary_little_endian" => Encoding::LittleEndian,
                    "binary_big_endian" => Encoding::BigEndian,
                    _ => return Err(unreadable()),
                });
                return Ok(());
            }
            ["element", name, count] => {
                let count = count.parse().map_err(|_| malformed(format!("{} is not a count", quoted(count))))?;
                self.elements.push(Element { name: name.to_owned(), count, properties: Vec::new() });
                return Ok(());
            }
            ["property", "list", length, item, name] => (Some(Number::named(length)?), item, name),
            ["property", item, name] => (None, item, name),
            _ => return Err(unreadable()),
        };
        let property = Property { name: name.to_owned(), length, item: Number::named(item)? };
        self.elements.last_mut().ok_or_else(unreadable)?.properties.push(property);
        Ok(())
    }
}
