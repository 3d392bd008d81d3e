//! Planning a study: how many fish to sample, mark or examine, and where more samples buy the most.

mod estimator;
mod options;
mod proportions;
mod read;
mod results;
pub(super) mod spec;
mod tagging;

use crate::error::Result;
use crate::handoff::Handoff;
use crate::method::Inputs;
use crate::report::Report;
use options::Planning;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let plan = inputs.options.chosen();
    if plan != Planning::Spending && inputs.optional("variances").is_some() {
        report.warn("Table \"variances\" is used only when the plan is spending.");
    }
    match plan {
        Planning::Spending => results::run(inputs, report),
        Planning::MarkRecapture => tagging::run(inputs, report),
        Planning::Proportions => proportions::run(inputs, report),
    }
}

/// An estimate's variance shares, ready for the user to add samples and costs. `None` with under two sources.
pub(crate) fn handoff(what: &str, cv: f64, shares: &[(String, f64)]) -> Option<Handoff> {
    let header = ["source", "share", "samples", "cost", "population"].map(String::from).to_vec();
    let rows = shares.iter().take(read::MOST_SOURCES);
    let rows = rows.map(|(source, share)| {
        vec![source.clone(), format!("{share:.6}"), String::new(), String::new(), String::new()]
    });
    let handoff = Handoff::new(format!("Plan more sampling for {what}"), spec::METHOD.name)
        .table("variances", [header].into_iter().chain(rows))
        .option("plan", "spending")
        .option("cv", Some((cv * 1e4).round() / 1e4).filter(|cv| (0.0..=100.0).contains(cv)));
    (shares.len() > 1).then_some(handoff)
}
