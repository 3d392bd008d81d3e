//! Seasons from daily or cumulative counts, with a row for each day or a column for each year.

use super::season::Season;
use crate::error::{Error, Result, quoted};
use crate::method::{OptionSpec, Options};
use crate::report::{Format, Report};
use crate::table::{ColumnSpec, Date, Kind, Row, Table, TableSpec};
use crate::text::sentence_list;
use std::collections::{BTreeMap, BTreeSet};

/// The hindcast refits for every season and date.
const MOST_SEASONS: usize = 150;
pub(crate) const MOST_FISH: f64 = 1e12;
/// Daily counts go down about as often as up. Counts that change this often and hardly ever fall are cumulative.
const TELLING_CHANGES: usize = 12;
/// With this many changes there is no real doubt.
const PLAIN_CHANGES: usize = 30;

pub(crate) const COUNTS_ARE: OptionSpec = OptionSpec::choice(
    "counts_are",
    "Counts are",
    &[("auto", "Told from the numbers"), ("daily", "Daily"), ("cumulative", "Cumulative")],
);

pub(crate) const SPECIES: OptionSpec =
    OptionSpec::text("species", "Species", None).help("For counts of several species.");

pub(crate) const fn table(name: &'static str, title: &'static str, help: &'static str) -> TableSpec {
    const COLUMNS: &[ColumnSpec] = &[
        ColumnSpec::new("date", Kind::Date, "The day of the count.").also(&["day"]),
        ColumnSpec::new("year", Kind::Year, "The season, if the dates do not give it.").optional().also(&["season"]),
        ColumnSpec::new("species", Kind::Text, "For a table that holds several.").optional(),
        ColumnSpec::new("count", Kind::Amount, "The day's count. Leave a missed day blank.").optional().also(&[
            "daily",
            "daily count",
            "passage",
            "escapement",
            "fish",
            "cpue",
            "n",
        ]),
        ColumnSpec::new("cumulative", Kind::Amount, "The count so far, in place of the day's.").optional().also(&[
            "cumulative count",
            "cum",
            "cumulative passage",
            "cumulative cpue",
        ]),
    ];
    TableSpec::new(name, title, help, COLUMNS).others(ColumnSpec::new(
        "season",
        Kind::Amount,
        "One year's counts, headed by the year.",
    ))
}

#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub row: Row<'a>,
    pub column: &'a str,
    pub date: Date,
    pub day: i32,
    pub value: f64,
}

/// The one day in a row's `date` column.
pub(crate) fn date(row: Row) -> Result<Date> {
    match row.need("date", Row::dates)? {
        (first, last) if first == last => Ok(first),
        _ => Err(row.error("date", "This is a range of dates.", "Give one row for each day.")),
    }
}

/// Refuses a date that does not come after the one before it.
pub(crate) fn check_order(before: &Entry, entry: &Entry) -> Result<()> {
    let (line, shown) = (before.row.line(), entry.date);
    if (before.date.month, before.date.day) == (entry.date.month, entry.date.day) {
        Err(entry.row.error("date", format!("{shown} repeats row {line}."), "Correct it, or remove one of the rows."))
    } else if entry.day < before.day {
        let problem = format!("{shown} is out of order: it comes after {} in row {line}.", before.date);
        Err(entry.row.error("date", problem, "Correct it, or sort the rows by date."))
    } else {
        Ok(())
    }
}

/// Each entry's rise from the one before, with the first counted from zero.
pub(crate) fn rises(entries: &[Entry]) -> Result<Vec<f64>> {
    let before = [0.0].into_iter().chain(entries.iter().map(|entry| entry.value));
    let rise = |(entry, before): (&Entry, f64)| {
        if entry.value < before {
            let [before, now] = [before, entry.value].map(|count| Format::Exact.text(count));
            let problem = format!("The cumulative count falls from {before} to {now}.");
            return Err(entry.row.error(entry.column, problem, "Correct it, or give daily counts."));
        }
        Ok(entry.value - before)
    };
    entries.iter().zip(before).map(rise).collect()
}

/// For methods that declare `COUNTS_ARE` and `SPECIES`. Each season begins on `start`, a `Date::season_day`.
pub(crate) fn seasons(table: &Table, options: &Options, start: i32, report: &mut Report) -> Result<Vec<Season>> {
    let by_year = entries(table, &of_one_species(table, options.optional_text("species"))?, start)?;
    let cumulative =
        Some(options.text("counts_are")).filter(|choice| *choice != "auto").map(|choice| choice == "cumulative");
    let first = by_year.values().flatten().next().ok_or_else(|| table.error("It holds no counts.", "Fill some in."))?;
    let cumulative =
        first.column == "cumulative" || cumulative.unwrap_or_else(|| looks_cumulative(table, &by_year, report));
    let (mut seasons, mut spread) = (Vec::new(), Vec::new());
    for (year, entries) in by_year {
        let mut days: Vec<(i32, f64)> = Vec::new();
        if cumulative {
            for (entry, rise) in entries.iter().zip(rises(&entries)?) {
                let from = days.last().map_or(entry.day, |(day, _)| (day + 1).min(entry.day));
                days.extend((from..=entry.day).map(|day| (day, rise / f64::from(entry.day - from + 1))));
                spread.extend((from < entry.day && rise > 0.0).then(|| entry.row.line()));
            }
        } else {
            days.extend(entries.iter().map(|entry| (entry.day, entry.value)));
        }
        seasons.extend(Season::new(year, &days));
    }
    if !spread.is_empty() {
        let rows = sentence_list(spread);
        report.note(format!("The cumulative count skips days before row {rows}. Its rise is spread evenly over them."));
    }
    Ok(seasons)
}

fn of_one_species<'a>(table: &'a Table, chosen: Option<&str>) -> Result<Vec<Row<'a>>> {
    let named: BTreeSet<&str> = table.rows().filter_map(|row| row.text("species")).collect();
    let is_chosen = |name: &str| chosen.is_none_or(|chosen| chosen.eq_ignore_ascii_case(name));
    if !named.is_empty() && named.iter().filter(|name| is_chosen(name)).count() != 1 {
        let problem = format!("The table \"{}\" has counts of {}.", table.name(), sentence_list(named));
        return Err(Error::new(problem, "Name one of them.").for_option("species"));
    }
    Ok(table.rows().filter(|row| row.text("species").map_or(named.len() < 2, is_chosen)).collect())
}

fn entries<'a>(table: &'a Table, rows: &[Row<'a>], start: i32) -> Result<BTreeMap<Option<i32>, Vec<Entry<'a>>>> {
    let columns = columns(table)?;
    let mut by_year: BTreeMap<Option<i32>, Vec<Entry>> = BTreeMap::new();
    for &row in rows {
        for &(column, heading) in &columns {
            let Some(value) = row.number(column) else { continue };
            if value > MOST_FISH {
                return Err(row.error(column, "The count is too large to be right.", "Check it and its units."));
            }
            let date = date(row)?;
            let wrapped = i32::from(date.season_day() < start);
            let year = heading.or_else(|| row.year("year")).or(date.year.map(|year| year - wrapped));
            if by_year.keys().next().is_some_and(|known| known.is_some() != year.is_some()) {
                return Err(row.error("date", "Some counts have a year and some do not.", "Give every row its year."));
            }
            let entry = Entry { row, column, date, day: date.season_day() + 365 * wrapped, value };
            let season = by_year.entry(year).or_default();
            season.last().map_or(Ok(()), |before| check_order(before, &entry))?;
            season.push(entry);
        }
        if by_year.len() > MOST_SEASONS {
            return Err(table.error(format!("It has more than {MOST_SEASONS} seasons."), "Use the most recent ones."));
        }
    }
    Ok(by_year)
}

/// The columns that hold counts, each with the year in its header.
fn columns(table: &Table) -> Result<Vec<(&str, Option<i32>)>> {
    if let Some(column) = ["count", "cumulative"].into_iter().find(|column| table.has(column)) {
        return Ok(vec![(column, None)]);
    }
    let mut columns: Vec<(&str, Option<i32>)> = Vec::new();
    for header in table.others() {
        let Some(year) = year_in(header) else { continue };
        if let Some((other, _)) = columns.iter().find(|(_, known)| *known == Some(year)) {
            let problem = format!("Both {} and this column are for {year}.", quoted(other));
            return Err(table.error(problem, "Keep one column for each year.").in_column(header));
        }
        columns.push((header, Some(year)));
    }
    if columns.is_empty() {
        let remedy = "Add a column called count or cumulative, or one for each year, headed by the year.";
        return Err(table.error("The column is missing.", remedy).in_column("count"));
    }
    Ok(columns)
}

/// Reports print percentages and averages over years beside the counts, and those are not seasons.
fn year_in(header: &str) -> Option<i32> {
    let mut numbers = header.split(|letter: char| !letter.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let is_share = ["%", "percent", "proportion"].iter().any(|word| header.to_lowercase().contains(word));
    numbers.next().filter(|digits| digits.len() == 4 && !is_share && numbers.next().is_none())?.parse().ok()
}

fn looks_cumulative(table: &Table, by_year: &BTreeMap<Option<i32>, Vec<Entry>>, report: &mut Report) -> bool {
    let steps = || by_year.values().flat_map(|entries| entries.windows(2)).map(|pair| pair[1].value - pair[0].value);
    let (changes, falls) = (steps().filter(|step| *step != 0.0).count(), steps().filter(|step| *step < 0.0).count());
    let is_wide = !table.has("count");
    let cumulative =
        if changes >= TELLING_CHANGES { 10 * falls <= changes } else { is_wide && falls == 0 && changes > 2 };
    let reading = format!(
        "The counts in table \"{}\" are read as {}",
        table.name(),
        if cumulative { "cumulative" } else { "daily" }
    );
    if (3..PLAIN_CHANGES).contains(&changes) && (cumulative || is_wide || falls == 0) {
        report.warn(format!("{reading}, which is a guess. If it is wrong, set \"Counts are\"."));
    } else if is_wide || cumulative {
        report.note(format!("{reading}."));
    }
    cumulative
}
