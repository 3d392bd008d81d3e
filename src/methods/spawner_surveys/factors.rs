//! Stream life and observer efficiency, from the rows or the options.

use super::options::BlankEfficiency;
use crate::error::{Error, Result};
use crate::method::{OneOf, Options};
use crate::report::Findings;
use crate::stats::Estimate;
use table::Row;

/// A stream and year's figure, and whether it was given an error.
pub(super) type Figure = (Estimate, bool);

pub(super) struct Factor {
    name: &'static str,
    label: &'static str,
    option: Option<Estimate>,
    option_se: Option<f64>,
    /// Those met so far, by value and SE. A figure that is copied to other streams or years is still one measurement.
    met: Vec<((f64, f64), Estimate)>,
}

impl Factor {
    pub fn new(name: &'static str, label: &'static str, options: &Options) -> Self {
        let option_se = options.optional_number(&format!("{name}_se"));
        let option = options.optional_number(name).map(|value| Estimate::input(label, value, option_se.unwrap_or(0.0)));
        let met = option.iter().map(|one| ((one.value(), option_se.unwrap_or(0.0)), one.clone())).collect();
        Self { name, label, option, option_se, met }
    }

    fn usual(&self) -> Result<Figure> {
        let error = Error::new("The stream life is not given.", "Give it in days, here or in a column of that name.");
        self.option.clone().map(|value| (value, self.option_se.is_some())).ok_or(error.for_option(self.name))
    }

    /// The mean of the rows that have it, which are taken to err together.
    fn own(&mut self, rows: &[Row]) -> Result<Option<Figure>> {
        let (name, is_life) = (self.name, self.name == "stream_life");
        let given: Vec<(Row, f64)> = rows.iter().filter_map(|row| Some((*row, row.number(name)?))).collect();
        let most = if is_life { 365.0 } else { 2.0 };
        if let Some((row, _)) = given.iter().find(|(_, value)| *value <= 0.0 || *value > most) {
            let remedy = if is_life { "Give it in days." } else { "Give a share such as 0.8, or write 80%." };
            let percent = row.table().scaling("They are percentages", &[name], "0.01");
            return Err(row
                .error(name, "This is zero, or too large to be right.", remedy)
                .offering([percent].into_iter().filter(|_| !is_life).collect()));
        }
        let Some((first, _)) = given.first() else { return Ok(None) };
        let mean = given.iter().map(|(_, value)| value).sum::<f64>() / given.len() as f64;
        let cv = given.iter().filter_map(|(row, value)| Some(row.se(name)? / value)).reduce(f64::max);
        let se = cv.map(|cv| cv * mean).or(self.option_se);
        let key = (mean, se.unwrap_or(0.0));
        let is_same = |other: &(f64, f64)| (other.0 - key.0).abs() + (other.1 - key.1).abs() < 1e-9 * mean;
        let at = self.met.iter().position(|(other, _)| is_same(other)).unwrap_or_else(|| {
            let rounding = first.printed(name).map_or(0.0, |printed| printed.rounding);
            self.met.push((key, Estimate::printed(self.label, mean, key.1, rounding)));
            self.met.len() - 1
        });
        Ok(Some((self.met[at].1.clone(), se.is_some())))
    }

    pub fn life(&mut self, rows: &[Row]) -> Result<Figure> {
        let own = self.own(rows)?;
        one_value(rows, self.name)?;
        own.map_or_else(|| self.usual(), Ok)
    }

    /// Its value is that of the surveys which give none.
    pub fn efficiency(&mut self, rows: &[Row], blank: BlankEfficiency) -> Result<Figure> {
        let Some((own, has_se)) = self.own(rows)? else { return self.usual() };
        if blank == BlankEfficiency::Series || rows.iter().all(|row| row.number(self.name).is_some()) {
            return Ok((own, has_se));
        }
        // Each of the two errors bears on its own surveys' share of the fish.
        let (usual, usual_has_se) = self.usual()?;
        let fish = |row: &Row| row.number("live").unwrap_or(0.0) / row.number(self.name).unwrap_or(usual.value());
        let of_own: f64 = rows.iter().filter(|row| row.number(self.name).is_some()).map(fish).sum();
        let share = of_own / rows.iter().map(fish).sum::<f64>().max(f64::MIN_POSITIVE);
        let mixed = &usual * (1.0 - share) + &own * (share * usual.value() / own.value());
        Ok((mixed, has_se && usual_has_se))
    }
}

/// What a blank efficiency means beside surveys that have one. `series` are the rows of each stream and year, in order.
pub(super) fn blank_efficiency(series: &[Vec<Row>], options: &Options, findings: &mut Findings) -> BlankEfficiency {
    let has = |row: &Row| row.number("observer_efficiency").is_some();
    let mixed = || series.iter().filter(|rows| rows.iter().any(has) && !rows.iter().all(has));
    let (Some(rows), BlankEfficiency::Auto) = (mixed().next(), options.chosen()) else { return options.chosen() };
    let is_heading = mixed().all(|rows| !rows[1..].iter().any(has));
    let is_given = options.is_given("observer_efficiency");
    let usual = (BlankEfficiency::Usual, format!("They take {}", options.number("observer_efficiency")));
    let mut readings = [usual, (BlankEfficiency::Series, "They take that of the other surveys".into())];
    readings.rotate_left(usize::from(is_heading && !is_given));
    if is_heading || !is_given {
        let (table, reading) = (rows[0].table(), &readings[0].1);
        let message =
            format!("Some surveys have an efficiency, and others of their stream and year have none. {reading}.");
        let choices = readings.iter().map(|(value, label)| value.choice(label)).collect();
        findings.ask(table.name(), table.question(&message, choices));
    }
    readings[0].0
}

/// The first row that has the column, if all that have it agree.
pub(super) fn one_value<'a>(rows: &[Row<'a>], column: &str) -> Result<Option<Row<'a>>> {
    let mut given = rows.iter().filter(|row| row.number(column).is_some());
    let Some(first) = given.next() else { return Ok(None) };
    given.find(|row| row.number(column) != first.number(column)).map_or(Ok(Some(*first)), |row| {
        let problem = format!("It differs from row {}, of the same stream and year.", first.line());
        Err(row
            .error(column, problem, "Give one figure for each stream and year.")
            .offering(vec![row.table().ignoring(column)]))
    })
}
