//! The invented tables of tests/cases/reading, each with its right answer in cases.json.

use crate::common::{choices, taking};
use fishwheel::{Report, Request};
use serde_json::{Value, json};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/reading/");
const MOST_CLICKS: usize = 2;
const MOST_CHOICES: usize = 12;

fn request(method: &Value, parts: &Value) -> Request {
    let pairs = |part: &str| parts[part].as_object().cloned().unwrap_or_default();
    let file = |name: &Value| std::fs::read(format!("{FOLDER}{}", name.as_str().unwrap())).unwrap();
    let request = Request::new(method.as_str().unwrap());
    let request = pairs("tables").iter().fold(request, |request, (table, name)| request.table(table, file(name)));
    pairs("options").into_iter().fold(request, |request, (name, value)| request.option(&name, value))
}

/// A field of the estimate with that name and those keys, and the fewest others.
fn found(report: &Report, wanted: &Value) -> Option<f64> {
    let keys = wanted["keys"].as_object().cloned().unwrap_or_default();
    let named = report.estimates.iter().filter(|one| wanted["estimate"] == one.name);
    let keyed = named.filter(|one| keys.iter().all(|(key, value)| one.keys.get(key).is_some_and(|own| value == own)));
    json!(keyed.min_by_key(|one| one.keys.len())?)[wanted["field"].as_str().unwrap_or("value")].as_f64()
}

fn is_right(request: &Request, case: &Value, twin: Option<&Report>, clicks: usize) -> bool {
    let holds = |report: &Report, wanted: &Value| {
        let value = wanted["value"].as_f64().or_else(|| found(twin?, wanted));
        let reach = |value: f64| wanted["within"].as_f64().unwrap_or(0.001) * value.abs();
        let range = value.map(|value| value - reach(value)..=value + reach(value));
        let range =
            range.unwrap_or_else(|| wanted["between"][0].as_f64().unwrap()..=wanted["between"][1].as_f64().unwrap());
        found(report, wanted).is_some_and(|got| range.contains(&got))
    };
    if fishwheel::run(request)
        .is_ok_and(|report| case["expect"].as_array().unwrap().iter().all(|wanted| holds(&report, wanted)))
    {
        return true;
    }
    let offered = if clicks > 0 { choices(request) } else { Vec::new() };
    offered.len() <= MOST_CHOICES
        && offered.iter().any(|choice| is_right(&taking(request, choice), case, twin, clicks - 1))
}

/// Whether a warning or the refusal matches a pattern of the form `a|b` or `a(b|c)`.
fn says(request: &Request, pattern: &str) -> bool {
    let messages = match fishwheel::run(request) {
        Ok(report) => {
            report.notices.into_iter().filter(|one| one.severity == "warning").map(|one| one.message).collect()
        }
        Err(error) => vec![error.to_string()],
    };
    let (stem, endings) = pattern.trim_end_matches(')').split_once('(').unwrap_or(("", pattern));
    messages
        .iter()
        .any(|message| endings.split('|').any(|ending| message.to_lowercase().contains(&format!("{stem}{ending}"))))
}

fn all_cases() -> Vec<Value> {
    serde_json::from_slice(&std::fs::read(format!("{FOLDER}cases.json")).unwrap()).unwrap()
}

fn check(kind: &str) {
    let fails = |case: &&Value| {
        let given = request(&case["method"], case);
        let twin = case.get("like").map(|like| crate::common::settled(&request(&case["method"], like)));
        let clicks = if case["may_ask"] == true { MOST_CLICKS } else { 0 };
        case["warns"].as_str().is_some_and(|pattern| !says(&given, pattern))
            || case["never_warns"].as_str().is_some_and(|pattern| says(&given, pattern))
            || (case.get("expect").is_some() && !is_right(&given, case, twin.as_ref(), clicks))
    };
    let cases = all_cases();
    let of_kind = cases.iter().filter(|case| case["what"].as_str().unwrap().starts_with(&format!("{kind}:")));
    assert_eq!(of_kind.filter(fails).map(|case| &case["what"]).collect::<Vec<_>>(), [&Value::Null; 0]);
}

#[test]
fn each_choice_closes_its_question_and_the_first_changes_nothing() {
    let numbers = |report: &Report| report.estimates.iter().map(|one| (one.value, one.se)).collect::<Vec<_>>();
    let mut asked = 0;
    for case in all_cases() {
        let given = request(&case["method"], &case);
        let given =
            if case["method"] == "state-space" { given.option("draws", 100).option("warm_up", 100) } else { given };
        let Ok(report) = fishwheel::run(&given) else { continue };
        for notice in json!(report.notices).as_array().unwrap() {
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

macro_rules! kinds {
    ($($kind:ident),*) => {
        $(#[test] fn $kind() { check(stringify!($kind)) })*

        #[test]
        fn every_case_is_of_a_kind_that_is_checked() {
            for case in all_cases() {
                assert!([$(stringify!($kind)),*].contains(&case["what"].as_str().unwrap().split(':').next().unwrap()), "{case}");
            }
        }
    };
}

kinds!(ages, sums, broods, columns, rows, sense, days, workbooks, html, csv, genotypes);
