//! The bytes of a file or of the clipboard, as cells. Knows no method, no fish and no report.

pub mod delimited;
pub mod grid;
pub mod html;
pub mod marked;
mod rich;
pub mod sheet;
pub mod spaced;
pub mod text;
pub mod workbook;

/// Whether it is a workbook or HTML, and so may hold more than its grid shows.
pub fn is_document(data: &[u8]) -> bool {
    workbook::is_workbook(data) || html::is_html(&text::decode(data))
}
