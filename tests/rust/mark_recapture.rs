use crate::common::*;
use fishwheel::Request;

fn experiments(csv: &str) -> Request {
    Request::new("mark-recapture").table("experiments", csv)
}

#[test]
fn bailey_from_tags_matches_russian_river() {
    let report = run(&example("mark-recapture", "russian-river"));
    for (year, value, se) in [("2006", 130_508.0, 22_561.0), ("2007", 110_512.0, 12_354.0), ("2008", 92_358.0, 7_692.0)]
    {
        let abundance = find(&report, "abundance", &[("year", year)]);
        assert_near(abundance.value, value, 0.5);
        assert_near(abundance.se, se, 1.0);
    }
}

#[test]
fn bailey_from_printed_marks_matches_russian_river() {
    let table = "year,marked,marked_se,examined,recaptured\n2006,231,34,89160,156\n2007,533,46,53068,250\n2008,433,22,46638,218";
    let report = run(&experiments(table).option("estimator", "bailey"));
    for (year, value, se) in [("2006", 131_186.0, 21_891.0), ("2007", 112_692.0, 12_016.0), ("2008", 92_213.0, 7_767.0)]
    {
        let abundance = find(&report, "abundance", &[("year", year)]);
        assert_near(abundance.value, value, 0.5);
        assert_near(abundance.se, se, 1.0);
    }
}

#[test]
fn textbook_cases_match_to_their_last_digit() {
    let Some(file) = shared("public/mark-recapture/closed_known_answers.csv") else { return };
    for case in records(file) {
        let table = format!("marked,examined,recaptured\n{},{},{}", case["marked"], case["caught"], case["recaptured"]);
        let interval = if case["source"].starts_with("Krebs") { "fraction" } else { "normal" };
        let report =
            run(&experiments(&table).option("estimator", case["method"].as_str()).option("interval", interval));
        let found = find(&report, "abundance", &[]);
        // Seber builds his limits from the SE after rounding it, so that rounding is repeated here.
        let shift = case["SE"].parse().map_or(0.0, |printed: f64| 1.96 * (printed - found.se.unwrap()));
        let (lower, upper) = (found.lower.map(|lower| lower - shift), found.upper.map(|upper| upper + shift));
        for (column, actual) in [("N", Some(found.value)), ("SE", found.se), ("lower95", lower), ("upper95", upper)] {
            if let Ok(expected) = case[column].parse() {
                let decimals = case[column].split_once('.').map_or(0, |(_, decimals)| decimals.len());
                assert_near(actual, expected, 10f64.powi(-(decimals as i32)));
            }
        }
    }
}

/// Expected limits are from SciPy: `hypergeom` or `binom` log-probabilities, `minimize_scalar` and `brentq`.
#[test]
fn profile_limits_match_scipy() {
    for (estimator, row, lower, upper) in [
        ("chapman", "948,0,421,167", 2_158.59, 2_674.04),
        ("petersen", "948,0,421,167", 2_135.48, 2_703.36),
        ("bailey", "433,22,46638,218", 78_635.97, 109_536.95),
    ] {
        let report =
            run(&experiments(&format!("marked,marked_se,examined,recaptured\n{row}")).option("estimator", estimator));
        assert_near(find(&report, "abundance", &[]).lower, lower, 0.1);
        assert_near(find(&report, "abundance", &[]).upper, upper, 0.1);
    }
}

#[test]
fn survival_is_weighted_by_passage() {
    let request = experiments("tags_applied,examined,recaptured\n1000,500,50")
        .table("radio_tags", "week,tagged,resumed,passage\n1,21,21,1000\n2,26,13,3000");
    let report = run(&request);
    assert_near(find(&report, "survival", &[]).value, 0.25 + 0.75 * 0.5, 1e-12);
    // The first week has the variance of beta(21½, ½).
    let se = (0.75 * 0.1_f64).hypot(0.25 * (21.5 * 0.5 / (22.0 * 22.0 * 23.0_f64)).sqrt());
    assert_near(find(&report, "survival", &[]).se, se, 1e-12);
    assert_near(find(&report, "marks", &[]).se, 1_000.0 * se, 1e-9);
}

#[test]
fn an_interval_never_goes_below_the_fish_seen() {
    for interval in ["profile", "normal", "fraction"] {
        for estimator in ["chapman", "bailey", "petersen"] {
            for (row, seen) in [("20,30,1", 49.0), ("20,30,20", 30.0), ("30,20,20", 30.0), ("1,1,1", 1.0)] {
                let table = format!("marked,examined,recaptured\n{row}");
                let report = run(&experiments(&table).option("interval", interval).option("estimator", estimator));
                assert!(find(&report, "abundance", &[]).lower.unwrap() >= seen - 1e-9, "{interval} {estimator} {row}");
            }
        }
    }
}

#[test]
fn a_census_is_summed_up_without_an_empty_interval() {
    let table = "marked,examined,recaptured\n100,100,100";
    assert!(run(&experiments(table)).summary.starts_with("There were 100 fish, with"));
    assert!(!run(&Request::new("stratified-mark-recapture").table("recaptures", table)).summary.contains("interval"));
}

#[test]
fn few_recaptures_bring_a_warning() {
    assert!(has_notice(&run(&experiments("marked,examined,recaptured\n500,149,4")), "warning", "too few recaptures"));
    assert!(run(&experiments("marked,examined,recaptured\n500,149,40")).notices.is_empty());
}

#[test]
fn unused_columns_are_listed() {
    assert!(has_notice(&run(&experiments("marked,examined,recaptured,crew\n500,149,40,A")), "note", "\"crew\""));
}

#[test]
fn bad_input_is_refused_at_its_cell() {
    for (table, row, column, part) in [
        ("marked,examined,recaptured\n100,many,5", 2, "examined", "many"),
        ("marked,examined\n100,100", 1, "recaptured", "missing"),
        ("marked,examined,recaptured\n10,100,11", 2, "recaptured", "than marked fish"),
        ("marked,examined,recaptured\n100,10,11", 2, "recaptured", "than fish examined"),
        ("marked,examined,recaptured\n100,100,0", 2, "recaptured", "no recaptures"),
        ("marked,examined,recaptured\n100,-100,5", 2, "examined", "negative"),
        ("marked,examined,recaptured\n100,100,", 2, "recaptured", "empty"),
        ("tags_applied,survival,examined,recaptured\n100,1.2,100,5", 2, "survival", "1.2"),
        ("marked,survival,examined,recaptured\n100,0.9,100,5", 2, "marked", "unclear"),
        ("tags_applied,survival,examined,recaptured\n100,0.9,100,5\n100,,100,5", 3, "survival", "empty"),
        ("year,marked,examined,recaptured\n2006,100,100,5\n2006,90,90,9", 3, "year", "row 2"),
    ] {
        assert_refused(
            &experiments(table),
            &["\"experiments\"", &format!("row {row}"), &format!("\"{column}\""), part],
        );
    }
}
