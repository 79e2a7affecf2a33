//! Named instances: making them, changing them, and opening them again.

use std::sync::Arc;

use super::context::{Context, Object};
use super::interpreter::Interpreter;
use super::names::Head;
use super::scope::Scope;
use super::structure::Builder;
use super::vocabulary::ItemAction;
use crate::algebra::Frame;
use crate::knowledge::limits;
use crate::knowledge::model::{INHERITED, Prototype, Value, Variables};
use crate::knowledge::state::{Body, Closure, Entry, Environment, Mode, Named, Origin, Recipe, Subject};
use crate::syntax::{Error, ErrorKind, Form, Kind, Result, Symbol, symbol};

impl Interpreter<'_> {
    /// Whether items are transforms and then one description, or any other structure.
    pub(super) fn body(&mut self, items: &[Form], site: &Form, scope: &Scope) -> Result<Body> {
        let is_transform = |form: &Form| {
            let head = form.head().map(|name| self.head(name, form, scope));
            matches!(head, Some(Head::Word(entry)) if matches!(entry.word.item, Some(ItemAction::Transform(_) | ItemAction::Jump(_))))
        };
        if let Some((last, transforms)) = items.split_last()
            && transforms.iter().all(is_transform)
            && self.described_prototype(last, scope)?.is_some()
        {
            return Ok(Body::Description(transforms.into(), last.clone()));
        }
        Ok(Body::Structure(unnamed(items, site)))
    }

    /// An object that is only some items, built and not named.
    pub fn object_of_items(&mut self, name: Symbol, items: &[Form], site: &Form, scope: &Scope) -> Result<Object> {
        let context = self.structure(name, unnamed(items, site), site, scope, None);
        let object = self.adopt(context)?;
        self.build(&object).map(|_| object)
    }

    /// Makes a named instance. Without a name it takes its prototype's and a number.
    pub fn make(&mut self, name: Option<Symbol>, items: &[Form], site: &Form, scope: &Scope) -> Result<Symbol> {
        if let Some(name) = name.filter(|name| self.state().world.component(*name).is_some()) {
            let warning = Error::warning(format!("MAKE works on the bench, so {name} is no longer in the world"));
            self.remark(warning.at(site.span()).hint("PLACE it to put it back"));
        }
        self.make_by(symbol!("MAKE"), name, items, site, scope)
    }

    /// The same for MAKE, PLACE or DRAW. Any component of that name leaves the world.
    pub fn make_by(
        &mut self,
        word: Symbol,
        name: Option<Symbol>,
        items: &[Form],
        site: &Form,
        scope: &Scope,
    ) -> Result<Symbol> {
        let environment = self.environment(site, scope);
        let body = self.body(items, site, &Scope::from(&environment))?;
        let kind = match &body {
            Body::Description(_, description) => description.head().or(description.symbol()),
            Body::Structure(_) => None,
        };
        let name = name.unwrap_or_else(|| self.state_mut().fresh_name(kind.unwrap_or(symbol!("ASSEMBLY"))));
        let recipe = Recipe::new(name, site.clone(), body, environment, self.state().mode);
        let form = site.derive_call(word, [site.derive(Kind::Symbol(name))].into_iter().chain(items.iter().cloned()));
        let form = with_variables(form, &recipe.environment.variables);
        let was_placed = self.state().world.component(name).is_some();
        let subject = if was_placed || word != symbol!("MAKE") { Subject::Lasting } else { Subject::Instance };
        let named = self.cooked(recipe, Entry { form, subject, needs: Vec::new() })?;
        if was_placed {
            self.state_mut().world.take(name);
        }
        self.state_mut().revise(named);
        self.state_mut().latest = Some(name);
        Ok(name)
    }

    /// Sets dimensions, each `path value`, of one named instance all at once. It gives the components of the
    /// world that have changed or moved.
    pub fn set(&mut self, pairs: &[(Symbol, &Form, &Form)], site: &Form, scope: &Scope) -> Result<Vec<Symbol>> {
        let mut target: Option<Arc<Named>> = None;
        let (mut settings, mut written, mut needs) = (Vec::new(), Vec::new(), Vec::new());
        for &(path, place, value) in pairs {
            let (named, relative) = self.settable(path, place, scope)?;
            if target.get_or_insert_with(|| named.clone()).recipe.name != named.recipe.name {
                return Err(place.error(ErrorKind::Value, "one SET changes one instance").hint("use a SET for each"));
            }
            let closure = self.closure(value, scope, Some(named.recipe.name))?.0;
            needs.extend(closure.environment.origin.instances.values().map(|used| used.entry));
            written.push((Symbol::new(&format!("{}.{relative}", named.recipe.name)), closure.form.clone()));
            settings.push((relative, closure));
        }
        let Some(named) = target else { return Ok(Vec::new()) };
        let is_placed = self.state().world.component(named.recipe.name).is_some();
        let mut recipe = named.recipe.clone();
        let is_plain = settings.iter().all(|(_, closure)| matches!(closure.form.kind(), Kind::Number(_)));
        let subject = if is_placed {
            Subject::Lasting
        } else if is_plain {
            Subject::PlainSetting(written.iter().map(|(path, _)| *path).collect())
        } else {
            Subject::Instance
        };
        let form = site.derive_call(
            symbol!("SET"),
            written.into_iter().flat_map(|(path, value)| [site.derive(Kind::Symbol(path)), value]),
        );
        let form = if is_plain { form } else { with_variables(form, &self.stored_variables(scope)) };
        for (path, closure) in settings {
            recipe.settings.retain(|(earlier, _)| *earlier != path);
            recipe.settings.push((path, closure));
        }
        needs.push(named.entry);
        let changed = self.cooked(recipe, Entry { form, subject, needs })?;
        self.state_mut().revise(changed);
        if is_placed { self.carry_along(&named) } else { Ok(Vec::new()) }
    }

    /// The named instance that a path to a dimension is in, and the path from there.
    fn settable(&mut self, path: Symbol, place: &Form, scope: &Scope) -> Result<(Arc<Named>, Symbol)> {
        let refuse = |message: String| {
            place.error(ErrorKind::Value, message).hint("SET takes a path to a dimension, as in (SET IT.LENGTH 20)")
        };
        let (first, steps) = self.state().past_groups(path).split_path();
        if steps.is_empty() {
            return Err(refuse(format!("{path} is not a path")));
        }
        let start = self.object(&place.derive(Kind::Symbol(first)), scope)?;
        let named = start.root().named.clone().filter(|named| !self.state().is_group(named.recipe.name));
        let named = named.ok_or_else(|| refuse(format!("{first} is not a named instance")))?;
        let from_root = Symbol::new(&format!("{}.{}", start.path(), Symbol::join(steps)));
        self.check_reaches_dimension(start, steps, place)?;
        Ok((self.state().instance(named.recipe.name).cloned().unwrap_or(named), Symbol::join(from_root.split_path().1)))
    }

    /// An expression to keep, and its value unless it mentions DEFAULT. It stays an expression if it holds DEFAULT or a
    /// variation, or reads an instance that may, other than the one that it is `for_instance`. Any other becomes its
    /// value. Neither changes when what it read does.
    pub fn closure(
        &mut self,
        form: &Form,
        scope: &Scope,
        for_instance: Option<Symbol>,
    ) -> Result<(Closure, Option<Value>)> {
        let mut environment = Environment { origin: self.origin(scope), variables: self.stored_variables(scope) };
        let is_direction = form.symbol().is_some_and(|name| {
            crate::algebra::Direction::named(name.as_str()).is_some() && !self.is_bound(name, scope)
        });
        if is_direction || form.mentions(symbol!("DEFAULT")) {
            let mut origin = Origin::clone(&environment.origin);
            form.each_symbol(&mut |name| {
                origin.instances.extend(
                    self.state().instance(name.split_path().0).map(|named| (name.split_path().0, named.clone())),
                )
            });
            environment.origin = Arc::new(origin);
            return Ok((Closure { form: form.clone(), environment }, None));
        }
        let (variations, captured) = (self.variations_met, std::mem::take(&mut self.captured));
        let questions = self.questions_asked;
        let value = self.evaluate(form, scope);
        let captured = std::mem::replace(&mut self.captured, captured);
        let value = self.storable(&value?);
        let is_numeric = value.as_scalar().is_some() || value.as_vector().is_some();
        let reads_others = is_numeric
            && !captured.is_empty()
            && captured.iter().all(|(_, named)| Some(named.recipe.name) != for_instance);
        if self.variations_met == variations && !reads_others
            || self.questions_asked != questions
            || scope.object.is_some()
        {
            return Ok((Closure { form: value.to_form(form), environment }, Some(value)));
        }
        environment.origin = capturing(&environment.origin, captured);
        Ok((Closure { form: form.clone(), environment }, Some(value)))
    }

    pub fn stored_variables(&self, scope: &Scope) -> Variables {
        let variables: Vec<_> = scope.variables.iter().map(|(name, value)| (*name, self.storable(value))).collect();
        variables.into_iter().rev().collect()
    }

    fn environment(&mut self, site: &Form, scope: &Scope) -> Environment {
        if self.variations_met > 0 && scope.variables.iter().any(|(name, _)| site.mentions(*name)) {
            let warning =
                Error::warning("a variable reaches this instance as a number, so any variation in it is closed");
            self.remark(warning.at(site.span()).hint("write the variation in the description, or DEFINE it"));
        }
        Environment { origin: self.origin(scope), variables: self.stored_variables(scope) }
    }

    /// Builds a recipe, and adds its entry to the journal.
    fn cooked(&mut self, mut recipe: Recipe, mut entry: Entry) -> Result<Named> {
        let instances = &self.state().instances;
        if instances.len() >= limits::INSTANCES && !instances.contains_key(&recipe.name) {
            let error = limits::exceeded("too many instances have names", limits::INSTANCES);
            return Err(error.hint("make them the pieces of one instance, with REPEAT inside MAKE"));
        }
        let (outer, variations) = (std::mem::take(&mut self.captured), self.variations_met);
        let built = self.cook(&recipe, None).and_then(|context| {
            let object = self.adopt(context)?;
            Ok((self.lead(&recipe)?.matrix, self.build(&object)?))
        });
        let captured = std::mem::replace(&mut self.captured, outer);
        let (placement, instance) = built?;
        self.variations_met = variations;
        entry.needs.extend(captured.iter().map(|(_, named)| named.entry));
        recipe.environment.origin = capturing(&recipe.environment.origin, captured);
        Ok(Named { recipe, instance, placement, entry: self.state_mut().journal.record(entry) })
    }

    /// A fresh context for a recipe, with what SET has changed.
    fn cook(&mut self, recipe: &Recipe, parent: Option<&Object>) -> Result<Context> {
        let scope = Scope::from(&recipe.environment);
        let mut context = match &recipe.body {
            Body::Description(_, description) => {
                let name =
                    description.head().or(description.symbol()).ok_or_else(|| description.expected("a description"))?;
                let Head::Prototype(properties) = self.head(name, description, &scope) else {
                    return Err(description.expected("a description"));
                };
                let prototype = self.definitions(&scope).prototype(&properties)?;
                self.describe(recipe.name, prototype, description, &scope, parent)?
            }
            Body::Structure(prototype) => self.structure(recipe.name, prototype.clone(), &recipe.site, &scope, parent),
        };
        for (path, Closure { form, environment }) in &recipe.settings {
            let slot = context.prototype.modifiable(*path);
            context.given.own.retain(|modifier| Some(modifier.target) != slot);
            context.given.reaching.retain(|modifier| modifier.target != path.steps() || modifier.writer.is_none());
            context.modify(path.steps(), form, environment.into())?;
        }
        Ok(context)
    }

    /// Where the transforms before a recipe's description lead, and whatever has moved it since.
    fn lead(&mut self, recipe: &Recipe) -> Result<Frame> {
        let written = match &recipe.body {
            Body::Description(transforms, _) => {
                Builder::new(self, None).transforms(transforms, &Scope::from(&recipe.environment))?
            }
            Body::Structure(_) => Frame::default(),
        };
        Ok(&Frame::from(recipe.moved) * &written)
    }

    fn keeps_formulas(&mut self, named: &Named) -> bool {
        if named.recipe.mode == Mode::Numeric {
            self.note_numbers_only(named.recipe.name);
        }
        self.is_deriving() && named.recipe.mode == Mode::Symbolic
    }

    pub(super) fn frame_of_copy(&mut self, named: &Arc<Named>) -> Result<Frame> {
        match self.suspension(named) {
            Some(_) => Ok(self.open(named, &Scope::default())?.placement.borrow().frame.clone()),
            None => self.frame_of_recipe(named),
        }
    }

    fn frame_of_recipe(&mut self, named: &Named) -> Result<Frame> {
        if self.keeps_formulas(named) { self.lead(&named.recipe) } else { Ok(named.placement.into()) }
    }

    /// A named instance as an object to ask about.
    pub fn open(&mut self, named: &Arc<Named>, scope: &Scope) -> Result<Object> {
        let object = match self.opened_root(Arc::as_ptr(named).addr()) {
            Some(object) => object,
            None => {
                let mut context =
                    if self.keeps_formulas(named) { self.cook(&named.recipe, None)? } else { view(named, None) };
                context.named = Some(named.clone());
                let object = self.episode(Arc::as_ptr(named).addr(), None, |this| {
                    context.placement.get_mut().frame =
                        this.deeper(&named.recipe.site, |this| this.frame_of_recipe(named))?;
                    this.adopt(context)
                })?;
                if !self.builds_afresh() {
                    object.instance.get_or_init(|| named.instance.clone());
                }
                self.keep_root(Arc::as_ptr(named).addr(), &object);
                if let Some(frame) = self.carried_frame(&object, named)? {
                    object.placement.borrow_mut().frame = frame;
                }
                object
            }
        };
        self.note_root(&object, scope);
        Ok(object)
    }

    /// A copy of a named instance, to be a piece of `parent`.
    pub(super) fn copy(&mut self, named: &Arc<Named>, parent: &Object) -> Result<Context> {
        let is_reached =
            parent.given.reaching.iter().any(|modifier| modifier.target.first() == Some(&named.recipe.name));
        let passes_down = |each: &Object| {
            (0..INHERITED.len()).any(|slot| super::dimensions::setting(each, slot, usize::MAX).is_some())
        };
        let is_same = !self.keeps_formulas(named) && !is_reached && !parent.ancestry().any(passes_down);
        let mut context = if is_same { view(named, Some(parent)) } else { self.cook(&named.recipe, Some(parent))? };
        context.named = Some(named.clone());
        Ok(context)
    }
}

fn unnamed(items: &[Form], site: &Form) -> Arc<Prototype> {
    // The empty list in front keeps a part's name from being read as the head of the whole.
    let structure = [site.derive(Kind::List(Vec::new()))].into_iter().chain(items.iter().cloned()).collect();
    Arc::new(Prototype::unnamed(site.derive(Kind::List(structure))))
}

fn view(named: &Named, parent: Option<&Object>) -> Context {
    let Recipe { name, environment, site, .. } = &named.recipe;
    let mut context = Context::new(*name, named.instance.prototype.clone(), environment.origin.clone(), parent, site);
    context.instance = named.instance.clone().into();
    context
}

fn capturing(origin: &Arc<Origin>, captured: Vec<(Symbol, Arc<Named>)>) -> Arc<Origin> {
    if captured.is_empty() {
        return origin.clone();
    }
    let mut origin = Origin::clone(origin);
    origin.instances.extend(captured);
    Arc::new(origin)
}

/// A form for the journal, in a LET of the variables that it mentions.
pub fn with_variables(form: Form, variables: &Variables) -> Form {
    let mut bindings: Vec<Form> = Vec::new();
    for (name, value) in variables.iter() {
        if form.mentions(*name) && !bindings.iter().any(|binding| binding.head() == Some(*name)) {
            bindings.push(form.derive_call(*name, [value.to_form(&form)]));
        }
    }
    if bindings.is_empty() {
        form
    } else {
        form.derive_call(symbol!("LET"), [form.derive(Kind::List(bindings)), form.clone()])
    }
}
