//! Unions and differences of many convex pieces, many times quicker than the kernel finds them.
//!
//! Every edge of the result lies along an edge of a piece, or along a seam where sides of two pieces cross. So it is
//! enough to cut from those lines what other pieces cover, and to fill each side with what is left on it. A corner
//! is known by the sides that meet in it, which closes the mesh with no welding. Each piece is nudged first, so
//! that no face is flush and no edge just meets another. Whatever is still too close to call is left to the kernel.

use nalgebra::{Matrix4, Point3, Vector3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::flush::{ASKEW, Faces};
use super::{Faceted, Operation, crowd, kernel};
use crate::solid::polyhedron::{Lump, Plane};
use crate::solid::triangulate::triangulate;
use crate::solid::{Bounds, Work};

/// The kernel is quick enough with fewer pieces.
const MIN_PIECES: usize = 6;
/// Each line of a piece is tried on each side of its neighbours, and past these that is no quicker than the kernel.
const MAX_TRIANGLES: usize = 2_500;
const MAX_NEIGHBOURS: usize = 150;
/// A point nearer to a plane than so many hairs may be on either side of it.
const DOUBT: f64 = 2e-5;

/// A flat side of a piece, by the index of one of its [`Faces`].
type Side = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Corner {
    Own { piece: u32, vertex: u32 },
    Meeting([Side; 3]),
}

type End = (Corner, Point3<f64>);

/// A stretch of the line in which two sides meet.
#[derive(Clone, Copy)]
struct Line {
    sides: [Side; 2],
    ends: [End; 2],
}

/// How far along a line, from 0 to 1, and the side that crosses it there unless that is an end.
type Stop = (f64, Option<Side>);
const START: Stop = (0.0, None);
const FINISH: Stop = (1.0, None);

impl Line {
    fn length(&self) -> f64 {
        (self.ends[1].1 - self.ends[0].1).norm()
    }

    fn at(&self, (along, side): Stop) -> End {
        let Some(side) = side else { return self.ends[usize::from(along > 0.5)] };
        let mut sides = [self.sides[0], self.sides[1], side];
        sides.sort_unstable();
        (Corner::Meeting(sides), self.ends[0].1 + (self.ends[1].1 - self.ends[0].1) * along)
    }
}

struct Piece {
    sides: Vec<(Side, Plane)>,
    edges: Vec<Line>,
    bounds: Bounds,
    doubt: f64,
    /// The first operand of a difference covers what is outside it.
    is_stock: bool,
}

/// Grows a lump by a hair or two along each of its own axes, and shifts it by less, in a way of its own.
fn nudge(index: usize, lump: &Lump, hair: f64) -> Option<Matrix4<f64>> {
    let own = |root: f64| (index as f64 * root.sqrt()).fract();
    let (vertices, linear) = (&lump.polyhedron.mesh.vertices, lump.linear());
    let middle = vertices.iter().map(|vertex| vertex.coords).sum::<Vector3<f64>>() / vertices.len() as f64;
    let half_sides = Vector3::from_fn(|i, _| lump.polyhedron.bounds.size()[i] * linear.column(i).norm() / 2.0);
    let factors = half_sides.map(|half| 1.0 + (1.0 + own(2.0)) * hair / half);
    let grown = lump.placement * Matrix4::new_nonuniform_scaling_wrt_point(&factors, &middle.into());
    let shift = Vector3::from([3.0, 5.0, 7.0].map(|root| (own(root) - 0.5) * 0.3 * hair));
    Some((grown * lump.placement.try_inverse()?).append_translation(&shift))
}

impl Piece {
    /// None if it is not convex.
    fn new(index: usize, lump: &Lump, mesh: &Faceted, faces: &Faces, operation: Operation) -> Option<Self> {
        let [is_stock, is_cutter] = [index == 0, index > 0].map(|is| is && operation == Operation::Difference);
        let nudge = if is_stock { Matrix4::identity() } else { nudge(index, lump, faces.hair)? };
        let (mesh, normals) = (mesh.transformed(&nudge), nudge.fixed_view::<3, 3>(0, 0).try_inverse()?.transpose());
        let plane = |side| {
            let outward = if is_cutter { faces.plane(side).flipped() } else { faces.plane(side) };
            outward.transformed(&nudge, &normals)
        };
        let (mut sides, mut known) = (Vec::new(), FxHashMap::default());
        let (mut edges, mut unpaired) = (Vec::new(), FxHashMap::default());
        let end = |vertex: u32| (Corner::Own { piece: index as u32, vertex }, mesh.vertices[vertex as usize]);
        for (&[a, b, c], &face) in mesh.triangles.iter().zip(&mesh.surfaces) {
            let side = *known.entry(faces.identity(face).0).or_insert_with(|| {
                sides.push((face, plane(face)));
                face
            });
            for (from, to, opposite) in [(a, b, c), (b, c, a), (c, a, b)] {
                match unpaired.remove(&(to, from)) {
                    None => _ = unpaired.insert((from, to), side),
                    Some(other) if other == side => {}
                    Some(other) if plane(other).height(&end(opposite).1) >= 0.0 => return None,
                    Some(other) => edges.push(Line { sides: [side, other], ends: [end(from), end(to)] }),
                }
            }
        }
        let bounds = mesh.bounds()?.grown(faces.hair);
        Some(Self { sides, edges, bounds, doubt: DOUBT * faces.hair, is_stock })
    }

    /// Where a line enters and leaves it, if it does. None if that is too close to call.
    fn passage(&self, line: &Line) -> Option<Option<[Stop; 2]>> {
        let [(_, from), (_, to)] = &line.ends;
        if !self.bounds.meets(&Bounds { low: from.inf(to), high: from.sup(to) }) {
            return Some(None);
        }
        let (mut entry, mut exit, mut is_doubtful) = (START, FINISH, false);
        let doubt_along = self.doubt / line.length();
        for &(side, plane) in &self.sides {
            let (first, last) = (plane.height(from), plane.height(to));
            if first.max(last) < -self.doubt {
                continue;
            }
            if first.min(last) > self.doubt {
                return Some(None);
            }
            if first.abs().min(last.abs()) <= self.doubt {
                is_doubtful = true;
                continue;
            }
            match (first / (first - last), Some(side)) {
                stop if first > 0.0 && stop.0 > entry.0 => entry = stop,
                stop if first < 0.0 && stop.0 < exit.0 => exit = stop,
                _ => {}
            }
            if entry.0 > exit.0 + doubt_along {
                return Some(None);
            }
        }
        (!is_doubtful && exit.0 > entry.0 + doubt_along).then_some(Some([entry, exit]))
    }

    /// Each seam runs between two points where an edge of one piece goes through a side of the other.
    fn seams(&self, other: &Self) -> Option<Vec<Line>> {
        let mut ends = Vec::new();
        for (piece, pierced) in [(self, other), (other, self)] {
            for edge in &piece.edges {
                for stop in pierced.passage(edge)?.into_iter().flatten() {
                    let Some(side) = stop.1 else { continue };
                    ends.extend(edge.sides.map(|own| ([own.min(side), own.max(side)], edge.at(stop))));
                }
            }
        }
        ends.sort_by_key(|(sides, _)| *sides);
        let seam = |ends: &[([Side; 2], End)]| match *ends {
            [(sides, from), (_, to)] => Some(Line { sides, ends: [from, to] }),
            _ => None,
        };
        ends.chunk_by(|a, b| a.0 == b.0).map(seam).collect()
    }
}

/// What none of some pieces covers, of some lines.
fn uncovered(lines: &[Line], pieces: &[&Piece]) -> Option<Vec<Line>> {
    let (mut kept, mut covered) = (Vec::new(), Vec::new());
    'lines: for line in lines {
        covered.clear();
        for piece in pieces {
            match (piece.passage(line)?, piece.is_stock) {
                (None, true) | (Some([(_, None), (_, None)]), false) => continue 'lines,
                (Some([entry, exit]), true) => covered.extend([[START, entry], [exit, FINISH]]),
                (passage, false) => covered.extend(passage),
            }
        }
        covered.sort_by(|a, b| a[0].0.total_cmp(&b[0].0));
        let mut reached = START;
        for [entry, exit] in covered.iter().copied().chain([[FINISH; 2]]) {
            if entry.0 > reached.0 {
                kept.push(Line { sides: line.sides, ends: [line.at(reached), line.at(entry)] });
            }
            reached = if exit.0 > reached.0 { exit } else { reached };
        }
    }
    Some(kept)
}

/// None if the kernel must do it.
pub fn combine(
    operation: Operation,
    operands: &[Lump],
    meshes: &[Faceted],
    faces: &Faces,
    work: &Work,
) -> Option<Faceted> {
    let is_simple =
        |lump: &Lump| lump.polyhedron.mesh.triangles.len() <= MAX_TRIANGLES && lump.polyhedron.topology().shells == 1;
    if operation == Operation::Intersection
        || operands.len() < MIN_PIECES
        || faces.has_sliver()
        || !operands.iter().all(is_simple)
    {
        return None;
    }
    let pieces =
        meshes.par_iter().enumerate().map(|(index, mesh)| Piece::new(index, &operands[index], mesh, faces, operation));
    let pieces: Vec<Piece> = pieces.collect::<Option<_>>()?;
    let stock = usize::from(pieces[0].is_stock);
    let mut neighbours = vec![Vec::from_iter(1..pieces.len()); stock];
    let near = crowd::neighbours(&operands[stock..], 10.0 * faces.hair, MAX_NEIGHBOURS)?;
    neighbours.extend(near.iter().map(|near| (0..stock).chain(near.iter().map(|other| other + stock)).collect()));

    let lines_of = |index: usize| {
        let (piece, near) = (&pieces[index], &neighbours[index]);
        let mut lines = uncovered(&piece.edges, &Vec::from_iter(near.iter().map(|&other| &pieces[other])))?;
        for &other in near.iter().filter(|&&other| other < index) {
            work.check().ok()?;
            let common = near.iter().filter(|third| neighbours[other].binary_search(third).is_ok());
            let common = Vec::from_iter(common.map(|&third| &pieces[third]));
            lines.extend(uncovered(&piece.seams(&pieces[other])?, &common)?);
        }
        Some(lines)
    };
    let lines: Vec<Vec<Line>> = (0..pieces.len()).into_par_iter().map(lines_of).collect::<Option<_>>()?;
    kernel::settle(&filled(lines.iter().flatten(), faces)?, faces).ok()
}

/// The mesh that has these edges.
fn filled<'a>(lines: impl Iterator<Item = &'a Line>, faces: &Faces) -> Option<Faceted> {
    let (mut mesh, mut numbers, mut steps) = (Faceted::default(), FxHashMap::default(), Vec::new());
    for line in lines {
        let [from, to] = line.ends.map(|(corner, point)| {
            *numbers.entry(corner).or_insert_with(|| {
                mesh.vertices.push(point);
                mesh.vertices.len() as u32 - 1
            })
        });
        steps.extend(line.sides.into_iter().flat_map(|side| [[side, from, to], [side, to, from]]));
    }
    steps.par_sort_unstable();
    let fill = |steps: &[[u32; 3]]| {
        let (side, loops) = (steps[0][0], loops_of(steps)?);
        let normal = faces.plane(side).normal;
        let across = normal.cross(&ASKEW).try_normalize(1e-6)?;
        let flat = |&vertex: &u32| {
            [across, normal.cross(&across)].map(|axis| axis.dot(&mesh.vertices[vertex as usize].coords))
        };
        let triangles = triangulate(&Vec::from_iter(loops.iter().map(|corners| corners.iter().map(flat).collect())))?;
        let vertices = loops.concat();
        Some(Vec::from_iter(triangles.iter().map(|triangle| (triangle.map(|corner| vertices[corner as usize]), side))))
    };
    let sides: Vec<Vec<_>> = steps.par_chunk_by(|a, b| a[0] == b[0]).map(fill).collect::<Option<_>>()?;
    (mesh.triangles, mesh.surfaces) = sides.into_iter().flatten().unzip();

    Some(mesh)
}

/// Joins up the sorted steps, each from one vertex to another, of one side. None unless two leave each vertex.
fn loops_of(steps: &[[u32; 3]]) -> Option<Vec<Vec<u32>>> {
    let ways = steps.chunk_by(|a, b| a[1] == b[1]).map(|ways| match *ways {
        [[_, from, one], [_, _, other]] => Some((from, [one, other])),
        _ => None,
    });
    let (mut ways, mut loops) = (ways.collect::<Option<FxHashMap<_, _>>>()?, Vec::new());
    for &[_, start, _] in steps {
        let (mut corners, mut at) = (Vec::new(), start);
        while let Some([one, other]) = ways.remove(&at) {
            let next = if corners.last() == Some(&one) { other } else { one };
            corners.push(std::mem::replace(&mut at, next));
        }
        loops.extend((!corners.is_empty()).then_some(corners));
    }
    Some(loops)
}
