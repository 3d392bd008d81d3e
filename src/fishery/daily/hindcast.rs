//! Scoring projections that were made for past seasons, each with that season left out.

use super::season::{Season, average_share};
use crate::report::Format::{Count, Day, Percent};
use crate::report::{Axis, Cell, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::summary::{Sorted, mean};
use std::collections::BTreeMap;

/// Dates are scored while the average season is between these shares of its total.
const SCORED: std::ops::RangeInclusive<f64> = 0.05..=0.99;

pub(crate) struct Trial {
    pub year: Option<i32>,
    pub day: i32,
    pub actual: f64,
    pub projected: f64,
    pub limits: (f64, f64),
}

impl Trial {
    pub fn error(&self) -> f64 {
        self.projected / self.actual - 1.0
    }

    fn is_covered(&self) -> bool {
        (self.limits.0..=self.limits.1).contains(&self.actual)
    }
}

pub(crate) struct Contender {
    /// The value of the key `method`.
    pub key: &'static str,
    pub label: &'static str,
    pub trials: Vec<Trial>,
}

pub(crate) fn scored_days(seasons: &[&Season]) -> Vec<i32> {
    let first = seasons.iter().map(|season| season.first).min().unwrap_or(0);
    let last = seasons.iter().map(|season| season.last()).max().unwrap_or(0);
    (first..=last).filter(|day| SCORED.contains(&average_share(seasons, *day))).collect()
}

/// `limits` says what each method's limits are.
pub(crate) fn write(report: &mut Report, seasons: &[&Season], contenders: &[Contender], limits: &str) {
    let columns = ["Date", "Usually passed", "Method", "Seasons", "Mean APE", "Median APE", "Median error", "Coverage"];
    let mut table = ResultTable::new("hindcast", "Hindcast by date", columns).folded().note(format!(
        "Each past season is projected from the others. APE is the absolute percent error, and coverage how often \
         the limits held the final figure. {limits}"
    ));
    let (mut error_lines, mut coverage_lines) = (Vec::new(), Vec::new());
    for Contender { key, label, trials } in contenders {
        let mut by_day: BTreeMap<i32, Vec<&Trial>> = BTreeMap::new();
        trials.iter().for_each(|trial| by_day.entry(trial.day).or_default().push(trial));
        let (mut error_line, mut coverage_line) = (Vec::new(), Vec::new());
        for (day, trials) in by_day {
            let (date, coverage) = (f64::from(day), coverage(trials.iter().copied()));
            let sizes = Sorted::new(trials.iter().map(|trial| trial.error().abs()).collect());
            let bias = Sorted::new(trials.iter().map(|trial| trial.error()).collect()).median();
            let about = [
                Day.cell(date),
                Percent(0).cell(average_share(seasons, day)),
                Cell::text(label),
                Count.cell(trials.len() as f64),
            ];
            let scores = [mean(sizes.values()), sizes.median(), bias, coverage];
            table.push(about.into_iter().chain(scores.map(|score| Percent(0).cell(score))));
            for (name, label, score) in
                [("hindcast_error", "Mean APE", scores[0]), ("hindcast_coverage", "Coverage", coverage)]
            {
                report
                    .add(Reported::new(name, label, score, Percent(0)).key("method", key).key("date", Day.text(date)));
            }
            error_line.push((date, sizes.median()));
            coverage_line.push((date, coverage));
        }
        if !trials.is_empty() {
            report.add(
                Reported::new("hindcast_coverage", "Coverage", coverage(trials.iter()), Percent(1)).key("method", key),
            );
        }
        error_lines.push(Layer::line(*label, error_line));
        coverage_lines.push(Layer::line(*label, coverage_line));
    }
    if table.rows.is_empty() {
        return report.warn("The past seasons are too few or too short for a hindcast.");
    }
    report.tables.push(table);
    let figure = |name: &str, title: &str, caption: String, y: Axis| {
        Figure::new(name, title, caption, Axis::new("Date of the projection", Day), y).group("Hindcast")
    };
    let caption = "The typical error when each past season is projected from the others. The axis stops at 100%.";
    let y = Axis::new("Median absolute error", Percent(0)).range(0.0, 1.0);
    report.figures.push(figure("hindcast-error", "Hindcast error", caption.into(), y).layers(error_lines));
    let caption = format!("How often the limits held the final figure. {limits}");
    let y = Axis::new("Seasons covered", Percent(0)).range(0.0, 1.02);
    report.figures.push(figure("hindcast-coverage", "Hindcast coverage", caption, y).layers(coverage_lines));
}

fn coverage<'a>(trials: impl ExactSizeIterator<Item = &'a Trial>) -> f64 {
    let count = trials.len();
    trials.filter(|trial| trial.is_covered()).count() as f64 / count as f64
}
