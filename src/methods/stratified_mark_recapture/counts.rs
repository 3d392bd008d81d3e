//! The counts of a stratified experiment, and their pooling.

use crate::fishery::strata::in_order;
use crate::order::distinct;
use table::letters;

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

fn in_order_of(names: &[String]) -> Option<Vec<usize>> {
    in_order(&names.iter().map(String::as_str).collect::<Vec<_>>())
}

pub(super) fn unpooled(strata: impl IntoIterator<Item = usize>) -> Pools {
    strata.into_iter().map(|stratum| vec![stratum]).collect()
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

    /// Each release stratum's own recovery stratum in a square table: by label, or by the labels' dates or numbers.
    pub fn partners(&self) -> Option<Vec<usize>> {
        let same = |name: &String| self.recoveries.iter().position(|other| letters(other) == letters(name));
        let by_label = self.releases.iter().map(same).collect::<Option<Vec<usize>>>();
        by_label.filter(|partners| distinct(partners).len() == partners.len()).or_else(|| {
            let (rows, columns) = (in_order_of(&self.releases)?, in_order_of(&self.recoveries)?);
            (0..rows.len()).map(|row| columns.get(rows.iter().position(|own| *own == row)?).copied()).collect()
        })
    }

    /// Each side in the order that its labels give, or else as it was given.
    pub fn order(&self) -> Pooling {
        let side = |names: &[String]| unpooled(in_order_of(names).unwrap_or((0..names.len()).collect()));
        Pooling { rows: side(&self.releases), columns: side(&self.recoveries) }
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
