//! Putting two files on the same loci and allele numbers, and saying what is on one side only.

use super::genotypes::{BOTH_OR_NEITHER, Genotypes, HALF_MISSING, Locus, UNSCORED, ordered};
use crate::error::{Error, Result, quoted};
use crate::method::Options;
use crate::report::{Cell, Report, ResultTable};
use crate::text::sentence_list;

/// R rewrites punctuation in headers, so a name with no exact match may match on its letters and digits alone.
fn squashed(name: &str) -> String {
    name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// For each of `wanted`, its place among `offered`.
pub(super) fn places(wanted: &[Locus], offered: &[Locus]) -> Vec<Option<usize>> {
    let keys = |loci: &[Locus]| loci.iter().map(|locus| squashed(&locus.name)).collect::<Vec<_>>();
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
pub(super) fn recode(mut file: Genotypes, loci: &mut [Locus]) -> Result<Genotypes> {
    let places = places(loci, &file.loci);
    let mut calls = vec![UNSCORED; file.fish.len() * loci.len()];
    let width = loci.len();
    for (index, (locus, place)) in loci.iter_mut().zip(places).enumerate() {
        let Some(place) = place else { continue };
        if locus.haploid {
            file.make_haploid(place)?;
        } else if let Some(fish) = (0..file.fish.len()).find(|fish| matches!(file.of(*fish)[place], [1..=255, 0])) {
            return Err(file.error_at(fish, place, HALF_MISSING, BOTH_OR_NEITHER));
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
    report: &mut Report,
) -> Result<Genotypes> {
    apply_options(baseline, &mut mixture, options)?;
    let scored = |locus: &Locus| !locus.alleles.is_empty();
    let places: Vec<Option<usize>> = (places(&baseline.loci, &mixture.loci).into_iter().zip(&baseline.loci))
        .map(|(place, locus)| place.filter(|place| scored(locus) && scored(&mixture.loci[*place])))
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
    for (locus, place) in baseline.loci.iter().zip(&places) {
        match place {
            Some(place) => one_sided.compare(locus, &mixture.loci[*place]),
            None => one_sided.loci[0].push(locus.name.clone()),
        }
    }
    let unmatched = mixture.loci.iter().enumerate().filter(|(index, _)| !places.contains(&Some(*index)));
    one_sided.loci[1].extend(unmatched.map(|(_, locus)| locus.name.clone()));
    baseline.keep_loci(&places.iter().map(Option::is_some).collect::<Vec<_>>());
    one_sided.refuse_foreign_codes()?;
    one_sided.write(report);
    recode(mixture, &mut baseline.loci)
}

fn apply_options(baseline: &mut Genotypes, mixture: &mut Genotypes, options: &Options) -> Result<()> {
    let named = |option: &str, loci: &[Locus]| -> Result<Vec<usize>> {
        let wanted: Vec<Locus> = options.list(option).unwrap_or_default().into_iter().map(Locus::new).collect();
        let unknown = |locus: &Locus| {
            Error::new(format!("The baseline has no locus {}.", quoted(&locus.name)), "Check its spelling.")
                .for_option(option)
        };
        places(&wanted, loci)
            .into_iter()
            .zip(&wanted)
            .map(|(place, locus)| place.ok_or_else(|| unknown(locus)))
            .collect()
    };
    for locus in named("haploid_loci", &baseline.loci)? {
        baseline.make_haploid(locus)?;
    }
    let dropped = named("drop_loci", &baseline.loci)?;
    let kept =
        places(&mixture.loci, &baseline.loci).into_iter().map(|place| place.is_none_or(|at| !dropped.contains(&at)));
    mixture.keep_loci(&kept.collect::<Vec<_>>());
    baseline.keep_loci(&(0..baseline.loci.len()).map(|locus| !dropped.contains(&locus)).collect::<Vec<_>>());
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
    fn compare(&mut self, baseline: &Locus, mixture: &Locus) {
        let seen =
            |index: usize| baseline.tallies.is_empty() || baseline.tallies.iter().any(|counts| counts[index] > 0.0);
        let known: Vec<&String> =
            baseline.alleles.iter().enumerate().filter(|one| seen(one.0)).map(|one| one.1).collect();
        let found: Vec<&String> = mixture.alleles.iter().collect();
        for (side, (own, other)) in self.alleles.iter_mut().zip([(&known, &found), (&found, &known)]) {
            let alone = own.iter().filter(|allele| !other.contains(allele));
            side.extend(alone.map(|allele| (baseline.name.clone(), (*allele).clone())));
        }
        if found.len() > 1 && !found.iter().any(|allele| known.contains(allele)) {
            self.foreign.push(quoted(&baseline.name));
        }
    }

    fn refuse_foreign_codes(&self) -> Result<()> {
        if self.foreign.is_empty() {
            return Ok(());
        }
        let problem = format!("It shares no allele with the baseline at {}.", sentence_list(&self.foreign));
        Err(Error::new(problem, "Code the alleles alike in both files, or list the loci in drop_loci.")
            .in_table("mixture"))
    }

    fn write(&self, report: &mut Report) {
        let mut table =
            ResultTable::new("one_sided", "Loci and alleles in one file only", ["Locus", "Allele", "Only in"]);
        for ((side, loci), alleles) in SIDES.iter().zip(&self.loci).zip(&self.alleles) {
            if !loci.is_empty() {
                report.warn(format!(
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
            report.warn(format!(
                "Alleles found only in the mixture are kept, as rare in every population: {in_mixture}. \
                 Check that both files code them alike."
            ));
        }
        if !in_baseline.is_empty() {
            report.note(format!("Alleles found only in the baseline are kept: {in_baseline}."));
        }
        if !table.rows.is_empty() {
            report.tables.push(table.folded());
        }
    }
}
