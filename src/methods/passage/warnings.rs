//! What the counts leave out.

use super::estimator::{Passage, Source};
use super::results::{STILL_PASSING, lead};
use crate::fishery::onward::MUCH_FILLED;
use crate::report::Format::Percent;
use crate::report::Report;
use crate::text::sentence_list;

pub(super) fn write(report: &mut Report, passages: &[Passage]) {
    let withheld = sentence_list(passages.iter().filter(|one| one.is_withheld).map(|one| &one.name));
    let which = |test: &dyn Fn(&Passage) -> bool| {
        sentence_list(passages.iter().filter(|one| !one.is_withheld && test(one)).map(|one| &one.name))
    };
    let is_assumed =
        |one: &Passage| one.parts.iter().any(|part| !part.is_measured && part.fish.abs() > 0.005 * one.total());
    for (names, before, after) in [
        (withheld, "Too little of the run of", " was counted to fill in the rest, so it has no total."),
        (
            which(&Passage::is_much_filled),
            "Over 40% of the passage of",
            " is filled in. Agencies report no total with so much missed, and it is not handed on.",
        ),
        (
            which(&|one| one.is_cut(STILL_PASSING)[0]),
            "Fish were already passing on the first day of",
            ", and those before it are not in the total.",
        ),
        (
            which(&|one| one.is_cut(STILL_PASSING)[1] && !one.is_running),
            "Fish were still passing on the last day of",
            ", and those after it are not in the total.",
        ),
        (
            which(&Passage::is_fragment),
            "The counts of",
            " begin or end in the thick of the run, so their sum is not handed on as an escapement.",
        ),
        (
            which(&is_assumed),
            "Too few counts are known to measure the error of filling in",
            ", so it is assumed to be about as large as the fill.",
        ),
    ] {
        if !names.is_empty() {
            report.warn(format!("{before} {names}{after}"));
        }
    }
    let lead = lead(report, passages);
    let Some(sampled) = &lead.sampled else { return };
    if !sampled.thin_days.is_empty() {
        let days = sentence_list(sampled.thin_days.iter().map(|day| lead.calendar.date(*day).to_string()));
        report.note(format!("Too little of {days} was counted to expand, so those counts are not used."));
    }
    let share = sampled.expanded_over_missed / lead.total();
    if lead.se(&[Source::Netting]) == 0.0 && share >= 0.005 && share + lead.share_filled() > MUCH_FILLED {
        report.warn(format!(
            "With the {} that stands for missed hours, over 40% of the passage of {} was not sampled.",
            Percent(0).text(share),
            lead.name
        ));
    }
}
