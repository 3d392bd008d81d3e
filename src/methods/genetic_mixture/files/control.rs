//! The control file of BAYES, which names the loci and populations and lays out the other two files.

use super::fortran::{self, Field};
use super::limits::{MOST_COLLECTIONS, MOST_LOCI, check_limit};
use super::lines::{CUT_SHORT, Line, lines};
use crate::error::{Error, Result};
use crate::methods::genetic_mixture::genotypes::{Collection, Locus};
use formats::text::decode;

pub(in crate::methods::genetic_mixture) struct Control {
    pub(super) mixture_name: String,
    pub(super) loci: Vec<Locus>,
    pub(super) populations: Vec<Collection>,
    /// Each population's Dirichlet parameter.
    pub prior: Vec<f64>,
    pub(super) mixture_fields: Vec<Field>,
    /// Needed only where the baseline's numbers run together.
    pub(super) baseline_fields: Vec<Field>,
}

/// The lines from the number of populations to the mixture's format: that of loci, three seeds and three thinnings.
const COUNTS_TO_FORMAT: usize = 8;

impl Control {
    pub fn read(data: &[u8]) -> Result<Self> {
        Self::parse(&lines(&decode(data))).map_err(|error| error.in_table("control"))
    }

    fn parse(lines: &[Line]) -> Result<Self> {
        let last = lines.last().map_or(1, |line| line.0);
        let line = |at: usize| {
            lines.get(at).copied().ok_or_else(|| Error::new("The file ends too soon.", CUT_SHORT).at_row(last))
        };
        let format =
            (COUNTS_TO_FORMAT + 3..lines.len()).find(|at| lines[*at].1.trim().starts_with('(')).ok_or_else(|| {
                let problem = "The file ends without a format line, such as (43(2I1,1X)).";
                Error::new(problem, "Check that it is a whole BAYES control file.").at_row(last)
            })?;
        let populations = count(lines[format - COUNTS_TO_FORMAT], MOST_COLLECTIONS, "populations")?;
        let loci = count(lines[format - COUNTS_TO_FORMAT + 1], MOST_LOCI, "loci")?;
        let (first_locus, first_population) = (format + 3, format + 3 + loci);
        let loci: Vec<Locus> = (0..loci).map(|at| locus(line(first_locus + at)?, at + 1)).collect::<Result<_>>()?;
        let populations = (0..populations).map(|at| population(line(first_population + at)?, at + 1));
        let (populations, prior) = populations.collect::<Result<(Vec<_>, Vec<_>)>>()?;

        let alleles: usize = loci.iter().map(|locus| locus.alleles.len()).sum();
        let mut mixture_fields =
            fortran::fields(lines[format].1).filter(|fields| fields.len() >= alleles).ok_or_else(|| {
                let problem = format!("The mixture's format does not give a place to each of the {alleles} alleles.");
                Error::new(problem, "Write it with I, X, T, / and brackets, like (43(2I1,1X)).").at_row(lines[format].0)
            })?;
        mixture_fields.truncate(alleles);
        let baseline_fields = fortran::fields(lines[format + 1].1).unwrap_or_default();
        let file = lines[2].1.trim().rsplit(['/', '\\']).next().unwrap_or_default();
        let mixture_name = file.rsplit_once('.').map_or(file, |(stem, _)| stem).into();
        Ok(Self { mixture_name, loci, populations, prior, mixture_fields, baseline_fields })
    }
}

fn count((line, text): Line, most: usize, what: &str) -> Result<usize> {
    let count = text.trim().parse().ok().filter(|count| *count > 0).ok_or_else(|| {
        Error::new(format!("This should be the number of {what}."), "Check that no line is missing above the formats.")
    });
    count.and_then(|count| check_limit(count, most, what).map(|()| count)).map_err(|error| error.at_row(line))
}

/// Its number, its count of alleles, T if it is diploid or F if not, and its name.
fn locus((line, text): Line, number: usize) -> Result<Locus> {
    let words: Vec<&str> = text.split_whitespace().collect();
    if let [index, alleles, flag @ ("T" | "F" | "t" | "f"), name @ ..] = &words[..]
        && index.parse() == Ok(number)
        && let Ok(alleles @ 1..) = alleles.parse::<u8>()
    {
        let name = if name.is_empty() { number.to_string() } else { name.join(" ") };
        let alleles = (1..=alleles).map(|allele| allele.to_string()).collect();
        return Ok(Locus { alleles, haploid: flag.eq_ignore_ascii_case("F"), ..Locus::new(&name) });
    }
    let remedy = "Give its number, its count of alleles, T or F, and its name.";
    Err(Error::new(format!("This line should describe locus {number}."), remedy).at_row(line))
}

/// Its number, its group's number, its prior, its name and a starting value.
fn population((line, text): Line, number: usize) -> Result<(Collection, f64)> {
    let words: Vec<&str> = text.split_whitespace().collect();
    if let [index, group, prior, rest @ ..] = &words[..]
        && index.parse() == Ok(number)
        && let Some(prior) = prior.parse().ok().filter(|prior: &f64| (0.0..1e9).contains(prior))
    {
        let name = match rest {
            [] => number.to_string(),
            [name @ .., start] if !name.is_empty() && start.parse::<f64>().is_ok() => name.join(" "),
            name => name.join(" "),
        };
        return Ok((Collection { name, group: Some((*group).into()) }, prior));
    }
    let remedy = "Give its number, its group's number, its prior and its name.";
    Err(Error::new(format!("This line should describe population {number}."), remedy).at_row(line))
}
