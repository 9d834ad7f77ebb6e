//! Segmentation from brush strokes (Boykov and Jolly, 2001).

mod colours;
mod contrast;
mod image;

pub use image::Image;

use preflow::Grid;

use crate::Error;
use colours::Colours;

/// The weight of one natural unit of evidence.
const NAT: f64 = 16.0;
/// Far below this, every link is already stronger than all evidence.
const MOST_SMOOTHNESS: f64 = 1e6;

/// What the user has said about a pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stroke {
    /// Nothing.
    #[default]
    Unmarked,
    /// It belongs to the object.
    Object,
    /// It does not.
    Background,
}

/// Turns an image and its strokes into a [`Grid`] whose mask is the object.
///
/// A marked pixel has a terminal weight of `u32::MAX`, so a later stroke is that same edit of an
/// [`IncrementalGrid`](preflow::IncrementalGrid). For the frames of a film, see
/// [`Solver::solve_grid_warm`](preflow::Solver::solve_grid_warm).
///
/// ```
/// use preflow_problems::{Image, Segmenter, Stroke};
///
/// let image = Image::new(&[2, 4], &[10u8, 12, 200, 205, 11, 9, 13, 199])?;
/// let mut strokes = [Stroke::Unmarked; 8];
/// (strokes[0], strokes[3]) = (Stroke::Background, Stroke::Object);
///
/// let grid = Segmenter::new().smoothness(1.0).grid(&image, &strokes)?;
/// let solution = preflow::Solver::new().solve_grid(&grid)?;
/// assert_eq!(solution.mask(), [false, false, true, true, false, false, false, true]);
/// # Ok::<(), preflow_problems::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Segmenter {
    smoothness: Option<f64>,
    diagonals: bool,
}

impl Segmenter {
    /// With links along the axes only.
    pub fn new() -> Self {
        Self { smoothness: None, diagonals: false }
    }

    /// Sets what it costs to part two equal neighbours, in natural units of evidence from colour. More
    /// gives shorter outlines. The default is 50 for a picture, and 2 for a volume, whose surfaces are larger.
    pub fn smoothness(self, smoothness: f64) -> Self {
        Self { smoothness: Some(smoothness), ..self }
    }

    /// Joins each pixel to 8 neighbours, or 26 in a volume. Outlines get rounder, and the solve slower.
    pub fn diagonals(self, diagonals: bool) -> Self {
        Self { diagonals, ..self }
    }

    /// Learns the colours of both sides from `strokes`, which has an entry for each pixel, and weighs every link.
    ///
    /// # Errors
    ///
    /// Strokes of another size or without one of the two kinds, a smoothness outside 0 to 10⁶, or too
    /// little memory.
    pub fn grid(&self, image: &Image, strokes: &[Stroke]) -> Result<Grid<'static, u32>, Error> {
        let pixels = image.samples.len() / image.channels;
        if strokes.len() != pixels {
            return Err(Error::Input(format!(
                "the image has {pixels} pixels, but the strokes have {}",
                strokes.len()
            )));
        }
        for (class, name) in [(Stroke::Object, "object"), (Stroke::Background, "background")] {
            if !strokes.contains(&class) {
                return Err(Error::Input(format!("no stroke marks the {name}")));
            }
        }
        if self.smoothness.is_some_and(|smoothness| !(0.0..=MOST_SMOOTHNESS).contains(&smoothness)) {
            return Err(Error::Input(format!("the smoothness must be from 0 to {MOST_SMOOTHNESS}")));
        }
        match image.channels {
            1 => self.weigh::<1>(image, strokes),
            2 => self.weigh::<2>(image, strokes),
            3 => self.weigh::<3>(image, strokes),
            _ => self.weigh::<4>(image, strokes),
        }
    }

    fn weigh<const N: usize>(&self, image: &Image, strokes: &[Stroke]) -> Result<Grid<'static, u32>, Error> {
        let (pixels, unused) = (image.samples.as_chunks::<N>().0, 3 - image.shape.len());
        let shape: [usize; 3] =
            std::array::from_fn(|axis| axis.checked_sub(unused).map_or(1, |axis| image.shape[axis]));
        let offsets = self.offsets(shape);
        preflow_model::expect_memory((pixels.len() * 4 * (2 + offsets.len())) as u64)?;

        let colours = Colours::learn(pixels, strokes);
        let (source, sink): (Vec<_>, Vec<_>) = (pixels.iter().zip(strokes))
            .map(|(pixel, stroke)| match (stroke, colours.evidence(pixel)) {
                (Stroke::Object, _) => (u32::MAX, 0),
                (Stroke::Background, _) => (0, u32::MAX),
                (Stroke::Unmarked, evidence) => {
                    (evidence.max(0).unsigned_abs(), evidence.min(0).unsigned_abs())
                }
            })
            .unzip();
        let smoothness = self.smoothness.unwrap_or(if shape.contains(&1) { 50.0 } else { 2.0 });
        // Diagonals share the cost of a cut with the axes, so that it stays about the same.
        let crossed =
            offsets.iter().map(|offset| offset[2].abs() as f64 / length(offset)).sum::<f64>().max(1.0);
        offsets.iter().try_fold(Grid::new(&image.shape, source, sink)?, |grid, offset| {
            let most = NAT * smoothness / crossed / length(offset);
            Ok(grid.links(&offset[unused..], contrast::links(pixels, shape, *offset, most))?)
        })
    }

    /// One of each two opposite neighbours.
    fn offsets(&self, shape: [usize; 3]) -> Vec<[isize; 3]> {
        let later = (14..27).map(|place| [place / 9 - 1, place / 3 % 3 - 1, place % 3 - 1]);
        let fits =
            |offset: &[isize; 3]| offset.iter().zip(shape).all(|(&step, extent)| step == 0 || extent > 1);
        later.filter(|offset| fits(offset) && (self.diagonals || length(offset) == 1.0)).collect()
    }
}

fn length(offset: &[isize; 3]) -> f64 {
    (offset.iter().map(|step| step * step).sum::<isize>() as f64).sqrt()
}

impl Default for Segmenter {
    fn default() -> Self {
        Self::new()
    }
}
