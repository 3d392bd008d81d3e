//! Streams that may be no streams, in either layout of the table.

use super::counts::Counts;
use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::fishery::components::names::speaks_of;
use crate::fishery::lexicon;
use crate::method::Options;
use crate::order::distinct;
use crate::report::Findings;
use crate::stats::summary::Sorted;
use crate::text::sentence_list;
use table::{Table, speaks_of_a_sum};

/// Every stream is set against every other.
const MOST_COMPARED: usize = 80;
const FEWEST_YEARS: usize = 5;

/// The multiple that one series is of another in most years. Real streams never keep step to a percent.
fn steady_ratio(pairs: &mut dyn Iterator<Item = (f64, f64)>) -> Option<f64> {
    let ratios =
        Sorted::new(pairs.filter(|(one, other)| one.min(*other) >= 30.0).map(|(one, other)| one / other).collect());
    let near = ratios.values().iter().filter(|ratio| (*ratio / ratios.median() - 1.0).abs() < 0.01).count();
    (near >= FEWEST_YEARS && 4 * near >= 3 * ratios.values().len()).then(|| ratios.median())
}

/// Why the stream at this place seems to be something else.
fn doubt(Counts { streams, fish, .. }: &Counts, at: usize) -> Option<String> {
    let (own, others) =
        (|| fish.iter().filter_map(|year| year[at]), || (0..streams.len()).filter(|other| *other != at));
    let ratio_to = |parts: &[usize]| {
        let pair = |year: &Vec<Option<f64>>| year[at].zip(parts.iter().map(|part| year[*part]).sum::<Option<f64>>());
        steady_ratio(&mut fish.iter().filter_map(pair)).filter(|ratio| *ratio > 0.99)
    };
    // Of two copies, the later is the one left out.
    let is_source = |other: &usize| ratio_to(&[*other]).is_some_and(|ratio| ratio > 1.01 || *other < at);
    if speaks_of_a_sum(streams[at]) || speaks_of(streams[at], &[lexicon::INDEX]) {
        Some("is named like a total".into())
    } else if own().count() >= FEWEST_YEARS && own().all(|count| count > 0.0 && Some(count) == own().next()) {
        Some("is the same in every year".into())
    } else if streams.len() > MOST_COMPARED {
        None
    } else if streams.len() > 2 && ratio_to(&others().collect::<Vec<_>>()).is_some() {
        Some("keeps step with the sum of the others".into())
    } else {
        others().find(is_source).map(|other| format!("keeps step with {}", quoted(streams[other])))
    }
}

/// The streams that the option `leave_out` names. Without it, the doubtful ones, with a question.
pub(super) fn left_out<'a>(
    table: &Table,
    counts: &Counts<'a>,
    options: &Options,
    findings: &mut Findings,
) -> Result<Vec<&'a str>> {
    let streams = &counts.streams;
    if let Some(names) = options.list("leave_out") {
        let find = |name: &&str| {
            streams.iter().copied().find(|stream| stream.eq_ignore_ascii_case(name)).ok_or_else(|| {
                let remedy = format!("Use none, or some of {}.", sentence_list(streams));
                Error::new(format!("There is no stream called {}.", quoted(name)), remedy).for_option("leave_out")
            })
        };
        return names.iter().filter(|name| !name.eq_ignore_ascii_case("none")).map(find).collect();
    }
    let open = (0..streams.len()).filter(|at| !table.is_chosen(streams[*at]));
    let (names, reasons): (Vec<&str>, Vec<String>) =
        open.filter_map(|at| Some((streams[at], format!("{} {}", quoted(streams[at]), doubt(counts, at)?)))).unzip();
    if names.is_empty() || streams.len() - names.len() < 2 {
        return Ok(Vec::new());
    }
    let choices = vec![
        Choice::setting(format!("Leave out {}", sentence_list(&names)), "leave_out", names.clone()),
        Choice::setting("Use every stream", "leave_out", vec!["none"]),
    ];
    let message = format!("Not every name seems to be a stream's, and these are left out: {}.", reasons.join("; "));
    findings.ask(table.name(), table.question(&message, choices));
    Ok(names)
}

/// Makes one stream of two names, which would be both counted and filled in every year.
pub(super) fn join_renamed(
    table: &Table,
    counts: &mut Counts,
    options: &Options,
    findings: &mut Findings,
) -> Result<()> {
    let Counts { streams, fish, .. } = counts;
    let span = |at: usize| {
        Some((fish.iter().position(|year| year[at].is_some())?, fish.iter().rposition(|year| year[at].is_some())?, at))
    };
    let spans: Vec<_> = (0..streams.len()).filter_map(span).collect();
    let follows = |&(_, last, old): &(usize, usize, usize)| {
        let (.., new) = spans.iter().find(|(first, ..)| *first > last && *first <= last + 2)?;
        Some((old, *new))
    };
    let find = |pair: &&str| {
        let at = |name: &str| streams.iter().position(|stream| stream.eq_ignore_ascii_case(name.trim()));
        let is_apart =
            |(old, new): &(usize, usize)| fish.iter().all(|year| year[*old].is_none() || year[*new].is_none());
        pair.split_once('=').and_then(|(old, new)| at(old).zip(at(new))).filter(is_apart).ok_or_else(|| {
            let problem = format!("{} is not two streams that were counted in different years.", quoted(pair));
            Error::new(problem, "Write it like Old Creek=New Creek, or use none.").for_option("renamed")
        })
    };
    let Some(given) = options.list("renamed") else {
        let pairs: Vec<(usize, usize)> = spans.iter().take(MOST_COMPARED).filter_map(follows).collect();
        let said = sentence_list(
            pairs
                .iter()
                .map(|(old, new)| format!("{} ends where {} begins", quoted(streams[*old]), quoted(streams[*new]))),
        );
        let joined: Vec<String> =
            pairs.iter().map(|(old, new)| format!("{}={}", streams[*old], streams[*new])).collect();
        let choices = vec![
            Choice::setting("They are different streams", "renamed", vec!["none"]),
            Choice::setting("It was renamed", "renamed", joined),
        ];
        if !pairs.is_empty() {
            findings.ask(
                table.name(),
                table.question(&format!("{said}. A stream that was renamed would be in the index twice."), choices),
            );
        }
        return Ok(());
    };
    let pairs: Vec<(usize, usize)> =
        given.iter().filter(|pair| !pair.eq_ignore_ascii_case("none")).map(find).collect::<Result<_>>()?;
    for year in fish.iter_mut() {
        pairs.iter().for_each(|&(old, new)| year[new] = year[new].or(year[old]));
    }
    for old in distinct(pairs.iter().map(|(old, _)| *old)).into_iter().rev() {
        streams.remove(old);
        for year in fish.iter_mut() {
            year.remove(old);
        }
    }
    Ok(())
}
