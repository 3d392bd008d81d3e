//! The model of ADF&G's Kuskokwim chum salmon reconstruction, with every observation lognormal:
//!
//! index = escapement / scaler, weekly catch = run × timing × (1 − exp(−catchability × effort)), total = run.
//!
//! The parameters are the logs of each year's escapement, each scaler and each catchability, in that order.
//! Escapement stands in for run size because it makes the index residuals linear.

use crate::stats::elementary::{exp, exp_m1, ln};
use crate::stats::optimise::Limits;
use std::ops::Range;

const LEAST_CATCHABILITY: f64 = 1e-13;
/// Past this value of catchability × effort, every fish present is caught.
const SATURATION: f64 = 20.0;
/// Searches stop at these multiples of the largest number of fish in the data.
const FURTHEST: f64 = 1e4;
const NEAREST: f64 = 1e-7;

#[derive(Clone)]
pub struct Year {
    pub year: i32,
    pub harvest: f64,
    pub harvest_se: f64,
    /// Spawners seen by all the indices together.
    pub counted: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Index(usize),
    Catch { stratum: usize, effort: f64 },
    Total,
}

#[derive(Clone)]
pub struct Observation {
    /// The position in `Model::years`.
    pub year: usize,
    pub source: Source,
    pub observed: f64,
    /// The log of what was observed, and for a catch less the log of the week's share of the run.
    pub ln_scaled: f64,
    /// The report's weight: a standard deviation on the log scale, so that less counts for more.
    pub weight: f64,
    /// The part of an index's variance, on the log scale, that its own SE gives.
    pub known_variance: f64,
    /// Of a catch.
    pub week: String,
}

#[derive(Clone)]
pub struct Model {
    pub years: Vec<Year>,
    pub indices: Vec<String>,
    pub strata: Vec<String>,
    pub observations: Vec<Observation>,
}

/// ln(observed / fitted), with its derivatives. No residual involves more than its year and one shared parameter.
pub struct Residual {
    pub value: f64,
    pub year_slope: f64,
    /// The position among the scalers and catchabilities, and the derivative.
    pub shared: Option<(usize, f64)>,
}

/// What ties a year's run to a number of fish, through the indices and catchabilities that it shares with others.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Anchor {
    NoData,
    Nothing,
    CatchOnly,
    Total,
}

impl Model {
    pub fn scalers(&self) -> Range<usize> {
        self.years.len()..self.years.len() + self.indices.len()
    }

    pub fn catchabilities(&self) -> Range<usize> {
        self.scalers().end..self.scalers().end + self.strata.len()
    }

    pub fn parameters(&self) -> usize {
        self.catchabilities().end
    }

    /// The scaler or catchability that an observation depends on.
    fn shared_parameter(&self, source: Source) -> Option<usize> {
        match source {
            Source::Index(index) => Some(self.scalers().start + index),
            Source::Catch { stratum, .. } => Some(self.catchabilities().start + stratum),
            Source::Total => None,
        }
    }

    pub fn run(&self, at: &[f64], year: usize) -> f64 {
        self.years[year].harvest + at[year].exp()
    }

    pub fn residuals(&self, at: &[f64], mut each: impl FnMut(&Observation, Residual)) {
        // Observations are in order of year, and a year's weeks mostly share a stratum, so these seldom change.
        let mut run = (usize::MAX, 0.0, 0.0);
        let mut catchability = (usize::MAX, 0.0);
        for observation in &self.observations {
            let &Observation { year, source, ln_scaled, .. } = observation;
            if run.0 != year && !matches!(source, Source::Index(_)) {
                let escapement = exp(at[year]);
                let size = self.years[year].harvest + escapement;
                run = (year, ln(size), escapement / size);
            }
            let (_, ln_run, escaping) = run;
            let residual = match source {
                Source::Index(index) => {
                    let value = ln_scaled + at[self.years.len() + index] - at[year];
                    Residual { value, year_slope: -1.0, shared: Some((index, 1.0)) }
                }
                Source::Catch { stratum, effort } => {
                    let position = self.indices.len() + stratum;
                    if catchability.0 != stratum {
                        catchability = (stratum, exp(at[self.years.len() + position]));
                    }
                    let pressure = catchability.1 * effort;
                    let caught = -exp_m1(-pressure);
                    let shared = Some((position, -pressure * (1.0 - caught) / caught));
                    Residual { value: ln_scaled - ln_run - ln(caught), year_slope: -escaping, shared }
                }
                Source::Total => Residual { value: ln_scaled - ln_run, year_slope: -escaping, shared: None },
            };
            each(observation, residual);
        }
    }

    fn largest(&self) -> f64 {
        let observed = self.observations.iter().map(|one| one.observed);
        observed.chain(self.years.iter().map(|year| year.harvest)).fold(0.0, f64::max)
    }

    /// The lower limits are the report's: no fewer fish than were counted, scalers of 1, catchability of 1e-13.
    /// The upper ones only end the search.
    pub fn limits(&self) -> Vec<Limits> {
        let (least, most) = (NEAREST * self.largest(), FURTHEST * self.largest());
        let mut limits: Vec<Limits> = self.years.iter().map(|year| (year.counted.max(least).ln(), most.ln())).collect();
        limits.resize(self.scalers().end, (0.0, 0.0));
        limits.resize(self.parameters(), (LEAST_CATCHABILITY.ln(), LEAST_CATCHABILITY.ln()));
        for one in &self.observations {
            let scale =
                if let Source::Catch { effort, .. } = one.source { SATURATION / effort } else { most / one.observed };
            if let Some(parameter) = self.shared_parameter(one.source) {
                limits[parameter].1 = limits[parameter].1.max(scale.ln());
            }
        }
        limits
    }

    /// Escapements a little above what is known, with the scalers and catchabilities that suit them on average.
    pub fn start(&self) -> Vec<f64> {
        let least = NEAREST * self.largest();
        let mut at: Vec<f64> = self.years.iter().map(|year| (2.0 * year.counted + year.harvest + least).ln()).collect();
        at.resize(self.parameters(), 0.0);
        let mut counts = vec![0.0; at.len()];
        for &Observation { year, source, ln_scaled, .. } in &self.observations {
            let Some(parameter) = self.shared_parameter(source) else { continue };
            let suited = match source {
                Source::Catch { effort, .. } => (ln_scaled - self.run(&at, year).ln()).min(0.0) - effort.ln(),
                _ => at[year] - ln_scaled,
            };
            counts[parameter] += 1.0;
            at[parameter] += (suited - at[parameter]) / counts[parameter];
        }
        at
    }

    pub fn anchors(&self) -> Vec<Anchor> {
        let mut anchors = vec![Anchor::NoData; self.parameters()];
        loop {
            let before = anchors.clone();
            for one in &self.observations {
                let own = match one.source {
                    Source::Index(_) => Anchor::Nothing,
                    Source::Catch { .. } => Anchor::CatchOnly,
                    Source::Total => Anchor::Total,
                };
                let shared = self.shared_parameter(one.source).unwrap_or(one.year);
                let best = own.max(anchors[one.year]).max(anchors[shared]);
                (anchors[one.year], anchors[shared]) = (best, best);
            }
            if anchors == before {
                anchors.truncate(self.years.len());
                return anchors;
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Variances {
    /// In proportion to the squared weights, with their common factor concentrated out.
    Weighted,
    /// The same with that factor estimated, and known for the total-run estimates.
    Scaled,
    /// Estimated for each index and for catch, and known for the total-run estimates.
    Estimated,
}
