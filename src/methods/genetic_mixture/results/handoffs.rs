//! Proportions made ready for the methods that use them.

use super::summary::{Summary, ranked};
use crate::handoff::Handoff;
use crate::methods::genetic_mixture::analysis::Analysis;
use crate::methods::genetic_mixture::estimator::Fitted;
use crate::methods::genetic_mixture::strata::Measure;
use crate::report::Report;
use crate::text::without_blank_columns;

/// The test fishery's default. It converts limits that are not at its level.
const RECEIVERS_LEVEL: f64 = 0.95;

/// Nothing is offered unless every chain converged, because a stratum left out would shrink the totals unseen.
pub(super) fn write(report: &mut Report, analysis: &Analysis, summaries: &[Vec<Summary>]) {
    let Analysis { baseline, fitted, measure, .. } = analysis;
    if !fitted.iter().all(|one| one.posterior.converged()) {
        return;
    }
    let mut shares = vec![["mixture", "group", "proportion", "proportion_se", "year"].map(String::from).to_vec()];
    let mut limits = vec![[&shares[0][..4], &["lower", "upper", "level", "dates"].map(String::from)].concat()];
    for (one, summaries) in fitted.iter().zip(summaries) {
        for (group, Summary { mean, sd, draws, .. }) in baseline.groups.iter().zip(summaries) {
            let (lower, upper) = draws.central(RECEIVERS_LEVEL);
            let [mean, sd, lower, upper] = [*mean, *sd, lower, upper].map(|number| format!("{number:.9}"));
            let row = [one.sample.name.clone(), group.clone(), mean, sd];
            shares.push([&row[..], &[one.stratum.year.map(|year| year.to_string()).unwrap_or_default()]].concat());
            limits.push([&row[..], &[lower, upper, RECEIVERS_LEVEL.to_string(), dates(one)]].concat());
        }
    }
    let sum = |group: usize| fitted.iter().map(|one| one.posterior.means[group]).sum();
    let largest = &baseline.groups[ranked(&(0..baseline.groups.len()).map(sum).collect::<Vec<_>>())[0]];
    let of_stock = |label: String, method| {
        let shares = without_blank_columns(shares.clone(), 0);
        Handoff::new(label, method).table("proportions", shares).option("stock", largest.as_str())
    };
    report.handoffs.extend([
        of_stock("Use in one stock's harvest and run".into(), "stock-run")
            .table("strata", strata(fitted, *measure == Some(Measure::Harvest))),
        Handoff::new("Use in the test fishery", "test-fishery")
            .table("proportions", without_blank_columns(limits, 0))
            .merge(),
        of_stock(format!("Use as the share of {largest} among tagged fish"), "mark-recapture").merge(),
    ]);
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
