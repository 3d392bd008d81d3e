use crate::common::*;
use fishwheel::{Report, Request};

fn escapements(values: &[&str]) -> Request {
    let rows: Vec<String> = values.iter().zip(2000..).map(|(value, year)| format!("{year},{value}")).collect();
    Request::new("percentile-goal").table("escapements", format!("year,escapement\n{}", rows.join("\n")))
}

#[track_caller]
fn assert_goal(report: &Report, lower: f64, upper: f64) {
    assert_near(find(report, "goal_lower", &[]).value, lower, 0.01);
    assert_near(find(report, "goal_upper", &[]).value, upper, 0.01);
}

#[test]
fn every_rule_matches_numpy_on_buskin() {
    let rules = [
        ("20-60", 9628.4, 13312.0),
        ("15-65", 8758.4, 14411.05),
        ("5-65", 7407.3, 14411.05),
        ("25-75", 9787.25, 15687.25),
    ];
    let default = run(&example("percentile-goal", "buskin"));
    for (rule, lower, upper) in rules {
        assert_goal(&run(&example("percentile-goal", "buskin").option("rule", rule)), lower, upper);
        assert_near(find(&default, "rule_lower", &[("rule", rule)]).value, lower, 0.01);
    }
    let years = ["years_below", "years_within", "years_above"].map(|name| find(&default, name, &[]).value);
    assert_eq!(years, [2.0, 16.0, 10.0]);
    assert_near(find(&default, "rule_lower", &[("rule", "s_msy")]).value, 5224.0, 0.01);
    assert_near(find(&default, "rule_upper", &[("rule", "s_msy")]).value, 10_448.0, 0.01);
}

#[test]
fn the_tier_follows_contrast_error_and_harvest() {
    let (wide, eightfold) = (escapements(&["1100", "100", "600"]), escapements(&["100", "450", "800"]));
    assert_goal(&run(&wide), 250.0, 750.0);
    assert_goal(&run(&wide.clone().option("measurement_error", "high")), 300.0, 700.0);
    assert_goal(&run(&eightfold.option("measurement_error", "high")), 135.0, 555.0);
    let fished_hard = run(&wide.option("harvest", "high"));
    assert_goal(&fished_hard, 350.0, 850.0);
    assert!(has_notice(&fished_hard, "warning", "not advised"));
}

#[test]
fn a_narrow_noisy_series_a_short_one_and_a_zero_are_warned_of() {
    let narrow = escapements(&["100", "200", "300"]);
    assert!(
        !has_notice(&run(&narrow), "warning", "not advised") && has_notice(&run(&narrow), "warning", "only 3 years")
    );
    assert!(has_notice(&run(&narrow.option("measurement_error", "high")), "warning", "not advised"));
    assert!(has_notice(&run(&escapements(&["0", "200", "300"])), "warning", "zero"));
}

#[test]
fn the_agency_layout_is_read_with_its_blank_years() {
    let Some(file) = shared("public/spawner-recruit/Sample_Esc_data_NA.csv") else { return };
    let report = run(&Request::new("percentile-goal").table("escapements", file));
    assert_goal(&report, 67_892.37, 150_299.03);
    assert!(has_notice(&report, "note", "2007"));
}

#[test]
fn bad_input_is_refused() {
    assert_refused(&escapements(&["5", "", "7"]), &["escapement", "at least 3"]);
    assert_refused(&escapements(&["0", "0", "0"]), &["escapement", "the same"]);
    assert_refused(&escapements(&["5", "-6", "7"]), &["row 3", "escapement"]);
    let reversed = escapements(&["5", "6", "7"]).option("goal_lower", 9).option("goal_upper", 2);
    assert_refused(&reversed, &["goal_lower", "Swap"]);
}

#[test]
fn a_header_that_speaks_of_surveys_takes_their_tier() {
    for (header, lower, upper) in [("Peak aerial count", 300.0, 700.0), ("Weir count", 250.0, 750.0)] {
        let csv = format!("year,{header}\n2000,1100\n2001,100\n2002,600");
        assert_goal(&run(&Request::new("percentile-goal").table("escapements", csv)), lower, upper);
    }
}
