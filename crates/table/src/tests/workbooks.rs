use super::*;
use rust_xlsxwriter::{ExcelDateTime, Format, FormatScript, Formula, Workbook, Worksheet};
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
    for data in [
        &include_bytes!("../../../../tests/tables/counts.xls")[..],
        include_bytes!("../../../../tests/tables/counts.ods"),
    ] {
        assert_reads(&DAILY, data, &[], "date,count", "5 jul 2014,60;6 jul 2014,1234");
    }
}

#[test]
fn a_changed_byte_in_a_zipped_workbook_never_changes_a_number() {
    let data = xlsx(&["Date", "Count"], |sheet| drop(sheet.write_row(1, 0, ["5 Jul 2014", "1234"])));
    let mut refusals = 0;
    for at in (4..data.len()).step_by(3) {
        let mut damaged = data.clone();
        damaged[at] ^= 1;
        match read(&DAILY, &damaged, &[]) {
            Ok(_) => drop(assert_reads(&DAILY, &damaged, &[], "date,count", "5 jul 2014,1234")),
            Err(_) => refusals += 1,
        }
    }
    assert!(refusals > 100, "{refusals}");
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

fn xlsx(header: &[&str], fill: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut book = Workbook::new();
    fill(book.add_worksheet().write_row(0, 0, header.iter().copied()).unwrap());
    book.save_to_buffer().unwrap()
}

fn formatted(sheet: &mut Worksheet, row: u32, column: u16, value: f64, code: &str) {
    sheet.write_with_format(row, column, value, &Format::new().set_num_format(code)).unwrap();
}

fn merge(sheet: &mut Worksheet, rows: [u32; 2], column: u16, value: impl rust_xlsxwriter::IntoExcelData) {
    sheet.merge_range(rows[0], column, rows[1], column, "", &Format::new()).unwrap();
    sheet.write(rows[0], column, value).unwrap();
}

fn refusal(spec: &TableSpec, data: impl AsRef<[u8]>) -> String {
    read(spec, data, &[]).err().expect("a refusal").to_string()
}

/// The setting that each choice of the table's questions makes.
fn asked(table: &Table) -> Vec<String> {
    let options = table.questions().iter().flat_map(|question| &question.choices).flat_map(|choice| &choice.options);
    options.map(|(name, value)| format!("{name}={}", value.as_str().unwrap())).collect()
}

#[test]
fn a_format_says_what_a_number_means_and_loses_no_digits() {
    for (value, code, shown) in [
        (0.07, "0%", "7%"),
        (0.12345, "0.0%;[Red]-0.0%", "12.345%"),
        (25.0, "0.0\"%\"", "25%"),
        (25.0, "0\\%", "25%"),
        (947.62, "#,##0", "947.62"),
        (-1200.0, "#,##0_);(#,##0)", "-1200"),
        (0.0, "_(* #,##0_);_(* (#,##0);_(* \"-\"_);_(@_)", "0"),
        (2.0, "0.0", "2.0"),
        (1.3, "0.00", "1.3"),
        (2004.0, "0.00", "2004"),
        (3.0, "00", "03"),
        (24430.0, "000\\-00", "244-30"),
        (6.0, "0\"+\"", "6+"),
        (12345.0, "0.0,\"K\"", "12345"),
        (12345.0, "0.00E+00", "12345"),
        (12345.0, "#\\ ##0\" days\"", "12345"),
        (1.5, "# ?/?", "1.5"),
        (1.5, "[h]:mm", "36:00"),
        (40.0 / 1440.0, "h:mm", "0:40"),
        (0.0, "hh:mm:ss", "0:00:00"),
        (45474.5, "m/d/yy h:mm", "2024-07-01 12:00"),
        (41825.6, "[$-409]d\\-mmm;@", "2014-07-05"),
        (41825.0, "yyyy", "2014"),
        (0.5, "[>1]0.0;0%", "50%"),
    ] {
        let data = xlsx(&["x"], |sheet| formatted(sheet, 1, 0, value, code));
        assert_eq!(preview(&ANNUAL, data, &[]).grid, format!("x\n{shown}"), "{code}");
    }
}

#[test]
fn a_scale_is_applied_once() {
    for header in ["Harvest", "Harvest (thousands)", "Catch (000s)"] {
        let data = xlsx(&["Year", header, "SE", "Rate (%)"], |sheet| {
            for (row, harvest) in [(1, 12_345.0), (2, 9_000.0)] {
                sheet.write(row, 0, 2003 + row).unwrap();
                formatted(sheet, row, 1, harvest, "#,##0,");
                formatted(sheet, row, 2, 400.0, "0.0,");
                formatted(sheet, row, 3, 0.25, "0%");
            }
        });
        assert_reads(&ANNUAL, data, &[], "harvest,harvest_se,rate", "12345,400,0.25;9000,400,0.25");
    }
}

#[test]
fn raised_lowered_and_struck_text_never_joins_a_number() {
    let plain = Format::new();
    let [up, down] = [FormatScript::Superscript, FormatScript::Subscript].map(|to| Format::new().set_font_script(to));
    let struck = Format::new().set_font_strikethrough();
    let data = xlsx(&["Year", "Harvest", "Site"], |sheet| {
        sheet.write_column(1, 0, [2004, 2005, 2006]).unwrap();
        sheet.write_rich_string(1, 1, &[(&plain, "1,200"), (&up, "3, 4")]).unwrap();
        sheet.write_rich_string(1, 2, &[(&plain, "5"), (&down, "2")]).unwrap();
        sheet.write_rich_string(2, 1, &[(&struck, "70"), (&plain, " 75")]).unwrap();
        sheet.write_rich_string(2, 2, &[(&plain, "n"), (&down, "1")]).unwrap();
        sheet.write_with_format(3, 1, 60, &struck).unwrap().write(3, 2, "<b>&_x0041_").unwrap();
    });
    let table = assert_reads(&ANNUAL, &data, &[], "harvest,site", "1200,5₂;75,n1;,<b>&_x0041_");
    assert_eq!(asked(&table), ["t.struck=skip", "t.struck=read"]);
    assert!(asked(&assert_reads(&ANNUAL, &data, &[("struck", "read")], "harvest", "1200;75;60")).is_empty());
}

#[test]
fn a_merged_label_repeats_and_a_merged_count_is_asked_about() {
    let data = xlsx(&["Year", "Site", "Harvest"], |sheet| {
        merge(sheet, [1, 2], 0, 2004);
        merge(sheet, [1, 2], 2, 2000);
        sheet.write_column(1, 1, ["Bay", "Cape"]).unwrap();
    });
    let table = assert_reads(&ANNUAL, &data, &[], "year,harvest", "2004,2000;2004,");
    assert_eq!(asked(&table), ["t.fill_merged=none", "t.fill_merged=3"]);
    for (columns, expected) in [("none", "2000;"), ("3", "2000;2000")] {
        assert!(asked(&assert_reads(&ANNUAL, &data, &[("fill_merged", columns)], "harvest", expected)).is_empty());
    }
    let tall = xlsx(&[], |sheet| {
        for (row, cells) in [(0, ["Year", "Harvest"]), (2, ["2004", "5"]), (4, ["2005", "6"])] {
            (0..2).for_each(|column| merge(sheet, [row, row + 1], column, cells[usize::from(column)]));
        }
    });
    assert!(asked(&assert_reads(&ANNUAL, tall, &[], "year,harvest", "2004,5;2005,6")).is_empty());
}

#[test]
fn hidden_rows_are_read_and_asked_about() {
    let data = xlsx(&["Year", "Harvest"], |sheet| {
        sheet.write_row_matrix(1, 0, [[2004, 5], [2005, 6]]).unwrap().set_row_hidden(1).unwrap();
    });
    assert_eq!(asked(&assert_reads(&ANNUAL, &data, &[], "harvest", "5;6")), ["t.hidden=read", "t.hidden=skip"]);
    assert_reads(&ANNUAL, &data, &[("hidden", "skip")], "harvest", "6");
}

#[test]
fn a_formula_with_no_saved_value_matters_only_where_it_is_used() {
    let with = |header, result: &str| {
        xlsx(&["Year", "Harvest", header], |sheet| {
            sheet.write_row(1, 0, [2004, 5]).unwrap().write(1, 2, Formula::new("B2/10").set_result(result)).unwrap();
        })
    };
    assert_reads(&ANNUAL, with("Rate", "0.5"), &[], "rate", "0.5");
    assert_reads(&ANNUAL, with("Remark", ""), &[], "harvest", "5");
    for (spec, header) in [(&ANNUAL, "Rate"), (&ANNUAL, "Site"), (&OPEN, "Sonar")] {
        for data in [with(header, ""), preview(spec, with(header, ""), &[]).grid.into_bytes()] {
            assert!(refusal(spec, data).contains("formula with no saved value"), "{header}");
        }
    }
    assert!(refusal(&ANNUAL, with("Rate", "#DIV/0!")).contains("formula failed"));
}

#[test]
fn numbers_on_two_lines_of_a_cell_are_not_one_number() {
    let data = xlsx(&["Year", "Harvest"], |sheet| {
        sheet.write_row(1, 0, ["2004", "12\r\n345"]).unwrap();
    });
    assert!(refusal(&ANNUAL, data).contains("several numbers"));
}

#[test]
fn sheets_that_would_each_serve_are_asked_about() {
    let mut book = Workbook::new();
    book.add_worksheet().set_name("Empty").unwrap();
    book.add_worksheet().set_name("Key").unwrap().write_column(0, 0, ["Year", "Harvest", "Rate", "Site"]).unwrap();
    for (name, harvest) in [("Coho", 5), ("Chum & pink", 6)] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write_row(0, 0, ["Year", "Harvest"]).unwrap().write_row(1, 0, [2004, harvest]).unwrap();
    }
    let data = book.save_to_buffer().unwrap();
    assert_eq!(asked(&assert_reads(&ANNUAL, &data, &[], "harvest", "5")), ["t.sheet=Coho", "t.sheet=Chum & pink"]);
    assert!(asked(&assert_reads(&ANNUAL, &data, &[("sheet", "Chum & pink")], "harvest", "6")).is_empty());
    for sheet in ["Empty", "Sockeye"] {
        let mut error = read(&ANNUAL, &data, &[("sheet", sheet)]).err().unwrap();
        assert!(error.choices_mut().1.iter().any(|choice| choice.options["t.sheet"] == "Coho"));
    }
}

#[test]
fn xlsx_may_have_prefixes_inline_strings_and_no_references() {
    let book =
        r#"<x:workbook><x:workbookPr date1904="true"/><x:sheets><x:sheet name="A" r:id="r"/></x:sheets></x:workbook>"#;
    let related = r#"<Relationships><Relationship Id="r" Type="a/worksheet" Target="/xl/One.xml"/></Relationships>"#;
    let styles = r#"<styleSheet><cellXfs><xf/><xf numFmtId="14"/></cellXfs></styleSheet>"#;
    let sheet = r#"<x:sheetData><x:row><x:c t="inlineStr"><x:is><x:t>Date</x:t><x:rPh><x:t>hi</x:t></x:rPh></x:is></x:c>
        <x:c t="str"><x:f>A9</x:f><x:v>Count</x:v></x:c></x:row>
        <x:row><x:c s="1"><x:v>40363</x:v></x:c><x:c><x:f>1-1</x:f><x:v>0</x:v></x:c></x:row>
        <x:row><x:c t="d"><x:v>2014-07-06T00:00:00</x:v></x:c><x:c t="str"><x:f>""</x:f><x:v/></x:c></x:row></x:sheetData>"#;
    let parts = [
        ("xl/workbook.xml", book),
        ("xl/_rels/workbook.xml.rels", related),
        ("xl/styles.xml", styles),
        ("xl/one.xml", sheet),
    ];
    let data = archive(&parts.map(|(name, xml)| (name, xml.as_bytes(), 1)));
    assert_reads(&DAILY, data, &[], "date,count", "5 jul 2014,0;6 jul 2014,");
}

#[test]
fn xls_and_ods_are_read_as_shown() {
    let content = r#"<o:document-content><o:automatic-styles>
        <n:number-style s:name="N1"><n:number n:display-factor="1000"/></n:number-style>
        <n:number-style s:name="N2"><n:number n:min-integer-digits="2"/></n:number-style>
        <n:number-style s:name="N3"><n:number n:decimal-places="1"/></n:number-style>
        <s:style s:name="k" s:data-style-name="N1"/><s:style s:name="pad" s:data-style-name="N2"/>
        <s:style s:name="age" s:data-style-name="N3"/>
        <s:style s:name="up"><s:text-properties s:text-position="super 58%"/></s:style>
        <s:style s:name="down"><s:text-properties s:text-position="-33% 58%"/></s:style>
        <s:style s:name="out"><s:text-properties s:text-line-through-style="solid"/></s:style>
        </o:automatic-styles><t:table t:name="Blank"/><t:table t:name="Shown">
        <t:table-column t:number-columns-repeated="3"/><t:table-column t:default-cell-style-name="pad"/>
        <t:table-row><t:table-cell><p>Year</p></t:table-cell><t:table-cell><p>Harvest<s/>(thousands)</p></t:table-cell>
          <t:table-cell><p>Rate (%)</p></t:table-cell><t:table-cell><p>Site</p></t:table-cell></t:table-row>
        <t:table-row><t:table-cell o:value-type="float" o:value="2004" t:number-rows-spanned="2"/>
          <t:table-cell t:style-name="k" o:value-type="float" o:value="12345"><p>12</p></t:table-cell>
          <t:table-cell o:value-type="percentage" o:value="0.07"/><t:table-cell o:value-type="float" o:value="3"/></t:table-row>
        <t:table-row><t:covered-table-cell o:value-type="float" o:value="1999"/>
          <t:table-cell><o:annotation><p>7</p></o:annotation><p>15<span x:style-name="up">2</span></p></t:table-cell>
          <t:table-cell o:value-type="percentage" o:value="0.255"/>
          <t:table-cell><p>4<span x:style-name="down">2</span></p></t:table-cell></t:table-row>
        <t:table-row><t:table-cell o:value-type="float" o:value="2005"/>
          <t:table-cell><p><span x:style-name="out">98</span>89</p></t:table-cell>
          <t:table-cell o:value-type="percentage" o:value="1"/>
          <t:table-cell t:style-name="age" o:value-type="float" o:value="1"/></t:table-row>
        <t:table-row t:number-rows-repeated="1048000"><t:table-cell t:number-columns-repeated="16384"/></t:table-row>
        </t:table></o:document-content>"#;
    let ods = |content: &str| archive(&[("content.xml", content.as_bytes(), 1)]);
    for data in [ods(content), include_bytes!("../../../../tests/tables/shown.xls").to_vec()] {
        let expected = "2004,12345,0.07,03;2004,15000,0.255,4₂;2005,89000,1,1.0";
        assert!(asked(&assert_reads(&ANNUAL, data, &[], "year,harvest,rate,site", expected)).is_empty());
    }
    let unsaved = content.replace(r#"o:value-type="percentage" o:value="1""#, r#"t:formula="of:=1""#);
    assert!(refusal(&ANNUAL, ods(&unsaved)).contains("no saved value"));
}
