//! Genotype files: tables as for rubias, GENEPOP, and the files of BAYES.

mod bayes;
mod builder;
mod control;
mod excerpt;
mod fortran;
mod genepop;
mod layout;
mod limits;
mod lines;
mod loci;
mod reading;
pub(super) mod recognise;
mod sheets;
mod table;

pub(super) use control::Control;
pub(super) use excerpt::{file_read, whole_file};
pub(super) use reading::Reading;

use super::genotypes::Genotypes;
use crate::error::{Error, Result};
use formats::text::decode;
use lines::{Line, lines};

/// Reads the table `baseline`, or any other as mixtures. The format is told from the content.
pub(super) fn read(reading: &Reading, data: &[u8]) -> Result<Genotypes> {
    let parse = |text: &str| read_text(reading, text);
    let read = if formats::workbook::is_workbook(data) {
        sheets::read(reading, data, &parse)
    } else {
        match &*decode(data) {
            text if formats::html::is_html(text) => {
                sheets::text(reading.table, data, ().into()).and_then(|text| parse(&text))
            }
            text => parse(text),
        }
    };
    read.map_err(|error| error.in_table(reading.table))
}

fn read_text(reading: &Reading, text: &str) -> Result<Genotypes> {
    let (lines, whole) = (&lines(text)[..], text.ends_with(['\n', '\r', '\x1a']));
    let only_digits = |line: &Line| line.1.bytes().all(|byte| b"0123456789. \t".contains(&byte));
    let first_population = genepop::first_population(lines);
    if first_population.is_none()
        && let Some((header, delimiter)) = table::header(lines)
    {
        return table::read(reading, &lines[header..], delimiter, whole);
    }
    for (column, _) in reading.settings("where") {
        if first_population.is_none() || column != "collection" {
            let remedy = "Remove the setting. A GENEPOP file has only the column collection, and a BAYES file none.";
            let error = Error::new("The file has no such column.", remedy);
            return Err(error.for_option(&format!("{}.where.{column}", reading.table)));
        }
    }
    if let Some(first_population) = first_population {
        return genepop::read(reading, lines, first_population);
    }
    let error = match reading.control {
        Some(control) if reading.is_baseline() => return bayes::baseline(reading, lines, control),
        Some(control) => return bayes::mixture(reading, lines, control, whole),
        None if lines.iter().take(3).all(only_digits) => Error::new(
            "This looks like a BAYES file, which cannot be read without its control file.",
            "Give that file as table \"control\".",
        ),
        None => Error::new(
            "This is not a genotype file in a known format.",
            "Give a table with the columns collection and indiv and then one or two for each locus, \
             a GENEPOP file with its Pop lines, or BAYES files with their control file.",
        ),
    };
    Err(error.at_row(lines.first().map_or(1, |line| line.0)))
}
