//! A stock's past escapements, for the goals that need nothing else.

mod lines;

use crate::error::Result;
use crate::fishery::lexicon;
use crate::method::{OptionSpec, Options, one_of};
use crate::order::Order;
use crate::report::Findings;
use crate::text::sentence_list;
use table::{ColumnSpec, Kind, Row, Table};

one_of! {
    pub(crate) enum Years for "years" {
        All = ("all", "All"),
        Odd = ("odd", "Odd years only"),
        Even = ("even", "Even years only"),
    }
}

const MOST_YEARS: usize = 1000;

pub(crate) const YEAR: ColumnSpec = ColumnSpec::new("year", Kind::Year, "The year of the count.").means(&[
    lexicon::YEAR,
    lexicon::BROOD_YEAR,
    lexicon::RUN_YEAR,
]);
pub(crate) const ESCAPEMENT: ColumnSpec =
    ColumnSpec::new("escapement", Kind::Amount, "The fish counted. Blank for a year with no count.").means(&[
        lexicon::ESCAPEMENT,
        lexicon::WEIR,
        lexicon::SONAR,
        lexicon::COUNT,
        lexicon::PEAK,
        lexicon::INDEX,
    ]);
pub(crate) const YEARS: OptionSpec = OptionSpec::one_of::<Years>("Years")
    .help("Pink salmon of odd and even years are separate lines, each with its own goal.");

pub(crate) fn is_wanted(year: i32, options: &Options) -> bool {
    !options.is(if year % 2 == 0 { Years::Odd } else { Years::Even })
}

/// In order of year.
pub(crate) fn read(
    table: &Table,
    options: &Options,
    fewest: usize,
    findings: &mut Findings,
) -> Result<Vec<(i32, f64)>> {
    if table.rows().len() > MOST_YEARS {
        return Err(table.error(format!("There are more than {MOST_YEARS} rows."), "Give one row for each year."));
    }
    let (mut history, mut blank) = (Vec::new(), Vec::new());
    for row in table.rows() {
        let year = row.need("year", Row::year)?;
        match row.number("escapement") {
            _ if !is_wanted(year, options) => {}
            Some(fish) => history.push((year, fish)),
            None => blank.push(year),
        }
    }
    let refuse = |problem: &str, remedy: &str| Err(table.error(problem, remedy).in_column("escapement"));
    if history.len() < fewest {
        return refuse("Too few years have an escapement.", &format!("Give at least {fewest}."));
    }
    if history.iter().all(|(_, fish)| *fish == history[0].1) {
        return refuse("Every escapement is the same, so there is no range to give.", "Check the column.");
    }
    if !blank.is_empty() {
        findings.note(format!("Left out for want of an escapement: {}.", sentence_list(blank)));
    }
    history.order_by_key(|(year, _)| *year);
    if !options.is_given("years") {
        lines::ask(table, &history, findings);
    }
    Ok(history)
}
