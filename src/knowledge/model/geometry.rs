//! What an instance is in space: its pieces, and the solid that they make.

use std::sync::{Arc, OnceLock};

use nalgebra::Matrix4;
use rustc_hash::FxHashMap;

use super::bodies::Content;
use super::finish::Finish;
use super::instance::{Instance, Names};
use crate::solid::{Csg, Placed, Workpiece};
use crate::syntax::{Symbol, with_stack};

/// The part of an instance that can be measured, and so is complete before its REQUIRE is tested.
pub struct Geometry {
    /// All of it, merged.
    pub solid: Placed,
    pub children: Vec<Child>,
    pub finish: Finish,
    /// Whether it is one rigid body, rather than an assembly.
    pub is_body: bool,
    /// How many levels of parts it has.
    pub depth: usize,
    /// None where it is just the union of its pieces.
    steps: Option<Vec<Step>>,
    names: OnceLock<Names>,
    pub(super) content: OnceLock<Arc<Content>>,
}

pub struct Child {
    pub name: Symbol,
    pub role: Role,
    pub placement: Matrix4<f64>,
    pub instance: Arc<Instance>,
}

/// What a piece does for the object that it is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Role {
    #[default]
    Solid,
    Ghost,
    Hole,
    /// Within an INTERSECT.
    Boundary,
}

/// Where a boolean's items begin and end among an object's pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    Hole,
    Intersect,
    Hull,
    End,
}

#[derive(Clone)]
pub(super) enum Step {
    /// A child, by its index.
    Add(usize),
    /// The hull of some children, with the index of the first.
    AddHull(usize, Placed),
    Cut(Placed),
    Keep(Placed),
}

impl Role {
    pub fn has_substance(self) -> bool {
        self == Self::Solid
    }
}

impl Child {
    pub fn solid(&self) -> Placed {
        self.instance.geometry.solid.moved(&self.placement)
    }
}

impl Step {
    pub(super) fn apply(&self, children: &[Child], piece: &mut Workpiece) {
        match self {
            Self::Add(index) => piece.add(children[*index].solid()),
            Self::AddHull(_, hull) => piece.add(hull.clone()),
            Self::Cut(cutter) => piece.cut(cutter),
            Self::Keep(region) => piece.keep(region.clone()),
        }
    }
}

fn additions(children: &[Child], range: std::ops::Range<usize>) -> impl Iterator<Item = Step> {
    range.filter(|&index| children[index].role != Role::Ghost).map(Step::Add)
}

fn worked(children: &[Child], steps: impl IntoIterator<Item = Step>) -> Workpiece {
    let mut piece = Workpiece::default();
    steps.into_iter().for_each(|step| step.apply(children, &mut piece));
    piece
}

/// The steps of an object. The items of a boolean are worked together first, so one boolean may hold another.
fn steps(children: &[Child], marks: &[(usize, Mark)]) -> Vec<Step> {
    let (mut steps, mut open, mut next) = (Vec::new(), Vec::new(), 0);
    for &(index, mark) in marks {
        steps.extend(additions(children, std::mem::replace(&mut next, index)..index));
        if mark != Mark::End {
            open.push((mark, index, steps.len()));
        } else if let Some((begun, first, start)) = open.pop() {
            let items = worked(children, steps.drain(start..));
            match begun {
                Mark::Hole => steps.extend(items.pieces().into_iter().map(Step::Cut)),
                Mark::Intersect => steps.push(Step::Keep(items.finish())),
                Mark::Hull | Mark::End => {
                    steps.extend((first < index).then(|| Step::AddHull(first, Csg::Hull(items.pieces()).into())))
                }
            }
        }
    }
    steps.extend(additions(children, next..children.len()));
    steps
}

impl Geometry {
    pub fn primitive(solid: Placed, finish: Finish) -> Self {
        let (children, names, content) = Default::default();
        Self { solid, children, finish, is_body: true, depth: 0, steps: None, names, content }
    }

    /// `marks` are in order, each with the index of the piece that it stands before.
    pub fn assembled(children: Vec<Child>, marks: &[(usize, Mark)], finish: Finish, is_body: bool) -> Self {
        let depth = children.iter().map(|child| child.instance.geometry.depth + 1).max().unwrap_or(0);
        let steps = (!marks.is_empty()).then(|| steps(&children, marks));
        let solid = match &steps {
            Some(steps) => worked(&children, steps.iter().cloned()),
            None => worked(&children, additions(&children, 0..children.len())),
        };
        Self {
            solid: solid.finish(),
            children,
            finish,
            is_body,
            depth,
            steps,
            names: OnceLock::new(),
            content: OnceLock::new(),
        }
    }

    pub(super) fn steps(&self) -> Vec<Step> {
        self.steps.clone().unwrap_or_else(|| additions(&self.children, 0..self.children.len()).collect())
    }

    /// Whether its own structure has a HOLE, an INTERSECT or a HULL.
    pub fn has_booleans(&self) -> bool {
        self.steps.is_some()
    }

    pub fn names(&self) -> &Names {
        self.names.get_or_init(|| {
            let mut names = Names::default();
            self.children.iter().enumerate().for_each(|(index, child)| names.add(child.name, index));
            names
        })
    }

    /// Such as `LEG.2`.
    pub fn label(&self, index: usize) -> String {
        self.names().label(self.children[index].name, index)
    }

    /// The children that have substance.
    pub fn solids(&self) -> impl Iterator<Item = &Child> {
        self.children.iter().filter(|child| child.role.has_substance())
    }

    /// The sum of `amount` over all that is within it and has substance, visiting each shared instance once.
    pub fn total(&self, amount: &impl Fn(&Child) -> f64) -> f64 {
        self.total_once(amount, &mut FxHashMap::default())
    }

    fn total_once(&self, amount: &impl Fn(&Child) -> f64, done: &mut FxHashMap<*const Self, f64>) -> f64 {
        if self.children.is_empty() {
            return 0.0;
        }
        if let Some(&known) = done.get(&std::ptr::from_ref(self)) {
            return known;
        }
        let within = |child: &Child| amount(child) + child.instance.geometry.total_once(amount, done);
        let total = with_stack(|| self.solids().map(within).sum::<f64>()) + 0.0;
        done.insert(self, total);
        total
    }
}

impl Drop for Geometry {
    fn drop(&mut self) {
        with_stack(|| self.children.clear());
    }
}
