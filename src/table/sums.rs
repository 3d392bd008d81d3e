//! Whether one column is the sum of others.

use super::Printed;

/// The search among subsets gives up after this many steps.
const MOST_STEPS: usize = 20_000;
const ROWS_SEARCHED: usize = 4;

/// A column as plain numbers.
pub(crate) struct Numbers {
    pub values: Vec<Option<f64>>,
    /// Half a unit in the last digit printed.
    pub(super) rounding: f64,
}

pub(crate) struct Sum {
    /// Places among the candidates. A single one is a copy.
    pub parts: Vec<usize>,
    /// Whether chance could hardly have made it so.
    pub is_firm: bool,
}

/// The digits of a number that each make a match by chance ten times rarer. People round to 5s and 25s as well as to 10s.
pub(super) fn telling_digits(value: f64) -> usize {
    let text = format!("{:.3}", value.abs()).replace('.', "");
    let digits = text.trim_matches('0');
    let round = if digits.ends_with("25") || digits.ends_with("75") { 2 } else { usize::from(digits.ends_with('5')) };
    digits.len().saturating_sub(round).max(digits.len().min(1))
}

/// Printed parts are each rounded, but a gap of over half a percent is more than rounding.
pub(super) fn adds_up(total: f64, sum: f64, terms: usize, rounding: f64) -> bool {
    (total - sum).abs() <= (2.0 * rounding * (terms as f64).sqrt()).min(0.005 * total.abs()) + 1e-9 * total.abs()
}

impl Numbers {
    pub(super) fn new(cells: impl Iterator<Item = Option<Printed>>, scale: f64) -> Self {
        let mut rounding = f64::INFINITY;
        let mut value = |cell: Printed| {
            rounding = rounding.min(cell.rounding * scale);
            cell.value * if cell.percent { 1.0 } else { scale }
        };
        let values = cells.map(|cell| cell.map(&mut value)).collect();
        Self { values, rounding: if rounding.is_finite() { rounding } else { 0.0 } }
    }

    pub fn filled(&self) -> impl Iterator<Item = f64> + Clone {
        self.values.iter().flatten().copied()
    }

    /// The candidates that add up to this column, with blanks as zero. One row in five may be a misprint.
    pub fn as_sum_of(&self, candidates: &[&Self]) -> Option<Sum> {
        let rows: Vec<usize> =
            (0..self.values.len()).filter(|row| self.values[*row].is_some_and(|total| total > 0.0)).collect();
        let usable: Vec<usize> =
            (0..candidates.len()).filter(|at| candidates[*at].filled().any(|part| part > 0.0)).collect();
        // Rows from all through the table, since a column may be blank for a long stretch. A misprint spoils one try.
        let stride = rows.len().div_ceil(ROWS_SEARCHED).max(1);
        (0..stride.min(3)).find_map(|offset| {
            let tried: Vec<usize> = rows.iter().rev().skip(offset).step_by(stride).copied().collect();
            let mut search =
                Search { total: self, candidates, rows: &rows, tried, steps: MOST_STEPS, parts: Vec::new() };
            search.among(&usable)
        })
    }
}

struct Search<'a> {
    total: &'a Numbers,
    candidates: &'a [&'a Numbers],
    rows: &'a [usize],
    tried: Vec<usize>,
    steps: usize,
    parts: Vec<usize>,
}

impl Search<'_> {
    fn terms<'a>(&'a self, parts: &'a [usize], row: usize) -> impl Iterator<Item = f64> {
        parts.iter().filter_map(move |at| self.candidates[*at].values[row]).filter(|part| *part != 0.0)
    }

    fn among(&mut self, rest: &[usize]) -> Option<Sum> {
        self.steps = self.steps.checked_sub(1)?;
        let is_in_reach = |row: &usize| {
            let (total, so_far) = (self.total.values[*row].unwrap_or(0.0), self.terms(&self.parts, *row).sum::<f64>());
            so_far <= 1.006 * total && so_far + self.terms(rest, *row).map(f64::abs).sum::<f64>() >= 0.994 * total
        };
        if self.tried.is_empty() || !self.tried.iter().all(is_in_reach) {
            return None;
        }
        let Some((next, rest)) = rest.split_first() else { return self.checked() };
        self.parts.push(*next);
        let with = self.among(rest);
        self.parts.pop();
        with.or_else(|| self.among(rest))
    }

    fn checked(&self) -> Option<Sum> {
        let rounding = self.parts.iter().map(|at| self.candidates[*at].rounding).fold(self.total.rounding, f64::max);
        let (mut misses, mut digits, mut rows) = (0, 0, 0);
        for row in self.rows {
            let (total, terms) = (self.total.values[*row]?, self.terms(&self.parts, *row).count());
            if adds_up(total, self.terms(&self.parts, *row).sum(), terms, rounding) {
                (digits, rows) = (digits + telling_digits(total), rows + 1);
            } else if terms > 0 {
                misses += 1;
                if 5 * misses > self.rows.len() {
                    return None;
                }
            }
        }
        (digits > 0).then(|| Sum { parts: self.parts.clone(), is_firm: digits >= if rows > 1 { 4 } else { 5 } })
    }
}
