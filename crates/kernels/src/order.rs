//! Sorting, through one copy of the standard sort.
//!
//! Each use of `sort_by`, or of `collect` into a `BTreeSet` or `BTreeMap`, adds a copy of several kilobytes to the download.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

/// Every sort is stable.
pub trait Order<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|one, other| key(one).cmp(&key(other)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let places = ranked(self.len(), &|one, other| compare(&self[one], &self[other]));
        rearrange(places, &mut |one, other| self.swap(one, other));
    }
}

/// The places below `count`, in order.
#[inline(never)]
pub fn ranked(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_by(|one, other| compare(*one, *other));
    places
}

/// Follows each cycle, so that place `i` ends with what was at `sources[i]`.
#[inline(never)]
fn rearrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut at = start;
        while let source = std::mem::replace(&mut sources[at], at)
            && source != start
            && source != at
        {
            swap(at, source);
            at = source;
        }
    }
}

pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> BTreeSet<T> {
    let mut set = BTreeSet::new();
    set.extend(items);
    set
}

/// Of pairs with one key, the last is kept.
pub fn mapped<K: Ord, V>(pairs: impl IntoIterator<Item = (K, V)>) -> BTreeMap<K, V> {
    let mut map = BTreeMap::new();
    map.extend(pairs);
    map
}

/// Places by name.
#[derive(Default)]
pub struct Index {
    places: BTreeMap<String, usize>,
    /// The same, while there are few.
    few: Vec<(String, usize)>,
}

const FEW: usize = 12;

impl Index {
    pub fn insert(&mut self, name: &str, place: usize) {
        self.places.insert(name.into(), place);
        if self.places.len() <= FEW {
            self.few.insert(0, (name.into(), place));
        }
    }

    pub fn get(&self, name: &str) -> Option<usize> {
        // A search of the tree calls memcmp at every step, where most names differ in length.
        if self.places.len() <= FEW {
            self.few.iter().find(|(own, _)| own.len() == name.len() && own.bytes().eq(name.bytes())).map(|one| one.1)
        } else {
            self.places.get(name).copied()
        }
    }
}

/// Divides numbered groups of records by a label, numbering the new groups from 0. Gives how many there are.
pub fn divide<'a>(groups: &mut [usize], label: &dyn Fn(usize) -> &'a str) -> usize {
    let (mut numbers, mut last) = (BTreeMap::new(), None);
    for (record, group) in groups.iter_mut().enumerate() {
        let (key, next) = ((*group, label(record)), numbers.len());
        *group = match last {
            Some((before, number)) if before == key => number,
            _ => *numbers.entry(key).or_insert(next),
        };
        last = Some((key, *group));
    }
    numbers.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #![proptest_config(proptest::test_runner::Config {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..Default::default()
        })]

        #[test]
        fn it_agrees_with_the_standard_stable_sort(mut pairs: Vec<(bool, u8)>) {
            let mut expected = pairs.clone();
            expected.sort_by_key(|pair| pair.1 / 16);
            pairs.order_by_key(|pair| pair.1 / 16);
            assert_eq!(pairs, expected);
        }
    }
}
