//! Any formula over named estimates, with its standard error and a simulation to check it.

mod correlation;
mod estimator;
mod options;
mod parse;
mod read;
mod results;
mod simulate;
pub(super) mod spec;

use crate::error::Result;
use crate::method::Inputs;
use crate::report::Report;
use crate::stats::interval::Interval;
use options::IntervalFrom;
use read::Sheet;
use results::Outcome;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let sheet = Sheet::read(inputs.table("inputs")?, inputs.table("formulas")?, inputs.optional("correlations"))?;
    let known = sheet.estimates()?;
    let (level, draws) = (inputs.level(), inputs.options.number("draws") as usize);
    let simulations = simulate::simulate(&sheet, draws, inputs.seed(), level, inputs.host)?;
    let outcomes: Vec<Outcome> = (sheet.formulas.iter().zip(&known[sheet.inputs.len()..]).zip(simulations))
        .map(|((formula, estimate), simulated)| {
            let linear_holds = simulated.agrees_with(estimate, level);
            let interval = match (inputs.options.chosen(), linear_holds) {
                (IntervalFrom::Normal, _) | (IntervalFrom::Automatic, true) => {
                    Interval::normal(estimate.value(), estimate.se(), level)
                }
                (IntervalFrom::Simulation, _) | (IntervalFrom::Automatic, false) => simulated.interval,
            };
            Outcome { formula, estimate, simulated, linear_holds, interval }
        })
        .collect();
    results::write(report, &sheet, &known, &outcomes);
    Ok(())
}
