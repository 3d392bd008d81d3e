//! Figures that many methods draw, so that they look the same everywhere.

use super::figure::{Axis, Figure, Layer};
use super::format::Format;
use super::rounding::Rounding;
use crate::stats::Estimate;
use crate::stats::profile::Profile;

impl Figure {
    /// Where the variance of `estimate`, described as `what`, comes from. `None` when it has no variance.
    pub fn variance_shares(name: impl Into<String>, what: &str, estimate: &Estimate) -> Option<Self> {
        const MOST_BARS: usize = 8;
        let mut shares = estimate.variance_shares();
        let (largest, share) = shares.first()?;
        let caption =
            format!("The largest source is \"{largest}\", with {} of the variance.", Format::Percent(0).text(*share));
        if shares.len() > MOST_BARS {
            let rest = shares.drain(MOST_BARS - 1..).map(|(_, share)| share).sum();
            shares.push(("All other inputs".into(), rest));
        }
        let x = Axis::new("Share of variance", Format::Percent(0)).from_zero();
        let y = Axis::categories("Input", shares.iter().map(|(source, _)| source));
        let bars = Layer::bars("", shares.iter().zip(0..).map(|((_, share), row)| (*share, f64::from(row))));
        let figure = Self::new(name, format!("Sources of variance: {what}"), caption, x, y);
        Some(figure.group("Where the variance comes from").layer(bars))
    }

    /// The profile likelihood of `what`, with its chi-square cut-off. `level` is `Report::level_text`.
    pub fn profile(name: impl Into<String>, what: &str, x: Axis, profile: &Profile, level: &str) -> Self {
        let Profile { best, lower, upper, cutoff, curve } = profile;
        let [from, to] = [(lower, f64::NEG_INFINITY), (upper, f64::INFINITY)]
            .map(|(end, open)| if end.crossed { end.at } else { open });
        let rounding = Rounding::between(x.format, *best, from, to);
        let show = |value: f64| rounding.text(value);
        let extent = match (lower.crossed, upper.crossed) {
            (true, true) => format!("It runs from {} to {}.", show(lower.at), show(upper.at)),
            (true, false) => {
                format!("It starts at {}, and the curve does not reach the cut-off above.", show(lower.at))
            }
            (false, true) => format!("It ends at {}, and the curve does not reach the cut-off below.", show(upper.at)),
            (false, false) => "The curve does not reach the cut-off on either side.".into(),
        };
        let caption = format!(
            "Lower is a better fit, and the best is at {}. The {level} interval is where the curve is under the dashed line. {extent}",
            show(*best)
        );
        let y = Axis::new("Rise in negative log-likelihood", Format::Fixed(2)).range(0.0, 2.0 * cutoff);
        Self::new(name, format!("Profile likelihood: {what}"), caption, x, y).group("Profile likelihood").layers([
            Layer::x_span(format!("{level} interval"), from, to),
            Layer::y_rule("Cut-off", *cutoff).dashed(),
            Layer::line("Profile", curve.iter().copied()),
        ])
    }
}
