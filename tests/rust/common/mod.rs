//! What the tests of every method share. They use the public API, as a user's program would.

pub mod cases;
pub mod coverage;
pub mod simulate;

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
    let report = fishwheel::run(request).unwrap_or_else(|error| panic!("{error}"));
    assert_sound(&report);
    report
}

/// Every report that any test makes is read for a gap in its sentences, and for limits that make no sense.
#[track_caller]
fn assert_sound(report: &Report) {
    for text in report.notices.iter().map(|notice| &notice.message).chain([&report.summary]) {
        let gaps = ["is .", "()", " – fish", "bout – ", "– to ", " to –", "NaN", " inf "];
        assert!(gaps.iter().all(|gap| !text.contains(gap)), "{text}");
    }
    for one in &report.estimates {
        assert!(one.lower.zip(one.upper).is_none_or(|(lower, upper)| lower <= upper + 1e-9 * upper.abs()), "{one:?}");
    }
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

/// The choices of the request's open questions, or of its refusal.
pub fn choices(request: &Request) -> Vec<serde_json::Value> {
    let holders = match fishwheel::run(request) {
        Ok(report) => {
            report.notices.iter().filter(|one| one.severity == "warning").map(|one| serde_json::json!(one)).collect()
        }
        Err(error) => serde_json::json!([error]),
    };
    holders.as_array().unwrap().iter().flat_map(|holder| holder["choices"].as_array().unwrap().clone()).collect()
}

/// The request after a click on this choice.
pub fn taking(request: &Request, choice: &serde_json::Value) -> Request {
    let mut next =
        if choice["merge"] == true { request.clone() } else { Request::new(choice["method"].as_str().unwrap()) };
    for (table, text) in choice["tables"].as_object().unwrap() {
        next = next.table(table, text.as_str().unwrap());
    }
    choice["options"].as_object().unwrap().iter().fold(next, |next, (name, value)| next.option(name, value.clone()))
}

/// The request after a click on the choice whose label holds `part`.
#[track_caller]
pub fn answered(request: &Request, part: &str) -> Request {
    let choices = choices(request);
    let choice = choices.iter().find(|choice| choice["label"].as_str().unwrap().contains(part));
    taking(request, choice.unwrap_or_else(|| panic!("no choice says {part:?}: {choices:#?}")))
}

/// The report of a request that raises no question.
#[track_caller]
pub fn settled(request: &Request) -> Report {
    let report = run(request);
    assert!(!report.provisional, "{:#?}", report.notices);
    report
}

/// The request after a click on the first hand-off to this method. One that merges is laid over `present`.
#[track_caller]
pub fn handed_onto(report: &Report, method: &str, present: &Request) -> Request {
    let handoffs = serde_json::json!(report)["handoffs"].clone();
    let found = handoffs.as_array().unwrap().iter().find(|handoff| handoff["method"] == method);
    taking(present, found.unwrap_or_else(|| panic!("nothing is handed on to {method}")))
}

#[track_caller]
pub fn handed(report: &Report, method: &str) -> Request {
    handed_onto(report, method, &Request::new(method))
}

/// The note that holds `part`, and the request after a click on its button.
#[track_caller]
pub fn advised(request: &Request, part: &str) -> (String, Request) {
    let notices = run(request).notices;
    let note = notices.iter().find(|one| one.severity == "note" && one.message.contains(part));
    let note = note.unwrap_or_else(|| panic!("no note says {part:?}: {notices:#?}"));
    (note.message.clone(), taking(request, &serde_json::json!(note)["choices"][0]))
}

/// With few draws, for a test that is not of the sampler.
pub fn hasty(method: &str, request: Request) -> Request {
    match method {
        "state-space" => request.option("chains", 2).option("draws", 100).option("warm_up", 100),
        "genetic-mixture" => request.option("sweeps", 200),
        "spawner-recruit" => request.option("refits", 100),
        _ => request,
    }
}

pub fn holds(estimate: &Reported, truth: f64) -> bool {
    estimate.lower.is_none_or(|lower| lower <= truth) && estimate.upper.is_none_or(|upper| truth <= upper)
}

pub fn rows(header: &str, count: u32, row: impl Fn(u32) -> String) -> String {
    [header.into()].into_iter().chain((0..count).map(row)).collect::<Vec<String>>().join("\n")
}
