//! What the state-space model is given: a stock's years, and the assumptions made about them.

use super::calibration::Calibration;
use crate::goals::drift::Drift;
use crate::goals::process::Priors;
use crate::stats::summary::mean;

/// A number of fish, measured with lognormal error.
#[derive(Debug, Clone, Copy)]
pub struct Measured {
    pub value: f64,
    /// `None` when the model estimates it.
    pub cv: Option<f64>,
}

/// The harvest below the counting site.
#[derive(Debug, Clone, Copy)]
pub enum Below {
    Known(f64),
    Measured(Measured),
    /// `unreported` is what unreturned permits took if they fished as hard as the returned ones.
    Permits {
        reported: f64,
        unreported: f64,
    },
    Unknown,
}

#[derive(Debug, Clone)]
pub struct Year {
    pub escapement: Option<Measured>,
    /// Zero is known exactly.
    pub harvest: Option<Measured>,
    pub inriver_run: Option<Measured>,
    pub total_run: Option<Measured>,
    pub below: Below,
    /// The effective sample of each age. Empty when none were aged.
    pub aged: Vec<Option<f64>>,
    /// Each with its place in `Stock::indices`.
    pub indices: Vec<(usize, Measured)>,
    pub shifts: Vec<Shift>,
}

/// A year's sizes that can be measured.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Size {
    Spawners,
    /// The spawners that pass while the weir is in.
    Counted,
    Harvest,
    Inriver,
    Run,
    Below,
}

/// How far one SE of a shared error moves the log of a measurement.
#[derive(Debug, Clone, Copy)]
pub struct Shift {
    pub size: Size,
    /// The place in `Stock::shared_errors`.
    pub source: usize,
    pub reach: f64,
}

impl Year {
    pub fn unobserved(has_fishery_below: bool) -> Self {
        let below = if has_fishery_below { Below::Unknown } else { Below::Known(0.0) };
        let (aged, indices, shifts) = Default::default();
        Self { escapement: None, harvest: None, inriver_run: None, total_run: None, below, aged, indices, shifts }
    }

    /// Each count and harvest that has an error.
    pub fn measurements(&mut self) -> impl Iterator<Item = (Size, &mut Measured)> {
        let below = if let Below::Measured(below) = &mut self.below { Some(below) } else { None };
        let sizes = [
            (Size::Counted, self.escapement.as_mut()),
            (Size::Harvest, self.harvest.as_mut()),
            (Size::Inriver, self.inriver_run.as_mut()),
            (Size::Run, self.total_run.as_mut()),
            (Size::Below, below),
        ];
        sizes.into_iter().filter_map(|(size, measured)| Some((size, measured?)))
    }

    pub fn is_fished(&self) -> bool {
        self.harvest.is_none_or(|harvest| harvest.value > 0.0)
    }

    /// The measurement that says most directly how many fish spawned.
    pub fn count(&self) -> Option<Measured> {
        self.inriver_run.or(self.escapement).or(self.total_run)
    }

    pub fn harvest_below(&self) -> Option<f64> {
        match self.below {
            Below::Known(fish) | Below::Measured(Measured { value: fish, .. }) => Some(fish),
            Below::Permits { reported, unreported } => Some(reported + unreported / 2.0),
            Below::Unknown => None,
        }
    }

    pub fn face_run(&self) -> Option<f64> {
        let inriver = self.inriver_run.map(|count| count.value);
        let inriver = inriver.or_else(|| Some(self.face_values().0? + self.face_values().1?));
        self.total_run.map(|run| run.value).or_else(|| Some(inriver? + self.harvest_below()?))
    }

    /// The spawners and harvest that the measurements imply at face value.
    pub fn face_values(&self) -> (Option<f64>, Option<f64>) {
        let value = |measured: Option<Measured>| measured.map(|measured| measured.value);
        let inriver = value(self.inriver_run).or_else(|| Some(value(self.total_run)? - self.harvest_below()?));
        let rest = |part: Option<Measured>| Some(inriver? - value(part)?).filter(|rest| *rest > 0.0);
        (value(self.escapement).or(rest(self.harvest)), value(self.harvest).or(rest(self.escapement)))
    }
}

/// Which calendar years the model has. A stock with one age is as many separate lines, and those with no data are left
/// out. The model then numbers the years that remain, and its one age is the number of lines.
#[derive(Debug, Clone)]
pub struct Lines {
    pub generation: i32,
    /// From the first year, ascending.
    pub offsets: Vec<i32>,
}

impl Default for Lines {
    fn default() -> Self {
        Self { generation: 1, offsets: vec![0] }
    }
}

#[derive(Debug, Clone)]
pub struct Stock {
    pub first_year: i32,
    pub lines: Lines,
    /// Consecutive.
    pub years: Vec<Year>,
    /// Ascending.
    pub ages: Vec<i32>,
    pub indices: Vec<String>,
    pub has_fishery_below: bool,
    /// The names of the errors that several measurements share.
    pub shared_errors: Vec<String>,
}

impl Stock {
    pub fn shares_errors(&self) -> bool {
        self.years.iter().any(|year| !year.shifts.is_empty())
    }

    /// The calendar year of one of the model's, which are numbered on from the first year.
    pub fn calendar(&self, year: i32) -> i32 {
        let (Lines { generation, offsets }, since) = (&self.lines, year - self.first_year);
        let lines = offsets.len() as i32;
        self.first_year + since.div_euclid(lines) * generation + offsets[since.rem_euclid(lines) as usize]
    }

    /// Where a calendar year is among the years.
    pub fn place(&self, year: i32) -> Option<usize> {
        (0..self.years.len()).find(|at| self.calendar(self.first_year + *at as i32) == year)
    }

    pub fn oldest(&self) -> usize {
        self.ages[self.ages.len() - 1] as usize
    }

    /// The brood of the first year's oldest fish.
    pub fn first_brood(&self) -> i32 {
        self.first_year - self.oldest() as i32
    }

    /// The broods whose spawners and youngest fish both fall within the years.
    pub fn linked_broods(&self) -> usize {
        self.years.len().saturating_sub(self.ages[0] as usize)
    }

    pub fn broods(&self) -> usize {
        self.oldest() + self.linked_broods()
    }

    pub fn mean_count(&self) -> f64 {
        mean(&self.years.iter().filter_map(|year| Some(year.count()?.value)).collect::<Vec<_>>())
    }

    /// The share of each age over all years, kept clear of zero.
    pub fn mean_ages(&self) -> Vec<f64> {
        let total = |age: usize| 0.5 + self.years.iter().filter_map(|year| *year.aged.get(age)?).sum::<f64>();
        let totals: Vec<f64> = (0..self.ages.len()).map(total).collect();
        totals.iter().map(|total| total / totals.iter().sum::<f64>()).collect()
    }
}

/// Each pair is the two parameters of a beta or gamma prior.
#[derive(Debug, Clone)]
pub struct Assumptions {
    pub curve: Priors,
    pub drift: Drift,
    pub harvest_rate: (f64, f64),
    /// The logits of the harvest rates share a normal distribution whose mean and spread are estimated.
    pub learns_harvest_rate: bool,
    /// On the precision of ln R among the broods that were spawned before the first year.
    pub early_precision: (f64, f64),
    pub least_concentration: f64,
    pub second_maturity_from: Option<i32>,
    pub weir_coverage: Option<(f64, f64)>,
    pub unreturned_permits: (f64, f64),
    /// On the precision of counts whose CV is estimated.
    pub count_precision: (f64, f64),
    pub calibration: Option<Calibration>,
}
