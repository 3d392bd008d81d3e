//! Choosing one sheet of a workbook.

use crate::findings::Findings;
use crate::names;
use crate::settings::Settings;
use crate::spec::TableSpec;
use cells::words::is_value;
use formats::grid::MOST_COLUMNS;
use formats::marked::UNSAVED;
use formats::sheet::Sheet;
use formats::workbook::{Workbook, unreadable::unreadable};
use messages::error::{Error, Result, quoted};
use messages::question::MOST_CHOICES;
use messages::text::sentence_list;

/// Sheets are searched for the method's columns by their first cells, and for values a little past the widest header.
const NAMED_CELLS: usize = 300;
const SAMPLE_CELLS: usize = MOST_COLUMNS + NAMED_CELLS;
const MOST_SHEETS_SEARCHED: usize = 50;

/// How well a sheet suits the method. The fields are in order of weight.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// It has values, and names every column that the method must have.
    complete: bool,
    named: usize,
    valued: bool,
    filled: bool,
}

pub(super) fn sheet(spec: &TableSpec, data: &[u8], settings: &Settings, findings: &mut Findings) -> Result<Sheet> {
    let mut workbook = Workbook::open(data)?;
    let names = workbook.names();
    if names.is_empty() {
        return Err(unreadable(()));
    }
    let candidates = match &settings.sheet {
        Some(wanted) => {
            let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|index| *index < names.len());
            let by_name = names.iter().position(|name| name.trim().eq_ignore_ascii_case(wanted));
            by_name.or_else(by_number).into_iter().collect()
        }
        None if names.len() == 1 => vec![0],
        None => likeliest(spec, &mut workbook, names.len()),
    };
    if names.len() > 1 || candidates.is_empty() {
        let choices: Vec<(&str, &str)> = names.iter().map(|name| (name.as_str(), name.as_str())).collect();
        findings.offer("sheet", "Sheet", &choices, candidates.first().map(|index| names[*index].as_str()));
    }
    let choices = |findings: &Findings, indices: &mut dyn Iterator<Item = usize>| {
        let choice = |index: usize| findings.choice(format!("Read {}", quoted(&names[index])), "sheet", &names[index]);
        indices.take(MOST_CHOICES).map(choice).collect()
    };
    let Some(&chosen) = candidates.first() else {
        let error = Error::new("The workbook has no such sheet.", format!("Use one of: {}.", names.join(", ")));
        let mut best_first = likeliest(spec, &mut workbook, names.len()).into_iter().chain(0..names.len());
        return Err(error.for_option(&findings.option("sheet")).offering(choices(findings, &mut best_first)));
    };
    let name = quoted(&names[chosen]);
    if candidates.len() > 1 {
        let all = sentence_list(candidates.iter().map(|index| quoted(&names[*index])));
        let choices = choices(findings, &mut candidates.iter().copied());
        findings.ask(&format!("The sheets {all} could each be this table. {name} is read."), choices);
    } else if names.len() > 1 {
        findings.note(format!("Of the workbook's {} sheets, {name} is read.", names.len()));
    }
    let others = choices(findings, &mut (0..names.len()).filter(|index| *index != chosen));
    match workbook.into_sheet(chosen).and_then(|sheet| sheet.check_size().map(|()| sheet)) {
        Ok(sheet) if sheet.cells.is_empty() && names.len() > 1 => {
            Err(Error::new(format!("The sheet {name} is empty."), "Choose another sheet.").offering(others))
        }
        outcome => outcome.map_err(|error| error.offering(others)),
    }
}

/// The first of the sheets that fit best, and then any others that would serve.
fn likeliest(spec: &TableSpec, workbook: &mut Workbook, count: usize) -> Vec<usize> {
    let fits: Vec<Fit> = (0..count.min(MOST_SHEETS_SEARCHED))
        .map(|index| workbook.glance(index, SAMPLE_CELLS, |sheet| Fit::of(spec, sheet)).unwrap_or_default())
        .collect();
    let best = fits.iter().copied().max().unwrap_or_default();
    let first = fits.iter().position(|fit| *fit == best).unwrap_or(0);
    let serves = |fit: Fit| fit.complete || (fit == best && (fit.valued || fit.named > 0));
    [first].into_iter().chain((0..fits.len()).filter(|index| *index != first && serves(fits[*index]))).collect()
}

impl Fit {
    fn of(spec: &TableSpec, sheet: &Sheet) -> Self {
        let cells = sheet.cells.iter().take(SAMPLE_CELLS).map(|cell| sheet.text(cell).trim());
        let words = cells.clone().take(NAMED_CELLS).filter(|cell| cell.len() < 80);

        let found: Vec<&str> = words.filter_map(|cell| names::named(spec, cell)).map(|column| column.name).collect();
        let named = || spec.columns.iter().filter(|column| found.contains(&column.name));
        let required = spec.columns.iter().filter(|column| column.required).count();
        let valued = cells.clone().any(|cell| is_value(cell) || cell == UNSAVED);
        let complete = valued && required > 0 && named().filter(|column| column.required).count() == required;
        Self { complete, named: named().count(), valued, filled: !sheet.cells.is_empty() }
    }
}
