//! Finding, among many things, the few whose boxes matter.

use std::ops::ControlFlow;

use super::Bounds;

/// A binary tree laid out in a list: each node is followed by its first branch, and then by its second.
#[derive(Default)]
pub struct BoxTree(Vec<Node>);

struct Node {
    bounds: Bounds,
    /// Of a leaf.
    item: usize,
}

#[derive(Clone, Copy)]
struct Branch<'a>(&'a Node, &'a [Node]);

impl<'a> Branch<'a> {
    fn of(nodes: &'a [Node]) -> Option<Self> {
        nodes.split_first().map(|(root, below)| Self(root, below))
    }

    /// None for a leaf.
    fn halves(self) -> Option<[Self; 2]> {
        let leaves = self.1.len() / 2 + 1;
        let (first, second) = self.1.split_at((leaves / 2 * 2).checked_sub(1)?);
        Some([Self::of(first)?, Self::of(second)?])
    }

    /// The two pairs that this one comes to when the branch with more in it is halved. None for two leaves.
    fn halves_with(self, other: Self) -> Option<[(Self, Self); 2]> {
        if self.1.len() >= other.1.len() {
            Some(self.halves()?.map(|half| (half, other)))
        } else {
            Some(other.halves()?.map(|half| (self, half)))
        }
    }

    fn visit_pairs<T>(
        self,
        other: Self,
        passes: &impl Fn(&Bounds, &Bounds) -> bool,
        visit: &mut impl FnMut(usize, usize) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        if !passes(&self.0.bounds, &other.0.bounds) {
            return ControlFlow::Continue(());
        }
        match self.halves_with(other) {
            Some(pairs) => pairs.into_iter().try_for_each(|(a, b)| a.visit_pairs(b, passes, visit)),
            None => visit(self.0.item, other.0.item),
        }
    }

    fn visit_own_pairs<T>(self, visit: &mut impl FnMut(usize, usize) -> ControlFlow<T>) -> ControlFlow<T> {
        let Some([first, second]) = self.halves() else { return ControlFlow::Continue(()) };
        first.visit_own_pairs(visit)?;
        second.visit_own_pairs(visit)?;
        first.visit_pairs(second, &Bounds::meets, visit)
    }
}

/// Branch and bound: goes into the nearer of two halves first, and into neither unless it could better `best`.
fn descend<B: Copy>(
    branch: B,
    best: &mut f64,
    halves: &impl Fn(B) -> Option<[B; 2]>,
    at_least: &impl Fn(B) -> f64,
    at_leaf: &mut impl FnMut(B, f64) -> f64,
) {
    let Some(both) = halves(branch) else {
        *best = best.min(at_leaf(branch, *best));
        return;
    };
    let [first, second] = both.map(|half| (at_least(half), half));
    for (least, half) in if first.0 <= second.0 { [first, second] } else { [second, first] } {
        if least < *best {
            descend(half, best, halves, at_least, at_leaf);
        }
    }
}

impl BoxTree {
    pub fn new(items: impl IntoIterator<Item = (usize, Bounds)>) -> Self {
        let mut leaves: Vec<Node> = items.into_iter().map(|(item, bounds)| Node { bounds, item }).collect();
        let mut nodes = Vec::with_capacity(2 * leaves.len());
        if !leaves.is_empty() {
            arrange(&mut leaves, &mut nodes);
        }
        Self(nodes)
    }

    /// The box that holds them all.
    pub fn bounds(&self) -> Option<Bounds> {
        self.0.first().map(|root| root.bounds)
    }

    /// The items whose boxes pass a test, which must also pass any box round one that it passes.
    pub fn search(&self, mut passes: impl FnMut(&Bounds) -> bool) -> impl Iterator<Item = usize> {
        let mut pending = Vec::from_iter(Branch::of(&self.0));
        std::iter::from_fn(move || {
            while let Some(branch) = pending.pop() {
                match passes(&branch.0.bounds).then(|| branch.halves()) {
                    Some(Some(halves)) => pending.extend(halves),
                    Some(None) => return Some(branch.0.item),
                    None => {}
                }
            }
            None
        })
    }

    /// Visits each pair of an item of this tree and one of another whose boxes pass a test.
    pub fn visit_pairs<T>(
        &self,
        other: &Self,
        passes: impl Fn(&Bounds, &Bounds) -> bool,
        mut visit: impl FnMut(usize, usize) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let mut roots = Branch::of(&self.0).zip(Branch::of(&other.0)).into_iter();
        roots.try_for_each(|(own, other)| own.visit_pairs(other, &passes, &mut visit))
    }

    /// Visits, once, each pair of its own items whose boxes meet.
    pub fn visit_own_pairs<T>(&self, mut visit: impl FnMut(usize, usize) -> ControlFlow<T>) -> ControlFlow<T> {
        Branch::of(&self.0).into_iter().try_for_each(|root| root.visit_own_pairs(&mut visit))
    }

    /// The least measure of any item, or `within` if none is less. `at_least` bounds it from below for all in a
    /// box, and `measure` is also told the least so far.
    pub fn least(
        &self,
        mut within: f64,
        at_least: impl Fn(&Bounds) -> f64,
        mut measure: impl FnMut(usize, f64) -> f64,
    ) -> f64 {
        if let Some(root) = Branch::of(&self.0) {
            let bound = |branch: Branch| at_least(&branch.0.bounds);
            descend(root, &mut within, &Branch::halves, &bound, &mut |leaf, best| measure(leaf.0.item, best));
        }
        within
    }

    /// The same over the pairs of an item of this tree and one of another.
    pub fn least_of_pairs(
        &self,
        other: &Self,
        mut within: f64,
        at_least: impl Fn(&Bounds, &Bounds) -> f64,
        mut measure: impl FnMut(usize, usize, f64) -> f64,
    ) -> f64 {
        if let Some(roots) = Branch::of(&self.0).zip(Branch::of(&other.0)) {
            descend(
                roots,
                &mut within,
                &|(a, b)| a.halves_with(b),
                &|(a, b)| at_least(&a.0.bounds, &b.0.bounds),
                &mut |(a, b), best| measure(a.0.item, b.0.item, best),
            );
        }
        within
    }
}

/// Lays out the tree of some leaves, of which there is at least one, and gives its box.
fn arrange(leaves: &mut [Node], nodes: &mut Vec<Node>) -> Bounds {
    let (root, first) = (nodes.len(), leaves[0].bounds);
    nodes.push(Node { ..leaves[0] });
    if leaves.len() > 1 {
        let axis = Bounds::of_points(leaves.iter().map(|leaf| leaf.bounds.low + leaf.bounds.high.coords))
            .unwrap_or(first)
            .size()
            .imax();
        let (half, place) = (leaves.len() / 2, |leaf: &Node| leaf.bounds.low[axis] + leaf.bounds.high[axis]);
        leaves.select_nth_unstable_by(half, |a, b| place(a).total_cmp(&place(b)));
        let (before, after) = leaves.split_at_mut(half);
        nodes[root].bounds = arrange(before, nodes).union(&arrange(after, nodes));
    }
    nodes[root].bounds
}

#[cfg(test)]
mod tests {
    use nalgebra::Point3;

    use super::*;

    fn boxes(seed: u64, count: usize) -> Vec<Bounds> {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut point = || Point3::from([(); 3].map(|()| random.f64() * 10.0));
        (0..count).map(|_| point()).map(|low| Bounds { low, high: low }.grown(0.7)).collect()
    }

    #[test]
    fn every_query_agrees_with_trying_everything() {
        for count in [0, 1, 2, 3, 7, 100] {
            let (own, others) = (boxes(1, count), boxes(2, 13));
            let [tree, other] = [&own, &others].map(|boxes| BoxTree::new(boxes.iter().copied().enumerate()));

            let mut found: Vec<usize> = tree.search(|bounds| bounds.meets(&others[0])).collect();
            found.sort_unstable();
            assert_eq!(found, Vec::from_iter((0..count).filter(|&index| own[index].meets(&others[0]))));

            let mut pairs = 0;
            _ = tree.visit_own_pairs(|_, _| {
                pairs += 1;
                ControlFlow::<()>::Continue(())
            });
            assert_eq!(pairs, (0..count).map(|a| (0..a).filter(|&b| own[a].meets(&own[b])).count()).sum::<usize>());

            let gaps = own.iter().flat_map(|a| others.iter().map(|b| a.gap(b)));
            let least = tree.least_of_pairs(&other, 99.0, Bounds::gap, |a, b, _| own[a].gap(&others[b]));
            assert_eq!(least, gaps.fold(99.0, f64::min));
        }
    }
}
