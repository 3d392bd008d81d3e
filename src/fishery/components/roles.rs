//! Which columns are harvest before the count, the count, and removals after it.

use crate::error::{Error, Result, quoted};
use crate::method::Options;
use crate::report::Report;
use crate::table::Table;
use crate::text::sentence_list;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Before,
    Count,
    After,
}

const ROLES: [(Role, &str, &str); 3] = [
    (Role::Before, "before", "harvest before the count"),
    (Role::Count, "count", "the count"),
    (Role::After, "after", "removals after it"),
];
const FISHERIES: [&str; 14] = [
    "harvest",
    "catch",
    "commercial",
    "sport",
    "subsist",
    "pers",
    "net",
    "marine",
    "troll",
    "seine",
    "education",
    "fishery",
    "below",
    "recreation",
];
const COUNTS: [&str; 7] = ["weir", "sonar", "tower", "inriver", "count", "passage", "escapement"];
const REMOVALS: [&str; 6] = ["above", "upstream", "upriver", "release", "mort", "broodstock"];
/// Columns that are worked out from the others, or are not fish.
const NOT_PARTS: [&str; 6] = ["days", "effort", "rate", "cpue", "goal", "percent"];

pub(crate) fn squash(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A header as a label for a figure: "Set net" for set_net.
pub(crate) fn title(name: &str) -> String {
    let mut letters = name.chars().map(|c| if c == '_' { ' ' } else { c });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub(crate) fn mentions(name: &str, words: &[&str]) -> bool {
    let name = squash(name);
    words.iter().any(|word| name.contains(word))
}

pub(crate) fn names_a_fishery(name: &str) -> bool {
    mentions(name, &FISHERIES) || mentions(name, &REMOVALS)
}

/// The name among `names` that the user means, whatever its case and punctuation.
pub(crate) fn find<'a>(names: &[&'a str], wanted: &str) -> Result<&'a str> {
    names.iter().copied().find(|name| squash(name) == squash(wanted)).ok_or_else(|| {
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

/// `None` for a column that is no part of the run.
fn guess(name: &str, names: &[&str]) -> Option<Role> {
    let own = squash(name);
    let is_count = |name: &str| mentions(name, &COUNTS) && !names_a_fishery(name);
    let is_result = mentions(name, &["escapement"])
        && names.iter().any(|other| is_count(other) && !mentions(other, &["escapement"]));
    // Beside a harvest, a catch includes the fish released.
    let has_harvest = |stem: &str| names.iter().any(|other| squash(other) == format!("{stem}harvest"));
    let is_sum = own.starts_with("total")
        && names.iter().any(|other| *other != name && names_a_fishery(other))
        && !is_count(name);
    match () {
        _ if is_result
            || is_sum
            || NOT_PARTS.iter().any(|word| own.ends_with(word))
            || own.strip_suffix("catch").is_some_and(has_harvest) =>
        {
            None
        }
        _ if mentions(name, &REMOVALS)
            || (mentions(name, &["inriver"]) && names_a_fishery(name) && !mentions(name, &["below"])) =>
        {
            Some(Role::After)
        }
        _ if is_count(name) => Some(Role::Count),
        _ => Some(Role::Before),
    }
}

/// Each part of the run with its role. A role that the user has not listed is filled by the columns' names.
pub(crate) fn assign<'a>(
    table: &Table,
    names: &[&'a str],
    options: &Options,
    report: &mut Report,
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
    let unlisted = names.iter().filter(|name| !parts.iter().any(|(other, _)| other == *name));
    let guessed: Vec<(&str, Role)> =
        unlisted.filter_map(|name| Some((*name, guess(name, names).filter(|role| open.contains(role))?))).collect();
    parts.extend(&guessed);
    parts.sort_by_key(|(name, _)| names.iter().position(|other| other == name));
    if !parts.iter().any(|(_, role)| *role == Role::Count) {
        let remedy = format!(
            "Add the weir, sonar or other count, or choose it from {}.",
            sentence_list(names.iter().map(|name| quoted(name)))
        );
        return Err(table.error("No column is known to be the count.", remedy).for_option("count"));
    }
    explain(&parts, &guessed, report);
    Ok(parts)
}

fn explain(parts: &[(&str, Role)], guessed: &[(&str, Role)], report: &mut Report) {
    let with = |parts: &[(&str, Role)], wanted: Role| -> Vec<String> {
        parts.iter().filter(|(_, role)| *role == wanted).map(|(name, _)| (*name).into()).collect()
    };
    let mut clauses = Vec::new();
    for (role, option, meaning) in ROLES {
        report.resolve_option(option, with(parts, role));
        clauses.extend(
            Some(with(guessed, role))
                .filter(|names| !names.is_empty())
                .map(|names| format!("{} as {meaning}", sentence_list(names))),
        );
    }
    if !clauses.is_empty() {
        report.note(format!("By their names, the columns are read so: {}.", clauses.join("; ")));
    }
    let unknown: Vec<String> = with(guessed, Role::Before).into_iter().filter(|name| !names_a_fishery(name)).collect();
    if !unknown.is_empty() {
        report.warn(format!("Nothing in the name says what {} is, so it is added as harvest before the count. Choose its role if that is wrong.", sentence_list(unknown)));
    }
    if with(guessed, Role::Count).len() > 1 {
        report.warn(format!(
            "The counts {} are added together. Choose one if they count the same fish.",
            sentence_list(with(guessed, Role::Count))
        ));
    }
}
