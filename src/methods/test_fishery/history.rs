//! Past seasons' daily data: their curves, and how both projections would have done in each.

use super::calibration::{Calibration, Hindcast, WINDOW};
use super::curve::{Curve, LIMITS, PastYear};
use super::estimator::range_of_best;
use super::past_runs::{Summary, summaries};
use super::read::interpolated;
use super::replay::{FEWEST_DAYS, replay};
use crate::error::Result;
use crate::fishery::daily::calendar::{Calendar, Start};
use crate::fishery::daily::hindcast::{self, Contender, Trial};
use crate::fishery::daily::read;
use crate::fishery::daily::season::{Season, lateness};
use crate::method::Inputs;
use crate::report::Format::{Count, Day, Percent};
use crate::report::{Cell, Findings, Report, ResultTable};
use crate::stats::summary::mean;
use crate::text::sentence_list;
use table::Table;

/// Seasons, each with the curve fitted to it.
pub(super) struct History(Vec<(Season, PastYear)>);

impl History {
    /// A season takes its adjusted final CPUE from `listed` where that has it, and otherwise its own sum.
    pub fn read(table: &Table, inputs: &Inputs, listed: &[PastYear], findings: &mut Findings) -> Result<Self> {
        let (mut seasons, mut unusable) = (Vec::new(), Vec::new());
        let calendar = Calendar::new(Start::NEW_YEAR, table, None);
        for season in read::seasons(table, &inputs.options, calendar, findings)? {
            let year = season
                .year
                .ok_or_else(|| table.error("The seasons have no years.", "Add a column of years.").in_column("year"))?;
            let adjusted = listed.iter().find_map(|one| one.adjusted(season.year, season.total()));
            let season = if inputs.options.switch("interpolate") {
                interpolated(&season, season.first, season.last())
            } else {
                season
            };
            let season = season.common(calendar.of(season.year));
            let size = adjusted.unwrap_or(0.0).max(season.total());
            let shares: Vec<(i32, f64)> = season.cumulative().map(|(day, sum)| (day, sum / size)).collect();
            let fit = Curve::fit(&shares, &LIMITS);
            if fit.converged && shares.len() >= FEWEST_DAYS {
                let fitted = PastYear {
                    year,
                    curve: Curve::at(&fit.at),
                    final_cpue: Some(season.total()),
                    adjusted_final_cpue: Some(size),
                };
                seasons.push((season, fitted));
            } else {
                unusable.push(year);
            }
        }
        if !unusable.is_empty() {
            findings.warn(format!("No curve fits the past season of {}, so it is left out.", sentence_list(unusable)));
        }
        Ok(Self(seasons))
    }

    pub fn curves(&self) -> Vec<PastYear> {
        self.0.iter().map(|(_, fitted)| fitted.clone()).collect()
    }

    /// Each season from the others, on the days that are scored and on those near `today`.
    pub fn hindcasts(&self, inputs: &Inputs, today: i32) -> Vec<Hindcast> {
        let scored = hindcast::scored_days(&self.seasons());
        let mut hindcasts = Vec::new();
        for (left_out, (season, own)) in self.0.iter().enumerate().filter(|_| self.0.len() > 1) {
            inputs.host.progress("Hindcasting", left_out as f64 / self.0.len() as f64);
            let curves: Vec<Curve> =
                self.0.iter().filter(|(_, other)| other.year != own.year).map(|(_, other)| other.curve).collect();
            let actual = own.adjusted_final_cpue.unwrap_or(season.total());
            // On a season's last day the answer is its own sum, which is no test.
            let wanted = |day: i32| {
                ((day - today).abs() <= WINDOW || scored.binary_search(&day).is_ok())
                    && (day < season.last() || actual > season.total())
            };
            for one in replay(season, &curves, None, &wanted) {
                let (interval, best) = (one.weighted.interval(inputs.level()), one.ranked[0]);
                hindcasts.push(Hindcast {
                    year: own.year,
                    day: one.day,
                    actual,
                    so_far: one.weighted.so_far,
                    median: one.weighted.median(),
                    limits: (interval.lower, interval.upper),
                    best_fit: best.final_cpue,
                    range_of_best: range_of_best(&one.ranked),
                    days_late: curves[best.curve].midpoint - own.curve.midpoint,
                });
            }
        }
        hindcasts
    }

    fn seasons(&self) -> Vec<&Season> {
        self.0.iter().map(|(season, _)| season).collect()
    }

    /// `today` is the date of the table by year.
    pub fn write_hindcast(&self, report: &mut Report, hindcasts: &[Hindcast], calibration: &Calibration, today: i32) {
        let (seasons, mut best_fit, mut weighted) = (self.seasons(), Vec::new(), Vec::new());
        let scored = hindcast::scored_days(&seasons);
        for one in hindcasts.iter().filter(|one| one.day == today || scored.binary_search(&one.day).is_ok()) {
            let trial =
                |projected, limits| Trial { year: Some(one.year), day: one.day, actual: one.actual, projected, limits };
            best_fit.push(trial(one.best_fit, one.range_of_best));
            weighted.push(trial(
                one.median,
                one.stretched_limits(calibration.stretch(Some(one.year), one.day).unwrap_or(1.0)),
            ));
        }
        self.write_errors_by_year(report, &best_fit, &weighted, today);
        let limits = format!(
            "The limits are the range of the five best fits, and the {} interval from all curves.",
            report.level_text()
        );
        let contenders = [
            Contender { key: "best_fit", label: "Best-fit curve", trials: best_fit },
            Contender { key: "weighted", label: "All curves", trials: weighted },
        ];
        hindcast::write(report, &seasons, &contenders, &limits);
    }

    /// As in Table 6.
    fn write_errors_by_year(&self, report: &mut Report, best_fit: &[Trial], weighted: &[Trial], today: i32) {
        let average = mean(&self.0.iter().map(|(_, one)| one.curve.midpoint).collect::<Vec<_>>());
        let columns = ["Season", "Timing", "Final CPUE", "Best-fit curve", "Its APE", "All curves", "Their APE"];
        let mut table = ResultTable::new(
            "errors",
            format!("Absolute percent error (APE) on {} in past seasons", Day.text(today.into())),
            columns,
        )
        .note("Each season is projected from the others. One that was not fished on that date is left out.");
        let mut errors = Vec::new();
        for (best, all) in best_fit.iter().zip(weighted).filter(|(trial, _)| trial.day == today) {
            let Some((season, own)) = self.0.iter().find(|(season, _)| season.year == best.year) else { continue };
            let (late, sizes) = (own.curve.midpoint - average, [best, all].map(|trial| trial.error().abs()));
            let about = [Cell::text(season.name()), Cell::text(lateness(late)), Count.cell(best.actual)];
            table.push(about.into_iter().chain([
                Count.cell(best.projected),
                Percent(1).cell(sizes[0]),
                Count.cell(all.projected),
                Percent(1).cell(sizes[1]),
            ]));
            errors.push((Some(late), sizes.to_vec()));
        }
        for Summary { statistic, runs, values } in summaries(&errors) {
            let [best, all] = [0, 1].map(|method| Percent(1).cell(values[method]));
            table.push([Cell::text(statistic), Cell::text(runs), Cell::Empty, Cell::Empty, best, Cell::Empty, all]);
        }
        report.tables.extend((!errors.is_empty()).then_some(table));
    }
}
