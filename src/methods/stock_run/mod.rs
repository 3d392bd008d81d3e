//! One stock's harvest from mixed-stock fisheries, and its total run with an inriver mark–recapture estimate.

mod anglers;
mod copies;
#[cfg(test)]
mod coverage;
mod estimator;
mod figures;
mod handoffs;
mod options;
mod place;
mod proportions;
mod read;
mod results;
mod share;
mod simulate;
pub(super) mod spec;

use crate::error::Result;
use crate::fishery::tagging::experiments;
use crate::method::Inputs;
use crate::report::Report;
use crate::text::sentence_list;
use estimator::{Inriver, Season};
use read::Stratum;
use simulate::Simulator;
use std::collections::BTreeMap;
use table::Row;

/// With fewer, Bailey's estimate is biased and its SE too small.
const FEWEST_RECAPTURES: f64 = 10.0;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let strata = report.hear(|findings| read::read(inputs, findings))?;
    let mut years: BTreeMap<Option<i32>, Vec<&Stratum>> = BTreeMap::new();
    for stratum in &strata {
        years.entry(stratum.place.year).or_default().push(stratum);
    }
    let inriver = read_inriver(inputs, &years.keys().copied().collect::<Vec<_>>(), report)?;
    let simulator =
        Simulator { seed: inputs.seed(), draws: inputs.options.number("draws") as usize, level: inputs.level() };
    let mut seasons = Vec::new();
    for (year, strata) in &years {
        inputs.host.progress("Simulating", seasons.len() as f64 / years.len() as f64);
        seasons.push(Season::new(strata, inriver.get(year), &simulator));
    }
    results::write(report, &seasons);
    report.figures = figures::all(&seasons, inputs.level(), &report.level_text());
    warn(report, &seasons);
    experiments::warn_of_exact_marks(inriver.values().map(|one| &one.experiment), report);
    if let Some(stock) = inputs.optional("proportions").and(inputs.options.optional_text("stock")) {
        report.note(format!("The stock is {stock}, of the groups in the genetic proportions."));
    }
    report.handoffs.extend(handoffs::accounting(&seasons));
    Ok(())
}

/// The experiment of each year that has strata.
fn read_inriver(inputs: &Inputs, years: &[Option<i32>], report: &mut Report) -> Result<BTreeMap<Option<i32>, Inriver>> {
    let mut by_year = BTreeMap::new();
    let Some(table) = inputs.optional("mark_recapture") else { return Ok(by_year) };
    let mut unmatched = Vec::new();
    let experiments = experiments::read(table, &Vec::from_iter(table.rows()), inputs.optional("radio_tags"), &[])?;
    for (row, experiment) in table.rows().zip(experiments) {
        let year = match (years, experiment.year) {
            ([only], None) | ([only @ None], _) if table.rows().len() == 1 => *only,
            ([None], _) | (_, None) => {
                return Err(row.error(
                    "year",
                    "It is not clear which strata this goes with.",
                    "Give both tables a year.",
                ));
            }
            (_, year) => year,
        };
        let escapement = escapement(row, experiment.sample.examined)?;
        if years.contains(&year) {
            by_year.insert(year, Inriver { experiment, escapement });
        } else {
            unmatched.extend(year);
        }
    }
    if !unmatched.is_empty() {
        report.warn(format!("There are no harvest strata for {}, so no run is estimated.", sentence_list(unmatched)));
    }
    Ok(by_year)
}

fn escapement(row: Row, examined: f64) -> Result<f64> {
    let escapement = row.number("escapement").unwrap_or(examined);
    if escapement < examined {
        return Err(row.error("escapement", "It is less than the fish examined at the weir.", "Check both counts."));
    }
    Ok(escapement)
}

fn warn(report: &mut Report, seasons: &[Season]) {
    let mut warn_if = |affected: fn(&estimator::Run) -> bool, problem: &str, meaning: &str| {
        let found: Vec<&Season> = seasons.iter().filter(|season| season.run.as_ref().is_some_and(affected)).collect();
        if !found.is_empty() {
            report.warn(format!("{problem}{}. {meaning}", sentence_list(found.iter().map(|season| season.when()))));
        }
    };
    warn_if(
        |run| run.inriver.experiment.sample.recaptured < FEWEST_RECAPTURES,
        "There are too few recaptures to trust",
        "The run may be biased and its SE too small.",
    );
    warn_if(
        |run| run.raised,
        "The mark–recapture estimate is below the escapement",
        "It is raised to the escapement, which leaves no upstream harvest.",
    );
    let harvest_only =
        sentence_list(seasons.iter().filter(|season| season.run.is_none()).filter_map(|season| season.year));
    if !harvest_only.is_empty() {
        report.note(format!("There is no mark–recapture estimate for {harvest_only}, so only harvest is given."));
    }
}
