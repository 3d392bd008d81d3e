//! Columns whose headers say nothing: known by what they hold, or by their order.

use super::binder::Binder;
use crate::findings::Findings;
use crate::lexicon::Nature;
use crate::names;
use crate::shape::calendar::is_month;
use crate::spec::ColumnSpec;
use crate::usage::{Claim, Kind};
use cells::date::is_date;
use cells::number::is_number;
use cells::words::is_value;
use messages::error::quoted;

fn give(binder: &mut Binder, at: usize, column: &ColumnSpec, why: &str, findings: &mut Findings) {
    findings.note(format!("{} is read as {}, {why}.", quoted(&binder.headers[at]), column.name));
    binder.give(at, column, Claim::Values);
}

/// Years and dates show what they are, and so does a column of labels with an empty corner above it.
pub(super) fn keys(binder: &mut Binder, findings: &mut Findings) {
    for column in binder.spec.columns.iter() {
        let holds = |at: &usize| {
            let (mut cells, unnamed) = (binder.cells(*at), binder.fields[*at].parts.is_empty());
            if column.kind == Kind::Date && binder.chosen[*at].is_none() && names::squash(&binder.headers[*at]) == "day"
            {
                return binder.fields.iter().any(is_month);
            }
            let open = binder.chosen[*at].is_none() && (unnamed || column.required) && cells.clone().next().is_some();
            open && match column.kind {
                Kind::Year => (*at == 0 || column.required) && cells.all(|text| names::as_year(text).is_some()),
                Kind::Date => cells.all(|text| is_date(text) && !is_number(text)),
                Kind::Text => unnamed && *at == 0 && !cells.any(is_value),
                Kind::Count | Kind::Amount | Kind::Net | Kind::Proportion | Kind::Number => false,
            }
        };
        if !binder.has(column.name)
            && let [at] = binder.free().into_iter().filter(holds).collect::<Vec<_>>()[..]
        {
            give(binder, at, column, "from what it holds", findings);
        }
    }
}

/// Where one amount is lacking, and one column could be it.
pub(super) fn only_candidates(binder: &mut Binder, findings: &mut Findings) {
    let spec = binder.spec;
    let lacking: Vec<&ColumnSpec> = spec.columns.iter().filter(|column| binder.needs(column)).collect();
    let [column] = lacking[..] else { return };
    let meaning = |at: usize| spec.lexicon.read(&binder.headers[at]);
    let could_be = |at: &usize| {
        let field = &binder.fields[*at];
        let is_key = field.is_serial() || field.suits(Kind::Year) || meaning(*at).nature() >= Some(Nature::Share);
        field.position.is_some() && field.suits(column.kind) && !is_key && !names::is_ratio(&binder.headers[*at])
    };
    let candidates: Vec<usize> = binder.unknown().into_iter().filter(could_be).collect();
    // "Estimate" or "Value" is what the table is about, whatever stands beside it.
    let is_bare = |at: &&usize| meaning(**at).core.is_empty() && !binder.fields[**at].parts.is_empty();
    if let [at] = candidates.iter().filter(is_bare).collect::<Vec<_>>()[..]
        && candidates.len() > 1
        && column.kind.is_additive()
        && spec.others.is_none()
    {
        return binder.give(*at, column, Claim::Word);
    }
    // A header that names another amount is believed.
    let is_possible =
        |at: usize| meaning(at).nature() != Some(Nature::Amount) && spec.scale(&binder.headers[at]) != 0.01;
    if let [at] = candidates[..]
        && column.kind.is_additive()
        && is_possible(at)
    {
        // Beside other figures, the table may do without it.
        match binder.uses.iter().flatten().any(|used| used.kind.is_measure()) {
            true => binder.give(at, column, Claim::Word),
            false => give(binder, at, column, "as no other column could be", findings),
        }
    }
}

/// With no header, columns are taken in the method's order, but only when their number leaves no choice.
pub(super) fn by_order(binder: &mut Binder, findings: &mut Findings) {
    let free = binder.unknown();
    if free.is_empty() || binder.fields.iter().any(|field| field.position.is_some() && !field.parts.is_empty()) {
        return;
    }
    let spec = binder.spec;
    let lacking = || spec.columns.iter().filter(|column| !binder.has(column.name));
    let required: Vec<&ColumnSpec> = lacking().filter(|column| column.required).collect();
    let in_form: Vec<&ColumnSpec> =
        spec.form.iter().filter_map(|name| lacking().find(|column| column.name == *name)).collect();
    let all = if spec.others.is_none() { lacking().collect() } else { Vec::new() };
    let Some(order) = [required, in_form, all].into_iter().find(|order| order.len() == free.len()) else {
        return findings.note("The table has no header, so its columns are known by their numbers.");
    };
    let guesses = messages::text::sentence_list(
        free.iter()
            .zip(&order)
            .map(|(at, column)| format!("{} as {}", binder.headers[*at].to_lowercase(), column.name)),
    );
    findings.note(format!("The table has no header, so it is read with {guesses}."));
    free.into_iter().zip(order).for_each(|(at, column)| binder.give(at, column, Claim::Position));
}
