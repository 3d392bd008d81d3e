//! The counts of a stratified experiment, and their pooling.

use std::ops::Range;

#[derive(Clone)]
pub(super) struct Counts {
    pub releases: Vec<String>,
    pub recoveries: Vec<String>,
    /// By release stratum and recovery stratum.
    pub recaptures: Vec<Vec<f64>>,
    /// Marked fish never seen again, by release stratum.
    pub unseen: Vec<f64>,
    /// By recovery stratum.
    pub unmarked: Vec<f64>,
}

/// The strata that make up each pooled one.
pub(super) type Pools = Vec<Vec<usize>>;

#[derive(Clone, PartialEq)]
pub(super) struct Pooling {
    pub rows: Pools,
    pub columns: Pools,
}

pub(super) fn unpooled(strata: Range<usize>) -> Pools {
    strata.map(|stratum| vec![stratum]).collect()
}

impl Counts {
    /// Of one release stratum, wherever they were found.
    pub fn recaptured(&self, row: usize) -> f64 {
        self.recaptures[row].iter().sum()
    }

    pub fn marked(&self, row: usize) -> f64 {
        self.recaptured(row) + self.unseen[row]
    }

    /// Marked, examined and recaptured in all.
    pub fn totals(&self) -> [f64; 3] {
        let recaptured: f64 = self.recaptures.iter().flatten().sum();
        [recaptured + self.unseen.iter().sum::<f64>(), recaptured + self.unmarked.iter().sum::<f64>(), recaptured]
    }

    pub fn fish_seen(&self) -> f64 {
        let [marked, examined, recaptured] = self.totals();
        marked + examined - recaptured
    }

    /// The two events with their parts swapped, which the model allows.
    pub fn transposed(&self) -> Self {
        let column = |column: usize| self.recaptures.iter().map(|row| row[column]).collect();
        Self {
            releases: self.recoveries.clone(),
            recoveries: self.releases.clone(),
            recaptures: (0..self.recoveries.len()).map(column).collect(),
            unseen: self.unmarked.clone(),
            unmarked: self.unseen.clone(),
        }
    }

    pub fn pooled(&self, pooling: &Pooling) -> Self {
        self.with_columns(&pooling.columns).transposed().with_columns(&pooling.rows).transposed()
    }

    fn with_columns(&self, pools: &Pools) -> Self {
        let sums = |row: &Vec<f64>| pools.iter().map(|pool| pool.iter().map(|at| row[*at]).sum()).collect();
        let name = |pool: &Vec<usize>| match pool[..] {
            [first, _, .., last] if last - first + 1 == pool.len() => {
                format!("{} to {}", self.recoveries[first], self.recoveries[last])
            }
            _ => pool.iter().map(|at| self.recoveries[*at].as_str()).collect::<Vec<_>>().join(" + "),
        };
        Self {
            recoveries: pools.iter().map(name).collect(),
            recaptures: self.recaptures.iter().map(sums).collect(),
            unmarked: sums(&self.unmarked),
            ..self.clone()
        }
    }
}
