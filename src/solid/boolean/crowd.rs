//! Makes a boolean of many operands cheaper for the kernel.

use std::array::from_fn;

use nalgebra::{Point3, Vector3};

use crate::solid::neighbours::Neighbours;
use crate::solid::polyhedron::Lump;

/// So many operands of one boolean meet each other many times over.
const CROWD: usize = 12;
/// A lump with more neighbours than this is not worth finding company for.
const MAX_NEIGHBOURS: usize = 300;
/// Into about how many stretches a long lump that lies askew is divided.
const STRETCHES: f64 = 6.0;

/// The kernel tests every pair of triangles whose boxes meet, and the box of a long triangle that lies askew is
/// mostly empty. In a crowd it pays to divide such a lump's edges to this length; the extra corners are collapsed
/// again with the nudges.
pub fn longest_edge(lump: &Lump, operands: usize) -> Option<f64> {
    let reach = lump.rough_bounds().size();
    let emptiness = reach.product() / (lump.polyhedron.bounds.size().product() * lump.linear().determinant().abs());
    (operands >= CROWD && emptiness > 4.0).then(|| reach.norm() / STRETCHES)
}

/// A lump's own box, where the lump is: a centre and three half edges.
struct TurnedBox(Point3<f64>, [Vector3<f64>; 3]);

impl TurnedBox {
    fn of(lump: &Lump) -> Self {
        let (bounds, linear) = (lump.polyhedron.bounds, lump.linear());
        Self(
            lump.placement.transform_point(&bounds.centre()),
            from_fn(|axis| linear.column(axis) * bounds.size()[axis] / 2.0),
        )
    }

    /// Whether some plane passes between them with more than `gap` to spare.
    fn is_clear_of(&self, other: &Self, gap: f64) -> bool {
        let edges: [Vector3<f64>; 6] = from_fn(|index| if index < 3 { self.1[index] } else { other.1[index - 3] });
        let separates = |normal: Vector3<f64>| {
            (other.0 - self.0).dot(&normal).abs()
                > edges.iter().map(|edge| edge.dot(&normal).abs()).sum::<f64>() + gap * normal.norm()
        };
        (0..6).any(|first| (0..first).any(|second| separates(edges[first].cross(&edges[second]))))
    }
}

struct Crowd<'a> {
    lumps: &'a [Lump],
    boxes: Vec<TurnedBox>,
    index: Neighbours,
    gap: f64,
}

impl<'a> Crowd<'a> {
    fn new(lumps: &'a [Lump], gap: f64) -> Self {
        let index = Neighbours::new(lumps.iter().map(|lump| lump.rough_bounds().grown(gap)));
        Self { lumps, boxes: lumps.iter().map(TurnedBox::of).collect(), index, gap }
    }

    fn around(&self, lump: usize) -> impl Iterator<Item = usize> {
        self.index.around(&self.lumps[lump].rough_bounds())
    }

    fn may_meet(&self, one: usize, other: usize) -> bool {
        !self.boxes[one.max(other)].is_clear_of(&self.boxes[one.min(other)], self.gap)
    }
}

/// For each lump, in order, the others that may be within `gap` of it. None if one has more than `most`.
pub fn neighbours(lumps: &[Lump], gap: f64, most: usize) -> Option<Vec<Vec<usize>>> {
    let crowd = Crowd::new(lumps, gap);
    let near = |index: usize| {
        let mut near = Vec::from_iter(
            crowd.around(index).filter(|&other| other != index && crowd.may_meet(index, other)).take(most + 1),
        );
        near.sort_unstable();
        (near.len() <= most).then_some(near)
    };
    (0..lumps.len()).map(near).collect()
}

/// Sets of lumps that are more than `gap` apart, so that each set can go to the kernel as one operand.
pub fn sets_apart(lumps: &[Lump], gap: f64) -> Vec<Vec<usize>> {
    let crowd = Crowd::new(lumps, gap);
    let (mut sets, mut set_of): (Vec<Vec<usize>>, Vec<usize>) = Default::default();
    for index in 0..lumps.len() {
        let near: Vec<usize> = crowd.around(index).take(MAX_NEIGHBOURS).collect();
        let taken: Vec<usize> = near
            .iter()
            .filter(|&&other| other < index && crowd.may_meet(index, other))
            .map(|&other| set_of[other])
            .collect();
        let set = (0..sets.len())
            .take_while(|_| near.len() < MAX_NEIGHBOURS)
            .find(|set| !taken.contains(set))
            .unwrap_or(sets.len());
        sets.resize_with(sets.len().max(set + 1), Vec::new);
        sets[set].push(index);
        set_of.push(set);
    }
    sets
}
