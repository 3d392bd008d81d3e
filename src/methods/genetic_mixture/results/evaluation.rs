//! The report of proof tests and self-assignment.

use super::summary::{PROPORTION, Summary, ranked};
use crate::methods::genetic_mixture::baseline::Baseline;
use crate::methods::genetic_mixture::evaluation::ProofTest;
use crate::report::Format::{Count, Percent};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable};
use crate::text::sentence_list;

/// A group is usually called identifiable when a proof test gives it this much.
const IDENTIFIABLE: f64 = 0.9;

/// A plot with more rows than this cannot be read.
pub(super) const MOST_ROWS: usize = 80;

pub(crate) fn proof_tests(report: &mut Report, baseline: &Baseline, tests: &[ProofTest], level: f64) {
    let name = |test: &ProofTest| &baseline.groups[test.group];
    let columns =
        ["Group", "Fish taken"].into_iter().chain(Summary::COLUMNS).chain(["Most mistaken for", "Share", "Converged"]);
    let mut table = ResultTable::new("proof_tests", "Proof tests", columns)
        .note("The share of a mixture of one group's own fish that is allocated to it. A group gives up at most half its fish.");
    let mut points = Vec::new();
    for (test, row) in tests.iter().zip(0..) {
        let ProofTest { group, fish, posterior } = test;
        let summary = Summary::new(&posterior.draws[*group], level);
        report.add(summary.reported("proof_allocation", "Correct allocation", PROPORTION).key("group", name(test)));
        let mistaken = match ranked(&posterior.means).into_iter().find(|other| other != group) {
            Some(other) => [Cell::text(&baseline.groups[other]), PROPORTION.cell(posterior.means[other])],
            None => [Cell::Empty, Cell::Empty],
        };
        let cells = [Cell::text(name(test)), Count.cell(*fish as f64)].into_iter().chain(summary.cells(PROPORTION));
        table.push(cells.chain(mistaken).chain([Cell::text(if posterior.converged() { "yes" } else { "no" })]));
        points.push(Datum::at(summary.mean, f64::from(row)).x_range(summary.interval.lower, summary.interval.upper));
    }
    report.tables.push(table);
    let names = |wanted: fn(&ProofTest) -> bool| sentence_list(tests.iter().filter(|test| wanted(test)).map(name));
    let weak = names(|test| test.posterior.means[test.group] < IDENTIFIABLE);
    if !weak.is_empty() {
        report.warn(format!("Proof tests allocate under 90% correctly for {weak}. Consider pooling each with the group that it is mistaken for."));
    }
    let unsettled = names(|test| !test.posterior.converged());
    if !unsettled.is_empty() {
        report.warn(format!("The proof tests of {unsettled} did not converge. Raise sweeps."));
    }
    if (1..=MOST_ROWS).contains(&tests.len()) {
        let label = format!("Mean and {} interval", report.level_text());
        let x = Axis::new("Allocated to the right group", Percent(0)).range(0.0, 1.0);
        let y = Axis::categories("Reporting group", tests.iter().map(name));
        let caption = "Each group's own fish, taken out of the baseline and estimated as a mixture.";
        let layers = [Layer::x_rule("90% correct", IDENTIFIABLE).dashed(), Layer::points(label, points)];
        report.figures.push(Figure::new("proof-tests", "Proof tests", caption, x, y).layers(layers));
    }
}

pub(crate) fn self_assignment(report: &mut Report, baseline: &Baseline, confusion: &[Vec<f64>]) {
    let groups = &baseline.groups;
    let columns = ["Group", "Fish", "Assigned correctly", "Most mistaken for", "Share"];
    let mut table = ResultTable::new("self_assignment", "Leave-one-out self-assignment", columns).note(
        "Single fish are harder to place than a mixture's proportions, so these rates are lower than a proof test's.",
    );
    let mut tiles = Vec::new();
    for (own, counts) in confusion.iter().enumerate().filter(|(_, counts)| counts.iter().any(|count| *count > 0.0)) {
        let fish: f64 = counts.iter().sum();
        let mistaken = match ranked(counts).into_iter().find(|other| *other != own && counts[*other] > 0.0) {
            Some(other) => [Cell::text(&groups[other]), PROPORTION.cell(counts[other] / fish)],
            None => [Cell::Empty, Cell::Empty],
        };
        table.push(
            [Cell::text(&groups[own]), Count.cell(fish), PROPORTION.cell(counts[own] / fish)]
                .into_iter()
                .chain(mistaken),
        );
        report.add(
            Reported::new("self_assignment", "Assigned correctly", counts[own] / fish, PROPORTION)
                .key("group", &groups[own]),
        );
        if groups.len() <= MOST_ROWS {
            tiles.extend(counts.iter().enumerate().map(|(other, count)| (other as f64, own as f64, count / fish)));
        }
    }
    report.tables.push(table);
    if !tiles.is_empty() {
        let (x, y) = (Axis::categories("Assigned to", groups), Axis::categories("True group", groups));
        let caption = "Each row shares out one group's fish. Shading off the diagonal shows groups that are confused.";
        report.figures.push(
            Figure::new("confusion", "Self-assignment", caption, x, y).layer(Layer::tiles("Share of fish", tiles)),
        );
    }
}
