//! Whether the data support a goal, in words.

use super::analysis::Analysis;
use super::figures::Brood;
use super::options::Goal;
use super::productivity::Chosen;
use super::quantity::Quantity::SMsy;
use super::recent;
use super::yields::{PLOTTED_DRAWS, stocks};
use crate::report::Format::Percent;
use crate::report::{Report, Reported, chance_text};
use crate::stats::summary::mean;
use kernels::goals::outcome::Outcome;

/// A goal is supported only if an escapement within it is more likely than not to give 90% of MSY.
const LIKELY: f64 = 0.5;
/// Under this share of the chance at S_MSY itself, it is the goal that is poor and not the data.
const POOR: f64 = 1.0 / 3.0;

#[derive(Clone, Copy, PartialEq)]
enum Support {
    Yes,
    InDoubt,
    No,
    Unknown,
}

/// The goal is judged at the `chosen` productivity where there is one, and in the long run too if that differs.
pub(super) fn judge(
    report: &mut Report,
    goal: Option<Goal>,
    (then, last_brood): (&Analysis, i32),
    (long_run, chosen): (&Analysis, Option<&Chosen>),
    all: &[Brood],
) -> String {
    let new = all.iter().filter(|brood| brood.year > Some(last_brood)).count();
    let broods = format!("With {new} new {}", if new == 1 { "brood" } else { "broods" });
    let Some(goal) = goal else {
        report.warn("Give the goal, or its history, to learn whether the new broods support it.");
        return format!("{broods}, the data are set beside the earlier fit.");
    };
    let now = chosen.map_or(long_run, |chosen| &chosen.analysis);
    let [before, after] = [("then", then), ("now", now)].map(|(key, fit)| {
        let chance = chance_within(fit, goal);
        let label = "Chance of 90% of MSY within the goal";
        report.add(Reported::new("goal_yield_probability", label, chance, Percent(0)).key("fit", key));
        chance_text(chance)
    });
    let (support, words) = finding(now, goal, &format!("the goal of {}", goal.text()));
    if support == Support::Yes && recent::departure(long_run, chosen, all).is_some() {
        let doubt = "it holds S_MSY for all the years together, but the latest broods have left that curve";
        return format!("{broods}, the data leave the goal of {} in doubt: {doubt}.", goal.text());
    }
    let mut sentences = vec![format!("{broods}{}, the data {words}.", Chosen::suffix(chosen))];
    if support != Support::Unknown && !now.is_spent() {
        let within = if goal.upper.is_finite() { "within it" } else { "from its lower end to twice that" };
        let change = if before == after {
            format!("is {after}, as it was by the broods to {last_brood}")
        } else {
            format!("has gone from {before}, by the broods to {last_brood}, to {after}")
        };
        sentences.push(format!("The chance of 90% of MSY {within} {change}."));
    }
    let other = chosen.map(|_| finding(long_run, goal, "the goal")).filter(|other| other.0 != support);
    sentences.extend(other.map(|(_, words)| format!("At the long-run productivity, they {words}.")));
    sentences.join(" ")
}

/// With words that read on from "the data".
fn finding(fit: &Analysis, goal: Goal, name: &str) -> (Support, String) {
    let (s_msy, upper, chance) = (fit.summary(SMsy), top(goal), chance_within(fit, goal));
    let side = match (s_msy.value > upper, goal.upper.is_finite()) {
        (true, true) => "above it",
        (true, false) => "over twice its lower end",
        (false, _) => "below it",
    };
    let holds = (goal.lower..=upper).contains(&s_msy.value);
    if fit.is_spent() {
        (
            Support::No,
            format!("do not support {name} as a source of yield: the stock no longer has a surplus to speak of"),
        )
    } else if s_msy.interval.lower > upper || s_msy.interval.upper < goal.lower {
        (Support::No, format!("do not support {name}: S_MSY and all its interval are {side}"))
    } else if !fit.has_s_msy() {
        (Support::Unknown, format!("cannot judge {name}, since they fix no S_MSY"))
    } else if chance < POOR * high_yield(fit, &[s_msy.value])[0].1 {
        let why = if holds {
            "it holds S_MSY, but most of it gives far less yield".into()
        } else {
            format!("S_MSY is {side}, and gives far more yield")
        };
        (Support::No, format!("do not support {name}: {why}"))
    } else if !holds {
        (Support::InDoubt, format!("leave {name} in doubt: S_MSY is {side}, though not all its interval is"))
    } else if chance < LIKELY {
        (
            Support::InDoubt,
            format!("leave {name} in doubt: it holds S_MSY, but a high yield from it is less likely than not"),
        )
    } else {
        (Support::Yes, format!("support {name}, which holds S_MSY"))
    }
}

/// A lower end alone is judged as the start of Eggers's range, whose upper end is twice it.
fn top(goal: Goal) -> f64 {
    if goal.upper.is_finite() { goal.upper } else { 2.0 * goal.lower }
}

/// The mean chance of 90% of MSY across the goal.
fn chance_within(fit: &Analysis, goal: Goal) -> f64 {
    let inside: Vec<f64> =
        (0..20).map(|slice| goal.lower + (top(goal) - goal.lower) * (f64::from(slice) + 0.5) / 20.0).collect();
    mean(&high_yield(fit, &inside).iter().map(|point| point.1).collect::<Vec<_>>())
}

/// The chance of 90% of MSY at each of some escapements.
pub(super) fn high_yield(fit: &Analysis, escapements: &[f64]) -> Vec<(f64, f64)> {
    let stocks = stocks(fit, PLOTTED_DRAWS);
    escapements.iter().map(|spawners| (*spawners, Outcome::at(*spawners, &stocks).probabilities[0][2])).collect()
}
