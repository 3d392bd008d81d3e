//! One year's run: harvest below the tagging site, summed from strata, plus the fish that passed it.

use super::read::Stratum;
use super::simulate::{Outcome, Simulated, Simulator};
use crate::fishery::tagging::estimator::Estimator;
use crate::fishery::tagging::experiments::Experiment;

/// The name of the harvest between the tagging site and the weir, among the fisheries.
pub(super) const UPSTREAM: &str = "Upstream, by difference";

pub(super) struct Inriver {
    pub experiment: Experiment,
    pub escapement: f64,
}

pub(super) struct Season<'a> {
    pub year: Option<i32>,
    pub fisheries: Vec<Fishery<'a>>,
    /// In all the strata.
    pub harvest: Outcome,
    pub run: Option<Run<'a>>,
}

pub(super) struct Fishery<'a> {
    pub name: &'a str,
    pub harvest: Outcome,
    pub areas: Vec<Area<'a>>,
}

pub(super) struct Area<'a> {
    pub name: &'a str,
    pub harvest: Outcome,
    pub strata: Vec<(&'a Stratum, Outcome)>,
}

pub(super) struct Run<'a> {
    pub inriver: &'a Inriver,
    /// Bailey's estimate was under the escapement, and was raised to it.
    pub raised: bool,
    pub abundance: Outcome,
    pub upstream_harvest: Outcome,
    pub total_harvest: Outcome,
    pub total: Outcome,
    pub harvest_rate: Outcome,
    /// Of each fishery and then of the upstream harvest: its share of the harvest, and of the run.
    pub shares: Vec<[Outcome; 2]>,
}

/// In order of first appearance.
fn grouped<'a>(strata: &[&'a Stratum], name: fn(&Stratum) -> &str) -> Vec<(&'a str, Vec<&'a Stratum>)> {
    let mut groups: Vec<(&str, Vec<&Stratum>)> = Vec::new();
    for &stratum in strata {
        match groups.iter_mut().find(|(known, _)| *known == name(stratum)) {
            Some((_, members)) => members.push(stratum),
            None => groups.push((name(stratum), vec![stratum])),
        }
    }
    groups
}

impl<'a> Season<'a> {
    /// `strata` are all of one year, and there is at least one.
    pub fn new(strata: &[&'a Stratum], inriver: Option<&'a Inriver>, simulator: &Simulator) -> Self {
        let (mut total, mut parts, mut fisheries) = (simulator.zero(), Vec::new(), Vec::new());
        for (name, members) in grouped(strata, |stratum| &stratum.place.fishery) {
            let mut harvest = simulator.zero();
            let areas = grouped(&members, |stratum| stratum.place.area());
            let areas = areas.iter().map(|(name, members)| Area::new(name, members, &mut harvest, simulator)).collect();
            total.add(&harvest);
            parts.push(harvest.clone());
            fisheries.push(Fishery { name, harvest: simulator.outcome(harvest), areas });
        }
        let place = &strata[0].place;
        let stream = strata.iter().map(|stratum| stratum.place.rank).min().unwrap_or(0);
        let run = inriver.map(|inriver| Run::new(inriver, stream, &total, parts, simulator));
        Self { year: place.year, fisheries, harvest: simulator.outcome(total), run }
    }

    /// " in 2006", or nothing when the strata have no year.
    pub fn when(&self) -> String {
        self.year.map(|year| format!(" in {year}")).unwrap_or_default()
    }
}

impl<'a> Area<'a> {
    fn new(name: &'a str, members: &[&'a Stratum], fishery: &mut Simulated, simulator: &Simulator) -> Self {
        let mut harvest = simulator.zero();
        let of_stratum = |&stratum: &&'a Stratum| {
            let own = simulator.stock_harvest(stratum);
            harvest.add(&own);
            (stratum, simulator.outcome(own))
        };
        let strata = members.iter().map(of_stratum).collect();
        fishery.add(&harvest);
        Self { name, harvest: simulator.outcome(harvest), strata }
    }
}

impl<'a> Run<'a> {
    fn new(
        inriver: &'a Inriver,
        stream: usize,
        below: &Simulated,
        mut parts: Vec<Simulated>,
        simulator: &Simulator,
    ) -> Self {
        let Inriver { experiment, escapement } = inriver;
        let bailey = Estimator::Bailey.abundance(&experiment.sample, &experiment.label("Recaptures"));
        let abundance = Simulated::new(
            bailey.apply(bailey.value().max(*escapement), 1.0),
            simulator.abundances(&experiment.sample, stream, *escapement),
        );
        let upstream = abundance.plus(-escapement);
        let mut harvest = below.clone();
        harvest.add(&upstream);
        let total = harvest.plus(*escapement);
        parts.push(upstream.clone());
        let shares = parts.iter().map(|part| [&harvest, &total].map(|whole| simulator.outcome(part.over(whole))));
        Self {
            inriver,
            raised: bailey.value() < *escapement,
            shares: shares.collect(),
            harvest_rate: simulator.outcome(harvest.over(&total)),
            abundance: simulator.outcome(abundance),
            upstream_harvest: simulator.outcome(upstream),
            total_harvest: simulator.outcome(harvest),
            total: simulator.outcome(total),
        }
    }
}
