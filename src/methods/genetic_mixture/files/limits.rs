//! How large a genotype file may be.

use crate::error::{Error, Result};
use crate::report::Format::Count;

pub(super) const MOST_FISH: usize = 100_000;
pub(super) const MOST_LOCI: usize = 500;
pub(super) const MOST_COLLECTIONS: usize = 2_000;
pub(super) const MOST_COLUMNS: usize = 5_000;

pub(super) fn check_limit(count: usize, most: usize, what: &str) -> Result<()> {
    if count <= most {
        return Ok(());
    }
    let problem = format!("It has more than the limit of {} {what}.", Count.text(most as f64));
    Err(Error::new(problem, "Leave some out, or split the analysis."))
}
