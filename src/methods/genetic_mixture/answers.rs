//! The lists that hold the answers to questions about genotypes.

use crate::choice::Choice;
use crate::method::Options;
use serde_json::Value;

/// The items of a list option, or of a table's setting.
pub(super) fn listed(options: &Options, option: &str) -> Vec<String> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), |text| text.trim().into());
    match options.resolved().get(option) {
        None | Some(Value::Null) => Vec::new(),
        Some(Value::Array(items)) => items.iter().map(text).collect(),
        Some(value) => table::items(&text(value)).map(String::from).collect(),
    }
}

/// Makes the choice add `items` to a list, so that earlier answers stand.
pub(super) fn adding(choice: Choice, options: &Options, option: &str, items: &[String]) -> Choice {
    let mut all = listed(options, option);
    all.extend_from_slice(items);
    if items.is_empty() { choice } else { choice.option(option, all.join("; ")) }
}

pub(super) fn dropping(options: &Options, loci: &[String]) -> Choice {
    let label = if loci.len() == 1 { "Leave this locus out" } else { "Leave these loci out" };
    adding(Choice::new(label), options, "drop_loci", loci)
}
