//! The command, as a user runs it.

mod checkpoints;
mod constraints;
mod dimacs;
mod docs;
mod edge_lists;
mod explain;
mod gpu;
mod graphs;
mod limits;
mod matrix_market;
mod names;
mod npy;
mod numbers;
mod outputs;
mod parametric;
mod problems;
mod readings;
mod sandbox;
mod segment;
mod shapes;
mod solutions;
mod tools;
mod warm_starts;
