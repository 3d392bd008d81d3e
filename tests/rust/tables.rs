//! Tables as they come off the reports, against their clean twins, and a folder of bad ones.

use crate::common::*;
use fishwheel::{Report, Request};
use std::fs;

fn with(request: Request, table: &str, settings: &[(&str, &str)]) -> Request {
    settings.iter().fold(request, |request, (name, value)| request.option(&format!("{table}.{name}"), *value))
}

/// Every estimate with one of these names in `clean` has the same value and SE in `pasted`.
#[track_caller]
fn assert_same(pasted: &Report, clean: &Report, names: &[&str]) {
    let numbers = |report: &Report| -> Vec<_> {
        let named = report.estimates.iter().filter(|one| names.contains(&one.name.as_str()));
        named.map(|one| (one.name.clone(), one.keys.clone(), one.value, one.se)).collect()
    };
    assert!(names.iter().all(|name| clean.estimates.iter().any(|one| one.name == *name)));
    assert_eq!(numbers(pasted), numbers(clean));
}

fn data(path: &str) -> Vec<u8> {
    shared(&format!("data/{path}")).unwrap()
}

#[test]
fn kenai_table_2_needs_no_choices_and_its_totals_are_checked() {
    let Some(pasted) = shared("data/pasted/kenai-table-2.txt") else { return };
    let [pasted, clean] = [pasted, data("kenai/components.csv")]
        .map(|table| run(&Request::new("run-accounting").table("components", table)));
    assert_same(&pasted, &clean, &["total_run", "escapement", "harvest_rate"]);
    assert!(has_notice(&pasted, "note", "42 of 42"));
}

#[test]
fn buskin_table_1() {
    let Some(pasted) = shared("data/pasted/buskin-table-1.txt") else { return };
    let request = |table| Request::new("run-accounting").table("components", table);
    let pasted = run(&with(request(pasted), "components", &[("column.4", "ignore"), ("column.6", "ignore")]));
    assert_same(
        &pasted,
        &run(&request(data("buskin/harvest-and-weir.csv"))),
        &["total_run", "escapement", "harvest_rate"],
    );
    assert!(has_notice(&pasted, "note", "total or average: row 19"));
}

#[test]
fn russian_river_table_6() {
    let Some(pasted) = shared("data/pasted/russian-river-table-6.txt") else { return };
    let request = |table| {
        Request::new("stock-run")
            .table("strata", table)
            .table("mark_recapture", data("russian-river/mark-recapture.csv"))
    };
    let columns = [
        ("column.1", "dates"),
        ("column.2", "harvest"),
        ("column.3", "sample_size"),
        ("column.4", "proportion"),
        ("column.5", "proportion_se"),
    ];
    // The fish wheels' row is the run, not a harvest.
    let settings =
        [("column.Section", "fishery"), ("column.Subsection", "area"), ("value.year", "2006"), ("skip_rows", "111")];
    let pasted = run(&with(with(request(pasted), "strata", &columns), "strata", &settings));
    let clean = run(&request(data("russian-river/harvest-strata.csv")));
    for name in ["stock_harvest", "total_run"] {
        let numbers = |report: &Report| -> Vec<_> {
            report
                .estimates
                .iter()
                .filter(|one| one.name == name && one.keys["year"] == "2006")
                .map(|one| (one.value, one.se))
                .collect()
        };
        assert!(!numbers(&clean).is_empty());
        assert_eq!(numbers(&pasted), numbers(&clean));
    }
}

fn kuskokwim(annual: impl Into<Vec<u8>>, weekly: impl Into<Vec<u8>>) -> Request {
    let request = Request::new("run-reconstruction").table("annual", annual).table("weekly", weekly);
    request.table("totals", data("kuskokwim/total-run-estimates.csv"))
}

#[test]
fn kuskokwim_appendix_a1_is_refused_for_its_lost_cells() {
    let Some(pasted) = shared("data/pasted/kuskokwim-appendix-a1.txt") else { return };
    assert_refused(
        &kuskokwim(pasted, data("kuskokwim/weekly-catch-and-effort.csv")),
        &["row 6", "3 values for 10 columns", "ambiguous"],
    );
}

#[test]
fn the_agencys_sample_files_are_read_as_they_stand() {
    let Some(escapements) = shared("public/spawner-recruit/Sample_Esc_data_NA.csv") else { return };
    let rewritten = |file: &[u8], columns: &[(&str, &str)]| {
        let line = |row: &std::collections::HashMap<String, String>| {
            columns.iter().map(|(_, theirs)| row[*theirs].replace("NA", "")).collect::<Vec<_>>().join(",")
        };
        let header = columns.iter().map(|(ours, _)| *ours).collect::<Vec<_>>().join(",");
        [header].into_iter().chain(records(file).iter().map(line)).collect::<Vec<_>>().join("\n").into_bytes()
    };
    let clean = rewritten(&escapements, &[("year", "Year"), ("escapement", "Escapement")]);
    let [theirs, ours] =
        [escapements, clean].map(|table| run(&Request::new("percentile-goal").table("escapements", table)));
    assert_same(&theirs, &ours, &["goal_lower", "goal_upper"]);
    for (name, [year, spawners, recruits]) in
        [("Sample_SR_data", ["Year", "Spawner", "Recruit"]), ("Chilkoot_Sock", ["year", "spawn", "recruit"])]
    {
        let file = shared(&format!("public/spawner-recruit/{name}.csv")).unwrap();
        let clean = rewritten(&file, &[("brood_year", year), ("spawners", spawners), ("return", recruits)]);
        let [theirs, ours] = [file, clean].map(|table| run(&Request::new("spawner-recruit").table("broods", table)));
        assert_same(&theirs, &ours, &["ln_alpha", "beta"]);
    }
}

/// `UPDATE_SNAPSHOTS=1` writes the messages afresh, to be read over before they are committed.
#[test]
fn each_bad_table_has_its_message() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/tables");
    let mut paths: Vec<_> = fs::read_dir(format!("{folder}/bad")).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let mut messages = String::new();
    for path in paths {
        let request = Request::new("mark-recapture").table("experiments", fs::read(&path).unwrap());
        let error = fishwheel::run(&request).map(|_| path.clone()).expect_err("a refusal");
        messages += &format!("{}\n  {error}\n", path.file_name().unwrap().display());
    }
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        fs::write(format!("{folder}/messages.txt"), &messages).unwrap();
    }
    assert_eq!(messages, fs::read_to_string(format!("{folder}/messages.txt")).unwrap());
}

#[test]
fn unknown_settings_and_oversized_tables_are_refused() {
    let table = |text: String| Request::new("mark-recapture").table("experiments", text);
    let good = || table("marked,examined,recaptured\n948,421,167".into());
    assert_refused(&good().option("experiments.colour", "red"), &["option \"experiments.colour\"", "no such setting"]);
    assert_refused(&good().option("experiments.column.tags", "marked"), &["no such column", "\"marked\""]);
    assert_refused(&good().option("experiments.column.1", "tagz"), &["no column called \"tagz\""]);
    assert_refused(&good().option("experiments.decimal", "dot"), &["point, comma"]);
    assert_refused(&table("a,".repeat(2_001)), &["2,000 columns"]);
    assert_refused(&table("1\n".repeat(1_000_001)), &["1,000,000 rows"]);
}

#[test]
fn cook_inlet_tables_2_and_8() {
    let Some(daily) = shared("data/pasted/cook-inlet-table-2.txt") else { return };
    let request = |daily, curves| {
        let request = Request::new("test-fishery").table("cpue", daily).table("curves", curves);
        request.option("through", "23 July").option("run_to_date", 3_834_522)
    };
    let pasted = request(daily, data("pasted/cook-inlet-table-8.txt"));
    // The page's text has "CPUI" and "E" over these two columns, and the year only in its title.
    let pasted = with(pasted, "cpue", &[("column.6", "cpue"), ("column.7", "cumulative_cpue")]);
    let clean = run(&request(data("cook-inlet/daily-cpue-2014.csv"), data("cook-inlet/timing-curves.csv")));
    assert_same(&run(&with(pasted, "curves", &[("skip_rows", "40")])), &clean, &["final_cpue", "total_run"]);
}

/// The appendix has no run timing, so both tables are given an even one.
#[test]
fn kuskokwim_appendix_b1() {
    let Some(pasted) = shared("data/pasted/kuskokwim-appendix-b1.txt") else { return };
    let request = |weekly, setting| {
        with(
            kuskokwim(data("kuskokwim/harvest-and-escapement.csv"), weekly),
            "weekly",
            &[("value.run_proportion", "0.125"), setting],
        )
    };
    let clean = run(&request(data("kuskokwim/weekly-catch-and-effort.csv"), ("column.run_proportion", "ignore")));
    assert_same(&run(&request(pasted, ("skip_rows", "8-16"))), &clean, &["total_run", "catchability"]);
}
