//! The shortest way for a point among grown obstacles.
//!
//! In three dimensions it bends along their edges, not at their corners. So the graph's nodes are set out along what
//! is free of each edge; then more finely beside the way that is found; and last each bend slides along its edge.

use std::cell::Cell;

use nalgebra::{Point3, Vector3};

use super::grown::{Edge, Grown, passes_through};
use crate::solid::{Bounds, BoxTree, Work};

/// Nodes along an edge are this many to the length of the longest way that is looked for.
const NODES_TO_A_LENGTH: f64 = 30.0;
/// The sine of the steepest angle at which a way is taken to graze an edge. Nodes are a little off the true bends.
const GRAZING: f64 = 0.2;
const REFINEMENTS: i32 = 3;
const SLIDES: usize = 60;

/// The search has run out of steps, or been interrupted.
pub struct Spent;

pub struct Budget<'a> {
    pub left: Cell<usize>,
    pub work: &'a Work,
}

impl Budget<'_> {
    fn charge(&self, steps: usize) {
        self.left.set(self.left.get().saturating_sub(steps));
    }

    pub fn spend(&self, steps: usize) -> Result<(), Spent> {
        self.charge(steps);
        if self.left.get() > 0 && self.work.check().is_ok() { Ok(()) } else { Err(Spent) }
    }
}

#[derive(Clone, Copy)]
pub struct Node {
    pub place: Point3<f64>,
    /// The free stretch of edge that it is on.
    edge: Option<Edge>,
}

pub fn length(way: &[Node]) -> f64 {
    way.array_windows().map(|[from, to]| (to.place - from.place).norm()).sum()
}

impl From<Point3<f64>> for Node {
    fn from(place: Point3<f64>) -> Self {
        Self { place, edge: None }
    }
}

impl Node {
    /// Whether a step from it rises from the obstacle that it is on by an amount within a range. A shortest way only
    /// grazes the edges that it bends on.
    fn allows(&self, step: &Vector3<f64>, [least, most]: [f64; 2]) -> bool {
        self.edge.is_none_or(|edge| {
            let [first, second] = edge.normals.map(|normal| normal.dot(step));
            first.max(second) >= least && first.min(second) <= most
        })
    }
}

impl Edge {
    fn at(&self, share: f64) -> Point3<f64> {
        self.ends[0] + (self.ends[1] - self.ends[0]) * share
    }

    /// How far along its line a point is, as a share of its length, and how far from that line.
    fn foot_of(&self, point: &Point3<f64>) -> (f64, f64) {
        let along = self.ends[1] - self.ends[0];
        let share = (point - self.ends[0]).dot(&along) / along.norm_squared().max(f64::MIN_POSITIVE);
        (share, (point - self.at(share)).norm())
    }

    /// Where the shortest way between two points touches it, by unfolding them into one plane.
    fn best_between(&self, from: &Point3<f64>, to: &Point3<f64>) -> Point3<f64> {
        let ((first, off), (second, on)) = (self.foot_of(from), self.foot_of(to));
        self.at((first + (second - first) * off / (off + on).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0))
    }

    /// Evenly along what is within `radius` of a point, with the ends and the middle of that.
    fn nodes_near(&self, centre: &Point3<f64>, radius: f64, spacing: f64) -> impl Iterator<Item = Node> + use<> {
        let (edge, (share, off), whole) = (*self, self.foot_of(centre), (self.ends[1] - self.ends[0]).norm());
        let reach = (radius * radius - off * off).max(0.0).sqrt() / whole.max(f64::MIN_POSITIVE);
        let (low, high) = ((share - reach).max(0.0), (share + reach).min(1.0));
        let steps =
            if (high - low) * whole < 1e-7 * spacing { 0.0 } else { ((high - low) * whole / spacing).ceil().max(2.0) };
        let count = if off < radius && low <= high { steps as u32 + 1 } else { 0 };
        (0..count).map(move |step| Node {
            place: edge.at(low + (high - low) * f64::from(step) / steps.max(1.0)),
            edge: Some(edge),
        })
    }
}

pub struct Graph<'a> {
    obstacles: Vec<&'a Grown>,
    /// Above 1, the search favours nodes near the goal, and its way may be as many times too long.
    haste: f64,
    tree: BoxTree,
    /// What is free of the obstacles' edges.
    edges: Vec<Edge>,
    /// How far inside an obstacle is still on it.
    slack: f64,
    last_in_the_way: Cell<usize>,
    budget: &'a Budget<'a>,
}

impl<'a> Graph<'a> {
    /// Each obstacle comes with the edges that nodes are to be on.
    pub fn new(
        all: impl Iterator<Item = (&'a Grown, &'a [Edge])>,
        haste: f64,
        slack: f64,
        budget: &'a Budget,
    ) -> Result<Self, Spent> {
        let (obstacles, edges): (Vec<&Grown>, Vec<&[Edge]>) = all.unzip();
        let tree = BoxTree::new(obstacles.iter().map(|obstacle| obstacle.bounds).enumerate());
        let mut graph =
            Self { obstacles, haste, tree, edges: Vec::new(), slack, last_in_the_way: Cell::new(0), budget };
        for edge in edges.into_iter().flatten() {
            budget.spend(10)?;
            graph.add_what_is_free(edge);
        }
        Ok(graph)
    }

    fn stretch_within(&self, obstacle: usize, segment: &[Point3<f64>; 2], slack: f64) -> Option<[f64; 2]> {
        let obstacle = self.obstacles.get(obstacle)?;
        self.budget.charge(10 + obstacle.planes.len() / 2);
        obstacle.stretch_within(segment, slack)
    }

    /// Where a gap is exactly as wide as the mover, what is left of an edge is one point.
    fn add_what_is_free(&mut self, edge: &Edge) {
        let near = self.tree.search(|bounds| passes_through(&edge.ends, bounds));
        let mut covered: Vec<[f64; 2]> =
            near.filter_map(|obstacle| self.stretch_within(obstacle, &edge.ends, self.slack)).collect();
        covered.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        let mut free_from = 0.0;
        for [entry, exit] in covered.into_iter().chain([[1.0; 2]]) {
            self.edges
                .extend((entry > free_from).then(|| Edge { ends: [edge.at(free_from), edge.at(entry)], ..*edge }));
            free_from = exit.max(free_from);
        }
    }

    fn sees(&self, from: &Point3<f64>, to: &Point3<f64>) -> bool {
        let segment = [*from, *to];
        let is_in_the_way = |&obstacle: &usize| {
            self.obstacles.get(obstacle).is_some_and(|each| each.has_core_on(&segment))
                || self.stretch_within(obstacle, &segment, 4.0 * self.slack).is_some()
        };
        let passes = |bounds: &Bounds| {
            self.budget.charge(4);
            passes_through(&segment, bounds)
        };
        let found = Some(self.last_in_the_way.get())
            .filter(is_in_the_way)
            .or_else(|| self.tree.search(passes).find(is_in_the_way));
        found.inspect(|&obstacle| self.last_in_the_way.set(obstacle)).is_none()
    }

    /// A*, from the first node to the second, among ways no longer than `longest`. Every node may see every other,
    /// so a line of sight is tested only when it would shorten the way to a node.
    fn search(&self, nodes: &[Node], mut longest: f64) -> Result<Option<Vec<Node>>, Spent> {
        let to_go: Vec<f64> = nodes.iter().map(|node| (nodes[1].place - node.place).norm()).collect();
        let steepest = if longest.is_finite() { GRAZING } else { 1.0 };
        let (mut gone, mut before) = (vec![f64::INFINITY; nodes.len()], vec![None; nodes.len()]);
        let (mut current, mut waiting): (usize, Vec<usize>) = (0, (1..nodes.len()).collect());
        gone[0] = 0.0;
        while current != 1 {
            self.budget.spend(waiting.len())?;
            let (here, mut best) = (&nodes[current], (f64::INFINITY, 0));
            for (place, &next) in waiting.iter().enumerate() {
                let (there, step) = (&nodes[next], nodes[next].place - here.place);
                let (so_far, rises) =
                    (gone[current] + step.norm(), [-100.0 * self.slack, steepest * step.norm() + 100.0 * self.slack]);
                if so_far < gone[next] - self.slack
                    && so_far + to_go[next] <= longest
                    && (current == 0 || next == 1 || here.allows(&step, rises) && there.allows(&-step, rises))
                    && self.sees(&here.place, &there.place)
                {
                    (gone[next], before[next]) = (so_far, Some(current));
                }
                let promise = gone[next] + self.haste * to_go[next];
                best = if promise < best.0 { (promise, place) } else { best };
            }
            if best.0.is_infinite() {
                return Ok(None);
            }
            (current, longest) = (waiting.swap_remove(best.1), longest.min(gone[1]));
        }
        let mut way: Vec<Node> = std::iter::successors(Some(1), |&node| before[node]).map(|node| nodes[node]).collect();
        way.reverse();
        Ok(Some(way))
    }

    /// Looks among ever longer ways, from a little over `at_least`.
    pub fn shortest(&self, [start, goal]: [Point3<f64>; 2], at_least: f64) -> Result<Option<Vec<Node>>, Spent> {
        let (middle, mut longest) = (nalgebra::center(&start, &goal), 1.04 * self.haste.min(1.15) * at_least);
        let farthest = self.tree.bounds().map_or(0.0, |all| (all.centre() - middle).norm() + all.size().norm());
        loop {
            let is_last = longest > 2.0 * farthest + at_least;
            let along = |edge: &Edge| {
                let best = Node { place: edge.best_between(&start, &goal), edge: Some(*edge) };
                edge.nodes_near(&middle, longest / 2.0, longest / NODES_TO_A_LENGTH).chain([best])
            };
            let useful = self
                .edges
                .iter()
                .flat_map(along)
                .filter(|node| (node.place - start).norm() + (goal - node.place).norm() <= longest);
            let nodes: Vec<Node> = [start.into(), goal.into()].into_iter().chain(useful).collect();
            match self.search(&nodes, if is_last { f64::INFINITY } else { longest })? {
                None if !is_last => longest = at_least + 3.0 * (longest - at_least),
                way => return Ok(way.map(|way| self.tightened(way))),
            }
        }
    }

    /// The same way round, with its bends at better places.
    pub fn refined(&self, mut way: Vec<Node>) -> Result<Vec<Node>, Spent> {
        for round in 0..REFINEMENTS {
            let (radius, bends) = (length(&way) / 10.0 / 3_f64.powi(round), &way[1..way.len() - 1]);
            let mut nodes = [&[way[0], way[way.len() - 1]], bends].concat();
            for edge in &self.edges {
                let gap = |bend: &&Node| (edge.best_between(&bend.place, &bend.place) - bend.place).norm();
                let nearest = bends.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
                nodes.extend(nearest.into_iter().flat_map(|bend| edge.nodes_near(&bend.place, radius, radius / 6.0)));
            }
            way = self.search(&nodes, length(&way))?.map_or(way, |better| self.tightened(better));
        }
        Ok(way)
    }

    /// Brings a way that goes round outlines in toward the obstacles, where that gains enough to be worth a bend.
    pub fn with_corners_cut(&self, mut way: Vec<Node>) -> Vec<Node> {
        for _ in 0..REFINEMENTS {
            for bend in (1..way.len() - 1).rev() {
                let corner = way[bend].place;
                let cut = |share: f64| [way[bend - 1], way[bend + 1]].map(|end| corner + (end.place - corner) * share);
                let found = [0.8, 0.6, 0.45, 0.3, 0.2, 0.1].map(cut).into_iter().find(|[off, on]| self.sees(off, on));
                let gain =
                    |[off, on]: &[Point3<f64>; 2]| (off - corner).norm() + (on - corner).norm() - (on - off).norm();
                if let Some(ends) = found.filter(|ends| gain(ends) > 5e-4 * length(&way)) {
                    way.splice(bend..=bend, ends.map(Node::from));
                }
            }
            way = self.tightened(way);
        }
        way
    }

    /// Drops the bends that are not needed, and slides the others along their edges.
    fn tightened(&self, mut way: Vec<Node>) -> Vec<Node> {
        for _ in 0..SLIDES {
            let before = length(&way);
            for bend in (1..way.len() - 1).rev() {
                let (from, Node { place, edge }, to) = (way[bend - 1].place, way[bend], way[bend + 1].place);
                if self.sees(&from, &to) {
                    way.remove(bend);
                } else if let Some(best) = edge.map(|edge| edge.best_between(&from, &to)) {
                    let mut tries = [1.0, 0.5, 0.1].into_iter().map(|share| place + (best - place) * share);
                    way[bend].place =
                        tries.find(|moved| self.sees(&from, moved) && self.sees(moved, &to)).unwrap_or(place);
                }
            }
            if length(&way) >= before {
                break;
            }
        }
        way
    }
}
