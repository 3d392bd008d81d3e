//! Shares from the fish sampled, weighted by stratum.

use super::sample::{Entry, Sample, Shares, is_in_fish, outermost};
use crate::error::Result;
use crate::fishery::ages::class::{By, Class};
use crate::fishery::ages::stratified::{Composition, Design, Stratum, pools};
use crate::fishery::ages::{Fish, LARGE_SAMPLE};
use crate::fishery::strata::in_order;
use crate::method::Measured;
use crate::order::distinct;
use crate::stats::Estimate;
use std::collections::BTreeMap;
use table::{Row, SettingSpec, has_word};

const MOST_STRATA: usize = 400;

pub(super) const NUMBERS: SettingSpec = SettingSpec {
    name: "numbers",
    title: "Whole numbers with no SE are",
    values: &[("sampled", "Fish that were sampled"), ("estimated", "Estimates of all the fish")],
};

fn stratum_of<'a>(entry: &Entry<'a>) -> &'a str {
    entry.row.text("stratum").unwrap_or("All")
}

/// Each stratum with its total, in order. A total may stand on one of its rows or on all of them.
pub(super) fn strata(entries: &[Entry], part: &str) -> Result<Vec<Stratum>> {
    if entries.iter().all(|entry| entry.row.number("stratum_total").is_none()) {
        return Ok(Vec::new());
    }
    let mut names: Vec<&str> = Vec::new();
    for entry in entries {
        names
            .extend(Some(stratum_of(entry)).filter(|name| names.iter().all(|known| !known.eq_ignore_ascii_case(name))));
        if names.len() > MOST_STRATA {
            return Err(entry.row.error("stratum", format!("There are over {MOST_STRATA} strata."), "Pool some."));
        }
    }
    let stratum = |at: usize| {
        let name = names[at];
        let rows = || entries.iter().filter(|one| stratum_of(one).eq_ignore_ascii_case(name)).map(|one| one.row);
        let given = rows().find(|row| row.number("stratum_total").is_some()).or(rows().next()).expect("a row");
        let label = if names.len() > 1 { format!("Total of {part}, {name}") } else { format!("Total of {part}") };
        let total = given.need("stratum_total", |row, column| row.estimate(column, &label))?;
        if let Some(row) = rows().find(|row| row.number("stratum_total").is_some_and(|own| own != total.value())) {
            let problem = format!("Row {} gives this stratum another total.", given.line());
            return Err(row.error("stratum_total", problem, "Give the fish of the whole stratum, of every age."));
        }
        Ok(Stratum { name: name.into(), total: Some(total), fish: Vec::new() })
    };
    in_order(&names).unwrap_or((0..names.len()).collect()).into_iter().map(stratum).collect()
}

/// The rows to count for this division. `None` when they are not fish sampled from the `fish` of the part,
/// or when that is in `doubt`.
pub(super) fn counted<'a>(sample: &Sample<'a>, by: By, fish: f64, doubt: &dyn Fn()) -> Result<Option<Vec<Entry<'a>>>> {
    let entries = &sample.entries;
    let count = |entry: &Entry| entry.row.number("number").unwrap_or(0.0);
    // A blank sex is a fish that was not sexed, unless such rows repeat the sums of the others.
    let repeats = |margin: &Entry| {
        let is_inside = |one: &&Entry| {
            one.class.within(By::Both).is_some()
                && [By::Age, By::Sex].iter().any(|by| one.class.within(*by) == Some(margin.class))
                && stratum_of(one) == stratum_of(margin)
        };
        entries.iter().filter(is_inside).map(count).sum::<f64>() == count(margin)
    };
    let mut coarse = entries.iter().filter(|one| {
        one.class.within(By::Both).is_none()
            && one.is_margin.is_none()
            && count(one) > 0.0
            && (one.class.age.is_some() || one.class.sex.is_some())
    });
    let has_margins =
        entries.iter().any(|one| one.is_margin == Some(true)) || (coarse.clone().count() > 1 && coarse.all(repeats));
    let within = entries.iter().copied().filter(|one| one.class.within(by).is_some());
    let chosen: Vec<Entry> = if has_margins { outermost(entries, by) } else { within.collect() };
    let is_count = |row: Row| {
        row.printed("number").is_some_and(|cell| cell.value.fract() == 0.0 && !cell.percent)
            && ["proportion", "sample_size", "effective_sample_size"].iter().all(|column| row.number(column).is_none())
            && row.se("number").is_none()
    };
    match entries.iter().find(|entry| !is_count(entry.row)) {
        Some(Entry { row, .. }) if !sample.strata.is_empty() => Err(row
            .error("number", "Strata are weighted from the fish sampled.", "Give whole numbers of fish, with no SE.")
            .offering(vec![row.table().ignoring("stratum_total")])),
        Some(_) => Ok(None),
        None => {
            // The largest division tells a sample from the numbers of a whole run.
            let sum = |by: &By| outermost(entries, *by).iter().map(count).sum::<f64>();
            let most = [By::Age, By::Sex].iter().map(sum).fold(chosen.iter().map(count).sum(), f64::max);
            super::estimated::check_repeats(&chosen)?;
            // More fish sampled than there were means that the part is in thousands.
            let is_apart = most < 0.99 * fish
                || (most > 1.1 * fish && most <= LARGE_SAMPLE && !(0.9..1.1).contains(&(most / fish / 1e3)));
            let table = entries[0].row.table();
            // An escapement by age is less than its count, but seldom as little of it as a sample is.
            let is_many =
                most > LARGE_SAMPLE || table.header("number").is_some_and(|one| has_word(one, &["abundance"]));
            let is_sample = match table.given(&NUMBERS) {
                _ if !sample.strata.is_empty() => true,
                Some(given) => given == "sampled",
                None if is_many && (0.25 * fish..0.99 * fish).contains(&most) => {
                    doubt();
                    false
                }
                None => most > 2.0 && is_apart,
            };
            Ok(is_sample.then_some(chosen))
        }
    }
}

/// A part with no strata is one stratum of its own `fish`.
fn filled(sample: &Sample, entries: &[Entry], fish: f64) -> Vec<Stratum> {
    let whole = [Stratum {
        name: String::new(),
        total: Some(Estimate::exact(if fish > 0.0 { fish } else { 1.0 })),
        fish: Vec::new(),
    }];
    let fill = |Stratum { name, total, .. }: &Stratum| {
        let own = entries.iter().filter(|one| sample.strata.is_empty() || stratum_of(one).eq_ignore_ascii_case(name));
        let fish = |Entry { row, class, .. }: &Entry| Fish {
            age: class.age,
            sex: class.sex,
            length: None,
            count: row.number("number").unwrap_or(0.0),
        };
        Stratum { name: name.clone(), total: total.clone(), fish: own.map(fish).collect() }
    };
    if sample.strata.is_empty() { &whole[..] } else { &sample.strata }.iter().map(fill).collect()
}

pub(super) fn has_thin_strata(sample: &Sample, design: Design) -> bool {
    !sample.strata.is_empty()
        && !pools(&filled(sample, &sample.entries, 0.0), design, &|one| one.age.is_some()).1.is_empty()
}

/// `None` with under two fish.
pub(super) fn shares(
    sample: &Sample,
    entries: &[Entry],
    by: By,
    fish: f64,
    label: &str,
    design: Design,
) -> Option<Shares> {
    let classes: Vec<Class> = distinct(entries.iter().filter_map(|one| one.class.within(by))).into_iter().collect();
    let classify = |one: &Fish| classes.binary_search(&Class { age: one.age, sex: one.sex }.within(by)?).ok();
    let strata = filled(sample, entries, fish);
    let is_finite = !sample.strata.is_empty() || is_in_fish(strata[0].fish.iter().map(|one| one.count).sum(), fish);
    let design = Design { finite_population: design.finite_population && is_finite, ..design };
    let found = Composition::estimate(&strata, design, label, classes.len(), &classify)?;
    let (size, mut by_class) = (Some(found.worth()), BTreeMap::new());
    by_class.extend(classes.iter().copied().zip(found.classes.into_iter().map(|class| class.proportion)));
    Some(Shares { by_class, size })
}
