//! One study's estimate under the chosen model, or why it has none.

use super::closed::{self, Closed};
use super::open::{Bootstrap, FEWEST_EVENTS, Open};
use super::options::Model;
use super::read::Study;
use crate::method::Inputs;
use crate::stats::random::stream;

pub(super) enum Outcome {
    Closed(Closed),
    Open(Open, Bootstrap),
}

/// The error is a problem and its remedy.
pub(super) fn estimate(study: &Study, inputs: &Inputs) -> Result<Outcome, (String, &'static str)> {
    let (model, events, title) = (inputs.options.chosen::<Model>(), &study.events, study.place.title());
    if model != Model::JollySeber {
        let closed = closed::estimate(events, model == Model::Schnabel, study.fish_seen(), inputs.level());
        return closed
            .map(Outcome::Closed)
            .ok_or((format!("No fish was recaptured in {title}, so there is no upper limit."), "Sample again."));
    } else if events.len() < FEWEST_EVENTS {
        return Err((
            format!("Jolly–Seber needs {FEWEST_EVENTS} events, and {title} has {}.", events.len()),
            "Use Schnabel, if no fish came or went.",
        ));
    }
    let open = Open::of(events);
    if let Some(at) =
        open.survival[..events.len() - 2].iter().position(|survival| !(*survival > 0.0 && survival.is_finite()))
    {
        let problem = format!("No fish marked by event {} of {title} was caught again after it.", at + 1);
        return Err((problem, "Join that event to the next, with the option join."));
    }
    let refits = inputs.options.number("refits") as usize;
    Ok(Outcome::Open(open, Bootstrap::new(&study.histories, events.len(), refits, &mut stream(inputs.seed(), 0))))
}
