//! Harvest selectivity: an age's harvest rate over the rate on the whole run. Above 1, the fishery favours that age.

use super::estimator::mean_of_years;
use super::read::Cells;
use crate::order::distinct;
use crate::report::Format::{Count, Fixed, Percent, Year};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable, Tone};
use crate::stats::Estimate;
use crate::stats::interval::Interval;
use crate::text::sentence_list;
use std::collections::BTreeMap;

/// Each age's `(harvest, run)` in a year when all are known. The run is rebuilt as the harvest plus an independent
/// remainder, because the harvest's error is inside the run's.
fn paired(runs: &Cells, harvests: &Cells, year: i32) -> Option<Vec<(u8, Estimate, Estimate)>> {
    let pair = |((_, age), run): (&(i32, u8), &Estimate)| {
        let listed = harvests.keys().any(|(_, own)| own == age);
        let harvest = harvests.get(&(year, *age)).cloned().or((!listed).then(Estimate::default))?;
        let rest = Estimate::input(
            "Fish not harvested",
            run.value() - harvest.value(),
            (run.variance() - harvest.variance()).max(0.0).sqrt(),
        );
        Some((*age, harvest.clone(), harvest + rest))
    };
    runs.range((year, 0)..(year + 1, 0)).map(pair).collect()
}

pub(super) fn write(report: &mut Report, runs: &Cells, harvests: &Cells, level: f64) {
    let mut table = ResultTable::new(
        "selectivity_by_year",
        "Harvest selectivity by year",
        ["Year", "Age", "Harvest rate", "Selectivity", "SE"],
    )
    .folded();
    let (mut by_age, mut excess): (BTreeMap<u8, Vec<f64>>, Vec<String>) = Default::default();
    for year in distinct(harvests.keys().map(|(year, _)| *year)) {
        let ages = paired(runs, harvests, year).unwrap_or_default();
        let overall = ages.iter().map(|(_, harvest, _)| harvest).sum::<Estimate>()
            / ages.iter().map(|(.., run)| run).sum::<Estimate>();
        for (age, harvest, run) in ages.iter().filter(|(.., run)| run.value() > 0.0 && overall.value() > 0.0) {
            let rate = harvest / run;
            if rate.value() > 1.0 + 1e-9 {
                excess.push(format!("age {age} in {year}"));
                continue;
            }
            let selectivity = &rate / &overall;
            report.add(
                Reported::of("selectivity", "Harvest selectivity", &selectivity, Fixed(2))
                    .key("year", year)
                    .key("age", age),
            );
            table.push([
                Year.cell(f64::from(year)),
                Cell::text(age),
                Percent(1).cell(rate.value()),
                Fixed(2).cell(selectivity.value()),
                Fixed(2).cell(selectivity.se()),
            ]);
            by_age.entry(*age).or_default().push(selectivity.value());
        }
    }
    if !excess.is_empty() {
        report.warn(format!(
            "The harvest exceeds the run for {}, so no selectivity is given there.",
            sentence_list(excess)
        ));
    }
    if by_age.is_empty() {
        return report.warn("No year has both a harvest and a run at every age, so there is no selectivity.");
    }
    let mut means = ResultTable::new("selectivity", "Harvest selectivity", ["Age", "Mean selectivity", "SE", "Years"])
        .note("An age's harvest rate over the rate on the whole run. The SE comes from the spread between years.");
    let mut points = Vec::new();
    for ((age, values), x) in by_age.iter().zip(0..) {
        let (mean, se) = mean_of_years(values);
        report.add(
            Reported::new("mean_selectivity", "Mean harvest selectivity", mean, Fixed(2)).with_se(se).key("age", age),
        );
        means.push([Cell::text(age), Fixed(2).cell(mean), Fixed(2).cell(se), Count.cell(values.len() as f64)]);
        let ends = Interval::student(mean, se, values.len() as f64 - 1.0, level).within(0.0, f64::INFINITY);
        points.push(Datum::at(f64::from(x), mean).y_range(ends.lower, ends.upper));
    }
    let years = by_age.values().zip(0..).flat_map(|(values, x)| values.iter().map(move |value| (f64::from(x), *value)));
    let caption = "Above 1, an age is harvested harder than the run as a whole. Grey points are single years.";
    let figure = Figure::new(
        "selectivity",
        "Harvest selectivity by age",
        caption,
        Axis::categories("Total age", by_age.keys()),
        Axis::new("Selectivity", Fixed(1)).from_zero(),
    );
    let mean = Layer::points(format!("Mean and {} interval", report.level_text()), points);
    report.figures.push(figure.layers([
        Layer::y_rule("", 1.0).dashed(),
        Layer::points("", years).tone(Tone::Faint),
        mean,
    ]));
    report.tables.extend([means, table]);
}
