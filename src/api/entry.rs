//! What a line at the REPL is: forms, a command without its outer brackets, or English.

use std::sync::Arc;

use crate::english;
use crate::knowledge::interpret::{Head, Interpreter, Scope};
use crate::syntax::{Form, Kind, Result, Source, Span, Symbol, is_blank, nearest, read, symbol};

/// Words of the language that also begin sentences.
const SHARED_VERBS: [&str; 12] =
    ["PLACE", "MOVE", "REMOVE", "DRAW", "MAKE", "SET", "SHOW", "DESCRIBE", "COMPARE", "VERIFY", "UNDO", "REDO"];

/// Whether a text can only be English, in which a quote after a number is inches or feet.
pub fn has_inch_mark(text: &str) -> bool {
    !text.contains('(')
        && text.find(['"', '”', '\'']).is_some_and(|at| text[..at].ends_with(|c: char| c.is_ascii_digit()))
}

pub fn forms_of(interpreter: &Interpreter, source: Source) -> Result<Vec<Form>> {
    let line = source.text.split(';').next().unwrap_or_default();
    let (start, text) = (line.len() - line.trim_start_matches(is_blank).len(), line.trim_matches(is_blank).to_owned());
    let copy = Source::new(&source.name, &source.text, source.provenance).starting_at_line(source.line_at(0).0);
    let span = Span { source: Arc::new(copy), range: start..start + text.len() };
    if is_english(interpreter, &text, &span) {
        let sentence = Form::new(Kind::Text(text.into()), span);
        return Ok(vec![sentence.derive_call(symbol!("SAY"), [sentence.clone()])]);
    }
    Ok(bracketed(interpreter, read(source)?))
}

fn has_value(interpreter: &Interpreter, name: Symbol) -> bool {
    interpreter.is_bound(name, &Scope::default())
        || interpreter.state().instance(name).is_some()
        || matches!(name.as_str(), "T" | "PI")
}

fn is_english(interpreter: &Interpreter, text: &str, span: &Span) -> bool {
    let words: Vec<&str> = text.split(is_blank).filter(|word| !word.is_empty()).take(200).collect();
    if text.contains(['(', ')', '\n']) || text.contains('"') && !has_inch_mark(text) || words.is_empty() {
        return false;
    }
    let name = |word: &str| Symbol::new(&word.to_uppercase());
    let (first, is_read) = (name(words[0]), || english::translate(interpreter.state(), span).is_ok());
    let goes_on_so = words.get(1).is_some_and(|second| english::begins_like_a_sentence(second));
    let is_value =
        |word: &&str| has_value(interpreter, name(word).split_path().0) || !word.starts_with(char::is_alphabetic);
    match interpreter.head(first, &Form::new(Kind::Symbol(first), span.clone()), &Scope::default()) {
        Head::Unknown if words.iter().all(is_value) => false,
        Head::Unknown if words.len() == 1 => is_read(),
        // A slip in a command's name is better explained as that.
        Head::Unknown => {
            goes_on_so
                || is_read()
                || !words[1..].iter().all(is_value)
                || nearest(first.as_str(), interpreter.heads_in_sight(&Scope::default())).is_none()
        }
        Head::Prototype(_) => words.len() > 1,
        Head::Word(_)
            if words.len() == 2 && !goes_on_so
                || words
                    .iter()
                    .any(|word| name(word).is_path() && is_value(word) && word.starts_with(char::is_alphabetic)) =>
        {
            false
        }
        Head::Word(_) if SHARED_VERBS.contains(&first.as_str()) => {
            is_read()
                || (goes_on_so
                    || words.len() > 3 && words.contains(&"the")
                    || name(words.get(1).unwrap_or(&"")) == symbol!("IT"))
                    && !words[1..].iter().all(is_value)
        }
        Head::Word(_) => {
            words.get(1).is_some_and(|second| second.eq_ignore_ascii_case("of"))
                || goes_on_so && !words[1..].iter().all(is_value) && is_read()
        }
        Head::Procedure(_) => false,
    }
}

/// The forms of a line, as one if they are a command without its brackets.
fn bracketed(interpreter: &Interpreter, forms: Vec<Form>) -> Vec<Form> {
    let (Some(first), Some(last), scope) = (forms.first(), forms.last(), Scope::default()) else { return forms };
    let Some(name) = first.symbol().filter(|name| !name.is_path()) else { return forms };
    let has_value = has_value(interpreter, name);
    let is_callable = !matches!(interpreter.head(name, first, &scope), Head::Unknown);
    if has_value && (forms.len() == 1 || !is_callable) || !is_callable && forms.len() == 1 {
        return forms;
    }
    let span = Span { source: first.span().source.clone(), range: first.span().range.start..last.span().range.end };
    vec![Form::new(Kind::List(forms), span)]
}
