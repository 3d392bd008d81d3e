//! The text of a table's cells, by row and column.

pub const MOST_COLUMNS: usize = 2_000;

/// One buffer holds every cell, because a string for each would take several times the memory.
#[derive(Default)]
pub struct Cells {
    text: String,
    cell_ends: Vec<u32>,
    row_ends: Vec<u32>,
    width: usize,
}

impl Cells {
    pub fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.cell_ends.push(self.text.len() as u32);
        self.width = self.width.max(self.cell_ends.len() - self.first_cell(self.rows()));
    }

    /// Adds a cell only if it is all printable ASCII, and says whether it was.
    pub fn push_if_plain(&mut self, cell: &str) -> bool {
        cell.bytes().all(|byte| (b' '..=b'~').contains(&byte)).then(|| self.push(cell)).is_some()
    }

    pub fn end_row(&mut self) {
        self.row_ends.push(self.cell_ends.len() as u32);
    }

    pub fn bytes(&self) -> usize {
        self.text.len()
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
    pub fn filled(&self, row: usize) -> Filled<'_> {
        Filled { cells: self, row, columns: 0..self.length(row) }
    }

    pub fn is_blank(&self, row: usize) -> bool {
        self.filled(row).next().is_none()
    }

    /// Whether the row starts with a plain number or date, ends in another cell, and has no mark such as `<cells missing>`.
    pub fn is_ordinary(&self, row: usize) -> bool {
        let (first, length) = (self.cell(row, 0).as_bytes(), self.length(row));
        first.first().is_some_and(u8::is_ascii_digit)
            && first.iter().all(|byte| matches!(byte, b'-'..=b':'))
            && length > 1
            && !self.cell(row, length - 1).is_empty()
            && (1..length).all(|column| !self.cell(row, column).starts_with('<'))
    }

    pub fn indent(&self, row: usize) -> usize {
        self.untrimmed(row, 0).chars().take_while(|c| c.is_whitespace()).count()
    }

    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |above| self.row_ends[above] as usize)
    }

    pub fn untrimmed(&self, row: usize, column: usize) -> &str {
        if column >= self.length(row) {
            return "";
        }
        let index = self.first_cell(row) + column;
        let start = index.checked_sub(1).map_or(0, |before| self.cell_ends[before]);
        &self.text[start as usize..self.cell_ends[index] as usize]
    }
}

/// A type of its own, so that its loop is compiled here for speed and not by the caller for size.
#[derive(Clone)]
pub struct Filled<'a> {
    cells: &'a Cells,
    row: usize,
    columns: std::ops::Range<usize>,
}

impl<'a> Iterator for Filled<'a> {
    type Item = (usize, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        self.columns
            .by_ref()
            .map(|column| (column, self.cells.cell(self.row, column)))
            .find(|(_, cell)| !cell.is_empty())
    }
}
