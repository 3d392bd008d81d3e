//! Each stock's CPUE from genetic proportions, by dates or by station. Interpolated CPUE is left out.

use super::read::Record;
use crate::error::{Result, quoted};
use crate::method::Measured;
use crate::report::Format::{Count, Day, Fixed, Percent};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::Estimate;
use crate::stats::interval::{Interval, z};
use table::{Date, Row, Table, parse_date, parse_number};

const MOST_ROWS: usize = 2_000;

/// The sets that one mixture stands for.
#[derive(PartialEq)]
struct Scope<'a> {
    days: Option<(i32, i32)>,
    station: Option<&'a str>,
}

struct Mixture<'a> {
    scope: Scope<'a>,
    label: Option<&'a str>,
    rows: Vec<Row<'a>>,
}

impl<'a> Scope<'a> {
    /// With neither dates nor a station, the mixture's name may be one of them.
    fn of(row: Row<'a>, record: &Record) -> Self {
        let (mut dates, mut station) = (row.dates("dates"), row.text("station"));
        if let (None, None, Some(name)) = (dates, station, row.text("mixture")) {
            station = record.stations().iter().any(|(own, _)| *own == name).then_some(name);
            dates = date_range(name).filter(|_| station.is_none());
        }
        Self { days: dates.map(|(first, last)| (first.season_day(), last.season_day())), station }
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.days.zip(other.days).is_none_or(|(own, other)| own.0 <= other.1 && other.0 <= own.1)
            && self.station.zip(other.station).is_none_or(|(own, other)| own == other)
    }

    /// `None` when no set falls in it.
    fn cpue(&self, record: &Record) -> Option<f64> {
        let stations = record.stations();
        let stations = stations.iter().filter(|(name, _)| self.station.is_none_or(|own| own == *name));
        let sets = stations.flat_map(|(_, season)| season.days());
        sets.filter(|(day, _)| self.days.is_none_or(|(first, last)| (first..=last).contains(day)))
            .map(|(_, cpue)| cpue)
            .reduce(|sum, cpue| sum + cpue)
    }

    fn name(&self) -> String {
        let dates = self.days.map(|(first, last)| format!("{}-{}", Day.text(first.into()), Day.text(last.into())));
        let parts: Vec<String> =
            dates.into_iter().chain(self.station.map(|station| format!("Station {station}"))).collect();
        if parts.is_empty() { "All".into() } else { parts.join(", ") }
    }
}

fn date_range(text: &str) -> Option<(Date, Date)> {
    let split =
        |(at, dash): (usize, &str)| parse_date(text[..at].trim()).zip(parse_date(text[at + dash.len()..].trim()));
    text.match_indices(['-', '–']).find_map(split).or_else(|| parse_date(text).map(|date| (date, date)))
}

fn mixtures<'a>(table: &'a Table, record: &Record) -> Result<Vec<Mixture<'a>>> {
    if table.rows().len() > MOST_ROWS {
        return Err(
            table.error(format!("It has more than {} rows.", Count.text(MOST_ROWS as f64)), "Pool mixtures or groups.")
        );
    }
    let mut mixtures: Vec<Mixture> = Vec::new();
    for row in table.rows() {
        let (scope, label, group) = (Scope::of(row, record), row.text("mixture"), row.need("group", Row::text)?);
        match mixtures.iter_mut().find(|known| known.scope.overlaps(&scope)) {
            None => mixtures.push(Mixture { scope, label, rows: vec![row] }),
            Some(known) if known.scope != scope || known.label != label => {
                let problem =
                    format!("This mixture covers some of the same sets as the one in row {}.", known.rows[0].line());
                return Err(row.error("dates", problem, "Give each mixture its own dates or station."));
            }
            Some(known) if known.rows.iter().any(|other| other.text("group") == Some(group)) => {
                return Err(row
                    .error("group", format!("This mixture already has {}.", quoted(group)), "Remove one of the rows.")
                    .offering(row.table().separating())
                    .offering(row.skipping()));
            }
            Some(known) => known.rows.push(row),
        }
    }
    Ok(mixtures)
}

/// As given, or from a header such as "5%".
fn level_of_limits(row: Row) -> Option<f64> {
    let tail = || row.table().header("lower").filter(|header| header.ends_with('%')).and_then(parse_number);
    row.number("level").or_else(|| Some(1.0 - 2.0 * tail()?)).filter(|level| (0.5..1.0).contains(level))
}

/// A stock's CPUE in one stratum.
struct Part {
    cpue: Estimate,
    interval: Interval,
    has_se: bool,
}

/// The limits given for the proportion if they are at this level. Otherwise its SE gives them, or they give its SE.
fn part(row: Row, name: &str, cpue: f64, level: f64) -> Result<Part> {
    const GIVEN: &str = "the limits given for the proportion";
    let mut proportion = row.need("proportion", |row, column| row.estimate(column, name))?;
    let (value, given) = (proportion.value(), level_of_limits(row).unwrap_or(level));
    // A posterior's mean can pass a limit, but by no more than the tail beyond it.
    let (tail, mut has_se) = ((1.0 - given) / 2.0 + proportion.rounding(), row.se("proportion").is_some());
    let interval = match row.number("lower").zip(row.number("upper")) {
        Some((lower, upper)) if lower > upper => {
            return Err(row.error("lower", "It is above the upper limit.", "Swap the two."));
        }
        Some((lower, upper)) if value < lower - tail || value > upper + tail => {
            return Err(row.error("proportion", "It is outside its own limits.", "Give all three in the same units."));
        }
        Some((lower, upper)) if proportion.se() == 0.0 => {
            (proportion, has_se) = (Estimate::input(name, value, (upper - lower) / (2.0 * z(given))), false);
            let stretch = |end: f64| end + (end - value) * (z(level) / z(given) - 1.0);
            let (lower, upper) = (stretch(lower), stretch(upper));
            Interval::new((lower.min(upper), upper.max(lower)), GIVEN).within(0.0, 1.0)
        }
        Some(_) if (given - level).abs() > 1e-9 => Interval::beta(value, proportion.se(), level),
        Some(ends) => Interval::new(ends, GIVEN),
        None if has_se => Interval::logit(value, proportion.se(), level),
        None => Interval::new((f64::NAN, f64::NAN), ""),
    };
    Ok(Part { cpue: proportion * cpue, interval: scaled(interval, cpue), has_se })
}

/// One stock over the strata, whose CPUE is `covered`. There are no limits if a stratum has none.
fn season_of(parts: &[Part], covered: f64, level: f64) -> (Estimate, Interval) {
    let sum: Estimate = parts.iter().map(|part| &part.cpue).sum();
    let reach = |end: fn(&Interval) -> f64| {
        parts.iter().map(|part| (end(&part.interval) - part.cpue.value()).powi(2)).sum::<f64>().sqrt()
    };
    let interval = match parts {
        [only] => only.interval,
        _ if parts.iter().all(|part| part.has_se) => {
            scaled(Interval::logit(sum.value() / covered, sum.se() / covered, level), covered)
        }
        _ if reach(|ends| ends.lower).is_nan() => Interval::new((f64::NAN, f64::NAN), ""),
        _ => {
            let ends = (sum.value() - reach(|ends| ends.lower), sum.value() + reach(|ends| ends.upper));
            Interval::new(ends, "the strata's limits, combined").within(0.0, covered)
        }
    };
    (sum, interval)
}

fn scaled(interval: Interval, cpue: f64) -> Interval {
    Interval { lower: interval.lower * cpue, upper: interval.upper * cpue, ..interval }
}

pub(super) fn write(report: &mut Report, table: &Table, record: &Record, level: f64) -> Result<()> {
    let mixtures = mixtures(table, record)?;
    let season = Scope { days: None, station: None }.cpue(record).unwrap_or(0.0);
    let mut results = ResultTable::new(
        "stocks",
        "CPUE by stock",
        ["Stratum", "Group", "Proportion", "CPUE", "SE", "Lower", "Upper", "Share of the season"],
    )
    .note(format!(
        "Limits are those given for the proportion, or else {} limits from its SE, times the stratum's CPUE.",
        report.level_text()
    ));
    let mut add = |report: &mut Report,
                   stratum: Option<&str>,
                   group: &str,
                   of: f64,
                   cpue: &Estimate,
                   interval: Interval| {
        let mut reported =
            Reported::of(if stratum.is_some() { "stratum_cpue" } else { "stock_cpue" }, "Stock's CPUE", cpue, Count)
                .with_interval(interval);
        reported.se = reported.se.filter(|_| !interval.lower.is_nan());
        let numbers =
            [Some(cpue.value()), reported.se, reported.lower, reported.upper].map(|number| Count.cell(number));
        let names = [Cell::text(stratum.unwrap_or("Season")), Cell::text(group), Fixed(3).cell(cpue.value() / of)];
        results.push(names.into_iter().chain(numbers).chain([Percent(1).cell(cpue.value() / season)]));
        report.add(
            stratum.into_iter().fold(reported.key("group", group), |reported, name| reported.key("stratum", name)),
        );
    };
    let (mut groups, mut covered): (Vec<(Layer, Vec<Part>)>, f64) = (Vec::new(), 0.0);
    for (Mixture { scope, rows, .. }, position) in mixtures.iter().zip(0..) {
        let column = if scope.station.is_some() { "station" } else { "dates" };
        let cpue = scope.cpue(record).ok_or_else(|| {
            rows[0].error(column, "The table \"cpue\" has no set for this mixture.", "Check its dates and station.")
        })?;
        covered += cpue;
        if rows.iter().filter_map(|row| row.number("proportion")).sum::<f64>() > 1.05 {
            return Err(rows[0].error("proportion", "This mixture's proportions sum to more than 1.", "Correct them."));
        }
        for row in rows {
            let (group, own) = (row.need("group", Row::text)?, part(*row, &scope.name(), cpue, level)?);
            if mixtures.len() > 1 {
                add(report, Some(&scope.name()), group, cpue, &own.cpue, own.interval);
            }
            let bar = Datum::at(position.into(), own.cpue.value());
            match groups.iter_mut().find(|(bars, _)| bars.label == group) {
                Some((bars, parts)) => {
                    bars.data.push(bar);
                    parts.push(own);
                }
                None => groups.push((Layer::bars(group, [bar]), vec![own])),
            }
        }
    }
    for (bars, parts) in &groups {
        let (sum, interval) = season_of(parts, covered, level);
        add(report, None, &bars.label, covered, &sum, interval);
    }
    if covered < 0.995 * season {
        report.warn(format!(
            "The mixtures cover {} of the season's CPUE, and the rest is given to no stock.",
            Percent(0).text(covered / season)
        ));
    }
    report.tables.push(results);
    let (x, y) = (
        Axis::categories("Stratum", mixtures.iter().map(|one| one.scope.name())),
        Axis::new("CPUE (index points)", Count).from_zero(),
    );
    let figure = Figure::new("stocks", "CPUE by stock", "Each stratum's CPUE, split by its genetic proportions.", x, y);
    report.figures.push(figure.layers(groups.into_iter().map(|(bars, ..)| bars)));
    Ok(())
}
