//! Whether one column is the sum of others.

use cells::number::Printed;
use kernels::stats::summary::Sorted;

/// Among more columns than this, only unbroken runs of them are tried.
const MOST_SEARCHED: usize = 14;
const ROWS_SEARCHED: usize = 4;

/// A column as plain numbers.
pub struct Numbers {
    pub values: Vec<Option<f64>>,
    /// Half a unit in the last digit printed.
    pub(crate) rounding: f64,
}

pub struct Sum {
    /// Places among the candidates. A single one is a copy.
    pub parts: Vec<usize>,
    /// Whether chance could hardly have made it so.
    pub is_firm: bool,
}

/// The digits of a number that each make a match by chance ten times rarer. People round to 5s and 25s as well as to 10s.
pub(crate) fn telling_digits(value: f64) -> usize {
    let text = format!("{:.3}", value.abs()).replace('.', "");
    let digits = text.trim_matches('0');
    let round = if digits.ends_with("25") || digits.ends_with("75") { 2 } else { usize::from(digits.ends_with('5')) };
    digits.len().saturating_sub(round).max(digits.len().min(1))
}

/// Printed parts are each rounded, but a gap of over half a percent is more than rounding.
pub(crate) fn adds_up(total: f64, sum: f64, terms: usize, rounding: f64) -> bool {
    (total - sum).abs() <= (2.0 * rounding * (terms as f64).sqrt()).min(0.005 * total.abs()) + 1e-9 * total.abs()
}

impl Numbers {
    pub(crate) fn new(cells: impl Iterator<Item = Option<Printed>>, scale: f64) -> Self {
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

    /// The median of its numbers above zero.
    pub fn usual(&self) -> f64 {
        Sorted::new(self.filled().filter(|value| *value > 0.0).collect()).median()
    }

    pub fn is_whole(&self) -> bool {
        self.filled().all(|value| value.fract() == 0.0)
    }

    pub fn is_varied(&self) -> bool {
        self.filled().any(|value| Some(value) != self.filled().next())
    }

    /// One negative number may be a slip, and one that is always the same is a mark for a missing value.
    pub fn is_often_negative(&self) -> bool {
        let below_zero = || self.filled().filter(|value| *value < 0.0);
        below_zero().any(|value| Some(value) != below_zero().next())
            && 5 * below_zero().count() >= self.filled().count()
    }

    /// Fish may number about two thousand, but not in a row of steps of a few at a time.
    pub(crate) fn are_years(&self) -> bool {
        let steps = || self.filled().zip(self.filled().skip(1)).map(|(one, next)| (next - one).abs());
        self.filled().all(|year| year.fract() == 0.0 && (1900.0..2100.0).contains(&year))
            && 2 * steps().filter(|step| *step <= 5.0).count() > steps().count()
    }

    /// Whether a test holds in nearly all of at least three rows where it applies and this is not zero.
    fn mostly(&self, holds: &dyn Fn(usize, f64) -> Option<bool>) -> bool {
        let (mut hits, mut misses) = (0, 0);
        for (row, value) in self.values.iter().enumerate() {
            match value.filter(|value| *value != 0.0).and_then(|value| holds(row, value)) {
                Some(true) => hits += 1,
                Some(false) if misses > 5 + hits => return false,
                Some(false) => misses += 1,
                None => {}
            }
        }
        hits >= 3 && hits >= 9 * misses
    }

    pub(crate) fn is_copy_of(&self, other: &Self) -> bool {
        self.filled().count() > 2 && self.values == other.values
    }

    /// It may start again, as it does each season.
    pub(crate) fn is_running_total_of(&self, other: &Self) -> bool {
        self.mostly(&|row, total| {
            let (before, own) = (self.values[row.checked_sub(1)?]?, other.values[row]?);
            (total != own && (own != 0.0 || total != before))
                .then(|| adds_up(total, before + own, 2, self.rounding.max(other.rounding)))
        })
    }

    /// As a fraction or a percentage, or its logarithm.
    pub(crate) fn is_ratio_of(&self, top: &Self, bottom: &Self) -> bool {
        let forms: [fn(f64) -> f64; 3] = [|ratio| ratio, |ratio| 100.0 * ratio, f64::ln];
        !self.is_whole()
            && forms.into_iter().any(|form| {
                self.mostly(&|row, own| {
                    Some(
                        (form(top.values[row]? / bottom.values[row]?) - own).abs() <= self.rounding + 0.002 * own.abs(),
                    )
                })
            })
    }

    /// The candidates that add up to this column, with blanks as zero. One row in five may be a misprint.
    pub fn as_sum_of(&self, candidates: &[&Self]) -> Option<Sum> {
        let rows: Vec<usize> =
            (0..self.values.len()).filter(|row| self.values[*row].is_some_and(|total| total > 0.0)).collect();
        // Rows from all through the table, since a column may be blank for a long stretch. A misprint spoils one try.
        let stride = rows.len().div_ceil(ROWS_SEARCHED).max(1);
        (0..stride.min(3).min(rows.len())).find_map(|offset| {
            let tried: Vec<usize> = rows.iter().rev().skip(offset).step_by(stride).copied().collect();
            let cells = |column: &Self| -> Cells {
                std::array::from_fn(|at| tried.get(at).and_then(|row| column.values[*row]).unwrap_or(0.0))
            };
            let whole = cells(self);
            let fits =
                |(at, own): &(usize, Cells)| is_within(*own, whole) && candidates[*at].filled().any(|part| part > 0.0);
            let usable: Vec<(usize, Cells)> =
                candidates.iter().map(|column| cells(column)).enumerate().filter(fits).collect();
            let search = Search { total: self, candidates, rows: &rows, whole };
            let any = || search.among(&usable, &mut Vec::new(), [0.0; ROWS_SEARCHED], 2_f64.powi(usable.len() as i32));
            search.in_runs(&usable).or_else(|| (usable.len() <= MOST_SEARCHED).then(any)?)
        })
    }
}

/// One column in the rows that are searched.
type Cells = [f64; ROWS_SEARCHED];

fn plus(one: Cells, other: Cells) -> Cells {
    std::array::from_fn(|at| one[at] + other[at])
}

/// Allowing for rounding.
fn is_within(part: Cells, whole: Cells) -> bool {
    part.iter().zip(whole).all(|(part, whole)| *part <= 1.006 * whole)
}

struct Search<'a> {
    total: &'a Numbers,
    candidates: &'a [&'a Numbers],
    rows: &'a [usize],
    whole: Cells,
}

impl Search<'_> {
    fn in_runs(&self, usable: &[(usize, Cells)]) -> Option<Sum> {
        (0..usable.len()).find_map(|from| {
            let (mut parts, mut sum) = (Vec::new(), [0.0; ROWS_SEARCHED]);
            let mut longest = None;
            for (at, cells) in &usable[from..] {
                parts.push(*at);
                sum = plus(sum, *cells);
                if !is_within(sum, self.whole) {
                    break;
                }
                longest = self.checked(&parts, sum, usable.len() as f64, true).or(longest);
            }
            longest
        })
    }

    /// `ways` is the number of subsets that the whole search may try.
    fn among(&self, rest: &[(usize, Cells)], parts: &mut Vec<usize>, sum: Cells, ways: f64) -> Option<Sum> {
        let Some(((next, cells), rest)) = rest.split_first() else { return self.checked(parts, sum, ways, false) };
        parts.push(*next);
        let with = Some(plus(sum, *cells))
            .filter(|sum| is_within(*sum, self.whole))
            .and_then(|sum| self.among(rest, parts, sum, ways));
        parts.pop();
        with.or_else(|| self.among(rest, parts, sum, ways))
    }

    /// The more `ways` that were tried, the more digits must match. A run of neighbours is worth asking about anyway.
    fn checked(&self, parts: &[usize], sum: Cells, ways: f64, is_run: bool) -> Option<Sum> {
        if !is_within(self.whole, sum) {
            return None;
        }
        let rounding = parts.iter().map(|at| self.candidates[*at].rounding).fold(self.total.rounding, f64::max);
        let (mut misses, mut digits, mut matches) = (0, 0, 0);
        for row in self.rows {
            let terms = || parts.iter().filter_map(|at| self.candidates[*at].values[*row]).filter(|part| *part != 0.0);
            let total = self.total.values[*row]?;
            if adds_up(total, terms().sum(), terms().count(), rounding) {
                (digits, matches) = (digits + telling_digits(total), matches + 1);
            } else if terms().count() > 0 {
                misses += 1;
                if 5 * misses > self.rows.len() {
                    return None;
                }
            }
        }
        // Each further row that matches is evidence, however round its numbers.
        let telling = (digits + 2 * matches) as f64 - 2.0 - ways.log10();
        (digits > 0 && (is_run || telling > 2.0)).then(|| Sum { parts: parts.to_vec(), is_firm: telling > 5.5 })
    }
}
