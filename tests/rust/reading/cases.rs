//! The invented tables of tests/cases/reading, each with its right answer in cases.json.

use crate::common::cases::Cases;
use crate::common::taking;
use fishwheel::Report;
use serde_json::json;

const CASES: Cases = Cases("reading");

#[test]
fn each_choice_closes_its_question_and_the_first_changes_nothing() {
    let numbers = |report: &Report| report.estimates.iter().map(|one| (one.value, one.se)).collect::<Vec<_>>();
    let mut asked = 0;
    for case in CASES.all() {
        let given = CASES.request(&case["method"], &case);
        let given =
            if case["method"] == "state-space" { given.option("draws", 100).option("warm_up", 100) } else { given };
        let Ok(report) = fishwheel::run(&given) else { continue };
        for notice in json!(report.notices).as_array().unwrap().iter().filter(|one| one["severity"] == "warning") {
            for (at, choice) in notice["choices"].as_array().unwrap().iter().enumerate() {
                let after = fishwheel::run(&taking(&given, choice));
                let is_open = |after: &Report| after.notices.iter().any(|own| notice["message"] == own.message);
                assert!(!after.as_ref().is_ok_and(is_open), "{choice}");
                assert!(at > 0 || numbers(&after.unwrap()) == numbers(&report), "{choice}");
                asked += usize::from(at == 0);
            }
        }
    }
    assert!(asked >= 15, "{asked}");
}

crate::kinds!(CASES; ages, sums, broods, columns, rows, sense, days, workbooks, html, csv, genotypes);
