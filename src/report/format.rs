//! Numbers as text. Rounding happens here and in `rounding`, and nowhere else.

use crate::text::grouped;
use serde::{Deserialize, Serialize};
use table::Date;

/// Shown where there is no number.
pub(super) const NO_VALUE: &str = "–";

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Format {
    /// Whole fish: 131,186. A small number keeps three digits, since it may be in thousands: 6.53.
    Count,
    /// This many decimals.
    Fixed(u8),
    /// This many significant digits, but never rounding the whole part: 0.0364, 7.07e-5, 12,345.
    Significant(u8),
    /// A proportion as a percentage with this many decimals: 0.257 is 25.7%.
    Percent(u8),
    /// A p-value: 0.042, or < 0.001.
    PValue,
    /// Every digit, for repeating an input.
    Exact,
    /// A year, with no separator.
    Year,
    /// A `Date::season_day`: 182 is 1 Jul.
    Day,
}

impl Format {
    pub fn text(self, value: f64) -> String {
        if !value.is_finite() {
            return NO_VALUE.into();
        }
        let size = value.abs();
        let digits = match self {
            Self::Day => return Date::from_season_day(value.round() as i32).to_string(),
            Self::Year => return format!("{value:.0}"),
            Self::PValue if value < 0.001 => return "< 0.001".into(),
            Self::PValue => return Self::Fixed(3).text(value),
            Self::Percent(decimals) => return Self::Fixed(decimals).text(value * 100.0) + "%",
            _ if size >= 1e15 => format!("{size:.3e}"),
            Self::Count if size < 99.95 && size.fract() != 0.0 => {
                let decimals = (2.0 - size.log10().floor()).min(4.0) as usize;
                format!("{size:.decimals$}").trim_end_matches('0').trim_end_matches('.').into()
            }
            Self::Count => return Self::Fixed(0).text(value.round()),
            Self::Fixed(decimals) => grouped(&format!("{size:.*}", usize::from(decimals))),
            _ if size == 0.0 => "0".into(),
            Self::Exact if size < 1e-6 => format!("{size:e}"),
            Self::Exact => grouped(&size.to_string()),
            Self::Significant(digits) if size < 1e-3 => format!("{size:.*e}", usize::from(digits) - 1),
            Self::Significant(digits) => {
                let decimals = (i32::from(digits) - 1 - size.log10().floor() as i32).max(0);
                grouped(&format!("{size:.*}", decimals as usize))
            }
        };
        let rounds_to_zero = !digits.bytes().any(|digit| (b'1'..=b'9').contains(&digit));
        if value < 0.0 && !rounds_to_zero { format!("-{digits}") } else { digits }
    }

    /// The format for a standard error or a difference of such values.
    pub fn spread(self) -> Self {
        if matches!(self, Self::Day | Self::Year) { Self::Fixed(1) } else { self }
    }
}

/// A chance in words that never claim certainty from a model.
pub(crate) fn chance_text(chance: f64) -> String {
    match chance {
        ..0.01 => "under 1%".into(),
        0.99.. => "over 99%".into(),
        _ => Format::Percent(0).text(chance),
    }
}

/// JSON has no NaN or infinity.
pub(super) fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

#[cfg(test)]
mod tests {
    use super::Format::*;

    #[test]
    fn numbers_read_as_in_a_report() {
        for (format, value, text) in [
            (Count, 1_234_566.5, "1,234,567"),
            (Count, -2e-9, "0"),
            (Count, 6.5304, "6.53"),
            (Count, 0.020_158, "0.0202"),
            (Count, 20.0004, "20"),
            (Count, f64::NAN, "–"),
            (Fixed(2), -1234.5, "-1,234.50"),
            (Significant(3), 0.036_44, "0.0364"),
            (Significant(4), 7.0721e-5, "7.072e-5"),
            (Significant(3), 12_345.6, "12,346"),
            (Percent(1), 0.257, "25.7%"),
            (PValue, 2.9e-67, "< 0.001"),
            (Year, 2006.0, "2006"),
            (Day, 182.0, "1 Jul"),
        ] {
            assert_eq!(format.text(value), text);
        }
    }
}
