//! Choosing the species and year, and matching samples to totals by year and run component.

use crate::error::{Error, Result, quoted};
use crate::method::Options;
use crate::report::{Report, Reported};
use crate::table::{Row, Table};
use crate::text::sentence_list;
use std::collections::BTreeSet;

/// Each group gets tables of its own.
const MOST_GROUPS: usize = 300;

/// The rows for one year of one run component.
pub(super) struct Group<'a> {
    pub year: Option<i32>,
    pub component: Option<&'a str>,
    pub samples: Vec<Row<'a>>,
    pub totals: Vec<Row<'a>>,
}

impl Group<'_> {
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
        year(row).zip(self.year).is_none_or(|(one, other)| one == other)
            && row.text("component").zip(self.component).is_none_or(|(one, other)| one.eq_ignore_ascii_case(other))
    }
}

fn year(row: Row) -> Option<i32> {
    row.year("year").or_else(|| row.dates("date")?.0.year)
}

/// In order of year, with components as they first appear.
pub(super) fn split<'a>(
    samples: &'a Table,
    strata: Option<&'a Table>,
    options: &Options,
    report: &mut Report,
) -> Result<Vec<Group<'a>>> {
    let fish = chosen(samples, options, None)?;
    let mut groups: Vec<Group> = Vec::new();
    for row in &fish {
        let at = groups.iter().rposition(|group| group.holds(*row)).unwrap_or_else(|| {
            groups.push(Group {
                year: year(*row),
                component: row.text("component"),
                samples: Vec::new(),
                totals: Vec::new(),
            });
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
    groups.sort_by_key(|group| group.year);
    let totals = strata.map(|strata| chosen(strata, options, fish[0].text("species"))).transpose()?.unwrap_or_default();
    let mut unsampled = BTreeSet::new();
    for row in totals {
        match (0..groups.len()).filter(|at| groups[*at].holds(row)).collect::<Vec<_>>()[..] {
            [] => drop(
                unsampled.insert(
                    [
                        row.text("component").unwrap_or_default(),
                        &year(row).map(|year| year.to_string()).unwrap_or_default(),
                    ]
                    .join(" "),
                ),
            ),
            [at] => groups[at].totals.push(row),
            [one, other, ..] => {
                let column = if groups[one].year == groups[other].year { "component" } else { "year" };
                let problem = format!("The samples differ in {column}, so it is unclear which this total is for.");
                return Err(row.error(
                    column,
                    problem,
                    format!("Give its {column}, or ignore that column of the samples to pool them."),
                ));
            }
        }
    }
    groups.iter_mut().try_for_each(adopt_year)?;
    if !unsampled.is_empty() {
        report.note(format!(
            "There are totals but no samples for {}.",
            sentence_list(unsampled.iter().map(|title| title.trim()))
        ));
    }
    Ok(groups)
}

/// Totals for several years or components must not be added up against samples that name none.
fn adopt_year(group: &mut Group) -> Result<()> {
    let Some(&first) = group.totals.first() else { return Ok(()) };
    for row in &group.totals {
        let same_component = row.key("component") == first.key("component");
        if year(*row) != year(first) || !same_component {
            let column = if same_component { "year" } else { "component" };
            let problem = format!("The totals differ in {column}, but the samples do not say which they are from.");
            return Err(row.error(
                column,
                problem,
                format!("Add a column for the {column} to the samples, or remove the other totals."),
            ));
        }
    }
    group.year = group.year.or(year(first));
    Ok(())
}

/// The rows of the chosen species and year. `sampled` is the samples' species, which the totals must share.
fn chosen<'a>(table: &'a Table, options: &Options, sampled: Option<&str>) -> Result<Vec<Row<'a>>> {
    let spellings: BTreeSet<&str> = table.rows().filter_map(|row| row.text("species")).collect();
    let species: BTreeSet<String> = spellings.into_iter().map(str::to_lowercase).collect();
    let wanted = options.optional_text("species").or(sampled).map(str::to_lowercase).filter(|_| !species.is_empty());
    let refuse = |problem: &str| {
        Err(table
            .error(problem, format!("Choose one of {}.", sentence_list(species.iter().map(|name| quoted(name)))))
            .for_option("species"))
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
    require(&rows, "year", |row| year(row).is_some()).or_else(|error| one_value(&rows, error))?;
    require(&rows, "component", |row| row.text("component").is_some())?;
    if let Some(wanted) = options.optional_number("year") {
        rows.retain(|row| year(*row).is_none_or(|year| f64::from(year) == wanted));
    }
    if rows.is_empty() {
        Err(table.error("It has no rows for that year.", "Choose another year.").for_option("year"))
    } else {
        Ok(rows)
    }
}

/// A blank does no harm where every other row is of one year.
fn one_value(rows: &[Row], error: Error) -> Result<()> {
    if rows.iter().filter_map(|row| year(*row)).collect::<BTreeSet<_>>().len() > 1 { Err(error) } else { Ok(()) }
}

fn require(rows: &[Row], column: &str, filled: fn(Row) -> bool) -> Result<()> {
    match rows.iter().find(|row| !filled(**row)) {
        Some(blank) if rows.iter().any(|row| filled(*row)) => {
            Err(blank.error(column, "The cell is empty, though other rows have one.", "Fill it in, or remove the row."))
        }
        _ => Ok(()),
    }
}
