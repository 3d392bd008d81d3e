//! The check that every figure of every report passes, so that none is empty, inverted or absurd.

use super::format::NO_VALUE;
use super::{Report, Reported};
use crate::text::sentence_list;

impl Reported {
    /// Limits that are in the wrong order, or that meet beside an SE, say nothing true.
    pub(super) fn has_false_limits(&self) -> bool {
        let has_spread = self.se.is_some_and(|se| se > 1e-6 * self.value.abs().max(1e-6));
        let slack = 1e-9 * self.value.abs();
        self.lower.zip(self.upper).is_some_and(|(lower, upper)| lower > upper + slack || (lower == upper && has_spread))
    }
}

impl Report {
    /// Takes out what is no number, and says so.
    pub(crate) fn withhold_unsound(&mut self) {
        let failed = self.labels(|estimate| !estimate.value.is_finite());
        // A sentence that was written around such a number has a gap where it stood.
        let has_gap = self.summary.split([' ', ',', '.', ';', '(', ')']).any(|word| word == NO_VALUE);
        if has_gap && !failed.is_empty() {
            self.summary = "These inputs give no usable result. Check them for a slip.".into();
            self.handoffs.clear();
        }
        self.estimates.retain(|estimate| estimate.value.is_finite());
        if !failed.is_empty() {
            self.warn(format!("These inputs give no finite value for {failed}, so none is reported."));
        }
        let first_order = self.labels(|estimate| estimate.goodman_failed);
        if !first_order.is_empty() {
            self.note(format!(
                "Goodman's variance came out negative for {first_order}, so the first-order variance is used."
            ));
        }
    }

    fn labels(&self, wanted: fn(&Reported) -> bool) -> String {
        sentence_list(self.estimates.iter().filter(|estimate| wanted(estimate)).map(Reported::full_label))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Format;
    use crate::stats::interval::Interval;

    fn added(value: f64, se: f64, limits: (f64, f64)) -> Report {
        let mut report = Report::new("", Default::default(), 0.95);
        let fish = Reported::new("fish", "Fish", value, Format::Count).with_se(se);
        report.add(fish.with_interval(Interval::new(limits, "")).headline(true));
        report.withhold_unsound();
        report
    }

    #[test]
    fn no_figure_is_empty_inverted_or_absurd() {
        for report in [added(0.0, 200.0, (0.0, 0.0)), added(50.0, 9.0, (70.0, 30.0))] {
            assert_eq!((report.estimates[0].lower, report.estimates[0].upper), (None, None));
            assert_eq!(report.card("fish").limits(), "not known");
        }
        assert_eq!(added(500.0, 90.0, (400.0, 6e161)).card("fish").limits(), "400 or more");
        assert!(added(6e161, 1.0, (1.0, 7e161)).estimates.is_empty());
        assert_eq!(added(19_000.0, 21_000.0, (11_000.0, 38_000.0)).card("fish").se, None);
        assert_eq!(added(19_000.0, 7_000.0, (11_000.0, 38_000.0)).card("fish").se.unwrap(), "7,000");
    }
}
