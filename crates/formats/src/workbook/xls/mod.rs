//! The sheets of an xls workbook, from Excel 5 on.
//!
//! calamine would read the values but not how they are shown, and would add 140 kB to the download. Tests hold this
//! reader to it.

mod cells;
mod records;
mod styles;
#[cfg(test)]
mod tests;

use crate::rich::Rich;
use crate::sheet::{Cell, Sheet};
use crate::workbook::unreadable::unreadable;
use cells::{Cells, END, Value};
use encoding_rs::{Encoding, WINDOWS_1252};
use messages::error::Result;
use records::{Record, Text, long, short};
use std::io::{Cursor, Read};
use styles::Styles;

const PASSWORD: u16 = 0x2f;
const CODE_PAGE: u16 = 0x42;
const DATE_SYSTEM: u16 = 0x22;
const SHEET: u16 = 0x85;
const SHARED_TEXTS: u16 = 0xfc;
const EXCEL_97: u16 = 0x600;

/// What the sheets share.
#[derive(Default)]
struct Book {
    styles: Styles,
    texts: Vec<Text>,
    legacy: Option<&'static Encoding>,
    from_1904: bool,
    /// Those that the user can see, each with where its records start.
    sheets: Vec<(String, usize)>,
}

pub fn sheets(data: &[u8]) -> Result<Vec<(String, Sheet)>> {
    let stream = stream(data).map_err(unreadable)?;
    let book = Book::read(&stream).ok_or_else(|| unreadable(()))?;
    let sheet = |(name, start): &(String, usize)| {
        let cells = stream.get(*start..).and_then(|own| Cells::read(own, &book.texts, book.legacy));
        Ok((name.clone(), book.shown(cells.ok_or_else(|| unreadable(()))?)?))
    };
    book.sheets.iter().map(sheet).collect()
}

fn stream(data: &[u8]) -> std::io::Result<Vec<u8>> {
    let (mut file, mut stream) = (cfb::CompoundFile::open(Cursor::new(data))?, Vec::new());
    file.open_stream("Workbook").or_else(|_| file.open_stream("Book"))?.read_to_end(&mut stream)?;
    Ok(stream)
}

impl Book {
    fn read(stream: &[u8]) -> Option<Self> {
        let mut book = Self { legacy: (short(stream, 4) < EXCEL_97).then_some(WINDOWS_1252), ..Self::default() };
        for mut record in Record::all(stream) {
            let data = record.data;
            match record.kind {
                END => return Some(book),
                PASSWORD => return None,
                CODE_PAGE => {
                    let named = codepage::to_encoding(short(data, 0)).filter(|page| page.is_ascii_compatible());
                    book.legacy = book.legacy.map(|usual| named.unwrap_or(usual));
                }
                DATE_SYSTEM => book.from_1904 = short(data, 0) == 1,
                SHEET if short(data, 4) & 0xff03 == 0 => {
                    record.skip(6)?;
                    book.sheets.push((record.text(1, book.legacy)?.text.replace('\0', ""), long(data, 0) as usize));
                }
                SHARED_TEXTS => {
                    // The count that it states is not always true. A cell whose text is missing is refused.
                    record.skip(8)?;
                    book.texts.extend(std::iter::from_fn(|| record.text(2, None)));
                }
                _ => book.styles.read(record, book.legacy)?,
            }
        }
        None
    }

    fn shown(&self, Cells { values, hidden_rows, blocks }: Cells) -> Result<Sheet> {
        let (mut sheet, mut rich) = (Sheet::default(), Rich::default());
        sheet.hidden_rows = hidden_rows;
        for ((row, column), (style, value)) in values {
            let (format, look) = self.styles.style(style);
            let (mut thousands, is_number) = (0, matches!(value, Value::Number(_)));
            match value {
                Value::Text(text) => self.styles.write(&text, look, &mut rich),
                Value::Number(number) => {
                    let shown = format.show(number, self.from_1904);
                    rich.push(&shown.0, look);
                    thousands = shown.1;
                }
            }
            let (text, struck) = rich.take();
            sheet.push(Cell { thousands, struck, is_number, ..Cell::at(row, column) }, &text)?;
        }
        sheet.arrange(&blocks);
        Ok(sheet)
    }
}
