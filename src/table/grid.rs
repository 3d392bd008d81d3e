//! Cells as text, in the rows and columns that the user gave them.

use super::source::stacked;
use crate::error::{Error, Result};
use crate::text::grouped;

pub(super) const MOST_ROWS: usize = 1_000_000;
pub(super) const MOST_COLUMNS: usize = 2_000;
pub(super) const MOST_CELLS: usize = 10_000_000;
pub(super) const MOST_BYTES: usize = 100_000_000;

/// A spreadsheet's own limit.
pub(super) const LONGEST_CELL: usize = 32_767;

/// Ends a row whose empty cells were lost. Being a cell, it survives editing until the user has repaired the row.
pub(super) const LOST_CELLS: &str = "<cells missing>";

/// What the cells were split from, which hints at how their numbers are written.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) enum Origin {
    Commas,
    Semicolons,
    Workbook,
    #[default]
    Other,
}

/// One buffer holds every cell, because a string for each would take several times the memory.
#[derive(Default)]
pub(super) struct Grid {
    pub origin: Origin,
    text: String,
    cell_ends: Vec<u32>,
    row_ends: Vec<u32>,
    width: usize,
}

pub(super) fn too_large(limit: usize, things: &str) -> Error {
    let problem = format!("It has more than {} {things}.", grouped(&limit.to_string()));
    Error::new(problem, "Keep only the rows and columns that this analysis needs.")
}

impl Grid {
    pub fn push(&mut self, cell: &str) -> Result<()> {
        if cell.len() > LONGEST_CELL {
            return Err(too_large(LONGEST_CELL, "bytes in one cell").at_row(self.rows() + 1));
        }
        if !cell.bytes().all(|byte| (b' '..=b'~').contains(&byte)) && cell.contains(unseen) {
            let stacked = stacked(cell);
            let shown = stacked.as_deref().unwrap_or(cell).chars().filter(|c| !unseen(*c) || c.is_whitespace());
            self.text.extend(shown.map(|c| if unseen(c) { ' ' } else { c }));
        } else {
            self.text.push_str(cell);
        }
        self.cell_ends.push(self.text.len() as u32);
        self.width = self.width.max(self.cell_ends.len() - self.first_cell(self.rows()));
        if self.text.len() > MOST_BYTES {
            return Err(too_large(MOST_BYTES, "bytes of text"));
        }
        if self.width > MOST_COLUMNS { Err(too_large(MOST_COLUMNS, "columns")) } else { Ok(()) }
    }

    pub fn end_row(&mut self) -> Result<()> {
        self.row_ends.push(self.cell_ends.len() as u32);
        if self.rows() > MOST_ROWS {
            return Err(too_large(MOST_ROWS, "rows"));
        }
        if self.rows() * self.width > MOST_CELLS { Err(too_large(MOST_CELLS, "cells")) } else { Ok(()) }
    }

    pub fn push_row(&mut self, cells: &[impl AsRef<str>]) -> Result<()> {
        cells.iter().try_for_each(|cell| self.push(cell.as_ref()))?;
        self.end_row()
    }

    pub fn rows(&self) -> usize {
        self.row_ends.len()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The cells written in this row, empty ones included.
    pub fn length(&self, row: usize) -> usize {
        self.row_ends[row] as usize - self.first_cell(row)
    }

    /// Trimmed, and empty past the end of the row.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        let cell = self.untrimmed(row, column);
        // Every step reads every cell, and few have anything to trim.
        let is_bare = |end: Option<&u8>| end.is_none_or(u8::is_ascii_graphic);
        if is_bare(cell.as_bytes().first()) && is_bare(cell.as_bytes().last()) { cell } else { cell.trim() }
    }

    /// The cells of a row that are not empty, each with its column.
    pub fn filled(&self, row: usize) -> impl Iterator<Item = (usize, &str)> + Clone {
        (0..self.length(row)).map(move |column| (column, self.cell(row, column))).filter(|(_, cell)| !cell.is_empty())
    }

    pub fn is_blank(&self, row: usize) -> bool {
        self.filled(row).next().is_none()
    }

    pub fn indent(&self, row: usize) -> usize {
        self.untrimmed(row, 0).chars().take_while(|c| c.is_whitespace()).count()
    }

    /// Text that reads back as this grid.
    pub fn tab_separated(&self) -> String {
        let mut text = String::with_capacity(self.text.len() + self.cell_ends.len());
        let (padded, mut opening) = (self.mixed_columns(), true);
        for row in 0..self.rows() {
            for column in 0..self.length(row) {
                if column > 0 {
                    text.push('\t');
                }
                // A heading keeps its indent, which shows its level.
                let heading = column == 0 && self.filled(row).count() == 1;
                let cell = if heading { self.untrimmed(row, 0).trim_end() } else { self.cell(row, column) };
                // Text that opens like markup would be read as HTML.
                let markup =
                    opening && (cell.trim_start().starts_with('<') || cell.trim_start().starts_with("Version:"));
                opening &= cell.is_empty();
                if markup || cell.trim_start().trim_start_matches('=').starts_with('"') {
                    text.extend(["\"", &cell.replace('"', "\"\""), "\""]);
                } else {
                    text.push_str(cell);
                    if padded.get(column) == Some(&true) && could_be_thousands(cell) {
                        text.push('0');
                    }
                }
            }
            if row + 1 < self.rows() {
                text.push('\n');
            }
        }
        text
    }

    /// A workbook's columns that have whole numbers. As text, 1.234 beside them could be over a thousand, but not 1.2340.
    fn mixed_columns(&self) -> Vec<bool> {
        let is_whole = |cell: &str| cell.starts_with(|c| ('1'..='9').contains(&c)) && !cell.contains(['.', ',']);
        let mixed = |column| (0..self.rows()).any(|row| is_whole(self.cell(row, column)));
        (0..self.width).filter(|_| self.origin == Origin::Workbook).map(mixed).collect()
    }

    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |above| self.row_ends[above] as usize)
    }

    fn untrimmed(&self, row: usize, column: usize) -> &str {
        if column >= self.length(row) {
            return "";
        }
        let index = self.first_cell(row) + column;
        let start = index.checked_sub(1).map_or(0, |before| self.cell_ends[before]);
        &self.text[start as usize..self.cell_ends[index] as usize]
    }
}

fn could_be_thousands(cell: &str) -> bool {
    cell.trim_start_matches('-').split_once('.').is_some_and(|(whole, fraction)| {
        let digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
        digits && (1..=3).contains(&whole.len()) && !whole.starts_with('0') && fraction.len() == 3
    })
}

/// Line breaks, soft hyphens, zero-width spaces and the like.
fn unseen(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}' | '\u{feff}')
}
