//! The bytes of a file or of the clipboard, as a grid of cells.

mod delimited;
mod encodings;
mod html;
mod layout;
mod marked;
mod rich;
mod sheet;
mod spaced;
mod text;
mod workbook;

pub(crate) use html::is_html;
pub(super) use marked::{UNSAVED, is_marked, refusal, stacked, unsaved};
pub(crate) use text::decode;
pub(crate) use workbook::{is_workbook, sheet_names};

use super::findings::Findings;
use super::grid::{Grid, MOST_BYTES, Origin, too_large};
use super::settings::SEPARATORS;
use super::{Settings, TableSpec};
use crate::error::Result;
use kernels::text::pieces as words;

/// Other separators are tried on text up to this size, so that a refusal is still quick.
const MOST_RETRIED: usize = 2_000_000;

pub(crate) fn check_size(data: &[u8]) -> Result<()> {
    if data.len() > MOST_BYTES { Err(too_large(MOST_BYTES, "bytes")) } else { Ok(()) }
}

/// Whether it is a workbook or HTML, and so may hold more than its grid shows.
pub(crate) fn is_document(data: &[u8]) -> bool {
    is_workbook(data) || is_html(&decode(data))
}

pub(super) fn grid(spec: &TableSpec, data: &[u8], settings: &Settings, findings: &mut Findings) -> Result<Grid> {
    check_size(data)?;
    if workbook::is_workbook(data) {
        return layout::grid(
            workbook::sheet(spec, data, settings, findings)?,
            Origin::Workbook,
            spec,
            settings,
            findings,
        );
    }
    let text = text::read(data, settings, findings)?;
    if html::is_html(&text) {
        return layout::grid(html::sheet(&text)?, Origin::Other, spec, settings, findings);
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
    split(spec, &text, separator, findings).map_err(|error| {
        let settles = |other: char| {
            let splits = || split(spec, &text, other, &mut Findings::new(spec.name)).is_ok_and(|grid| grid.width() > 1);
            separator != '\t' && other != separator && text.len() <= MOST_RETRIED && text.contains(other) && splits()
        };
        let choice = |(name, _): &(&str, char)| findings.choice(format!("Separator: {name}"), "separator", name);
        error.offering(SEPARATORS.iter().filter(|(_, other)| settles(*other)).map(choice).collect())
    })
}

fn split(spec: &TableSpec, text: &str, separator: char, findings: &mut Findings) -> Result<Grid> {
    if separator == ' ' { spaced::grid(spec, text, findings) } else { delimited::grid(text, separator, findings) }
}
