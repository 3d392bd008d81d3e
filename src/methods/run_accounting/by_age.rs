//! The report of the run by age, and the hand-offs.

use super::ages::AgedYear;
use super::estimator::count_interval;
use super::ledger::Ledger;
use super::ledger::dated;
use super::results::{TOTALS, cells, rate_estimate, year_axis, yearly};
use crate::fishery::ages::{Age, effective_sample_size};
use crate::handoff::Handoff;
use crate::order::distinct;
use crate::report::Format::{Count, Percent, Year};
use crate::report::handed;
use crate::report::{Axis, Cell, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::Estimate;
use crate::text::sentence_list;

pub(super) fn write(report: &mut Report, years: &[AgedYear], level: f64) {
    let columns = ["Year", "Age"].into_iter().chain(TOTALS);
    let mut table = ResultTable::new("run_by_age", "Run by age", columns);
    let mut parts =
        ResultTable::new("components_by_age", "Components by age", ["Year", "Age", "Component", "Fish", "SE"]).folded();
    let mut negative = Vec::new();
    for (age, ledger) in years.iter().flat_map(|year| &year.ages) {
        let (run, harvest, mut escapement) = (ledger.run(), ledger.harvest(), ledger.escapement());
        if let Some(fish) = escapement.as_mut().filter(|fish| fish.value() < -1e-9) {
            negative.push(dated(&format!("age {age} ({})", Count.text(fish.value())), ledger.year));
            *fish = fish.apply(0.0, 1.0);
        }
        let rate = ledger.harvest_rate().filter(|rate| rate.value() <= 1.0);
        let count = |name, label, fish: &Estimate| {
            Reported::of(name, label, fish, Count).with_interval(count_interval(fish, 0.0, level))
        };
        let totals = [
            ("run_at_age", "Run at age", &run),
            ("harvest_at_age", "Harvest at age", &harvest),
            ("escapement_at_age", "Escapement at age", &escapement),
        ];
        let mut estimates: Vec<Reported> =
            totals.iter().filter_map(|(name, label, fish)| Some(count(name, label, fish.as_ref()?))).collect();
        estimates
            .extend(rate.as_ref().map(|rate| rate_estimate("harvest_rate_at_age", "Harvest rate at age", rate, level)));
        let names = || [Year.cell(ledger.year.map(f64::from)), Cell::text(age)].into_iter();
        for (name, fish) in ledger.parts.iter().filter_map(|part| Some((&part.name, part.fish.as_ref()?))) {
            estimates.push(count("component_at_age", "Fish at age", fish).key("component", name));
            parts.push(names().chain([Cell::text(name)]).chain(cells(Some(fish), Count)));
        }
        estimates.into_iter().for_each(|estimate| report.add(yearly(estimate, ledger.year).key("age", age)));
        table.push(
            names()
                .chain(totals.iter().flat_map(|(.., fish)| cells(fish.as_ref(), Count)))
                .chain(cells(rate.as_ref(), Percent(1))),
        );
    }
    if !negative.is_empty() {
        report.warn(format!(
            "Removals exceed the count for {}. Escapement there is set to zero, so the ages sum to more than the total.",
            sentence_list(negative)
        ));
    }
    if !years.is_empty() {
        table.folded = table.rows.len() > 30;
        report.tables.extend([table, parts]);
        report.figures.push(figure(years));
    }
}

fn figure(years: &[AgedYear]) -> Figure {
    let (x, places) = year_axis(&years.iter().map(|year| year.whole.year).collect::<Vec<_>>());
    let ages = distinct(years.iter().flat_map(|year| &year.ages).map(|(age, _)| *age));
    let layer = |wanted: Age| {
        let run = |year: &AgedYear| year.ages.iter().find(|(age, _)| *age == wanted)?.1.run();
        Layer::bars(
            format!("Age {wanted}"),
            years.iter().zip(&places).filter_map(|(year, x)| Some((*x, run(year)?.value()))),
        )
    };
    let y = Axis::new("Total run (fish)", Count).from_zero();
    Figure::new("run-by-age", "Run by age", "Each bar is a year's run, divided by age.", x, y)
        .layers(ages.into_iter().map(layer))
}

pub(super) fn handoffs(ledgers: &[Ledger], years: &[AgedYear]) -> Vec<Handoff> {
    if ledgers[0].year.is_none() {
        return Vec::new();
    }
    let ages = distinct(years.iter().flat_map(|year| &year.ages).map(|(age, _)| age.as_total()));
    // Summed here to total ages, where the covariance between European ages is still known.
    let by_age = |ledger: &Ledger, what: fn(&Ledger) -> Option<Estimate>| -> Vec<Option<Estimate>> {
        let year = years.iter().find(|year| year.whole.year == ledger.year);
        let sum = |total: &Age| {
            year?.ages.iter().filter(|(age, _)| age.as_total() == *total).map(|(_, ledger)| what(ledger)).sum()
        };
        ages.iter().map(sum).collect()
    };
    let header = |first: &[&str]| -> Vec<String> {
        first
            .iter()
            .map(|name| (*name).into())
            .chain(ages.iter().flat_map(|age| [format!("age{age}"), format!("age{age}_se")]))
            .collect()
    };
    let mut runs = vec![header(&["year", "escapement", "escapement_se", "run", "run_se", "effective_sample_size"])];
    let mut harvests = vec![header(&["year"])];
    let mut escapements = vec![vec!["year".into(), "escapement".into()]];
    for ledger in ledgers {
        let year = || ledger.year.map(|year| year.to_string()).into_iter();
        let (run, at_age) = (ledger.run(), by_age(ledger, Ledger::run));
        let shares = at_age.iter().flatten().filter_map(|fish| ledger.rate(fish));
        let size = effective_sample_size(shares.map(|share| (share.value(), share.variance())))
            .map(|size| format!("{size:.1}"));
        let totals = [ledger.escapement(), run].into_iter().flat_map(|fish| handed(fish.as_ref()));
        runs.push(
            year()
                .chain(totals)
                .chain([size.unwrap_or_default()])
                .chain(at_age.iter().flat_map(|fish| handed(fish.as_ref())))
                .collect(),
        );
        harvests.push(
            year().chain(by_age(ledger, Ledger::harvest).iter().flat_map(|fish| handed(fish.as_ref()))).collect(),
        );
        escapements.push(year().chain(handed(ledger.escapement().as_ref()).into_iter().take(1)).collect());
    }
    let mut handoffs = Vec::new();
    if years.iter().any(|year| year.whole.run().is_some()) {
        let brood =
            Handoff::new("Build the brood table", "brood-table").table("runs", runs).option("ages_are", "numbers");
        let harvested = ledgers.iter().filter_map(Ledger::harvest).any(|harvest| harvest.value() > 0.0);
        handoffs.push(if harvested { brood.table("harvests", harvests) } else { brood });
    }
    if ledgers.len() >= 5 {
        handoffs.push(
            Handoff::new("Set a percentile goal from these escapements", "percentile-goal")
                .table("escapements", escapements),
        );
    }
    handoffs
}
