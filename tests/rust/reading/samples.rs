//! Invented tables whose answers are known in closed form, and the checks that the tests of each kind share.

use crate::common::{assert_near, find, run};
use fishwheel::{Report, Request};

/// Twenty broods on the curve R = S × exp(1.5 − S / 10,000), whose errors cancel in pairs: `(year, spawners, return)`.
pub fn broods() -> Vec<(i32, f64, f64)> {
    let brood = |at: i32| {
        let spawners = f64::from(3_000 + 1_637 * (at / 2 * 7 % 10));
        (1990 + at, spawners, (spawners * (1.5 - spawners / 1e4 + if at % 2 == 0 { 0.3 } else { -0.3 }).exp()).round())
    };
    (0..20).map(brood).collect()
}

/// A return as three ages of whole fish.
pub fn by_age(fish: f64) -> [f64; 3] {
    let (young, old) = ((0.3 * fish).round(), (0.2 * fish).round());
    [young, fish - young - old, old]
}

pub fn table<Item>(header: &str, items: impl IntoIterator<Item = Item>, row: impl Fn(Item) -> String) -> String {
    [header.to_string()].into_iter().chain(items.into_iter().map(row)).collect::<Vec<_>>().join("\n")
}

pub fn curve(broods: String) -> Request {
    Request::new("spawner-recruit").table("broods", broods).option("refits", 100)
}

#[track_caller]
pub fn assert_true_curve(report: &Report) {
    assert_near(find(report, "ln_alpha", &[]).value, 1.5, 1e-3);
    assert_near(find(report, "beta", &[]).value, 1e-4, 1e-7);
}

/// The report of a request that raises a question holding `part`.
#[track_caller]
pub fn asked(request: &Request, part: &str) -> Report {
    let report = run(request);
    let is_asked = report.notices.iter().any(|notice| notice.severity == "warning" && notice.message.contains(part));
    assert!(report.provisional && is_asked, "{:#?}", report.notices);
    report
}

pub fn value(report: &Report, name: &str, keys: &[(&str, &str)]) -> f64 {
    find(report, name, keys).value
}
