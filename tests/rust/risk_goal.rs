use crate::common::coverage::{measured, trials};
use crate::common::simulate::Chance;
use crate::common::*;
use fishwheel::{Report, Request};

fn escapements(csv: impl Into<Vec<u8>>) -> Request {
    Request::new("risk-goal").table("escapements", csv)
}

fn risks(report: &Report) -> [f64; 2] {
    ["unneeded_action", "mistaken_inaction"].map(|name| find(report, name, &[]).value)
}

#[test]
fn goodnews_river_is_bernards() {
    let Some(csv) = shared("public/goals/goodnews-chinook.csv") else { return };
    let [unneeded, mistaken] = risks(&settled(
        &escapements(csv).option("goal_lower", 3500).option("low_years", 5).option("drop", 0.25).option("ar1", false),
    ));
    assert_near(unneeded, 0.125, 0.0006);
    assert_near(mistaken, 0.4893, 0.0006);
}

#[test]
fn both_distributions_match_r() {
    let independent = example("risk-goal", "simulated").option("ar1", false);
    let [unneeded, mistaken] = risks(&settled(&independent));
    assert_near(unneeded, 0.059_461_501, 1e-8);
    assert_near(mistaken, 0.472_181_288, 1e-8);
    assert_near(risks(&settled(&independent.option("distribution", "normal")))[0], 0.058_200_534, 1e-8);
}

#[test]
fn serial_correlation_is_allowed_for_and_matches_a_simulation_in_r() {
    let request = escapements(include_str!("../../examples/percentile-goal/buskin.csv"))
        .option("goal_lower", 10_000)
        .option("drop", 0.25);
    // From 4 million years, with the drop added to the intercept. The margin is four Monte Carlo errors.
    let [unneeded, mistaken] = risks(&settled(&request));
    assert_near(unneeded, 0.0847, 0.005);
    assert_near(mistaken, 1.0 - 0.325, 0.008);
}

#[test]
fn with_no_goal_the_risks_are_made_equal() {
    let [unneeded, mistaken] = risks(&settled(&example("risk-goal", "simulated").option("goal_lower", "")));
    assert_near(unneeded, mistaken, 0.005);
}

/// With one low year, a goal's risk is that of a prediction limit.
#[test]
fn a_goal_with_a_small_risk_covers_the_next_year() {
    let (count, mut held) = (trials(2000, 10_000), 0.0);
    for seed in 0..count as u64 {
        let mut chance = Chance::new(seed);
        let mut fish = || 3000.0 * chance.normal(0.0, 0.6).exp();
        let rows: String = (2001..2009).map(|year| format!("{year},{:.1}\n", fish())).collect();
        let request = escapements(format!("year,escapement\n{rows}"))
            .option("low_years", 1)
            .option("years", "all")
            .option("ar1", false);
        held += f64::from(risks(&run(&request.option("goal_lower", fish())))[0] > 0.05);
    }
    measured(
        "risk-goal",
        "A new year is above the goal whose risk is 5%, from eight years with ar1 off",
        0.95,
        held / count as f64,
        count,
    )
    .assert_nominal();
}

#[test]
fn a_short_or_trending_series_has_risks_with_wide_intervals() {
    let trend = rows("year,escapement", 20, |at| format!("{},{}", 2000 + at, 9000 - 400 * at + 50 * (at % 2)));
    for table in ["year,escapement\n2001,5000\n2002,4100\n2003,9000\n2004,7000\n2005,4400", &trend] {
        let report = run(&escapements(table).option("goal_lower", 4000));
        let risk = find(&report, "unneeded_action", &[]);
        assert!(holds(risk, risk.value) && risk.upper > Some(0.3) && report.summary.contains("interval"), "{risk:?}");
    }
}

#[test]
fn a_zero_is_refused_with_its_place() {
    assert_refused(
        &escapements("year,escapement\n2001,5\n2002,0\n2003,9\n2004,7\n2005,4"),
        &["row 3", "escapement", "zero", "blank"],
    );
}
