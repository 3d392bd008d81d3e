use crate::common::coverage::{measured, trials};
use crate::common::simulate::{Chance, rate};
use crate::common::*;
use fishwheel::{Report, Reported, Request};

const SIMULATED: &str = include_str!("../../examples/forecast/simulated.csv");

fn years(csv: impl Into<Vec<u8>>) -> Request {
    Request::new("forecast").table("years", csv)
}

fn forecast<'a>(report: &'a Report, year: &str) -> &'a Reported {
    find(report, "forecast", &[("year", year)])
}

#[test]
fn southeast_pink_salmon_are_the_agencys() {
    let Some(csv) = shared("public/goals/southeast-pink.csv") else { return };
    let report = settled(
        &years(csv)
            .option("level", 0.8)
            .option("predictors", "cpue,odd_year,temperature")
            .option("scaled_limits", true),
    );
    let own = forecast(&report, "2026");
    for (own, theirs) in [(Some(own.value), 19.33), (own.lower, 12.55), (own.upper, 29.77)] {
        assert_near(own, theirs, 0.006);
    }
}

#[test]
fn a_regression_and_its_record_match_lm_in_r() {
    let report =
        settled(&years(SIMULATED).option("predictors", "Juvenile CPUE, temperature").option("scaled_limits", true));
    let own = forecast(&report, "2025");
    for (own, expected) in [(Some(own.value), 5_377_676.66), (own.lower, 3_613_574.6), (own.upper, 8_002_991.35)] {
        assert_near(own, expected, 0.1);
    }
    assert_near(find(&report, "coefficient", &[("predictor", "temperature")]).se, 0.052_457_96, 1e-7);
    assert_near(find(&report, "forecast_error", &[("model", "juvenile_cpue+temperature")]).value, 0.182_360_44, 1e-7);
    let last = records(SIMULATED)[26]["run"].parse().unwrap();
    assert_near(find(&report, "model_forecast", &[("model", "last-year"), ("year", "2025")]).value, last, 0.0);
}

#[test]
fn intervals_cover_the_next_run() {
    let count = trials(500, 4000);
    for (predictors, case) in [("a,b", "its two predictors named"), ("", "the best of three predictors' combinations")]
    {
        let held = (0..count as u64).map(|seed| {
            let (mut chance, mut csv, mut truth) = (Chance::new(seed), String::from("year,run,a,b,c\n"), 0.0);
            for year in 2000..=2025 {
                let [a, b, c] = [0; 3].map(|_| chance.normal(0.0, 1.0));
                truth = chance.normal(10.0 + 0.5 * a - 0.3 * b, 0.3).exp();
                csv += &format!(
                    "{year},{},{a:.3},{b:.3},{c:.3}\n",
                    if year < 2025 { format!("{truth:.0}") } else { String::new() }
                );
            }
            holds(forecast(&run(&years(csv).option("predictors", predictors)), "2025"), truth)
        });
        measured("forecast", format!("The run after 25 years, with {case}"), 0.95, rate(held), count).assert_nominal();
    }
}

#[test]
fn intervals_cover_the_next_run_after_a_search_among_weak_predictors() {
    let count = trials(500, 2000);
    for (past, predictors, effect, level) in
        [(15, 8, 0.0, 0.8), (15, 8, 0.3, 0.95), (10, 5, 0.3, 0.95), (25, 6, 0.0, 0.95)]
    {
        let held = (0..count as u64).map(|seed| {
            let names: String = (0..predictors).map(|at| format!(",{}", char::from(b'a' + at))).collect();
            let (mut chance, mut csv, mut truth) = (Chance::new(seed), format!("year,run{names}"), 0.0);
            for year in 2025 - past..=2025 {
                let values: Vec<f64> = (0..predictors).map(|_| chance.normal(0.0, 1.0)).collect();
                truth = chance.normal(10.0 + effect * values[0], 0.4).exp();
                csv += &format!("\n{year},{}", if year < 2025 { format!("{truth:.0}") } else { String::new() });
                csv.extend(values.iter().map(|value| format!(",{value:.4}")));
            }
            holds(forecast(&run(&years(csv).option("level", level)), "2025"), truth)
        });
        let case = format!(
            "The run after {past} years, with a search among {predictors} predictors, {} of any use",
            if effect > 0.0 { "one" } else { "none" }
        );
        measured("forecast", case, level, rate(held), count).assert_at_least_nominal();
    }
}

#[test]
fn as_many_runs_fall_below_the_limits_as_above() {
    let limits_and_run = |seed| {
        let (mut chance, mut csv, mut truth) = (Chance::new(seed), String::from("year,run,a\n"), 0.0);
        for year in 2000..=2025 {
            let a = chance.normal(0.0, 1.0);
            truth = chance.normal(10.0 + 0.5 * a, 0.8).exp();
            csv += &format!("{year},{},{a:.3}\n", if year < 2025 { format!("{truth:.0}") } else { String::new() });
        }
        let report = run(&years(csv).option("predictors", "a").option("level", 0.8));
        (forecast(&report, "2025").lower.unwrap(), forecast(&report, "2025").upper.unwrap(), truth)
    };
    let all: Vec<_> = (0..1000).map(limits_and_run).collect();
    // Over three binomial SEs. Limits raised with the forecast give 0.18 and 0.05.
    assert_near(rate(all.iter().map(|(lower, _, run)| run < lower)), 0.1, 0.03);
    assert_near(rate(all.iter().map(|(_, upper, run)| run > upper)), 0.1, 0.03);
}

#[test]
fn the_forecast_goes_in_season_with_its_error() {
    let report = settled(&example("forecast", "simulated"));
    let own = forecast(&report, "2025");
    for (method, name, with) in [
        ("run-timing", "buskin-in-season", ("forecast_harvest", 0)),
        ("test-fishery", "cook-inlet-postseason", ("run_to_date", 4_170_000)),
    ] {
        let options = &serde_json::json!(run(&handed_onto(
            &report,
            method,
            &example(method, name).option(with.0, with.1)
        )))["options"];
        assert_near(options["forecast"].as_f64(), own.value, 1e-5 * own.value);
        let sd = options["forecast_cv"].as_f64().unwrap().powi(2).ln_1p().sqrt();
        assert_near(own.upper, own.lower.unwrap() * (2.0 * 1.959_964 * sd).exp(), 1e-4 * own.value);
    }
    let in_season = example("run-timing", "buskin-in-season");
    assert!(has_notice(&run(&handed_onto(&report, "run-timing", &in_season)), "warning", "Check its unit"));
    let by_siblings = handed_onto(&run(&example("brood-table", "kenai")), "run-timing", &in_season);
    find(&run(&by_siblings), "projected_without_forecast", &[("year", "2015")]);
}

/// The forecast is the run's expected size, given something that the counts do not show.
#[test]
fn a_projection_weighed_with_a_forecast_covers_the_final_count() {
    use crate::common::simulate::{bell, summer};
    let count = trials(300, 3000);
    for day in [8, 20] {
        let mut widths = [0.0; 2];
        let held = rate((0..count as u64).map(|seed| {
            let (mut chance, mut csv, mut known) = (Chance::new(seed), String::from("date,count\n"), (0.0, 0.0));
            for year in 2005..=2024 {
                let expected = chance.normal(10.0, 0.5).exp();
                let (fish, centre) = (expected * chance.normal(0.0, 0.25).exp(), chance.normal(22.0, 3.0));
                let days: Vec<f64> =
                    (0..50).map(|day| (fish * bell(f64::from(day), centre, 6.0) / 15.04).round()).collect();
                csv.extend(days.iter().enumerate().map(|(day, fish)| format!("{},{fish}\n", summer(year, day))));
                known = (expected, days.iter().sum());
            }
            let request = Request::new("run-timing").table("counts", csv).option("through", summer(2024, day));
            let report = run(&request.option("forecast", known.0).option("forecast_cv", 0.254));
            let both =
                ["projected_count", "projected_without_forecast"].map(|name| find(&report, name, &[("year", "2024")]));
            widths.iter_mut().zip(both).for_each(|(sum, one)| *sum += (one.upper.unwrap() / one.lower.unwrap()).ln());
            holds(both[0], known.1)
        }));
        assert!(widths[0] < 0.8 * widths[1], "{widths:?}");
        let case = format!("The final count, with a forecast, {} days before the usual peak", 22 - day);
        measured("run-timing", case, 0.95, held, count).assert_nominal();
    }
}

#[test]
fn faulty_predictors_are_refused_with_their_place() {
    let table = |rows: &str| {
        let past = "2001,50,1,3\n2002,80,2,5\n2003,60,4,9\n2004,70,3,7\n2005,20,1,3\n2006,90,5,11\n2007,40,2,5\n2008,55,3,7\n2009,65,4,9";
        years(format!("year,run,a,b\n{past}\n{rows}"))
    };
    assert_refused(
        &table("2010,30,1,3\n2011,,2,5").option("predictors", "a,b"),
        &["\"b\"", "collinear with \"a\"", "without one"],
    );
    assert_refused(&table("2010,,2,5").option("predictors", "a,b"), &["\"b\"", "9 years can bear 1", "Name fewer"]);
    assert_refused(&table("2010,30,,3\n2011,,2,5").option("predictors", "a"), &["row 11", "\"a\"", "Fill it in"]);
    assert_refused(&table("2010,0,1,3\n2011,,2,5"), &["row 11", "zero", "blank"]);
    assert_refused(&table(""), &["no row for the year to forecast"]);
    assert!(has_notice(&run(&table("2010,30,,3\n2011,,2,5")), "warning", "\"a\" is not tried"));
}

#[test]
fn one_line_of_pink_salmon_is_forecast_for_its_own_next_year() {
    let row = |year: i32| {
        format!(
            "{year},{}\n",
            if year % 2 == 1 && year < 2023 { (500 + year * 37 % 300).to_string() } else { String::new() }
        )
    };
    let rows = (1991..=2023).map(row).collect::<String>();
    assert!(forecast(&settled(&years(format!("year,run\n{rows}"))), "2023").upper.is_some());
    let harvest = run(&years(format!("year,harvest\n{rows}")));
    assert!(
        harvest.summary.starts_with("The 2023 harvest")
            && serde_json::json!(harvest)["handoffs"] == serde_json::json!([])
    );
}

#[test]
fn a_zero_far_below_a_predictors_values_is_doubted() {
    let has_doubt = |table: String| has_notice(&run(&years(table)), "warning", "\"temperature\" has a 0");
    assert!(has_doubt(SIMULATED.replace("2522000,2.07,7.4", "2522000,2.07,0")));
    assert!(!has_doubt(SIMULATED.into()));
}
