//! Errors that several figures share, such as that of one expansion factor used in every year.

use crate::error::{Result, quoted};
use crate::fishery::lexicon;
use crate::method::{Inputs, Measured};
use crate::stats::Estimate;
use crate::text::sentence_list;
use std::collections::BTreeMap;
use table::{ColumnSpec, Kind, Row, Table, TableSpec, letters};

const MOST_SOURCES: usize = 200;

pub(crate) const TABLE: TableSpec = lexicon::table(
    "shared_errors",
    "Shared errors",
    "One row for each figure that a shared error moves. A figure's own SE includes what it shares.",
    &[
        ColumnSpec::new("source", Kind::Text, "A name for the error, such as an expansion factor."),
        ColumnSpec::new("year", Kind::Year, "Left blank, the row holds for every year.")
            .means(lexicon::YEARS)
            .optional(),
        ColumnSpec::new("figure", Kind::Text, "The column that it moves."),
        ColumnSpec::new("shift", Kind::Number, "The share of the figure by which one SE of the source moves it.")
            .means(&[lexicon::CV]),
    ],
)
.unique(&["source", "year", "figure"])
.named_rows()
.optional();

/// A source's place, and the share of a figure by which one SE of it moves that figure.
pub(crate) type Shift = (usize, f64);

#[derive(Default)]
pub(crate) struct SharedErrors {
    /// In order of name, each with an error of mean 0 and SE 1.
    pub sources: Vec<(String, Estimate)>,
    shifts: BTreeMap<(String, Option<i32>), Vec<Shift>>,
}

impl SharedErrors {
    /// `figures` are the columns that an error can move.
    pub fn read(inputs: &Inputs, figures: &[&str]) -> Result<Self> {
        let mut errors = Self::default();
        let Some(table) = inputs.optional(TABLE.name) else { return Ok(errors) };
        let mut names = BTreeMap::new();
        names.extend(table.rows().filter_map(|row| row.text("source")).map(|name| (name.to_lowercase(), name)));
        if names.len() > MOST_SOURCES {
            return Err(table.error(format!("It has more than {MOST_SOURCES} sources."), "Keep the largest."));
        }
        errors.sources = names.values().map(|name| (name.to_string(), Estimate::input(name, 0.0, 1.0))).collect();
        let known: Vec<String> = figures.iter().map(|figure| letters(figure)).collect();
        for row in table.rows() {
            let (source, figure) = (row.need("source", Row::text)?, row.need("figure", Row::text)?);
            let shift = row.need("shift", Row::number)?;
            // The user may have pasted their own table over the one that was handed on with these errors.
            let own = inputs.tables[0].other_meaning(figure).filter(|_| !known.contains(&letters(figure)));
            let figure = own.unwrap_or(figure);
            if !known.contains(&letters(figure)) {
                let remedy = format!("Use one of {}.", sentence_list(figures.iter().map(|name| quoted(name))));
                let error = row.error("figure", format!("There is no column {}.", quoted(figure)), remedy);
                return Err(error.offering(row.skipping()));
            } else if shift.abs() > 3.0 && row.year("year").is_none() {
                let error = row.error("shift", "The shift is over 300%.", "Give it as a fraction: 0.1 for 10%.");
                return Err(error.offering(vec![table.scaling("They are percentages", &["shift"], "0.01")]));
            }
            let own = errors.shifts.entry((letters(figure), row.year("year"))).or_default();
            own.push((names.range(..source.to_lowercase()).count(), shift));
        }
        errors.check(&inputs.tables[0], figures)?;
        Ok(errors)
    }

    /// An SE includes what it shares. The margin is for Goodman's variance and for rounding.
    fn check(&self, table: &Table, figures: &[&str]) -> Result<()> {
        for (row, figure) in table.rows().flat_map(|row| figures.iter().map(move |figure| (row, *figure))) {
            let square: f64 = self.shifts(figure, row.year("year")).iter().map(|(_, shift)| shift * shift).sum();
            let shared = square.sqrt() * row.number(figure).unwrap_or(0.0);
            if row.se(figure).is_some_and(|se| se > 0.0 && shared > 1.25 * se) {
                let remedy = "Give an SE that includes it, or check that the shifts are fractions.";
                return Err(row.error(figure, "Its SE is less than the error that it shares.", remedy));
            }
        }
        Ok(())
    }

    /// A year's own row takes the place of its source's row for every year.
    pub fn shifts(&self, figure: &str, year: Option<i32>) -> Vec<Shift> {
        let mut shifts = BTreeMap::new();
        for year in [None, year].into_iter().filter(|_| !self.sources.is_empty()) {
            shifts.extend(self.shifts.get(&(letters(figure), year)).into_iter().flatten().copied());
        }
        shifts.into_iter().collect()
    }

    /// As `Row::estimate`, with the errors that the cell shares.
    pub fn read_cell(&self, row: Row, column: &str, year: i32, label: &str) -> Option<Estimate> {
        row.estimate(column, label).map(|fish| self.share(fish, column, Some(year)))
    }

    /// The figure with the same variance, of which a part is now shared. It gains any that it lacks.
    pub fn share(&self, fish: Estimate, figure: &str, year: Option<i32>) -> Estimate {
        let shifts = self.shifts(figure, year);
        if shifts.is_empty() {
            return fish;
        }
        let shared: Estimate = shifts.iter().map(|(at, shift)| &self.sources[*at].1 * (shift * fish.value())).sum();
        let own = if fish.variance() > 0.0 { (1.0 - shared.variance() / fish.variance()).max(0.0) } else { 1.0 };
        fish.apply(fish.value(), own.sqrt()) + shared
    }
}
