//! The options of both spawner–recruit methods.

use super::curve::{Conventions, Model};
use super::process::Priors;
use crate::choice::Choice;
use crate::error::{Error, Result};
use crate::method::{OptionSpec, Options, one_of};
use crate::report::Format::{Count, Significant};
use crate::report::Report;

one_of! {
    pub(crate) enum LnAlphaPrior for "ln_alpha_prior" {
        Any = ("any", "Below zero too"),
        Positive = ("positive", "Above zero only"),
    }
}

one_of! {
    pub(crate) enum Msy for "msy" {
        Exact = ("exact", "Exact"),
        Hilborn = ("hilborn", "Hilborn's approximation"),
    }
}

const fn prior(name: &'static str, title: &'static str, default: Option<f64>, min: f64, max: f64) -> OptionSpec {
    OptionSpec::number(name, title, default, min, max).group("Priors")
}

/// One of the two parameters of a beta or gamma prior.
pub(crate) const fn shape(name: &'static str, title: &'static str, default: f64) -> OptionSpec {
    prior(name, title, Some(default), 1e-4, 1e4)
}

pub(crate) const MSY: OptionSpec = OptionSpec::one_of::<Msy>("S_MSY")
    .help("Many agency reports use Hilborn's approximation. The results show both.")
    .redraws();
pub(crate) const BIAS_CORRECTION: OptionSpec = OptionSpec::switch("bias_correction", "Bias correction", true)
    .help("On, reference points follow the mean return. Off, they follow the median.")
    .redraws();
pub(crate) const GOAL_LOWER: OptionSpec = OptionSpec::number("goal_lower", "Goal, lower end", None, 0.0, 1e12)
    .help("Type a goal range to test, or drag across a yield plot.")
    .redraws();
pub(crate) const GOAL_UPPER: OptionSpec = OptionSpec::number("goal_upper", "Goal, upper end", None, 0.0, 1e12)
    .help("Leave it empty for a goal with a lower end only.")
    .redraws();

pub(crate) const LN_ALPHA_RANGE: OptionSpec = OptionSpec::one_of::<LnAlphaPrior>("ln α may be")
    .help("Below zero, the stock does not replace itself even with no fishing.")
    .corrected(
        "positive",
        "The prior on ln α is cut at zero, so it gives a yield even to a stock that cannot replace itself.",
    )
    .group("Priors");
pub(crate) const LN_ALPHA_MEAN: OptionSpec =
    prior("ln_alpha_prior_mean", "ln α: mean", Some(0.0), -10.0, 10.0).help("Of a normal prior.");
pub(crate) const LN_ALPHA_SD: OptionSpec = prior("ln_alpha_prior_sd", "ln α: SD", Some(1000.0), 1e-3, 1e6);
pub(crate) const BETA_MEAN: OptionSpec =
    prior("beta_prior_mean", "β: mean", Some(0.0), 0.0, 1e3).help("Of a normal prior that is cut at zero.");
pub(crate) const BETA_SD: OptionSpec =
    prior("beta_prior_sd", "β: SD", None, 1e-15, 1e6).help("Left empty, it is 100 divided by the mean count.");
pub(crate) const PRECISION_SHAPE: OptionSpec =
    shape("precision_prior_shape", "1/σ²: shape", 0.01).help("Of a gamma prior.");
pub(crate) const PRECISION_RATE: OptionSpec = shape("precision_prior_rate", "1/σ²: rate", 0.01);
pub(crate) const PHI_MIN: OptionSpec = prior("phi_prior_min", "φ: least", Some(-1.0), -1.0, 0.99)
    .help("Of a uniform prior. Set both ends to 0 for no autocorrelation.");
pub(crate) const PHI_MAX: OptionSpec = prior("phi_prior_max", "φ: greatest", Some(1.0), -0.99, 1.0);

const fn count(name: &'static str, title: &'static str, default: f64, min: f64, max: f64) -> OptionSpec {
    OptionSpec::whole(name, title, Some(default), min, max).group("Simulation")
}

pub(crate) const CHAINS: OptionSpec = count("chains", "Chains", 4.0, 1.0, 8.0);
pub(crate) const DRAWS: OptionSpec = count("draws", "Draws in each chain", 2500.0, 20.0, 10_000.0);
pub(crate) const WARM_UP: OptionSpec = count("warm_up", "Warm-up draws in each chain", 300.0, 20.0, 20_000.0);
pub(crate) const ACCEPTANCE: OptionSpec = OptionSpec::number("acceptance", "Target acceptance", Some(0.8), 0.6, 0.995)
    .help("Higher takes smaller steps: slower, with fewer divergences.")
    .group("Simulation");

pub(crate) fn conventions(options: &Options, model: Model) -> Conventions {
    Conventions {
        model,
        hilborn: model == Model::Ricker && options.is(Msy::Hilborn),
        bias_correction: options.switch("bias_correction"),
    }
}

pub(crate) fn priors(options: &Options, mean_count: f64) -> Result<Priors> {
    let pair = |first, second| (options.number(first), options.number(second));
    let phi = pair("phi_prior_min", "phi_prior_max");
    if phi.0 > phi.1 {
        let error = Error::new("The least value of φ is above the greatest.", "Swap them.");
        return Err(error
            .for_option("phi_prior_min")
            .offering(vec![Choice::setting("Swap them", "phi_prior_min", phi.1).option("phi_prior_max", phi.0)]));
    }
    let beta_sd = options.optional_number("beta_prior_sd").unwrap_or(100.0 / mean_count);
    Ok(Priors {
        ln_alpha: pair("ln_alpha_prior_mean", "ln_alpha_prior_sd"),
        allows_decline: options.is(LnAlphaPrior::Any),
        beta: (options.number("beta_prior_mean"), beta_sd),
        precision: pair("precision_prior_shape", "precision_prior_rate"),
        phi,
    })
}

pub(crate) fn priors_text(priors: &Priors) -> String {
    let [ln_alpha, beta, precision, phi] = [priors.ln_alpha, priors.beta, priors.precision, priors.phi]
        .map(|pair| <[f64; 2]>::from(pair).map(|number| Significant(3).text(number)).join("; "));
    let phi = if priors.has_phi() { format!("~ uniform({phi})") } else { format!("= {}", priors.phi.0) };
    let cut = if priors.allows_decline { "β" } else { "both" };
    format!("ln α ~ normal({ln_alpha}) and β ~ normal({beta}), {cut} above 0; 1/σ² ~ gamma({precision}); φ {phi}")
}

/// An escapement goal, in fish.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Goal {
    pub lower: f64,
    /// Infinite for a goal with a lower end only.
    pub upper: f64,
}

impl Goal {
    /// The range that Eggers (1993) found to give high yields.
    pub fn around(s_msy: f64) -> Self {
        Self { lower: 0.8 * s_msy, upper: 1.6 * s_msy }
    }

    pub fn from_options(options: &Options) -> Result<Option<Self>> {
        match goal_ends(options, "goal_lower")? {
            (None, Some(_)) => Err(Error::new("The goal has an upper end but no lower end.", "Give both, or neither.")
                .for_option("goal_lower")
                .offering(vec![Choice::setting("Give neither", "goal_upper", "")])),
            (lower, upper) => Ok(lower.map(|lower| Self { lower, upper: upper.unwrap_or(f64::INFINITY) })),
        }
    }

    /// Says whether it is so far from every escapement that it must be in another unit.
    pub fn warn_of_unit(&self, escapements: &[f64], report: &mut Report) -> bool {
        let top = if self.upper.is_finite() { self.upper } else { self.lower };
        let is_off = escapements.iter().all(|fish| 20.0 * top < *fish)
            || escapements.iter().all(|fish| self.lower > 20.0 * fish);
        if is_off {
            report
                .warn(format!("The goal of {} is far from every escapement. Give both in the same unit.", self.text()));
        }
        is_off
    }

    pub fn text(&self) -> String {
        let [lower, upper] = [self.lower, self.upper].map(|end| Count.text(end));
        if self.upper.is_finite() { format!("{lower} to {upper}") } else { format!("{lower} or more") }
    }
}

/// The options `goal_lower` and `goal_upper`, which must be in that order. A refusal names the `blamed` one.
pub(crate) fn goal_ends(options: &Options, blamed: &str) -> Result<(Option<f64>, Option<f64>)> {
    match (options.optional_number("goal_lower"), options.optional_number("goal_upper")) {
        (Some(lower), Some(upper)) if lower > upper => {
            let problem = "The goal's lower end is above its upper end.";
            let swap = Choice::setting("Swap them", "goal_lower", upper).option("goal_upper", lower);
            Err(Error::new(problem, "Swap them.").for_option(blamed).offering(vec![swap]))
        }
        ends => Ok(ends),
    }
}
