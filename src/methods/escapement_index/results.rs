//! The index, the filled table and their plot.

use super::counts::Counts;
use super::estimator::{Filled, Year};
use crate::fishery::onward::{MUCH_FILLED, from_escapements};
use crate::fishery::streams::mark_as_surveyed;
use crate::report::Format::{self, Count, Percent};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable, Tone};
use crate::stats::Estimate;
use crate::stats::interval::Interval;
use crate::text::sentence_list;

/// With `counted` fish added.
fn reported(name: &str, label: &str, counted: f64, Filled { fish, error }: &Filled) -> Reported {
    let estimate = Reported::new(name, label, counted + fish, Count);
    match error {
        Some((se, ends)) => estimate
            .with_se(*se)
            .with_interval(Interval::new((counted + ends.lower, counted + ends.upper), ends.method)),
        None if *fish > 0.0 => estimate.rough(),
        None => estimate,
    }
}

/// The fill is a multiple of the counts, so it moves with their error.
fn total(year: &Year, level: f64) -> Reported {
    let plain = reported("index", "Index", year.counted, &year.filled);
    if year.se == 0.0 || year.counted == 0.0 {
        return plain;
    }
    let (fish, se) = (plain.value, year.se * plain.value / year.counted);
    let (ends, unmeasured) =
        (Interval::lognormal(fish, se, level), if plain.se.is_none() { year.filled.fish } else { 0.0 });
    let reach = |own: f64, other: Option<f64>| (own - fish).hypot(other.map_or(unmeasured, |end| end - fish));
    let limits = (fish - reach(ends.lower, plain.lower), fish + reach(ends.upper, plain.upper));
    let se = se.hypot(plain.se.unwrap_or(unmeasured));
    plain.with_se(se).with_interval(Interval::new(limits, ends.method).within(0.0, f64::INFINITY))
}

pub(super) fn write(report: &mut Report, counts: &Counts, filled: &[Option<Year>]) {
    let years: Vec<(i32, &Year)> =
        counts.years.iter().zip(filled).filter_map(|(year, own)| Some((*year, own.as_ref()?))).collect();
    let level = report.level_text();
    let columns = ["Year", "Index", "SE", "Lower", "Upper", "Streams filled in", "Share filled in"];
    let mut index = ResultTable::new("index", "Index by year", columns)
        .note(format!("The SE and {level} limits are for the filling, and for any errors given with the counts."));
    let columns = ["Year", "Stream", "Filled count", "SE", "Lower", "Upper"];
    let mut fills = ResultTable::new("filled", "Counts filled in", columns).folded();
    let (mut points, mut escapements) = (Vec::new(), Vec::new());
    let cells = |one: &Reported| [Some(one.value), one.se, one.lower, one.upper].map(|fish| Count.cell(fish));
    for (at, &(year, own)) in years.iter().enumerate() {
        let (total, is_last) = (total(own, report.level()), at + 1 == years.len());
        let extent = [Count.cell(own.streams.len() as f64), Percent(0).cell(share(own))];
        index.push([Format::Year.cell(f64::from(year))].into_iter().chain(cells(&total)).chain(extent));
        points.extend(
            total
                .lower
                .zip(total.upper)
                .map(|(lower, upper)| Datum::at(year.into(), total.value).y_range(lower, upper)),
        );
        // The receiver must not take a fill whose error is unknown for an exact count.
        let fish = Estimate::input("Filled streams", total.value, total.se.unwrap_or(own.filled.fish));
        escapements.extend((share(own) <= MUCH_FILLED).then_some((Some(year), fish)));
        report.add(total.key("year", year).headline(is_last));
        report.add(
            Reported::new("filled_share", "Share filled in", share(own), Percent(0))
                .key("year", year)
                .headline(is_last),
        );
        for (stream, fill) in &own.streams {
            let (name, estimate) = (counts.streams[*stream], reported("filled_count", "Filled count", 0.0, fill));
            fills.push([Format::Year.cell(f64::from(year)), Cell::text(name)].into_iter().chain(cells(&estimate)));
            report.add(estimate.key("year", year).key("stream", name));
        }
    }
    report.tables.push(index);
    report.tables.extend((!fills.rows.is_empty()).then_some(fills));
    let bars = |label: &str, fish: fn(&Year) -> f64| {
        Layer::bars(label, years.iter().map(|(year, own)| (f64::from(*year), fish(own))))
    };
    let caption =
        format!("Each bar is a year's index. Where streams were filled in, the line is its {level} interval.");
    let (x, y) = (Axis::new("Year", Format::Year), Axis::new("Index (fish)", Count).from_zero());
    let layers = [
        bars("Counted", |own| own.counted),
        bars("Filled in", |own| own.filled.fish),
        Layer::points("", points).tone(Tone::Ink),
    ];
    report.figures.push(Figure::new("index", "Index by year", caption, x, y).layers(layers));
    if let Some(&(year, own)) = years.last() {
        lead(report, counts.streams.len(), year, own);
    } else {
        report.summary = "No year has enough of its streams counted for an index.".into();
    }
    warn(report, counts, filled);
    report.handoffs.extend(from_escapements(&escapements));
    mark_as_surveyed(report);
}

fn share(year: &Year) -> f64 {
    if year.filled.fish > 0.0 { year.filled.fish / (year.counted + year.filled.fish) } else { 0.0 }
}

fn lead(report: &mut Report, streams: usize, year: i32, own: &Year) {
    let (shown, level) = (report.card("index"), report.level_text());
    let limits = shown.interval.map(|limits| format!(" ({level} interval {limits})")).unwrap_or_default();
    report.summary = match own.streams.len() {
        0 => format!("The index for {year} is {} fish{limits}, with all {streams} streams counted.", shown.value),
        missed => format!(
            "The index for {year} is about {} fish{limits}, of which {} is filled in for {missed} of {streams} streams.",
            shown.value,
            Percent(0).text(share(own))
        ),
    };
    if own.filled.fish > 0.0 && own.filled.error.is_none() {
        report.summary += " There are too few years to tell how far off that may be.";
    }
    let [counted, filled, index] =
        [own.counted, own.filled.fish, own.counted + own.filled.fish].map(|fish| Count.text(fish));
    report.step(
        format!("The index for {year}: the fish counted and those filled in"),
        format!("{counted} + {filled} = {index}"),
    );
}

fn warn(report: &mut Report, counts: &Counts, filled: &[Option<Year>]) {
    let which = |test: &dyn Fn(&Option<Year>) -> bool| {
        sentence_list(counts.years.iter().zip(filled).filter(|(_, own)| test(own)).map(|(year, _)| year))
    };
    let is_unmeasured = |own: &Year| own.filled.fish > 0.0 && own.filled.error.is_none();
    for (years, before, after) in [
        (
            which(&|own| own.is_none()),
            "The only streams counted in",
            " usually hold too few of the fish to fill in the rest, or had almost none, so there is no index then.",
        ),
        (
            which(&|own| own.as_ref().is_some_and(|own| share(own) > MUCH_FILLED)),
            "Over 40% of the index is filled in for",
            ". Agencies report no total with so much missed, and it is not handed on.",
        ),
        (
            which(&|own| own.as_ref().is_some_and(is_unmeasured)),
            "Too few other years have the streams missed in",
            " to measure the error of filling them. The next steps take it to be as large as the fill.",
        ),
    ] {
        if !years.is_empty() {
            report.warn(format!("{before} {years}{after}"));
        }
    }
    report.note("An index follows escapement, but is not all of it. Expand it before adding harvests to it.");
}
