//! The estimates, each event's figures, and what may be wrong with them.

use super::closed::Closed;
use super::estimator::Outcome;
use super::open::{Bootstrap, Open, dies_of_age};
use super::options::{Ends, Model};
use super::read::Study;
use crate::choice::Choice;
use crate::error::Result;
use crate::fishery::streams::{self, StreamYear};
use crate::method::Inputs;
use crate::question::Question;
use crate::report::Format::{self, Count, Fixed};
use crate::report::{Axis, Datum, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::Estimate;
use crate::stats::interval::Interval;
use crate::text::sentence_list;

const FEWEST_RECAPTURES: f64 = 10.0;
const FEWEST_AT_AN_EVENT: f64 = 5.0;
const MOST_FAILED: f64 = 0.02;
/// Shares of the run outside the visits: that the headline tells of, and beyond which nothing bounds it.
const SOME_OUTSIDE: f64 = 0.1;
const MUCH_OUTSIDE: f64 = 0.2;

type Tried = std::result::Result<Outcome, (String, &'static str)>;

pub(super) fn write(report: &mut Report, inputs: &Inputs, studies: &[Study], outcomes: Vec<Tried>) -> Result<()> {
    let (mut done, is_hopeless) = (Vec::new(), outcomes.iter().all(Tried::is_err));
    for (study, outcome) in studies.iter().zip(outcomes) {
        match outcome {
            Ok(outcome) => done.push((study, total(study, &outcome, inputs), outcome)),
            Err((problem, remedy)) if is_hopeless => {
                return Err(study.first_row.error(
                    if study.histories.is_empty() { "recaptured" } else { "history" },
                    problem,
                    remedy,
                ));
            }
            Err((problem, remedy)) => report.warn(format!("{problem} It has no estimate. {remedy}")),
        }
    }
    let sizes: Vec<(StreamYear, f64)> = done.iter().map(|(study, total, _)| (study.place, total.value)).collect();
    let (leading, is_open) = (streams::leading(&sizes), matches!(done[0].2, Outcome::Open(..)));
    let (lead, what) = (&done[leading[0]], if is_open { "escapement" } else { "population" });
    let among = sizes.iter().filter(|(place, _)| place.year == lead.0.place.year).count();
    report.summary = streams::summary(report, what, lead.0.place, &lead.1, among);
    report.summary += &caveat(lead.0, &lead.2);

    let columns = ["Stream and year", "Fish seen", "Recaptures", "Estimate", "SE", "Lower", "Upper"];
    let mut totals = ResultTable::new("estimates", if is_open { "Escapement" } else { "Abundance" }, columns)
        .note(format!("Lower and upper bound the {} interval.", report.level_text()));
    let own: &[&str] = if is_open {
        &["Let go", "Caught again", "Missed", "Abundance", "Survival to next", "Arrivals to next"]
    } else {
        &["Marks at large"]
    };
    let mut events =
        ResultTable::new("events", "Events", ["Stream and year", "Event", "Caught", "Recaptured"].iter().chain(own));
    // The headline's own figure is shown first.
    for at in leading.iter().copied().chain((0..done.len()).filter(|at| !leading.contains(at))) {
        figure(report, done[at].0, &done[at].2, at + 1);
    }
    for (at, (study, total, outcome)) in done.iter().enumerate() {
        let numbers =
            [Some(study.fish_seen()), Some(recaptures(study)), Some(total.value), total.se, total.lower, total.upper];
        totals.push([study.place.cell()].into_iter().chain(numbers.map(|fish| Count.cell(fish))));
        report.add(study.place.keyed(total.clone()).headline(leading.contains(&at)));
        if let Outcome::Open(open, _) = outcome {
            report.add(study.place.keyed(outside(open)));
        }
        write_events(report, &mut events, study, outcome);
    }
    report.tables.extend([totals, if done.len() > 1 { events.folded() } else { events }]);
    show_working(report, lead.0, &lead.2, inputs.options.chosen());
    warn(report, inputs, &done);
    let estimate = |(study, total, outcome): &(&'_ Study, Reported, Outcome)| {
        let outside = match outcome {
            Outcome::Open(open, _) if inputs.options.is(Ends::Allowed) => open.outside.likely(),
            _ => 0.0,
        };
        Estimate::input(&study.place.title(), total.value, total.se.unwrap_or(total.value).hypot(outside))
    };
    let (sound, unsound): (Vec<_>, Vec<_>) = done.iter().partition(|(study, total, outcome)| {
        let is_refuted = match outcome {
            Outcome::Closed(closed) => closed.seems_open,
            Outcome::Open(..) => is_ageing(study),
        };
        total.upper.is_some() && !is_refuted
    });
    if !unsound.is_empty() {
        let names = sentence_list(unsound.iter().map(|one| one.0.place.title()));
        report.note(format!("The estimate for {names} is too doubtful to hand on, so the next steps leave it out."));
    }
    let escapements: Vec<_> = sound.into_iter().map(|one| (one.0.place, estimate(one))).collect();
    streams::hand_on(report, &escapements, &studies.iter().map(|study| study.place).collect::<Vec<_>>());
    Ok(())
}

fn recaptures(study: &Study) -> f64 {
    study.events.iter().map(|event| event.recaptured).sum()
}

/// Whether some event has under so many recaptures, or of its fish caught again.
fn is_sparse(study: &Study, refits: &Bootstrap, fewest: f64) -> bool {
    let inner = &study.events[1..study.events.len() - 1];
    inner.iter().any(|event| event.recaptured.min(event.seen_again) < fewest) || refits.failed() > MOST_FAILED
}

fn is_ageing(study: &Study) -> bool {
    dies_of_age(&study.histories, study.events.len())
}

fn outside(open: &Open) -> Reported {
    Reported::new("outside_visits", "Fish before and after the visits", open.outside.likely(), Count).rough()
}

/// The chief reason that the headline may mislead, as a sentence to follow it.
fn caveat(study: &Study, outcome: &Outcome) -> String {
    match outcome {
        Outcome::Closed(closed) if closed.seems_open => {
            " Fish seem to have come and gone, so this is likely wrong.".into()
        }
        Outcome::Open(..) if is_ageing(study) => {
            " Older marks were lost faster than new ones, as when spawners die of age, so this is likely too high."
                .into()
        }
        Outcome::Open(open, _) if open.share_outside() > SOME_OUTSIDE => {
            let more = outside(open).rounded().value;
            format!(" That leaves out roughly {more} fish that came before or after the visits.")
        }
        Outcome::Open(_, refits) if is_sparse(study, refits, FEWEST_AT_AN_EVENT) => {
            " With so few recaptures it is likely too low.".into()
        }
        _ => String::new(),
    }
}

fn total(study: &Study, outcome: &Outcome, inputs: &Inputs) -> Reported {
    let level = inputs.level();
    match outcome {
        Outcome::Closed(Closed { abundance, se, profile, .. }) => {
            let upper = if profile.upper.crossed { profile.upper.at } else { f64::INFINITY };
            let interval =
                Interval::new((profile.lower.at.min(*abundance), upper.max(*abundance)), "profile likelihood");
            Reported::new("abundance", "Abundance", *abundance, Count).with_se(*se).with_interval(interval)
        }
        Outcome::Open(open, bootstrap) => {
            let ((se, interval), seen) = (bootstrap.error(&|refit| refit.escapement, level), study.fish_seen());
            let upper = match inputs.options.chosen() {
                Ends::Ignored => interval.upper,
                _ if open.share_outside() > MUCH_OUTSIDE || is_sparse(study, bootstrap, 1.0) => f64::INFINITY,
                _ => bootstrap.error(&Open::most, level).1.upper,
            };
            // Nothing says how much too high it then is, but for the fish that were seen.
            let lower = if is_ageing(study) && inputs.options.is(Ends::Allowed) { seen } else { interval.lower };
            let interval = Interval { lower, upper, ..interval };
            let estimate = Reported::new("escapement", "Escapement", open.escapement.max(seen), Count);
            estimate.with_se(se).with_interval(interval.within(seen, f64::INFINITY))
        }
    }
}

type Series = (&'static str, &'static str, Format, fn(&Open) -> &[f64]);

const SERIES: [Series; 3] = [
    ("abundance", "Fish present", Count, |open| &open.abundance),
    ("survival", "Survival to the next event", Fixed(2), |open| &open.survival),
    ("births", "Arrivals by the next event", Count, |open| &open.arrivals),
];

fn at_event(
    (name, label, format, series): Series,
    open: &Open,
    bootstrap: &Bootstrap,
    at: usize,
    level: f64,
) -> Option<Reported> {
    let value = Some(series(open)[at]).filter(|value| value.is_finite())?;
    let (se, interval) = bootstrap.error(&|refit| series(refit)[at], level);
    Some(Reported::new(name, label, value, format).with_se(se).with_interval(interval).key("event", at + 1))
}

fn write_events(report: &mut Report, table: &mut ResultTable, study: &Study, outcome: &Outcome) {
    for (at, event) in study.events.iter().enumerate() {
        let mut cells = vec![study.place.cell()];
        cells.extend([at as f64 + 1.0, event.caught, event.recaptured].map(|number| Count.cell(number)));
        match outcome {
            Outcome::Closed(closed) => cells.push(Count.cell(closed.marks[at])),
            Outcome::Open(open, bootstrap) => {
                cells.extend([event.released, event.seen_again, event.missed].map(|fish| Count.cell(fish)));
                for series in SERIES {
                    cells.push(series.2.cell(series.3(open)[at]));
                    at_event(series, open, bootstrap, at, report.level())
                        .into_iter()
                        .for_each(|one| report.add(study.place.keyed(one)));
                }
            }
        }
        table.push(cells);
    }
}

fn figure(report: &mut Report, study: &Study, outcome: &Outcome, number: usize) {
    let (title, level) = (study.place.title(), report.level_text());
    report.figures.push(match outcome {
        Outcome::Closed(closed) => Figure::profile(
            format!("profile-{number}"),
            &format!("abundance in {title}"),
            Axis::new("Abundance (fish)", Count),
            &closed.profile,
            &level,
        ),
        Outcome::Open(open, bootstrap) => {
            let point = |at: usize| {
                let fish = at_event(SERIES[0], open, bootstrap, at, report.level())?;
                Some(Datum::at(at as f64, fish.value).y_range(fish.lower?, fish.upper?))
            };
            let caught =
                Layer::bars("Caught", study.events.iter().zip(0..).map(|(event, at)| (f64::from(at), event.caught)));
            let present = Layer::points("Present", (0..study.events.len()).filter_map(point));
            let caption = format!(
                "The fish present at each event, with {level} intervals. The model gives none for the first and last."
            );
            let (x, y) = (Axis::categories("Event", 1..=study.events.len()), Axis::new("Fish", Count).from_zero());
            Figure::new(format!("present-{number}"), format!("Fish present in {title}"), caption, x, y)
                .group("Fish present")
                .layers([caught, present])
        }
    });
}

fn show_working(report: &mut Report, study: &Study, outcome: &Outcome, model: Model) {
    let formula = match outcome {
        Outcome::Closed(closed) => {
            let sum = |term: fn(f64, f64, f64) -> f64| {
                Count.text(
                    study
                        .events
                        .iter()
                        .zip(&closed.marks)
                        .map(|(event, marks)| term(event.caught, *marks, event.recaptured))
                        .sum(),
                )
            };
            let ratio = match model == Model::Schnabel {
                true => format!("{} / ({} + 1)", sum(|n, marks, _| n * marks), sum(|_, _, m| m)),
                false => format!("{} / {}", sum(|n, marks, _| n * marks * marks), sum(|_, marks, m| m * marks)),
            };
            format!("{ratio}, or the fish seen if more = {}", Count.text(closed.abundance))
        }
        Outcome::Open(open, _) => {
            let entries = [open.abundance[1]].into_iter().chain(open.arrivals[1..].iter().copied()).zip(&open.survival);
            let terms = entries.filter(|(fish, survival)| (fish + *survival).is_finite());
            let terms: Vec<String> = terms
                .map(|(fish, survival)| format!("{} × g({})", Count.text(fish), Fixed(3).text(*survival)))
                .collect();
            format!("{} = {}", terms.join(" + "), Count.text(open.escapement))
        }
    };
    report.step(format!("The estimate for {}", study.place.title()), formula);
}

fn warn(report: &mut Report, inputs: &Inputs, done: &[(&Study, Reported, Outcome)]) {
    let which = |test: &dyn Fn(&Study, &Outcome) -> bool| {
        sentence_list(done.iter().filter(|one| test(one.0, &one.2)).map(|one| one.0.place.title()))
    };
    let closed = |test: fn(&Study, &Closed) -> bool| {
        which(&|study, outcome| matches!(outcome, Outcome::Closed(closed) if test(study, closed)))
    };
    let open = |test: fn(&Study, &Open, &Bootstrap) -> bool| {
        which(&|study, outcome| matches!(outcome, Outcome::Open(open, refits) if test(study, open, refits)))
    };
    let seem_open = closed(|_, closed| closed.seems_open);
    let doubt = format!(
        "Marks fade from the catches of {seem_open}, as they do when fish arrive and die between events. An estimate for a closed population is then neither the fish present nor the escapement."
    );
    if !seem_open.is_empty() && !inputs.options.is_given("model") && inputs.optional("histories").is_some() {
        let choices = [("No fish came or went", "schnabel"), ("Use Jolly–Seber", "jolly-seber")]
            .map(|(label, model)| Choice::setting(label, "model", model));
        report.ask_about(None, Question::new(doubt, choices.into()));
    } else if !seem_open.is_empty() {
        report.warn(format!("{doubt} Use Jolly–Seber, with capture histories."));
    }
    let sparse = open(|study, _, refits| is_sparse(study, refits, FEWEST_AT_AN_EVENT));
    for (is_warning, names, before, after) in [
        (
            true,
            closed(|study, _| recaptures(study) < FEWEST_RECAPTURES),
            "There are under 10 recaptures in",
            ", so one more or less would move the estimate by over a tenth.",
        ),
        (
            true,
            closed(|_, closed| closed.dispersion.is_some()),
            "The recaptures of",
            " scatter more than chance allows, so marks may not have mixed. The interval is widened to match.",
        ),
        (
            true,
            sparse,
            "In",
            ", an event has under 5 recaptures, or under 5 of its fish caught again. The estimate is then biased, usually low. Joining neighbouring events helps.",
        ),
        (
            true,
            open(|_, open, _| open.share_outside() > SOME_OUTSIDE),
            "Many fish were already there at the first event of",
            ", or still arriving at the last. The model counts only those between, so the escapement is over 10% too low.",
        ),
        (
            true,
            open(|study, open, _| open.escapement < study.fish_seen()),
            "The model gives fewer fish than were seen in",
            ", so the fish seen are given instead.",
        ),
        (
            false,
            open(|_, open, _| open.survival.iter().any(|survival| *survival > 1.0)),
            "In",
            ", a survival is above 1. That comes from sampling error in the marks at large. It is kept as it is, because errors at neighbouring events offset one another in the sum.",
        ),
        (
            false,
            open(|_, open, _| open.arrivals.iter().any(|fish| *fish < 0.0)),
            "Negative births, or arrivals, as in",
            ", mean that few fish came and that the abundance before was overestimated. They are kept, because setting them to zero would bias the escapement upward.",
        ),
    ] {
        match (names.is_empty(), is_warning) {
            (true, _) => {}
            (_, true) => report.warn(format!("{before} {names}{after}")),
            _ => report.note(format!("{before} {names}{after}")),
        }
    }
}
