//! Cells as text, in the rows and columns that the user gave them.

use crate::marked::stacked;
use cells::store::Cells;
pub use cells::store::MOST_COLUMNS;
use messages::error::{Error, Result};
use messages::text::grouped;
use std::ops::Deref;

pub const MOST_ROWS: usize = 1_000_000;
pub const MOST_CELLS: usize = 10_000_000;
pub const MOST_BYTES: usize = 100_000_000;

/// A spreadsheet's own limit.
pub const LONGEST_CELL: usize = 32_767;

/// Ends a row whose empty cells were lost. Being a cell, it survives editing until the user has repaired the row.
pub const LOST_CELLS: &str = "<cells missing>";

/// What the cells were split from, which hints at how their numbers are written.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Origin {
    Commas,
    Semicolons,
    Workbook,
    #[default]
    Other,
}

#[derive(Default)]
pub struct Grid {
    pub origin: Origin,
    cells: Cells,
}

impl Deref for Grid {
    type Target = Cells;

    fn deref(&self) -> &Cells {
        &self.cells
    }
}

pub fn too_large(limit: usize, things: &str) -> Error {
    let problem = format!("It has more than {} {things}.", grouped(&limit.to_string()));
    Error::new(problem, "Keep only the rows and columns that this analysis needs.")
}

pub fn check_size(data: &[u8]) -> Result<()> {
    if data.len() > MOST_BYTES { Err(too_large(MOST_BYTES, "bytes")) } else { Ok(()) }
}

impl Grid {
    pub fn push(&mut self, cell: &str) -> Result<()> {
        if cell.len() > LONGEST_CELL {
            return Err(too_large(LONGEST_CELL, "bytes in one cell").at_row(self.rows() + 1));
        }
        if !self.cells.push_if_plain(cell) {
            let stacked = cell.contains(unseen).then(|| stacked(cell)).flatten();
            let shown = stacked.as_deref().unwrap_or(cell).chars().filter(|c| !unseen(*c) || c.is_whitespace());
            self.cells.push(&shown.map(|c| if unseen(c) { ' ' } else { c }).collect::<String>());
        }
        if self.bytes() > MOST_BYTES {
            return Err(too_large(MOST_BYTES, "bytes of text"));
        }
        if self.width() > MOST_COLUMNS { Err(too_large(MOST_COLUMNS, "columns")) } else { Ok(()) }
    }

    pub fn end_row(&mut self) -> Result<()> {
        self.cells.end_row();
        if self.rows() > MOST_ROWS {
            return Err(too_large(MOST_ROWS, "rows"));
        }
        if self.rows() * self.width() > MOST_CELLS { Err(too_large(MOST_CELLS, "cells")) } else { Ok(()) }
    }

    pub fn push_row(&mut self, cells: &[impl AsRef<str>]) -> Result<()> {
        cells.iter().try_for_each(|cell| self.push(cell.as_ref()))?;
        self.end_row()
    }

    /// Text that reads back as this grid.
    pub fn tab_separated(&self) -> String {
        let mut text = String::with_capacity(self.bytes() + self.rows() * self.width());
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
        (0..self.width()).filter(|_| self.origin == Origin::Workbook).map(mixed).collect()
    }
}

/// Such as 1.234.
pub fn could_be_thousands(cell: &str) -> bool {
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
