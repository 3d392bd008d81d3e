//! Whether Markov chains have converged: rank-normalised split R-hat, and bulk and tail effective sample sizes, the
//! measures that Stan reports.

use super::summary::{Sorted, mean, variance};
use statrs::distribution::{ContinuousCDF, Normal};

/// Chains still correlated at this lag are thinned, which loses almost nothing and bounds the work.
const LONGEST_LAG: usize = 200;

#[derive(Debug, Clone, Copy)]
pub struct Convergence {
    /// The worse of the R-hats for location and for spread. Near 1 when the chains agree.
    pub r_hat: f64,
    /// How many independent draws would locate the centre as well.
    pub effective_draws: f64,
}

impl Convergence {
    /// From one quantity's draws in each chain, in order. One chain will do.
    ///
    /// Both figures are NaN when a chain has under eight draws or the quantity never varies.
    pub fn of(chains: &[Vec<f64>]) -> Self {
        let (draws, half) = halves(chains);
        if half < 4 || draws.iter().all(|draw| *draw == draws[0]) {
            return Self { r_hat: f64::NAN, effective_draws: f64::NAN };
        }
        let median = Sorted::new(draws.clone()).median();
        let distances: Vec<f64> = draws.iter().map(|draw| (draw - median).abs()).collect();
        let (location, spread) = (normal_scores(&draws), normal_scores(&distances));
        Self {
            r_hat: r_hat(&location, half).max(r_hat(&spread, half)),
            effective_draws: effective_draws(&location, half),
        }
    }
}

/// R-hat of the draws as they are, with no ranking, which is quick enough for hundreds of states.
pub fn plain_r_hat(draws: &[f64], chains: usize) -> f64 {
    r_hat(draws, draws.len() / chains)
}

/// How many independent draws would locate the 5th and 95th percentiles as well: the fewer of the two.
pub fn tail_draws(chains: &[Vec<f64>]) -> f64 {
    let (draws, half) = halves(chains);
    let (lower, upper) = Sorted::new(draws.clone()).central(0.9);
    let of_tail = |limit: f64| {
        let below: Vec<f64> = draws.iter().map(|draw| f64::from(*draw <= limit)).collect();
        if half < 4 || below.iter().all(|one| *one == below[0]) { f64::NAN } else { effective_draws(&below, half) }
    };
    of_tail(lower).min(of_tail(upper))
}

/// The two halves of each chain, laid end to end, and their length.
fn halves(chains: &[Vec<f64>]) -> (Vec<f64>, usize) {
    let half = chains.iter().map(Vec::len).min().unwrap_or(0) / 2;
    let halves = chains.iter().flat_map(|chain| [&chain[..half], &chain[chain.len() - half..]]);
    (halves.collect::<Vec<_>>().concat(), half)
}

/// Each value's rank as a normal deviate. Ties share their mean rank.
fn normal_scores(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<(f64, usize)> = values.iter().copied().zip(0..).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut scores, mut below) = (vec![0.0; values.len()], 0.0);
    for tied in order.chunk_by(|a, b| a.0 == b.0) {
        let rank = below + (tied.len() as f64 + 1.0) / 2.0;
        let score = Normal::standard().inverse_cdf((rank - 0.375) / (values.len() as f64 + 0.25));
        for &(_, at) in tied {
            scores[at] = score;
        }
        below += tied.len() as f64;
    }
    scores
}

/// The mean variance within chains of `length` laid end to end, and the variance pooled with that between them.
fn variances(draws: &[f64], length: usize) -> (f64, f64) {
    let within = mean(&draws.chunks(length).map(variance).collect::<Vec<_>>());
    let between = variance(&draws.chunks(length).map(mean).collect::<Vec<_>>());
    (within, within * (length as f64 - 1.0) / length as f64 + between)
}

fn r_hat(draws: &[f64], length: usize) -> f64 {
    let (within, pooled) = variances(draws, length);
    (pooled / within).sqrt()
}

/// Sums autocorrelations in pairs while they stay positive and falling (Geyer's initial monotone sequence).
fn effective_draws(draws: &[f64], length: usize) -> f64 {
    let (within, pooled) = variances(draws, length);
    let centred: Vec<f64> = draws
        .chunks(length)
        .flat_map(|chain| {
            let centre = mean(chain);
            chain.iter().map(move |draw| draw - centre)
        })
        .collect();
    let total = draws.len() as f64;
    let correlation = |lag: usize| {
        let products = |chain: &[f64]| chain.iter().zip(&chain[lag..]).map(|(a, b)| a * b).sum::<f64>();
        if lag == 0 { 1.0 } else { 1.0 - (within - centred.chunks(length).map(products).sum::<f64>() / total) / pooled }
    };
    let (mut time, mut last) = (-1.0, f64::INFINITY);
    for lag in (0..length - 2).step_by(2) {
        if lag >= LONGEST_LAG && length > 2 * LONGEST_LAG {
            let thinned: Vec<f64> = draws.chunks(length).flat_map(|chain| chain.iter().step_by(4)).copied().collect();
            return effective_draws(&thinned, length.div_ceil(4));
        }
        let even = correlation(lag);
        let pair = even + correlation(lag + 1);
        if pair <= 0.0 {
            time += even.max(0.0);
            break;
        }
        last = last.min(pair);
        time += 2.0 * last;
    }
    total / time.max(1.0 / total.log10())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::random::stream;
    use rand_distr::{Distribution, StandardNormal};

    fn autoregressive(phi: f64, length: usize) -> Vec<Vec<f64>> {
        let chain = |index| {
            let shocks = Distribution::<f64>::sample_iter(StandardNormal, stream(1, index));
            let walk = shocks.scan(0.0, |state, shock| {
                *state = phi * *state + shock;
                Some(*state)
            });
            walk.take(length).collect()
        };
        (0..4).map(chain).collect()
    }

    #[test]
    fn effective_draws_match_the_closed_form_for_ar1() {
        for (phi, tolerance) in [(0.0, 0.05), (-0.3, 0.05), (0.8, 0.1), (0.99, 0.3)] {
            let found = Convergence::of(&autoregressive(phi, 20_000));
            let expected = 80_000.0 * (1.0 - phi) / (1.0 + phi);
            assert!((found.effective_draws / expected - 1.0).abs() < tolerance, "{phi}: {found:?}");
            assert!(found.r_hat < 1.02, "{phi}: {found:?}");
        }
    }

    #[test]
    fn tail_draws_match_the_closed_form_for_draws_that_each_stand_four_times() {
        let fourfold = |chain: &Vec<f64>| chain.iter().flat_map(|draw| [*draw; 4]).collect();
        let chains: Vec<Vec<f64>> = autoregressive(0.0, 10_000).iter().map(fourfold).collect();
        assert!((tail_draws(&chains) / 40_000.0 - 1.0).abs() < 0.05, "{}", tail_draws(&chains));
    }

    #[test]
    fn r_hat_sees_a_shifted_a_wider_and_a_drifting_chain() {
        let faults: [fn(f64, f64) -> f64; 3] = [|x, _| x + 1.0, |x, _| 3.0 * x, |x, time| x + 4.0 * (time - 0.5)];
        for fault in faults {
            let mut chains = autoregressive(0.0, 1000);
            chains[0] = chains[0].iter().zip(0..).map(|(x, at)| fault(*x, f64::from(at) / 1e3)).collect();
            assert!(Convergence::of(&chains).r_hat > 1.05);
        }
    }

    #[test]
    fn stuck_chains_fail_and_constants_have_no_figure() {
        let stuck = Convergence::of(&[vec![1.0; 5000], vec![2.0; 5000]]);
        assert!(stuck.r_hat > 10.0 && stuck.effective_draws < 10.0, "{stuck:?}");
        assert!(Convergence::of(&[vec![1.0; 100]]).r_hat.is_nan() && Convergence::of(&[]).r_hat.is_nan());
    }
}
