//! A salmon's age, as much of it as is known.

use std::fmt;

/// Chinook reach 8 or 9 years, and steelhead a little more.
const OLDEST: u8 = 12;
const MOST_FRESHWATER: u8 = 5;
const MOST_SALTWATER: u8 = 6;

/// Ordered as reports list them: by total age, then by winters in fresh water.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Age {
    /// Years since the parents spawned. For an ocean age, the fewest that they can be.
    pub total: u8,
    known: Known,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Known {
    /// With `true`, this age and all that are older.
    Total(bool),
    Freshwater(u8),
    Ocean(bool),
}

impl Age {
    /// The winter in the gravel leaves no mark on a scale, hence the 1.
    pub fn european(freshwater: u8, saltwater: u8) -> Option<Self> {
        (freshwater <= MOST_FRESHWATER && saltwater <= MOST_SALTWATER)
            .then(|| Self { total: freshwater + saltwater + 1, known: Known::Freshwater(freshwater) })
    }

    /// The total age, and the year of life in which the fish went to sea: 4₂ is 1.2.
    pub fn gilbert_rich(total: u8, at_sea: u8) -> Option<Self> {
        Self::european(at_sea.checked_sub(1)?, total.checked_sub(at_sea).filter(|_| total > 1)?)
    }

    pub fn in_years(total: u8, and_older: bool) -> Option<Self> {
        (1..=OLDEST).contains(&total).then_some(Self { total, known: Known::Total(and_older) })
    }

    pub fn ocean(winters: u8, and_older: bool) -> Option<Self> {
        (winters <= MOST_SALTWATER).then(|| Self { total: winters + 1, known: Known::Ocean(and_older) })
    }

    pub fn is_european(self) -> bool {
        matches!(self.known, Known::Freshwater(_))
    }

    /// Whether only the winters at sea are known, so that the brood year is not.
    pub fn is_ocean(self) -> bool {
        matches!(self.known, Known::Ocean(_))
    }

    pub fn is_plus_group(self) -> bool {
        matches!(self.known, Known::Total(true) | Known::Ocean(true))
    }

    /// An ocean age stays as it is.
    pub fn as_total(self) -> Self {
        if self.is_european() { Self { known: Known::Total(false), ..self } } else { self }
    }
}

impl fmt::Display for Age {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let plus = |and_older: bool| if and_older { "+" } else { "" };
        match self.known {
            Known::Freshwater(freshwater) => write!(f, "{freshwater}.{}", self.total - freshwater - 1),
            Known::Total(and_older) => write!(f, "{}{}", self.total, plus(and_older)),
            Known::Ocean(and_older) => write!(f, "x.{}{}", self.total - 1, plus(and_older)),
        }
    }
}
