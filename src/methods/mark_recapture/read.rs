//! Reading the experiments.

use crate::error::Result;
use crate::fishery::stocks;
use crate::fishery::tagging::experiments::{self, Experiment};
use crate::method::Inputs;
use crate::report::Findings;
use crate::text::sentence_list;
use table::Row;

pub(super) fn experiments(inputs: &Inputs, findings: &mut Findings) -> Result<Vec<Experiment>> {
    let of_stock = |table| stocks::rows(table, inputs.options.optional_text("stock"));
    let mixtures = inputs.optional("proportions").map(of_stock).transpose()?.unwrap_or_default();
    let table = inputs.table("experiments")?;
    let has_recaptures = |row: &Row| table.has("history") || row.number("recaptured").is_some_and(|fish| fish > 0.0);
    let (mut rows, without): (Vec<Row>, Vec<Row>) = table.rows().partition(has_recaptures);
    if rows.is_empty() {
        rows = without;
    } else if !without.is_empty() {
        let name = |row: &Row| {
            row.year("year").map_or(format!("row {}", row.line()), |year| format!("{year} (row {})", row.line()))
        };
        findings.warn(format!(
            "There is no estimate for {}, for want of recaptures.",
            sentence_list(without.iter().map(name))
        ));
    }
    experiments::read(table, &rows, inputs.optional("radio_tags"), &mixtures)
}
