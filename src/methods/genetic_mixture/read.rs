//! Reading the baseline and the mixtures.

use super::answers::ask;
use super::baseline::Baseline;
use super::files::{Control, Reading};
use super::genotypes::Genotypes;
use super::sampler::MOST_PROPORTIONS;
use super::{align, files, no_calls, rerun};
use crate::error::{Error, Result, quoted};
use crate::method::Inputs;
use crate::report::Report;

/// Fish in one mixture times populations. A chain keeps a likelihood for each.
pub(super) const MOST_LIKELIHOODS: usize = 10_000_000;

/// The baseline and the mixtures, on the same loci.
pub(super) fn read(inputs: &Inputs, control: Option<&Control>, report: &mut Report) -> Result<(Baseline, Genotypes)> {
    let (options, mut read) = (&inputs.options, Vec::<Genotypes>::new());
    for table in ["baseline", "mixture", "rerun"] {
        if table == "rerun" && inputs.optional_file(table).is_none() {
            break;
        }
        let populations = read.first().map_or(&[][..], |baseline| &baseline.collections);
        let data = inputs.file(table)?;
        let mut file = files::read(&Reading::new(table, options, control, populations), data)?;
        inputs.has_read(|| files::file_read(&file, data));
        file.notes.drain(..).for_each(|note| report.note_on_table(table, note));
        file.questions.drain(..).for_each(|question| ask(report, table, question));
        read.push(file);
    }
    no_calls::remove(&mut read, options, report);
    let (mut known, mixture) = (read.remove(0), read.remove(0));
    let mut mixture = align::align(&mut known, mixture, options, report)?;
    let baseline = Baseline::new(known, inputs.optional("groups"), report)?;
    check_size(&baseline, &mixture)?;
    if let Some(again) = read.pop() {
        rerun::compare(&mixture, again, options, report)?;
    }
    align::swap(&mut mixture, options)?;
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
