//! Separators, encodings, numbers and dates.

use super::*;

#[test]
fn every_separator_gives_the_same_table() {
    for text in [
        "year,harvest\n2004,9421\n2005,839\n",
        "\u{feff}Year , HARVEST\r\n2004 , \"9,421\"\r\n2005 , 839\r\n",
        "year\tharvest\r2004\t9,421\r2005\t839",
        "sep=;\nyear;harvest\n2004;9 421\n2005;839,0",
        "year;harvest\n2004;9.421,0\n2005;839",
        "year|harvest\n2004|9421\n2005|839",
        "  year harvest\n1 2004    9421\n2 2005     839",
        "| Year | **Harvest** |\n|:--|--:|\n| 2004 | 9,421 |\n| 2005 | 839 |",
        "+---+---+\n| Year | Harvest |\n+===+===+\n| 2004 | 9,421 |\n| 2005 | 839 |\n+---+---+",
        "Year    Harvest\n----    -------\n2004      9,421\n2005        839",
        "Year   Harvest\n2004   9 421\n2005   839",
        "Table 3.–Harvest, by year, in the bay.\nYear Harvest\n2004 9,421 a\n2005 839\nTotal 10,260\na Includes fish, sold or not.",
        "<html><style>td{}</style><table><tr><th>Year<th>Harvest<sup>a</sup><tr><td>2004<td>9,421<sup>2</sup><tr><td>2005</td><td>&nbsp;839</td></table>",
    ] {
        assert_reads(&ANNUAL, text, &[], "year,harvest", "2004,9421;2005,839");
    }
}

#[test]
fn every_encoding_gives_the_same_text() {
    let text = "year,harvest,site\n2004,12 ± 3,Rivière\n";
    let utf16 =
        |bytes: fn(u16) -> [u8; 2], mark: &str| format!("{mark}{text}").encode_utf16().flat_map(bytes).collect();
    let legacy = encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    for data in
        [utf16(u16::to_le_bytes, "\u{feff}"), utf16(u16::to_be_bytes, "\u{feff}"), utf16(u16::to_le_bytes, ""), legacy]
    {
        assert_reads(&ANNUAL, data, &[], "harvest,harvest_se,site", "12,3,rivière");
    }
    let mac = encoding_rs::MACINTOSH.encode(text).0;
    assert_reads(&ANNUAL, mac, &[("encoding", "macintosh")], "site", "rivière");
}

#[test]
fn quotes_hold_separators_and_a_stray_one_swallows_nothing() {
    let text = "year,harvest,site\n2004,1,\"Bay,\nupper\"\n2005,2,5\" mesh\n2006,3,\"\"\"Old\"\" weir\"\n2007,4,\"open\n2008,5,x";
    assert_reads(&ANNUAL, text, &[], "site", "bay, upper;5\" mesh;\"old\" weir;\"open;x");
}

#[test]
fn missing_is_never_zero() {
    let text = "year,harvest\n2001,\n2002,NA\n2003,ND\n2004,NS\n2005,–\n2006,^f\n2007,f\n2008,0\n\nf Not available.";
    assert_reads(&ANNUAL, text, &[], "harvest", ";;;;;;;0");
}

#[test]
fn uncertainty_comes_in_any_form() {
    for text in [
        "year,harvest,harvest_se\n2004,200,20",
        "year,SE of harvest,Catch\n2004,20,200",
        "year,Harvest,Harvest (SE)\n2004,200,20",
        "year,harvest,SE\n2004,200,(20)",
        "year,harvest,var(harvest)\n2004,200,400",
        "year,harvest,cv_catch\n2004,200,0.1",
        "year,harvest,CV (%)\n2004,200,10",
        "year,Harvest (SE)\n2004,200 (20)",
        "year,Harvest (thousands),SE\n2004,0.2,0.02",
    ] {
        let table = assert_reads(&ANNUAL, text, &[], "harvest", "200");
        assert_eq!(table.rows().next().unwrap().se("harvest"), Some(20.0), "{text}");
    }
}

#[test]
fn percentages_become_proportions_with_their_standard_errors() {
    for text in ["rate,SE\n2004,1,25.7%,1.19", "Rate (%),SE\n2004,1,25.7,1.19", "rate,rate_se\n2004,1,0.257,0.0119"] {
        assert_reads(&ANNUAL, format!("year,harvest,{text}"), &[], "rate,rate_se", "0.257,0.0119");
    }
}

#[test]
fn an_ambiguous_decimal_mark_is_asked_about() {
    for text in ["year;harvest\n2004;9.421\n2005;839", "year\tharvest\n2004\t9.421\n2005\t839"] {
        let shown = preview(&ANNUAL, text, &[]);
        assert!(shown.choices.iter().any(|choice| choice.option == "t.decimal" && choice.chosen.is_none()));
        assert_eq!((shown.problems[0].row, shown.problems[0].column), (Some(2), Some(1)));
        assert_reads(&ANNUAL, text, &[("decimal", "comma")], "harvest", "9421;839");
        assert_reads(&ANNUAL, text, &[("decimal", "point")], "harvest", "9.421;839");
    }
}

#[test]
fn the_whole_column_decides_the_order_of_dates() {
    assert_reads(&DAILY, "date,count\n7/5/2000,1\n7/13/2000,2", &[], "date", "5 jul 2000;13 jul 2000");
    assert_reads(&DAILY, "date,count\n7/5/2000,1\n13/5/2000,2", &[], "date", "7 may 2000;13 may 2000");
    assert!(read(&DAILY, "date,count\n7/5/2000,1", &[]).is_err());
    assert_reads(&DAILY, "date,count\n7/5/2000,1", &[("date_order", "day-first")], "date", "7 may 2000");
}

#[test]
fn dates_keep_together_among_spaces() {
    let text = "Date Count\n1 July 60\n2 Jul–4 Julb 2004\nJuly 5 12\n7/16 9";
    assert_reads(&DAILY, text, &[], "date,count", "1 jul,60;2 jul–4 jul,2004;5 jul,12;16 jul,9");
}

#[test]
fn the_preview_lists_every_bad_cell_but_none_in_an_unused_column() {
    let shown = preview(&ANNUAL, "year,harvest,remark\n2004,x1,?\n\n2005,-3,?\n20o6,5,?", &[]);
    let mut places: Vec<_> =
        shown.problems.iter().map(|problem| (problem.row.unwrap(), problem.column.unwrap())).collect();
    places.sort_unstable();
    assert_eq!(places, [(2, 1), (4, 1), (5, 0)]);
}

#[test]
fn padded_commas_are_separators() {
    let table = assert_reads(&OPEN, " 2004,  126,   0\n 2005,  308,  65", &[], "Column 2", "126;308");
    assert!(!table.notes().concat().contains("spaces"));
}
