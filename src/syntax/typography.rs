//! What web pages and word processors put into text that is copied from them.

/// What a hyphen or a minus sign may have been turned into.
pub const DASHES: [char; 6] = ['−', '–', '—', '‒', '‑', '‐'];
/// Shows only where a word is broken at the end of a line.
pub const SOFT_HYPHEN: char = '\u{AD}';

/// Marks of no width, such as those that set the direction of writing.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{FEFF}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}')
}

/// White space, invisible marks and the end-of-file mark of DOS.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || is_invisible(c) || c == '\u{1A}'
}
