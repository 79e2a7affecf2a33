//! A sketch: an instance on the bench that is only a list of named pieces, each solid or a hole.
//!
//! Pointing edits that list and makes the instance again, so what it leaves is ordinary source.

use std::sync::Arc;

use nalgebra::Matrix4;

use crate::commands::placements::transforms_to;
use crate::knowledge::interpret::{Call, Interpreter, Scope};
use crate::knowledge::model::Value;
use crate::knowledge::state::{Body, Named, State};
use crate::syntax::{Datum, Form, Kind, Result, Symbol, symbol};

#[derive(Clone)]
pub struct Piece {
    pub name: Symbol,
    pub is_hole: bool,
    /// Those of its PART.
    pub items: Vec<Form>,
    /// Whether they are transforms and then one description.
    pub is_described: bool,
}

pub struct Sketch {
    pub name: Symbol,
    pub pieces: Vec<Piece>,
    /// What SET has changed that is no piece's modifier.
    pub settings: Vec<(Symbol, Form)>,
    /// The version that this was read from.
    pub named: Option<Arc<Named>>,
}

pub fn as_form(datum: &Datum, place: &Form) -> Form {
    Value::from(datum).as_written(place)
}

pub fn is_sketch(state: &State, name: Symbol) -> bool {
    Sketch::named(state, name).is_some()
}

impl Piece {
    fn read(item: &Form, named: &Named) -> Option<Self> {
        match item.call().map(|(head, rest)| (head.as_str(), rest))? {
            ("HOLE", [part]) => {
                Self::read(part, named).filter(|piece| !piece.is_hole).map(|piece| Self { is_hole: true, ..piece })
            }
            ("PART", [name, items @ ..]) => {
                let (name, geometry) = (name.symbol()?, &named.instance.geometry);
                let [index] = geometry.names().indices(name) else { return None };
                Some(Self {
                    name,
                    is_hole: false,
                    items: items.to_vec(),
                    is_described: !geometry.children[*index].instance.prototype.is_unnamed(),
                })
            }
            _ => None,
        }
    }

    /// Another instance as a piece: by its own description where that stands alone, and otherwise by its name.
    fn of_instance(named: &Named, place: &Form) -> Self {
        let (recipe, name) = (&named.recipe, named.recipe.name);
        let Body::Description(_, description) = &recipe.body else {
            return Self { name, is_hole: false, items: vec![place.derive(Kind::Symbol(name))], is_described: false };
        };
        let transforms = transforms_to(&named.placement, 0.0);
        let items = transforms.iter().map(|transform| as_form(transform, place)).chain([description.clone()]).collect();
        let mut piece = Self { name, is_hole: false, items, is_described: true };
        recipe.settings.iter().for_each(|(path, closure)| piece.modify(*path, closure.form.clone()));
        if recipe.environment.variables.len() > 0 {
            (piece.items, piece.is_described) = (vec![place.derive(Kind::Symbol(name))], false);
        }
        piece
    }

    /// Gives its description a modifier, in place of any of the same name.
    pub fn modify(&mut self, path: Symbol, value: Form) {
        let Some(description) = self.items.last_mut() else { return };
        let mut items = description.list().map_or_else(|| vec![description.clone()], <[Form]>::to_vec);
        items.retain(|item| item.head() != Some(path));
        items.push(description.derive_call(path, [value]));
        *description = description.derive(Kind::List(items));
    }

    /// Whether its last transform only goes from a brick's corner to the middle of its base.
    pub fn is_cornered(&self) -> bool {
        let [.., step, description] = &self.items[..] else { return false };
        self.is_described
            && description.head() == Some(symbol!("BRICK"))
            && step.call().is_some_and(|(head, amounts)| head == symbol!("TRANSLATE") && amounts.len() == 3)
    }

    pub fn as_item(&self, place: &Form) -> Form {
        let part = place.derive_call(
            symbol!("PART"),
            [place.derive(Kind::Symbol(self.name))].into_iter().chain(self.items.iter().cloned()),
        );
        if self.is_hole { place.derive_call(symbol!("HOLE"), [part]) } else { part }
    }
}

impl Sketch {
    pub fn named(state: &State, name: Symbol) -> Option<Self> {
        let named = state.instance(name).filter(|named| state.instances.contains_key(&named.recipe.name))?;
        let (recipe, is_placed) = (&named.recipe, state.world.component(named.recipe.name).is_some());
        let Body::Structure(prototype) = &recipe.body else { return None };
        let items = prototype
            .structure
            .as_ref()?
            .list()?
            .iter()
            .filter(|item| item.list().is_none_or(|items| !items.is_empty()));
        let pieces = items.map(|item| Piece::read(item, named)).collect::<Option<_>>()?;
        let mut sketch = Self { name: recipe.name, pieces, settings: Vec::new(), named: Some(named.clone()) };
        for (path, closure) in &recipe.settings {
            let (first, rest) = path.split_path();
            match sketch.pieces.iter_mut().find(|piece| piece.name == first && piece.is_described && !rest.is_empty()) {
                Some(piece) => piece.modify(Symbol::join(rest), closure.form.clone()),
                None => sketch.settings.push((*path, closure.form.clone())),
            }
        }
        (!is_placed && named.placement == Matrix4::identity() && recipe.environment.variables.len() == 0)
            .then_some(sketch)
    }

    /// IT, if that is a sketch; or else a new one, which begins with a copy of IT.
    pub fn in_hand(state: &mut State, place: &Form) -> Self {
        Self::named(state, symbol!("IT")).unwrap_or_else(|| Self {
            pieces: Vec::from_iter(state.instance(symbol!("IT")).map(|named| Piece::of_instance(named, place))),
            name: state.fresh_name(symbol!("SKETCH")),
            settings: Vec::new(),
            named: None,
        })
    }

    /// The sketch and the index of the piece that a path names, if it names one.
    pub fn holding(state: &State, path: &Form) -> Option<(Self, usize)> {
        let (whole, [piece]) = path.symbol()?.split_path() else { return None };
        let sketch = Self::named(state, whole)?;
        sketch.pieces.iter().position(|each| each.name == *piece).map(|index| (sketch, index))
    }

    /// Makes it again, with its settings and features, and gives the path of a piece.
    pub fn make(&self, interpreter: &mut Interpreter, piece: Symbol, call: Call) -> Result<Value> {
        let (place, scope) = (call.form, Scope::default());
        let mut items: Vec<Form> = self.pieces.iter().map(|piece| piece.as_item(place)).collect();
        items.extend(items.is_empty().then(|| place.derive(Kind::List(Vec::new()))));
        interpreter.make(Some(self.name), &items, place, &scope)?;
        let is_kept =
            |path: Symbol| !path.is_path() || self.pieces.iter().any(|piece| piece.name == path.split_path().0);
        for (path, value) in self.settings.iter().filter(|(path, _)| is_kept(*path)) {
            interpreter.set(&[(Symbol::new(&format!("{}.{path}", self.name)), place, value)], place, &scope)?;
        }
        for feature in self.named.iter().flat_map(|named| &named.recipe.features) {
            interpreter.keep_feature(self.name, feature, place)?;
        }
        Ok(Symbol::join(&[self.name, piece]).into())
    }
}
