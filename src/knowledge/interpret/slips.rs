//! Errors for items of a structure that are written as another language would have them.

use super::names::Head;
use super::scope::Scope;
use super::structure::Builder;
use super::vocabulary::Call;
use crate::knowledge::model::INHERITED;
use crate::syntax::{Error, ErrorKind, Form, Symbol, did_you_mean};

fn way_to_write(name: &str) -> Option<String> {
    let way = match name {
        "UNION" => "pieces are added by writing one after another; KIND PART makes them one body",
        "DIFFERENCE" | "SUBTRACT" => "write the piece, and then (HOLE cutter...)",
        "INTERSECTION" => "write the piece, and then (INTERSECT other)",
        "FOR" => "write (REPEAT (name from to) item...)",
        "LINEAR_EXTRUDE" | "EXTRUDE" => "write (LAMINUM (PROFILE p) (LENGTH n))",
        "ROTATE_EXTRUDE" => "write (REVOLUTE (PROFILE p))",
        _ if INHERITED.contains(&name) => return Some(format!("{name} is a modifier: (CUBE ({name} value))")),
        _ => return None,
    };
    Some(way.to_owned())
}

impl Builder<'_, '_> {
    /// For a transform that has failed, and ends in a piece.
    pub(super) fn piece_in_transform(&self, call: Call) -> Option<Error> {
        let piece = call.arguments.last()?;
        let is_piece = matches!(self.interpreter.head(piece.head()?, piece, call.scope), Head::Prototype(_));
        is_piece.then(|| {
            piece
                .error(ErrorKind::Syntax, format!("{} holds no pieces", call.name))
                .hint("a transform moves what comes after it, as in (TRANSLATE X 5) (CUBE)")
        })
    }

    pub(super) fn not_a_piece(&self, name: Symbol, form: &Form, scope: &Scope) -> Error {
        if let Some(way) = way_to_write(name.as_str()) {
            return form
                .error(ErrorKind::Syntax, format!("expected a transform or a piece, but found {name}"))
                .hint(way);
        }
        let writers = || self.object.iter().flat_map(|object| object.writers());
        if writers().any(|writer| !writer.prototype.parts.is_empty()) && self.interpreter.is_bound(name, scope)
            || name.is_path()
        {
            let error = form.error(ErrorKind::Syntax, format!("expected a transform or a piece, but found {name}"));
            return error.hint("a part that PARTS lists takes its modifiers there, and goes here by its name alone");
        }
        if let Head::Word(_) | Head::Procedure(_) = self.interpreter.head(name, form, scope) {
            let error = form.error(ErrorKind::Syntax, format!("expected a transform or a piece, but found {name}"));
            return error
                .hint("a shape that is used again is a prototype; a part that PARTS lists takes its modifiers there");
        }
        let words = self
            .interpreter
            .session
            .vocabulary
            .words()
            .filter(|word| word.item.is_some())
            .map(|word| Symbol::new(word.name()));
        let known = writers().flat_map(|writer| writer.prototype.part_names()).chain(words);
        let known = known
            .chain(self.interpreter.definitions(scope).prototype_names())
            .chain(self.interpreter.state().instances.keys().copied());
        let error = form.error(ErrorKind::Unknown, format!("unknown part, prototype or transform {name}"));
        error.or_hint(did_you_mean(name.as_str(), known)).hint("list it in PARTS, or define it with PUTPROPS")
    }
}
