//! Figures by year, written as the tables of a hand-off with the errors that they share.

use super::shared_errors;
use crate::handoff::Handoff;
use crate::stats::{Estimate, InputId};
use std::collections::BTreeMap;

/// A shift below this share of a figure's SE adds under a millionth to its variance.
const NEGLIGIBLE: f64 = 1e-3;

#[derive(Clone)]
pub(crate) struct Given {
    pub fish: Estimate,
    /// With an SE of zero a figure is exact. Without one, the receiver may assume an error.
    pub has_se: bool,
}

impl From<Estimate> for Given {
    fn from(fish: Estimate) -> Self {
        Self { fish, has_se: true }
    }
}

impl Given {
    /// For a figure whose variance is zero only because none was given.
    pub fn as_known(fish: Estimate) -> Self {
        Self { has_se: fish.variance() > 0.0, fish }
    }
}

struct Column {
    name: String,
    cells: Vec<Option<Given>>,
    /// The receiver takes it as independent of the year's other such figures.
    is_measured: bool,
}

pub(crate) struct Yearly {
    years: Vec<Option<i32>>,
    columns: Vec<Column>,
}

impl Yearly {
    pub fn new(years: impl IntoIterator<Item = impl Into<Option<i32>>>) -> Self {
        Self { years: years.into_iter().map(Into::into).collect(), columns: Vec::new() }
    }

    /// `cell` is given each year's place. A column that is blank throughout is left out.
    fn add(&mut self, name: &str, is_measured: bool, cell: &dyn Fn(usize) -> Option<Given>) {
        let cells: Vec<_> = (0..self.years.len()).map(cell).collect();
        self.columns.extend(cells.iter().any(Option::is_some).then(|| Column {
            name: name.into(),
            cells,
            is_measured,
        }));
    }

    /// A count or a harvest.
    pub fn measured(&mut self, name: &str, cell: &dyn Fn(usize) -> Option<Given>) {
        self.add(name, true, cell);
    }

    /// A figure that the receiver never combines with another of the same year.
    pub fn derived(&mut self, name: &str, cell: &dyn Fn(usize) -> Option<Given>) {
        self.add(name, false, cell);
    }

    /// Numbers that have no error, or none that the receiver uses.
    pub fn plain(&mut self, name: &str, cell: &dyn Fn(usize) -> Option<f64>) {
        self.add(name, false, &|at| cell(at).map(Estimate::exact).map(Given::as_known));
    }

    pub fn rows(&self) -> Vec<Vec<String>> {
        let mut rows = vec![Vec::new(); self.years.len() + 1];
        let mut push = |name: &str, cell: &dyn Fn(usize) -> Option<f64>| {
            if (0..self.years.len()).any(|at| cell(at).is_some()) {
                rows[0].push(name.to_string());
                for (at, row) in rows[1..].iter_mut().enumerate() {
                    row.push(cell(at).map(digits).unwrap_or_default());
                }
            }
        };
        push("year", &|at| self.years[at].map(f64::from));
        for Column { name, cells, .. } in &self.columns {
            push(name, &|at| Some(cells[at].as_ref()?.fish.value()));
            push(&format!("{name}_se"), &|at| Some(cells[at].as_ref().filter(|cell| cell.has_se)?.fish.se()));
        }
        rows
    }

    /// With the settings that keep the reader from doubting what is known here: calendar years, and very small SEs.
    pub fn add_to(&self, mut handoff: Handoff, table: &'static str) -> Handoff {
        let is_small = |column: &&Column| {
            let largest = column.cells.iter().flatten().map(|cell| cell.fish.se()).fold(0.0, f64::max);
            largest > 0.0 && largest <= 2.0
        };
        let has_ages = self.columns.iter().any(|column| column.name.starts_with("age"));
        let small = self.columns.iter().filter(is_small).map(|column| format!("{}_se", column.name));
        for name in small.chain(has_ages.then(|| "year".into())) {
            handoff = handoff.option(&format!("{table}.column.{name}"), name);
        }
        handoff.table(table, self.rows())
    }

    fn cells(&self) -> impl Iterator<Item = (&Column, Option<i32>, &Estimate)> {
        self.columns.iter().flat_map(|column| {
            let cells = column.cells.iter().zip(&self.years);
            cells.filter_map(move |(cell, year)| Some((column, *year, &cell.as_ref()?.fish)))
        })
    }
}

/// Every digit, but without the noise of arithmetic that makes 0.3 into 0.30000000000000004.
pub(crate) fn digits(number: f64) -> String {
    let short = format!("{number:.9e}").parse().unwrap_or(number);
    (if (short - number).abs() <= 1e-14 * number.abs() { short } else { number } + 0.0).to_string()
}

/// Adds the tables, and a table of the errors that their figures share, if they share any.
pub(crate) fn hand(handoff: Handoff, tables: &[(&'static str, &Yearly)]) -> Handoff {
    let cells = || tables.iter().flat_map(|(_, table)| table.cells());
    // For each input: the first year that it moves, whether it moves another, and the measured figures that it moves.
    let mut reach: BTreeMap<InputId, (Option<i32>, bool, usize)> = BTreeMap::new();
    for (column, year, fish) in cells() {
        for (input, ..) in fish.shifts() {
            let (first, spans_years, measured) = reach.entry(input).or_insert((year, false, 0));
            (*spans_years, *measured) = (*spans_years || *first != year, *measured + usize::from(column.is_measured));
        }
    }
    let (mut names, mut rows) = (BTreeMap::<InputId, String>::new(), Vec::new());
    for (column, year, fish) in cells().filter(|(.., fish)| fish.value() != 0.0) {
        let least = NEGLIGIBLE * fish.se();
        for (input, label, shift) in fish.shifts() {
            if (reach[&input].1 || reach[&input].2 > 1) && shift.abs() > least {
                if !names.contains_key(&input) {
                    let numbered = |number| if number == 1 { label.into() } else { format!("{label} ({number})") };
                    let name = (1..).map(numbered).find(|name| names.values().all(|taken| taken != name));
                    names.insert(input, name.unwrap_or_default());
                }
                let year = year.map(|year| year.to_string()).unwrap_or_default();
                rows.push(vec![names[&input].clone(), year, column.name.clone(), digits(shift / fish.value())]);
            }
        }
    }
    let handoff = tables.iter().fold(handoff, |handoff, (name, table)| table.add_to(handoff, name));
    if rows.is_empty() {
        return handoff;
    }
    rows.insert(0, ["source", "year", "figure", "shift"].map(String::from).to_vec());
    handoff.table(shared_errors::TABLE.name, rows)
}
