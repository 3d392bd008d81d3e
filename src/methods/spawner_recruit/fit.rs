//! One fit of the chosen model to some broods, with its uncertainty.

use super::estimator::Fitter;
use super::likelihood::Likelihood;
use super::refits;
use crate::error::Result;
use crate::fishery::goals::analysis::{Analysis, beta_presses_on_zero};
use crate::fishery::goals::chains::Chains;
use crate::fishery::goals::curve::Parameters;
use crate::fishery::goals::draws::Draws;
use crate::fishery::goals::drift::{Course, Drift};
use crate::fishery::goals::options as shared;
use crate::fishery::goals::process::Priors;
use crate::fishery::goals::productivity::Courses;
use crate::fishery::goals::quantity::Quantity;
use crate::method::Inputs;
use crate::stats::profile::{Profile, calibrated_level};
use crate::stats::random::{Generator, stream};
use kernels::goals::changing::Changing;
use kernels::goals::exact_pairs;
use std::rc::Rc;

/// At this β × mean spawners, a Beverton–Holt curve is within 5% of its ceiling at the mean.
const NEARLY_FLAT: f64 = 20.0;

/// Apart from those of the chains and scenarios.
const SHARED_STREAM: usize = 97;

pub(super) struct Fit {
    pub analysis: Analysis,
    pub chains: Option<Rc<Chains>>,
    pub courses: Rc<Courses>,
    /// Both only where productivity is constant.
    pub likelihood: Option<Likelihood>,
    pub profiles: Vec<(Quantity, Profile)>,
}

/// `priors` makes it Bayesian. With `serial`, the intervals of a plain fit allow for runs of good and bad years.
pub(super) fn fit(
    inputs: &Inputs,
    fitter: &Fitter,
    drift: &Drift,
    priors: Option<Priors>,
    serial: bool,
) -> Result<Fit> {
    let (options, level, name) = (&inputs.options, inputs.level(), format!("{} broods", fitter.broods()));
    let shared_cv = options.optional_number("shared_cv").filter(|cv| *cv > 0.0);
    let drawn = inputs.recall(&name, || {
        let mut random = stream(inputs.seed(), 0);
        let drawn = draw(inputs, (fitter, drift), priors, serial, &mut random)?;
        Ok(match shared_cv {
            Some(cv) => {
                drawn.sharing(&refits::shared_error(&fitter.pairs, cv), &mut stream(inputs.seed(), SHARED_STREAM))
            }
            None => drawn,
        })
    })?;
    let Drawn { draws, runs, chains, courses } = Rc::unwrap_or_clone(drawn);
    let has_phi = priors.map_or(fitter.ar1, |priors| priors.has_phi());
    let mut analysis = Analysis::of(draws.clone(), shared::conventions(options, fitter.model), has_phi, level);
    (analysis.runs, analysis.fewest) = (runs, fitter.pairs.spawners.iter().copied().fold(f64::INFINITY, f64::min));
    let is_often_without =
        draws.iter().filter(|draw| draw.beta <= 0.0).count() as f64 / draws.len() as f64 >= (1.0 - level) / 2.0;
    if drift.is_changing() {
        (analysis.best, analysis.is_drawn) = (courses.best.as_ref().map(|course| course.parameters), !serial);
        analysis.unbounded = if priors.is_some() { beta_presses_on_zero(&draws) } else { is_often_without };
        return Ok(Fit { analysis, chains, courses, likelihood: None, profiles: Vec::new() });
    }

    let is_calibrated = fitter.by_likelihood && options.switch("small_sample");
    let cut_at =
        if is_calibrated { calibrated_level(level, fitter.broods(), fitter.parameters(), false) } else { level };
    let likelihood = Likelihood::new(fitter, cut_at);
    let allows_zero = likelihood.allows_no_density_dependence();
    analysis.best = priors.is_none().then(|| fitter.best());
    analysis.unbounded = match priors {
        // An informative prior can supply the density dependence that the data lack.
        Some(_) => allows_zero && beta_presses_on_zero(&draws),
        None => allows_zero || ((serial || !fitter.by_likelihood) && is_often_without),
    };
    // Only a prior on α or β can rule out a flat curve that the likelihood allows.
    let is_nearly_flat = |draw: &&Parameters| draw.beta * fitter.mean_spawners > NEARLY_FLAT;
    let is_ruled_out = priors.is_some() && draws.iter().filter(is_nearly_flat).count() * 40 < draws.len();
    analysis.flat = likelihood.allows_constant_returns() && !is_ruled_out;
    let mut profiles = Vec::new();
    // The likelihood knows nothing of a shared error, so then the draws give the intervals.
    if fitter.by_likelihood && shared_cv.is_none() {
        (analysis.intervals, profiles) = likelihood.profiles(analysis.conventions, serial.then_some(&analysis));
    }
    Ok(Fit { analysis, chains, courses, likelihood: Some(likelihood), profiles })
}

#[derive(Clone)]
struct Drawn {
    draws: Rc<Draws>,
    runs: Rc<[f64]>,
    chains: Option<Rc<Chains>>,
    courses: Rc<Courses>,
}

fn draw(
    inputs: &Inputs,
    (fitter, drift): (&Fitter, &Drift),
    priors: Option<Priors>,
    serial: bool,
    random: &mut Generator,
) -> Result<Drawn> {
    if let Some(priors) = priors {
        let (chains, states) =
            Chains::run(inputs, &|| exact_pairs::posterior(&fitter.pairs, fitter.model, priors, drift))?;
        let courses = Rc::new(Courses { best: None, draws: Course::gather(&states, drift) });
        return Ok(Drawn { draws: chains.draws.clone(), runs: Rc::new([]), chains: Some(Rc::new(chains)), courses });
    }
    let (count, progress) = (inputs.options.number("refits") as usize, |done| inputs.host.progress("Refitting", done));
    let changing = drift.is_changing().then(|| Changing::new(&fitter.pairs, drift, fitter.ar1));
    let best =
        changing.as_ref().map_or_else(|| Course::steady(fitter.best()), |model| model.best(fitter.by_likelihood));
    let (courses, runs) = match changing {
        _ if serial => refits::with_runs((fitter, drift), &best, count, random, &progress),
        Some(model) => (model.draws(count, random, &progress), Vec::new()),
        None => (
            fitter.bootstrap(&best.parameters, count, random, &progress).into_iter().map(Course::steady).collect(),
            Vec::new(),
        ),
    };
    let draws = Draws::new(courses.iter().map(|course| course.parameters).collect());
    Ok(Drawn { draws, runs: runs.into(), chains: None, courses: Rc::new(Courses { best: Some(best), draws: courses }) })
}

impl Drawn {
    fn sharing(self, error: &dyn Fn(&mut Generator) -> (f64, f64), random: &mut Generator) -> Self {
        let draws = Draws::new(self.draws.iter().map(|draw| refits::moved(draw, error(random))).collect());
        let moved = |course: &Course| {
            let error = error(random);
            let levels = course.levels.iter().map(|level| level + error.1).collect();
            Course { parameters: refits::moved(&course.parameters, error), levels, ..course.clone() }
        };
        let courses =
            Courses { best: self.courses.best.clone(), draws: self.courses.draws.iter().map(moved).collect() };
        Self { draws, courses: Rc::new(courses), ..self }
    }
}
