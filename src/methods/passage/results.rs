//! Each season's totals, and the days of the leading one.

use super::estimator::{Day, Passage, Source};
use crate::report::Format::{self, Count, Percent, Year};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable, Tone};
use crate::stats::Estimate;
use crate::stats::interval::Interval;

const OF_COUNTS: [Source; 2] = [Source::Sampling, Source::Netting];
const OF_FILLS: [Source; 3] = [Source::Hours, Source::Line, Source::Curve];
pub(super) const ALL: [Source; 5] = [Source::Sampling, Source::Netting, Source::Hours, Source::Line, Source::Curve];
const LABELS: [&str; 5] =
    ["Sampling within days", "Netting sample", "Missed hours", "Short gaps", "Long gaps and ends"];
/// Counts that start or stop above this share of the peak day have missed fish.
pub(super) const STILL_PASSING: f64 = 0.1;

fn reported(passage: &Passage, name: &str, label: &str, value: f64, sources: &[Source]) -> Reported {
    let errors = ALL.iter().zip(LABELS).filter(|(source, _)| sources.contains(source));
    let estimate = errors
        .fold(Estimate::exact(value), |sum, (source, label)| sum + Estimate::input(label, 0.0, passage.se(&[*source])));
    let estimate = Reported::of(name, label, &estimate, Count);
    let estimate = passage.year.iter().fold(estimate, |estimate, year| estimate.key("year", year));
    if passage.se(sources) == 0.0 {
        return estimate;
    }
    // With a netting, the fish seen are of every species.
    let seen = passage.sampled.as_ref().map_or(passage.counted(), |own| own.fish_seen);
    let is_floor = sources.contains(&Source::Sampling)
        && passage.se(&[Source::Netting]) == 0.0
        && (passage.sampled.is_some() || passage.se(&OF_COUNTS) == 0.0);
    let least = if is_floor { seen.min(value) } else { f64::NEG_INFINITY };
    let interval = passage.interval(value, sources).within(least, f64::INFINITY);
    // A fill of a fraction of a fish leaves nothing to show.
    if Count.text(interval.lower) == Count.text(interval.upper) { estimate } else { estimate.with_interval(interval) }
}

/// The season of the headline.
pub(super) fn lead<'a>(report: &Report, passages: &'a [Passage]) -> &'a Passage {
    let wanted = report.option("year").and_then(|year| year.as_f64()).map(|year| year as i32);
    passages.iter().rfind(|one| wanted.is_none_or(|year| one.year == Some(year))).unwrap_or(&passages[0])
}

pub(super) fn write(report: &mut Report, passages: &[Passage]) {
    let lead = lead(report, passages);
    let columns =
        ["Season", "Passage", "SE", "Lower", "Upper", "Counted", "Filled in", "Share filled in", "Days filled in"];
    let mut seasons = ResultTable::new("seasons", "Passage by season", columns)
        .note(format!("Lower and upper bound the {} interval.", report.level_text()));
    let mut points = Vec::new();
    for passage in passages {
        let (is_lead, (counted, filled)) = (std::ptr::eq(passage, lead), (passage.counted(), passage.filled()));
        if passage.is_withheld {
            let counts = [None, None, None, None, Some(counted), None, None, None].map(|fish| Count.cell(fish));
            seasons.push([Cell::text(&passage.name)].into_iter().chain(counts));
            report.add(reported(passage, "counted_passage", "Counted", counted, &OF_COUNTS).headline(is_lead));
            continue;
        }
        let total = reported(
            passage,
            "passage",
            if passage.is_running { "Passage so far" } else { "Passage" },
            passage.total(),
            &ALL,
        );
        let numbers = [Some(total.value), total.se, total.lower, total.upper, Some(counted), Some(filled)]
            .map(|fish| Count.cell(fish));
        let extent = [
            Percent(0).cell(passage.share_filled()),
            Count.cell(passage.days.iter().filter(|day| day.is_missed).count() as f64),
        ];
        let name = Cell::Text(format!("{}{}", passage.name, if passage.is_running { ", so far" } else { "" }));
        seasons.push([name].into_iter().chain(numbers).chain(extent));
        let ends = total.lower.zip(total.upper).zip(passage.year);
        points.extend(ends.map(|((lower, upper), year)| Datum::at(year.into(), total.value).y_range(lower, upper)));
        report.add(total.headline(is_lead));
        report.add(
            reported(passage, "counted_passage", "Counted", counted, &OF_COUNTS).headline(is_lead && filled != 0.0),
        );
        if passage.parts.iter().any(|part| OF_FILLS.contains(&part.source)) {
            report.add(
                reported(passage, "filled_passage", "Filled in", filled, &OF_FILLS).headline(is_lead && filled != 0.0),
            );
        }
        let plain = |name, label, value, format| {
            passage.year.iter().fold(Reported::new(name, label, value, format), |one, year| one.key("year", year))
        };
        report.add(plain("filled_share", "Share filled in", passage.share_filled(), Percent(0)));
        for (source, name, label) in [
            (Source::Line, "line_fill", "Filled in by a line"),
            (Source::Curve, "curve_fill", "Filled in by the timing curve"),
        ] {
            let fish = passage
                .parts
                .iter()
                .filter(|part| part.source == source)
                .map(|part| part.fish)
                .reduce(|sum, fish| sum + fish);
            fish.into_iter().for_each(|fish| report.add(reported(passage, name, label, fish, &[source])));
        }
        if let Some(sampled) = &passage.sampled {
            report.add(plain("fish_seen", "Fish seen", sampled.fish_seen, Count));
            sampled
                .shifts
                .into_iter()
                .for_each(|shifts| report.add(plain("shifts", "Shifts in a day", shifts as f64, Count)));
        }
    }
    if lead.is_withheld {
        let counted = report.card("counted_passage").value;
        report.summary =
            format!("Too little of {} was counted to give a total. The counts come to {counted} fish.", lead.name);
    } else {
        write_summary(report, lead);
    }
    write_days(report, lead);
    report.tables.insert(0, seasons);
    if passages.len() > 1 {
        let bars = |label: &str, fish: fn(&Passage) -> f64| {
            Layer::bars(label, passages.iter().filter_map(|one| Some((f64::from(one.year?), fish(one)))))
        };
        let caption = format!("Each bar is a season's passage, and the line is its {} interval.", report.level_text());
        let (x, y) = (Axis::new("Year", Year), Axis::new("Passage (fish)", Count).from_zero());
        let layers = [
            bars("Counted", Passage::counted),
            bars("Filled in", |one| if one.is_withheld { 0.0 } else { one.filled() }),
            Layer::points("", points).tone(Tone::Ink),
        ];
        report.figures.push(Figure::new("seasons", "Passage by season", caption, x, y).layers(layers));
    }
}

fn write_summary(report: &mut Report, passage: &Passage) {
    let (shown, level, last) = (report.card("passage"), report.level_text(), passage.days[passage.days.len() - 1]);
    let about = if shown.interval.is_some() { "About " } else { "" };
    let limits = shown.interval.map(|limits| format!(" ({level} interval {limits})")).unwrap_or_default();
    let when = passage.year.map(|year| format!(" in {year}")).unwrap_or_default();
    let [is_late, is_early] = passage.is_cut(STILL_PASSING);
    let [from, to] = [passage.days[0], last].map(|day| passage.calendar.date(day.day));
    let by = match (is_late && from != to, passage.is_running || is_early) {
        (true, _) => format!(" from {from} to {to}"),
        (false, true) => format!(" by {to}"),
        (false, false) => String::new(),
    };
    let split = match passage.share_filled() {
        0.0 => "none of them filled in".into(),
        ..0.005 => "under 1% of them filled in".into(),
        share => format!("{} of them counted and {} filled in", Percent(0).text(1.0 - share), Percent(0).text(share)),
    };
    let within = passage.sampled.as_ref().map_or(0.0, |own| own.expanded_over_missed / passage.total());
    let split = match within >= 0.005 && passage.se(&[Source::Netting]) == 0.0 {
        true => format!("{split}, besides {} for the missed hours of counted days", Percent(0).text(within)),
        false => split,
    };
    report.summary = format!("{about}{} fish passed{when}{by}{limits}, {split}.", shown.value);
    if passage.is_far_from_netting {
        report.summary += " Many passed far from any netting, so their species is a guess.";
    }
    let [counted, filled, total] = [passage.counted(), passage.filled(), passage.total()].map(|fish| Count.text(fish));
    report.step(
        format!("The passage of {}: counted and filled in", passage.name),
        format!("{counted} + {filled} = {total}"),
    );
    let errors: Vec<String> = ALL
        .iter()
        .map(|source| passage.se(&[*source]))
        .filter(|se| *se > 0.0)
        .map(|se| format!("{}²", Count.text(se)))
        .collect();
    if !errors.is_empty() {
        report.step(
            "Its SE, from each source of error",
            format!("√({}) = {}", errors.join(" + "), Count.text(passage.se(&ALL))),
        );
    }
}

fn write_days(report: &mut Report, passage: &Passage) {
    let days: Vec<Day> = passage.days.iter().copied().filter(|day| !(passage.is_withheld && day.is_missed)).collect();
    let columns = ["Date", "Passage", "SE", "Of which filled in", "Cumulative"];
    let (mut table, mut sum) =
        (ResultTable::new("days", format!("Daily passage in {}", passage.name), columns).folded(), 0.0);
    for &Day { day, counted, filled, variance, is_missed, .. } in &days {
        let (fish, se) = (counted + filled, variance.sqrt());
        sum += fish;
        table
            .push([passage.calendar.cell(day)].into_iter().chain([fish, se, filled, sum].map(|fish| Count.cell(fish))));
        let estimate = Reported::new(
            "daily_passage",
            if is_missed { "Daily passage, filled in" } else { "Daily passage" },
            fish,
            Count,
        )
        .with_se(se);
        let estimate = if se > 0.0 && !is_missed {
            let [below, above] = passage.sampling_reach(fish, se, 1.0);
            let interval = Interval::new((fish - below, fish + above), "normal approximation");
            estimate.with_interval(interval.within(fish.min(0.0), f64::INFINITY))
        } else {
            estimate
        };
        report.add(estimate.key("date", passage.date(day)));
    }
    report.tables.insert(0, table);
    let bars = |label: &str, fish: fn(&Day) -> f64| {
        Layer::bars(
            label,
            days.iter().filter(|day| fish(day) != 0.0).map(|day| (passage.calendar.place(day.day.into()), fish(day))),
        )
    };
    let (x, y) = (Axis::new("Date", Format::Day), Axis::new("Passage (fish)", Count));
    let figure = Figure::new(
        "daily",
        format!("Daily passage in {}", passage.name),
        "The fish that passed on each day, counted or filled in.",
        x,
        y,
    );
    report.figures.push(figure.layers([bars("Counted", |day| day.counted), bars("Filled in", |day| day.filled)]));
}
