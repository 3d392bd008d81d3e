//! The brood table as input to the spawner–recruit methods, standard errors included.

use super::estimator::{Brood, BroodTable};
use super::read::{Cells, Line};
use crate::fishery::ages::{effective_sample_size, share_variance};
use crate::fishery::one_age;
use crate::fishery::onward::{Measured, StockYear, to_state_space};
use crate::fishery::shared_errors::SharedErrors;
use crate::fishery::yearly::{Given, Yearly};
use crate::handoff::Handoff;
use crate::method::Inputs;
use crate::order::distinct;
use crate::report::Report;
use crate::stats::Estimate;
use crate::text::sentence_list;
use table::Row;

/// Too few to fit a curve.
const FEWEST_BROODS: usize = 3;
/// A count and its harvests are out of date if they miss the run or the escapement by more than this share.
const MOST_MISMATCH: f64 = 0.005;

/// `lines` are by calendar year, and there are none when the table was given by brood year.
pub(super) fn all(
    inputs: &Inputs,
    table: &BroodTable,
    cells: &Cells,
    lines: &[Line],
    shared: &SharedErrors,
    report: &mut Report,
) -> Vec<Handoff> {
    let (mut years, mut stale) = (Vec::new(), Vec::new());
    let spawned = table.broods.iter().filter(|brood| brood.spawners.is_some()).map(|brood| brood.year);
    for year in distinct(lines.iter().map(|line| line.year).chain(spawned)).into_iter().filter(|_| !lines.is_empty()) {
        let line = lines.iter().find(|line| line.year == year);
        let ages: Option<Vec<&Estimate>> = table.ages.iter().map(|age| cells.get(&(year, *age))).collect();
        let sum = ages.as_ref().map(|ages| ages.iter().copied().sum::<Estimate>()).filter(|sum| sum.value() > 0.0);
        let spawners = table.broods.iter().find(|brood| brood.year == year).and_then(|brood| brood.spawners.clone());
        let run = line.and_then(Line::run).or(sum.clone());
        let given = inputs.optional("measured").and_then(|all| all.rows().find(|row| row.year("year") == Some(year)));
        let given = given.map(|row| counted(row, year, shared, spawners.as_ref(), run.as_ref()));
        stale.extend(matches!(given, Some(None)).then_some(year));
        let measured = given.flatten().unwrap_or_else(|| parts(line, year, shared, spawners, run));
        let (shares, size) = ages.zip(sum).map(|(ages, sum)| sample(&ages, &sum, line)).unwrap_or_default();
        // A size of 0 says that the ages were not sampled, which the model must be told.
        let sample_size = line.and_then(|line| line.row.number("effective_sample_size"));
        let sample_size = sample_size.or(size.filter(|_| inputs.optional("measured").is_none()));
        years.push(StockYear { year, measured, sample_size, shares });
    }
    if !stale.is_empty() {
        report.warn(format!(
            "The counts and harvests of {} do not make up the run and escapement, so they are not handed on.",
            sentence_list(stale)
        ));
    }
    if table.broods.iter().filter_map(Brood::per_spawner).count() < FEWEST_BROODS {
        return Vec::new();
    }
    keep_fisheries_apart(&mut years);
    let ages: Vec<String> = table.ages.iter().map(u8::to_string).collect();
    let both =
        [curve(table, cells, shared)].into_iter().chain((!years.is_empty()).then(|| to_state_space(&years, &ages)));
    both.map(|handoff| {
        one_age::return_age(&inputs.options).into_iter().fold(handoff, |handoff, age| handoff.option("return_age", age))
    })
    .collect()
}

/// Unfinished broods go too, with no return, since a percentile goal needs their spawners.
fn curve(table: &BroodTable, cells: &Cells, shared: &SharedErrors) -> Handoff {
    let broods: Vec<&Brood> = table.broods.iter().filter(|brood| brood.spawners.is_some()).collect();
    let mut pairs = Yearly::new(broods.iter().map(|brood| brood.year));
    pairs.derived("spawners", &|at| broods[at].spawners.clone().map(Given::as_known));
    pairs.derived("return", &|at| broods[at].per_spawner().map(|_| Given::as_known(broods[at].total.clone())));
    // The runs and ages are for the plot of harvest rates and for simulating, and are no part of the fit.
    pairs.plain("total_run", &|at| {
        table.ages.iter().map(|age| Some(cells.get(&(broods[at].year, *age))?.value())).sum()
    });
    let shares = table.ages.iter().zip(&table.shares).filter(|(_, share)| **share >= 0.0005);
    let maturity: Vec<String> = shares.map(|(age, share)| format!("{age}={share:.3}")).collect();
    let mut rows = pairs.rows();
    rows[0][0] = "brood_year".into();
    let handoff = Handoff::new("Fit a spawner–recruit curve", "spawner-recruit")
        .table("broods", rows)
        .option("maturity", maturity.join("; "));
    let all: Estimate = broods.iter().filter_map(|brood| brood.spawners.as_ref()).sum();
    let variance: f64 = shared.sources.iter().map(|(_, error)| all.covariance(error).powi(2)).sum();
    if variance > 0.0 { handoff.option("shared_cv", variance.sqrt() / all.value()) } else { handoff }
}

/// A row of the table `measured`. `None` when it disagrees with the year's `spawners` or `run`.
fn counted(
    row: Row,
    year: i32,
    shared: &SharedErrors,
    spawners: Option<&Estimate>,
    run: Option<&Estimate>,
) -> Option<Measured> {
    let read = |column: &str| row.table().has(column).then(|| given(row, column, year, shared));
    let [count, below, above] = ["count", "harvest_below", "harvest_above"].map(read);
    let value =
        |cell: &Option<Option<Given>>| cell.as_ref().map_or(Some(0.0), |cell| Some(cell.as_ref()?.fish.value()));
    let differs = |whole: Option<&Estimate>, harvest: Option<f64>| {
        let sum = value(&count).zip(harvest).map(|(count, harvest)| count + harvest);
        whole.zip(sum).is_some_and(|(whole, sum)| (whole.value() - sum).abs() > MOST_MISMATCH * sum.abs())
    };
    let is_stale = differs(run, value(&below)) || differs(spawners, value(&above).map(|fish| -fish));
    (!is_stale).then(|| Measured::of_count(count.flatten(), below, above))
}

fn given(row: Row, column: &str, year: i32, shared: &SharedErrors) -> Option<Given> {
    let fish = shared.read_cell(row, column, year, &format!("{column} in {year}"))?;
    Some(Given { has_se: row.se(column).is_some() || fish.variance() > 0.0, fish })
}

/// A run and its escapement share a count, so one of them goes on with the harvest between them.
///
/// The count's variance is in both, and the harvest's is in whichever was worked out from the other.
fn parts(
    line: Option<&Line>,
    year: i32,
    shared: &SharedErrors,
    spawners: Option<Estimate>,
    run: Option<Estimate>,
) -> Measured {
    let is_stated = |column: &str| line.is_some_and(|line| line.row.se(column).is_some());
    let known = |column: &str, fish: Estimate| Given { has_se: is_stated(column) || fish.variance() > 0.0, fish };
    let (escapement, run) = (spawners.map(|fish| known("escapement", fish)), run.map(|fish| known("run", fish)));
    let harvest = line.and_then(|line| given(line.row, "harvest", year, shared));
    let (Some(escapement), Some(run)) = (escapement.clone(), run.clone()) else {
        return Measured { escapement, total_run: run, harvest, ..Measured::default() };
    };
    let in_common =
        |fish: &Estimate| shared.sources.iter().map(|(_, error)| error * fish.covariance(error)).sum::<Estimate>();
    let own = |fish: &Estimate| (fish.variance() - in_common(fish).variance()).max(0.0);
    let (taken, spare) = (run.fish.value() - escapement.fish.value(), own(&run.fish) - own(&escapement.fish));
    let by_difference = || {
        let fish = Estimate::input("Harvest", taken.max(0.0), spare.abs().sqrt());
        let fish = fish + in_common(&run.fish) - in_common(&escapement.fish);
        Given { fish, has_se: run.has_se }
    };
    // A run far below its escapement is a fault, which says nothing of the harvest.
    let harvest = harvest.or_else(|| (taken >= -MOST_MISMATCH * run.fish.value()).then(by_difference));
    if spare < 0.0 && run.has_se {
        Measured { total_run: Some(run), harvest, ..Measured::default() }
    } else {
        Measured { escapement: Some(escapement), harvest, ..Measured::default() }
    }
}

/// Beside years with a fishery below the count, a blank would say that a year's whole harvest is not all of it.
fn keep_fisheries_apart(years: &mut [StockYear]) {
    if years.iter().any(|year| year.measured.harvest_below.is_some()) {
        let unsplit = years.iter_mut().map(|year| &mut year.measured).filter(|one| one.inriver_run.is_none());
        for measured in
            unsplit.filter(|one| one.harvest.is_some() && (one.escapement.is_some() || one.total_run.is_some()))
        {
            measured.harvest_below = Some(Estimate::default().into());
        }
    }
}

/// The shares of the run, and the sample that their SEs are worth.
fn sample(ages: &[&Estimate], sum: &Estimate, line: Option<&Line>) -> (Vec<f64>, Option<f64>) {
    let run_variance = line.and_then(Line::run).map_or(0.0, |run| run.variance());
    let share = |fish: &&Estimate| {
        let share = fish.value() / sum.value();
        (share, share_variance(share, fish.variance(), sum.value(), run_variance))
    };
    let size = effective_sample_size(ages.iter().map(share)).filter(|size| *size < 1e6);
    (ages.iter().map(|fish| share(fish).0).collect(), size)
}
