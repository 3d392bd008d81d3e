//! What an answer depends on: refitted scenarios in, and one plot, one table and one sentence out.

use crate::order::Order;
use crate::report::Report;
use crate::report::figure::{Axis, Datum, Figure, Layer};
use crate::report::format::Format;
use crate::report::reported::Reported;
use crate::report::table::{Cell, ResultTable};
use crate::text::sentence_list;

/// A test that moves the answer by less than this share is said to hardly matter.
const SLIGHT: f64 = 0.05;

pub(crate) struct Scenario {
    /// The kind of change, worded to follow "depends most on": "which years are used". It is one row of the plot.
    pub test: &'static str,
    /// This change, worded as the subject of a sentence: "leaving out 2004".
    pub change: String,
    /// NaN when the scenario has no answer.
    pub value: f64,
    /// Anything more for the table, such as why there is no answer.
    pub remark: String,
}

pub(crate) struct Sensitivity<'a> {
    /// The answer's name as it reads within a sentence: "the average run".
    pub what: &'a str,
    /// The answer's title and format.
    pub axis: Axis,
    /// The answer with nothing changed, which is not zero.
    pub base: f64,
    pub interval: Option<(f64, f64)>,
    pub scenarios: Vec<Scenario>,
}

impl Sensitivity<'_> {
    /// Adds an estimate `sensitivity` for each scenario, and puts the figure and table first.
    pub fn write(&self, report: &mut Report) {
        let format = self.axis.format;
        let columns = ["Test", "Scenario", &self.axis.title, "Change", "Remark"];
        let mut table = ResultTable::new("sensitivity", "Sensitivity", columns).note(format!(
            "With nothing changed, {} is {}.",
            self.what,
            format.text(self.base)
        ));
        for Scenario { test, change, value, remark } in &self.scenarios {
            table.push([
                Cell::text(capitalised(test)),
                Cell::text(capitalised(change)),
                format.cell(*value),
                Format::Percent(1).cell(self.shift(*value)),
                Cell::text(remark),
            ]);
            if value.is_finite() {
                report.add(Reported::new("sensitivity", &self.axis.title, *value, format).key("scenario", change));
            }
        }
        let extremes = self.extremes();
        let sentence = self.sentence(&extremes);
        report.tables.insert(0, table);
        report.figures.insert(0, self.figure(&extremes, &sentence, &report.level_text()));
        report.note(sentence);
        let failed: Vec<&str> =
            self.scenarios.iter().filter(|one| !one.value.is_finite()).map(|one| one.change.as_str()).collect();
        if !failed.is_empty() {
            report.warn(format!("The sensitivity test found no answer after {}.", sentence_list(failed)));
        }
    }

    fn shift(&self, value: f64) -> f64 {
        (value - self.base) / self.base.abs()
    }

    /// The scenario of each test that moves the answer furthest, the furthest first.
    fn extremes(&self) -> Vec<&Scenario> {
        let mut answered: Vec<&Scenario> = self.scenarios.iter().filter(|one| one.value.is_finite()).collect();
        answered.order_by(|a, b| self.shift(b.value).abs().total_cmp(&self.shift(a.value).abs()));
        let mut extremes: Vec<&Scenario> = Vec::new();
        for scenario in answered {
            if extremes.iter().all(|other| other.test != scenario.test) {
                extremes.push(scenario);
            }
        }
        extremes
    }

    fn sentence(&self, extremes: &[&Scenario]) -> String {
        let what = capitalised(self.what);
        let size = |scenario: &Scenario| self.shift(scenario.value).abs();
        let Some(first) = extremes.first() else { return format!("{what} could not be refitted in any scenario.") };
        let most = Format::Percent(if size(first) < SLIGHT { 1 } else { 0 }).text(size(first));
        if size(first) < SLIGHT {
            return format!("{what} hardly depends on anything tested: no scenario moves it by more than {most}.");
        }
        let direction = if first.value > self.base { "raises" } else { "lowers" };
        let rest = extremes.get(1).map(|next| {
            format!(", and no other kind of change moves it by more than {}", Format::Percent(1).text(size(next)))
        });
        format!(
            "{what} depends most on {}: {} {direction} it by {most} to {}{}.",
            first.test,
            first.change,
            self.axis.format.text(first.value),
            rest.unwrap_or_default()
        )
    }

    fn figure(&self, extremes: &[&Scenario], sentence: &str, level: &str) -> Figure {
        let points = self.scenarios.iter().filter(|one| one.value.is_finite()).filter_map(|scenario| {
            let row = extremes.iter().position(|extreme| extreme.test == scenario.test)?;
            let point = Datum::at(scenario.value, row as f64);
            let named = std::ptr::eq(extremes[row], scenario) && self.shift(scenario.value).abs() >= SLIGHT;
            Some(if named { point.text(&scenario.change) } else { point })
        });
        let tests = Axis::categories("What was changed", extremes.iter().map(|extreme| capitalised(extreme.test)));
        Figure::new("sensitivity", format!("Sensitivity of {}", self.what), sentence, self.axis.clone(), tests)
            .layers(self.interval.map(|(lower, upper)| Layer::x_span(format!("{level} interval"), lower, upper)))
            .layer(Layer::x_rule("Nothing changed", self.base).dashed())
            .layer(Layer::points("One scenario", points))
    }
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn notices(scenarios: &[(&'static str, &str, f64)]) -> Vec<String> {
        let scenario = |&(test, change, value): &(&'static str, &str, f64)| Scenario {
            test,
            change: change.into(),
            value,
            remark: String::new(),
        };
        let mut report = Report::new("", serde_json::Map::new(), 0.95);
        let (axis, scenarios) = (Axis::new("Goal", Format::Count), scenarios.iter().map(scenario).collect());
        Sensitivity { what: "the goal", axis, base: 200.0, interval: None, scenarios }.write(&mut report);
        report.notices.into_iter().map(|notice| notice.message).collect()
    }

    #[test]
    fn the_sentence_names_the_change_that_matters_most() {
        assert_eq!(
            notices(&[
                ("the prior", "a wide prior", 210.0),
                ("the years", "cutting 2004", 140.0),
                ("the years", "cutting 2005", 240.0)
            ]),
            ["The goal depends most on the years: cutting 2004 lowers it by 30% to 140, \
              and no other kind of change moves it by more than 5.0%."]
        );
    }

    #[test]
    fn a_steady_answer_and_a_failed_scenario_are_both_told() {
        let told = notices(&[("the prior", "a wide prior", 202.0), ("the years", "cutting 2004", f64::NAN)]);
        assert!(told[0].ends_with("by more than 1.0%.") && told[1].ends_with("no answer after cutting 2004."));
    }
}
