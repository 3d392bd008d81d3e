//! One column's line in the ledger.

use crate::prove::sums::Numbers;
use crate::usage::{Claim, Use};

/// On what ground a column is used or left out.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Basis {
    User,
    /// Its whole header says so, or its values prove it.
    Known,
    /// It is a guess, about which a review has asked.
    Asked,
    /// It is a guess, or there is no ground at all. The audit asks.
    Open,
}

pub struct Entry {
    pub header: String,
    /// What a setting calls it.
    pub(crate) key: String,
    pub(crate) used: Option<Use>,
    pub(crate) basis: Basis,
    /// Whether a setting or a review has spoken of it, so that no method asks again.
    pub(crate) is_settled: bool,
    pub is_numeric: bool,
    /// Its first rows, where it holds any number but zero and is no numbering of the rows.
    pub(crate) numbers: Option<Numbers>,
    /// Where it was made from a column for each age or week, their sum in the row that each came from.
    pub(crate) row_sums: Option<Numbers>,
}

impl Entry {
    /// Whether nothing has been said for or against it.
    pub fn is_open(&self) -> bool {
        self.basis == Basis::Open
    }

    pub(crate) fn name(&self) -> Option<&str> {
        self.used.as_ref().map(|used| used.name.as_str())
    }

    pub(crate) fn claim(&self) -> Option<Claim> {
        self.used.as_ref().map(|used| used.claim)
    }
}
