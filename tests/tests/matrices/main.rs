//! Matrices of every type, order and symmetry, against the lists of their arcs.

mod edits;
mod forms;
mod solves;
mod views;
