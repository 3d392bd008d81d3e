//! Where more samples buy the most precision. A source's variance falls as 1/samples − 1/population.

use crate::error::Result;
use crate::table::{Row, Table};

pub(super) const MOST_SOURCES: usize = 1_000;
/// Printed shares may add up to a little over 1.
const MOST_SHARE: f64 = 1.02;

pub(super) struct Source<'a> {
    pub name: &'a str,
    /// Of the present variance.
    pub share: f64,
    /// `None` where more cannot be bought.
    pub sampling: Option<Sampling>,
}

#[derive(Clone, Copy)]
pub(super) struct Sampling {
    pub samples: f64,
    pub cost: f64,
    /// Infinite where none is given.
    population: f64,
}

impl Source<'_> {
    /// The source's variance is this times 1/samples − 1/population.
    fn scale(&self, sampling: Sampling) -> f64 {
        self.share / (1.0 / sampling.samples - 1.0 / sampling.population)
    }

    /// The share of the present variance that goes with `more` samples.
    pub fn saved(&self, more: f64) -> f64 {
        self.sampling.map_or(0.0, |now| self.scale(now) * (1.0 / now.samples - 1.0 / (now.samples + more)))
    }

    /// The share of variance that the next unit of cost removes.
    pub fn gain(&self) -> Option<f64> {
        self.sampling.map(|now| self.scale(now) / (now.samples * now.samples * now.cost))
    }

    /// The samples to add before the gain falls to `least_gain`.
    fn worth_adding(&self, least_gain: f64) -> f64 {
        self.sampling.map_or(0.0, |now| {
            (self.scale(now) / (now.cost * least_gain)).sqrt().clamp(now.samples, now.population) - now.samples
        })
    }

    /// The samples to add if the whole budget goes here.
    pub fn affordable(&self, budget: f64) -> f64 {
        self.sampling.map_or(0.0, |now| (budget / now.cost).min(now.population - now.samples))
    }
}

/// The whole samples to add to each source: those that leave every source bought with the same gain.
pub(super) fn best(sources: &[Source], budget: f64) -> Vec<f64> {
    let spend =
        |gain: f64| sources.iter().filter_map(|one| Some(one.worth_adding(gain) * one.sampling?.cost)).sum::<f64>();
    let (mut low, mut high) = (-200.0_f64, 200.0);
    for _ in 0..100 {
        let middle = (low + high) / 2.0;
        if spend(middle.exp()) > budget { low = middle } else { high = middle }
    }
    let mut added: Vec<f64> = sources.iter().map(|source| (source.worth_adding(high.exp()) + 1e-6).floor()).collect();
    // Rounding down leaves under one sample's cost for each source, which goes to the best of them in turn.
    let mut left =
        budget - sources.iter().zip(&added).filter_map(|(one, more)| Some(one.sampling?.cost * more)).sum::<f64>();
    for _ in sources {
        let next = |(at, source): (usize, &Source)| {
            let now =
                source.sampling.filter(|now| now.cost <= left && now.samples + added[at] + 1.0 <= now.population)?;
            Some((at, now.cost, (source.saved(added[at] + 1.0) - source.saved(added[at])) / now.cost))
        };
        let best =
            sources.iter().enumerate().filter_map(next).filter(|next| next.2 > 0.0).max_by(|a, b| a.2.total_cmp(&b.2));
        let Some((at, cost, _)) = best else { break };
        added[at] += 1.0;
        left -= cost;
    }
    added
}

pub(super) fn read(table: &Table) -> Result<Vec<Source<'_>>> {
    if table.rows().len() > MOST_SOURCES {
        return Err(table.error("It has more than 1,000 sources.", "Add the small ones together."));
    }
    let column = if table.has("variance") { "variance" } else { "share" };
    let parts: Vec<f64> = table.rows().map(|row| row.need(column, Row::number)).collect::<Result<_>>()?;
    let total: f64 = parts.iter().sum();
    if !total.is_normal() || (column == "share" && total > MOST_SHARE) {
        let error = table.error(
            "These do not add up to a whole variance.",
            "Give shares that sum to 1 or less, or variances above zero.",
        );
        return Err(error.in_column(column));
    }
    let whole = if column == "share" { total.max(1.0) } else { total };
    let source = |(row, part)| {
        Ok(Source { name: Row::need(row, "source", Row::text)?, share: part / whole, sampling: sampling(row)? })
    };
    table.rows().zip(parts).map(source).collect()
}

fn sampling(row: Row) -> Result<Option<Sampling>> {
    let population = row.number("population").unwrap_or(f64::INFINITY);
    // Read before the cost, so that the column is not reported as unused while the costs are blank.
    let (_, Some(cost)) = (row.number("samples"), row.number("cost")) else { return Ok(None) };
    let samples = row.need("samples", Row::number)?;
    for (column, value) in [("samples", samples), ("cost", cost)] {
        if !(1e-9..=1e12).contains(&value) {
            return Err(row.error(
                column,
                "This is zero or out of range.",
                "Give a number above zero, or leave the cost blank.",
            ));
        }
    }
    if population <= samples {
        return Err(row.error(
            "population",
            "No fish are left to sample.",
            "Give more than the samples, or leave the cost blank.",
        ));
    }
    Ok(Some(Sampling { samples, cost, population }))
}
