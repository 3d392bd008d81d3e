//! Whether the chains can be trusted.

use crate::methods::genetic_mixture::analysis::Analysis;
use crate::methods::genetic_mixture::estimator::Fitted;
use crate::methods::genetic_mixture::sampler::{Diagnostic, Posterior, SHRINK_LIMIT};
use crate::report::Format::{Count, Fixed, Percent};
use crate::report::{Axis, Cell, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::summary::variance;
use crate::text::sentence_list;

/// With fewer, simulation error in a mean is over a tenth of its SD.
const FEWEST_EFFECTIVE_DRAWS: f64 = 100.0;
/// Simulation error under this does not show in a percentage with one decimal.
const UNSEEN_ERROR: f64 = 0.001;

pub(super) fn write(report: &mut Report, analysis: &Analysis) {
    let columns =
        ["Mixture", "Group", "Gelman–Rubin", "Effective draws", "Sweeps after burn-in", "Raftery–Lewis sweeps"];
    let mut table = ResultTable::new("convergence", "Convergence", columns).note(format!(
        "For groups of 0.1% or more. Gelman–Rubin should be at most {SHRINK_LIMIT}. Raftery–Lewis gives the sweeps \
         that one chain needs to place the 97.5% quantile within 0.02, and has no value where a chain is too short to tell."
    ));
    for (index, Fitted { sample, posterior, .. }) in analysis.fitted.iter().enumerate() {
        for one in &posterior.diagnostics {
            let counts = [
                Some(one.convergence.effective_draws),
                Some(posterior.protocol.after_burn_in() as f64),
                one.sweeps_needed,
            ];
            let names = [&sample.name, &analysis.baseline.groups[one.group]].map(Cell::text);
            table.push(
                names.into_iter().chain([Fixed(2).cell(one.convergence.r_hat)]).chain(counts.map(|n| Count.cell(n))),
            );
        }
        if let Some(worst) = posterior.worst() {
            let shrink =
                Reported::new("shrink_factor", "Largest Gelman–Rubin factor", worst.convergence.r_hat, Fixed(2));
            report.add(shrink.key("mixture", &sample.name));
            let what = format!("{} in {}", analysis.baseline.groups[worst.group], sample.name);
            report.figures.push(trace(index + 1, &what, posterior, worst.group));
        }
    }
    report.tables.push(table.folded());
    warn(report, analysis);
}

fn trace(number: usize, what: &str, posterior: &Posterior, group: usize) -> Figure {
    const POINTS: usize = 150;
    let protocol = posterior.protocol;
    let sweep = |draw: usize| (protocol.sweeps - (protocol.kept() - 1 - draw) * protocol.thinning()) as f64;
    let lines = posterior.draws[group].chunks(protocol.kept()).zip(1..).map(|(chain, number)| {
        let points = chain.iter().enumerate().step_by(chain.len().div_ceil(POINTS));
        Layer::line(format!("Chain {number}"), points.map(|(draw, value)| (sweep(draw), *value)))
    });
    let caption = "The group whose chains agree least. They should overlap, with no drift.";
    let (x, y) = (Axis::new("Sweep", Count), Axis::new("Proportion", Percent(1)));
    Figure::new(format!("trace-{number}"), format!("Chains: {what}"), caption, x, y).group("Chains").layers(lines)
}

fn warn(report: &mut Report, analysis: &Analysis) {
    let names = |wanted: &dyn Fn(&Posterior) -> bool| {
        sentence_list(analysis.fitted.iter().filter(|one| wanted(&one.posterior)).map(|one| &one.sample.name))
    };
    let failed = names(&|posterior| !posterior.converged());
    if !failed.is_empty() {
        report.warn(format!(
            "The chains did not converge for {failed}: a Gelman–Rubin factor is over {SHRINK_LIMIT} even at twice the \
             length. Do not report these estimates. Raise sweeps, or pool groups that the baseline cannot tell apart."
        ));
    }
    let few = names(&|posterior| {
        let is_rough = |one: &Diagnostic| {
            let effective = one.convergence.effective_draws;
            effective < FEWEST_EFFECTIVE_DRAWS
                && (variance(&posterior.draws[one.group]) / effective).sqrt() > UNSEEN_ERROR
        };
        posterior.converged() && posterior.diagnostics.iter().any(is_rough)
    });
    if !few.is_empty() {
        report.warn(format!("A group has under {FEWEST_EFFECTIVE_DRAWS} effective draws in {few}, so another seed may move its estimate. Raise sweeps."));
    }
    let longer = names(&|posterior| posterior.converged() && posterior.protocol.sweeps > analysis.protocol.sweeps);
    if !longer.is_empty() {
        report.note(format!("The chains disagreed at first for {longer}, and agreed when run for twice as long."));
    }
    let short = names(&|posterior| {
        let run = (posterior.protocol.after_burn_in() * posterior.protocol.chains) as f64;
        posterior.diagnostics.iter().any(|one| one.sweeps_needed.is_none_or(|needed| needed > run))
    });
    if !short.is_empty() {
        report.note(format!(
            "Raftery–Lewis asks for more sweeps than all the chains ran for {short}, so the intervals' ends are rough."
        ));
    }
}
