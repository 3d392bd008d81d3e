//! Part of a table as text, with the settings that go with it, for work that leaves the user's device.

use crate::read::Tracing;
use crate::settings::{COLUMN_LISTS, OF_A_COLUMN, OF_THE_FILE, ROW_LISTS, Rows, Settings, as_text, items};
use crate::trace::Traced;
use formats::grid::{Grid, Origin};
use messages::error::Result;
use serde::Serialize;
use serde_json::{Map, Value};

/// Rows that are not read are tried one at a time up to this many, and then all together.
const MOST_SINGLE_ROWS: usize = 40;

#[derive(Default, Serialize)]
pub struct Excerpt {
    pub text: String,
    /// The headers of the columns that it holds, and of those that it does not.
    pub columns: Vec<String>,
    pub columns_out: Vec<String>,
    /// Beside the header.
    pub rows: usize,
    pub rows_out: usize,
    /// Where each row and column went, counted from 0.
    #[serde(skip)]
    pub row_places: Vec<Option<usize>>,
    #[serde(skip)]
    pub column_places: Vec<Option<usize>>,
    /// The names by which settings call columns that it does not hold.
    #[serde(skip)]
    pub names_out: Vec<String>,
}

/// Something that holds no value in use, but may show how the rest is to be read, as a total or a footnote does.
#[derive(Clone, PartialEq)]
pub enum Extra {
    Column(usize),
    Header(usize),
    Rows(Vec<usize>),
}

/// A grid, and the cells of it that are read.
pub struct Cutter {
    tracing: Tracing,
    is_read: Vec<bool>,
    has_row: Vec<bool>,
    has_column: Vec<bool>,
    /// Cells that are blank and repeat one above, which may not go with them.
    filled: Vec<(usize, String)>,
}

/// The new place of each item that is kept.
pub fn places(kept: &[bool]) -> Vec<Option<usize>> {
    let mut count = 0;
    let place = |is_kept: &bool| {
        count += usize::from(*is_kept);
        is_kept.then(|| count - 1)
    };
    kept.iter().map(place).collect()
}

impl Cutter {
    /// `unread` holds the keys of the columns that have a name, but that the method never looked at.
    pub fn new(tracing: Tracing, unread: &[&str], settings: &Settings) -> Self {
        let (grid, width) = (&tracing.grid, tracing.grid.width());
        let (mut has_row, mut has_column) = (vec![false; grid.rows()], vec![false; width]);
        let (mut is_read, mut filled) = (vec![false; grid.rows() * width], Vec::new());
        let is_in_use = |column: &&Traced| {
            !(column.is_spare || unread.contains(&column.key.as_str()))
                || column.called.iter().any(|key| settings.chooses_by(key))
        };
        for column in tracing.columns.iter().filter(is_in_use) {
            for (&(row, across), value) in column.cells.iter().zip(&column.values) {
                let (row, across) = (row as usize, across as usize);
                (has_row[row], has_column[across], is_read[row * width + across]) = (true, true, true);
                for label in tracing.labelling.iter().filter(|_| column.places == [across] && column.is_numeric) {
                    (has_column[*label], is_read[row * width + label]) = (true, true);
                }
                if column.places == [across] && grid.cell(row, across).is_empty() && !value.is_empty() {
                    filled.push((row * width + across, value.clone()));
                }
            }
        }
        Self { tracing, is_read, has_row, has_column, filled }
    }

    /// Rows that the user has left out, or filtered out, are never among them.
    pub fn extras(&self) -> Vec<Extra> {
        let mut may_go: Vec<bool> = (0..self.has_row.len()).map(|row| !self.has_row[row]).collect();
        let withheld =
            self.tracing.preview.left_out.iter().filter(|left| matches!(left.reason, "asked" | "not chosen"));
        for line in withheld.map(|left| &left.row).chain(&self.tracing.preview.header_rows) {
            may_go[line - 1] = false;
        }
        let rows: Vec<usize> = (0..may_go.len()).filter(|row| may_go[*row]).collect();
        let size = if rows.len() > MOST_SINGLE_ROWS { rows.len() } else { 1 };
        let columns = (0..self.has_column.len()).filter(|column| !self.has_column[*column]);
        let rows = rows.chunks(size).map(|rows| Extra::Rows(rows.into()));
        columns.clone().map(Extra::Column).chain(rows).chain(columns.map(Extra::Header)).collect()
    }

    /// All that the grid shows.
    pub fn whole(&self) -> Excerpt {
        let grid = &self.tracing.grid;
        self.described(grid.tab_separated(), &vec![true; grid.rows()], &vec![true; grid.width()])
    }

    /// The cells that are read, with their headers and these extras.
    pub fn cut(&self, extras: &[Extra]) -> Result<Excerpt> {
        let (grid, width) = (&self.tracing.grid, self.has_column.len());
        let (mut rows, mut columns) = (self.has_row.clone(), self.has_column.clone());
        let (mut whole_row, mut whole_column) = (vec![false; rows.len()], vec![false; width]);
        for extra in extras {
            match extra {
                Extra::Column(column) => (columns[*column], whole_column[*column]) = (true, true),
                Extra::Header(column) => columns[*column] = true,
                Extra::Rows(extra) => extra.iter().for_each(|row| (rows[*row], whole_row[*row]) = (true, true)),
            }
        }
        let header = &self.tracing.preview.header_rows;
        header.iter().for_each(|line| rows[line - 1] = true);
        // With no value to go by, the header is all that there is.
        if self.tracing.columns.is_empty() {
            columns.fill(true);
        }
        let mut filled = vec![""; if self.filled.is_empty() { 0 } else { self.is_read.len() }];
        self.filled.iter().for_each(|(at, text)| filled[*at] = text);
        let mut part = Grid::default();
        part.origin = if grid.origin == Origin::Workbook { Origin::Workbook } else { Origin::Other };
        for row in (0..rows.len()).filter(|row| rows[*row]) {
            if let (true, Some((column, _)), 1) = (whole_row[row], grid.filled(row).next(), grid.filled(row).count()) {
                part.push_row(&[grid.untrimmed(row, column)])?;
                continue;
            }
            for column in (0..grid.length(row)).filter(|column| columns[*column]) {
                let at = row * width + column;
                let is_extra = whole_column[column] || (whole_row[row] && self.has_column[column]);
                part.push(match filled.get(at) {
                    Some(text) if !text.is_empty() => text,
                    _ if self.is_read[at] || is_extra || header.contains(&(row + 1)) => grid.cell(row, column),
                    _ => "",
                })?;
            }
            part.end_row()?;
        }
        let mut excerpt = self.described(part.tab_separated(), &rows, &columns);
        // A header that stands over no values is no column to its reader.
        for column in (0..width).filter(|at| columns[*at] && !self.has_column[*at] && !whole_column[*at]) {
            let header = self.header(column);
            excerpt.columns.retain(|other| *other != header);
            excerpt.columns_out.push(header);
        }
        Ok(excerpt)
    }

    fn header(&self, column: usize) -> String {
        let header = self.tracing.preview.columns.get(column).map(|shown| &shown.header);
        header.filter(|header| !header.is_empty()).cloned().unwrap_or(format!("column {}", column + 1))
    }

    fn described(&self, text: String, rows: &[bool], columns: &[bool]) -> Excerpt {
        let Tracing { grid, preview, .. } = &self.tracing;
        let headers = |is_kept: bool| {
            let is_filled = |column: &usize| (0..grid.rows()).any(|row| !grid.cell(row, *column).is_empty());
            (0..columns.len())
                .filter(|at| columns[*at] == is_kept)
                .filter(is_filled)
                .map(|at| self.header(at))
                .collect()
        };
        let count = |is_kept: bool| {
            let is_body = |row: &usize| !grid.is_blank(*row) && !preview.header_rows.contains(&(row + 1));
            (0..rows.len()).filter(|row| rows[*row] == is_kept).filter(is_body).count()
        };
        let is_across = preview.chosen("orientation") == Some("across");
        let sides = if is_across { rows } else { columns };
        let is_out = |column: &&Traced| !column.places.is_empty() && column.places.iter().all(|at| !sides[*at]);
        let is_in =
            |name: &&String| self.tracing.columns.iter().any(|column| !is_out(&column) && column.called.contains(name));
        let names = self.tracing.columns.iter().filter(is_out).flat_map(|column| &column.called);
        Excerpt {
            text,
            columns: headers(true),
            columns_out: headers(false),
            rows: count(true),
            rows_out: count(false),
            row_places: places(rows),
            column_places: places(sides),
            names_out: names.filter(|name| !is_in(name)).cloned().collect(),
        }
    }

    /// The settings that say outright what the whole table showed, and a part of it may not.
    pub fn layout(&self, excerpt: &Excerpt) -> Vec<(&'static str, String)> {
        let preview = &self.tracing.preview;
        let header = preview.header_rows.iter().filter_map(|line| excerpt.row_places[line - 1]);
        let mut settings = vec![("header_rows", Rows::listing(header)), ("separator", "tab".into())];
        for setting in ["orientation", "date_order"] {
            settings.extend(preview.chosen(setting).map(|value| (setting, value.into())));
        }
        settings
    }

    /// What the file's separator said of its numbers, where that was not a decimal point.
    pub fn decimal(&self) -> Option<&str> {
        let choice = self.tracing.preview.choices.iter().find(|choice| choice.option.ends_with(".decimal"))?;
        Some(choice.chosen.as_deref().unwrap_or("ask")).filter(|mark| *mark != "point")
    }
}

impl Excerpt {
    /// `options`, with `table`'s settings made true of this text.
    pub fn settings(&self, table: &str, options: &Map<String, Value>) -> Map<String, Value> {
        let column =
            |key: &str| match key.parse::<usize>().ok().and_then(|at| self.column_places.get(at.checked_sub(1)?)) {
                Some(place) => place.map(|at| (at + 1).to_string()),
                None => (!self.names_out.iter().any(|name| name == key)).then(|| key.into()),
            };
        let moved = |(option, value): (&String, &Value)| {
            let Some(setting) = option.strip_prefix(table).and_then(|rest| rest.strip_prefix('.')) else {
                return Some((option.clone(), value.clone()));
            };
            let text = as_text(value);
            let (setting, value) = match setting.split_once('.') {
                Some((kind, key)) if OF_A_COLUMN.contains(&kind) => (format!("{kind}.{}", column(key)?), value.clone()),
                _ if OF_THE_FILE.contains(&setting) => return None,
                _ if text == "none" || text.is_empty() || value.is_null() => (setting.into(), value.clone()),
                _ if ROW_LISTS.contains(&setting) => {
                    let rows = Rows::parse(&text).ok()?;
                    let places = self.row_places.iter().zip(0..).filter(|(_, row)| rows.holds(*row));
                    let list = Rows::listing(places.filter_map(|(place, _)| *place));
                    (setting.into(), Some(list).filter(|list| list != "none")?.into())
                }
                _ if COLUMN_LISTS.contains(&setting) => {
                    let keys: Vec<String> = items(&text).filter_map(column).collect();
                    let none = (setting == "once").then(|| "none".into());
                    (setting.into(), if keys.is_empty() { none? } else { keys.into() })
                }
                _ => (setting.into(), value.clone()),
            };
            Some((format!("{table}.{setting}"), value))
        };
        options.iter().filter_map(moved).collect()
    }
}
