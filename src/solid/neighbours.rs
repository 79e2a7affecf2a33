//! Which of many boxes touch.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, RTreeObject};

use super::Bounds;

/// Boxes by index. Those that miss each other only by rounding touch.
pub struct Neighbours(RTree<GeomWithData<Rectangle<[f64; 3]>, usize>>);

fn envelope(bounds: &Bounds) -> AABB<[f64; 3]> {
    let padded = bounds.padded();
    AABB::from_corners(padded.low.into(), padded.high.into())
}

impl Neighbours {
    pub fn new(boxes: impl Iterator<Item = Bounds>) -> Self {
        Self(RTree::bulk_load(
            boxes.enumerate().map(|(index, bounds)| GeomWithData::new(envelope(&bounds).into(), index)).collect(),
        ))
    }

    /// Those that touch a box, in no order.
    pub fn around(&self, bounds: &Bounds) -> impl Iterator<Item = usize> + use<'_> {
        self.0.locate_in_envelope_intersecting(envelope(bounds)).map(|entry| entry.data)
    }

    /// The same, in order.
    pub fn touching(&self, bounds: &Bounds) -> Vec<usize> {
        let mut found: Vec<usize> = self.around(bounds).collect();
        found.sort_unstable();
        found
    }

    /// The groups that are joined by touching, in order. Each box is taken out as it is found, so that a heap in
    /// which all touch is not quadratic.
    pub fn into_clusters(mut self) -> Vec<Vec<usize>> {
        let mut seeds: Vec<_> = self.0.iter().map(|entry| (entry.data, entry.envelope())).collect();
        seeds.sort_unstable_by_key(|(index, _)| *index);
        let (mut is_taken, mut clusters) = (vec![false; seeds.len()], Vec::new());
        for (seed, envelope) in seeds {
            if is_taken[seed] {
                continue;
            }
            if self.0.locate_in_envelope_intersecting(envelope).nth(1).is_none() {
                clusters.push(vec![seed]);
                continue;
            }
            let (mut pending, mut cluster) = (vec![envelope], Vec::new());
            while let Some(envelope) = pending.pop() {
                for entry in self.0.drain_in_envelope_intersecting(envelope) {
                    is_taken[entry.data] = true;
                    cluster.push(entry.data);
                    pending.push(entry.envelope());
                }
            }
            cluster.sort_unstable();
            clusters.push(cluster);
        }
        clusters
    }
}
