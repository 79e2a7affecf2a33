//! A region that bodies must stay in, kept as the wall round it, so that leaving it is a clash like any other.

use nalgebra::{Matrix4, Vector3};

use super::crowd::Crowd;
use crate::solid::{Bounds, Csg, Frustum, Lump, Placed, Section, SolidError, Work};

pub struct Enclosure {
    pub wall: Crowd,
    /// Of the outside of the wall.
    bounds: Bounds,
}

impl Enclosure {
    /// None if the region is empty. The wall is one body, of that name.
    pub fn new(name: &str, region: &Placed, work: &Work) -> Result<Option<Self>, SolidError> {
        let Some(inner) = region.bounds(work)? else { return Ok(None) };
        let bounds = inner.grown(inner.size().max() / 4.0);
        let (size, centre) = (bounds.size(), bounds.centre());
        let section = Section::Rectangle { width: size.x, depth: size.y };
        let block = Placed::from(Csg::Frustum(Frustum { section, length: size.z, bottom_scale: 1.0, top_scale: 1.0 }))
            .moved(&Matrix4::new_translation(&Vector3::new(centre.x, centre.y, bounds.low.z)));
        let wall = Placed::from(Csg::Difference(block, vec![region.clone()])).placed_lumps(work)?;
        Ok(Some(Self { wall: Crowd::from_iter([(name.to_owned(), wall)]), bounds }))
    }

    /// The first body that is not wholly inside.
    pub fn first_outside<'a>(&self, crowd: &'a Crowd, work: &Work) -> Result<Option<&'a str>, SolidError> {
        let is_beyond = |lump: &Lump| {
            let mut corners = lump.polyhedron.mesh.vertices.iter().map(|vertex| lump.placement.transform_point(vertex));
            corners.any(|corner| !(self.bounds.low < corner && corner < self.bounds.high))
        };
        let body = match crowd.lumps.iter().find(|(_, lump)| is_beyond(lump)) {
            Some((body, _)) => Some(*body),
            None => crowd.clashes_with(&self.wall, work)?.first().map(|clash| clash.bodies[0]),
        };
        Ok(body.map(|body| crowd.names[body].as_str()))
    }
}
