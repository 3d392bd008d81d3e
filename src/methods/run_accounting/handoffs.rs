//! The run as input to the brood table and the goal methods, with the count and harvests that it was built from.

use super::ages::Divided;
use super::by_class::mean_age;
use super::ledger::Ledger;
use crate::fishery::ages::{Age, effective_sample_size};
use crate::fishery::components::roles::Role;
use crate::fishery::onward::{FEWEST_BROODS, LARGEST_SAMPLE, Measured, StockYear, to_percentile_goal, to_state_space};
use crate::fishery::yearly::{Given, Yearly, hand};
use crate::handoff::Handoff;
use crate::order::distinct;
use crate::stats::Estimate;

const FEWEST_FOR_PERCENTILES: usize = 5;

struct Run<'a> {
    ledgers: &'a [Ledger],
    /// For each ledger.
    aged: Vec<Option<&'a Divided<'a>>>,
    /// Summed to total ages here, where the covariance between European ages is still known.
    ages: Vec<Age>,
}

pub(super) fn all(ledgers: &[Ledger], years: &[Divided]) -> Vec<Handoff> {
    let Some(dated) = ledgers.iter().map(|ledger| ledger.year).collect::<Option<Vec<i32>>>() else { return Vec::new() };
    let ages = years.iter().flat_map(|year| &year.classes).filter_map(|(class, _)| Some(class.age?.as_total()));
    let run = Run {
        ledgers,
        aged: ledgers.iter().map(|ledger| years.iter().find(|year| year.whole.year == ledger.year)).collect(),
        ages: distinct(ages).into_iter().collect(),
    };
    let has_broods = years.iter().any(|year| year.whole.run().is_some());
    let mut handoffs: Vec<Handoff> = has_broods.then(|| run.brood_table()).into_iter().collect();
    if has_broods && ledgers.len() >= FEWEST_BROODS + usize::from(run.ages[0].total) {
        handoffs.push(run.state_space(&dated));
    }
    if ledgers.iter().filter_map(Ledger::escapement).count() >= FEWEST_FOR_PERCENTILES {
        let value = |fish: Option<Estimate>| fish.as_ref().map(Estimate::value);
        let has_fishery = ledgers[0].parts.iter().any(|part| part.role != Role::Count);
        let year = |(year, ledger): (&i32, &Ledger)| {
            (*year, value(ledger.escapement()), value(ledger.harvest_rate()).filter(|_| has_fishery))
        };
        let years: Vec<_> = dated.iter().zip(ledgers).map(year).collect();
        handoffs.push(to_percentile_goal("Set a percentile goal from these escapements", &years));
    }
    handoffs
}

impl Run<'_> {
    fn at_age(&self, at: usize, age: Age, what: fn(&Ledger) -> Option<Estimate>) -> Option<Estimate> {
        let own = self.aged[at]?.classes.iter().filter(|(class, _)| class.age.map(Age::as_total) == Some(age));
        own.map(|(_, ledger)| what(ledger)).sum()
    }

    /// Of the run, or none where its ages are not known.
    fn shares(&self, at: usize) -> Vec<Estimate> {
        let share = |age: &Age| self.ledgers[at].rate(&self.at_age(at, *age, Ledger::run)?);
        let counted = |age: &Age| {
            let classes = self.aged[at]?.counted.as_ref()?.by_class.iter();
            Some(classes.filter(|(class, _)| class.age.map(Age::as_total) == Some(*age)).map(|(_, share)| share).sum())
        };
        let is_known = self.ledgers[at].run().is_some();
        self.ages
            .iter()
            .map(|age| if is_known { share(age) } else { counted(age) })
            .collect::<Option<_>>()
            .unwrap_or_default()
    }

    /// `None` unless every part of the run has one, since the totals' errors alone would pass for a huge sample.
    fn sample_size(&self, at: usize) -> Option<f64> {
        let year = self.aged[at]?;
        let parts = year.whole.parts.iter().zip(&year.sizes).filter(|(part, _)| part.role != Role::After);
        let sizes = parts.filter(|(part, _)| part.fish.as_ref().is_none_or(|fish| fish.value() > 0.0));
        let least = sizes.map(|(_, size)| *size).collect::<Option<Vec<f64>>>()?.into_iter().reduce(f64::min)?;
        let size = effective_sample_size(self.shares(at).iter().map(|share| (share.value(), share.variance())));
        Some(size.unwrap_or(least).min(LARGEST_SAMPLE))
    }

    fn has(&self, role: Role) -> bool {
        self.ledgers[0].parts.iter().any(|part| part.role == role)
    }

    fn sum(&self, at: usize, role: Role) -> Option<Given> {
        self.ledgers[at].sum(&[role]).map(Into::into)
    }

    fn brood_table(&self) -> Handoff {
        let table = || Yearly::new(self.ledgers.iter().map(|ledger| ledger.year));
        let (mut runs, mut harvests, mut measured) = (table(), table(), table());
        runs.derived("escapement", &|at| self.ledgers[at].escapement().map(Into::into));
        runs.derived("run", &|at| self.ledgers[at].run().map(Into::into));
        runs.plain("effective_sample_size", &|at| self.sample_size(at));
        runs.plain("spawner_mean_age", &|at| Some(mean_age(self.aged[at]?)?.value()));
        for &age in &self.ages {
            runs.derived(&format!("age{age}"), &|at| self.at_age(at, age, Ledger::run).map(Into::into));
            harvests.derived(&format!("age{age}"), &|at| self.at_age(at, age, Ledger::harvest).map(Into::into));
        }
        for (name, role) in [("count", Role::Count), ("harvest_below", Role::Before), ("harvest_above", Role::After)] {
            measured.measured(name, &|at| self.sum(at, role).filter(|_| self.has(role)));
        }
        let handoff = Handoff::new("Build the brood table", "brood-table").option("ages_are", "numbers");
        let handoff = hand(handoff, &[("runs", &runs), ("measured", &measured)]);
        let is_fished =
            self.aged.iter().flatten().filter_map(|year| year.whole.harvest()).any(|fish| fish.value() > 0.0);
        if is_fished { harvests.add_to(handoff, "harvests") } else { handoff }
    }

    fn state_space(&self, years: &[i32]) -> Handoff {
        let year = |(at, &year): (usize, &i32)| {
            let [count, below, above] = [Role::Count, Role::Before, Role::After].map(|role| self.sum(at, role));
            StockYear {
                year,
                measured: Measured::of_count(
                    count,
                    self.has(Role::Before).then_some(below),
                    self.has(Role::After).then_some(above),
                ),
                sample_size: self.sample_size(at),
                shares: self.shares(at).iter().map(Estimate::value).collect(),
            }
        };
        let ages: Vec<String> = self.ages.iter().map(Age::to_string).collect();
        to_state_space(&years.iter().enumerate().map(year).collect::<Vec<_>>(), &ages)
    }
}
