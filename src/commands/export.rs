//! EXPORT, and the reading of meshes.

use std::io::{self, Write};
use std::path::Path;

use super::animation::{HUNDREDTHS_PER_FRAME, frames};
use super::bill::bill;
use super::bodies::{bodies, check_body_count, empty, tree, warn_of_outer_cuts};
use super::files::{check_may_write, path_argument, read_file, write_file};
use super::pictures::Picture;
use super::world::export_robot;
use crate::drawing::Hidden;
use crate::formats::csv::Cell;
use crate::formats::{self, csv, dxf, gif, glb, obj, pdf, png, scad, stl, svg, three_mf};
use crate::knowledge::interpret::{Call, Event, Head, ImportedMesh, Interpreter, Object, Scope, Word};
use crate::knowledge::model::{Region, Value};
use crate::solid::Bounds;
use crate::syntax::{Datum, Error, ErrorKind, Form, Result, round_to_digits, show_number};

const PICTURES: [&str; 5] = ["svg", "dxf", "pdf", "png", "gif"];
const OTHERS: [&str; 7] = ["stl", "obj", "3mf", "glb", "scad", "urdf", "csv"];
/// The coarsest rounding that passes without a warning, relative to the size of a solid.
const COARSEST_STEP: f64 = 1e-3;

pub const WORDS: &[Word] = &[Word::new("(EXPORT x file option...)", "Writes a picture or a drawing (.png, .gif, .svg, .dxf, .pdf), a solid (.stl, .obj, .3mf, .glb, .scad), a robot (.urdf), or a table or bill of materials (.csv).")
    .commands(export_word)
    .example("(EXPORT (SCREWDRIVER) \"screwdriver.stl\")", "")];

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn read_mesh(path: &Path) -> Result<ImportedMesh> {
    let imported =
        formats::read_mesh(&extension(path), &read_file(path, formats::MAX_MESH_BYTES)?).map_err(|fault| {
            Error::new(ErrorKind::File, format!("cannot read {}: {fault}", path.display())).or_hint(fault.hint())
        })?;
    Ok((imported.shells, imported.millimetres_per_unit))
}

fn export_word(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    check_may_write(interpreter, call)?;
    let (subject, path) = (&call.arguments[0], path_argument(interpreter, &call.arguments[1], call.scope)?);
    let is_question = subject
        .head()
        .is_some_and(|name| matches!(interpreter.head(name, subject, call.scope), Head::Word(_) | Head::Procedure(_)))
        && !interpreter.is_object_form(subject, call.scope);
    if is_question && extension(&path) == "csv" {
        let answer = interpreter.evaluate(subject, call.scope)?;
        let rows = rows(&interpreter.datum(&answer))
            .ok_or_else(|| interpreter.wrong_type(subject, &answer, "a list of records or of lists"))?;
        write_table(interpreter, &path, &rows)?;
    } else {
        let object = interpreter.object(subject, call.scope)?;
        export(interpreter, &object, &path, &call.arguments[2..], call.scope)?;
    }
    interpreter.present(String::new());
    Ok(path.to_string_lossy().as_ref().into())
}

/// A list of records under a row of their keys, or a list of lists.
fn rows(table: &Datum) -> Option<Vec<Vec<Cell>>> {
    let cell = |value: &Datum| match value {
        Datum::Number(number) => Cell::Number(round_to_digits(*number, 12)),
        Datum::List(items) if items.is_empty() => Cell::Text(String::new()),
        other => Cell::Text(other.as_str().map_or_else(|| other.one_line(), str::to_owned)),
    };
    let row = |row: &Datum| match row {
        Datum::Record(fields) => Some(fields.iter().map(|(_, value)| cell(value)).collect()),
        other => Some(other.as_list()?.iter().map(cell).collect()),
    };
    let heading = match table.as_list()?.first() {
        Some(Datum::Record(fields)) => Some(fields.iter().map(|(key, _)| Cell::Text(key.clone())).collect()),
        _ => None,
    };
    heading.into_iter().map(Some).chain(table.as_list()?.iter().map(row)).collect()
}

fn write_table(interpreter: &mut Interpreter, path: &Path, rows: &[Vec<Cell>]) -> Result<()> {
    write(interpreter, path, &format!("{} rows", rows.len()), |out| csv::write(out, rows))
}

fn write(
    interpreter: &mut Interpreter,
    path: &Path,
    size: &str,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send,
) -> Result<()> {
    write_file(interpreter, path, contents)?;
    interpreter.emit(Event::Status(format!("wrote {}, {size}", path.display())));
    Ok(())
}

fn in_millimetres(sizes: &[f64], millimetres_per_unit: f64) -> String {
    sizes
        .iter()
        .map(|size| show_number(round_to_digits(size * millimetres_per_unit, 5)))
        .collect::<Vec<_>>()
        .join(" x ")
        + " mm"
}

/// Writes an object to a file, in the format that its extension names.
pub fn export(
    interpreter: &mut Interpreter,
    object: &Object,
    path: &Path,
    options: &[Form],
    scope: &Scope,
) -> Result<()> {
    let (extension, unit, title) = (extension(path), interpreter.definitions(scope).unit, object.path());
    warn_of_outer_cuts(interpreter, object, scope)?;
    if PICTURES.contains(&extension.as_str()) {
        return export_picture(interpreter, object, path, options, scope);
    }
    if !OTHERS.contains(&extension.as_str()) {
        let error = Error::new(ErrorKind::File, format!("the extension of {} names no known format", path.display()));
        return Err(error.among(&extension, "the formats are", OTHERS.into_iter().chain(PICTURES)));
    }
    if let Some(option) = options.first() {
        return Err(option
            .error(ErrorKind::Value, format!("a .{extension} file has no view or style"))
            .hint("options are for pictures"));
    }
    if extension == "urdf" {
        return export_robot(interpreter, object, path, scope);
    }
    if extension == "csv" {
        let records = bill(interpreter, object, scope)?;
        return write_table(interpreter, path, &rows(&interpreter.datum(&records)).unwrap_or_default());
    }
    check_body_count(&*interpreter.geometry(object)?)?;
    let solid = interpreter.geometry(object)?.solid.moved(&interpreter.frame(object, scope)?.matrix);
    let bounds = interpreter.working_out(object, true, |work| solid.bounds(work))?.ok_or_else(|| empty(object))?;
    let (millimetres, size) = (unit.millimetres(), in_millimetres(bounds.size().as_slice(), unit.millimetres()));
    match extension.as_str() {
        "stl" => {
            let mesh = interpreter
                .working_out(object, true, |work| Ok(solid.solid.mesh(work)?.transformed(&solid.placement)))?;
            write(interpreter, path, &size, |out| stl::write(out, &mesh, millimetres))?;
            let boxes = interpreter.working_out(object, false, |work| {
                Ok(solid
                    .solid
                    .lumps(work)?
                    .iter()
                    .map(|lump| lump.moved(&solid.placement).rough_bounds())
                    .collect::<Vec<_>>())
            })?;
            warn_of_lost_precision(interpreter, object, &boxes, millimetres);
            Ok(())
        }
        "glb" => {
            let tree = tree(interpreter, object, scope)?;
            write(interpreter, path, &size, |out| glb::write(out, &tree, millimetres))?;
            warn_of_lost_precision(interpreter, object, &[bounds], millimetres);
            Ok(())
        }
        "scad" => {
            let (geometry, placement, mut parts) =
                (interpreter.geometry(object)?, interpreter.frame(object, scope)?.matrix, Vec::new());
            geometry.each_body(&placement, &mut |body| {
                let part = |region: &Region| scad::Part {
                    name: body.path(&title),
                    solid: region.solid.moved(&body.placement),
                    color: region.finish.color.map(|color| color.0),
                };
                parts.extend(body.regions.iter().map(part));
                interpreter.tick()
            })?;
            write(interpreter, path, &size, |out| scad::write(out, &parts, millimetres))
        }
        _ => {
            let bodies = bodies(interpreter, object, scope)?;
            write(interpreter, path, &size, |out| {
                if extension == "obj" {
                    obj::write(out, &bodies, millimetres)
                } else {
                    three_mf::write(out, &bodies, unit, &title)
                }
            })
        }
    }
}

/// Warns if 32-bit numbers are too coarse for any of these boxes, where it is.
fn warn_of_lost_precision(interpreter: &mut Interpreter, object: &Object, boxes: &[Bounds], millimetres: f64) {
    let steps = boxes.iter().flat_map(|bounds| {
        let step = |axis: usize| f64::from(f32::EPSILON) * bounds.low[axis].abs().max(bounds.high[axis].abs());
        (0..3).map(move |axis| (step(axis), bounds.size()[axis]))
    });
    if let Some(step) = steps.filter(|(step, size)| *step > COARSEST_STEP * size).map(|(step, _)| step).reduce(f64::max)
    {
        let step = show_number(round_to_digits(step * millimetres, 1));
        let warning = Error::warning(format!(
            "{} loses precision: so far from the origin, the file's 32-bit numbers are good to about {step} mm",
            object.path()
        ));
        interpreter.remark(warning.hint("move it nearer the origin"));
    }
}

fn export_picture(
    interpreter: &mut Interpreter,
    object: &Object,
    path: &Path,
    options: &[Form],
    scope: &Scope,
) -> Result<()> {
    let extension = extension(path);
    // A DXF is for machines, to which perspective is of no use.
    let picture = Picture::new(interpreter, object, options, scope, (extension == "dxf").then_some("TOP"))?;
    if extension == "gif" {
        let frames = frames(interpreter, &picture)?;
        return write(interpreter, path, &format!("{} frames", frames.len()), |out| {
            gif::write(out, &frames, HUNDREDTHS_PER_FRAME)
        });
    }
    picture.options.refuse(&["MOTION", "FRAMES"], "only a .gif moves")?;
    if extension == "png" {
        let image = picture.image(interpreter)?;
        return write(interpreter, path, &format!("{} x {} pixels", image.width, image.height), |out| {
            png::write(out, &image)
        });
    }
    picture.options.refuse(&["PIXELS"], "this is drawn in lines")?;
    let is_plain = extension == "svg" && !picture.options.has("VIEW") && !picture.options.has("SECTION");
    let page = picture.page(interpreter, if is_plain { Hidden::Shown } else { Hidden::Removed })?;
    write(interpreter, path, &in_millimetres(page.size.as_slice(), 1.0), |out| match extension.as_str() {
        "svg" => svg::write(out, &page),
        "dxf" => dxf::write(out, &page),
        _ => pdf::write(out, &page),
    })
}
