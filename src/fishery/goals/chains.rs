//! Running Markov chains, and saying whether to trust them.

use super::analysis::Analysis;
use super::curve::{Conventions, Model, Parameters};
use super::draws::{Draws, FEWEST_EFFECTIVE_DRAWS, Mixing, WORST_R_HAT};
use super::quantity::Quantity;
use crate::error::{Error, Result};
use crate::method::Inputs;
use crate::report::Format::{Count, Fixed, Percent};
use crate::report::{Axis, Cell, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::diagnostics::{Convergence, plain_r_hat};
use crate::stats::nuts::{Plan, Troubles};
use crate::stats::random::stream;
use crate::text::sentence_list;
pub(crate) use kernels::goals::chain::{Posterior, run_one};
use std::rc::Rc;

/// Yearly states are many, so about this many draws of them are kept over all chains.
const STATE_DRAWS: usize = 2000;
const TRACE_POINTS: usize = 250;
/// Chains further apart than this have failed, rather than merely being short.
pub(crate) const FAILED_R_HAT: f64 = 1.05;
/// The worst of many states is higher by chance.
const FAILED_STATE_R_HAT: f64 = 1.1;
const MOST_DIVERGENT: f64 = 0.005;
/// A draw cut short is still valid, so only many of them are worth a word.
const MOST_TOO_DEEP: f64 = 0.1;
const THINNINGS: [usize; 2] = [3, 10];
/// In a shorter chain R-hat is mostly noise.
const FEWEST_TO_JUDGE: usize = 400;
const FEWEST_WARM_UP: usize = 200;
const CAREFUL_ACCEPTANCE: f64 = 0.95;
const FEWEST_TO_REFINE: usize = 4000;
const TRIAL_DRAWS: usize = 1000;
/// Apart from those of the chains and of the sensitivity scenarios.
const TRIAL_STREAM: usize = 99;

/// The draws of all chains, one chain after another.
pub(crate) struct Chains {
    pub count: usize,
    pub draws: Rc<Draws>,
    troubles: Troubles,
    /// The steps taken for each draw that is kept.
    thinning: usize,
}

pub(crate) fn plan(inputs: &Inputs) -> Plan {
    let number = |name| inputs.options.number(name);
    Plan { warm_up: number("warm_up") as usize, draws: number("draws") as usize, acceptance: number("acceptance") }
}

/// What was asked for, and then each longer run with the steps that it takes for a draw.
fn efforts(asked: Plan) -> impl Iterator<Item = (Plan, usize)> {
    let full = Plan { warm_up: asked.warm_up.max(FEWEST_WARM_UP), draws: asked.draws.max(FEWEST_TO_JUDGE), ..asked };
    let careful = move |thinning: usize| {
        (
            Plan { warm_up: full.warm_up * thinning, acceptance: full.acceptance.max(CAREFUL_ACCEPTANCE), ..full },
            thinning,
        )
    };
    [(asked, 1)].into_iter().chain((full.draws > asked.draws).then_some((full, 1))).chain(THINNINGS.map(careful))
}

impl Chains {
    /// Runs on until the chains agree, and refuses if they never do. Also gives the thinned draws of each state.
    pub fn run(inputs: &Inputs, posterior: &dyn Fn() -> Box<dyn Posterior>) -> Result<(Self, Vec<Vec<f64>>)> {
        let mut worst = f64::NAN;
        for (plan, thinning) in efforts(plan(inputs)) {
            let (chains, states) = Self::run_for(inputs, posterior, plan, thinning)?;
            let mixing = chains.mixing();
            let of_curve = mixing.iter().map(|one| one.convergence.r_hat).fold(1.0, f64::max);
            let of_states = states.iter().map(|draws| plain_r_hat(draws, chains.count)).fold(1.0, f64::max);
            worst = of_curve.max(of_states);
            let is_rough = mixing.iter().any(Mixing::is_short) || chains.divergent() > MOST_DIVERGENT;
            // Whoever asks for few draws wants a quick answer.
            let can_gain = thinning == 1 && chains.draws.len() >= FEWEST_TO_REFINE;
            if of_curve <= FAILED_R_HAT && of_states <= FAILED_STATE_R_HAT && !(is_rough && can_gain) {
                return Ok((chains, states));
            }
        }
        let problem = format!(
            "The fit did not converge, so it has no result. After a run {} times as long, the chains still \
             disagree (R-hat {}).",
            THINNINGS[THINNINGS.len() - 1],
            Fixed(2).text(worst)
        );
        let remedy =
            "Check that the figures agree with one another, narrow the priors, or raise the draws and the warm-up.";
        Err(Error::new(problem, remedy).for_option("draws"))
    }

    /// Of the curve's parameters.
    fn mixing(&self) -> [Mixing; 4] {
        let conventions = Conventions::all(Model::Ricker)[0];
        [Quantity::LnAlpha, Quantity::Beta, Quantity::Sigma, Quantity::Phi]
            .map(|quantity| self.draws.column(quantity, conventions).mixing(self.count))
    }

    fn steps(&self) -> f64 {
        (self.draws.len() * self.thinning) as f64
    }

    fn divergent(&self) -> f64 {
        self.troubles.divergences as f64 / self.steps()
    }

    fn run_for(
        inputs: &Inputs,
        posterior: &dyn Fn() -> Box<dyn Posterior>,
        plan: Plan,
        thinning: usize,
    ) -> Result<(Self, Vec<Vec<f64>>)> {
        let count = inputs.options.number("chains") as usize;
        let every = (plan.draws * count).div_ceil(STATE_DRAWS);
        let stage = if thinning > 1 { "Sampling for longer" } else { "Sampling" };
        let results = inputs.host.parallel(stage, count, |chain, progress| {
            let (draws, Troubles { divergences, too_deep }, states) =
                run_one(posterior(), plan, (thinning, every), stream(inputs.seed(), chain), progress).ok_or_else(
                    || {
                        let remedy = "Check that every column is in fish, and that the priors allow the data.";
                        Error::new("The sampler found no parameters that could give these data.", remedy)
                    },
                )?;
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
        Ok((Self { count, draws: Draws::new(all), troubles, thinning }, columns))
    }

    /// Reports convergence, for `others` too.
    pub fn check(&self, report: &mut Report, analysis: &Analysis, others: &[(String, Mixing)]) {
        let columns = ["Parameter", "R-hat", "Effective draws", "In the tails"];
        let mut table = ResultTable::new("convergence", "Convergence", columns).note(format!(
            "{} draws in {} chains, kept from {} steps, of which {} diverged and {} reached the greatest tree depth. R-hat should be \
             {WORST_R_HAT} or less, and effective draws {FEWEST_EFFECTIVE_DRAWS} or more, in the tails too.",
            Count.text(self.draws.len() as f64),
            self.count,
            Count.text(self.steps()),
            Count.text(self.troubles.divergences as f64),
            Count.text(self.troubles.too_deep as f64),
        ));
        let mut short = Vec::new();
        for quantity in Quantity::WATCHED.into_iter().filter(|quantity| analysis.has(*quantity)) {
            let column = self.draws.column(quantity, analysis.conventions);
            // With no sustained yield in any draw, S_MSY is zero throughout.
            if column.values.iter().all(|draw| *draw == 0.0) {
                continue;
            }
            let mixing @ Mixing { convergence: Convergence { r_hat, effective_draws }, tail_draws: tail } =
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
            if mixing.is_short() {
                short.push(quantity.symbol());
            }
            report.figures.push(trace(quantity, &column.values, self.count));
        }
        for (label, mixing) in others {
            let Mixing { convergence: Convergence { r_hat, effective_draws }, tail_draws: tail } = *mixing;
            table.push([Cell::text(label), Fixed(3).cell(r_hat), Count.cell(effective_draws), Count.cell(tail)]);
            if r_hat > FAILED_R_HAT {
                short.push(label);
            }
        }
        if report
            .option("draws")
            .and_then(|draws| draws.as_f64())
            .is_some_and(|asked| self.steps() > asked * self.count as f64)
        {
            report.add(Reported::new(
                "longer_run",
                "Steps of the longer run that convergence needed",
                self.steps(),
                Count,
            ));
        }
        report.add(Reported::new("divergences", "Divergences", self.troubles.divergences as f64, Count));
        let too_deep = self.troubles.too_deep as f64;
        report.add(Reported::new("tree_depth_hits", "Draws at the greatest tree depth", too_deep, Count));
        report.tables.push(table);
        self.warn(report, &short);
    }

    fn warn(&self, report: &mut Report, short: &[&str]) {
        if !short.is_empty() {
            report.warn(format!(
                "The chains have not fully converged on {}, so another seed may give slightly other numbers. Raise the draws.",
                sentence_list(short)
            ));
        }
        let divergent = self.divergent();
        if divergent > MOST_DIVERGENT {
            report.warn(format!(
                "{} of the draws diverged, so the sampler may have missed part of the posterior. Raise the target \
                 acceptance and see whether the answer changes.",
                Percent(1).text(divergent)
            ));
        }
        let too_deep = self.troubles.too_deep as f64 / self.steps();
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
        let (draws, ..) = run_one(posterior, plan, (1, usize::MAX), stream(inputs.seed(), TRIAL_STREAM), &progress)?;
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
