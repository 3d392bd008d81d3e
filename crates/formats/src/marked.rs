//! Cells that hold no one value. The mark is text, so it survives editing and matters only where the cell is used.

use cells::number::is_number;
use messages::error::{Error, quoted};

pub const UNSAVED: &str = "<unsaved formula>";
const STACKED: &str = " ↵ ";

/// Numbers on separate lines of a cell, which a space between them would turn into one number.
pub fn stacked(cell: &str) -> Option<String> {
    let lines = cell.split(['\n', '\r', '\t', '\u{b}', '\u{2028}', '\u{2029}']).map(str::trim);
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).collect();
    (lines.len() > 1 && lines.iter().all(|line| is_number(line))).then(|| lines.join(STACKED))
}

/// Whether the cell stands where a number should, so that its column is not one of words.
pub fn is_marked(text: &str) -> bool {
    text == UNSAVED || text.contains(STACKED)
}

/// What a spreadsheet shows for a formula that failed.
pub fn is_failure(text: &str) -> bool {
    text.starts_with("Err:") || (text.starts_with('#') && text.ends_with(['!', '?']))
}

pub fn unsaved() -> Error {
    Error::new(
        "The cell holds a formula with no saved value.",
        "Open the workbook in a spreadsheet program, recalculate and save it, or type the value in.",
    )
}

/// What is wrong with a cell that is not a number, if its source is to blame.
pub fn refusal(text: &str) -> Option<Error> {
    let (problem, remedy) = if text.contains(STACKED) {
        (
            format!("The cell holds several numbers, one above another: {}.", quoted(text)),
            "Keep one of them, or give each a row or column of its own.",
        )
    } else if is_failure(text) {
        (format!("{} is not a number: its formula failed.", quoted(text)), "Correct the formula, or leave it blank.")
    } else if text.len() > 2 && text.bytes().all(|byte| byte == b'#') {
        (format!("{} is not a number: its column was too narrow.", quoted(text)), "Widen the column and copy it again.")
    } else {
        return None;
    };
    Some(Error::new(problem, remedy))
}
