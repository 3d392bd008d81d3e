//! Whether the latest broods have left a curve that is taken to hold for all years.

use super::analysis::Analysis;
use super::curve::Model;
use super::figures::Brood;
use super::productivity::{Change, Chosen, FEWEST_FOR_A_WALK, RECENT_BROODS};
use crate::method::OneOf;
use crate::report::Format::{Fixed, Percent};
use crate::report::Report;
use crate::stats::summary::{mean, variance};

/// The latest broods' returns as a multiple of the curve's, if that is under a half or over two, and is beyond the
/// scatter of the earlier ones.
pub(super) fn departure(analysis: &Analysis, chosen: Option<&Chosen>, broods: &[Brood]) -> Option<f64> {
    if chosen.is_some() || broods.len() < FEWEST_FOR_A_WALK || broods[0].year.is_none() {
        return None;
    }
    let curve = analysis.conventions.median_curve(&analysis.central());
    let residuals: Vec<f64> =
        broods.iter().map(|brood| (brood.recruits.value / curve.recruits(brood.spawners.value)).ln()).collect();
    // A change of long standing would pass for scatter if it were left among the earlier broods.
    let is_plain = |since: usize| {
        let (earlier, later) = residuals.split_at(since);
        (mean(later) - mean(earlier)).abs() > 2.0 * variance(earlier).sqrt()
    };
    let last = residuals.len() - RECENT_BROODS;
    let latest = mean(&residuals[last..]);
    (latest.abs() > 2f64.ln() && (last.min(FEWEST_FOR_A_WALK)..=last).any(is_plain)).then(|| latest.exp())
}

pub(super) fn tell(report: &mut Report, analysis: &Analysis, share: f64) {
    let size = if share < 1.0 {
        format!("only {} of", Percent(0).text(share))
    } else {
        format!("{} times", Fixed(1).text(share))
    };
    report.summary += &format!(
        " That is for all the years, and the last {RECENT_BROODS} broods returned {size} what this curve gives."
    );
    report.warn("Productivity has changed in the latest broods, so one curve for all years does not describe the stock as it is now.");
    if analysis.conventions.model == Model::Ricker {
        let choice = Change::RandomWalk.choice("Let productivity change");
        let choice = if report.option("ar1").is_some() { choice.option("ar1", "auto") } else { choice };
        report.advise("A random walk gives reference points for the latest broods too.", choice);
    }
}
