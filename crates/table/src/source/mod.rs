//! The grid of a file or of the clipboard, with the choices that its format leaves open.

mod merged;
mod sheets;
mod text;

use crate::findings::{Findings, row_list};
use crate::names;
use crate::settings::{SEPARATORS, Settings};
use crate::spec::TableSpec;
use formats::grid::{Grid, Origin, check_size};
use formats::{delimited, html, spaced, workbook};
use messages::error::Result;

/// Other separators are tried on text up to this size, so that a refusal is still quick.
const MOST_RETRIED: usize = 2_000_000;

pub(crate) fn grid(spec: &TableSpec, data: &[u8], settings: &Settings, findings: &mut Findings) -> Result<Grid> {
    check_size(data)?;
    if workbook::is_workbook(data) {
        return merged::grid(
            sheets::sheet(spec, data, settings, findings)?,
            Origin::Workbook,
            spec,
            settings,
            findings,
        );
    }
    let text = text::read(data, settings, findings)?;
    if html::is_html(&text) {
        return merged::grid(html::sheet(&text)?, Origin::Other, spec, settings, findings);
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
    if separator != ' ' {
        let (mut grid, swallowing) = delimited::grid(text, separator)?;
        if delimited::has_row_names(&grid) {
            findings
                .note("The header is one cell short, as R writes it, so the first column is read as the rows' names.");
            grid = delimited::grid(&format!("{separator}{text}"), separator)?.0;
        }
        if !swallowing.is_empty() {
            let (table, rows) = (findings.table, row_list(&swallowing));
            findings.warnings.push(format!("Table \"{table}\" has a quoted cell in {rows} whose lines look like rows. They are read as one cell, so check for a stray quote."));
        }
        return Ok(grid);
    }
    let (grid, gaps) = spaced::grid(text, &|header| names::declared(spec, header).is_some())?;
    if let Some(gaps) = gaps {
        findings.note("Columns are taken to be separated by spaces.");
        if !gaps.is_empty() {
            findings.note(format!("The one wide gap in {} is read as an empty cell.", row_list(&gaps)));
        }
    }
    Ok(grid)
}
