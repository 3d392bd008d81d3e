//! Ricker and Beverton–Holt curves, fitted to spawners and returns that are taken as exact.

mod checks;
mod estimator;
mod likelihood;
mod read;
mod results;
mod sensitivity;
pub(super) mod spec;

use crate::error::Result;
use crate::fishery::goals;
use crate::fishery::goals::analysis::{Analysis, beta_presses_on_zero};
use crate::fishery::goals::bounds;
use crate::fishery::goals::chains::{self, Chains};
use crate::fishery::goals::curve::{Model, Parameters};
use crate::fishery::goals::draws::Draws;
use crate::fishery::goals::options::{self as shared, Goal};
use crate::fishery::goals::process::Priors;
use crate::handoff::Handoff;
use crate::method::Inputs;
use crate::report::Report;
use crate::stats::profile::calibrated_level;
use crate::stats::random::stream;
use estimator::Fitter;
use kernels::goals::exact_pairs;
use likelihood::Likelihood;
use results::{plot_profiles, warn};
use std::rc::Rc;

/// At this β × mean spawners, a Beverton–Holt curve is within 5% of its ceiling at the mean.
const NEARLY_FLAT: f64 = 20.0;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (options, table) = (&inputs.options, inputs.table("broods")?);
    let goal = Goal::from_options(options)?;
    let broods = read::read(table, inputs.level(), report)?;
    let (has_years, ar1) = (broods[0].year.is_some(), options.switch("ar1"));
    if ar1 && !has_years {
        return Err(table
            .error("AR(1) errors need the brood years.", "Add the column.")
            .in_column("brood_year")
            .offering(table.candidates("brood_year"))
            .offering(vec![Handoff::setting("Turn AR(1) errors off", "ar1", false)]));
    }
    let model = if options.text("model") == "ricker" { Model::Ricker } else { Model::BevertonHolt };
    let fitter = Fitter::new(estimator::pairs(&broods), model, ar1, options.text("fit") == "likelihood");
    let priors =
        (options.text("fit") == "bayesian").then(|| shared::priors(options, fitter.mean_spawners)).transpose()?;
    let priors = priors.map(|priors| if ar1 { priors } else { Priors { phi: (0.0, 0.0), ..priors } });

    let sample = |priors| Ok(Chains::run(inputs, &|| exact_pairs::posterior(&fitter.pairs, model, priors))?.0);
    let chains = priors.map(|priors| inputs.recall("chains", || sample(priors))).transpose()?;
    let calibrated = calibrated_level(inputs.level(), fitter.broods(), fitter.parameters(), false);
    let is_calibrated = fitter.by_likelihood && options.switch("small_sample");
    let likelihood = Likelihood::new(&fitter, if is_calibrated { calibrated } else { inputs.level() });
    let mut analysis = analyse(inputs, &fitter, &likelihood, chains.as_deref())?;
    let mut profiles = Vec::new();
    if let Some(priors) = priors {
        analysis.has_phi = priors.has_phi();
        report.step("Priors", shared::priors_text(&priors));
    } else if fitter.by_likelihood {
        (analysis.intervals, profiles) = likelihood.profiles(analysis.conventions);
    }
    if options.switch("sensitivity") {
        sensitivity::scenarios(&fitter, priors, chains::plan(inputs), &analysis, has_years)
            .write(inputs, report, &analysis)?;
    }

    if let Some(priors) = priors {
        bounds::check(inputs, report, &mut analysis, priors, &|priors| {
            exact_pairs::posterior(&fitter.pairs, model, priors)
        });
    }

    goals::results::write(report, &analysis, &broods, goal);
    if fitter.by_likelihood && !is_calibrated {
        results::advise(report, &Likelihood::new(&fitter, calibrated), &analysis);
    }
    results::explain(report, options, &fitter);
    plot_profiles(report, &profiles);
    warn(report, &likelihood, &analysis, broods.len());
    checks::compare_models(report, &fitter, &analysis, has_years);
    checks::residuals(report, &fitter, &analysis, &broods);
    if has_years {
        checks::history(report, &broods);
        goals::results::hand_on(report, &analysis, &read::escapements(table));
    }
    if let Some(chains) = chains {
        chains.check(report, &analysis, &[]);
    }
    Ok(())
}

fn analyse(inputs: &Inputs, fitter: &Fitter, likelihood: &Likelihood, chains: Option<&Chains>) -> Result<Analysis> {
    let (level, allows_zero) = (inputs.level(), likelihood.allows_no_density_dependence());
    let (draws, best, unbounded) = if let Some(chains) = chains {
        // An informative prior can supply the density dependence that the data lack.
        (chains.draws.clone(), None, allows_zero && beta_presses_on_zero(&chains.draws))
    } else {
        let (best, refits) = (fitter.best(), inputs.options.number("refits") as usize);
        let progress = |done| inputs.host.progress("Bootstrapping", done);
        let bootstrap = || Ok(Draws::new(fitter.bootstrap(&best, refits, &mut stream(inputs.seed(), 0), &progress)));
        let draws = Rc::clone(&*inputs.recall("bootstrap", bootstrap)?);
        let share_without = draws.iter().filter(|draw| draw.beta <= 0.0).count() as f64 / refits as f64;
        (draws, Some(best), allows_zero || (!fitter.by_likelihood && share_without >= (1.0 - level) / 2.0))
    };
    let conventions = shared::conventions(&inputs.options, fitter.model);
    // Only a prior on α or β can rule out a flat curve that the likelihood allows.
    let is_nearly_flat = |draw: &&Parameters| draw.beta * fitter.mean_spawners > NEARLY_FLAT;
    let is_ruled_out = best.is_none() && draws.iter().filter(is_nearly_flat).count() * 40 < draws.len();
    let flat = likelihood.allows_constant_returns() && !is_ruled_out;
    Ok(Analysis {
        conventions,
        draws,
        best,
        has_phi: fitter.ar1,
        unbounded,
        flat,
        is_propped_up: false,
        intervals: Vec::new(),
        level,
    })
}
