//! Putting two files on the same loci and allele numbers, and saying what is on one side only.

use super::answers::dropping;
use super::genotypes::{Genotypes, Locus, UNSCORED, ordered};
use super::ploidy;
use crate::error::{Error, Result, quoted};
use crate::method::Options;
use crate::report::{Cell, Findings, ResultTable};
use crate::text::sentence_list;
use table::letters;

/// For each of `wanted`, its place among `offered`. A name with no exact match may match on its letters and digits.
pub(super) fn places(wanted: &[Locus], offered: &[Locus]) -> Vec<Option<usize>> {
    let keys = |loci: &[Locus]| loci.iter().map(|locus| letters(&locus.name)).collect::<Vec<_>>();
    let (wanted_keys, offered_keys) = (keys(wanted), keys(offered));
    let only = |keys: &[String], key: &String| {
        keys.iter().position(|own| own == key).filter(|first| !keys[first + 1..].contains(key))
    };
    let place = |(locus, key): (&Locus, &String)| {
        let exact = offered.iter().position(|other| other.name == locus.name);
        exact.or_else(|| only(&wanted_keys, key).and(only(&offered_keys, key)))
    };
    wanted.iter().zip(&wanted_keys).map(place).collect()
}

/// Rewrites `file` onto `loci`, which gain any alleles that they lack. A locus that the file lacks is unscored.
pub(super) fn recode(mut file: Genotypes, loci: &mut [Locus], options: &Options) -> Result<Genotypes> {
    let places = places(loci, &file.loci);
    let mut calls = vec![UNSCORED; file.fish.len() * loci.len()];
    let width = loci.len();
    for (index, (locus, place)) in loci.iter_mut().zip(places).enumerate() {
        let Some(place) = place else { continue };
        if locus.haploid {
            file.make_haploid(place, options)?;
        }
        let known = file.loci[place].alleles.iter().map(|allele| locus.allele(allele));
        let numbers = [Ok(0)].into_iter().chain(known).collect::<Result<Vec<u8>>>()?;
        for fish in 0..file.fish.len() {
            calls[fish * width + index] = ordered(file.of(fish)[place].map(|allele| numbers[usize::from(allele)]));
        }
    }
    let loci = loci.iter().map(|locus| Locus {
        tallies: Vec::new(),
        name: locus.name.clone(),
        alleles: locus.alleles.clone(),
        ..*locus
    });
    Ok(Genotypes { loci: loci.collect(), calls, ..file })
}

/// Cuts the baseline to the loci that both files have scored, and gives the mixture on those.
pub(super) fn align(
    baseline: &mut Genotypes,
    mut mixture: Genotypes,
    options: &Options,
    findings: &mut Findings,
) -> Result<Genotypes> {
    apply_options(baseline, &mut mixture, options)?;
    let scored = |file: &Genotypes, locus: usize| !file.carried(locus).is_empty();
    let places: Vec<Option<usize>> = (places(&baseline.loci, &mixture.loci).into_iter().enumerate())
        .map(|(locus, place)| place.filter(|place| scored(baseline, locus) && scored(&mixture, *place)))
        .collect();
    if places.iter().all(Option::is_none) {
        let first = |file: &Genotypes| file.loci.first().map_or("none".into(), |locus| quoted(&locus.name));
        let problem = format!(
            "It shares no loci with the baseline. Its first is {}, and the baseline's is {}.",
            first(&mixture),
            first(baseline)
        );
        return Err(Error::new(problem, "Give each locus the same name in both files.").in_table("mixture"));
    }
    let mut one_sided = OneSided::default();
    for (index, (locus, place)) in baseline.loci.iter().zip(&places).enumerate() {
        match place {
            Some(place) => one_sided.compare(&locus.name, baseline.carried(index), mixture.carried(*place)),
            None => one_sided.loci[0].push(locus.name.clone()),
        }
    }
    let unmatched = mixture.loci.iter().enumerate().filter(|(index, _)| !places.contains(&Some(*index)));
    one_sided.loci[1].extend(unmatched.map(|(_, locus)| locus.name.clone()));
    baseline.keep_loci(&places.iter().map(Option::is_some).collect::<Vec<_>>());
    one_sided.refuse_foreign_codes(options)?;
    one_sided.tell(findings);
    ploidy::find_haploid(baseline, options)?;
    ploidy::settle_halves(baseline, None, options, findings);
    let mut mixture = recode(mixture, &mut baseline.loci, options)?;
    ploidy::settle_halves(&mut mixture, Some(baseline), options, findings);
    Ok(mixture)
}

/// The loci that a list option names.
pub(super) fn named(options: &Options, option: &str, loci: &[Locus]) -> Vec<Option<usize>> {
    places(&options.list(option).unwrap_or_default().into_iter().map(Locus::new).collect::<Vec<_>>(), loci)
}

/// Exchanges the mixture's two alleles at each of `swap_loci`.
pub(super) fn swap(mixture: &mut Genotypes, options: &Options) -> Result<()> {
    for locus in named(options, "swap_loci", &mixture.loci).into_iter().flatten() {
        let Locus { name, alleles, .. } = &mixture.loci[locus];
        if alleles.len() != 2 {
            let problem = format!("Locus {} does not have exactly two alleles.", quoted(name));
            let error = Error::new(problem, "Recode it in the file, or leave it out.").for_option("swap_loci");
            return Err(error.offering(vec![dropping(options, std::slice::from_ref(name))]));
        }
        mixture.rewrite(locus, &|call| ordered(call.map(|allele| (3 - allele) % 3)));
    }
    Ok(())
}

fn apply_options(baseline: &mut Genotypes, mixture: &mut Genotypes, options: &Options) -> Result<()> {
    for option in ["haploid_loci", "drop_loci", "swap_loci", "keep_loci"] {
        if let Some(at) = named(options, option, &baseline.loci).iter().position(Option::is_none) {
            let problem =
                format!("The baseline has no locus {}.", quoted(options.list(option).unwrap_or_default()[at]));
            return Err(Error::new(problem, "Check its spelling.").for_option(option));
        }
    }
    let dropped = named(options, "drop_loci", &baseline.loci);
    let kept = places(&mixture.loci, &baseline.loci)
        .into_iter()
        .map(|place| place.is_none_or(|at| !dropped.contains(&Some(at))));
    mixture.keep_loci(&kept.collect::<Vec<_>>());
    baseline.keep_loci(&(0..baseline.loci.len()).map(|locus| !dropped.contains(&Some(locus))).collect::<Vec<_>>());
    for locus in named(options, "haploid_loci", &baseline.loci).into_iter().flatten() {
        baseline.make_haploid(locus, options)?;
    }
    Ok(())
}

const SIDES: [&str; 2] = ["baseline", "mixture"];

/// What only the baseline has, then what only the mixture has.
#[derive(Default)]
struct OneSided {
    loci: [Vec<String>; 2],
    /// `(locus, allele)`.
    alleles: [Vec<(String, String)>; 2],
    /// Loci at which the mixture has several alleles and the baseline none of them.
    foreign: Vec<String>,
}

impl OneSided {
    fn compare(&mut self, locus: &str, known: Vec<&String>, found: Vec<&String>) {
        for (side, (own, other)) in self.alleles.iter_mut().zip([(&known, &found), (&found, &known)]) {
            let alone = own.iter().filter(|allele| !other.contains(allele));
            side.extend(alone.map(|allele| (locus.into(), (*allele).clone())));
        }
        if found.len() > 1 && !found.iter().any(|allele| known.contains(allele)) {
            self.foreign.push(locus.into());
        }
    }

    fn refuse_foreign_codes(&self, options: &Options) -> Result<()> {
        if self.foreign.is_empty() {
            return Ok(());
        }
        let loci = sentence_list(self.foreign.iter().map(|locus| quoted(locus)));
        let problem = format!("It shares no allele with the baseline at {loci}.");
        Err(Error::new(problem, "Code the alleles alike in both files, or list the loci in drop_loci.")
            .in_table("mixture")
            .offering(vec![dropping(options, &self.foreign)]))
    }

    fn tell(&self, findings: &mut Findings) {
        let mut table =
            ResultTable::new("one_sided", "Loci and alleles in one file only", ["Locus", "Allele", "Only in"]);
        for ((side, loci), alleles) in SIDES.iter().zip(&self.loci).zip(&self.alleles) {
            if !loci.is_empty() {
                findings.warn(format!(
                    "Loci that are not scored outside the {side} are not used: {}.",
                    sentence_list(loci)
                ));
            }
            loci.iter().for_each(|locus| table.push([locus, "all", side].map(Cell::text)));
            alleles.iter().for_each(|(locus, allele)| table.push([locus, allele, *side].map(Cell::text)));
        }
        let [in_baseline, in_mixture] = (self.alleles.each_ref())
            .map(|alleles| sentence_list(alleles.iter().map(|(locus, allele)| format!("{allele} at {locus}"))));
        if !in_mixture.is_empty() {
            findings.warn(format!(
                "Alleles found only in the mixture are kept, as rare in every population: {in_mixture}. \
                 Check that both files code them alike."
            ));
        }
        if !in_baseline.is_empty() {
            findings.note(format!("Alleles found only in the baseline are kept: {in_baseline}."));
        }
        if !table.rows.is_empty() {
            findings.list(table.folded());
        }
    }
}
