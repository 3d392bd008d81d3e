//! Dividing each part of the run by age or sex, with its own composition or one that it borrows.

use super::ledger::{Ledger, Part};
use crate::error::{Error, Result, quoted};
use crate::fishery::ages::class::{By, Class};
use crate::fishery::ages::compositions::{Compositions, Shares};
use crate::fishery::ages::stratified::{Design, TELLING_SAMPLE};
use crate::fishery::components::roles::{self, Role};
use crate::method::{Inputs, Options};
use crate::order::{distinct, mapped};
use crate::report::{Findings, Report};
use crate::text::sentence_list;
use std::collections::{BTreeMap, BTreeSet};
use table::Row;

/// One year's ledger for each class.
pub(super) struct Divided<'a> {
    pub whole: &'a Ledger,
    pub classes: Vec<(Class, Ledger)>,
    /// For each part, the effective size of the sample that divides it. `None` when that is not known.
    pub sizes: Vec<Option<f64>>,
    /// For each part, the place of the part whose sample that is, and its shares.
    pub sources: Vec<Option<(usize, Shares)>>,
    /// The count's, which stand for the run's when a blank leaves the run unknown.
    pub counted: Option<Shares>,
}

pub(super) fn compositions<'a>(
    inputs: &'a Inputs,
    rows: &[Row],
    parts: &[(&'a str, Role)],
    findings: &mut Findings,
) -> Result<Option<Compositions<'a>>> {
    let deaths = inputs.optional("releases").map(|_| super::releases::NAME);
    let names: Vec<&str> = parts.iter().map(|(name, _)| *name).chain(deaths).collect();
    let mut counts = parts.iter().filter(|(_, role)| *role == Role::Count).map(|(name, _)| *name);
    let fish = |name: &str| rows.iter().filter_map(|row| row.number(name)).sum::<f64>();
    // Ages that name no component at all are the largest count's, and the other counts borrow them.
    let is_named = inputs.optional("ages").is_some_and(|table| table.has("component"));
    let count = if is_named { counts.next() } else { counts.max_by(|a, b| fish(a).total_cmp(&fish(b))) };
    let years: Vec<Option<i32>> = rows.iter().map(|row| row.year("year")).collect();
    let read = |table| Compositions::read(table, &names, count, &years, Design::new(&inputs.options), findings);
    inputs.optional("ages").map(read).transpose()
}

pub(super) fn divide<'a>(
    compositions: &Compositions,
    by: By,
    ledgers: &'a [Ledger],
    options: &Options,
    report: &mut Report,
) -> Result<Vec<Divided<'a>>> {
    let names: Vec<&str> = ledgers[0].parts.iter().map(|part| part.name.as_str()).collect();
    let counts: Vec<usize> = (0..names.len()).filter(|at| ledgers[0].parts[*at].role == Role::Count).collect();
    let lenders = lenders(&names, options)?;
    let (mut years, mut borrowed, mut lacking, mut exact) = (Vec::new(), BTreeSet::new(), Vec::new(), BTreeSet::new());
    for ledger in ledgers {
        let parts: Vec<_> = ledger.parts.iter().map(|part| (part.name.as_str(), part.fish.as_ref())).collect();
        let own = compositions.of_year(ledger.year, &parts, by, TELLING_SAMPLE)?;
        let source = |at: usize| {
            let chosen = lenders.get(names[at]).and_then(|lender| names.iter().position(|name| name == lender));
            let others = chosen.as_ref().map_or(&counts[..], std::slice::from_ref);
            [at].iter().chain(others).copied().find(|at| own[*at].is_some())
        };
        let shares = |at: usize| own[source(at)?].as_ref();
        let filled = || (0..names.len()).filter(|at| parts[*at].1.is_none_or(|fish| fish.value() != 0.0));
        if own.iter().all(Option::is_none) || filled().any(|at| source(at).is_none()) {
            lacking.push(ledger.year.map_or("this year".into(), |year| year.to_string()));
            continue;
        }
        let loans = filled().filter_map(|at| Some((at, source(at).filter(|lender| *lender != at)?)));
        borrowed.extend(loans.map(|(at, lender)| format!("{} from {}", names[at], names[lender])));
        let is_exact = |shares: &Shares| shares.size.is_none() && shares.by_class.len() > 1;
        exact.extend(own.iter().zip(&names).filter(|(own, _)| own.as_ref().is_some_and(is_exact)).map(|one| *one.1));
        let of_class = |class: &Class| {
            let part = |(at, part): (usize, &Part)| {
                let share = shares(at).and_then(|shares| shares.by_class.get(class)).cloned().unwrap_or_default();
                Part { fish: part.fish.as_ref().map(|fish| fish * share), name: part.name.clone(), role: part.role }
            };
            (*class, Ledger { year: ledger.year, parts: ledger.parts.iter().enumerate().map(part).collect() })
        };
        let classes = distinct(own.iter().flatten().flat_map(|shares| shares.by_class.keys()));
        let sizes = (0..names.len()).map(|at| shares(at)?.size).collect();
        let sources = (0..names.len()).map(|at| source(at).zip(shares(at).cloned())).collect();
        let counted = counts.iter().find_map(|at| shares(*at)).cloned();
        years.push(Divided {
            whole: ledger,
            classes: classes.into_iter().map(of_class).collect(),
            sizes,
            sources,
            counted,
        });
    }
    if by != By::Both {
        report.hear(|findings| {
            tell(findings, by, [sentence_list(borrowed), sentence_list(lacking), sentence_list(exact)])
        });
    }
    Ok(years)
}

fn tell(findings: &mut Findings, by: By, [borrowed, lacking, exact]: [String; 3]) {
    let (kind, kinds, title) = if by == By::Age { ("age", "ages", "Ages") } else { ("sex", "sexes", "Sexes") };
    if !borrowed.is_empty() {
        findings.note(format!(
            "{title} are borrowed where a component has no samples: {borrowed}. That assumes no selection by {kind}."
        ));
    }
    if !lacking.is_empty() {
        findings.warn(format!(
            "There is no run by {kind} for {lacking}, where a component has no {kinds} of its own or to borrow."
        ));
    }
    if !exact.is_empty() {
        findings.warn(format!(
            "The {kinds} of {exact} have no SE or sample size, so the SEs by {kind} leave out their sampling error."
        ));
    }
}

/// From `borrow_ages`: the component that each borrows from.
fn lenders<'a>(names: &[&'a str], options: &Options) -> Result<BTreeMap<&'a str, &'a str>> {
    let pair = |text: &str| {
        let malformed =
            || Error::new(format!("{} is not a pair of components.", quoted(text)), "Write it like sport=weir_count.");
        let (borrower, lender) = text.split_once('=').ok_or_else(malformed)?;
        Ok((roles::find(names, borrower)?, roles::find(names, lender)?))
    };
    let pairs = options.list("borrow_ages").unwrap_or_default().into_iter().map(pair);
    pairs.collect::<Result<Vec<_>>>().map(mapped).map_err(|error| error.for_option("borrow_ages"))
}
