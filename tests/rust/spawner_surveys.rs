use crate::common::coverage::{measured, trials};
use crate::common::simulate::{Chance, bell, rate, summer};
use crate::common::*;
use fishwheel::{Report, Reported, Request};

const THREE: &str = "date,live\n2024-08-01,10\n2024-08-11,100\n2024-08-16,20";

fn surveys(csv: impl Into<Vec<u8>>) -> Request {
    Request::new("spawner-surveys").table("surveys", csv)
}

fn of_2024<'a>(report: &'a Report, name: &str) -> &'a Reported {
    find(report, name, &[("year", "2024")])
}

#[test]
fn trapezoids_follow_each_rule_for_the_ends() {
    let (request, between) = (surveys(THREE).option("stream_life", 8), 550.0 + 300.0);
    for (request, ends) in [
        (request.clone(), 40.0 + 80.0),
        (request.clone().option("ends", "zero-before"), 40.0),
        (request.option("first_zero", "30 Jul").option("last_zero", "20 Aug"), 10.0 + 40.0),
    ] {
        let report = settled(&request.option("observer_efficiency", 0.5));
        assert_near(of_2024(&report, "fish_days").value, between + ends, 1e-9);
        assert_near(of_2024(&report, "escapement").value, (between + ends) / 4.0, 1e-9);
    }
}

#[test]
fn the_three_errors_add_as_the_delta_method_has_them() {
    let request = surveys("date,live,live_se\n2024-08-01,0,0\n2024-08-11,100,20\n2024-08-21,0,0")
        .option("stream_life", 10)
        .option("stream_life_se", 1)
        .option("observer_efficiency", 0.5)
        .option("observer_efficiency_se", 0.1);
    assert_near(of_2024(&run(&request), "escapement").se, 200.0 * f64::sqrt(0.04 + 0.01 + 0.04), 1e-6);
    assert!(has_notice(&run(&surveys(THREE).option("stream_life", 8)), "warning", "No SE is given for stream life"));
}

#[test]
fn a_gaussian_curve_matches_a_quasi_poisson_regression_in_r() {
    // glm(live ~ t + I(t^2), quasipoisson), with the delta method on its covariance.
    let counts =
        [12, 85, 310, 420, 260, 110, 9].iter().zip(0..).map(|(live, at)| format!("{},{live}\n", summer(2024, 7 * at)));
    let request = surveys(format!("date,live\n{}", counts.collect::<String>())).option("curve", "gaussian");
    let report = settled(&request.option("stream_life", 10).option("count_error", "scatter"));
    assert_near(of_2024(&report, "fish_days").value, 8454.921, 0.01);
    assert_near(of_2024(&report, "fish_days").se, 392.192, 0.01);
    assert!(serde_json::json!(report)["figures"].as_array().unwrap().iter().any(|one| one["name"] == "profile-1"));
}

#[test]
fn a_peak_count_takes_a_given_or_a_calibrated_factor() {
    let request = surveys("date,live,weir\n2021-08-10,100,200\n2022-08-10,50,200\n2023-08-10,10,80\n2024-08-10,30,");
    let request = request.option("curve", "peak");
    assert_near(of_2024(&run(&request), "escapement").value, 30.0 * 4.0, 1e-9);
    // The prediction interval of a fourth log ratio, where t with 2 degrees of freedom is 4.302653.
    let reach = 4.302653 * 2f64.ln() * f64::sqrt(1.0 + 1.0 / 3.0);
    assert_near(of_2024(&run(&request), "escapement").upper, 120.0 * reach.exp(), 0.1);
    assert_near(of_2024(&run(&request.option("factor", 2.5)), "escapement").value, 75.0, 1e-9);
}

#[test]
fn intervals_cover_simulated_escapements() {
    let count = trials(1000, 4000);
    for (curve, has_errors) in [("gaussian", false), ("gaussian", true), ("trapezoid", false), ("trapezoid", true)] {
        let held = (0..count as u64).map(|seed| {
            let mut chance = Chance::new(seed);
            let (centre, height) =
                (chance.normal(32.0, 3.0), 5000.0 * 12.0 * 0.8 / (10.0 * std::f64::consts::TAU.sqrt()));
            let mut survey = |day| {
                format!("{},{}\n", summer(2024, day), chance.clumped(height * bell(day as f64, centre, 10.0), 30.0))
            };
            let mut request = surveys(format!("date,live\n{}", (0..10).map(|at| survey(7 * at)).collect::<String>()));
            for (name, value, cv) in [("stream_life", 12.0, 0.12), ("observer_efficiency", 0.8, 0.1)] {
                let (cv, se_name) = (if has_errors { cv } else { 0.0 }, format!("{name}_se"));
                let value = value * chance.normal(0.0, cv).exp();
                request = request.option(name, value).option(&se_name, cv * value);
            }
            holds(of_2024(&run(&request.option("curve", curve)), "escapement"), 5000.0)
        });
        let errors = if has_errors { "the counts, stream life and efficiency" } else { "the counts alone" };
        measured("spawner-surveys", format!("Ten weekly surveys, {curve}, error in {errors}"), 0.95, rate(held), count)
            .assert_at_least_nominal();
    }
}

#[test]
fn intervals_cover_a_few_noisy_surveys() {
    let count = trials(300, 3000);
    for (case, days, fish, cv) in [
        ("Four surveys", &[14, 26, 38, 50][..], 5000.0, 0.3),
        ("Five surveys", &[8, 20, 32, 44, 56], 5000.0, 0.3),
        ("Five surveys that miss both ends", &[18, 25, 32, 39, 46], 5000.0, 0.2),
        ("Six surveys", &[7, 17, 27, 37, 47, 57], 5000.0, 0.3),
        ("Six uneven surveys", &[5, 12, 28, 33, 49, 60], 5000.0, 0.2),
        ("Six surveys of 40 fish", &[7, 17, 27, 37, 47, 57], 40.0, 0.2),
        ("Ten weekly surveys", &[0, 7, 14, 21, 28, 35, 42, 49, 56, 63], 5000.0, 0.35),
    ] {
        for curve in ["trapezoid", "gaussian"] {
            let held = (0..count as u64).filter_map(|seed| {
                let mut chance = Chance::new(seed);
                let (centre, height) = (chance.normal(32.0, 3.0), fish * 12.0 / (10.0 * std::f64::consts::TAU.sqrt()));
                let survey = |day: &usize| {
                    let mean = height * bell(*day as f64, centre, 10.0) * chance.normal(-cv * cv / 2.0, cv).exp();
                    format!("{},{}\n", summer(2024, *day), chance.poisson(mean))
                };
                let request = surveys(format!("date,live\n{}", days.iter().map(survey).collect::<String>()));
                let report = fishwheel::run(&request.option("stream_life", 12).option("curve", curve)).ok()?;
                Some(holds(of_2024(&report, "escapement"), fish))
            });
            let held: Vec<bool> = held.collect();
            measured(
                "spawner-surveys",
                format!("{case}, {curve}, with a CV of {cv}"),
                0.95,
                rate(held.clone()),
                held.len(),
            )
            .assert_at_least_nominal();
        }
    }
}

#[test]
fn an_efficiency_bears_only_on_its_own_survey() {
    let request =
        surveys("date,live,efficiency\n1 Aug,0,\n11 Aug,100,\n21 Aug,100,0.5\n31 Aug,0,").option("stream_life", 10);
    let fish = |request: &Request| find(&settled(request), "escapement", &[]).value;
    assert_near(fish(&request.clone().option("observer_efficiency", 0.8)), 125.0 + 200.0, 1e-9);
    assert_near(fish(&answered(&request, "take 1")), 100.0 + 200.0, 1e-9);
    assert_near(fish(&answered(&request, "the other surveys")), 400.0, 1e-9);
}

#[test]
fn a_figure_copied_down_its_column_is_one_error() {
    for (name, value) in [("stream_life", 10.0), ("observer_efficiency", 0.5)] {
        let row = |at: u32| {
            let (stream, day, live) = (["A", "B"][at as usize / 3], 1 + 10 * (at % 3), 100 * (at % 3 % 2));
            format!("{stream},2024-08-{day:02},{live},{value},{}", 0.2 * value)
        };
        let request = surveys(rows(&format!("stream,date,live,{name},{name}_se"), 6, row)).option("count_cv", 0);
        let next = run(&handed(&run(&request.option("stream_life", 10)), "run-accounting"));
        assert_near(of_2024(&next, "escapement").se, 0.2 * of_2024(&next, "escapement").value, 1e-6);
    }
}

#[test]
fn a_leap_day_lengthens_the_gap_that_holds_it() {
    for (dates, days) in [
        (["2024-02-20", "2024-02-29", "2024-03-01"], 10.0),
        (["2023-02-20", "2023-02-28", "2023-03-01"], 9.0),
        (["20 Feb", "29 Feb", "1 Mar"], 10.0),
        (["2023-12-31", "2024-01-31", "2024-03-01"], 61.0),
    ] {
        let request = surveys(format!("date,live\n{},0\n{},10\n{},0", dates[0], dates[1], dates[2]));
        let report = run(&request.option("stream_life", 10));
        assert_near(report.estimates.iter().find(|one| one.name == "fish_days").unwrap().value, 5.0 * days, 1e-9);
    }
}

#[test]
fn an_empty_stream_has_no_fish_under_either_curve() {
    for curve in ["trapezoid", "gaussian"] {
        let request = surveys("date,live\n1 Aug,0\n8 Aug,0\n15 Aug,0").option("stream_life", 10);
        assert_near(find(&run(&request.option("curve", curve)), "escapement", &[]).value, 0.0, 0.0);
    }
}

#[test]
fn the_headline_tells_of_a_missed_peak_which_is_not_handed_on() {
    let report = run(&surveys("date,live\n1 Aug,5\n8 Aug,90\n15 Aug,700").option("stream_life", 10));
    assert!(report.summary.contains("missed the peak"));
    assert_eq!(serde_json::json!(report)["handoffs"], serde_json::json!([]));
}

#[test]
fn surveys_reach_the_percentile_goal_as_rough_counts() {
    for method in ["spawner-surveys", "escapement-index"] {
        let next = run(&handed(&run(&example(method, "simulated")), "percentile-goal"));
        assert_eq!(serde_json::json!(next)["options"]["measurement_error"], "high");
    }
}

#[test]
fn prince_william_sound_matches_millar_and_is_set_against_its_weirs() {
    let Some(csv) = shared("public/counts/sound-pink-surveys.csv") else { return };
    let answers = records(shared("public/counts/sound-pink-answers.csv").unwrap());
    for curve in ["gaussian", "trapezoid"] {
        let report = settled(&surveys(csv.clone()).option("curve", curve));
        let mut ratios = Vec::new();
        for row in &answers {
            let own = find(&report, "escapement", &[("stream", &row["stream"]), ("year", &row["year"])]);
            let [weir, published] = ["weir", "gaussian_escapement"].map(|name| row[name].parse::<f64>().unwrap());
            if curve == "gaussian" {
                assert_near(own.value, published, 0.002 * published);
            }
            println!(
                "{curve} {} {}: {:.2} of the weir, held {}",
                row["stream"],
                row["year"],
                own.value / weir,
                holds(own, weir)
            );
            ratios.push(own.value / weir);
        }
        ratios.sort_by(f64::total_cmp);
        // Millar's own estimates are from 0.69 to 3.04 of the weir counts.
        assert!((0.69..1.5).contains(&ratios[5]), "{ratios:?}");
        assert!(has_notice(&report, "warning", "HERRING 1990"), "{:#?}", report.notices);
    }
}

#[test]
fn a_missed_peak_or_end_and_a_distant_weir_are_warned_of() {
    let warns = |counts: [u32; 5], part: &str| {
        let rows = counts.iter().zip(0..).map(|(live, at)| format!("{},{live},900\n", summer(2024, 7 * at)));
        let request = surveys(format!("date,live,weir\n{}", rows.collect::<String>()));
        has_notice(&run(&request.option("stream_life", 10)), "warning", part)
    };
    assert!(warns([5, 20, 90, 300, 700], "missed the peak"));
    assert!(warns([400, 700, 300, 50, 5], "missed the start"));
    assert!(warns([5, 50, 300, 700, 400], "missed the end"));
    assert!(warns([50, 3000, 7000, 3000, 50], "weir count"));
    assert!(!warns([5, 300, 700, 300, 5], "missed") && !warns([5, 300, 700, 300, 5], "weir count"));
}

#[test]
fn run_timing_sends_live_counts_here() {
    let Some(csv) = shared("public/counts/penticton-surveys.csv") else { return };
    let request = answered(&Request::new("run-timing").table("counts", csv), "Live fish");
    let report = settled(&request.option("stream_life", 11));
    assert_near(find(&report, "fish_days", &[("year", "2011")]).value, 545_983.5, 1e-6);
}

#[test]
fn the_streams_sum_is_handed_on_with_the_errors_that_they_share() {
    let rows =
        ["A", "B"].map(|stream| format!("{stream},2024-08-01,0\n{stream},2024-08-11,100\n{stream},2024-08-21,0\n"));
    let request = surveys(format!("stream,date,live\n{}", rows.concat())).option("count_cv", 0.2);
    let next = settled(&handed(&run(&request.option("stream_life", 10).option("stream_life_se", 1)), "run-accounting"));
    assert_near(of_2024(&next, "escapement").value, 200.0, 1e-6);
    assert_near(of_2024(&next, "escapement").se, f64::sqrt(2.0 * 400.0 + 400.0), 1e-3);
}

#[test]
fn bad_surveys_are_refused_with_their_place() {
    let life = |csv: &str| surveys(csv).option("stream_life", 10);
    assert_refused(&life("date,live\n2024-08-01,10"), &["row 2", "single survey", "peak count"]);
    let rising = life("date,live\n1 Aug,10\n8 Aug,20\n15 Aug,60\n22 Aug,400").option("curve", "gaussian");
    assert_refused(&rising, &["no peak", "trapezoids"]);
    assert_refused(&life(&format!("{THREE}\n2024-08-11,90")), &["row 5", "row 3"]);
    assert_refused(&surveys(THREE), &["stream life", "in days"]);
    assert_refused(&life("date,live,efficiency\n1 Aug,10,80\n8 Aug,20,80"), &["row 2", "0.8"]);
}

#[test]
fn a_stream_is_one_stream_however_it_is_written() {
    let rows = |other: &str| {
        let csv = format!("stream,date,live\nBear Creek,2024-08-01,0\n{other},2024-08-11,100\nBear Creek,2024-08-21,0");
        surveys(csv).option("stream_life", 10)
    };
    let wide = surveys("date,Bear Creek,Elk River\n2024-08-01,0,0\n2024-08-11,100,7\n2024-08-21,0,0")
        .option("stream_life", 10);
    for request in [rows("bear  creek"), answered(&rows("Bear Cr."), "the same"), wide] {
        assert_near(
            find(&settled(&request), "escapement", &[("stream", "Bear Creek"), ("year", "2024")]).value,
            100.0,
            1e-9,
        );
    }
}

#[test]
fn the_index_is_handed_the_error_of_a_years_sum() {
    let places = [("A", 2023), ("A", 2024), ("B", 2024)];
    let rows = places
        .map(|(stream, year)| format!("{stream},{year}-08-01,0\n{stream},{year}-08-11,100\n{stream},{year}-08-21,0\n"));
    let request = surveys(format!("stream,date,live\n{}", rows.concat())).option("count_cv", 0.2);
    let next =
        settled(&handed(&run(&request.option("stream_life", 10).option("stream_life_se", 1)), "escapement-index"));
    assert_near(of_2024(&next, "index").se, f64::sqrt(2.0 * 400.0 + 400.0), 1e-3);
}
