//! One sheet of an xlsx, xls or ods workbook.

use crate::error::{Error, Result, quoted};
use crate::table::findings::Findings;
use crate::table::grid::{Grid, MOST_BYTES, MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Origin, too_large};
use crate::table::{Settings, TableSpec, names};
use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xls, Xlsx};
use std::io::{Cursor, Read, copy, sink};

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
const MOST_UNPACKED: usize = 2 * MOST_BYTES;
/// Sheets are searched for the method's columns by their first cells.
const SAMPLE_CELLS: usize = 300;
const MOST_SHEETS_SEARCHED: usize = 50;

type Bytes<'a> = Cursor<&'a [u8]>;
type Cells = Vec<((usize, usize), String)>;

enum Workbook<'a> {
    Xlsx(Box<Xlsx<Bytes<'a>>>),
    Xls(Box<Xls<Bytes<'a>>>),
    Ods(Box<Ods<Bytes<'a>>>),
}

pub(super) fn is_workbook(data: &[u8]) -> bool {
    data.starts_with(ZIP) || data.starts_with(COMPOUND_FILE)
}

fn unreadable<E>(_: E) -> Error {
    Error::new(
        "The file is not a workbook that can be read: it may be damaged, locked by a password or of another kind.",
        "Save it as xlsx with no password, or as CSV.",
    )
}

pub(super) fn grid(spec: &TableSpec, data: &[u8], settings: &Settings, findings: &mut Findings) -> Result<Grid> {
    let mut workbook = Workbook::open(data)?;
    let sheets = workbook.sheets();
    let chosen = match &settings.sheet {
        Some(wanted) => {
            let by_number = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            sheets.iter().find(|name| name.trim().eq_ignore_ascii_case(wanted)).or_else(by_number)
        }
        None => likeliest(spec, &mut workbook, &sheets),
    };
    if sheets.len() > 1 || chosen.is_none() {
        let choices: Vec<(&str, &str)> = sheets.iter().map(|name| (name.as_str(), name.as_str())).collect();
        findings.offer("sheet", "Sheet", &choices, chosen.map(String::as_str));
    }
    let Some(sheet) = chosen else {
        let remedy = format!("Use one of: {}.", sheets.join(", "));
        return Err(Error::new("The workbook has no such sheet.", remedy).for_option(&findings.option("sheet")));
    };
    if sheets.len() > 1 {
        findings.note(format!("Of the workbook's {} sheets, {} is read.", sheets.len(), quoted(sheet)));
    }
    rectangle(workbook.cells(sheet, MOST_CELLS + 1)?)
}

/// The first of the sheets that name most of the method's columns.
fn likeliest<'a>(spec: &TableSpec, workbook: &mut Workbook, sheets: &'a [String]) -> Option<&'a String> {
    sheets.iter().take(MOST_SHEETS_SEARCHED).rev().max_by_key(|sheet| {
        let cells = workbook.cells(sheet, SAMPLE_CELLS).unwrap_or_default();
        (names::count_declared(spec, &mut cells.iter().map(|(_, text)| text.as_str())), !cells.is_empty())
    })
}

fn rectangle(mut cells: Cells) -> Result<Grid> {
    let extent = |along: fn(&(usize, usize)) -> usize| cells.iter().map(|(at, _)| along(at).saturating_add(1)).max();
    let (rows, columns) = (extent(|at| at.0).unwrap_or(0), extent(|at| at.1).unwrap_or(0));
    let sizes = [
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (rows.saturating_mul(columns), MOST_CELLS, "cells"),
    ];
    if let Some((_, limit, things)) = sizes.iter().find(|(size, limit, _)| size > limit) {
        return Err(too_large(*limit, things));
    }
    cells.sort_by_key(|(at, _)| *at);
    cells.dedup_by_key(|(at, _)| *at);
    let (mut grid, mut cells) = (Grid::default(), cells.into_iter().peekable());
    grid.origin = Origin::Workbook;
    for row in 0..rows {
        for column in 0..columns {
            grid.push(&cells.next_if(|(at, _)| *at == (row, column)).unwrap_or_default().1)?;
        }
        grid.end_row()?;
    }
    Ok(grid)
}

impl<'a> Workbook<'a> {
    fn open(data: &'a [u8]) -> Result<Self> {
        if data.starts_with(COMPOUND_FILE) {
            return Ok(Self::Xls(Xls::new(Cursor::new(data)).map_err(unreadable)?.into()));
        }
        let mut archive = zip::ZipArchive::new(Cursor::new(data)).map_err(unreadable)?;
        // The sizes that an archive states can be false, so each part is also unpacked and measured.
        let mut room = MOST_UNPACKED as u64;
        for index in 0..archive.len() {
            let part = archive.by_index(index).map_err(unreadable)?;
            let size = if part.size() > room {
                part.size()
            } else {
                copy(&mut part.take(room + 1), &mut sink()).map_err(unreadable)?
            };
            room = room.checked_sub(size).ok_or_else(|| too_large(MOST_UNPACKED, "bytes when unpacked"))?;
        }
        let Ok(mut part) = archive.by_name("content.xml") else {
            return Ok(Self::Xlsx(Xlsx::new(Cursor::new(data)).map_err(unreadable)?.into()));
        };
        if super::ods::area(&std::io::read_to_string(&mut part).map_err(unreadable)?) > MOST_CELLS as u64 {
            return Err(too_large(MOST_CELLS, "cells"));
        }
        Ok(Self::Ods(Ods::new(Cursor::new(data)).map_err(unreadable)?.into()))
    }

    /// The sheets that the user can see.
    fn sheets(&self) -> Vec<String> {
        let sheets = match self {
            Self::Xlsx(book) => book.sheets_metadata(),
            Self::Xls(book) => book.sheets_metadata(),
            Self::Ods(book) => book.sheets_metadata(),
        };
        let shown =
            sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
        shown.map(|sheet| sheet.name.clone()).collect()
    }

    /// The first `most` cells that are not empty.
    fn cells(&mut self, sheet: &str, most: usize) -> Result<Cells> {
        let (mut cells, mut bytes) = (Cells::new(), 0);
        let mut keep = |at, data: &Data| {
            let text = shown(data);
            bytes += text.len();
            if !text.trim().is_empty() {
                cells.push((at, text));
            }
            if bytes > MOST_BYTES { Err(too_large(MOST_BYTES, "bytes of text")) } else { Ok(cells.len() < most) }
        };
        let range = match self {
            // Read cell by cell, because one stray far cell would make a whole range huge.
            Self::Xlsx(book) => {
                let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
                while let Some(cell) = reader.next_cell().map_err(unreadable)? {
                    let (row, column) = cell.get_position();
                    if !keep((row as usize, column as usize), &cell.get_value().clone().into())? {
                        break;
                    }
                }
                return Ok(cells);
            }
            Self::Xls(book) => book.worksheet_range(sheet).map_err(unreadable)?,
            Self::Ods(book) => book.worksheet_range(sheet).map_err(unreadable)?,
        };
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            if !keep((top as usize + row, left as usize + column), data)? {
                break;
            }
        }
        Ok(cells)
    }
}

fn shown(data: &Data) -> String {
    match data {
        // Fifteen digits, as a spreadsheet shows, so that 0.1 + 0.2 is 0.3.
        Data::Float(value) if value.fract() != 0.0 => format!("{value:.14e}").parse().unwrap_or(*value).to_string(),
        Data::DateTime(moment) if moment.is_datetime() && (1.0..3e6).contains(&moment.as_f64()) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        other => other.to_string(),
    }
}
