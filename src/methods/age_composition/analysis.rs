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
    measured: Vec<(Fish, f64)>,
}

impl<'a> Analysis<'a> {
    pub fn new(group: &'a Group<'a>, strata: Vec<Stratum>, design: Design, weight_lengths: bool) -> Self {
        let found = strata.iter().flat_map(|stratum| &stratum.fish).filter_map(|fish| fish.age);
        let ages: Vec<Age> = distinct(found).into_iter().collect();
        let age = |fish: &Fish| ages.binary_search(&fish.age?).ok();
        let sex = |fish: &Fish| fish.sex.map(|sex| sex as usize);
        let both = |fish: &Fish| Some(sex(fish)? * ages.len() + age(fish)?);
        Self {
            total: total(&strata),
            by_age: Composition::estimate(&strata, design, "Age samples", ages.len(), &age),
            by_sex: Composition::estimate(&strata, design, "Sex samples", 2, &sex),
            by_both: Composition::estimate(&strata, design, "Age and sex samples", 2 * ages.len(), &both),
            measured: weighted_lengths(&strata, design, weight_lengths),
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
        let age = age.map(|at| self.ages[at]);
        Lengths::of(&self.measured, &|fish| {
            sex.is_none_or(|sex| fish.sex == Some(sex)) && age.is_none_or(|age| fish.age == Some(age))
        })
    }

    pub fn male_share(&self) -> Option<&Estimate> {
        Some(&self.by_sex.as_ref()?.classes[Sex::Male as usize].proportion)
    }
}
