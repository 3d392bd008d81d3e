//! The rows of one part in one year, and the shares that they give.

use crate::fishery::ages::Age;
use crate::fishery::ages::class::{By, Class};
use crate::fishery::ages::stratified::Stratum;
use crate::stats::Estimate;
use std::collections::BTreeMap;
use table::Row;

/// One part's division in one year.
#[derive(Clone)]
pub(crate) struct Shares {
    /// Whether a few fish, all of one class, leave the variances too small.
    pub hides_variance: bool,
    pub by_class: BTreeMap<Class, Estimate>,
    /// The effective sample size. `None` when nothing gives their sampling error.
    pub size: Option<f64>,
}

impl Shares {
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
