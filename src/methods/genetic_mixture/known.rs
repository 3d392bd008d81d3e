//! Mixture fish whose origin is known, as from a tag.

use super::answers::adding;
use super::baseline::Baseline;
use super::genotypes::Genotypes;
use super::sampler::Origin;
use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::method::Options;
use crate::report::Findings;
use crate::text::sentence_list;

/// Each fish's origin, as far as the file gives it.
pub(super) fn origins(
    mixture: &Genotypes,
    baseline: &Baseline,
    options: &Options,
    findings: &mut Findings,
) -> Result<Vec<Origin>> {
    let (populations, mut origins) = (&baseline.genotypes.collections, vec![Origin::Unknown; mixture.fish.len()]);
    for (fish, name) in &mixture.known {
        let population = populations.iter().position(|one| one.name == *name).map(Origin::Population);
        let group = || baseline.groups.iter().position(|group| group == name).map(Origin::Group);
        origins[*fish] = population.or_else(group).ok_or_else(|| {
            let problem = format!("The known origin {} is not a population or group of the baseline.", quoted(name));
            let remedy = format!("Use NA or one of {}.", sentence_list(populations.iter().map(|one| &one.name)));
            let unknown = Choice::new(format!("{} means not known", quoted(name)));
            let mut choices = vec![adding(unknown, options, "mixture.missing", std::slice::from_ref(name))];
            choices.extend(mixture.without_known.clone());
            Error::new(problem, remedy).in_table("mixture").at_row(mixture.fish[*fish].line).offering(choices)
        })?;
    }
    if !mixture.known.is_empty() {
        findings.note(format!(
            "Fish of known origin count as that stock, whatever their genotypes: {}. \
             They must be part of the same random sample as the rest.",
            mixture.known.len()
        ));
    }
    Ok(origins)
}
