//! Which columns are harvest before the count, the count, and removals after it.

use super::names::{names_a_count, names_a_fishery, names_a_loss, names_a_removal};
use super::questions::Asker;
use super::role::ROLES;
pub(crate) use super::role::Role;
use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::fishery::components::names::speaks_of;
use crate::fishery::lexicon::{self, LEXICON};
use crate::method::Options;
use crate::order::Order;
use crate::report::Findings;
use crate::text::sentence_list;
use table::{Numbers, Table, has_word, letters, words};

/// The name among `names` that the user means, whatever its case and punctuation.
pub(crate) fn find<'a>(names: &[&'a str], wanted: &str) -> Result<&'a str> {
    names.iter().copied().find(|name| letters(name) == letters(wanted)).ok_or_else(|| {
        let known = sentence_list(names.iter().map(|name| quoted(name)));
        Error::new(format!("There is no component called {}.", quoted(wanted)), format!("Use one of {known}."))
    })
}

/// The columns that a list option names. `None` when it was not given.
pub(crate) fn listed<'a>(names: &[&'a str], options: &Options, option: &str) -> Result<Option<Vec<&'a str>>> {
    let find_all = |list: Vec<&str>| {
        list.into_iter().map(|name| find(names, name).map_err(|error| error.for_option(option))).collect()
    };
    options.list(option).map(find_all).transpose()
}

/// The option `roles`, which places single columns and leaves the rest to be guessed.
fn placed<'a>(names: &[&'a str], options: &Options) -> Result<Vec<(&'a str, Role)>> {
    let pair = |text: &str| {
        let role = |word: &str| ROLES.iter().find(|(_, option, _)| option.eq_ignore_ascii_case(word.trim()));
        let Some((name, Some((role, ..)))) = text.rsplit_once('=').map(|(name, word)| (name, role(word))) else {
            let remedy = "Write it like troll=before, weir=count or hatchery=after.";
            return Err(Error::new(format!("{} is not a column and its role.", quoted(text)), remedy));
        };
        Ok((find(names, name)?, *role))
    };
    let pairs = options.list("roles").unwrap_or_default().into_iter().map(pair);
    pairs.collect::<Result<_>>().map_err(|error| error.for_option("roles"))
}

/// `None` for a column that is worked out from the others.
fn guess(name: &str, names: &[&str]) -> Option<Role> {
    let is_result = is_escapement(name) && names.iter().any(|other| names_a_count(other) && !is_escapement(other));
    // Beside a harvest, a catch includes the fish released.
    let stem = |name: &str, kinds: &[&str]| {
        has_word(name, kinds).then(|| {
            words(name).into_iter().filter(|word| !has_word(word, kinds) && word != "fish").collect::<String>()
        })
    };
    let has_harvest = |own: String| {
        names.iter().any(|other| stem(other, &["harvest", "harvested", "kept", "retained"]).as_ref() == Some(&own))
    };
    match () {
        _ if is_result || stem(name, &["catch", "caught"]).is_some_and(has_harvest) => None,
        _ if names_a_removal(name) => Some(Role::After),
        _ if names_a_count(name) => Some(Role::Count),
        _ => Some(Role::Before),
    }
}

/// Whether its name leaves open where in the run it stands. A word that the lexicon lacks may be the one that says.
fn is_in_doubt(name: &str, role: Role) -> bool {
    let is_placed = speaks_of(name, &[lexicon::UPSTREAM, lexicon::DOWNSTREAM, lexicon::SEA, lexicon::INRIVER]);
    let needs_a_place = names_a_loss(name) || speaks_of(name, lexicon::COUNTS);
    role != Role::Count && (!names_a_fishery(name) || (needs_a_place && !is_placed && !LEXICON.read(name).is_known()))
}

fn is_escapement(name: &str) -> bool {
    speaks_of(name, &[lexicon::ESCAPEMENT]) && !names_a_fishery(name)
}

/// The columns among `names` that, with the column `rest`, add up to the column `whole`.
fn make_up<'a>(table: &Table, whole: &str, rest: &str, names: &[&'a str]) -> Option<Vec<&'a str>> {
    let columns: Vec<Numbers> = [rest].iter().chain(names).map(|name| table.peek(name)).collect::<Option<_>>()?;
    let sum = table
        .peek(whole)?
        .as_sum_of(&columns.iter().collect::<Vec<_>>())
        .filter(|sum| sum.is_firm && sum.parts[0] == 0)?;
    Some(sum.parts[1..].iter().map(|at| names[at - 1]).collect())
}

/// Whether a column is, in most years, the count less the removals after it.
fn is_left_over(table: &Table, name: &str, parts: &[(&str, Role)]) -> bool {
    let signed = |&(part, role): &(&str, Role)| {
        Some((table.peek(part).filter(|_| role != Role::Before)?, if role == Role::Count { 1.0 } else { -1.0 }))
    };
    let terms: Vec<(Numbers, f64)> = parts.iter().filter_map(signed).collect();
    let left = |row: usize| terms.iter().map(|(part, sign)| sign * part.values[row].unwrap_or(0.0)).sum::<f64>();
    let given = table.peek(name).map(|column| column.values).unwrap_or_default();
    let rows = || given.iter().enumerate().filter_map(|(row, fish)| Some((left(row), (*fish)?)));
    2 * rows().filter(|(left, fish)| (left - fish).abs() > 0.02 * fish).count() <= rows().count()
}

/// Where the names give no count, or the wrong one, takes it from the columns that make up the table's own total run.
/// Gives the count if its name does not say so.
fn count_by_total<'a>(table: &Table, names: &[&'a str], guessed: &mut Vec<(&'a str, Role)>) -> Option<&'a str> {
    let columns: Vec<Numbers> = names.iter().map(|name| table.peek(name)).collect::<Option<_>>()?;
    let sum =
        table.peek("published_total_run")?.as_sum_of(&columns.iter().collect::<Vec<_>>()).filter(|sum| sum.is_firm)?;
    let parts: Vec<&str> = sum.parts.iter().map(|at| names[*at]).collect();
    let only = |test: &dyn Fn(&str) -> bool| match parts.iter().copied().filter(|name| test(name)).collect::<Vec<_>>()[..]
    {
        [only] => Some(only),
        _ => None,
    };
    let is_guessed = |name: &str| guessed.contains(&(name, Role::Count));
    let has_count = guessed.iter().any(|(_, role)| *role == Role::Count);
    let count = only(&is_escapement)
        .filter(|name| !is_guessed(name))
        .or(only(&|name| !names_a_fishery(name)).filter(|_| !has_count))?;
    guessed.retain(|(name, _)| !parts.contains(name));
    guessed.extend(parts.iter().map(|name| (*name, if *name == count { Role::Count } else { Role::Before })));
    (!is_escapement(count)).then_some(count)
}

/// Corrects the guesses by the table's own escapement or total run. Gives the columns whose roles that proves.
fn test_guesses<'a>(table: &Table, names: &[&'a str], guessed: &mut [(&'a str, Role)], open: &[Role]) -> Vec<&'a str> {
    let (counts, harvests): (Vec<_>, Vec<_>) = guessed.iter().copied().partition(|(_, role)| *role == Role::Count);
    let harvests: Vec<&str> = harvests.into_iter().map(|(name, _)| name).collect();
    let [(count, _)] = counts[..] else { return Vec::new() };
    let escapement = names.iter().find(|name| **name != count && is_escapement(name));
    let after = escapement
        .and_then(|escapement| make_up(table, count, escapement, &harvests))
        .map(|found| (found, Role::After));
    let before = || make_up(table, "published_total_run", count, &harvests).map(|found| (found, Role::Before));
    let Some((proven, role)) = after.or_else(before).filter(|(_, role)| open.contains(role)) else { return Vec::new() };
    // A report's total is there to be checked, so it settles only what the names leave in doubt.
    let is_open = |name: &&str| role == Role::After || is_escapement(count) || !names_a_removal(name);
    let proven: Vec<&str> = proven.into_iter().filter(is_open).collect();
    guessed.iter_mut().filter(|(name, _)| proven.contains(name)).for_each(|(_, own)| *own = role);
    proven
}

/// Each part of the run with its role. A role that the user has not listed is filled by the columns' names.
pub(crate) fn assign<'a>(
    table: &Table,
    names: &[&'a str],
    options: &Options,
    findings: &mut Findings,
) -> Result<Vec<(&'a str, Role)>> {
    let (mut parts, mut open) = (Vec::new(), Vec::new());
    for (role, option, _) in ROLES {
        let Some(list) = listed(names, options, option)? else {
            open.push(role);
            continue;
        };
        for name in list {
            if parts.iter().any(|(other, _)| *other == name) {
                return Err(Error::new(format!("{} is listed twice.", quoted(name)), "Give each column one role.")
                    .for_option(option));
            }
            parts.push((name, role));
        }
    }
    let placed = placed(names, options)?;
    for &(name, role) in placed.iter().rev() {
        parts.extend((!parts.iter().any(|(other, _)| *other == name)).then_some((name, role)));
    }
    let unlisted = names.iter().filter(|name| !parts.iter().any(|(other, _)| other == *name));
    let mut guessed: Vec<(&str, Role)> = unlisted.filter_map(|name| Some((*name, guess(name, names)?))).collect();
    guessed.retain(|(_, role)| *role != Role::Count || open.contains(role));
    let unplaced: Vec<&str> =
        names.iter().copied().filter(|name| parts.iter().all(|(other, _)| other != name)).collect();
    let is_count_open = open.contains(&Role::Count) && parts.iter().all(|(_, role)| *role != Role::Count);
    let by_total = is_count_open.then(|| count_by_total(table, &unplaced, &mut guessed)).flatten();
    let proven = test_guesses(table, names, &mut guessed, &open);
    let counts = parts.iter().chain(&guessed).filter(|(_, role)| *role == Role::Count).map(|(name, _)| *name);
    let count = counts.min_by_key(|name| !is_escapement(name)).unwrap_or_default();
    let is_doubtful =
        |(name, role): &&(&str, Role)| *role == Role::After && is_escapement(count) && !proven.contains(name);
    let mut deducted: Vec<&str> = guessed.iter().filter(is_doubtful).map(|(name, _)| *name).collect();
    // An escapement is what is left to spawn, unless the names say that the harvest was above where it was counted.
    let is_net = !speaks_of(count, &[lexicon::WEIR, lexicon::SONAR, lexicon::COUNT])
        && (letters(count).contains("spawn") || !deducted.iter().all(|name| speaks_of(name, &[lexicon::UPSTREAM])));
    guessed
        .iter_mut()
        .filter(|(name, _)| is_net && open.contains(&Role::Before) && deducted.contains(name))
        .for_each(|(_, role)| *role = Role::Before);
    // A list holds every column of its role. That is applied last, since a first guess may have been corrected.
    guessed.retain(|(_, role)| open.contains(role));
    deducted.retain(|name| guessed.iter().any(|(other, _)| other == name));
    parts.extend(&guessed);
    parts.order_by_key(|(name, _)| names.iter().position(|other| other == name));
    if names.is_empty() {
        return Err(
            table.error("No column holds numbers of fish.", "Add the weir, sonar or other count, and the harvests.")
        );
    } else if !parts.iter().any(|(_, role)| *role == Role::Count) {
        let remedy = format!(
            "Add the weir, sonar or other count, or choose it from {}.",
            sentence_list(names.iter().map(|name| quoted(name)))
        );
        return Err(table.error("No column is known to be the count.", remedy).for_option("count").offering(
            names
                .iter()
                .map(|name| Choice::setting(format!("{} is the count", quoted(name)), "count", vec![*name]))
                .collect(),
        ));
    }
    explain(&parts, &guessed, findings);
    let unknown = guessed.iter().filter(|(name, role)| {
        let is_filled = table.peek(name).is_some_and(|column| column.filled().any(|fish| fish != 0.0));
        // A total shows that a column is in the run, and not whether it was taken or counted.
        let is_proven = proven.contains(name) && (names_a_fishery(name) || *role == Role::After);
        is_in_doubt(name, *role) && is_filled && !deducted.contains(name) && !is_proven && !table.is_chosen(name)
    });
    let is_unused = |name: &&&str| {
        is_escapement(name)
            && !parts.iter().any(|(part, _)| part == *name)
            && !table.is_chosen(name)
            && !options.is_given("count")
    };
    let unused: Vec<&str> =
        names.iter().filter(is_unused).copied().filter(|name| !is_left_over(table, name, &parts)).collect();
    let mut asker = Asker { table, parts: &parts, placed: &placed, findings };
    asker.about_unused(&unused, count);
    by_total.into_iter().for_each(|name| asker.about_count(name));
    asker.about_removals(count, &deducted);
    unknown.take(3).for_each(|(name, role)| asker.about_unknown(name, *role));
    asker.about_counts(&with(&guessed, Role::Count));
    asker.about_species(&guessed);
    Ok(parts)
}

fn explain(parts: &[(&str, Role)], guessed: &[(&str, Role)], findings: &mut Findings) {
    let mut clauses = Vec::new();
    for (role, option, meaning) in ROLES {
        findings.resolve_option(option, with(parts, role));
        clauses.extend(
            Some(with(guessed, role))
                .filter(|names| !names.is_empty())
                .map(|names| format!("{} as {meaning}", sentence_list(names))),
        );
    }
    if !clauses.is_empty() {
        findings.note(format!("By their names, the columns are read so: {}.", clauses.join("; ")));
    }
}

fn with<'a>(parts: &[(&'a str, Role)], wanted: Role) -> Vec<&'a str> {
    parts.iter().filter(|(_, role)| *role == wanted).map(|(name, _)| *name).collect()
}
