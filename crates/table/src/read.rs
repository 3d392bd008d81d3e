//! The steps from bytes to a table, shared by a run and by the page's preview so that the two cannot differ.

use crate::findings::Findings;
use crate::ledger::entries;
use crate::preview::{ColumnUse, Preview};
use crate::prove::rounds::{self, Reviewed};
use crate::settings::Settings;
use crate::shape::frame::{Entry, Field, Frame};
use crate::shape::totals::{self, Earlier};
use crate::shape::{calendar, header, labels, orientation, rows, select, spread, stack, units};
use crate::source;
use crate::spec::{ColumnSpec, TableSpec};
use crate::trace::Traced;
use crate::typed::parse::Parser;
use crate::typed::table::Table;
use crate::typed::{adding, conventions, days, repeats, tracing};
use crate::usage::{Claim, SIGNS, Usage, Use};
use cells::number;
use formats::grid::Grid;
use formats::text::decode;
use messages::error::{Error, Result, quoted};
use messages::text::sentence_list;

/// How much of a raw table the preview shows.
const RAW_BYTES: usize = 20_000;
const RAW_LINES: usize = 30;

pub fn read(spec: &TableSpec, data: &[u8], settings: &Settings, earlier: Earlier) -> Result<Table> {
    let mut findings = Findings::new(spec.name);
    let grid = source::grid(spec, data, settings, &mut findings).map_err(|error| error.in_table(spec.name))?;
    let table = interpret(spec, &grid, settings, earlier, &mut findings);
    // A refusal may come of a wrong guess, so it offers the other readings of the questions that were open.
    let error = findings.error.take();
    let others = || findings.questions.iter().flat_map(|question| &question.choices[1..]).cloned().collect();
    error.map_or(table, Err).map_err(|error| error.in_table(spec.name).offering(others()))
}

/// The cells of any source, with tabs between them.
pub fn as_text(spec: &TableSpec, data: &[u8], settings: &Settings) -> Result<String> {
    Ok(source::grid(spec, data, settings, &mut Findings::new(spec.name))?.tab_separated())
}

pub fn preview(spec: &TableSpec, data: &[u8], settings: &Settings, earlier: Earlier) -> Preview {
    if spec.raw {
        let sheet = formats::workbook::is_workbook(data).then(|| as_text(spec, data, settings).unwrap_or_default());
        let data = sheet.as_ref().map_or(data, String::as_bytes);
        let start = decode(&data[..data.len().min(RAW_BYTES)]);
        return Preview { grid: start.lines().take(RAW_LINES).collect::<Vec<_>>().join("\n"), ..Preview::default() };
    }
    let mut findings = Findings::new(spec.name);
    let outcome = source::grid(spec, data, settings, &mut findings).and_then(|grid| {
        findings.preview.grid = grid.tab_separated();
        findings.preview.editable = true;
        interpret(spec, &grid, settings, earlier, &mut findings)
    });
    if let Err(error) = outcome
        && findings.error.is_none()
        && (spec.required || !data.trim_ascii().is_empty())
    {
        findings.problem(None, None, error);
    }
    let asked = findings.questions.into_iter().map(|question| question.message);
    findings.preview.notes.splice(0..0, asked.chain(findings.warnings));
    findings.preview
}

/// A grid, and where in it each value was found.
pub struct Tracing {
    pub(crate) grid: Grid,
    pub preview: Preview,
    /// Empty where the reading stopped before it came to the values.
    pub columns: Vec<Traced>,
    pub has_questions: bool,
    /// The columns of the grid that say what the value in their row is.
    pub(crate) labelling: Vec<usize>,
}

/// Fails only where there is no grid.
pub fn traced(spec: &TableSpec, data: &[u8], settings: &Settings, earlier: Earlier) -> Result<Tracing> {
    let mut findings = Findings::new(spec.name);
    let grid = source::grid(spec, data, settings, &mut findings)?;
    (findings.preview.editable, findings.trace) = (true, Some(Vec::new()));
    drop(interpret(spec, &grid, settings, earlier, &mut findings));
    let (columns, has_questions) = (findings.trace.unwrap_or_default(), !findings.questions.is_empty());
    Ok(Tracing { grid, preview: findings.preview, columns, has_questions, labelling: findings.labelling })
}

impl Tracing {
    pub fn text(&self) -> String {
        self.grid.tab_separated()
    }
}

/// Problems that do not stop the reading are left in `findings`.
pub(crate) fn interpret(
    spec: &TableSpec,
    grid: &Grid,
    settings: &Settings,
    earlier: Earlier,
    findings: &mut Findings,
) -> Result<Table> {
    spec.check(settings)?;
    if (0..grid.rows()).all(|row| grid.is_blank(row)) {
        return Err(spec.missing());
    }
    let header = header::find(spec, grid, settings, findings);
    let unused = |parts: &Vec<String>| ColumnUse { header: parts.join(" "), name: None, other: false, reason: None };
    findings.preview.columns = header.parts.iter().map(unused).collect();
    let across = orientation::is_across(spec, grid, &header, settings, findings);
    let body = rows::sort(spec, grid, &header, across, settings, findings);
    let across = across && !body.rows.is_empty();
    let mut frame = if across {
        orientation::across(spec, grid, &header, &body, findings)?
    } else {
        orientation::down(grid, &header, &body)
    };
    select::fill_down(&mut frame, settings)?;
    select::blank_missing(&mut frame, settings);
    let waiting = select::by_header(spec, &mut frame, settings, findings)?;
    let decimal = conventions::likely_decimal(&frame.fields, grid.origin, settings);
    if !across {
        if spread::if_long(spec, &mut frame, settings, findings)? {
            totals::leave_out(spec, &mut frame, &[], decimal, settings, earlier, findings);
        } else {
            totals::leave_out(spec, &mut frame, &body.called_totals, decimal, settings, earlier, findings);
            frame = stack::if_in_blocks(spec, frame, &header, decimal, settings, findings);
        }
        calendar::split_times(spec, &mut frame, settings, findings);
    }
    select::by_name(spec, &mut frame, &waiting, settings, findings)?;

    let mut reviewed =
        rounds::review(spec, &mut frame, (decimal, units::noted(grid, &header, &body)), settings, findings)?;
    let Reviewed { settings: assumed, uses, keys, .. } = &mut reviewed;
    show_uses(&frame, uses, findings);
    if frame.rows.is_empty() {
        return Err(spec.missing());
    }
    let constants = assumed.values.clone();
    for (name, text) in &constants {
        add_constant(spec, name, text, &mut frame, uses)
            .map_err(|error| error.for_option(&settings.option(&format!("value.{name}"))))?;
        keys.push(name.clone());
    }
    let lines = frame.rows.iter().map(|row| row + 1).collect();
    let mut table = Table::new(*spec, assumed.clone(), lines, frame.across.clone());
    let numbered_days = days::numbered(&frame, uses, keys, assumed, findings);
    for (field, _) in frame.fields.iter().zip(&*uses).filter(|(_, used)| used.is_none()) {
        let first = field.entries.first().map(|entry| entry.text);
        table
            .constants
            .extend(first.filter(|first| field.entries.iter().all(|one| one.text == *first)).map(String::from));
    }
    let month = numbered_days.as_ref().and_then(|days| days.month);
    table.ledger = entries::write(spec, &frame, &reviewed, month, decimal);
    let Reviewed { settings: assumed, uses, keys, .. } = reviewed;
    require_columns(&table, &uses, header.rows.last().copied(), findings);
    if let Some(traced) = &mut findings.trace {
        *traced = tracing::columns(&frame, &uses, &keys, &table, settings);
    }
    let parser = Parser {
        decimal: conventions::decimal(&frame.fields, &uses, grid.origin, settings, findings),
        spec,
        order: conventions::date_order(&frame.fields, &uses, settings, findings),
        are_swapped: conventions::are_swapped(&frame.fields, &uses, settings, findings),
        footnotes: &body.footnotes,
        fields: &frame.fields,
        across: &frame.across,
        keys: &keys,
        scales: &rounds::scales(&frame, &uses, &assumed)?,
        settings: &assumed,
    };
    let mut parts = Vec::new();
    let dated = numbered_days.as_ref().map(|days| days.field);
    if let Some(days) = numbered_days {
        table.add(days.column);
    }
    for (at, used) in uses.iter().enumerate().filter(|(at, _)| Some(*at) != dated) {
        for column in used.iter().flat_map(|used| parser.columns(at, used, findings)).collect::<Vec<_>>() {
            if column.name.starts_with(SIGNS) { parts.push((at, column)) } else { add(&mut table, column, findings) }
        }
    }
    if findings.error.is_none() {
        adding::add_parts(&mut table, parts, findings);
        table.labels = labels::find(&frame, &uses, &keys, month, settings);
        repeats::settle(&mut table, &frame, findings)?;
    }
    for setting in spec.settings {
        let values: Vec<_> = [("", "Told from the table")].iter().chain(setting.values).copied().collect();
        findings.offer(setting.name, setting.title, &values, Some(settings.own(setting.name).unwrap_or_default()));
    }
    table.readings = findings.sentences();
    table.warnings.clone_from(&findings.warnings);
    table.questions.clone_from(&findings.questions);
    Ok(table)
}

fn show_uses(frame: &Frame, uses: &[Option<Use>], findings: &mut Findings) {
    for (field, used) in frame.fields.iter().zip(uses) {
        for column in &field.columns {
            let shown = &mut findings.preview.columns[*column];
            shown.name = used.as_ref().map(|used| used.name.clone());
            shown.other = used.as_ref().is_some_and(|used| used.usage == Usage::Other);
            if used.is_none() {
                let reason = if field.mostly(number::is_number) {
                    "numbers that the method has no use for"
                } else {
                    "labels or remarks"
                };
                shown.reason.get_or_insert(if field.sample().next().is_some() { reason } else { "empty" }.into());
            }
        }
    }
}

fn add(table: &mut Table, column: crate::typed::table::Column, findings: &mut Findings) {
    if !table.has(&column.name) {
        table.add(column);
    } else if findings.error.is_none() {
        let error = Error::new("Standard errors are given both in the cells and in a column.", "Keep one of the two.");
        let error = error.offering(vec![table.settings.choice(
            format!("Leave out {}", quoted(&column.header)),
            &format!("column.{}", column.key),
            "ignore",
        )]);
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
    uses.push(Some(Use { name: name.into(), kind: column.kind, usage: Usage::Declared, claim: Claim::Chosen }));
    Ok(())
}

fn require_columns(table: &Table, uses: &[Option<Use>], header_row: Option<usize>, findings: &mut Findings) {
    let open_ended = uses.iter().flatten().filter(|used| used.usage == Usage::Other).map(|used| &used.name);
    let spare = sentence_list(table.spares().map(|spare| &spare.header).chain(open_ended).map(|header| quoted(header)));
    let is_absent = |column: &&ColumnSpec| {
        column.required && ![column.name].iter().chain(column.unless).any(|name| is_present(uses, name))
    };
    for absent in table.spec.columns.iter().filter(is_absent) {
        let choice = match spare.as_str() {
            "" => String::new(),
            _ => {
                format!(", or choose which of {spare} holds it ({}={})", findings.option("column.HEADER"), absent.name)
            }
        };
        let error = Error::new("The column is missing.", format!("Add it{choice}. {}", absent.help));
        findings.problem(header_row, None, error.in_column(absent.name).offering(table.candidates(absent.name)));
    }
}
