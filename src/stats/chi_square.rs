//! Chi-square tests.

use statrs::function::gamma::gamma_ur;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Test {
    pub statistic: f64,
    pub df: usize,
    pub p_value: f64,
    pub smallest_expected: f64,
    /// The share of cells that expect fewer than five.
    pub sparse_share: f64,
}

impl Test {
    /// From each cell's `(observed, expected)`, where every expected count is positive.
    pub fn pearson(cells: &[(f64, f64)], df: usize) -> Self {
        let statistic = cells.iter().map(|(observed, expected)| (observed - expected).powi(2) / expected).sum();
        Self {
            statistic,
            df,
            p_value: tail(statistic, df as f64),
            smallest_expected: cells.iter().map(|cell| cell.1).fold(f64::INFINITY, f64::min),
            sparse_share: cells.iter().filter(|cell| cell.1 < 5.0).count() as f64 / cells.len() as f64,
        }
    }

    /// Cochran's rule for distrusting the p-value: a cell expects under one, or over a fifth expect under five.
    pub fn is_sparse(&self) -> bool {
        self.smallest_expected < 1.0 || self.sparse_share > 0.2
    }
}

/// The probability that a chi-square variable with `df` degrees of freedom exceeds `statistic`.
pub(crate) fn tail(statistic: f64, df: f64) -> f64 {
    if statistic.is_nan() {
        f64::NAN
    } else if statistic / 2.0 <= 0.0 || df <= 0.0 {
        1.0
    } else if statistic.is_infinite() {
        0.0
    } else {
        gamma_ur(df / 2.0, statistic / 2.0)
    }
}

/// Pearson's test that rows and columns of a table of counts are independent, with no continuity correction.
/// Rows are of one length. Empty rows and columns are left out, and with fewer than two of either there is no test.
pub(crate) fn contingency(counts: &[Vec<f64>]) -> Option<Test> {
    let filled = |totals: Vec<f64>| -> Vec<(usize, f64)> {
        totals.into_iter().enumerate().filter(|(_, total)| *total > 0.0).collect()
    };
    let rows = filled(counts.iter().map(|row| row.iter().sum()).collect());
    let columns = filled((0..counts.first()?.len()).map(|at| counts.iter().map(|row| row[at]).sum()).collect());
    if rows.len() < 2 || columns.len() < 2 {
        return None;
    }
    let total: f64 = rows.iter().map(|row| row.1).sum();
    let mut cells = Vec::new();
    for &(row, in_row) in &rows {
        cells.extend(columns.iter().map(|&(column, in_column)| (counts[row][column], in_row * in_column / total)));
    }
    Some(Test::pearson(&cells, (rows.len() - 1) * (columns.len() - 1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The example on the help page of R's `chisq.test`.
    #[test]
    fn a_table_matches_r_whatever_empty_margins_it_has() {
        let counts = [vec![762.0, 327.0, 0.0, 468.0], vec![0.0; 4], vec![484.0, 239.0, 0.0, 477.0]];
        let test = contingency(&counts).unwrap();
        assert!((test.statistic - 30.070_15).abs() < 1e-5 && (test.p_value - 2.953_589e-7).abs() < 1e-12);
        assert!(test.df == 2 && !test.is_sparse());
    }

    #[test]
    fn one_row_gives_no_test_and_small_counts_a_doubtful_one() {
        assert_eq!(contingency(&[vec![3.0, 4.0], vec![0.0, 0.0]]), None);
        assert_eq!(contingency(&[]), None);
        assert!(contingency(&[vec![3.0, 4.0], vec![1.0, 6.0]]).unwrap().is_sparse());
    }

    #[test]
    fn tails_match_closed_forms() {
        assert!((tail(3.841_458_820_694_124, 1.0) - 0.05).abs() < 1e-10);
        assert!((tail(100.0, 2.0) / (-50f64).exp() - 1.0).abs() < 1e-10);
        assert_eq!(
            [tail(0.0, 3.0), tail(-1e-12, 3.0), tail(1e-9, 0.0), tail(f64::INFINITY, 3.0)],
            [1.0, 1.0, 1.0, 0.0]
        );
    }
}
