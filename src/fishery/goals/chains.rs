//! Running Markov chains, and saying whether to trust them.

use super::analysis::Analysis;
use super::curve::Parameters;
use super::draws::{Draws, Mixing};
use super::quantity::Quantity;
use crate::error::{Error, Result};
use crate::method::Inputs;
use crate::report::Format::{Count, Fixed, Percent};
use crate::report::{Axis, Cell, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::diagnostics::Convergence;
use crate::stats::nuts::{Plan, Troubles};
use crate::stats::random::stream;
use crate::text::sentence_list;
pub(crate) use kernels::goals::chain::{Posterior, run_one};
use std::rc::Rc;

/// Yearly states are many, so about this many draws of them are kept over all chains.
const STATE_DRAWS: usize = 2000;
const TRACE_POINTS: usize = 250;
const WORST_R_HAT: f64 = 1.01;
/// Chains further apart than this have failed, rather than merely being short.
pub(crate) const FAILED_R_HAT: f64 = 1.05;
const FEWEST_EFFECTIVE_DRAWS: f64 = 400.0;
const MOST_DIVERGENT: f64 = 0.005;
/// A draw cut short is still valid, so only many of them are worth a word.
const MOST_TOO_DEEP: f64 = 0.1;
const TRIAL_DRAWS: usize = 1000;
/// Apart from those of the chains and of the sensitivity scenarios.
const TRIAL_STREAM: usize = 99;

/// The draws of all chains, one chain after another.
pub(crate) struct Chains {
    pub count: usize,
    pub draws: Rc<Draws>,
    troubles: Troubles,
}

pub(crate) fn plan(inputs: &Inputs) -> Plan {
    let number = |name| inputs.options.number(name);
    Plan { warm_up: number("warm_up") as usize, draws: number("draws") as usize, acceptance: number("acceptance") }
}

impl Chains {
    /// Also gives the thinned draws of each state.
    pub fn run(inputs: &Inputs, posterior: &dyn Fn() -> Box<dyn Posterior>) -> Result<(Self, Vec<Vec<f64>>)> {
        let (plan, count) = (plan(inputs), inputs.options.number("chains") as usize);
        let every = (plan.draws * count).div_ceil(STATE_DRAWS);
        let results = inputs.host.parallel("Sampling", count, |chain, progress| {
            let (draws, Troubles { divergences, too_deep }, states) =
                run_one(posterior(), plan, every, stream(inputs.seed(), chain), progress).ok_or_else(|| {
                    let remedy = "Check that every column is in fish, and that the priors allow the data.";
                    Error::new("The sampler found no parameters that could give these data.", remedy)
                })?;
            let draws = draws.iter().flat_map(|draw| [draw.ln_alpha, draw.beta, draw.sigma, draw.phi]);
            Ok([divergences as f64, too_deep as f64].into_iter().chain(draws).chain(states).collect())
        })?;
        let (mut all, mut troubles, mut columns) = (Vec::new(), Troubles::default(), Vec::<Vec<f64>>::new());
        for result in results {
            let (draws, states) = result[2..].split_at(4 * plan.draws);
            troubles.divergences += result[0] as usize;
            troubles.too_deep += result[1] as usize;
            let draws = draws.as_chunks().0.iter();
            all.extend(draws.map(|&[ln_alpha, beta, sigma, phi]| Parameters { ln_alpha, beta, sigma, phi }));
            let width = states.len() / plan.draws.div_ceil(every);
            columns.resize_with(width, || Vec::with_capacity(count * plan.draws.div_ceil(every)));
            for (at, column) in columns.iter_mut().enumerate() {
                column.extend(states[at..].iter().step_by(width));
            }
        }
        Ok((Self { count, draws: Draws::new(all), troubles }, columns))
    }

    /// Reports convergence, for `others` too, and marks the summary of a fit that failed.
    pub fn check(&self, report: &mut Report, analysis: &Analysis, others: &[(String, Mixing)]) {
        let columns = ["Parameter", "R-hat", "Effective draws", "In the tails"];
        let mut table = ResultTable::new("convergence", "Convergence", columns).note(format!(
            "{} draws in {} chains, of which {} diverged and {} reached the greatest tree depth. R-hat should be \
             {WORST_R_HAT} or less, and effective draws {FEWEST_EFFECTIVE_DRAWS} or more, in the tails too.",
            Count.text(self.draws.len() as f64),
            self.count,
            Count.text(self.troubles.divergences as f64),
            Count.text(self.troubles.too_deep as f64),
        ));
        let (mut failed, mut short) = (Vec::new(), Vec::new());
        for quantity in Quantity::WATCHED.into_iter().filter(|quantity| analysis.has(*quantity)) {
            let column = self.draws.column(quantity, analysis.conventions);
            // With no sustained yield in any draw, S_MSY is zero throughout.
            if column.values.iter().all(|draw| *draw == 0.0) {
                continue;
            }
            let Mixing { convergence: Convergence { r_hat, effective_draws }, tail_draws: tail } =
                column.mixing(self.count);
            report.add(Reported::new("r_hat", "R-hat", r_hat, Fixed(3)).key("parameter", quantity.name()));
            let effective = Reported::new("effective_draws", "Effective draws", effective_draws, Count);
            report.add(effective.key("parameter", quantity.name()));
            if tail.is_finite() {
                let tail = Reported::new("effective_draws_tail", "Effective draws in the tails", tail, Count);
                report.add(tail.key("parameter", quantity.name()));
            }
            let name = Cell::text(quantity.symbol());
            table.push([name, Fixed(3).cell(r_hat), Count.cell(effective_draws), Count.cell(tail)]);
            if r_hat > FAILED_R_HAT || r_hat.is_nan() {
                failed.push(quantity.symbol());
            } else if r_hat > WORST_R_HAT || effective_draws.min(tail) < FEWEST_EFFECTIVE_DRAWS {
                short.push(quantity.symbol());
            }
            report.figures.push(trace(quantity, &column.values, self.count));
        }
        for (label, mixing) in others {
            let Mixing { convergence: Convergence { r_hat, effective_draws }, tail_draws: tail } = *mixing;
            table.push([Cell::text(label), Fixed(3).cell(r_hat), Count.cell(effective_draws), Count.cell(tail)]);
            if r_hat > FAILED_R_HAT {
                failed.push(label);
            }
        }
        report.add(Reported::new("divergences", "Divergences", self.troubles.divergences as f64, Count));
        let too_deep = self.troubles.too_deep as f64;
        report.add(Reported::new("tree_depth_hits", "Draws at the greatest tree depth", too_deep, Count));
        report.tables.push(table);
        let earlier = report.notices.len();
        self.warn(report, &failed, &short);
        // No other warning matters if the fit has failed.
        report.notices.rotate_left(earlier);
    }

    /// For the earlier fit of a review, whose convergence is not shown.
    pub fn check_earlier(&self, report: &mut Report) {
        let parameters: [fn(&Parameters) -> f64; 3] = [|draw| draw.ln_alpha, |draw| draw.beta, |draw| draw.sigma];
        let r_hat = |of: &fn(&Parameters) -> f64| {
            Mixing::of(&self.draws.iter().map(of).collect::<Vec<_>>(), self.count).convergence.r_hat
        };
        if parameters.iter().map(r_hat).any(|r_hat| r_hat > FAILED_R_HAT || r_hat.is_nan()) {
            report.warn("The fit to the earlier broods did not converge, so do not use its numbers. Raise the draws and the warm-up.");
        }
    }

    fn warn(&self, report: &mut Report, failed: &[&str], short: &[&str]) {
        if !failed.is_empty() {
            report.summary = format!("The fit did not converge, so do not use these numbers. {}", report.summary);
            report.warn(format!(
                "The fit did not converge: the chains disagree on {} (R-hat above {FAILED_R_HAT}). Do not use these \
                 numbers. Raise the draws and the warm-up, or simplify the model.",
                sentence_list(failed)
            ));
        } else if !short.is_empty() {
            report.warn(format!(
                "The chains have not fully converged on {}, so another seed may give other numbers. Raise the draws.",
                sentence_list(short)
            ));
        }
        let divergent = self.troubles.divergences as f64 / self.draws.len() as f64;
        if divergent > MOST_DIVERGENT {
            report.warn(format!(
                "{} of the draws diverged, so the sampler may have missed part of the posterior. Raise the target \
                 acceptance to 0.95 and see whether the answer changes.",
                Percent(1).text(divergent)
            ));
        }
        let too_deep = self.troubles.too_deep as f64 / self.draws.len() as f64;
        if too_deep > MOST_TOO_DEEP {
            let share = Percent(0).text(too_deep);
            report.note(format!("{share} of the draws reached the greatest tree depth, so the chains moved slowly."));
        }
    }
}

/// One short chain, to see roughly what another prior would give. `None` if it does not settle.
pub(crate) fn trial(inputs: &Inputs, prior: &str, posterior: Box<dyn Posterior>) -> Option<Rc<Draws>> {
    let plan = plan(inputs);
    let plan = Plan { draws: plan.draws.min(TRIAL_DRAWS), ..plan };
    let progress = |done| inputs.host.progress("Trying another prior", done);
    let settled = || {
        let (draws, ..) = run_one(posterior, plan, usize::MAX, stream(inputs.seed(), TRIAL_STREAM), &progress)?;
        let betas = draws.iter().map(|draw| draw.beta).collect();
        (Convergence::of(&[betas]).r_hat <= 1.1).then(|| Draws::new(draws))
    };
    Option::clone(&*inputs.recall(prior, || Ok(settled())).ok()?)
}

fn trace(quantity: Quantity, draws: &[f64], chains: usize) -> Figure {
    let lines = draws.chunks(draws.len() / chains).zip(1..).map(|(chain, number)| {
        let points = chain.iter().zip(1..).map(|(value, draw)| (f64::from(draw), *value));
        // Fish are on a log axis, which has no place for a draw with no surplus.
        let points = points.filter(|point| point.1 > 0.0 || !quantity.is_fish());
        Layer::line(format!("Chain {number}"), points.step_by(chain.len().div_ceil(TRACE_POINTS)))
    });
    let y = if quantity.is_fish() { quantity.axis().log() } else { quantity.axis() };
    let caption = "A sample of each chain's draws, in order. Chains that have converged overlap, with no trend.";
    let title = format!("Trace of {}", quantity.symbol());
    Figure::new(format!("trace-{}", quantity.name()), title, caption, Axis::new("Draw", Count), y)
        .group("Traces")
        .layers(lines)
}
