//! Reads a structure from head to tail: transforms move a cursor, and pieces drop at it.

use std::sync::Arc;

use super::context::{Context, Object, SpineSource};
use super::guards::Reach;
use super::interpreter::Interpreter;
use super::names::Head;
use super::scope::Scope;
use super::vocabulary::{Call, ItemAction};
use crate::algebra::{Frame, Scalar};
use crate::knowledge::model::{Mark, Prototype, Role};
use crate::knowledge::state::Body;
use crate::syntax::{Error, ErrorKind, Form, Kind, Result, Symbol, symbol, with_stack};

/// The state of one run of items. A nested structure has a run of its own.
#[derive(Clone, Default)]
pub(super) struct Run {
    pub cursor: Frame,
    /// Why the cursor is nowhere: it was attached to a part that is left out.
    pub lost: Option<Error>,
    /// In a stack, the lengths so far.
    pub lengths: Option<Vec<Scalar>>,
    pub spine: SpineSource,
    pub role: Role,
    /// While a piece is built apart to be lined up afterwards, how many pieces and stored cursors came before it.
    pub floor: Option<(usize, usize)>,
}

pub struct Builder<'a, 's> {
    pub interpreter: &'a mut Interpreter<'s>,
    /// What the pieces go into. Without one, only transforms make sense.
    pub(super) object: Option<Object>,
    pub(super) run: Run,
    pub(super) stored: Vec<(Symbol, Frame)>,
    /// Whether the object is complete, and these are the transforms of one of its points.
    pub(super) is_reading: bool,
}

impl<'a, 's> Builder<'a, 's> {
    pub fn new(interpreter: &'a mut Interpreter<'s>, object: Option<&Object>) -> Self {
        Self { interpreter, object: object.cloned(), run: Run::default(), stored: Vec::new(), is_reading: false }
    }

    pub(super) fn whole(mut self, structure: &Form, scope: &Scope) -> Result<SpineSource> {
        self.item(structure, scope)?;
        Ok(self.run.spine)
    }

    /// Where a list of transforms leads.
    pub fn transforms(mut self, forms: &[Form], scope: &Scope) -> Result<Frame> {
        self.is_reading = true;
        for form in forms.iter().filter(|form| form.list().is_none_or(|items| !items.is_empty())) {
            self.item(form, scope)?;
        }
        self.cursor()
    }

    /// Items that count as written in place.
    pub fn items(&mut self, forms: &[Form], scope: &Scope) -> Result<()> {
        forms.iter().try_for_each(|form| self.item(form, scope))
    }

    pub fn item(&mut self, form: &Form, scope: &Scope) -> Result<()> {
        self.interpreter.tick()?;
        self.interpreter.depth += 1;
        let result = with_stack(|| self.dispatch(form, scope));
        self.interpreter.depth -= 1;
        result.map_err(|error| error.at(form.span()))
    }

    fn dispatch(&mut self, form: &Form, scope: &Scope) -> Result<()> {
        if let Some((name, arguments)) = form.call()
            && let Head::Word(entry) = self.interpreter.head(name, form, scope)
            && let Some(action) = entry.word.item
            && (entry.word.is_reserved || !self.interpreter.names_piece(name, scope))
        {
            let call = Call { name, arguments, form, scope };
            return match (entry.check_arity(call), action) {
                (fits, ItemAction::Transform(frame)) => fits
                    .and_then(|()| frame(self.interpreter, call))
                    .map_err(|error| self.piece_in_transform(call).unwrap_or(error))
                    .and_then(|frame| self.advance(&frame)),
                (fits, ItemAction::Jump(act) | ItemAction::Other(act)) => fits.and_then(|()| act(self, call)),
            };
        }
        if form.list().is_some_and(<[Form]>::is_empty) {
            return Ok(());
        }
        self.piece(form, |builder| builder.plain_piece(form, scope))
    }

    /// A description, a name or a nested structure, at the cursor.
    fn plain_piece(&mut self, form: &Form, scope: &Scope) -> Result<()> {
        if let Some(prototype) = self.interpreter.described_prototype(form, scope)? {
            let name = prototype.name;
            return self.drop_new(name, None, form, |interpreter, object| {
                interpreter.describe(name, prototype, form, scope, Some(object))
            });
        }
        match form.kind() {
            Kind::Symbol(name) => self.named_piece(*name, form, scope),
            Kind::List(items) => {
                if let Some(name) = form.head().filter(|name| !self.interpreter.names_piece(*name, scope))
                    && !matches!(self.interpreter.head(name, form, scope), Head::Prototype(_))
                {
                    return Err(self.not_a_piece(name, &items[0], scope));
                }
                self.nested(|builder| builder.items(items, scope))
            }
            _ => Err(form
                .expected("a transform or a piece")
                .hint("a part goes by its name, and a move is (TRANSLATE x y z)")),
        }
    }

    fn named_piece(&mut self, name: Symbol, form: &Form, scope: &Scope) -> Result<()> {
        let object = self.target(form)?;
        let Some((declarer, description)) =
            object.writers().find_map(|writer| Some((writer, writer.prototype.parts.get(&name)?)))
        else {
            let named =
                self.interpreter.named_instance(name, scope).ok_or_else(|| self.not_a_piece(name, form, scope))?;
            let frame = self.interpreter.frame_of_copy(&named)?;
            return self.drop_new(named.recipe.name, Some(&frame), form, |interpreter, object| {
                interpreter.copy(&named, object)
            });
        };
        let is_own = std::rc::Rc::ptr_eq(declarer, &object);
        if is_own && !self.omits(name) && object.with_names(|names| names.indices(name).is_empty()) {
            let (part, cursor) = (self.interpreter.declared_part(&object, name)?, self.cursor_for(name)?);
            self.interpreter.place_object(&object, &part, cursor, self.run.role)?;
            self.note_piece(SpineSource::Piece(part));
            return Ok(());
        }
        self.drop_new(name, None, form, |interpreter, object| {
            let mut context = interpreter.describe_part(name, description, &Scope::inside(declarer), object)?;
            if !is_own {
                context.receive(declarer, None)?;
            }
            Ok(context)
        })
    }

    /// `(PART name item...)`: the one description that it holds, or else an object of its own.
    pub fn part(&mut self, name: Symbol, items: &[Form], form: &Form, scope: &Scope) -> Result<()> {
        self.piece(form, |builder| match builder.interpreter.body(items, form, scope)? {
            _ if builder.omits(name) => Ok(()),
            Body::Description(transforms, description) => builder.nested(|builder| {
                builder.items(&transforms, scope)?;
                let prototype = builder
                    .interpreter
                    .described_prototype(&description, scope)?
                    .ok_or_else(|| description.expected("a description"))?;
                builder.drop_new(name, None, form, |interpreter, object| {
                    interpreter.describe(name, prototype, &description, scope, Some(object))
                })
            }),
            Body::Structure(prototype) => builder.part_of_structure(name, prototype, form, scope),
        })
    }

    fn part_of_structure(&mut self, name: Symbol, prototype: Arc<Prototype>, form: &Form, scope: &Scope) -> Result<()> {
        self.drop_new(name, None, form, |interpreter, object| {
            Ok(interpreter.structure(name, prototype, form, scope, Some(object)))
        })
    }

    pub(super) fn omits(&self, name: Symbol) -> bool {
        self.object.iter().flat_map(|object| object.writers()).any(|writer| writer.omits(name))
    }

    pub(super) fn target(&self, form: &Form) -> Result<Object> {
        let object = self.object.clone().filter(|_| !self.is_reading);
        object.ok_or_else(|| {
            form.expected("a transform").hint("pieces belong in a STRUCTURE; here only the cursor moves")
        })
    }

    fn drop_new(
        &mut self,
        name: Symbol,
        offset: Option<&Frame>,
        form: &Form,
        make: impl FnOnce(&mut Interpreter, &Object) -> Result<Context>,
    ) -> Result<()> {
        let object = self.target(form)?;
        if !self.omits(name) {
            let (context, frame) = (make(self.interpreter, &object)?, self.cursor_for(name)?);
            let frame = offset.map_or_else(|| frame.clone(), |offset| &frame * offset);
            let piece = self.interpreter.place(&object, context, frame, self.run.role)?;
            self.note_piece(SpineSource::Piece(piece));
        }
        Ok(())
    }

    pub(super) fn note_piece(&mut self, source: SpineSource) {
        self.run.spine = match (std::mem::take(&mut self.run.spine), source) {
            (SpineSource::NoPiece, only) | (only, SpineSource::NoPiece) => only,
            _ => SpineSource::SeveralPieces,
        };
    }

    pub fn cursor(&self) -> Result<Frame> {
        self.run.lost.clone().map_or_else(|| Ok(self.run.cursor.clone()), Err)
    }

    fn cursor_for(&self, piece: Symbol) -> Result<Frame> {
        self.cursor().map_err(|error| error.hint(format!("leave out {piece} too")))
    }

    fn advance(&mut self, frame: &Frame) -> Result<()> {
        self.run.cursor = &self.run.cursor * frame;
        if let Some(lengths) = &mut self.run.lengths {
            let [_, _, gap] = frame.origin().0;
            lengths.push(gap);
        }
        if self.run.cursor.is_sound() {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Value, "this transform flattens space, or takes it beyond what numbers can hold")
            .hint("a scale cannot be zero"))
    }

    /// Does some work in a run of its own, and gives that run as the work left it.
    pub(super) fn apart(&mut self, run: Run, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<Run> {
        self.contained(|builder| {
            let outer = std::mem::replace(&mut builder.run, run);
            let result = work(builder);
            let inner = std::mem::replace(&mut builder.run, outer);
            result.map(|()| inner)
        })
    }

    pub(super) fn fresh_run(&self) -> Run {
        let Run { cursor, lost, role, floor, .. } = &self.run;
        Run { cursor: cursor.clone(), lost: lost.clone(), role: *role, floor: *floor, ..Run::default() }
    }

    /// A nested structure, which leaves the cursor where it was.
    pub fn nested(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let inner = self.apart(self.fresh_run(), work)?;
        self.note_piece(inner.spine);
        Ok(())
    }

    /// Construction geometry.
    pub fn ghost(&mut self, items: &[Form], scope: &Scope) -> Result<()> {
        self.apart(Run { role: Role::Ghost, ..self.fresh_run() }, |builder| builder.items(items, scope)).map(drop)
    }

    /// The items of a HOLE, an INTERSECT or a HULL.
    pub fn boolean(&mut self, mark: Mark, call: Call) -> Result<()> {
        let object = self.target(call.form)?;
        let role = match (self.run.role, mark) {
            (Role::Solid, Mark::Hole) => Role::Hole,
            (Role::Solid, Mark::Intersect) => Role::Boundary,
            (role, _) => role,
        };
        let note = |builder: &mut Self, mark| {
            let index = builder.placed();
            builder.interpreter.layout_mut(&object).marks.extend((role != Role::Ghost).then_some((index, mark)));
        };
        let first = self.placed();
        note(self, mark);
        self.apart(Run { role, ..self.fresh_run() }, |builder| builder.items(call.arguments, call.scope))?;
        note(self, Mark::End);
        if mark == Mark::Hull && !self.is_stacking() {
            self.note_piece(SpineSource::SeveralPieces);
        }
        if mark != Mark::Hull
            && first == 0
            && self.placed() > 0
            && object.prototype.without.is_empty()
            && object.given.without.is_empty()
        {
            let warning =
                Error::warning(format!("this {} does nothing: {} has no piece before it", call.name, object.name));
            self.interpreter
                .remark(warning.at(call.form.span()).hint("it acts on what its own object has placed so far"));
        }
        Ok(())
    }

    /// Makes a choice that only the pieces placed after it depend on.
    pub fn decide<T>(&mut self, choice: &Form, choose: impl FnOnce(&mut Interpreter) -> T) -> T {
        // All of a piece that is being lined up moves with its end.
        let pieces = self.run.floor.map_or(self.placed(), |(first, _)| first)..usize::MAX;
        let reach = self.object.clone().filter(|_| !self.is_reading).map(|object| Reach {
            object,
            pieces,
            choice: choice.clone(),
        });
        self.interpreter.deciding_for(reach, choose)
    }

    /// Does some work whose choices bear only on its own pieces, unless it is part of a stack or stores a cursor.
    pub fn contained<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (since, stored) = (self.interpreter.guard_count(), self.stored.len());
        let result = work(self);
        let leaks = self.is_stacking() || self.run.floor.is_some() || self.stored.len() > stored;
        if let Some(object) = self.object.as_ref().filter(|_| !leaks && self.interpreter.guard_count() > since) {
            self.interpreter.close_choices(object, since, self.placed());
        }
        result
    }

    /// Runs a REPEAT's items once, for any value in its range, if that may stand for all the passes. It may not
    /// where one pass leads on to the next, or where a modifier could tell them apart.
    pub fn any_pass(&mut self, ends: [&Scalar; 2], call: Call, name: Symbol) -> Result<bool> {
        let Some(object) =
            self.object.clone().filter(|object| object.writers().all(|each| each.given.reaching.is_empty()))
        else {
            return Ok(false);
        };
        if self.is_stacking() || self.run.floor.is_some() || call.form.mentions(symbol!("STORE")) {
            return Ok(false);
        }
        let Some(value) = self.interpreter.any_pass(ends[0], ends[1], &call.arguments[0]) else { return Ok(false) };
        let first = self.placed();
        let result = self.nested(|builder| builder.items(&call.arguments[1..], &call.scope.with(name, value.into())));
        self.note_piece(SpineSource::SeveralPieces);
        let names = object.laid().map(|layout| layout.pieces[first..].iter().map(|piece| piece.name).collect());
        if let Some(derivation) = &mut self.interpreter.derivation {
            derivation.abstracted.push((object, names.unwrap_or_default()));
        }
        result.map(|()| true)
    }

    pub(super) fn placed(&self) -> usize {
        self.object.as_ref().and_then(|object| Some(object.laid()?.pieces.len())).unwrap_or(0)
    }
}
