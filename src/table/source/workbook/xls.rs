//! The sheets of an xls workbook. calamine gives the values, and `biff` how they are shown.

use super::biff::Styles;
use super::unreadable;
use crate::error::Result;
use crate::table::source::rich::Rich;
use crate::table::source::sheet::{Cell, Sheet};
use calamine::{Data, Reader, SheetType, SheetVisible, Xls};
use std::io::{Cursor, Read};

/// The sheets that the user can see.
pub(super) fn sheets(data: &[u8]) -> Result<Vec<(String, Sheet)>> {
    let mut book = Xls::new(Cursor::new(data)).map_err(unreadable)?;
    let (mut cursor, mut stream) = (Cursor::new(data), Vec::new());
    let mut file = cfb::CompoundFile::open(&mut cursor).map_err(unreadable)?;
    let part = file.open_stream("Workbook").or_else(|_| file.open_stream("Book"));
    part.and_then(|mut part| part.read_to_end(&mut stream)).map_err(unreadable)?;
    let (styles, mut sheets) = (Styles::read(&stream), Vec::new());
    for (index, about) in book.sheets_metadata().to_vec().into_iter().enumerate() {
        if about.typ != SheetType::WorkSheet || about.visible != SheetVisible::Visible {
            continue;
        }
        let range = book.worksheet_range(&about.name).map_err(unreadable)?;
        let (mut sheet, mut rich) = (Sheet::default(), Rich::default());
        let styled = styles.cells(&stream, index, &mut sheet.hidden_rows);
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            let at = (top + row as u32, left + column as u32);
            let (style, string) = styled.get(&at).copied().unwrap_or_default();
            let (format, look) = styles.style(style);
            let show = |value| format.show(value, book.has_1904_epoch());
            let (text, thousands) = match data {
                Data::Float(value) => show(*value),
                Data::Int(value) => show(*value as f64),
                Data::DateTime(moment) => show(moment.as_f64()),
                Data::String(text) => (text.clone(), 0),
                Data::Bool(truth) => (truth.to_string(), 0),
                Data::Error(error) => (error.to_string(), 0),
                _ => continue,
            };
            styles.write(&text, string, look, &mut rich);
            let (text, struck) = rich.take();
            sheet.push(Cell { thousands, struck, ..Cell::at(at.0, at.1) }, &text)?;
        }
        let blocks = book.merge_cells_by_sheet_name(&about.name).map_err(unreadable)?;
        sheet.arrange(&blocks.iter().map(|block| [block.start, block.end]).collect::<Vec<_>>());
        sheets.push((about.name, sheet));
    }
    Ok(sheets)
}
