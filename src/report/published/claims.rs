//! Finding the estimate that each published number is about.

use crate::error::{Error, Result, quoted};
use crate::order::Order;
use crate::report::format::Format;
use crate::report::reported::Reported;
use crate::text::sentence_list;
use serde_json::{Map, Value};
use std::collections::BTreeMap;
use table::{Printed, Row, Table, parse_date, parse_printed};

#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub value: Printed,
    pub se: Option<Printed>,
}

/// By the estimate's place in the report.
type Claims = BTreeMap<usize, Claim>;

fn is_called(estimate: &Reported, name: &str, aliases: &[(&str, &str)]) -> bool {
    estimate.name.eq_ignore_ascii_case(name) || aliases.contains(&(name, estimate.name.as_str()))
}

/// Columns and rows that match no estimate are described in `unmatched`.
pub(super) fn from_tables(
    estimates: &[Reported],
    tables: &[Table],
    aliases: &[(&str, &str)],
    unmatched: &mut Vec<String>,
) -> Claims {
    let mut claims = Claims::new();
    for table in tables {
        for column in table.published() {
            let name = column.trim_start_matches("published_");
            let named: Vec<usize> =
                (0..estimates.len()).filter(|at| is_called(&estimates[*at], name, aliases)).collect();
            let found = match_rows(estimates, &named, table, column);
            let claim = |row: Row| {
                let derived = || row.se(column).map(|value| Printed { value, rounding: 0.005 * value, percent: false });
                Some(Claim { value: row.printed(column)?, se: row.printed(&format!("{column}_se")).or_else(derived) })
            };
            let mut missed = Vec::new();
            for (row, found) in table.rows().zip(&found) {
                match (claim(row), found) {
                    (Some(claim), Some(at)) => drop(claims.insert(*at, claim)),
                    (Some(_), None) => missed.push(row.line()),
                    (None, _) => {}
                }
            }
            let place = format!("column {} of table \"{}\"", quoted(column), table.name());
            match missed.len() {
                0 => {}
                _ if found.iter().all(Option::is_none) => unmatched.push(place),
                1 => unmatched.push(format!("{place} in row {}", missed[0])),
                _ => unmatched.push(format!("{place} in rows {}", sentence_list(missed))),
            }
        }
    }
    claims
}

/// For each row, the one estimate among `named` whose keys the row holds. The finest breakdown is tried first.
fn match_rows(estimates: &[Reported], named: &[usize], table: &Table, column: &str) -> Vec<Option<usize>> {
    let mut families: BTreeMap<Vec<&str>, Vec<usize>> = BTreeMap::new();
    for at in named {
        families.entry(estimates[*at].keys.keys().map(String::as_str).collect()).or_default().push(*at);
    }
    let mut families: Vec<_> = families.into_iter().collect();
    families
        .order_by_key(|(keys, _)| (keys.iter().any(|key| key_column(table, key).is_none()), usize::MAX - keys.len()));
    let mut found = vec![None; table.rows().len()];
    for (keys, members) in families {
        // A key that the table lacks is passed over, so long as the others still single out one estimate.
        let columns: Vec<(&str, &str)> = keys.iter().filter_map(|key| Some((*key, key_column(table, key)?))).collect();
        let mut by_key: BTreeMap<Vec<String>, Vec<usize>> = BTreeMap::new();
        for at in &members {
            let key = columns.iter().map(|(key, column)| table.key_like(column, &estimates[*at].keys[*key]));
            by_key.entry(key.collect()).or_default().push(*at);
        }
        let numbered = keys == ["label"] && columns.is_empty() && members.len() == found.len();
        for (index, (row, found)) in table.rows().zip(&mut found).enumerate().filter(|(_, (_, found))| found.is_none())
        {
            let key: Vec<String> = columns.iter().map(|(_, column)| row.key(column)).collect();
            *found = match by_key.get(&key).map(Vec::as_slice) {
                _ if numbered => members.get(index).copied(),
                Some([only]) => Some(*only),
                _ => None,
            };
        }
    }
    drop_contested(&mut found, table, column);
    found
}

fn key_column<'a>(table: &Table, key: &'a str) -> Option<&'a str> {
    [key, if key == "brood_year" { "year" } else { key }].into_iter().find(|column| table.has(column))
}

/// Rows that give different numbers for one estimate are about its parts, not about it.
fn drop_contested(found: &mut [Option<usize>], table: &Table, column: &str) {
    let mut agreed: BTreeMap<usize, Option<f64>> = BTreeMap::new();
    for (row, at) in table.rows().zip(&*found) {
        if let (Some(at), Some(value)) = (at, row.number(column)) {
            let first = agreed.entry(*at).or_insert(Some(value));
            *first = first.filter(|first| *first == value);
        }
    }
    for at in found {
        *at = at.filter(|at| agreed.get(at).is_some_and(Option::is_some));
    }
}

/// From the options `published.NAME` and `published.NAME[key=value,key=value]`.
pub(super) fn typed(
    estimates: &[Reported],
    options: &Map<String, Value>,
    aliases: &[(&str, &str)],
    unmatched: &mut Vec<String>,
) -> Result<Claims> {
    let mut claims = Claims::new();
    for (option, value) in options {
        let Some(target) = option.strip_prefix("published.") else { continue };
        let text = value.as_str().map_or_else(|| value.to_string(), |text| text.trim().into());
        if value.is_null() || text.is_empty() {
            continue;
        }
        let (name, keys) = target.strip_suffix(']').and_then(|target| target.split_once('[')).unwrap_or((target, ""));
        let named: Vec<usize> = (0..estimates.len()).filter(|at| is_called(&estimates[*at], name, aliases)).collect();
        let exact = named.iter().find(|at| has_keys(&estimates[**at], keys));
        // A number typed beside an estimate outlives edits to the table, so a miss must not stop the run.
        let Some(&at) = exact.or(named.first().filter(|_| keys.is_empty() && named.len() == 1)) else {
            unmatched.push(format!("option {}", quoted(option)));
            continue;
        };
        let day = parse_date(&text).filter(|_| estimates[at].format == Format::Day);
        let day = day.map(|date| (Printed { value: date.season_day().into(), rounding: 0.5, percent: false }, None));
        let (value, se) = day.or_else(|| as_quoted(&text)).ok_or_else(|| {
            let remedy = "Type it as it is printed, such as 131,406 or 16.4% or 157,164 (SE 22,107).";
            Error::new(format!("{} is not a number.", quoted(&text)), remedy).for_option(option)
        })?;
        claims.insert(at, Claim { value, se });
    }
    Ok(claims)
}

/// A figure as a sentence gives it: "0.07 million", "68,471 fish", or with its interval in brackets.
fn as_quoted(text: &str) -> Option<(Printed, Option<Printed>)> {
    let (figure, bracket) = text.split_at(text.find(['(', '[']).unwrap_or(text.len()));
    let words: Vec<&str> = figure.split_whitespace().collect();
    let scale = |word: &&str| match word.to_lowercase().as_str() {
        "thousand" => Some(1e3),
        "million" => Some(1e6),
        "fish" | "salmon" | "spawners" | "adults" => Some(1.0),
        _ => None,
    };
    let scales: Vec<f64> = words.iter().rev().map_while(scale).collect();
    let (number, scale) = (words[..words.len() - scales.len()].join(" "), scales.iter().product::<f64>());
    let is_interval = bracket.contains(['-', '–', '—']) || bracket.contains(" to ") || bracket.contains(", ");
    let (value, se) =
        parse_printed(&format!("{number} {bracket}")).or_else(|| parse_printed(&number).filter(|_| is_interval))?;
    let scaled = |one: Printed| Printed { value: one.value * scale, rounding: one.rounding * scale, ..one };
    // "1.2 million (SE 90,000)" gives its SE in fish.
    Some((scaled(value), se.map(|se| if se.value > value.value { se } else { scaled(se) })))
}

fn has_keys(estimate: &Reported, text: &str) -> bool {
    let own: Vec<String> = estimate.keys.iter().map(|(key, value)| format!("{key}={value}")).collect();
    let any_order =
        || text.split(',').count() == own.len() && text.split(',').all(|pair| own.iter().any(|own| own == pair.trim()));
    own.join(",") == text || any_order()
}
