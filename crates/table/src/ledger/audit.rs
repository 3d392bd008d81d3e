//! The one question about all that is left over in a table's ledger.

use super::entry::Entry;
use super::proofs::{are_proven_parts, is_beside_the_point, is_derived};
use super::readings::Readings;
use crate::prove::sums::Numbers;
use crate::spec::TableSpec;
use crate::typed::table::Table;
use crate::usage::{Claim, Kind};
use kernels::order::Order;
use messages::choice::Choice;
use messages::error::quoted;
use messages::question::Question;
use messages::text::sentence_list;

/// Past this many unused columns, the rest are asked about with no search for proofs.
const MOST_PROVEN: usize = 200;

/// Its first choice confirms everything, and the others come in order of likelihood.
/// `is_finished` says that the method has read all that it will, so that a column which it has not read is unused.
/// `is_asked` says whether the method has asked about a header already.
pub fn audit(table: &Table, is_finished: bool, is_asked: &dyn Fn(&str) -> bool) -> Option<Question> {
    let (spec, ledger) = (&table.spec, &table.ledger[..]);
    if !ledger.iter().any(Entry::is_open) {
        return None;
    }
    // An option that lists the columns to use has spoken for the rest.
    let is_listed = spec.listed_in.iter().any(|option| table.settings.has_option(option));
    let is_used = |entry: &&Entry| {
        let is_read =
            |name: &str| table.column(name.trim_start_matches(['+', '-'])).is_none_or(|column| column.used.get());
        entry
            .name()
            .is_some_and(|name| !is_finished || is_read(name) || (is_listed && entry.claim() == Some(Claim::Open)))
    };
    let (used, unused): (Vec<&Entry>, Vec<&Entry>) = ledger.iter().partition(is_used);
    let readings = Readings { spec, settings: &table.settings, used: &used, ledger };
    let is_measure = |entry: &&&Entry| entry.used.as_ref().is_none_or(|used| used.kind.is_measure());
    let in_use: Vec<&Numbers> =
        used.iter().filter(is_measure).flat_map(|entry| entry.numbers.iter().chain(&entry.row_sums)).collect();
    let has_years =
        used.iter().any(|entry| entry.used.as_ref().is_some_and(|used| matches!(used.kind, Kind::Year | Kind::Date)));
    let (mut doubted, mut guessed, mut others, mut derived) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    // From the right, so that of two copies the first is asked about.
    for (at, entry) in unused.iter().enumerate().rev().filter(|(_, entry)| entry.is_open() && !is_asked(&entry.header))
    {
        let Some(own) = entry.numbers.as_ref().filter(|own| !(has_years && own.are_years())) else { continue };
        let found = if is_beside_the_point(spec, &entry.header, own, ledger) {
            Vec::new()
        } else {
            readings.of_unused(entry, own)
        };
        let spare = unused.iter().enumerate().filter(|(other, _)| *other != at && !derived.contains(other));
        if found.is_empty() {
            continue;
        } else if unused.len() <= MOST_PROVEN
            && is_derived(own, &in_use, &spare.filter_map(|(_, other)| other.numbers.as_ref()).collect::<Vec<_>>())
        {
            derived.push(at);
            continue;
        }
        doubted.insert(0, *entry);
        others.splice(0..0, found);
    }
    let odd = odd_one_out(spec, &used).filter(|odd| !is_listed && !table.settings.mentions(&odd.header));
    let is_guess = |entry: &&&Entry| entry.claim() != Some(Claim::Open) || odd.is_some_and(|odd| odd.key == entry.key);
    let is_open =
        |entry: &&&Entry| entry.is_open() && !is_asked(&entry.header) && !are_proven_parts(entry, &used, &unused);
    for entry in used.iter().filter(is_open).filter(is_guess) {
        others.extend(readings.of_guess(entry));
        guessed.push(*entry);
    }
    // "Redd count" may be all there is, and still not what the method needs.
    let is_contrary = guessed.iter().any(|entry| readings.is_contrary(entry));
    if others.is_empty() && !is_contrary {
        return None;
    }
    others.order_by(|one, other| other.0.total_cmp(&one.0));
    let guess = |entry: &&Entry| match entry.name().unwrap_or_default().replace('_', " ") {
        _ if entry.claim() == Some(Claim::Open) => {
            format!("{} is used like the columns beside it", quoted(&entry.header))
        }
        name if name.starts_with('+') => format!("{} is added to {}", quoted(&entry.header), &name[1..]),
        name => format!("{} is read as {name}", quoted(&entry.header)),
    };
    let names = sentence_list(doubted.iter().map(|entry| quoted(&entry.header)));
    let (left, label) = match doubted.len() {
        0 => (None, "That is right".into()),
        1 => (Some(format!("{names} is not used, and may bear on the result.")), format!("Leave out {names}")),
        _ => (Some(format!("{names} are not used, and may bear on the result.")), "Leave them all out".into()),
    };
    let guesses = (!guessed.is_empty()).then(|| format!("As a guess, {}.", sentence_list(guessed.iter().map(guess))));
    let confirming = Choice::new(if guessed.is_empty() { label } else { "That is right".into() });
    let confirming = doubted.iter().fold(confirming, |choice, entry| readings.with(choice, entry, "ignore"));
    let confirming =
        guessed.iter().fold(confirming, |choice, entry| readings.with(choice, entry, entry.name().unwrap_or_default()));
    let choices = [confirming].into_iter().chain(others.into_iter().map(|(_, choice)| choice)).collect();
    let message = guesses.into_iter().chain(left).collect::<Vec<_>>().join(" ");
    Some(Question { is_tentative: !is_contrary, ..table.question(&message, choices) })
}

/// The one open-ended column whose header says nothing, where the others' all do. Among bare names none stands out.
fn odd_one_out<'a>(spec: &TableSpec, used: &[&'a Entry]) -> Option<&'a Entry> {
    let is_blank = |entry: &&&Entry| {
        let is_expected = spec.others.is_some_and(|others| others.expects(&entry.header));
        !is_expected
            && spec.lexicon.read(&entry.header).subject.is_none()
            && !entry.header.contains(|c: char| c.is_ascii_digit())
    };
    let open_ended = || used.iter().filter(|entry| entry.claim() == Some(Claim::Open));
    match open_ended().filter(is_blank).collect::<Vec<_>>()[..] {
        [odd] if open_ended().count() > 2 && odd.numbers.as_ref().is_some_and(|own| !own.is_often_negative()) => {
            Some(odd)
        }
        _ => None,
    }
}
