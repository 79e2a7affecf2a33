//! Moving pictures as GIF.

use std::io::{self, Write};
use std::ops::Range;

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::invalid_input;
use super::palette::Palette;
use super::png::{BACKGROUND, over_background};
use crate::drawing::Image;

/// Writes a loop without end, opaque, on the background of a PNG.
///
/// All frames share one palette and none is dithered, so what stands still does not flicker.
pub fn write(out: &mut dyn Write, frames: &[Image], hundredths_per_frame: u16) -> io::Result<()> {
    let (width, height) = common_size(frames)?;
    let changes = frames.par_windows(2).map(|pair| Patch::of_change(&pair[0], &pair[1]));
    let patches: Vec<Patch> = frames[..1].par_iter().map(Patch::whole).chain(changes).collect();

    let mut counts = FxHashMap::default();
    for (color, length) in patches.iter().flat_map(Patch::runs) {
        *counts.entry(color).or_default() += length;
    }
    let palette = Palette::fitting(counts, BACKGROUND);
    let compressed: Vec<Frame> =
        patches.par_iter().map(|patch| patch.compress(&palette, hundredths_per_frame)).collect();

    let encode = || {
        let mut encoder = Encoder::new(out, width, height, palette.colors.as_flattened())?;
        encoder.set_repeat(Repeat::Infinite)?;
        compressed.iter().try_for_each(|frame| encoder.write_lzw_pre_encoded_frame(frame))?;
        encoder.into_inner().map(drop)
    };
    encode().map_err(|error| match error {
        EncodingError::Io(error) => error,
        other => io::Error::other(other),
    })
}

fn common_size(frames: &[Image]) -> io::Result<(u16, u16)> {
    let first = frames.first().ok_or_else(|| invalid_input("a GIF needs at least one frame"))?;
    let (Ok(width @ 1..), Ok(height @ 1..)) = (u16::try_from(first.width), u16::try_from(first.height)) else {
        return Err(invalid_input("a GIF must be from 1 to 65535 pixels each way"));
    };
    let size = (first.width, first.height, usize::from(width) * usize::from(height));
    if frames.iter().any(|frame| (frame.width, frame.height, frame.pixels.len()) != size) {
        return Err(invalid_input("the frames of a GIF must all be of one size"));
    }
    Ok((width, height))
}

/// A rectangle of an image.
struct Patch<'a> {
    image: &'a Image,
    columns: Range<usize>,
    rows: Range<usize>,
}

fn rows_of(image: &Image) -> impl Iterator<Item = &[[u8; 4]]> {
    image.pixels.chunks_exact(image.width as usize)
}

impl<'a> Patch<'a> {
    fn whole(image: &'a Image) -> Self {
        Self { image, columns: 0..image.width as usize, rows: 0..image.height as usize }
    }

    /// The least that holds every change. A frame with none still takes its time, and so needs a pixel.
    fn of_change(before: &Image, image: &'a Image) -> Self {
        let changed_rows = rows_of(before).zip(rows_of(image)).enumerate().filter_map(|(row, (old, new))| {
            let changes = || old.iter().zip(new).map(|(old, new)| old != new);
            let (first, last) = (changes().position(|differs| differs)?, changes().rposition(|differs| differs)?);
            Some((first..last + 1, row..row + 1))
        });
        let span = |a: Range<usize>, b: Range<usize>| a.start.min(b.start)..a.end.max(b.end);
        let (columns, rows) = changed_rows.reduce(|a, b| (span(a.0, b.0), span(a.1, b.1))).unwrap_or((0..1, 0..1));
        Self { image, columns, rows }
    }

    /// Each colour and how many times it repeats, row by row. Most of a picture is long runs.
    fn runs(&self) -> impl Iterator<Item = ([u8; 3], usize)> {
        (rows_of(self.image).skip(self.rows.start).take(self.rows.len()))
            .flat_map(|row| row[self.columns.clone()].chunk_by(|a, b| a == b))
            .map(|run| (over_background(run[0]), run.len()))
    }

    fn compress(&self, palette: &Palette, delay: u16) -> Frame<'static> {
        let mut indices = Vec::with_capacity(self.columns.len() * self.rows.len());
        for (color, length) in self.runs() {
            indices.resize(indices.len() + length, palette.index(color));
        }
        let mut frame = Frame {
            delay,
            dispose: DisposalMethod::Keep,
            left: self.columns.start as u16,
            top: self.rows.start as u16,
            width: self.columns.len() as u16,
            height: self.rows.len() as u16,
            buffer: indices.into(),
            ..Frame::default()
        };
        frame.make_lzw_pre_encoded();
        frame
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn image(width: u32, height: u32, pixel: impl Fn(u32, u32) -> [u8; 4]) -> Image {
        Image { width, height, pixels: (0..width * height).map(|at| pixel(at % width, at / width)).collect() }
    }

    /// For each frame, the rectangle that is stored and all that a viewer then shows.
    fn played(frames: &[Image]) -> Vec<([u16; 4], Vec<[u8; 3]>)> {
        let mut file = Vec::new();
        write(&mut file, frames, 7).unwrap();
        let mut decoder = gif::Decoder::new(file.as_slice()).unwrap();
        let (palette, width) = (decoder.global_palette().unwrap().as_chunks().0.to_vec(), decoder.width() as usize);
        let (mut screen, mut shown) = (vec![[0; 3]; frames[0].pixels.len()], Vec::new());
        while let Some(frame) = decoder.read_next_frame().unwrap() {
            assert_eq!((frame.delay, &frame.palette, frame.transparent), (7, &None, None));
            for (at, &index) in frame.buffer.iter().enumerate() {
                let (x, y) = (at % frame.width as usize, at / frame.width as usize);
                screen[(y + frame.top as usize) * width + x + frame.left as usize] = palette[index as usize];
            }
            shown.push(([frame.left, frame.top, frame.width, frame.height], screen.clone()));
        }
        assert_eq!(decoder.repeat(), Repeat::Infinite);
        shown
    }

    #[test]
    fn few_colours_are_exact_and_only_changes_are_stored() {
        let dot = |at| image(9, 6, |x, y| if (x, y) == at { [200, 30, 40, 255] } else { [0, 0, 0, x as u8 * 9] });
        let frames = [(1, 4), (5, 2), (5, 2), (8, 5)].map(dot);
        let (rectangles, screens): (Vec<_>, Vec<_>) = played(&frames).into_iter().unzip();
        assert_eq!(rectangles, [[0, 0, 9, 6], [1, 2, 5, 3], [0, 0, 1, 1], [5, 2, 4, 4]]);
        assert_eq!(screens, frames.map(|frame| frame.pixels.into_iter().map(over_background).collect::<Vec<_>>()));
        assert_eq!(played(&[image(2, 1, |_, _| [0; 4])])[0].1, [BACKGROUND; 2]);
    }

    #[test]
    fn many_colours_come_close_and_the_background_stays_exact() {
        let frames = [0, 90].map(|blue| image(256, 64, |x, y| [x as u8, 128, blue, y as u8 * 4]));
        for (frame, (_, screen)) in frames.iter().zip(played(&frames)) {
            assert_eq!(screen[..256], [BACKGROUND; 256]);
            let wanted = frame.pixels.iter().copied().flat_map(over_background);
            let worst = wanted.zip(screen.as_flattened()).map(|(wanted, &shown)| wanted.abs_diff(shown)).max();
            assert!(worst <= Some(20), "{worst:?}");
        }
    }

    #[test]
    fn what_does_not_fit_is_refused_before_anything_is_written() {
        let blank = |width, height| image(width, height, |_, _| [0; 4]);
        for frames in [vec![], vec![blank(0, 3)], vec![blank(65_536, 1)], vec![blank(2, 3), blank(3, 2)]] {
            let mut file = Vec::new();
            assert!(write(&mut file, &frames, 4).is_err() && file.is_empty());
        }
    }
}
