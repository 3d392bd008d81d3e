//! Past seasons' daily data: their curves, and how both projections would have done in each.

use super::curve::{Curve, LIMITS, PastYear};
use super::estimator::range_of_best;
use super::read::interpolated;
use super::replay::{FEWEST_DAYS, replay};
use crate::error::Result;
use crate::fishery::daily::calendar::Start;
use crate::fishery::daily::hindcast::{self, Contender, Trial};
use crate::fishery::daily::read;
use crate::fishery::daily::season::{Season, lateness};
use crate::method::Inputs;
use crate::report::Format::{Count, Day, Percent};
use crate::report::{Cell, Report, ResultTable};
use crate::stats::summary::{Sorted, mean};
use crate::table::Table;
use crate::text::sentence_list;

/// Seasons, each with the curve fitted to it.
pub(super) struct History(Vec<(Season, PastYear)>);

impl History {
    /// A season takes its adjusted final CPUE from `listed` where that has it, and otherwise its own sum.
    pub fn read(table: &Table, inputs: &Inputs, listed: &[PastYear], report: &mut Report) -> Result<Self> {
        let (mut seasons, mut unusable) = (Vec::new(), Vec::new());
        for season in read::seasons(table, &inputs.options, Start::NEW_YEAR, report)? {
            let year = season
                .year
                .ok_or_else(|| table.error("The seasons have no years.", "Add a column of years.").in_column("year"))?;
            let adjusted = listed.iter().find_map(|one| one.adjusted(season.year, season.total()));
            let season = if inputs.options.switch("interpolate") {
                interpolated(&season, season.first, season.last())
            } else {
                season
            };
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
            report.warn(format!("No curve fits the past season of {}, so it is left out.", sentence_list(unusable)));
        }
        Ok(Self(seasons))
    }

    pub fn curves(&self) -> Vec<PastYear> {
        self.0.iter().map(|(_, fitted)| fitted.clone()).collect()
    }

    /// `today` is the date of the table by year.
    pub fn write_hindcast(&self, report: &mut Report, inputs: &Inputs, today: i32) {
        let seasons: Vec<&Season> = self.0.iter().map(|(season, _)| season).collect();
        let scored = hindcast::scored_days(&seasons);
        let (mut best_fit, mut weighted) = (Vec::new(), Vec::new());
        for (left_out, (season, own)) in self.0.iter().enumerate().filter(|_| seasons.len() > 1) {
            inputs.host.progress("Hindcasting", left_out as f64 / seasons.len() as f64);
            let curves: Vec<Curve> =
                self.0.iter().filter(|(_, other)| other.year != own.year).map(|(_, other)| other.curve).collect();
            let actual = own.adjusted_final_cpue.unwrap_or(season.total());
            // On a season's last day the answer is its own sum, which is no test.
            let wanted = |day: i32| {
                (day == today || scored.binary_search(&day).is_ok()) && (day < season.last() || actual > season.total())
            };
            for one in replay(season, &curves, None, &wanted) {
                let trial = |projected, limits| Trial { year: season.year, day: one.day, actual, projected, limits };
                let interval = one.weighted.interval(inputs.level());
                best_fit.push(trial(one.ranked[0].final_cpue, range_of_best(&one.ranked)));
                weighted.push(trial(one.weighted.median(), (interval.lower, interval.upper)));
            }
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
            errors.push((late.round() < 0.0, sizes));
        }
        for (runs, early) in [("All runs", None), ("On time or late", Some(false)), ("Early", Some(true))] {
            let chosen = || errors.iter().filter(|(own, _)| early.is_none_or(|early| early == *own));
            let sizes = [0, 1].map(|method| Sorted::new(chosen().map(|(_, sizes)| sizes[method]).collect()));
            let summaries = [
                ("Mean", sizes.each_ref().map(|one| mean(one.values()))),
                ("Median", sizes.each_ref().map(Sorted::median)),
            ];
            for (summary, [best, all]) in summaries.into_iter().filter(|_| chosen().next().is_some()) {
                table.push([
                    Cell::text(summary),
                    Cell::text(runs),
                    Cell::Empty,
                    Cell::Empty,
                    Percent(1).cell(best),
                    Cell::Empty,
                    Percent(1).cell(all),
                ]);
            }
        }
        report.tables.extend((!errors.is_empty()).then_some(table));
    }
}
