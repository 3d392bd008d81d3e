//! GENEPOP: a title, the loci, then each population after a line that says Pop.

use super::builder::Builder;
use super::lines::{CUT_SHORT, Line};
use super::reading::{Reading, is_wanted};
use crate::error::{Error, Result, quoted};
use crate::methods::genetic_mixture::genotypes::{Genotypes, Locus};
use kernels::genetics::alleles::{Joint, bare, is_digits};
use std::collections::BTreeSet;

pub(super) fn is_pop(line: &Line) -> bool {
    line.1.trim_matches([' ', '\t', ',', ';']).eq_ignore_ascii_case("pop")
}

pub(super) fn first_population(lines: &[Line]) -> Option<usize> {
    lines.iter().position(is_pop)
}

pub(super) fn read(reading: &Reading, lines: &[Line], first_population: usize) -> Result<Genotypes> {
    let (head, body) = lines.split_at(first_population);
    let names = head.iter().filter(|line| line.0 > 1).flat_map(|line| line.1.split([',', '\t']));
    let loci: Vec<Locus> = names.map(str::trim).filter(|name| !name.is_empty()).map(Locus::new).collect();
    if loci.is_empty() {
        let remedy = "Give a title on the first line, then the loci, then Pop.";
        return Err(Error::new("No locus is named before this line.", remedy).at_row(body[0].0));
    }
    let mut builder = Builder::new(reading, loci, body.iter().filter(|line| line.1.contains(',')).count())?;
    let (mut taken, padded, filters) = (BTreeSet::new(), dropped_zeros(body), reading.settings("where"));
    let mut used: Vec<usize> = head.iter().map(|line| line.0).filter(|line| *line > 1).collect();
    for (population, number) in body.chunk_by(|_, next| !is_pop(next)).zip(1..) {
        let (pop, rest) = (population[0], &population[1..]);
        let ids: Vec<&str> = rest.iter().filter_map(|line| Some(line.1.split_once(',')?.0.trim())).collect();
        let mut name = name(&ids).ok_or_else(|| Error::new("No fish follow this Pop.", CUT_SHORT).at_row(pop.0))?;
        while name.is_empty() || !taken.insert(name.clone()) {
            name = format!("{name} {number}").trim().into();
        }
        if !filters.iter().all(|(_, wanted)| is_wanted(&name, wanted)) {
            continue;
        }
        used.extend(population.iter().map(|line| line.0));
        let collection = builder.collection(&name, None)?;
        // A fish may run on over lines that have no comma.
        for fish in rest.chunk_by(|_, next| !next.1.contains(',')) {
            read_fish(&mut builder, fish, collection, padded).map_err(|error| error.at_row(fish[0].0))?;
        }
    }
    builder.read.source.lines = Some(used);
    builder.finish()
}

/// A spreadsheet turns 0101 into 101. That shows as homozygotes which appear only once the zeros are put back.
fn dropped_zeros(body: &[Line]) -> Option<Joint> {
    let texts = body.iter().take(50).filter_map(|line| Some(line.1.split_once(',')?.1));
    let genotypes = texts.flat_map(str::split_ascii_whitespace).filter(|one| is_digits(one) && !bare(one).is_empty());
    let genotypes: Vec<&str> = genotypes.collect();
    if genotypes.iter().any(|genotype| genotype.starts_with('0')) {
        return None;
    }
    let alike = |joint: Option<Joint>| {
        let halves = genotypes.iter().filter_map(|genotype| joint.unwrap_or(as_written(genotype)).split(genotype));
        halves.filter(|(first, second)| bare(first) == bare(second)).count()
    };
    let padded = [Some(Joint::Width(2)), Some(Joint::Width(3))].into_iter();
    padded.fold(None, |best, joint| if alike(joint) > alike(best) { joint } else { best })
}

/// Two or three digits are one allele.
fn as_written(genotype: &str) -> Joint {
    Joint::Width(if genotype.len() == 4 { 2 } else { 3 })
}

/// The stem that all the fish share, as in Kenai_1 and Kenai_2. Failing that it is the last fish, as in GENEPOP.
fn name(ids: &[&str]) -> Option<String> {
    fn stem(id: &str) -> &str {
        id.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches(['_', '.', '-', ':', ' '])
    }
    let last = *ids.last()?;
    let numbered = ids.iter().all(|id| stem(id) == stem(last)) && (ids[0] != last || ids.len() == 1);
    Some(if numbered { stem(last) } else { last }.into())
}

fn read_fish(builder: &mut Builder, lines: &[Line], collection: usize, padded: Option<Joint>) -> Result<()> {
    let (id, first) = (lines[0].1.split_once(','))
        .ok_or_else(|| Error::new("The line has no comma.", "Put one after the fish's name, before its genotypes."))?;
    builder.fish(id.trim(), collection, lines[0].0);
    let fish = builder.read.fish.len() - 1;
    let texts = [first].into_iter().chain(lines[1..].iter().map(|line| line.1));
    let mut genotypes: Vec<&str> = texts.flat_map(str::split_ascii_whitespace).collect();
    // Between tabs, a locus can be left blank.
    let cells = first.trim_start_matches(' ').split('\t').skip(1).map(str::trim);
    if genotypes.len() < builder.read.loci.len() && cells.clone().count() == builder.read.loci.len() {
        genotypes = cells.collect();
    }
    let mut genotypes = genotypes.into_iter();
    for locus in 0..builder.read.loci.len() {
        let Some(genotype) = genotypes.next() else {
            return Err(builder.read.error_at(fish, locus, "runs out of genotypes", CUT_SHORT));
        };
        let halves = match padded {
            _ if bare(genotype).is_empty() || builder.reading.is_missing(genotype) => Some(("", "")),
            Some(joint) => joint.split(genotype),
            None => as_written(genotype).split(genotype).filter(|_| !matches!(genotype.len(), 1 | 5)),
        };
        let Some((first, second)) = halves else {
            let problem = format!("has {}, which is not a genotype", quoted(genotype));
            let error = builder.read.error_at(fish, locus, &problem, "Give two or three digits for each allele.");
            return Err(error.offering(vec![builder.reading.as_missing(genotype)]));
        };
        builder.call(locus, first.as_bytes(), second.as_bytes())?;
    }
    if genotypes.next().is_some() {
        let problem = format!("Fish {} has more genotypes than there are loci.", quoted(id.trim()));
        return Err(Error::new(
            problem,
            "Check the list of loci, which starts on the second line, and the next line's comma.",
        ));
    }
    Ok(())
}
