//! What a reader is told: the table's settings, and the files read before it.

use super::control::Control;
use crate::choice::Choice;
use crate::method::Options;
use crate::methods::genetic_mixture::answers::{adding, listed};
use crate::methods::genetic_mixture::genotypes::Collection;

const MISSING: [&str; 9] = ["", "NA", "N/A", "#N/A", "NAN", "NULL", "?", ".", "-9"];

pub(in crate::methods::genetic_mixture) struct Reading<'a> {
    pub(super) table: &'static str,
    pub(super) options: &'a Options,
    pub(super) control: Option<&'a Control>,
    /// The baseline's, once it is read.
    pub(super) populations: &'a [Collection],
    marks: Vec<String>,
    pub(super) zero_is_allele: bool,
}

impl<'a> Reading<'a> {
    pub fn new(
        table: &'static str,
        options: &'a Options,
        control: Option<&'a Control>,
        populations: &'a [Collection],
    ) -> Self {
        let marks = listed(options, &format!("{table}.missing"));
        let zero_is_allele = listed(options, "keep_alleles").iter().any(|name| name == "0");
        Self { table, options, control, populations, marks, zero_is_allele }
    }

    pub(super) fn is_baseline(&self) -> bool {
        self.table == "baseline"
    }

    /// Whether the cell is blank or a mark for no call. Zeros are not judged here.
    pub(super) fn is_missing(&self, cell: &str) -> bool {
        MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
            || self.marks.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
    }

    /// The choice that makes `mark` mean no call.
    pub(super) fn as_missing(&self, mark: &str) -> Choice {
        let choice = Choice::new(format!("{} means no call", crate::error::quoted(mark)));
        adding(choice, self.options, &format!("{}.missing", self.table), &[mark.into()])
    }

    /// Each column that has a setting `TABLE.kind.COLUMN`, with that setting's items.
    pub(super) fn settings(&self, kind: &str) -> Vec<(&'a str, Vec<String>)> {
        let (prefix, mut found) = (format!("{}.{kind}.", self.table), Vec::new());
        for option in self.options.resolved().keys() {
            if let Some(column) = option.strip_prefix(&prefix) {
                let items = listed(self.options, option);
                if !items.is_empty() {
                    found.push((column, items));
                }
            }
        }
        found
    }
}

/// Whether the cell is one of `wanted`, or within a range there such as 1980-2010.
pub(super) fn is_wanted(cell: &str, wanted: &[String]) -> bool {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    let within = |item: &str| {
        let (first, last) = item.split_once(['-', '–']).unwrap_or((item, item));
        Some((number(first)?..=number(last)?).contains(&number(cell)?))
    };
    // A name may itself hold a comma.
    wanted.join(", ").eq_ignore_ascii_case(cell)
        || wanted.iter().any(|item| item.eq_ignore_ascii_case(cell) || within(item) == Some(true))
}
