//! Checking a published number against the estimate that follows from the inputs.

mod claims;
mod verdict;

use super::Report;
use super::check::{Check, Verdict};
use super::reported::Reported;
use super::table::{Cell, ResultTable};
use crate::error::Result;
use crate::text::sentence_list;
use table::Table;

/// Sets `published` on each estimate that has a published value, typed in or in a `published_` column.
pub(crate) fn check(report: &mut Report, tables: &[Table], aliases: &[(&str, &str)]) -> Result<()> {
    let mut unmatched = Vec::new();
    let mut claims = claims::from_tables(&report.estimates, tables, aliases, &mut unmatched);
    claims.extend(claims::typed(&report.estimates, &report.options, aliases, &mut unmatched)?);
    let seeded = report.options.get("seed").is_some_and(|seed| !seed.is_null());
    for (index, claim) in claims {
        let estimate = &mut report.estimates[index];
        estimate.published = Some(Check::new(estimate, claim, seeded && !estimate.is_fitted));
    }
    if !unmatched.is_empty() {
        report.note(format!("No one estimate matches {}, so no check is made there.", sentence_list(unmatched)));
    }
    if report.estimates.iter().any(|estimate| estimate.published.is_some()) {
        report.tables.push(table(&report.estimates));
        notices(report);
    }
    Ok(())
}

fn checked(estimates: &[Reported]) -> impl Iterator<Item = (&Reported, &Check)> {
    estimates.iter().filter_map(|estimate| Some((estimate, estimate.published.as_ref()?)))
}

fn table(estimates: &[Reported]) -> ResultTable {
    let with_se = checked(estimates).any(|(_, check)| check.se.is_some());
    let columns = ["Estimate", "Verdict", "Published", "Computed", "Gap", "Rounding allows from", "To"];
    let se_columns = ["Published SE", "Computed SE", "SE verdict"].into_iter().filter(|_| with_se);
    let mut table = ResultTable::new("published", "Check of published numbers", columns.into_iter().chain(se_columns))
        .note("The gap is published less computed. The range is what the inputs could give before they were rounded.");
    for (estimate, check) in checked(estimates) {
        let numbers = [Some(check.value), Some(estimate.value), Some(check.gap), check.lower, check.upper];
        let formats = [check.printed, check.format, check.format.spread(), check.format, check.format];
        let mut cells = vec![Cell::text(estimate.full_label()), Cell::text(check.label)];
        cells.extend(formats.into_iter().zip(numbers).map(|(format, number)| format.cell(number)));

        match &check.se {
            Some(se) => cells.extend([se.format.cell(se.value), se.format.cell(estimate.se), Cell::text(se.label)]),
            None if with_se => cells.extend([Cell::Empty, Cell::Empty, Cell::Empty]),
            None => {}
        }
        table.push(cells);
    }
    table
}

fn notices(report: &mut Report) {
    let differing = |conclusive: bool| {
        let wanted = |check: &Check| check.verdict == Verdict::DoesNotFollow && check.conclusive == conclusive;
        let describe = |(estimate, check): (&Reported, &Check)| {
            let (published, computed) = (check.printed.text(check.value), check.format.text(estimate.value));
            format!("{} at {published} against {computed}", estimate.full_label())
        };
        sentence_list(checked(&report.estimates).filter(|(_, check)| wanted(check)).map(describe))
    };
    let (wrong, unsettled) = (differing(true), differing(false));
    let follow = checked(&report.estimates).filter(|(_, check)| check.verdict != Verdict::DoesNotFollow).count();
    let all = checked(&report.estimates).count();
    if !wrong.is_empty() {
        report.warn(format!("What was published does not follow from these inputs for {wrong}."));
    }
    if !unsettled.is_empty() {
        report.note(format!("What was published differs, but by too little to show an error, for {unsettled}."));
    }
    report.note(format!(
        "Published numbers that agree, exactly or within the rounding of the inputs: {follow} of {all}."
    ));
}
