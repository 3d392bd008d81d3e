//! The cells of a worksheet or an HTML table, with what their layout says about them.

use crate::grid::{MOST_BYTES, MOST_CELLS, MOST_COLUMNS, MOST_ROWS, too_large};
use kernels::order::Order;
use messages::error::Result;
use std::ops::Range;

#[derive(Clone, Default)]
pub struct Cell {
    pub row: u32,
    pub column: u32,
    /// The further rows and columns that it is merged over.
    pub down: u32,
    pub across: u32,
    /// Its format divides it by a thousand this many times. The text is the whole value.
    pub thousands: u8,
    pub struck: bool,
    /// The workbook stores it as a number, and not as text.
    pub is_number: bool,
    /// Whether the rows that it is merged over each take its text.
    pub repeats: bool,
    /// Where it lies in the sheet's text.
    pub text: Range<u32>,
}

impl Cell {
    pub fn at(row: u32, column: u32) -> Self {
        Self { row, column, ..Self::default() }
    }
}

#[derive(Default)]
pub struct Sheet {
    pub cells: Vec<Cell>,
    pub hidden_rows: Vec<Range<u32>>,
    /// The cells written in each row of an HTML table. A worksheet has none, being a rectangle.
    pub lengths: Vec<u32>,
    pub height: usize,
    pub width: usize,
    text: String,
}

impl Sheet {
    pub fn text(&self, cell: &Cell) -> &str {
        &self.text[cell.text.start as usize..cell.text.end as usize]
    }

    pub fn store(&mut self, text: &str) -> Result<Range<u32>> {
        let start = self.text.len();
        if start + text.len() > MOST_BYTES {
            return Err(too_large(MOST_BYTES, "bytes of text"));
        }
        self.text.push_str(text);
        Ok(start as u32..self.text.len() as u32)
    }

    /// A blank cell is passed over.
    pub fn push(&mut self, cell: Cell, text: &str) -> Result<()> {
        if text.trim().is_empty() {
            return Ok(());
        }
        self.height = self.height.max((cell.row as usize).saturating_add(1));
        self.width = self.width.max((cell.column as usize).saturating_add(1));
        let text = self.store(text)?;
        self.cells.push(Cell { text, ..cell });
        if self.cells.len() > MOST_CELLS { Err(too_large(MOST_CELLS, "cells")) } else { Ok(()) }
    }

    /// Puts the cells in reading order, and merges each block, given by its first and last row and column.
    pub fn arrange(&mut self, blocks: &[[(u32, u32); 2]]) {
        let place = |cell: &Cell| (cell.row, cell.column);
        if !self.cells.is_sorted_by_key(place) {
            self.cells.order_by_key(place);
        }
        self.cells.dedup_by_key(|cell| place(cell));
        for [first, last] in blocks {
            if let Ok(at) = self.cells.binary_search_by_key(first, place) {
                let cell = &mut self.cells[at];
                (cell.down, cell.across) = (last.0.saturating_sub(first.0), last.1.saturating_sub(first.1));
            }
        }
    }

    pub fn check_size(&self) -> Result<()> {
        check_size(self.height, self.width)
    }
}

pub fn check_size(rows: usize, columns: usize) -> Result<()> {
    let cells = rows.saturating_mul(columns);
    let sizes = [(rows, MOST_ROWS, "rows"), (columns, MOST_COLUMNS, "columns"), (cells, MOST_CELLS, "cells")];
    sizes
        .iter()
        .find(|(size, limit, _)| size > limit)
        .map_or(Ok(()), |(_, limit, things)| Err(too_large(*limit, things)))
}
