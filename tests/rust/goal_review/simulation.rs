use super::broods;
use crate::common::simulate::Chance;
use crate::common::*;
use fishwheel::{Report, Request};

/// Broods on the curve ln(R/S) = 1.5 − S / 10,000, moved up and down in pairs that leave the fit as it is.
fn known(scatter: f64) -> Request {
    let row = |at: i32| {
        let spawners = 1000.0 + 100.0 * f64::from(at / 2);
        format!(
            "{},{spawners},{}\n",
            1820 + at,
            spawners * (1.5 - spawners / 1e4 + scatter * f64::from(at % 2 * 2 - 1)).exp()
        )
    };
    broods(format!("brood_year,spawners,return\n{}", (0..200).map(row).collect::<String>()))
        .option("ar1", false)
        .option("simulate", true)
        .option("maturity", "4=1")
}

fn of(report: &Report, name: &str, goal: &str) -> f64 {
    find(report, name, &[("goal", goal)]).value
}

fn exact(request: Request) -> Request {
    request.option("assessment_cv", 0).option("fishing_cv", 0).option("process_error", false)
}

#[test]
fn with_no_errors_a_goal_gives_its_equilibrium_yield() {
    let report = settled(&exact(known(1e-7)).option("candidates", "3,000-5,000; 9000; 20000"));
    for (goal, spawners) in [("3000-5000", 4000.0_f64), ("9000", 9000.0)] {
        assert_near(of(&report, "simulated_yield", goal), spawners * (1.5 - spawners / 1e4).exp_m1(), 0.01);
        assert_eq!(["closed_share", "short_share"].map(|name| of(&report, name, goal)), [0.0; 2]);
        assert_near(of(&report, "yield_cv", goal), 0.0, 1e-6);
    }
    // No run reaches a goal that is above the peak of the curve.
    assert_eq!(
        ["simulated_yield", "closed_share", "short_run_probability"].map(|name| of(&report, name, "20000")),
        [0.0, 1.0, 1.0]
    );

    let request = exact(example("state-space", "buskin")).option("chains", 2).option("draws", 500);
    let report = run(&request.option("simulate", true).option("aim", "lower"));
    let equilibrium = find(&report, "expected_yield", &[("at", "lower")]).value;
    assert_near(of(&report, "simulated_yield", "5000-8000"), equilibrium, 1e-3 * equilibrium);
}

#[test]
fn errors_have_the_effect_that_a_plain_simulation_gives() {
    let (mut chance, mut spawners) = (Chance::new(1), 9000.0_f64);
    let (mut catch, mut closed, mut short, years) = (0.0, 0.0, 0.0, 400_000);
    for _ in 0..years {
        let run = spawners * chance.normal(1.5 - spawners / 1e4, 0.4).exp();
        let planned = 1.0 - 9000.0 / (run * chance.normal(0.0, 0.09_f64.ln_1p().sqrt()).exp());
        spawners = run * (1.0 - planned.max(0.0)).powf(chance.normal(0.0, 0.04_f64.ln_1p().sqrt()).exp());
        (catch, closed, short) =
            (catch + run - spawners, closed + f64::from(planned <= 0.0), short + f64::from(spawners < 7000.0));
    }
    let request = known(0.4).option("assessment_cv", 0.3).option("fishing_cv", 0.2).option("simulated_years", 200);
    let report = run(&request.option("goal_lower", 7000).option("goal_upper", 11_000).option("short_years", 1));
    // The fit's own error, from 200 broods, is the larger part of each margin.
    assert_near(
        of(&report, "simulated_yield", "7000-11000"),
        catch / f64::from(years),
        0.02 * catch / f64::from(years),
    );
    assert_near(of(&report, "closed_share", "7000-11000"), closed / f64::from(years), 0.01);
    assert_near(of(&report, "short_run_share", "7000-11000"), short / f64::from(years), 0.01);
    assert_eq!(report.estimates.iter().filter(|one| one.name == "simulated_yield").count(), 21);
}

#[test]
fn years_are_plotted_against_s_msy_and_u_msy() {
    let report = serde_json::json!(run(&hasty("state-space", example("state-space", "buskin"))));
    let figure = report["figures"].as_array().unwrap().iter().find(|one| one["name"] == "status").unwrap();
    assert!(figure["caption"].as_str().unwrap().contains("of 28 years"));
    assert_refused(&known(0.1).option("candidates", "9000-3000"), &["9000-3000", "such as"]);
}

#[test]
fn the_simulated_yield_is_near_msy_under_either_convention() {
    for bias_correction in [true, false] {
        let request =
            known(0.9).option("bias_correction", bias_correction).option("assessment_cv", 0).option("fishing_cv", 0);
        let fit = run(&request.clone().option("simulate", false));
        let (goal, msy) = (find(&fit, "s_msy", &[]).value.round(), find(&fit, "msy", &[]).value);
        let simulated = of(&run(&request.option("goal_lower", goal)), "simulated_yield", &goal.to_string());
        assert!((0.8 * msy..1.05 * msy).contains(&simulated), "{simulated} against {msy}");
    }
}
