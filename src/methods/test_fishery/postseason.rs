//! After the season: the adjusted final CPUE, this year's curve, and adding it to the others.

use super::curve::{Curve, PastYear, average_midpoint};
use super::figures::points;
use super::parts::Parts;
use super::timing_fit::TimingFit;
use crate::error::{Error, Result};
use crate::fishery::daily::season::{Season, lateness};
use crate::handoff::Handoff;
use crate::method::Options;
use crate::order::Order;
use crate::report::Format::{self, Count, Day, Fixed, Percent};
use crate::report::{Axis, Cell, Figure, Layer, Report, Reported, ResultTable, Tone};
use crate::stats::interval::Interval;
use crate::stats::profile::End;

pub(super) struct Postseason<'a> {
    pub season: &'a Season,
    /// `(day, cumulative CPUE)`.
    pub cumulative: Vec<(i32, f64)>,
    pub curves: &'a [PastYear],
    /// The `Date::season_day` of day 0.
    pub origin: f64,
}

impl Postseason<'_> {
    fn total(&self) -> f64 {
        self.cumulative.last().map_or(0.0, |(_, total)| *total)
    }

    /// The CPUE that the whole run would have given. `None` while the season is not known to be over.
    pub fn adjusted(&self, options: &Options, parts: Option<&Parts>, report: &mut Report) -> Result<Option<f64>> {
        let (total, over) = (self.total(), options.switch("season_over"));
        if let Some(typed) = options.optional_number("adjusted_final_cpue") {
            let problem = format!("It is less than the season's CPUE of {}.", Count.text(total));
            return if typed < total - 0.5 {
                Err(Error::new(problem, "Check it.").for_option("adjusted_final_cpue"))
            } else {
                Ok(Some(typed))
            };
        }
        if let Some([by_harvest, by_run]) =
            parts.filter(|_| over).and_then(|parts| parts.season_totals(self.season.last()))
        {
            let mut adjust = |what: &str, (whole, crossed): (f64, f64)| {
                let [before, whole_text, crossed_text, after] =
                    [total, whole, crossed, total * whole / crossed].map(|number| Count.text(number));
                report.step(
                    format!("Final CPUE adjusted by {what}"),
                    format!("{before} × {whole_text} / {crossed_text} = {after}"),
                );
                total * whole / crossed
            };
            let by_harvest = (by_harvest.1 > 0.0).then(|| adjust("harvest", by_harvest));
            let by_run = adjust("total run", by_run);
            if let Some(cpue) = by_harvest {
                report.add(Reported::new("harvest_adjusted_cpue", "Final CPUE adjusted by harvest", cpue, Count));
            }
            return Ok(Some(by_run));
        }
        let listed = self.curves.iter().find_map(|one| one.adjusted(self.season.year, total));
        if over && listed.is_none() {
            report.warn("The final CPUE is not adjusted for fish that came after the last day, so the curve may be early and steep.");
        }
        Ok(listed.or(over.then_some(total)))
    }

    /// `leads` puts the curve in the summary and headlines.
    pub fn write(&self, report: &mut Report, adjusted: f64, level: f64, leads: bool) {
        let shares: Vec<(i32, f64)> = self.cumulative.iter().map(|(day, cpue)| (*day, cpue / adjusted)).collect();
        report.add(Reported::new("adjusted_final_cpue", "Adjusted final CPUE", adjusted, Count).headline(leads));
        let Some(fit) = TimingFit::new(self.season, &shares, adjusted, level) else {
            return report.warn("No logistic curve fits this season's CPUE, so it has no midpoint.");
        };
        self.estimates(report, &fit, adjusted, leads);
        let Curve { midpoint, slope } = fit.curve;
        if leads {
            let against = average_midpoint(self.curves)
                .map(|average| format!(", {} against the average", lateness(midpoint - average)));
            let (date, cpue) = (Day.text(midpoint), Count.text(adjusted));
            report.summary = format!(
                "Half the run had crossed by {date}{}, and the adjusted final CPUE is {cpue}.",
                against.unwrap_or_default()
            );
        }
        let [a, b] = [slope * (self.origin - midpoint), slope].map(|coefficient| Fixed(4).text(coefficient));
        report.step(
            format!("This year's curve, by least squares on the cumulative CPUE over {}", Count.text(adjusted)),
            format!(
                "Y(d) = 1 / (1 + exp(−({a} + {b} d)))\nmidpoint = −a / b = day {}",
                Fixed(1).text(midpoint - self.origin)
            ),
        );
        let caption = "The cumulative CPUE as a share of the adjusted final CPUE, and the logistic curve fitted to it.";
        let fitted = (self.season.first - 7..=self.season.last() + 7).map(|day| (day, fit.curve.passed(day)));
        let figure = Figure::new(
            "timing",
            "This year's timing curve",
            caption,
            Axis::new("Date", Day),
            Axis::new("Share of the run", Percent(0)).range(0.0, 1.0),
        )
        .layers([
            Layer::line("Fitted", points(fitted)),
            Layer::points("Observed", points(shares.into_iter())).tone(Tone::Ink),
        ]);
        report.figures.insert(if leads { 0 } else { report.figures.len() }, figure);
        match self.season.year {
            Some(year) => report.handoffs.push(self.handoff(PastYear {
                year,
                curve: fit.curve,
                final_cpue: Some(self.total()),
                adjusted_final_cpue: Some(adjusted),
            })),
            None => report.note("Give the season's year to add its curve to the others."),
        }
    }

    fn estimates(&self, report: &mut Report, fit: &TimingFit, adjusted: f64, leads: bool) {
        let level = report.level_text();
        let mut table = ResultTable::new("timing", "This year's timing curve", ["Quantity", "Estimate", "SE", "Lower", "Upper"]).note(format!(
            "Day 1 is {}. The {level} limits are by profile likelihood, widened for the errors that cumulative figures share.",
            Day.text(self.origin + 1.0)
        ));
        let mut row = |label: &str, format: Format, numbers: [f64; 4]| {
            table.push([Cell::text(label)].into_iter().chain(numbers.map(|one| format.cell(one))))
        };
        let described =
            [("midpoint", "Midpoint (day)", Fixed(1), self.origin), ("b", "Slope, b (per day)", Fixed(4), 0.0)];
        for ((name, label, format, origin), (profile, se)) in described.into_iter().zip(&fit.profiles) {
            let profile = profile.clone().map(|value| value - origin);
            let end = |end: End, open: f64| if end.crossed { end.at } else { open };
            let interval = Interval::new(
                (end(profile.lower, f64::NEG_INFINITY), end(profile.upper, f64::INFINITY)),
                "adjusted profile likelihood",
            );
            report.add(
                Reported::new(name, label, profile.best, format).with_se(*se).with_interval(interval).headline(leads),
            );
            row(label, format, [profile.best, *se, interval.lower, interval.upper]);
            let what = if name == "b" { "slope" } else { name };
            report.figures.push(Figure::profile(
                format!("profile-{what}"),
                what,
                Axis::new(label, format),
                &profile,
                &level,
            ));
        }
        let a = fit.curve.slope * (self.origin - fit.curve.midpoint);
        report.add(Reported::new("a", "Intercept, a", a, Fixed(4)));
        for (label, format, value) in [
            ("Intercept, a", Fixed(4), a),
            ("Final CPUE", Count, self.total()),
            ("Adjusted final CPUE", Count, adjusted),
        ] {
            row(label, format, [value, f64::NAN, f64::NAN, f64::NAN]);
        }
        report.tables.insert(if leads { 0 } else { report.tables.len() }, table);
    }

    fn handoff(&self, this_year: PastYear) -> Handoff {
        let verb = if self.curves.iter().any(|one| one.year == this_year.year) { "Update" } else { "Add" };
        let label = format!("{verb} {} {} the curves", this_year.year, if verb == "Add" { "to" } else { "in" });
        let mut curves: Vec<&PastYear> =
            self.curves.iter().filter(|one| one.year != this_year.year).chain([&this_year]).collect();
        curves.order_by_key(|one| one.year);
        // Rounding undoes the trace of converting a and b to a midpoint and back.
        let text =
            |number: Option<f64>| number.map_or(String::new(), |number| ((number * 1e8).round() / 1e8).to_string());
        let row = |one: &PastYear| {
            let Curve { midpoint, slope } = one.curve;
            [
                Some(one.year.into()),
                one.final_cpue,
                one.adjusted_final_cpue,
                Some(slope * (self.origin - midpoint)),
                Some(slope),
            ]
            .map(text)
            .to_vec()
        };
        let header = ["year", "final_cpue", "adjusted_final_cpue", "a", "b"].map(String::from).to_vec();
        Handoff::new(label, "test-fishery")
            .table("curves", [header].into_iter().chain(curves.into_iter().map(row)))
            .merge()
    }

    /// Every curve's midpoint, as in Table 9.
    pub fn write_midpoints(&self, report: &mut Report) {
        let Self { curves, origin, .. } = *self;
        let Some(average) = average_midpoint(curves) else { return };
        let mut table =
            ResultTable::new("midpoints", "Midpoints of the curves", ["Year", "Day", "Date", "Timing"]).folded();
        for PastYear { year, curve: Curve { midpoint, .. }, .. } in curves {
            report
                .add(Reported::new("curve_midpoint", "Midpoint (day)", midpoint - origin, Fixed(1)).key("curve", year));
            table.push([
                Cell::text(year),
                Fixed(1).cell(midpoint - origin),
                Day.cell(*midpoint),
                Cell::text(lateness(midpoint - average)),
            ]);
        }
        report.add(Reported::new("average_midpoint", "Average midpoint (day)", average - origin, Fixed(1)));
        table.push([Cell::text("Average"), Fixed(1).cell(average - origin), Day.cell(average), Cell::Empty]);
        report.tables.push(table);
    }
}
