//! The report of the forecasts.

use super::forecast::History;
use crate::fishery::forecasts::{self, Forecast};
use crate::handoff::Handoff;
use crate::report::Format::Count;
use crate::report::{Cell, Report, Reported, ResultTable, Shown};

/// Returns a clause for the summary, and the best forecast's hand-offs.
pub(super) fn write(report: &mut Report, history: &History, year: i32) -> Option<(String, Vec<Handoff>)> {
    let ranked = history.forecasts(year);
    let Some(best) = ranked.first() else {
        report.note("There are too few years for a forecast.");
        return None;
    };
    let (level, wholes) = (report.level_text(), ranked.iter().map(|one| &one.whole).collect::<Vec<&Forecast>>());
    let columns = ["Model", "Age", "Forecast", "Lower", "Upper", "From"];
    let mut by_age = ResultTable::new("forecast_by_age", format!("Forecast of the {year} run by age"), columns).note(
        "The recent average stands in for an age whose younger sibling is absent, scarce or has too short a record.",
    );
    for one in &ranked {
        let (model, is_best) = (one.model, one.model == best.model);
        report.add(one.whole.reported("forecast", year).key("model", model.name()).headline(is_best));
        one.whole.reported_error().into_iter().for_each(|error| report.add(error.headline(is_best)));
        for age in &one.ages {
            let estimate = age
                .interval
                .into_iter()
                .fold(Reported::new("forecast_at_age", "Forecast at age", age.value, Count), Reported::with_interval);
            report.add(estimate.key("year", year).key("model", model.name()).key("age", age.age));
            let cells = forecasts::cells(age.value, age.interval);
            by_age.push(
                [Cell::text(model.title()), Cell::text(age.age)]
                    .into_iter()
                    .chain(cells)
                    .chain([Cell::text(age.by.title())]),
            );
        }
    }
    let note = format!(
        "Each model forecast past years from the years before them alone. Those errors rank it and give its {level} prediction interval."
    );
    report.tables.extend([forecasts::table(&wholes, year, note), by_age.folded()]);
    let years = || history.runs.values().flat_map(|run| run.keys().copied());
    let (first, step) = (years().min().unwrap_or(year), if years().all(|own| (year - own) % 2 == 0) { 2 } else { 1 });
    let runs = (first..year).step_by(step).map(|past| (f64::from(past), history.total(past).unwrap_or(f64::NAN)));
    report.figures.push(forecasts::figure(runs.collect(), &wholes, year, &level));
    let terms: Vec<String> =
        best.ages.iter().map(|age| format!("{} (age {})", Count.text(age.value), age.age)).collect();
    report.step(
        format!("{} for {year}", best.model.title()),
        format!("{} = {}", terms.join(" + "), Count.text(best.whole.total)),
    );
    best.whole.advise(report);
    let Shown { value, interval, .. } = report.card("forecast");
    let range = interval.map(|limits| format!(" ({level} interval {limits})"));
    Some((
        format!("the {year} run is forecast at about {value} fish{}", range.unwrap_or_default()),
        best.whole.handoffs(history.level),
    ))
}
