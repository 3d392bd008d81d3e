//! Fortran's input formats for numbers, such as `(43(2I1,1X))`.

use std::ops::Range;

/// Far above 500 loci of any real marker, and small enough that nested repeats cannot exhaust memory.
const MOST_EDITS: usize = 200_000;
const DEEPEST: usize = 8;

#[derive(Clone, Copy)]
enum Edit {
    Number(usize),
    Skip(usize),
    /// To a column, counted from 1.
    Tab(usize),
    NextLine,
}

/// Where one number is in a record.
pub(super) struct Field {
    pub line: usize,
    pub columns: Range<usize>,
}

impl Field {
    /// `None` past the end of the line.
    pub fn text<'a>(&self, line: &'a str) -> Option<&'a str> {
        line.get(self.columns.clone()).map(str::trim)
    }
}

/// `None` when the format holds anything but I, F, E, X, T, / and brackets.
pub(super) fn fields(format: &str) -> Option<Vec<Field>> {
    let format = format.to_ascii_uppercase().replace([' ', '\t'], "");
    let edits = group(&mut format.as_bytes().strip_prefix(b"(")?, 0)?;
    let (mut line, mut column, mut fields) = (0, 0_usize, Vec::new());
    for edit in edits {
        match edit {
            Edit::Number(width) => {
                fields.push(Field { line, columns: column..column.checked_add(width)? });
                column += width;
            }
            Edit::Skip(width) => column = column.checked_add(width)?,
            Edit::Tab(to) => column = to.checked_sub(1)?,
            Edit::NextLine => (line, column) = (line + 1, 0),
        }
    }
    Some(fields)
}

/// The edits up to the closing bracket, with repeats written out.
fn group(rest: &mut &[u8], depth: usize) -> Option<Vec<Edit>> {
    let mut edits = Vec::new();
    loop {
        let repeats = number(rest).unwrap_or(1);
        let unit = match rest.split_off_first()? {
            b')' => return Some(edits),
            b',' => Vec::new(),
            b'(' if depth < DEEPEST => group(rest, depth + 1)?,
            b'I' | b'F' | b'E' => {
                let width = number(rest)?;
                if let Some(decimals) = rest.strip_prefix(b".") {
                    *rest = decimals;
                    number(rest)?;
                }
                vec![Edit::Number(width)]
            }
            b'X' => vec![Edit::Skip(1)],
            b'T' => vec![Edit::Tab(number(rest)?)],
            b'/' => vec![Edit::NextLine],
            _ => return None,
        };
        if unit.len().saturating_mul(repeats) > MOST_EDITS - edits.len() {
            return None;
        }
        edits.extend(unit.repeat(repeats));
    }
}

fn number(rest: &mut &[u8]) -> Option<usize> {
    let digits = rest.split_off(..rest.iter().take_while(|byte| byte.is_ascii_digit()).count())?;
    let digit = |sum: usize, digit: &u8| sum.saturating_mul(10).saturating_add(usize::from(digit - b'0'));
    (!digits.is_empty()).then(|| digits.iter().fold(0, digit))
}
