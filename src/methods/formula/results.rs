//! The report of a formula sheet.

use super::read::{Formula, Sheet};
use super::simulate::Simulated;
use crate::report::Format::{self, Count, Percent, Significant};
use crate::report::{Axis, Cell, Figure, Layer, Report, Reported, ResultTable, Shown, Tone};
use crate::stats::Estimate;
use crate::stats::interval::Interval;
use crate::text::sentence_list;
use statrs::distribution::{Continuous, Normal};

const NUMBER: Format = Significant(4);
const HEADLINES: usize = 4;

pub(super) struct Outcome<'a> {
    pub formula: &'a Formula<'a>,
    pub estimate: &'a Estimate,
    pub simulated: Simulated,
    pub linear_holds: bool,
    pub interval: Interval,
}

/// `known` has an estimate for each of the sheet's names.
pub(super) fn write(report: &mut Report, sheet: &Sheet, known: &[Estimate], outcomes: &[Outcome]) {
    let level = report.level_text();
    for (index, outcome) in outcomes.iter().enumerate() {
        let Outcome { formula, estimate, interval, .. } = outcome;
        let reported = Reported::of(formula.name, formula.name, estimate, NUMBER).with_interval(*interval);
        let result = format!("{} (SE {})", NUMBER.text(estimate.value()), NUMBER.text(estimate.se()));
        if index + 1 == outcomes.len() {
            let Shown { value, se, interval } = reported.rounded();
            let se = se.map(|se| format!(" (SE {se})")).unwrap_or_default();
            let interval = interval.map(|ends| format!("; the {level} interval is {ends}")).unwrap_or_default();
            report.summary = format!("The value of {} is {value}{se}{interval}.", formula.name);
        }
        report.add(reported.headline(index + HEADLINES >= outcomes.len()));
        let text = formula.text.trim_start_matches(['=', ' ']);
        report.step(format!("{} = {text}", formula.name), format!("{} = {result}", with_numbers(formula, known)));
    }
    // The last formula is usually the one that the others lead to.
    for (number, outcome) in outcomes.iter().enumerate().rev() {
        report.figures.extend(histogram(number + 1, outcome));
        let name = format!("variance-{}", number + 1);
        report.figures.extend(Figure::variance_shares(name, outcome.formula.name, outcome.estimate));
    }
    report.tables.extend([results(outcomes, &level), simulation(outcomes, &level), breakdown(outcomes)]);
    warn(report, sheet, outcomes);
}

fn with_numbers(formula: &Formula, known: &[Estimate]) -> String {
    let mut text: Vec<char> = formula.text.chars().collect();
    for (name, place) in formula.program.mentions.iter().rev() {
        let value = known[*name].value();
        let number = if value < 0.0 { format!("({})", NUMBER.text(value)) } else { NUMBER.text(value) };
        text.splice(place.clone(), number.chars());
    }
    text.iter().skip_while(|character| "= ".contains(**character)).collect()
}

fn results(outcomes: &[Outcome], level: &str) -> ResultTable {
    let columns = ["Name", "Value", "SE", "CV", "Lower", "Upper", "Interval by"];
    let mut table = ResultTable::new("results", "Results", columns).note(format!("Intervals are {level}."));
    for Outcome { formula, estimate, interval, .. } in outcomes {
        table.push([
            Cell::text(formula.name),
            NUMBER.cell(estimate.value()),
            NUMBER.cell(estimate.se()),
            Percent(1).cell(estimate.se() / estimate.value().abs()),
            NUMBER.cell(interval.lower),
            NUMBER.cell(interval.upper),
            Cell::text(interval.method),
        ]);
    }
    table
}

fn simulation(outcomes: &[Outcome], level: &str) -> ResultTable {
    let columns = ["Name", "Mean", "Median", "SD", "Lower", "Upper", "Undefined draws", "Linear approximation"];
    let mut table = ResultTable::new("simulation", "Simulation", columns)
        .note(format!("Each formula on random draws of the inputs. Lower and upper hold the middle {level} of them."));
    for Outcome { formula, simulated, linear_holds, .. } in outcomes {
        let Simulated { draws, mean, sd, interval, undefined } = simulated;
        let numbers = [*mean, draws.median(), *sd, interval.lower, interval.upper].map(|number| NUMBER.cell(number));
        let verdict = [Percent(1).cell(*undefined), Cell::text(if *linear_holds { "good" } else { "poor" })];
        table.push([Cell::text(formula.name)].into_iter().chain(numbers).chain(verdict));
    }
    table
}

fn breakdown(outcomes: &[Outcome]) -> ResultTable {
    let mut table = ResultTable::new("variance", "Sources of variance", ["Name", "Input", "Share of variance"])
        .note("Correlated inputs are shown together.");
    for Outcome { formula, estimate, .. } in outcomes {
        for (source, share) in estimate.variance_shares() {
            table.push([Cell::text(formula.name), Cell::text(source), Percent(1).cell(share)]);
        }
    }
    table.folded()
}

fn histogram(number: usize, Outcome { formula, estimate, simulated, linear_holds, .. }: &Outcome) -> Option<Figure> {
    const BINS: usize = 40;
    let (low, high) = simulated.draws.central(0.995);
    let width = (high - low) / BINS as f64;
    if !width.is_normal() || width < 1e-10 * high.abs() {
        return None;
    }
    let draws = simulated.draws.values();
    let edge = |bin: f64| low + bin * width;
    let share_below = |bin: f64| draws.partition_point(|draw| *draw < edge(bin)) as f64 / draws.len() as f64;
    let bins = (0..BINS).map(|bin| bin as f64);
    let bars = bins.clone().map(|bin| (edge(bin + 0.5), share_below(bin + 1.0) - share_below(bin)));
    let curve = Normal::new(estimate.value(), estimate.se()).ok().map(|normal| {
        let points = bins.map(|bin| (edge(bin + 0.5), width * normal.pdf(edge(bin + 0.5))));
        Layer::line("Linear approximation", points).tone(Tone::Ink)
    });
    let caption = format!(
        "The bars are the middle 99.5% of {} draws, and the line is the normal curve that the SE implies. {}",
        Count.text(draws.len() as f64),
        if *linear_holds { "They agree." } else { "They differ, so the SE alone describes this result poorly." }
    );
    let (x, y) = (Axis::new(formula.name, Significant(3)), Axis::new("Share of draws", Percent(0)).from_zero());
    let figure = Figure::new(format!("simulation-{number}"), format!("Simulation: {}", formula.name), caption, x, y);
    Some(figure.group("Simulation").layer(Layer::bars("Simulation", bars)).layers(curve))
}

fn warn(report: &mut Report, sheet: &Sheet, outcomes: &[Outcome]) {
    let names = |wanted: fn(&Outcome) -> bool| {
        sentence_list(outcomes.iter().filter(|outcome| wanted(outcome)).map(|outcome| outcome.formula.name))
    };
    let poor = names(|outcome| !outcome.linear_holds);
    if !poor.is_empty() {
        report
            .warn(format!("The linear approximation is poor for {poor}. Rely on the simulated interval, not the SE."));
    }
    let undefined = names(|outcome| outcome.simulated.undefined > 0.0);
    if !undefined.is_empty() {
        report.warn(format!(
            "Some draws gave no value for {undefined}, and are left out of the simulation. \
             An input that cannot be negative can be given the lognormal distribution."
        ));
    }
    let wide = sentence_list(sheet.inputs.iter().filter(|one| one.row.number("cv") > Some(1.0)).map(|one| one.name));
    if !wide.is_empty() {
        report.warn(format!("The CV of {wide} is over 100%. A CV of 15% is written 0.15."));
    }
}
