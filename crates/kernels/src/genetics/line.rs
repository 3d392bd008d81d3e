//! Splitting a line of a genotype table.

pub fn text(cell: &[u8]) -> &str {
    str::from_utf8(cell).expect("text cut at ASCII bytes").trim()
}

/// The cells of a line. This is by hand because splitting is most of the time spent on a short run.
pub struct Cells<'a> {
    rest: Option<&'a [u8]>,
    delimiter: u8,
}

impl<'a> Cells<'a> {
    pub fn new(line: &'a str, delimiter: u8) -> Self {
        Self { rest: Some(line.as_bytes()), delimiter }
    }

    /// Puts every cell into `cells`, in place of what it held.
    pub fn into_list(self, cells: &mut Vec<&'a [u8]>) {
        cells.clear();
        cells.extend(self);
    }

    fn long_cell(&mut self, rest: &'a [u8]) -> &'a [u8] {
        let mut in_quotes = false;
        let end = rest.iter().position(|&byte| {
            in_quotes ^= byte == b'"';
            byte == self.delimiter && !in_quotes
        });
        self.rest = end.map(|end| &rest[end + 1..]);
        match rest[..end.unwrap_or(rest.len())].trim_ascii() {
            [b'"', inner @ .., b'"'] => inner,
            cell => cell,
        }
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        let rest = self.rest?;
        match rest {
            [only, next, after @ ..] if *next == self.delimiter && *only != self.delimiter && *only != b'"' => {
                self.rest = Some(after);
                Some(&rest[..1])
            }
            _ => Some(self.long_cell(rest)),
        }
    }
}
