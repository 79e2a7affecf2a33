//! Bytes to text, however an editor saved them.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Error, ErrorKind, Result};

/// The largest source file that is read.
pub const MAX_SOURCE_BYTES: u64 = 64 << 20;

/// Reads UTF-8 or UTF-16, with or without a byte-order mark; anything else that is text is taken as Windows-1252.
pub fn decode(name: &str, bytes: &[u8]) -> Result<String> {
    let refuse = |cause: &str| Error::new(ErrorKind::File, format!("{name} {cause}")).hint("save it as UTF-8 text");
    if bytes.starts_with(&[0xFF, 0xFE, 0, 0]) || bytes.starts_with(&[0, 0, 0xFE, 0xFF]) {
        return Err(refuse("is in UTF-32, which is not read"));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let text = (encoding == WINDOWS_1252)
        .then(|| utf8_with_stray_bytes(bytes))
        .flatten()
        .map(Cow::from)
        .or_else(|| encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]))
        .ok_or_else(|| refuse(&format!("begins as {} but is damaged or cut short", encoding.name())))?;
    if text.trim_end_matches('\0').contains('\0') {
        return Err(refuse("is not text: it holds zero bytes"));
    }
    Ok(text.trim_end_matches('\0').to_owned())
}

/// A few bytes of Windows-1252 in a file that is mostly UTF-8 must not garble the rest.
fn utf8_with_stray_bytes(bytes: &[u8]) -> Option<String> {
    let (mut text, mut sound, mut stray) = (String::new(), 0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
        text.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    }
    (sound > stray).then_some(text)
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // Source is mostly ASCII, which in UTF-16 has a zero in every other byte.
    let start = &bytes[..bytes.len().min(4096)];
    let mostly_zero = |first| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 4 > start.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "(MAKE PIÈCE (CUBE))";

    #[test]
    fn every_common_encoding_reads_alike() {
        let little: Vec<u8> = TEXT.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = TEXT.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [
            TEXT.as_bytes().to_vec(),
            [b"\xEF\xBB\xBF", TEXT.as_bytes()].concat(),
            [b"\xFF\xFE", &little[..]].concat(),
            [b"\xFE\xFF", &big[..]].concat(),
            little,
            big,
            b"(MAKE PI\xC8CE (CUBE))".to_vec(),
        ] {
            assert_eq!(decode("f", &bytes).unwrap(), TEXT);
        }
    }

    #[test]
    fn a_stray_byte_does_not_garble_the_rest() {
        assert_eq!(decode("f", &["“café” ; ".as_bytes(), b"\xE9"].concat()).unwrap(), "“café” ; é");
        // Its last two bytes happen to be UTF-8.
        assert_eq!(decode("f", b"\x93CAF\xC9\x94").unwrap(), "“CAFÉ”");
    }

    #[test]
    fn what_is_not_text_is_named() {
        assert!(decode("f", b"solid\0\0\0\x01abcdefghijk").unwrap_err().message().contains("not text"));
        assert!(decode("f", b"\xFF\xFE(\0A").unwrap_err().message().contains("cut short"));
    }
}
