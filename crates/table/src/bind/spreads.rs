//! Columns of standard errors, CVs and variances, and the estimates that they belong to.

use crate::bind::Assigner;
use crate::findings::Findings;
use crate::names;
use crate::usage::{Kind, Usage, Use};
use messages::text::sentence_list;

impl Assigner<'_> {
    /// The suffix and stem of a column of SEs, CVs or variances. "Harvest (SE)" over "12 (3)" is not one.
    pub(crate) fn spread(&self, at: usize) -> Option<(&'static str, String)> {
        let inline = self.cells(at).any(|text| text.contains(['(', '±']) && !text.starts_with(['(', '±']));
        let last = self.fields[at].parts.last().filter(|_| self.chosen[at].is_none());
        let bare = last.and_then(|last| names::uncertainty(last)).filter(|(_, stem)| stem.is_empty());
        bare.or_else(|| names::uncertainty(&self.headers[at])).filter(|_| !inline)
    }

    pub(crate) fn spreads(&mut self, findings: &mut Findings) {
        let mut placed = Vec::new();
        // By the user's own headers, so that an SE stays with its column whatever that is read as.
        let squashed: Vec<String> = self
            .fields
            .iter()
            .map(|field| names::squash(field.header().split('(').next().unwrap_or_default()))
            .collect();
        for at in self.free() {
            let Some((suffix, stem)) = self.spread(at) else { continue };
            let declared = names::declared(self.spec, &stem).map(|(column, _)| column.name);
            let is_called = |other: &usize| {
                self.uses[*other]
                    .as_ref()
                    .is_some_and(|used| Some(used.name.as_str()) == declared || names::squash(&used.name) == stem)
            };
            let owner = match stem.as_str() {
                "" => self.owner_by_place(at),
                _ if self.chosen[at].is_some() => (0..self.fields.len())
                    .find(is_called)
                    .or_else(|| squashed.iter().position(|header| *header == stem)),
                _ => squashed
                    .iter()
                    .position(|header| *header == stem)
                    .or_else(|| (0..self.fields.len()).find(is_called)),
            };
            let name = match owner {
                Some(owner) => self.uses[owner]
                    .as_ref()
                    .filter(|used| used.kind.is_numeric() && !matches!(used.usage, Usage::Spread(_)))
                    .map(|used| used.name.clone()),
                None => declared.map(String::from).or_else(|| {
                    stem.strip_prefix("published").map(|_| {
                        let name = names::snake_case(&self.headers[at]);
                        name.rsplit_once('_').map_or(name.clone(), |(name, _)| name.into())
                    })
                }),
            };
            let Some(name) = name else { continue };
            if stem.is_empty() {
                placed.push(format!(
                    "column {} as the {} of {name}",
                    self.fields[at].position.unwrap_or(0) + 1,
                    if suffix == "variance" { suffix.into() } else { suffix.to_uppercase() }
                ));
            }
            self.uses[at] =
                Some(Use { name: format!("{name}_{suffix}"), kind: Kind::Amount, usage: Usage::Spread(owner) });
        }
        if !placed.is_empty() {
            findings.note(format!("Columns read by their place: {}.", sentence_list(placed)));
        }
    }

    /// A column headed only "SE" belongs to the nearest on its left that is not a sample size or a label.
    fn owner_by_place(&self, at: usize) -> Option<usize> {
        let is_passed = |other: &usize| {
            let exact =
                |used: &Use| used.usage == Usage::Declared && (used.kind == Kind::Count || !used.kind.is_numeric());
            self.uses[*other].as_ref().is_some_and(exact)
                && self.spec.columns.iter().filter(|column| column.uncertain).count() == 1
                || self.spread(*other).is_some()
                    && self.uses[*other].as_ref().is_none_or(|used| used.usage != Usage::Declared)
        };
        (0..at).rev().find(|other| !is_passed(other))
    }
}
