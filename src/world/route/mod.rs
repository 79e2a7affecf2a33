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
use crate::solid::{Bounds, Lump, Polyhedron, SolidError, Work, hull_of_points};

/// Each is about one test of a point against a plane.
const STEPS: usize = 1_000_000_000;
const STEPS_TO_GROW_A_CORNER: usize = 150;
/// A body with more convex pieces than this is first tried as its hull.
const FEW_PIECES: usize = 24;
const MOST_PIECES: usize = 3000;
/// Two bodies with no more pairs of pieces than this are grown all at once.
const FEW_PAIRS: usize = 100;
/// A way round hulls is taken once no way can be this much shorter.
const NEAR_ENOUGH: f64 = 1.02;

pub struct Route {
    /// How far the mover has gone at each corner.
    pub offsets: Vec<Vector3<f64>>,
    /// Whether it goes round the hulls of some bodies, where a way into their hollows might have been shorter.
    pub may_be_long: bool,
}

type Corners = Vec<Point3<f64>>;

struct Planner<'a> {
    movers: &'a Crowd,
    obstacles: &'a Crowd,
    ends: [Point3<f64>; 2],
    most_pieces: usize,
    has_used_hulls: bool,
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
    let planner = |most_pieces| Planner {
        movers,
        obstacles,
        ends: [Point3::origin(), offset.into()],
        most_pieces,
        has_used_hulls: false,
        pieces: FxHashMap::default(),
        known: FxHashSet::default(),
        grown: Vec::new(),
        budget: Budget { left: Cell::new(STEPS), work },
    };
    let as_route = |way: Vec<Node>, may_be_long| Route {
        offsets: way.iter().map(|node| node.place.coords).collect(),
        may_be_long,
    };
    let mut rough = planner(FEW_PIECES);
    let first = rough.plan(None).ok().flatten();
    let found = if rough.has_used_hulls {
        let mut exact = planner(MOST_PIECES);
        match exact.plan(first.clone()) {
            Ok(Some(way)) => Some(as_route(way, exact.has_used_hulls)),
            Ok(None) | Err(Spent) => first.map(|way| as_route(way, true)),
        }
    } else {
        first.map(|way| as_route(way, false))
    };
    work.check().map(|()| found)
}

impl Planner<'_> {
    /// `known` is a way that is clear, and will do if none is much shorter.
    fn plan(&mut self, known: Option<Vec<Node>>) -> Result<Option<Vec<Node>>, Spent> {
        let mut way: Vec<Node> = self.ends.map(Node::from).into();
        let mut is_refined = true;
        loop {
            if known.as_ref().is_some_and(|known| length(known) <= NEAR_ENOUGH * length(&way)) {
                return Ok(known);
            }
            let (hits, before) = (self.hits(&way), self.grown.len());
            if hits.is_empty() && is_refined {
                return Ok(Some(way));
            }
            hits.iter().try_for_each(|(leg, lumps)| self.grow(leg, *lumps))?;
            if !hits.is_empty() && self.grown.len() == before {
                return Ok(None);
            }
            let reach =
                self.grown.iter().map(|grown| grown.bounds.low.coords.amax().max(grown.bounds.high.coords.amax()));
            let graph = Graph::new(
                &self.grown,
                1e-13 * reach.chain(self.movers.bounds().map(|all| all.low.coords.amax())).fold(0.0, f64::max),
                &self.budget,
            )?;
            is_refined = hits.is_empty();
            let next = if is_refined { Some(graph.refined(way)?) } else { graph.shortest(self.ends, length(&way))? };
            let Some(next) = next else { return Ok(None) };
            way = next;
        }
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
        if polyhedron.convex().is_some()
            || crate::solid::Moments::of(&hull_of_points(corners)?).mass <= volume * (1.0 + 1e-10)
        {
            return Ok(vec![corners.clone()]);
        }
        let pieces = convex_pieces(polyhedron, self.most_pieces, self.budget.work)?;
        self.has_used_hulls |= pieces.is_none();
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
