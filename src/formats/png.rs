//! Pictures as PNG.

use std::io::{self, Write};

use png::{BitDepth, ColorType, Compression, Encoder, SrgbRenderingIntent};

use crate::drawing::Image;

/// Dark edges would be lost on a dark page if the background were left transparent.
pub(super) const BACKGROUND: [u8; 3] = [246, 247, 249];

/// Writes the image, opaque, on a near-white background.
pub fn write(out: &mut dyn Write, image: &Image) -> io::Result<()> {
    let mut encoder = Encoder::new(out, image.width, image.height);
    encoder.set_color(ColorType::Rgb);
    encoder.set_depth(BitDepth::Eight);
    encoder.set_compression(Compression::Balanced);
    encoder.set_source_srgb(SrgbRenderingIntent::Perceptual);
    let pixels: Vec<_> = image.pixels.iter().copied().map(over_background).collect();
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels.as_flattened())?;
    Ok(writer.finish()?)
}

pub(super) fn over_background(pixel: [u8; 4]) -> [u8; 3] {
    let alpha = u32::from(pixel[3]);
    std::array::from_fn(|channel| {
        let mixed = u32::from(pixel[channel]) * alpha + u32::from(BACKGROUND[channel]) * (255 - alpha);
        ((mixed + 127) / 255) as u8
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pixels_read_back_over_the_background() {
        let image = Image { width: 3, height: 1, pixels: vec![[9, 9, 9, 0], [10, 20, 30, 255], [0, 0, 0, 128]] };
        let mut file = Vec::new();
        write(&mut file, &image).unwrap();
        let mut pixels = [[0; 3]; 3];
        png::Decoder::new(io::Cursor::new(file)).read_info().unwrap().next_frame(pixels.as_flattened_mut()).unwrap();
        assert_eq!(pixels, [BACKGROUND, [10, 20, 30], [123, 123, 124]]);
    }

    #[test]
    fn an_image_without_its_pixels_is_an_error() {
        for side in [0, 2] {
            assert!(write(&mut Vec::new(), &Image { width: side, height: side, pixels: Vec::new() }).is_err());
        }
    }
}
