//! One chain of the No-U-Turn sampler, by nuts-rs with a diagonal mass matrix.

use super::random::Generator;
use nuts_rs::{Chain, CpuLogpFunc, CpuMath, CpuMathError, DiagNutsSettings, HasDims, LogpError, Settings};
use std::collections::HashMap;

/// At most 255 steps for a draw, so that a hopeless model fails its checks rather than running for hours.
const DEEPEST_TREE: u64 = 8;

/// Returns the log density at a position, up to a constant, and writes its gradient.
pub(crate) type Density<'a> = &'a dyn Fn(&[f64], &mut [f64]) -> f64;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Plan {
    pub warm_up: usize,
    pub draws: usize,
    /// The step size is tuned to this acceptance rate. Higher is slower, and diverges less.
    pub acceptance: f64,
}

/// How many draws diverged, and how many took the most steps allowed.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Troubles {
    pub divergences: usize,
    pub too_deep: usize,
}

/// Hands each draw after the warm-up to `keep`.
/// `None` when the density cannot be explored from `start`.
pub(crate) fn sample(
    density: Density,
    start: &[f64],
    plan: Plan,
    random: &mut Generator,
    progress: &dyn Fn(f64),
    keep: &mut dyn FnMut(&[f64]),
) -> Option<Troubles> {
    let mut settings = DiagNutsSettings { num_tune: plan.warm_up as u64, maxdepth: DEEPEST_TREE, ..Default::default() };
    settings.adapt_options.step_size_settings.target_accept = plan.acceptance;
    // Scaling by the draws' variance alone mixes the slowest parameters of the age-structured model a third faster.
    settings.adapt_options.mass_matrix_options.use_grad_based_estimate = false;
    settings.gradient_clipping = None;
    let mut chain = settings.new_chain(0, CpuMath::new(Target { density, size: start.len() }), random).ok()?;
    chain.set_position(start).ok()?;
    let (total, mut troubles) = (plan.warm_up + plan.draws, Troubles::default());
    for done in 0..total {
        let (position, status) = chain.draw().ok()?;
        if done >= plan.warm_up {
            troubles.divergences += usize::from(status.diverging);
            troubles.too_deep += usize::from(status.num_steps + 1 >= 1 << DEEPEST_TREE);
            keep(&position);
        }
        progress(done as f64 / total as f64);
    }
    Some(troubles)
}

struct Target<'a> {
    density: Density<'a>,
    size: usize,
}

#[derive(Debug, thiserror::Error)]
#[error("the density is not finite")]
struct NotFinite;

impl LogpError for NotFinite {
    fn is_recoverable(&self) -> bool {
        true
    }
}

impl HasDims for Target<'_> {
    fn dim_sizes(&self) -> HashMap<String, u64> {
        HashMap::new()
    }
}

impl CpuLogpFunc for Target<'_> {
    type LogpError = NotFinite;
    type FlowParameters = ();
    type ExpandedVector = ();

    fn dim(&self) -> usize {
        self.size
    }

    fn logp(&mut self, position: &[f64], gradient: &mut [f64]) -> Result<f64, NotFinite> {
        Some((self.density)(position, gradient)).filter(|value| value.is_finite()).ok_or(NotFinite)
    }

    fn expand_vector<R: rand::Rng + ?Sized>(&mut self, _: &mut R, _: &[f64]) -> Result<(), CpuMathError> {
        Ok(())
    }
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
