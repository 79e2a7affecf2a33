//! A sentence as words and numbers.

use std::ops::Range;

use crate::english::lexicon::stem;
use crate::syntax::{SOFT_HYPHEN, is_blank};

const VULGAR_FRACTIONS: [(char, f64); 9] = [
    ('½', 0.5),
    ('¼', 0.25),
    ('¾', 0.75),
    ('⅓', 1.0 / 3.0),
    ('⅔', 2.0 / 3.0),
    ('⅛', 0.125),
    ('⅜', 0.375),
    ('⅝', 0.625),
    ('⅞', 0.875),
];

pub struct Token {
    /// In lower case. A sign is given as its word.
    pub word: String,
    pub stem: String,
    pub number: Option<f64>,
    /// Whether it was written as a fraction, and so may follow a whole number.
    pub is_fraction: bool,
    pub range: Range<usize>,
}

/// The number that a text begins with, its length, and whether it is a fraction. A comma may part thousands.
fn leading_number(text: &str) -> Option<(f64, usize, bool)> {
    if let Some((sign, value)) = VULGAR_FRACTIONS.iter().find(|(sign, _)| text.starts_with(*sign)) {
        return Some((*value, sign.len_utf8(), true));
    }
    let digits_at =
        |start: usize| text.get(start..).map_or(0, |rest| rest.bytes().take_while(u8::is_ascii_digit).count());
    let follows = |end: usize, mark: char| text[end..].starts_with(mark) && digits_at(end + 1) > 0;
    let mut end = digits_at(0);
    let has_thousands = (1..=3).contains(&end) && !text.starts_with('0');
    while has_thousands && follows(end, ',') && digits_at(end + 1) == 3 {
        end += 4;
    }
    if end > 0 && follows(end, '/') {
        let length = end + 1 + digits_at(end + 1);
        return Some((text[..end].parse::<f64>().ok()? / text[end + 1..length].parse::<f64>().ok()?, length, true));
    }
    if follows(end, '.') {
        end += 1 + digits_at(end + 1);
    }
    Some((text[..end].replace(',', "").parse().ok()?, end, false))
}

/// The length of the word that a text begins with. It may hold digits, and a point between two of them.
fn word_length(text: &str) -> usize {
    let is_decimal = |at: usize| {
        text[..at].ends_with(|c: char| c.is_ascii_digit()) && text[at + 1..].starts_with(|c: char| c.is_ascii_digit())
    };
    // The x of M6x20 is a word of its own.
    let ends = |&(at, character): &(usize, char)| {
        !(character.is_alphanumeric() || character == SOFT_HYPHEN || character == '.' && is_decimal(at))
            || matches!(character, 'x' | 'X') && is_decimal(at)
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

/// Anything that is no word is a token too, so that the error can point at it.
pub fn tokens(sentence: &str) -> Vec<Token> {
    let text = sentence.trim_end_matches(|c: char| is_blank(c) || matches!(c, '.' | '?' | '!'));
    let (mut tokens, mut at): (Vec<Token>, usize) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let (rest, last) = (&text[at..], tokens.last());
        let (is_joined, is_after_number) =
            (last.is_some_and(|last| last.range.end == at), last.is_some_and(|last| last.number.is_some()));
        let after = &rest[first.len_utf8()..];
        let is_before_number = leading_number(after.trim_start()).is_some();
        let is_times = matches!(first, 'x' | 'X' | '×') && is_before_number && last.is_some();
        let (word, length, number) = match (first, leading_number(rest)) {
            (_, Some((value, length, is_fraction))) => (&rest[..length], length, Some((value, is_fraction))),
            ('-' | '−' | '–', _) if !is_joined && leading_number(after).is_some() => {
                ("minus", first.len_utf8(), None)
            }
            _ if is_blank(first) || matches!(first, '-' | '‑' | '‐' | '_' | SOFT_HYPHEN) => {
                ("", first.len_utf8(), None)
            }
            _ if is_times => ("by", first.len_utf8(), None),
            ('"' | '”' | '″', _) if is_after_number => ("inch", first.len_utf8(), None),
            ('\'' | '’' | '′', _) if is_after_number => ("foot", first.len_utf8(), None),
            ('\'' | '’', _) if is_joined => {
                ("'s", first.len_utf8() + usize::from(word_length(after) == 1 && after.starts_with(['s', 'S'])), None)
            }
            ('.', _) if is_joined && last.is_some_and(|last| matches!(last.word.as_str(), "in" | "ft")) => {
                ("", 1, None)
            }
            // In "1,5" it may be a decimal point, so it must not pass for a comma between two things.
            (',', _) if is_joined && is_after_number && after.starts_with(|c: char| c.is_ascii_digit()) => {
                (",,", 1, None)
            }
            ('%', _) => ("percent", 1, None),
            ('°', _) => ("degree", first.len_utf8(), None),
            _ if first.is_alphanumeric() => {
                // The mm of 20mmx30mm ends before its x.
                let whole = &rest[..word_length(rest)];
                let unit = whole
                    .split_once(['x', 'X'])
                    .filter(|(unit, more)| is_after_number && !unit.is_empty() && leading_number(more).is_some());
                let word = unit.map_or(whole, |(unit, _)| unit);
                (word, word.len(), None)
            }
            _ => (&rest[..first.len_utf8()], first.len_utf8(), None),
        };
        if !word.is_empty() {
            let (word, (number, is_fraction)) = (word.replace(SOFT_HYPHEN, "").to_lowercase(), number.unzip());
            tokens.push(Token {
                stem: stem(&word),
                word,
                number,
                is_fraction: is_fraction == Some(true),
                range: at..at + length,
            });
        }
        at += length;
    }
    tokens
}
