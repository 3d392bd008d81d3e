//! A series of dated counts: putting it in order, and telling daily from cumulative.

use super::season::Season;
use crate::choice::Choice;
use crate::error::Result;
use crate::method::{OneOf, one_of};
use crate::order::Order;
use crate::report::{Findings, Format};
use crate::text::sentence_list;
use CountsAre::{Auto, Cumulative, CumulativeNet, Daily, Mixed, PeriodEnding, PeriodStarting};
use table::{Date, Row, SettingSpec, Table};

/// Daily counts go down about as often as up. Counts that change this often and hardly ever fall are cumulative.
const TELLING_CHANGES: usize = 12;
/// With this many changes there is no real doubt.
const PLAIN_CHANGES: usize = 30;
/// A running sum may fall by this share of its total on a day of net passage downstream.
const SMALL_FALL: f64 = 0.01;

one_of! {
    pub(crate) enum CountsAre for "counts_are" {
        Auto = ("auto", "Told from the numbers"),
        Daily = ("daily", "Daily"),
        Cumulative = ("cumulative", "Cumulative"),
        CumulativeNet = ("cumulative-net", "Cumulative, and may fall"),
        Mixed = ("mixed", "Cumulative in the seasons that never fall"),
        PeriodEnding = ("period-ending", "Totals of the days up to each date"),
        PeriodStarting = ("period-starting", "Totals of the days from each date"),
    }
}

impl CountsAre {
    /// What the table's own setting says.
    pub fn of(table: &Table) -> Self {
        table.given(&COUNTS_ARE).and_then(Self::from_value).unwrap_or(Auto)
    }

    fn is_cumulative(self) -> bool {
        matches!(self, Cumulative | CumulativeNet)
    }
}

/// For a table whose method has no option of this name.
pub(crate) const COUNTS_ARE: SettingSpec =
    SettingSpec { name: "counts_are", title: "Counts are", values: CountsAre::VALUES.split_at(1).1.split_at(3).0 };

#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub row: Row<'a>,
    pub column: &'a str,
    pub date: Date,
    pub day: i32,
    /// The days that it covers, which begin on `day`.
    pub days: i32,
    pub value: f64,
}

/// How the numbers of a table's series are meant, and the option that would change it.
pub(crate) struct Form {
    meant: CountsAre,
    option: String,
}

/// Sorts by day, and refuses a day that is there twice.
pub(crate) fn put_in_order(entries: &mut [Entry]) -> Result<()> {
    entries.order_by_key(|entry| (entry.day, entry.date.month));
    // A sheet of several years has a row for 29 February in all of them, where it may share 1 March's number.
    let clashes = |pair: &&[Entry]| {
        pair[1].day < pair[0].day + pair[0].days
            && (pair[0].date.month, pair[0].date.day, pair[1].date.month) != (2, 29, 3)
    };
    entries.windows(2).find(clashes).map_or(Ok(()), |pair| Err(pair[1].row.repeating(pair[0].row, "date")))
}

fn never_falls(entries: &[Entry]) -> bool {
    let steps = || entries.windows(2).map(|pair| pair[1].value - pair[0].value);
    steps().all(|step| step >= 0.0) && steps().filter(|step| *step > 0.0).count() >= TELLING_CHANGES
}

impl Form {
    /// `given` is the value of `option`. Under `fewest` changes say nothing. With `periods`, spaced dates may be totals.
    pub fn decide(
        series: &[&[Entry]],
        option: &str,
        given: CountsAre,
        fewest: usize,
        periods: bool,
        findings: &mut Findings,
    ) -> Self {
        let form = |meant| Self { meant, option: option.into() };
        let Some(first) = series.iter().copied().flatten().next() else { return form(Daily) };
        let table = first.row.table();
        if first.column.starts_with("cumulative") {
            return form(if given.is_cumulative() { given } else { Cumulative });
        } else if given != Auto {
            return form(given);
        }
        let pairs = || series.iter().flat_map(|entries| entries.windows(2));
        let count = |test: fn(f64) -> bool| pairs().filter(|pair| test(pair[1].value - pair[0].value)).count();
        let (changes, falls) = (count(|step| step != 0.0), count(|step| step < 0.0));
        let is_wide = table.others().contains(&first.column);
        let is_cumulative =
            if changes >= TELLING_CHANGES { 10 * falls <= changes } else { is_wide && falls == 0 && changes > 2 };
        let spacing = pairs().map(|pair| pair[1].day - pair[0].day - pair[0].days + 1);
        let is_spaced = periods
            && spacing.clone().count() > 2
            && 5 * spacing.clone().filter(|days| *days == 1).count() < spacing.clone().count();
        let is_weekly = 5 * spacing.clone().filter(|days| *days >= 5 && Some(*days) == spacing.clone().nth(1)).count()
            >= 3 * spacing.clone().count();
        let (doubt, names): (&str, &[CountsAre]) = match () {
            _ if is_cumulative && changes >= PLAIN_CHANGES => ("", &[Cumulative]),
            _ if is_cumulative => {
                ("The counts hardly ever fall, so they are read as cumulative, which is a guess.", &[Cumulative, Daily])
            }
            _ if periods && series.len() > 1 && series.iter().any(|entries| never_falls(entries)) => {
                ("Some seasons never fall and others do, so only the first are read as cumulative.", &[Mixed, Daily])
            }
            _ if falls == 0 && changes >= fewest => (
                "The counts never fall, so they may be cumulative. They are read as daily, which is a guess.",
                &[Daily, Cumulative],
            ),
            _ if is_spaced && is_weekly => (
                "The dates are evenly spaced, so each count is read as the total of the days up to its date.",
                &[PeriodEnding, PeriodStarting, Daily],
            ),
            _ if is_spaced => (
                "Most days have no count. Each count is read as one day's, but they may be totals of several.",
                &[Daily, PeriodEnding, PeriodStarting],
            ),
            _ => ("", &[Daily]),
        };
        if !doubt.is_empty() {
            // The same fish are seen on several surveys, so their counts must never be added up.
            let surveys = (is_spaced && table.name() == "counts" && !names.contains(&Cumulative))
                .then(|| Choice::moving("Live fish seen on surveys", "spawner-surveys", "surveys"));
            let choices = names.iter().map(|name| form(Auto).choice(*name)).chain(surveys);
            findings.ask(table.name(), table.question(doubt, choices.collect()));
        } else if is_wide || is_cumulative {
            findings.note(format!("The counts in table \"{}\" are read as {}.", table.name(), names[0].value()));
        }
        form(names[0])
    }

    fn choice(&self, meant: CountsAre) -> Choice {
        let (value, label) = meant.words();
        Choice::setting(label, &self.option, value)
    }

    pub fn is_cumulative(&self) -> bool {
        self.meant.is_cumulative()
    }

    /// Each entry's own fish: of a cumulative series, the rise from the entry before. `is_net` allows small falls.
    pub fn rises(&self, entries: &[Entry], is_net: bool) -> Result<Vec<f64>> {
        let most = entries.iter().map(|entry| entry.value).fold(0.0, f64::max);
        let allowed = if self.meant == CumulativeNet {
            f64::INFINITY
        } else if is_net {
            SMALL_FALL * most
        } else {
            0.0
        };
        let before = [0.0].into_iter().chain(entries.iter().map(|entry| entry.value));
        let rise = |(entry, before): (&Entry, f64)| match self.is_cumulative() {
            false => Ok(entry.value),
            true if before - entry.value <= allowed => Ok(entry.value - before),
            true => {
                let ([before, now], table) =
                    ([before, entry.value].map(|count| Format::Exact.text(count)), entry.row.table());
                let error = entry.row.error(
                    entry.column,
                    format!("The cumulative count falls from {before} to {now}."),
                    "Correct it, or give daily counts.",
                );
                let daily = match entry.column {
                    "cumulative" => table.renaming("Daily", entry.column, "count"),
                    "cumulative_cpue" => table.renaming("Daily", entry.column, "cpue"),
                    _ => self.choice(Daily),
                };
                Err(error.offering([daily].into_iter().chain(is_net.then(|| self.choice(CumulativeNet))).collect()))
            }
        };
        entries.iter().zip(before).map(rise).collect()
    }

    /// The season, with any total of several days spread evenly over them. Adds the rows of such totals to `spread`.
    pub fn season(
        &self,
        year: Option<i32>,
        entries: &[Entry],
        is_net: bool,
        spread: &mut Vec<usize>,
    ) -> Result<Option<Season>> {
        if self.meant == Mixed {
            let own =
                Self { meant: if never_falls(entries) { Cumulative } else { Daily }, option: self.option.clone() };
            return own.season(year, entries, is_net, spread);
        }
        let (mut days, mut variances) = (Vec::new(), Vec::new());
        for (at, (entry, fish)) in entries.iter().zip(self.rises(entries, is_net)?).enumerate() {
            let before =
                at.checked_sub(1).map(|before| (entry.day - entries[before].day - entries[before].days + 1).max(1));
            let after = entries.get(at + 1).map(|next| (next.day - entry.day).max(1));
            let (first, length) = match self.meant {
                _ if entry.days > 1 && !self.is_cumulative() => (entry.day, entry.days),
                PeriodStarting => (entry.day, after.or(before).unwrap_or(1)),
                PeriodEnding => before.or(after).map_or((entry.day, 1), |length| (entry.day - length + 1, length)),
                Auto | Daily | Mixed => (entry.day, 1),
                Cumulative | CumulativeNet => {
                    before.map_or((entry.day, entry.days), |length| (entry.day - length + 1, length + entry.days - 1))
                }
            };
            days.extend((first..first + length).map(|day| (day, fish / f64::from(length))));
            spread.extend((length > 1 && fish != 0.0).then(|| entry.row.line()));
            variances.extend(entry.row.se(entry.column).filter(|_| !self.is_cumulative()).map(|se| (first, se * se)));
        }
        Ok(Season::new(year, &days).map(|season| Season { variances, ..season }))
    }

    pub fn tell_of_spread(&self, rows: Vec<usize>, findings: &mut Findings) {
        match sentence_list(rows) {
            rows if rows.is_empty() => {}
            rows if self.is_cumulative() => findings.note(format!(
                "The cumulative count skips days before row {rows}. Its rise is spread evenly over them."
            )),
            _ => findings.note(
                "Each total of several days is spread evenly over them, so dates are only as exact as the periods.",
            ),
        }
    }
}
