//! What a problem can do, whatever its form and its type of number. Numbers come and go as bytes.

use preflow::{Amount, Capacity, Solver};

use crate::status::{Outcome, bad};

pub trait Problem {
    /// The bytes of a number.
    fn width(&self) -> usize;
    /// The vertices that the caller stated, without the two that terminal weights add.
    fn vertices(&self) -> usize;
    fn solve(&mut self, solver: &Solver) -> Outcome;
    fn value(&self) -> Outcome<Amount>;
    fn error_bound(&self) -> Outcome<Amount>;
    fn mask(&self) -> Outcome<Vec<bool>>;
    fn flows(&mut self) -> Outcome<Vec<u8>>;
    fn edit_terminal_weights(&mut self, vertex: usize, weights: [&[u8]; 2]) -> Outcome;

    fn set_terminals(&mut self, _ends: [usize; 2]) -> Outcome {
        Err(bad("a grid has weights for its terminals"))
    }
    fn set_terminal_weights(&mut self, _weights: [&[u8]; 2]) -> Outcome {
        Err(bad("a grid has its weights from the start"))
    }
    fn edit_arc(&mut self, _arc: usize, _capacity: &[u8]) -> Outcome {
        Err(bad("the arcs of a grid are edited by preflow_edit_grid_arc"))
    }

    /// The axes of a grid. A list or a matrix has none.
    fn axes(&self) -> usize {
        0
    }
    fn add_plane(&mut self, _offset: &[isize], _weights: &[u8], _both_ways: bool) -> Outcome {
        Err(bad("the problem is no grid"))
    }
    fn edit_grid_arc(&mut self, _cell: usize, _offset: &[isize], _weight: &[u8]) -> Outcome {
        Err(bad("the problem is no grid"))
    }
}

pub fn number<C: Capacity>(bytes: &[u8]) -> C {
    bytemuck::pod_read_unaligned(bytes)
}

pub fn copied<C: Capacity>(bytes: &[u8]) -> Outcome<Vec<C>> {
    preflow_model::expect_memory(bytes.len() as u64)?;
    Ok(bytes.chunks_exact(size_of::<C>()).map(number).collect())
}

pub fn bytes<C: Capacity>(numbers: &[C]) -> Vec<u8> {
    bytemuck::cast_slice(numbers).to_vec()
}
