use crate::common::*;
use fishwheel::{Report, Request};
use proptest::prelude::*;
use rand::SeedableRng;
use rand_distr::{Distribution, Normal};

const INPUTS: &str = "name,value,se,cv\nx,10,1,\ny,4,,0.05\nn,3,,";

fn sheet(inputs: &str, formula: &str) -> Request {
    Request::new("formula").table("inputs", inputs).table("formulas", format!("name,formula\nf,\"{formula}\""))
}

fn simulated(report: &Report, column: usize) -> f64 {
    let report = serde_json::json!(report);
    let table = report["tables"].as_array().unwrap().iter().find(|table| table["name"] == "simulation").unwrap();
    table["rows"][0][column].as_f64().unwrap()
}

#[test]
fn exploitation_rates_match_buskin_2014() {
    let report = run(&example("formula", "buskin"));
    for (name, value, se) in [("subsistence_rate", 0.257, 0.0119), ("sport_rate", 0.173, 0.038)] {
        assert_near(find(&report, name, &[]).value, value, 0.0005);
        assert_near(find(&report, name, &[]).se, se, 0.0005);
    }
    assert_near(find(&report, "exploitation_rate", &[]).value, 0.430, 0.0005);
}

#[test]
fn values_and_errors_match_closed_forms() {
    for (formula, value, variance) in [
        ("x + y", 14.0, 1.04),
        ("x − x", 0.0, 0.0),
        ("x × y", 40.0, 16.0 + 4.0 - 0.04),
        ("x * x", 100.0, 400.0),
        ("x ÷ y", 2.5, 6.25 * (0.01 + 0.0025)),
        ("x * y / y", 10.0, 1.0),
        ("-x^2", -100.0, 400.0),
        ("(-x)^n", -1000.0, 90_000.0),
        ("2^3**2", 512.0, 0.0),
        ("8 / 2 / 2 - 1 - 1e-1", 0.9, 0.0),
        ("x^y", 1e4, 4e3f64.powi(2) + (1e4 * 10f64.ln() * 0.2).powi(2)),
        ("=LN(x)", 10f64.ln(), 0.01),
        ("exp(y)", 4f64.exp(), 8f64.exp() * 0.04),
        ("sqrt(y)", 2.0, 0.0025),
        ("sum(x, y; n * 2)", 20.0, 1.04),
    ] {
        let report = run(&sheet(INPUTS, formula));
        assert_near(find(&report, "f", &[]).value, value, 1e-9);
        assert_near(find(&report, "f", &[]).se, f64::sqrt(variance), 1e-9);
    }
}

#[test]
fn formulas_may_use_later_ones_and_any_name() {
    let request = sheet(INPUTS, "").table("formulas", "name,formula\nshare,x / total\ntotal,x + y\nmean,total / 2");
    let report = run(&request);
    assert_near(find(&report, "share", &[]).se, (16.0f64 + 4.0).sqrt() / 196.0, 1e-12);
    assert_near(find(&report, "mean", &[]).value, 7.0, 1e-12);
}

#[test]
fn correlations_reach_both_the_se_and_the_simulation() {
    for (distributions, correlation) in
        [(["", ""], 1.0), (["", ""], -0.6), (["lognormal", ""], 0.7), (["lognormal", "lognormal"], 0.7)]
    {
        let inputs = format!("name,value,se,distribution\na,10,4,{}\nb,5,3,{}", distributions[0], distributions[1]);
        let correlations = format!("first,second,correlation\nb,a,{correlation}");
        let report = run(&sheet(&inputs, "a - b").table("correlations", correlations).option("draws", 100_000));
        let se = f64::sqrt(25.0 - 24.0 * correlation);
        assert_near(find(&report, "f", &[]).se, se, 1e-9);
        assert_near(simulated(&report, 1), 5.0, 0.02 * se);
        assert_near(simulated(&report, 3), se, 0.015 * se);
    }
}

#[test]
fn a_poor_approximation_brings_a_warning_and_the_simulated_interval() {
    assert!(run(&sheet(INPUTS, "x * y")).notices.is_empty());
    let request = sheet("name,value,se\nx,0,1", "exp(x)");
    let report = run(&request);
    assert!(has_notice(&report, "warning", "linear approximation is poor"));
    assert_near(find(&report, "f", &[]).lower, (-1.96f64).exp(), 0.01);
    assert_near(find(&report, "f", &[]).upper, 1.96f64.exp(), 0.4);
    assert_eq!(simulated(&run(&request), 1), simulated(&report, 1));
    assert_ne!(simulated(&run(&request.option("seed", 2)), 1), simulated(&report, 1));
    assert!(has_notice(&run(&sheet("name,value,se\nx,0,1", "x^2")), "warning", "poor"));
    assert!(has_notice(&run(&sheet("name,value,se\nx,1,1", "ln(x)")), "warning", "no value"));
}

#[test]
fn intervals_cover_the_truth() {
    const TRIALS: usize = 2_000;
    let mut generator = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    for cv in [0.05, 0.25] {
        let covers = |_: &usize| {
            let [a, b] = [100.0, 50.0].map(|mean| Normal::new(mean, cv * mean).unwrap().sample(&mut generator));
            let inputs = format!("name,value,se\na,{a},{}\nb,{b},{}", cv * 100.0, cv * 50.0);
            let report = run(&sheet(&inputs, "a / b").option("draws", 5_000));
            let ratio = find(&report, "f", &[]);
            (ratio.lower.unwrap()..=ratio.upper.unwrap()).contains(&2.0)
        };
        let rate = (0..TRIALS).filter(covers).count() as f64 / TRIALS as f64;
        coverage::measured("formula", format!("A ratio of two inputs with CVs of {cv}"), 0.95, rate, TRIALS)
            .assert_nominal();
    }
}

#[test]
fn errors_point_at_the_place_in_the_formula() {
    let (deep, long) = (format!("{}x{}", "(".repeat(50), ")".repeat(50)), "x+".repeat(600) + "x");
    for (formula, character, part) in [
        ("x + z", 5, "\"z\""),
        ("x + Y", 5, "Capitals"),
        ("x y", 3, "operator"),
        ("x * (y + 1", 5, "never closed"),
        ("x)", 2, "closes nothing"),
        ("x +", 4, "ends too soon"),
        ("x * / y", 5, "number or a name"),
        ("log(x)", 1, "no function"),
        ("sum(x, 1,000)", 9, "ambiguous"),
        ("sum(q*)", 5, "no name starts"),
        ("1.2.3", 1, "not a number"),
        ("x / (n - 3)", 3, "divides by zero"),
        ("1 + ln(y - x)", 5, "logarithm of -6"),
        ("sqrt(-x)", 1, "root"),
        ("exp(x^4)", 1, "too large"),
        ("x + f", 5, "depends on itself"),
        (&deep, 42, "nested"),
        (&long, 1001, "longer"),
    ] {
        assert_refused(&sheet(INPUTS, formula), &["\"formulas\"", "row 2", &format!("character {character} "), part]);
    }
}

#[test]
fn bad_inputs_are_refused_at_their_cell() {
    for (inputs, part) in [
        ("name,value\nx,1\nx,2", "already taken"),
        ("name,value\nx,1\nmy run,2", "cannot be a name"),
        ("name,value\nx,1\ny,", "empty"),
        ("name,value,se,cv\nx,1,,\ny,1,1,0.1", "twice"),
        ("name,value,distribution\nx,1,\ny,-1,lognormal", "distribution"),
    ] {
        assert_refused(&sheet(inputs, "x"), &["\"inputs\"", "row 3", part]);
    }
    let three = sheet("name,value,se\nx,1,1\ny,1,1\nz,1,1", "x");
    for (rows, part) in [
        ("x,q,0.5", "\"q\""),
        ("x,y,1.5", "-1 to 1"),
        ("x,y,0.5\ny,x,0.5", "row 2"),
        ("x,y,0.9\nx,z,0.9\ny,z,-0.9", "cannot all hold"),
        ("x,y,1\nx,z,0.5", "cannot all hold"),
    ] {
        let request = three.clone().table("correlations", format!("first,second,correlation\n{rows}"));
        assert_refused(&request, &["\"correlations\"", part]);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_text_gives_a_number_or_a_placed_error(text in r"(x|y|n|0|2|1e|\.|\+|-|\*|/|\^|\(|\)|,| |é|ln\(|exp\(|sqrt\(|sum\(){1,8}") {
        match fishwheel::run(&sheet(INPUTS, &text).option("draws", 5_000)) {
            Ok(report) => prop_assert!(find(&report, "f", &[]).se.is_some()),
            Err(error) => prop_assert!(error.to_string().contains("\"formulas\""), "{error}"),
        }
    }
}
