//! Columns of standard errors, CVs and variances, and the estimates that they belong to.

use super::binder::Binder;
use crate::findings::Findings;
use crate::names;
use crate::usage::{Claim, Kind, Usage, Use};
use messages::text::sentence_list;

pub(super) fn bind(binder: &mut Binder, findings: &mut Findings) {
    let mut placed = Vec::new();
    // By the user's own headers, so that an SE stays with its column whatever that is read as.
    let squashed: Vec<String> =
        binder.fields.iter().map(|field| names::squash(field.header().split('(').next().unwrap_or_default())).collect();
    for at in binder.free() {
        let Some((suffix, stem)) = binder.spread(at) else { continue };
        let declared = names::named(binder.spec, &stem).map(|column| column.name);
        let is_called = |other: &usize| {
            binder.uses[*other]
                .as_ref()
                .is_some_and(|used| Some(used.name.as_str()) == declared || names::squash(&used.name) == stem)
        };
        let owner = match stem.as_str() {
            "" => owner_by_place(binder, at),
            _ if binder.chosen[at].is_some() => {
                (0..binder.fields.len()).find(is_called).or_else(|| squashed.iter().position(|header| *header == stem))
            }
            _ => {
                squashed.iter().position(|header| *header == stem).or_else(|| (0..binder.fields.len()).find(is_called))
            }
        };
        let name = match owner {
            Some(owner) => binder.uses[owner]
                .as_ref()
                .filter(|used| used.kind.is_numeric() && !matches!(used.usage, Usage::Spread(_)))
                .map(|used| used.name.clone()),
            None => declared.map(String::from).or_else(|| {
                stem.strip_prefix("published").map(|_| {
                    let name = names::snake_case(&binder.headers[at]);
                    name.rsplit_once('_').map_or(name.clone(), |(name, _)| name.into())
                })
            }),
        };
        let Some(name) = name else { continue };
        if stem.is_empty() {
            placed.push(format!(
                "column {} as the {} of {name}",
                binder.fields[at].position.unwrap_or(0) + 1,
                if suffix == "variance" { suffix.into() } else { suffix.to_uppercase() }
            ));
        }
        binder.uses[at] = Some(Use {
            name: format!("{name}_{suffix}"),
            kind: Kind::Amount,
            usage: Usage::Spread(owner),
            claim: Claim::Name,
        });
    }
    if !placed.is_empty() {
        findings.note(format!("Columns read by their place: {}.", sentence_list(placed)));
    }
}

/// A column headed only "SE" belongs to the nearest on its left that is not a sample size or a label.
fn owner_by_place(binder: &Binder, at: usize) -> Option<usize> {
    let is_passed = |other: &usize| {
        let exact = |used: &Use| used.usage == Usage::Declared && (used.kind == Kind::Count || !used.kind.is_numeric());
        binder.uses[*other].as_ref().is_some_and(exact)
            && binder.spec.columns.iter().filter(|column| column.uncertain).count() == 1
            || binder.spread(*other).is_some()
                && binder.uses[*other].as_ref().is_none_or(|used| used.usage != Usage::Declared)
    };
    (0..at).rev().find(|other| !is_passed(other))
}
