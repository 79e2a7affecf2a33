//! SCAN: a simulated cloud of points.

use std::path::PathBuf;

use super::bodies::warn_of_outer_cuts;
use super::files::{check_may_write, path_argument, write_file};
use super::fitted::mesh_of;
use crate::formats::MAX_POINTS;
use crate::formats::cloud::{self, FORMATS, Format};
use crate::knowledge::interpret::{Call, Event, Head, Interpreter, Scope};
use crate::knowledge::limits;
use crate::knowledge::model::Value;
use crate::syntax::{Error, ErrorKind, Form, Result};
use crate::world::fit::Scanner;

const OPTIONS: [&str; 5] = ["POINTS", "NOISE", "OUTLIERS", "FROM", "SEED"];
/// So that FIT can read every file that SCAN writes.
const MOST_POINTS: usize = MAX_POINTS / 2;

pub fn scan(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let is_option = |form: &Form| {
        let is_unknown = |name| matches!(interpreter.head(name, form, call.scope), Head::Unknown);
        form.head().is_some_and(|name| OPTIONS.contains(&name.as_str()) || is_unknown(name))
    };
    let (file, options) = match &call.arguments[1..] {
        [first, rest @ ..] if !is_option(first) => (Some(destination(interpreter, first, call)?), rest),
        all => (None, all),
    };
    let scanner = scanner(interpreter, options, call.scope)?;
    let object = interpreter.object(&call.arguments[0], call.scope)?;
    warn_of_outer_cuts(interpreter, &object, call.scope)?;
    let mesh = mesh_of(interpreter, &object)?.transformed(&interpreter.frame(&object, call.scope)?.matrix);
    let points = interpreter.patiently("scanning", |work| scanner.scan(&mesh, work))?.ok_or_else(|| {
        Error::new(ErrorKind::Geometry, format!("nothing of {} can be seen from there", object.path()))
            .hint("give FROM a point outside it")
    })?;
    let Some((path, format)) = file else {
        return Ok(points.iter().map(|point| Value::from_iter(point.iter().copied())).collect());
    };
    write_file(interpreter, &path, |out| cloud::write(out, &points, format))?;
    interpreter.emit(Event::Status(format!("wrote {}, {} points", path.display(), points.len())));
    interpreter.present(String::new());
    Ok(path.to_string_lossy().as_ref().into())
}

fn destination(interpreter: &mut Interpreter, form: &Form, call: Call) -> Result<(PathBuf, Format)> {
    check_may_write(interpreter, call)?;
    let path = path_argument(interpreter, form, call.scope)?;
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let Some((_, format)) = FORMATS.iter().find(|(name, _)| *name == extension) else {
        let error =
            form.error(ErrorKind::File, format!("the extension of {} names no format for points", path.display()));
        return Err(error.among(&extension, "the formats are", FORMATS.map(|(name, _)| name)));
    };
    Ok((path, *format))
}

fn scanner(interpreter: &mut Interpreter, options: &[Form], scope: &Scope) -> Result<Scanner> {
    let mut scanner = Scanner { count: 2000, noise: 0.0, outliers: 0.0, eye: None, seed: 1 };
    for (index, option) in options.iter().enumerate() {
        let Some((name, [argument])) = option.call() else {
            return Err(option.expected("an option with one value, such as (POINTS 500) or (FROM (0 0 9))"));
        };
        if options[..index].iter().any(|earlier| earlier.head() == Some(name)) {
            return Err(option.error(ErrorKind::Value, format!("{name} is given twice")).hint("give it once"));
        }
        let mut number = |wanted: &str, allows: fn(f64) -> bool| {
            let narrow = |value: &Value| Some(value.as_scalar()?.value).filter(|number| allows(*number));
            interpreter.typed(argument, scope, wanted, narrow)
        };
        match name.as_str() {
            "POINTS" => {
                let wanted = format!("a whole number from 1 to {MOST_POINTS}");
                let is_count = |count: f64| count.fract() == 0.0 && (1.0..=MOST_POINTS as f64).contains(&count);
                scanner.count = number(&wanted, is_count)? as usize;
            }
            "NOISE" => scanner.noise = number("a length, not negative", |noise| (0.0..limits::SIZE).contains(&noise))?,
            "OUTLIERS" => scanner.outliers = number("a fraction from 0 to 1", |share| (0.0..=1.0).contains(&share))?,
            "SEED" => scanner.seed = interpreter.whole_number(argument, scope)?.cast_unsigned(),
            "FROM" => scanner.eye = Some(interpreter.plain_point(argument, scope)?),
            _ => {
                let error = option.error(ErrorKind::Unknown, format!("SCAN has no option {name}"));
                return Err(error.among(name, "the options are", OPTIONS));
            }
        }
    }
    Ok(scanner)
}
