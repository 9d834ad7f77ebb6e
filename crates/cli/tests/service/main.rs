//! The service, over real HTTP and against both databases.

mod clients;
mod database;
mod faults;
mod frozen;
mod guards;
mod jobs;
mod process;
mod refusals;
mod stored;

/// Runs each of these functions of a [`database::Database`] on both kinds.
macro_rules! on_both {
    ($($test:ident),* $(,)?) => {
        mod sqlite {
            $(#[test] fn $test() { super::$test(&crate::database::Database::sqlite()) })*
        }
        mod postgres {
            $(#[test] fn $test() { super::$test(&crate::database::Database::postgres()) })*
        }
    };
}
pub(crate) use on_both;
