//! Runs a folder of tests/cases, whose cases.json gives each table's right answer.

use super::{choices, handed, settled, taking};
use fishwheel::{Report, Request};
use serde_json::{Value, json};

const MOST_CLICKS: usize = 2;
const MOST_CHOICES: usize = 12;

/// The name of a folder.
pub struct Cases(pub &'static str);

fn with_options(request: Request, parts: &Value) -> Request {
    let options = parts["options"].as_object().cloned().unwrap_or_default();
    options.into_iter().fold(request, |request, (name, value)| request.option(&name, value))
}

impl Cases {
    pub fn file(&self, name: &str) -> Vec<u8> {
        std::fs::read(format!("{}/tests/cases/{}/{name}", env!("CARGO_MANIFEST_DIR"), self.0)).unwrap()
    }

    pub fn all(&self) -> Vec<Value> {
        serde_json::from_slice(&self.file("cases.json")).unwrap()
    }

    /// After the hand-offs in `then`.
    pub fn request(&self, method: &Value, parts: &Value) -> Request {
        let tables = parts["tables"].as_object().cloned().unwrap_or_default();
        let with_table = |request: Request, (table, name): (&String, &Value)| {
            request.table(table, self.file(name.as_str().unwrap()))
        };
        let first = with_options(tables.iter().fold(Request::new(method.as_str().unwrap()), with_table), parts);
        let follow = |request: Request, step: &Value| {
            with_options(handed(&settled(&request), step["method"].as_str().unwrap()), step)
        };
        parts["then"].as_array().into_iter().flatten().fold(first, follow)
    }

    fn is_suggested(&self, case: &Value, first: usize) -> bool {
        let file = case["tables"].as_object().unwrap().values().next().unwrap().as_str().unwrap();
        fishwheel::suggest(self.file(file)).unwrap().iter().take(first).any(|one| case["method"] == one.method)
    }

    pub fn check(&self, kind: &str) {
        let fails = |case: &&Value| {
            let given = self.request(&case["method"], case);
            let twin = case.get("like").map(|like| settled(&self.request(&case["method"], like)));
            let clicks = if case["may_ask"] == true { MOST_CLICKS } else { 0 };
            case["warns"].as_str().is_some_and(|pattern| !says(&given, pattern))
                || case["never_warns"].as_str().is_some_and(|pattern| says(&given, pattern))
                || (case["no_question"] == true && fishwheel::run(&given).is_ok_and(|report| report.provisional))
                || case["suggested"].as_u64().is_some_and(|first| !self.is_suggested(case, first as usize))
                || (case.get("expect").is_some() && !is_right(&given, case, twin.as_ref(), clicks))
        };
        let cases = self.all();
        let of_kind = cases.iter().filter(|case| kind_of(case) == kind);
        assert_eq!(of_kind.filter(fails).map(|case| &case["what"]).collect::<Vec<_>>(), [&Value::Null; 0]);
    }
}

pub fn kind_of(case: &Value) -> String {
    case["what"].as_str().unwrap().split(':').next().unwrap().replace('-', "_")
}

/// A test for each kind of case in the folder.
#[macro_export]
macro_rules! kinds {
    ($cases:expr; $($kind:ident),*) => {
        $(#[test] fn $kind() { $cases.check(stringify!($kind)) })*

        #[test]
        fn every_case_is_of_a_kind_that_is_checked() {
            for case in $cases.all() {
                assert!([$(stringify!($kind)),*].contains(&$crate::common::cases::kind_of(&case).as_str()), "{case}");
            }
        }
    };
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
        if wanted["absent"] == true {
            return found(report, wanted).is_none();
        }
        let value = wanted["value"].as_f64().or_else(|| found(twin?, wanted));
        let reach = |value: f64| wanted["within"].as_f64().unwrap_or(0.001) * value.abs();
        let range = value.map(|value| value - reach(value)..=value + reach(value));
        let range =
            range.unwrap_or_else(|| wanted["between"][0].as_f64().unwrap()..=wanted["between"][1].as_f64().unwrap());
        found(report, wanted).map_or(wanted["or_absent"] == true, |got| range.contains(&got))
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
