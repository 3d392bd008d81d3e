//! An estimate in the digits that its uncertainty supports, for sentences and cards.

use super::format::Format;

/// Writes the numbers of one estimate, all to the same decimal place.
#[derive(Clone, Copy)]
pub(crate) struct Rounding {
    format: Format,
    /// The power of ten of the last digit kept. Minus infinity keeps all that the format has.
    place: f64,
    /// A limit far under the estimate keeps so many digits of its own.
    fewest_digits: f64,
}

impl Rounding {
    /// To the second digit of the interval's half-width, so that no number moves by over a twentieth of that.
    pub fn between(format: Format, value: f64, lower: f64, upper: f64) -> Self {
        let sides = [value - lower, upper - value].into_iter().filter(|side| *side > 0.0);
        // In a lopsided or open interval the nearer limit must still be told from the estimate.
        let reach = sides.fold((upper - lower) / 2.0, |reach, side| reach.min(3.0 * side));
        if !reach.is_finite() {
            return Self::rough(format);
        }
        Self { format, place: magnitude(reach) - 1.0, fewest_digits: if lower < 0.0 { 1.0 } else { 2.0 } }
    }

    /// To so many significant digits.
    pub fn digits(format: Format, digits: f64) -> Self {
        Self { format, place: f64::INFINITY, fewest_digits: digits }
    }

    /// For a figure that is not exact, but has no measure of its error.
    pub fn rough(format: Format) -> Self {
        Self::digits(format, 3.0)
    }

    pub fn text(self, value: f64) -> String {
        let (full, is_percent) = (self.format.text(value), matches!(self.format, Format::Percent(_)));
        let is_quantity = !matches!(self.format, Format::Day | Format::Year | Format::PValue);
        if !is_quantity || value == 0.0 || !value.is_finite() || value.abs() >= 1e15 {
            return full;
        }
        let place = self.place.min(magnitude(value) + 1.0 - self.fewest_digits);
        if let (Format::Significant(most), true) = (self.format, full.contains('e')) {
            return Format::Significant((magnitude(value) + 1.0 - place).min(most.into()) as u8).text(value);
        }
        let decimals = -place - if is_percent { 2.0 } else { 0.0 };
        if decimals >= full.split_once('.').map_or(0, |(_, after)| after.trim_end_matches('%').len()) as f64 {
            return full;
        }
        let step = 10f64.powf(place);
        let (rounded, decimals) = ((value / step).round() * step, decimals.max(0.0) as u8);
        match is_percent {
            // "100%" would claim that there is nothing else.
            true if value < 1.0 && rounded > 0.999_999 => full,
            true => Format::Percent(decimals).text(rounded),
            false => Format::Fixed(decimals).text(rounded),
        }
    }
}

fn magnitude(value: f64) -> f64 {
    value.abs().log10().floor()
}

#[cfg(test)]
mod tests {
    use super::{Format::*, Rounding};

    #[test]
    fn digits_follow_the_width_of_the_interval() {
        for (format, numbers, text) in [
            (Count, [4_838_421.0, 3_812_345.0, 5_923_456.0], "4,800,000 3,800,000 5,900,000"),
            (Count, [2383.4, 2158.9, 2674.2], "2,380 2,160 2,670"),
            (Count, [16_502.0, 16_490.2, 16_519.0], "16,502 16,490 16,519"),
            (Count, [16_502.0, 16_502.0, 16_502.0], "16,502 16,502 16,502"),
            (Count, [21_456.0, 342.0, 190_123.0], "21,000 340 190,000"),
            (Count, [5234.0, 5201.0, 90_123.0], "5,234 5,201 90,123"),
            (Count, [26_118.0, 15_432.0, f64::INFINITY], "26,000 15,000 –"),
            (Count, [-432.0, -21_234.0, 20_345.0], "-400 -21,000 20,000"),
            (Count, [6.5304, 5.2101, 7.99], "6.5 5.2 8.0"),
            (Percent(1), [0.2571, 0.1432, 0.3916], "26% 14% 39%"),
            (Percent(1), [0.912, 0.7, 0.997], "91% 70% 99.7%"),
            (Percent(1), [0.0042, 0.0, 0.31], "0.4% 0.0% 31.0%"),
            (Significant(4), [7.0721e-5, 3.123e-5, 1.1234e-4], "7.1e-5 3.1e-5 1.12e-4"),
            (Day, [182.0, 150.0, 214.0], "1 Jul 30 May 2 Aug"),
        ] {
            let rounding = Rounding::between(format, numbers[0], numbers[1], numbers[2]);
            assert_eq!(numbers.map(|number| rounding.text(number)).join(" "), text);
        }
    }
}
