use super::*;
use calamine::{Data, Reader, Xls};

const FILES: [&[u8]; 4] = [
    include_bytes!("../../../../../tests/tables/counts.xls"),
    include_bytes!("../../../../../tests/tables/shown.xls"),
    include_bytes!("../../../../../tests/tables/values.xls"),
    include_bytes!("../../../../../tests/tables/excel-5.xls"),
];

#[test]
fn every_value_and_merged_block_is_as_calamine_reads_it() {
    for data in FILES {
        let (stream, mut other) = (stream(data).unwrap(), Xls::new(Cursor::new(data)).unwrap());
        let book = Book::read(&stream).unwrap();
        assert!(!book.sheets.is_empty() && book.from_1904 == other.has_1904_epoch());
        for (name, start) in &book.sheets {
            let cells = Cells::read(&stream[*start..], &book.texts, book.legacy).unwrap();
            let range = other.worksheet_range(name).unwrap();
            let (top, left) = range.start().unwrap_or_default();
            let expected = range.used_cells().map(|(row, column, data)| {
                let text =
                    if let Data::DateTime(moment) = data { moment.as_f64().to_string() } else { data.to_string() };
                ((top + row as u32, left + column as u32), text)
            });
            let found = cells.values.iter().map(|(place, (_, value))| match value {
                Value::Number(number) => (*place, number.to_string()),
                Value::Text(text) => (*place, text.text.clone()),
            });
            let is_filled = |cell: &(_, String)| !cell.1.is_empty();
            assert_eq!(found.filter(is_filled).collect::<Vec<_>>(), expected.filter(is_filled).collect::<Vec<_>>());
            let blocks = other.merge_cells_by_sheet_name(name).unwrap();
            assert_eq!(cells.blocks, blocks.iter().map(|block| [block.start, block.end]).collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_workbook_cut_short_is_refused_and_a_damaged_one_never_panics() {
    let stream = stream(FILES[1]).unwrap();
    let read = |stream: &[u8]| {
        let book = Book::read(stream)?;
        book.shown(Cells::read(stream.get(book.sheets.last()?.1..)?, &book.texts, book.legacy)?).ok()
    };
    let whole = read(&stream).unwrap().cells.len();
    for at in 0..stream.len() {
        assert!(read(&stream[..at]).is_none_or(|sheet| sheet.cells.len() == whole), "cut at {at}");
        let mut damaged = stream.clone();
        damaged[at] ^= 0xff;
        read(&damaged);
    }
}
