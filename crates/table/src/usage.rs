//! What a column holds, and what it is used as.

use serde::Serialize;

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Text,
    Year,
    /// A date, or a range of dates.
    Date,
    /// Counted exactly: a whole number, zero or more, with no rounding.
    Count,
    /// Zero or more, and perhaps rounded for print.
    Amount,
    /// An amount in one direction less that in the other, and so at times below zero.
    #[serde(rename = "amount")]
    Net,
    /// From 0 to 1, or a percentage.
    Proportion,
    /// Of either sign.
    Number,
}

impl Kind {
    pub(crate) fn takes_percentages(self) -> bool {
        matches!(self, Self::Proportion | Self::Number)
    }

    pub(crate) fn is_additive(self) -> bool {
        matches!(self, Self::Count | Self::Amount | Self::Net)
    }

    /// A number that is no label.
    pub(crate) fn is_measure(self) -> bool {
        self.is_numeric() && self != Self::Year
    }

    pub(crate) fn is_numeric(self) -> bool {
        !matches!(self, Self::Text | Self::Date)
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Use {
    pub name: String,
    pub kind: Kind,
    pub usage: Usage,
    pub claim: Claim,
}

/// Why a column has its use. The stronger come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Claim {
    /// A setting says so.
    Chosen,
    Name,
    /// The header is a term of one of the column's concepts, at this rank.
    Term(usize),
    /// It has no word but theirs.
    Words,
    /// One cell of a header of several rows is a term. The lower cells count for more.
    Cell {
        is_upper: bool,
    },
    /// Its cells show what it is, or no other column could be one that the table needs.
    Values,
    /// One of its words says so.
    Word,
    /// The table has no header.
    Position,
    /// The table takes any column.
    Open,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Usage {
    Declared,
    Other,
    Published,
    /// Numbers of any sign, in a column that the option `covariates` names.
    Covariate,
    /// The SE, CV or variance of another field, which a form may have left out.
    Spread(Option<usize>),
    /// To be added to, or taken from, the column that its name gives after the sign.
    Part,
}

/// A name that starts so is a part of the column that it then names.
pub(crate) const SIGNS: [char; 2] = ['+', '-'];
