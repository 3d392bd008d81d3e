//! The files of BAYES: allele counts by population (.bse), and each fish's copies of each allele (.mix).

use super::builder::Builder;
use super::control::Control;
use super::lines::{CUT_SHORT, Line};
use crate::error::{Error, Result, quoted};
use crate::methods::genetic_mixture::genotypes::{BOTH_OR_NEITHER, Genotypes, HALF_MISSING, UNSCORED};

/// Each line is a population's number, a locus's number, the alleles counted, and the count of each.
pub(super) fn baseline(table: &'static str, lines: &[Line], control: &Control) -> Result<Genotypes> {
    let mut read = Builder::new(table, control.loci.clone(), 0)?.read;
    read.collections.clone_from(&control.populations);
    read.loci.iter_mut().for_each(|locus| locus.tallies = vec![Vec::new(); control.populations.len()]);
    for &(line, text) in lines {
        read_counts(&mut read, text, control).map_err(|error| error.at_row(line))?;
    }
    for (index, population) in read.collections.iter().enumerate() {
        if let Some(locus) = read.loci.iter().find(|locus| locus.tallies[index].is_empty()) {
            let (population, locus) = (quoted(&population.name), quoted(&locus.name));
            let problem = format!("The file ends with no counts for population {population} at locus {locus}.");
            return Err(Error::new(problem, CUT_SHORT).at_row(lines.last().map_or(1, |line| line.0)));
        }
    }
    Ok(read)
}

fn read_counts(read: &mut Genotypes, text: &str, control: &Control) -> Result<()> {
    let mut words: Vec<&str> = text.split_whitespace().collect();
    let fixed: Vec<&str> = control.baseline_fields.iter().map_while(|field| field.text(text)).collect();
    if fixed.len() > words.len() && !fixed.contains(&"") && fixed.concat() == words.concat() {
        words = fixed;
    }
    let numbers: Vec<u32> = words.iter().map(|word| word.parse().ok()).collect::<Option<_>>().unwrap_or_default();
    let [population, locus, total, counts @ ..] = &numbers[..] else {
        let problem = "The line should be whole numbers: population, locus, total, and the count of each allele.";
        return Err(Error::new(problem, CUT_SHORT));
    };
    let place = |number: u32, known: usize, what: &str| {
        (number as usize).checked_sub(1).filter(|index| *index < known).ok_or_else(|| {
            Error::new(
                format!("There is no {what} {number} in the control file."),
                "Check that the files belong together.",
            )
        })
    };
    let population = place(*population, read.collections.len(), "population")?;
    let locus = place(*locus, read.loci.len(), "locus")?;
    let locus = &mut read.loci[locus];
    let counts: Vec<f64> = counts.iter().take(locus.alleles.len()).map(|count| f64::from(*count)).collect();
    if counts.len() < locus.alleles.len() || counts.iter().sum::<f64>() != f64::from(*total) {
        let problem =
            format!("Locus {} should have {} counts that add up to {total}.", quoted(&locus.name), locus.alleles.len());
        return Err(Error::new(problem, CUT_SHORT));
    }
    if !std::mem::replace(&mut locus.tallies[population], counts).is_empty() {
        return Err(Error::new("This population and locus have a line already.", "Remove one of the two."));
    }
    Ok(())
}

pub(super) fn mixture(table: &'static str, lines: &[Line], control: &Control) -> Result<Genotypes> {
    let lines_each = control.mixture_fields.last().map_or(1, |field| field.line + 1);
    let mut builder = Builder::new(table, control.loci.clone(), lines.len() / lines_each)?;
    let collection = builder.collection(&control.mixture_name, None)?;
    for (fish, record) in lines.chunks(lines_each).enumerate() {
        builder.fish("", collection, record[0].0);
        let mut fields = control.mixture_fields.iter();
        for (index, locus) in control.loci.iter().enumerate() {
            let refuse = |problem, remedy| builder.read.error_at(fish, index, problem, remedy);
            let mut alleles = Vec::new();
            for (allele, field) in (1..=u8::MAX).zip(fields.by_ref().take(locus.alleles.len())) {
                match record.get(field.line).and_then(|line| field.text(line.1)).map(str::parse) {
                    Some(Ok(copies @ 0..=2)) => alleles.extend(std::iter::repeat_n(allele, copies)),
                    Some(_) => {
                        return Err(refuse(
                            "has a count that is not 0, 1 or 2",
                            "Check it, and the format in the control file.",
                        ));
                    }
                    None => return Err(refuse("runs out of counts", CUT_SHORT)),
                }
            }
            let call = match (&alleles[..], locus.haploid) {
                ([], _) => UNSCORED,
                (&[first, second], false) => [first, second],
                (&[_], false) => return Err(refuse(HALF_MISSING, BOTH_OR_NEITHER)),
                (&[first] | &[first, _], true) if alleles.last() == Some(&first) => [first, 0],
                _ => return Err(refuse("has too many alleles", "Check it, and the format in the control file.")),
            };
            builder.read.calls.push(call);
        }
    }
    builder.finish()
}
