//! One chain of the No-U-Turn sampler (Hoffman and Gelman 2014), in its multinomial form (Betancourt 2017).
//!
//! It is written here to keep the download small, and so that nothing allocates after the warm-up.

mod trajectory;
mod tuning;

use super::random::Generator;
pub use trajectory::Density;
use trajectory::{DEEPEST_TREE, Trajectory};
pub use tuning::Plan;
use tuning::Tuning;

/// How many draws diverged, and how many took the most steps allowed.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Troubles {
    pub divergences: usize,
    pub too_deep: usize,
}

/// Hands each draw after the warm-up to `keep`.
/// `None` when the density cannot be explored from `start`.
pub fn sample(
    density: Density,
    start: &[f64],
    plan: Plan,
    random: &mut Generator,
    progress: &dyn Fn(f64),
    keep: &mut dyn FnMut(&[f64]),
) -> Option<Troubles> {
    let mut trajectory = Trajectory::new(density, start)?;
    let mut tuning = Tuning::new(plan, &mut trajectory, random);
    let (total, mut troubles) = (plan.warm_up + plan.draws, Troubles::default());
    for done in 0..total {
        let outcome = trajectory.draw(tuning.step_size(random), random);
        if done < plan.warm_up {
            tuning.learn(done, &outcome, &mut trajectory);
        } else {
            troubles.divergences += usize::from(outcome.diverged);
            troubles.too_deep += usize::from(outcome.steps + 1 >= 1 << DEEPEST_TREE);
            keep(&trajectory.here.position);
        }
        progress(done as f64 / total as f64);
    }
    Some(troubles)
}

/// Checks every element of the gradient against central differences.
#[cfg(test)]
pub(crate) fn assert_gradient(mut density: impl FnMut(&[f64], &mut [f64]) -> f64, position: &[f64]) {
    let (mut gradient, mut unused) = (vec![f64::NAN; position.len()], vec![0.0; position.len()]);
    density(position, &mut gradient);
    for (index, analytic) in gradient.into_iter().enumerate() {
        let mut at = |shift: f64| {
            let mut moved = position.to_vec();
            moved[index] += shift;
            density(&moved, &mut unused)
        };
        let numeric = (at(1e-5) - at(-1e-5)) / 2e-5;
        assert!((analytic - numeric).abs() < 1e-5 * (1.0 + numeric.abs()), "{index}: {analytic} against {numeric}");
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::random::stream;
    use crate::stats::summary::{mean, variance};

    const PLAN: Plan = Plan { warm_up: 200, draws: 8000, acceptance: 0.8 };

    #[test]
    fn draws_have_the_moments_of_a_normal_and_a_gamma() {
        let density = |x: &[f64], gradient: &mut [f64]| {
            gradient.copy_from_slice(&[(50.0 - x[0]) / 1e4, 5.0 - x[1].exp()]);
            -(x[0] - 50.0).powi(2) / 2e4 + 5.0 * x[1] - x[1].exp()
        };
        let (mut normal, mut gamma) = (Vec::new(), Vec::new());
        let mut keep = |x: &[f64]| {
            normal.push(x[0]);
            gamma.push(x[1].exp());
        };
        assert_eq!(
            sample(&density, &[0.0, 0.0], PLAN, &mut stream(1, 0), &|_| {}, &mut keep),
            Some(Troubles::default())
        );
        assert!((mean(&normal) - 50.0).abs() < 4.0 && (variance(&normal).sqrt() - 100.0).abs() < 4.0);
        assert!((mean(&gamma) - 5.0).abs() < 0.1 && (variance(&gamma) - 5.0).abs() < 0.4);
    }

    /// Scales over six powers of ten, and neighbours correlated by 0.9, so that paths are long and checked at every depth.
    #[test]
    fn a_correlated_normal_has_its_spread_and_its_tails() {
        const SIZE: usize = 12;
        let sd = |at: usize| 10_f64.powf(at as f64 / 2.0 - 3.0);
        let shock = |x: &[f64], at: usize| match at {
            0 => x[0] / sd(0),
            _ => (x[at] / sd(at) - 0.9 * x[at - 1] / sd(at - 1)) / 0.19_f64.sqrt(),
        };
        let density = |x: &[f64], gradient: &mut [f64]| {
            for (at, slope) in gradient.iter_mut().enumerate() {
                let next = if at + 1 < SIZE { 0.9 * shock(x, at + 1) / 0.19_f64.sqrt() } else { 0.0 };
                *slope = (next - shock(x, at) / if at == 0 { 1.0 } else { 0.19_f64.sqrt() }) / sd(at);
            }
            -(0..SIZE).map(|at| shock(x, at).powi(2)).sum::<f64>() / 2.0
        };
        assert_gradient(density, &[0.0; SIZE]);
        // Each chain gives one independent figure, so their spread is the Monte Carlo error.
        let of_chain = |chain: usize| {
            let mut sums = [0.0; 3];
            let mut keep = |x: &[f64]| {
                let last = x[SIZE - 1] / sd(SIZE - 1);
                let squares = (0..SIZE).map(|at| shock(x, at).powi(2)).sum::<f64>() / SIZE as f64;
                let parts = [squares, last * last, f64::from(last.abs() > 1.959_964)];
                sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum += part / PLAN.draws as f64);
            };
            sample(&density, &[1.0; SIZE], PLAN, &mut stream(1, chain), &|_| {}, &mut keep).unwrap();
            sums
        };
        let chains: Vec<[f64; 3]> = (0..40).map(of_chain).collect();
        for (at, (expected, largest_error)) in [(1.0, 0.002), (1.0, 0.006), (0.05, 0.001)].into_iter().enumerate() {
            let found: Vec<f64> = chains.iter().map(|chain| chain[at]).collect();
            let error = (variance(&found) / 40.0).sqrt();
            assert!(
                error < largest_error && (mean(&found) - expected).abs() < 3.6 * error,
                "{} ± {error}",
                mean(&found)
            );
        }
    }

    #[test]
    fn a_higher_target_acceptance_takes_more_steps() {
        let steps = |acceptance: f64| {
            let calls = std::cell::Cell::new(0.0);
            let density = |x: &[f64], gradient: &mut [f64]| {
                calls.set(calls.get() + 1.0);
                gradient.iter_mut().zip(x).for_each(|(slope, x)| *slope = -x);
                -x.iter().map(|x| x * x).sum::<f64>() / 2.0
            };
            let plan = Plan { acceptance, draws: 500, ..PLAN };
            sample(&density, &[0.5; 50], plan, &mut stream(1, 0), &|_| {}, &mut |_| {}).unwrap();
            calls.get()
        };
        assert!(steps(0.99) > 2.0 * steps(0.6));
    }

    #[test]
    fn draws_along_a_ridge_too_long_for_the_tree_are_counted() {
        // Steps must suit a width of 1 / 10,000, so 255 of them cover little of a length of 1.
        let density = |x: &[f64], gradient: &mut [f64]| {
            let (across, along) = (1e4 * (x[0] - x[1]), x[0] + x[1]);
            gradient.copy_from_slice(&[-1e4 * across - along, 1e4 * across - along]);
            -(across * across + along * along) / 2.0
        };
        let plan = Plan { draws: 200, ..PLAN };
        let troubles = sample(&density, &[0.5, 0.5], plan, &mut stream(1, 0), &|_| {}, &mut |_| {}).unwrap();
        assert!(troubles.too_deep > 20, "{troubles:?}");
    }

    #[test]
    fn an_impossible_start_gives_no_chain() {
        assert_eq!(sample(&|_, _| f64::NAN, &[0.0], PLAN, &mut stream(1, 0), &|_| {}, &mut |_| {}), None);
    }
}
