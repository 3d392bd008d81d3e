//! The report of a mixture analysis.

mod baseline_error;
mod checks;
mod composition;
mod convergence;
pub(super) mod evaluation;
mod figures;
pub(super) mod frequencies;
mod handoffs;
pub(super) mod screens;
mod summary;
mod totals;
mod working;

use super::analysis::Analysis;
use super::estimator::Fitted;
use crate::report::Report;
use summary::Summary;

pub(super) fn write(report: &mut Report, analysis: &Analysis) {
    let summarise =
        |one: &Fitted| one.posterior.draws.iter().map(|draws| Summary::new(draws, analysis.level)).collect();
    let summaries: Vec<Vec<Summary>> = analysis.fitted.iter().map(summarise).collect();
    composition::write(report, analysis, &summaries);
    totals::write(report, analysis);
    convergence::write(report, analysis);
    baseline_error::write(report, analysis);
    checks::write(report, analysis);
    handoffs::write(report, analysis, &summaries);
    working::write(report, analysis);
}
