use super::check::Check;
use super::format::{Format, finite};
use super::plausible::{bounded, is_dwarfed, is_swamped};
use super::rounding::Rounding;
use crate::stats::Estimate;
use crate::stats::interval::Interval;
use serde::Serialize;
use std::collections::BTreeMap;

/// One entry of a report's `estimates`. A standard error or limit that does not exist, or is open, is `None`.
#[derive(Debug, Clone, Serialize)]
pub struct Reported {
    pub name: String,
    pub keys: BTreeMap<String, String>,
    pub value: f64,
    pub se: Option<f64>,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    /// How the interval was made.
    pub(crate) interval: Option<&'static str>,
    label: String,
    pub(crate) headline: bool,
    display: Shown,
    /// For a headline: only the digits that its uncertainty supports.
    rounded: Option<Shown>,
    variance_shares: Vec<Share>,
    pub(super) published: Option<Check>,
    #[serde(skip)]
    pub(super) format: Format,
    /// How far rounding of the printed inputs could move the value, where that is known.
    #[serde(skip)]
    pub(super) rounding: Option<f64>,
    #[serde(skip)]
    pub(super) goodman_failed: bool,
    #[serde(skip)]
    is_rough: bool,
    #[serde(skip)]
    is_swamped: bool,
    /// Whether the value is a best fit, which no seed moves.
    #[serde(skip)]
    pub(crate) is_fitted: bool,
}

/// The numbers as the page and the command show them.
#[derive(Debug, Clone, Default, Serialize)]
pub(crate) struct Shown {
    pub value: String,
    pub se: Option<String>,
    pub interval: Option<String>,
}

impl Shown {
    /// The interval, in words that read on from "the interval is".
    pub fn limits(&self) -> &str {
        self.interval.as_deref().unwrap_or("not known")
    }
}

#[derive(Debug, Clone, Serialize)]
struct Share {
    source: String,
    share: f64,
}

impl Reported {
    /// `name` is for programs and never changes. `label` is for people, and leaves out the keys.
    pub(crate) fn new(name: &str, label: &str, value: f64, format: Format) -> Self {
        Self {
            name: name.into(),
            keys: BTreeMap::new(),
            value: bounded(value, format),
            se: None,
            lower: None,
            upper: None,
            interval: None,
            label: label.into(),
            headline: false,
            display: Shown::default(),
            rounded: None,
            variance_shares: Vec::new(),
            published: None,
            format,
            rounding: None,
            goodman_failed: false,
            is_rough: false,
            is_swamped: false,
            is_fitted: false,
        }
    }

    /// Takes the value, standard error, variance breakdown and rounding range from an estimate.
    pub(crate) fn of(name: &str, label: &str, estimate: &Estimate, format: Format) -> Self {
        let shares = estimate.variance_shares().into_iter().map(|(source, share)| Share { source, share });
        Self {
            variance_shares: shares.filter(|part| part.share.is_finite()).collect(),
            goodman_failed: estimate.goodman_failed(),
            ..Self::new(name, label, estimate.value(), format).with_se(estimate.se()).with_rounding(estimate.rounding())
        }
    }

    pub(crate) fn key(mut self, name: &str, value: impl ToString) -> Self {
        self.keys.insert(name.into(), value.to_string());
        self
    }

    pub(crate) fn with_se(self, se: f64) -> Self {
        Self { se: finite(bounded(se, self.format)), ..self }.without_false_limits()
    }

    pub(crate) fn with_interval(self, Interval { lower, upper, method }: Interval) -> Self {
        // An infinite end is open, but NaN means that there is no interval to give.
        if lower.is_nan() || upper.is_nan() {
            return self;
        }
        let [lower, upper] = [lower, upper].map(|end| finite(bounded(end, self.format)));
        Self { lower, upper, interval: Some(method), ..self }.without_false_limits()
    }

    fn without_false_limits(self) -> Self {
        if self.has_false_limits() { Self { lower: None, upper: None, interval: None, ..self } } else { self }
    }

    pub(crate) fn with_rounding(self, reach: f64) -> Self {
        Self { rounding: finite(reach), ..self }
    }

    /// Puts the estimate at the top of the results. Keep these to four or so.
    pub(crate) fn headline(self, headline: bool) -> Self {
        Self { headline, ..self }
    }

    /// Says that it is no exact figure, though it may have no SE or interval.
    pub(crate) fn rough(self) -> Self {
        Self { is_rough: true, ..self }
    }

    /// Adds what it is about, where its keys do not say.
    pub(crate) fn labelled(self, label: impl FnOnce(&str) -> String) -> Self {
        Self { label: label(&self.label), ..self }
    }

    /// The value as tables show it.
    pub(crate) fn value_text(&self) -> &str {
        &self.display.value
    }

    pub(crate) fn variance_shares(&self) -> Vec<(String, f64)> {
        self.variance_shares.iter().map(|Share { source, share }| (source.clone(), *share)).collect()
    }

    /// The label with the keys: "Total run (2006)".
    pub(crate) fn full_label(&self) -> String {
        let keys: Vec<&str> = self.keys.values().map(String::as_str).collect();
        if keys.is_empty() { self.label.clone() } else { format!("{} ({})", self.label, keys.join(", ")) }
    }

    /// The numbers in the digits that their uncertainty supports.
    pub(crate) fn rounded(&self) -> Shown {
        let Self { value, format, .. } = *self;
        let rounding = match (self.lower.or(self.upper), self.se) {
            (Some(_), _) => {
                let (lower, upper) = (self.lower.unwrap_or(f64::NEG_INFINITY), self.upper.unwrap_or(f64::INFINITY));
                Rounding::between(format, value, lower, upper)
            }
            (None, Some(se)) if se > 0.0 => Rounding::between(format, value, value - 2.0 * se, value + 2.0 * se),
            _ if self.is_rough || self.interval.is_some() => Rounding::rough(format),
            _ => Rounding::between(format, value, value, value),
        };
        self.shown(&|number| rounding.text(number), &|se| Rounding::digits(format.spread(), 2.0).text(se))
    }

    fn shown(&self, text: &dyn Fn(f64) -> String, se_text: &dyn Fn(f64) -> String) -> Shown {
        if self.is_taken_as_exact() {
            return Shown { value: self.format.text(self.value), ..Shown::default() };
        }
        // A sample with none of a kind has an SE of zero, which its interval contradicts.
        let se = self.se.filter(|se| !self.is_swamped && (*se > 0.0 || self.interval.is_none())).map(se_text);
        let interval = self.interval.map(|_| match (self.lower.map(text), self.upper.map(text)) {
            (Some(lower), Some(upper)) => format!("{lower} to {upper}"),
            (Some(lower), None) => format!("{lower} or more"),
            (None, Some(upper)) => format!("{upper} or less"),
            (None, None) => "open at both ends".into(),
        });
        Shown { value: text(self.value), se, interval }
    }

    /// "SE 0" and an interval of no width would claim a certainty that only reflects errors left out.
    fn is_taken_as_exact(&self) -> bool {
        self.se.is_some_and(|se| se <= 1e-8 * self.value.abs())
            && self.lower.map(|lower| self.format.text(lower)) == self.upper.map(|upper| self.format.text(upper))
    }

    pub(super) fn finished(mut self, level: f64) -> Self {
        self.is_swamped = self
            .se
            .zip(self.lower.zip(self.upper))
            .is_some_and(|(se, ends)| is_swamped(se, ends, level) || is_dwarfed(se, ends, level));
        let display = self.shown(&|number| self.format.text(number), &|se| self.format.spread().text(se));
        let interval = self.interval.map(|how| if self.is_taken_as_exact() { "inputs taken as exact" } else { how });
        Self { display, rounded: self.headline.then(|| self.rounded()), interval, ..self }
    }
}
