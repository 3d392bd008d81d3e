//! This season's CPUE by station and day, with what was missed.

use super::sets;
use crate::choice::Choice;
use crate::error::{Error, Result};
use crate::fishery::daily::calendar::{Calendar, Days, Start};
use crate::fishery::daily::read::{self, MOST_FISH};
use crate::fishery::daily::season::Season;
use crate::fishery::daily::series::{self, COUNTS_ARE, CountsAre, Entry, Form};
use crate::fishery::daily::zeros::last_counted;
use crate::method::Options;
use crate::order::{Order, mapped};
use crate::report::Findings;
use crate::text::sentence_list;
use std::collections::BTreeMap;
use table::{Row, Table};

/// Early in a season CPUE may well rise for some days on end.
const FEWEST_RISES: usize = 5;
const MOST_STATIONS: usize = 60;

pub(super) struct Record {
    pub year: Option<i32>,
    /// The stations' days, which have 29 February where the year does.
    calendar: Days,
    /// Daily totals are one station with no name.
    stations: Vec<(String, Season)>,
    /// For daily totals: the days on which some stations were missed, with the share that were fished.
    short_days: BTreeMap<i32, f64>,
    /// The table's own cumulative column, where it is complete and agrees with the daily figures.
    pub printed_cumulative: Option<Vec<(i32, f64)>>,
}

impl Record {
    pub fn read(table: &Table, options: &Options, findings: &mut Findings) -> Result<Self> {
        let column = ["cpue", "cumulative_cpue", "catch"]
            .into_iter()
            .find(|column| table.has(column))
            .ok_or_else(|| table.lacks("cpue", "Add the CPUE, or each set's catch and net times."))?;
        let mut stations = entries(table, column, options.optional_number("fathoms"))?;
        let year = year(&stations, options)?;
        let calendar = Calendar::new(Start::NEW_YEAR, table, year).of(year);
        stations.iter_mut().flat_map(|(_, entries)| entries).for_each(|entry| entry.day = calendar.day(entry.date));
        let mut record =
            Self { year, calendar, stations: Vec::new(), short_days: BTreeMap::new(), printed_cumulative: None };
        let all: Vec<&[Entry]> = stations.iter().map(|(_, entries)| &entries[..]).collect();
        // A set's own catch, or a running sum beside the CPUE, shows that it is daily.
        let is_daily = column == "catch" || table.has("cumulative_cpue");
        let given = match CountsAre::of(table) {
            CountsAre::Auto if is_daily => CountsAre::Daily,
            given => given,
        };
        let (form, mut spread) = (
            Form::decide(&all, &table.settings().option(COUNTS_ARE.name), given, FEWEST_RISES, false, findings),
            Vec::new(),
        );
        for (name, entries) in &stations {
            record
                .stations
                .extend(form.season(year, entries, false, &mut spread)?.map(|season| (name.to_string(), season)));
        }
        form.tell_of_spread(spread, findings);
        if let Some(season) = record.own_days(i32::MAX, false).filter(|_| !options.switch("season_over")) {
            let last = last_counted(&season, &[], calendar, table, findings);
            record.stations =
                record.stations.into_iter().filter_map(|(name, season)| Some((name, season.through(last)?))).collect();
        }
        if let [("", entries)] = &stations[..] {
            let fished = || entries.iter().filter_map(|entry| Some((entry.day, entry.row.number("stations")?)));
            let usual = fished().map(|(_, stations)| stations).fold(0.0, f64::max);
            record.short_days =
                mapped(fished().filter(|(_, count)| *count < usual).map(|(day, count)| (day, count / usual)));
            if column == "cpue" {
                let printed = printed_cumulative(entries, findings)?;
                record.printed_cumulative =
                    printed.map(|days| days.into_iter().map(|(day, sum)| (calendar.common(day), sum)).collect());
            }
        }
        Ok(record)
    }

    pub fn has_stations(&self) -> bool {
        self.stations.iter().any(|(name, _)| !name.is_empty())
    }

    /// Daily CPUE (Equation 3) from what was known on `through`. `None` when fishing had not begun.
    pub fn season(&self, through: i32, interpolate: bool) -> Option<Season> {
        Some(self.own_days(self.calendar.of_common(through), interpolate)?.common(self.calendar))
    }

    /// Each station's CPUE, on the days of a 365-day year.
    pub fn stations(&self) -> Vec<(&str, Season)> {
        self.stations.iter().map(|(name, season)| (name.as_str(), season.common(self.calendar))).collect()
    }

    fn own_days(&self, through: i32, interpolate: bool) -> Option<Season> {
        let mut stations: Vec<Season> =
            self.stations.iter().filter_map(|(_, season)| season.through(through)).collect();
        let first = stations.iter().map(|station| station.first).min()?;
        let last = stations.iter().map(Season::last).max()?;
        if interpolate {
            for station in &mut stations {
                for (day, cpue) in (station.first..).zip(&mut station.counts) {
                    *cpue = cpue.map(|cpue| cpue / self.short_days.get(&day).unwrap_or(&1.0));
                }
                *station = interpolated(station, first, last);
            }
        }
        let mut days: Vec<(i32, f64)> = stations.iter().flat_map(Season::days).collect();
        days.order_by_key(|(day, _)| *day);
        Season::new(self.year, &days)
    }

    pub fn flag_missed(&self, through: i32, table: &Table, options: &Options, findings: &mut Findings) {
        let Some(fished) = self.own_days(self.calendar.of_common(through), false) else { return };
        let date = |day: i32| self.calendar.date(day).to_string();
        let whole_days = (fished.first..).zip(&fished.counts).filter(|(_, cpue)| cpue.is_none());
        let part_days = fished.days().filter_map(|(day, _)| {
            let absent: Vec<&String> =
                self.stations.iter().filter(|(_, own)| own.on(day).is_none()).map(|(name, _)| name).collect();
            let named = (!absent.is_empty()).then(|| format!("{} (station {})", date(day), sentence_list(absent)));
            named.or_else(|| self.short_days.contains_key(&day).then(|| date(day)))
        });
        let kinds = [
            ("No fishing on", sentence_list(whole_days.map(|(day, _)| date(day)))),
            ("Stations were missed on", sentence_list(part_days)),
        ];
        let missed: String =
            kinds.iter().filter(|(_, days)| !days.is_empty()).map(|(kind, days)| format!("{kind} {days}. ")).collect();
        match (missed.is_empty(), options.switch("interpolate")) {
            (true, _) => {}
            (_, true) => findings.warn(missed + "Their CPUE is interpolated."),
            _ if options.is_given("interpolate") => findings.warn(missed + "Nothing is added for them."),
            // Agencies often print figures that have the missed sets filled in already.
            _ => {
                let choices = [("Use the CPUE as it stands", false), ("Interpolate them", true)];
                let choices = choices.map(|(label, is_on)| Choice::setting(label, "interpolate", is_on));
                let message = missed + "Unless the figures allow for that, the cumulative CPUE is too low.";
                findings.ask(table.name(), table.question(&message, choices.into()));
            }
        }
    }
}

/// Along straight lines between the days fished, and level beyond them.
pub(super) fn interpolated(season: &Season, first: i32, last: i32) -> Season {
    let days: Vec<(i32, f64)> = season.days().collect();
    let on = |day: i32| {
        let next = days.partition_point(|(own, _)| *own < day);
        let (before, after) = (days[next.saturating_sub(1)], days[next.min(days.len() - 1)]);
        let share = if after.0 > before.0 { f64::from(day - before.0) / f64::from(after.0 - before.0) } else { 0.0 };
        Some(before.1 * (1.0 - share) + after.1 * share)
    };
    Season { year: season.year, first, counts: (first..=last).map(on).collect(), variances: Vec::new() }
}

type Stations<'a> = Vec<(&'a str, Vec<Entry<'a>>)>;

fn entries<'a>(table: &'a Table, column: &'a str, fathoms: Option<f64>) -> Result<Stations<'a>> {
    let mut stations = Stations::new();
    for row in table.rows() {
        let value = match row.number(column) {
            given if row.number("stations") == Some(0.0) && (column != "cpue" || given.unwrap_or(0.0) == 0.0) => None,
            Some(given) if column != "catch" => Some(given),
            _ => sets::cpue(row, fathoms)?,
        };
        let Some(value) = value else { continue };
        if value > MOST_FISH || row.number("stations") == Some(0.0) {
            return Err(row.error(
                column,
                "The CPUE is too large to be right, or no station was fished.",
                "Check this row.",
            ));
        }
        let name = if table.has("station") { row.need("station", Row::text)? } else { "" };
        let (date, 1) = read::days(row)? else {
            return Err(row
                .error("date", "This is a range of dates.", "Give one row for each day.")
                .offering(row.skipping()));
        };
        let entry = Entry { row, column, date, day: date.season_day(), days: 1, value };
        if let Some(other) = stations
            .first()
            .and_then(|(_, entries)| entries[0].date.year)
            .filter(|year| date.year.is_some_and(|own| own != *year))
        {
            return Err(row
                .error(
                    "date",
                    format!("The season began in {other}."),
                    "Put other years in the table \"past_seasons\".",
                )
                .offering(
                    [other]
                        .into_iter()
                        .chain(date.year)
                        .map(|year| {
                            table.settings().choice(format!("Use only {year}"), "where.year", &year.to_string())
                        })
                        .collect(),
                ));
        }
        let count = stations.len();
        match stations.iter_mut().find(|(known, _)| *known == name) {
            Some((_, entries)) => entries.push(entry),
            None if count < MOST_STATIONS => stations.push((name, vec![entry])),
            None => {
                return Err(row.error(
                    "station",
                    format!("There are more than {MOST_STATIONS} stations."),
                    "Check the names.",
                ));
            }
        }
    }
    stations.iter_mut().try_for_each(|(_, entries)| series::put_in_order(entries))?;
    Ok(stations)
}

fn year(stations: &Stations, options: &Options) -> Result<Option<i32>> {
    let mut year = stations.iter().flat_map(|(_, entries)| entries).find_map(|entry| entry.date.year);
    let given = [
        ("year", options.optional_number("year").map(|year| year as i32)),
        ("through", options.date("through").and_then(|date| date.year)),
    ];
    for (option, given) in given {
        if let Some(known) = year.filter(|known| given.is_some_and(|given| given != *known)) {
            return Err(Error::new(format!("The season is {known}."), "Give that year, or none.")
                .for_option(option)
                .offering(vec![Choice::setting("Leave it empty", option, "")]));
        }
        year = year.or(given);
    }
    Ok(year)
}

/// A printed running sum was made before the daily figures were rounded, so it is the better one to fit a curve to.
fn printed_cumulative(entries: &[Entry], findings: &mut Findings) -> Result<Option<Vec<(i32, f64)>>> {
    let column = "cumulative_cpue";
    let printed: Vec<Entry> =
        entries.iter().filter_map(|entry| Some(Entry { column, value: entry.row.number(column)?, ..*entry })).collect();
    let option = entries[0].row.table().settings().option(COUNTS_ARE.name);
    Form::decide(&[&printed], &option, CountsAre::Auto, 0, false, findings).rises(&printed, false)?;
    if printed.len() < entries.len() {
        return Ok(None);
    }
    let mut sum = 0.0;
    for ((entry, printed), days) in entries.iter().zip(&printed).zip(1..) {
        sum += entry.value;
        if (sum - printed.value).abs() > 0.5 * f64::from(days + 1) {
            findings.warn(format!(
                "The cumulative CPUE in row {} is not the sum of the daily figures, which are used instead.",
                entry.row.line()
            ));
            return Ok(None);
        }
    }
    Ok(Some(printed.iter().map(|entry| (entry.day, entry.value)).collect()))
}
