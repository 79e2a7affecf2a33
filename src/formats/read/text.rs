//! Bytes as text, lines, words and numbers.

use std::borrow::Cow;

use encoding_rs::Encoding;

use super::error::quoted;
use super::{ReadError, Result};
use crate::syntax;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Only ASCII matters in a mesh file, so stray bytes in a name or after the end do no harm.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if let Ok(text) = str::from_utf8(bytes)
        && !text.contains('\0')
    {
        return Ok(text.trim_start_matches(BYTE_ORDER_MARK).into());
    }
    match (syntax::decode("it", bytes), Encoding::for_bom(bytes)) {
        (Ok(text), _) => Ok(text.into()),
        (Err(error), Some(_)) => Err(ReadError::new(error.message()).with_hint("save it as UTF-8 text")),
        (Err(_), None) => Ok(String::from_utf8_lossy(bytes)),
    }
}

/// Text that was copied from a web page or a document, as it would have been typed.
pub fn plain(text: Cow<'_, str>) -> Cow<'_, str> {
    let typed = |character| match character {
        '“' | '”' | '„' => Some('"'),
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        BYTE_ORDER_MARK => Some(character),
        _ if syntax::is_invisible(character) || character == syntax::SOFT_HYPHEN => None,
        _ if syntax::DASHES.contains(&character) => Some('-'),
        _ => Some(character),
    };
    if text.is_ascii() { text } else { text.chars().filter_map(typed).collect() }
}

/// The start of a file in lower case, near enough in any encoding to tell what it is.
pub fn opening(bytes: &[u8]) -> String {
    let mark = Encoding::for_bom(bytes).map_or(0, |(_, length)| length);
    let start: Vec<_> = bytes[mark..].iter().copied().take(2048).filter(|&byte| byte != 0).collect();
    plain(String::from_utf8_lossy(&start)).to_ascii_lowercase()
}

pub fn is_binary(character: char) -> bool {
    character.is_ascii_control() && !character.is_ascii_whitespace()
}

/// Lines with their numbers, whether they end as on Unix, on Windows or on the old Macintosh.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r')))
}

/// Zero bytes, the end-of-file mark of DOS and the byte-order marks of files joined end to end all count as space.
pub fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|character: char| character <= ' ' || character == BYTE_ORDER_MARK || character.is_whitespace())
        .filter(|word| !word.is_empty())
}

/// Within the range of 32 bits, so that no area or volume can overflow.
pub fn number(word: &str) -> Result<f64> {
    let refuse = |complaint| ReadError::new(format!("{} {complaint}", quoted(word)));
    match word.parse::<f64>() {
        Ok(number) if (number as f32).is_finite() => Ok(number),
        Ok(number) if number.is_finite() => Err(refuse("is too large for a coordinate")),
        Ok(_) => Err(refuse("is not a finite number")),
        Err(_) if word.replace(',', ".").parse::<f64>().is_ok() => {
            Err(refuse("is not a number").with_hint("numbers need a decimal point, and no commas"))
        }
        Err(_) => Err(refuse("is not a number")),
    }
}
