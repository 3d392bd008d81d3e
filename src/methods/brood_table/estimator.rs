//! Returns by brood year: the fish of each age a, counted a years after their parents spawned.

use super::read::Cells;
use crate::order::{distinct, mapped};
use crate::stats::Estimate;
use crate::stats::summary::{mean, variance};
use std::collections::BTreeMap;

/// An age with a smaller share of the run is too scarce to say much about its siblings.
pub(super) const SCARCE: f64 = 0.02;
/// A brood is filled only when at least this share of a usual return has been seen, by this many whole broods.
const LEAST_SEEN: f64 = 0.5;
const FEWEST_WHOLE: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Status {
    Complete,
    Filled,
    Incomplete,
}

pub(super) struct Brood {
    pub year: i32,
    pub spawners: Option<Estimate>,
    /// For each of the table's ages.
    pub seen: Vec<Option<Estimate>>,
    /// What filling gave for the ages not seen.
    pub filled: Vec<Option<f64>>,
    pub total: Estimate,
    pub status: Status,
}

pub(super) struct BroodTable {
    pub ages: Vec<u8>,
    /// Each age's usual share of the fish.
    pub shares: Vec<f64>,
    pub broods: Vec<Brood>,
}

/// The return at one age over that at one or more younger ages of the same brood.
pub(super) struct SiblingRatio {
    pub age: u8,
    /// "5", or "4+5".
    pub over: String,
    pub by_brood: BTreeMap<i32, Estimate>,
}

impl Brood {
    pub fn whole_return(&self) -> Option<&Estimate> {
        (self.status != Status::Incomplete).then_some(&self.total)
    }

    pub fn per_spawner(&self) -> Option<Estimate> {
        Some(self.whole_return()? / self.spawners.as_ref().filter(|spawners| spawners.value() > 0.0)?)
    }

    fn sum_of(&self, wanted: impl Fn(usize) -> bool) -> f64 {
        self.seen
            .iter()
            .enumerate()
            .filter(|(at, _)| wanted(*at))
            .filter_map(|(_, fish)| fish.as_ref())
            .fold(0.0, |sum, fish| sum + fish.value())
    }
}

impl BroodTable {
    /// A brood counts as complete when the ages that it lacks usually hold at most `negligible` of the fish.
    pub fn new(cells: &Cells, spawners: &BTreeMap<i32, Estimate>, negligible: f64) -> Self {
        let ages: Vec<u8> = distinct(cells.keys().map(|(_, age)| *age)).into_iter().collect();
        let usual = |age: &u8| {
            mean(&cells.iter().filter(|((_, own), _)| own == age).map(|(_, fish)| fish.value()).collect::<Vec<_>>())
        };
        let all: f64 = ages.iter().map(usual).sum();
        let shares: Vec<f64> = ages.iter().map(|age| usual(age) / all).collect();
        let years = distinct(cells.keys().map(|(year, age)| year - i32::from(*age)).chain(spawners.keys().copied()));
        let brood = |year: i32| {
            let seen: Vec<Option<Estimate>> =
                ages.iter().map(|age| cells.get(&(year + i32::from(*age), *age)).cloned()).collect();
            let lacking: f64 =
                seen.iter().zip(&shares).filter(|(fish, _)| fish.is_none()).map(|(_, share)| share).sum();
            let status = if lacking <= negligible { Status::Complete } else { Status::Incomplete };
            Brood {
                year,
                spawners: spawners.get(&year).cloned(),
                total: seen.iter().flatten().sum(),
                filled: vec![None; ages.len()],
                seen,
                status,
            }
        };
        Self { broods: years.into_iter().map(brood).collect(), ages, shares }
    }

    /// Scales what a brood has returned by the mean ratio of unseen to seen ages in the complete broods.
    /// The spread of that ratio is the error of one new brood's.
    pub fn fill(&mut self) {
        for at in 0..self.broods.len() {
            let brood = &self.broods[at];
            let is_seen = |age: usize| brood.seen[age].is_some();
            let whole: Vec<&Brood> = self
                .broods
                .iter()
                .filter(|other| other.status == Status::Complete && other.sum_of(is_seen) > 0.0)
                .collect();
            let seen_share: f64 = (0..self.ages.len()).filter(|age| is_seen(*age)).map(|age| self.shares[age]).sum();
            if brood.status == Status::Complete || whole.len() < FEWEST_WHOLE || seen_share < LEAST_SEEN {
                continue;
            }
            let ratios = |wanted: &dyn Fn(usize) -> bool| {
                whole.iter().map(|other| other.sum_of(wanted) / other.sum_of(is_seen)).collect::<Vec<_>>()
            };
            let fill_age =
                |age: usize| (!is_seen(age)).then(|| brood.total.value() * mean(&ratios(&|other| other == age)));
            let (filled, unseen) = ((0..self.ages.len()).map(fill_age).collect(), ratios(&|age| !is_seen(age)));
            let se = (variance(&unseen) * (1.0 + 1.0 / unseen.len() as f64)).sqrt();
            let brood = &mut self.broods[at];
            brood.total = &brood.total * Estimate::input("Ages filled in", 1.0 + mean(&unseen), se);
            (brood.filled, brood.status) = (filled, Status::Filled);
        }
    }

    pub fn mean_age(&self, brood: &Brood) -> Option<Estimate> {
        let years = brood.seen.iter().zip(&self.ages).filter_map(|(fish, age)| Some(fish.as_ref()? * f64::from(*age)));
        (brood.status == Status::Complete && brood.total.value() > 0.0).then(|| years.sum::<Estimate>() / &brood.total)
    }

    /// Each age over the one before it, and over each run of younger ages that are not scarce.
    pub fn sibling_ratios(&self) -> Vec<SiblingRatio> {
        let pairs = (1..self.ages.len()).flat_map(|older| (0..older).rev().map(move |first| (first, older)));
        let wanted = |(first, older): &(usize, usize)| {
            usize::from(self.ages[*older] - self.ages[*first]) == older - first
                && (first + 1 == *older || self.shares[*first..=*older].iter().all(|share| *share >= SCARCE))
        };
        let ratio = |(first, older): (usize, usize)| {
            let of = |brood: &Brood| {
                let younger = brood.seen[first..older].iter().map(Option::as_ref).sum::<Option<Estimate>>();
                Some((brood.year, brood.seen[older].as_ref()? / younger.filter(|younger| younger.value() > 0.0)?))
            };
            let over: Vec<String> = self.ages[first..older].iter().map(u8::to_string).collect();
            SiblingRatio {
                age: self.ages[older],
                over: over.join("+"),
                by_brood: mapped(self.broods.iter().filter_map(of)),
            }
        };
        pairs.filter(wanted).map(ratio).filter(|ratio| !ratio.by_brood.is_empty()).collect()
    }
}

/// The mean of one value for each year, with the SE that their spread gives it.
pub(super) fn mean_of_years(values: &[f64]) -> (f64, f64) {
    (mean(values), (variance(values) / values.len() as f64).sqrt())
}
