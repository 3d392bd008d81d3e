//! The profile plots and warnings that only this method has.

use super::estimator::Fitter;
use super::likelihood::Likelihood;
use crate::fishery::goals::analysis::Analysis;
use crate::fishery::goals::autoregression::period;
use crate::fishery::goals::quantity::Quantity;
use crate::method::Options;
use crate::report::Format::Percent;
use crate::report::{Figure, Report};
use crate::stats::profile::Profile;

pub(super) fn plot_profiles(report: &mut Report, profiles: &[(Quantity, Profile)]) {
    for (quantity, profile) in profiles {
        let ends = profile.curve.first().zip(profile.curve.last());
        let is_wide = ends.is_some_and(|(first, last)| first.0 > 0.0 && last.0 > 20.0 * first.0);
        let x = if is_wide { quantity.axis().log() } else { quantity.axis() };
        let name = format!("profile-{}", quantity.name());
        report.figures.push(Figure::profile(name, quantity.symbol(), x, profile, &report.level_text()));
    }
}

fn warn(report: &mut Report, likelihood: Option<&Likelihood>, analysis: &Analysis, broods: usize) {
    const FEW_BROODS: usize = 12;
    if broods < FEW_BROODS {
        report.warn(format!("With only {broods} broods the fit is rough, and leans on the errors being lognormal."));
    }
    if !analysis.unbounded && likelihood.is_some_and(Likelihood::allows_no_density_dependence) {
        report.warn("These data alone do not rule out β = 0, so the upper limit of S_MSY leans on the priors.");
    }
    if analysis.flat {
        report.warn(
            "A return that does not depend on spawners fits these data too. So the Beverton–Holt α and β have no upper \
             limit, and S_MSY may be near zero. A goal should not rest on this curve.",
        );
    }
    if analysis.best.is_some_and(|best| best.phi.abs() > 0.95) {
        report.warn(
            "φ is near its limit, which suggests a trend or a shift in productivity rather than AR(1) errors. The bias \
             correction is then unreliable.",
        );
    }
}

pub(super) fn explain(
    report: &mut Report,
    options: &Options,
    fitter: &Fitter,
    likelihood: Option<&Likelihood>,
    analysis: &Analysis,
) {
    if let (true, period @ 2..) = (fitter.ar1, period(&fitter.pairs.years)) {
        report.note(format!("The broods are {period} years apart, so φ is the correlation from each one to the next."));
    }
    if let Some(cv) = options.optional_number("shared_cv").filter(|cv| *cv >= 0.005) {
        report.note(format!(
            "The intervals allow for an error that every year's spawners share, with a CV of {}.",
            Percent(0).text(cv)
        ));
    }
    warn(report, likelihood, analysis, fitter.pairs.years.len());
}
