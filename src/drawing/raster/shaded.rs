//! Lit surfaces with their visible edges.

use std::sync::{Mutex, PoisonError};

use nalgebra::{Matrix3, Vector3, Vector4};
use rayon::prelude::*;

use super::INK_COLOR;
use super::depth_buffer::{DepthBuffer, Patch, Position};
use super::ink::{Ink, Pen};
use super::lighting::lit_color;
use super::normals::{corner_normals, direction, normal_transform};
use super::scanner::Scanner;
use super::triangle::Interpolation;
use crate::drawing::DrawingError;
use crate::drawing::error::check_interrupt;
use crate::drawing::stage::Stage;

/// Each side of a pixel has this many samples.
const SUPERSAMPLING: usize = 4;
/// In pixels. Lower bands suit the cache better, but a body is projected again for each band that it crosses.
const BAND_HEIGHT: usize = 48;

/// The pixels of a picture of `size`, with `margin` pixels to spare around the stage's frame.
pub fn shade(stage: &Stage, size: [usize; 2], margin: f64, pen: Pen) -> Result<Vec<[u8; 4]>, DrawingError> {
    let [width, height] = size;
    let in_samples = |pixels: f64| pixels * SUPERSAMPLING as f64;
    let grid = size.map(|side| side * SUPERSAMPLING);
    let scanner = Scanner::new(stage, grid, in_samples(margin), in_samples(pen.thinnest_body) as usize)?;
    let normals: Vec<_> =
        stage.models.par_iter().map(|model| corner_normals(model.mesh, &model.faceting, !stage.facet_lines)).collect();
    // Lines just outside a band spill into it.
    let overlap = in_samples(pen.width) as usize / 2 + 3;

    let mut pixels = vec![[0; 4]; width * height];
    let bands = Mutex::new(pixels.chunks_mut(width * BAND_HEIGHT).zip((0..).step_by(BAND_HEIGHT)));
    let next_band = || bands.lock().unwrap_or_else(PoisonError::into_inner).next();
    // One task to a thread, rather than to a band, so that the large buffers are allocated once.
    (0..rayon::current_num_threads()).into_par_iter().try_for_each(|_| {
        let (mut buffer, mut ink) = (DepthBuffer::default(), Ink::default());
        while let Some((band, top)) = next_band() {
            check_interrupt(stage.interrupted)?;
            let [first, end]: [usize; 2] = [top, top + band.len() / width].map(|row| row * SUPERSAMPLING);
            scanner.scan(first.saturating_sub(overlap)..grid[1].min(end + overlap), &mut buffer)?;
            ink.trace(&scanner, &buffer, in_samples(pen.width), pen.opacity);
            let mut painter =
                Painter { scanner: &scanner, normals: &normals, buffer: &buffer, ink: &ink, recent: None };
            for (row, y) in band.chunks_mut(width).zip(top..) {
                painter.paint_row(row, y);
            }
        }
        Ok(())
    })?;
    Ok(pixels)
}

/// Turns the samples of a band into pixels.
struct Painter<'a> {
    scanner: &'a Scanner<'a>,
    /// For each model.
    normals: &'a [Vec<Matrix3<f64>>],
    buffer: &'a DepthBuffer,
    ink: &'a Ink,
    /// The patch that was lit last, which is likely to be lit next.
    recent: Option<(u32, NormalField)>,
}

impl Painter<'_> {
    fn paint_row(&mut self, pixels: &mut [[u8; 4]], y: usize) {
        let rows: [_; SUPERSAMPLING] = std::array::from_fn(|offset| {
            let row = y * SUPERSAMPLING + offset;
            (row, self.buffer.row(row), self.ink.row(row))
        });
        let ink_color = Vector3::from(INK_COLOR).cast::<f32>().push(255.0);
        for (x, pixel) in pixels.iter_mut().enumerate() {
            let mut premultiplied = Vector4::zeros();
            // Light varies little within a pixel, so a run of samples on one patch is lit once.
            let mut lit = (u32::MAX, Vector4::zeros());
            for (row, samples, inks) in rows {
                for column in x * SUPERSAMPLING..(x + 1) * SUPERSAMPLING {
                    if samples[column].patch != lit.0 {
                        lit = (samples[column].patch, self.color_at([column, row]));
                    }
                    premultiplied += match inks[column] {
                        0 => lit.1,
                        ink => lit.1 + (ink_color - lit.1) * (f32::from(ink) / 255.0),
                    };
                }
            }
            if premultiplied.w > 0.0 {
                let alpha = premultiplied.w / SUPERSAMPLING.pow(2) as f32;
                let straight = (premultiplied.xyz() * (255.0 / premultiplied.w)).push(alpha);
                *pixel = straight.map(|channel| (channel + 0.5) as u8).into();
            }
        }
    }

    fn color_at(&mut self, [column, row]: Position) -> Vector4<f32> {
        let sample = self.buffer.row(row)[column];
        let Some(patch) = self.buffer.patch(sample) else { return Vector4::zeros() };
        let stage = self.scanner.stage;
        self.recent.take_if(|(recent, _)| *recent != sample.patch);
        let (_, field) =
            self.recent.get_or_insert_with(|| (sample.patch, NormalField::of(patch, self.scanner, self.normals)));
        // A flat scene seen face-on has no depth to speak of.
        let depth_range = stage.bounds.size().z.max(stage.frame.size().max());
        let nearness = 1.0 - (stage.bounds.high.z - f64::from(sample.depth)) / depth_range;
        lit_color(stage.actors[patch.actor].body.color, field.at([column, row]).cast(), nearness as f32).push(255.0)
    }
}

/// The normal at each sample of a patch, in the picture's axes.
enum NormalField {
    TowardViewer,
    Interpolated { corners: Matrix3<f64>, interpolation: Interpolation },
}

impl NormalField {
    fn of(patch: &Patch, Scanner { stage, viewport, .. }: &Scanner, normals: &[Vec<Matrix3<f64>>]) -> NormalField {
        let Some(triangle) = patch.triangle else { return NormalField::TowardViewer };
        let actor = &stage.actors[patch.actor];
        let (mesh, placement) = (&actor.body.mesh, &actor.body.placement);
        let to_picture = stage.camera.to_picture * placement;
        let projected =
            mesh.triangles[triangle].map(|vertex| to_picture * mesh.vertices[vertex as usize].to_homogeneous());
        // Dividing by w makes normals vary evenly along the surface, rather than along its picture.
        let foreshortening = Matrix3::from_diagonal(&projected.map(|corner| corner.w.recip()).into());
        NormalField::Interpolated {
            corners: stage.camera.rotation
                * normal_transform(placement)
                * normals[actor.model][triangle]
                * foreshortening,
            interpolation: Interpolation::across(
                projected.map(|corner| viewport.to_grid((corner.xyz() / corner.w).into())),
            ),
        }
    }

    fn at(&self, [column, row]: Position) -> Vector3<f64> {
        match self {
            NormalField::TowardViewer => Vector3::z(),
            NormalField::Interpolated { corners, interpolation } => {
                direction(corners * interpolation.weights_at(column, row))
            }
        }
    }
}
