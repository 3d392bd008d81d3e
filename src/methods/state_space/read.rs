//! Reading a stock's years and indices.

use super::errors::{LEAST_CV, given_cv};
use super::samples;
use crate::error::{Error, Result};
use crate::fishery::one_age;
use crate::fishery::onward::{self, FEWEST_BROODS};
use crate::fishery::shared_errors::SharedErrors;
use crate::method::Inputs;
use crate::order::Order;
use crate::report::{Findings, Format};
use crate::stats::summary::Sorted;
use crate::text::sentence_list;
use kernels::state_space::stock::{Below, Lines, Measured, Stock, Year};
use table::{Row, Table};

const SIZES: [&str; 4] = ["escapement", "harvest", "inriver_run", "total_run"];
const MOST_YEARS: usize = 150;
const MOST_FISH: f64 = 1e12;

pub(super) fn read(inputs: &Inputs, findings: &mut Findings) -> Result<Stock> {
    let table = inputs.table("years")?;
    let mut rows = table.rows().map(|row| Ok((row.need("year", Row::year)?, row))).collect::<Result<Vec<_>>>()?;
    rows.order_by_key(|(year, _)| *year);
    let (first_year, (last_year, last_row)) = (rows[0].0, rows[rows.len() - 1]);
    let span = last_year.abs_diff(first_year) as usize + 1;
    if span > MOST_YEARS {
        let problem = format!("The years run from {first_year} to {last_year}, which is more than {MOST_YEARS}.");
        return Err(last_row.error("year", problem, "Correct the year, or use a shorter series."));
    }
    let (ages, aged) = samples::read(table, &rows, &inputs.options, findings)?;
    let mut rows: Vec<_> = rows.into_iter().zip(aged).map(|((year, row), aged)| (year, row, aged)).collect();
    let (mut ages, mut lines, mut first_year, mut span) = (ages, Lines::default(), first_year, span);
    if let [age] = ages[..] {
        one_age::check_runs(table, ["escapement", "harvest", "total_run"], 0.2, findings);
        (lines, first_year, span) = keep_lines(table, inputs, &mut rows, age, findings)?;
        ages = vec![lines.offsets.len() as i32];
    }
    let has_fishery_below = table.rows().any(|row| row.number("harvest_below").is_some());
    let years = vec![Year::unobserved(has_fishery_below); span];
    let shared = SharedErrors::read(inputs, &onward::Measured::COLUMNS)?;
    let shared_errors = shared.sources.iter().map(|(name, _)| name.clone()).collect();
    let mut stock = Stock { first_year, lines, years, ages, indices: Vec::new(), has_fishery_below, shared_errors };

    let mut reader = Reader::new(inputs, table);
    for (year, row, aged) in rows {
        let mut own = Year { aged, ..reader.year(row, year, has_fishery_below)? };
        super::common_errors::split(&mut own, year, &shared);
        let place = stock.place(year).expect("a year of a line that is kept");
        stock.years[place] = own;
    }
    check_enough(&stock, table)?;
    reader.tell(findings, &stock)?;
    if let Some(indices) = inputs.optional("indices") {
        super::indices::read(indices, &mut stock, findings)?;
    }
    Ok(stock)
}

/// Drops the rows of lines that have no fish or are not wanted. Also gives the first year, and how many the model has.
fn keep_lines<T>(
    table: &Table,
    inputs: &Inputs,
    rows: &mut Vec<(i32, Row, T)>,
    age: i32,
    findings: &mut Findings,
) -> Result<(Lines, i32, usize)> {
    let has_fish = |row: &Row| {
        SIZES.iter().any(|column| *column != "harvest" && row.number(column).is_some_and(|fish| fish > 0.0))
    };
    let counted: Vec<i32> = rows.iter().filter(|(_, row, _)| has_fish(row)).map(|one| one.0).collect();
    let in_line = one_age::line(table, &inputs.options, &counted, Some(age), findings);
    rows.retain(|(year, ..)| in_line(*year) && counted.iter().any(|other| (year - other) % age == 0));
    let (Some((first, ..)), Some((last, ..))) = (rows.first(), rows.last()) else {
        return Err(
            table.error("No year of this line has an escapement or a run.", "Fill them in, or choose the other line.")
        );
    };
    let offsets: Vec<i32> = (0..age).filter(|offset| rows.iter().any(|row| (row.0 - first) % age == *offset)).collect();
    let span = (0..=last - first).filter(|since| offsets.contains(&(since % age))).count();
    Ok((Lines { generation: age, offsets }, *first, span))
}

struct Reader<'a> {
    table: &'a Table,
    assumed_cv: f64,
    /// The column whose CV the model estimates, and from what year.
    uncertain: Option<(&'static str, i32)>,
    /// Each column whose CV was missing somewhere, with the CV that stood in and whether it came from other rows.
    stand_ins: Vec<(&'static str, f64, bool)>,
    summed_years: Vec<i32>,
    last_digit: f64,
}

impl<'a> Reader<'a> {
    fn new(inputs: &Inputs, table: &'a Table) -> Self {
        let is_uncertain = inputs.options.switch("uncertain_cv") || inputs.optional("calibration").is_some();
        let is_given = |column: &&str| table.rows().any(|row| row.number(column).is_some());
        let column = ["inriver_run", "escapement", "total_run"].into_iter().find(is_given);
        let from = inputs.options.optional_number("uncertain_cv_from").map_or(i32::MIN, |year| year as i32);
        let uncertain = column.filter(|_| is_uncertain).map(|column| (column, from));
        let assumed_cv = inputs.options.number("assumed_cv");
        Self {
            table,
            assumed_cv,
            uncertain,
            stand_ins: Vec::new(),
            summed_years: Vec::new(),
            last_digit: table.last_digit(),
        }
    }

    fn year(&mut self, row: Row, year: i32, has_fishery_below: bool) -> Result<Year> {
        let below = self.below(row, has_fishery_below)?;
        let mut sizes = [None; 4];
        for (size, column) in sizes.iter_mut().zip(SIZES) {
            *size = fish(row, column)?;
        }
        if self.drop_sums(row, below, &mut sizes)? {
            self.summed_years.push(year);
        }
        let mut measured = [None; 4];
        for ((measured, size), column) in measured.iter_mut().zip(sizes).zip(SIZES) {
            if let Some(value) = size {
                *measured = Some(Measured { value, cv: self.cv(row, column, value, year)? });
            }
        }
        let [escapement, harvest, inriver_run, total_run] = measured;
        Ok(Year { escapement, harvest, inriver_run, total_run, below, ..Year::unobserved(false) })
    }

    /// Works out a harvest that is given only by its CV, and leaves out any figure that is the sum or difference of
    /// the others, which would otherwise count twice. Returns whether the user's own figures held such a one.
    fn drop_sums(&self, row: Row, below: Below, sizes: &mut [Option<f64>; 4]) -> Result<bool> {
        let [escapement, harvest, inriver, run] = sizes;
        let below = match below {
            Below::Known(fish) | Below::Measured(Measured { value: fish, .. }) => fish,
            _ => f64::NAN,
        };
        let is_sum = |whole: Option<f64>, parts: Option<f64>| {
            whole.zip(parts).is_some_and(|(whole, parts)| {
                (whole - parts).abs() <= (2.0 * self.last_digit).min(0.02 * whole) + 1e-4 * whole
            })
        };
        let mut dropped = is_sum(*run, inriver.map(|fish| fish + below));
        if dropped {
            *run = None;
        }
        let (whole, column, beyond) =
            if inriver.is_some() { (inriver, "inriver_run", 0.0) } else { (run, "total_run", below) };
        let difference = whole.zip(*escapement).map(|(whole, spawners)| whole - beyond - spawners);
        let is_derived =
            harvest.is_none() && row.number("harvest_cv").is_some() && difference.is_some_and(f64::is_finite);
        if is_derived {
            if difference.is_some_and(|fish| fish < 0.0) {
                return Err(row.error(column, "The run is smaller than the escapement.", "Correct one of them."));
            }
            *harvest = difference;
        }
        if is_sum(*whole, escapement.zip(*harvest).map(|(spawners, harvest)| spawners + harvest + beyond)) {
            let is_by_difference = row.se("escapement").is_none() && row.se(column).is_some();
            *(if is_by_difference { escapement } else { whole }) = None;
            dropped |= !is_derived;
        }
        Ok(dropped)
    }

    fn below(&self, row: Row, has_fishery_below: bool) -> Result<Below> {
        let Some(reported) = fish(row, "harvest_below")? else { return Ok(Year::unobserved(has_fishery_below).below) };
        match row.number("permits_returned").or_else(|| self.median(|row| row.number("permits_returned"))) {
            Some(0.0) => Err(row.error("permits_returned", "No permits were returned.", "Leave the harvest blank.")),
            Some(share) if share < 1.0 => Ok(Below::Permits { reported, unreported: reported / share - reported }),
            _ => Ok(match given_cv(row, "harvest_below", reported)?.filter(|cv| reported > 0.0 && *cv > LEAST_CV) {
                cv @ Some(_) => Below::Measured(Measured { value: reported, cv }),
                None => Below::Known(reported),
            }),
        }
    }

    fn cv(&mut self, row: Row, column: &'static str, value: f64, year: i32) -> Result<Option<f64>> {
        let given = given_cv(row, column, value)?;
        if value == 0.0 || self.uncertain.is_some_and(|(own, from)| own == column && year >= from) {
            return Ok(None);
        }
        Ok(given.or_else(|| {
            let typical = self.median(|row| given_cv(row, column, row.number(column)?).ok()?);
            let stand_in = (column, typical.unwrap_or(self.assumed_cv), typical.is_some());
            if !self.stand_ins.contains(&stand_in) {
                self.stand_ins.push(stand_in);
            }
            Some(stand_in.1)
        }))
    }

    fn median(&self, read: impl Fn(Row) -> Option<f64>) -> Option<f64> {
        Some(Sorted::new(self.table.rows().filter_map(read).collect()).median()).filter(|median| median.is_finite())
    }

    fn tell(&self, findings: &mut Findings, stock: &Stock) -> Result<()> {
        for (column, cv, is_typical) in &self.stand_ins {
            let cv = Format::Significant(2).text(*cv);
            if *is_typical {
                findings.note(format!("Where {column} has no CV, the median of the other years is used: {cv}."));
            } else {
                findings.warn(format!("No CV is given for {column}, so {cv} is assumed. Add a column {column}_cv."));
            }
        }
        if !self.summed_years.is_empty() {
            findings.note(format!(
                "In {}, the run is exactly the sum of its parts, so one of those figures is left out rather than \
                 counted twice.",
                sentence_list(&self.summed_years)
            ));
        }
        match self.uncertain {
            Some((_, from)) if from > stock.calendar(stock.first_year + stock.years.len() as i32 - 1) => {
                Err(Error::new("This is after the last year.", "Give an earlier year.").for_option("uncertain_cv_from"))
            }
            _ => Ok(()),
        }
    }
}

fn fish(row: Row, column: &str) -> Result<Option<f64>> {
    match row.number(column) {
        Some(0.0) if !column.starts_with("harvest") => Err(row
            .error(column, "The model cannot take a run of no fish.", "Leave the cell blank if none were counted.")
            .offering(row.skipping())),
        Some(fish) if fish > MOST_FISH => Err(row.error(column, "This is too many fish.", "Check the number.")),
        fish => Ok(fish),
    }
}

fn check_enough(stock: &Stock, table: &Table) -> Result<()> {
    let fewest_years = FEWEST_BROODS + stock.ages[0] as usize;
    if stock.years.len() < fewest_years {
        let problem = format!("There are too few years to follow {FEWEST_BROODS} broods from spawning to return.");
        return Err(table.error(problem, format!("Give at least {fewest_years} years with a run.")));
    }
    if stock.years.iter().filter(|year| year.count().is_some()).count() < FEWEST_BROODS {
        let problem = format!("Fewer than {FEWEST_BROODS} years have an escapement or a run.");
        return Err(table
            .error(problem, "Fill in escapement, inriver_run or total_run.")
            .in_column("escapement")
            .offering(table.candidates("escapement")));
    }
    if stock.years.iter().all(|year| year.face_values().1.is_none()) {
        let remedy = "Add the harvest or the total run. A harvest of 0 means that there was no fishing.";
        return Err(table
            .error("No year has a harvest, so the returns are unknown.", remedy)
            .in_column("harvest")
            .offering(table.candidates("harvest")));
    }
    Ok(())
}
