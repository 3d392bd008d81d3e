//! Next year's run by age, from last year's younger siblings or from recent years, and each model's past error.

use super::estimator::SCARCE;
use crate::fishery::forecasts::{Forecast, interval_of_best, rank};
use crate::stats::interval::Interval;
use crate::stats::regression::Regression;
use crate::stats::summary::{mean, variance};
use std::collections::BTreeMap;

const FEWEST_PAIRS: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Model {
    Ratio,
    Regression,
    Average,
}

impl Model {
    pub const ALL: [Self; 3] = [Self::Average, Self::Ratio, Self::Regression];

    pub fn name(self) -> &'static str {
        ["sibling-ratio", "sibling-regression", "recent-average"][self as usize]
    }

    pub fn title(self) -> &'static str {
        ["Mean sibling ratio", "Sibling regression", "Recent average"][self as usize]
    }
}

pub(super) struct History {
    /// For each total age, its fish by calendar year.
    pub runs: BTreeMap<u8, BTreeMap<i32, f64>>,
    pub recent_years: usize,
    pub log_regression: bool,
    pub level: f64,
}

pub(super) struct Prediction {
    pub age: u8,
    pub value: f64,
    pub interval: Option<Interval>,
    /// The recent average stands in where an age has no usable sibling.
    pub by: Model,
}

pub(super) struct ByAge {
    pub model: Model,
    pub ages: Vec<Prediction>,
    pub whole: Forecast,
}

impl History {
    /// The models that can forecast `year`, best first.
    pub fn forecasts(&self, year: i32) -> Vec<ByAge> {
        let usable: Vec<(Model, Vec<Prediction>)> =
            Model::ALL.into_iter().filter_map(|model| Some((model, self.predict(model, year, true)?))).collect();
        let total = |ages: &[Prediction]| ages.iter().map(|age| age.value).sum::<f64>();
        let hindcast = |past: i32| {
            let totals = usable.iter().map(|(model, _)| {
                self.predict(*model, past, false).map(|ages| total(&ages)).filter(|total| *total > 0.0)
            });
            Some((past, self.total(past).filter(|actual| *actual > 0.0)?, totals.collect::<Option<Vec<f64>>>()?))
        };
        let first = self.runs.values().filter_map(|run| run.keys().next()).min().copied().unwrap_or(year);
        let hindcasts: Vec<(i32, f64, Vec<f64>)> = (first..year).filter_map(hindcast).collect();
        let forecast = |(at, (model, ages)): (usize, (Model, Vec<Prediction>))| {
            let record = hindcasts.iter().map(|(past, actual, totals)| (*past, totals[at], *actual)).collect();
            // Past errors in the total take in the correlation between ages, which their own intervals do not.
            ByAge { model, whole: Forecast::new(model.name(), model.title(), total(&ages), record, self.level), ages }
        };
        let mut forecasts: Vec<ByAge> = usable.into_iter().enumerate().map(forecast).collect();
        rank(&mut forecasts, |one| &one.whole);
        let interval = interval_of_best(&forecasts, |one| &one.whole, self.level);
        forecasts.iter_mut().take(1).for_each(|best| best.whole.interval = interval);
        forecasts
    }

    /// The next year with a run. Of pink salmon, only that year's own line is then kept.
    pub fn next_year(&mut self, last: i32) -> i32 {
        let is_alone = self.runs.len() == 1;
        let Some((&age, run)) = self.runs.iter_mut().next().filter(|_| is_alone) else { return last + 1 };
        let age = i32::from(age);
        let year =
            (last + 1..last + age).find(|year| run.keys().any(|own| (year - own) % age == 0)).unwrap_or(last + age);
        run.retain(|own, _| age != 2 || (year - own) % 2 == 0);
        year
    }

    pub fn total(&self, year: i32) -> Option<f64> {
        self.runs.values().map(|run| run.get(&year)).sum()
    }

    /// Uses only the years before `year`. `None` when the model applies to no age.
    fn predict(&self, model: Model, year: i32, intervals: bool) -> Option<Vec<Prediction>> {
        let usual = |run: &BTreeMap<i32, f64>| mean(&run.range(..year).map(|(_, fish)| *fish).collect::<Vec<_>>());
        let all: f64 = self.runs.values().map(usual).sum();
        let at_age = |(age, run): (&u8, &BTreeMap<i32, f64>)| {
            let younger =
                self.runs.get(&(age - 1)).filter(|younger| model != Model::Average && usual(younger) >= SCARCE * all);
            let (by, (value, interval)) =
                match younger.and_then(|younger| self.by_sibling(model, younger, run, year, intervals)) {
                    Some(prediction) => (model, prediction),
                    None => {
                        let recent: Vec<f64> =
                            run.range(..year).rev().take(self.recent_years).map(|(_, fish)| *fish).collect();
                        (Model::Average, (recent.len() > 1).then(|| self.next_of(&recent, 1.0, intervals))?)
                    }
                };
            Some(Prediction { age: *age, value, interval, by })
        };
        self.runs.iter().map(at_age).collect::<Option<Vec<_>>>().filter(|ages| ages.iter().any(|age| age.by == model))
    }

    fn by_sibling(
        &self,
        model: Model,
        younger: &BTreeMap<i32, f64>,
        older: &BTreeMap<i32, f64>,
        year: i32,
        intervals: bool,
    ) -> Option<(f64, Option<Interval>)> {
        let latest = *younger.get(&(year - 1))?;
        let pairs: Vec<(f64, f64)> =
            older.range(..year).filter_map(|(year, fish)| Some((*younger.get(&(year - 1))?, *fish))).collect();
        if model == Model::Ratio {
            let ratios: Vec<f64> = pairs.iter().filter(|(x, _)| *x > 0.0).map(|(x, y)| y / x).collect();
            return (ratios.len() >= FEWEST_PAIRS && latest > 0.0).then(|| self.next_of(&ratios, latest, intervals));
        }
        // Leaving out the zeros to take logs would bias the line upwards.
        let logs = self.log_regression && latest > 0.0 && pairs.iter().all(|(x, y)| *x > 0.0 && *y > 0.0);
        let to = |fish: f64| if logs { fish.ln() } else { fish };
        let from = |fitted: f64| if logs { fitted.exp() } else { fitted.max(0.0) };
        let (x, y): (Vec<f64>, Vec<f64>) = pairs.iter().map(|(x, y)| (to(*x), to(*y))).unzip();
        let line = Regression::fit(&x, &y).filter(|line| line.points >= FEWEST_PAIRS)?;
        let ends = intervals.then(|| line.prediction_interval(to(latest), self.level));
        let value = Some(from(line.predict(to(latest)))).filter(|value| value.is_finite())?;
        Some((value, ends.map(|ends| Interval::new((from(ends.lower), from(ends.upper)), ends.method))))
    }

    /// `scale` times the mean, and where one more value would fall: on the log scale unless there are zeros.
    fn next_of(&self, values: &[f64], scale: f64, interval: bool) -> (f64, Option<Interval>) {
        let ends = |values: &[f64]| {
            let reach = self.t(values.len() - 1) * (variance(values) * (1.0 + 1.0 / values.len() as f64)).sqrt();
            [mean(values) - reach, mean(values) + reach]
        };
        let interval = interval.then(|| match values.iter().all(|value| *value > 0.0) {
            true => ends(&values.iter().map(|value| value.ln()).collect::<Vec<_>>()).map(f64::exp),
            false => ends(values).map(|end| end.max(0.0)),
        });
        let value = scale * mean(values);
        (
            value,
            interval.map(|[lower, upper]| {
                Interval::new(((scale * lower).min(value), (scale * upper).max(value)), "t prediction interval")
            }),
        )
    }

    fn t(&self, df: usize) -> f64 {
        crate::stats::interval::t(self.level, df as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::random;
    use rand_distr::{Distribution, LogNormal};

    #[test]
    fn prediction_intervals_cover_the_next_run() {
        const TRIALS: usize = 1_500;
        let mut generator = random::stream(1, 0);
        let mut noise = |sigma: f64| LogNormal::new(0.0, sigma).unwrap().sample(&mut generator);
        let (mut rates, mut early) = ([[0.0; 2]; 3], 0.0);
        for _ in 0..TRIALS {
            let mut runs: BTreeMap<u8, BTreeMap<i32, f64>> = BTreeMap::new();
            for brood in -6..=21 {
                let strength = 50_000.0 * noise(0.5);
                for (age, share) in [(4, 0.2), (5, 0.3), (6, 0.5)] {
                    let year = brood + i32::from(age);
                    runs.entry(age)
                        .or_default()
                        .extend((0..=25).contains(&year).then_some((year, strength * share * noise(0.25))));
                }
            }
            let history = History { runs, recent_years: 5, log_regression: true, level: 0.95 };
            let holds = |interval: Option<Interval>, actual: f64| {
                f64::from(interval.is_some_and(|ends| (ends.lower..=ends.upper).contains(&actual)))
            };
            early += holds(history.forecasts(11)[0].whole.interval, history.total(11).unwrap()) / TRIALS as f64;
            for forecast in history.forecasts(25) {
                rates[forecast.model as usize][0] +=
                    holds(forecast.whole.interval, history.total(25).unwrap()) / TRIALS as f64;
                rates[forecast.model as usize][1] +=
                    holds(forecast.ages[2].interval, history.runs[&6][&25]) / TRIALS as f64;
            }
        }
        crate::coverage::measured("brood-table", "The run, by the best model after 11 years", 0.95, early, TRIALS)
            .assert_nominal();
        for (model, rates) in ["sibling ratio", "sibling regression", "recent average"].into_iter().zip(rates) {
            for (what, rate) in ["The run", "Age 6"].into_iter().zip(rates) {
                crate::coverage::measured("brood-table", format!("{what}, forecast by {model}"), 0.95, rate, TRIALS)
                    .assert_nominal();
            }
        }
    }
}
