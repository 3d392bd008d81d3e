//! The sensitivity of S_MSY: what both methods vary, and how the refits are run.

use super::analysis::{Analysis, beta_presses_on_zero};
use super::chains::{self, Posterior};
use super::curve::{Conventions, Model};
use super::process::Priors;
use super::quantity::Quantity::SMsy;
use crate::error::Result;
use crate::method::Inputs;
use crate::report::Report;
use crate::report::sensitivity::{Scenario, Sensitivity};
use crate::stats::diagnostics::Convergence;
use crate::stats::nuts::Plan;
use crate::stats::random::{Generator, stream};
use crate::stats::summary::Sorted;

/// Longer series are left out a block of years at a time.
const MOST_OMISSIONS: usize = 50;
const MOST_PEELED: usize = 5;
/// Enough to put a posterior median within about 1%.
const MOST_DRAWS: usize = 2000;
/// Keeps the scenarios' random numbers apart from the chains'.
const FIRST_STREAM: usize = 100;

pub(crate) const SCALINGS: [(f64, &str); 2] = [(0.8, "20% lower"), (1.2, "20% higher")];

/// What one scenario gave, under each of [`Conventions::all`].
pub(crate) type Refit = [(f64, Verdict); 4];

#[derive(Clone, Copy)]
pub(crate) enum Verdict {
    Sound,
    Unbounded,
    Flat,
    Failed,
}

/// One for each [`Verdict`].
const REMARKS: [&str; 4] = [
    "",
    "No clear density dependence, so no upper limit.",
    "A flat curve fits too, so S_MSY is not determined.",
    "The fit did not converge.",
];

type Fit<'a> = Box<dyn Fn(Generator) -> Refit + 'a>;

#[derive(Default)]
pub(crate) struct Scenarios<'a>(Vec<(&'static str, String, Fit<'a>, Verdict)>);

impl<'a> Scenarios<'a> {
    /// `test` and `change` are worded as for [`Scenario`]. `fit` is kept for redraws, so a verdict that depends on the
    /// level is given apart from it, and overrules it unless it is sound.
    pub fn add(&mut self, test: &'static str, change: String, fit: Fit<'a>, at_this_level: Verdict) {
        self.0.push((test, change, fit, at_this_level));
    }

    pub fn write(self, inputs: &Inputs, report: &mut Report, analysis: &Analysis) -> Result<()> {
        let base = analysis.summary(SMsy);
        if !(base.value.is_finite() && base.value > 0.0) {
            report.note("These data give no S_MSY, so its sensitivity cannot be tested.");
            return Ok(());
        }
        let refit = |index: usize, _: &dyn Fn(f64)| {
            let refit = (self.0[index].2)(stream(inputs.seed(), FIRST_STREAM + index));
            Ok(refit.into_iter().flat_map(|(s_msy, verdict)| [s_msy, f64::from(verdict as u8)]).collect())
        };
        let results =
            inputs.recall("scenarios", || inputs.host.parallel("Testing sensitivity", self.0.len(), refit))?;
        let all = Conventions::all(analysis.conventions.model);
        let at = 2 * all.iter().position(|one| *one == analysis.conventions).expect("one of the four");
        let scenarios = self.0.into_iter().zip(&*results).map(|((test, change, _, verdict), result)| {
            let (value, remark) = match verdict {
                Verdict::Sound => (result[at], result[at + 1] as usize),
                Verdict::Unbounded => (result[at], verdict as usize),
                Verdict::Flat | Verdict::Failed => (f64::NAN, verdict as usize),
            };
            Scenario { test, change, value, remark: REMARKS[remark].into() }
        });
        let interval = Some((base.interval.lower, base.interval.upper)).filter(|ends| ends.1.is_finite());
        Sensitivity { what: "S_MSY", axis: SMsy.axis(), base: base.value, interval, scenarios: scenarios.collect() }
            .write(report);
        Ok(())
    }
}

/// Refits by one chain.
pub(crate) fn sampled(posterior: Box<dyn Posterior>, plan: Plan, model: Model, random: Generator) -> Refit {
    let plan = Plan { draws: plan.draws.min(MOST_DRAWS), ..plan };
    let failed = (f64::NAN, Verdict::Failed);
    let Some((draws, ..)) = chains::run_one(posterior, plan, (1, usize::MAX), random, &|_| {}) else {
        return [failed; 4];
    };
    let verdict = if beta_presses_on_zero(&draws) { Verdict::Unbounded } else { Verdict::Sound };
    Conventions::all(model).map(|conventions| {
        let values: Vec<f64> = draws.iter().map(|draw| SMsy.of(draw, conventions)).collect();
        let converged = Convergence::of(std::slice::from_ref(&values)).r_hat <= chains::FAILED_R_HAT;
        if converged { (Sorted::new(values).median(), verdict) } else { failed }
    })
}

/// Each year left out in turn, then the latest years peeled off: the test, the change, and the first and last year.
pub(crate) fn omissions(years: &[i32], noun: &str) -> Vec<(&'static str, String, (i32, i32))> {
    let named = |block: &[i32]| match block {
        [first, .., last] => (format!("leaving out {noun}{first}–{last}"), (*first, *last)),
        _ => (format!("leaving out {noun}{}", block[0]), (block[0], block[0])),
    };
    let blocks = years.chunks(years.len().div_ceil(MOST_OMISSIONS)).map(named);
    let peeled = years.iter().rev().skip(1).take(MOST_PEELED.min(years.len() / 3));
    let peeled = peeled.map(|last| ("the latest years", format!("ending at {noun}{last}"), (last + 1, i32::MAX)));
    blocks.map(|(change, span)| ("which years are used", change, span)).chain(peeled).collect()
}

/// Other priors that an analyst might fairly have chosen.
pub(crate) fn other_priors(priors: Priors, mean_spawners: f64) -> Vec<(&'static str, Priors)> {
    let mut others = vec![
        ("a normal(1.5, 0.5) prior on ln α", Priors { ln_alpha: (1.5, 0.5), ..priors }),
        ("a prior on β with SD 1 / mean count", Priors { beta: (0.0, 1.0 / mean_spawners), ..priors }),
        ("a flat prior on σ", Priors { precision: (-0.5, 1e-4), ..priors }),
    ];
    if priors.has_phi() {
        others.push(("a prior that keeps φ within ±0.7", Priors { phi: (-0.7, 0.7), ..priors }));
    }
    others
}
