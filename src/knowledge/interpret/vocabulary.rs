//! What a built-in word is. One entry gives dispatch, HELP, completion and the reference page.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::interpreter::Interpreter;
use super::primitives::ImportedMesh;
use super::scope::Scope;
use super::structure::Builder;
use crate::algebra::Frame;
use crate::knowledge::model::Value;
use crate::syntax::{Error, ErrorKind, Form, Result, Symbol};

/// One use of a word. Its arguments are not evaluated, and there are as many as its usage allows.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub name: Symbol,
    pub arguments: &'a [Form],
    pub form: &'a Form,
    pub scope: &'a Scope,
}

pub type Expression = fn(&mut Interpreter, Call) -> Result<Value>;

/// What a word does in a structure.
#[derive(Clone, Copy)]
pub enum ItemAction {
    /// Moves the cursor by a frame.
    Transform(fn(&mut Interpreter, Call) -> Result<Frame>),
    /// Puts the cursor somewhere.
    Jump(fn(&mut Builder, Call) -> Result<()>),
    Other(fn(&mut Builder, Call) -> Result<()>),
}

#[derive(Clone, Copy)]
pub struct Word {
    /// Such as `(NTH list n)`. `[x]` is optional, `x...` is any number, and ` | ` parts the alternatives.
    /// The name and the number of arguments are read from it.
    pub usage: &'static str,
    pub summary: &'static str,
    pub alias: Option<&'static str>,
    /// Forms, and the answer to the last of them. The tests run it.
    pub example: (&'static str, &'static str),
    pub expression: Option<Expression>,
    pub item: Option<ItemAction>,
    /// Whether it changes the state or writes a file, and so has no place in a prototype.
    pub is_command: bool,
    /// Whether users may not define the name.
    pub is_reserved: bool,
}

/// Words that belong together in the manual.
pub struct Section {
    pub title: &'static str,
    pub words: &'static [Word],
}

impl Word {
    /// A word that only others read, such as a property, or one still to be given its actions.
    pub const fn new(usage: &'static str, summary: &'static str) -> Self {
        Self {
            usage,
            summary,
            alias: None,
            example: ("", ""),
            expression: None,
            item: None,
            is_command: false,
            is_reserved: false,
        }
    }

    pub const fn alias(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    pub const fn example(self, forms: &'static str, answer: &'static str) -> Self {
        Self { example: (forms, answer), ..self }
    }

    pub const fn evaluates(self, expression: Expression) -> Self {
        Self { expression: Some(expression), ..self }
    }

    pub const fn commands(self, expression: Expression) -> Self {
        Self { is_command: true, ..self.evaluates(expression) }
    }

    pub const fn transforms(self, frame: fn(&mut Interpreter, Call) -> Result<Frame>) -> Self {
        self.moves(frame).reserved()
    }

    /// A transform whose name users may still take for their own.
    pub const fn moves(self, frame: fn(&mut Interpreter, Call) -> Result<Frame>) -> Self {
        Self { item: Some(ItemAction::Transform(frame)), ..self }
    }

    pub const fn jumps(self, jump: fn(&mut Builder, Call) -> Result<()>) -> Self {
        Self { item: Some(ItemAction::Jump(jump)), ..self.reserved() }
    }

    pub const fn builds(self, item: fn(&mut Builder, Call) -> Result<()>) -> Self {
        Self { item: Some(ItemAction::Other(item)), ..self }
    }

    pub const fn reserved(self) -> Self {
        Self { is_reserved: true, ..self }
    }

    pub fn name(&self) -> &'static str {
        self.usage.trim_start_matches('(').split([' ', ')']).next().unwrap_or_default()
    }

    /// The least and the most arguments of each alternative.
    fn arities(&self) -> Vec<(usize, usize)> {
        let arity = |usage: &str| {
            let mut depth = 0;
            let is_separator = |c: char| {
                depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
                c == ' ' && depth == 0
            };
            let inside = usage.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(usage);
            inside.split(is_separator).skip(1).fold((0, 0_usize), |(least, most), argument| match argument {
                _ if argument.ends_with("...") => (least, usize::MAX),
                _ if argument.starts_with('[') => (least, most.saturating_add(argument.matches('[').count())),
                _ => (least + 1, most.saturating_add(1)),
            })
        };
        self.usage.split(" | ").map(arity).collect()
    }
}

/// A word with its usage worked out.
pub struct Entry {
    pub word: &'static Word,
    arities: Vec<(usize, usize)>,
}

impl Entry {
    pub fn check_arity(&self, call: Call) -> Result<()> {
        let count = call.arguments.len();
        if self.arities.iter().any(|&(least, most)| (least..=most).contains(&count)) {
            return Ok(());
        }
        let plural = if count == 1 { "" } else { "s" };
        Err(self.misused(
            call.form.error(ErrorKind::Syntax, format!("{} does not take {count} argument{plural}", call.name)),
        ))
    }

    /// Points an error in the use of this word at its usage.
    pub fn misused(&self, error: Error) -> Error {
        error.hint(format!("write {}", self.word.usage.replace(" | ", " or ")))
    }
}

pub struct Vocabulary {
    pub sections: &'static [Section],
    /// Reads a mesh file. The formats are further down than the interpreter, so it is handed this.
    pub read_mesh: fn(&Path) -> Result<ImportedMesh>,
    entries: FxHashMap<Symbol, Entry>,
}

impl Vocabulary {
    pub fn new(sections: &'static [Section], read_mesh: fn(&Path) -> Result<ImportedMesh>) -> Self {
        let words = sections.iter().flat_map(|section| section.words);
        let entries = words.filter(|word| word.expression.is_some() || word.item.is_some()).flat_map(|word| {
            [word.name()]
                .into_iter()
                .chain(word.alias)
                .map(move |name| (Symbol::new(name), Entry { word, arities: word.arities() }))
        });
        Self { sections, read_mesh, entries: entries.collect() }
    }

    /// A word that can head a form.
    pub fn get(&self, name: Symbol) -> Option<&Entry> {
        self.entries.get(&name)
    }

    pub fn names(&self) -> impl Iterator<Item = Symbol> {
        self.entries.keys().copied()
    }

    pub fn words(&self) -> impl Iterator<Item = &'static Word> + use<> {
        self.sections.iter().flat_map(|section| section.words)
    }
}
