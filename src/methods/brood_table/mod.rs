//! From the run by age to returns by brood year, sibling ratios and a forecast.

mod estimator;
mod forecast;
mod handoffs;
mod mean_ages;
mod options;
mod outlook;
mod read;
mod results;
mod selectivity;
pub(super) mod spec;

use crate::error::Result;
use crate::fishery::one_age;
use crate::fishery::shared_errors::SharedErrors;
use crate::method::Inputs;
use crate::report::Report;
use crate::stats::Estimate;
use estimator::BroodTable;
use forecast::History;
use options::{AgesAre, Regression};
use read::{Cells, Line};
use std::collections::BTreeMap;
use table::{Row, Table};

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (runs, options, level) = (inputs.table("runs")?, &inputs.options, inputs.level());
    let years = if runs.has("brood_year") && !runs.has("year") { "brood_year" } else { "year" };
    let figures = ["escapement", "run", "harvest", "number", "count", "harvest_below", "harvest_above"];
    let shared = SharedErrors::read(inputs, &[&figures[..], &runs.others()].concat())?;
    let mut lines =
        report.hear(|findings| read::lines(runs, years, one_age::return_age(options), &shared, findings))?;
    let is_built = read::build_one_age(&mut lines, one_age::return_age(options))?;
    if is_built {
        report.hear(|findings| one_age::check_runs(runs, ["escapement", "harvest", "run"], 0.03, findings));
    }
    let by_brood = !is_built && report.hear(|findings| read::settle_years(&mut lines, years, findings));
    let spawners = spawners(&lines, inputs.optional("escapements"), &shared)?;
    let ages_are = match options.chosen() {
        _ if is_built => AgesAre::Numbers,
        AgesAre::Auto if !by_brood && read::are_too_few(&lines, &spawners) => AgesAre::Samples,
        chosen => chosen,
    };
    let cells = report.hear(|findings| read::cells(&lines, by_brood, ages_are, findings))?;
    let mut table = BroodTable::new(&cells, &spawners, options.number("negligible_share"));
    if options.switch("fill") {
        table.fill();
    }
    let past = results::write(report, &table, level);
    let mut history = History {
        runs: by_age(&cells),
        recent_years: options.number("recent_years") as usize,
        log_regression: options.is(Regression::Log),
        level,
    };
    // A table by brood ends in years that hold only the oldest ages.
    let last = cells.keys().map(|(year, _)| *year).rfind(|year| !by_brood || history.total(*year).is_some());
    let year = last.map(|last| history.next_year(last));
    let (next, in_season) = year.and_then(|year| outlook::write(report, &history, year)).unzip();
    report.summary = format!("{past}{}.", next.map(|next| format!("; {next}")).unwrap_or_default());
    let mut harvested = None;
    if let Some(harvests) = inputs.optional("harvests") {
        let unshared = SharedErrors::default();
        let lines = report.hear(|findings| read::lines(harvests, "year", None, &unshared, findings))?;
        harvested = Some(report.hear(|findings| read::cells(&lines, false, options.chosen(), findings))?);
    }
    harvested.iter().for_each(|harvests| selectivity::write(report, &cells, harvests, level));
    mean_ages::write(report, &table, &lines, &cells, harvested.as_ref());
    let handoffs = handoffs::all(inputs, &table, &cells, if by_brood { &[] } else { &lines }, &shared, report);
    report.handoffs.extend(handoffs.into_iter().chain(in_season.into_iter().flatten()));
    Ok(())
}

fn spawners(lines: &[Line], escapements: Option<&Table>, shared: &SharedErrors) -> Result<BTreeMap<i32, Estimate>> {
    let read = |row: Row, year| shared.read_cell(row, "escapement", year, "Escapement");
    let mut spawners = BTreeMap::new();
    spawners.extend(lines.iter().filter_map(|line| Some((line.year, line.figure("escapement", "Escapement")?))));
    let near = lines[0].year - 100..lines[lines.len() - 1].year + 100;
    for row in escapements.iter().flat_map(|table| table.rows()).filter(|row| row.number("escapement").is_some()) {
        let year = row.need("year", Row::year)?;
        let fish = read(row, year).unwrap_or_default();
        let value = fish.value();
        if !near.contains(&year) {
            return Err(row.error(
                "year",
                "This year is over a century from the runs.",
                "Check it, or remove the row.",
            ));
        }
        if spawners.insert(year, fish).is_some_and(|other| other.value() != value) {
            return Err(row.error(
                "escapement",
                "The run table gives another escapement for this year.",
                "Keep one of the two.",
            ));
        }
    }
    Ok(spawners)
}

fn by_age(cells: &Cells) -> BTreeMap<u8, BTreeMap<i32, f64>> {
    let mut runs: BTreeMap<u8, BTreeMap<i32, f64>> = BTreeMap::new();
    for ((year, age), fish) in cells {
        runs.entry(*age).or_default().insert(*year, fish.value());
    }
    runs
}
