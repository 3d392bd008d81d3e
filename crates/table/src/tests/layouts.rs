//! Headers, rows that are not data, and tables that run across the page.

use super::*;

#[test]
fn titles_totals_notes_and_repeated_headers_are_left_out_and_listed() {
    let text = "Harvest report,,\nExported:,2024-01-05,\n,,\nyear,,harvest\n2004,,1\n-continued-,,\nyear,,harvest\n2005,,2\n\
                Subtotal,,3\n2004–2005 average,,1.5\n\nSource: ADF&G, Kodiak, Alaska";
    let table = assert_reads(&ANNUAL, text, &[], "year,harvest", "2004,1;2005,2");
    let rows: Vec<usize> = preview(&ANNUAL, text, &[]).left_out.iter().map(|left| left.row).collect();
    assert_eq!(rows, [1, 2, 6, 7, 9, 10, 12]);
    assert!(table.notes().iter().any(|note| note.contains("total or average: rows 9 (\"Subtotal\") and 10")));
}

#[test]
fn rows_can_be_kept_or_skipped() {
    let text = "site,year,harvest\nBay,2004,1\nMean,2005,2\nCape,2006,3";
    assert_reads(&ANNUAL, text, &[], "harvest", "1;3");
    assert_reads(&ANNUAL, text, &[("keep_rows", "3"), ("skip_rows", "4")], "harvest", "1;2");
    assert_reads(&ANNUAL.named_rows(), text, &[], "harvest", "1;2;3");
}

#[test]
fn headers_of_several_rows_are_joined() {
    let table =
        assert_reads(&OPEN, "Year\tWeir count ^a\t\tSport\n\tUpper\tLower\t\n2004\t1\t2\t3", &[], "year", "2004");
    assert_eq!(table.others(), ["Weir count Upper", "Weir count Lower", "Sport"]);
    assert_reads(&ANNUAL, "\tEstimated\t\nYear\tharvest\tSE\n\t(fish)\t\n2004\t5\t1", &[], "harvest,harvest_se", "5,1");
    let html = "<table><tr><th rowspan=2>Year<th colspan=2>Weir<tr><th>Upper<th>Lower<tr><td>2004<td>1<td>2</table>";
    assert_reads(&OPEN, html, &[], "year,Weir Upper,Weir Lower", "2004,1,2");
}

#[test]
fn a_first_record_with_a_bad_cell_is_not_taken_for_a_header() {
    assert!(read(&ANNUAL, "year,harvest\nabc,def\n2005,2", &[]).is_err());
    assert!(read(&ANNUAL, "year,harvest,rate\nabc,def,ghi\n2005,2,0.1", &[]).is_err());
}

#[test]
fn a_table_with_no_header_is_read_in_order() {
    let table = assert_reads(&ANNUAL, "2004,9421\n2005,839", &[], "year,harvest", "2004,9421;2005,839");
    assert!(table.notes().iter().any(|note| note.contains("column 2 as harvest")));
    assert!(read(&ANNUAL, "2004,1,9421\n2005,2,839", &[]).is_err());
    assert_reads(&ANNUAL, "2004,1,9421\n2005,2,839", &[("column.3", "harvest")], "year,harvest", "2004,9421;2005,839");
}

#[test]
fn a_choice_of_column_beats_a_header() {
    let options = [("column.Sport Fish", "harvest"), ("column.4", "harvest_se")];
    assert_reads(&ANNUAL, "year,harvest,sport fish,x\n2004,1,2,3", &options, "harvest,harvest_se", "2,3");
}

#[test]
fn open_ended_columns_leave_out_totals_remarks_and_uncertainty() {
    let text = "year,a1.2,a1.2_se,A1.3,Total,cv_N,remark,published_run\n2004,1,0.5,2,3,0.1,late,see text";
    let table = assert_reads(&OPEN, text, &[], "a1.2_se", "0.5");
    assert_eq!((table.others(), table.published()), (vec!["a1.2", "A1.3"], vec!["published_run"]));
}

#[test]
fn years_may_run_across() {
    assert_reads(
        &ANNUAL,
        "Year,2004,2005,Total\nHarvest,1,2,3\nSE,3,4,5",
        &[],
        "year,harvest,harvest_se",
        "2004,1,3;2005,2,4",
    );
    assert_reads(&OPEN, "Age,2004,2005\n4,1,2\n5,3,4", &[], "year,Age 4,Age 5", "2004,1,3;2005,2,4");
    assert_reads(&ANNUAL, "year,2004\nharvest,7", &[], "year,harvest", "2004,7");
    let error = read(&ANNUAL, ",2004,2005\nHarvest,1,x\nRate,0,0", &[]).err().unwrap().to_string();
    assert!(error.contains("row 2, column \"2005\""), "{error}");
}

#[test]
fn a_column_for_each_year_becomes_rows() {
    let text = "date,1981,1982\n12-Jun,NA,5\n13-Jun,0,7";
    assert_reads(&DAILY, text, &[], "date,year,count", "12 jun,1982,5;13 jun,1981,0;13 jun,1982,7");
}

#[test]
fn headings_between_rows_can_be_a_column() {
    let text = "year,harvest\nUpper bay,\n2004,1\n2005,2\nLower bay,\n2004,3";
    assert_reads(&ANNUAL, text, &[("column.Section", "site")], "site,harvest", "upper bay,1;upper bay,2;lower bay,3");
}

#[test]
fn aligned_columns_keep_their_empty_cells() {
    let text = "Year   Upper   Lower\n2004      10     200\n2005             300\n2006      40";
    assert_reads(&OPEN, text, &[], "Upper,Lower", "10,200;,300;40,");
}

#[test]
fn lost_cells_are_flagged_until_they_are_repaired() {
    let text = "Year Upper Middle Lower\n2004 10 20 30\n2005 7\n2006 8 9";
    let grid = preview(&OPEN, text, &[]).grid;
    for text in [text, &grid] {
        let rows: Vec<_> = preview(&OPEN, text, &[]).problems.iter().map(|problem| problem.row).collect();
        assert_eq!(rows, [Some(3), Some(4)]);
    }
    let repaired = grid.replace("2005\t", "2005\t\t\t").replace("9\t<cells missing>", "9\t");
    assert_reads(&OPEN, repaired, &[], "Upper,Middle,Lower", "10,20,30;,,7;8,9,");
}

/// A report's table as pasted and its clean twin, from the `shared` folder beside the project.
fn twins(pasted: &str, clean: &str) -> Option<[String; 2]> {
    let file = |path| std::fs::read_to_string(format!("{}/../shared/data/{path}", env!("CARGO_MANIFEST_DIR"))).ok();
    let found = file(pasted).zip(file(clean)).map(Into::into);
    if found.is_none() {
        // Written past the test harness, which hides what a passing test prints.
        std::io::Write::write_all(
            &mut std::io::stderr(),
            format!("skipped: needs ../shared/data/{pasted}\n").as_bytes(),
        )
        .unwrap();
    }
    found
}

#[test]
fn kuskokwim_appendix_a1_is_flagged_row_by_row_and_repairs_to_its_twin() {
    let Some([pasted, clean]) = twins("pasted/kuskokwim-appendix-a1.txt", "kuskokwim/harvest-and-escapement.csv")
    else {
        return;
    };
    let (shown, twin) = (preview(&OPEN, &pasted, &[]), read(&OPEN, &clean, &[]).unwrap());
    let mut grid: Vec<Vec<&str>> = shown.grid.split('\n').map(|line| line.split('\t').collect()).collect();
    let mut short = Vec::new();
    for (record, line) in clean.lines().skip(1).zip(6..) {
        for (column, _) in record.split(',').enumerate().filter(|(_, cell)| cell.is_empty()) {
            grid[line - 1].insert(column, "");
        }
        short.extend(record.split(',').any(str::is_empty).then_some(Some(line)));
    }
    assert_eq!(shown.problems.iter().map(|problem| problem.row).collect::<Vec<_>>(), short);
    let repaired = read(&OPEN, grid.iter().map(|row| row.join("\t")).collect::<Vec<_>>().join("\n"), &[]).unwrap();
    assert_eq!(cells(&repaired, &repaired.others().join(",")), cells(&twin, &twin.others().join(",")));
}

#[test]
fn kuskokwim_appendix_b1_becomes_a_row_for_each_week() {
    const WEEKLY: TableSpec = TableSpec::new(
        &LEXICON,
        "t",
        "",
        "",
        &[YEAR, ColumnSpec::new("week", Kind::Text, ""), HARVEST, ColumnSpec::new("effort", Kind::Amount, "")],
    );
    let Some([pasted, clean]) = twins("pasted/kuskokwim-appendix-b1.txt", "kuskokwim/weekly-catch-and-effort.csv")
    else {
        return;
    };
    let columns = "year,week,harvest,effort";
    // The twin starts in 1988.
    assert_reads(
        &WEEKLY,
        pasted,
        &[("skip_rows", "8-16")],
        columns,
        &cells(&read(&WEEKLY, clean, &[]).unwrap(), columns),
    );
}

#[test]
fn a_total_is_known_by_its_sum_and_kept_when_it_is_all_there_is() {
    assert_reads(&ANNUAL, "year,harvest\n,-\n2004,10\n2005,20\n,30", &[], "year,harvest", "2004,10;2005,20");
    assert_reads(&ANNUAL, "year,harvest\n2004,10\n2005,20\n,31", &[], "harvest", "10;20;31");
    assert_reads(&ANNUAL, "site,year,harvest\nTotal,2004,10", &[], "harvest", "10");
}

#[test]
fn a_short_row_between_separators_brings_a_warning() {
    let table = assert_reads(&ANNUAL, "year,harvest,rate\n2004,10\n2005,20,0.5", &[], "rate", ";0.5");
    assert!(table.warnings()[0].contains("row 2"));
}
