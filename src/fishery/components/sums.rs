//! Reviews that find the columns which add up other columns, or only seem to.

use super::names::{names_a_count, names_a_fishery, names_a_harvest, names_a_removal, not_fish, speaks_of};
use super::reviews::{GENERAL, is_ledger, is_releases};
use crate::choice::Choice;
use crate::fishery::lexicon;
use crate::text::sentence_list;
use table::{Candidate, Draft, Judgement, has_word, speaks_of_a_sum, words};

/// Leaves out a column in use that is the sum of others in use. One at a time, since sums may hold sums.
pub(crate) fn exact<'a>(draft: &Draft<'a>) -> Vec<Judgement> {
    let in_use = || draft.amounts().filter(|column| column.name().is_some());
    let check = |column: &Candidate<'a>| {
        let (parts, is_firm) = column.parts(&mut in_use())?;
        let (why, header) = (Candidate::sum_text(&parts), &column.header);
        let says_so = words(header).iter().all(|word| has_word(word, &GENERAL)) || speaks_of_a_sum(header);
        let is_firm = is_firm || (says_so && !parts.iter().any(|part| has_word(&part.header, &["total"])));
        let is_free = |part: &&Candidate| !part.is_chosen && part.is_other();
        // Of a sum and its parts, the one that was measured is kept.
        let is_measured = draft.has_error(column) && !parts.iter().any(|part| draft.has_error(part));
        let alike = parts
            .iter()
            .all(|part| names_a_fishery(&part.header) && names_a_removal(&part.header) == names_a_removal(header));
        let is_count = names_a_count(header) && parts.len() > 1;
        if parts.len() == 1 && (!is_firm || (names_a_count(header) != names_a_count(&parts[0].header))) {
            return None;
        } else if !is_firm || parts.len() == 1 {
            let choices = vec![column.confirming(format!("{} holds other fish", column.quoted())), column.ignoring()];
            let is_left_out = says_so || is_firm;
            let choices = if is_left_out { choices.into_iter().rev().collect() } else { choices };
            return Some(vec![Judgement::Open(
                format!(
                    "{} is {why}, which may be chance. It is {}.",
                    column.quoted(),
                    if is_left_out { "left out" } else { "used" }
                ),
                choices,
            )]);
        } else if is_count && parts.iter().any(|part| names_a_fishery(&part.header)) {
            return None;
        } else if (is_count || (is_measured && alike))
            && parts.iter().all(is_free)
            && !parts.iter().any(|part| draft.has_error(part))
            && draft.named("harvest").is_none()
            && is_ledger(draft)
        {
            return Some(parts.iter().map(|part| part.aside(format!("within {}", column.quoted()))).collect());
        }
        Some(vec![column.aside(why)])
    };
    let could_repeat =
        |column: &&Candidate| !column.is_chosen && (column.is_other() || column.name() == Some("harvest"));
    in_use().collect::<Vec<_>>().into_iter().rev().filter(could_repeat).find_map(check).unwrap_or_default()
}

/// Asks about a column whose header says that it sums up others, when its values do not.
pub(crate) fn unproven(draft: &Draft) -> Vec<Judgement> {
    let ask = |column: &Candidate| {
        let own: Vec<String> = words(&column.header).into_iter().filter(|word| !has_word(word, &GENERAL)).collect();
        let says_total = speaks_of_a_sum(&column.header);
        let is_whole_run = own.is_empty() && !names_a_harvest(&column.header);
        let could_be_within = |other: &&Candidate| {
            let is_akin = own.iter().all(|word| words(&other.header).contains(word));
            !other.is(column)
                && other.is_other()
                && is_akin
                && (names_a_harvest(&other.header) || is_whole_run)
                && column.beside(other).all(|(whole, part)| part <= whole)
        };
        let within: Vec<&Candidate> = draft.amounts().filter(could_be_within).collect();
        let is_unused = column.name().is_none();
        if words(&column.header).is_empty()
            || (!says_total && !own.is_empty())
            || (within.is_empty() && !is_unused)
            || not_fish(column).is_some()
        {
            return None;
        }
        if let Some((parts, _)) = column.parts(&mut draft.amounts()).filter(|_| is_unused) {
            return Some(column.unused(&Candidate::sum_text(&parts)));
        }
        let apart = column.read_as(format!("{} holds other fish", column.quoted()), "component");
        let (mut choices, mut holds_more) = (vec![column.ignoring(), apart], false);
        choices.rotate_left(usize::from(!says_total && !is_whole_run));
        if is_whole_run && draft.named("published_total_run").is_none() {
            choices.push(column.read_as("It is the total run, to be checked", "published_total_run"));
        } else if !within.is_empty() {
            let alone = column.read_as(
                format!("Use it in place of {}", sentence_list(within.iter().map(|part| part.quoted()))),
                "component",
            );
            // A total well above the parts that are listed holds fish that no other column has.
            holds_more = says_total && column.usual() > 1.1 * within.iter().map(|part| part.usual()).sum::<f64>();
            choices.insert(
                if holds_more { 0 } else { choices.len() },
                within.iter().fold(alone, |choice, part| part.also_as(choice, "ignore")),
            );
        }
        let fate = if holds_more {
            "used in place of them"
        } else if says_total || is_whole_run {
            "left out"
        } else {
            "added to them"
        };
        Some(Judgement::Open(
            format!("{} sounds like a sum of other columns, but is not their sum. It is {fate}.", column.quoted()),
            choices,
        ))
    };
    draft
        .unclaimed()
        .filter(|column| !is_releases(draft) && draft.is_narrow() && !names_a_count(&column.header))
        .find_map(ask)
        .into_iter()
        .collect()
}

/// Asks about a harvest that is always close to the sum of those just before it, as a subtotal with misprints is.
pub(crate) fn near(draft: &Draft) -> Vec<Judgement> {
    let harvests: Vec<&Candidate> =
        draft.amounts().filter(|column| column.is_other() && !names_a_count(&column.header)).collect();
    let ask = |(at, column): (usize, &&Candidate)| {
        let totals = || {
            column
                .numbers()
                .values
                .iter()
                .enumerate()
                .filter_map(|(row, total)| Some((row, (*total)?)))
                .filter(|(_, total)| *total > 0.0)
        };
        let is_near = |parts: &&[&Candidate]| {
            let sum = |row: usize| parts.iter().filter_map(|part| part.numbers().values[row]).sum::<f64>();
            totals().count() > 2 && totals().all(|(row, total)| (sum(row) / total - 1.0).abs() < 0.06)
        };
        let parts = (0..at.saturating_sub(1))
            .rev()
            .map(|from| &harvests[from..at])
            .find(is_near)
            .filter(|_| !column.is_chosen)?;
        let message =
            format!("{} is nearly {}, so it is left out as a subtotal.", column.quoted(), Candidate::sum_text(parts));
        let alone = parts
            .iter()
            .fold(column.confirming("Use it in place of them"), |choice, part| part.also_as(choice, "ignore"));
        Some(Judgement::Open(message, vec![column.ignoring(), alone, column.confirming("It holds other fish")]))
    };
    harvests.iter().enumerate().filter(|_| draft.is_narrow()).find_map(ask).into_iter().collect()
}

/// Where some columns make up the table's own total run, the rest may be second estimates of the same fish.
pub(crate) fn beside_total(draft: &Draft) -> Vec<Judgement> {
    let in_use = || draft.amounts().filter(|column| column.is_other());
    let Some((total, (parts, true))) =
        draft.named("published_total_run").and_then(|total| Some((total, total.parts(&mut in_use())?)))
    else {
        return Vec::new();
    };
    let is_extra = |column: &&Candidate| {
        let is_left =
            speaks_of(&column.header, &[lexicon::ESCAPEMENT]) && in_use().any(|other| names_a_removal(&other.header));
        !column.is_chosen
            && !parts.iter().any(|part| part.is(column))
            && !names_a_removal(&column.header)
            && !is_left
            && column.usual() > 0.0
    };
    let extra: Vec<&Candidate> = in_use().filter(is_extra).collect();
    if extra.is_empty()
        || parts.iter().all(|part| names_a_fishery(&part.header))
        || parts.iter().any(|part| names_a_removal(&part.header))
    {
        return Vec::new();
    }
    let all =
        |label: &str, name: &str| extra.iter().fold(Choice::new(label), |choice, column| column.also_as(choice, name));
    let names = sentence_list(extra.iter().map(|column| column.quoted()));
    let message = format!(
        "{} is {}, so these are left out as other figures for the same fish: {names}.",
        total.quoted(),
        Candidate::sum_text(&parts)
    );
    vec![Judgement::Open(message, vec![all("Leave them out", "ignore"), all("They are other fish", "component")])]
}
