//! The tree of links that the placements of a mechanism's bodies have in common.

use std::mem::discriminant;

use nalgebra::Matrix4;
use rustc_hash::FxHashMap;

use crate::algebra::{Expr, Transform};

/// A frame that is carried by another, or by the world, and then moves by one transform.
pub struct Link {
    pub parent: Option<usize>,
    pub origin: Matrix4<f64>,
    pub motion: Transform<Expr>,
}

/// A parent comes before its children.
#[derive(Default)]
pub struct Linkage {
    pub links: Vec<Link>,
    children: FxHashMap<Option<usize>, Vec<usize>>,
}

fn is_same(a: &Matrix4<f64>, b: &Matrix4<f64>) -> bool {
    (a - b).amax() <= 1e-13 * a.amax()
}

impl Linkage {
    /// The link that some transforms lead to, and where on it. `fixed` gives the value of an amount that stays put.
    pub fn mount(
        &mut self,
        transforms: Vec<Transform<Expr>>,
        fixed: impl Fn(&Expr) -> Option<f64>,
    ) -> (Option<usize>, Matrix4<f64>) {
        let (mut link, mut offset) = (None, Matrix4::identity());
        for transform in transforms {
            let mut moves = false;
            let still = transform.map(|amount| {
                let value = fixed(amount);
                moves |= value.is_none();
                value.unwrap_or_default()
            });
            (link, offset) = if moves { self.step(link, offset, transform) } else { (link, offset * still.matrix()) };
        }
        (link, offset)
    }

    fn step(
        &mut self,
        parent: Option<usize>,
        origin: Matrix4<f64>,
        motion: Transform<Expr>,
    ) -> (Option<usize>, Matrix4<f64>) {
        // Attaching to a part from within another goes back down the chain.
        if let Some(last) = parent.map(|index| &self.links[index])
            && discriminant(&last.motion) == discriminant(&motion)
            && is_same(&Matrix4::identity(), &origin)
            && last.motion.inverse() == motion
        {
            return (last.parent, last.origin);
        }
        let (links, siblings) = (&mut self.links, self.children.entry(parent).or_default());
        let known =
            siblings.iter().rfind(|&&index| links[index].motion == motion && is_same(&links[index].origin, &origin));
        let index = known.copied().unwrap_or_else(|| {
            siblings.push(links.len());
            links.push(Link { parent, origin, motion });
            links.len() - 1
        });
        (Some(index), Matrix4::identity())
    }
}
