//! PNG, JPEG, BMP and WebP, through the `image` crate, with checks for what it would pass over in silence.

use std::io::{Cursor, Read};

use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use crate::{Error, Listener};

/// The file is read in pieces of this size, each only if there is memory for it.
const PIECE: u64 = 64 << 20;
/// What a decoder may allocate for metadata. After that it may have the picture twice more.
const METADATA: u64 = 256 << 20;

/// `start` is the beginning of `reader`. `admit` is asked about the pixels and the bytes of each.
pub(super) fn picture(
    start: &[u8],
    reader: impl Read,
    admit: impl FnOnce(u64, u64) -> Result<(), Error>,
    listener: &dyn Listener,
) -> Result<DynamicImage, Error> {
    let format = match image::guess_format(start) {
        Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Bmp | ImageFormat::WebP)) => format,
        _ if start.is_empty() => return Err(Error::bad("the file is empty")),
        _ => return Err(Error::bad("the file is none of PNG, JPEG, TIFF, BMP, WebP, NIfTI and .npy")),
    };
    let bytes = whole(reader)?;
    let mut reader = ImageReader::with_format(Cursor::new(&bytes), format);
    reader.limits(limits(METADATA));
    let mut decoder = reader.into_decoder().map_err(explain)?;
    let pixels = u64::from(decoder.dimensions().0) * u64::from(decoder.dimensions().1);
    admit(pixels, 2 * u64::from(decoder.color_type().bytes_per_pixel()))?;
    decoder.set_limits(limits(METADATA + 3 * decoder.total_bytes())).map_err(explain)?;

    if format == ImageFormat::Jpeg && !has_jpeg_end(&bytes) {
        return Err(Error::bad("the JPEG file is cut short"));
    }
    let is_animated = match format {
        ImageFormat::Png => {
            PngDecoder::with_limits(Cursor::new(&bytes), limits(METADATA)).and_then(|png| png.is_apng())
        }
        ImageFormat::WebP => WebPDecoder::new(Cursor::new(&bytes)).map(|webp| webp.has_animation()),
        _ => Ok(false),
    };
    if is_animated.unwrap_or(false) {
        listener.notice("the file has several pictures, and only the first is read; give a volume as TIFF");
    }
    let orientation = decoder.orientation().map_err(explain)?;
    let mut picture = DynamicImage::from_decoder(decoder).map_err(explain)?;
    picture.apply_orientation(orientation);
    Ok(picture)
}

pub(super) fn whole(mut reader: impl Read) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    while reader.by_ref().take(PIECE).read_to_end(&mut bytes)? as u64 == PIECE {
        preflow_model::expect_memory(bytes.len() as u64 + PIECE)?;
    }
    Ok(bytes)
}

fn limits(bytes: u64) -> Limits {
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(bytes);
    limits
}

fn explain(error: ImageError) -> Error {
    match error {
        ImageError::Limits(_) => Error::limit(format_args!("the picture is too large to decode: {error}")),
        _ => Error::bad(format_args!(
            "the picture cannot be decoded: {}",
            crate::escape::visible(error.to_string().trim())
        )),
    }
}

/// The decoder fills a scan that breaks off with grey. A thumbnail has an end of its own, so the segments
/// before the first scan are stepped over.
fn has_jpeg_end(bytes: &[u8]) -> bool {
    let mut rest = &bytes[2..];
    loop {
        rest = match *rest {
            [0xff, 0xda, ..] => return memchr::memmem::find(rest, &[0xff, 0xd9]).is_some(),
            [0xff, 0xc0..=0xfe, high, low, ..] => {
                rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default()
            }
            [_, ..] => &rest[1..],
            [] => return false,
        };
    }
}
