//! `preflow segment`.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;
use preflow::GridSolution;
use preflow_formats::images::{Canvas, MaskFile, OverlayFile, Raster, Strokes};
use preflow_formats::json::list;
use preflow_formats::{Error, check_writable, is_standard_output};
use preflow_problems::Segmenter;
use serde_json::json;

use super::AnswerOptions;
use crate::progress::Bar;

/// About the bytes that a pixel needs, beyond the decoded file: with links along the axes, and with diagonals.
const ROOM: [u64; 2] = [64, 96];

#[derive(Args)]
pub struct Segment {
    /// A PNG, JPEG or TIFF picture, or a .npy picture or volume. Of several frames, each starts from the one before
    #[arg(value_name = "IMAGE", required = true)]
    images: Vec<PathBuf>,
    /// Red strokes on the object and blue ones on the background, or a .npy array with 1 and 2 for them.
    /// Give it once, or once for each frame
    #[arg(long, value_name = "STROKES", required = true)]
    seeds: Vec<PathBuf>,
    /// The mask, white on the object: .png, .tif or .npy. Several frames add their names, or go into a folder
    #[arg(short, long, value_name = "MASK")]
    output: PathBuf,
    /// Write the picture with the object outlined, too
    #[arg(long, value_name = "PICTURE")]
    overlay: Option<PathBuf>,
    /// What an outline costs, against the evidence of colour [default: 50, or 2 in a volume]
    #[arg(long, value_name = "WEIGHT")]
    smoothness: Option<f64>,
    /// Join each pixel to 8 neighbours, or 26 in a volume, for rounder outlines
    #[arg(long)]
    diagonals: bool,
    #[command(flatten)]
    answer: AnswerOptions,
}

/// What became of one frame.
struct Frame<'f> {
    image: &'f Path,
    mask: MaskFile,
    shape: Vec<usize>,
    object: usize,
    value: u64,
    warm: bool,
    /// To read the files, to weigh the grid, and to solve it.
    seconds: [f64; 3],
}

impl Segment {
    pub fn run(self) -> Result<(), Error> {
        self.check_names()?;
        let (bar, room) = (Bar::new(), ROOM[usize::from(self.diagonals)]);
        let (solver, segmenter) = (self.answer.solver(&bar), Segmenter::new().diagonals(self.diagonals));
        let segmenter = self.smoothness.map_or(segmenter, |smoothness| segmenter.smoothness(smoothness));
        let (mut frames, mut kept, mut earlier) = (Vec::new(), None, None::<GridSolution<'_, u32>>);
        for (index, path) in self.images.iter().enumerate() {
            let (start, raster) = (Instant::now(), Raster::read(path, room, &bar)?);
            if let Some(seeds) = self.seeds.get(index) {
                kept = Some(
                    Strokes::new(&Raster::read(seeds, 8, &bar)?, &raster)
                        .map_err(|error| error.in_file(seeds))?,
                );
            }
            let strokes = kept.as_ref().expect("the first frame has strokes");
            let image = raster.image(strokes).map_err(|error| error.in_file(path))?;
            let mask =
                MaskFile::new(self.destination(&self.output, path, MaskFile::ending(strokes))?, strokes)?;
            let overlay = self
                .overlay
                .as_ref()
                .map(|overlay| OverlayFile::new(self.destination(overlay, path, "png")?));
            let overlay = overlay.transpose()?.map(|file| (file, Canvas::new(&raster, strokes)));
            drop(raster);

            let (read, shape) = (start.elapsed(), image.shape().to_vec());
            let grid = segmenter.grid(&{ image }, &strokes.marks)?;
            let built = start.elapsed();
            let solution = match earlier
                .take()
                .filter(|_| frames.last().is_some_and(|last: &Frame<'_>| last.shape == shape))
            {
                Some(earlier) => solver.solve_grid_warm(&grid, &earlier),
                None => solver.solve_grid(&grid),
            };
            let solution = earlier.insert(
                solution.map_err(|error| Error::from(preflow_problems::Error::from(error)).in_file(path))?,
            );
            let seconds = [read, built - read, start.elapsed() - built].map(|time| time.as_secs_f64());

            mask.write(solution.mask(), strokes)?;
            overlay.map_or(Ok(()), |(file, canvas)| file.write(canvas, solution.mask(), strokes))?;
            let object = solution.mask().iter().filter(|&&inside| inside).count();
            frames.push(Frame {
                image: path,
                mask,
                shape,
                object,
                value: solution.value(),
                warm: solution.stats().warm,
                seconds,
            });
        }
        if self.overlay.iter().chain([&self.output]).any(|path| is_standard_output(path)) {
            return Ok(());
        }
        self.answer.print(
            &bar,
            |out| out.add("frames", list(frames.iter().map(Frame::json)))?.end(),
            |out| frames.iter().try_for_each(|frame| frame.summary(out)),
        )
    }

    /// Refuses what would make one result overwrite another.
    fn check_names(&self) -> Result<(), Error> {
        let (frames, seeds, mut stems) = (self.images.len(), self.seeds.len(), HashSet::new());
        if seeds != 1 && seeds != frames {
            return Err(Error::bad(format_args!(
                "give --seeds once, or once for each of the {frames} frames, but not {seeds} times"
            )));
        }
        if let Some(path) = self.images.iter().find(|path| !stems.insert(path.file_stem())) {
            return Err(
                Error::bad("an earlier frame has the same name, so their masks would too").in_file(path)
            );
        }
        let whole = |path: &PathBuf| std::path::absolute(path).ok();
        match self.overlay.as_ref().filter(|&overlay| whole(overlay) == whole(&self.output)) {
            Some(overlay) => {
                Err(Error::bad("the mask and the overlay need different names").in_file(overlay))
            }
            None => Ok(()),
        }
    }

    /// The file for the result of `frame`, where the user has named `given`. In a folder it gets this `ending`.
    fn destination(&self, given: &Path, frame: &Path, ending: &str) -> Result<PathBuf, Error> {
        let (stem, is_film) = (frame.file_stem().unwrap_or_default(), self.images.len() > 1);
        let path = match given.extension().filter(|_| !given.is_dir()) {
            Some(ending) if is_film => {
                let name = [given.file_stem().unwrap_or_default(), stem].join("-".as_ref());
                given.with_file_name(name).with_added_extension(ending)
            }
            None if is_film || given.is_dir() => {
                std::fs::create_dir_all(given).map_err(|error| Error::from(error).in_file(given))?;
                given.join(stem).with_added_extension(ending)
            }
            _ => given.to_owned(),
        };
        self.images.iter().chain(&self.seeds).try_for_each(|input| check_writable(&path, input))?;
        Ok(path)
    }
}

impl Frame<'_> {
    fn json(&self) -> serde_json::Value {
        let Self { image, mask, shape, object, value, warm, seconds: [read, build, solve] } = self;
        json!({
            "image": image.to_string_lossy(), "mask": mask.path().to_string_lossy(), "shape": shape,
            "object_pixels": object, "value": value, "warm": warm,
            "seconds": {"read": read, "build": build, "solve": solve},
        })
    }

    fn summary(&self, out: &mut dyn Write) -> io::Result<()> {
        let (object, pixels) = (self.object, self.shape.iter().product::<usize>());
        let (share, seconds) = (100.0 * object as f64 / pixels as f64, self.seconds[1] + self.seconds[2]);
        writeln!(
            out,
            "{:?}: the object has {object} of {pixels} pixels ({share:.1}%), found in {seconds:.2} s",
            self.mask.path()
        )
    }
}
