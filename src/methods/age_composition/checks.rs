//! Looking over a finished analysis for thin samples and odd lengths.

use super::analysis::Analysis;
use super::doubts::Doubts;
use crate::fishery::ages::stratified::Design;
use crate::report::Format::Percent;
use crate::stats::summary::Sorted;
use crate::text::sentence_list;

/// A length this many times above or below the median is more likely a slip, or other units, than a fish.
const ODD_LENGTH: f64 = 4.0;
const FEWEST_AGED: f64 = 30.0;

pub(super) fn look_over(doubts: &mut Doubts, analysis: &Analysis, design: Design, totals_given: bool) {
    let group = analysis.group;
    let compositions = [&analysis.by_age, &analysis.by_sex, &analysis.by_both].into_iter().flatten();
    let pooled: Vec<&String> = compositions.flat_map(|composition| &composition.pooled).collect();
    let thin: Vec<_> = analysis.strata.iter().filter(|stratum| pooled.contains(&&stratum.name)).collect();
    if let Some(total) = analysis.total.as_ref().filter(|_| !thin.is_empty()) {
        let share =
            thin.iter().filter_map(|stratum| stratum.total.as_ref()).map(|own| own.value() / total.value()).sum();
        let problem = match design.season_fills {
            true => {
                "Strata with too few samples are pooled with the rest of the season, and the SEs allow for their differing"
            }
            false => {
                "Strata with too few samples are pooled with the nearest sampled one, and the SEs allow for their differing"
            }
        };
        let names = sentence_list(thin.iter().map(|stratum| &stratum.name));
        doubts.add(group, problem, format!("{names}, with {} of the fish", Percent(1).text(share)));
    }
    if analysis.total.is_none() && (totals_given || analysis.strata.len() > 1) {
        doubts.add(group, "There is no total, so the samples are pooled without weights", "");
    }
    match &analysis.by_age {
        None if totals_given || !analysis.ages.is_empty() => {
            doubts.add(group, "Under two fish were aged, so there is no age composition", "")
        }
        Some(by_age) if by_age.sampled < FEWEST_AGED => {
            doubts.add(group, "So few fish were aged that rare ages may be missed", by_age.sampled)
        }
        _ => {}
    }
    let lengths = Sorted::new(analysis.fish().filter_map(|fish| fish.length).collect());
    let usual = lengths.median() / ODD_LENGTH..=lengths.median() * ODD_LENGTH;
    let odd = sentence_list(lengths.values().iter().filter(|length| !usual.contains(length)));
    if !odd.is_empty() {
        doubts.add(group, "Some lengths are far from the rest, so check them and their units", odd);
    }
}
