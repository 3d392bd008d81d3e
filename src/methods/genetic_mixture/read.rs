//! Reading the baseline and the mixtures.

use super::baseline::Baseline;
use super::files::Control;
use super::genotypes::Genotypes;
use super::sampler::MOST_PROPORTIONS;
use super::{align, files, rerun};
use crate::error::{Error, Result, quoted};
use crate::method::Inputs;
use crate::report::Report;

/// Fish in one mixture times populations. A chain keeps a likelihood for each.
pub(super) const MOST_LIKELIHOODS: usize = 10_000_000;

/// The baseline and the mixtures, on the same loci.
pub(super) fn read(inputs: &Inputs, control: Option<&Control>, report: &mut Report) -> Result<(Baseline, Genotypes)> {
    let read = |table: &'static str, report: &mut Report| {
        let mut file = files::read(table, inputs.file(table)?, control)?;
        file.notes.drain(..).for_each(|note| report.note_on_table(table, note));
        Ok::<_, Error>(file)
    };
    let mut known = read("baseline", report)?;
    let mixture = align::align(&mut known, read("mixture", report)?, &inputs.options, report)?;
    let baseline = Baseline::new(known, inputs.optional("groups"), report)?;
    check_size(&baseline, &mixture)?;
    if inputs.optional_file("rerun").is_some() {
        rerun::compare(&mixture, read("rerun", report)?, report)?;
    }
    Ok((baseline, mixture))
}

pub(super) fn check_size(baseline: &Baseline, mixture: &Genotypes) -> Result<()> {
    let refuse = |problem: String| {
        Err(Error::new(problem, "Split the mixtures into several runs, or pool populations.").in_table("mixture"))
    };
    if mixture.collections.len() * baseline.groups.len() > MOST_PROPORTIONS {
        return refuse("Its mixtures times the reporting groups are more than the limit of 10,000.".into());
    }
    match mixture.members().iter().position(|fish| fish.len() * baseline.populations() > MOST_LIKELIHOODS) {
        Some(large) => refuse(format!(
            "The fish of {} times the populations are more than the limit of 10,000,000.",
            quoted(&mixture.collections[large].name)
        )),
        None => Ok(()),
    }
}
