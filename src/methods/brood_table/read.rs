//! Reading fish by year and age, with ages across the columns or down the rows, as numbers, shares or samples.

use super::options::AgesAre;
use crate::error::Result;
use crate::fishery::ages::{Age, AgeCells, age_columns, need_total};
use crate::fishery::broods::{Returns, years};
use crate::fishery::one_age;
use crate::fishery::shared_errors::SharedErrors;
use crate::method::OneOf;
use crate::order::distinct;
use crate::report::{Findings, Format};
use crate::stats::Estimate;
use crate::stats::summary::Sorted;
use crate::text::sentence_list;
use std::collections::BTreeMap;
use table::{Row, Table};

const LONGEST_SPAN: i32 = 300;
/// Printed shares seldom sum to exactly the whole.
const SUM_TOLERANCE: f64 = 0.03;

/// Fish by calendar year and total age. What is absent is not known.
pub(super) type Cells = BTreeMap<(i32, u8), Estimate>;

/// One year's line of the table.
pub(super) struct Line<'a> {
    pub year: i32,
    /// The row that holds the year's escapement and run.
    pub row: Row<'a>,
    /// The column that messages about its ages name.
    column: &'a str,
    ages: Vec<(Age, Option<Estimate>)>,
    shared: &'a SharedErrors,
    /// Where each row is an age and no column is its number: the year's rows, whose figures are each of one age.
    by_age: Vec<Row<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Numbers,
    /// With what they sum to.
    Shares(f64),
    Samples,
}

impl Line<'_> {
    fn sum(&self) -> f64 {
        self.ages.iter().filter_map(|(_, fish)| fish.as_ref()).fold(0.0, |sum, fish| sum + fish.value())
    }

    /// The run as given, or as escapement plus harvest.
    pub fn run(&self) -> Option<Estimate> {
        let part = |column: &str| self.figure(column, &format!("Run in {}", self.year));
        part("run").or_else(|| Some(part("escapement")? + part("harvest")?))
    }

    /// One of the year's figures, over all its ages.
    pub fn figure(&self, column: &str, label: &str) -> Option<Estimate> {
        let cell = |row: &Row| self.shared.read_cell(*row, column, self.year, label);
        let is_repeated = self.by_age.iter().all(|row| row.number(column) == self.row.number(column));
        if is_repeated { cell(&self.row) } else { self.by_age.iter().map(cell).sum() }
    }

    fn escapement(&self) -> Option<f64> {
        self.figure("escapement", "").map(|fish| fish.value())
    }

    /// An effective size of 0 is how the agency's files mark ages that were not sampled.
    pub fn sample_size(&self) -> Option<f64> {
        self.row.number("effective_sample_size").filter(|size| *size > 1.0)
    }
}

pub(super) fn lines<'a>(
    table: &'a Table,
    year_column: &str,
    return_age: Option<i32>,
    shared: &'a SharedErrors,
    findings: &mut Findings,
) -> Result<Vec<Line<'a>>> {
    let mut lines: BTreeMap<i32, Line> = BTreeMap::new();
    let across: Vec<(&str, Age)> =
        age_columns(table, findings)?.into_iter().map(|(age, header)| (header, age)).collect();
    let down = across.is_empty() && table.has("age");
    if across.is_empty() && !down && return_age.is_none() {
        let error = table
            .error("No column is headed by an age.", "Head each like age5 or 1.3, or give the columns age and number.");
        return Err(if table.name() == "runs" { one_age::offering_ages(error) } else { error });
    }
    let (cells, parts) =
        (AgeCells::new(table, findings), if down { fish_at_age(table, findings)? } else { Vec::new() });
    for row in table.rows() {
        let year = row.need(year_column, Row::year)?;
        let repeated = lines.contains_key(&year);
        let line = lines.entry(year).or_insert(Line {
            year,
            row,
            column: across.first().map_or("number", |(name, _)| name),
            ages: Vec::new(),
            shared,
            by_age: Vec::new(),
        });
        let cell = |column: &str, age: Age| (age, shared.read_cell(row, column, year, &format!("Age {}", age.total)));
        if down {
            let age = need_total(cells.of(row)?, table)?;
            if line.ages.iter().any(|(other, _)| *other == age) {
                let is_twin =
                    |other: &Row| other.year(year_column) == Some(year) && cells.of(*other).is_ok_and(|own| own == age);
                return Err(row.repeating(table.rows().find(is_twin).unwrap_or(row), year_column));
            }
            let fish = parts.iter().map(|column| cell(column, age).1).reduce(|sum, part| Some(sum? + part?));
            line.ages.push((age, fish.flatten()));
            line.by_age.extend((!table.has("number")).then_some(row));
        } else if repeated {
            return Err(row.repeating(line.row, year_column));
        } else {
            line.ages.extend(across.iter().map(|(name, age)| cell(name, *age)));
        }
        if lines.keys().next_back().zip(lines.keys().next()).is_some_and(|(last, first)| last - first >= LONGEST_SPAN) {
            return Err(row.error(
                year_column,
                format!("The years span more than {LONGEST_SPAN}."),
                "Check this year, and the others.",
            ));
        }
    }
    let ages = distinct(lines.values().flat_map(|line| &line.ages).map(|(age, _)| *age));
    if ages.iter().any(|age| age.is_european() && ages.contains(&age.as_total())) {
        return Err(table
            .error("It has both European and total ages, so fish would be counted twice.", "Ignore one set of columns.")
            .offering(
                across.iter().filter(|(_, age)| !age.is_european()).map(|(header, _)| table.ignoring(header)).collect(),
            ));
    }
    // With ages down the rows, an age that a year does not list had no fish. Broods may not have reached it.
    for line in lines.values_mut().filter(|_| down && year_column == "year") {
        let absent: Vec<Age> =
            ages.iter().copied().filter(|age| !line.ages.iter().any(|(own, _)| own == age)).collect();
        line.ages.extend(absent.into_iter().map(|age| (age, Some(Estimate::default()))));
    }
    Ok(lines.into_values().collect())
}

/// With ages down the rows, the columns that make up the fish of each.
fn fish_at_age(table: &Table, findings: &mut Findings) -> Result<Vec<&'static str>> {
    let year = if table.has("year") { "year" } else { "brood_year" };
    let is_by_age = |column: &&str| {
        let cells = || table.rows().filter_map(|row| Some((row.year(year)?, row.number(column)?.to_bits())));
        distinct(cells()).len() > distinct(cells().map(|(year, _)| year)).len()
    };
    let whole = ["run", "published_return"].into_iter().find(|column| !table.has("number") && is_by_age(column));
    if let Some(column) = whole.or(table.has("number").then_some("number")) {
        return Ok(vec![column]);
    }
    let parts: Vec<&str> = ["escapement", "harvest"].into_iter().filter(is_by_age).collect();
    match parts[..] {
        [] => return Err(table.lacks("number", "Give the fish of each age in a column called number.")),
        [only] => findings.warn(format!("Only the {only} is given by age, so the returns hold no other fish.")),
        _ => findings.note("The run at each age is its escapement and its harvest."),
    }
    Ok(parts)
}

/// Gives a table with no ages each year's run as its one age, and drops the years of a line that has no fish.
pub(super) fn build_one_age(lines: &mut Vec<Line>, return_age: Option<i32>) -> Result<bool> {
    let (table, Some(age)) = (lines[0].row.table(), return_age.and_then(|age| Age::in_years(age as u8, false))) else {
        return Ok(false);
    };
    if lines.iter().flat_map(|line| &line.ages).any(|(own, _)| own.total != age.total) {
        return Err(one_age::ages_as_well(table));
    } else if lines.iter().flat_map(|line| &line.ages).any(|(_, fish)| fish.is_some()) {
        return Ok(false);
    }
    let with_fish: Vec<i32> = lines
        .iter()
        .filter(|line| line.run().is_some_and(|run| run.value() > 0.0) && line.row.number("escapement") != Some(0.0))
        .map(|line| line.year)
        .collect();
    if with_fish.is_empty() {
        return Err(table.lacks("harvest", "Give each year's escapement and harvest, or its run."));
    }
    lines.retain(|line| with_fish.iter().any(|year| (line.year - year) % i32::from(age.total) == 0));
    lines.iter_mut().for_each(|line| line.ages = vec![(age, line.run())]);
    Ok(true)
}

/// The lines as if they were broods, and the ages in the order of their cells.
fn returns(lines: &[Line]) -> (Returns, Vec<Age>) {
    let ages: Vec<Age> = distinct(lines.iter().flat_map(|line| &line.ages).map(|(age, _)| *age)).into_iter().collect();
    let fish = |line: &Line, age: &Age| line.ages.iter().find(|(own, _)| own == age)?.1.as_ref().map(Estimate::value);
    let rows = lines.iter().map(|line| (line.year, ages.iter().map(|age| fish(line, age)).collect()));
    (Returns::new(ages.iter().map(|age| age.total.into()).collect(), rows.collect()), ages)
}

/// Whether the rows are broods, by the values where they contradict the header. Zeros ahead of a brood become blanks.
pub(super) fn settle_years(lines: &mut [Line], column: &str, findings: &mut Findings) -> bool {
    let (table, rows) = (lines[0].row.table(), lines.iter().map(|line| line.row).collect::<Vec<_>>());
    let (mut returns, ages) = returns(lines);
    let doubt = match column {
        _ if table.is_chosen(column) || (table.has("year") && table.has("brood_year")) => None,
        "year" => years::signs_of_broods(&returns, &rows)
            .map(|(why, is_strong)| (why, is_strong && form(lines, AgesAre::Auto) == Form::Numbers)),
        _ => years::are_runs(&returns, &rows)
            .then_some(("The ages add up to the escapement and harvest of their own row", false)),
    };
    let by_brood = doubt.map_or(column == "brood_year", |(_, by_brood)| by_brood);
    if let Some((why, _)) = doubt {
        let mut choices = vec![
            table.renaming("They are run years", column, "year"),
            table.renaming("They are brood years", column, "brood_year"),
        ];
        choices.rotate_left(by_brood.into());
        let read = if by_brood { "brood years, and not as run years" } else { "run years, and not as brood years" };
        findings.ask(table.name(), table.question(&format!("{why}. The rows are read as {read}."), choices));
    }
    if by_brood {
        returns.blank_unseen_zeros(table, findings);
        for (row, line) in lines.iter_mut().enumerate() {
            let is_blank =
                |age: &Age| ages.iter().position(|own| own == age).is_some_and(|at| returns.fish(row, at).is_none());
            line.ages.iter_mut().filter(|(age, _)| is_blank(age)).for_each(|(_, fish)| *fish = None);
        }
    }
    if form(lines, AgesAre::Auto) == Form::Numbers {
        let per_spawner =
            lines.iter().filter_map(|line| Some(line.sum() / line.escapement()?)).filter(|ratio| *ratio > 0.0);
        years::check_units(per_spawner.collect(), table, "escapement", &table.others(), findings);
    }
    by_brood
}

/// Whether ages that seem to be the run are far fewer than its spawners or its harvest alone, as a sample's are.
pub(super) fn are_too_few(lines: &[Line], spawners: &BTreeMap<i32, Estimate>) -> bool {
    const MOST: f64 = 0.2;
    let share = |line: &Line| {
        let parts = [spawners.get(&line.year).cloned(), line.figure("harvest", "")];
        Some(line.sum() / parts.iter().flatten().map(Estimate::value).reduce(f64::max)?)
            .filter(|share| share.is_normal())
    };
    form(lines, AgesAre::Auto) == Form::Numbers && Sorted::new(lines.iter().filter_map(share).collect()).median() < MOST
}

fn form(lines: &[Line], chosen: AgesAre) -> Form {
    let filled = || lines.iter().filter(|line| line.sum() > 0.0);
    let usual = Sorted::new(filled().map(Line::sum).collect()).median();
    let whole = if usual < 10.0 { 1.0 } else { 100.0 };
    let all_near =
        4 * filled().filter(|line| (line.sum() / whole - 1.0).abs() <= SUM_TOLERANCE).count() >= 3 * filled().count();
    let of_run = Sorted::new(filled().filter_map(|line| Some(line.sum() / line.run()?.value())).collect()).median();
    // With no run to go by, sums that are never near 1 are fish in millions.
    let is_varied = of_run.is_nan()
        && filled().count() > 4
        && filled().filter(|line| (line.sum() - 1.0).abs() < 0.1).count() * 4 < filled().count();
    match chosen {
        AgesAre::Numbers => Form::Numbers,
        AgesAre::Samples => Form::Samples,
        AgesAre::Shares => Form::Shares(whole),
        // Ages that make up a run given in millions are as small as shares.
        AgesAre::Auto if (0.9..1.1).contains(&of_run) && !(all_near && usual < 1.5) => Form::Numbers,
        AgesAre::Auto if all_near || (usual < 1.5 && !is_varied) => Form::Shares(whole),
        AgesAre::Auto if of_run < 0.5 => Form::Samples,
        AgesAre::Auto => Form::Numbers,
    }
}

/// With `by_brood`, each line's year is the brood year.
pub(super) fn cells(lines: &[Line], by_brood: bool, chosen: AgesAre, findings: &mut Findings) -> Result<Cells> {
    let (form, table) = (form(lines, chosen), lines[0].row.table().name());
    let last_digit = lines[0].row.table().last_digit();
    let (mut cells, mut mismatched, mut unscaled) = (Cells::new(), Vec::new(), Vec::new());
    for line in lines {
        let (run, sum) = (line.run().filter(|_| !by_brood), line.sum());
        let known = run.as_ref().map(Estimate::value);
        let fish = match (form, &run) {
            _ if sum == 0.0 && known.map_or(form != Form::Numbers, |run| run > 0.0) => continue,
            (Form::Numbers, _) => {
                let least = line.escapement().filter(|_| !by_brood && line.ages.iter().all(|(_, fish)| fish.is_some()));
                if known.is_some_and(|run| (sum - run).abs() > SUM_TOLERANCE * run)
                    || least.is_some_and(|least| sum < 0.97 * least)
                {
                    mismatched.push(line.year);
                }
                numbers(line, known, last_digit)
            }
            (_, Some(run)) => scaled(line, form, run)?,
            (_, None) => {
                unscaled.push(line);
                continue;
            }
        };
        let mut by_total: BTreeMap<u8, Option<Estimate>> = BTreeMap::new();
        for ((age, _), fish) in line.ages.iter().zip(fish) {
            let total = by_total.entry(age.total).or_insert(Some(Estimate::default()));
            *total = total.take().zip(fish).map(|(total, fish)| total + fish);
        }
        let year = |age: u8| line.year + if by_brood { age.into() } else { 0 };
        cells.extend(by_total.into_iter().filter_map(|(age, fish)| Some(((year(age), age), fish?))));
    }
    if cells.values().all(|fish| fish.value() == 0.0) {
        return Err(match unscaled.first() {
            Some(line) => line
                .row
                .error(
                    "run",
                    "The ages are shares or samples, and there is no run to scale them to.",
                    "Add the run, or the escapement and harvest. If they are numbers of fish, set ages_are to numbers.",
                )
                .offering(vec![AgesAre::Numbers.choice("They are numbers of fish")])
                .offering(line.row.table().candidates("run")),
            None => lines[0].row.error(lines[0].column, "No year has any fish by age.", "Fill in the ages."),
        });
    }
    match form {
        Form::Numbers => {}
        Form::Shares(_) => {
            findings.note(format!("The ages in table \"{table}\" are read as shares, and scaled to each year's total."))
        }
        Form::Samples => findings
            .note(format!("The ages in table \"{table}\" are read as fish sampled, and scaled to each year's total.")),
    }
    if !mismatched.is_empty() {
        findings.warn(format!(
            "The ages do not sum to the run, or fall short of the escapement, in {}. They are used as given.",
            sentence_list(mismatched)
        ));
    }
    Ok(cells)
}

/// A blank can only be zero when the other ages already make up the run.
fn numbers(line: &Line, run: Option<f64>, last_digit: f64) -> Vec<Option<Estimate>> {
    let rounding = |run: f64| (line.ages.len() as f64 * last_digit).min(0.02 * run) + 1e-9 * run;
    let complete = run.is_some_and(|run| (line.sum() - run).abs() <= rounding(run));
    line.ages.iter().map(|(_, fish)| fish.clone().or(complete.then(Estimate::default))).collect()
}

fn scaled(line: &Line, form: Form, run: &Estimate) -> Result<Vec<Option<Estimate>>> {
    let sum = line.sum();
    if let Form::Shares(whole) = form
        && sum > 0.0
        && (sum / whole - 1.0).abs() > SUM_TOLERANCE
    {
        let problem = format!("The year's shares sum to {}, not {whole}.", Format::Significant(3).text(sum));
        return Err(line.row.error(line.column, problem, "Check them, or leave them all blank."));
    }
    let given: Vec<Estimate> =
        line.ages.iter().map(|(_, fish)| fish.clone().unwrap_or_default() / sum.max(f64::MIN_POSITIVE)).collect();
    let size = line
        .sample_size()
        .or((form == Form::Samples).then_some(sum))
        .filter(|_| given.iter().all(|share| share.variance() == 0.0));
    let proportions: Vec<f64> = given.iter().map(Estimate::value).collect();
    let sampled =
        Estimate::composition("Age samples", &proportions, size.map_or(0.0, |size| 1.0 / (size - 1.0).max(1.0)));
    let share = |(given, sampled): (Estimate, Estimate)| {
        if form == Form::Samples { sampled } else { sampled.apply(0.0, 1.0) + given }
    };
    Ok(given.into_iter().zip(sampled).map(share).map(|share| Some(share * run)).collect())
}
