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
    for data in [utf16(u16::to_le_bytes, "\u{feff}"), utf16(u16::to_be_bytes, "\u{feff}"), legacy] {
        assert_reads(&ANNUAL, data, &[], "harvest,harvest_se,site", "12,3,rivière");
    }
    let unmarked: Vec<u8> = utf16(u16::to_le_bytes, "");
    let mut refusal = read(&ANNUAL, &unmarked, &[]).err().unwrap();
    assert_eq!(refusal.choices_mut().1[0].options["t.encoding"], "UTF-16LE");
    assert_reads(&ANNUAL, unmarked, &[("encoding", "UTF-16LE")], "harvest,site", "12,rivière");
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

fn html_harvest(cell: &str) -> String {
    let style = "<style><!-- /* a */ .c2{color:red;vertical-align:super} span.gone,.x{display:none}
        @media print{.c3{display:none}} --></style>";
    format!("{style}<table><tr><td>Year<td>Harvest<td>Site<tr><td>2004<td>{cell}<td>Bay</table>")
}

#[test]
fn only_what_an_html_cell_shows_is_its_number() {
    for cell in [
        "512<span style='VERTICAL-ALIGN: super !important'>1</span>",
        "<span class=c3>512</span><span class='c9 c2'>12</span>",
        "512<sup><a href='#cite_note-3'>[note 3]</a></sup>",
        "512<sup>1</sup><sup>,2</sup>",
        "512<a href=\"#_ftn1\"><span class=MsoFootnoteReference><![if !supportFootnotes]>[1]<![endif]></span></a>",
        "512<span style='position:relative;top:-3.0pt;mso-text-raise:3.0pt'>7</span>",
        "<span style='position:relative;top:-1pt'>5</span><span style='position:relative;top:-1pt'>12</span>",
        "512<span class=MsoCommentReference><a>[JB1]</a></span>",
        "<span class=gone>000</span>5<span hidden>9</span>12<span style='mso-hide:all'><b>4</b></span>",
        "<del><p>600</p></del><ins>512</ins>",
        "<s>600</s> 512",
        "<span style='text-decoration:underline line-through'>6</span>512",
        "<p>512<o:p></o:p></p><p>&nbsp;</p>",
        "<b title='a > b' data-x=\"<td>\">5</b><!-- <td>9 -->1<!-->2",
        "<script>if (a<b) write('<td>1')</script>&#53;&#x31;&#50",
        "<table><tr><td>512</td></tr></table>",
        "512<br>(20)",
        "512<td style='display:none'>9",
    ] {
        assert_reads(&ANNUAL, html_harvest(cell), &[], "harvest,site", "512,bay");
    }
}

#[test]
fn numbers_on_separate_lines_are_not_one_number() {
    let cells = ["512<br/>100", "<p>512<p>100", "<div>512</div>100", "<table><tr><td>512<td>100</table>"];
    for text in cells.map(html_harvest).into_iter().chain(["year,harvest\n2004,\"512\r\n100\"".into()]) {
        for text in [preview(&ANNUAL, &text, &[]).grid, text] {
            let message = read(&ANNUAL, &text, &[]).err().expect(&text).to_string();
            assert!(message.contains("several numbers") && message.contains("512"), "{message}");
        }
    }
}

#[test]
fn html_tables_keep_their_shape() {
    let rows = "<tr><th>Year<th>Site<th>Harvest<tbody><tr><td rowspan=0>2004<td>Rivi&egrave;re<td>1\
        <tr><td>4<sub>2</sub> &lt;b&gt; R&D<td>2<tbody><tr><td>2005<td rowspan=9>Bay<td>3<tr><td>2006<td>4";
    for html in [rows.into(), format!("<table><tr><td>Menu<td><table>{rows}</table><tr><td>Foot</table>")] {
        let expected = "2004,rivière,1;2004,4₂ <b> r&d,2;2005,bay,3;2006,bay,4";
        assert!(assert_reads(&ANNUAL, html, &[], "year,site,harvest", expected).questions().is_empty());
    }
    let hidden = "<table><tr><td>Year<td>Harvest<tr style='display:none'><td>2004<td>1<tr><td>2005<td>2</table>";
    assert_eq!(assert_reads(&ANNUAL, hidden, &[], "harvest", "2").questions().len(), 1);
    assert_reads(&ANNUAL, hidden, &[("hidden", "read")], "harvest", "1;2");
    assert_reads(&ANNUAL, "<tr><td>&lt;tr&gt;<td>Year<td>Harvest<tr><td>a<td>2004<td>1", &[], "harvest", "1");
}

#[test]
fn html_past_a_limit_is_refused() {
    for (html, limit) in [
        ("<tr><td colspan=99999999999>1".into(), "2,000 columns"),
        ("<table><tr><td>".repeat(1_000), "20 tables"),
        (format!("<tr><td colspan=2000 rowspan=0>1{}", "<tr>".repeat(6_000)), "10,000,000 cells"),
    ] {
        assert!(read(&ANNUAL, html, &[]).err().unwrap().to_string().contains(limit), "{limit}");
    }
}

#[test]
fn a_quoted_cell_may_hold_anything() {
    let long = "fish, ".repeat(3_000);
    for note in ["\nlate", "\nlate\n", ",\nlate,", "a\tb\nc\td\ne\tf\ng\th", "a;b\nc;d\ne;f\ng;h", "\"\"\n\"\"", &long]
    {
        for text in [
            format!("note,year,harvest\n\"{note}\",2004,5\n,2005,6"),
            format!("year,note,harvest\n2004,\"{note}\",5\n2005,,6"),
            format!("year,harvest,note\r\n2004,5,\"{note}\"\r\n2005,6,"),
        ] {
            assert_reads(&ANNUAL, text, &[], "year,harvest", "2004,5;2005,6");
        }
    }
}

#[test]
fn ditto_marks_swallow_no_rows_and_stray_quotes_are_warned_of() {
    for text in
        ["year,note,harvest\n2004,x,1\n2005,\",2\n2006,\",3", "year,harvest,note\n2004,1,x\n2005,2,\"\n2006,3,\""]
    {
        assert_reads(&ANNUAL, text, &[], "harvest", "1;2;3");
    }
    let table = read(&ANNUAL, "year,harvest,note\n2004,1,\"open\n2005,2,x\n2006,3,mesh 5\"", &[]).unwrap();
    assert!(table.warnings().iter().any(|warning| warning.contains("stray quote")));
}

#[test]
fn a_refusal_offers_the_encoding_or_separator_that_settles_it() {
    let text = format!("{}\nyear,harvest\n2004,5", "あ".repeat(200));
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut error = read(&ANNUAL, &utf16, &[]).err().unwrap();
    assert_eq!(error.choices_mut().1[0].options["t.encoding"], "UTF-16LE");
    assert_reads(&ANNUAL, &utf16, &[("encoding", "UTF-16LE")], "harvest", "5");
    let wide = format!("year;harvest;note\n2004;5;{}", ",".repeat(3_000));
    let mut error = read(&ANNUAL, wide, &[("separator", "comma")]).err().unwrap();
    assert_eq!(error.choices_mut().1[0].options["t.separator"], "semicolon");
}
