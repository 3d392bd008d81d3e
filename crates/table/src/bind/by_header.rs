//! Columns that their headers name, as a whole or by one word.

use super::binder::{Binder, is_published};
use crate::findings::Findings;
use crate::lexicon::Nature;
use crate::names;
use crate::spec::ColumnSpec;
use crate::usage::{Claim, Kind, Usage, Use};
use cells::number::is_number;
use cells::words::words;
use kernels::order::{Order, distinct};
use messages::error::{Error, quoted};
use messages::text::sentence_list;

/// Numbers of more kinds than this are no names.
const MOST_LABELS: usize = 4;

fn claim(binder: &Binder, at: usize) -> Option<(&'static ColumnSpec, Claim)> {
    let (spec, header, field) = (binder.spec, &binder.headers[at], &binder.fields[at]);
    // "Tower" heads the towers' names, or else their counts.
    let is_counted =
        binder.chosen[at].is_none() && field.mostly(is_number) && distinct(field.sample()).len() > MOST_LABELS;
    let as_count = || names::declared_among(spec, header, &|column| column.kind.is_additive()).filter(|_| is_counted);
    let declared = names::declared(spec, header)
        .map(|own| if own.0.kind == Kind::Text && own.1 > 0 { as_count().unwrap_or(own) } else { own });
    let (column, claim) = match declared {
        Some((column, _)) if binder.chosen[at].is_some() => return Some((column, Claim::Chosen)),
        Some((column, 0)) => return Some((column, Claim::Name)),
        Some(_) if spec.takes_any_header() && is_lettered(binder, at) => return None,
        Some((column, rank)) => (column, Claim::Term(rank)),
        None if binder.chosen[at].is_some() || binder.spread(at).is_some() || is_published(header) => return None,
        None => {
            let fits = |column: &&ColumnSpec| names::scale(header) != 0.01 || column.kind.takes_percentages();
            let (named, parts) = (|cells: &[String]| names::named(spec, &cells.join(" ")).filter(fits), &field.parts);
            let lower =
                || Some(((1..parts.len()).find_map(|from| named(&parts[from..]))?, Claim::Cell { is_upper: false }));
            let upper =
                || Some(((1..parts.len()).rev().find_map(|to| named(&parts[..to]))?, Claim::Cell { is_upper: true }));
            let whole = names::loosely_declared(spec, header).map(|column| (column, Claim::Words));
            whole.or_else(lower).or_else(|| upper().filter(|_| spec.others.is_none()))?
        }
    };
    // A name is not a count, whatever its header, and "Fish Creek" over numbers is no column of creeks.
    let is_filled = field.sample().next().is_some();
    let is_unsuited = match column.kind {
        Kind::Date => claim >= Claim::Words && is_filled && !field.suits(column.kind),
        Kind::Text => {
            claim >= Claim::Words && spec.others.is_some_and(|others| others.expects(header)) && field.mostly(is_number)
        }
        _ => is_filled && field.mostly(is_word) && !field.sample().any(is_number),
    };
    // Rows cannot be told apart by a label that most of them lack.
    let is_sparse = column.kind == Kind::Text && column.is_time && !field.is_mostly_filled();
    (!is_unsuited && !is_sparse).then_some((column, claim))
}

/// Whether it is one of a run such as A, B, C, and so no symbol.
fn is_lettered(binder: &Binder, at: usize) -> bool {
    let letter =
        |at: usize| binder.headers.get(at).filter(|header| header.len() == 1).map(|header| header.as_bytes()[0]);
    letter(at).is_some_and(|own| letter(at.wrapping_sub(1)) == Some(own - 1) || letter(at + 1) == Some(own + 1))
}

/// Words, and not a slip in a number or a spreadsheet's error.
fn is_word(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic)
}

/// Of rivals the best is taken, and the audit asks about the rest. Two that are alike in every way are refused.
pub(super) fn whole(binder: &mut Binder, findings: &mut Findings) {
    let claims: Vec<_> = binder.free().into_iter().filter_map(|at| Some((at, claim(binder, at)?))).collect();
    let mut renamed = Vec::new();
    let (first, later): (Vec<&ColumnSpec>, Vec<_>) =
        binder.spec.columns.iter().partition(|column| column.beside.is_empty());
    for column in first.into_iter().chain(later) {
        let is_rival = |(own, claim): &(&ColumnSpec, Claim)| {
            own.name == column.name && (*claim < Claim::Words || binder.may_have(column))
        };
        let mut rivals: Vec<(Claim, usize)> =
            claims.iter().filter(|(_, own)| is_rival(own)).map(|(at, (_, claim))| (*claim, *at)).collect();
        rivals.order();
        thin_out(binder, &mut rivals);
        let Some(&(claim, at)) = rivals.first() else { continue };
        match rivals.get(1).filter(|(other, _)| *other == claim) {
            Some(_) if claim >= Claim::Words && binder.spec.others.is_some() && !binder.needs(column) => continue,
            Some(&(_, other)) if claim != Claim::Words || !column.kind.is_numeric() => {
                let [one, two] = [at, other].map(|at| quoted(&binder.fields[at].header()));
                let problem = format!("Both {one} and {two} could be the column {}.", column.name);
                let error = Error::new(problem, binder.how_to_ignore(other, findings));
                let error = error.offering(binder.either(at, other, column.name, column.kind, findings));
                findings.problem(None, binder.fields[other].columns.first().copied(), error);
            }
            _ => {}
        }
        binder.give(at, column, claim);
        if claim > Claim::Name {
            renamed.push(format!("{} as {}", quoted(&binder.headers[at]), column.name));
        }
    }
    if !renamed.is_empty() {
        findings.note(format!("Columns read by another name: {}.", sentence_list(renamed)));
    }
}

/// A copy of the first is no rival, and nor is a code or an empty column beside values that change.
fn thin_out(binder: &Binder, rivals: &mut Vec<(Claim, usize)>) {
    let texts = |at: usize| binder.fields[at].entries.iter().map(|entry| entry.text);
    let is_code = |at: usize| texts(at).len() > 4 && texts(at).all(|text| Some(text) == texts(at).next());
    if rivals.iter().any(|(_, at)| !is_code(*at)) {
        rivals.retain(|(claim, at)| *claim <= Claim::Name || !is_code(*at));
    }
    if let Some(&(_, first)) = rivals.first() {
        rivals.retain(|(claim, at)| *at == first || *claim <= Claim::Name || !texts(*at).eq(texts(first)));
    }
}

/// A word in a longer header picks the default, where the values suit it. The audit asks about each such guess.
pub(super) fn in_part(binder: &mut Binder) {
    let spec = binder.spec;
    let (needed, rest): (Vec<&ColumnSpec>, Vec<_>) = spec.columns.iter().partition(|column| column.required);
    for column in needed.into_iter().chain(rest) {
        let is_needed = binder.needs(column);
        let is_key = column.kind == Kind::Text && spec.unique.contains(&column.name);
        let is_wanted = !binder.has(column.name)
            && !binder.settings.gives(column.name)
            && binder.may_have(column)
            && (is_key || (!spec.takes_any_header() && (column.kind.is_numeric() || column.heads.is_some())));
        if !is_needed && !is_wanted {
            continue;
        }
        let meaning = |at: usize| spec.lexicon.read(&binder.headers[at]);
        let is_rival = |at: &usize| {
            let (header, field, own) = (&binder.headers[*at], &binder.fields[*at], meaning(*at));
            let is_about = names::about(spec, &own).next().is_some_and(|likeliest| likeliest.name == column.name)
                || (is_needed
                    && (own.is_about(column.concepts)
                        || (column.kind.is_additive()
                            && !spec.takes_any_header()
                            && own.is_head_known
                            && own.nature() == Some(Nature::Part))));
            is_about
                && !(column.is_counted() && names::is_ratio(header))
                && field.suits(column.kind)
                && (is_needed || !is_key || (field.mostly(is_word) && field.is_mostly_filled()))
                && (spec.scale(header) != 0.01 || column.kind.takes_percentages())
                && column.heads.is_none_or(|heads| {
                    column.is_named || 2 * field.sample().filter(|text| heads(text)).count() > field.sample().count()
                })
                && (is_needed || !(column.is_named || spec.others.is_some_and(|others| others.expects(header))))
        };
        let mut rivals: Vec<usize> = binder.unknown().into_iter().filter(is_rival).collect();
        let is_part = |at: usize| meaning(at).has_nature(Nature::Part);
        // "Returns by age" goes with the column of ages, and "Total recruits" does not.
        let partners = || spec.columns.iter().filter(|other| column.beside.contains(&other.name));
        let is_apart = |at: usize| !partners().any(|other| meaning(at).has(other.concepts));
        rivals.order_by_key(|at| (is_part(*at), is_apart(*at), !meaning(*at).is_known()));
        let Some((&first, rest)) = rivals.split_first() else { continue };
        // Males and females, or adults and jacks, make up one count.
        let are_parts = column.kind.is_additive() && is_part(first);
        if !are_parts && !is_needed && !rest.is_empty() {
            continue;
        }
        binder.give(first, column, Claim::Word);
        // "Natural spawners" are among "Natural and hatchery spawners".
        let whole = words(&binder.headers[first]);
        let is_apart = |at: &&usize| are_parts && !words(&binder.headers[**at]).iter().all(|word| whole.contains(word));
        let parts: Vec<&usize> = rest.iter().filter(is_apart).collect();
        for at in parts {
            let name = format!("+{}", column.name);
            binder.uses[*at] = Some(Use { name, kind: column.kind, usage: Usage::Part, claim: Claim::Word });
        }
    }
}
