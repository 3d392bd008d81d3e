//! The refusal of a damaged workbook.

use messages::error::Error;

pub fn unreadable<E>(_: E) -> Error {
    Error::new(
        "The file is not a workbook that can be read: it may be damaged, locked by a password or of another kind.",
        "Save it as xlsx with no password, or as CSV.",
    )
}
