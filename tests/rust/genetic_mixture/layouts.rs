//! Tables of genotypes in other layouts, each against its clean twin.

use super::simulate::{Fish, World};
use super::*;
use rust_xlsxwriter::Workbook;

const SEEDS: std::ops::Range<u64> = 0..4;

type Grid = Vec<Vec<String>>;

/// The baseline and the mixture: three columns that describe a fish, then twelve SNPs and four microsatellites.
fn grids(seed: u64) -> [Grid; 2] {
    let mut world = World::new(seed, 12, 0.08);
    world.loci.pop();
    let grid = |fish: Vec<Fish>, world: &World| -> Grid {
        world.two_column(&fish).lines().map(|line| line.split(',').map(String::from).collect()).collect()
    };
    [grid(world.baseline(15), &world), grid(world.mixture("Catch", &[4.0, 3.0, 2.0, 1.0], 60), &world)]
}

fn csv(grid: &Grid) -> String {
    grid.iter().map(|row| row.join(",") + "\n").collect()
}

fn request(grids: &[Grid; 2]) -> Request {
    brief(csv(&grids[0]), csv(&grids[1]))
}

fn changed(grids: &[Grid; 2], change: impl Fn(&mut Grid)) -> [Grid; 2] {
    let mut grids = grids.clone();
    grids.iter_mut().for_each(change);
    grids
}

/// Puts a column in at this place, or last.
fn insert(grid: &mut Grid, at: usize, header: &str, cell: impl Fn(usize) -> String) {
    for (index, row) in grid.iter_mut().enumerate() {
        row.insert(at.min(row.len()), if index == 0 { header.into() } else { cell(index) });
    }
}

fn rename_seconds(grid: &mut Grid, name: fn(usize) -> String) {
    (4..grid[0].len()).step_by(2).for_each(|at| grid[0][at] = name(at));
}

const SECONDS: [fn(usize) -> String; 5] = [
    |at| format!("X{at}"),
    |at| format!("Unnamed: {at}"),
    |_| "allele 2".into(),
    |_| String::new(),
    |at| format!("{}q", char::from(b'A' + at as u8 / 2)),
];

fn describe(grid: &mut Grid) {
    insert(grid, 999, "remarks", |row| ["", "\"torn fin, thin\"", "seal bite?"][row % 3].into());
    insert(grid, 999, "taken", |row| format!("7/{}/2021", 1 + row % 28));
    insert(grid, 3, "mass", |row| format!("{}.{}", 2 + row % 3, row % 10));
    insert(grid, 3, "fork_mm", |row| (500 + row * 37 % 190).to_string());
    insert(grid, 3, "season_hatched", |row| (2014 + row % 4).to_string());
    insert(grid, 3, "season", |row| (2017 + row % 3).to_string());
    insert(grid, 0, "", |row| row.to_string());
}

#[test]
fn descriptive_columns_may_be_anywhere_under_any_second_header() {
    for seed in SEEDS {
        let clean = grids(seed);
        assert_twins(&request(&changed(&clean, describe)), &request(&clean));
        for second in SECONDS {
            let renamed = changed(&clean, |grid| rename_seconds(grid, second));
            assert_twins(&request(&renamed), &request(&clean));
            assert_twins(&request(&changed(&renamed, describe)), &request(&clean));
            let sexed = changed(&renamed, |grid| insert(grid, 3, "sex", |row| (1 + row / 3 % 2).to_string()));
            assert_twins(&request(&sexed), &request(&clean));
        }
        let last = changed(&clean, |grid| {
            rename_seconds(grid, SECONDS[0]);
            insert(grid, 999, "sex", |row| (1 + row / 3 % 2).to_string());
        });
        assert_twins(&answered(&answered(&request(&last), "Leave out"), "Leave out"), &request(&clean));
        let names_last = changed(&clean, |grid| grid.iter_mut().for_each(|row| row.rotate_left(3)));
        assert_twins(&request(&names_last), &request(&clean));
    }
}

#[test]
fn columns_that_could_be_a_locus_are_asked_about() {
    for (seed, (first, second, at)) in
        SEEDS.zip([("age", "age_sea", 3), ("sex", "clip", 3), ("crew", "boat", 999)].iter().cycle())
    {
        let clean = grids(seed);
        let request = request(&changed(&clean, |grid| {
            insert(grid, *at, first, |row| (1 + row % 2).to_string());
            insert(grid, at + 1, second, |row| (1 + row / 2 % 2).to_string());
        }));
        assert!(has_notice(&run(&request), "warning", first));
        assert_twins(&answered(&answered(&request, "Leave out"), "Leave out"), &self::request(&clean));
        settled(&answered(&answered(&request, "Read as"), "Read as"));
    }
}

#[test]
fn one_column_may_hold_both_alleles() {
    fn base(allele: &str) -> &str {
        ["A", "C", "G", "T", "I", "D", "B"][allele.parse::<usize>().unwrap() - 1]
    }
    type Form = fn(&str, &str) -> String;
    let forms: [(Form, &str); 8] = [
        (|a, b| format!("{a}/{b}"), "0/0"),
        (|a, b| format!("1{a}4:1{b}4"), "NA"),
        (|a, b| format!("{} {}", base(a), base(b)), "No call"),
        (|a, b| format!("{}{}", base(a), base(b)), "--"),
        (|a, b| format!("{a}{b}"), "0"),
        (|a, b| format!("0{a}0{b}"), "0000"),
        (|a, b| format!("{a}0{b}"), ""),
        (|a, b| format!("{a}00{b}"), "0"),
    ];
    for seed in SEEDS {
        let clean = grids(seed);
        for (form, missing) in forms {
            let joined = changed(&clean, |grid| {
                for (index, row) in grid.iter_mut().enumerate() {
                    let join = |pair: &[String]| match &pair[0][..] {
                        header if index == 0 => header.into(),
                        "NA" => missing.into(),
                        first => form(first, &pair[1]),
                    };
                    *row = row[..3].iter().cloned().chain(row[3..].chunks(2).map(join)).collect();
                }
                describe(grid);
            });
            assert_twins(&request(&joined), &request(&clean));
        }
    }
}

#[test]
fn one_column_may_count_an_alleles_copies() {
    for seed in SEEDS {
        let snps = changed(&grids(seed), |grid| grid.iter_mut().for_each(|row| row.truncate(27)));
        let counted = changed(&snps, |grid| {
            for (index, row) in grid.iter_mut().enumerate() {
                let count = |pair: &[String]| match &pair[0][..] {
                    first if index == 0 || first == "NA" => first.into(),
                    _ => pair.iter().filter(|allele| *allele == "2").count().to_string(),
                };
                *row = row[..3].iter().cloned().chain(row[3..].chunks(2).map(count)).collect();
            }
        });
        assert_twins(&request(&counted), &request(&snps));
        assert_twins(&brief(csv(&snps[0]), csv(&counted[1])), &request(&snps));
    }
}

#[test]
fn settings_choose_rows_and_columns() {
    let clean = grids(1);
    let mut dated = clean.clone();
    insert(&mut dated[1], 3, "Season", |row| (1995 + row / 2).to_string());
    let mut early = clean.clone();
    early[1].truncate(32);
    for wanted in ["1980-2010", "1995-2008, 2009, 2010"] {
        assert_twins(&request(&dated).option("mixture.where.season", wanted), &request(&early));
    }
    assert_refused(&request(&dated).option("mixture.where.Season", 1950), &["mixture.where.Season", "No row"]);
    assert_refused(&request(&dated).option("mixture.where.gear", "net"), &["no column \"gear\""]);
    let ignored = request(&clean).option("baseline.column.snp3", "ignore").option("mixture.column.snp3", "ignore");
    assert_twins(&ignored, &request(&clean).option("drop_loci", "snp3"));

    let mut renamed = clean.clone();
    renamed[0][0][1..3].clone_from_slice(&["Creek".into(), "Vial".into()]);
    assert_twins(&answered(&request(&renamed), "\"Creek\""), &request(&clean));
}

fn workbook(sheets: &[&Grid]) -> Vec<u8> {
    let mut book = Workbook::new();
    for grid in sheets {
        let sheet = book.add_worksheet();
        for (row, cells) in (0..).zip(*grid) {
            for (column, cell) in (0..).zip(cells).filter(|(_, cell)| *cell != "NA") {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, cell).unwrap(),
                };
            }
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn a_workbook_gives_each_table_its_own_sheet() {
    let clean @ [baseline, mixture] = &grids(1);
    let notes = vec![vec!["Fish run by the lab in May".to_string()]];
    let titled = [notes.clone(), vec![Vec::new()], mixture.clone()].concat();
    let book = workbook(&[&Vec::new(), &notes, baseline, &titled]);
    assert_twins(&brief(book.clone(), book), &request(clean));

    let other = &grids(2)[1][..9].to_vec();
    let two = brief(csv(baseline), workbook(&[other, mixture]));
    assert_twins(&answered(&two, "60 fish"), &request(clean));
    assert_twins(&two.option("mixture.sheet", "Sheet2"), &request(clean));
    assert_asks(&brief(csv(baseline), workbook(&[mixture, &mixture[..30].to_vec()])));

    let rows: String = mixture.iter().map(|row| format!("<tr><td>{}</td></tr>", row.join("</td><td>"))).collect();
    assert_twins(&brief(csv(baseline), format!("<table>{rows}</table>")), &request(clean));
}

#[test]
fn a_genepop_sheet_gets_its_leading_zeros_back() {
    for width in [2, 3] {
        let mut world = World::new(1, 12, 0.08);
        let (baseline, mixture) = (world.baseline(15), world.mixture("Catch", &[1.0; 4], 40));
        let [baseline, mixture] = [baseline, mixture].map(|fish| world.genepop(&fish, width));
        let cells = |line: &str| line.replace(" ,", ",").split(' ').map(String::from).collect();
        let sheet = workbook(&[&mixture.lines().map(cells).collect()]);
        assert_twins(&brief(baseline.clone(), sheet), &brief(baseline, mixture));
    }
}
