//! The report of finished seasons: their dates, totals and missed days.

use crate::fishery::daily::gaps::{Filled, METHOD};
use crate::fishery::daily::season::{Season, average_share, lateness};
use crate::fishery::onward::{MUCH_FILLED, count_to_accounting};
use crate::report::Format::{Count, Day, Fixed, Percent, Year};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable, Tone};
use crate::stats::Estimate;
use crate::stats::summary::mean;
use crate::text::sentence_list;

const QUARTILES: [(&str, &str, f64); 3] = [
    ("first_quartile", "First quartile", 0.25),
    ("midpoint", "Midpoint", 0.5),
    ("third_quartile", "Third quartile", 0.75),
];
/// Shares of a season's total: estimated on missed days, and counted on its first or last day.
const MUCH_MISSED: f64 = 0.1;
const CUT_SHORT: f64 = 0.02;

pub(super) fn keyed(season: &Season, estimate: Reported) -> Reported {
    season.year.iter().fold(estimate, |estimate, year| estimate.key("year", year))
}

/// `leads` puts the latest season in the summary and headlines.
pub(super) fn write(report: &mut Report, finished: &[Filled], leads: bool) {
    let Some(latest) = finished.last() else { return };
    let averages = QUARTILES
        .map(|(_, _, share)| mean(&finished.iter().map(|one| one.season.quantile(share).into()).collect::<Vec<_>>()));
    let columns =
        ["Season", "First day", "25%", "Midpoint", "75%", "Last day", "Timing", "Total", "Of which estimated", "SE"];
    let mut table = ResultTable::new("timing", "Run timing", columns)
        .note("Each date is the first by which that share of the season's total had passed.");
    for filled in finished {
        let (season, headline) = (&filled.season, leads && std::ptr::eq(filled, latest));
        let dates = QUARTILES.map(|(_, _, share)| f64::from(season.quantile(share)));
        for ((name, label, _), date) in QUARTILES.into_iter().zip(dates) {
            report.add(keyed(season, Reported::new(name, label, date, Day).headline(headline)));
        }
        let late = dates[1] - averages[1];
        report.add(keyed(season, Reported::new("days_late", "Days later than average", late, Fixed(1))));
        add_total(report, filled, headline);
        let days = [season.first.into(), dates[0], dates[1], dates[2], season.last().into()].map(|day| Day.cell(day));
        let timing = if finished.len() > 1 { Cell::text(lateness(late)) } else { Cell::Empty };
        let fish = [season.total(), filled.missed(), filled.total_se().unwrap_or(0.0)].map(|fish| Count.cell(fish));
        table.push([Cell::text(season.name())].into_iter().chain(days).chain([timing]).chain(fish));
        if headline {
            let against = format!(", {} against the average of {}", lateness(late), Day.text(averages[1]));
            let (fish, name, midpoint) = (report.card("total_count").value, season.name(), Day.text(dates[1]));
            let against = if finished.len() > 1 { &against } else { "" };
            let share = filled.missed() / season.total();
            let doubt = match share > MUCH_MISSED {
                true => format!(", though {} of them are estimated for missed days", Percent(0).text(share)),
                false => String::new(),
            };
            report.summary = format!("Half of the {fish} fish of {name} had passed by {midpoint}{against}{doubt}.");
        }
    }
    report.add(Reported::new("average_midpoint", "Average midpoint", averages[1], Day));
    if finished.len() > 1 {
        let total = mean(&finished.iter().map(|one| one.season.total()).collect::<Vec<_>>());
        let cells = [Cell::text("Average"), Cell::Empty].into_iter().chain(averages.map(|day| Day.cell(day)));
        table.push(cells.chain([Cell::Empty, Cell::Empty, Count.cell(total), Cell::Empty, Cell::Empty]));
    }
    report.tables.push(table);
    let Filled { season, .. } = latest;
    report.step(
        format!("The midpoint of {} is the first day on which the count reaches half its total.", season.name()),
        format!(
            "{} / 2 = {}, reached on {}",
            Count.text(season.total()),
            Fixed(1).text(season.total() / 2.0),
            Day.text(season.quantile(0.5).into())
        ),
    );
    report.figures.push(curves(&finished.iter().map(|one| &one.season).collect::<Vec<_>>()));
    report.figures.extend(midpoints(finished, averages[1]));
    let is_cut = |season: &&Season| {
        [season.counts.first(), season.counts.last()]
            .into_iter()
            .flatten()
            .flatten()
            .any(|count| *count > CUT_SHORT * season.total())
    };
    let cut = sentence_list(finished.iter().map(|one| &one.season).filter(is_cut).map(Season::name));
    if !cut.is_empty() {
        report.warn(format!("Fish were still passing on the first or last day of {cut}. Those outside the days counted are not estimated."));
    }
}

fn add_total(report: &mut Report, filled: &Filled, headline: bool) {
    let season = &filled.season;
    let mut total = Reported::new("total_count", "Total count", season.total(), Count).headline(headline);
    if let Some(se) = filled.total_se() {
        total = total.with_se(se).with_interval(filled.total_interval(report.level()));
    }
    if season.se() > 0.0 && headline {
        report.note(
            "The errors given for the days are taken as independent. Any that they share would widen the total's.",
        );
    }
    report.add(keyed(season, total));
}

pub(super) fn write_gaps(report: &mut Report, seasons: &[&Filled]) {
    let columns = ["Season", "From", "Days", "Estimated fish", "SE", "Lower", "Upper"];
    let mut table = ResultTable::new("missed", "Missed days", columns).folded().note(format!(
        "Each gap is filled along a line between the days on either side. The SE and {} limits come from {METHOD}, where there are enough of those.",
        report.level_text()
    ));
    for filled in seasons.iter().filter(|filled| !filled.gaps.is_empty()) {
        let missed = Reported::new("missed_passage", "Passage on missed days", filled.missed(), Count);
        report.add(keyed(&filled.season, missed.with_se(filled.se()).with_interval(filled.interval())));
        for gap in &filled.gaps {
            let numbers = [gap.days as f64, gap.fish, gap.se, gap.interval.lower, gap.interval.upper]
                .map(|number| Count.cell(number));
            table.push([Cell::text(filled.season.name()), Day.cell(f64::from(gap.first))].into_iter().chain(numbers));
        }
    }
    let names = |wanted: fn(&Filled) -> bool| {
        sentence_list(seasons.iter().filter(|one| wanted(one)).map(|one| one.season.name()))
    };
    if !table.rows.is_empty() {
        report.tables.push(table);
        report
            .note(format!("Passage is estimated for the days with no count in {}.", names(|one| !one.gaps.is_empty())));
    }
    let much = names(|one| one.missed() > MUCH_MISSED * one.season.total());
    if !much.is_empty() {
        report.warn(format!("Over a tenth of the total of {much} is estimated, and its dates are uncertain too."));
    }
    let unmeasured = names(|one| one.gaps.iter().any(|gap| !gap.measured));
    if !unmeasured.is_empty() {
        report.warn(format!("Too few days were counted to measure the error of a gap in {unmeasured}. Its SE is set equal to its estimate."));
    }
}

pub(super) fn daily(Filled { season, gaps }: &Filled) -> Figure {
    let is_missed = |day: i32| gaps.iter().any(|gap| (gap.first..gap.first + gap.days as i32).contains(&day));
    let bars = |(label, missed): (&str, bool)| {
        let days = season.days().filter(|(day, _)| is_missed(*day) == missed).map(|(day, fish)| (f64::from(day), fish));
        Some(Layer::bars(label, days)).filter(|layer| !layer.data.is_empty())
    };
    let (x, y) = (Axis::new("Date", Day), Axis::new("Fish", Count));
    Figure::new("daily", format!("Daily passage in {}", season.name()), "The fish that passed on each day.", x, y)
        .layers([("Counted", false), ("Estimated", true)].into_iter().filter_map(bars))
}

pub(super) fn hand_on(report: &mut Report, finished: &[Filled]) {
    let total = |one: &Filled| Estimate::input("Count", one.season.total(), one.total_se().unwrap_or(0.0));
    let (sound, unsound): (Vec<_>, Vec<_>) =
        finished.iter().partition(|one| one.missed() <= MUCH_FILLED * one.season.total());
    if !unsound.is_empty() {
        let names = sentence_list(unsound.iter().map(|one| one.season.name()));
        report.warn(format!("Over 40% of the total of {names} is estimated, so it is not handed on."));
    }
    let counts: Vec<_> = sound.into_iter().map(|one| (one.season.year, total(one))).collect();
    if !counts.is_empty() {
        report.handoffs.push(count_to_accounting("Add harvests to get the total run", &counts));
    }
}

fn curves(seasons: &[&Season]) -> Figure {
    let line = |label: String, season: &Season| {
        let total = season.total();
        Layer::line(label, season.cumulative().map(|(day, sum)| (f64::from(day), sum / total)))
    };
    let caption = "The share of each season's total that had passed by each date.";
    let y = Axis::new("Share of the season's count", Percent(0)).range(0.0, 1.0);
    let mut figure = Figure::new("curves", "Cumulative run timing", caption, Axis::new("Date", Day), y);
    let [earlier @ .., latest] = seasons else { return figure };
    if !earlier.is_empty() {
        let days = seasons
            .iter()
            .fold(latest.first..=latest.last(), |days, one| one.first.min(*days.start())..=one.last().max(*days.end()));
        let average = Layer::line("Average", days.map(|day| (f64::from(day), average_share(seasons, day))));
        figure = figure
            .layers(earlier.iter().map(|season| line("Earlier seasons".into(), season).tone(Tone::Faint)))
            .layer(average.tone(Tone::Ink).dashed());
    }
    figure.layer(line(latest.name(), latest))
}

fn midpoints(finished: &[Filled], average: f64) -> Option<Figure> {
    let point = |Filled { season, .. }: &Filled| {
        let [lower, midpoint, upper] = QUARTILES.map(|(_, _, share)| f64::from(season.quantile(share)));
        Some(Datum::at(season.year?.into(), midpoint).y_range(lower, upper))
    };
    let caption = "Each point is a season's midpoint, and its bar spans the middle half of the run.";
    let figure = Figure::new("midpoints", "Early or late", caption, Axis::new("Year", Year), Axis::new("Date", Day));
    (finished.len() > 1).then(|| {
        figure.layers([
            Layer::y_rule("Average midpoint", average).dashed(),
            Layer::points("Midpoint and quartiles", finished.iter().filter_map(point)),
        ])
    })
}
