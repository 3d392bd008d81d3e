//! Posteriors that rest on a bound of their prior rather than on the data.

use super::analysis::{Analysis, presses_on_bound};
use super::chains::{self, Posterior};
use super::curve::Parameters;
use super::process::Priors;
use crate::method::Inputs;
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
    let presses =
        |distance: &dyn Fn(&Parameters) -> f64| presses_on_bound(analysis.draws.iter().map(distance).collect());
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
        if let chance @ NOTABLE..0.5 = analysis.chance_of_no_yield() {
            report.warn(format!("The chance that this stock has no sustained yield is {}.", chance_text(chance)));
        }
    } else if presses(&|draw| draw.ln_alpha) {
        let uncut = chains::trial(inputs, "uncut ln α", posterior(Priors { allows_decline: true, ..priors }));
        let chance = uncut.map(|draws| Analysis { draws, ..analysis.clone() }.chance_of_no_yield());
        analysis.is_propped_up = chance.is_some_and(|chance| chance >= 0.5);
        tell(report, chance, analysis.is_propped_up);
    }
}

/// `chance` is that of no sustained yield, under a prior that allows it.
fn tell(report: &mut Report, chance: Option<f64>, is_propped_up: bool) {
    let without = |chance| format!(" Without that bound, the chance of no sustained yield is {}.", chance_text(chance));
    let finding = if is_propped_up {
        "These data show no sustained yield: the stock does not seem to replace itself. There is an S_MSY only because \
         the prior on ln α is cut at zero, so no goal should rest on it."
    } else {
        "The posterior of ln α is pressed against the prior's bound of zero, which rules out a stock that does not \
         replace itself."
    };
    report.warn(format!("{finding}{}", chance.map(without).unwrap_or_default()));
}
