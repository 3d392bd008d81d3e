//! Raftery and Lewis's estimate of the draws that a chain needs to place one quantile.

use crate::stats::interval::z;
use crate::stats::summary::Sorted;

/// The 97.5% quantile is wanted to within 0.02 in probability, 95 times in 100.
const QUANTILE: f64 = 0.975;
const ACCURACY: f64 = 0.02;
const CONFIDENCE: f64 = 0.95;
/// Burn-in lasts until the chain is this near its stationary distribution.
const SETTLED: f64 = 0.001;

/// Burn-in included. `None` when the chain is too short or too sticky to tell.
pub(super) fn draws_needed(chain: &[f64]) -> Option<f64> {
    let precision = (z(CONFIDENCE) / ACCURACY).powi(2);
    if (chain.len() as f64) < QUANTILE * (1.0 - QUANTILE) * precision {
        return None;
    }
    let quantile = Sorted::new(chain.to_vec()).quantile(QUANTILE);
    let thinned =
        |step: usize| -> Vec<usize> { chain.iter().step_by(step).map(|draw| usize::from(*draw <= quantile)).collect() };
    let (step, states) =
        (1..chain.len() / 3).map(|step| (step, thinned(step))).find(|(_, states)| is_markov(states))?;
    let mut moves = [[0.0; 2]; 2];
    states.windows(2).for_each(|pair| moves[pair[0]][pair[1]] += 1.0);
    let [down, up]: [f64; 2] = [0, 1].map(|from| moves[from][1 - from] / (moves[from][0] + moves[from][1]));
    let burn_in = (SETTLED * (down + up) / down.max(up)).ln() / (1.0 - down - up).abs().ln();
    let kept = (2.0 - down - up) * down * up * precision / (down + up).powi(3);
    (down > 0.0 && up > 0.0).then(|| (burn_in.ceil() + kept.ceil()) * step as f64)
}

/// Whether BIC prefers a first-order Markov chain to one of second order.
fn is_markov(states: &[usize]) -> bool {
    let mut triples = [[[0.0_f64; 2]; 2]; 2];
    states.windows(3).for_each(|three| triples[three[0]][three[1]][three[2]] += 1.0);
    let deviance = (0..8).map(|cell| {
        let (before, now, after) = (cell / 4, cell / 2 % 2, cell % 2);
        let leading = |before: usize| triples[before][now][0] + triples[before][now][1];
        let expected = leading(before) * (triples[0][now][after] + triples[1][now][after]) / (leading(0) + leading(1));
        let seen = triples[before][now][after];
        if seen > 0.0 { 2.0 * seen * (seen / expected).ln() } else { 0.0 }
    });
    deviance.sum::<f64>() < 2.0 * ((states.len() - 2) as f64).ln()
}

#[cfg(test)]
mod tests {
    use super::draws_needed;

    /// A second-order autoregression driven by the Lehmer generator, which R can repeat exactly.
    fn series(first: f64, second: f64) -> Vec<f64> {
        let (mut state, mut series) = (1_u64, vec![0.0, 0.0]);
        for at in 0..5_000 {
            state = state * 16_807 % 2_147_483_647;
            series.push(first * series[at + 1] + second * series[at] + state as f64 / 2_147_483_647.0 - 0.5);
        }
        series.split_off(2)
    }

    /// Expected values are from R: `coda::raftery.diag(x, q = 0.975, r = 0.02)`.
    #[test]
    fn run_lengths_match_coda() {
        for (first, second, expected) in [(0.0, 0.0, 252.0), (0.9, 0.0, 1632.0), (0.3, 0.6, 2536.0)] {
            assert_eq!(draws_needed(&series(first, second)), Some(expected));
        }
    }

    #[test]
    fn short_constant_and_drifting_chains_have_no_answer() {
        let drifting: Vec<f64> = (0..1_000).map(f64::from).collect();
        for chain in [&series(0.0, 0.0)[..200], &[1.0; 1_000], &drifting] {
            assert_eq!(draws_needed(chain), None);
        }
    }
}
