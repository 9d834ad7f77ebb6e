//! What the scaling and the verifier promise, checked without an engine: by values that are worked out beside
//! each case, and by trying all cuts of tiny networks.

mod brute_force;
mod grids;
mod lists;
mod support;
mod tolerances;
mod units;
mod violations;
