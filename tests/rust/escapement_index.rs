use crate::common::coverage::{measured, trials};
use crate::common::simulate::{Chance, rate};
use crate::common::*;
use fishwheel::Request;

fn counts(csv: impl Into<Vec<u8>>) -> Request {
    Request::new("escapement-index").table("counts", csv)
}

#[test]
fn one_blank_has_its_closed_form_in_either_layout() {
    // The fill x solves x = (30 + x)(60 + x) / (190 + x), so x = 30 × 60 / 100.
    for csv in [
        "year,A,B\n2001,40,25\n2002,60,35\n2003,30,",
        "stream,year,count\nB,2002,35\nA,2003,30\nA,2001,40\nB,2001,25\nA,2002,60",
    ] {
        let report = settled(&counts(csv));
        assert_near(find(&report, "filled_count", &[("year", "2003"), ("stream", "B")]).value, 18.0, 1e-8);
        assert_near(find(&report, "index", &[("year", "2003")]).value, 48.0, 1e-8);
        assert!(has_notice(&report, "warning", "Too few other years"));
    }
}

#[test]
fn only_streams_are_added_into_the_index() {
    for (header, [first, second]) in [("Index", [65, 95]), ("Harvest", [510, 220]), ("Streams surveyed", [2, 2])] {
        let report = run(&counts(format!("year,A,B,{header}\n2001,40,25,{first}\n2002,60,35,{second}\n2003,30,,48")));
        assert_near(find(&report, "index", &[("year", "2003")]).value, 48.0, 1e-8);
    }
}

#[test]
fn every_fill_at_ketchikan_is_the_agencys() {
    let Some(csv) = shared("public/counts/ketchikan-coho.csv") else { return };
    let report = settled(&counts(csv.clone()).option("one_year_at_a_time_from", 2000));
    let mut fills = 0;
    for (row, filled) in records(csv).iter().zip(records(shared("public/counts/ketchikan-coho-answers.csv").unwrap())) {
        for (stream, _) in row.iter().filter(|(_, count)| count.is_empty()) {
            let (own, fish) = (
                find(&report, "filled_count", &[("year", &row["year"]), ("stream", stream)]),
                filled[stream].parse().unwrap(),
            );
            assert_near(own.value, fish, 1e-4 * fish);
            fills += 1;
        }
    }
    assert!(fills > 20);
}

/// Hides some counts of one year, and says whether the index's interval holds their true sum.
fn holds_hidden(table: &[Vec<String>], year: usize, streams: &[usize]) -> bool {
    let mut hidden = table.to_vec();
    streams.iter().for_each(|stream| hidden[year][*stream].clear());
    let report = run(&counts(hidden.iter().map(|row| row.join(",") + "\n").collect::<String>()));
    let truth = table[year][1..].iter().map(|count| count.parse::<f64>().unwrap()).sum();
    holds(find(&report, "index", &[("year", &table[year][0])]), truth)
}

#[test]
fn intervals_cover_hidden_counts_at_ketchikan() {
    let Some(csv) = shared("public/counts/ketchikan-coho.csv") else { return };
    let table: Vec<Vec<String>> =
        String::from_utf8(csv).unwrap().lines().map(|line| line.split(',').map(String::from).collect()).collect();
    let complete: Vec<usize> =
        (1..table.len()).filter(|year| table[*year].iter().all(|count| !count.is_empty())).collect();
    for together in [1, 4] {
        let hide = |at: usize| (0..together).map(|step| 1 + (at + 3 * step) % 14).collect::<Vec<_>>();
        let held = complete
            .iter()
            .flat_map(|year| (0..14).map(|at| holds_hidden(&table, *year, &hide(at))).collect::<Vec<_>>());
        let case = format!("Ketchikan coho, hiding {together} of 14 streams in a year");
        measured("escapement-index", case, 0.95, rate(held), 14 * complete.len() / together).assert_nominal();
    }
}

#[test]
fn intervals_cover_simulated_indices() {
    let count = trials(600, 4000);
    let held = (0..count as u64).map(|seed| {
        let mut chance = Chance::new(seed);
        let mut table = vec!["year,A,B,C,D,E,F".split(',').map(String::from).collect::<Vec<_>>()];
        for year in 2001..=2020 {
            let strength = chance.normal(0.0, 0.5);
            let mut count = |size: f64| {
                let fish = (size * chance.normal(strength, 0.35).exp()).round();
                if year != 2010 && chance.uniform() < 0.15 { String::new() } else { fish.to_string() }
            };
            table.push(
                [year.to_string()]
                    .into_iter()
                    .chain([100.0, 200.0, 300.0, 500.0, 900.0, 2000.0].map(&mut count))
                    .collect(),
            );
        }
        holds_hidden(&table, 10, &[1 + seed as usize % 6, 1 + seed as usize / 6 % 6])
    });
    // The years that are tried have blanks of their own, so they overstate the error.
    measured("escapement-index", "Six streams for 20 years, with one or two missed", 0.95, rate(held), count)
        .assert_at_least_nominal();
}

#[test]
fn the_index_is_handed_on_with_its_error() {
    let report = run(&example("escapement-index", "simulated"));
    let (own, next) = (find(&report, "index", &[("year", "2002")]), settled(&handed(&report, "run-accounting")));
    assert_near(find(&next, "escapement", &[("year", "2002")]).se, own.se.unwrap(), 1e-4 * own.se.unwrap());
    settled(&handed(&report, "percentile-goal"));
}

#[test]
fn a_stream_that_cannot_be_filled_is_named() {
    assert_refused(&counts("year,Alder,Bear,Cove\n2001,5,,7\n2002,6,,9"), &["Bear", "never counted", "Leave it out"]);
    assert_refused(&counts("year,Alder,Bear\n2001,5,\n2002,,9"), &["ties it", "Leave it out"]);
    assert_refused(&counts("year,Alder,Bear\n2001,5,6\n2001,4,9"), &["row 3", "row 2"]);
}

#[test]
fn a_year_is_not_filled_from_a_creek_that_says_nothing_of_it() {
    for (usual, lone) in [(["4", "7"], "0"), (["4", "7"], "90"), (["0", "0"], "4"), (["900", "800"], "0")] {
        let csv = format!(
            "year,Alder,Bear,Clear\n2001,900,3100,{}\n2002,,,{lone}\n2003,800,3200,{}\n2004,850,,",
            usual[0], usual[1]
        );
        let report = run(&counts(csv));
        assert!(
            report.estimates.iter().all(|one| one.keys["year"] != "2002") && has_notice(&report, "warning", "2002")
        );
        assert_near(find(&report, "filled_count", &[("year", "2004"), ("stream", "Bear")]).value, 3150.0, 1e-6);
    }
}

#[test]
fn intervals_cover_a_short_index_of_three_streams() {
    let count = trials(500, 4000);
    let held = (0..count as u64).filter_map(|seed| {
        let mut chance = Chance::new(seed);
        let mut fish = [0; 6].map(|_| {
            let strength = chance.normal(0.0, 0.5);
            [300.0, 500.0, 900.0].map(|size| Some((size * chance.normal(strength, 0.5).exp()).round()))
        });
        let truth = fish[2].iter().flatten().sum();
        fish[2][seed as usize % 3] = None;
        let cells = |year: u32| fish[year as usize].map(|one| one.map(|one| one.to_string()).unwrap_or_default());
        let report = run(&counts(rows("year,A,B,C", 6, |year| format!("{},{}", 2001 + year, cells(year).join(",")))));
        Some(holds(report.estimates.iter().find(|one| one.name == "index" && one.keys["year"] == "2003")?, truth))
    });
    measured("escapement-index", "Three streams for six years, with one missed", 0.95, rate(held), count)
        .assert_nominal();
}
