//! What the tests of every method share. They use the public API, as a user's program would.
#![allow(dead_code, reason = "each test binary uses its own few of these")]

use fishwheel::{Report, Reported, Request};
use std::path::Path;

/// A request holding one of the catalogue's examples.
pub fn example(method: &str, name: &str) -> Request {
    let named = |list: &serde_json::Value, name: &str| {
        list.as_array().unwrap().iter().find(|item| item["name"] == name).unwrap_or_else(|| panic!("no {name}")).clone()
    };
    let example = named(&named(&fishwheel::methods(), method)["examples"], name);
    let mut request = Request::new(method);
    for (table, text) in example["tables"].as_object().unwrap() {
        request = request.table(table, text.as_str().unwrap());
    }
    example["options"]
        .as_object()
        .unwrap()
        .iter()
        .fold(request, |request, (name, value)| request.option(name, value.clone()))
}

#[track_caller]
pub fn run(request: &Request) -> Report {
    fishwheel::run(request).unwrap_or_else(|error| panic!("{error}"))
}

/// The one estimate with this name and exactly these keys.
#[track_caller]
pub fn find<'a>(report: &'a Report, name: &str, keys: &[(&str, &str)]) -> &'a Reported {
    let has_keys = |estimate: &Reported| {
        estimate.keys.len() == keys.len()
            && keys.iter().all(|(key, value)| estimate.keys.get(*key).is_some_and(|own| own == value))
    };
    let found: Vec<&Reported> =
        report.estimates.iter().filter(|estimate| estimate.name == name && has_keys(estimate)).collect();
    assert_eq!(found.len(), 1, "estimates called {name} with keys {keys:?}");
    found[0]
}

#[track_caller]
pub fn assert_near(actual: impl Into<Option<f64>>, expected: f64, tolerance: f64) {
    let actual = actual.into().expect("a value");
    assert!((actual - expected).abs() <= tolerance, "{actual} is not within {tolerance} of {expected}");
}

/// The request is refused with a message that holds every one of `parts`.
#[track_caller]
pub fn assert_refused(request: &Request, parts: &[&str]) {
    let message = fishwheel::run(request).map(|report| report.summary).expect_err("a refusal").to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message:?} lacks one of {parts:?}");
}

/// Whether a notice of this severity, `warning` or `note`, holds `part`.
pub fn has_notice(report: &Report, severity: &str, part: &str) -> bool {
    report.notices.iter().any(|notice| notice.severity == severity && notice.message.contains(part))
}

/// A file of other people's data from the `shared` folder beside the project. Without it the test says it is skipped.
pub fn shared(path: &str) -> Option<Vec<u8>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    if !folder.is_dir() {
        // Written past the test harness, which hides what a passing test prints.
        let test = std::thread::current().name().unwrap_or_default().to_string();
        std::io::Write::write_all(
            &mut std::io::stderr(),
            format!("skipped: {test} needs ../shared/{path}\n").as_bytes(),
        )
        .unwrap();
        return None;
    }
    Some(std::fs::read(folder.join(path)).unwrap_or_else(|error| panic!("{path}: {error}")))
}

/// The rows of a plain CSV, each by its headers.
pub fn records(csv: impl AsRef<[u8]>) -> Vec<std::collections::HashMap<String, String>> {
    csv::Reader::from_reader(csv.as_ref()).deserialize().map(Result::unwrap).collect()
}
