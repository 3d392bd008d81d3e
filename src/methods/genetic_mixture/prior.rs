//! The Dirichlet prior of a mixture's proportions. Its parameters sum to 1, the weight of one fish.

use super::baseline::{Baseline, population_in};
use super::files::Control;
use super::options::PriorFrom;
use super::quality::Sample;
use super::strata::sample_in;
use crate::error::{Result, quoted};
use crate::method::Inputs;
use crate::report::Findings;
use crate::text::sentence_list;
use table::{Row, Table};

pub(super) fn equal_by_group(baseline: &Baseline) -> Vec<f64> {
    normalised(baseline.by_population(&vec![1.0; baseline.groups.len()]))
}

/// Groups under `floor` are raised to it, and each group's share is divided equally among its populations.
pub(super) fn from_groups(baseline: &Baseline, shares: &[f64], floor: f64) -> Vec<f64> {
    let raised: Vec<f64> = normalised(shares.to_vec()).iter().map(|share| share.max(floor)).collect();
    normalised(baseline.by_population(&raised))
}

fn normalised(mut weights: Vec<f64>) -> Vec<f64> {
    let total: f64 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight /= total);
    weights
}

/// Each sample's prior by population, as the option `prior` asks.
pub(super) fn read(
    inputs: &Inputs,
    baseline: &Baseline,
    samples: &[Sample],
    control: Option<&Control>,
    findings: &mut Findings,
) -> Result<Vec<Vec<f64>>> {
    let in_control =
        control.filter(|_| baseline.genotypes.fish.is_empty()).map(|control| normalised(control.prior.clone()));
    let in_control = in_control.filter(|prior| prior.iter().all(|weight| *weight > 0.0));
    let for_all = match (inputs.options.chosen(), inputs.optional("priors"), &in_control) {
        (PriorFrom::Groups, ..) => equal_by_group(baseline),
        (PriorFrom::Populations, ..) => normalised(vec![1.0; baseline.populations()]),
        (PriorFrom::Table, None, Some(prior)) => prior.clone(),
        (PriorFrom::Table, ..) => {
            return from_table(inputs.table("priors")?, baseline, samples, inputs.options.number("prior_floor"));
        }
    };
    if inputs.optional("priors").is_some() {
        findings.warn("Table \"priors\" is not used. Set prior to table to use it.");
    } else if in_control.is_some_and(|prior| prior.iter().zip(&for_all).any(|(a, b)| (a / b - 1.0).abs() > 0.01)) {
        findings.note("The control file has another prior than the one used. Set prior to table to use that one.");
    }
    Ok(vec![for_all; samples.len()])
}

/// Rows that name a mixture are its prior. Those that name none serve every other mixture.
fn from_table(table: &Table, baseline: &Baseline, samples: &[Sample], floor: f64) -> Result<Vec<Vec<f64>>> {
    let (mut general, mut own) = (Vec::new(), vec![Vec::new(); samples.len()]);
    for row in table.rows() {
        match row.text("mixture") {
            Some(_) => own[sample_in(row, samples)?].push(row),
            None => general.push(row),
        }
    }
    let of_sample = |(rows, sample): (&Vec<Row>, &Sample)| {
        let rows = if rows.is_empty() { &general } else { rows };
        let by_population = rows.iter().any(|row| row.text("population").is_some());
        let mut weights = vec![None; if by_population { baseline.populations() } else { baseline.groups.len() }];
        for &row in rows {
            let place = if by_population { population_in(row, &baseline.genotypes)? } else { group_in(row, baseline)? };
            let weight = row.need("prior", Row::number)?;
            if weight > 1e9 || (by_population && weight < 1e-9) {
                return Err(row.error("prior", "This weight is out of range.", "Give a share above zero."));
            }
            weights[place] = Some(weight);
        }
        if let Some(gap) = weights.iter().position(Option::is_none) {
            let name = if by_population { baseline.population(gap) } else { &baseline.groups[gap] };
            let problem = format!("There is no prior for {} in mixture {}.", quoted(name), quoted(&sample.name));
            return Err(table.error(problem, "Add a row. A row that names no mixture serves those that have no rows."));
        }
        let weights: Vec<f64> = weights.into_iter().flatten().collect();
        if weights.iter().all(|weight| *weight == 0.0) {
            return Err(rows[0].error("prior", "Every weight is zero.", "Give the share expected of each group."));
        }
        Ok(if by_population { normalised(weights) } else { from_groups(baseline, &weights, floor) })
    };
    own.iter().zip(samples).map(of_sample).collect()
}

fn group_in(row: Row, baseline: &Baseline) -> Result<usize> {
    let name = row.need("group", Row::text)?;
    baseline.groups.iter().position(|group| group == name).ok_or_else(|| {
        let remedy = format!("Use one of {}.", sentence_list(&baseline.groups));
        row.error("group", format!("There is no reporting group {}.", quoted(name)), remedy)
    })
}
