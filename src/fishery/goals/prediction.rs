//! Models of productivity, compared by how well each predicts later broods from earlier ones.

use super::drift::Drift;
use crate::order::Order;
use crate::report::Format::{Count, Fixed};
use crate::report::{Cell, Report, Reported, ResultTable};
use crate::stats::interval::t;
use crate::stats::summary::variance;
use crate::text::sentence_list;
use kernels::goals::changing::Changing;
use kernels::goals::fitter::Pairs;

/// No brood is predicted from fewer, with two more for each covariate.
const FEWEST_BEFORE: usize = 8;
const FEWEST_PREDICTED: usize = 5;
const LEVEL: f64 = 0.95;

struct Rival {
    key: String,
    title: String,
    is_used: bool,
    scores: Vec<f64>,
}

impl Rival {
    fn total(&self) -> f64 {
        self.scores.iter().sum()
    }

    /// How far it is behind another, the SE of that, and whether the gap is more than chance.
    fn behind(&self, best: &Self) -> (f64, f64, bool) {
        let gaps: Vec<f64> = best.scores.iter().zip(&self.scores).map(|(best, own)| best - own).collect();
        let (gap, se) = (best.total() - self.total(), (variance(&gaps) * gaps.len() as f64).sqrt());
        (gap, se, gap > (t(LEVEL, gaps.len() as f64 - 1.0) * se).max(1.0))
    }
}

/// `has_shifted` says that the fit itself shows a change.
pub(super) fn compare(report: &mut Report, pairs: &Pairs, used: &Drift, has_phi: bool, has_shifted: bool) {
    let mut rivals = Vec::new();
    for covariates in [Vec::new()].into_iter().chain((!used.covariates.is_empty()).then(|| used.covariates.clone())) {
        for (key, title, walks, ar1) in [
            ("constant", "constant productivity", false, false),
            ("ar1", "AR(1) errors", false, true),
            ("random-walk", "a random walk", true, false),
        ] {
            let is_used = (walks, ar1, covariates.len()) == (used.walks, has_phi, used.covariates.len());
            let (key, title) = match (covariates.is_empty(), walks || ar1) {
                (true, _) => (key.into(), title.into()),
                (_, false) => ("covariates".into(), "covariates".into()),
                _ => (format!("{key}+covariates"), format!("covariates with {title}")),
            };
            let scores = Changing::new(pairs, &Drift { walks, covariates: covariates.clone() }, ar1).scores();
            rivals.push(Rival { key, title, is_used, scores });
        }
    }
    let is_fair = |at: &usize| rivals.iter().all(|rival| rival.scores[*at].is_finite());
    let tested: Vec<usize> = (FEWEST_BEFORE + 2 * used.covariates.len()..pairs.years.len()).filter(is_fair).collect();
    if tested.len() < FEWEST_PREDICTED {
        return report.warn("There are too few broods to test whether productivity changes at all.");
    }
    rivals.iter_mut().for_each(|rival| rival.scores = tested.iter().map(|at| rival.scores[*at]).collect());
    rivals.order_by(|one, other| other.total().total_cmp(&one.total()));
    let columns = ["Model", "Log score", "Behind the best", "SE", "Broods predicted", "Used here"];
    let mut table = ResultTable::new("prediction", "Predicting later broods from earlier ones", columns).note(
        "Each Ricker model predicts each brood's ln(R/S) from the broods before it. A higher score is better, and a gap of under two SEs could be chance.",
    );
    let best = &rivals[0];
    for rival in &rivals {
        let (gap, se, _) = rival.behind(best);
        let title = rival.title[..1].to_uppercase() + &rival.title[1..];
        let numbers = [rival.total(), gap, se].map(|number| Fixed(1).cell(number));
        let used = if rival.is_used { Cell::text("Yes") } else { Cell::Empty };
        table.push([Cell::Text(title)].into_iter().chain(numbers).chain([Count.cell(tested.len() as f64), used]));
        report.add(Reported::new("prediction_score", "Log score", rival.total(), Fixed(2)).key("model", &rival.key));
    }
    report.tables.insert(1, table);
    let Some(own) = rivals.iter().find(|rival| rival.is_used) else { return };
    let is_close = |rival: &&Rival| !rival.is_used && !rival.behind(own).2 && !own.behind(rival).2;
    let close = sentence_list(rivals.iter().filter(is_close).map(|rival| &rival.title));
    let is_steady_close = rivals.iter().filter(is_close).any(|rival| ["constant", "ar1"].contains(&rival.key.as_str()));
    match rivals.iter().find(|rival| own.behind(rival).2) {
        Some(better) => report.warn(format!(
            "Later broods are predicted clearly better by {} than by {}, which is used here.",
            better.title, own.title
        )),
        None if close.is_empty() => report.note(format!("Later broods are predicted clearly best by {}.", own.title)),
        None => {
            let message = format!(
                "These data cannot tell the models apart: later broods are predicted about as well by {close} as by {}.",
                own.title
            );
            if is_steady_close && has_shifted && rivals.iter().filter(is_close).all(|rival| rival.key != "constant") {
                report.note(format!(
                    "{message} Productivity has changed, and only later broods can show how long that lasts."
                ))
            } else if is_steady_close {
                report.warn(format!("{message} A lasting change in productivity is not shown."))
            } else {
                report.note(message)
            }
        }
    }
}
