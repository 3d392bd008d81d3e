use super::*;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
use std::io::{Cursor, Write};
use zip::{ZipWriter, write::SimpleFileOptions};

fn archive(parts: &[(&str, &[u8], usize)]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content, times) in parts {
        writer.start_file(*name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        (0..*times).for_each(|_| writer.write_all(content).unwrap());
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn the_sheet_with_the_columns_is_read_unless_another_is_chosen() {
    let mut book = Workbook::new();
    book.add_worksheet().set_name("About").unwrap().write(0, 0, "Weir counts").unwrap();
    for (name, count) in [("Upper", 60.0), ("Lower", 7.0)] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write_row(2, 1, ["Date", "Count"]).unwrap().write(3, 2, count).unwrap();
        let day = ExcelDateTime::from_ymd(2014, 7, 5).unwrap();
        sheet.write_with_format(3, 1, &day, &Format::new().set_num_format("d/m/yy")).unwrap();
    }
    let data = book.save_to_buffer().unwrap();
    assert_eq!(assert_reads(&DAILY, &data, &[], "date,count", "5 jul 2014,60").lines, [4]);
    assert_reads(&DAILY, &data, &[("sheet", "lower")], "count", "7");
    assert_eq!(preview(&DAILY, &data, &[]).choices[0].choices.len(), 3);
    assert!(read(&DAILY, &data, &[("sheet", "Middle")]).err().unwrap().to_string().contains("About, Upper, Lower"));
}

#[test]
fn xls_and_ods_are_read() {
    for data in
        [&include_bytes!("../../../tests/tables/counts.xls")[..], include_bytes!("../../../tests/tables/counts.ods")]
    {
        assert_reads(&DAILY, data, &[], "date,count", "5 jul 2014,60;6 jul 2014,1234");
    }
}

#[test]
fn huge_workbooks_are_refused() {
    let bomb = archive(&[("xl/sharedStrings.xml", &vec![b' '; 1_000_000], 201)]);
    assert!(read(&DAILY, bomb, &[]).err().unwrap().to_string().contains("200,000,000 bytes when unpacked"));
    let repeated = br#"<table:table><table:table-row table:number-rows-repeated="90000">
        <table:table-cell table:number-columns-repeated="1000" office:value-type="float" office:value="1"/>"#;
    let bomb = archive(&[("content.xml", repeated, 1)]);
    assert!(read(&DAILY, bomb, &[]).err().unwrap().to_string().contains("10,000,000 cells"));
    let mut book = Workbook::new();
    book.add_worksheet().write(0, 0, 1).unwrap().write(900_000, 1_500, 1).unwrap();
    assert!(read(&DAILY, book.save_to_buffer().unwrap(), &[]).err().unwrap().to_string().contains("10,000,000 cells"));
}
