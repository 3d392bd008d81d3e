//! Age, sex and length composition from fish samples.

mod analysis;
mod checks;
mod comparisons;
#[cfg(test)]
mod coverage;
mod doubts;
mod estimator;
mod figures;
mod groups;
mod handoffs;
mod log_linear;
mod order;
mod read;
mod results;
mod reviews;
pub(super) mod spec;
mod strata;
mod tables;
mod totals;

use crate::error::Result;
use crate::fishery::ages::stratified::Design;
use crate::method::Inputs;
use crate::report::Report;
use analysis::Analysis;
use doubts::Doubts;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (samples, totals, options) = (inputs.table("samples")?, inputs.optional("strata"), &inputs.options);
    if !["age", "saltwater_age", "sex"].iter().any(|column| samples.has(column)) {
        let remedy = "Add it, or freshwater_age and saltwater_age, or choose which column holds it.";
        return Err(samples.lacks("age", remedy));
    }
    let design = Design::new(options);
    let (groups, unsampled) = groups::split(samples, totals, options, report)?;
    let rows: Vec<_> = groups.iter().flat_map(|group| group.samples.iter().copied()).collect();
    read::check_counts(&rows)?;
    let mut reader = report.hear(|findings| read::Reader::new(&rows, options, findings));
    let mut doubts = Doubts::default();
    let mut analyses = Vec::new();
    for group in &groups {
        let mut strata = strata::read(
            group,
            &report.hear(|findings| totals::own_fish(group, findings))?,
            options,
            &mut reader,
            &mut doubts,
        )?;
        let is_ordered = order::arrange(&mut strata, group);
        let analysis = Analysis::new(group, strata, design, options.switch("weight_lengths"));
        if !is_ordered && !options.is_given("unsampled") {
            order::ask(report, &analysis, design);
        }
        checks::look_over(&mut doubts, &analysis, design, totals.is_some());
        analyses.push(analysis);
    }
    doubts.write(report, groups.len() > 1);
    report.hear(|findings| reader.explain(findings));
    if analyses.iter().all(|analysis| analysis.by_age.is_none() && analysis.by_sex.is_none()) {
        return Err(rows[0].error(
            "age",
            "Under two fish have an age or a sex.",
            "Add more fish, and check how the columns are read.",
        ));
    }
    results::write(report, &analyses, design, inputs.level());
    let unsampled: Vec<_> = unsampled.iter().map(|group| (group, totals::sum(group, report))).collect();
    report.handoffs.extend(handoffs::all(&analyses, &unsampled, options));
    Ok(())
}
