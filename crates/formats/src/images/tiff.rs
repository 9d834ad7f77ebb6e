//! What the `image` crate leaves out of a TIFF file: its palette, and whether more pictures follow.

use image::{DynamicImage, Rgb, RgbImage};

/// Tags and values, from the TIFF 6.0 specification.
const PHOTOMETRIC: usize = 262;
const COLOR_MAP: usize = 320;
const BLACK_IS_ZERO: u16 = 1;
const PALETTE: usize = 3;

#[derive(Default)]
pub(super) struct Directory {
    pub has_more: bool,
    palette: Option<Vec<Rgb<u8>>>,
}

impl Directory {
    /// Reads the first directory. A picture with a palette of 256 colours is marked as a grey one, so that
    /// the decoder gives its indices. `None` leaves a damaged file, or a BigTIFF, to the decoder.
    pub fn take(bytes: &mut [u8]) -> Option<Self> {
        let is_big = bytes.starts_with(b"MM");
        let number = |at: usize, width: usize| {
            let digits = bytes.get(at..at.checked_add(width)?)?.iter().enumerate();
            Some(
                digits
                    .map(|(place, &byte)| {
                        usize::from(byte) << (8 * if is_big { width - 1 - place } else { place })
                    })
                    .sum::<usize>(),
            )
        };
        let first = number(4, 4).filter(|_| number(2, 2) == Some(42))?;
        let (entries, end) = (first + 2, first + 2 + 12 * number(first, 2)?);
        let has_more = number(end, 4)? != 0;
        let entry = |tag| (entries..end).step_by(12).find(|&at| number(at, 2) == Some(tag));
        let photometric = entry(PHOTOMETRIC)? + 8;
        if number(photometric, 2)? != PALETTE {
            return Some(Self { has_more, palette: None });
        }
        let map = number(entry(COLOR_MAP).filter(|at| number(at + 4, 4) == Some(3 * 256))? + 8, 4)?;
        let level =
            |channel: usize, index: usize| Some((number(map + 2 * (256 * channel + index), 2)? >> 8) as u8);
        let palette = (0..256).map(|index| Some(Rgb([level(0, index)?, level(1, index)?, level(2, index)?])));
        let palette = Some(palette.collect::<Option<_>>()?);
        let grey = if is_big { BLACK_IS_ZERO.to_be_bytes() } else { BLACK_IS_ZERO.to_le_bytes() };
        bytes[photometric..][..2].copy_from_slice(&grey);
        Some(Self { has_more, palette })
    }

    /// Looks the decoder's indices up, if they are such.
    pub fn colour(&self, picture: DynamicImage) -> DynamicImage {
        match (&self.palette, picture.as_luma8()) {
            (Some(palette), Some(indices)) => {
                let colour = |x, y| palette[usize::from(indices[(x, y)][0])];
                RgbImage::from_fn(indices.width(), indices.height(), colour).into()
            }
            _ => picture,
        }
    }
}
