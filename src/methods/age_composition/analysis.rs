//! Everything estimated for one year of one run component.

use super::estimator::{Lengths, weighted_lengths};
use super::groups::Group;
use crate::fishery::ages::Age;
use crate::fishery::ages::stratified::Stratum;
use crate::fishery::ages::stratified::{Composition, Design, total};
use crate::fishery::ages::{Fish, Sex};
use crate::order::distinct;
use crate::stats::Estimate;

pub(super) struct Analysis<'a> {
    pub group: &'a Group<'a>,
    pub strata: Vec<Stratum>,
    pub total: Option<Estimate>,
    /// The ages found, in order. The classes of `by_age` match them.
    pub ages: Vec<Age>,
    pub by_age: Option<Composition>,
    /// Females, then males.
    pub by_sex: Option<Composition>,
    /// Females of each age, then males of each age.
    pub by_both: Option<Composition>,
    /// For all ages and then each: both sexes, females and males.
    lengths: Vec<[Option<Lengths>; 3]>,
}

impl<'a> Analysis<'a> {
    pub fn new(group: &'a Group<'a>, strata: Vec<Stratum>, design: Design, weight_lengths: bool) -> Self {
        let found = strata.iter().flat_map(|stratum| &stratum.fish).filter_map(|fish| fish.age);
        let ages: Vec<Age> = distinct(found).into_iter().collect();
        let age = |fish: &Fish| ages.binary_search(&fish.age?).ok();
        let sex = |fish: &Fish| fish.sex.map(|sex| sex as usize);
        let both = |fish: &Fish| Some(sex(fish)? * ages.len() + age(fish)?);
        let mut by_age = vec![Vec::new(); 1 + ages.len()];
        for measured in weighted_lengths(&strata, design, weight_lengths) {
            if let Some(at) = age(&measured.0) {
                by_age[1 + at].push(measured);
            }
            by_age[0].push(measured);
        }
        let by_sex = |measured: &Vec<_>| {
            [None, Some(Sex::Female), Some(Sex::Male)]
                .map(|sex| Lengths::of(measured, &|fish| sex.is_none() || fish.sex == sex))
        };
        Self {
            total: total(&strata),
            by_age: Composition::estimate(&strata, design, "Age samples", ages.len(), &age),
            by_sex: Composition::estimate(&strata, design, "Sex samples", 2, &sex),
            by_both: Composition::estimate(&strata, design, "Age and sex samples", 2 * ages.len(), &both),
            lengths: by_age.iter().map(by_sex).collect(),
            group,
            strata,
            ages,
        }
    }

    pub fn fish(&self) -> impl Iterator<Item = &Fish> {
        self.strata.iter().flat_map(|stratum| &stratum.fish)
    }

    /// The composition that holds this sex and this place in `ages`, and the class within it.
    pub fn class(&self, sex: Option<Sex>, age: Option<usize>) -> Option<(&Composition, usize)> {
        match (sex, age) {
            (Some(sex), Some(age)) => Some((self.by_both.as_ref()?, sex as usize * self.ages.len() + age)),
            (Some(sex), None) => Some((self.by_sex.as_ref()?, sex as usize)),
            (None, Some(age)) => Some((self.by_age.as_ref()?, age)),
            (None, None) => None,
        }
    }

    pub fn lengths(&self, sex: Option<Sex>, age: Option<usize>) -> Option<Lengths> {
        self.lengths[age.map_or(0, |at| 1 + at)][sex.map_or(0, |sex| 1 + sex as usize)]
    }

    pub fn male_share(&self) -> Option<&Estimate> {
        Some(&self.by_sex.as_ref()?.classes[Sex::Male as usize].proportion)
    }
}
