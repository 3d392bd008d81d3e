//! Reading harvest strata, each a mixed-stock harvest and the share of it that belongs to the stock.

use super::anglers::Ratios;
use super::place::Place;
use super::proportions::{self, Evidence, Proportion};
use super::share::{Drift, Share};
use crate::error::Result;
use crate::method::{Inputs, Measured};
use crate::report::{Findings, Format};
use crate::stats::Estimate;
use std::collections::BTreeMap;
use table::Row;

/// Every stratum is simulated, and listed in a table.
const MOST_STRATA: usize = 2_000;
const MOST_FISH: f64 = 1e12;

pub(super) struct Stratum {
    pub place: Place,
    /// Of all stocks.
    pub harvest: Estimate,
    /// The part of that harvest taken within the stratum.
    pub ratio: Option<Share>,
    pub proportion: Share,
    pub basis: Evidence,
    pub drift: Option<Drift>,
    /// The fish that each sampled one stands for, in all the year's strata that use its sample.
    pub leverage: f64,
}

impl Stratum {
    pub fn mixed_harvest(&self) -> Estimate {
        self.ratio.as_ref().map_or(self.harvest.clone(), |ratio| &self.harvest * &ratio.estimate)
    }

    /// Equations 3, 4, 7 and 9.
    pub fn stock_harvest(&self) -> Estimate {
        let share = self.drift.iter().fold(self.proportion.estimate.clone(), |share, drift| share + &drift.error);
        self.mixed_harvest() * share
    }

    /// Whether nothing shows how far its proportion may be from the truth.
    pub fn lacks_error(&self) -> bool {
        match self.basis {
            Evidence::Assumed => self.proportion.estimate.value().fract() > 0.0,
            Evidence::Borrowed(_) => self.drift.is_none(),
            _ => false,
        }
    }
}

pub(super) fn read(inputs: &Inputs, findings: &mut Findings) -> Result<Vec<Stratum>> {
    let table = inputs.table("strata")?;
    if table.rows().len() > MOST_STRATA {
        let limit = Format::Count.text(MOST_STRATA as f64);
        return Err(table.error(format!("It has more than {limit} strata."), "Split it by year."));
    }
    let places = Place::all(table)?;
    let mut seen = BTreeMap::new();
    for (row, place) in table.rows().zip(&places).filter(|(_, place)| place.dates.is_some() || place.name.is_some()) {
        if let Some(first) =
            seen.insert((place.year, &place.fishery, &place.area, place.dates, &place.name), place.line)
        {
            let column = if place.dates.is_some() { "dates" } else { "stratum" };
            return Err(row.error(
                column,
                format!("This stratum repeats row {first}."),
                "Correct it, or remove one of the rows.",
            ));
        }
    }
    let proportions = proportions::read(inputs, &places, findings)?;
    let ratios = Ratios::read(inputs.optional("angler_counts"), &places, findings)?;
    let stratum = |((row, place), Proportion { share, basis, drift }): ((Row, Place), Proportion)| {
        let label = format!("Harvest of all stocks, {}", place.area());
        let harvest = row.need("harvest", |row, column| row.estimate(column, &label))?;
        if harvest.value().max(harvest.se()) > MOST_FISH {
            return Err(row.error(
                "harvest",
                "The harvest or its SE is too large to be right.",
                "Check it and its units.",
            ));
        } else if harvest.value() == 0.0 && harvest.se() > 0.0 {
            return Err(row.error("harvest", "A harvest of zero cannot have an SE.", "Correct one or the other."));
        }
        Ok(Stratum { harvest, ratio: ratios.of(row, &place)?, proportion: share, basis, drift, place, leverage: 0.0 })
    };
    let mut strata = table.rows().zip(places).zip(proportions).map(stratum).collect::<Result<Vec<_>>>()?;
    let (key, mut leverages) = (|one: &Stratum| (one.place.year, one.proportion.stream), BTreeMap::new());
    for one in &strata {
        *leverages.entry(key(one)).or_insert(0.0) += one.mixed_harvest().value() / one.proportion.sample.unwrap_or(1.0);
    }
    strata.iter_mut().for_each(|one| one.leverage = leverages[&key(one)]);
    Ok(strata)
}
