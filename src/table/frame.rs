//! The table turned so that each record is a row, however it was laid out.

use super::findings::Findings;
use super::grid::{Grid, LOST_CELLS, MOST_COLUMNS, too_large};
use super::header::{Header, is_value};
use super::rows::Body;
use super::{ColumnSpec, Kind, Settings, TableSpec, date, names};
use crate::error::{Result, quoted};

pub(super) const HEADINGS: [&str; 2] = ["Section", "Subsection"];

/// A cell and its place in the grid.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub text: &'a str,
    pub row: u32,
    pub column: u32,
}

/// One column to be, with an entry for each record.
pub(super) struct Field<'a> {
    /// The header's cells from the top down.
    pub parts: Vec<String>,
    /// The columns of the grid that it comes from. There are none when it comes from a row or from headings.
    pub columns: Vec<usize>,
    /// What `table.column.NUMBER` calls it, counted from 0.
    pub position: Option<usize>,
    pub entries: Vec<Entry<'a>>,
}

pub(super) struct Frame<'a> {
    pub fields: Vec<Field<'a>>,
    /// Each record's row in the grid.
    pub rows: Vec<usize>,
    /// When records are columns, what each is called.
    pub across: Vec<String>,
}

impl Field<'_> {
    pub fn header(&self) -> String {
        match (&self.parts[..], self.position) {
            ([], Some(position)) => format!("Column {}", position + 1),
            (parts, _) => parts.join(" "),
        }
    }
}

fn entry(grid: &Grid, row: usize, column: usize) -> Entry<'_> {
    let text = Some(grid.cell(row, column)).filter(|text| *text != LOST_CELLS).unwrap_or_default();
    Entry { text, row: row as u32, column: column as u32 }
}

/// Whether each record is a column, with the method's columns named down the side.
pub(super) fn is_across(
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
    let yearly = 2 * years > headers.count() && spec.columns.iter().any(|column| column.kind == Kind::Year);
    let dated = labels.clone().any(|cell| date::read(cell, date::Order::MonthFirst).is_some() || date::is_date(cell));
    let open_ended = spec.others.is_some() && labels.clone().all(|cell| names::as_year(cell).is_none());
    // One known name down the side is weak evidence where the rows could be called anything.
    let fewest = if yearly || !(header.rows.is_empty() || spec.others.is_some()) { 1 } else { 2 };
    let guess = along_top == 0 && !dated && !spec.named_rows && (down_side >= fewest || (yearly && open_ended));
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

pub(super) fn across<'a>(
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

pub(super) fn down<'a>(
    spec: &TableSpec,
    grid: &'a Grid,
    header: &'a Header,
    body: &Body,
    findings: &mut Findings,
) -> Frame<'a> {
    let field = |(column, parts): (usize, &Vec<String>)| {
        let entries: Vec<Entry> = body.rows.iter().map(|row| entry(grid, *row, column)).collect();
        let used = !parts.is_empty() || entries.iter().any(|entry| !entry.text.is_empty());
        used.then(|| Field { parts: parts.clone(), columns: vec![column], position: Some(column), entries })
    };
    let mut fields: Vec<Field> = header.parts.iter().enumerate().filter_map(field).collect();
    fields.extend(headings(grid, body));
    let frame = Frame { fields, rows: body.rows.clone(), across: Vec::new() };
    let is_absent = |key: &&ColumnSpec| {
        !frame
            .fields
            .iter()
            .any(|field| names::declared(spec, &field.header()).is_some_and(|(column, _)| column.name == key.name))
    };
    match spec.columns.iter().filter(is_absent).find_map(|key| Some((key, blocks(spec, key, header, &frame)?))) {
        Some((key, blocks)) => {
            findings.note(format!("Each {} has its own columns, which are read as rows.", key.name.replace('_', " ")));
            stack(frame, key, &blocks, header.rows[0])
        }
        None => frame,
    }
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

/// A field that belongs to one value of a key, as "Harvest" under "Week 3" does.
struct Block<'a> {
    field: usize,
    key: &'a str,
    name: String,
}

fn blocks<'a>(spec: &TableSpec, key: &ColumnSpec, header: &'a Header, frame: &Frame) -> Option<Vec<Block<'a>>> {
    let key_value = |part: &'a str| {
        let names_key = |word| names::declared(spec, word).is_some_and(|(column, _)| column.name == key.name);
        let labelled = part
            .find(|c: char| c.is_ascii_digit())
            .map(|at| part.split_at(at))
            .filter(|(word, value)| is_value(value) && names_key(word));
        let bare =
            (key.kind == Kind::Year && names::as_year(part).is_some()) || (key.name == "age" && names::is_age(part));
        labelled.map(|(_, value)| value).or(bare.then_some(part))
    };
    let is_free = |column: &&ColumnSpec| {
        let named =
            |field: &Field| names::declared(spec, &field.header()).is_some_and(|(own, _)| own.name == column.name);
        matches!(column.kind, Kind::Count | Kind::Amount) && column.name != key.name && !frame.fields.iter().any(named)
    };
    let free = || spec.columns.iter().filter(is_free);
    let unnamed = free().find(|column| column.required).or(free().next()).filter(|_| spec.others.is_none());
    let block = |(index, field): (usize, &Field)| {
        let parts = &header.parts[*field.columns.first()?];
        let at = parts.iter().position(|part| key_value(part).is_some())?;
        let name = if at + 1 < parts.len() { parts.last()?.clone() } else { unnamed?.name.into() };
        Some(Block { field: index, key: key_value(&parts[at])?, name })
    };
    let blocks: Vec<Block> = frame.fields.iter().enumerate().filter_map(block).collect();
    let distinct = blocks
        .iter()
        .enumerate()
        .all(|(at, one)| !blocks[..at].iter().any(|other| (other.key, &other.name) == (one.key, &one.name)));
    (distinct && blocks.iter().any(|block| block.key != blocks[0].key)).then_some(blocks)
}

fn stack<'a>(frame: Frame<'a>, key: &ColumnSpec, blocks: &[Block<'a>], header_row: usize) -> Frame<'a> {
    let (mut keys, mut names): (Vec<&str>, Vec<&str>) = (Vec::new(), Vec::new());
    for block in blocks {
        if !keys.contains(&block.key) {
            keys.push(block.key);
        }
        if !names.contains(&block.name.as_str()) {
            names.push(&block.name);
        }
    }
    let in_key = |key: &&str| blocks.iter().filter(|block| block.key == *key).collect::<Vec<_>>();
    let groups: Vec<Vec<&Block>> = keys.iter().map(in_key).collect();
    let cell = |block: &Block, row: usize| frame.fields[block.field].entries[row];
    let pairs = (0..frame.rows.len()).flat_map(|row| groups.iter().map(move |group| (row, group)));
    let records: Vec<(usize, &Vec<&Block>)> = pairs
        .filter(|(row, group)| group.iter().any(|block| !super::number::is_missing(cell(block, *row).text)))
        .collect();
    let shared = frame.fields.iter().enumerate().filter(|(index, _)| !blocks.iter().any(|block| block.field == *index));
    let repeated = |(_, field): (usize, &Field<'a>)| Field {
        entries: records.iter().map(|(row, _)| field.entries[*row]).collect(),
        parts: field.parts.clone(),
        columns: field.columns.clone(),
        position: field.position,
    };
    let mut fields: Vec<Field> = shared.map(repeated).collect();
    let label = |(row, group): &(usize, &Vec<&Block<'a>>)| Entry {
        text: group[0].key,
        row: header_row as u32,
        ..cell(group[0], *row)
    };
    fields.push(Field {
        parts: vec![key.name.into()],
        columns: Vec::new(),
        position: None,
        entries: records.iter().map(label).collect(),
    });
    for name in names {
        let own = blocks.iter().filter(|block| block.name == name);
        let columns: Vec<usize> = own.map(|block| frame.fields[block.field].columns[0]).collect();
        let value = |(row, group): &(usize, &Vec<&Block>)| match group.iter().find(|block| block.name == name) {
            Some(block) => cell(block, *row),
            None => Entry { text: "", ..cell(group[0], *row) },
        };
        fields.push(Field {
            parts: vec![name.into()],
            position: Some(columns[0]),
            columns,
            entries: records.iter().map(value).collect(),
        });
    }
    Frame { fields, rows: records.iter().map(|(row, _)| frame.rows[*row]).collect(), across: Vec::new() }
}
