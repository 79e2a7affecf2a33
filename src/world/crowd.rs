//! Named bodies in their places: which of them clash, and how far they are from others.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rayon::prelude::*;

use crate::solid::contact::{distance, overlap};
use crate::solid::{Bounds, BoxTree, Csg, Lump, Placed, SolidError, Work};

/// Of lumps whose boxes meet, in one question.
const MAX_PAIRS: usize = 20_000_000;
/// Fewer pairs than this are not worth sharing among the cores.
const PAIRS_PER_TASK: usize = 64;

type Result<T> = std::result::Result<T, SolidError>;

#[derive(Default)]
pub struct Crowd {
    pub names: Vec<String>,
    /// Each with the index of its body.
    pub lumps: Vec<(usize, Lump)>,
    tree: BoxTree,
}

/// Two bodies, by index, and the volume that they share.
pub struct Clash {
    pub bodies: [usize; 2],
    pub volume: f64,
}

impl FromIterator<(String, Vec<Lump>)> for Crowd {
    fn from_iter<I: IntoIterator<Item = (String, Vec<Lump>)>>(bodies: I) -> Self {
        let (mut names, mut lumps) = (Vec::new(), Vec::new());
        for (name, own) in bodies {
            lumps.extend(own.into_iter().map(|lump| (names.len(), lump)));
            names.push(name);
        }
        let tree = BoxTree::new(lumps.iter().map(|(_, lump)| lump.rough_bounds()).enumerate());
        Self { names, lumps, tree }
    }
}

impl Crowd {
    /// Each body's name and lumps.
    pub fn bodies(&self) -> impl Iterator<Item = (String, Vec<Lump>)> {
        let mut lumps = self.lumps.iter().peekable();
        self.names.iter().enumerate().map(move |(body, name)| {
            (
                name.clone(),
                std::iter::from_fn(|| lumps.next_if(|(own, _)| *own == body)).map(|(_, lump)| lump.clone()).collect(),
            )
        })
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.tree.bounds()
    }

    /// The indices of the lumps whose boxes meet one.
    pub fn near<'a>(&'a self, bounds: &'a Bounds) -> impl Iterator<Item = usize> {
        self.tree.search(|own| own.meets(bounds))
    }

    /// What there is of each body within a region.
    pub fn within(&self, region: &Placed, work: &Work) -> Result<Self> {
        let clipped = |(name, lumps): (String, Vec<Lump>)| {
            let inside = Placed::from(Csg::Intersection([Placed::of_lumps(lumps), region.clone()]));
            Ok((name, inside.placed_lumps(work)?))
        };
        self.bodies().map(clipped).collect()
    }

    /// Among its own bodies, in order.
    pub fn clashes(&self, work: &Work) -> Result<Vec<Clash>> {
        let mut pairs = Vec::new();
        _ = self.tree.visit_own_pairs(|a, b| {
            pairs.extend((self.lumps[a].0 != self.lumps[b].0).then_some([a.min(b), a.max(b)]));
            go_on_below_the_limit(&pairs)
        });
        self.clashes_among(self, &pairs, work)
    }

    /// Between its own bodies and another's, in order.
    pub fn clashes_with(&self, other: &Self, work: &Work) -> Result<Vec<Clash>> {
        let mut pairs = Vec::new();
        _ = self.tree.visit_pairs(&other.tree, Bounds::meets, |a, b| {
            pairs.push([a, b]);
            go_on_below_the_limit(&pairs)
        });
        self.clashes_among(other, &pairs, work)
    }

    fn clashes_among(&self, other: &Self, pairs: &[[usize; 2]], work: &Work) -> Result<Vec<Clash>> {
        if pairs.len() > MAX_PAIRS {
            return Err(SolidError::TooMany { what: "pairs of bodies that may clash", limit: MAX_PAIRS });
        }
        work.expect(pairs.len());
        let shared = |&[a, b]: &[usize; 2]| {
            work.advance(1);
            work.check().and_then(|()| overlap(&self.lumps[a].1, &other.lumps[b].1, work))
        };
        let volumes: Vec<f64> = if pairs.len() < PAIRS_PER_TASK {
            pairs.iter().map(shared).collect::<Result<_>>()?
        } else {
            pairs.par_iter().map(shared).collect::<Result<_>>()?
        };
        let mut totals = BTreeMap::new();
        for (&[a, b], volume) in pairs.iter().zip(volumes).filter(|(_, volume)| *volume > 0.0) {
            *totals.entry([self.lumps[a].0, other.lumps[b].0]).or_default() += volume;
        }
        Ok(totals.into_iter().map(|(bodies, volume)| Clash { bodies, volume }).collect())
    }

    /// The least distance to another. None if either is empty.
    pub fn clearance(&self, other: &Self, work: &Work) -> Result<Option<f64>> {
        let least = self.tree.least_of_pairs(&other.tree, f64::INFINITY, Bounds::gap, |a, b, least| {
            work.check().map_or(0.0, |()| distance(&self.lumps[a].1, &other.lumps[b].1, least))
        });
        work.check().map(|()| least.is_finite().then_some(least))
    }
}

fn go_on_below_the_limit(pairs: &[[usize; 2]]) -> ControlFlow<()> {
    if pairs.len() > MAX_PAIRS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}
