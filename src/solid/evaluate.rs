//! From a tree of operations to lumps, with a boolean only where things may touch.

use std::sync::Arc;

use nalgebra::Matrix4;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::boolean::{self, Operation};
use super::csg::{Csg, Placed, Reach, Solid};
use super::neighbours::Neighbours;
use super::polyhedron::{Lump, Polyhedron};
use super::{Mesh, SolidError, Work};
use crate::syntax::with_stack;

/// The most separate lumps in one solid.
pub const MAX_LUMPS: usize = 2_000_000;
/// The most triangles in one mesh or picture.
pub const MAX_TRIANGLES: usize = 40_000_000;

type Result<T> = std::result::Result<T, SolidError>;

/// Works out several solids at once, on all cores.
///
/// It goes level by level from the leaves. Nothing then waits for a shared solid that another thread has in hand,
/// which under work stealing could be a thread waiting for itself.
pub fn evaluate<'a>(solids: impl IntoIterator<Item = &'a Arc<Solid>>, work: &Work) -> Result<()> {
    let (mut levels, mut seen) = (Vec::new(), FxHashMap::default());
    for solid in solids {
        if solid.reach == Reach::Endless {
            return Err(SolidError::Endless);
        }
        schedule(solid, &mut levels, &mut seen);
    }
    let weight = |solid: &Solid| solid.csg.operands().count();
    work.expect(levels.iter().flatten().map(|solid| weight(solid)).sum());
    let one = |solid: &&Solid| {
        work.check()?;
        _ = solid.lumps.set(solid.combine(work)?.into());
        work.advance(weight(solid));
        Ok(())
    };
    levels.iter().try_for_each(|level: &Vec<&Solid>| {
        if level.len() == 1 { level.iter().try_for_each(one) } else { level.par_iter().try_for_each(one) }
    })
}

/// Lists what is still to do by how many levels are below it, and gives that number plus one.
fn schedule<'a>(
    solid: &'a Solid,
    levels: &mut Vec<Vec<&'a Solid>>,
    seen: &mut FxHashMap<*const Solid, usize>,
) -> usize {
    if solid.lumps.get().is_some() {
        return 0;
    }
    if let Some(&height) = seen.get(&std::ptr::from_ref(solid)) {
        return height;
    }
    let operands = solid.csg.operands().filter(|_| solid.reach != Reach::Nowhere);
    let level = with_stack(|| operands.map(|operand| schedule(&operand.solid, levels, seen)).max().unwrap_or(0));
    levels.resize_with(levels.len().max(level + 1), Vec::new);
    levels[level].push(solid);
    seen.insert(solid, level + 1);
    level + 1
}

impl Solid {
    pub fn is_evaluated(&self) -> bool {
        self.lumps.get().is_some()
    }

    pub fn lumps<'a>(self: &'a Arc<Self>, work: &Work) -> Result<&'a [Lump]> {
        if !self.is_evaluated() {
            evaluate([self], work)?;
        }
        Ok(self.lumps.get().map_or(&[], |lumps| lumps))
    }

    /// All of it as one mesh, which is the same one each time.
    pub fn mesh(self: &Arc<Self>, work: &Work) -> Result<Arc<Mesh>> {
        if let Some(mesh) = self.mesh.get() {
            return Ok(mesh.clone());
        }
        let mesh = match self.lumps(work)? {
            [only] if only.placement == Matrix4::identity() => only.polyhedron.mesh.clone(),
            lumps if lumps.iter().map(|lump| lump.polyhedron.mesh.triangles.len()).sum::<usize>() > MAX_TRIANGLES => {
                return Err(SolidError::TooMany { what: "triangles", limit: MAX_TRIANGLES });
            }
            lumps => {
                let mut mesh = Mesh::default();
                lumps.iter().for_each(|lump| mesh.append(&lump.polyhedron.mesh.transformed(&lump.placement)));
                Arc::new(mesh)
            }
        };
        Ok(self.mesh.get_or_init(|| mesh).clone())
    }

    /// Its lumps, once those of its operands are known.
    fn combine(&self, work: &Work) -> Result<Vec<Lump>> {
        let whole = |mesh| {
            Polyhedron::new(mesh, None).map(|polyhedron| Lump {
                polyhedron,
                placement: Matrix4::identity(),
                rounding: 0.0,
            })
        };
        match &self.csg {
            _ if self.reach == Reach::Nowhere => Ok(Vec::new()),
            Csg::Frustum(frustum) => Ok(Vec::from_iter(whole(Arc::new(frustum.mesh())))),
            Csg::Mesh(mesh) => Ok(Vec::from_iter(whole(mesh.clone()))),
            Csg::Imported(mesh) => Ok(Vec::from_iter(whole(mesh.clone()).map(rounded))),
            Csg::HalfSpace => Err(SolidError::Endless),
            Csg::Union(all) => unite(all, work),
            Csg::Difference(base, cutters) => each_against(base, cutters, Operation::Difference, work),
            Csg::Intersection([base, region]) => {
                each_against(base, std::slice::from_ref(region), Operation::Intersection, work)
            }
            Csg::Hull(all) => {
                let flat_corners: Vec<_> = all.iter().flat_map(Placed::flat_corners).collect();
                Ok(Vec::from_iter(boolean::hull(&gather(all)?.0, &flat_corners)?))
            }
        }
    }
}

impl Placed {
    pub fn placed_lumps(&self, work: &Work) -> Result<Vec<Lump>> {
        Ok(self.solid.lumps(work)?.iter().map(|lump| lump.moved(&self.placement)).collect())
    }
}

/// A lump that was read from a file. One that is tiny for its distance from the origin must have had more digits.
fn rounded(lump: Lump) -> Lump {
    let bounds = lump.polyhedron.bounds;
    let reach = bounds.reach();
    Lump { rounding: 2.0 * f64::from(f32::EPSILON) * reach.min(100.0 * bounds.size().max()), ..lump }
}

/// The lumps of several solids, and for each the index of the solid that it is from.
fn gather(solids: &[Placed]) -> Result<(Vec<Lump>, Vec<usize>)> {
    let own = |placed: &Placed| placed.solid.lumps.get().cloned().unwrap_or_default();
    if solids.iter().map(|placed| own(placed).len()).sum::<usize>() > MAX_LUMPS {
        return Err(SolidError::TooMany { what: "separate solids", limit: MAX_LUMPS });
    }
    let mut gathered: (Vec<Lump>, Vec<usize>) = Default::default();
    for (index, placed) in solids.iter().enumerate() {
        gathered.extend(own(placed).iter().map(|lump| (lump.moved(&placed.placement), index)));
    }
    Ok(gathered)
}

fn flattened(parts: impl ParallelIterator<Item = Result<Vec<Lump>>>) -> Result<Vec<Lump>> {
    Ok(parts.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

fn unite(solids: &[Placed], work: &Work) -> Result<Vec<Lump>> {
    let (lumps, sources) = gather(solids)?;
    let clusters = Neighbours::new(lumps.iter().map(Lump::rough_bounds)).into_clusters();
    let (apart, mixed): (Vec<_>, Vec<_>) =
        clusters.iter().partition(|cluster| cluster.iter().all(|&index| sources[index] == sources[cluster[0]]));
    let members = |cluster: &Vec<usize>| cluster.iter().map(|&index| lumps[index].clone()).collect::<Vec<_>>();
    let mut united = flattened(
        mixed
            .into_par_iter()
            .map(|cluster| boolean::combine(Operation::Union, &members(cluster), work).map(Vec::from_iter)),
    )?;
    united.extend(apart.into_iter().flat_map(members));
    Ok(united)
}

/// Each lump of the base less, or within, those of the others that may touch it.
fn each_against(base: &Placed, others: &[Placed], operation: Operation, work: &Work) -> Result<Vec<Lump>> {
    let (lumps, others) = (gather(std::slice::from_ref(base))?.0, gather(others)?.0);
    let neighbours = Neighbours::new(others.iter().map(Lump::rough_bounds));
    flattened(lumps.into_par_iter().map(|lump| {
        let mut near: Vec<Lump> =
            neighbours.touching(&lump.rough_bounds()).into_iter().map(|index| others[index].clone()).collect();
        let lump =
            if operation == Operation::Difference { boolean::drill(&lump, &mut near).unwrap_or(lump) } else { lump };
        if near.is_empty() {
            return Ok(if operation == Operation::Difference { vec![lump] } else { Vec::new() });
        }
        near.insert(0, lump);
        boolean::combine(operation, &near, work).map(Vec::from_iter)
    }))
}
