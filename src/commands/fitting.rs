//! FIT: from a cloud of points to a pose and dimensions, with all that casts doubt on them.

use std::path::Path;

use nalgebra::{Isometry3, Point3};

use super::files::{path_argument, read_file};
use super::fitted::{Fitted, Sought, read_sought};
use crate::formats::{MAX_CLOUD_BYTES, read_cloud};
use crate::knowledge::interpret::{Call, Interpreter, Scope, Word};
use crate::knowledge::limits;
use crate::knowledge::model::Value;
use crate::syntax::{Error, ErrorKind, Form, Result, Symbol, Unit, round_to_digits, show_number};
use crate::world::fit::{Cloud, Finding, Fit, Flaw, Residuals, Unknown, fit};

/// Digits past these are below what the search resolves.
const DIGITS: usize = 8;

pub const WORDS: &[Word] = &[
    Word::new(
        "(FIT x points dimension...)",
        "The pose and those dimensions that best fit a cloud of points: an XYZ, CSV or PLY file, or a list.",
    )
    .commands(fit_word)
    .example("(GET (FIT (CUBE) (SCAN ((ROTATE X 20) (CUBE (LENGTH 3)))) LENGTH) 'LENGTH)", "3"),
    Word::new(
        "(SCAN x option...)",
        "Simulated points on a surface: a list, or a file (.xyz, .csv, .ply) if one is named first. The options are POINTS, NOISE, OUTLIERS, FROM and SEED.",
    )
    .commands(super::scanning::scan)
    .example("(LENGTH (SCAN (CUBE) (POINTS 50) (NOISE .01) (OUTLIERS .1) (FROM (5 5 5)) (SEED 2)))", "50"),
];

fn fit_word(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (source, sought) = (&call.arguments[1], read_sought(&call.arguments[2..])?);
    let points = points(interpreter, source, call.scope)?;
    let cloud = Cloud::new(points, sought.len()).map_err(|error| error.at(source.span()))?;
    let mut model = Fitted::new(interpreter, call, &sought)?;
    let unknowns = model.unknowns(cloud.size)?;
    let found = fit(&mut model, &unknowns, &cloud)?;
    remarks(&found, &sought, &unknowns, call).into_iter().for_each(|remark| interpreter.remark(remark));
    let Residuals { rms, rms_of_all, inliers, count, .. } = found.residuals;
    let dimensions = sought
        .iter()
        .zip(found.values)
        .map(|((name, _), value)| (name.as_str(), round_to_digits(value, DIGITS).into()));
    let length = |value: f64| rounded(value, cloud.size);
    Ok(Value::record(dimensions.chain([
        ("transform", transforms(&found.pose, cloud.size)),
        ("rms", length(rms).into()),
        ("inliers", (inliers as f64 / count as f64).into()),
        ("rms-all", length(rms_of_all).into()),
    ])))
}

/// To the last decimal place that counts in a number as large as `scale`.
fn rounded(value: f64, scale: f64) -> f64 {
    let places = 10_f64.powi(DIGITS as i32 - scale.log10().ceil() as i32);
    (value * places).round() / places + 0.0
}

fn transforms(pose: &Isometry3<f64>, size: f64) -> Value {
    let word = |name: &str| Value::from(Symbol::new(name));
    let shift = pose.translation.vector.iter().map(|along| rounded(*along, size).into());
    // Each angle is taken from what the ones before leave over, which stays exact where Z and X turn alike.
    let mut rest = pose.rotation;
    let turns = [("+Z", 2, (1, 0), 1.0), ("+Y", 1, (2, 0), -1.0), ("+X", 0, (2, 1), 1.0)].map(
        |(name, axis, (row, column), sign)| {
            let matrix = rest.to_rotation_matrix();
            let angle = (sign * matrix[(row, column)]).atan2(matrix[(column, column)]);
            rest = nalgebra::UnitQuaternion::from_scaled_axis(nalgebra::Vector3::ith(axis, -angle)) * rest;
            (name, rounded(angle.to_degrees(), 100.0))
        },
    );
    let turns = turns.into_iter().filter(|(_, angle)| *angle != 0.0);
    let turns = turns.map(|(name, angle)| Value::from_iter([word("ROTATE"), word(name), angle.into()]));
    [Value::from_iter([word("TRANSLATE")].into_iter().chain(shift))].into_iter().chain(turns).collect()
}

/// The points in the file that a form names, or in the list that it gives.
fn points(interpreter: &mut Interpreter, form: &Form, scope: &Scope) -> Result<Vec<Point3<f64>>> {
    let path = if form.symbol().is_some_and(Symbol::is_path) {
        path_argument(interpreter, form, scope)?
    } else {
        match interpreter.evaluate(form, scope)? {
            Value::Text(name) => form.span().source.path_to(&name),
            other => {
                let wanted = "a file name in double quotes, or a list of points";
                return listed_points(&other).ok_or_else(|| interpreter.wrong_type(form, &other, wanted));
            }
        }
    };
    read_points(interpreter, &path, scope).map_err(|error| error.at(form.span()))
}

fn listed_points(list: &Value) -> Option<Vec<Point3<f64>>> {
    let Value::List(items) = list else { return None };
    let point = |item: &Value| Some(Point3::from(item.as_vector()?.0.map(|number| number.value)));
    items.iter().map(|item| point(item).filter(|point| point.coords.amax() <= limits::SIZE)).collect()
}

fn read_points(interpreter: &mut Interpreter, path: &Path, scope: &Scope) -> Result<Vec<Point3<f64>>> {
    if path.metadata().is_ok_and(|file| file.len() > MAX_CLOUD_BYTES) {
        let error =
            limits::exceeded(&format!("{} is too large", path.display()), format!("{} MiB", MAX_CLOUD_BYTES >> 20));
        return Err(error.hint("thin the cloud, or save it as binary PLY"));
    }
    let bytes = read_file(path, MAX_CLOUD_BYTES)?;
    let cloud = interpreter.patiently("reading", |_| read_cloud(&bytes))?.map_err(|fault| {
        Error::new(ErrorKind::File, format!("cannot read {}: {fault}", path.display())).or_hint(fault.hint())
    })?;
    let in_force = interpreter.definitions(scope).unit;
    if let Some(stated) = cloud.unit.and_then(|name| Unit::named(&name.to_uppercase())).filter(|unit| *unit != in_force)
    {
        let warning =
            Error::warning(format!("the heading of {} says {stated}, but it is read as {in_force}", path.display()));
        interpreter.remark(warning.hint(format!("begin with (UNITS {stated})")));
    }
    Ok(cloud.points)
}

fn roughly(number: f64) -> String {
    show_number(round_to_digits(number, 3))
}

fn remarks(found: &Fit, sought: &[Sought], unknowns: &[Unknown], call: Call) -> Vec<Error> {
    let Residuals { rms_of_all, inliers, count, cutoff, flaw, .. } = &found.residuals;
    let poor = flaw.as_ref().map(|flaw| poor_fit(flaw, &found.residuals).at(call.arguments[0].span()));
    let doubts = sought.iter().enumerate().filter_map(|(index, (name, place))| {
        Some(doubt(*name, found.values[index], found.findings[index], unknowns[index])?.at(place.span()))
    });
    let slides = found.slides.then(|| {
        let warning = Error::warning("the points do not determine the position: the model can slide along them");
        warning.hint("scan an end of it too")
    });
    let set_aside = (inliers < count).then(|| {
        let (aside, cutoff, all) = (count - inliers, roughly(*cutoff), roughly(*rms_of_all));
        Error::note(format!(
            "set aside {aside} of {count} points, more than {cutoff} from the surface; the rms over all is {all}"
        ))
    });
    poor.into_iter().chain(slides).chain(doubts).chain(set_aside).collect()
}

fn poor_fit(flaw: &Flaw, residuals: &Residuals) -> Error {
    let cause = match flaw {
        Flaw::Misshapen(misfit) => {
            format!("whole patches of points are off the surface, by about {}", roughly(*misfit))
        }
        Flaw::Unexplained(share) => {
            format!("about {:.0}% of the points form a surface that the model lacks", 100.0 * share)
        }
        Flaw::ManyStrays => format!("only {} of {} points are on the surface", residuals.inliers, residuals.count),
        Flaw::Blurred => format!("an rms of {} is large for an object of this size", roughly(residuals.rms)),
    };
    Error::warning(format!("the fit is poor: {cause}"))
        .hint("check the prototype and the unit, name more dimensions, or give nearer starting values")
}

fn doubt(name: Symbol, value: f64, finding: Finding, Unknown { low, high, .. }: Unknown) -> Option<Error> {
    let [value, low, high] = [value, low, high].map(|number| show_number(round_to_digits(number, 5)));
    let undetermined = |why: &str| format!("the points do not determine {name}: {why}");
    let unseen = "scan the side that shows it, or with more points and less noise";
    let (message, hint) = match finding {
        Finding::Determined => return None,
        Finding::Inert => (
            undetermined(&format!("a small change in it does not move the surface, so it stays {value}")),
            "leave it out; a count cannot be fitted, and a fillet must start above zero",
        ),
        Finding::AtLeast => {
            (undetermined(&format!("{value} is the smallest that holds them, and it may be larger")), unseen)
        }
        Finding::AtMost => {
            (undetermined(&format!("{value} is the largest that fits them, and it may be smaller")), unseen)
        }
        Finding::Free => (undetermined(&format!("values on either side of {value} fit as well")), unseen),
        Finding::OnLimit => (
            format!("{name} is {value}, at the limit of its allowed range, {low} to {high}"),
            "the true value may lie beyond; check the unit, or widen the range",
        ),
        Finding::Blocked => (
            format!("{name} stopped at {value}, the limit of what can be built from these starting values"),
            "the true value may lie beyond; look at what the prototype REQUIREs",
        ),
    };
    Some(Error::warning(message).hint(hint))
}
