//! Tables as CSV, clipboard text and workbooks. A user's text never becomes a formula in any of them.

use super::ResultTable;
use crate::error::{Error, Result};
use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};
use serde_json::Value;

/// Unrounded values, separated by commas for CSV or by tabs for the clipboard.
pub(crate) fn delimited(table: &ResultTable, delimiter: u8) -> String {
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => inert(text),
        number => number.to_string(),
    };
    let header = table.columns.iter().map(|column| inert(column)).collect();
    join_rows([header].into_iter().chain(table.rows.iter().map(|row| row.iter().map(cell).collect())), delimiter)
}

pub(super) fn join_rows(rows: impl IntoIterator<Item = Vec<String>>, delimiter: u8) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).flexible(true).from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).expect("writing to memory");
    }
    String::from_utf8_lossy(&writer.into_inner().expect("writing to memory")).into()
}

/// A leading apostrophe makes a spreadsheet keep the cell as text. One follows a semicolon or tab as well, since a
/// spreadsheet set to another separator would start a new cell there.
fn inert(text: &str) -> String {
    let formula = |part: &str| {
        part.trim_start().starts_with(['=', '+', '-', '@']) && part.trim_end_matches('%').parse::<f64>().is_err()
    };
    let parts = text.split_inclusive([';', '\t', '\n', '\r']);
    parts.map(|part| if formula(part) { format!("'{part}") } else { part.into() }).collect()
}

/// One sheet for each table, named after it.
pub(crate) fn workbook(tables: &[ResultTable]) -> Result<Vec<u8>> {
    let mut book = Workbook::new();
    let mut names = Vec::new();
    let written = tables.iter().try_for_each(|table| {
        let name = sheet_name(&table.name, &names);
        names.push(name.to_lowercase());
        write_sheet(book.add_worksheet().set_name(name)?, table)
    });
    written.and_then(|()| book.save_to_buffer()).map_err(|error| {
        Error::new(format!("The workbook could not be written: {error}"), "Save the tables as CSV instead.")
    })
}

/// Sheet names are unique, at most 31 characters long, and free of most punctuation.
fn sheet_name(wanted: &str, taken: &[String]) -> String {
    let base: String =
        wanted.chars().map(|letter| if letter.is_alphanumeric() { letter } else { ' ' }).take(27).collect();
    let base = match base.trim() {
        name if name.is_empty() || name.eq_ignore_ascii_case("history") => "table history",
        name => name,
    };
    let mut candidates = [base.to_string()].into_iter().chain((2..).map(|number| format!("{base} {number}")));
    candidates.find(|name| !taken.contains(&name.to_lowercase())).unwrap_or_default()
}

fn write_sheet(sheet: &mut Worksheet, table: &ResultTable) -> std::result::Result<(), XlsxError> {
    let bold = Format::new().set_bold();
    let index = |at: usize| u16::try_from(at).map_err(|_| XlsxError::RowColumnLimitError);
    for (at, title) in table.columns.iter().enumerate() {
        sheet.write_string_with_format(0, index(at)?, title, &bold)?;
        let texts = table.rows.iter().take(200).filter_map(|row| row.get(at)?.as_str()).chain([title.as_str()]);
        sheet.set_column_width(index(at)?, texts.map(str::len).max().unwrap_or(0).clamp(11, 70) as f64 + 1.0)?;
    }
    for (row, cells) in (1..).zip(&table.rows) {
        for (at, cell) in cells.iter().enumerate() {
            if let Some(number) = cell.as_f64() {
                sheet.write_number(row, index(at)?, number)?;
            } else if let Some(text) = cell.as_str() {
                sheet.write_string(row, index(at)?, text)?;
            }
        }
    }
    for (row, text) in (table.rows.len() as u32 + 2..).zip([&table.title, &table.note]) {
        sheet.write_string(row, 0, text)?;
    }
    sheet.set_freeze_panes(1, 0).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::{Cell, Format::Count};
    use calamine::{Data, Reader, Xlsx};

    fn stocks() -> ResultTable {
        let mut table = ResultTable::new("by/stock", "Stocks", ["=Stock", "Fish"]);
        table.push([Cell::text("=1+1"), Count.cell(-1234.5)]);
        table.push([Cell::text("a;@b, c"), Count.cell(None)]);
        table.push([Cell::text("-3.5"), Cell::Empty]);
        table
    }

    #[test]
    fn csv_keeps_every_digit_and_defuses_formulas() {
        assert_eq!(delimited(&stocks(), b','), "'=Stock,Fish\n'=1+1,-1234.5\n\"a;'@b, c\",\n-3.5,\n");
    }

    #[test]
    fn a_workbook_reads_back_with_no_formulas() {
        let mut book = Xlsx::new(std::io::Cursor::new(workbook(&[stocks(), stocks()]).unwrap())).unwrap();
        assert_eq!(book.sheet_names(), ["by stock", "by stock 2"]);
        let cells = book.worksheet_range("by stock").unwrap();
        assert_eq!(cells[1], [Data::String("=1+1".into()), Data::Float(-1234.5)]);
        assert!(book.worksheet_formula("by stock").unwrap().is_empty());
    }
}
