mod baseline;
mod codes;
mod files;
mod known;
mod layouts;
mod models;
mod published;
mod quality;
mod simulate;
mod strata;
mod swaps;

use crate::common::*;
use fishwheel::{Report, Request};
use serde_json::Value;

/// With short chains, which is enough wherever a test is not about the sampler.
fn analysis(baseline: impl Into<Vec<u8>>, mixture: impl Into<Vec<u8>>) -> Request {
    Request::new("genetic-mixture").table("baseline", baseline).table("mixture", mixture).option("sweeps", 400)
}

/// One short chain, for comparing with a clean twin.
fn brief(baseline: impl Into<Vec<u8>>, mixture: impl Into<Vec<u8>>) -> Request {
    analysis(baseline, mixture).option("sweeps", 100).option("chains", 1)
}

/// The same genotypes give the same draws, and no question is open.
#[track_caller]
fn assert_twins(request: &Request, clean: &Request) {
    assert_eq!(proportions(&settled(request)), proportions(&settled(clean)));
}

/// A question is open, and each of its choices closes it.
#[track_caller]
fn assert_asks(request: &Request) {
    let choices = choices(request);
    assert!((2..=12).contains(&choices.len()), "{choices:#?}");
    assert_eq!(proportions(&settled(&taking(request, &choices[0]))), proportions(&run(request)));
    for choice in &choices[1..] {
        settled(&taking(request, choice));
    }
}

fn proportion(report: &Report, mixture: &str, group: &str) -> f64 {
    find(report, "proportion", &[("mixture", mixture), ("group", group)]).value
}

fn proportions(report: &Report) -> Vec<f64> {
    report.estimates.iter().filter(|one| one.name == "proportion").map(|one| one.value).collect()
}

/// The rows of a table of results, or none if there is no such table.
fn rows(report: &Report, name: &str) -> Vec<Vec<Value>> {
    let report = serde_json::json!(report);
    let table = report["tables"].as_array().unwrap().iter().find(|table| table["name"] == name);
    table.map_or(Vec::new(), |table| serde_json::from_value(table["rows"].clone()).unwrap())
}
