//! The passage made ready for run timing, age composition, run accounting and a goal.

use super::estimator::Passage;
use super::results::ALL;
use crate::fishery::daily::calendar::Start;
use crate::fishery::onward::{from_escapements, to_age_composition};
use crate::fishery::yearly::digits;
use crate::handoff::Handoff;
use crate::report::Report;
use crate::stats::Estimate;

pub(super) fn hand_on(report: &mut Report, passages: &[Passage], start: Start) {
    let passages: Vec<&Passage> = passages.iter().filter(|one| !one.is_withheld && !one.is_much_filled()).collect();
    if passages.is_empty() {
        return;
    }
    let finished = passages.iter().filter(|one| !one.is_running && !one.is_fragment());
    let totals: Vec<_> =
        finished.map(|one| (one.year, Estimate::input("Passage", one.total(), one.se(&ALL)))).collect();
    report.handoffs.extend(from_escapements(&totals));

    // Both take the days' errors as independent, so each day goes with its part of the season's variance.
    let days = passages.iter().flat_map(|one| {
        one.days
            .iter()
            .map(|day| (None, Some(one.date(day.day)), day.counted + day.filled, day.share_of_variance.sqrt()))
    });
    let days: Vec<(Option<i32>, Option<String>, f64, f64)> = days.collect();
    let header = ["date", "count", "count_se"].map(String::from).to_vec();
    let rows =
        days.iter().map(|(_, date, fish, se)| vec![date.clone().unwrap_or_default(), digits(*fish), digits(*se)]);
    let status = if passages.iter().any(|one| one.is_running) { "running" } else { "auto" };
    let timing = Handoff::new("Find the run's timing", "run-timing").table("counts", [header].into_iter().chain(rows));
    let timing =
        timing.option("counts_are", "daily").option("counts.column.count_se", "count_se").option("status", status);
    let started = |handoff: Handoff| {
        if start.0 == Start::NEW_YEAR.0 { handoff } else { handoff.option("season_start", start.text()) }
    };
    report.handoffs.extend([timing, to_age_composition(&days)].map(started));
}
