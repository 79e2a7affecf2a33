//! Moving pictures: a motion there and back, or else one turn round the object.

use std::sync::Arc;

use nalgebra::{Matrix4, Point3};

use super::overlays::{bounds_of, in_each_state};
use super::pictures::Picture;
use crate::algebra::sin_cos_degrees;
use crate::drawing::{self, Body, Image, Scene, Style, View};
use crate::knowledge::interpret::Interpreter;
use crate::knowledge::limits;
use crate::solid::{Bounds, Mesh};
use crate::syntax::{Error, ErrorKind, Result};

const USUAL_PIXELS: (u32, u32) = (640, 480);
const USUAL_FRAMES: usize = 40;
pub const HUNDREDTHS_PER_FRAME: u16 = 6;

/// A body with nothing to show, which makes every frame hold these points and so keeps the camera still.
fn anchor(vertices: Vec<Point3<f64>>) -> Body {
    Body { mesh: Arc::new(Mesh { vertices, ..Mesh::default() }), placement: Matrix4::identity(), color: [0; 3] }
}

fn corners(Bounds { low, high }: Bounds) -> [Point3<f64>; 8] {
    std::array::from_fn(|corner| Point3::from([0, 1, 2].map(|i| if corner >> i & 1 == 0 { low[i] } else { high[i] })))
}

/// Two rings that hold a scene, and look the same from each of so many sides.
fn drum(scene: &Scene, sides: usize) -> Vec<Point3<f64>> {
    let Some(all) = scene.bodies.iter().filter_map(bounds_of).reduce(|a, b| a.union(&b)) else { return Vec::new() };
    let (centre, radius, count) = (all.centre(), 1.01 * all.size().xy().norm() / 2.0, 8 * sides);
    let at = |step: usize| {
        let (sin, cos) = sin_cos_degrees(360.0 * step as f64 / count as f64);
        [all.low.z, all.high.z].map(|z| Point3::new(centre.x + radius * cos, centre.y + radius * sin, z))
    };
    (0..count).flat_map(at).collect()
}

pub fn frames(interpreter: &mut Interpreter, picture: &Picture) -> Result<Vec<Image>> {
    let (options, view) = (&picture.options, picture.options.view);
    options.refuse(&["SHEET", "PAPER", "STEREO"], "a moving picture is one plain view")?;
    let style = picture.raster_style().or(options.look.is_none().then_some(Style::Shaded));
    let style = style.ok_or_else(|| {
        Error::new(ErrorKind::Value, "a moving picture is SHADED or WIRE").hint("leave out the STYLE")
    })?;
    let ((width, height), count) = (options.pixels.unwrap_or(USUAL_PIXELS), options.frames.unwrap_or(USUAL_FRAMES));
    if count as f64 * f64::from(width) * f64::from(height) > limits::MOVING_PIXELS as f64 {
        return Err(limits::exceeded("the frames have too many pixels in all", limits::MOVING_PIXELS)
            .hint("lower FRAMES or PIXELS"));
    }
    let (anchor, shots): (Body, Vec<(Scene, View)>) = match options.written("MOTION") {
        Some(motion) => {
            options.refuse(&["TRACE"], "MOTION shows the same")?;
            let scenes = in_each_state(
                interpreter,
                picture.object,
                (motion, count - 1),
                picture.scope,
                |interpreter, object| {
                    Picture { object, scope: picture.scope, options: options.clone() }.scene(interpreter)
                },
            )?;
            let points = scenes.iter().flat_map(|scene| &scene.bodies).filter_map(bounds_of).flat_map(corners);

            (anchor(points.collect()), scenes.into_iter().map(|scene| (scene, view)).collect())
        }
        None => {
            let scene = picture.scene(interpreter)?;
            let turned = |frame: usize| {
                (scene.clone(), View { azimuth: view.azimuth + 360.0 * frame as f64 / count as f64, ..view })
            };
            (anchor(drum(&scene, count)), (0..count).map(turned).collect())
        }
    };
    let mut frames: Vec<Image> = interpreter.patiently("drawing", |work| {
        work.expect(shots.len());
        let shoot = |(mut scene, view): (Scene, View)| {
            work.advance(1);
            scene.bodies.push(anchor.clone());
            drawing::render(&scene, &view, style, width, height, &work.interrupted)
        };
        shots.into_iter().map(shoot).collect::<std::result::Result<_, _>>()
    })??;
    if options.has("MOTION") {
        frames.extend(Vec::from_iter(frames[1..frames.len() - 1].iter().rev().cloned()));
    }
    Ok(frames)
}
