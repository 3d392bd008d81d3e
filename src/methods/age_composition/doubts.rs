//! Reasons that the numbers may mislead, gathered so that each makes one warning however many years it touches.

use super::groups::Group;
use crate::report::Report;
use crate::text::sentence_list;
use std::collections::BTreeMap;

/// For each problem, the title of each group that has it, and any detail.
#[derive(Default)]
pub(super) struct Doubts(BTreeMap<&'static str, Vec<(String, String)>>);

impl Doubts {
    pub fn add(&mut self, group: &Group, problem: &'static str, detail: impl ToString) {
        self.0.entry(problem).or_default().push((group.title(), detail.to_string()));
    }

    pub fn write(self, report: &mut Report, several: bool) {
        for (problem, places) in self.0 {
            let place = |(title, detail): (String, String)| match (several, detail.is_empty()) {
                (true, true) => title,
                (true, false) => format!("{title} ({detail})"),
                (false, _) => detail,
            };
            let places = sentence_list(places.into_iter().map(place));
            report.warn(if places.is_empty() { format!("{problem}.") } else { format!("{problem}: {places}.") });
        }
    }
}
