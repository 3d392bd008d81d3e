//! Tables and figures of the five reports that no one method's own tests cover.

use crate::common::*;
use fishwheel::{Report, Request};
use serde_json::{Value, json};

/// The points of one layer of a figure.
#[track_caller]
fn layer(report: &Report, figure: &str, label: &str) -> Vec<(f64, f64)> {
    let figures = json!(report)["figures"].clone();
    let figure = figures.as_array().unwrap().iter().find(|one| one["name"] == figure).expect("the figure");
    let layer = figure["layers"].as_array().unwrap().iter().rfind(|one| one["label"] == label).expect("the layer");
    let point = |datum: &Value| datum["x"].as_f64().zip(datum["y"].as_f64());
    layer["data"].as_array().unwrap().iter().filter_map(point).collect()
}

/// Buskin report, Table 5. Its totals by sex are cut off in print, and are 4,237 times the weir's shares.
#[test]
fn a_fishery_borrows_the_weirs_sexes() {
    let report = settled(&example("run-accounting", "buskin-sexes"));
    for (age, sex, fish, se) in
        [("1.2", "female", 510.0, 158.0), ("2.2", "female", 807.0, 236.0), ("1.3", "male", 560.0, 172.0)]
    {
        let found = find(&report, "harvest_by_sex", &[("year", "2014"), ("age", age), ("sex", sex)]);
        assert_near(found.value, fish, 1.0);
        assert_near(found.se, se, 1.0);
    }
    assert_near(
        find(&report, "harvest_by_sex", &[("year", "2014"), ("sex", "female")]).value,
        4_237.0 * 7_737.0 / 13_976.0,
        1e-6,
    );
    assert_near(find(&report, "harvest_at_age", &[("year", "2014"), ("age", "1.3")]).se, 356.0, 1.0);
}

/// Kenai report, Equations A2.4, A3.4 and A6.4, on invented counts.
#[test]
fn the_run_and_escapement_by_sex_follow_the_kenai_appendix() {
    let request = Request::new("run-accounting")
        .table("components", "year,commercial,sonar,sonar_se,sport above,sport above_se\n2001,500,30000,3000,8000,400")
        .table("ages", "component,sex,number\nsonar,F,180\nsonar,M,221\nsport above,F,110\nsport above,M,91")
        .option("finite_population", false);
    let report = settled(&request);
    let goodman =
        |fish: f64, se: f64, p: f64, n: f64| (se * p).powi(2) + (fish * fish - se * se) * p * (1.0 - p) / (n - 1.0);
    let (p, q, keys) = (180.0 / 401.0, 110.0 / 201.0, [("year", "2001"), ("sex", "female")]);
    assert_near(find(&report, "run_by_sex", &keys).se, goodman(30_500.0, 3e3, p, 401.0).sqrt(), 1e-6);
    let escapement = find(&report, "escapement_by_sex", &keys);
    assert_near(escapement.value, 30_000.0 * p - 8_000.0 * q, 1e-6);
    assert_near(escapement.se, (goodman(3e4, 3e3, p, 401.0) + goodman(8e3, 400.0, q, 201.0)).sqrt(), 1e-6);
    assert_near(layer(&report, "females", "Escapement")[0].1, escapement.value / 22_000.0, 1e-9);
}

/// Kenai report, Table 3 for 1986, and its statement that mean ages lie between 5.2 and 6.1.
#[test]
fn the_escapements_mean_age_stands_beside_the_returns() {
    let tables = [
        ("components", include_str!("../../cases/statistics/kenai-components.csv")),
        ("ages", include_str!("../../cases/statistics/kenai-ages.csv")),
    ];
    let accounting = settled(
        &tables.iter().fold(Request::new("run-accounting"), |request, (name, text)| request.table(name, *text)),
    );
    let broods = settled(&handed(&accounting, "brood-table"));
    let published = (4.0 * 5_950.0 + 5.0 * 21_216.0 + 6.0 * 18_232.0 + 7.0 * 2_017.0) / 47_415.0;
    assert_near(find(&accounting, "escapement_mean_age", &[("year", "1986")]).value, published, 0.05);
    assert_near(layer(&broods, "mean-age", "Escapement")[0].1, published, 0.05);
    assert!(layer(&broods, "mean-age", "Return").iter().all(|(_, age)| (5.2..6.1).contains(age)));
}

/// Kenai report, Table 11 and Figure 10.
#[test]
fn the_data_and_their_own_curve_are_drawn_over_the_posterior() {
    let report = run(&hasty("state-space", example("state-space", "kenai")));
    assert_near(find(&report, "data_based_return", &[("brood_year", "1986")]).value, 47_475.0, 0.02 * 47_475.0);
    let pairs = layer(&report, "curve", "From the data alone");
    let rows: String = pairs.iter().map(|(spawners, fish)| format!("\n{spawners},{fish}")).collect();
    let classical = run(&Request::new("spawner-recruit")
        .table("broods", format!("spawners,return{rows}"))
        .option("msy", "hilborn"));
    assert_near(find(&report, "classical_s_msy", &[]).value, find(&classical, "s_msy", &[]).value, 0.01);
    assert!(pairs.len() == 14 && layer(&report, "curve", "Least squares on the data alone").len() > 50);
}

/// Buskin report, Figure 7, and the Kenai report's Appendix B2.
#[test]
fn the_posterior_run_is_divided_by_age_and_the_calibration_is_drawn() {
    let report = run(&hasty("state-space", example("state-space", "simulated")));
    let of_year = report.estimates.iter().filter(|one| one.name == "run_at_age" && one.keys["year"] == "2001");
    let run = find(&report, "total_run", &[("year", "2001")]).value;
    assert_near(of_year.map(|one| one.value).sum::<f64>(), run, 0.03 * run);
    let pairs = records(include_str!("../../../examples/state-space/simulated-calibration.csv"));
    let given: Vec<(f64, f64)> =
        pairs.iter().map(|row| (row["reference"].parse().unwrap(), row["sonar"].parse().unwrap())).collect();
    assert_eq!(layer(&report, "calibration", "Runs"), given);
}

/// Kenai report, Figure 14.
#[test]
fn daily_passage_is_drawn_with_its_estimated_days() {
    let counts = "date,count\n1 Jul,10\n2 Jul,30\n4 Jul,50\n5 Jul,10\n6 Jul,0";
    let report = run(&Request::new("run-timing").table("counts", counts));
    assert_eq!(
        layer(&report, "daily", "Counted").iter().map(|day| day.1).collect::<Vec<_>>(),
        [10.0, 30.0, 50.0, 10.0, 0.0]
    );
    assert_eq!(layer(&report, "daily", "Estimated"), [(184.0, 25.0)]);
}

/// Cook Inlet report, Table 6. The regression is SciPy's on that table's years from 1992, which lack 2013.
#[test]
fn past_projections_of_the_total_run_are_scored() {
    let request = example("test-fishery", "cook-inlet-errors");
    let report = settled(&request);
    for (name, published) in [("mean_run_error", 0.23), ("median_run_error", 0.13)] {
        assert_near(find(&report, name, &[("method", "given"), ("runs", "all runs")]).value, published, 0.005);
    }
    assert!(layer(&report, "errors-by-run", "23 Jul").contains(&(5.28e6, 9.1e6 / 5.28e6 - 1.0)));
    let recent = settled(&request.option("past_runs.where.year", "1992-2014"));
    assert_near(find(&recent, "run_on_cpue_r_squared", &[]).value, 0.24106, 1e-5);
    assert_near(find(&recent, "run_on_cpue_p_value", &[]).value, 0.02033, 1e-5);
}

/// At a steady 100 fish for each index point, the error in the run is the error in the CPUE.
#[test]
fn hindcasts_are_turned_into_fish_by_each_days_passage_rate() {
    let (mut seasons, mut runs) = ("year,date,count".to_string(), "year,date,run_to_date,total_run".to_string());
    for year in 2000..2008 {
        let daily = |day: i32| 200 - (day - 12 - year % 5).pow(2).min(199) + 13 * ((day * year) % 7);
        seasons.extend((1..=31).map(|day| format!("\n{year},{day} Jul,{}", daily(day))));
        let through = |last: i32| 100 * (1..=last).map(daily).sum::<i32>();
        runs.extend([12, 16].map(|day| format!("\n{year},{day} Jul,{},{}", through(day), through(31))));
    }
    let cpue: String = (1..=16).map(|day| format!("\n2020-07-{day:02},{}", 20 + 9 * day + day % 3 * 7)).collect();
    let request = Request::new("test-fishery").table("cpue", format!("date,cpue{cpue}")).table("past_seasons", seasons);
    let report = settled(&request.table("past_runs", runs));
    for method in ["best_fit", "weighted"] {
        let of_cpue = find(&report, "hindcast_error", &[("method", method), ("date", "16 Jul")]).value;
        assert_near(find(&report, "mean_run_error", &[("method", method), ("runs", "all runs")]).value, of_cpue, 1e-9);
    }
    assert_eq!(layer(&report, "errors-by-date", "Total run, best-fit curve").len(), 2);
}

/// Kuskokwim report, Figures 7 and 8.
#[test]
fn catches_are_drawn_by_week_and_other_runs_over_these() {
    let report = settled(
        &example("run-reconstruction", "kuskokwim")
            .table("comparisons", "year,Earlier study\n1990,2000000\n1991,1500000"),
    );
    assert_eq!(layer(&report, "runs", "Earlier study"), [(1990.0, 2e6), (1991.0, 1.5e6)]);
    let tables = json!(report)["tables"].clone();
    let first = &tables.as_array().unwrap().iter().find(|table| table["name"] == "weekly_fit").unwrap()["rows"][0];
    let weeks = records(include_str!("../../../examples/run-reconstruction/kuskokwim-weekly.csv"));
    let week =
        weeks.iter().find(|row| first[0] == row["year"].parse::<f64>().unwrap() && first[1] == row["week"]).unwrap();
    let number = |column: &str| week[column].parse::<f64>().unwrap();
    let caught = -(-find(&report, "catchability", &[]).value * number("effort")).exp_m1();
    let fitted = find(&report, "total_run", &[("year", &week["year"])]).value * number("run_proportion") * caught;
    assert_near(first[3].as_f64(), fitted, 1e-6 * fitted);
    assert!(!layer(&report, "week-3", "Fitted").is_empty());
}

#[test]
fn margins_are_not_counted_twice_and_unsexed_fish_are_not_lost() {
    let share = |ages: &str| {
        let request =
            Request::new("run-accounting").table("components", "weir\n1000").table("ages", format!("age,sex,{ages}"));
        find(&settled(&request.option("finite_population", false)), "run_at_age", &[("age", "4")]).clone()
    };
    let plain = share("number\n4,F,10\n4,M,20\n5,F,45\n5,M,26");
    for counts in [
        "number\n4,F,10\n4,M,20\n5,F,45\n5,M,26\n4,,30\n5,,71",
        "number\n4,F,10\n4,M,20\n5,F,45\n5,M,26\n4,All,30\nAll,F,55\nAll,M,46",
        "number\n4,F,10\n4,M,3\n4,U,17\n5,F,45\n5,M,26",
    ] {
        assert_near(share(counts).value, 30_000.0 / 101.0, 1e-9);
        assert_near(share(counts).se, plain.se.unwrap(), 1e-9);
    }
    assert_near(
        share("number,number_se\n4,F,100,9\n4,M,150,9\n4,,50,5\n5,F,400,9\n5,M,300,9\n5,,700,12").value,
        300.0,
        1e-9,
    );
}
