//! Marks for no call that were read as alleles. A true allele turns up in heterozygotes, and a mark does not.

use super::answers::{adding, listed};
use super::genotypes::{Genotypes, UNSCORED, is_plain};
use crate::choice::Choice;
use crate::error::quoted;
use crate::method::Options;
use crate::question::Question;
use crate::report::Findings;
use crate::text::sentence_list;
use kernels::genetics::calls::carriers;
use std::collections::BTreeMap;

/// This many heterozygotes are not all absent by chance.
const TELLING: f64 = 8.0;

/// One name, over every file and every locus that has heterozygotes.
#[derive(Default)]
struct Evidence {
    /// Each `(file, locus, allele)`.
    places: Vec<(usize, usize, u8)>,
    homozygotes: f64,
    heterozygotes: f64,
}

impl Evidence {
    /// The heterozygotes that random mating within each collection would give.
    fn expected(&self, files: &[Genotypes]) -> f64 {
        let mut expected = 0.0;
        for &(file, locus, allele) in &self.places {
            let file = &files[file];
            let mut sums = vec![[0.0; 2]; file.collections.len()];
            for (call, fish) in file.at(locus).zip(&file.fish).filter(|(call, _)| call[1] != 0) {
                sums[fish.collection][0] += f64::from(u8::from(call[0] == allele) + u8::from(call[1] == allele));
                sums[fish.collection][1] += 2.0;
            }
            expected += sums.iter().map(|[own, all]| own * (all - own) / (all - 1.0)).sum::<f64>();
        }
        expected
    }
}

fn gather(files: &[Genotypes]) -> (BTreeMap<String, usize>, Vec<Evidence>) {
    let (mut names, mut all) = (BTreeMap::new(), Vec::<Evidence>::new());
    for (index, file) in files.iter().enumerate().filter(|(_, file)| !file.numbered) {
        for (at, locus) in file.loci.iter().enumerate() {
            let seen = carriers(&file.calls, file.loci.len(), at);
            // A haploid locus may be written as homozygotes.
            if seen.iter().all(|counts| counts[1] == 0) {
                continue;
            }
            for (allele, name) in (1..=u8::MAX).zip(&locus.alleles) {
                let place = names.get(name).copied().unwrap_or(all.len());
                if place == all.len() {
                    names.insert(name.clone(), place);
                    all.push(Evidence::default());
                }
                let (evidence, [alike, different]) = (&mut all[place], seen[usize::from(allele)]);
                evidence.places.push((index, at, allele));
                evidence.homozygotes += f64::from(alike);
                evidence.heterozygotes += f64::from(different);
            }
        }
    }
    (names, all)
}

/// Takes such marks out of every file, asking where the evidence is thin.
pub(super) fn remove(files: &mut [Genotypes], options: &Options, findings: &mut Findings) {
    let kept = listed(options, "keep_alleles");
    let (names, all) = gather(files);
    let (mut sure, mut doubtful, mut table) = (Vec::new(), Vec::new(), "");
    for (name, &place) in &names {
        let evidence @ Evidence { places, homozygotes, heterozygotes } = &all[place];
        if heterozygotes >= homozygotes || kept.iter().any(|own| own.eq_ignore_ascii_case(name)) {
            continue;
        }
        let (expected, plain) = (evidence.expected(files), is_plain(name));
        // One locus can lack heterozygotes through a null allele, or another species in the sample.
        let widespread = places.len() > if plain { 2 * files.len() } else { 1 };
        let suspect = match plain {
            true => expected >= 2.0 * TELLING && *heterozygotes < 0.1 * expected,
            false => *heterozygotes <= 0.25 * expected,
        };
        if *heterozygotes == 0.0 && expected >= TELLING && widespread {
            sure.push(name.clone());
        } else if suspect {
            doubtful.push(name.clone());
            table = files[places[0].0].table;
        }
    }
    let list = |names: &[String]| sentence_list(names.iter().map(|name| quoted(name)));
    if !sure.is_empty() {
        findings.note(format!(
            "Read as no call, because no fish has it beside another allele: {}. List any true allele in keep_alleles.",
            list(&sure)
        ));
    }
    if !doubtful.is_empty() {
        let message = format!(
            "Fish seldom or never have {} beside another allele, so it is read as no call. \
             As an allele, it would pull fish towards the populations that have it most.",
            list(&doubtful)
        );
        let mut no_call = Choice::new("It means no call");
        for file in files.iter().filter(|file| !file.numbered) {
            no_call = adding(no_call, options, &format!("{}.missing", file.table), &doubtful);
        }
        let allele = adding(Choice::new("It is an allele"), options, "keep_alleles", &doubtful);
        findings.ask_if_room(table, Question::new(message, vec![no_call, allele]));
    }
    sure.append(&mut doubtful);
    for file in files.iter_mut().filter(|file| !file.numbered) {
        for locus in 0..file.loci.len() {
            while let Some(at) = file.loci[locus].alleles.iter().position(|allele| sure.contains(allele)) {
                file.loci[locus].alleles.remove(at);
                let mark = at as u8 + 1;
                let renumber = |allele: u8| allele - u8::from(allele > mark);
                file.rewrite(locus, &|call| match call {
                    [first, second] if first == mark && second != mark && second != 0 => [renumber(second), 0],
                    [first, _] if first == mark => UNSCORED,
                    [first, second] if second == mark => [first, 0],
                    _ => call.map(renumber),
                });
            }
        }
        if !kept.contains(&"-".into()) && file.loci.iter().any(|locus| locus.alleles.iter().any(|allele| allele == "-"))
        {
            let table = file.table;
            let note =
                format!("A dash is read as an allele, a deletion. If it means unscored, list it in {table}.missing.");
            findings.note_on_table(table, note);
        }
    }
}
