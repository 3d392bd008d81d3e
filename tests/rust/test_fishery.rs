use crate::common::*;
use fishwheel::{Report, Request};

const SEASON: &str = include_str!("../../examples/test-fishery/cook-inlet-season.csv");
const CURVES: &str = include_str!("../../examples/test-fishery/cook-inlet-curves.csv");
const TABLE_5: &str = include_str!("../../examples/test-fishery/cook-inlet-published-23-july.csv");

fn cpue(csv: impl Into<Vec<u8>>) -> Request {
    Request::new("test-fishery").table("cpue", csv).table("curves", CURVES)
}

fn july_23() -> Request {
    cpue(SEASON).option("through", "2014-07-23")
}

fn value(report: &Report, name: &str) -> f64 {
    find(report, name, &[]).value
}

fn by_curve(report: &Report, name: &str, year: &str) -> f64 {
    find(report, name, &[("curve", year)]).value
}

#[test]
fn the_projection_of_23_july_matches_table_5() {
    let report = run(&july_23().option("run_to_date", 3_834_522));
    let ranked: Vec<&str> =
        report.estimates.iter().filter(|one| one.name == "final_cpue").map(|one| one.keys["curve"].as_str()).collect();
    assert_eq!(ranked[..5], ["2006", "1994", "2005", "1983", "1997"]);
    assert!(ranked.len() == 34 && !ranked.contains(&"2014"));
    assert_near(by_curve(&report, "mse", "2006"), 0.000_492_76, 5e-9);
    assert_near(by_curve(&report, "final_cpue", "2006"), 5_100.1, 0.05);
    assert_near(by_curve(&report, "total_run", "2006"), 9_142_812.0, 0.5);
    assert_near(by_curve(&report, "mse", "1981"), 0.0387, 5e-5);
    for row in records(TABLE_5) {
        // The report's 2,824 for 2011 does not follow from that year's curve.
        let expected = if row["year"] == "2011" { 3_025.0 } else { row["final_cpue"].parse().unwrap() };
        assert_near(by_curve(&report, "final_cpue", &row["year"]), expected, 0.012 * expected);
    }
}

#[test]
fn the_change_is_from_the_projection_of_the_day_before() {
    let report = serde_json::json!(run(&july_23()));
    let table = report["tables"].as_array().unwrap().iter().find(|table| table["name"] == "curves").unwrap();
    let before = by_curve(&run(&cpue(SEASON).option("through", "22 July")), "final_cpue", "2006");
    assert_near(table["rows"][0][4].as_f64(), 5_100.1 - before, 0.05);
    assert_eq!(table["rows"][0][6], "9 days late");
}

#[test]
fn midpoints_match_table_9() {
    let report = run(&july_23());
    let published = [
        16.7, 13.9, 13.9, 22.8, 22.7, 18.5, 21.9, 22.5, 26.0, 21.5, 21.8, 25.8, 24.1, 24.4, 21.7, 27.4, 22.2, 20.8,
        24.7, 24.5, 24.7, 19.8, 19.5, 19.7, 21.5, 24.4, 28.5, 31.2, 25.9, 18.4, 20.3, 21.5, 24.1, 21.2, 23.1,
    ];
    for (year, midpoint) in (1979..=2012).chain([2014]).zip(published) {
        assert_near(by_curve(&report, "curve_midpoint", &year.to_string()), midpoint, 0.051);
    }
    assert_near(value(&report, "average_midpoint"), 22.3, 0.05);
}

/// The in-season CPUE was not printed, so each run to date is the one that gives the table's total run.
#[test]
fn kenai_projections_match_table_7_from_its_inputs() {
    let years = ["2006", "1994", "2005", "1983", "1997"];
    for (through, accounted, kenai, totals, published) in [
        ("21 July", 3.33, 1.657, [9.51, 7.14, 7.58, 5.00, 5.81], [5.98, 4.33, 4.64, 2.83, 3.40]),
        ("23 July", 3.61, 1.80, [9.10, 6.87, 7.32, 4.86, 5.65], [5.65, 4.09, 4.40, 2.67, 3.23]),
    ] {
        let request = cpue(SEASON).option("through", through);
        let unit = run(&request.clone().option("run_to_date", 1));
        for ((year, total), published) in years.into_iter().zip(totals).zip(published) {
            let request = request.clone().option("run_to_date", total * 1e6 / by_curve(&unit, "total_run", year));
            let request = request.option("accounted_to_date", accounted * 1e6).option("stock_to_date", kenai * 1e6);
            assert_near(
                by_curve(&run(&request.option("stock_share", 0.7)), "stock_run", year),
                published * 1e6,
                0.01e6,
            );
        }
    }
}

/// From NumPy, with the mixture's exact distribution function and `brentq` in place of a grid.
#[test]
fn the_weighted_projection_matches_numpy() {
    let found = find(&run(&july_23()), "weighted_final_cpue", &[]).clone();
    for (actual, expected) in [(Some(found.value), 2_718.8), (found.lower, 2_224.3), (found.upper, 4_558.0)] {
        assert_near(actual, expected, 1.0);
    }
}

#[test]
fn a_hindcast_error_is_that_of_projecting_the_season_from_the_others() {
    let buskin = include_str!("../../examples/run-timing/buskin.csv");
    let days = records(buskin).into_iter().map(|row| format!("{} 2017,{}\n", row["date"], row["2017"]));
    let request = cpue(format!("date,cumulative_cpue\n{}", days.collect::<String>())).table("curves", "");
    let report = run(&request.table("past_seasons", buskin).option("through", "20 June"));
    let tables = serde_json::json!(report)["tables"].clone();
    let row = &tables.as_array().unwrap().iter().find(|table| table["name"] == "errors").unwrap()["rows"][9];
    let best_fit = report.estimates.iter().find(|one| one.name == "final_cpue").unwrap().value;
    assert_eq!(row[0], "2017");
    assert_near(row[4].as_f64(), (best_fit / 7_214.0 - 1.0).abs(), 1e-9);
    assert_near(row[6].as_f64(), (value(&report, "weighted_final_cpue") / 7_214.0 - 1.0).abs(), 1e-9);
}

#[test]
fn a_stations_stock_cpue_matches_table_12() {
    let request = cpue("date,station,cpue\n1 Jul,2,100\n2 Jul,2,86\n3 Jul,3,518")
        .table("proportions", "station,group,proportion,proportion_se,lower,upper\n2,Kenai,0.77,0.05,0.69,0.84");
    let found = find(&run(&request), "stock_cpue", &[("group", "Kenai")]).clone();
    for (actual, expected) in [(Some(found.value), 143.0), (found.se, 9.0), (found.lower, 128.0), (found.upper, 156.0)]
    {
        assert_near(actual, expected, 0.5);
    }
}

#[test]
fn tiers_agree_with_the_interval() {
    let request = example("test-fishery", "cook-inlet");
    let chances = |request: &Request| {
        run(request).estimates.iter().filter(|one| one.name == "tier_chance").map(|one| one.value).collect::<Vec<_>>()
    };
    assert_eq!(chances(&request), chances(&request.clone().option("thresholds", "2300000,4600000")));
    let stock = find(&run(&request), "weighted_stock_run", &[]).clone();
    let limits = format!("{}; {}; {}", stock.lower.unwrap(), stock.value, stock.upper.unwrap());
    for (chance, expected) in
        chances(&request.option("thresholds", limits)).into_iter().zip([0.025, 0.475, 0.475, 0.025])
    {
        assert_near(chance, expected, 1e-6);
    }
}

#[test]
fn a_forecast_pulls_the_projection_as_far_as_it_is_precise() {
    let request = july_23().option("run_to_date", 3_834_522);
    let total = |request: Request| find(&run(&request), "weighted_total_run", &[]).clone();
    let with = |cv: f64| total(request.clone().option("forecast", 7e6).option("forecast_cv", cv));
    let alone = total(request.clone());
    assert!(alone.lower.unwrap() > 3_834_522.0 && alone.value < with(0.3).value);
    assert_near(with(5.0).value, alone.value, 0.01 * alone.value);
    assert_near(with(0.05).value, 7e6, 0.04 * 7e6);
}

#[test]
fn the_2014_curve_matches_and_can_be_added_to_the_others() {
    let without = CURVES.lines().filter(|line| !line.starts_with("2014")).collect::<Vec<_>>().join("\n");
    for request in [cpue(SEASON), cpue(SEASON).table("curves", without).option("adjusted_final_cpue", 2_769)] {
        let report = run(&request);
        assert_near(value(&report, "a"), -3.9580, 5e-5);
        assert_near(value(&report, "b"), 0.17111, 5e-6);
        assert_near(value(&report, "midpoint"), 23.1, 0.05);
        let handoff = &serde_json::json!(report)["handoffs"][0];
        let curves = handoff["tables"]["curves"].as_str().unwrap();
        assert!(
            handoff["merge"] == true
                && curves.lines().count() == 36
                && curves.contains("2006,1507,1969,-4.0762,0.1308\n")
        );
        let next_year = |curves: &str| {
            by_curve(&run(&cpue(SEASON.replace("2014", "2015")).table("curves", curves)), "final_cpue", "2014")
        };
        assert_near(next_year(curves), next_year(CURVES), 1.0);
    }
}

#[test]
fn raw_sets_give_cpue_even_across_midnight() {
    let sets = "date,station,catch,fathoms,start_out,full_out,start_in,full_in\n\
                1 Jul,4,70,200,10:00,10:04,10:34,10:40\n1 Jul,5,20,100,23:50,23:56,00:26,00:40\n\
                2 Jul,4,0,200,0900,0904,0934,0940\n3 Jul,4,35,200,11:50 AM,11:54 AM,12:24 PM,12:30 PM";
    let report = run(&cpue(sets));
    assert_near(value(&report, "cumulative_cpue"), 60.0 + 30.0 + 30.0, 1e-9);
    assert!(has_notice(&report, "warning", "2 Jul (station 5)"));
    assert_refused(&cpue(sets.replace("10:34", "10:02")), &["row 2", "start_in", "out of order"]);
    assert_refused(&cpue(sets.replace("10:34", "ten")), &["row 2", "start_in", "not a time"]);
    assert_refused(&cpue(sets.replace("70,200", "70,")), &["row 2", "fathoms", "missing"]);
}

#[test]
fn missed_days_and_stations_are_interpolated_only_on_request() {
    for (table, as_fished, interpolated) in [
        ("date,stations,cpue\n1 Jul,6,10\n2 Jul,0,0\n4 Jul,6,40\n5 Jul,3,30", 80.0, 160.0),
        ("date,stations,cpue\n2024-02-27,6,10\n2024-02-28,6,20\n2024-03-01,6,40\n2024-03-02,3,10", 80.0, 120.0),
        ("date,station,cpue\n1 Jul,A,10\n1 Jul,B,2\n2 Jul,B,4\n4 Jul,A,40\n4 Jul,B,8", 64.0, 120.0),
    ] {
        let report = run(&cpue(table));
        assert!(
            has_notice(&report, "warning", "No fishing on") && has_notice(&report, "warning", "Stations were missed")
        );
        assert!(report.provisional);
        assert_near(value(&report, "cumulative_cpue"), as_fished, 1e-9);
        assert_near(value(&run(&cpue(table).option("interpolate", true)), "cumulative_cpue"), interpolated, 1e-9);
    }
}

#[test]
fn the_run_to_date_is_built_from_its_parts() {
    let table_5 = "kind,fish\nescapement,1394939\ncommercial,2355000\nresidual,84583";
    assert_near(
        by_curve(&run(&july_23().table("run_parts", table_5).option("unmonitored", 0)), "total_run", "2006"),
        9_142_812.0,
        0.5,
    );
    let parts = "date,kind,fish,expansion,lag,exploitation_rate\n17 Jul,commercial,100000,,,0.25\n22 Jul,commercial,500000,,,0.4\n\
                 20 Jul,sport,7000,,,\n23 Jul,escapement,10000,2.3,14,\n25 Jul,escapement,77000,,4,\n28 Jul,escapement,9,,4,";
    let report = run(&july_23().table("run_parts", parts));
    assert_near(value(&report, "run_to_date"), 607_000.0 + 115_000.0 + 750_000.0, 1e-6);
    assert!(has_notice(&report, "warning", "counted twice"));
}

#[test]
fn the_final_cpue_is_adjusted_by_harvest_and_by_total_run() {
    let parts = "date,kind,fish,lag\n3 Aug,commercial,1000,2\n4 Aug,commercial,50,2\n5 Aug,escapement,2000,4\n6 Aug,escapement,400,4\n9 Aug,sport,99,";
    let report = run(&cpue(SEASON).table("run_parts", parts).option("season_over", true));
    assert_near(value(&report, "harvest_adjusted_cpue"), 2_505.0 * 1.05, 1e-9);
    assert_near(value(&report, "adjusted_final_cpue"), 2_505.0 * (1_050.0 + 2_760.0) / (1_000.0 + 2_300.0), 1e-9);
}

/// Proportions are printed to two decimals, so each figure can be off by 0.005 of its stratum's CPUE.
#[test]
fn stock_cpue_matches_tables_10_and_11() {
    let (south, north) =
        (run(&example("test-fishery", "cook-inlet-postseason")), run(&example("test-fishery", "northern-transect")));
    for (found, total, published) in [
        (find(&south, "stock_cpue", &[("group", "Kenai")]), 2_505.0, [1_711.0, 109.0, 1_532.0, 1_891.0]),
        (find(&south, "stock_cpue", &[("group", "West")]), 2_505.0, [287.0, 73.0, 177.0, 414.0]),
        (
            find(&north, "stratum_cpue", &[("group", "Kenai"), ("stratum", "21 Jul-24 Jul")]),
            414.0,
            [335.0, 12.0, 315.0, 354.0],
        ),
        (
            find(&north, "stratum_cpue", &[("group", "Kasilof"), ("stratum", "1 Jul-7 Jul")]),
            376.0,
            [71.0, 11.0, 54.0, 89.0],
        ),
    ] {
        for (actual, expected) in [Some(found.value), found.se, found.lower, found.upper].into_iter().zip(published) {
            assert_near(actual, expected, 0.005 * total + 1.0);
        }
    }
    assert_near(find(&north, "stock_cpue", &[("group", "Kenai")]).value, 183.0 + 217.0 + 156.0 + 335.0 + 212.0, 9.0);
}

#[test]
fn stock_cpue_may_be_by_station() {
    let request = cpue("date,station,cpue\n1 Jul,2,100\n2 Jul,2,200\n3 Jul,3,400");
    let report = run(&request
        .clone()
        .table("proportions", "mixture,group,proportion,proportion_se\n2,Kenai,0.5,0.1\n3,Kenai,0.25,0.1"));
    assert_near(find(&report, "stock_cpue", &[("group", "Kenai")]).value, 250.0, 1e-9);
    assert_near(find(&report, "stock_cpue", &[("group", "Kenai")]).se, 50.0, 1e-9);
    assert_refused(
        &request.table("proportions", "mixture,group,proportion\nx,Kenai,0.5\ny,Kenai,0.2"),
        &["row 3", "own dates or station"],
    );
}

#[test]
fn weighing_all_curves_beats_the_best_fit_in_32_public_seasons() {
    let Some(file) = shared("public/weirs/daily-counts-by-year.csv") else { return };
    let report = run(&cpue(SEASON).table("curves", "").table("past_seasons", file).option("calibrate", false));
    for date in ["1 Jul", "6 Jul", "13 Jul", "21 Jul", "28 Jul", "6 Aug"] {
        let score = |name, method| find(&report, name, &[("method", method), ("date", date)]).value;
        let scores =
            ["hindcast_error", "hindcast_coverage"].map(|name| [score(name, "best_fit"), score(name, "weighted")]);
        println!("{date}: mean APE and coverage, best fit then all curves {scores:.2?}");
        assert!(scores[0][1] < scores[0][0] && scores[1][1] > scores[1][0]);
    }
    assert!((0.9..=0.98).contains(&find(&report, "hindcast_coverage", &[("method", "weighted")]).value));
}

#[test]
fn the_interval_covers_late_in_32_public_seasons() {
    let Some(file) = shared("public/weirs/daily-counts-by-year.csv") else { return };
    let request = cpue(SEASON).table("curves", "").table("past_seasons", file);
    let late = ["27 Jul", "28 Jul", "29 Jul", "30 Jul", "31 Jul", "1 Aug", "2 Aug", "3 Aug", "4 Aug", "5 Aug"];
    let [plain, calibrated] = [("not calibrated", false), ("calibrated", true)].map(|(kind, calibrate)| {
        let report = run(&request.clone().option("calibrate", calibrate));
        let on = |date: &&str| find(&report, "hindcast_coverage", &[("method", "weighted"), ("date", date)]).value;
        let of = |when, rate| {
            coverage::measured("test-fishery", format!("Final count of real seasons, {when}, {kind}"), 0.95, rate, 32)
        };
        of("on every date", find(&report, "hindcast_coverage", &[("method", "weighted")]).value);
        let worst = of("on the worst date from 27 July to 5 August", late.iter().map(on).fold(1.0, f64::min));
        (worst, of("from 27 July to 5 August", late.iter().map(on).sum::<f64>() / 10.0), report)
    });
    calibrated.0.assert_nominal();
    plain.0.assert_nominal();
    assert!(plain.1.rate >= 0.92 && calibrated.1.rate >= plain.1.rate);
    let [plain, calibrated] = [&plain.2, &calibrated.2].map(|report| find(report, "weighted_final_cpue", &[]));
    assert!(calibrated.value == plain.value && calibrated.upper >= plain.upper);
}

#[test]
fn bad_input_is_refused_with_its_place() {
    for (table, parts) in [
        ("date,cpue\n1 Jul,5\n2 Jul,9", &["too few days"][..]),
        ("date,cpue\n1 Jul,0\n2 Jul,0\n3 Jul,0", &["Every CPUE is zero"]),
        ("date,cpue\n1 Jul,5\n2 Jul,9\n2 Jul,4", &["row 4", "date", "repeats row 3"]),
        ("date,cumulative_cpue\n1 Jul,5\n2 Jul,9\n3 Jul,4", &["row 4", "cumulative_cpue", "falls from 9 to 4"]),
        (&SEASON.replace("216,627", "216,327"), &["row 8", "cumulative_cpue", "falls"]),
        (&SEASON.replace("2014-08-01", "2015-08-01"), &["row 33", "date", "2014"]),
    ] {
        assert_refused(&cpue(table), &[&["\"cpue\""], parts].concat());
    }
    assert_refused(&july_23().table("curves", "year,a,b\n2001,0.2,-4"), &["curves", "row 2", "\"b\"", "swapped"]);
    assert_refused(&july_23().table("run_parts", "kind,fish\nbears,4"), &["run_parts", "row 2", "kind", "bears"]);
    assert_refused(&july_23().option("through", "2 July"), &["too few days", "later date"]);
    assert_refused(&july_23().option("forecast", 5e6), &["run_to_date", "forecast"]);
    assert_refused(&july_23().option("adjusted_final_cpue", 9), &["adjusted_final_cpue", "2,505"]);
    assert_refused(&example("test-fishery", "cook-inlet").option("thresholds", "9; 4"), &["thresholds", "rising"]);
}

#[test]
fn odd_seasons_give_finite_projections() {
    for table in [
        "1 Jul,0\n2 Jul,0\n3 Jul,1",
        "1 Jul,1e12\n2 Jul,0\n3 Jul,0",
        "1 Jan,5\n2 Jan,5\n31 Dec,5",
        "1 Dec,1e-9\n2 Dec,5\n3 Dec,5",
    ] {
        for curves in [CURVES, "year,a,b\n2001,-80,10"] {
            let request = cpue(format!("date,cpue\n{table}")).table("curves", curves).option("season_over", true);
            let report = run(&request.option("run_to_date", 1_000).option("forecast", 1e9).option("thresholds", 2_000));
            // A final CPUE of many trillions is withheld as absurd, but the run must still follow from it.
            assert!(
                table.contains("1e12") || !has_notice(&report, "warning", "no finite value"),
                "{table}: {:?}",
                report.notices
            );
            assert!(find(&report, "weighted_total_run", &[]).lower.unwrap() >= 1_000.0 - 1e-6);
        }
    }
}
