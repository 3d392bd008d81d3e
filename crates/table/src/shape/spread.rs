//! A long table, in which one column names the quantity and another holds its value, turned wide.

use super::frame::{Entry, Field, Frame};
use super::units::heads_units;
use crate::findings::Findings;
use crate::lexicon::Nature;
use crate::names;
use crate::settings::Settings;
use crate::spec::TableSpec;
use crate::usage::Kind;
use cells::number::{is_missing, is_number};
use cells::words::is_value;
use formats::grid::{MOST_CELLS, MOST_COLUMNS, too_large};
use kernels::order::{distinct, divide};
use messages::error::{Result, quoted};
use std::collections::BTreeMap;

/// A column with more names than this is not taken for one of quantities unless the user says so.
const MOST_NAMES: usize = 60;

/// Says whether it was.
pub(crate) fn if_long(
    spec: &TableSpec,
    frame: &mut Frame,
    settings: &Settings,
    findings: &mut Findings,
) -> Result<bool> {
    let given = |setting: &str, key: &Option<String>| {
        let find = |key: &String| {
            frame.called(key).first().copied().ok_or_else(|| frame.no_such_column(&settings.option(setting)))
        };
        key.as_ref().filter(|key| *key != "none").map(find).transpose()
    };
    let (given_names, given_values) =
        (given("names_from", &settings.names_from)?, given("values_from", &settings.values_from)?);
    let all = || 0..frame.fields.len();
    let is_wordy = |at: &usize| frame.fields[*at].sample().next().is_some() && !frame.fields[*at].mostly(is_value);
    if spec.named_rows || !all().any(|at| is_wordy(&at) || given_names.is_some()) {
        return Ok(false);
    }
    let measures: Vec<usize> =
        all().filter(|at| Some(*at) != given_names && is_measure(spec, &frame.fields[*at])).collect();
    let values = given_values.or(measures.first().copied());
    let guess = || {
        let values =
            values.filter(|_| settings.names_from.is_none() && (measures.len() == 1 || given_values.is_some()))?;
        all().filter(is_wordy).find(|at| names_quantities(spec, &frame.fields[*at], &frame.fields[values]))
    };
    let mut found = given_names.or_else(guess).zip(values);
    let wide = found.map(|columns| widened(spec, frame, columns)).transpose()?;
    // Beside numbers whose own header is known, names that bring no two rows together are remarks.
    let is_known = |(_, values): (usize, usize)| names::named(spec, &frame.fields[values].header()).is_some();
    let is_as_long = wide.as_ref().is_some_and(|(wide, _)| wide.rows.len() == frame.rows.len());
    if given_names.is_none() && is_as_long && found.is_some_and(is_known) {
        found = None;
    }
    let keys = frame.keys(settings);
    let offer = |findings: &mut Findings,
                 setting: &str,
                 title: &str,
                 among: &mut dyn Iterator<Item = usize>,
                 chosen: Option<usize>| {
        let headers: Vec<(usize, String)> = among.map(|at| (at, frame.fields[at].header())).collect();
        let none = (setting == "names_from").then_some(("none", "The headers"));
        let choices: Vec<_> =
            none.into_iter().chain(headers.iter().map(|(at, header)| (&*keys[*at], &**header))).collect();
        findings.offer(setting, title, &choices, Some(chosen.map_or("none", |at| &keys[at])));
    };
    if findings.preview.editable && values.is_some() {
        let mut wordy = all().filter(|at| is_wordy(at) || Some(*at) == given_names);
        offer(findings, "names_from", "What each number is, is named in", &mut wordy, found.map(|found| found.0));
    }
    let Some(((names, values), wide)) = found.zip(wide) else { return Ok(false) };
    offer(
        findings,
        "values_from",
        "The numbers are in",
        &mut all().filter(|at| measures.contains(at) || *at == values),
        Some(values),
    );
    let [by, of] = [names, values].map(|at| quoted(&frame.fields[at].header()));
    findings.note(format!("Each name in {by} is read as a column, with its numbers from {of}."));
    findings.account_for(&frame.fields[names].columns, "the names of the columns");
    (*frame, findings.labelling) = wide;
    Ok(true)
}

/// Whether it holds numbers that are neither keys nor errors.
fn is_measure(spec: &TableSpec, field: &Field) -> bool {
    let header = field.header();
    let (meaning, named) = (spec.lexicon.read(&header), names::named(spec, &header));
    let is_label =
        meaning.nature() >= Some(Nature::Label) || (meaning.nature() == Some(Nature::Name) && !meaning.is_name());
    field.mostly(is_number)
        && names::uncertainty(&header).is_none()
        && named.map_or(!is_label && !field.suits(Kind::Year) && !field.is_serial(), |column| column.kind.is_measure())
}

/// Whether its cells are headers that the method knows, where the header of the `values` says less.
fn names_quantities(spec: &TableSpec, field: &Field, values: &Field) -> bool {
    if names::named(spec, &field.header()).is_some() {
        return false;
    }
    let mut texts = distinct(field.sample());
    for run in field.entries.chunk_by(|one, next| one.text == next.text).filter(|run| !is_missing(run[0].text)) {
        if texts.insert(run[0].text) && texts.len() > MOST_NAMES {
            return false;
        }
    }
    let named = texts.iter().filter_map(|text| names::named(spec, text)).filter(|column| column.kind.is_measure());
    let named = distinct(named.map(|column| column.name)).len();
    let expected = texts.iter().filter(|text| spec.others.is_some_and(|others| others.expects(text))).count();
    let is_plain = names::named(spec, &values.header()).is_none();
    texts.len() > 1
        && 2 * texts.len() <= field.entries.len()
        && (named > 1 || (is_plain && (named > 0 || 2 * expected >= texts.len().max(3))))
}

/// With the columns of the grid that say what the value in their row is.
fn widened<'a>(
    spec: &TableSpec,
    frame: &Frame<'a>,
    (names, values): (usize, usize),
) -> Result<(Frame<'a>, Vec<usize>)> {
    let (count, text) = (frame.rows.len(), |at: usize, row: usize| frame.fields[at].entries[row].text);
    let mut quantity = vec![0; count];
    let quantities = divide(&mut quantity, &|row| text(names, row));
    if quantities > MOST_COLUMNS {
        return Err(too_large(MOST_COLUMNS, "names, each of which is read as a column"));
    }
    // An SE goes with its value, and a unit or a source with its quantity. The rest tell the records apart.
    let is_valued = |at: &usize| {
        *at == values
            || (frame.fields[*at].mostly(is_number) && names::uncertainty(&frame.fields[*at].header()).is_some())
            || is_measure(spec, &frame.fields[*at])
    };
    let (valued, labels): (Vec<usize>, Vec<usize>) =
        (0..frame.fields.len()).filter(|at| *at != names).partition(is_valued);
    let groups = |at: usize, start: &[usize]| divide(&mut start.to_vec(), &|row| text(at, row));
    let is_key = |at: &usize| groups(*at, &vec![0; count]) == 1 || groups(*at, &quantity) > quantities;
    let units = labels.iter().copied().find(|at| heads_units(&frame.fields[*at].header()) && !is_key(at));
    let mut keys: Vec<usize> = labels.into_iter().filter(is_key).collect();
    let records_by = |keys: &[usize]| {
        let mut record = vec![0; count];
        for at in keys {
            divide(&mut record, &|row| text(*at, row));
        }
        let cells = distinct(record.iter().zip(&quantity)).len();
        (record, cells)
    };
    // A remark that no two cells need, to be told apart, would only split the records.
    let all = records_by(&keys).1;
    for at in keys.clone().into_iter().rev().filter(|at| names::named(spec, &frame.fields[*at].header()).is_none()) {
        let fewer: Vec<usize> = keys.iter().copied().filter(|other| *other != at).collect();
        let (mut record, cells) = records_by(&fewer);
        let before = distinct(record.iter().copied()).len();
        if !fewer.is_empty() && cells == all && divide(&mut record, &|row| text(at, row)) > before {
            keys = fewer;
        }
    }
    // A cell that comes twice starts a record of its own, which is then refused as a repeat.
    let (mut seen, mut places, mut firsts, mut of_row) = (BTreeMap::new(), BTreeMap::new(), Vec::new(), Vec::new());
    for (row, record) in records_by(&keys).0.into_iter().enumerate() {
        let times = seen.entry((record, quantity[row])).and_modify(|times| *times += 1).or_insert(0);
        of_row.push(*places.entry((record, *times)).or_insert_with(|| {
            firsts.push(row);
            firsts.len() - 1
        }));
    }
    if firsts.len() * quantities * valued.len() > MOST_CELLS {
        return Err(too_large(MOST_CELLS, "cells"));
    }
    let like = |at: usize, parts: Vec<String>, entries: Vec<Entry<'a>>| Field {
        parts,
        columns: frame.fields[at].columns.clone(),
        position: frame.fields[at].position,
        entries,
    };
    let at_firsts = |at: usize| firsts.iter().map(move |row| frame.fields[at].entries[*row]);
    let mut fields: Vec<Field> =
        keys.iter().map(|at| like(*at, frame.fields[*at].parts.clone(), at_firsts(*at).collect())).collect();
    let mut made: BTreeMap<usize, usize> = BTreeMap::new();
    for row in 0..count {
        let first = *made.entry(quantity[row]).or_insert_with(|| {
            for at in &valued {
                let name = Some(text(names, row)).filter(|name| !name.is_empty()).unwrap_or("Unnamed");
                let (own, unit) = (frame.fields[*at].header(), names::scale(&frame.fields[*at].header()));
                let header = match own.find('(') {
                    _ if *at != values => format!("{name} {own}"),
                    Some(bracket) if unit != 1.0 => format!("{name} {}", &own[bracket..]),
                    _ if unit != 1.0 => format!("{name} ({own})"),
                    _ => units
                        .map(|at| text(at, row))
                        .filter(|unit| !unit.is_empty())
                        .map_or(name.into(), |unit| format!("{name} ({unit})")),
                };
                let blank = |entry: Entry<'a>| Entry {
                    text: "",
                    column: frame.fields[keys.first().copied().unwrap_or(names)].entries[0].column,
                    ..entry
                };
                fields.push(like(*at, vec![header], at_firsts(*at).map(blank).collect()));
            }
            fields.len() - valued.len()
        });
        valued
            .iter()
            .zip(first..)
            .for_each(|(at, to)| fields[to].entries[of_row[row]] = frame.fields[*at].entries[row]);
    }
    let labelling = keys.iter().chain([&names]).flat_map(|at| frame.fields[*at].columns.clone()).collect();
    Ok((Frame { fields, rows: firsts.iter().map(|row| frame.rows[*row]).collect(), across: Vec::new() }, labelling))
}
