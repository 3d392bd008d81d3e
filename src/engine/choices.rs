//! The choices of questions and refusals: making each a whole request, and finding what each would give.

use crate::choice::Choice;
use crate::error::{Error, Result};
use crate::method::Method;
use crate::report::{Report, Reported};
use crate::request::Request;
use table::Settings;

/// Each trial reads the tables again, so their number falls as the tables grow.
const MOST_TRIALS: usize = 12;
const MOST_TRIAL_BYTES: usize = 4_000_000;

/// Names the method of each choice, and copies `table` into those that move it.
pub(super) fn complete(choices: &mut [Choice], method: &'static Method, request: &Request, table: Option<&str>) {
    for choice in choices {
        if choice.method.is_empty() {
            choice.method = method.name;
        }
        if let Some((to, spec)) = choice.moves_to.zip(method.tables.iter().find(|spec| Some(spec.name) == table))
            && let Some(data) = request.tables.get(spec.name)
            && let Ok(settings) = Settings::from_options(spec.name, &request.options)
        {
            choice.tables.insert(to, table::as_text(spec, data, &settings).unwrap_or_default());
            for (option, value) in &request.options {
                if let Some(setting) = Settings::portable(spec.name, option) {
                    choice.options.insert(format!("{to}.{setting}"), value.clone());
                }
            }
        }
    }
}

/// A refusal may come of a wrong guess, so it offers the other readings of the questions that were open.
pub(super) fn beside_refusal(mut error: Error, report: &Report) -> Error {
    let table = error.choices_mut().0.map(String::from);
    let others = report
        .notices
        .iter()
        .flat_map(|notice| notice.choices.iter().skip(1).filter(|choice| choice.merge || notice.table == table));
    error.offering(others.cloned().collect())
}

/// A refusal of the user's own setting can always be settled by doing without it.
pub(super) fn clearing(mut error: Error, method: &Method, request: &Request) -> Error {
    let is_settled = !error.choices_mut().1.is_empty();
    let is_given = |option: &&str| request.options.get(*option).is_some_and(|value| !value.is_null() && value != "");
    let choice = error.option().filter(is_given).filter(|_| !is_settled).and_then(|option| {
        let choice = Choice::setting("Reset the option", option, "");
        method.resolve(&choice.options).is_ok().then_some(choice)
    });
    error.offering(choice.into_iter().collect())
}

/// Works out each other reading. A question whose readings agree becomes a note, and the rest say what each gives.
pub(super) fn weigh(report: &mut Report, request: &Request, attempt: &dyn Fn(&Request) -> Result<Report>) {
    let bytes: usize = request.tables.values().map(Vec::len).sum();
    let mut trials = MOST_TRIALS.min(MOST_TRIAL_BYTES / bytes.max(1));
    let Report { notices, estimates, .. } = report;
    for notice in notices.iter_mut().filter(|notice| notice.is_question() && notice.choices.len() > 1) {
        // Gives `None` where it was not tried.
        let mut trial = |choice: &Choice| {
            trials = trials.checked_sub(usize::from(choice.merge))?;
            let mut other = choice.merge.then(|| request.clone())?;
            other.options.extend(choice.options.clone());
            Some(attempt(&other).ok().map(|report| report.estimates))
        };
        let mut tried: Vec<_> = notice.choices.drain(1..).map(|choice| (trial(&choice), choice)).collect();
        let is_idle = |outcome: &Option<Vec<Reported>>| outcome.as_ref().is_none_or(|other| agree(estimates, other));
        // A reading that is refused may only need another answer first, unless it is beside others that run.
        let has_result =
            tried.iter().any(|(outcome, _)| matches!(outcome, Some(Some(other)) if !agree(estimates, other)));
        tried.retain(|(outcome, _)| !(notice.is_tentative && has_result && outcome.as_ref().is_some_and(is_idle)));
        let is_only_candidate = notice.is_tentative
            && matches!(&tried[..], [(Some(None), choice)] if choice.options.values().all(|name| name == "ignore"));
        let (others, choices): (Vec<Option<Vec<Reported>>>, Vec<Choice>) =
            tried.into_iter().map(|(outcome, choice)| (outcome.flatten(), choice)).unzip();
        notice.choices.extend(choices);
        if is_only_candidate {
            notice.message.push_str(" There is no result without it.");
            (notice.severity, notice.choices) = ("note", Vec::new());
        } else if others.iter().all(|other| other.as_ref().is_some_and(|other| agree(estimates, other))) {
            notice.message.push_str(" Either way the results are the same.");
            (notice.severity, notice.choices) = ("note", Vec::new());
        } else if let Some(telling) = telling(estimates, &others) {
            let readings = [Some(&*estimates)].into_iter().chain(others.iter().map(Option::as_ref));
            for (choice, reading) in notice.choices.iter_mut().zip(readings) {
                let headline = || reading?.iter().find(|one| one.headline);
                if let Some(shown) = reading.and_then(|reading| twin(telling, reading)).or_else(headline) {
                    choice.label.push_str(&format!(". {}: {}", shown.full_label(), shown.value_text()));
                }
            }
        }
    }
}

fn twin<'a>(estimate: &Reported, among: &'a [Reported]) -> Option<&'a Reported> {
    among.iter().find(|other| other.name == estimate.name && other.keys == estimate.keys)
}

fn agree(one: &[Reported], other: &[Reported]) -> bool {
    let close = |one: Option<f64>, other: Option<f64>| {
        one.zip(other).map_or(one == other, |(one, other)| (one - other).abs() <= 1e-9 * one.abs())
    };
    let same = |(one, other): (&Reported, &Reported)| {
        (&one.name, &one.keys) == (&other.name, &other.keys)
            && close(Some(one.value), Some(other.value))
            && [(one.se, other.se), (one.lower, other.lower), (one.upper, other.upper)]
                .into_iter()
                .all(|(one, other)| close(one, other))
    };
    one.len() == other.len() && one.iter().zip(other).all(same)
}

/// The first headline that another reading changes, or failing that one of the first few estimates.
fn telling<'a>(estimates: &'a [Reported], others: &[Option<Vec<Reported>>]) -> Option<&'a Reported> {
    let changes = |estimate: &&Reported| {
        let differs =
            |other: &Vec<Reported>| twin(estimate, other).map(Reported::value_text) != Some(estimate.value_text());
        others.iter().flatten().any(differs)
    };
    estimates.iter().filter(|estimate| estimate.headline).chain(estimates).take(200).find(changes)
}
