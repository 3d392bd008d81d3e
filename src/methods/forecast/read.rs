//! The past runs, their predictors, and the year to forecast.

use crate::choice::Choice;
use crate::error::{Error, Result, quoted};
use crate::fishery::components::names::names_a_harvest;
use crate::fishery::predictors::{self, Predictor};
use crate::method::Inputs;
use crate::order::{Order, distinct};
use crate::report::Findings;
use crate::text::sentence_list;
use table::{Row, Table, pick};

const FEWEST_YEARS: usize = 5;
const MOST_YEARS: usize = 500;
const MOST_PREDICTORS: usize = 20;

pub(super) struct Years {
    /// In order.
    pub past: Vec<(i32, f64)>,
    pub next: i32,
    /// Each with its scaled value for the next year.
    pub predictors: Vec<(Predictor, f64)>,
    /// Whether the user chose them, so that the model with all of them is the one wanted.
    pub are_chosen: bool,
    /// By its header, what is forecast is a harvest and no run.
    pub is_harvest: bool,
}

pub(super) fn read(inputs: &Inputs, findings: &mut Findings) -> Result<Years> {
    let table = inputs.table("years")?;
    if table.rows().len() > MOST_YEARS {
        return Err(table.error(format!("There are more than {MOST_YEARS} rows."), "Give one row for each year."));
    }
    let mut rows: Vec<(i32, Row)> =
        table.rows().map(|row| Ok((row.need("year", Row::year)?, row))).collect::<Result<_>>()?;
    rows.order_by_key(|(year, _)| *year);
    let (known, blank): (Vec<_>, Vec<_>) = rows.into_iter().partition(|(_, row)| row.number("run").is_some());
    if let Some((_, row)) = known.iter().find(|(_, row)| row.number("run") == Some(0.0)) {
        let error = row.error(
            "run",
            "The forecast is fitted to logarithms, so it cannot take a zero.",
            "Leave the cell blank.",
        );
        return Err(error.offering(row.skipping()));
    }
    let Some(&(last, _)) = known.last().filter(|_| known.len() >= FEWEST_YEARS) else {
        return Err(table
            .error("Too few years have a run.", format!("Give at least {FEWEST_YEARS}."))
            .in_column("run"));
    };
    // One line of pink salmon has no run in the years between.
    let step = if known.iter().all(|(year, _)| (last - year) % 2 == 0) { 2 } else { 1 };
    let blank: Vec<_> = blank.into_iter().filter(|(year, _)| (year - last) % step == 0).collect();
    let (wanted, past) =
        (blank.iter().find(|(year, _)| *year > last), known.iter().map(|one| one.1).collect::<Vec<Row>>());
    let left_out = sentence_list(blank.iter().map(|one| one.0).filter(|year| *year < last));
    if !left_out.is_empty() {
        findings.note(format!("Left out for want of a run: {left_out}."));
    }
    let chosen = chosen(table, inputs)?;
    let names = chosen.clone().unwrap_or_else(|| distinct(table.others()).into_iter().collect());
    if names.len() > MOST_PREDICTORS {
        return Err(table.error(
            format!("There are more than {MOST_PREDICTORS} predictors."),
            "Name the likely ones in the option predictors.",
        ));
    }
    let next = wanted.map_or(last + step, |one| one.0);
    let predictor = |name: &&str| {
        let remedy = "Add a row with its year and its predictors, and no run.";
        let row = wanted
            .ok_or_else(|| {
                let alone = |choice: Choice, name: &&str| Choice {
                    options: choice.options.into_iter().chain(table.ignoring(name).options).collect(),
                    ..choice
                };
                let choice = names.iter().fold(Choice::new("Forecast from past runs alone"), alone);
                table
                    .error("There is no row for the year to forecast.", remedy)
                    .in_column("run")
                    .offering(Vec::from_iter(chosen.is_none().then_some(choice)))
            })?
            .1;
        let today = row.number(name).ok_or_else(|| {
            row.error(name, "The cell is empty, in the year to forecast.", "Fill it in, or do without this column.")
        })?;
        if predictors::is_mark(today, &past.iter().filter_map(|row| row.number(name)).collect::<Vec<_>>()) {
            return Err(row.error(
                name,
                "This looks like a mark for a missing value.",
                "Fill it in, or do without this column.",
            ));
        }
        Predictor::read(name, &past).map(|own| (own.scaled(today), own)).map(|(today, own)| (own, today))
    };
    let (mut usable, mut faults) = (Vec::new(), Vec::new());
    for name in &names {
        match predictor(name) {
            Ok(own) => usable.push(own),
            Err(error) if chosen.is_some() || wanted.is_none() => return Err(error),
            Err(error) => faults.push(format!("{} is not tried. {error}", quoted(name))),
        }
    }
    faults.into_iter().for_each(|fault| findings.warn(fault));
    if chosen.is_some() {
        predictors::check_count(table, &names, past.len())?;
        predictors::check_apart(table, &usable.iter().map(|one| &one.0).collect::<Vec<_>>(), findings)?;
    }
    let past = known.iter().filter_map(|(year, row)| Some((*year, row.number("run")?))).collect();
    Ok(Years {
        past,
        next,
        predictors: usable,
        are_chosen: chosen.is_some(),
        is_harvest: table.header("run").is_some_and(names_a_harvest),
    })
}

fn chosen<'a>(table: &'a Table, inputs: &Inputs) -> Result<Option<Vec<&'a str>>> {
    let column = |name: &str| {
        pick(name, &table.others().into_iter().map(|own| (own, own)).collect::<Vec<_>>()).ok_or_else(|| {
            let remedy = format!("Name some of {}.", sentence_list(table.others().into_iter().map(quoted)));
            Error::new(format!("There is no column of numbers called {}.", quoted(name)), remedy)
                .for_option("predictors")
        })
    };
    inputs
        .options
        .list("predictors")
        .filter(|names| !names.is_empty())
        .map(|names| names.into_iter().map(column).collect())
        .transpose()
}
