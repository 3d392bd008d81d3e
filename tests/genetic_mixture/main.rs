#[path = "../common/mod.rs"]
mod common;

mod baseline;
mod files;
mod models;
mod published;
mod quality;
mod simulate;
mod strata;

use common::*;
use fishwheel::{Report, Request};
use serde_json::Value;

/// With short chains, which is enough wherever a test is not about the sampler.
fn analysis(baseline: impl Into<Vec<u8>>, mixture: impl Into<Vec<u8>>) -> Request {
    Request::new("genetic-mixture").table("baseline", baseline).table("mixture", mixture).option("sweeps", 400)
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
