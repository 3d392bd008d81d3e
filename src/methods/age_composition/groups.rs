//! Choosing the species and year, and matching samples to totals by year and run component.

use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::fishery::daily::calendar::Start;
use crate::method::Options;
use crate::order::{Order, distinct};
use crate::report::{Report, Reported};
use crate::text::sentence_list;
use table::{Row, Table, letters};

/// Each group gets tables of its own.
const MOST_GROUPS: usize = 300;

/// The rows for one year of one run component.
pub(super) struct Group<'a> {
    pub year: Option<i32>,
    pub component: Option<&'a str>,
    pub samples: Vec<Row<'a>>,
    pub totals: Vec<Row<'a>>,
    pub start: Start,
}

impl<'a> Group<'a> {
    fn of(row: Row<'a>, start: Start) -> Self {
        Self {
            year: year(row, start),
            component: row.text("component"),
            samples: Vec::new(),
            totals: Vec::new(),
            start,
        }
    }

    /// "Weir, 2014", or nothing.
    pub fn title(&self) -> String {
        let parts = self.component.map(String::from).into_iter().chain(self.year.map(|year| year.to_string()));
        parts.collect::<Vec<_>>().join(", ")
    }

    /// `what`, followed by the title if there is one.
    pub fn label(&self, what: &str) -> String {
        Some(self.title()).filter(|title| !title.is_empty()).map_or(what.into(), |title| format!("{what} ({title})"))
    }

    pub fn keyed(&self, estimate: Reported) -> Reported {
        let estimate = self.year.iter().fold(estimate, |estimate, year| estimate.key("year", year));
        self.component.iter().fold(estimate, |estimate, component| estimate.key("component", component))
    }

    fn holds(&self, row: Row) -> bool {
        year(row, self.start).zip(self.year).is_none_or(|(one, other)| one == other)
            && row.text("component").zip(self.component).is_none_or(|(one, other)| one.eq_ignore_ascii_case(other))
    }
}

/// The year in which the row's season began.
fn year(row: Row, start: Start) -> Option<i32> {
    let dated = || row.dates("date").and_then(|(date, _)| Some(start.year(date, date.year?)));
    // Across New Year a column of years could be of three kinds, and a whole date leaves no doubt.
    if start == Start::NEW_YEAR { row.year("year").or_else(dated) } else { dated().or(row.year("year")) }
}

/// As given, or in the lull of a run that goes on past New Year.
fn season_start(tables: [Option<&Table>; 2], options: &Options, report: &mut Report) -> Start {
    if let Some(date) = options.date("season_start") {
        return Start(date.season_day());
    }
    let rows = || tables.into_iter().flatten().flat_map(Table::rows);
    let mut dates = rows().filter_map(|row| row.dates("date")).flat_map(<[_; 2]>::from);
    let Some(start) = Start::across_new_year(&mut dates) else { return Start::NEW_YEAR };
    report.resolve_option("season_start", start.text());
    report.note(format!(
        "The dates go on past New Year, so each season is taken to start on {}, and is called by its first year.",
        start.text()
    ));
    start
}

/// The groups with samples, in order of year and with the leading component first, and then those with totals alone.
pub(super) fn split<'a>(
    samples: &'a Table,
    strata: Option<&'a Table>,
    options: &Options,
    report: &mut Report,
) -> Result<(Vec<Group<'a>>, Vec<Group<'a>>)> {
    let start = season_start([Some(samples), strata], options, report);
    let fish = chosen(samples, options, None, start)?;
    let mut groups: Vec<Group> = Vec::new();
    for row in &fish {
        let at = groups.iter().rposition(|group| group.holds(*row)).unwrap_or_else(|| {
            groups.push(Group::of(*row, start));
            groups.len() - 1
        });
        if at == MOST_GROUPS {
            return Err(samples.error(
                format!("It has more than {MOST_GROUPS} years and components."),
                "Choose one year, or split the table.",
            ));
        }
        groups[at].samples.push(*row);
    }
    let leader = leader(&groups, options)?;
    groups.order_by_key(|group| (group.year, leader.is_some() && group.component.map(letters) != leader));
    let totals =
        strata.map(|strata| chosen(strata, options, fish[0].text("species"), start)).transpose()?.unwrap_or_default();
    let mut unsampled: Vec<Group> = Vec::new();
    for row in totals {
        match (0..groups.len()).filter(|at| groups[*at].holds(row)).collect::<Vec<_>>()[..] {
            [] => match unsampled.iter_mut().rfind(|group| group.holds(row)) {
                Some(group) => group.totals.push(row),
                None => unsampled.push(Group { totals: vec![row], ..Group::of(row, start) }),
            },
            [at] => groups[at].totals.push(row),
            [one, other, ..] => {
                let column = if groups[one].year == groups[other].year { "component" } else { "year" };
                let problem = format!("The samples differ in {column}, so it is unclear which this total is for.");
                return Err(row
                    .error(
                        column,
                        problem,
                        format!("Give its {column}, or ignore that column of the samples to pool them."),
                    )
                    .offering(samples.has(column).then(|| samples.ignoring(column)).into_iter().collect()));
            }
        }
    }
    groups.iter_mut().try_for_each(adopt_year)?;
    if !unsampled.is_empty() {
        report.note(format!(
            "There are totals but no samples for {}.",
            sentence_list(unsampled.iter().map(Group::title))
        ));
    }
    Ok((groups, unsampled))
}

/// The option `component`, as `letters` gives it.
fn leader(groups: &[Group], options: &Options) -> Result<Option<String>> {
    let leader = options.optional_text("component").map(letters);
    if leader.is_some() && groups.iter().all(|group| group.component.map(letters) != leader) {
        let names = distinct(groups.iter().filter_map(|group| group.component));
        return Err(Error::new("No samples are of this component.", "Name one that the samples have.")
            .for_option("component")
            .offering(names.into_iter().map(|name| Choice::setting(quoted(name), "component", name)).collect()));
    }
    Ok(leader)
}

/// Totals for several years or components must not be added up against samples that name none.
fn adopt_year(group: &mut Group) -> Result<()> {
    let Some(&first) = group.totals.first() else { return Ok(()) };
    for row in &group.totals {
        let same_component = row.key("component") == first.key("component");
        if year(*row, group.start) != year(first, group.start) || !same_component {
            let column = if same_component { "year" } else { "component" };
            let problem = format!("The totals differ in {column}, but the samples do not say which they are from.");
            return Err(row
                .error(
                    column,
                    problem,
                    format!("Add a column for the {column} to the samples, or remove the other totals."),
                )
                .offering(
                    [first, *row]
                        .map(|row| row.key(column))
                        .iter()
                        .filter(|value| !value.is_empty())
                        .map(|value| {
                            row.table().settings().choice(
                                format!("Use only {}", quoted(value)),
                                &format!("where.{column}"),
                                value,
                            )
                        })
                        .collect(),
                ));
        }
    }
    group.year = group.year.or(year(first, group.start));
    Ok(())
}

/// The rows of the chosen species and year. `sampled` is the samples' species, which the totals must share.
fn chosen<'a>(table: &'a Table, options: &Options, sampled: Option<&str>, start: Start) -> Result<Vec<Row<'a>>> {
    let spellings = distinct(table.rows().filter_map(|row| row.text("species")));
    let species = distinct(spellings.into_iter().map(str::to_lowercase));
    let wanted = options.optional_text("species").or(sampled).map(str::to_lowercase).filter(|_| !species.is_empty());
    let refuse = |problem: &str| {
        Err(table
            .error(problem, format!("Choose one of {}.", sentence_list(species.iter().map(|name| quoted(name)))))
            .for_option("species")
            .offering(species.iter().map(|name| Choice::setting(quoted(name), "species", name.as_str())).collect()))
    };
    match &wanted {
        None if species.len() > 1 => return refuse("It holds several species."),
        Some(wanted) if !species.contains(wanted) => return refuse(&format!("It has no {}.", quoted(wanted))),
        _ => {}
    }
    let mut rows: Vec<Row> = table.rows().collect();
    if species.len() > 1 {
        require(&rows, "species", |row| row.text("species").is_some())?;
        rows.retain(|row| Some(row.key("species")) == wanted);
    }
    require(&rows, "year", |row| year(row, start).is_some()).or_else(|error| one_value(&rows, start, error))?;
    require(&rows, "component", |row| row.text("component").is_some())?;
    if let Some(wanted) = options.optional_number("year") {
        rows.retain(|row| year(*row, start).is_none_or(|year| f64::from(year) == wanted));
    }
    if rows.is_empty() {
        Err(table
            .error("It has no rows for that year.", "Choose another year.")
            .for_option("year")
            .offering(vec![Choice::setting("Use every year", "year", "")]))
    } else {
        Ok(rows)
    }
}

/// A blank does no harm where every other row is of one year.
fn one_value(rows: &[Row], start: Start, error: Error) -> Result<()> {
    if distinct(rows.iter().filter_map(|row| year(*row, start))).len() > 1 { Err(error) } else { Ok(()) }
}

fn require(rows: &[Row], column: &str, filled: impl Fn(Row) -> bool) -> Result<()> {
    match rows.iter().find(|row| !filled(**row)) {
        Some(blank) if rows.iter().any(|row| filled(*row)) => Err(blank
            .error(column, "The cell is empty, though other rows have one.", "Fill it in, or remove the row.")
            .offering(blank.table().without_blanks(column))),
        _ => Ok(()),
    }
}
