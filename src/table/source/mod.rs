//! The bytes of a file or of the clipboard, as a grid of cells.

mod delimited;
mod html;
mod ods;
mod spaced;
mod text;
mod words;
mod workbook;

pub(crate) use text::decode;

use super::findings::Findings;
use super::grid::{Grid, MOST_BYTES, too_large};
use super::settings::SEPARATORS;
use super::{Settings, TableSpec};
use crate::error::Result;

pub(super) fn grid(spec: &TableSpec, data: &[u8], settings: &Settings, findings: &mut Findings) -> Result<Grid> {
    if data.len() > MOST_BYTES {
        return Err(too_large(MOST_BYTES, "bytes"));
    }
    if workbook::is_workbook(data) {
        return workbook::grid(spec, data, settings, findings);
    }
    let text = text::read(data, settings, findings)?;
    if html::is_html(&text) {
        return html::grid(&text);
    }
    // The page's grid is always tab-separated, whatever was chosen for the text that it came from.
    let separator = match delimited::separator(&text) {
        '\t' => '\t',
        found => {
            let chosen = settings.separator.unwrap_or(found);
            let name = SEPARATORS.iter().find(|(_, separator)| *separator == chosen).map(|(name, _)| *name);
            findings.offer("separator", "Columns are separated by", &SEPARATORS.map(|(name, _)| (name, name)), name);
            chosen
        }
    };
    if separator == ' ' { spaced::grid(spec, &text, findings) } else { delimited::grid(&text, separator) }
}
