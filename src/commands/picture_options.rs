//! The options of pictures and drawings.

use crate::algebra::Direction;
use crate::drawing::{Hidden, Paper, Projection, View};
use crate::knowledge::interpret::{Interpreter, Scope, Word};
use crate::syntax::{Error, ErrorKind, Form, Result};

pub const STYLES: [(&str, Look); 4] = [
    ("WIRE", Look::Lines(Hidden::Shown)),
    ("HIDDEN", Look::Lines(Hidden::Removed)),
    ("DASHED", Look::Lines(Hidden::Dashed)),
    ("SHADED", Look::Shaded),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    Lines(Hidden),
    Shaded,
}

#[derive(Clone)]
pub struct Options {
    pub view: View,
    pub look: Option<Look>,
    pub pixels: Option<(u32, u32)>,
    pub frames: Option<usize>,
    /// A plane square to an axis, and where along the direction it is.
    pub section: Option<(Direction, f64)>,
    pub explosion: Option<f64>,
    pub paper: Option<Paper>,
    /// The arguments of each DIMENSION.
    pub callouts: Vec<Form>,
    /// Each as it was written, by name.
    given: Vec<(&'static str, Form)>,
}

pub fn one_of<T: Copy>(
    interpreter: &mut Interpreter,
    form: &Form,
    scope: &Scope,
    what: &str,
    choices: &[(&str, T)],
) -> Result<T> {
    let name = interpreter.label(form, scope, &format!("a {what}"))?;
    let unknown = || {
        form.error(ErrorKind::Unknown, format!("unknown {what} {name}")).among(
            name,
            &format!("the {what}s are"),
            choices.iter().map(|(known, _)| *known),
        )
    };
    choices.iter().find(|(known, _)| *known == name.as_str()).map(|(_, choice)| *choice).ok_or_else(unknown)
}

impl Options {
    /// `view` is the one to take if none is given.
    pub fn read(interpreter: &mut Interpreter, forms: &[Form], scope: &Scope, view: View) -> Result<Self> {
        let mut options = Self {
            view,
            look: None,
            pixels: None,
            frames: None,
            section: None,
            explosion: None,
            paper: None,
            callouts: Vec::new(),
            given: Vec::new(),
        };
        let mut perspective = None;
        for form in forms {
            let (name, arguments) = form
                .call()
                .or_else(|| Some((form.symbol()?, &[])))
                .ok_or_else(|| form.expected("an option, such as (VIEW FRONT)"))?;
            let mut number = |index: usize| {
                arguments.get(index).map(|form| interpreter.number(form, scope).map(|number| number.value)).transpose()
            };
            match (name.as_str(), arguments) {
                ("VIEW", [_, _]) => {
                    let (azimuth, elevation) = (number(0)?.unwrap_or(0.0), number(1)?.unwrap_or(0.0));
                    options.view = View { azimuth, elevation, projection: Projection::Parallel, ..options.view };
                }
                ("VIEW", [named]) => {
                    let View { azimuth, elevation, .. } = one_of(
                        interpreter,
                        named,
                        scope,
                        "view",
                        &View::NAMES.map(|name| (name, View::named(name).unwrap_or_default())),
                    )?;
                    options.view = View { azimuth, elevation, projection: Projection::Parallel, ..options.view };
                }
                ("STYLE", [style]) => options.look = Some(one_of(interpreter, style, scope, "style", &STYLES)?),
                ("PERSPECTIVE", [] | [_]) => perspective = Some(Projection::Perspective { distance: number(0)? }),
                ("STEREO", []) => perspective = perspective.or(Some(Projection::Perspective { distance: None })),
                ("GAZE", [point]) => options.view.gaze = Some(interpreter.point(point, scope)?.values().into()),
                ("FACET-LINES", []) => options.view.facet_lines = true,
                ("PIXELS", [width, height]) => {
                    let mut side =
                        |form| interpreter.whole_number(form, scope).map(|count| u32::try_from(count).unwrap_or(0));
                    options.pixels = Some((side(width)?, side(height)?));
                }
                ("SECTION", [direction] | [direction, _]) => {
                    let offset = number(1)?.unwrap_or(0.0);
                    options.section = Some((interpreter.direction(direction, scope)?, offset));
                }
                ("EXPLODE", [] | [_]) => options.explosion = Some(number(0)?.unwrap_or(1.0)),
                ("SHEET" | "FIRST-ANGLE" | "CLASHES", []) | ("TITLE", [_]) | ("TRACE" | "MOTION", [_] | [_, _, _]) => {}
                ("FRAMES", [count]) => {
                    let frames = interpreter.whole_number(count, scope)?;
                    let frames = usize::try_from(frames).ok().filter(|frames| (2..=1000).contains(frames));
                    options.frames = Some(frames.ok_or_else(|| count.expected("from 2 to 1000 frames"))?);
                }
                ("SHEET" | "PAPER", [paper]) => {
                    options.paper = Some(one_of(interpreter, paper, scope, "paper size", &Paper::NAMED)?)
                }
                ("DIMENSION", [_, _] | [_, _, _]) => options.callouts.push(form.clone()),
                _ => return Err(bad_option(form, name.as_str())),
            }
            options.given.push((name.as_str(), form.clone()));
        }
        options.view.projection = perspective.unwrap_or(options.view.projection);
        if options.has("SHEET") {
            options.refuse(&["VIEW", "PERSPECTIVE", "STEREO", "GAZE", "FACET-LINES"], "a SHEET has its own views")?;
            options.refuse(&["TRACE", "CLASHES"], "a SHEET shows the object alone")?;
        } else {
            options.refuse(&["FIRST-ANGLE", "DIMENSION", "TITLE"], "it belongs to a (SHEET)")?;
        }
        Ok(options)
    }

    pub fn written(&self, name: &str) -> Option<&Form> {
        self.given.iter().rfind(|(given, _)| *given == name).map(|(_, form)| form)
    }

    pub fn has(&self, name: &str) -> bool {
        self.written(name).is_some()
    }

    /// An option that would do nothing is an error, not passed over.
    pub fn refuse(&self, names: &[&str], reason: &str) -> Result<()> {
        let Some((name, form)) = self.given.iter().find(|(given, _)| names.contains(given)) else { return Ok(()) };
        Err(form.error(ErrorKind::Value, format!("{name} has no effect here: {reason}")).hint("leave it out"))
    }

    /// How lines are drawn, where there can only be lines.
    pub fn hidden(&self, usual: Hidden) -> Result<Hidden> {
        match self.look {
            Some(Look::Lines(hidden)) => Ok(hidden),
            Some(Look::Shaded) => Err(Error::new(ErrorKind::Value, "this is made of lines, so it cannot be SHADED")
                .hint("export a plain .png")),
            None => Ok(usual),
        }
    }
}

fn bad_option(form: &Form, name: &str) -> Error {
    let options = super::keywords::OPTIONS;
    match options.iter().find(|option| option.name() == name) {
        Some(option) => form.expected(&option.usage.replace(" | ", " or ")),
        None => form.error(ErrorKind::Unknown, format!("unknown option {name}")).among(
            name,
            "the options are",
            options.iter().map(Word::name),
        ),
    }
}
