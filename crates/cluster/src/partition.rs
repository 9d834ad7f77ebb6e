//! Which region each vertex belongs to.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use preflow_formats::Error;
use preflow_model::Vertex;

/// The most regions.
pub const MOST_REGIONS: usize = 4096;

/// Regions of vertices. Within one, they are numbered from 0 in ascending order.
pub struct Partition(Kind);

enum Kind {
    /// The first vertex of each region, and then the number of vertices.
    Ranges(Vec<Vertex>),
    Listed {
        regions: Vec<u16>,
        places: Vec<Vertex>,
        sizes: Vec<Vertex>,
    },
}

impl Partition {
    /// So many ranges of about the same size.
    pub fn even(vertices: usize, regions: usize) -> Self {
        Self::ranges(
            (0..=regions as u64)
                .map(|region| (vertices as u64 * region / regions as u64) as Vertex)
                .collect(),
        )
    }

    pub(crate) fn ranges(bounds: Vec<Vertex>) -> Self {
        Self(Kind::Ranges(bounds))
    }

    /// Reads the file that METIS writes: the region of each of the `vertices`, one to a line.
    pub fn read(path: &Path, vertices: usize) -> Result<Self, Error> {
        preflow_model::expect_memory(6 * vertices as u64)?;
        Self::parse(path, vertices).map_err(|error| error.in_file(path))
    }

    fn parse(path: &Path, vertices: usize) -> Result<Self, Error> {
        let (mut file, mut line) = (BufReader::new(File::open(path)?), Vec::new());
        let (mut regions, mut places, mut sizes) =
            (Vec::with_capacity(vertices), Vec::with_capacity(vertices), vec![0]);
        for number in 1.. {
            line.clear();
            if file.by_ref().take(256).read_until(b'\n', &mut line)? == 0 {
                break;
            }
            let text = String::from_utf8_lossy(&line);
            let region = match text.trim_start_matches('\u{feff}').trim() {
                "" => continue,
                text => {
                    text.parse::<u16>().ok().filter(|&region| usize::from(region) < MOST_REGIONS).ok_or_else(
                        || {
                            let cause = format_args!(
                                "expected one region from 0 to {}, but found {text:?}",
                                MOST_REGIONS - 1
                            );
                            Error::bad(cause).at_line(number)
                        },
                    )?
                }
            };
            if regions.len() == vertices {
                return Err(
                    Error::bad(format_args!("the network has only {vertices} vertices")).at_line(number)
                );
            }
            sizes.resize(sizes.len().max(usize::from(region) + 1), 0);
            regions.push(region);
            places.push(sizes[usize::from(region)]);
            sizes[usize::from(region)] += 1;
        }
        if regions.len() < vertices {
            return Err(Error::bad(format_args!(
                "it has {} lines, but the network has {vertices} vertices",
                regions.len()
            )));
        }
        Ok(Self(Kind::Listed { regions, places, sizes }))
    }

    pub(crate) fn count(&self) -> usize {
        match &self.0 {
            Kind::Ranges(bounds) => bounds.len() - 1,
            Kind::Listed { sizes, .. } => sizes.len(),
        }
    }

    pub(crate) fn size(&self, region: usize) -> Vertex {
        match &self.0 {
            Kind::Ranges(bounds) => bounds[region + 1] - bounds[region],
            Kind::Listed { sizes, .. } => sizes[region],
        }
    }

    #[inline(always)]
    pub(crate) fn region(&self, v: Vertex) -> usize {
        match &self.0 {
            Kind::Ranges(bounds) => bounds.partition_point(|&first| first <= v) - 1,
            Kind::Listed { regions, .. } => regions[v as usize].into(),
        }
    }

    /// The number of `v` within `region`, if it is there.
    #[inline(always)]
    pub(crate) fn place(&self, region: usize, v: Vertex) -> Option<Vertex> {
        match &self.0 {
            Kind::Ranges(bounds) => {
                (bounds[region]..bounds[region + 1]).contains(&v).then(|| v - bounds[region])
            }
            Kind::Listed { regions, places, .. } => {
                (usize::from(regions[v as usize]) == region).then(|| places[v as usize])
            }
        }
    }

    /// All that tells it from another.
    pub(crate) fn bytes(&self) -> &[u8] {
        match &self.0 {
            Kind::Ranges(bounds) => bytemuck::cast_slice(bounds),
            Kind::Listed { regions, .. } => bytemuck::cast_slice(regions),
        }
    }
}
