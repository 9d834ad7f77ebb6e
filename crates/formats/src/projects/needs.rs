//! Needs, by the names of the items.

use crate::{Error, Names};

/// Adds the need of `item` for `needed`, by their names.
pub(super) fn add_need(
    needs: &mut Vec<[u32; 2]>,
    names: &Names,
    [item, needed]: [&[u8]; 2],
) -> Result<(), Error> {
    if needs.len() == needs.capacity() {
        preflow_model::expect_memory(size_of_val(&needs[..]) as u64)?;
    }
    needs.push([find(names, item)?, find(names, needed)?]);
    Ok(())
}

pub(super) fn find(names: &Names, name: &[u8]) -> Result<u32, Error> {
    Ok(names.find_or(name, "item", "has no value")? as u32)
}
