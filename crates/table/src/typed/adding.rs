//! Adding up rows or columns at the user's word. Errors are taken as independent, and a blank leaves a sum blank.

use crate::findings::Findings;
use crate::prove::sums::telling_digits;
use crate::settings::line_list;
use crate::shape::frame::{Frame, retain};
use crate::typed::table::{Column, Row, Table, Value};
use crate::usage::{Kind, Usage};
use cells::number::Printed;
use kernels::order::Order;
use messages::error::{Error, Result, quoted};
use messages::text::sentence_list;

/// A number with its variance, where it has one.
#[derive(Clone, Copy)]
struct Term(Option<Printed>, Option<f64>);

impl Term {
    /// Fish that went the other way may be written with or without a minus sign.
    fn negated(self) -> Self {
        Self(self.0.map(|number| Printed { value: -number.value.abs(), ..number }), self.1)
    }

    fn plus(self, other: Self) -> Self {
        let sum = |(one, other): (Printed, Printed)| Printed {
            value: one.value + other.value,
            rounding: one.rounding + other.rounding,
            ..one
        };
        Self(self.0.zip(other.0).map(sum), self.1.into_iter().chain(other.1).reduce(|one, other| one + other))
    }
}

fn is_spread_of(spread: &Column, name: &str) -> bool {
    matches!(spread.usage, Usage::Spread(_)) && spread.name.rsplit_once('_').is_some_and(|(owner, _)| owner == name)
}

fn terms(column: &Column, spreads: &[&Column]) -> Vec<Term> {
    let term = |(row, value): (usize, &Value)| {
        let variance = |spread: &&Column| {
            let size = spread.values[row].number()?;
            Some(match spread.name.rsplit('_').next() {
                Some("variance") => size,
                Some("cv") => (size * value.number()?).powi(2),
                _ => size * size,
            })
        };
        Term(if let Value::Number(number) = value { Some(*number) } else { None }, spreads.iter().find_map(variance))
    };
    column.values.iter().enumerate().map(term).collect()
}

fn own_terms(table: &Table, name: &str) -> Vec<Term> {
    let spreads: Vec<&Column> = table.columns.iter().filter(|spread| is_spread_of(spread, name)).collect();
    table.column(name).map(|column| terms(column, &spreads)).unwrap_or_default()
}

/// Puts these in place of a column and its errors.
fn store(table: &mut Table, name: &str, terms: &[Term]) {
    table.remove(&|column| is_spread_of(column, name));
    let Some(column) = table.columns.iter_mut().find(|column| column.name == name) else { return };
    column.values = terms.iter().map(|term| term.0.map_or(Value::Missing, Value::Number)).collect();
    if terms.iter().any(|term| term.1.is_some()) {
        let se = |term: &Term| {
            term.1.map_or(Value::Missing, |variance| {
                Value::Number(Printed { value: variance.sqrt(), rounding: 0.0, percent: false })
            })
        };
        let (header, key) = (column.header.clone(), column.key.clone());
        let (usage, values) = (Usage::Spread(None), terms.iter().map(se).collect());
        table.add(Column {
            name: format!("{name}_se"),
            header,
            key,
            kind: Kind::Amount,
            usage,
            values,
            missed: Vec::new(),
            line: None,
            used: true.into(),
        });
    }
}

fn warn_of_blanks(table: &Table, mut lines: Vec<usize>, findings: &mut Findings) {
    lines.order();
    lines.dedup();
    if !lines.is_empty() {
        let (name, rows) = (table.name(), line_list(&lines));
        findings.warnings.push(format!(
            "In table \"{name}\", a blank leaves the sum unknown in {rows}. Write 0 where there were none."
        ));
    }
}

/// `parts` are the columns read as `+name` or `-name` and their errors, each with its field.
pub(crate) fn add_parts(table: &mut Table, parts: Vec<(usize, Column)>, findings: &mut Findings) {
    let (mut blank, mut added) = (Vec::new(), Vec::new());
    for (at, part) in parts.iter().filter(|(_, column)| column.usage == Usage::Part) {
        let spreads: Vec<&Column> =
            parts.iter().map(|(_, column)| column).filter(|column| column.usage == Usage::Spread(Some(*at))).collect();
        let (name, is_less) = (&part.name[1..], part.name.starts_with('-'));
        let mut sums = own_terms(table, name);
        for ((sum, term), line) in sums.iter_mut().zip(terms(part, &spreads)).zip(&table.lines) {
            // Crews leave the fish that went back blank when there were none.
            if is_less && part.kind == Kind::Net && term.0.is_none() {
                continue;
            }
            blank.extend((sum.0.is_some() != term.0.is_some()).then_some(*line));
            *sum = sum.plus(if is_less { term.negated() } else { term });
            if part.kind != Kind::Net && sum.0.is_some_and(|left| left.value < 0.0) {
                let error = Error::new(
                    format!("It is more than the {name} that it is taken from."),
                    "Correct it, or leave the column out.",
                );
                let leaving = findings.choice(
                    format!("Leave out {}", quoted(&part.header)),
                    &format!("column.{}", part.key),
                    "ignore",
                );
                findings.problem(Some(line - 1), None, error.in_column(&part.header).offering(vec![leaving]));
            }
        }
        store(table, name, &sums);
        added.push(format!("{} {} {name}", quoted(&part.header), if is_less { "taken from" } else { "to" }));
    }
    if !added.is_empty() {
        findings
            .note(format!("Columns added to others: {}. A part with no SE is taken as exact.", sentence_list(added)));
    }
    warn_of_blanks(table, blank, findings);
}

/// Adds each row to the first of its key.
pub(crate) fn add_rows(table: &mut Table, firsts: &[usize], frame: &Frame, findings: &mut Findings) -> Result<()> {
    let kept: Vec<bool> = firsts.iter().enumerate().map(|(row, first)| row == *first).collect();
    let later = || firsts.iter().copied().enumerate().filter(|(row, first)| row != first);
    let against = subtracted(table, frame)?;
    let mut blank = Vec::new();
    let names: Vec<String> = table
        .columns
        .iter()
        .filter(|column| !matches!(column.usage, Usage::Spread(_)))
        .map(|column| column.name.clone())
        .collect();
    let once = taken_once(table, &later().collect::<Vec<_>>(), findings);
    for name in &names {
        let Some(column) = table.column(name) else { continue };
        let is_share =
            |value: &Value| matches!(value, Value::Number(number) if number.percent || number.value.fract() != 0.0);
        let are_shares = column.values.iter().any(is_share)
            && column.values.iter().filter_map(Value::number).all(|value| value <= 1.0);
        if once.contains(name) || ((!column.kind.is_additive() || are_shares) && column.usage != Usage::Published) {
            let Some((row, _)) = later().find(|(row, first)| column.values[*row] != column.values[*first]) else {
                continue;
            };
            let row = table.rows().nth(row).expect("a row of the table");
            let error = row.error(
                name,
                "This differs between rows that are to be added up, and cannot be added.",
                "Leave the column out, or choose among the rows.",
            );
            return Err(error.offering(vec![table.ignoring(name)]));
        }
        let (kind, mut sums) = (column.kind, own_terms(table, name));
        for (sum, _) in sums.iter_mut().zip(&against).filter(|(_, against)| **against) {
            *sum = sum.negated();
        }
        for (row, first) in later() {
            blank.extend((sums[row].0.is_some() != sums[first].0.is_some()).then_some(table.lines[first]));
            sums[first] = sums[first].plus(sums[row]);
        }
        let is_negative = |row: &Row| kept[row.index] && sums[row.index].0.is_some_and(|sum| sum.value < 0.0);
        if let Some(row) = table.rows().find(is_negative).filter(|_| matches!(kind, Kind::Count | Kind::Amount)) {
            return Err(row.error(
                name,
                "The subtraction leaves less than nothing.",
                "Check the rows, or choose among them.",
            ));
        }
        store(table, name, &sums);
    }
    warn_of_blanks(table, blank, findings);
    findings.note(format!(
        "Rows that share a key are added up, which makes {} of {}.",
        firsts.len() - later().count(),
        firsts.len()
    ));
    for column in &mut table.columns {
        retain(&mut column.values, &kept);
        retain(&mut column.missed, &kept);
    }
    retain(&mut table.lines, &kept);
    retain(&mut table.across, &kept);
    // A label that differed within a sum no longer describes its row.
    table.labels.retain(|label| later().all(|(row, first)| label.of_row[row] == label.of_row[first]));
    table.labels.iter_mut().for_each(|label| retain(&mut label.of_row, &kept));
    Ok(())
}

/// Which rows the setting `subtract.COLUMN` names.
fn subtracted(table: &Table, frame: &Frame) -> Result<Vec<bool>> {
    let Some((key, value)) = &table.settings.subtracted else { return Ok(Vec::new()) };
    let option = table.settings.option(&format!("subtract.{key}"));
    let at = frame.called(key).first().copied().ok_or_else(|| frame.no_such_column(&option))?;
    let rows: Vec<bool> = frame.fields[at].entries.iter().map(|entry| entry.text.eq_ignore_ascii_case(value)).collect();
    if rows.contains(&true) {
        Ok(rows)
    } else {
        Err(table.error(format!("No row has {}.", quoted(value)), "Give a value that is there.").for_option(&option))
    }
}

/// A long table often repeats the year's escapement beside each fishery. `later` pairs each repeat with its first row.
fn taken_once(table: &Table, later: &[(usize, usize)], findings: &mut Findings) -> Vec<String> {
    let amounts = || {
        table.columns.iter().filter(|column| {
            (column.kind.is_additive() || column.usage == Usage::Published) && !matches!(column.usage, Usage::Spread(_))
        })
    };
    if let Some(given) = &table.settings.once {
        return amounts()
            .filter(|column| given.contains(&column.key) || given.contains(&column.name))
            .map(|column| column.name.clone())
            .collect();
    }
    let repeated = |column: &Column| {
        later.iter().filter_map(|(_, first)| column.values[*first].number()).map(telling_digits).sum::<usize>()
    };
    let is_same = |column: &&Column| {
        repeated(column) > 0 && later.iter().all(|(row, first)| column.values[*row] == column.values[*first])
    };
    let same: Vec<&Column> = amounts().filter(is_same).collect();
    if same.is_empty() {
        return Vec::new();
    }
    let is_once = same.len() < amounts().count() && same.iter().any(|column| repeated(column) > 2);
    let keys: String = same.iter().map(|column| format!("{};", column.key)).collect();
    let mut choices =
        vec![findings.choice("Add it up", "once", "none"), findings.choice("Take it once", "once", &keys)];
    choices.rotate_left(is_once.into());
    let (headers, fate) = (
        sentence_list(same.iter().map(|column| quoted(&column.header))),
        if is_once { "taken once" } else { "added up too" },
    );
    findings.ask(&format!("{headers} is the same in all the rows of each sum, and is {fate}."), choices);
    same.iter().filter(|_| is_once).map(|column| column.name.clone()).collect()
}
