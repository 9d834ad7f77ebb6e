//! A matrix in a table: a row and a column for each vertex, with labels or without.

mod cell;
mod find;
mod grid;
mod read;
mod shape;
mod start;
mod survey;

pub(crate) use find::find;
pub(crate) use read::read;
pub(crate) use shape::Shape;
