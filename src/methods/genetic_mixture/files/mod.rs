//! Genotype files: the two-column table of rubias, GENEPOP, and the files of BAYES.

mod bayes;
mod builder;
mod control;
mod fortran;
mod genepop;
mod lines;
mod two_column;

pub(super) use control::Control;

use super::genotypes::Genotypes;
use crate::error::{Error, Result};
use crate::table::decode;
use lines::{Line, lines};

/// Reads the table `baseline`, or any other as mixtures. The format is told from the content.
pub(super) fn read(table: &'static str, data: &[u8], control: Option<&Control>) -> Result<Genotypes> {
    let read = if data.starts_with(b"PK\x03\x04") || data.starts_with(b"\xD0\xCF\x11\xE0") {
        Err(Error::new("Genotypes cannot be read from a workbook.", "Save the sheet as CSV."))
    } else {
        read_lines(table, &lines(&decode(data)), control)
    };
    read.map_err(|error| error.in_table(table))
}

fn read_lines(table: &'static str, lines: &[Line], control: Option<&Control>) -> Result<Genotypes> {
    let only_digits = |line: &Line| line.1.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace());
    if let Some(first_population) = genepop::first_population(lines) {
        return genepop::read(table, lines, first_population);
    }
    if let Some(delimiter) = lines.first().and_then(|header| two_column::delimiter(header.1)) {
        return two_column::read(table, lines, delimiter);
    }
    let error = match control {
        Some(control) if table == "baseline" => return bayes::baseline(table, lines, control),
        Some(control) => return bayes::mixture(table, lines, control),
        None if lines.iter().take(3).all(only_digits) => Error::new(
            "This looks like a BAYES file, which cannot be read without its control file.",
            "Give that file as table \"control\".",
        ),
        None => Error::new(
            "This is not a genotype file in a known format.",
            "Give a table with the columns collection and indiv and then two for each locus, \
             a GENEPOP file with its Pop lines, or BAYES files with their control file.",
        ),
    };
    Err(error.at_row(lines.first().map_or(1, |line| line.0)))
}
