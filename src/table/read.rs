//! The steps from bytes to a table, shared by a run and by the page's preview so that the two cannot differ.

use super::assign::{Role, Use, assign};
use super::cells::Parser;
use super::findings::Findings;
use super::frame::{self, Entry, Field, Frame};
use super::grid::Grid;
use super::preview::ColumnUse;
use super::typed::Value;
use super::{Preview, Settings, Table, TableSpec, conventions, decode, header, number, rows, source};
use crate::error::{Error, Result, quoted};
use crate::text::sentence_list;
use std::collections::HashMap;

/// How much of a raw table the preview shows.
const RAW_BYTES: usize = 20_000;
const RAW_LINES: usize = 30;

pub(crate) fn read(spec: &TableSpec, data: &[u8], settings: &Settings) -> Result<Table> {
    let mut findings = Findings::new(spec.name);
    let grid = source::grid(spec, data, settings, &mut findings).map_err(|error| error.in_table(spec.name))?;
    let table = interpret(spec, &grid, settings, &mut findings);
    findings.error.map_or(table.map_err(|error| error.in_table(spec.name)), Err)
}

/// The cells of any source, with tabs between them.
pub(crate) fn as_text(spec: &TableSpec, data: &[u8], settings: &Settings) -> Result<String> {
    Ok(source::grid(spec, data, settings, &mut Findings::new(spec.name))?.tab_separated())
}

pub(crate) fn preview(spec: &TableSpec, data: &[u8], settings: &Settings) -> Preview {
    if spec.raw {
        let start = decode(&data[..data.len().min(RAW_BYTES)]);
        return Preview { grid: start.lines().take(RAW_LINES).collect::<Vec<_>>().join("\n"), ..Preview::default() };
    }
    let mut findings = Findings::new(spec.name);
    let outcome = source::grid(spec, data, settings, &mut findings).and_then(|grid| {
        findings.preview.grid = grid.tab_separated();
        findings.preview.editable = true;
        interpret(spec, &grid, settings, &mut findings)
    });
    if let Err(error) = outcome
        && findings.error.is_none()
        && (spec.required || !data.trim_ascii().is_empty())
    {
        findings.problem(None, None, error);
    }
    findings.preview.notes.splice(0..0, findings.warnings);
    findings.preview
}

/// Problems that do not stop the reading are left in `findings`.
fn interpret(spec: &TableSpec, grid: &Grid, settings: &Settings, findings: &mut Findings) -> Result<Table> {
    if (0..grid.rows()).all(|row| grid.is_blank(row)) {
        return Err(spec.missing());
    }
    let header = header::find(spec, grid, settings, findings);
    let unused = |parts: &Vec<String>| ColumnUse { header: parts.join(" "), name: None, other: false };
    findings.preview.columns = header.parts.iter().map(unused).collect();
    let across = frame::is_across(spec, grid, &header, settings, findings);
    let body = rows::sort(spec, grid, &header, across, settings, findings);
    let mut frame = match across && !body.rows.is_empty() {
        true => frame::across(spec, grid, &header, &body, findings)?,
        false => frame::down(spec, grid, &header, &body, findings),
    };
    let mut uses = assign(spec, &frame.fields, settings, findings)?;
    for (field, used) in frame.fields.iter().zip(&uses) {
        for column in &field.columns {
            let shown = &mut findings.preview.columns[*column];
            shown.name = used.as_ref().map(|used| used.name.clone());
            shown.other = used.as_ref().is_some_and(|used| used.role == Role::Other);
        }
    }
    if frame.rows.is_empty() {
        return Err(spec.missing());
    }
    for (name, text) in &settings.values {
        add_constant(spec, name, text, &mut frame, &mut uses)
            .map_err(|error| error.for_option(&findings.option(&format!("value.{name}"))))?;
    }
    require_columns(spec, &frame, &uses, header.rows.last().copied(), findings);
    let parser = Parser {
        decimal: conventions::decimal(&frame.fields, &uses, grid.origin, settings, findings),
        order: conventions::date_order(&frame.fields, &uses, settings, findings),
        footnotes: &body.footnotes,
        fields: &frame.fields,
        across: &frame.across,
    };
    let mut table = Table::new(spec.name, frame.rows.iter().map(|row| row + 1).collect(), frame.across.clone());
    for (field, used) in frame.fields.iter().zip(&uses) {
        match used {
            Some(used) => {
                parser.columns(field, used, findings).into_iter().for_each(|column| add(&mut table, column, findings))
            }
            None if field.position.is_some() => table.unknown_headers.push(field.header()),
            None => {}
        }
    }
    if findings.error.is_none() {
        refuse_repeats(spec, &table, findings);
    }
    let is_spare = |(field, used): &(&Field, &Option<Use>)| {
        used.is_none() && field.entries.iter().take(20).all(|entry| number::is_number(entry.text))
    };
    let spare = frame.fields.iter().zip(&uses).find(is_spare);
    table.spare_numbers = spare.map(|(field, _)| field.header());
    table.readings = findings.sentences();
    table.warnings.clone_from(&findings.warnings);
    table.questions.clone_from(&findings.questions);
    Ok(table)
}

fn add(table: &mut Table, column: super::typed::Column, findings: &mut Findings) {
    if !table.has(&column.name) {
        table.add(column);
    } else if findings.error.is_none() {
        let error = Error::new("Standard errors are given both in the cells and in a column.", "Keep one of the two.");
        findings.problem(None, None, error.in_column(&column.header));
    }
}

fn is_present(uses: &[Option<Use>], name: &str) -> bool {
    uses.iter().flatten().any(|used| used.name == name)
}

fn add_constant<'a>(
    spec: &TableSpec,
    name: &str,
    text: &'a str,
    frame: &mut Frame<'a>,
    uses: &mut Vec<Option<Use>>,
) -> Result<()> {
    let column =
        spec.columns.iter().find(|column| column.name == name && !is_present(uses, name)).ok_or_else(|| {
            Error::new(
                "This is not a column that the table lacks.",
                "Name one of the method's columns that is not in the table.",
            )
        })?;
    let entries = frame.rows.iter().map(|row| Entry { text, row: *row as u32, column: 0 }).collect();
    frame.fields.push(Field { parts: vec![name.into()], columns: Vec::new(), position: None, entries });
    uses.push(Some(Use { name: name.into(), kind: column.kind, role: Role::Declared }));
    Ok(())
}

fn require_columns(
    spec: &TableSpec,
    frame: &Frame,
    uses: &[Option<Use>],
    header_row: Option<usize>,
    findings: &mut Findings,
) {
    let spare =
        frame.fields.iter().zip(uses).filter(|(_, used)| used.as_ref().is_none_or(|used| used.role == Role::Other));
    let spare = sentence_list(spare.map(|(field, _)| quoted(&field.header())));
    for absent in spec.columns.iter().filter(|column| column.required && !is_present(uses, column.name)) {
        let choice = match spare.as_str() {
            "" => String::new(),
            _ => {
                format!(", or choose which of {spare} holds it ({}={})", findings.option("column.HEADER"), absent.name)
            }
        };
        let error = Error::new("The column is missing.", format!("Add it{choice}. {}", absent.help));
        findings.problem(header_row, None, error.in_column(absent.name));
    }
}

fn refuse_repeats(spec: &TableSpec, table: &Table, findings: &mut Findings) {
    let keys: Vec<_> = spec.unique.iter().filter_map(|name| table.column(name)).collect();
    let mut seen = HashMap::new();
    for (index, row) in table.rows().enumerate().filter(|_| !keys.is_empty()) {
        let key: Vec<String> = keys.iter().map(|column| Value::label(&column.values[index])).collect();
        if let Some(first) = seen.insert(key, index).filter(|_| !findings.is_full()) {
            let earlier = table
                .across
                .get(first)
                .map_or(format!("row {}", table.lines[first]), |name| format!("column {}", quoted(name)));
            let error =
                row.error(&keys[0].name, format!("This repeats {earlier}."), "Correct it, or remove one of the rows.");
            findings.problem(Some(row.line() - 1), None, error);
        }
    }
}
