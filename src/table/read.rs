//! Tab- or comma-separated text with one header row.

use super::preview::{ColumnUse, Problem};
use super::typed::{Column, Value};
use super::{ColumnSpec, Kind, Preview, Settings, Table, TableSpec, date, decode, number};
use crate::error::{Error, Result, quoted};
use std::collections::HashMap;

pub(crate) fn read(spec: &TableSpec, data: &[u8], settings: &Settings) -> Result<Table> {
    let rows = split(&decode(data));
    let [(header_line, headers), body @ ..] = &rows[..] else { return Err(spec.missing()) };
    if body.is_empty() {
        return Err(spec.missing());
    }
    let lines: Vec<usize> = body.iter().map(|(line, _)| *line).collect();
    let mut table = Table { name: spec.name, columns: Vec::new(), lines, unknown_headers: Vec::new() };
    for (at, header) in headers.iter().enumerate() {
        let Some((name, kind, other)) = assign(spec, settings, at, header) else {
            table.unknown_headers.push(header.clone());
            continue;
        };
        let cell = |(line, cells): &(usize, Vec<String>)| {
            parse(cells.get(at).map_or("", String::as_str), kind)
                .map_err(|error| error.in_table(spec.name).at_row(*line).in_column(header))
        };
        let values = body.iter().map(cell).collect::<Result<_>>()?;
        table.columns.push(Column { name, header: header.clone(), other, values, used: false.into() });
    }
    if let Some(absent) = spec.columns.iter().find(|column| column.required && !table.has(column.name)) {
        let remedy = format!("Add it, or choose which column holds it. {}", absent.help);
        return Err(table.error("The column is missing.", remedy).at_row(*header_line).in_column(absent.name));
    }
    let keys: Vec<&Column> =
        table.columns.iter().filter(|column| spec.unique.contains(&column.name.as_str())).collect();
    let mut seen = HashMap::new();
    for (index, row) in table.rows().enumerate().filter(|_| !keys.is_empty()) {
        let key: Vec<&Value> = keys.iter().map(|column| &column.values[index]).collect();
        if let Some(first) = seen.insert(format!("{key:?}"), row.line()) {
            return Err(row.error(
                &keys[0].name,
                format!("This repeats row {first}."),
                "Correct it, or remove one of the rows.",
            ));
        }
    }
    Ok(table)
}

pub(crate) fn preview(spec: &TableSpec, data: &[u8], settings: &Settings) -> Preview {
    let rows = split(&decode(data));
    let mut preview = Preview { editable: !spec.raw, header_rows: vec![1], ..Preview::default() };
    preview.grid = rows.iter().map(|(_, cells)| cells.join("\t")).collect::<Vec<_>>().join("\n");
    for (at, header) in rows.first().iter().flat_map(|(_, headers)| headers).enumerate() {
        let (name, other) =
            assign(spec, settings, at, header).map_or((None, false), |(name, _, other)| (Some(name), other));
        preview.columns.push(ColumnUse { header: header.clone(), name, other });
    }
    if let (false, Err(error)) = (spec.raw, read(spec, data, settings)) {
        preview.problems.push(Problem { row: None, column: None, message: error.to_string() });
    }
    preview
}

fn split(text: &str) -> Vec<(usize, Vec<String>)> {
    let delimiter = if text.contains('\t') { b'\t' } else { b',' };
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let rows = reader.records().flatten().map(|record| record.iter().map(|cell| cell.trim().to_string()).collect());
    (1..).zip(rows).filter(|(_, cells): &(usize, Vec<String>)| cells.iter().any(|cell| !cell.is_empty())).collect()
}

fn assign(spec: &TableSpec, settings: &Settings, at: usize, header: &str) -> Option<(String, Kind, bool)> {
    let chosen = settings.columns.iter().find(|(column, _)| column == header || *column == (at + 1).to_string());
    let header = chosen.map_or(header, |(_, name)| name);
    let squash = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let declared = |text: &str| {
        let is_called =
            |column: &&ColumnSpec| [column.name].iter().chain(column.synonyms).any(|name| squash(name) == squash(text));
        spec.columns.iter().find(is_called)
    };
    if let Some(column) = declared(header) {
        return Some((column.name.into(), column.kind, false));
    }
    if header == "ignore" || header.starts_with("published_") {
        return None;
    }
    match header.rsplit_once('_') {
        Some((stem, suffix @ ("se" | "cv" | "variance"))) => {
            Some((format!("{}_{suffix}", declared(stem).map_or(stem, |column| column.name)), Kind::Amount, false))
        }
        _ => spec.others.map(|others| (header.into(), others.kind, true)),
    }
}

fn parse(text: &str, kind: Kind) -> Result<Value> {
    let refuse = |problem: &str, remedy: &str| Error::new(format!("{} {problem}.", quoted(text)), remedy);
    if text.is_empty() || text == "NA" {
        return Ok(Value::Missing);
    }
    match kind {
        Kind::Text => return Ok(Value::Text(text.into())),
        Kind::Date => {
            let (first, last) =
                date::parse_range(text).ok_or_else(|| refuse("is not a date", "Write it like 23 July."))?;
            return Ok(Value::Dates(first, last));
        }
        _ => {}
    }
    let value =
        number::parse_number(text).ok_or_else(|| refuse("is not a number", "Give a number, or leave it blank."))?;
    match kind {
        _ if value < 0.0 && kind != Kind::Number => Err(refuse("is negative", "Give zero or more.")),
        Kind::Proportion if value > 1.0 => Err(refuse("is above 1", "Give a proportion from 0 to 1.")),
        Kind::Count | Kind::Year if value.fract() != 0.0 => Err(refuse("is not whole", "Give a whole number.")),
        Kind::Count | Kind::Year => Ok(Value::Number { value, rounding: 0.0 }),
        _ => Ok(Value::Number { value, rounding: number::rounding(text) }),
    }
}
