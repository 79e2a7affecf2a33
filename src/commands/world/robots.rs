//! A mechanism as a URDF robot: a link for each joint, with its meshes and its inertia.

use std::cell::Cell;
use std::path::Path;

use nalgebra::{Matrix3, Matrix4, Vector3};
use rustc_hash::FxHashMap;

use super::rig::{Rigged, rig, rig_instances};
use crate::algebra::numeric::{Interval, Space, Tape};
use crate::algebra::{Expr, Frame, Transform, Variable};
use crate::commands::bodies::{check_body_count, empty};
use crate::commands::files::write_file;
use crate::commands::measures::{cubic_centimetres, moments_of};
use crate::formats::stl;
use crate::formats::urdf::{self, Joint, Link, Mimic, Robot, Visual};
use crate::knowledge::interpret::{Derivation, Event, Goal, Interpreter, JointMark, Object, Scope};
use crate::knowledge::model::{Color, Name, Region};
use crate::solid::{Mesh, Moments, is_mirroring};
use crate::syntax::{Error, ErrorKind, Result, Symbol, listing, show_number};
use crate::world::{self, Linkage};

/// What a joint's value is in the file: so many times one variable, which is a dimension or the joint's own mark.
#[derive(Clone)]
struct Drive {
    name: String,
    variable: Variable,
    /// The variable's value at which the joint's is 0.
    zero: f64,
    limits: Interval,
}

fn cannot(name: &str, why: &str) -> Error {
    Error::new(ErrorKind::Value, format!("the joint {name} cannot be written as URDF: {why}"))
}

/// The top instance's dimension, where the amount goes evenly with just one that has a range or is its only one.
fn drive_of(
    interpreter: &mut Interpreter,
    mark: &JointMark,
    derivation: &Derivation,
    notes: &mut Vec<String>,
) -> Result<Drive> {
    let (amount, mut drivers) = (mark.amount.expr(), Vec::new());
    for variable in derivation.unknowns.free_variables([&amount]) {
        let unknown = derivation
            .unknown(variable)
            .and_then(|unknown| Some((unknown.root.as_ref()?, Symbol::new(unknown.label.as_str()?))));
        if let Some((root, name, slot)) =
            unknown.and_then(|(root, name)| Some((root, name, root.prototype.slot(Name::Dimension(name))?)))
        {
            drivers.push(Drive {
                name: format!("{}.{name}", root.path()),
                variable,
                zero: 0.0,
                limits: interpreter.limits_of(root, slot)?,
            });
        }
    }
    let is_even = amount.is_linear()
        && amount.variables().iter().all(|variable| derivation.unknowns.implicit(*variable).is_none());
    if drivers.len() > 1 {
        drivers.retain(|driver| driver.limits != Interval::ALL);
    }
    if drivers.len() == 1 && is_even {
        return Ok(drivers.remove(0));
    }
    notes.extend(
        amount
            .has_variables()
            .then(|| format!("URDF has no loops or formulas, so the joint {} is free in it", mark.name)),
    );
    Ok(Drive { name: mark.name.clone(), variable: mark.variable, zero: -mark.amount.value, limits: mark.limits })
}

/// A link's joint, how many of its units go to one of its drive, and what is left of its frame that is not rigid.
fn joint_of(
    link: &world::Link,
    outer: &Matrix4<f64>,
    drive: &Drive,
    derivation: &Derivation,
) -> Result<(Joint, f64, Matrix4<f64>)> {
    let tapes = link.motion.map(|amount| Tape::new(amount, &[drive.variable], &derivation.unknowns));
    let at_zero = outer * link.origin * tapes.map(|tape| tape.value(&[drive.zero])).matrix();
    let (way, is_sliding) = match tapes.map(|tape| tape.value(&[1.0]) - tape.value(&[0.0])) {
        Transform::Rotate(direction, rate) => (Vector3::ith(direction.axis.index(), direction.sign() * rate), false),
        Transform::Translate(rates) => (Vector3::from(rates), true),
        _ => return Err(cannot(&drive.name, "it is neither a turn nor a slide")),
    };
    let origin =
        if Frame::from(at_zero).is_rigid() { at_zero } else { Matrix4::new_translation(&at_zero.column(3).xyz()) };
    let rest = Frame::from(origin).inverse().matrix * at_zero;
    let linear: Matrix3<f64> = rest.fixed_view::<3, 3>(0, 0).into();
    let (squares, axis) =
        (linear.tr_mul(&linear), linear * way * if !is_sliding && is_mirroring(&rest) { -1.0 } else { 1.0 });
    if !is_sliding && (squares - Matrix3::identity() * squares.m11).amax() > 1e-9 * squares.m11 {
        return Err(cannot(&drive.name, "it turns within a stretched or skewed frame"));
    }
    let rate = if is_sliding { axis.norm() } else { way.norm() };
    let limits = (drive.limits != Interval::ALL).then_some([drive.limits.low * rate, drive.limits.high * rate]);
    let (parent, axis) = (link.parent.map_or(0, |parent| parent + 1), axis.try_normalize(0.0).unwrap_or(Vector3::z()));
    Ok((Joint { name: drive.name.clone(), parent, origin, axis, is_sliding, limits, mimic: None }, rate, rest))
}

/// The base and then each link, without bodies, each with what is left of its frame.
fn links(
    linkage: &Linkage,
    drives: &[(Variable, Drive)],
    derivation: &Derivation,
    notes: &mut Vec<String>,
) -> Result<Vec<(Link, Matrix4<f64>)>> {
    let bare = |joint| Link { name: String::new(), joint, visuals: Vec::new(), moments: None };
    let (mut links, mut leaders) = (vec![(bare(None), Matrix4::identity())], FxHashMap::default());
    for link in &linkage.links {
        let mut variables = Vec::new();
        link.motion.map(|amount| variables.extend(amount.variables()));
        let mut marked = drives.iter().filter(|(mark, _)| variables.contains(mark));
        let following = || drives.iter().find(|(_, drive)| variables.contains(&drive.variable));
        let Some((_, drive)) = marked.next().or_else(following) else { continue };
        if marked.next().is_some() {
            return Err(cannot(&drive.name, "it moves in two ways").hint("write a JOINT for each"));
        }
        let (mut joint, rate, rest) =
            joint_of(link, &links[link.parent.map_or(0, |parent| parent + 1)].1, drive, derivation)?;
        let (leader, its_rate) = *leaders.entry(drive.variable).or_insert((links.len(), rate));
        joint.mimic =
            (leader != links.len()).then_some(Mimic { joint: leader, multiplier: rate / its_rate, offset: 0.0 });
        if joint.mimic.is_none() && !crate::algebra::nearly_equal(rate, 1.0) {
            notes.push(format!(
                "in the file, the joint {0} is {1} times the dimension {0}",
                drive.name,
                show_number(rate)
            ));
        }
        links.push((bare(Some(joint)), rest));
    }
    Ok(links)
}

fn derived(interpreter: &mut Interpreter, object: &Object, scope: &Scope) -> Result<(Vec<Rigged>, Derivation)> {
    let (geometry, placement, state) =
        (interpreter.geometry(object)?, interpreter.frame(object, scope)?.matrix, interpreter.state());
    check_body_count(&geometry)?;
    let path = Symbol::new(&object.path());
    let mut members = state.is_group(path).then(|| state.world.members(path)).flatten();
    members.iter_mut().for_each(|names| {
        names.retain(|name| state.world.component(*name).is_some_and(|each| each.membership.is_physical))
    });
    interpreter.derive(Goal::Joints, &scope.looking_at(object), |interpreter, scope| {
        let mut all = Vec::new();
        match (&members, &scope.object) {
            (None, Some(twin)) => rig(interpreter, twin, &geometry, placement.into(), &mut all)?,
            _ => all = rig_instances(interpreter, members.as_deref().unwrap_or_default())?,
        }
        Ok(all)
    })
}

/// Says which joints and dimensions will not move in the file as they do here.
fn warn_of_what_is_frozen(interpreter: &mut Interpreter, derivation: &Derivation, linkage: &Linkage) {
    let mut used = Vec::new();
    linkage.links.iter().for_each(|link| _ = link.motion.map(|amount| used.extend(amount.variables())));
    let frozen: Vec<&String> =
        derivation.joints.iter().filter(|mark| !used.contains(&mark.variable)).map(|mark| &mark.name).collect();
    let (message, hint) = match derivation.numbers_only.first() {
        Some(name) => (
            format!("{name} was made in NUMERIC mode, so its joints are fixed in the file"),
            "(MODE SYMBOLIC), then make it again",
        ),
        None if !frozen.is_empty() => (
            format!("these joints move no body of their own, and are left out: {}", listing(frozen)),
            "put each link, with its holes, in a PART",
        ),
        None => return,
    };
    interpreter.remark(Error::warning(message).hint(hint));
}

pub fn export_robot(interpreter: &mut Interpreter, object: &Object, path: &Path, scope: &Scope) -> Result<()> {
    let ((rigged, derivation), unit, top) =
        (derived(interpreter, object, scope)?, interpreter.definitions(scope).unit, object.path());
    let (mut notes, is_frozen) = (Vec::new(), Cell::new(false));
    let drives: Vec<(Variable, Drive)> = derivation
        .joints
        .iter()
        .map(|mark| Ok((mark.variable, drive_of(interpreter, mark, &derivation, &mut notes)?)))
        .collect::<Result<_>>()?;
    // A plain transform that goes evenly with a joint's dimension is a joint too, which mimics that one.
    let fixed = |amount: &Expr| {
        let (variables, free) = (amount.variables(), derivation.unknowns.free_variables([amount]));
        let followed =
            free.iter().filter(|variable| drives.iter().any(|(_, drive)| drive.variable == **variable)).count();
        let moves = drives.iter().any(|(mark, _)| variables.contains(mark))
            || followed == 1 && amount.is_linear() && variables == free;
        is_frozen.update(|so_far| so_far || followed > 0 && !moves);
        (!moves).then(|| Tape::new(amount, &[], &derivation.unknowns).value(&[]))
    };
    let mut linkage = Linkage::default();
    let mounts: Vec<_> =
        rigged.into_iter().map(|each| (linkage.mount(each.frame.transforms(), fixed), each.bodies)).collect();
    let (mut links, rests): (Vec<Link>, Vec<Matrix4<f64>>) =
        links(&linkage, &drives, &derivation, &mut notes)?.into_iter().unzip();
    notes.dedup();
    notes.into_iter().for_each(|note| interpreter.remark(Error::note(note)));
    if is_frozen.get() {
        let warning =
            Error::warning("a transform that follows the joints by a formula is fixed in the file, as it stands now");
        interpreter.remark(warning.hint("write it as a JOINT, which is then free in the file"));
    }
    warn_of_what_is_frozen(interpreter, &derivation, &linkage);

    // One mesh for each colour of each link.
    let (mut meshes, mut lacks_density) = (Vec::<((usize, [u8; 3]), Mesh)>::new(), false);
    interpreter.working_out(object, true, |work| {
        for ((link, offset), (name, placement, regions)) in
            mounts.iter().flat_map(|(mount, bodies)| bodies.iter().map(move |body| (mount, body)))
        {
            let index = link.map_or(0, |link| link + 1);
            let (link, placement) = (&mut links[index], rests[index] * offset * placement);
            link.name = if link.name.is_empty() { name.clone() } else { std::mem::take(&mut link.name) };
            for region @ Region { finish, solid } in regions {
                let (key, mesh) = (
                    (index, finish.color.unwrap_or(Color::PLAIN).0),
                    solid.solid.mesh(work)?.transformed(&(placement * solid.placement)),
                );
                match meshes.iter_mut().rfind(|(known, _)| *known == key) {
                    Some((_, whole)) => whole.append(&mesh),
                    None => meshes.extend((!mesh.triangles.is_empty()).then_some((key, mesh))),
                }
                let moments = moments_of(region, work)?
                    .scaled(finish.density.unwrap_or(1.0) * cubic_centimetres(unit))
                    .transformed(&placement);
                link.moments = Some(link.moments.into_iter().chain([moments]).sum::<Moments>())
                    .filter(|moments| moments.mass > 0.0);
                lacks_density |= finish.density.is_none();
            }
        }
        Ok(())
    })?;
    if meshes.is_empty() {
        return Err(empty(object));
    }
    if lacks_density {
        interpreter.remark(
            Error::warning("bodies with no MATERIAL are given the density of water in the file")
                .hint("give them one, as in (MATERIAL 'STEEL)"),
        );
    }
    let short = |name: &str| name.strip_prefix(&format!("{top}.")).unwrap_or(name).to_owned();
    for link in &mut links {
        link.joint.iter_mut().for_each(|joint| joint.name = short(&joint.name));
        let unnamed = link.joint.as_ref().map_or("BASE".to_owned(), |joint| format!("{}-LINK", joint.name));
        link.name = if link.name.is_empty() { unnamed } else { short(&link.name) };
    }
    write_files(interpreter, Robot { name: top, links }, &meshes, path, unit.millimetres())
}

/// The meshes go in a folder beside the file, which is written last.
fn write_files(
    interpreter: &mut Interpreter,
    mut robot: Robot,
    meshes: &[((usize, [u8; 3]), Mesh)],
    path: &Path,
    millimetres: f64,
) -> Result<()> {
    let plain = |name: &str| {
        name.replace(|each: char| !each.is_ascii_alphanumeric() && each != '-', "_")
            .chars()
            .take(60)
            .collect::<String>()
    };
    let folder = format!("{}_meshes", plain(&path.file_stem().unwrap_or_default().to_string_lossy()));
    // If it cannot be made, writing the first mesh says why.
    _ = std::fs::create_dir(path.with_file_name(&folder));
    for (((link, color), mesh), number) in meshes.iter().zip(1..) {
        let name = format!("{number}_{}", plain(&robot.links[*link].name).to_lowercase());
        let mesh_file = format!("{folder}/{name}.stl");
        write_file(interpreter, &path.with_file_name(&mesh_file), |out| stl::write(out, mesh, millimetres / 1000.0))?;
        robot.links[*link].visuals.push(Visual { name, mesh_file, color: *color });
    }
    write_file(interpreter, path, |out| urdf::write(out, &robot, millimetres))?;
    let status =
        format!("wrote {}, {} links, with {} meshes in {folder}", path.display(), robot.links.len(), meshes.len());
    interpreter.emit(Event::Status(status));
    Ok(())
}
