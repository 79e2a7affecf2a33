//! A solid as the tree of operations that makes it. Subtrees are shared, and each is worked out at most once.

use std::sync::{Arc, OnceLock};

use nalgebra::{Matrix4, Point3, Vector3};

use super::polyhedron::Lump;
use super::{Bounds, Frustum, Mesh, Section};
use crate::syntax::with_stack;

pub enum Csg {
    Frustum(Frustum),
    Mesh(Arc<Mesh>),
    /// A mesh from a file, whose coordinates are good to 32 bits.
    Imported(Arc<Mesh>),
    /// All below z = 0.
    HalfSpace,
    Union(Vec<Placed>),
    Difference(Placed, Vec<Placed>),
    Intersection([Placed; 2]),
    Hull(Vec<Placed>),
}

/// Where a solid may be, known without working it out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reach {
    Nowhere,
    Within(Bounds),
    Endless,
}

pub struct Solid {
    pub csg: Csg,
    pub reach: Reach,
    /// Whether anything in it is cut, so that its bounds may take a boolean to find.
    pub is_cut: bool,
    pub(super) lumps: OnceLock<Arc<[Lump]>>,
    pub(super) mesh: OnceLock<Arc<Mesh>>,
}

#[derive(Clone)]
pub struct Placed {
    pub solid: Arc<Solid>,
    pub placement: Matrix4<f64>,
}

impl Reach {
    /// None if it is nowhere, or has no end.
    pub fn bounds(self) -> Option<Bounds> {
        match self {
            Self::Within(bounds) => Some(bounds),
            Self::Nowhere | Self::Endless => None,
        }
    }

    pub fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nowhere, any) | (any, Self::Nowhere) => any,
            (Self::Within(a), Self::Within(b)) => Self::Within(a.union(&b)),
            _ => Self::Endless,
        }
    }

    pub fn touches(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Nowhere, _) | (_, Self::Nowhere) => false,
            (Self::Within(a), Self::Within(b)) => a.touches(b),
            _ => true,
        }
    }
}

impl Csg {
    pub fn operands(&self) -> impl Iterator<Item = &Placed> {
        let (first, rest): (Option<&Placed>, &[Placed]) = match self {
            Self::Frustum(_) | Self::Mesh(_) | Self::Imported(_) | Self::HalfSpace => (None, &[]),
            Self::Union(all) | Self::Hull(all) => (None, all),
            Self::Difference(base, cutters) => (Some(base), cutters),
            Self::Intersection(both) => (None, both),
        };
        first.into_iter().chain(rest)
    }
}

impl Solid {
    /// A half space that cuts something bounded becomes a brick that is large enough.
    pub fn new(csg: Csg) -> Arc<Self> {
        let csg = match csg {
            Csg::Difference(base, cutters) => {
                let reach = base.reach();
                Csg::Difference(base, cutters.iter().map(|cutter| cutter.clipped(&reach)).collect())
            }
            Csg::Intersection([a, b]) => Csg::Intersection([a.clipped(&b.reach()), b.clipped(&a.reach())]),
            other => other,
        };
        let reach = match &csg {
            Csg::Frustum(frustum) => frustum.rough_bounds().map_or(Reach::Nowhere, Reach::Within),
            Csg::Mesh(mesh) | Csg::Imported(mesh) => mesh.bounds().map_or(Reach::Nowhere, Reach::Within),
            Csg::HalfSpace => Reach::Endless,
            Csg::Union(all) => all.iter().map(Placed::reach).fold(Reach::Nowhere, Reach::union),
            Csg::Hull(all) => {
                let flats = Bounds::of_points(all.iter().flat_map(Placed::flat_corners));
                all.iter().map(Placed::reach).fold(flats.map_or(Reach::Nowhere, Reach::Within), Reach::union)
            }
            Csg::Difference(base, _) => base.reach(),
            Csg::Intersection([a, b]) => {
                Some(a.reach()).filter(|reach| reach.touches(&b.reach())).unwrap_or(Reach::Nowhere)
            }
        };
        let is_cut =
            matches!(csg, Csg::Difference(..) | Csg::Intersection(_)) || csg.operands().any(|each| each.solid.is_cut);
        Arc::new(Self { csg, reach, is_cut, lumps: OnceLock::new(), mesh: OnceLock::new() })
    }
}

impl Drop for Solid {
    fn drop(&mut self) {
        if self.csg.operands().next().is_some() {
            with_stack(|| self.csg = Csg::HalfSpace);
        }
    }
}

impl From<Arc<Solid>> for Placed {
    fn from(solid: Arc<Solid>) -> Self {
        Self { solid, placement: Matrix4::identity() }
    }
}

impl From<Csg> for Placed {
    fn from(csg: Csg) -> Self {
        match csg {
            Csg::Union(mut only) if only.len() == 1 => only.remove(0),
            Csg::Difference(base, cutters) if cutters.is_empty() => base,
            other => Solid::new(other).into(),
        }
    }
}

impl Placed {
    pub fn moved(&self, by: &Matrix4<f64>) -> Self {
        Self { solid: self.solid.clone(), placement: by * self.placement }
    }

    /// A solid that is worked out already. The lumps must not touch.
    pub fn of_lumps(lumps: Vec<Lump>) -> Self {
        let one = |lump: Lump| {
            let solid = Solid::new(Csg::Mesh(lump.polyhedron.mesh.clone()));
            _ = solid.lumps.set(Arc::new([Lump { placement: Matrix4::identity(), ..lump.clone() }]));
            Self { solid, placement: lump.placement }
        };
        Csg::Union(lumps.into_iter().map(one).collect()).into()
    }

    pub fn reach(&self) -> Reach {
        match self.solid.reach {
            Reach::Within(bounds) => Reach::Within(bounds.transformed(&self.placement)),
            other => other,
        }
    }

    /// The corners of a cylinder or a brick that has no volume, which count only in a hull.
    pub fn flat_corners(&self) -> Vec<Point3<f64>> {
        let Csg::Frustum(frustum) = &self.solid.csg else { return Vec::new() };
        frustum.flat_corners().iter().map(|corner| self.placement.transform_point(corner)).collect()
    }

    /// A solid that is the same within `region`, and bounded if that is.
    fn clipped(&self, region: &Reach) -> Self {
        let bounds = match (self.solid.reach, region, self.placement.try_inverse()) {
            (Reach::Endless, Reach::Within(bounds), Some(inverse)) => bounds.transformed(&inverse),
            (Reach::Endless, Reach::Nowhere, _) => return Csg::Union(Vec::new()).into(),
            _ => return self.clone(),
        };
        let clip = |operand: &Self| with_stack(|| operand.clipped(&Reach::Within(bounds)));
        let clipped: Self = match &self.solid.csg {
            Csg::HalfSpace => {
                let (margin, centre) = (bounds.size().max(), bounds.centre());
                let section = Section::Rectangle { width: 2.0 * margin, depth: 2.0 * margin };
                let (bottom, top) = (bounds.low.z.min(0.0) - margin, (bounds.high.z + margin).min(0.0));
                let brick = Self::from(Csg::Frustum(Frustum {
                    section,
                    length: top - bottom,
                    bottom_scale: 1.0,
                    top_scale: 1.0,
                }));
                brick.moved(&Matrix4::new_translation(&Vector3::new(centre.x, centre.y, bottom)))
            }
            Csg::Union(all) => Csg::Union(all.iter().map(clip).collect()).into(),
            Csg::Difference(base, cutters) => Csg::Difference(clip(base), cutters.clone()).into(),
            Csg::Intersection([a, b]) => Csg::Intersection([clip(a), b.clone()]).into(),
            Csg::Frustum(_) | Csg::Mesh(_) | Csg::Imported(_) | Csg::Hull(_) => return self.clone(),
        };
        clipped.moved(&self.placement)
    }
}

/// A solid as it grows from steps that add, cut and keep, in order.
///
/// A cut is handed to each earlier run of pieces that it may touch, so the tree stays shallow however many steps
/// there are, and pieces that it cannot touch never meet it.
#[derive(Default)]
pub struct Workpiece {
    /// Each run of pieces that has been cut, where it is, and its cutters.
    runs: Vec<(Placed, Reach, Vec<Placed>)>,
    latest: Vec<Placed>,
    /// Cylinders and bricks that have no volume, since the last cut.
    flats: Vec<Placed>,
}

impl Workpiece {
    pub fn add(&mut self, piece: Placed) {
        if piece.solid.reach != Reach::Nowhere {
            self.latest.push(piece);
        } else if matches!(piece.solid.csg, Csg::Frustum(_)) {
            self.flats.push(piece);
        }
    }

    pub fn cut(&mut self, cutter: &Placed) {
        self.flats.clear();
        if !self.latest.is_empty() {
            let run = Placed::from(Csg::Union(std::mem::take(&mut self.latest)));
            self.runs.push((run.clone(), run.reach(), Vec::new()));
        }
        let reach = cutter.reach();
        self.runs
            .iter_mut()
            .filter(|(_, own, _)| own.touches(&reach))
            .for_each(|(.., cutters)| cutters.push(cutter.clone()));
    }

    pub fn keep(&mut self, region: Placed) {
        let whole = std::mem::take(self).finish();
        self.add(Csg::Intersection([whole, region]).into());
    }

    pub fn pieces(mut self) -> Vec<Placed> {
        self.latest.append(&mut self.flats);
        if self.runs.is_empty() {
            return self.latest;
        }
        self.runs.into_iter().map(|(run, _, cutters)| Csg::Difference(run, cutters).into()).chain(self.latest).collect()
    }

    /// A flat piece is kept only if it is all there is, for a hull that the whole may be in.
    pub fn finish(mut self) -> Placed {
        if self.flats.len() > 1 || !self.latest.is_empty() || !self.runs.is_empty() {
            self.flats.clear();
        }
        Csg::Union(self.pieces()).into()
    }
}
