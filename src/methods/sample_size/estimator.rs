//! Where more samples buy the most precision. A source's variance falls as 1/samples − 1/population.

use super::read::{Sampling, Source};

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
