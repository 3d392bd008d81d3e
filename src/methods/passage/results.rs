//! Each season's totals, the days of the leading one, and how much was filled in.

use super::estimator::{Day, Passage, Source};
use crate::fishery::onward::MUCH_FILLED;
use crate::report::Format::{self, Count, Percent, Year};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable, Tone};
use crate::stats::Estimate;
use crate::stats::interval::Interval;
use crate::text::sentence_list;

const OF_COUNTS: [Source; 2] = [Source::Sampling, Source::Netting];
const OF_FILLS: [Source; 3] = [Source::Hours, Source::Line, Source::Curve];
pub(super) const ALL: [Source; 5] = [Source::Sampling, Source::Netting, Source::Hours, Source::Line, Source::Curve];
const LABELS: [&str; 5] =
    ["Sampling within days", "Netting sample", "Missed hours", "Short gaps", "Long gaps and ends"];
/// Counts that start or stop above this share of the peak day have missed fish.
const STILL_PASSING: f64 = 0.1;

fn share_filled(passage: &Passage) -> f64 {
    if passage.total() > 0.0 { (passage.filled() / passage.total()).clamp(0.0, 1.0) } else { 0.0 }
}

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
    estimate.with_interval(
        passage
            .interval(value, sources)
            .within(if is_floor { seen.min(value) } else { f64::NEG_INFINITY }, f64::INFINITY),
    )
}

pub(super) fn write(report: &mut Report, passages: &[Passage]) {
    let wanted = report.option("year").and_then(|year| year.as_f64()).map(|year| year as i32);
    let lead = passages.iter().rfind(|one| wanted.is_none_or(|year| one.year == Some(year))).unwrap_or(&passages[0]);
    let columns =
        ["Season", "Passage", "SE", "Lower", "Upper", "Counted", "Filled in", "Share filled in", "Days filled in"];
    let mut seasons = ResultTable::new("seasons", "Passage by season", columns)
        .note(format!("Lower and upper bound the {} interval.", report.level_text()));
    let mut points = Vec::new();
    for passage in passages {
        let (is_lead, (counted, filled)) = (std::ptr::eq(passage, lead), (passage.counted(), passage.filled()));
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
            Percent(0).cell(share_filled(passage)),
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
        report.add(plain("filled_share", "Share filled in", share_filled(passage), Percent(0)));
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
    write_lead(report, lead);
    report.tables.insert(0, seasons);
    if passages.len() > 1 {
        let bars = |label: &str, fish: fn(&Passage) -> f64| {
            Layer::bars(label, passages.iter().filter_map(|one| Some((f64::from(one.year?), fish(one)))))
        };
        let caption = format!("Each bar is a season's passage, and the line is its {} interval.", report.level_text());
        let (x, y) = (Axis::new("Year", Year), Axis::new("Passage (fish)", Count).from_zero());
        let layers = [
            bars("Counted", Passage::counted),
            bars("Filled in", Passage::filled),
            Layer::points("", points).tone(Tone::Ink),
        ];
        report.figures.push(Figure::new("seasons", "Passage by season", caption, x, y).layers(layers));
    }
    warn(report, passages, lead);
}

fn write_lead(report: &mut Report, passage: &Passage) {
    let (shown, level, last) = (report.card("passage"), report.level_text(), passage.days[passage.days.len() - 1]);
    let about = if shown.interval.is_some() { "About " } else { "" };
    let limits = shown.interval.map(|limits| format!(" ({level} interval {limits})")).unwrap_or_default();
    let when = passage.year.map(|year| format!(" in {year}")).unwrap_or_default();
    let by = if passage.is_running || stops_early(passage)[1] {
        format!(" by {}", Format::Day.text(last.day.into()))
    } else {
        String::new()
    };
    let split = match share_filled(passage) {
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

    let columns = ["Date", "Passage", "SE", "Of which filled in", "Cumulative"];
    let (mut table, mut sum) =
        (ResultTable::new("days", format!("Daily passage in {}", passage.name), columns).folded(), 0.0);
    for &Day { day, counted, filled, variance, is_missed, .. } in &passage.days {
        let (fish, se) = (counted + filled, variance.sqrt());
        sum += fish;
        table.push(
            [Format::Day.cell(f64::from(day))].into_iter().chain([fish, se, filled, sum].map(|fish| Count.cell(fish))),
        );
        let estimate = Reported::new(
            "daily_passage",
            if is_missed { "Daily passage, filled in" } else { "Daily passage" },
            fish,
            Count,
        )
        .with_se(se);
        let estimate = if se > 0.0 && !is_missed {
            estimate.with_interval(Interval::normal(fish, se, report.level()).within(fish.min(0.0), f64::INFINITY))
        } else {
            estimate
        };
        report.add(estimate.key("date", passage.date(day)));
    }
    report.tables.insert(0, table);
    let bars = |label: &str, fish: fn(&Day) -> f64| {
        Layer::bars(
            label,
            passage.days.iter().filter(|day| fish(day) != 0.0).map(|day| (f64::from(day.day), fish(day))),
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

/// Whether fish were passing on the first day, and on the last, with nothing filled in beyond it.
fn stops_early(passage: &Passage) -> [bool; 2] {
    let fish = |day: &Day| day.counted + day.filled;
    let (peak, days) = (passage.days.iter().map(fish).fold(0.0, f64::max), &passage.days);
    let is_busy =
        |near: &[Day]| peak > 0.0 && near.iter().map(fish).sum::<f64>() > STILL_PASSING * peak * near.len() as f64;
    let near = days.len().min(2);
    [is_busy(&days[..near]), is_busy(&days[days.len() - near..])]
}

fn warn(report: &mut Report, passages: &[Passage], lead: &Passage) {
    let which =
        |test: &dyn Fn(&Passage) -> bool| sentence_list(passages.iter().filter(|one| test(one)).map(|one| &one.name));
    let is_part_day = |one: &Passage| one.days.len() > 2 && one.sampled.as_ref().is_some_and(|own| own.hours < 24);
    let is_assumed =
        |one: &Passage| one.parts.iter().any(|part| !part.is_measured && part.fish.abs() > 0.005 * one.total());
    for (names, before, after) in [
        (
            which(&|one| share_filled(one) > MUCH_FILLED),
            "Over 40% of the passage of",
            " is filled in. Agencies report no total with so much missed.",
        ),
        (
            which(&|one| stops_early(one)[0]),
            "Fish were already passing on the first day of",
            ", and those before it are not in the total.",
        ),
        (
            which(&|one| stops_early(one)[1] && !one.is_running),
            "Fish were still passing on the last day of",
            ", and those after it are not in the total.",
        ),
        (
            which(&is_part_day),
            "Some hours of the day are seldom or never counted in",
            ", and their fish are not in the total.",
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
    let Some(sampled) = &lead.sampled else { return };
    if !sampled.thin_days.is_empty() {
        let days = sentence_list(sampled.thin_days.iter().map(|day| Format::Day.text((*day).into())));
        report.note(format!("Too little of {days} was counted to expand, so those counts are not used."));
    }
    let share = sampled.expanded_over_missed / lead.total();
    let message = format!(
        "With the {} that stands for missed hours, over 40% of the passage of {} was not sampled.",
        Percent(0).text(share),
        lead.name
    );
    if lead.se(&[Source::Netting]) == 0.0 && share >= 0.005 && share + share_filled(lead) > MUCH_FILLED {
        report.warn(message);
    }
}
