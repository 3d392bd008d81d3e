//! Showing that an unused column cannot matter.

use super::entry::Entry;
use crate::lexicon::Nature;
use crate::names;
use crate::prove::sums::Numbers;
use crate::spec::TableSpec;

/// Among more columns than these, no sums are looked for, and no ratios.
const MOST_ADDED: usize = 80;
const MOST_DIVIDED: usize = 16;

/// Whether the header says that it is something for which the table has no use.
pub(super) fn is_beside_the_point(spec: &TableSpec, header: &str, own: &Numbers, ledger: &[Entry]) -> bool {
    let meaning = spec.lexicon.read(header);
    if let Some((_, stem)) = names::uncertainty(header) {
        let is_owner = |other: &Entry| names::squash(&other.header) == stem;
        return stem.is_empty()
            || ledger.iter().any(is_owner)
            || meaning.nature().is_some_and(|nature| nature != Nature::Name);
    }
    let Some(subject) = meaning.subject else { return false };
    let is_taken = names::about(spec, &meaning).any(|column| column.kind.is_measure());
    match subject.nature {
        Nature::Apart => {
            let is_name = meaning.may_be_a_name && own.is_whole();
            !is_taken && !is_name && !names::is_a_place(header, &mut ledger.iter().map(|other| other.header.as_str()))
        }
        // "Week 3" heads that week's fish.
        Nature::Label => !header.contains(|c: char| c.is_ascii_digit()) && could_be_labels(own),
        Nature::Amount | Nature::Share => {
            !is_taken && meaning.is_only(&[subject]) && !meaning.has_nature(Nature::Part) && !spec.takes_any_header()
        }
        Nature::Name => !is_taken && meaning.is_only(&[subject]),
        Nature::Part | Nature::Rival => false,
    }
}

/// Months and weeks are small, and days of the year rise. Under "Day" beside "Night", other numbers are fish.
fn could_be_labels(own: &Numbers) -> bool {
    const MOST_WEEKS: f64 = 53.0;
    let falls = own.filled().zip(own.filled().skip(1)).filter(|(one, next)| next < one).count();
    own.filled().all(|value| value <= MOST_WEEKS) || own.are_years() || 4 * falls < own.filled().count()
}

/// Whether its values follow from other columns, or lie within one in use. `used` and `spare` do not hold it.
pub(super) fn is_derived(own: &Numbers, used: &[&Numbers], spare: &[&Numbers]) -> bool {
    let all = [used, spare].concat();
    if all.len() > MOST_ADDED {
        return false;
    }
    let is_within = |(at, whole): (usize, &&Numbers)| {
        let parts = [&[own], &all[..at], &all[at + 1..]].concat();
        whole.as_sum_of(&parts).is_some_and(|sum| sum.is_firm && sum.parts[0] == 0)
    };
    let is_ratio = |(top, bottom): (&&Numbers, &&Numbers)| own.is_ratio_of(top, bottom);
    own.as_sum_of(&all).is_some_and(|sum| sum.is_firm)
        || used
            .iter()
            .any(|other| own.is_copy_of(other) || own.is_running_total_of(other) || other.is_running_total_of(own))
        || used.iter().enumerate().any(is_within)
        || (all.len() <= MOST_DIVIDED
            && all.iter().flat_map(|top| all.iter().map(move |bottom| (top, bottom))).any(is_ratio))
}

/// Whether it is one of several columns that are added together, and the table's own total is just their sum.
pub(super) fn are_proven_parts(entry: &Entry, used: &[&Entry], unused: &[&Entry]) -> bool {
    let whole = |entry: &Entry| entry.name().map(|name| name.trim_start_matches('+').to_string());
    let parts: Vec<&Numbers> =
        used.iter().filter(|other| whole(other) == whole(entry)).filter_map(|other| other.numbers.as_ref()).collect();
    let mut totals =
        unused.iter().filter(|other| names::speaks_of_a_sum(&other.header)).filter_map(|other| other.numbers.as_ref());
    (2..=MOST_ADDED).contains(&parts.len())
        && totals.any(|total| total.as_sum_of(&parts).is_some_and(|sum| sum.is_firm && sum.parts.len() == parts.len()))
}
