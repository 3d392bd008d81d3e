//! Proportions made ready for the methods that use them.

use super::summary::{Summary, ranked};
use crate::handoff::Handoff;
use crate::methods::genetic_mixture::analysis::Analysis;
use crate::methods::genetic_mixture::estimator::Fitted;
use crate::methods::genetic_mixture::strata::Measure;
use crate::report::Report;

/// Nothing is offered unless every chain converged, because a stratum left out would shrink the totals unseen.
pub(super) fn write(report: &mut Report, analysis: &Analysis, summaries: &[Vec<Summary>]) {
    let Analysis { baseline, fitted, measure, .. } = analysis;
    if !fitted.iter().all(|one| one.posterior.converged()) {
        return;
    }
    let mut rows =
        vec![["mixture", "group", "proportion", "proportion_se", "lower", "upper", "dates"].map(String::from).to_vec()];
    for (one, summaries) in fitted.iter().zip(summaries) {
        for (group, &Summary { mean, sd, interval, .. }) in baseline.groups.iter().zip(summaries) {
            let numbers = [mean, sd, interval.lower, interval.upper].map(|number| format!("{number:.9}"));
            rows.push(
                [one.sample.name.clone(), group.clone()].into_iter().chain(numbers).chain([dates(one)]).collect(),
            );
        }
    }
    let sum = |group: usize| fitted.iter().map(|one| one.posterior.means[group]).sum();
    let largest = ranked(&(0..baseline.groups.len()).map(sum).collect::<Vec<_>>())[0];
    let stock_run = Handoff::new("Use in one stock's harvest and run", "stock-run")
        .table("proportions", rows.iter().map(|row| row[..4].to_vec()))
        .table("strata", strata(fitted, *measure == Some(Measure::Harvest)))
        .option("stock", baseline.groups[largest].as_str());
    let test_fishery = Handoff::new("Use in the test fishery", "test-fishery")
        .table("proportions", without_blank_columns(rows, 0))
        .merge();
    report.handoffs.extend([stock_run, test_fishery]);
}

fn dates(fitted: &Fitted) -> String {
    fitted.stratum.dates.map(|(first, last)| format!("{first} - {last}")).unwrap_or_default()
}

/// Harvests that are not known are left blank for the user to fill in.
fn strata(fitted: &[Fitted], has_harvest: bool) -> Vec<Vec<String>> {
    let header = ["stratum", "harvest", "harvest_se", "year", "fishery", "dates"].map(String::from).to_vec();
    let row = |one: &Fitted| {
        let harvest = one.stratum.weight.filter(|_| has_harvest);
        let [value, se] = harvest.map(|harvest| [harvest.value, harvest.se].map(|n| n.to_string())).unwrap_or_default();
        let year = one.stratum.year.map(|year| year.to_string()).unwrap_or_default();
        vec![one.sample.name.clone(), value, se, year, one.stratum.fishery.clone().unwrap_or_default(), dates(one)]
    };
    without_blank_columns([header].into_iter().chain(fitted.iter().map(row)).collect(), 2)
}

/// The first `needed` columns stay even when they are blank.
fn without_blank_columns(mut rows: Vec<Vec<String>>, needed: usize) -> Vec<Vec<String>> {
    for column in (needed..rows[0].len()).rev() {
        if rows[1..].iter().all(|row| row[column].is_empty()) {
            rows.iter_mut().for_each(|row| drop(row.remove(column)));
        }
    }
    rows
}
