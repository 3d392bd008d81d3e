//! The files of BAYES: allele counts or frequencies by population (.bse), and each fish's copies of each allele (.mix).

use super::builder::Builder;
use super::control::Control;
use super::lines::{CUT_SHORT, Line};
use super::reading::Reading;
use crate::error::{Error, Result, quoted};
use crate::methods::genetic_mixture::genotypes::{Genotypes, UNSCORED};

/// Each line is a population's number, a locus's number, the alleles counted, and the count or frequency of each.
pub(super) fn baseline(reading: &Reading, lines: &[Line], control: &Control) -> Result<Genotypes> {
    let mut read = Builder::new(reading, control.loci.clone(), 0)?.read;
    read.numbered = true;
    let decimals = lines.iter().any(|line| line.1.contains('.'));
    read.collections.clone_from(&control.populations);
    read.loci.iter_mut().for_each(|locus| locus.tallies = vec![Vec::new(); control.populations.len()]);
    for &(line, text) in lines {
        read_counts(&mut read, text, control, decimals).map_err(|error| error.at_row(line))?;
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

fn read_counts(read: &mut Genotypes, text: &str, control: &Control, decimals: bool) -> Result<()> {
    let mut words: Vec<&str> = text.split_whitespace().collect();
    let fixed: Vec<&str> = control.baseline_fields.iter().map_while(|field| field.text(text)).collect();
    if fixed.len() > words.len() && !fixed.contains(&"") && fixed.concat() == words.concat() {
        words = fixed;
    }
    let number = |word: &&str| word.parse().ok().filter(|number| (0.0..1e10).contains(number));
    let numbers: Vec<f64> = words.iter().map(number).collect::<Option<_>>().unwrap_or_default();
    let [population, locus, total, counts @ ..] = &numbers[..] else {
        let problem =
            "The line should be numbers: population, locus, total, and the count or frequency of each allele.";
        return Err(Error::new(problem, CUT_SHORT));
    };
    let place = |number: f64, known: usize, what: &str| {
        (number as usize).checked_sub(1).filter(|index| *index < known && number.fract() == 0.0).ok_or_else(|| {
            Error::new(
                format!("There is no {what} {number} in the control file."),
                "Check that the files belong together.",
            )
        })
    };
    let population = place(*population, read.collections.len(), "population")?;
    let locus = place(*locus, read.loci.len(), "locus")?;
    let locus = &mut read.loci[locus];
    let alleles = locus.alleles.len();
    let Some(counts) = counts.get(..alleles).and_then(|values| as_counts(values, *total, decimals)) else {
        let problem = format!(
            "Locus {} should have {alleles} counts that add up to {total}, or frequencies that add up to 1.",
            quoted(&locus.name)
        );
        return Err(Error::new(problem, CUT_SHORT));
    };
    if !std::mem::replace(&mut locus.tallies[population], counts).is_empty() {
        return Err(Error::new("This population and locus have a line already.", "Remove one of the two."));
    }
    Ok(())
}

/// Counts add up to the total. Frequencies add up to 1 or 100, give or take their rounding.
fn as_counts(values: &[f64], total: f64, decimals: bool) -> Option<Vec<f64>> {
    let sum: f64 = values.iter().sum();
    if (sum - total).abs() < 1e-6 {
        return Some(values.to_vec());
    }
    let slack = (0.0051 * values.len() as f64).min(0.03);
    if !decimals || ![1.0, 100.0, total].iter().any(|whole| (sum / whole - 1.0).abs() <= slack) {
        return None;
    }
    let counts: Vec<f64> = values.iter().map(|value| value / sum * total).collect();
    let rounded: Vec<f64> = counts.iter().map(|count| count.round()).collect();
    Some(if rounded.iter().sum::<f64>() == total { rounded } else { counts })
}

/// Blanks are zeros, as in Fortran. So is the rest of a short line, unless the file stops there and is not `whole`.
pub(super) fn mixture<'a>(reading: &Reading, lines: &[Line<'a>], control: &Control, whole: bool) -> Result<Genotypes> {
    let lines_each = control.mixture_fields.last().map_or(1, |field| field.line + 1);
    let mut builder = Builder::new(reading, control.loci.clone(), lines.len() / lines_each)?;
    builder.read.numbered = true;
    let ended = |line: &Line| whole || line.0 < lines[lines.len() - 1].0;
    let collection = builder.collection(&control.mixture_name, None)?;
    for (fish, record) in lines.chunks(lines_each).enumerate() {
        builder.fish("", collection, record[0].0);
        let mut fields = control.mixture_fields.iter();
        for (index, locus) in control.loci.iter().enumerate() {
            let refuse = |problem, remedy| builder.read.error_at(fish, index, problem, remedy);
            let mut alleles = Vec::new();
            for (allele, field) in (1..=u8::MAX).zip(fields.by_ref().take(locus.alleles.len())) {
                let rest = |line: &Line<'a>| line.1.get(field.columns.start..).unwrap_or_default().trim();
                let text =
                    record.get(field.line).and_then(|line| field.text(line.1).or(ended(line).then(|| rest(line))));
                match text.map(|text| if reading.is_missing(text) { Ok(0) } else { text.parse() }) {
                    Some(Ok(copies @ 0..=2)) => alleles.extend(std::iter::repeat_n(allele, copies)),
                    Some(_) => {
                        return Err(refuse(
                            "has a count that is not 0, 1 or 2",
                            "Check it, and the format in the control file.",
                        )
                        .offering(vec![reading.as_missing(text.unwrap_or_default())]));
                    }
                    None => return Err(refuse("runs out of counts", CUT_SHORT)),
                }
            }
            let call = match (&alleles[..], locus.haploid) {
                ([], _) => UNSCORED,
                (&[first, second], false) => [first, second],
                (&[only], false) => [only, 0],
                (&[first] | &[first, _], true) if alleles.last() == Some(&first) => [first, 0],
                _ => return Err(refuse("has too many alleles", "Check it, and the format in the control file.")),
            };
            builder.read.calls.push(call);
        }
    }
    builder.finish()
}
