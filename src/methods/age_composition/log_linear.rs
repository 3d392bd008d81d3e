//! Hierarchical log-linear models of a table of age × sex × time, fitted by iterative proportional fitting.

use crate::stats::chi_square::tail;

/// Sets of factors, as bits: 1 is age, 2 is sex and 4 is time.
const PAIRS: [usize; 3] = [0b011, 0b101, 0b110];
const PAIR_NAMES: [&str; 3] = ["age × sex", "age × time", "sex × time"];
const TEST_SIZE: f64 = 0.05;

/// Counts, with age changing fastest and time slowest.
pub(super) struct Cube {
    pub shape: [usize; 3],
    pub counts: Vec<f64>,
}

pub(super) struct Fit {
    /// The likelihood-ratio statistic G² against the saturated model.
    pub deviance: f64,
    pub df: usize,
    pub p_value: f64,
}

/// A model is the set of `PAIRS` that it holds, as bits.
pub(super) fn name(model: usize) -> String {
    let terms: Vec<&str> = (0..3).filter(|pair| model >> pair & 1 == 1).map(|pair| PAIR_NAMES[pair]).collect();
    if terms.is_empty() { "no interaction".into() } else { terms.join(" + ") }
}

impl Cube {
    /// The eight models with no three-way term, in the order of their bits.
    pub fn fits(&self) -> Vec<Fit> {
        (0..8).map(|model| self.fit(model)).collect()
    }

    fn fit(&self, model: usize) -> Fit {
        let pairs = (0..3).filter(|pair| model >> pair & 1 == 1).map(|pair| PAIRS[pair]);
        let terms: Vec<usize> = [1, 2, 4].into_iter().chain(pairs).collect();
        let places: Vec<Vec<usize>> = terms
            .iter()
            .map(|term| (0..self.counts.len()).map(|cell| self.margin_cell(cell, *term)).collect())
            .collect();
        let mut fitted = vec![1.0; self.counts.len()];
        for _ in 0..500 {
            let mut change: f64 = 0.0;
            for places in &places {
                let (wanted, present) = (margin(&self.counts, places), margin(&fitted, places));
                for (value, place) in fitted.iter_mut().zip(places).filter(|(_, place)| present[**place] > 0.0) {
                    *value *= wanted[*place] / present[*place];
                    change = change.max((wanted[*place] - present[*place]).abs());
                }
            }
            if change < 1e-8 {
                break;
            }
        }
        let filled = self.counts.iter().zip(&fitted).filter(|(count, _)| **count > 0.0);
        let deviance = filled.map(|(count, fitted)| 2.0 * count * (count / fitted).ln()).sum::<f64>().max(0.0);
        let parameters = |term: &usize| {
            (0..3).filter(|factor| term >> factor & 1 == 1).map(|factor| self.shape[factor] - 1).product::<usize>()
        };
        let df = self.counts.len() - 1 - terms.iter().map(parameters).sum::<usize>();
        Fit { deviance, df, p_value: tail(deviance, df as f64) }
    }

    /// The cell with the same levels of the term's factors, and the first level of the others.
    fn margin_cell(&self, cell: usize, term: usize) -> usize {
        let strides = [1, self.shape[0], self.shape[0] * self.shape[1]];
        (0..3)
            .filter(|factor| term >> factor & 1 == 1)
            .map(|factor| cell / strides[factor] % self.shape[factor] * strides[factor])
            .sum()
    }
}

fn margin(values: &[f64], places: &[usize]) -> Vec<f64> {
    let mut sums = vec![0.0; values.len()];
    values.iter().zip(places).for_each(|(value, place)| sums[*place] += value);
    sums
}

/// Backward elimination by likelihood-ratio tests. `None` when only the saturated model fits.
pub(super) fn choose(fits: &[Fit]) -> Option<usize> {
    let mut model = Some(7).filter(|model| fits[*model].p_value >= TEST_SIZE)?;
    loop {
        let test = |simpler: usize| {
            (simpler, tail(fits[simpler].deviance - fits[model].deviance, (fits[simpler].df - fits[model].df) as f64))
        };
        let simpler = (0..3).filter(|pair| model >> pair & 1 == 1).map(|pair| test(model ^ (1 << pair)));
        match simpler.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((simpler, p_value)) if p_value >= TEST_SIZE => model = simpler,
            _ => return Some(model),
        }
    }
}
