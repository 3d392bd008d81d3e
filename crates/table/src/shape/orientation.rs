//! Records as the rows of a grid, or as its columns.

use crate::findings::Findings;
use crate::names;
use crate::settings::Settings;
use crate::shape::frame::{Entry, Field, Frame, HEADINGS};
use crate::shape::header::Header;
use crate::shape::rows::Body;
use crate::spec::TableSpec;
use crate::usage::Kind;
use cells::date;
use cells::words::is_value;
use formats::grid::{Grid, LOST_CELLS, MOST_COLUMNS, too_large};
use messages::error::{Result, quoted};

fn entry(grid: &Grid, row: usize, column: usize) -> Entry<'_> {
    let text = Some(grid.cell(row, column)).filter(|text| *text != LOST_CELLS).unwrap_or_default();
    Entry { text, row: row as u32, column: column as u32 }
}

/// Whether each record is a column, with the method's columns named down the side.
pub(crate) fn is_across(
    spec: &TableSpec,
    grid: &Grid,
    header: &Header,
    settings: &Settings,
    findings: &mut Findings,
) -> bool {
    let left = side(grid, header);
    let rows = (header.end..grid.rows()).take(200).filter(|row| grid.filled(*row).nth(1).is_some());
    let labels = rows.map(|row| grid.cell(row, left)).filter(|cell| !cell.is_empty());
    let headers = header.parts.iter().skip(left + 1).filter_map(|parts| parts.last()).map(String::as_str);
    let down_side = names::count_declared(spec, &mut labels.clone());
    let along_top = names::count_declared(spec, &mut headers.clone());
    let years = headers.clone().filter(|cell| names::as_year(cell).is_some()).count();
    let yearly = 2 * years > headers.clone().count() && spec.columns.iter().any(|column| column.kind == Kind::Year);
    let dated = labels.clone().any(|cell| date::read(cell, date::Order::MonthFirst).is_some() || date::is_date(cell));
    let open_ended = spec.others.is_some() && labels.clone().all(|cell| names::as_year(cell).is_none());
    // One known name down the side is weak evidence where the rows could be called anything.
    let fewest = if yearly || !(header.rows.is_empty() || spec.others.is_some()) { 1 } else { 2 };
    // Ages along the top and a label in the corner make the rows that label's values, whatever they are called.
    let corner = header.parts.get(left).and_then(|parts| names::declared(spec, parts.last()?));
    let is_crossed = corner.is_some_and(|(column, _)| column.kind == Kind::Text && column.heads.is_none())
        && headers.clone().any(|cell| spec.is_headed_by(cell));
    // Days of the year are plain numbers, which only the corner shows to be days.
    let dated = dated || corner.is_some_and(|(column, _)| column.kind == Kind::Date) && labels.clone().all(is_value);
    let guess =
        along_top == 0 && !is_crossed && !dated && !spec.named_rows && (down_side >= fewest || (yearly && open_ended));
    let across = settings.across.unwrap_or(guess);
    let choices = [("down", "A row"), ("across", "A column")];
    findings.offer("orientation", "Each record is", &choices, Some(choices[usize::from(across)].0));
    across
}

/// The first column in use.
fn side(grid: &Grid, header: &Header) -> usize {
    let firsts = (header.end..grid.rows()).take(200).filter(|row| grid.filled(*row).nth(1).is_some());
    firsts.filter_map(|row| grid.filled(row).next()).map(|(column, _)| column).min().unwrap_or(0)
}

pub(crate) fn across<'a>(
    spec: &TableSpec,
    grid: &'a Grid,
    header: &Header,
    body: &Body,
    findings: &mut Findings,
) -> Result<Frame<'a>> {
    if body.rows.len() > MOST_COLUMNS {
        return Err(too_large(MOST_COLUMNS, "rows, each of which is read as a column"));
    }
    findings.note("The table runs across the page, so each column is read as a record.");
    let (left, top) = (side(grid, header), header.rows.last().copied());
    let is_record = |column: &usize| {
        let summary = names::is_summary(&header.parts[*column].join(" "), true);
        if summary {
            findings
                .note(format!("Left out as a total or average: column {}.", quoted(&header.parts[*column].join(" "))));
        }
        !summary && top.iter().chain(&body.rows).any(|row| !grid.cell(*row, *column).is_empty())
    };
    let records: Vec<usize> = (left + 1..grid.width()).filter(is_record).collect();
    let corner = top.map_or("", |row| grid.cell(row, left));
    let field = |row: usize| {
        let entries: Vec<Entry> = records.iter().map(|column| entry(grid, row, *column)).collect();
        let label = grid.cell(row, left);
        // The corner may name the side ("Age") and not the years along the top.
        let years = Some(row) == top && entries.iter().all(|entry| names::as_year(entry.text).is_some());
        let names_years = names::declared(spec, label).is_some_and(|(column, _)| column.kind == Kind::Year);
        let parts = match label {
            _ if years && !names_years => Vec::new(),
            _ if is_value(label) && !corner.is_empty() => vec![format!("{corner} {label}")],
            "" => Vec::new(),
            _ => vec![label.into()],
        };
        Field { parts, columns: Vec::new(), position: Some(row), entries }
    };
    let name = |column: &usize| {
        Some(header.parts[*column].join(" "))
            .filter(|name| !name.is_empty())
            .unwrap_or(format!("Column {}", column + 1))
    };
    Ok(Frame {
        fields: top.iter().chain(&body.rows).copied().map(field).collect(),
        rows: vec![top.unwrap_or(body.rows[0]); records.len()],
        across: records.iter().map(name).collect(),
    })
}

pub(crate) fn down<'a>(grid: &'a Grid, header: &Header, body: &Body) -> Frame<'a> {
    let field = |(column, parts): (usize, &Vec<String>)| {
        let entries: Vec<Entry> = body.rows.iter().map(|row| entry(grid, *row, column)).collect();
        let used = !parts.is_empty() || entries.iter().any(|entry| !entry.text.is_empty());
        used.then(|| Field { parts: parts.clone(), columns: vec![column], position: Some(column), entries })
    };
    let mut fields: Vec<Field> = header.parts.iter().enumerate().filter_map(field).collect();
    fields.extend(headings(grid, body));
    Frame { fields, rows: body.rows.clone(), across: Vec::new() }
}

/// Headings between the rows, as one or two columns that the user can assign.
fn headings<'a>(grid: &'a Grid, body: &Body) -> Vec<Field<'a>> {
    let levels = body.headings.iter().flatten().map(|(outer, inner)| if outer == inner { 1 } else { 2 }).max();
    let field = |level: usize| {
        let heading = |(above, row): (&Option<(usize, usize)>, &usize)| {
            let text =
                above.and_then(|(outer, inner)| grid.filled([outer, inner][level]).next()).map_or("", |(_, text)| text);
            Entry { text: text.trim_end_matches("(continued)").trim_end(), ..entry(grid, *row, 0) }
        };
        let entries = body.headings.iter().zip(&body.rows).map(heading).collect();
        Field { parts: vec![HEADINGS[level].into()], columns: Vec::new(), position: None, entries }
    };
    (0..levels.unwrap_or(0)).map(field).collect()
}
