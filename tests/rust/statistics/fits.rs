//! Fits and intervals that could mislead.

use crate::common::*;
use fishwheel::Request;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus as Generator;

const ODD_YEARS: &str = include_str!("../../cases/statistics/pink-odd-years.csv");
const DECLINING: &str = include_str!("../../cases/statistics/below-replacement.csv");

fn broods(table: impl Into<Vec<u8>>) -> Request {
    Request::new("spawner-recruit").table("broods", table.into())
}

/// SciPy maximised the likelihood with the errors' whole covariance matrix, and NumPy gave the statistic.
#[test]
fn odd_year_broods_are_neighbours() {
    let report = run(&broods(ODD_YEARS).option("ar1", true));
    for (name, expected) in [("phi", -0.06254), ("ln_alpha", 1.66817), ("sigma", 0.67448)] {
        assert_near(find(&report, name, &[]).value, expected, 1e-4);
    }
    assert!(has_notice(&report, "note", "2 years apart"));
    assert_near(find(&run(&broods(ODD_YEARS)), "durbin_watson", &[]).value, 2.08702, 1e-4);
}

#[test]
fn the_interval_of_phi_covers_zero_whatever_the_gaps() {
    let (mut random, trials) = (Generator::seed_from_u64(1), coverage::trials(150, 600));
    for (gaps, steps) in [("odd years", [2, 2, 2]), ("gaps of one to three years", [1, 2, 3])] {
        let is_held = |_: &usize| {
            let (mut table, mut year) = ("year,spawners,return".to_string(), 1941);
            for step in steps.iter().cycle().take(30) {
                let spawners: f64 = random.random_range(3_000.0..17_000.0);
                let error = 0.4 * random.sample::<f64, _>(StandardNormal);
                table += &format!("\n{year},{spawners:.0},{:.0}", spawners * (1.5 - 1e-4 * spawners + error).exp());
                year += step;
            }
            holds(find(&run(&broods(table).option("ar1", true).option("refits", 200)), "phi", &[]), 0.0)
        };
        let rate = (0..trials).filter(is_held).count() as f64 / trials as f64;
        let case = format!("φ by least squares, 30 broods with independent errors, {gaps}");
        coverage::measured("spawner-recruit", case, 0.95, rate, trials).assert_nominal();
    }
}

/// For a linear model the calibrated profile interval is Student's: t(21) = 2.0796 on SciPy's SE of β.
#[test]
fn the_calibrated_profile_is_students_interval() {
    let request = example("spawner-recruit", "buskin-likelihood").option("ar1", false).option("small_sample", false);
    let (_, calibrated) = advised(&request, "profile intervals run");
    let (usual, calibrated) = (settled(&request), settled(&calibrated));
    assert_near(find(&calibrated, "beta", &[]).upper, 1.099_88e-4 + 2.079_614 * 1.65196e-05, 1e-9);
    let s_msy = find(&calibrated, "s_msy", &[]);
    assert!(
        s_msy.upper > find(&usual, "s_msy", &[]).upper && !has_notice(&calibrated, "note", "profile intervals run")
    );

    let usual = example("run-reconstruction", "kuskokwim");
    let [usual, calibrated] = [&usual, &advised(&usual, "profile intervals run").1].map(settled);
    let upper = |report| find(report, "total_run", &[("year", "2007")]).upper;
    assert!(upper(&calibrated) > upper(&usual));
}

#[test]
fn a_stock_below_replacement_gets_no_goal() {
    let shrinking = |year: i32| {
        let spawners = 20_000.0 * 0.9f64.powi(year) * [1.0, 1.25, 0.85, 1.1, 0.8][year as usize % 5];
        format!("\n{},{spawners:.0},0.05,{:.0},0.05,{},{}", 1990 + year, 0.02 * spawners, 40 + year % 7, 60 - year % 7)
    };
    let years = "year,escapement,escapement_cv,harvest,harvest_cv,age4,age5".to_string()
        + &(0..25).map(shrinking).collect::<String>();
    let years = Request::new("state-space").table("years", years).option("phi_prior_max", 0.7);
    for request in [broods(DECLINING).option("fit", "bayesian"), years] {
        let request = request.option("chains", 2).option("draws", 1_000);
        let report = run(&request);
        assert!(find(&report, "ln_alpha", &[]).value < 0.0 && find(&report, "u_msy", &[]).value == 0.0);
        let cut = request.option("ln_alpha_prior", "positive");
        assert!(has_notice(&run(&cut), "warning", "only because"));
        for report in [report, run(&cut), run(&advised(&cut, "cut at zero").1)] {
            assert!(report.summary.contains("does not replace itself"), "{}", report.summary);
            assert!(serde_json::json!(report)["handoffs"][0]["options"]["s_msy"].is_null());
        }
    }
}

#[test]
fn a_posterior_on_a_priors_bound_is_warned_of() {
    let buskin = example("spawner-recruit", "buskin").option("fit", "bayesian").option("ar1", true);
    assert!(!has_notice(&run(&buskin), "warning", "pressed"));
    assert!(has_notice(&run(&buskin.option("phi_prior_min", 0.6)), "warning", "bound of 0.6"));
    let steady = example("state-space", "buskin")
        .option("chains", 1)
        .option("draws", 500)
        .option("concentration_prior_min", 300);
    assert!(has_notice(&run(&steady), "warning", "concentration D is pressed"));
}

#[test]
fn noisy_counts_get_a_learned_harvest_prior() {
    let kenai = example("state-space", "kenai").option("chains", 2).option("draws", 1_000);
    let (_, learned) = advised(&kenai, "learned from the years");
    let report = settled(&learned);
    let usual = settled(&kenai.option("harvest_rate_prior", serde_json::Value::Null));
    assert_eq!(find(&usual, "s_msy", &[]).value, find(&report, "s_msy", &[]).value);
    assert!(!has_notice(&report, "note", "learned from the years"));
    assert!(find(&report, "effective_draws_tail", &[("parameter", "beta")]).value > 100.0);
    assert!(find(&report, "tree_depth_hits", &[]).value < 20.0);
    assert!(!has_notice(
        &run(&hasty("state-space", example("state-space", "buskin"))),
        "note",
        "learned from the years"
    ));
}

#[test]
fn an_uncertain_harvest_below_the_count_widens_the_run_by_its_own_error() {
    let rows = |cv: &str| {
        let row = |year: u32| {
            format!(
                "\n{},{},0,{},{cv},{},0,{},40",
                2000 + year,
                900 + 210 * (year * 7 % 5),
                9000 + 4000 * (year * year % 6),
                100 + year,
                30 + year * 5 % 7 * 9
            )
        };
        let header = "year,inriver_run,inriver_run_se,harvest_below,harvest_below_cv,harvest,harvest_se,age3,age4";
        let request =
            Request::new("state-space").table("years", header.to_string() + &(0..12).map(row).collect::<String>());
        find(&run(&request.option("chains", 2).option("draws", 1_000)), "total_run", &[("year", "2006")]).se.unwrap()
    };
    assert!(rows("") < 5.0);
    assert_near(rows("0.01"), 90.0, 12.0);
}

/// SciPy's quantiles of beta(0.5, 100.5) and beta(1.5, 99.5).
#[test]
fn none_found_is_not_none_there() {
    for (cells, lower, upper) in [("0,", 0.0, 0.024_745), ("0,0", 0.0, 0.024_745), ("0.01,", 0.001_083, 0.045_78)] {
        let strata = format!("harvest,sample_size,proportion,proportion_se\n1000,100,{cells}");
        let report = run(&Request::new("stock-run").table("strata", strata).option("draws", 100_000));
        let found = find(&report, "downstream_harvest", &[]);
        assert_near(found.lower, 1000.0 * lower, 0.1);
        assert_near(found.upper, 1000.0 * upper, 0.8);
    }
    let ages = "component,age,number\nweir,4,30\nweir,5,70\nsport,5,100";
    let report = run(&Request::new("run-accounting").table("components", "sport,weir\n1000,5000").table("ages", ages));
    assert_near(find(&report, "component_at_age", &[("age", "4"), ("component", "sport")]).upper, 24.745, 0.05);
}

/// SciPy maximised the Poisson likelihood over every cell's mean and odds of zero or more.
#[test]
fn darroch_holds_a_capture_probability_at_one() {
    let table = "release,W1,W2,W3,not_recaptured\nW1,30,22,6,240\nW2,9,26,20,190\nW3,1,8,31,170\nunmarked,700,520,700,";
    let report = run(&Request::new("stratified-mark-recapture").table("recaptures", table));
    assert_near(find(&report, "abundance", &[]).value, 10698.15, 0.05);
    assert!(has_notice(&report, "warning", "stratum W2, so it is held at 1"), "{:?}", report.notices);
    let tables = serde_json::json!(report)["tables"].clone();
    let poolings = &tables.as_array().unwrap().iter().find(|table| table["name"] == "poolings").unwrap()["rows"];
    for pair in [["1-2", "none"], ["2-3", "none"], ["none", "1-2"], ["none", "2-3"], ["1-2", "1-2"]] {
        assert!(poolings.as_array().unwrap().iter().any(|row| row[0] == pair[0] && row[1] == pair[1]), "{pair:?}");
    }
}

#[test]
fn strata_with_no_order_but_their_rows_are_asked_about() {
    let samples = "stratum,age,count\nFirst,4,90\nFirst,5,10\nPeak,4,10\nPeak,5,90";
    let request = |strata: &str| Request::new("age-composition").table("samples", samples).table("strata", strata);
    let unordered = request("stratum,total\nPeak,5000\nFirst,5000\nLast,4000");
    assert!(run(&unordered).provisional);
    assert_near(find(&settled(&answered(&unordered, "season")), "proportion", &[("age", "4")]).value, 0.5, 1e-12);
    let numbered = request("stratum,total\nWeek 10,5000\nWeek 9,5000\nWeek 11,4000");
    let numbered = numbered.table("samples", samples.replace("First", "Week 9").replace("Peak", "Week 10"));
    assert_near(find(&settled(&numbered), "proportion", &[("age", "4")]).value, 5_400.0 / 14_000.0, 1e-12);
}

fn escapements(header: &str, fish: impl Fn(i32) -> String) -> Request {
    let rows: String = (2000..2030).map(|year| format!("\n{year},{}", fish(year))).collect();
    Request::new("percentile-goal").table("escapements", format!("year,{header}{rows}"))
}

#[test]
fn odd_and_even_lines_do_not_share_a_goal_unasked() {
    let steady = |year: i32| 5_000 + 300 * (year * 7 % 11);
    let switching = |year: i32| steady(year) * if (year % 2 == 0) == (year < 2015) { 12 } else { 1 };
    assert!(run(&escapements("escapement", |year| switching(year).to_string())).provisional);
    assert!(run(&escapements("species,escapement", |year| format!("Pink salmon,{}", steady(year)))).provisional);
    settled(&escapements("species,escapement", |year| format!("Chum,{}", steady(year))));
    let dominant = escapements("escapement", |year| {
        (if year % 2 == 1 { 1_000 * (year - 2000) + 90_000 } else { steady(year) }).to_string()
    });
    // The 65th percentile of 91,000, 93,000 and so on to 119,000.
    assert_near(find(&settled(&answered(&dominant, "odd years")), "goal_upper", &[]).value, 109_200.0, 1e-6);
}

#[test]
fn a_high_harvest_rate_in_the_table_chooses_the_rule() {
    let fish = |year: i32| 5_000 + 300 * (year * 7 % 11);
    let is_high = |request: &Request| run(request).summary.contains("25th to 75th");
    assert!(is_high(&escapements("escapement,total run", |year| format!("{},{}", fish(year), 2 * fish(year) + year))));
    assert!(is_high(&escapements("escapement,exploitation rate", |year| format!("{},{}%", fish(year), 41 + year % 3))));
    let fisheries = escapements("escapement,Seine,Sport", |year| format!("{},{},{}", fish(year), 4_000 + year, year));
    assert!(is_high(&fisheries) && run(&fisheries).provisional);
    let light = escapements("escapement,harvest", |year| format!("{},{year}", fish(year)));
    assert!(!is_high(&light) && has_notice(&run(&light.option("harvest", "high")), "warning", "not what the option"));
}

/// SciPy's best of 15 starts on the whole likelihood. Each table has a lower peak too.
#[test]
fn the_bounded_darroch_fit_finds_the_highest_peak() {
    for ([a, b, c], unmarked, fish, deviance) in [
        (["21,5,15,174", "1,4,22,254", "4,2,10,94"], "1356,110,604", 11_460.0, 4.6),
        (["14,16,7,181", "3,5,27,127", "0,2,18,81"], "891,189,704", 10_620.0, 22.4),
        (["10,13,17,119", "0,20,7,62", "2,1,55,135"], "850,1763,328", 10_140.0, 20.1),
    ] {
        let table = format!("release,R1,R2,R3,not_recaptured\nS1,{a}\nS2,{b}\nS3,{c}\nUnmarked,{unmarked},");
        let report = run(&Request::new("stratified-mark-recapture").table("recaptures", table));
        assert_near(find(&report, "darroch", &[]).value, fish, 10.0);
        assert_near(find(&report, "deviance", &[]).value, deviance, 0.05);
    }
}

#[test]
fn none_of_a_stock_with_no_sample_size_brings_a_warning() {
    let report = run(&Request::new("stock-run").table("strata", "harvest,proportion,proportion_se\n10000,0,0"));
    assert!(has_notice(&report, "warning", "no SE or sample size"));
}

/// On a grid over productivity and σ, the profile of these simulated broods rises by 0.60 at one spawner and 1.92 at 1,905.
#[test]
fn a_stock_that_may_not_replace_itself_has_no_lower_limit() {
    let table = include_str!("../../cases/statistics/near-replacement.csv");
    let report = run(&broods(table).option("fit", "likelihood").option("ar1", false).option("small_sample", false));
    assert_eq!(find(&report, "s_msy", &[]).lower, Some(0.0));
    assert_near(find(&report, "s_msy", &[]).upper, 1905.0, 2.0);
    assert!(has_notice(&report, "warning", "no sustained yield"));
    assert!(has_notice(&run(&broods(table)), "warning", "no sustained yield"));
}
