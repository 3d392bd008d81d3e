//! Cells as text, in the rows and columns that the user gave them.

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
            let shown = cell.chars().filter(|c| !unseen(*c) || c.is_whitespace());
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
        self.untrimmed(row, column).trim()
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
        for row in 0..self.rows() {
            for column in 0..self.length(row) {
                if column > 0 {
                    text.push('\t');
                }
                // A heading keeps its indent, which shows its level.
                let heading = column == 0 && self.filled(row).count() == 1;
                let cell = if heading { self.untrimmed(row, 0).trim_end() } else { self.cell(row, column) };
                if cell.trim_start().starts_with('"') {
                    text.extend(["\"", &cell.replace('"', "\"\""), "\""]);
                } else {
                    text.push_str(cell);
                }
            }
            if row + 1 < self.rows() {
                text.push('\n');
            }
        }
        text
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

/// Line breaks, soft hyphens, zero-width spaces and the like.
fn unseen(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}' | '\u{feff}')
}
