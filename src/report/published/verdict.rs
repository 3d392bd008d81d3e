//! Whether one published number follows from the inputs.

use super::claims::Claim;
use crate::report::check::{Check, SeCheck, Verdict};
use crate::report::format::Format;
use crate::report::reported::Reported;
use table::Printed;

/// With no rounding range to go by, a gap shows an error only beyond both of these.
const SHARE_OF_SE: f64 = 0.5;
const SHARE_OF_VALUE: f64 = 0.01;

impl Check {
    /// `seeded` says that the method may have used simulation.
    pub(super) fn new(estimate: &Reported, claim: Claim, seeded: bool) -> Self {
        let in_points = matches!(estimate.format, Format::Percent(_))
            && !claim.value.percent
            && is_percentage(claim.value.value, estimate.value);
        let published = if in_points { as_percent(claim.value) } else { claim.value };
        let (format, gap, reach) =
            (fine_enough(estimate.format, published), published.value - estimate.value, estimate.rounding);
        let within = |reach: f64| gap.abs() <= reach + 1e-12 * estimate.value.abs();
        let place = round_place(published);
        let (verdict, to_place) = match reach.unwrap_or(0.0) {
            _ if within(published.rounding) => (Verdict::Agrees, false),
            reach if within(published.rounding + reach) => (Verdict::WithinRounding, false),
            _ if within(place / 2.0) => (Verdict::Agrees, true),
            reach if within(place / 2.0 + reach) => (Verdict::WithinRounding, true),
            _ => (Verdict::DoesNotFollow, false),
        };
        let scale = if estimate.format == Format::Day { 0.0 } else { estimate.value.abs() };
        let slight =
            within((SHARE_OF_SE * estimate.se.unwrap_or(0.0)).max(SHARE_OF_VALUE * scale) + published.rounding);
        let conclusive = verdict != Verdict::DoesNotFollow || reach.is_some() || !slight;
        let label = match verdict {
            Verdict::Agrees => "Agrees",
            Verdict::WithinRounding => "Agrees within the rounding of the inputs",
            Verdict::DoesNotFollow if conclusive => "Does not follow from these inputs",
            Verdict::DoesNotFollow => "Differs, but by too little to show an error",
        };
        let se = claim.se.map(|se| {
            SeCheck::new(
                if (in_points || published.percent)
                    && !se.percent
                    && is_percentage(se.value, estimate.se.unwrap_or(0.0))
                {
                    as_percent(se)
                } else {
                    se
                },
                estimate,
            )
        });
        let (least, most) = possible(estimate);
        let [lower, upper] =
            [-1.0, 1.0].map(|side| reach.map(|reach| (estimate.value + side * reach).max(least).min(most)));
        let mut check = Self {
            value: published.value,
            verdict,
            conclusive,
            label,
            lower,
            upper,
            gap,
            message: String::new(),
            se,
            format,
            printed: as_printed(estimate.format, published),
        };
        check.message = check.explain(estimate, to_place.then_some(place), seeded);
        check
    }

    fn explain(&self, estimate: &Reported, place: Option<f64>, seeded: bool) -> String {
        let show = |value| self.format.text(value);
        let mut text =
            format!("{}: published {}, computed {}.", self.label, self.printed.text(self.value), show(estimate.value));
        if let Some(place) = place {
            text += &format!(" The published number is taken as rounded to the nearest {}.", Format::Count.text(place));
        }
        if self.verdict == Verdict::DoesNotFollow {
            let size = self.format.spread().text(self.gap.abs()).replace('%', " percentage points");
            let share = Some((self.gap / estimate.value).abs())
                .filter(|share| share.is_finite() && !matches!(self.format, Format::Percent(_) | Format::Day));
            let share =
                share.map(|share| format!(" ({}%)", Format::Significant(2).text(100.0 * share))).unwrap_or_default();
            text += &format!(" It is {size}{share} {}.", if self.gap > 0.0 { "higher" } else { "lower" });
        }
        match (self.verdict, self.lower.zip(self.upper)) {
            (Verdict::Agrees, _) => {}
            (_, Some((lower, upper))) if show(lower) == show(upper) => {
                text += " Rounding of the inputs makes no difference."
            }
            (_, Some((lower, upper))) => {
                text += &format!(" Rounding of the inputs allows {} to {}.", show(lower), show(upper))
            }
            (_, None) if seeded => {
                text += " No rounding range is known for this estimate, and any simulation makes it vary with the seed."
            }
            (_, None) => text += " No rounding range is known for this estimate.",
        }
        if let Some(se) = &self.se {
            let [published, computed] = [se.value, estimate.se.unwrap_or(f64::NAN)].map(|value| se.format.text(value));
            text += &format!(" SE: published {published}, computed {computed}.");
        }
        text
    }
}

impl SeCheck {
    fn new(published: Printed, estimate: &Reported) -> Self {
        let gap = estimate.se.map(|se| ((published.value - se).abs(), se));
        let agrees = gap.is_some_and(|(gap, _)| gap <= published.rounding * (1.0 + 1e-9));
        let label = match gap {
            _ if agrees => "Agrees",
            Some((gap, se)) if gap <= 0.05 * se + published.rounding => "Within 5%",
            Some(_) => "Differs",
            None => "None computed",
        };
        Self { value: published.value, agrees, label, format: fine_enough(estimate.format.spread(), published) }
    }
}

/// A count or a share cannot be negative, nor a share above 1. A difference can, and shows it in its interval.
fn possible(estimate: &Reported) -> (f64, f64) {
    let unsigned = estimate.value >= 0.0 && estimate.lower.is_none_or(|lower| lower >= 0.0);
    let part = estimate.value <= 1.0 && estimate.upper.is_none_or(|upper| upper <= 1.0);
    match estimate.format {
        Format::Percent(_) if unsigned && part => (0.0, 1.0),
        Format::Count | Format::Percent(_) if unsigned => (0.0, f64::INFINITY),
        _ => (f64::NEG_INFINITY, f64::INFINITY),
    }
}

/// Beside a percentage, a bare 16.4 is one too, and 0.164 is a proportion. Up to 1, the nearer reading is taken.
fn is_percentage(published: f64, computed: f64) -> bool {
    (published / 100.0 - computed).abs() < (published - computed).abs()
        && (published.abs() > 1.0 || computed.abs() < 0.015)
}

fn as_percent(number: Printed) -> Printed {
    Printed { value: number.value / 100.0, rounding: number.rounding / 100.0, percent: true }
}

/// The place that a whole number's closing zeros suggest it was rounded to: 10 for 6,530. Two digits always count.
fn round_place(published: Printed) -> f64 {
    let (size, mut place) = (published.value.abs(), 1.0);
    while published.rounding == 0.5 && size >= 100.0 * place && size % (10.0 * place) == 0.0 {
        place *= 10.0;
    }
    if place > 1.0 { place } else { 0.0 }
}

/// The estimate's kind of format, with the published number's digits.
fn as_printed(format: Format, published: Printed) -> Format {
    let decimals = -(2.0 * published.rounding).log10().round();
    let digits = |count: f64| count.clamp(0.0, 12.0) as u8;
    match format {
        Format::Count | Format::Fixed(_) => Format::Fixed(digits(decimals)),
        Format::Percent(_) => Format::Percent(digits(decimals - 2.0)),
        Format::Significant(_) => {
            Format::Significant(digits(decimals + published.value.abs().log10().floor() + 1.0).max(1))
        }
        other => other,
    }
}

/// The estimate's format, with no fewer digits than the published number has.
fn fine_enough(format: Format, published: Printed) -> Format {
    match (format, as_printed(format, published)) {
        (Format::Count, Format::Fixed(0)) => format,
        (Format::Fixed(own), Format::Fixed(printed)) => Format::Fixed(own.max(printed)),
        (Format::Percent(own), Format::Percent(printed)) => Format::Percent(own.max(printed)),
        (Format::Significant(own), Format::Significant(printed)) => Format::Significant(own.max(printed)),
        (_, printed) => printed,
    }
}
