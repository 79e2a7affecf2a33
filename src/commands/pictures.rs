//! Pictures and drawings: in files, in the terminal, and as data.

use nalgebra::Point2;

use super::bodies::warn_of_outer_cuts;
use super::overlays::{color_clashes, course, graphic_components};
use super::picture_options::{Look, Options};
use super::scenes::{Staged, cut_for, staged};
use super::sheets::sheet;
use crate::drawing::{self, Colors, Drafting, Drawing, DrawingError, Hidden, Image, Page, Scene, Segment, Style, View};
use crate::formats::inline;
use crate::knowledge::interpret::{Answer, Call, Images, Interpreter, Object, Scope, Word};
use crate::knowledge::model::Value;
use crate::syntax::{Datum, Error, ErrorKind, Form, Kind, Result, round_to_digits, symbol};

const USUAL_PIXELS: (u32, u32) = (1200, 900);
const SHEET_PIXELS: (u32, u32) = (2400, 1700);
/// Degrees to each side.
const STEREO_TURN: f64 = 2.5;

pub const WORDS: &[Word] = &[
    Word::new("(SHOW [x] option...)", "Draws an object in the terminal; IT, if none is given.").evaluates(show).example("(SHOW (CHAIR) (VIEW FRONT))", ""),
    Word::new("(PROJECT x option...)", "A drawing as a record: VISIBLE and HIDDEN segments, VISIBLE-LENGTH and HIDDEN-LENGTH. It is ISO and DASHED unless you say.")
        .evaluates(project)
        .example("(GET (PROJECT (CUBE (LENGTH 2)) (VIEW FRONT)) 'VISIBLE-LENGTH)", "8"),
    Word::new("(OUTLINE x option...)", "The silhouette as a record: LOOPS, AREA and PERIMETER. It is from the TOP unless you say.")
        .evaluates(outline)
        .example("(GET (OUTLINE ((CUBE (LENGTH 3)) (HOLE (BRICK (WIDTH 1) (LENGTH 3))))) 'AREA)", "8"),
];

impl From<DrawingError> for Error {
    fn from(error: DrawingError) -> Self {
        match error {
            DrawingError::Interrupted => Self::interrupted(),
            other => Self::new(ErrorKind::Geometry, other.to_string()),
        }
    }
}

/// An object, and how it is to be seen.
pub struct Picture<'a> {
    pub object: &'a Object,
    pub scope: &'a Scope,
    pub options: Options,
}

impl<'a> Picture<'a> {
    /// `view` names the one to take if none is given; without that, it is three-quarters on and in perspective.
    pub fn new(
        interpreter: &mut Interpreter,
        object: &'a Object,
        forms: &[Form],
        scope: &'a Scope,
        view: Option<&str>,
    ) -> Result<Self> {
        Ok(Self {
            object,
            scope,
            options: Options::read(interpreter, forms, scope, view.and_then(View::named).unwrap_or_default())?,
        })
    }

    fn staged(&self, interpreter: &mut Interpreter) -> Result<Staged> {
        staged(interpreter, self.object, self.scope, cut_for(&self.options, &self.options.view), self.options.explosion)
    }

    pub fn scene(&self, interpreter: &mut Interpreter) -> Result<Scene> {
        let mut staged = self.staged(interpreter)?;
        if self.options.has("CLASHES") {
            color_clashes(interpreter, self.object, self.scope, &mut staged)?;
        }
        staged.scene.bodies.extend(graphic_components(interpreter, self.object)?);
        if let Some(option) = self.options.written("TRACE") {
            staged.scene.bodies.extend(course(interpreter, self.object, option, self.scope)?);
        }
        Ok(staged.scene)
    }

    /// One, or the left eye's and the right's.
    fn views(&self) -> Vec<View> {
        let (view, turns): (_, &[f64]) =
            (self.options.view, if self.options.has("STEREO") { &[-STEREO_TURN, STEREO_TURN] } else { &[0.0] });
        turns.iter().map(|turn| View { azimuth: view.azimuth + turn, ..view }).collect()
    }

    fn drawings(&self, interpreter: &mut Interpreter, usual: Hidden) -> Result<Vec<Drawing>> {
        self.options.refuse(&["CLASHES"], "lines have no colours")?;
        let (scene, views) = (self.scene(interpreter)?, self.views());
        let drafting = Drafting {
            hidden: self.options.hidden(usual)?,
            shows_tangents: true,
            cut: cut_for(&self.options, &self.options.view),
        };
        Ok(interpreter.patiently("drawing", |work| {
            views
                .iter()
                .map(|view| drawing::draft(&scene, view, &drafting, &work.interrupted))
                .collect::<std::result::Result<_, _>>()
        })??)
    }

    pub fn page(&self, interpreter: &mut Interpreter, usual: Hidden) -> Result<Page> {
        if self.options.has("SHEET") {
            return sheet(interpreter, self.object, &self.options, self.scope);
        }
        let (drawings, millimetres) =
            (self.drawings(interpreter, usual)?, interpreter.definitions(self.scope).unit.millimetres());
        Ok(drawing::plain_page(&self.object.path(), &drawings, millimetres, self.options.paper))
    }

    /// The style in which pixels are made straight from the meshes, unless it takes a line drawing.
    pub fn raster_style(&self) -> Option<Style> {
        let is_drawing = ["SHEET", "SECTION", "PAPER"].iter().any(|name| self.options.has(name));
        match self.options.look {
            Some(Look::Shaded) if !self.options.has("SHEET") && !self.options.has("PAPER") => Some(Style::Shaded),
            None if !is_drawing => Some(Style::Shaded),
            Some(Look::Lines(Hidden::Shown)) if !is_drawing => Some(Style::Wire),
            _ => None,
        }
    }

    pub fn image(&self, interpreter: &mut Interpreter) -> Result<Image> {
        let (width, height) =
            self.options.pixels.unwrap_or(if self.options.has("SHEET") { SHEET_PIXELS } else { USUAL_PIXELS });
        let Some(style) = self.raster_style() else {
            let page = self.page(interpreter, Hidden::Removed)?;
            return Ok(interpreter.patiently("drawing", |_| drawing::render_page(&page, width, height))??);
        };
        let (scene, views) = (self.scene(interpreter)?, self.views());
        let each = width / views.len() as u32;
        let render = |interrupted: &_| {
            views
                .iter()
                .map(|view| drawing::render(&scene, view, style, each, height, interrupted))
                .collect::<std::result::Result<Vec<Image>, _>>()
        };
        let halves = interpreter.patiently("drawing", |work| render(&work.interrupted))??;
        let rows = (0..height as usize)
            .flat_map(|row| halves.iter().flat_map(move |half| &half.pixels[row * each as usize..][..each as usize]));
        Ok(Image { width: each * halves.len() as u32, height, pixels: rows.copied().collect() })
    }

    fn text(&self, interpreter: &mut Interpreter) -> Result<String> {
        let screen = interpreter.session.screen;
        if screen.images != Images::None {
            let image = self.image(interpreter)?;
            // A cell is about twice as high as it is wide.
            let columns = screen.columns.min(2 * screen.rows * image.width / image.height).max(1);
            let escape = if screen.images == Images::Kitty {
                inline::kitty(&image, columns)
            } else {
                inline::iterm(&image, columns)
            };
            return escape
                .map_err(|fault| Error::new(ErrorKind::File, format!("the picture cannot be shown: {fault}")));
        }
        let colors = match screen.color_bits {
            _ if !screen.unicode => Colors::Ascii,
            24.. => Colors::True,
            8.. => Colors::Indexed256,
            _ => Colors::None,
        };
        let Some(style) = self.raster_style().filter(|_| !self.options.has("STEREO")) else {
            return Ok(drawing::terminal_page(
                &self.page(interpreter, Hidden::Removed)?,
                screen.columns,
                screen.rows,
                colors,
            )?);
        };
        let (scene, view) = (self.scene(interpreter)?, self.options.view);
        Ok(interpreter.patiently("drawing", |work| {
            drawing::terminal_picture(&scene, &view, style, screen.columns, screen.rows, colors, &work.interrupted)
        })??)
    }
}

fn show(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let is_option = |form: &Form| {
        super::keywords::OPTIONS.iter().any(|option| form.head().is_some_and(|head| head.as_str() == option.name()))
    };
    let it = call.form.derive(Kind::Symbol(symbol!("IT")));
    let (subject, options) =
        call.arguments.split_first().filter(|(first, _)| !is_option(first)).unwrap_or((&it, call.arguments));
    let object = interpreter.object(subject, call.scope)?;
    warn_of_outer_cuts(interpreter, &object, call.scope)?;
    let picture = Picture::new(interpreter, &object, options, call.scope, None)?;
    picture.options.refuse(&["MOTION", "FRAMES"], "only a .gif moves")?;
    let picture = picture.text(interpreter)?;
    let picture = picture.trim_end_matches('\n');
    interpreter.print(Some(Answer { value: Datum::Text(picture.to_owned()), text: Some(picture.to_owned()) }));
    Ok(interpreter.hold(object))
}

/// A number that comes of a drawing, and so has no formula.
fn measure(
    interpreter: &mut Interpreter,
    object: &Object,
    call: Call,
    field: &'static str,
    value: f64,
) -> Result<(&'static str, Value)> {
    let label =
        || Datum::call("GET", [call.form.to_source(), Datum::call("QUOTE", [Datum::symbol(field.to_uppercase())])]);
    Ok((field, interpreter.measure_of(object, round_to_digits(value, 10) + 0.0, label)?.into()))
}

/// Points without the noise of a picture of this size.
fn points<'a>(points: impl IntoIterator<Item = &'a Point2<f64>>, size: f64) -> Value {
    let step = 10_f64.powf((size.log10() - 9.0).floor());
    points
        .into_iter()
        .map(|point| {
            point.iter().map(|each| round_to_digits((each / step).round() * step, 14) + 0.0).collect::<Value>()
        })
        .collect()
}

fn picture_as_data<'a>(
    interpreter: &mut Interpreter,
    object: &'a Object,
    call: Call<'a>,
    view: &str,
) -> Result<Picture<'a>> {
    warn_of_outer_cuts(interpreter, object, call.scope)?;
    interpreter.assume("the points of a drawing stay where they are");
    let picture = Picture::new(interpreter, object, &call.arguments[1..], call.scope, Some(view))?;
    picture.options.refuse(
        &["SHEET", "PAPER", "STEREO", "PIXELS", "MOTION", "FRAMES"],
        "the answer is one view, in the model's own units",
    )?;
    Ok(picture)
}

fn project(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let object = interpreter.object(&call.arguments[0], call.scope)?;
    let Drawing { visible, hidden, frame, .. } =
        picture_as_data(interpreter, &object, call, "ISO")?.drawings(interpreter, Hidden::Dashed)?.remove(0);
    let listed = |segments: &[Segment]| segments.iter().map(|ends| points(ends, frame.size().max())).collect::<Value>();
    let length = |segments: &[Segment]| segments.iter().map(|[from, to]| (to - from).norm()).sum();
    let lengths = [
        measure(interpreter, &object, call, "visible-length", length(&visible))?,
        measure(interpreter, &object, call, "hidden-length", length(&hidden))?,
    ];
    Ok(Value::record([("visible", listed(&visible)), ("hidden", listed(&hidden))].into_iter().chain(lengths)))
}

fn outline(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let object = interpreter.object(&call.arguments[0], call.scope)?;
    let picture = picture_as_data(interpreter, &object, call, "TOP")?;
    picture.options.refuse(&["STYLE", "FACET-LINES", "CLASHES", "TRACE"], "a silhouette has no lines within it")?;
    let (scene, view) = (picture.staged(interpreter)?.scene, picture.options.view);
    let loops = interpreter.patiently("drawing", |work| drawing::outline(&scene, &view, &work.interrupted))??;
    let sides = || {
        loops.iter().flat_map(|corners| {
            corners.iter().zip(corners.iter().cycle().skip(1)).map(|(from, to)| (from - corners[0], to - corners[0]))
        })
    };
    let (area, perimeter): (f64, f64) =
        (sides().map(|(from, to)| from.perp(&to) / 2.0).sum(), sides().map(|(from, to)| (to - from).norm()).sum());
    let size = sides().map(|(from, _)| from.amax()).fold(0.0, f64::max);
    let measures = [
        measure(interpreter, &object, call, "area", area)?,
        measure(interpreter, &object, call, "perimeter", perimeter)?,
    ];
    Ok(Value::record(
        [("loops", loops.iter().map(|corners| points(corners, size)).collect())].into_iter().chain(measures),
    ))
}
