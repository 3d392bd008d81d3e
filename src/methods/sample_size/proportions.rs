//! Fish to sample so that every proportion of a composition is close at once (Thompson 1987).

use crate::error::Result;
use crate::method::Inputs;
use crate::report::Format::{Count, Exact, Fixed, Percent};
use crate::report::{Axis, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::interval::z;

/// The worst case has at most this many equal classes at any level from 0.5 up.
const MOST_CLASSES: usize = 10;

struct Plan {
    /// Margin² × sample size in the worst case, and the number of equal classes in that case.
    worst: (f64, usize),
    population: Option<f64>,
    unreadable: f64,
}

/// With two classes, both proportions miss together, so the risk is not split between them.
fn worst_case(level: f64, classes: usize) -> (f64, usize) {
    if classes == 2 {
        return (z(level).powi(2) / 4.0, 2);
    }
    let case = |equal: usize| {
        let share = 1.0 / equal as f64;
        (z(1.0 - (1.0 - level) * share).powi(2) * share * (1.0 - share), equal)
    };
    (2..=classes.min(MOST_CLASSES)).map(case).fold((0.0, 0), |worst, case| if case.0 > worst.0 { case } else { worst })
}

impl Plan {
    fn unlimited(&self, margin: f64) -> f64 {
        self.worst.0 / (margin * margin)
    }

    fn readable(&self, margin: f64) -> f64 {
        let fish = self.unlimited(margin);
        round_up(self.population.map_or(fish, |population| fish / (1.0 + (fish - 1.0) / population)))
    }

    /// It may be more than the population.
    fn needed(&self, margin: f64) -> f64 {
        round_up(self.readable(margin) / (1.0 - self.unreadable))
    }

    fn sampled(&self, margin: f64) -> f64 {
        self.needed(margin).min(self.population.unwrap_or(f64::INFINITY))
    }
}

/// Ignores the last bits, so that 90/0.9 is 100 fish and not 101.
pub(super) fn round_up(fish: f64) -> f64 {
    (fish * (1.0 - 1e-12)).ceil()
}

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let options = &inputs.options;
    let classes = options.optional_number("classes").map_or(MOST_CLASSES, |classes| classes as usize);
    let (population, unreadable) = (options.optional_number("population"), options.number("unreadable"));
    let plan = Plan { worst: worst_case(inputs.level(), classes), population, unreadable };
    let (margin, level) = (options.number("margin"), report.level_text());
    let (readable, sampled) = (plan.readable(margin), plan.sampled(margin));
    report.add(Reported::new("sample_size", "Fish to sample", sampled, Count).headline(true));
    report
        .add(Reported::new("readable_sample_size", "Readable fish needed", readable, Count).headline(unreadable > 0.0));
    let (fish, within) = (Count.text(sampled), Exact.text(margin));
    report.summary =
        format!("Sample {fish} fish to have every proportion within {within} of the truth, {level} of the time.");
    if plan.needed(margin) > sampled {
        report.summary = format!("Even all {fish} fish would give too few readable ones to be within {within}.");
        report.warn(
            "The target cannot be met with so many unreadable. Widen the margin, or take more scales from each fish.",
        );
    }
    show_working(report, &plan, margin);

    let mut table = ResultTable::new("margins", "Other margins", ["Margin", "Readable fish", "Fish to sample"]);
    for margin in [0.02, 0.03, 0.05, 0.07, 0.1, 0.15] {
        table.push([Fixed(2).cell(margin), Count.cell(plan.readable(margin)), Count.cell(plan.sampled(margin))]);
    }
    report.tables.push(table);
    let curve = (10..=40).map(|step| margin * f64::from(step) / 20.0).map(|margin| (margin, plan.sampled(margin)));
    let (x, y) = (Axis::new("Margin of error", Percent(1)), Axis::new("Fish to sample", Count).from_zero());
    let caption = format!("The fish needed for every proportion to be within the margin, {level} of the time.");
    let figure = Figure::new("margin", "Sample size and margin", caption, x, y);
    report
        .figures
        .push(figure.layers([Layer::line("Fish to sample", curve), Layer::points("Your target", [(margin, sampled)])]));
    Ok(())
}

fn show_working(report: &mut Report, plan: &Plan, margin: f64) {
    let (unlimited, readable) = (Fixed(1).text(plan.unlimited(margin)), Count.text(plan.readable(margin)));
    let formula = format!("{} / {}² = {unlimited}", Fixed(5).text(plan.worst.0), Exact.text(margin));
    report.step(format!("The worst case is {} equal classes", plan.worst.1), formula);
    if let Some(population) = plan.population {
        report.step(
            "A finite population needs fewer",
            format!("{unlimited} / (1 + ({unlimited} − 1) / {}), rounded up = {readable}", Count.text(population)),
        );
    }
    if plan.unreadable > 0.0 {
        report.step(
            "Some cannot be read",
            format!(
                "{readable} / (1 − {}), rounded up = {}",
                Exact.text(plan.unreadable),
                Count.text(plan.needed(margin))
            ),
        );
    }
}
