//! Which stream and year a row is of, for the methods that estimate many at once.

use super::onward::{from_escapements, to_age_composition};
use crate::fishery::lexicon;
use crate::order::{Order, distinct};
use crate::report::{Cell, Report, Reported};
use crate::stats::Estimate;
use crate::text::sentence_list;
use table::{ColumnSpec, Kind};

pub(crate) const STREAM: ColumnSpec = ColumnSpec::new("stream", Kind::Text, "The stream, where there are several.")
    .optional()
    .means(&[lexicon::STREAM, lexicon::WATERS, lexicon::SITE]);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct StreamYear<'a> {
    pub year: Option<i32>,
    pub stream: Option<&'a str>,
}

impl StreamYear<'_> {
    pub fn keyed(self, estimate: Reported) -> Reported {
        let estimate = self.year.iter().fold(estimate, |estimate, year| estimate.key("year", year));
        self.stream.iter().fold(estimate, |estimate, stream| estimate.key("stream", stream))
    }

    /// "Clear Creek 2008", or "the stream".
    pub fn title(self) -> String {
        match (self.stream, self.year) {
            (Some(stream), Some(year)) => format!("{stream} {year}"),
            (stream, year) => {
                stream.map(String::from).or(year.map(|year| year.to_string())).unwrap_or("the stream".into())
            }
        }
    }

    pub fn cell(self) -> Cell {
        Cell::Text(self.title())
    }
}

/// The items of each stream and year, in order of year and then stream.
pub(crate) fn by_stream_year<'a, T>(mut items: Vec<(StreamYear<'a>, T)>) -> Vec<(StreamYear<'a>, Vec<T>)> {
    items.order_by(|one, other| one.0.cmp(&other.0));
    let mut groups: Vec<(StreamYear, Vec<T>)> = Vec::new();
    for (place, item) in items {
        match groups.last_mut().filter(|group| group.0 == place) {
            Some(group) => group.1.push(item),
            None => groups.push((place, vec![item])),
        }
    }
    groups
}

/// Which of some estimates, in order of year, are headlines: the four largest of the latest year. The largest comes first.
pub(crate) fn leading(estimates: &[(StreamYear, f64)]) -> Vec<usize> {
    let latest = estimates.last().and_then(|last| last.0.year);
    let mut places: Vec<usize> = (0..estimates.len()).filter(|at| estimates[*at].0.year == latest).collect();
    places.order_by(|one, other| estimates[*other].1.total_cmp(&estimates[*one].1));
    places.truncate(4);
    places
}

/// The summary, of the one estimate of the latest year or else of its largest. `among` is how many that year has.
pub(crate) fn summary(report: &Report, what: &str, place: StreamYear, estimate: &Reported, among: usize) -> String {
    let (shown, when) = (estimate.rounded(), place.year.map(|year| format!(" in {year}")).unwrap_or_default());
    let limits = shown.interval.map(|limits| format!("; the {} interval is {limits}", report.level_text()));
    let subject = match (among, place.stream) {
        (2.., Some(stream)) => format!("Of {among} streams{when}, {stream} had the largest {what}:"),
        (_, stream) => format!("The {what}{}{when} was", stream.map(|name| format!(" of {name}")).unwrap_or_default()),
    };
    format!("{subject} about {} fish{}.", shown.value, limits.unwrap_or_default())
}

/// Hands on each year's sum. A year that lacks one of the `streams` would look like a poor one, so it is left out.
pub(crate) fn hand_on(report: &mut Report, escapements: &[(StreamYear, Estimate)], streams: &[StreamYear]) {
    let streams = distinct(streams.iter().map(|place| place.stream.unwrap_or_default())).len();
    let (whole, partial): (Vec<_>, Vec<_>) =
        escapements.chunk_by(|one, next| one.0.year == next.0.year).partition(|year| year.len() == streams);
    let sums: Vec<(Option<i32>, Estimate)> =
        whole.iter().map(|year| (year[0].0.year, year.iter().map(|(_, fish)| fish).sum())).collect();
    if streams > 1 && !sums.is_empty() {
        let left_out = sentence_list(partial.iter().filter_map(|year| year[0].0.year));
        let but = if left_out.is_empty() {
            left_out
        } else {
            format!(", and leave out {left_out}, where some have no sound estimate")
        };
        report.note(format!("The next steps take the sum of the {streams} streams{but}."));
    }
    report.handoffs.extend(from_escapements(&sums));
    let totals: Vec<_> = sums.iter().map(|(year, fish)| (*year, None, fish.value(), fish.se())).collect();
    report.handoffs.extend((!totals.is_empty()).then(|| to_age_composition(&totals)));
}

/// Counts on foot or from the air take another tier of the percentile goal than a weir's do.
pub(crate) fn mark_as_surveyed(report: &mut Report) {
    for handoff in report.handoffs.iter_mut().filter(|handoff| handoff.method == "percentile-goal") {
        handoff.options.insert("measurement_error".into(), "high".into());
    }
}
