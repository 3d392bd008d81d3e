//! Weekly catch, effort and run timing.

use super::reader::{Reader, amount, observation};
use crate::error::{Error, Result, quoted};
use crate::report::Format;
use crate::text::sentence_list;
use kernels::reconstruction::model::{Observation, Source};
use std::collections::BTreeMap;
use table::{Row, Table};

const MOST_STRATA: usize = 12;
const MOST_WEEKS: usize = 10_000;

impl Reader<'_> {
    /// Gives the names of the catchability strata.
    pub(super) fn catches(&mut self, weekly: &Table) -> Result<Vec<String>> {
        if weekly.rows().len() > MOST_WEEKS {
            let limit = Format::Count.text(MOST_WEEKS as f64);
            return Err(weekly.error(format!("It has more than {limit} rows."), "Pool days into weeks."));
        }
        let (timing, seasons) = timing(weekly)?;
        let breaks = self.breaks(weekly)?;
        let (mut strata, mut empty_nets) = (Vec::<String>::new(), Vec::new());
        for row in weekly.rows() {
            let year = self.year_of(row)?;
            let (catch, effort) = (amount(row, "catch")?, amount(row, "effort")?);
            let Some((_, observations)) = self.years.get_mut(&year) else { continue };
            if effort.unwrap_or(0.0) > 0.0 && row.need("catch", Row::number)? == 0.0 {
                empty_nets.push(row.line());
            }
            let Some(catch) = catch.filter(|catch| *catch > 0.0) else { continue };
            let positive = |column: &str, what: &str| {
                amount(row, column)?.filter(|value| *value > 0.0).ok_or_else(|| {
                    row.error(column, format!("There is a catch but no {what}."), "Fill it in, or remove the row.")
                })
            };
            let (effort, share) = (positive("effort", "effort")?, positive(timing, "run timing")? / seasons[&year]);
            let name =
                if weekly.has("stratum") { row.need("stratum", Row::text)?.into() } else { period(year, &breaks) };
            let stratum = strata.iter().position(|known| *known == name).unwrap_or(strata.len());
            if stratum == MOST_STRATA {
                let problem = format!("There are more than {MOST_STRATA} catchability strata.");
                return Err(row.error("stratum", problem, "Pool some of them."));
            } else if stratum == strata.len() {
                strata.push(name);
            }
            let whole = observation(Source::Catch { stratum, effort }, catch, self.options.number("catch_weight"));
            observations.push(Observation {
                ln_scaled: (catch / share).ln(),
                week: row.text("week").unwrap_or_default().into(),
                ..whole
            });
        }
        if !empty_nets.is_empty() {
            let rows = sentence_list(empty_nets);
            self.findings.warn(format!("Weeks with effort but no catch have no log, and are left out: row {rows}."));
        }
        Ok(strata)
    }

    fn breaks(&self, weekly: &Table) -> Result<Vec<i32>> {
        let refuse = |problem: String, remedy| Error::new(problem, remedy).for_option("catchability_from");
        let items = self.options.list("catchability_from").unwrap_or_default();
        if weekly.has("stratum") && !items.is_empty() {
            return Err(refuse("The weekly table already has a stratum column.".into(), "Keep one of the two."));
        }
        let read = |item: &str| {
            let year = item.parse().ok().filter(|year| self.years.contains_key(year));
            year.ok_or_else(|| {
                refuse(format!("{} is not a year that is fitted.", quoted(item)), "List years such as 1998.")
            })
        };
        items.into_iter().map(read).collect()
    }
}

/// The column that holds run timing, and what each year's values are divided by to give shares of the run.
fn timing(weekly: &Table) -> Result<(&'static str, BTreeMap<i32, f64>)> {
    let Some(column) = ["run_proportion", "cpue"].into_iter().find(|column| weekly.has(column)) else {
        let remedy = "Add run_proportion, or the test fishery's weekly cpue.";
        return Err(weekly.error("There is no run timing.", remedy).in_column("run_proportion"));
    };
    let mut seasons = BTreeMap::new();
    for row in weekly.rows() {
        let sum = seasons.entry(row.need("year", Row::year)?).or_insert(0.0);
        *sum += amount(row, column)?.unwrap_or(0.0);
        // Rounded proportions may sum to a little over 1.
        if column == "run_proportion" && *sum > 1.05 {
            return Err(row.error(
                column,
                "This year's proportions sum to more than 1.",
                "Correct them, or give them as cpue.",
            ));
        }
    }
    if column == "run_proportion" {
        seasons.values_mut().for_each(|sum| *sum = 1.0);
    }
    Ok((column, seasons))
}

fn period(year: i32, breaks: &[i32]) -> String {
    match (breaks.iter().filter(|from| **from <= year).max(), breaks.iter().min()) {
        (Some(from), _) => format!("from {from}"),
        (None, Some(first)) => format!("before {first}"),
        (None, None) => String::new(),
    }
}
