//! What a table of broods says of calendar years: their runs, harvest rates and ages.

use crate::error::{Error, Result, quoted};
use crate::fishery::ages::Age;
use crate::fishery::broods::Returns;
use crate::fishery::goals::autoregression::period;
use crate::fishery::goals::status::Year;
use crate::fishery::one_age;
use crate::method::Options;
use crate::order::Order;
use crate::report::{Findings, Report};
use table::{Row, Table, has_word, parse_number};

/// For sockeye, chum and Chinook salmon alike.
const USUAL_MATURITY: [(i32, f64); 3] = [(4, 0.3), (5, 0.5), (6, 0.2)];

pub(super) struct Calendar {
    /// Every year with spawners, with a return or without one.
    pub years: Vec<Year>,
    /// Each age's fish in the whole broods.
    by_age: Vec<(i32, f64)>,
}

/// The age at return, where each brood's return is to be taken from a later year's run.
pub(super) fn lag(
    table: &Table,
    options: &Options,
    ages: &[(Age, &str)],
    findings: &mut Findings,
) -> Result<Option<i32>> {
    let (age, has_runs) =
        (one_age::return_age(options), ["harvest", "total_run", "harvest_rate"].iter().any(|column| table.has(column)));
    if age.is_some_and(|age| ages.iter().any(|(own, _)| i32::from(own.total) != age)) {
        return Err(one_age::ages_as_well(table));
    } else if table.has("return") || table.has("published_return") || !ages.is_empty() {
        let says = |column: &str, words: &[&str]| {
            table.header(column).is_some_and(|header| has_word(header, words) || table.is_chosen(column))
        };
        if age.is_some()
            && table.has("return")
            && !has_runs
            && !says("brood_year", &["brood", "by"])
            && !says("return", &["recruit", "recruitment", "r"])
        {
            let choices = vec![
                table.renaming("They are by brood", "return", "return"),
                table.renaming("They are each year's run", "return", "total_run"),
            ];
            let message = "The returns may be each brood's offspring, or the run of that calendar year. They are read as by brood.";
            findings.ask(table.name(), table.question(message, choices));
        }
        return Ok(None);
    }
    match age {
        Some(_) if !table.has("brood_year") => Err(table.lacks("brood_year", "Add the years.")),
        Some(_) if has_runs => {
            one_age::check_runs(table, ["spawners", "harvest", "total_run"], 0.03, findings);
            Ok(age)
        }
        Some(_) => Err(table.lacks("harvest", "Add each year's harvest, or its total run.")),
        None if has_runs => {
            let error =
                table.lacks("return", "Add it, or a column for each age. If all return at one age, give return_age.");
            let as_return =
                table.has("total_run").then(|| table.renaming("The run is each brood's return", "total_run", "return"));
            Err(one_age::offering_ages(error).offering(as_return.into_iter().collect()))
        }
        None => Err(table.lacks("return", "Add it, or a column for each age, or choose which column holds it.")),
    }
}

/// With the row and column that give it.
pub(super) fn run_in(table: &Table, year: i32) -> Option<(Row<'_>, &'static str, f64)> {
    let row = table.rows().find(|row| row.year("brood_year") == Some(year))?;
    let given = row.number("total_run").map(|fish| (row, "total_run", fish));
    let by_rate = || Some((row, "harvest_rate", row.number("spawners")? / (1.0 - row.number("harvest_rate")?)));
    given.or_else(|| Some((row, "harvest", row.number("spawners")? + row.number("harvest")?))).or_else(by_rate)
}

impl Calendar {
    pub fn new(table: &Table, ages: &[(Age, &str)], returns: &Returns, in_line: &dyn Fn(i32) -> bool) -> Self {
        let place = |brood: i32| table.rows().position(|row| row.year("brood_year") == Some(brood));
        let from_ages = |year: i32| {
            let fish =
                ages.iter().enumerate().map(|(at, (age, _))| returns.fish(place(year - i32::from(age.total))?, at));
            fish.sum::<Option<f64>>().filter(|_| !ages.is_empty())
        };
        let year = |row: Row| {
            let (year, spawners) = (row.year("brood_year").filter(|year| in_line(*year))?, row.number("spawners")?);
            let run = run_in(table, year).map(|run| run.2).or_else(|| from_ages(year));
            Some((
                year,
                Some(spawners),
                run.map(|run| 1.0 - spawners / run).filter(|rate| *rate > -0.005).map(|rate| rate.max(0.0)),
            ))
        };
        let mut years: Vec<Year> = table.rows().filter_map(year).collect();
        years.order_by_key(|(year, ..)| *year);
        let whole = || (0..table.rows().len()).filter(|row| !returns.is_incomplete(*row));
        let by_age = ages
            .iter()
            .enumerate()
            .map(|(at, (age, _))| (age.total.into(), whole().filter_map(|row| returns.fish(row, at)).sum()));
        Self { years, by_age: by_age.filter(|(_, fish)| *fish > 0.0).collect() }
    }

    /// Each age with its weight, for simulating.
    pub fn maturity(&self, options: &Options, report: &mut Report) -> Result<Vec<(i32, f64)>> {
        let pair = |text: &&str| {
            let parsed = text
                .split_once('=')
                .and_then(|(age, share)| Some((age.trim().parse().ok()?, parse_number(share.trim())?)));
            parsed.filter(|(age, share)| (1..=12).contains(age) && *share > 0.0).ok_or_else(|| {
                Error::new(format!("{} is not an age and its share.", quoted(text)), "Write them as 4=0.3; 5=0.7.")
                    .for_option("maturity")
            })
        };
        let given: Vec<(i32, f64)> =
            options.list("maturity").unwrap_or_default().iter().map(pair).collect::<Result<_>>()?;
        let is_one_line = period(&self.years.iter().map(|year| year.0).collect::<Vec<_>>()) == 2;
        let only = one_age::return_age(options).or(is_one_line.then_some(2)).map(|age| (age, 1.0));
        let known = [given, only.into_iter().collect(), self.by_age.clone()].into_iter().find(|ages| !ages.is_empty());
        Ok(known.unwrap_or_else(|| {
            report.warn("The table has no ages, so the simulation takes 30%, 50% and 20% of a brood to return at ages 4, 5 and 6. Give the stock's own shares.");
            USUAL_MATURITY.into()
        }))
    }
}
