//! Reading the baseline and the mixtures.

use super::baseline::Baseline;
use super::files::{self, Control, Reading};
use super::genotypes::Genotypes;
use super::sampler::MOST_PROPORTIONS;
use super::{align, no_calls};
use crate::error::{Error, Result, quoted};
use crate::method::Inputs;
use crate::report::Findings;

/// Fish in one mixture times populations. A chain keeps a likelihood for each.
pub(super) const MOST_LIKELIHOODS: usize = 10_000_000;

/// The baseline and the mixtures, on the same loci, and any re-run.
pub(super) fn read(
    inputs: &Inputs,
    control: Option<&Control>,
    findings: &mut Findings,
) -> Result<(Baseline, Genotypes, Option<Genotypes>)> {
    let (options, mut read) = (&inputs.options, Vec::<Genotypes>::new());
    for table in ["baseline", "mixture", "rerun"] {
        if table == "rerun" && inputs.optional_file(table).is_none() {
            break;
        }
        let populations = read.first().map_or(&[][..], |baseline| &baseline.collections);
        let data = inputs.file(table)?;
        let mut file = files::read(&Reading::new(table, options, control, populations), data)?;
        inputs.has_read(|| files::file_read(&file, data));
        file.notes.drain(..).for_each(|note| findings.note_on_table(table, note));
        file.questions.drain(..).for_each(|question| findings.ask_if_room(table, question));
        read.push(file);
    }
    no_calls::remove(&mut read, options, findings);
    let (mut known, mixture) = (read.remove(0), read.remove(0));
    let mixture = align::align(&mut known, mixture, options, findings)?;
    let baseline = Baseline::new(known, inputs.optional("groups"), findings)?;
    check_size(&baseline, &mixture)?;
    Ok((baseline, mixture, read.pop()))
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
