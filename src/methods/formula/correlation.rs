//! Correlated inputs, built from independent ones.

/// A lower-triangular L with LLᵀ equal to the correlation matrix. Row i holds `(j, Lᵢⱼ)` wherever that is not zero.
pub(super) struct Loadings(pub Vec<Vec<(usize, f64)>>);

/// Two inputs, by their places, and their correlation.
pub(super) type Pair = (usize, usize, f64);

/// Rounding error allowed in a matrix that is singular, as with a correlation of exactly 1.
const SLACK: f64 = 1e-9;

impl Loadings {
    /// Cholesky's factor, allowing singular matrices. The error is the first input whose correlations are impossible.
    pub fn new(inputs: usize, pairs: &[Pair]) -> Result<Self, usize> {
        let mut rows: Vec<Vec<f64>> = (0..inputs).map(|row| vec![0.0; row + 1]).collect();
        for &(first, second, correlation) in pairs {
            rows[first.max(second)][first.min(second)] = correlation;
        }
        for row in 0..inputs {
            let start = rows[row].iter().position(|cell| *cell != 0.0).unwrap_or(row);
            for column in start..row {
                let explained: f64 = (start..column).map(|k| rows[row][k] * rows[column][k]).sum();
                let (rest, pivot) = (rows[row][column] - explained, rows[column][column]);
                if pivot == 0.0 && rest.abs() > SLACK.sqrt() {
                    return Err(row);
                }
                rows[row][column] = if pivot == 0.0 { 0.0 } else { rest / pivot };
            }
            let own = 1.0 - rows[row].iter().map(|loading| loading * loading).sum::<f64>();
            if own.is_nan() || own < -SLACK {
                return Err(row);
            }
            rows[row][row] = if own < SLACK { 0.0 } else { own.sqrt() };
        }
        Ok(Self(
            rows.into_iter().map(|row| row.into_iter().enumerate().filter(|cell| cell.1 != 0.0).collect()).collect(),
        ))
    }
}

/// For each input, a number that it shares with all those linked to it by correlations.
pub(super) fn clusters(inputs: usize, pairs: &[Pair]) -> Vec<usize> {
    let mut clusters: Vec<usize> = (0..inputs).collect();
    for &(first, second, _) in pairs {
        let (kept, merged) = (clusters[first], clusters[second]);
        if kept != merged {
            clusters.iter_mut().filter(|cluster| **cluster == merged).for_each(|cluster| *cluster = kept);
        }
    }
    clusters
}
