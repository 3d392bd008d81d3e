//! The order of named strata, which decides whose samples a thin one takes.

use super::analysis::Analysis;
use super::groups::Group;
use crate::choice::Choice;
use crate::fishery::ages::stratified::{Design, Stratum};
use crate::fishery::strata::in_order;
use crate::order::ranked;
use crate::question::Question;
use crate::report::Report;
use crate::text::sentence_list;
use table::Row;

/// Puts named strata in order of their dates, or else of their names. False when nothing but the rows gives an order.
pub(super) fn arrange(strata: &mut Vec<Stratum>, group: &Group) -> bool {
    let first_day = |rows: &[Row], name: &str| {
        let own = rows.iter().filter(|row| row.text("stratum").is_some_and(|own| own.eq_ignore_ascii_case(name)));
        own.filter_map(|row| Some(group.start.day(row.dates("date")?.0))).min()
    };
    let is_named = |stratum: &Stratum| {
        let mut rows = group.totals.iter().chain(&group.samples);
        rows.any(|row| row.text("stratum").is_some_and(|own| own.eq_ignore_ascii_case(&stratum.name)))
    };
    if !strata.iter().all(is_named) {
        return true;
    }
    let day = |one: &Stratum| first_day(&group.totals, &one.name).or_else(|| first_day(&group.samples, &one.name));
    let days: Option<Vec<(i32, &str)>> = strata.iter().map(|one| Some((day(one)?, one.name.as_str()))).collect();
    let by_date = days.map(|days| ranked(days.len(), &|one, other| days[one].cmp(&days[other])));
    let by_name = || in_order(&strata.iter().map(|stratum| stratum.name.as_str()).collect::<Vec<_>>());
    let Some(order) = by_date.or_else(by_name) else { return false };
    let mut unplaced: Vec<Option<Stratum>> = strata.drain(..).map(Some).collect();
    strata.extend(order.into_iter().filter_map(|at| unplaced[at].take()));
    true
}

/// For strata whose order is only that of the rows.
pub(super) fn ask(report: &mut Report, analysis: &Analysis, design: Design) {
    let compositions = [&analysis.by_age, &analysis.by_sex, &analysis.by_both].into_iter().flatten();
    let thin =
        compositions.map(|one| &one.pooled).find(|thin| (1..analysis.strata.len().max(1) - 1).contains(&thin.len()));
    if let Some(thin) = thin.filter(|_| !design.season_fills) {
        let message = format!(
            "The strata have no dates or numbers to put them in order, so {} takes the samples of its neighbour in the \
             table.",
            sentence_list(thin)
        );
        let choices = [("The rows are in order", "neighbour"), ("Use the season's composition", "season")];
        let choices = choices.map(|(label, value)| Choice::setting(label, "unsampled", value));
        report.ask("strata", Question::about("strata", &message, choices.into()));
    }
}
