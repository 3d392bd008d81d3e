//! The rows of one part in one year, and the shares that they give.

use crate::fishery::ages::Age;
use crate::fishery::ages::class::{By, Class};
use crate::fishery::ages::stratified::Stratum;
use crate::stats::Estimate;
use crate::stats::interval::jeffreys_se;
use std::collections::BTreeMap;
use table::Row;

/// One part's division in one year.
#[derive(Clone)]
pub(crate) struct Shares {
    pub by_class: BTreeMap<Class, Estimate>,
    /// The effective sample size. `None` when nothing gives their sampling error.
    pub size: Option<f64>,
}

impl Shares {
    /// A sample under `telling` fish that lacks a class does not show it to be absent, so that share gains an error.
    pub(super) fn allow_for(&mut self, class: Class, telling: f64, label: &str) {
        let is_exact = self.by_class.get(&class).is_none_or(|share| share.value() == 0.0 && share.variance() == 0.0);
        let Some(size) = self.size.filter(|size| is_exact && *size < telling) else { return };
        let missed = Estimate::input(label, 0.0, jeffreys_se(0.0, size));
        self.by_class.values_mut().for_each(|share| *share += &missed * -share.value());
        self.by_class.insert(class, missed);
    }

    /// Where the younger ages have a plus too, it marks summer growth and not a group.
    pub(super) fn plus_group(&self) -> Option<Age> {
        let mut marked = self.by_class.keys().filter_map(|class| class.age).filter(|age| age.is_plus_group());
        marked.next().filter(|first| marked.all(|age| age == *first))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub row: Row<'a>,
    pub class: Class,
    /// Whether it holds every sex or every age, or else fish of which that is not known. `None` when it does not say.
    pub is_margin: Option<bool>,
}

pub(super) struct Sample<'a> {
    pub entries: Vec<Entry<'a>>,
    /// With their totals and no fish. Empty when the table gives no totals.
    pub strata: Vec<Stratum>,
}

impl Sample<'_> {
    /// Whether its rows repeat the other's, figure for figure.
    pub fn repeats(&self, other: &Self) -> bool {
        let figures = |one: &Entry| {
            let numbers =
                ["number", "proportion", "sample_size", "effective_sample_size"].map(|column| one.row.number(column));
            (one.class, one.row.key("stratum"), numbers, one.row.se("number"), one.row.se("proportion"))
        };
        let is_plain = self.strata.is_empty() && other.strata.is_empty();
        is_plain
            && self.entries.len() > 1
            && self.entries.len() == other.entries.len()
            && self.entries.iter().all(|one| other.entries.iter().any(|theirs| figures(one) == figures(theirs)))
    }
}

/// A part that is not whole, and not far more than its sample, may be in thousands.
pub(super) fn is_in_fish(sampled: f64, fish: f64) -> bool {
    sampled <= if fish.fract() == 0.0 { fish } else { fish / 4.0 }
}

/// For each class of this division, its margin, or failing that the rows that make it up.
///
/// Published margins miss their sums a little, by the fish with no age or no sex. A far smaller row is those fish.
pub(super) fn outermost<'a>(entries: &[Entry<'a>], by: By) -> Vec<Entry<'a>> {
    let size = |one: &Entry| one.row.number("proportion").or(one.row.number("number")).unwrap_or(0.0);
    let key = |one: &Entry| Some((one.row.key("stratum"), one.class.within(by)?));
    let is_coarse = |one: &Entry| one.class.within(by) == Some(one.class);
    let mut finer = BTreeMap::new();
    entries.iter().filter(|one| !is_coarse(one)).for_each(|one| *finer.entry(key(one)).or_insert(0.0) += size(one));
    let is_margin = |one: &Entry| {
        is_coarse(one) && one.is_margin.unwrap_or(size(one) >= 0.8 * finer.get(&key(one)).unwrap_or(&0.0))
    };
    let covered = crate::order::distinct(entries.iter().filter(|one| is_margin(one)).map(key));
    entries
        .iter()
        .copied()
        .filter(|one| key(one).is_some() && (is_margin(one) || !covered.contains(&key(one))))
        .collect()
}
