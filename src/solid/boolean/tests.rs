//! Booleans against counting on a lattice, against set identities, and against their own fast paths.

use nalgebra::{Matrix4, Vector3};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::flush::Faces;
use super::{Operation, combine, drill, seams};
use crate::algebra::{Axis, Transform};
use crate::solid::{Csg, Frustum, Lump, Mesh, Placed, Section, Work, Workpiece};

const GRID: usize = 4;

fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|count| count.parse().ok()).unwrap_or(cases);
    Config { cases, rng_seed: RngSeed::Fixed(1980), failure_persistence: None, ..Config::default() }
}

fn frustum(section: Section, length: f64, [bottom_scale, top_scale]: [f64; 2]) -> Placed {
    Csg::Frustum(Frustum { section, length, bottom_scale, top_scale }).into()
}

fn shift(x: f64, y: f64, z: f64) -> Matrix4<f64> {
    Matrix4::new_translation(&Vector3::new(x, y, z))
}

fn turn(axis: Axis, degrees: f64) -> Matrix4<f64> {
    Transform::Rotate(axis.into(), degrees).matrix()
}

fn mesh(placed: &Placed) -> Mesh {
    let mesh = placed.solid.mesh(&Work::default()).unwrap().transformed(&placed.placement);
    assert!(mesh.is_watertight());
    mesh
}

fn lumps(placed: &Placed) -> Vec<Lump> {
    placed.solid.lumps(&Work::default()).unwrap().iter().map(|lump| lump.moved(&placed.placement)).collect()
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-10 * b.abs().max(1.0)
}

fn motion() -> impl Strategy<Value = Matrix4<f64>> {
    [0..360, 0..360, -50..50].prop_map(|[a, b, c]: [i32; 3]| {
        shift(f64::from(c) / 7.0, 0.3, -0.1) * turn(Axis::X, a.into()) * turn(Axis::Y, b.into())
    })
}

/// A range of cells on each axis.
type Block = [(usize, usize); 3];

fn block() -> impl Strategy<Value = Block> {
    let range = || (0..GRID, 0..GRID).prop_map(|(a, b)| (a.min(b), a.max(b) + 1));
    [range(), range(), range()]
}

/// In tenths, which doubles cannot hold, and each block in a frame that is turned and turned back in its own way.
fn brick(block: Block, detour: f64) -> Placed {
    let [(x, width), (y, depth), (z, length)] = block.map(|(low, high)| (0.1 * low as f64, 0.1 * (high - low) as f64));
    let there_and_back =
        turn(Axis::X, detour) * turn(Axis::Y, 2.0 * detour) * turn(Axis::Y, -2.0 * detour) * turn(Axis::X, -detour);
    frustum(Section::Rectangle { width, depth }, length, [1.0; 2])
        .moved(&(there_and_back * shift(x + width / 2.0, y + depth / 2.0, z)))
}

/// Cells with an empty border.
struct Cells([[[bool; GRID + 2]; GRID + 2]; GRID + 2]);

impl Cells {
    fn indices(count: usize) -> impl Iterator<Item = [usize; 3]> {
        (0..count.pow(3)).map(move |n| [n % count, n / count % count, n / count / count])
    }

    fn apply(&mut self, operation: Operation, block: Block) {
        for cell @ [x, y, z] in Self::indices(GRID) {
            let (is_inside, filled) =
                ((0..3).all(|i| (block[i].0..block[i].1).contains(&cell[i])), &mut self.0[x + 1][y + 1][z + 1]);
            *filled = match operation {
                Operation::Union => *filled || is_inside,
                Operation::Difference => *filled && !is_inside,
                Operation::Intersection => *filled && is_inside,
            };
        }
    }

    /// The volume, the area, and the Euler characteristic of the surface unless cells meet at only an edge or corner.
    fn measures(&self) -> (f64, f64, Option<i64>) {
        let (mut cells, mut squares, mut corners, mut is_manifold) = (0, 0, 0, true);
        for [x, y, z] in Self::indices(GRID + 1) {
            let octant = |n: usize| self.0[x + (n & 1)][y + (n >> 1 & 1)][z + (n >> 2)];
            cells += i32::from(octant(0));
            squares += [1, 2, 4].into_iter().filter(|&n| octant(n) != octant(0)).count() as i64;
            corners += i64::from((1..8).any(|n| octant(n) != octant(0)));
            let mut regions = disjoint::DisjointSet::with_len(8);
            (0..8)
                .flat_map(|n| [1, 2, 4].map(|bit| (n, n ^ bit)))
                .filter(|&(a, b)| octant(a) == octant(b))
                .for_each(|(a, b)| _ = regions.join(a, b));
            let is_checkered = |[a, b]: [usize; 2]| {
                (0..8).any(|n| {
                    octant(n) == octant(n ^ a ^ b) && octant(n ^ a) == octant(n ^ b) && octant(n) != octant(n ^ a)
                })
            };
            is_manifold &= regions.sets().len() <= 2 && ![[1, 2], [1, 4], [2, 4]].into_iter().any(is_checkered);
        }
        (f64::from(cells) / 1000.0, squares as f64 / 100.0, is_manifold.then_some(corners - squares))
    }
}

/// Shapes whose sizes and places are so few that they are often flush.
fn shape() -> impl Strategy<Value = Placed> {
    let sections = [
        Section::Circle { facets: 12 },
        Section::Polygon { corners: 6 },
        Section::Rectangle { width: 1.0, depth: 1.0 },
    ];
    let turns = [
        Matrix4::identity(),
        Matrix4::identity(),
        turn(Axis::X, 90.0),
        turn(Axis::Z, 30.0),
        turn(Axis::Y, 180.0),
        turn(Axis::Y, 37.0),
    ];
    let scales = [[0.2, 0.2], [0.4, 0.4], [0.4, 0.4], [0.4, 0.2], [0.4, 0.0]];
    (0..3_usize, 0..6_usize, 0..5_usize, 1..4, [-1..2, -1..2, -1..3]).prop_map(
        move |(section, turn, scale, length, at)| {
            let [x, y, z] = at.map(|step: i32| 0.1 * f64::from(step));
            frustum(sections[section], 0.1 * f64::from(length), scales[scale])
                .moved(&(shift(x, x * y * 10.0, z) * turns[turn]))
        },
    )
}

fn results(a: &Placed, b: &Placed) -> [Mesh; 3] {
    [
        Csg::Union(vec![a.clone(), b.clone()]),
        Csg::Intersection([a.clone(), b.clone()]),
        Csg::Difference(a.clone(), vec![b.clone()]),
    ]
    .map(|csg| mesh(&csg.into()))
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn blocks_at_any_angle_measure_as_their_cells(steps in vec((0..7, block()), 2..8), motion in motion(), is_askew: bool) {
        let (mut cells, mut piece) = (Cells(Default::default()), Workpiece::default());
        // A skew leaves the booleans no frame in which the faces are square.
        let skew = if is_askew { Transform::Skew(Axis::X, 20.0).matrix() * turn(Axis::Z, 33.0) } else { Matrix4::identity() };
        for (index, (choice, block)) in steps.into_iter().enumerate() {
            let brick = brick(block, 13.0 * index as f64).moved(&(motion * skew));
            match choice {
                0..3 => (piece.add(brick), cells.apply(Operation::Union, block)),
                3..6 => (piece.cut(&brick), cells.apply(Operation::Difference, block)),
                _ => (piece.keep(brick), cells.apply(Operation::Intersection, block)),
            };
        }
        let (mesh, (volume, area, characteristic)) = (mesh(&piece.finish()).transformed(&(motion * skew).try_inverse().unwrap()), cells.measures());
        prop_assert!(is_close(mesh.volume(), volume) && is_close(mesh.area(), area), "{} {}, not {volume} {area}", mesh.volume(), mesh.area());
        let found = 2 * (mesh.shell_count() as i64 - mesh.genus() as i64);
        prop_assert!(characteristic.is_none_or(|expected| expected == found), "{found}, not {characteristic:?}");
    }

    #[test]
    fn volumes_add_up_and_a_motion_changes_no_measure(a in shape(), b in shape(), motion in motion(), tilt in prop_oneof![Just(0), Just(0), 1..90]) {
        let b = b.moved(&(turn(Axis::X, f64::from(tilt) * 1.01) * turn(Axis::Z, f64::from(tilt) * 2.3)));
        let (still, moved) = (results(&a, &b), results(&a.moved(&motion), &b.moved(&motion)));
        let [union, intersection, difference] = still.each_ref().map(Mesh::volume);
        prop_assert!(is_close(union + intersection, mesh(&a).volume() + mesh(&b).volume()));
        prop_assert!(is_close(difference + intersection, mesh(&a).volume()));
        for (still, moved) in still.iter().zip(&moved) {
            prop_assert!(is_close(still.volume(), moved.volume()) && is_close(still.area(), moved.area()), "{} {}", still.area(), moved.area());
            prop_assert_eq!((still.genus(), still.shell_count()), (moved.genus(), moved.shell_count()));
        }
    }

    #[test]
    fn the_results_of_booleans_are_good_operands(shapes in vec((shape(), any::<bool>()), 3..7), last in shape(), motion in motion()) {
        let worked = |motion: &Matrix4<f64>| {
            let mut piece = Workpiece::default();
            shapes.iter().for_each(|(shape, is_hole)| if *is_hole { piece.cut(&shape.moved(motion)) } else { piece.add(shape.moved(motion)) });
            piece.finish()
        };
        let (still, moved) = (worked(&Matrix4::identity()), worked(&motion));
        let [union, intersection, _] = results(&moved, &last.moved(&motion));
        let (still, moved) = (mesh(&still), mesh(&moved));
        prop_assert!(is_close(union.volume() + intersection.volume(), still.volume() + mesh(&last).volume()));
        prop_assert!(is_close(still.area(), moved.area()), "{} {}", still.area(), moved.area());
        prop_assert_eq!((still.genus(), still.shell_count()), (moved.genus(), moved.shell_count()));
    }

    #[test]
    fn seams_give_what_the_kernel_gives_one_piece_at_a_time(shapes in vec(shape(), 6..12), seed: u64, is_union: bool) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut tumbled = |shape: &Placed| {
            let [a, b, c, d] = [(); 4].map(|()| random.f64());
            let hand = if d < 0.3 { Transform::Mirror(Axis::X).matrix() } else { Matrix4::identity() };
            lumps(&shape.moved(&(shift(0.2 * a, 0.2 * c, 0.1 * d) * turn(Axis::X, 360.0 * b) * turn(Axis::Y, 360.0 * c) * hand)))
        };
        let stock = frustum(Section::Polygon { corners: 7 }, 0.4, [0.6; 2]);
        let operands: Vec<Lump> = [&stock].into_iter().chain(&shapes).flat_map(&mut tumbled).collect();
        let (operation, work) = (if is_union { Operation::Union } else { Operation::Difference }, Work::default());
        let (faces, meshes) = Faces::of(operation, &operands);
        let quick = seams::combine(operation, &operands, &meshes, &faces, &work).unwrap();
        let general = operands.iter().cloned().reduce(|a, b| combine(operation, &[a, b], &work).unwrap().unwrap()).unwrap();
        let general = &general.polyhedron.mesh;
        prop_assert!(quick.is_watertight());
        prop_assert!(is_close(quick.volume(), general.volume()) && is_close(quick.area(), general.area()));
        prop_assert_eq!((quick.genus(), quick.shell_count()), (general.genus(), general.shell_count()));
    }

    #[test]
    fn crowds_of_flush_blocks_measure_as_their_cells(blocks in vec(block(), 6..14), motion in motion(), is_union: bool) {
        let (mut cells, operation) = (Cells(Default::default()), if is_union { Operation::Union } else { Operation::Difference });
        let blocks = Vec::from_iter([if is_union { blocks[0] } else { [(0, GRID); 3] }].into_iter().chain(blocks));
        blocks.iter().enumerate().for_each(|(index, block)| cells.apply(if index == 0 { Operation::Union } else { operation }, *block));
        let operands = Vec::from_iter(blocks.iter().flat_map(|block| lumps(&brick(*block, 13.0).moved(&motion))));
        let result = combine(operation, &operands, &Work::default()).unwrap();
        let (mesh, (volume, area, characteristic)) = (result.map(|lump| lump.polyhedron.mesh.clone()).unwrap_or_default(), cells.measures());
        prop_assert!(is_close(mesh.volume(), volume) && is_close(mesh.area(), area), "{} {}, not {volume} {area}", mesh.volume(), mesh.area());
        prop_assert!(characteristic.is_none_or(|expected| expected == 2 * (mesh.shell_count() as i64 - mesh.genus() as i64)));
    }

    #[test]
    fn crowds_of_flush_shapes_measure_as_they_do_one_at_a_time(shapes in vec(shape(), 6..10), motion in motion(), is_union: bool) {
        let stock = frustum(Section::Rectangle { width: 0.6, depth: 0.4 }, 0.3, [1.0; 2]);
        let operands = Vec::from_iter([&stock].into_iter().chain(&shapes).flat_map(|shape| lumps(&shape.moved(&motion))));
        let (operation, work) = (if is_union { Operation::Union } else { Operation::Difference }, Work::default());
        let at_once = combine(operation, &operands, &work).unwrap().unwrap();
        let in_turn = operands.into_iter().reduce(|a, b| combine(operation, &[a, b], &work).unwrap().unwrap()).unwrap();
        prop_assert!(is_close(at_once.volume(), in_turn.volume()) && is_close(at_once.area(), in_turn.area()), "{} {}", at_once.area(), in_turn.area());
    }

    #[test]
    fn the_fast_paths_give_what_the_kernel_gives(holes in vec(([-9..10, -9..10], 0..4_usize, any::<bool>()), 1..12), is_round: bool, motion in motion()) {
        let outline = if is_round { Section::Circle { facets: 16 } } else { Section::Rectangle { width: 1.0, depth: 0.8 } };
        let plate = frustum(outline, 0.3, [2.0; 2]).moved(&motion);
        let ways = [Matrix4::identity(), shift(0.0, 0.0, 0.1 + 0.2) * turn(Axis::X, 180.0), Transform::Mirror(Axis::X).matrix(), shift(0.0, 0.0, 0.1)];
        let hole = |&([x, y], way, is_hexagon): &([i32; 2], usize, bool)| {
            let section = if is_hexagon { Section::Polygon { corners: 6 } } else { Section::Circle { facets: 8 } };
            frustum(section, 0.3, [0.23; 2]).moved(&(motion * shift(0.11 * f64::from(x), 0.11 * f64::from(y), 0.0) * ways[way]))
        };
        let holes: Vec<Placed> = holes.iter().map(hole).collect();
        for (operation, csg) in [(Operation::Difference, Csg::Difference(plate.clone(), holes.clone())), (Operation::Union, Csg::Union(holes.clone()))] {
            let operands: Vec<Lump> = csg.operands().flat_map(lumps).collect();
            let (fast, general) = (mesh(&csg.into()), combine(operation, &operands, &Work::default()).unwrap().unwrap().polyhedron.mesh.clone());
            prop_assert!(is_close(fast.volume(), general.volume()) && is_close(fast.area(), general.area()));
            prop_assert_eq!((fast.genus(), fast.shell_count()), (general.genus(), general.shell_count()));
        }
    }
}

impl std::fmt::Debug for Placed {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Csg::Frustum(frustum) = &self.solid.csg else { return Ok(()) };
        write!(out, "{frustum:?} at {:?}", self.placement)
    }
}

#[test]
fn only_holes_that_go_through_and_are_clear_are_drilled() {
    let plate = lumps(&frustum(Section::Rectangle { width: 10.0, depth: 10.0 }, 1.0, [1.0; 2])).remove(0);
    let hole = |x, z| frustum(Section::Circle { facets: 8 }, 1.0, [1.0; 2]).moved(&shift(x, 0.0, z));
    let mut cutters: Vec<Lump> = [hole(0.0, 0.0), hole(0.5, 0.0), hole(5.0, 0.0), hole(2.0, 0.5), hole(-3.0, 0.0)]
        .iter()
        .flat_map(lumps)
        .collect();
    assert_eq!(drill(&plate, &mut cutters).unwrap().polyhedron.mesh.genus(), 2);
    assert_eq!(cutters.iter().map(|cutter| cutter.placement[(0, 3)]).collect::<Vec<_>>(), [0.5, 5.0, 2.0]);
}

#[test]
fn a_tall_stack_is_one_plain_brick() {
    let cube = frustum(Section::Rectangle { width: 1.0, depth: 1.0 }, 1.0, [1.0; 2]);
    let tower =
        mesh(&Csg::Union(Vec::from_iter((0..1100).map(|level| cube.moved(&shift(0.0, 0.0, level.into()))))).into());
    assert!(is_close(tower.volume(), 1100.0) && tower.triangles.len() == 12);
}

#[test]
fn seams_serve_for_like_rods_whose_axes_meet() {
    let rod = frustum(Section::Circle { facets: 16 }, 9.0, [1.0; 2]);
    let fan = |index: i32| turn(Axis::Z, 78.0 * f64::from(index)) * turn(Axis::Y, 21.0 * f64::from(index));
    let rods = Vec::from_iter((1..8).flat_map(|index| lumps(&rod.moved(&fan(index)))));
    let ((faces, meshes), work) = (Faces::of(Operation::Union, &rods), Work::default());
    let quick = seams::combine(Operation::Union, &rods, &meshes, &faces, &work).unwrap();
    let general = rods.into_iter().reduce(|a, b| combine(Operation::Union, &[a, b], &work).unwrap().unwrap()).unwrap();
    assert!(
        quick.is_watertight() && is_close(quick.volume(), general.volume()) && is_close(quick.area(), general.area())
    );
}

#[test]
fn stacked_pieces_show_no_seam() {
    let rod =
        |z| frustum(Section::Circle { facets: 32 }, 0.1, [1.0; 2]).moved(&(turn(Axis::X, 17.0) * shift(0.0, 0.0, z)));
    let stack = mesh(&Csg::Union(vec![rod(0.0), rod(0.1), rod(0.2)]).into());
    assert_eq!((stack.vertices.len(), rustc_hash::FxHashSet::from_iter(&stack.surfaces).len()), (64, 3));
}

#[test]
fn stacked_cones_share_one_ring_of_vertices() {
    for [bottom, waist, top] in [[10.0, 7.0, 1.0], [12.0, 9.0, 2.0], [5.0, 4.0, 1.0], [3.0, 8.0, 9.0]] {
        let cone = |ends| frustum(Section::Circle { facets: 32 }, 6.0, ends);
        let stack = Csg::Union(vec![cone([bottom, waist]), cone([waist, top]).moved(&shift(0.0, 0.0, 6.0))]);
        assert_eq!(mesh(&stack.into()).vertices.len(), 3 * 32, "{bottom} {waist} {top}");
    }
}
