//! What each escapement would yield: probability profiles, expected yield, and the test of a goal range.

use super::analysis::Analysis;
use super::figures::{escapement_axis, grid};
use super::options::Goal;
use super::quantity::Quantity::SMsy;
use crate::report::Format::{Count, Percent};
use crate::report::{Axis, Cell, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::interval::Interval;
use crate::stats::summary::{Sorted, mean};
use kernels::goals::outcome::{Outcome, PERCENTS, Stock};

/// Enough to put a plotted probability within about a point.
pub(super) const PLOTTED_DRAWS: usize = 2000;

struct Criterion {
    name: &'static str,
    title: &'static str,
    /// Reads on into "90% of MSY".
    event: &'static str,
    standard: &'static str,
}

const CRITERIA: [Criterion; 3] = [
    Criterion { name: "optimal_yield", title: "Optimal yield", event: "sustained yield is at least", standard: "MSY" },
    Criterion {
        name: "overfishing",
        title: "Overfishing",
        event: "too few spawners hold yield under",
        standard: "MSY",
    },
    Criterion {
        name: "maximum_recruitment",
        title: "Maximum recruitment",
        event: "the return is at least",
        standard: "its maximum",
    },
];

/// `when` names the productivity, in words that end a title or a sentence.
pub(crate) fn write(report: &mut Report, analysis: &Analysis, when: &str, given: Option<Goal>, reach: f64) {
    let stocks = |most| stocks(analysis, most);
    let customary = analysis.has_s_msy().then(|| Goal::around(analysis.estimate(SMsy, analysis.conventions)));
    let goal = given.or(customary);
    let label = if given.is_some() { "Goal" } else { "0.8 to 1.6 × S_MSY" };
    if let Some(goal) = goal {
        test_goal(report, analysis, &stocks(usize::MAX), goal, (label, when));
    }

    let stocks = stocks(PLOTTED_DRAWS);
    let outcomes: Vec<Outcome> = grid(reach).map(|spawners| Outcome::at(spawners, &stocks)).collect();
    let span = || goal.map(|goal| Layer::x_span(label, goal.lower, goal.upper));
    for (row, Criterion { name, title, event, standard }) in CRITERIA.iter().enumerate() {
        let lines = PERCENTS.iter().enumerate().map(|(column, percent)| {
            let points = outcomes.iter().map(|outcome| (outcome.spawners, outcome.probabilities[row][column]));
            Layer::line(format!("{percent}% of {standard}"), points)
        });
        let caption = format!("At each escapement, the probability that {event} 70, 80 or 90% of {standard}{when}.");
        let y = Axis::new("Probability", Percent(0)).range(0.0, 1.0);
        let figure =
            Figure::new(name.replace('_', "-"), format!("{title} profile"), caption, escapement_axis(reach), y);
        report.figures.push(draggable(figure).layers(span()).layers(lines));
    }
    let figure = expected_yield(outcomes, reach, span(), when);
    report.figures.push(draggable(figure));
}

pub(super) fn stocks(analysis: &Analysis, most: usize) -> Vec<Stock> {
    analysis.thinned(most).map(|draw| Stock::new(analysis.conventions.curve(draw))).collect()
}

fn draggable(figure: Figure) -> Figure {
    figure.group("Yield and the goal").drag_sets("goal_lower", "goal_upper")
}

fn expected_yield(outcomes: Vec<Outcome>, reach: f64, span: Option<Layer>, when: &str) -> Figure {
    let spread: Vec<(f64, f64, (f64, f64))> = outcomes
        .into_iter()
        .map(|outcome| {
            let sorted = Sorted::new(outcome.yields);
            (outcome.spawners, sorted.median(), sorted.central(0.8))
        })
        .collect();
    let caption = format!(
        "The yield from holding escapement at each level for good{when}. Single years vary more than the band."
    );
    let y = Axis::new("Sustained yield (fish)", Count).from_zero();
    Figure::new("expected-yield", "Expected yield", caption, escapement_axis(reach), y).layers(span).layers([
        Layer::band("Median and 80% interval", spread.iter().map(|&(x, _, (lower, upper))| (x, lower, upper))),
        Layer::line("Median and 80% interval", spread.iter().map(|&(x, median, _)| (x, median))),
    ])
}

fn test_goal(report: &mut Report, analysis: &Analysis, stocks: &[Stock], goal: Goal, (label, when): (&str, &str)) {
    const SLICES: u8 = 20;
    let mut places = vec![("lower", "At the lower end", vec![Outcome::at(goal.lower, stocks)])];
    if goal.upper.is_finite() {
        let inside = |slice| goal.lower + (goal.upper - goal.lower) * (f64::from(slice) + 0.5) / f64::from(SLICES);
        places.push(("upper", "At the upper end", vec![Outcome::at(goal.upper, stocks)]));
        places.push((
            "range",
            "Mean over the range",
            (0..SLICES).map(|slice| Outcome::at(inside(slice), stocks)).collect(),
        ));
    }
    let columns = ["Outcome"].into_iter().chain(places.iter().map(|place| place.1));
    let mut table = ResultTable::new("goal", format!("{label}: {} spawners{when}", goal.text()), columns)
        .note(format!("Probabilities are shares of the {}.", analysis.source()));
    for (row, Criterion { name, title, event, standard }) in CRITERIA.iter().enumerate() {
        for (column, percent) in PERCENTS.iter().enumerate() {
            let mut cells = vec![Cell::text(format!("Probability that {event} {percent}% of {standard}"))];
            for (key, _, outcomes) in &places {
                let value = mean(&outcomes.iter().map(|one| one.probabilities[row][column]).collect::<Vec<_>>());
                let reported = Reported::new(&format!("{name}_probability"), title, value, Percent(0));
                report.add(reported.key("at", key).key("percent", percent));
                cells.push(Percent(0).cell(value));
            }
            table.push(cells);
        }
    }
    let mut cells = vec![Cell::text("Expected yield (median)")];
    for (key, _, outcomes) in &places {
        let average = |draw: usize| outcomes.iter().map(|one| one.yields[draw]).sum::<f64>() / outcomes.len() as f64;
        let yields = Sorted::new((0..stocks.len()).map(average).collect());
        let interval = Interval::new(yields.central(analysis.level), analysis.percentile_method());
        let reported = Reported::new("expected_yield", "Expected yield", yields.median(), Count);
        report.add(reported.with_interval(interval).key("at", key));
        cells.push(Count.cell(yields.median()));
    }
    table.push(cells);
    report.tables.push(table);
}
