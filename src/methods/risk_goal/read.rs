//! The escapements, none of which may be zero.

use crate::error::Result;
use crate::fishery::escapements;
use crate::method::Inputs;
use crate::report::Findings;

const FEWEST_YEARS: usize = 5;

/// In order of year.
pub(super) fn read(inputs: &Inputs, findings: &mut Findings) -> Result<Vec<(i32, f64)>> {
    let table = inputs.table("escapements")?;
    let history = escapements::read(table, &inputs.options, FEWEST_YEARS, findings)?;
    let zero = history.iter().find(|(_, fish)| *fish == 0.0);
    match zero.and_then(|(year, _)| table.rows().find(|row| row.year("year") == Some(*year))) {
        Some(row) => {
            let remedy = "Leave the cell blank if there was no count, or give the least that could have been missed.";
            Err(row
                .error("escapement", "The risks rest on logarithms, so they cannot take a zero.", remedy)
                .offering(row.skipping()))
        }
        None => Ok(history),
    }
}
