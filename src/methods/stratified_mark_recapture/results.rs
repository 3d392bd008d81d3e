//! The estimates of abundance, and why there may be none.

use super::chapman;
use super::counts::Counts;
use super::estimator::{Darroch, Failure};
use super::mixing::{ALPHA, Verdict};
use super::options::Headline;
use crate::fishery::tagging::estimator::Estimator;
use crate::method::OneOf;
use crate::report::Format::{Count, Fixed, PValue, Percent, Significant};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::interval::Interval;
use crate::stats::{Estimate, chi_square};
use crate::text::sentence_list;

/// With fewer in a stratum, its estimate is biased and its SE unreliable.
const FEWEST_RECAPTURES: f64 = 10.0;
/// A p-value under this is too rare in sound studies to be put down to chance.
const GROSS_MISFIT: f64 = 0.01;

pub(super) struct Outcome<'a> {
    /// As the user pooled them.
    pub counts: &'a Counts,
    pub darroch: &'a Result<Darroch, Failure>,
    pub verdict: Verdict,
    /// The option `estimator`.
    pub chosen: Headline,
    pub level: f64,
}

/// Lognormal for the fish never seen, which keeps it above those that were.
fn interval((value, se): (f64, f64), seen: f64, level: f64) -> Interval {
    let unseen = Interval::lognormal(value - seen, se, level);
    Interval::new((seen + unseen.lower, seen + unseen.upper), "lognormal approximation to the fish not seen")
}

fn parts(estimate: &Estimate) -> (f64, f64) {
    (estimate.value(), estimate.se())
}

/// Gives the chosen estimate and its SE, if there is one, and whether it is sound.
pub(super) fn write(report: &mut Report, outcome: &Outcome) -> (Option<(f64, f64)>, bool) {
    let Outcome { counts, darroch, verdict, chosen, level } = *outcome;
    let strata = chapman::by_stratum(counts);
    let estimates = [
        ("darroch", "Darroch", darroch.as_ref().ok().map(Darroch::total)),
        ("stratified_chapman", "Stratified Chapman", strata.as_ref().map(|strata| parts(&strata.iter().sum()))),
        ("pooled_chapman", "Pooled Chapman", Some(parts(&chapman::pooled(counts, Estimator::Chapman)))),
        ("pooled_petersen", "Pooled Petersen", Some(parts(&chapman::pooled(counts, Estimator::Petersen)))),
    ];
    let level_text = report.level_text();
    let mut table = ResultTable::new("abundance", "Abundance", ["Estimator", "Abundance", "SE", "Lower", "Upper"])
        .note(format!("Intervals are {level_text}."));
    let (mut points, mut labels, mut answer) = (Vec::new(), Vec::new(), None);
    report.summary = format!("These strata give no estimate as they are pooled, and {}.", verdict.text());
    for (name, label, estimate) in estimates {
        let Some((value, se)) = estimate else { continue };
        let interval = interval((value, se), counts.fish_seen(), level);
        let reported = |name, label| Reported::new(name, label, value, Count).with_se(se).with_interval(interval);
        if name == chosen.value().replace('-', "_") {
            let shown = reported(name, label).rounded();
            let limits = shown.interval.map(|limits| format!(" ({level_text} interval {limits})")).unwrap_or_default();
            report.summary = format!("There were about {} fish{limits}, and {}.", shown.value, verdict.text());
            report.add(reported("abundance", "Abundance").headline(true));
            answer = estimate;
        }
        report.add(reported(name, label));
        table.push(
            [Cell::text(label)].into_iter().chain([value, se, interval.lower, interval.upper].map(|n| Count.cell(n))),
        );
        points.push(Datum::at(value, labels.len() as f64).x_range(interval.lower, interval.upper));
        labels.push(label);
    }
    report.tables.insert(0, table);
    let caption = format!(
        "Each point is an estimate, and its bar the {level_text} interval. A pooled interval is too narrow if pooling is not safe."
    );
    let figure = Figure::new(
        "estimators",
        "Abundance by estimator",
        caption,
        Axis::new("Abundance (fish)", Count),
        Axis::categories("Estimator", labels),
    );
    report.figures.push(figure.layer(Layer::points(format!("Estimate and {level_text} interval"), points)));
    match darroch {
        Ok(darroch) => write_darroch(report, darroch, level),
        Err(failure) => report.warn(format!("There is no Darroch estimate. {}", explain(failure))),
    }
    write_chapman(report, outcome, strata);
    let fault = fault(outcome).filter(|_| answer.is_some());
    report.summary.extend(fault.map(|fault| format!(" The interval cannot be relied on, since {fault}.")));
    (answer, fault.is_none())
}

/// Why the chosen estimate is unsound, if it is.
fn fault(outcome: &Outcome) -> Option<&'static str> {
    match (outcome.chosen, outcome.darroch) {
        _ if pools_unsafely(outcome) => Some("it pools the strata"),
        (Headline::Darroch, Ok(darroch)) if fit_p_value(darroch) < GROSS_MISFIT => Some("the model does not fit"),
        _ => None,
    }
}

fn pools_unsafely(Outcome { counts, verdict, chosen, .. }: &Outcome) -> bool {
    let all_pooled = *chosen == Headline::PooledChapman || counts.releases.len().min(counts.recoveries.len()) == 1;
    all_pooled && *verdict == Verdict::Unsafe
}

fn fit_p_value(darroch: &Darroch) -> f64 {
    chi_square::tail(darroch.deviance(), darroch.fit_df() as f64)
}

fn explain(failure: &Failure) -> String {
    match failure {
        Failure::Empty(strata) => {
            let sides = ["release", "recovery"].into_iter().zip(strata).filter(|(_, names)| !names.is_empty());
            let places = sentence_list(sides.map(|(side, names)| format!("{side} stratum {}", sentence_list(names))));
            format!("There are no recaptures in {places}. Pool each with a neighbour.")
        }
        Failure::Singular => {
            "The table is singular: one stratum's recaptures are a blend of the others', so their capture \
                              probabilities cannot be told apart. Pool the strata that look alike."
                .into()
        }
        Failure::Unsettled => "The likelihood has no clear peak, as when strata are nearly alike. Pool some.".into(),
    }
}

fn side(swapped: bool) -> &'static str {
    if swapped { "recovery" } else { "release" }
}

fn write_darroch(report: &mut Report, darroch: &Darroch, level: f64) {
    let (counts, side) = (&darroch.counts, side(darroch.swapped));
    let columns = ["Stratum", "Caught", "Recaptures", "Capture probability", "SE", "Abundance", "SE of abundance"];
    let mut table = ResultTable::new("strata", format!("Darroch's estimate by {side} stratum"), columns);
    let (mut points, mut terms) = (Vec::new(), Vec::new());
    for (row, name) in counts.releases.iter().enumerate() {
        let ((capture, capture_se), (value, se)) = (darroch.capture(row), darroch.abundance(&|other| other == row));
        let (range, caught) = (Interval::logit(capture, capture_se, level), counts.marked(row));
        let probability = Reported::new("capture_probability", "Capture probability", capture, Percent(1));
        report.add(probability.with_se(capture_se).with_interval(range).key(side, name));
        let abundance = Reported::new("stratum_abundance", "Abundance", value, Count).with_se(se);
        report.add(abundance.with_interval(interval((value, se), caught, level)).key(side, name));
        let seen = [Cell::text(name), Count.cell(caught), Count.cell(counts.recaptured(row))];
        table.push(seen.into_iter().chain([
            Percent(1).cell(capture),
            Percent(1).cell(capture_se),
            Count.cell(value),
            Count.cell(se),
        ]));
        points.push(Datum::at(row as f64, capture).y_range(range.lower, range.upper));
        terms.push(format!("{} / {}", Count.text(caught), Significant(4).text(capture)));
    }
    report.tables.push(table);
    let (x, y) = (
        Axis::categories(format!("Stratum of {side}"), &counts.releases),
        Axis::new("Capture probability", Percent(0)).from_zero(),
    );
    let figure =
        Figure::new("capture", "Capture probability", "Neighbours with like probabilities can be pooled.", x, y);
    report.figures.push(figure.layer(Layer::points(format!("Estimate and {} interval", report.level_text()), points)));
    let (total, se) = darroch.total();
    let formula = format!("{} = {} (SE {})", terms.join(" + "), Count.text(total), Count.text(se));
    report.step(format!("Darroch: the fish caught in each {side} stratum over its capture probability"), formula);
    warn_of_darroch(report, darroch);
}

fn warn_of_darroch(report: &mut Report, darroch: &Darroch) {
    let (counts, side) = (&darroch.counts, side(darroch.swapped));
    if !darroch.bounded.is_empty() {
        report.warn(format!(
            "The best fit needs a capture probability outside 0–1 in {side} stratum {}, so it is held at 1. That comes \
             of few recaptures, strata that are nearly alike, or lost marks. Compare the estimate with a pooling.",
            sentence_list(&darroch.bounded)
        ));
    }
    let few = counts.releases.iter().enumerate().filter(|(row, _)| counts.recaptured(*row) < FEWEST_RECAPTURES);
    let few = sentence_list(few.map(|(_, name)| name));
    if !few.is_empty() {
        report.warn(format!("There are under {FEWEST_RECAPTURES} recaptures in {side} stratum {few}, so the estimate may be biased. Consider pooling."));
    }
    let p_value = fit_p_value(darroch);
    if p_value < ALPHA {
        let (deviance, p_value) = (Fixed(1).text(darroch.deviance()), PValue.text(p_value));
        report.warn(format!(
            "Darroch's model fits poorly (deviance {deviance} on {} df, p-value {p_value}). Capture varies within the {side} strata, so the estimate may be biased.",
            darroch.fit_df()
        ));
    }
    if darroch.fit_df() == 0
        && let Ok(strata @ [_, ..]) = Darroch::new(&counts.transposed()).as_ref().map(|fit| &fit.bounded[..])
    {
        report.warn(format!(
            "The counts imply a capture probability outside 0–1 in recovery stratum {}. The estimate rests on the release \
             strata alone and is unstable. Compare it with a pooling.",
            sentence_list(strata)
        ));
    }
}

fn write_chapman(
    report: &mut Report,
    outcome @ Outcome { counts, chosen, .. }: &Outcome,
    strata: Option<Vec<Estimate>>,
) {
    let [m, e, t] = counts.totals().map(|count| Count.text(count));
    let pooled = Count.text(chapman::pooled(counts, Estimator::Chapman).value());
    report.step("Pooled Chapman", format!("({m} + 1) × ({e} + 1) / ({t} + 1) − 1 = {pooled}"));
    if pools_unsafely(outcome) {
        report.warn("This estimate pools the strata, which every test says is not safe. It may be biased, and its SE too small.");
    }
    let is_chosen = *chosen == Headline::StratifiedChapman;
    let Some(strata) = strata else {
        if is_chosen {
            report.warn("Stratified Chapman needs as many release as recovery strata, each with a recapture. Pool to make it so.");
        }
        return;
    };
    let terms: Vec<String> = strata.iter().map(|stratum| Count.text(stratum.value())).collect();
    let total = Count.text(strata.iter().map(Estimate::value).sum());
    report
        .step("Stratified Chapman: the sum of each stratum's own estimate", format!("{} = {total}", terms.join(" + ")));
    if is_chosen && counts.releases.len() > 1 && counts.partners().is_none() {
        report
            .warn("The labels do not say which release goes with which recovery stratum, so they are paired in order.");
    }
    let moved = chapman::share_moved(counts);
    if moved > 0.0 {
        let message = format!(
            "Stratified Chapman assumes that fish stay in their stratum, but {} of recaptures moved.",
            Percent(0).text(moved)
        );
        if is_chosen { report.warn(message) } else { report.note(message) }
    }
}
