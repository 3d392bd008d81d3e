//! Posteriors that rest on a bound of their prior rather than on the data.

use super::analysis::{Analysis, presses_on_bound};
use super::chains::{self, Posterior};
use super::curve::Parameters;
use super::process::Priors;
use crate::choice::Choice;
use crate::method::Inputs;
use crate::question::Question;
use crate::report::{Report, chance_text};

/// A smaller chance that there is no sustained yield is left to the interval.
const NOTABLE: f64 = 0.05;

/// `posterior` builds the same model under other priors.
pub(crate) fn check(
    inputs: &Inputs,
    report: &mut Report,
    analysis: &mut Analysis,
    priors: Priors,
    posterior: &dyn Fn(Priors) -> Box<dyn Posterior>,
) {
    let conventions = analysis.conventions;
    let presses =
        |distance: &dyn Fn(&Parameters) -> f64| presses_on_bound(analysis.draws.iter().map(distance).collect());
    let no_yield = |draws: &[Parameters]| {
        draws.iter().filter(|draw| conventions.curve(draw).ln_alpha <= 0.0).count() as f64 / draws.len() as f64
    };
    let ends = [priors.phi.0, priors.phi.1].into_iter().filter(|_| priors.has_phi());
    match ends.filter(|end| presses(&|draw| (draw.phi - end).abs())).collect::<Vec<_>>()[..] {
        [] => {}
        [end] => report.warn(format!(
            "The posterior of φ is pressed against the prior's bound of {end}, so that bound shapes the intervals and \
             the bias correction.{}",
            if end == 1.0 { " Productivity may have a trend or a shift." } else { "" }
        )),
        _ => {
            report.warn("The posterior of φ is pressed against both bounds of its prior, so the prior sets its range.")
        }
    }
    if priors.allows_decline {
        if let chance @ NOTABLE..0.5 = no_yield(&analysis.draws) {
            report.warn(format!("The chance that this stock has no sustained yield is {}.", chance_text(chance)));
        }
    } else if presses(&|draw| draw.ln_alpha) {
        let uncut = chains::trial(inputs, "uncut ln α", posterior(Priors { allows_decline: true, ..priors }));
        let chance = uncut.map(|draws| no_yield(&draws));
        analysis.is_propped_up = chance.is_some_and(|chance| chance >= 0.5);
        tell(inputs, report, chance, analysis.is_propped_up);
    }
}

/// `chance` is that of no sustained yield, under a prior that allows it.
fn tell(inputs: &Inputs, report: &mut Report, chance: Option<f64>, is_propped_up: bool) {
    let allow = Choice::setting("Allow a stock below replacement", "ln_alpha_prior", "any");
    let without = |chance| format!(" Without that bound, the chance of no sustained yield is {}.", chance_text(chance));
    let without = chance.map(without).unwrap_or_default();
    if !is_propped_up {
        let pressed = "The posterior of ln α is pressed against the prior's bound of zero, which rules out a stock that \
                       does not replace itself.";
        report.warn(format!("{pressed}{without}"));
        return report.advise("A prior that is not cut at zero gives a fairer lower limit for the yield.", allow);
    }
    let message = format!(
        "These data show no sustained yield: the stock does not seem to replace itself. There is an S_MSY only because \
         the prior on ln α is cut at zero, so no goal should rest on it.{without}"
    );
    if inputs.options.is_given("ln_alpha_prior") {
        return report.warn(message);
    }
    let keep = Choice::setting("Keep ln α above zero", "ln_alpha_prior", "positive");
    report.ask_about(None, Question::new(message, vec![keep, allow]));
}
