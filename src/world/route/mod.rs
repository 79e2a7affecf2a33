//! A short way for bodies that only translate, by the method of Lozano-Pérez and Wesley: the mover shrinks to a
//! point while the obstacles grow by its shape, and a graph of lines of sight is searched.
//!
//! Obstacles are grown only once they are in the way. The shortest way round some of them is tested against the
//! real bodies, all along; those that it hits are added; and the first way that hits none is the shortest of all.

mod graph;
mod grown;

use std::cell::Cell;
use std::sync::Arc;

use nalgebra::{Matrix4, Point3, Vector3};
use rustc_hash::{FxHashMap, FxHashSet};

use self::graph::{Budget, Graph, Node, Spent, length};
use self::grown::{Grown, passes_through};
use super::crowd::Crowd;
use crate::solid::contact::{Sweep, convex_pieces, may_cross, touching_depth};
use crate::solid::{Bounds, Lump, Moments, Polyhedron, SolidError, Work, hull_of_points};

/// Each is about one test of a point against a plane.
const STEPS: usize = 1_200_000_000;
const STEPS_TO_GROW_A_CORNER: usize = 200;
/// The quick search takes a body with more convex pieces than this as its hull.
const FEW_PIECES: usize = 40;
const MOST_PIECES: usize = 1000;
/// Once the grown obstacles have more edges than this, it goes by the outlines of those that are curved.
const FEW_EDGES: usize = 1500;
/// After so many steps, it makes so much haste.
const HASTE: [(usize, f64); 2] = [(STEPS / 12, 1.1), (STEPS / 5, 1.6)];
/// Two bodies with no more pairs of pieces than this are grown all at once.
const FEW_PAIRS: usize = 100;
/// The way that it finds is taken once no way can be this much shorter.
const NEAR_ENOUGH: f64 = 1.04;

/// If it may be this much too long, the exact search gets all the steps that it would if there were none.
const FAR_ROUND: f64 = 1.25;

pub struct Route {
    /// How far the mover has gone at each corner.
    pub offsets: Vec<Vector3<f64>>,
    /// Whether it goes round simplified bodies, where a way through their hollows or gaps might have been shorter.
    pub may_be_long: bool,
}

type Corners = Vec<Point3<f64>>;

struct Planner<'a> {
    movers: &'a Crowd,
    obstacles: &'a Crowd,
    ends: [Point3<f64>; 2],
    is_quick: bool,
    steps: usize,
    is_simplified: bool,
    /// The length of the shortest way round some of the obstacles, as they really are.
    at_least: f64,
    /// By the address of a polyhedron.
    pieces: FxHashMap<usize, Arc<[Corners]>>,
    /// Of a mover's lump and piece, and an obstacle's.
    known: FxHashSet<[usize; 4]>,
    grown: Vec<Grown>,
    budget: Budget<'a>,
}

/// None if no way was found. The movers must be clear of the obstacles at both ends.
pub fn route(
    movers: &Crowd,
    obstacles: &Crowd,
    offset: Vector3<f64>,
    work: &Work,
) -> Result<Option<Route>, SolidError> {
    let planner = |is_quick, steps| Planner {
        movers,
        obstacles,
        ends: [Point3::origin(), offset.into()],
        is_quick,
        steps,
        is_simplified: false,
        at_least: 0.0,
        pieces: FxHashMap::default(),
        known: FxHashSet::default(),
        grown: Vec::new(),
        budget: Budget { left: Cell::new(steps), work },
    };
    let mut quick = planner(true, STEPS);
    let mut found = quick.plan(f64::INFINITY).ok().flatten();
    let (mut at_least, so_far) = (quick.at_least, found.as_deref().map_or(f64::INFINITY, length));
    if quick.is_simplified && so_far > NEAR_ENOUGH * at_least {
        let mut exact = planner(false, if so_far < FAR_ROUND * at_least { STEPS / 12 } else { 2 * STEPS });
        found = exact.plan(so_far).ok().flatten().filter(|way| length(way) < so_far).or(found);
        at_least = at_least.max(exact.at_least);
    }
    work.check()?;
    Ok(found.map(|way| Route {
        offsets: way.iter().map(|node| node.place.coords).collect(),
        may_be_long: length(&way) > NEAR_ENOUGH * at_least,
    }))
}

impl Planner<'_> {
    /// It gives up once it is sure not to do much better than `to_beat`.
    fn plan(&mut self, to_beat: f64) -> Result<Option<Vec<Node>>, Spent> {
        let (mut way, mut is_refined): (Vec<Node>, _) = (self.ends.map(Node::from).into(), true);
        loop {
            self.at_least = if self.is_simplified { self.at_least } else { length(&way) };
            let (hits, before) = (self.hits(&way), self.grown.len());
            if hits.is_empty() && is_refined {
                return Ok(Some(way));
            }
            hits.iter().try_for_each(|(leg, lumps)| self.grow(leg, *lumps))?;
            if !hits.is_empty() && (self.grown.len() == before || to_beat <= NEAR_ENOUGH * self.at_least) {
                return Ok(None);
            }
            is_refined = hits.is_empty();
            let Some(next) = self.next_way(way, is_refined)? else { return Ok(None) };
            way = next;
        }
    }

    /// A way round all that is grown so far: a new one, or else the same one refined.
    fn next_way(&mut self, way: Vec<Node>, refines: bool) -> Result<Option<Vec<Node>>, Spent> {
        let uses_outlines =
            self.is_quick && self.grown.iter().map(|grown| grown.edges.len()).sum::<usize>() > FEW_EDGES;
        let spent = self.steps - self.budget.left.get();
        let haste = HASTE.iter().rfind(|(after, _)| spent > *after).map_or(1.0, |(_, haste)| *haste);
        self.is_simplified |= haste > 1.0 || uses_outlines && self.grown.iter().any(|grown| grown.outline.is_some());
        let boxes = self.grown.iter().map(|grown| grown.bounds).chain(self.movers.bounds());
        let slack = 1e-13 * boxes.map(|bounds| bounds.reach()).fold(0.0, f64::max);
        let obstacles = self
            .grown
            .iter()
            .map(|grown| if uses_outlines { grown.simplified(&self.ends) } else { (grown, &grown.edges[..]) });
        let graph = Graph::new(obstacles, haste, slack, &self.budget)?;
        if !refines {
            return graph.shortest(self.ends, length(&way));
        }
        let exact = Graph::new(self.grown.iter().map(|grown| (grown, &[][..])), 1.0, slack, &self.budget)?;
        Ok(Some(exact.with_corners_cut(graph.refined(way)?)))
    }

    /// Each leg on which a mover's lump meets an obstacle's, with those two.
    fn hits(&self, way: &[Node]) -> Vec<([Point3<f64>; 2], [usize; 2])> {
        let mut hits = Vec::new();
        for leg in way.array_windows().map(|[from, to]| [from.place, to.place]) {
            let [from, to] = leg.map(|end| Matrix4::new_translation(&end.coords));
            let sweep = Sweep::straight(from, to);
            for (index, (_, mover)) in self.movers.lumps.iter().enumerate() {
                let is_hit = |&other: &usize| {
                    let obstacle = &self.obstacles.lumps[other].1;
                    may_cross(mover, &sweep, obstacle, touching_depth(mover, obstacle))
                };
                let swept = sweep.bounds(&mover.rough_bounds());
                hits.extend(self.obstacles.near(&swept).filter(is_hit).map(|other| (leg, [index, other])));
            }
        }
        hits
    }

    fn divided(&mut self, polyhedron: &Polyhedron) -> Result<Vec<Corners>, SolidError> {
        let (corners, volume) = (&polyhedron.mesh.vertices, polyhedron.moments().mass);
        if polyhedron.convex().is_some() || Moments::of(&hull_of_points(corners)?).mass <= volume * (1.0 + 1e-10) {
            return Ok(vec![corners.clone()]);
        }
        let pieces = convex_pieces(polyhedron, if self.is_quick { FEW_PIECES } else { MOST_PIECES }, self.budget.work)?;
        self.is_simplified |= pieces.is_none();
        Ok(pieces.unwrap_or_else(|| vec![corners.clone()]))
    }

    fn placed_pieces(&mut self, lump: &Lump) -> Result<Vec<(Corners, Bounds)>, Spent> {
        let address = Arc::as_ptr(&lump.polyhedron).addr();
        if !self.pieces.contains_key(&address) {
            let pieces = self.divided(&lump.polyhedron).map_err(|_| Spent)?;
            self.pieces.insert(address, pieces.into());
        }
        let placed = |corners: &Corners| {
            let corners: Corners = corners.iter().map(|corner| lump.placement.transform_point(corner)).collect();
            Bounds::of_points(corners.iter().copied()).map(|bounds| (corners, bounds))
        };
        Ok(self.pieces[&address].iter().filter_map(placed).collect())
    }

    /// Grows the pieces of an obstacle's lump by those of a mover's, where they may be in the way of a leg.
    fn grow(&mut self, leg: &[Point3<f64>; 2], [own, other]: [usize; 2]) -> Result<(), Spent> {
        let (mover, obstacle) = (&self.movers.lumps[own].1, &self.obstacles.lumps[other].1);
        let (movers, obstacles) = (self.placed_pieces(mover)?, self.placed_pieces(obstacle)?);
        for (first, (moving, reach)) in movers.iter().enumerate() {
            self.budget.spend(5 * obstacles.len())?;
            for (second, (standing, bounds)) in obstacles.iter().enumerate() {
                let bounds = Bounds { low: bounds.low - reach.high.coords, high: bounds.high - reach.low.coords };
                let is_wanted = movers.len() * obstacles.len() <= FEW_PAIRS || passes_through(leg, &bounds);
                if is_wanted && self.known.insert([own, first, other, second]) {
                    self.budget.spend(STEPS_TO_GROW_A_CORNER * (200 + moving.len() * standing.len()))?;
                    let Some(mut grown) = Grown::new(standing, moving).map_err(|_| Spent)? else { continue };
                    self.ends.iter().for_each(|end| grown.make_room_for(end, 10.0 * touching_depth(mover, obstacle)));
                    self.grown.push(grown);
                }
            }
        }
        Ok(())
    }
}
