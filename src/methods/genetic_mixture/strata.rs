//! Where each mixture stands in the season, and the harvest or CPUE that it represents.

use super::quality::Sample;
use crate::error::{Result, quoted};
use crate::order::Order;
use crate::report::Findings;
use crate::text::sentence_list;
use table::{Date, Row, Table};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    Harvest,
    Cpue,
}

#[derive(Clone, Copy)]
pub(super) struct Weight {
    pub value: f64,
    pub se: f64,
}

#[derive(Default)]
pub(super) struct Stratum {
    /// Its place among the samples.
    pub sample: usize,
    pub year: Option<i32>,
    pub fishery: Option<String>,
    pub dates: Option<(Date, Date)>,
    pub weight: Option<Weight>,
}

pub(super) struct Strata {
    /// One for each mixture that has fish, in order of time as far as that is known.
    pub list: Vec<Stratum>,
    pub measure: Option<Measure>,
}

impl Strata {
    pub fn read(table: Option<&Table>, samples: &[Sample], findings: &mut Findings) -> Result<Self> {
        let measure = table.and_then(|table| {
            let mut given = [Measure::Harvest, Measure::Cpue].into_iter();
            given.find(|measure| table.rows().any(|row| row.number(measure.column()).is_some()))
        });
        let rows = table.iter().flat_map(|table| table.rows());
        let mut list: Vec<Stratum> = rows.map(|row| stratum(row, samples, measure)).collect::<Result<_>>()?;
        let dated = list.iter().all(|stratum| stratum.dates.is_some());
        list.order_by_key(|stratum| (stratum.year, stratum.dates.filter(|_| dated).map(|dates| dates.0.season_day())));
        let unlisted =
            |sample: &usize| !samples[*sample].fish.is_empty() && list.iter().all(|one| one.sample != *sample);
        let unlisted: Vec<usize> = (0..samples.len()).filter(unlisted).collect();
        if table.is_some() && !unlisted.is_empty() {
            let names = sentence_list(unlisted.iter().map(|sample| &samples[*sample].name));
            findings.warn(format!("Mixtures with no row in table \"strata\" are left out of any totals: {names}."));
        }
        list.extend(unlisted.into_iter().map(|sample| Stratum { sample, ..Stratum::default() }));
        Ok(Self { list, measure })
    }

    /// The stratum whose result is this one's step-wise prior: the one before it in its fishery and year, or for the
    /// first of a year, the first of the fishery's last year.
    pub fn before(&self, index: usize) -> Option<usize> {
        let own = &self.list[index];
        let mut earlier = (0..index).filter(|at| self.list[*at].fishery == own.fishery);
        let last = earlier.clone().next_back()?;
        if self.list[last].year == own.year {
            Some(last)
        } else {
            earlier.find(|at| self.list[*at].year == self.list[last].year)
        }
    }
}

impl Measure {
    pub fn column(self) -> &'static str {
        match self {
            Self::Harvest => "harvest",
            Self::Cpue => "cpue",
        }
    }
}

/// The mixture that a row names.
pub(super) fn sample_in(row: Row, samples: &[Sample]) -> Result<usize> {
    let name = row.need("mixture", Row::text)?;
    samples.iter().position(|sample| sample.name == name).ok_or_else(|| {
        let known = sentence_list(samples.iter().map(|sample| &sample.name));
        row.error("mixture", format!("There is no mixture called {}.", quoted(name)), format!("Use one of {known}."))
    })
}

fn stratum(row: Row, samples: &[Sample], measure: Option<Measure>) -> Result<Stratum> {
    let sample = sample_in(row, samples)?;
    if samples[sample].fish.is_empty() {
        return Err(row.error(
            "mixture",
            "No fish of this mixture passes quality control.",
            "Pool it with another, or remove the row.",
        ));
    }
    let weight = |column| Ok(Weight { value: row.need(column, Row::number)?, se: row.se(column).unwrap_or(0.0) });
    let dates = row.dates("dates");
    Ok(Stratum {
        sample,
        year: row.year("year").or(dates.and_then(|dates| dates.0.year)),
        fishery: row.text("fishery").map(String::from),
        dates,
        weight: measure.map(Measure::column).map(weight).transpose()?,
    })
}
