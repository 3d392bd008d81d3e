//! Stock s takes C(a) × E(s, a) / Σ E(·, a) of a fishery's catch at age a, with variance by the delta method
//! (Bernard 1983). That assumes one harvest rate for all the stocks of an age.

use super::read::Season;
use crate::fishery::ages::Age;
use crate::stats::Estimate;
use std::collections::BTreeMap;

pub(super) struct Allocation<'a> {
    pub season: &'a Season<'a>,
    /// For each stock.
    pub by_age: Vec<BTreeMap<Age, Estimate>>,
    /// For each stock, and then each fishery.
    pub by_fishery: Vec<Vec<Estimate>>,
    /// The catch at ages that no escapement has, which is shared by the whole escapements instead.
    pub unmatched: BTreeMap<Age, f64>,
}

impl<'a> Allocation<'a> {
    pub fn new(season: &'a Season<'a>) -> Self {
        let Season { fisheries, stocks, .. } = season;
        let mut by_age = vec![BTreeMap::<Age, Estimate>::new(); stocks.len()];
        let mut by_fishery = vec![vec![Estimate::default(); fisheries.len()]; stocks.len()];
        let mut unmatched = BTreeMap::new();
        for (fishery, (catch, taken)) in fisheries.iter().enumerate() {
            for (age, fish) in catch.by_age.iter().filter(|(_, fish)| fish.value() > 0.0 || fish.variance() > 0.0) {
                let at_age = |stock: &usize| stocks[*stock].by_age.get(age).cloned().unwrap_or_default();
                let mut weights: Vec<Estimate> = taken.iter().map(at_age).collect();
                if weights.iter().all(|weight| weight.value() == 0.0) {
                    *unmatched.entry(*age).or_insert(0.0) += fish.value();
                    weights = taken.iter().map(|stock| stocks[*stock].fish.clone()).collect();
                }
                let all: Estimate = weights.iter().sum();
                for (&stock, weight) in taken.iter().zip(weights) {
                    let own = fish.times_to_first_order(&(weight / &all));
                    by_fishery[stock][fishery] += &own;
                    *by_age[stock].entry(*age).or_default() += own;
                }
            }
        }
        unmatched.retain(|_, fish| *fish > 0.0);
        Self { season, by_age, by_fishery, unmatched }
    }

    pub fn catch(&self, stock: usize) -> Estimate {
        self.by_fishery[stock].iter().sum()
    }

    pub fn whole_catch(&self) -> Estimate {
        self.season.fisheries.iter().map(|(catch, _)| &catch.fish).sum()
    }
}
