//! Where this model's own priors shape the answer.

use super::options::HarvestRatePrior;
use super::results::History;
use crate::fishery::goals::analysis::presses_on_bound;
use crate::fishery::goals::draws::Marginal;
use crate::method::OneOf;
use crate::report::Report;
use crate::stats::summary::Sorted;
use kernels::state_space::stock::{Assumptions, Stock};

/// From this CV of the counts, a fixed prior on the harvest rates moves the escapements.
const NOISY: f64 = 0.15;

pub(super) fn on_concentration(report: &mut Report, history: &History) {
    let least = history.assumptions.least_concentration;
    // The prior is uniform on 1/√D.
    let presses = |draws: &Marginal| {
        presses_on_bound(draws.sorted.values().iter().map(|one| least.powf(-0.5) - one.powf(-0.5)).collect())
    };
    if history.stock.ages.len() > 1 && history.fit.states.concentrations.iter().any(presses) {
        report.warn(format!(
            "The posterior of the concentration D is pressed against the prior's bound of {least}. Broods vary in age \
             more than the prior allows, so check the ages or lower the bound."
        ));
    }
}

/// Whether a fixed prior on the harvest rates would move the escapements.
pub(super) fn is_noisy(stock: &Stock) -> bool {
    // A count whose CV is being estimated is taken to be noisy.
    let cvs = stock.years.iter().filter_map(|year| Some(year.count()?.cv.unwrap_or(NOISY)));
    Sorted::new(cvs.collect()).median() >= NOISY && stock.years.iter().any(|year| year.is_fished())
}

pub(super) fn on_harvest_rates(report: &mut Report, stock: &Stock, assumptions: &Assumptions) {
    let choice = HarvestRatePrior::Hierarchical.choice("Learn the harvest rates' prior");
    if assumptions.learns_harvest_rate {
        return;
    }
    if stock.shares_errors() {
        report.warn(
            "A fixed prior on the harvest rates pulls on a shared error once for every year, which can move all the \
             escapements and S_MSY far from what was measured.",
        );
        report.advise("A prior that is learned from the years has no such pull.", choice);
    } else if is_noisy(stock) {
        let message = "With counts this uncertain, a fixed prior on each year's harvest rate can bias S_MSY and narrow its \
                       interval. A prior that is learned from the years lessens that.";
        report.advise(message, choice);
    }
}
