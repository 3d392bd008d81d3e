//! Reading the escapement indices.

use super::errors::given_cv;
use crate::error::{Result, quoted};
use crate::report::Findings;
use kernels::state_space::stock::{Measured, Stock, Year};
use table::{Row, Table};

const MOST_INDICES: usize = 30;

pub(super) fn read(table: &Table, stock: &mut Stock, findings: &mut Findings) -> Result<()> {
    let names = table.others();
    if !(1..=MOST_INDICES).contains(&names.len()) {
        let remedy = format!("Give 1 to {MOST_INDICES} columns beside the year.");
        return Err(table.error(format!("There are {} indices.", names.len()), remedy));
    }
    for row in table.rows() {
        let year = row.need("year", Row::year)?;
        let (number, span) =
            (stock.place(year), stock.first_year..stock.calendar(stock.first_year + stock.years.len() as i32));
        // It is of a line that the model does not have.
        if number.is_none() && (span.contains(&year) || (stock.lines.generation > 1 && year == span.start - 1)) {
            continue;
        }
        let year = number.and_then(|number| stock.years.get_mut(number)).ok_or_else(|| {
            row.error("year", "This year is outside the table of years.", "Add a row for it there, or remove it here.")
        })?;
        for (index, name) in names.iter().enumerate() {
            match row.number(name) {
                Some(0.0) => return Err(row.error(name, "An index cannot be zero.", "Leave the cell blank.")),
                Some(value) => year.indices.push((index, Measured { value, cv: given_cv(row, name, value)? })),
                None => {}
            }
        }
    }
    for (index, name) in names.iter().enumerate() {
        let overlaps = |year: &Year| year.count().is_some() && year.indices.iter().any(|one| one.0 == index);
        if !stock.years.iter().any(overlaps) {
            findings
                .warn(format!("The index {} shares no year with a count, so its scale is poorly known.", quoted(name)));
        }
    }
    stock.indices = names.into_iter().map(String::from).collect();
    Ok(())
}
