//! The command's readers, for `preflow.read`. Its keyword arguments come here as the command's flags.

use std::cell::RefCell;
use std::path::PathBuf;

use clap::Parser;
use preflow::dynamic::typed;
use preflow_formats::{Error, Input, Listener, NetworkView, Plan, Problem, ReadOptions};
use preflow_options::{ArcOptions, LowerOptions};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::network::write_arcs;
use crate::number::Number;

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Flags {
    #[command(flatten)]
    arcs: ArcOptions,
    #[command(flatten)]
    lower: LowerOptions,
}

fn options(flags: Vec<String>) -> PyResult<ReadOptions> {
    let Flags { arcs, lower } = Flags::try_parse_from(flags).map_err(|error| {
        let text = error.to_string();
        PyValueError::new_err(
            text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default().to_owned(),
        )
    })?;
    Ok(ReadOptions { lower_column: lower.lower_column, ..arcs.read_options() })
}

#[derive(Default)]
struct Notes(RefCell<Vec<String>>);

impl Listener for Notes {
    fn notice(&self, text: &str) {
        self.0.borrow_mut().push(text.into());
    }
}

fn raise(error: Error) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// A file, or its content.
#[derive(FromPyObject)]
pub enum File {
    Content(pyo3::pybacked::PyBackedBytes),
    Path(PathBuf),
}

/// The parts of a network, by their names. The capacities are counted in ten to the `exponent`.
#[pyfunction]
pub fn read(py: Python<'_>, file: File, flags: Vec<String>) -> PyResult<Bound<'_, PyDict>> {
    let options = options(flags)?;
    let load = || {
        let notes = Notes::default();
        let mut input: Input = match &file {
            File::Content(content) => preflow_formats::read_from(&content[..], &options, &notes)?,
            File::Path(path) => preflow_formats::read(path, &options, &notes)?,
        };
        // Which zones are shut depends on the terminals.
        let zones = std::mem::take(&mut input.zones);
        Ok((input.into_network(&options, &notes)?, zones, notes.0.into_inner()))
    };
    let (Problem { network, names, units, sources, sinks, .. }, zones, notes) =
        py.detach(load).map_err(raise)?;
    let parts = PyDict::new(py);
    typed!(&network, |network: C| {
        parts.set_item("arcs", write_arcs(py, network.arcs().collect())?)?;
        parts.set_item("lower_bounds", C::write(py, network.lower_bounds().to_vec())?)?;
    });
    parts.set_item("labels", names.labels().collect::<Vec<_>>())?;
    parts.set_item("aliases", names.aliases().collect::<Vec<_>>())?;
    parts.set_item("numbers", (usize::from(names.counts_from_one()), names.count()))?;
    parts.set_item("terminals", (sources, sinks))?;
    parts.set_item("undirected", network.is_undirected())?;
    parts.set_item("exponent", units.exponent)?;
    parts.set_item("zones", zones)?;
    parts.set_item("notes", notes)?;
    Ok(parts)
}

/// The columns of the ends and of the capacity, whether those are all that matters, and the notes.
type Columns = ([usize; 2], Option<usize>, bool, Vec<String>);

/// What the columns of a table mean, by its `header` and some `rows`.
#[pyfunction]
pub fn plan(header: Vec<String>, rows: Vec<Vec<String>>, flags: Vec<String>) -> PyResult<Columns> {
    let notes = Notes::default();
    let Plan { ends, capacity, is_plain } =
        Plan::new(&header, &rows, &options(flags)?, &notes).map_err(raise)?;
    Ok((ends, capacity, is_plain, notes.0.into_inner()))
}
