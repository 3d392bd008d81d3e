//! The report of a percentile goal.

use super::estimator::{Conditions, HIGH_HARVEST, RULES, Rule};
use crate::fishery::goals::options::Goal;
use crate::method::OneOf;
use crate::report::Format::{Count, Fixed, Percent, Year};
use crate::report::{Axis, Cell, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::summary::Sorted;

const FEWEST_YEARS_ADVISED: usize = 10;
const STANDINGS: [(&str, &str); 3] =
    [("below", "Below the goal"), ("within", "Within the goal"), ("above", "Above the goal")];

pub(super) struct Outcome {
    /// Ascending by year.
    pub history: Vec<(i32, f64)>,
    /// The mean, where the table gives one.
    pub harvest_rate: Option<f64>,
    pub sorted: Sorted,
    pub conditions: Conditions,
    pub rule: &'static Rule,
    pub s_msy: Option<f64>,
    pub current: Option<Goal>,
}

impl Outcome {
    pub fn write(&self, report: &mut Report) {
        let goal = self.rule.goal(&self.sorted);
        let [lower, upper] = self.rule.percentiles.map(|share| Fixed(0).text(100.0 * share));
        let but =
            if self.conditions.objection().is_some() { ", but such a goal is not advised for this stock" } else { "" };
        report.summary = format!(
            "The {lower}th to {upper}th percentiles of {} years give a goal of {} fish{but}.",
            self.history.len(),
            goal.text()
        );
        report.add(Reported::new("goal_lower", "Goal, lower end", goal.lower, Count).headline(true));
        report.add(Reported::new("goal_upper", "Goal, upper end", goal.upper, Count).headline(true));
        if self.conditions.contrast.is_finite() {
            report.add(
                Reported::new("contrast", "Escapement contrast", self.conditions.contrast, Fixed(1)).headline(true),
            );
        }
        for ((key, label), years) in STANDINGS.into_iter().zip(self.tally(goal)) {
            report.add(Reported::new(
                &format!("years_{key}"),
                &format!("Years {}", label.to_lowercase()),
                years,
                Count,
            ));
        }
        self.compare_rules(report);
        self.show_history(report, goal);
        self.show_working(report);
        self.warn(report);
    }

    fn tally(&self, goal: Goal) -> [f64; 3] {
        [0, 1, 2].map(|place| self.history.iter().filter(|(_, fish)| standing(*fish, goal) == place).count() as f64)
    }

    fn compare_rules(&self, report: &mut Report) {
        let columns =
            ["Rule", "Lower", "Upper", "Years below", "Years within", "Years above", "Used here", "Meant for"];
        let mut table = ResultTable::new("rules", "Each rule's goal", columns);
        let rules = RULES.iter().map(|rule| (rule.tier.value(), rule.title, rule.goal(&self.sorted), rule.conditions));
        let from_s_msy = self.s_msy.map(|s_msy| ("s_msy", "0.8 to 1.6 × S_MSY", Goal::around(s_msy), "S_MSY is known"));
        let current = self.current.map(|goal| ("current", "Current goal", goal, ""));
        for (name, title, goal, conditions) in rules.chain(from_s_msy).chain(current) {
            if name != "current" {
                report.add(Reported::new("rule_lower", "Lower end", goal.lower, Count).key("rule", name));
                report.add(Reported::new("rule_upper", "Upper end", goal.upper, Count).key("rule", name));
            }
            let numbers = [goal.lower, goal.upper].into_iter().chain(self.tally(goal)).map(|number| Count.cell(number));
            let used = if name == self.rule.tier.value() { Cell::text("Yes") } else { Cell::Empty };
            table.push([Cell::text(title)].into_iter().chain(numbers).chain([used, Cell::text(conditions)]));
        }
        report.tables.push(table);
    }

    fn show_history(&self, report: &mut Report, goal: Goal) {
        let [below, within, above] = self.tally(goal);
        let caption = format!(
            "Of {} years, {below} were below this goal, {within} within it and {above} above.",
            self.history.len()
        );
        let bars = [1, 0, 2].into_iter().filter_map(|place| {
            let years = self.history.iter().filter(|(_, fish)| standing(*fish, goal) == place);
            let bars: Vec<(f64, f64)> = years.map(|(year, fish)| (f64::from(*year), *fish)).collect();
            (!bars.is_empty()).then(|| Layer::bars(STANDINGS[place].1, bars))
        });
        let ends = self.current.iter().flat_map(|goal| [goal.lower, goal.upper]).filter(|end| end.is_finite());
        let y = || Axis::new("Escapement (fish)", Count).from_zero();
        let figure = Figure::new("history", "Escapements against the goal", caption, Axis::new("Year", Year), y())
            .layer(Layer::y_span("Goal", goal.lower, goal.upper))
            .layers(bars)
            .layers(ends.map(|end| Layer::y_rule("Current goal", end).dashed()));
        report.figures.push(figure);

        let last = self.history.len() as f64 - 1.0;
        let ranked = || self.sorted.values().iter().zip(0..).map(|(fish, rank)| (f64::from(rank) / last, *fish));
        let caption = "Each year's escapement, from smallest to largest. The goal is where the line crosses the strip.";
        let x = Axis::new("Percentile", Percent(0)).range(0.0, 1.0);
        report.figures.push(Figure::new("percentiles", "Escapements by percentile", caption, x, y()).layers([
            Layer::x_span(self.rule.title, self.rule.percentiles[0], self.rule.percentiles[1]),
            Layer::line("Escapement", ranked()),
            Layer::points("Escapement", ranked()),
        ]));

        let mut table =
            ResultTable::new("history", "Each year against the goal", ["Year", "Escapement", "Standing"]).folded();
        for &(year, fish) in &self.history {
            table.push([Year.cell(f64::from(year)), Count.cell(fish), Cell::text(STANDINGS[standing(fish, goal)].1)]);
        }
        report.tables.push(table);
    }

    fn show_working(&self, report: &mut Report) {
        let values = self.sorted.values();
        let last = values.len() - 1;
        let [least, most] = [values[0], values[last]].map(|fish| Count.text(fish));
        report.step("Contrast", format!("{most} / {least} = {}", Fixed(1).text(self.conditions.contrast)));
        for (end, share) in ["Lower", "Upper"].into_iter().zip(self.rule.percentiles) {
            let position = share * last as f64;
            let [below, above] = [position.floor(), position.ceil()].map(|rank| Count.text(values[rank as usize]));
            let rank = format!("{end} end, at rank 1 + {share} × {last} = {}", Fixed(2).text(1.0 + position));
            let (part, result) = (Fixed(2).text(position.fract()), Count.text(self.sorted.quantile(share)));
            report.step(rank, format!("{below} + {part} × ({above} − {below}) = {result}"));
        }
    }

    fn warn(&self, report: &mut Report) {
        let Conditions { contrast, high_error, high_harvest } = self.conditions;
        let stated = format!(
            "{} measurement error and a harvest rate {}",
            if high_error { "high" } else { "low" },
            if high_harvest { "of 40% or more" } else { "under 40%" }
        );
        if self.rule == self.conditions.rule() {
            report.note(format!("The rule follows from the contrast, assuming {stated}. Check that both are so."));
        } else {
            report.note(format!("With this contrast, {stated}, the advised rule is {}.", self.conditions.rule().title));
        }
        if let Some(rate) = self.harvest_rate {
            let told = format!("The table's mean harvest rate is {}", Percent(1).text(rate));
            match (rate >= HIGH_HARVEST) == high_harvest {
                true => report.note(format!("{told}.")),
                false => report.warn(format!("{told}, which is not what the option harvest says.")),
            }
        }
        if let Some(objection) = self.conditions.objection() {
            report.warn(format!(
                "{objection}, so a percentile goal is not advised. Fit a spawner–recruit curve if you can."
            ));
        }
        if self.history.len() < FEWEST_YEARS_ADVISED {
            report.warn(format!("With only {} years, one more could move the goal a long way.", self.history.len()));
        }
        if contrast.is_infinite() {
            report
                .warn("An escapement of zero is taken as real, and the contrast as high. Leave uncounted years blank.");
        }
    }
}

/// The place in [`STANDINGS`].
fn standing(escapement: f64, goal: Goal) -> usize {
    usize::from(escapement >= goal.lower) + usize::from(escapement > goal.upper)
}
