//! Choosing one sheet of an xlsx, xls or ods workbook.

mod archive;
mod format;
mod ods;
mod package;
mod xls;
mod xlsx;

pub(super) use format::shifted;

use super::marked::UNSAVED;
use super::sheet::Sheet;
use crate::error::{Error, Result, quoted};
use crate::question::MOST_CHOICES;
use crate::table::findings::Findings;
use crate::table::grid::MOST_COLUMNS;
use crate::table::header::is_value;
use crate::table::{Settings, TableSpec, names};
use crate::text::sentence_list;
use package::Package;
use xlsx::Xlsx;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// Sheets are searched for the method's columns by their first cells, and for values a little past the widest header.
const NAMED_CELLS: usize = 300;
const SAMPLE_CELLS: usize = MOST_COLUMNS + NAMED_CELLS;
const MOST_SHEETS_SEARCHED: usize = 50;

enum Workbook<'a> {
    /// Each sheet is a part of its own, read when it is wanted.
    Parts(Box<Xlsx<'a>>),
    Whole(Vec<(String, Sheet)>),
}

/// How well a sheet suits the method. The fields are in order of weight.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// It has values, and names every column that the method must have.
    complete: bool,
    named: usize,
    valued: bool,
    filled: bool,
}

pub(crate) fn is_workbook(data: &[u8]) -> bool {
    data.starts_with(ZIP) || data.starts_with(COMPOUND_FILE)
}

pub(crate) fn sheet_names(data: &[u8]) -> Result<Vec<String>> {
    Ok(Workbook::open(data)?.names())
}

fn unreadable<E>(_: E) -> Error {
    Error::new(
        "The file is not a workbook that can be read: it may be damaged, locked by a password or of another kind.",
        "Save it as xlsx with no password, or as CSV.",
    )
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
    let fits: Vec<Fit> = (0..count.min(MOST_SHEETS_SEARCHED)).map(|index| workbook.fit(spec, index)).collect();
    let best = fits.iter().copied().max().unwrap_or_default();
    let first = fits.iter().position(|fit| *fit == best).unwrap_or(0);
    let serves = |fit: Fit| fit.complete || (fit == best && (fit.valued || fit.named > 0));
    [first].into_iter().chain((0..fits.len()).filter(|index| *index != first && serves(fits[*index]))).collect()
}

impl Fit {
    fn of(spec: &TableSpec, sheet: &Sheet) -> Self {
        let cells = sheet.cells.iter().take(SAMPLE_CELLS).map(|cell| sheet.text(cell).trim());
        let words = cells.clone().take(NAMED_CELLS).filter(|cell| cell.len() < 80);
        let declared = |cell| {
            names::declared(spec, cell).map(|(column, _)| column).or_else(|| names::loosely_declared(spec, cell))
        };
        let found: Vec<&str> = words.filter_map(declared).map(|column| column.name).collect();
        let named = || spec.columns.iter().filter(|column| found.contains(&column.name));
        let required = spec.columns.iter().filter(|column| column.required).count();
        let valued = cells.clone().any(|cell| is_value(cell) || cell == UNSAVED);
        let complete = valued && required > 0 && named().filter(|column| column.required).count() == required;
        Self { complete, named: named().count(), valued, filled: !sheet.cells.is_empty() }
    }
}

impl<'a> Workbook<'a> {
    fn open(data: &'a [u8]) -> Result<Self> {
        if data.starts_with(COMPOUND_FILE) {
            return xls::sheets(data).map(Self::Whole);
        }
        let package = Package::open(data)?;
        Ok(if package.has("content.xml") {
            Self::Whole(ods::sheets(package)?)
        } else {
            Self::Parts(Xlsx::open(package)?.into())
        })
    }

    fn names(&self) -> Vec<String> {
        match self {
            Self::Parts(book) => book.sheets.iter().map(|(name, _)| name.clone()).collect(),
            Self::Whole(sheets) => sheets.iter().map(|(name, _)| name.clone()).collect(),
        }
    }

    fn fit(&mut self, spec: &TableSpec, index: usize) -> Fit {
        match self {
            Self::Parts(book) => {
                book.sheet(index, Some(SAMPLE_CELLS)).map(|sheet| Fit::of(spec, &sheet)).unwrap_or_default()
            }
            Self::Whole(sheets) => Fit::of(spec, &sheets[index].1),
        }
    }

    fn into_sheet(self, index: usize) -> Result<Sheet> {
        match self {
            Self::Parts(mut book) => book.sheet(index, None),
            Self::Whole(mut sheets) => Ok(sheets.swap_remove(index).1),
        }
    }
}
