//! Placing the cells of one HTML table in rows and columns.

use crate::rich::{Look, Rich};
use crate::sheet::{Cell, Sheet, check_size};
use messages::error::Result;

#[derive(Default)]
pub struct Table {
    sheet: Sheet,
    /// The open cell and its text.
    pub cell: Option<(Cell, Rich)>,
    /// The next column of the open row.
    column: Option<u32>,
    /// For each column, the first row that no cell from above covers.
    covered: Vec<u32>,
    /// The first cell of the head, body or foot that is open.
    group: usize,
    /// The tables in its cells that have rows and columns of their own.
    inner: Sheet,
}

impl Table {
    fn row(&self) -> u32 {
        self.sheet.lengths.len() as u32
    }

    pub fn open_row(&mut self, hidden: bool) -> Result<()> {
        self.close_row()?;
        self.column = Some(0);
        let row = self.row();
        self.sheet.hidden_rows.extend(hidden.then_some(row..row + 1));
        Ok(())
    }

    pub fn open_cell(&mut self, down: u32, across: u32) -> Result<()> {
        self.close_cell()?;
        let (row, mut column) = (self.row(), self.column.unwrap_or(0));
        while self.covered.get(column as usize).is_some_and(|free| *free > row) {
            column += 1;
        }
        let end = column.saturating_add(across).saturating_add(1);
        check_size(row as usize + 1, end as usize)?;
        self.covered.resize(self.covered.len().max(end as usize), 0);
        self.covered[column as usize..end as usize].fill(row.saturating_add(down).saturating_add(1));
        self.column = Some(end);
        self.cell = Some((Cell { down, across, ..Cell::at(row, column) }, Rich::default()));
        Ok(())
    }

    pub fn close_cell(&mut self) -> Result<()> {
        let Some((cell, mut rich)) = self.cell.take() else { return Ok(()) };
        let (text, struck) = rich.take();
        let lines = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
        let text = lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
        self.sheet.push(Cell { struck, ..cell }, &text)
    }

    pub fn close_row(&mut self) -> Result<()> {
        self.close_cell()?;
        let (row, Some(_)) = (self.row(), self.column.take()) else { return Ok(()) };
        match self.covered.iter().rposition(|free| *free > row) {
            Some(last) => self.sheet.lengths.push(last as u32 + 1),
            None => drop(self.sheet.hidden_rows.pop_if(|rows| rows.start == row)),
        }
        self.sheet.height = self.sheet.lengths.len();
        self.sheet.width = self.sheet.width.max(self.covered.len());
        self.sheet.check_size()
    }

    /// No cell spans past the end of its head, body or foot.
    pub fn close_group(&mut self) -> Result<()> {
        self.close_row()?;
        let end = self.row();
        self.sheet.cells[self.group..].iter_mut().for_each(|cell| cell.down = cell.down.min(end - cell.row - 1));
        self.group = self.sheet.cells.len();
        self.covered.clear();
        Ok(())
    }

    /// A table that holds less than the tables inside it only lays out the page.
    pub fn finish(mut self) -> Result<Sheet> {
        self.close_group()?;
        Ok(if self.inner.cells.len() > self.sheet.cells.len() { self.inner } else { self.sheet })
    }

    /// Takes a table that has ended: as lines of the open cell, or else as further rows.
    pub fn take_in(&mut self, table: &Sheet) -> Result<()> {
        let Some((_, rich)) = &mut self.cell else {
            self.close_group()?;
            append(&mut self.sheet, table)?;
            self.group = self.sheet.cells.len();
            return Ok(());
        };
        let hidden = |cell: &&Cell| table.hidden_rows.binary_search_by_key(&cell.row, |rows| rows.start).is_ok();
        for cell in table.cells.iter().filter(|cell| !hidden(cell)) {
            rich.push(&format!("\n{}\n", table.text(cell)), Look { struck: cell.struck, ..Look::default() });
        }
        if table.height > 1 && table.width > 1 { append(&mut self.inner, table) } else { Ok(()) }
    }
}

fn append(sheet: &mut Sheet, below: &Sheet) -> Result<()> {
    let top = sheet.lengths.len() as u32;
    for cell in &below.cells {
        sheet.push(Cell { row: top + cell.row, ..cell.clone() }, below.text(cell))?;
    }
    sheet.hidden_rows.extend(below.hidden_rows.iter().map(|rows| top + rows.start..top + rows.end));
    sheet.lengths.extend(&below.lengths);
    (sheet.height, sheet.width) = (sheet.lengths.len(), sheet.width.max(below.width));
    sheet.check_size()
}
