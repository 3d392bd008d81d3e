//! Genotypes in a workbook or an HTML table, and which sheet to read.

use super::reading::Reading;
use crate::choice::Choice;
use crate::error::{Error, Result};
use crate::fishery::lexicon;
use crate::methods::genetic_mixture::genotypes::Genotypes;
use crate::question::{MOST_CHOICES, Question};
use crate::text::sentence_list;
use serde_json::{Map, Value};
use table::Settings;

/// The cells with tabs between them, ending in a whole line.
pub(super) fn text(table: &'static str, data: &[u8], sheet: Value) -> Result<String> {
    let mut options = Map::new();
    options.insert(format!("{table}.sheet"), sheet);
    let spec = lexicon::table(table, "", "", &[]);
    Ok(table::as_text(&spec, data, &Settings::from_options(table, &options)?)? + "\n")
}

/// Reads the sheet that holds this table's kind of fish, and asks if there are several.
pub(super) fn read(reading: &Reading, data: &[u8], parse: &dyn Fn(&str) -> Result<Genotypes>) -> Result<Genotypes> {
    let (table, option) = (reading.table, format!("{}.sheet", reading.table));
    if let Some(sheet) = reading.options.resolved().get(&option).filter(|sheet| !sheet.is_null() && *sheet != "") {
        let mut read = parse(&text(table, data, sheet.clone())?)?;
        read.source.sheet = sheet.clone();
        return Ok(read);
    }
    let (mut sheets, mut refusal): (_, Option<(usize, Error)>) = (Vec::new(), None);
    let mut unread = Vec::new();
    for number in 1..=MOST_CHOICES {
        let cells = text(table, data, number.into());
        // Only the lack of such a sheet is blamed on the option.
        if number > 1 && cells.as_ref().is_err_and(|error| error.option() == Some(&option)) {
            break;
        }
        let size = cells.as_ref().map_or(0, String::len);
        match cells.and_then(|cells| parse(&cells)) {
            Ok(read) => sheets.push((number, size, read)),
            Err(error) => {
                unread.push((number, size));
                refusal = refusal.filter(|largest| largest.0 >= size).or(Some((size, error)));
            }
        }
    }
    let several = sheets.len() + unread.len() > 1;
    let suits = |read: &Genotypes| read.reference == reading.is_baseline();
    if sheets.iter().any(|sheet| suits(&sheet.2)) {
        sheets.retain(|sheet| suits(&sheet.2));
        unread.clear();
    }
    let choice =
        |number: usize, what: &str| Choice::setting(format!("Sheet {number}: {what}"), &option, number.to_string());
    let mut choices = Vec::new();
    for (number, _, read) in &sheets {
        let names = sentence_list(read.collections.iter().map(|one| &one.name));
        choices.push(choice(*number, &format!("{} fish of {names}", read.fish.len())));
    }
    let Some((number, size, mut read)) = sheets.into_iter().next() else {
        return Err(refusal.expect("a first sheet").1);
    };
    read.source.sheet = number.into();
    // A sheet too large to be notes may be the one that was meant, with a fault in it.
    for (number, _) in unread.into_iter().filter(|other| !reading.is_baseline() && 50 * other.1 > size) {
        choices.push(choice(number, "not readable as it stands"));
    }
    if choices.len() > 1 {
        let message =
            format!("Table \"{table}\": several sheets hold genotypes. Only the fish of sheet {number} are used.");
        read.questions.insert(0, Question::new(message, choices));
    } else if several {
        read.notes.push(format!("Table \"{table}\" is read from sheet {number} of the workbook."));
    }
    Ok(read)
}
