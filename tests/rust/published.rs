use crate::common::*;
use fishwheel::{Report, Request};
use serde_json::{Value, json};

fn check(report: &Report, name: &str, keys: &[(&str, &str)]) -> Value {
    json!(find(report, name, keys))["published"].clone()
}

/// Petersen's estimate from these counts is exactly 6,534.
fn exact(published: &str) -> Request {
    let table = format!("marked,examined,recaptured,published_abundance\n1089,600,100,\"{published}\"");
    Request::new("mark-recapture").table("experiments", table).option("estimator", "petersen")
}

#[test]
fn russian_river_2006_is_within_rounding() {
    let report = run(&example("mark-recapture", "russian-river"));
    let found = check(&report, "abundance", &[("year", "2006")]);
    assert_eq!((&found["verdict"], &found["value"]), (&json!("within_rounding"), &json!(131_406.0)));
    // 0.036 and 0.93 may each be half a digit out.
    let reach = 130_508.0 * (0.0005 / 0.036 + 0.005 / 0.93);
    assert_near(found["lower"].as_f64(), 130_508.0 - reach, 1.0);
    assert_near(found["upper"].as_f64(), 130_508.0 + reach, 1.0);
    assert_near(found["gap"].as_f64(), 131_406.0 - 130_508.0, 1.0);
    assert_eq!(found["se"]["value"], 21_870.0);
    assert!(!has_notice(&report, "warning", "does not follow"));
}

#[test]
fn a_published_number_has_its_own_rounding() {
    for (published, verdict) in [
        ("6,534", "agrees"),
        ("6,530", "agrees"),
        ("6.5e3", "agrees"),
        ("6,535", "does_not_follow"),
        ("6,540", "does_not_follow"),
        ("7,000", "does_not_follow"),
        ("6,530.0", "does_not_follow"),
    ] {
        let report = run(&exact(published));
        assert_eq!(check(&report, "abundance", &[])["verdict"], verdict, "{published}");
        assert_eq!(has_notice(&report, "warning", "does not follow"), verdict == "does_not_follow");
    }
}

#[test]
fn the_message_gives_the_size_of_the_gap() {
    let message = check(&run(&exact("6,634")), "abundance", &[])["message"].to_string();
    assert!(message.contains("It is 100 (1.5%) higher."), "{message}");
}

#[test]
fn rows_with_no_key_are_matched_in_order() {
    let table = "marked,examined,recaptured,Published abundance\n100,100,20,500\n100,100,10,900";
    let report = run(&Request::new("mark-recapture").table("experiments", table).option("estimator", "petersen"));
    assert_eq!(check(&report, "abundance", &[("label", "1")])["verdict"], "agrees");
    assert_eq!(check(&report, "abundance", &[("label", "2")])["verdict"], "does_not_follow");
}

#[test]
fn what_matches_no_estimate_is_listed() {
    let table = "marked,examined,recaptured,published_biomass,published_abundance\n100,100,20,5,see text";
    let report = run(&Request::new("mark-recapture").table("experiments", table));
    assert!(has_notice(&report, "note", "No one estimate matches column \"published_biomass\""));
    assert!(has_notice(&report, "note", "no number to check in row 2"));
}

#[test]
fn a_typed_number_is_matched_by_its_keys() {
    let request = example("mark-recapture", "russian-river");
    let report = run(&request
        .clone()
        .option("published.abundance[year=2007]", "150,000 (SE 12,354)")
        .option("published.abundance[year=1999]", 5));
    let found = check(&report, "abundance", &[("year", "2007")]);
    assert_eq!((&found["verdict"], &found["se"]["agrees"]), (&json!("does_not_follow"), &json!(true)));
    assert!(has_notice(&report, "note", "abundance[year=1999]"));
    assert_refused(
        &request.option("published.abundance[year=2007]", "lots"),
        &["option \"published.abundance[year=2007]\""],
    );
}

#[test]
fn the_message_keeps_the_published_digits() {
    let message =
        check(&run(&example("run-accounting", "kenai")), "harvest_rate", &[("year", "2006")])["message"].clone();
    assert_eq!(message, "Agrees: published 54%, computed 53.7%.");
}

#[test]
fn a_percentage_may_be_typed_with_or_without_its_sign() {
    for (typed, verdict) in [
        ("43.0%", "agrees"),
        ("43", "agrees"),
        ("0.43", "agrees"),
        ("0.43%", "does_not_follow"),
        ("16.4", "does_not_follow"),
    ] {
        let report = run(&example("run-accounting", "buskin").option("published.harvest_rate", typed));
        assert_eq!(check(&report, "harvest_rate", &[("year", "2014")])["verdict"], verdict, "{typed}");
    }
}

#[test]
fn with_no_rounding_range_a_small_gap_is_not_called_an_error() {
    let option = "published.forecast[model=recent-average,year=2007]";
    for (typed, conclusive) in [("64,555", false), ("70,555", true)] {
        let report = run(&example("brood-table", "kenai").option(option, typed));
        let found = check(&report, "forecast", &[("model", "recent-average"), ("year", "2007")]);
        assert_eq!((&found["conclusive"], &found["lower"]), (&json!(conclusive), &Value::Null));
        assert_eq!(has_notice(&report, "warning", "does not follow"), conclusive);
    }
}

#[test]
fn a_figure_is_read_as_a_sentence_quotes_it() {
    for (typed, verdict, se) in [
        ("6,534 fish", "agrees", None),
        ("6.5 thousand", "agrees", None),
        ("0.007 million spawners", "agrees", None),
        ("0.008 million", "does_not_follow", None),
        ("6,534 (4,463–10,544)", "agrees", None),
        ("6,534 fish (95% CI 4,463 to 10,544)", "agrees", None),
        ("6.5 thousand (SE 0.6)", "agrees", Some(600.0)),
        ("6.5 thousand (SE 600)", "agrees", Some(600.0)),
    ] {
        let found = check(&run(&exact("").option("published.abundance", typed)), "abundance", &[]);
        assert_eq!((&found["verdict"], found["se"]["value"].as_f64()), (&json!(verdict), se), "{typed}");
    }
    assert_refused(&exact("").option("published.abundance", "6 dozen"), &["not a number"]);
    let fitted = run(&example("spawner-recruit", "buskin").option("published.s_msy", "6,000"));
    assert!(!check(&fitted, "s_msy", &[])["message"].as_str().unwrap().contains("seed"));
}
