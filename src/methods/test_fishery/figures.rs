//! This year against the best curves, the projection day by day, and CPUE by station and date.

use super::estimator::BEST;
use super::read::Record;
use super::results::Outlook;
use crate::fishery::daily::season::Season;
use crate::report::Format::{Count, Day};
use crate::report::{Axis, Figure, Layer, Tone};

/// Early projections can be many times too high, and would flatten the rest of the plot.
const HEADROOM: f64 = 2.0;

pub(super) fn points(days: impl Iterator<Item = (i32, f64)>) -> impl Iterator<Item = (f64, f64)> {
    days.map(|(day, value)| (day.into(), value))
}

pub(super) fn best_curves(outlook: &Outlook) -> Figure {
    let Outlook { season, past, today, .. } = outlook;
    let best = || today.ranked.iter().take(BEST).map(|one| (&past[one.curve], one.final_cpue));
    // A logistic has passed 98% at four slopes beyond its midpoint.
    let end = best().map(|(year, _)| (year.curve.midpoint + 4.0 / year.curve.slope) as i32).max().unwrap_or(0);
    let days = season.first..=end.clamp(today.day, today.day + 90);
    let curves = best().map(|(year, size)| {
        Layer::line(year.year.to_string(), points(days.clone().map(|day| (day, size * year.curve.passed(day)))))
    });
    let caption =
        "The cumulative CPUE so far, and the past curves that fit it best, each scaled to its projected final CPUE.";
    Figure::new(
        "best-curves",
        "This year against the best curves",
        caption,
        Axis::new("Date", Day),
        Axis::new("Cumulative CPUE (index points)", Count).from_zero(),
    )
    .layers(curves)
    .layer(Layer::points("Observed", points(season.cumulative())).tone(Tone::Ink))
}

pub(super) fn day_by_day(outlook: &Outlook, level: &str) -> Figure {
    let days = || outlook.earlier.iter().chain([outlook.today]);
    let band = days().map(|one| {
        let interval = one.weighted.interval(outlook.level);
        (one.day.into(), outlook.size(interval.lower), outlook.size(interval.upper))
    });
    let today = outlook.today;
    let top = HEADROOM * outlook.size(today.weighted.interval(outlook.level).upper.max(today.ranked[0].final_cpue));
    let (title, rate) = match outlook.management {
        Some(_) => ("Projected total run (fish)", format!(", at the passage rate of {}", outlook.date())),
        None => ("Projected final CPUE (index points)", String::new()),
    };
    let caption = format!("What each day's data would have projected{rate}. Early projections may run off the top.");
    let label = format!("All curves, with {level} interval");
    Figure::new(
        "day-by-day",
        "The projection day by day",
        caption,
        Axis::new("Data through", Day),
        Axis::new(title, Count).range(0.0, top),
    )
    .layers([
        Layer::band(&label, band),
        Layer::line(label, points(days().map(|one| (one.day, outlook.size(one.weighted.median()))))),
        Layer::points("Best-fit curve", points(days().map(|one| (one.day, outlook.size(one.ranked[0].final_cpue))))),
    ])
}

pub(super) fn cpue(record: &Record, season: &Season) -> Figure {
    let (x, title) = (Axis::new("Date", Day), "CPUE (index points)");
    if !record.has_stations() {
        let caption = "Fish per 100 fathoms of net per hour, summed over the stations.";
        return Figure::new("cpue", "Daily CPUE", caption, x, Axis::new(title, Count).from_zero())
            .layer(Layer::bars("", points(season.days())));
    }
    let stations = record.stations();
    let tiles = stations.iter().zip(0..).flat_map(|((_, station), row)| {
        station
            .days()
            .filter(|(day, _)| *day <= season.last())
            .map(move |(day, cpue)| (day.into(), f64::from(row), cpue))
    });
    let y = Axis::categories("Station", stations.iter().map(|(name, _)| name));
    let caption = "Fish per 100 fathoms of net per hour at each station. A gap is a station that was missed.";
    Figure::new("cpue", "CPUE by station and date", caption, x, y).layer(Layer::tiles(title, tiles))
}
