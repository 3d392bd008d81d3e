//! The in-season report: the ranked curves, the weighted projection, and the tiers.

use super::curve::PastYear;
use super::estimator::Match;
use super::management::{Fish, Management};
use super::replay::Day;
use crate::fishery::daily::season::{Season, lateness};
use crate::report::Format::{self, Count, Fixed, Percent};
use crate::report::chance_text;
use crate::report::{Cell, Report, Reported, ResultTable};
use crate::stats::interval::Interval;

/// Before this share has usually passed, the start of a run that is not logistic misleads every curve.
const TOO_EARLY: f64 = 0.3;

pub(super) struct Outlook<'a> {
    pub season: &'a Season,
    pub past: &'a [PastYear],
    pub earlier: &'a [Day],
    pub today: &'a Day,
    pub management: Option<&'a Management>,
    /// Of every curve given, this year's included.
    pub average_midpoint: f64,
    pub level: f64,
}

impl Outlook<'_> {
    /// `leads` puts the projection in the headlines.
    pub fn write(&self, report: &mut Report, leads: bool) {
        self.weighted(report, leads);
        self.ranking(report, leads);
        self.day_by_day(report);
        self.show_working(report);
        self.warn(report);
    }

    pub fn date(&self) -> String {
        Format::Day.text(self.today.day.into())
    }

    /// The final CPUE in fish if the passage rate is known.
    pub fn size(&self, final_cpue: f64) -> f64 {
        self.management.map_or(final_cpue, |management| management.run.at(final_cpue))
    }

    fn weighted(&self, report: &mut Report, leads: bool) {
        let (weighted, level) = (&self.today.weighted, report.level_text());
        let mut table = ResultTable::new("weighted", format!("Projection through {}, weighing all curves", self.date()), ["Quantity", "Median", "Lower", "Upper"])
            .note(format!("The {level} limits allow for run timing and daily scatter. They take the passage rate and the stock's share as known."));
        let mut add = |name: &str, label: &str, fish: Option<Fish>, headline: bool| {
            let (interval, size) = (weighted.interval(self.level), |cpue| fish.map_or(cpue, |fish| fish.at(cpue)));
            let [median, lower, upper] = [weighted.median(), interval.lower, interval.upper].map(size);
            let reported =
                Reported::new(name, label, median, Count).with_interval(Interval { lower, upper, ..interval });
            let shown = reported.rounded();
            report.add(reported.headline(headline && leads));
            table.push([Cell::text(label), Count.cell(median), Count.cell(lower), Count.cell(upper)]);
            let unit = if fish.is_some() { "fish" } else { "index points" };
            format!("about {} {unit} ({level} interval {})", shown.value, shown.limits())
        };
        let mut size = add("weighted_final_cpue", "Final CPUE, all curves", None, self.management.is_none());
        let mut likeliest = String::new();
        if let Some(management) = self.management {
            size = add("weighted_total_run", "Total run, all curves", Some(management.run), true);
            if let Some(stock) = &management.stock {
                add("weighted_stock_run", "Stock's run, all curves", Some(stock.run), true);
            }
            report.add(Reported::new("run_to_date", "Run to date", management.run_to_date, Count));
            report.add(
                Reported::new("passage_rate", "Fish per index point", management.passage_rate, Count)
                    .rough()
                    .headline(leads),
            );
            report.tables.insert(0, table);
            likeliest = self.tiers(report, management).unwrap_or_default();
        } else {
            report.tables.insert(0, table);
            report.note("Give the run to date to turn the final CPUE into fish.");
        }
        report.summary = format!("Through {}, the run is heading for {size}{likeliest}.", self.date());
        if self.usually_passed(self.today.day) < TOO_EARLY {
            report.summary += " So early in the run, it may well end outside that interval.";
        }
    }

    fn usually_passed(&self, day: i32) -> f64 {
        self.past.iter().map(|one| one.curve.passed(day)).sum::<f64>() / self.past.len() as f64
    }

    /// Gives the end of the summary sentence.
    fn tiers(&self, report: &mut Report, management: &Management) -> Option<String> {
        let tiers = management.tiers(&self.today.weighted);
        let (likeliest, chance) = tiers.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let (title, whose) =
            if management.stock.is_some() { ("Stock's run", "the stock's run") } else { ("Total run", "it") };
        let mut table = ResultTable::new("tiers", "Chance of each management tier", [title, "Chance"]);
        for (tier, chance) in &tiers {
            report.add(Reported::new("tier_chance", "Chance", *chance, Percent(0)).key("tier", tier));
            table.push([Cell::text(tier), Percent(0).cell(*chance)]);
        }
        report.tables.insert(1, table);
        Some(format!(", and {whose} is most likely {likeliest} (chance {})", chance_text(*chance)))
    }

    fn ranking(&self, report: &mut Report, leads: bool) {
        let stock = self.management.and_then(|management| management.stock.as_ref());
        // A best fit that the other curves rule out is no headline.
        let interval = self.today.weighted.interval(self.level);
        let leads = leads && (interval.lower..=interval.upper).contains(&self.today.ranked[0].final_cpue);
        let tier = |one: &Match| self.management.and_then(|management| management.tier_of(one.final_cpue));
        let extra = [
            self.management.map(|_| "Total run"),
            stock.map(|_| "Stock's run"),
            tier(&self.today.ranked[0]).map(|_| "Tier"),
        ];
        let columns = ["Curve", "MSE", "Final CPUE", "Day before", "Change", "Midpoint", "Timing", "Weight"]
            .into_iter()
            .chain(extra.into_iter().flatten());
        let mut table = ResultTable::new("curves", format!("Mundy's projection through {}, best fit first", self.date()), columns)
            .note("The weight is the curve's part in the projection from all curves, which is judged on daily CPUE and not by the MSE.");
        for (rank, one) in self.today.ranked.iter().enumerate() {
            let PastYear { year, curve, .. } = self.past[one.curve];
            let before = self
                .earlier
                .last()
                .and_then(|day| day.ranked.iter().find(|other| other.curve == one.curve))
                .map(|other| other.final_cpue);
            let mut cells = vec![
                Format::Year.cell(f64::from(year)),
                Fixed(6).cell(one.mse),
                Count.cell(one.final_cpue),
                Count.cell(before),
                Count.cell(before.map(|before| one.final_cpue - before)),
                Format::Day.cell(curve.midpoint),
                Cell::text(lateness(curve.midpoint - self.average_midpoint)),
                Percent(1).cell(self.today.weighted.weights[one.curve]),
            ];
            let mut add = |name: &str, label: &str, value: f64, format: Format, headline: bool| {
                let headline = headline && leads && rank == 0;
                let label = if headline { &format!("{label}, best-fit curve") } else { label };
                report.add(Reported::new(name, label, value, format).key("curve", year).rough().headline(headline));
                format.cell(value)
            };
            add("final_cpue", "Final CPUE", one.final_cpue, Count, self.management.is_none());
            add("mse", "MSE", one.mse, Fixed(6), false);
            cells
                .extend(self.management.map(|_| add("total_run", "Total run", self.size(one.final_cpue), Count, true)));
            cells
                .extend(stock.map(|stock| add("stock_run", "Stock's run", stock.run.at(one.final_cpue), Count, false)));
            table.push(cells.into_iter().chain(tier(one).map(Cell::text)));
        }
        report.tables.push(table);
    }

    fn day_by_day(&self, report: &mut Report) {
        let columns =
            ["Date", "Cumulative CPUE", "Best curve", "Its final CPUE", "Final CPUE, all curves", "Lower", "Upper"];
        let mut table = ResultTable::new("replay", "The projection day by day", columns).folded();
        for Day { day, ranked, weighted } in self.earlier.iter().chain([self.today]) {
            let interval = weighted.interval(self.level);
            let known = [
                Format::Day.cell(f64::from(*day)),
                Count.cell(weighted.so_far),
                Format::Year.cell(f64::from(self.past[ranked[0].curve].year)),
            ];
            table.push(known.into_iter().chain(
                [ranked[0].final_cpue, weighted.median(), interval.lower, interval.upper].map(|cpue| Count.cell(cpue)),
            ));
        }
        report.tables.push(table);
    }

    fn show_working(&self, report: &mut Report) {
        let (best, weighted) = (&self.today.ranked[0], &self.today.weighted);
        let (year, final_cpue, days) =
            (self.past[best.curve].year, Count.text(best.final_cpue), self.season.days().count());
        report.step(
            format!("The {year} curve fits best, with C the cumulative CPUE and Y that curve's proportion on the {days} days fished."),
            format!("final CPUE = ΣC² / ΣYC = {final_cpue}\nMSE = Σ(Y − C / {final_cpue})² / {days} = {}", Fixed(6).text(best.mse)),
        );
        if let Some(Management { run_to_date, passage_rate, run, stock, .. }) = self.management {
            let (rate, total) = (Fixed(1).text(*passage_rate), Count.text(run.at(best.final_cpue)));
            let formula = format!(
                "{} / {} = {rate}\n{rate} × {final_cpue} = {total}",
                Count.text(*run_to_date),
                Count.text(weighted.so_far)
            );
            report.step("The passage rate, and the total run by that curve", formula);
            if let Some(stock) = stock {
                let [accounted, to_date, size] =
                    [stock.accounted, stock.to_date, stock.run.at(best.final_cpue)].map(|fish| Count.text(fish));
                report.step(
                    "The stock's run by that curve",
                    format!("({total} − {accounted}) × {} + {to_date} = {size}", Format::Exact.text(stock.share)),
                );
            }
        }
        report.step(
            format!(
                "All curves are weighed by their fit to the daily CPUE, whose residuals have an autocorrelation of {}.",
                Fixed(2).text(weighted.autocorrelation)
            ),
            format!("weight ∝ deviance ^ (−{} independent days / 2)", Fixed(1).text(weighted.independent_days)),
        );
    }

    /// `stretch` is `None` when there were no hindcasts to go by.
    pub fn tell_calibration(&self, report: &mut Report, stretch: Option<f64>) {
        let Some(stretch) = stretch else { return };
        report.note(match stretch {
            1.0 => "In hindcasts of the other seasons near this date, the interval was wide enough as it is.".into(),
            _ => format!(
                "The interval is made {} times as wide, which is what hindcasts of the other seasons needed near this date.",
                Fixed(2).text(stretch)
            ),
        });
    }

    fn warn(&self, report: &mut Report) {
        let passed = |day: i32| self.usually_passed(day);
        if passed(self.today.day) < 0.01 || passed(self.season.first) > 0.5 {
            report.warn("The curves put the run well outside the days fished. Check the date that they take as day 1.");
        } else if passed(self.today.day) < 0.5 {
            report.warn(format!(
                "Only {} of the run has usually passed by {}, and projections this early are poor.",
                Percent(0).text(passed(self.today.day)),
                self.date()
            ));
        }
        let (best, interval) = (self.today.ranked[0].final_cpue, self.today.weighted.interval(self.level));
        if best > interval.upper {
            report.warn("The best-fit curve projects more than the upper limit from all curves. Ranking by MSE favours late curves, which project high.");
        } else if best < self.today.weighted.so_far {
            report.warn("The best-fit curve projects less than has already passed.");
        }
        if self
            .management
            .and_then(|management| management.forecast)
            .is_some_and(|forecast| forecast.final_cpue < self.today.weighted.so_far)
        {
            report.warn(
                "The run to date has already passed the preseason forecast, which still pulls the projection down.",
            );
        }
    }
}
