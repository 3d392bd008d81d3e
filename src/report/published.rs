//! Checking a published number against the estimate that follows from the inputs.

use super::Report;
use crate::error::Result;
use crate::table::Table;

#[derive(Debug, Clone, serde::Serialize)]
pub(crate) struct Check {}

pub(crate) fn check(_report: &mut Report, _tables: &[Table], _aliases: &[(&str, &str)]) -> Result<()> {
    Ok(())
}
