//! Reasons that the numbers may mislead, gathered so that each makes one warning however many years it touches.

use super::analysis::Analysis;
use super::estimator::Design;
use super::groups::Group;
use crate::report::Format::Percent;
use crate::report::{Report, sentence_list};
use crate::stats::summary::Sorted;
use std::collections::BTreeMap;

/// A length this many times above or below the median is more likely a slip, or other units, than a fish.
const ODD_LENGTH: f64 = 4.0;
const FEWEST_AGED: f64 = 30.0;

/// For each problem, the title of each group that has it, and any detail.
#[derive(Default)]
pub(super) struct Doubts(BTreeMap<&'static str, Vec<(String, String)>>);

impl Doubts {
    pub fn add(&mut self, group: &Group, problem: &'static str, detail: impl ToString) {
        self.0.entry(problem).or_default().push((group.title(), detail.to_string()));
    }

    pub fn look_over(&mut self, analysis: &Analysis, design: Design, totals_given: bool) {
        let group = analysis.group;
        let compositions = [&analysis.by_age, &analysis.by_sex, &analysis.by_both].into_iter().flatten();
        let pooled: Vec<&String> = compositions.flat_map(|composition| &composition.pooled).collect();
        let thin: Vec<_> = analysis.strata.iter().filter(|stratum| pooled.contains(&&stratum.name)).collect();
        if let Some(total) = analysis.total.as_ref().filter(|_| !thin.is_empty()) {
            let share =
                thin.iter().filter_map(|stratum| stratum.total.as_ref()).map(|own| own.value() / total.value()).sum();
            let problem = match design.season_fills {
                true => {
                    "Strata with too few samples are pooled with the rest of the season, which the SEs do not allow for"
                }
                false => {
                    "Strata with too few samples are pooled with the nearest sampled one, which the SEs do not allow for"
                }
            };
            let names = sentence_list(thin.iter().map(|stratum| &stratum.name));
            self.add(group, problem, format!("{names}, with {} of the fish", Percent(1).text(share)));
        }
        if analysis.total.is_none() && (totals_given || analysis.strata.len() > 1) {
            self.add(group, "There is no total, so the samples are pooled without weights", "");
        }
        match &analysis.by_age {
            None if totals_given || !analysis.ages.is_empty() => {
                self.add(group, "Under two fish were aged, so there is no age composition", "")
            }
            Some(by_age) if by_age.sampled < FEWEST_AGED => {
                self.add(group, "So few fish were aged that rare ages may be missed", by_age.sampled)
            }
            _ => {}
        }
        let lengths = Sorted::new(analysis.fish().filter_map(|fish| fish.length).collect());
        let usual = lengths.median() / ODD_LENGTH..=lengths.median() * ODD_LENGTH;
        let odd = sentence_list(lengths.values().iter().filter(|length| !usual.contains(length)));
        if !odd.is_empty() {
            self.add(group, "Some lengths are far from the rest, so check them and their units", odd);
        }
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
