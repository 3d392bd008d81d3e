//! Reading spawners and returns, as pairs or from a brood table.

use crate::error::Result;
use crate::fishery::ages::age_columns;
use crate::fishery::goals::figures::{Brood, Ranged};
use crate::report::Format::{Count, Percent};
use crate::report::Report;
use crate::stats::interval::Interval;
use crate::stats::summary::mean;
use crate::table::{Row, Table};
use crate::text::sentence_list;

pub(super) const FEWEST_BROODS: usize = 5;
const MOST_BROODS: usize = 200;
const MOST_FISH: f64 = 1e12;
/// A brood counts as complete when its blank ages usually hold less than this share of the return.
const NEGLIGIBLE: f64 = 0.02;
/// Above this CV, error in the spawners biases the fit.
const LARGE_CV: f64 = 0.2;

/// The complete broods, oldest first.
pub(super) fn read(table: &Table, level: f64, report: &mut Report) -> Result<Vec<Brood>> {
    if table.rows().len() > MOST_BROODS {
        return Err(table.error(format!("There are more than {MOST_BROODS} rows."), "Give one stock's broods."));
    }
    let by_age = ByAge::new(table);
    if by_age.0.is_empty() && !table.has("return") && !table.has("published_return") {
        let remedy = "Add it, or a column for each age, or choose which column holds it.";
        return Err(table.error("The column is missing.", remedy).in_column("return"));
    }
    let (mut broods, mut left_out, mut disagreeing, mut cvs) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for row in table.rows() {
        let year = table.has("brood_year").then(|| row.need("brood_year", Row::year)).transpose()?;
        let name = year.map_or_else(|| format!("row {}", row.line()), |year| year.to_string());
        let total = ["return", "published_return"].into_iter().find_map(|column| Some((column, row.number(column)?)));
        let sum = by_age.sum(row);
        if let Some(((_, total), sum)) =
            total.zip(sum).filter(|((_, total), sum)| (total - sum).abs() > 5.0 + 0.01 * total)
        {
            disagreeing.push(format!("{name} ({} against {})", Count.text(sum), Count.text(total)));
        }
        let recruits = total.or_else(|| sum.map(|sum| (by_age.0[0].0, sum)));
        let (Some(spawners), Some((column, recruits))) = (row.number("spawners"), recruits) else {
            left_out.push(name);
            continue;
        };
        let (spawners, recruits) = (fish(row, "spawners", spawners, level)?, fish(row, column, recruits, level)?);
        cvs.push(row.se("spawners").unwrap_or(0.0) / spawners.value);
        broods.push(Brood { year, spawners, recruits });
    }
    broods.sort_by_key(|brood| brood.year);
    if broods.len() < FEWEST_BROODS {
        let problem = format!("Too few broods have both spawners and a complete return: {}.", broods.len());
        return Err(table.error(problem, format!("Give at least {FEWEST_BROODS}.")));
    }
    if broods.iter().all(|brood| (brood.spawners.value / broods[0].spawners.value - 1.0).abs() < 1e-4) {
        let error = table.error("Every brood has the same spawners, so no curve can be fitted.", "Check the column.");
        return Err(error.in_column("spawners"));
    }

    if !left_out.is_empty() {
        report.note(format!("Left out for want of spawners or a complete return: {}.", sentence_list(left_out)));
    }
    if !disagreeing.is_empty() {
        report.warn(format!("The ages do not sum to the total in {}. The total is used.", sentence_list(disagreeing)));
    }
    if mean(&cvs) > LARGE_CV {
        report.warn(format!(
            "The spawners have a mean CV of {}, and this method takes them as exact, which can bias S_MSY. The \
             state-space method allows for such error.",
            Percent(0).text(mean(&cvs))
        ));
    }
    Ok(broods)
}

fn fish(row: Row, column: &str, value: f64, level: f64) -> Result<Ranged> {
    if !(1.0 / MOST_FISH..=MOST_FISH).contains(&value) {
        let (problem, remedy) = match value > 1.0 {
            true => ("This is too many fish.", "Check the number."),
            false => ("The curve is fitted to logarithms, so it cannot take a zero.", "Leave the cell blank."),
        };
        return Err(row.error(column, problem, remedy));
    }
    Ok(row.se(column).filter(|se| *se > 0.0).map_or(Ranged::exact(value), |se| {
        let Interval { lower, upper, .. } = Interval::lognormal(value, se, level);
        Ranged { value, lower, upper }
    }))
}

/// Each age column, with its usual share of the return.
struct ByAge<'a>(Vec<(&'a str, f64)>);

impl<'a> ByAge<'a> {
    fn new(table: &'a Table) -> Self {
        let usual = |(_, header): (i32, &'a str)| {
            let filled: Vec<f64> = table.rows().filter_map(|row| row.number(header)).collect();
            (!filled.is_empty()).then(|| (header, mean(&filled)))
        };
        let means: Vec<(&str, f64)> = age_columns(table).into_iter().filter_map(usual).collect();
        let total: f64 = means.iter().map(|(_, fish)| fish).sum();
        Self(means.into_iter().map(|(header, fish)| (header, fish / total)).collect())
    }

    /// `None` for a brood that is incomplete.
    fn sum(&self, row: Row) -> Option<f64> {
        let blank: f64 = self.0.iter().filter(|(header, _)| row.number(header).is_none()).map(|(_, share)| share).sum();
        self.0
            .iter()
            .filter_map(|(header, _)| row.number(header))
            .reduce(|sum, fish| sum + fish)
            .filter(|_| blank < NEGLIGIBLE)
    }
}
