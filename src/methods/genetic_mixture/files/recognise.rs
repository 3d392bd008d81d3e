//! Which of the method's files some text is likely to be, from its first lines.

use super::control::Control;
use super::genepop::is_pop;
use super::lines::{Line, lines};
use super::{Reading, table};
use crate::method::Options;
use cells::words::has_word;

const SAMPLED_BYTES: usize = 40_000;
/// Columns of small whole numbers are common, so loci must be many unless the file has rubias's columns.
const FEWEST_LOCI: usize = 10;

pub(in crate::methods::genetic_mixture) fn baseline(text: &str) -> f64 {
    is_baseline(text).map_or(0.0, |is_baseline| if is_baseline { 1.0 } else { 0.8 })
}

pub(in crate::methods::genetic_mixture) fn mixture(text: &str) -> f64 {
    is_baseline(text).map_or(0.0, |is_baseline| if is_baseline { 0.8 } else { 1.0 })
}

pub(in crate::methods::genetic_mixture) fn control(text: &str) -> f64 {
    f64::from(text.len() < 10 * SAMPLED_BYTES && Control::read(text.as_bytes()).is_ok())
}

/// `None` when it holds no genotypes.
fn is_baseline(text: &str) -> Option<bool> {
    let end =
        text.bytes().skip(SAMPLED_BYTES).position(|byte| byte == b'\n').map_or(text.len(), |at| SAMPLED_BYTES + at);
    let top = lines(&text[..end]);
    if top.iter().skip(2).any(is_pop) {
        return Some(text.lines().filter(|line| is_pop(&(0, line))).nth(1).is_some());
    }
    if top.len() > 3 && top.iter().all(|line| line.1.bytes().all(|byte| b"0123456789. \t".contains(&byte))) {
        return is_bayes_baseline(&top);
    }
    let (header, delimiter) = table::header(&top)?;
    let options = Options::default();
    let read = table::read(&Reading::new("mixture", &options, None, &[]), &top[header..], delimiter, true).ok()?;
    let is_as_for_rubias = ["repunit", "indiv"].iter().any(|name| top[header].1.contains(name));
    let is_of_fish =
        has_word(top[header].1, &["collection", "population", "pop", "mixture", "stratum", "fish", "individual"]);
    (is_as_for_rubias || (is_of_fish && read.loci.len() >= FEWEST_LOCI)).then_some(read.reference)
}

/// A baseline's lines start with population 1 at each locus in turn, and a mixture's hold two copies of each locus.
fn is_bayes_baseline(lines: &[Line]) -> Option<bool> {
    let starts = |line: &Line, locus: &str| line.1.split_whitespace().take(2).eq(["1", locus]);
    let is_genotype = |word: &str| word.len() > 1 && word.bytes().map(|byte| u32::from(byte & 15)).sum::<u32>() <= 2;
    if starts(&lines[0], "1") && starts(&lines[1], "2") {
        return Some(true);
    }
    lines.iter().all(|line| line.1.split_whitespace().all(is_genotype)).then_some(false)
}
