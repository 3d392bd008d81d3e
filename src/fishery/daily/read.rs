//! Seasons from daily or cumulative counts, with a row for each day or a column for each year.

use super::calendar::{Calendar, Start};
use super::columns::{self, year_in};
use super::season::Season;
use super::series::{self, CountsAre, Entry, Form};
use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::fishery::broods::ZEROS;
use crate::fishery::components::names::species;
use crate::fishery::lexicon;
use crate::fishery::spellings::Spellings;
use crate::fishery::vocabulary::names_a_species;
use crate::method::{OptionSpec, Options};
use crate::order::distinct;
use crate::report::Findings;
use crate::text::sentence_list;
use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use table::{ColumnSpec, Date, Kind, Row, SettingSpec, Table, TableSpec};

/// The hindcast refits for every season and date.
const MOST_SEASONS: usize = 150;
const MOST_DAYS: i32 = 62;
pub(crate) const MOST_FISH: f64 = 1e12;

pub(crate) const COUNTS_ARE: OptionSpec = OptionSpec::one_of::<CountsAre>("Counts are");

pub(crate) const SPECIES: OptionSpec =
    OptionSpec::text("species", "Species", None).help("For counts of several species.");

pub(crate) const SPECIES_COLUMN: ColumnSpec = ColumnSpec::new("species", Kind::Text, "For a table that holds several.")
    .means(&[lexicon::SPECIES])
    .optional()
    .named_in(|header| names_a_species(header) && columns::year_in(header).is_none());

pub(crate) const SEASON_START: OptionSpec = OptionSpec::date("season_start", "A season starts on", Some("1 January"))
    .help("Change it for a run that goes on past New Year.");

pub(crate) const YEARS_ARE: SettingSpec = SettingSpec {
    name: "years_are",
    title: "Years are",
    values: &[("calendar", "Calendar years"), ("season", "The years in which the seasons began")],
};

pub(crate) const fn table(name: &'static str, title: &'static str, help: &'static str) -> TableSpec {
    const COLUMNS: &[ColumnSpec] = &[
        ColumnSpec::new("date", Kind::Date, "The day of the count, or the days of a total.").means(&[lexicon::DATE]),
        ColumnSpec::new("year", Kind::Year, "The season, if the dates do not give it.")
            .optional()
            .means(lexicon::SEASONS),
        SPECIES_COLUMN,
        ColumnSpec::new("count", Kind::Net, "The day's count, less any fish that went back. Leave a missed day blank.")
            .optional()
            .uncertain()
            .means(&[
                lexicon::COUNT,
                lexicon::ESCAPEMENT,
                lexicon::WEIR,
                lexicon::SONAR,
                lexicon::CPUE,
                lexicon::NUMBER,
            ])
            .main()
            .unless(&["cumulative"]),
        ColumnSpec::new("cumulative", Kind::Net, "The count so far, in place of the day's.")
            .optional()
            .means(&[lexicon::CUMULATIVE, lexicon::CUMULATIVE_CPUE]),
    ];
    lexicon::table(name, title, help, COLUMNS)
        .others(
            ColumnSpec::new("season", Kind::Net, "One year's counts, headed by the year.")
                .uncertain()
                .likely(|header| columns::year_in(header).is_some()),
        )
        .holds("daily counts")
        .key(&["date", "year", "species"])
        .one_series(lexicon::STOCKS)
        .settings(&[ZEROS, YEARS_ARE])
        .reviews(&[columns::downstream, columns::review])
}

/// The day on which each season starts: as given, or in the lull of a run that goes on past New Year.
pub(crate) fn start(options: &Options, table: &Table, findings: &mut Findings) -> Start {
    let mut dates = table.rows().filter_map(|row| Some(row.dates("date")?.0));
    let Some(start) = Start::across_new_year(&mut dates).filter(|_| !options.is_given("season_start")) else {
        return options.date("season_start").map_or(Start::NEW_YEAR, |date| Start(date.season_day()));
    };
    findings.resolve_option("season_start", start.text());
    let choices = [start, Start::NEW_YEAR]
        .map(|start| Choice::setting(format!("A season starts on {}", start.text()), "season_start", start.text()));
    let message = format!("The counts go on past New Year, so each season is taken to start on {}.", start.text());
    findings.ask(table.name(), table.question(&message, choices.into()));
    start
}

/// The first day of a row's `date`, and the number of its days.
pub(crate) fn days(row: Row) -> Result<(Date, i32)> {
    let (first, last) = row.need("date", Row::dates)?;
    match (last.season_day() - first.season_day()).rem_euclid(365) {
        days @ ..=MOST_DAYS => Ok((first, days + 1)),
        _ => Err(row
            .error("date", "This range of dates is too long, or runs backwards.", "Give one row for each day or week.")
            .offering(row.skipping())),
    }
}

/// For methods that declare `COUNTS_ARE`, `SPECIES` and `SPELLINGS`.
pub(crate) fn seasons(
    table: &Table,
    options: &Options,
    calendar: Calendar,
    findings: &mut Findings,
) -> Result<Vec<Season>> {
    let [own, _] = by_species(table, options, findings)?;
    let mut by_year = entries(table, &own, calendar, findings)?;
    if by_year.is_empty() {
        return Err(table.error("It holds no counts.", "Fill some in."));
    }
    by_year.values_mut().try_for_each(|entries| series::put_in_order(entries))?;
    let series: Vec<&[Entry]> = by_year.values().map(Vec::as_slice).collect();
    let form = Form::decide(&series, "counts_are", options.chosen(), 3, true, findings);
    let (mut seasons, mut spread) = (Vec::new(), Vec::new());
    for (year, entries) in &by_year {
        seasons.extend(form.season(*year, entries, true, &mut spread)?);
    }
    form.tell_of_spread(spread, findings);
    let days_down = seasons.iter().flat_map(Season::days).filter(|(_, fish)| *fish < 0.0).count();
    if days_down > 0 {
        findings.note(format!("More fish went down than up on {days_down} of the days, and are subtracted."));
    }
    Ok(seasons)
}

/// The season and day of each row, for a table with one date to a row.
pub(crate) fn dated<'a>(
    rows: &[Row<'a>],
    calendar: Calendar,
    findings: &mut Findings,
) -> Result<Vec<(Option<i32>, i32, Row<'a>)>> {
    let Some(first) = rows.first() else { return Ok(Vec::new()) };
    let start = calendar.start;
    let is_calendar = years_are_calendar(first.table(), rows, start, findings);
    let mut all: Vec<(Option<i32>, i32, Row)> = Vec::new();
    for &row in rows {
        let (date, last) = row.need("date", Row::dates)?;
        let year = season_of(row, date, start, is_calendar);
        if date != last {
            return Err(row
                .error("date", "This is a range of dates.", "Give the one day of the count.")
                .offering(row.skipping()));
        } else if all.first().is_some_and(|known| known.0.is_some() != year.is_some()) {
            return Err(some_lack_years(row));
        }
        all.push((year, calendar.of(year).day(date), row));
    }
    Ok(all)
}

fn season_of(row: Row, date: Date, start: Start, is_calendar: bool) -> Option<i32> {
    let listed = row.year("year").map(|year| if is_calendar { start.year(date, year) } else { year });
    listed.or(date.year.map(|year| start.year(date, year)))
}

fn some_lack_years(row: Row) -> Error {
    row.error("date", "Some counts have a year and some do not.", "Give every row its year.")
}

/// Whether a column of years turns at New Year, though the season does not.
fn years_are_calendar(table: &Table, rows: &[Row], start: Start, findings: &mut Findings) -> bool {
    let dated: Vec<(i32, Date)> =
        rows.iter().filter_map(|row| row.year("year").zip(Some(row.dates("date")?.0))).collect();
    let wrapped = || dated.iter().filter(|(_, date)| start.wraps(*date));
    // Rows that run on across New Year show whether the year turns there.
    let at_new_year = || dated.windows(2).filter(|pair| (pair[0].1.month, pair[1].1.month) == (12, 1));
    if let Some(given) = table.given(&YEARS_ARE) {
        given == "calendar"
    } else if wrapped().all(|(_, date)| date.year.is_some()) {
        wrapped().all(|(year, date)| date.year == Some(*year))
            && dated.iter().all(|(year, date)| date.year.is_none_or(|own| own == *year))
    } else if at_new_year().any(|pair| pair[0].0 == pair[1].0) {
        false
    } else {
        let message = "The season goes on past New Year, and its years are read as calendar years.";
        if at_new_year().next().is_none() {
            findings.ask(table.name(), table.question(message, table.values(&YEARS_ARE, &["calendar", "season"])));
        }
        true
    }
}

/// The rows of the species that is wanted, and the rest.
pub(crate) fn by_species<'a>(
    table: &'a Table,
    options: &Options,
    findings: &mut Findings,
) -> Result<[Vec<Row<'a>>; 2]> {
    let written = distinct(table.rows().filter_map(|row| row.text("species")));
    let occasion = |row: Row<'a>| {
        let mut hasher = DefaultHasher::new();
        ["year", "date", "hour", "shift", "bank"].iter().for_each(|column| row.key(column).hash(&mut hasher));
        (hasher.finish() as i64, row)
    };
    let occasions: Vec<_> = table.rows().filter(|_| written.len() > 1).map(occasion).collect();
    let spellings = Spellings::new("species", &occasions, options, findings);
    let (named, chosen) = (distinct(written.iter().map(|name| spellings.of(name))), options.optional_text("species"));
    let wanted = match chosen {
        Some(chosen) => written.iter().find(|name| chosen.eq_ignore_ascii_case(name)).map(|name| spellings.of(name)),
        None => named.first().copied().filter(|_| named.len() == 1),
    };
    if !named.is_empty() && wanted.is_none() {
        let problem = format!("The table \"{}\" has counts of {}.", table.name(), sentence_list(&named));
        let choices = named.iter().map(|name| Choice::setting(quoted(name), "species", *name));
        let sum = chosen.and_then(|chosen| sum_of_columns(table, &named, chosen));
        return Err(Error::new(problem, "Name one of them.")
            .for_option("species")
            .offering(sum.into_iter().chain(choices).collect()));
    }
    let is_own = |row: &Row<'a>| row.text("species").map_or(named.len() < 2, |name| Some(spellings.of(name)) == wanted);
    Ok(table.rows().partition::<Vec<_>, _>(is_own).into())
}

/// Where each name heads a column, the choice to add up those of one species.
fn sum_of_columns(table: &Table, names: &BTreeSet<&str>, wanted: &str) -> Option<Choice> {
    let is_wanted = |name: &&str| species(name).is_some() && species(name) == species(wanted);
    let label = format!("Add up {}", sentence_list(names.iter().copied().filter(is_wanted).map(quoted)));
    let using = |choice: Choice, name: &&str| {
        choice.option(
            &table.settings().option(&format!("column.{name}")),
            if is_wanted(name) { "+count" } else { "ignore" },
        )
    };
    (table.is_stacked("species") && names.iter().any(is_wanted)).then(|| names.iter().fold(Choice::new(label), using))
}

fn entries<'a>(
    table: &'a Table,
    rows: &[Row<'a>],
    calendar: Calendar,
    findings: &mut Findings,
) -> Result<BTreeMap<Option<i32>, Vec<Entry<'a>>>> {
    let start = calendar.start;
    let (columns, is_calendar) = (columns(table)?, years_are_calendar(table, rows, start, findings));
    let mut by_year: BTreeMap<Option<i32>, Vec<Entry>> = BTreeMap::new();
    for &row in rows {
        for &(column, heading) in &columns {
            let Some(value) = row.number(column) else { continue };
            if value.abs() > MOST_FISH {
                return Err(row.error(column, "The count is too large to be right.", "Check it and its units."));
            }
            let (date, days) = days(row)?;
            let year = heading.or(season_of(row, date, start, is_calendar));
            if by_year.keys().next().is_some_and(|known| known.is_some() != year.is_some()) {
                return Err(some_lack_years(row));
            }
            let (own, last) = (calendar.of(year), row.need("date", Row::dates)?.1);
            let [early, late] = [date, last].map(|date| start.day(date) - own.day(date));
            let days = days + i32::from(early > late);
            by_year.entry(year).or_default().push(Entry { row, column, date, day: own.day(date), days, value });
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
            let choices = vec![
                table.ignoring(header),
                table.ignoring(other),
                table.renaming("Add them together", header, &format!("+{other}")),
            ];
            return Err(table.error(problem, "Keep one column for each year.").in_column(header).offering(choices));
        }
        columns.push((header, Some(year)));
    }
    if columns.is_empty() {
        let remedy = "Add a column called count or cumulative, or one for each year, headed by the year.";
        return Err(table.lacks("count", remedy));
    }
    Ok(columns)
}
