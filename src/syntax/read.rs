//! Text to forms.

use std::ops::Range;
use std::sync::Arc;

use super::number::parse_number;
use super::{DASHES, Error, ErrorKind, Form, Kind, Result, SOFT_HYPHEN, Source, Span, Symbol, is_blank, symbol};

/// How deeply brackets and quotes may nest.
const MAX_NESTING: usize = 1000;
/// The longest name.
const MAX_NAME_BYTES: usize = 10_000;

/// Every form of a source, or the first thing in it that cannot be read.
pub fn read(source: Source) -> Result<Vec<Form>> {
    let source = Arc::new(source);
    Reader { text: &source.text, source: &source, at: 0, open: Vec::new(), done: Vec::new() }.read_all()
}

struct Reader<'a> {
    source: &'a Arc<Source>,
    text: &'a str,
    at: usize,
    open: Vec<Open>,
    done: Vec<Form>,
}

/// Something begun at a byte offset and not yet ended.
enum Open {
    List(usize, Vec<Form>),
    Quote(usize),
}

fn ends_token(c: char) -> bool {
    is_blank(c) || c.is_control() || "()[]{};,\"“”„".contains(c)
}

impl Reader<'_> {
    fn span(&self, range: Range<usize>) -> Span {
        Span { source: self.source.clone(), range }
    }

    fn refuse(&self, kind: ErrorKind, range: Range<usize>, message: impl Into<String>) -> Error {
        Error::new(kind, message).at(&self.span(range))
    }

    fn read_all(mut self) -> Result<Vec<Form>> {
        while let Some(c) = self.text[self.at..].chars().next() {
            let start = self.at;
            self.at += c.len_utf8();
            let stray = |message: &str| self.refuse(ErrorKind::Syntax, start..self.at, message);
            match c {
                _ if is_blank(c) || c == SOFT_HYPHEN => {}
                ';' => self.skip_until(|c| c == '\n'),
                '#' if start == 0 && self.text.starts_with("#!") => self.skip_until(|c| c == '\n'),
                '(' => self.begin(Open::List(start, Vec::new()), start)?,
                '\'' | '‘' | '’' => self.begin(Open::Quote(start), start)?,
                ')' => self.end_list(start)?,
                '"' => self.read_string(start, "\"")?,
                '“' | '”' | '„' => self.read_string(start, "“”\"")?,
                ',' => {
                    return Err(
                        stray("a comma is not used here").hint("separate with spaces, and write 1.5 with a point")
                    );
                }
                '[' | ']' | '{' | '}' => {
                    return Err(stray("only round brackets are used").hint("a point is (LIST 1 2 3)"));
                }
                _ if c.is_control() => {
                    return Err(stray(&format!("a control character, U+{:04X}", u32::from(c))).hint("delete it"));
                }
                _ => self.read_token(start)?,
            }
        }
        self.check_all_ended()?;
        Ok(self.done)
    }

    fn skip_until(&mut self, stop: impl Fn(char) -> bool) {
        self.at = self.text[self.at..].find(stop).map_or(self.text.len(), |length| self.at + length);
    }

    fn begin(&mut self, open: Open, start: usize) -> Result<()> {
        if self.open.len() >= MAX_NESTING {
            let message = format!("brackets and quotes nest deeper than the limit of {MAX_NESTING}");
            return Err(self
                .refuse(ErrorKind::Limit, start..self.at, message)
                .hint("look for missing closing brackets"));
        }
        self.open.push(open);
        Ok(())
    }

    fn finish(&mut self, kind: Kind, start: usize) {
        let mut form = Form::new(kind, self.span(start..self.at));
        while let Some(&Open::Quote(start)) = self.open.last() {
            self.open.pop();
            let quote = form.derive(Kind::Symbol(symbol!("QUOTE")));
            form = Form::new(Kind::List(vec![quote, form]), self.span(start..self.at));
        }
        match self.open.last_mut() {
            Some(Open::List(_, items)) => items.push(form),
            _ => self.done.push(form),
        }
    }

    fn end_list(&mut self, bracket: usize) -> Result<()> {
        match self.open.pop() {
            Some(Open::List(start, items)) => {
                self.finish(Kind::List(items), start);
                Ok(())
            }
            Some(Open::Quote(start)) => Err(self.dangling_quote(start)),
            None => Err(self
                .refuse(ErrorKind::Syntax, bracket..self.at, "unbalanced brackets: this one closes nothing")
                .hint("delete it, or look for one too many in the form before it")),
        }
    }

    fn dangling_quote(&self, start: usize) -> Error {
        self.refuse(ErrorKind::Syntax, start..start, "nothing follows this quote").hint("write it as in 'HEXAGON")
    }

    /// A backslash escapes only a quote or itself, so that Windows paths can be written as they are.
    fn read_string(&mut self, start: usize, closers: &str) -> Result<()> {
        let mut text = String::new();
        let mut rest = self.text[self.at..].char_indices().peekable();
        while let Some((offset, c)) = rest.next() {
            if closers.contains(c) {
                self.at += offset + c.len_utf8();
                self.finish(Kind::Text(text.into()), start);
                return Ok(());
            }
            let escaped = rest.next_if(|&(_, next)| c == '\\' && matches!(next, '\\' | '"'));
            text.push(escaped.map_or(c, |(_, next)| next));
        }
        let hint = if text.contains(['“', '”']) {
            "a curly quote does not end a string that begins with a straight one; end it with \""
        } else {
            "end it with \"; an inch is written 14in"
        };
        Err(self.refuse(ErrorKind::Unfinished, start..self.at, "this string is never closed").hint(hint))
    }

    fn read_token(&mut self, start: usize) -> Result<()> {
        self.skip_until(ends_token);
        if self.at - start > MAX_NAME_BYTES {
            let message = format!("a name is longer than the limit of {MAX_NAME_BYTES} bytes");
            return Err(self.refuse(ErrorKind::Limit, start..start, message));
        }
        let token = self.text[start..self.at].replace(DASHES, "-").replace(SOFT_HYPHEN, "").to_ascii_uppercase();
        let kind = match parse_number(&token) {
            Some((value, _)) if !value.is_finite() => {
                let fault = if token.contains('/') { "is a division by zero" } else { "is too large a number" };
                return Err(self.refuse(ErrorKind::Arithmetic, start..self.at, format!("{token} {fault}")));
            }
            Some((value, None)) => Kind::Number(value),
            Some((value, Some(unit))) => Kind::Length(value, unit),
            None if token == "NIL" => Kind::List(Vec::new()),
            None => Kind::Symbol(Symbol::new(&token)),
        };
        self.finish(kind, start);
        Ok(())
    }

    fn check_all_ended(&self) -> Result<()> {
        let mut lists = self.open.iter().filter_map(|open| match open {
            Open::List(start, _) => Some(*start),
            Open::Quote(_) => None,
        });
        let Some(start) = lists.next() else {
            return match self.open.first() {
                Some(&Open::Quote(start)) => Err(self.dangling_quote(start)),
                _ => Ok(()),
            };
        };
        // A bracket at the start of a line most likely begins the next form.
        let hint = match self.text[start..].find("\n(") {
            Some(offset) => {
                format!("a ) seems to be missing before line {}", self.source.line_at(start + offset + 1).0)
            }
            None => format!("add {} more ) at the end", 1 + lists.count()),
        };
        Err(self
            .refuse(ErrorKind::Unfinished, start..start + 1, "unbalanced brackets: this one is never closed")
            .hint(hint))
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;
    use crate::syntax::{Provenance, lay_out};

    fn reprint(text: &str) -> Result<String> {
        let forms = read(Source::new("test", text, Provenance::User))?;
        Ok(forms.iter().map(|form| lay_out(&form.to_source(), 100)).collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn reads_the_notation_of_the_papers() {
        assert_eq!(
            reprint("(a .5 +z !length 'hexagon 3/8in () ; no\r\n s.leg.1)").unwrap(),
            "(A 0.5 +Z !LENGTH 'HEXAGON 0.375INCH NIL S.LEG.1)"
        );
    }

    #[test]
    fn reads_what_a_web_page_pastes() {
        assert_eq!(reprint("(a\u{a0}‘b “c d” −2)").unwrap(), "(A 'B \"c d\" -2)");
        assert_eq!(reprint("(cy\u{ad}linder \u{202a}—2\u{202c})").unwrap(), "(CYLINDER -2)");
        assert!(reprint("(a \"b”)").unwrap_err().to_string().contains("curly quote"));
    }

    #[test]
    fn strings_keep_windows_paths_and_read_back() {
        let printed = reprint(r#""C:\new\\x \"y\"""#).unwrap();
        assert_eq!(printed, r#""C:\\new\\x \"y\"""#);
        assert_eq!(reprint(&printed).unwrap(), printed);
    }

    #[test]
    fn an_unclosed_bracket_is_traced_to_its_form() {
        let error = reprint("(a)\n(b (c)\n(d)").unwrap_err();
        assert_eq!((error.kind(), error.line()), (ErrorKind::Unfinished, Some(2)));
        assert!(error.to_string().contains("before line 3"));
    }

    #[test]
    fn deep_nesting_is_refused() {
        for opener in ["(", "'"] {
            assert_eq!(reprint(&opener.repeat(1_000_000)).unwrap_err().kind(), ErrorKind::Limit);
        }
    }
}
