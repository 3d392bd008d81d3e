//! The posterior of the ages: at maturity, as shares of the run, and in fish.

use super::results::{History, Series, series_table};
use crate::fishery::goals::draws::Marginal;
use crate::fishery::goals::figures::Ranged;
use crate::report::Format::{self, Count, Percent};
use crate::report::{Axis, Figure, Layer, Report, ResultTable};
use kernels::state_space::stock::Year;

impl History<'_> {
    /// A band and a line for each age. `lag` gives the years from an age's calendar year back to its x.
    fn by_age(&self, shares: &[Marginal], lag: fn(i32) -> i32) -> Vec<Layer> {
        let ages = &self.stock.ages;
        let layers = ages.iter().enumerate().flat_map(|(at, age)| {
            let years = (self.stock.first_year - lag(*age)..).map(f64::from);
            let series: Vec<_> =
                years.zip(shares[at..].iter().step_by(ages.len()).map(|draws| Ranged::of(draws, self.level))).collect();
            [
                Layer::band(format!("Age {age}"), series.iter().map(|(x, share)| (*x, share.lower, share.upper))),
                Layer::line(format!("Age {age}"), series.iter().map(|(x, share)| (*x, share.value))),
            ]
        });
        layers.collect()
    }

    pub fn maturity_figure(&self) -> Figure {
        let caption = "The share of each brood that returned at each age: posterior medians with their intervals.";
        let y = Axis::new("Share of the brood", Percent(0)).from_zero();
        let change = self.assumptions.second_maturity_from;
        Figure::new("maturity", "Age at maturity", caption, Axis::new("Brood year", Format::Year), y)
            .group("Ages")
            .layers(self.by_age(&self.fit.states.shares_of_brood, |age| age))
            .layers(change.map(|year| Layer::x_rule("Second schedule", f64::from(year) - 0.5).dashed()))
    }

    pub fn write_run_by_age(&self, report: &mut Report) {
        let ages = &self.stock.ages;
        let mut series: Vec<(String, Series)> = ages.iter().map(|age| (format!("Age {age}"), Vec::new())).collect();
        for (at, draws) in self.fit.runs_at_age.iter().enumerate() {
            let (year, age) = (self.stock.first_year + (at / ages.len()) as i32, at % ages.len());
            let keys = [("year", year.to_string()), ("age", ages[age].to_string())];
            series[age].1.push((year, self.add(report, "run_at_age", "Run at age", draws, Count, &keys)));
        }
        let columns: Vec<_> = series.iter().map(|(title, series)| (title.as_str(), Count, series)).collect();
        report.tables.push(ResultTable { title: "Run by age".into(), ..series_table("run_by_age", "Year", &columns) });
        let bars = |(title, series): &(String, Series)| {
            Layer::bars(title, series.iter().map(|(year, fish)| (f64::from(*year), fish.value)))
        };
        let caption = "Each bar is a year's run, divided by the posterior median of each age.";
        let (x, y) = (Axis::new("Year", Format::Year), Axis::new("Total run (fish)", Count).from_zero());
        report
            .figures
            .push(Figure::new("run-by-age", "Run by age", caption, x, y).group("Ages").layers(series.iter().map(bars)));
    }

    pub fn composition_figure(&self) -> Figure {
        let samples = self.stock.ages.iter().enumerate().map(|(at, age)| {
            let share = |year: &Year| Some((*year.aged.get(at)?)? / year.aged.iter().copied().sum::<Option<f64>>()?);
            let years = (self.stock.first_year..).zip(&self.stock.years);
            Layer::points(format!("Age {age}"), years.filter_map(|(x, year)| Some((f64::from(x), share(year)?))))
        });
        let caption =
            "The share of each year's run at each age. Lines and bands are the model, and points the samples.";
        let y = Axis::new("Share of the run", Percent(0)).from_zero();
        Figure::new("age-composition", "Age composition", caption, Axis::new("Year", Format::Year), y)
            .group("Ages")
            .layers(self.by_age(&self.fit.states.shares_of_run, |_| 0))
            .layers(samples)
    }
}
