//! The table turned so that each record is a row, however it was laid out.

use super::findings::Findings;
use super::grid::{Grid, LOST_CELLS, MOST_COLUMNS, too_large};
use super::header::{Header, is_value};
use super::number::is_missing;
use super::rows::Body;
use super::{Kind, Settings, TableSpec, date, names};
use crate::error::Error;
use crate::error::{Result, quoted};
use crate::text::sentence_list;

pub(super) const HEADINGS: [&str; 2] = ["Section", "Subsection"];

const SAMPLE: usize = 200;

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

impl<'a> Field<'a> {
    pub fn header(&self) -> String {
        match (&self.parts[..], self.position) {
            ([], Some(position)) => format!("Column {}", position + 1),
            (parts, _) => parts.join(" "),
        }
    }

    /// The first cells that hold something, by which a column is judged.
    pub fn sample(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.entries.iter().map(|entry| entry.text).filter(|text| !is_missing(text)).take(SAMPLE)
    }

    pub fn mostly(&self, test: fn(&str) -> bool) -> bool {
        2 * self.sample().filter(|text| test(text)).count() > self.sample().count()
    }
}

impl Frame<'_> {
    /// The fields that a setting means by this number or header.
    pub fn called(&self, key: &str) -> Vec<usize> {
        let number = key.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let squashed = names::squash(key);
        let tests: [&dyn Fn(&Field) -> bool; 3] = [
            &|field| number.is_some_and(|at| field.position == Some(at) || field.columns.contains(&at)),
            &|field| field.header() == key,
            &|field| names::squash(&field.header()) == squashed,
        ];
        let matching =
            |test: &&dyn Fn(&Field) -> bool| (0..self.fields.len()).filter(|at| test(&self.fields[*at])).collect();
        tests.iter().map(matching).find(|found: &Vec<usize>| !found.is_empty()).unwrap_or_default()
    }

    pub fn no_such_column(&self, option: &str) -> Error {
        let headers = sentence_list(self.fields.iter().map(|field| quoted(&field.header())));
        Error::new("The table has no such column.", format!("Give its number, or one of {headers}.")).for_option(option)
    }

    /// What a setting should call each field: its header, where that is plain and its own, or else its number.
    pub fn keys(&self, settings: &Settings) -> Vec<String> {
        let headers: Vec<String> = self.fields.iter().map(Field::header).collect();
        let key = |(field, header): (&Field, &String)| {
            let is_plain = header.contains(char::is_alphabetic) && !header.contains(['=', '[']) && header.len() <= 60;
            let is_own = || headers.iter().filter(|other| *other == header).count() == 1;
            let number = field.position.map(|at| (at + 1).to_string());
            let is_set = |number: &String| settings.columns.iter().any(|(key, _)| key == number);
            number.filter(|number| is_set(number) || !is_plain || !is_own()).unwrap_or(header.clone())
        };
        self.fields.iter().zip(&headers).map(key).collect()
    }

    /// Keeps these records.
    pub fn retain(&mut self, kept: &[bool]) {
        self.fields.iter_mut().for_each(|field| retain(&mut field.entries, kept));
        retain(&mut self.rows, kept);
        retain(&mut self.across, kept);
    }
}

pub(super) fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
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
    let yearly = 2 * years > headers.clone().count() && spec.columns.iter().any(|column| column.kind == Kind::Year);
    let dated = labels.clone().any(|cell| date::read(cell, date::Order::MonthFirst).is_some() || date::is_date(cell));
    let open_ended = spec.others.is_some() && labels.clone().all(|cell| names::as_year(cell).is_none());
    // One known name down the side is weak evidence where the rows could be called anything.
    let fewest = if yearly || !(header.rows.is_empty() || spec.others.is_some()) { 1 } else { 2 };
    // Ages along the top and a label in the corner make the rows that label's values, whatever they are called.
    let corner = header.parts.get(left).and_then(|parts| names::declared(spec, parts.last()?));
    let is_crossed = corner.is_some_and(|(column, _)| column.kind == Kind::Text && column.heads.is_none())
        && headers.clone().any(|cell| spec.is_headed_by(cell));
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

pub(super) fn down<'a>(grid: &'a Grid, header: &Header, body: &Body) -> Frame<'a> {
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
