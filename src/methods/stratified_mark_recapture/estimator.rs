//! Darroch's estimator by maximum likelihood.
//!
//! Every count is Poisson. Recaptures from release i in recovery j have mean θᵢⱼ, and the unmarked fish of recovery j
//! have mean Σᵢ βᵢθᵢⱼ, where βᵢ is the odds against being marked in release i. Then N = Σᵢ (1 + βᵢ) × marked in i.
//! With more release than recovery strata the two events swap parts.

use super::counts::Counts;
use nalgebra::{DMatrix, DVector};

const MOST_STEPS: usize = 300;
/// With more strata, a search from every edge of the bounds would be slow.
const MOST_SEARCHED: usize = 12;

pub(super) struct Darroch {
    /// The counts as fitted, whose rows are the strata that have a capture probability.
    pub counts: Counts,
    pub swapped: bool,
    /// The strata whose capture probability would pass 1, and is held there.
    pub bounded: Vec<String>,
    odds: DVector<f64>,
    fit: Fit,
    covariance: DMatrix<f64>,
}

/// Why a table gives no estimate.
pub(super) enum Failure {
    /// Release strata, then recovery strata, that have no recaptures.
    Empty([Vec<String>; 2]),
    Singular,
    Unsettled,
}

impl Darroch {
    pub fn new(given: &Counts) -> Result<Self, Failure> {
        let transposed = given.transposed();
        let empty = [given, &transposed].map(|counts| {
            let rows = counts.releases.iter().enumerate().filter(|(row, _)| counts.recaptured(*row) == 0.0);
            rows.map(|(_, name)| name.clone()).collect::<Vec<_>>()
        });
        if empty.iter().any(|strata| !strata.is_empty()) {
            return Err(Failure::Empty(empty));
        }
        let swapped = given.releases.len() > given.recoveries.len();
        let counts = if swapped { transposed } else { given.clone() };
        let [_, examined, recaptured] = counts.totals();
        let pooled = DVector::repeat(counts.releases.len(), examined / recaptured - 1.0);
        let edges = edges(&counts, &pooled);
        let starts: Vec<_> =
            [least_squares(&counts).ok_or(Failure::Singular)?, pooled].into_iter().chain(edges).collect();
        // The likelihood can have several peaks, unless the table is square and the first start fits exactly.
        let square = counts.releases.len() == counts.recoveries.len();
        let best = |starts: &[DVector<f64>], least: f64| {
            let fits = starts.iter().filter_map(|start| maximise(&counts, start.map(|odds| odds.max(least)), least));
            fits.min_by(|a, b| a.1.deviance.total_cmp(&b.1.deviance))
        };
        let free =
            best(&starts[..if square { 1 } else { 2 }], f64::NEG_INFINITY).filter(|(odds, _)| odds.min() >= -1e-9);
        let is_free = free.is_some();
        let (odds, fit) = free.or_else(|| best(&starts, 0.0)).ok_or(Failure::Unsettled)?;
        let held = counts.releases.iter().zip(&odds).filter(|(_, odds)| !is_free && **odds == 0.0);
        let bounded = held.map(|(name, _)| name.clone()).collect();
        // The bounded odds count as free here, since the data are no surer of them for their being cut off.
        let covariance = inverse(information(&fit.expected, &fit.variances)).ok_or(Failure::Singular)?;
        Ok(Self { counts, swapped, bounded, odds, fit, covariance })
    }

    /// Against a model that fits every count exactly.
    pub fn deviance(&self) -> f64 {
        self.fit.deviance.max(0.0)
    }

    pub fn df(&self) -> usize {
        self.counts.recoveries.len() - self.counts.releases.len()
    }

    /// For the test of fit, in which a probability that is held at 1 is no parameter.
    pub fn fit_df(&self) -> usize {
        self.df() + self.bounded.len()
    }

    /// Less that of the exact fit, which is the same for every pooling of one table.
    pub fn aic(&self) -> f64 {
        self.deviance() - 2.0 * self.df() as f64
    }

    /// A stratum's capture probability and its SE.
    pub fn capture(&self, row: usize) -> (f64, f64) {
        let probability = (1.0 / (1.0 + self.odds[row])).min(1.0);
        let se = self.covariance[(row, row)].sqrt() * probability * probability;
        (probability, if self.bounded.contains(&self.counts.releases[row]) { f64::NAN } else { se })
    }

    /// Wald's statistic for the difference between two strata's odds.
    pub fn contrast(&self, a: usize, b: usize) -> f64 {
        let variance = self.covariance[(a, a)] + self.covariance[(b, b)] - 2.0 * self.covariance[(a, b)];
        (self.odds[a] - self.odds[b]).powi(2) / variance
    }

    pub fn total(&self) -> (f64, f64) {
        self.abundance(&|_| true)
    }

    /// The fish in the chosen rows, with its SE by the delta method. Poisson counts let the true number vary too, so
    /// its variance, which equals its mean, is taken off.
    pub fn abundance(&self, chosen: &dyn Fn(usize) -> bool) -> (f64, f64) {
        let Self { counts, odds, fit, .. } = self;
        let weight = |row: usize| f64::from(u8::from(chosen(row)));
        let marked = DVector::from_fn(odds.len(), |row, _| weight(row) * counts.marked(row));
        let per_unmarked = fit.expected.tr_mul(&(&self.covariance * &marked)).component_div(&fit.variances);
        let mut variance = fit.expected.tr_mul(odds).dot(&per_unmarked.map(|slope| slope * slope));
        for (row, odds) in odds.iter().enumerate() {
            let per_mark = weight(row) * (1.0 + odds);
            variance += counts.unseen[row] * per_mark * per_mark;
            for (column, slope) in per_unmarked.iter().enumerate() {
                variance += fit.expected[(row, column)] * (per_mark - slope * odds).powi(2);
            }
        }
        let value = marked.sum() + marked.dot(odds);
        (value, (variance - value).max(0.0).sqrt())
    }
}

/// The best θ for given odds.
struct Fit {
    deviance: f64,
    expected: DMatrix<f64>,
    /// For each column, its unmarked fish over their mean, less 1.
    excess: DVector<f64>,
    /// For each column, the variance of its unmarked fish less Σ β × recaptures.
    variances: DVector<f64>,
}

impl Fit {
    /// The likelihood equations give θᵢⱼ = mᵢⱼ/(1 − βᵢλⱼ), where λⱼ is the excess, so each column is a search in λ alone.
    fn new(counts: &Counts, odds: &DVector<f64>) -> Self {
        let (rows, columns) = (odds.len(), counts.unmarked.len());
        let (mut expected, mut excesses, mut deviance) = (DMatrix::zeros(rows, columns), DVector::zeros(columns), 0.0);
        for (column, &unmarked) in counts.unmarked.iter().enumerate() {
            let seen: Vec<(usize, f64)> =
                (0..rows).map(|row| (row, counts.recaptures[row][column])).filter(|(_, found)| *found > 0.0).collect();
            let terms: Vec<(f64, f64)> = seen.iter().map(|&(row, found)| (odds[row], found)).collect();
            let shortfall = |excess: f64| {
                let mean = terms.iter().map(|(odds, found)| odds * found / (1.0 - odds * excess)).sum::<f64>();
                if unmarked > 0.0 { unmarked / (1.0 + excess) - mean } else { -mean }
            };
            let (mut low, mut high) = (1.0 / odds.min().min(-1.0), 1.0 / odds.max().max(1e-9));
            // The limits themselves are poles, so the search stays just inside them.
            (low, high) = (low * (1.0 - 1e-12), high * (1.0 - 1e-12));
            for _ in 0..64 {
                let middle = (low + high) / 2.0;
                if shortfall(middle) > 0.0 { low = middle } else { high = middle }
            }
            let excess = (low + high) / 2.0;
            for &(row, found) in &seen {
                expected[(row, column)] = found / (1.0 - odds[row] * excess);
                deviance += 2.0 * found * (-odds[row] * excess).ln_1p();
            }
            if unmarked > 0.0 {
                deviance += 2.0 * unmarked * excess.ln_1p();
                // At a limit of the search, what is left over falls to the extreme row, though it had no recaptures here.
                let rest = shortfall(excess);
                let row = if rest > 0.0 { odds.imax() } else { odds.imin() };
                if rest.abs() > 1e-6 * unmarked && rest / odds[row] > 0.0 {
                    expected[(row, column)] += rest / odds[row];
                }
            }
            excesses[column] = excess;
        }
        let variances = expected.tr_mul(&odds.map(|odds| (odds.abs() + odds * odds).max(1e-12)));
        Self {
            deviance: if deviance.is_finite() { deviance } else { f64::INFINITY },
            expected,
            excess: excesses,
            variances,
        }
    }
}

fn information(expected: &DMatrix<f64>, variances: &DVector<f64>) -> DMatrix<f64> {
    let weighted =
        DMatrix::from_fn(expected.nrows(), expected.ncols(), |row, column| expected[(row, column)] / variances[column]);
    weighted * expected.transpose()
}

/// `None` when some row is all but a blend of the others.
fn inverse(matrix: DMatrix<f64>) -> Option<DMatrix<f64>> {
    let diagonal = matrix.diagonal();
    let factor = matrix.cholesky()?;
    let distinct =
        factor.l_dirty().diagonal().iter().zip(&diagonal).all(|(pivot, whole)| pivot * pivot > 1e-12 * whole);
    distinct.then(|| factor.inverse())
}

/// The odds that best give the unmarked fish from the recaptures. For a square table this is the answer.
fn least_squares(counts: &Counts) -> Option<DVector<f64>> {
    let found =
        DMatrix::from_fn(counts.releases.len(), counts.recoveries.len(), |row, column| counts.recaptures[row][column]);
    let totals = found.row_sum_tr();
    Some(
        inverse(information(&found, &totals))?
            * (found * DVector::from_column_slice(&counts.unmarked).component_div(&totals)),
    )
}

/// Starts for a bounded fit: each stratum held at a capture probability of 1, and each alone not held.
fn edges(counts: &Counts, pooled: &DVector<f64>) -> Vec<DVector<f64>> {
    let mut starts = Vec::new();
    for row in (0..pooled.len()).filter(|_| pooled.len() <= MOST_SEARCHED) {
        let (mut held, mut alone) = (pooled.clone(), DVector::zeros(pooled.len()));
        (held[row], alone[row]) = (0.0, counts.unmarked.iter().sum::<f64>() / counts.recaptured(row));
        starts.extend([held, alone]);
    }
    starts
}

/// Fisher scoring, halving any step that goes uphill. Odds that press on `least` are held there.
fn maximise(counts: &Counts, mut odds: DVector<f64>, least: f64) -> Option<(DVector<f64>, Fit)> {
    let mut fit = Fit::new(counts, &odds);
    for _ in 0..MOST_STEPS {
        let (mut score, mut information) = (&fit.expected * &fit.excess, information(&fit.expected, &fit.variances));
        for row in 0..odds.len() {
            if odds[row] <= least && score[row] <= 0.0 {
                information.fill_row(row, 0.0);
                information.fill_column(row, 0.0);
                (information[(row, row)], score[row]) = (1.0, 0.0);
            }
        }
        let step = inverse(information)? * &score;
        let promise = step.dot(&score);
        let tries = (0..30).map(|halvings| (&odds + &step * 0.5_f64.powi(halvings)).map(|odds| odds.max(least)));
        let tries = tries.map(|odds| (Fit::new(counts, &odds), odds));
        match tries.take_while(|_| promise > 1e-12).find(|(next, _)| next.deviance < fit.deviance) {
            Some(better) => (fit, odds) = better,
            None => return (promise < 1e-4 && fit.deviance.is_finite() || fit.deviance < 1e-9).then_some((odds, fit)),
        }
    }
    None
}
