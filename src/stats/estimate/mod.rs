//! An estimate that knows where its variance came from.
//!
//! It holds its derivative with respect to each independent input, so arithmetic gets covariance right. A product of
//! independent estimates also keeps the mixed derivatives, which give Goodman's (1960) unbiased variance:
//! var(xy) = x² var(y) + y² var(x) − var(x) var(y).

mod arithmetic;
#[cfg(test)]
mod tests;

use crate::order::Order;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

pub(crate) type InputId = u64;

#[derive(Debug)]
struct Input {
    label: Rc<str>,
    variance: f64,
    /// Half a unit in the last printed digit.
    rounding: f64,
}

#[derive(Debug, Clone)]
struct Sensitivity {
    input: Rc<Input>,
    slope: f64,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Estimate {
    value: f64,
    sensitivities: BTreeMap<InputId, Sensitivity>,
    /// Mixed derivatives from products, by the sorted inputs that they span.
    interactions: BTreeMap<Vec<InputId>, f64>,
}

impl Estimate {
    pub fn exact(value: f64) -> Self {
        Self { value, ..Self::default() }
    }

    /// A new input, independent of every other. Clone it to use the same input twice.
    /// Inputs with the same label are added together in a variance breakdown.
    pub fn input(label: &str, value: f64, se: f64) -> Self {
        Self::printed(label, value, se, 0.0)
    }

    /// An input read from print, whose unrounded value may lie `rounding` to either side.
    pub fn printed(label: &str, value: f64, se: f64, rounding: f64) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let mut estimate = Self::exact(value);
        if se > 0.0 || rounding > 0.0 {
            let input = Rc::new(Input { label: label.into(), variance: se * se, rounding });
            estimate.sensitivities.insert(NEXT_ID.fetch_add(1, Ordering::Relaxed), Sensitivity { input, slope: 1.0 });
        }
        estimate
    }

    /// Proportions that sum to 1, with var(pᵢ) = `scale` pᵢ(1 − pᵢ) and cov(pᵢ, pⱼ) = −`scale` pᵢpⱼ.
    /// For a simple random sample, `scale` is (1 − n/N)/(n − 1).
    pub fn composition(label: &str, proportions: &[f64], scale: f64) -> Vec<Self> {
        let errors: Vec<Self> = proportions.iter().map(|p| Self::input(label, 0.0, (p * scale).sqrt())).collect();
        let total: Self = errors.iter().sum();
        proportions.iter().zip(&errors).map(|(&p, error)| error - &total * p + p).collect()
    }

    pub fn value(&self) -> f64 {
        self.value
    }

    /// Goodman's variance, or the first-order one where that is negative (see [`Self::goodman_failed`]).
    pub fn variance(&self) -> f64 {
        let unbiased = self.covariance(self);
        if unbiased < 0.0 { self.first_order_variance() } else { unbiased }
    }

    pub fn se(&self) -> f64 {
        self.variance().sqrt()
    }

    pub fn goodman_failed(&self) -> bool {
        self.covariance(self) < 0.0
    }

    pub fn first_order_variance(&self) -> f64 {
        self.sensitivities.values().map(|own| own.slope * own.slope * own.input.variance).fold(0.0, |sum, v| sum + v)
    }

    pub fn covariance(&self, other: &Self) -> f64 {
        let mut sum = 0.0;
        for (id, own) in &self.sensitivities {
            sum += other.sensitivities.get(id).map_or(0.0, |theirs| own.slope * theirs.slope * own.input.variance);
        }
        for (ids, own) in &self.interactions {
            if let Some(theirs) = other.interactions.get(ids) {
                // Signs alternate with the number of factors, as in Πx² − Π(x² − var x).
                sum -= own * theirs * ids.iter().map(|id| -self.sensitivities[id].input.variance).product::<f64>();
            }
        }
        sum
    }

    /// Each label's share of the first-order variance, largest first.
    pub fn variance_shares(&self) -> Vec<(String, f64)> {
        let total = self.first_order_variance();
        let mut by_label: BTreeMap<&str, f64> = BTreeMap::new();
        for Sensitivity { input, slope } in self.sensitivities.values() {
            *by_label.entry(&input.label).or_default() += slope * slope * input.variance / total;
        }
        let mut shares: Vec<(String, f64)> = by_label
            .into_iter()
            .filter(|(_, share)| *share > 1e-12)
            .map(|(label, share)| (label.into(), share))
            .collect();
        shares.order_by(|a, b| b.1.total_cmp(&a.1));
        shares
    }

    /// Each uncertain input, with its label and how far one SE of it moves this estimate.
    pub fn shifts(&self) -> impl Iterator<Item = (InputId, &str, f64)> {
        let all =
            self.sensitivities.iter().map(|(id, own)| (*id, &*own.input.label, own.slope * own.input.variance.sqrt()));
        all.filter(|(.., shift)| *shift != 0.0)
    }

    /// How far the value could move, to first order, within the rounding of its printed inputs.
    pub fn rounding(&self) -> f64 {
        self.sensitivities.values().fold(0.0, |sum, own| sum + own.slope.abs() * own.input.rounding)
    }

    /// Any smooth function of this estimate, given the function's value and derivative there.
    pub fn apply(&self, value: f64, derivative: f64) -> Self {
        let mut result = Self::exact(value);
        result.add_errors(self, derivative);
        result
    }

    /// The product with the delta method's variance, which is far cheaper than Goodman's when inputs are many.
    pub fn times_to_first_order(&self, other: &Self) -> Self {
        let mut product = self.apply(self.value * other.value, other.value);
        product.add_errors(other, self.value);
        product.interactions.clear();
        product
    }

    pub fn ln(&self) -> Self {
        self.apply(self.value.ln(), 1.0 / self.value)
    }

    pub fn exp(&self) -> Self {
        self.apply(self.value.exp(), self.value.exp())
    }

    pub fn powf(&self, power: f64) -> Self {
        self.apply(self.value.powf(power), power * self.value.powf(power - 1.0))
    }

    fn add_errors(&mut self, other: &Self, factor: f64) {
        for (id, Sensitivity { input, slope }) in &other.sensitivities {
            let own = self.sensitivities.entry(*id).or_insert_with(|| Sensitivity { input: input.clone(), slope: 0.0 });
            own.slope += factor * slope;
        }
        for (ids, slope) in &other.interactions {
            *self.interactions.entry(ids.clone()).or_default() += factor * slope;
        }
    }
}
