//! A prototype with everything that it is LIKE folded in.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::{Error, ErrorKind, Form, Span, Symbol, symbol, with_stack};

/// The dimensions that every object has, and that pass down to its parts.
pub const INHERITED: [&str; 4] = ["MATERIAL", "DENSITY", "COLOR", "FACETS"];

pub const DEFAULT_FACETS: f64 = 32.0;

/// Where [`INHERITED`] stand among any prototype's dimensions.
pub mod slots {
    pub const MATERIAL: usize = 0;
    pub const DENSITY: usize = 1;
    pub const COLOR: usize = 2;
    pub const FACETS: usize = 3;
}

/// Dimensions and directions are bound alike, in separate name spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    Dimension(Symbol),
    Direction(Symbol),
}

impl Name {
    pub fn symbol(self) -> Symbol {
        let (Self::Dimension(symbol) | Self::Direction(symbol)) = self;
        symbol
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbol().fmt(out)
    }
}

/// Of several settings of a dimension the highest rank counts, and its DEFAULT is the next below.
/// A primitive's own defaults have rank 0.
pub type Rank = usize;

#[derive(Clone)]
pub struct Dimension {
    pub name: Name,
    /// Lowest rank first.
    pub defaults: Vec<(Rank, Form)>,
    /// The BETWEEN or TOLERANCE that gives its allowed range.
    pub range: Option<Form>,
    /// Another name for the same size, and this one in terms of that one. Whichever is set later wins.
    pub rival: Option<(usize, Form)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Cylinder,
    Brick,
    Wedge,
    Hemisphere,
    Sphere,
    Laminum,
    Revolute,
    Sweep,
    Loft,
    HalfSpace,
    Mesh,
}

impl Primitive {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "CYLINDER" => Self::Cylinder,
            "BRICK" => Self::Brick,
            "WEDGE" => Self::Wedge,
            "HEMISPHERE" => Self::Hemisphere,
            "SPHERE" => Self::Sphere,
            "LAMINUM" => Self::Laminum,
            "REVOLUTE" => Self::Revolute,
            "SWEEP" => Self::Sweep,
            "LOFT" => Self::Loft,
            "HALFSPACE" => Self::HalfSpace,
            "MESH" => Self::Mesh,
            _ => return None,
        })
    }

    /// The attachment points that it has by nature, besides BASE and TOP.
    pub fn points(self) -> &'static [&'static str] {
        match self {
            Self::HalfSpace => &[],
            Self::Sweep => &["CENTER", "START", "END"],
            _ => &["CENTER", "SIDE", "BACK", "LEFT", "FRONT"],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BodyKind {
    Part,
    Assembly,
}

#[derive(Clone)]
pub struct Prototype {
    /// Never used again, unlike an address.
    pub id: u64,
    pub name: Symbol,
    /// What it is LIKE, the furthest first. An unnamed structure has no lineage, not even itself.
    pub lineage: Vec<Symbol>,
    pub classes: Vec<Symbol>,
    pub doc: Option<Form>,
    pub kind: Option<BodyKind>,
    pub primitive: Option<Primitive>,
    pub dimensions: Vec<Dimension>,
    pub(super) slots: FxHashMap<Name, usize>,
    /// The highest rank among its defaults.
    pub rank: Rank,
    /// Whether LENGTH runs along Y, as in the blade of the paper's screwdriver.
    pub is_crosswise: bool,
    pub parts: FxHashMap<Symbol, Form>,
    /// The names that PART gives in its structure.
    pub inner_parts: FxHashSet<Symbol>,
    /// Whether its structure has a HOLE, an INTERSECT or a HULL of its own.
    has_booleans: bool,
    pub without: Vec<Symbol>,
    /// Modifiers in LIKE that reach into parts.
    pub reaching: Vec<(Symbol, Form)>,
    /// One item, which is most often a nested structure.
    pub structure: Option<Form>,
    /// Each with its whole entry.
    pub points: Vec<(Symbol, Form)>,
    pub axis: Option<Form>,
    pub requirements: Vec<Form>,
    /// The entries of WORDS, its own before those that it inherits.
    pub words: Vec<Form>,
}

impl Prototype {
    pub(super) fn empty(name: Symbol) -> Self {
        let mut prototype = Self {
            id: Self::fresh_id(),
            name,
            lineage: Vec::new(),
            classes: Vec::new(),
            doc: None,
            kind: None,
            primitive: None,
            dimensions: Vec::new(),
            slots: FxHashMap::default(),
            rank: 0,
            is_crosswise: false,
            parts: FxHashMap::default(),
            inner_parts: FxHashSet::default(),
            has_booleans: false,
            without: Vec::new(),
            reaching: Vec::new(),
            structure: None,
            points: Vec::new(),
            axis: None,
            requirements: Vec::new(),
            words: Vec::new(),
        };
        for name in [symbol!("MATERIAL"), symbol!("DENSITY"), symbol!("COLOR"), symbol!("FACETS")] {
            prototype.declare(Name::Dimension(name));
        }
        prototype
    }

    pub(super) fn fresh_id() -> u64 {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        NEXT.fetch_add(1, Ordering::Relaxed)
    }

    /// The prototype of one object that MAKE or PART describes on the spot.
    pub fn unnamed(structure: Form) -> Self {
        let mut prototype = Self::empty(symbol!("STRUCTURE"));
        prototype.set_structure(structure);
        prototype
    }

    /// Whether an instance is one rigid body, rather than an assembly of them.
    pub fn is_body(&self) -> bool {
        self.primitive.is_some() || self.kind.map_or(self.has_booleans, |kind| kind == BodyKind::Part)
    }

    /// The attachment points other than BASE and TOP.
    pub fn point_names(&self) -> Vec<Symbol> {
        let natural = self.primitive.map_or([].as_slice(), Primitive::points).iter().map(|name| Symbol::new(name));
        let declared = || self.points.iter().map(|(name, _)| *name);
        natural.filter(|name| !declared().any(|own| own == *name)).chain(declared()).collect()
    }

    pub fn is_unnamed(&self) -> bool {
        self.lineage.is_empty()
    }

    pub(super) fn set_structure(&mut self, structure: Form) {
        fn collect(form: &Form, names: &mut FxHashSet<Symbol>) {
            match form.call() {
                Some((head, [name, ..])) if head == symbol!("PART") => names.extend(name.symbol()),
                _ => with_stack(|| form.list().unwrap_or_default().iter().for_each(|item| collect(item, names))),
            }
        }
        fn has_booleans(form: &Form) -> bool {
            match form.head().map(Symbol::as_str) {
                Some("HOLE" | "INTERSECT" | "HULL") => true,
                Some("PART" | "GHOST") => false,
                _ => with_stack(|| form.list().unwrap_or_default().iter().any(has_booleans)),
            }
        }
        self.inner_parts.clear();
        collect(&structure, &mut self.inner_parts);
        self.has_booleans = has_booleans(&structure);
        self.structure = Some(structure);
    }

    pub(super) fn declare(&mut self, name: Name) -> usize {
        *self.slots.entry(name).or_insert_with(|| {
            self.dimensions.push(Dimension { name, defaults: Vec::new(), range: None, rival: None });
            self.dimensions.len() - 1
        })
    }

    pub fn slot(&self, name: Name) -> Option<usize> {
        self.slots.get(&name).copied()
    }

    /// The dimension, or else the direction, that a modifier of this name sets.
    pub fn modifiable(&self, name: Symbol) -> Option<usize> {
        self.slot(Name::Dimension(name)).or_else(|| self.slot(Name::Direction(name)))
    }

    /// Its own dimensions, in order, with their slots.
    pub fn declared(&self) -> impl Iterator<Item = (usize, &Dimension)> {
        let is_own = |slot: usize, each: &Dimension| slot >= INHERITED.len() || !each.defaults.is_empty();
        let all = self.dimensions.iter().enumerate();
        all.filter(move |&(slot, each)| matches!(each.name, Name::Dimension(_)) && is_own(slot, each))
    }

    /// Every name that a modifier can set.
    pub fn settable_names(&self) -> impl Iterator<Item = Symbol> {
        let (inherited, own) = self.dimensions.split_at(INHERITED.len());
        own.iter().chain(inherited).map(|dimension| dimension.name.symbol())
    }

    pub fn no_such_dimension(&self, name: Symbol, span: &Span) -> Error {
        let error = Error::new(ErrorKind::Unknown, format!("{} has no dimension {name}", self.name)).at(span);
        let is_part = self
            .names_part(name)
            .then(|| format!("{name} is a part: set one of its dimensions, as in ({name}.LENGTH 2)"));
        error.or_hint(is_part).among(name, "its dimensions are", self.settable_names())
    }

    /// Whether PARTS or PART gives this name.
    pub fn names_part(&self, name: Symbol) -> bool {
        self.parts.contains_key(&name) || self.inner_parts.contains(&name)
    }

    /// Whether a piece of this name could ever be placed.
    pub fn may_place(&self, name: Symbol) -> bool {
        self.names_part(name) || self.structure.as_ref().is_some_and(|structure| structure.mentions(name))
    }

    pub fn part_names(&self) -> Vec<Symbol> {
        let mut names: Vec<Symbol> = self.parts.keys().chain(&self.inner_parts).copied().collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Whether it is that prototype, is LIKE it, or is of that class.
    pub fn is_a(&self, kind: Symbol) -> bool {
        self.lineage.contains(&kind) || self.classes.contains(&kind)
    }
}
