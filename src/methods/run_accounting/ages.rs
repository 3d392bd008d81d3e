//! Splitting each part of the run by age, with its own composition or one that it borrows.

use super::ledger::dated;
use super::ledger::{Ledger, Part};
use crate::error::{Error, Result, quoted};
use crate::fishery::ages::Age;
use crate::fishery::ages::share_variance;
use crate::fishery::ages::{AgeCells, need_total};
use crate::fishery::components::roles::{self, Role};
use crate::method::Options;
use crate::order::distinct;
use crate::report::{Format, Report};
use crate::stats::Estimate;
use crate::table::{Row, Table};
use crate::text::sentence_list;
use std::collections::{BTreeMap, BTreeSet};

/// Printed proportions seldom sum to exactly 1.
const SUM_TOLERANCE: f64 = 0.03;

type Shares = BTreeMap<Age, Estimate>;

/// One year's ledger for each age.
pub(super) struct AgedYear<'a> {
    pub whole: &'a Ledger,
    pub ages: Vec<(Age, Ledger)>,
}

pub(super) fn split<'a>(
    table: &Table,
    ledgers: &'a [Ledger],
    options: &Options,
    report: &mut Report,
) -> Result<Vec<AgedYear<'a>>> {
    let names: Vec<&str> = ledgers[0].parts.iter().map(|part| part.name.as_str()).collect();
    let counts: Vec<&str> =
        ledgers[0].parts.iter().filter(|part| part.role == Role::Count).map(|part| part.name.as_str()).collect();
    let cells = AgeCells::new(table, report);
    let lenders = lenders(&names, options)?;
    let mut samples: BTreeMap<(Option<i32>, &str), Vec<Row>> = BTreeMap::new();
    for row in table.rows() {
        let name = if row.text("component").is_some() { super::read::component(row, &names)? } else { counts[0] };
        let year = if ledgers.len() > 1 {
            Some(row.need("year", Row::year)?)
        } else {
            ledgers[0].year.and(row.year("year").or(ledgers[0].year))
        };
        samples.entry((year, name)).or_default().push(row);
    }
    let (mut years, mut borrowed, mut unaged, mut exact) = (Vec::new(), BTreeSet::new(), Vec::new(), BTreeSet::new());
    for ledger in ledgers {
        let mut own: BTreeMap<&str, Shares> = BTreeMap::new();
        for part in &ledger.parts {
            if let Some(rows) = samples.get(&(ledger.year, part.name.as_str())) {
                let shares = composition(rows, part, &cells)?;
                if shares.len() > 1 && shares.values().all(|share| share.variance() == 0.0) {
                    exact.insert(part.name.as_str());
                }
                own.insert(&part.name, shares);
            }
        }
        let ages = || own.values().flat_map(Shares::keys);
        if ages().any(|age| !age.is_ocean()) {
            ages().try_for_each(|age| need_total(*age, table).map(drop))?;
        }
        in_one_notation(&mut own);
        let source = |part: &'a Part| {
            let chosen = lenders.get(part.name.as_str()).map(std::slice::from_ref);
            [part.name.as_str()]
                .into_iter()
                .chain(chosen.unwrap_or(&counts).iter().copied())
                .find(|name| own.contains_key(name))
        };
        let is_empty = |part: &Part| part.fish.as_ref().is_some_and(|fish| fish.value() == 0.0);
        if own.is_empty() || ledger.parts.iter().any(|part| source(part).is_none() && !is_empty(part)) {
            unaged.push(ledger.year.map_or("this year".into(), |year| year.to_string()));
            continue;
        }
        let loans =
            ledger.parts.iter().filter(|part| !is_empty(part)).filter_map(|part| Some((&part.name, source(part)?)));
        borrowed.extend(
            loans.filter(|(name, lender)| name != lender).map(|(name, lender)| format!("{name} from {lender}")),
        );
        let at_age = |age: &Age| {
            let share = |part| source(part).and_then(|name| own[name].get(age)).cloned().unwrap_or_default();
            let parts = ledger.parts.iter().map(|part| Part {
                fish: part.fish.as_ref().map(|fish| fish * share(part)),
                name: part.name.clone(),
                role: part.role,
            });
            (*age, Ledger { year: ledger.year, parts: parts.collect() })
        };
        let ages = distinct(own.values().flat_map(Shares::keys));
        years.push(AgedYear { whole: ledger, ages: ages.into_iter().map(at_age).collect() });
    }
    if !borrowed.is_empty() {
        report.note(format!(
            "Ages are borrowed where a component has no samples: {}. That assumes no selection by age.",
            sentence_list(borrowed)
        ));
    }
    if !unaged.is_empty() {
        report.warn(format!(
            "There is no run by age for {}, where a component has no ages of its own or to borrow.",
            sentence_list(unaged)
        ));
    }
    if !exact.is_empty() {
        report.warn(format!(
            "The ages of {} have no SE or sample size, so the SEs by age leave out their sampling error.",
            sentence_list(exact)
        ));
    }
    Ok(years)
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
    pairs.collect::<Result<_>>().map_err(|error| error.for_option("borrow_ages"))
}

/// European ages cannot be matched to total ages, so a mixture is read as total ages throughout.
fn in_one_notation(compositions: &mut BTreeMap<&str, Shares>) {
    if compositions.values().flat_map(Shares::keys).all(|age| age.is_european()) {
        return;
    }
    for shares in compositions.values_mut() {
        for (age, share) in std::mem::take(shares) {
            *shares.entry(age.as_total()).or_default() += share;
        }
    }
}

/// Shares with the correlations of a multinomial sample, and with each one's own SE where that is given.
fn composition(rows: &[Row], part: &Part, cells: &AgeCells) -> Result<Shares> {
    let first = rows[0];
    let column = if first.number("proportion").is_some() { "proportion" } else { "number" };
    let label = format!("Ages of {}", part.name);
    let given = rows.iter().map(|row| row.need(column, Row::printed)).collect::<Result<Vec<_>>>()?;
    let sum: f64 = given.iter().map(|cell| cell.value).sum();
    if sum == 0.0 || (column == "proportion" && (sum - 1.0).abs() > SUM_TOLERANCE) {
        let problem = format!("{} sum to {}.", dated(&label, first.year("year")), Format::Significant(3).text(sum));
        return Err(first.error(column, problem, "Give every age, so that the shares make up the whole."));
    }
    let total = part.fish.clone().unwrap_or_default();
    let is_sample = column == "number"
        && sum < 0.99 * total.value()
        && sum > 2.0
        && given.iter().all(|cell| cell.value.fract() == 0.0 && !cell.percent);
    let size = rows.iter().find_map(|row| row.number("sample_size")).or(is_sample.then_some(sum));
    let scale = size
        .filter(|n| *n > 1.0)
        .map_or(0.0, |n| if n < total.value() { 1.0 - n / total.value() } else { 1.0 } / (n - 1.0));
    let proportions: Vec<f64> = given.iter().map(|cell| cell.value / sum).collect();
    let mut shares = Shares::new();
    for ((row, cell), unit) in rows.iter().zip(&given).zip(Estimate::composition(&label, &proportions, 1.0)) {
        let p = unit.value();
        let se = match row.se(column) {
            None => scale.sqrt() * unit.se(),
            Some(se) if column == "proportion" => se / sum,
            Some(se) => share_variance(p, se * se, sum, total.variance()).sqrt(),
        };
        let rounding = if is_sample { 0.0 } else { cell.rounding / sum };
        let share = unit.apply(p, if unit.se() > 1e-12 { se / unit.se() } else { 0.0 })
            + Estimate::printed(&label, 0.0, 0.0, rounding);
        let age = cells.of(*row)?;
        if shares.insert(age, share).is_some() {
            let first = rows.iter().find(|other| cells.of(**other).is_ok_and(|other| other == age));
            return Err(row.repeating(*first.unwrap_or(row), "age"));
        }
    }
    Ok(shares)
}
