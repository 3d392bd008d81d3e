//! Tests of sex ratio and length, of run components against each other, and of age × sex × time.

use super::analysis::Analysis;
use super::log_linear::{self, Cube};
use crate::fishery::ages::Age;
use crate::fishery::ages::{Fish, Sex};
use crate::report::Format::{Count, Fixed, PValue};
use crate::report::{Cell, Report, Reported, ResultTable};
use crate::stats::chi_square::{contingency, tail};
use std::collections::BTreeMap;

/// Rarer ages would make a chi-square test unreliable, and are left out of it.
const FEWEST_OF_AN_AGE: f64 = 5.0;
/// Pairs of components grow as the square of their number.
const MOST_COMPARED: usize = 8;

struct Test {
    name: &'static str,
    question: &'static str,
    statistic: f64,
    /// `None` for a z-test.
    df: Option<usize>,
    sparse: bool,
}

fn z_test(name: &'static str, question: &'static str, [one, other]: [Option<(f64, f64)>; 2]) -> Option<Test> {
    let (one, other) = one.zip(other)?;
    let statistic = (one.0 - other.0) / one.1.hypot(other.1);
    statistic.is_finite().then_some(Test { name, question, statistic, df: None, sparse: false })
}

fn males(analysis: &Analysis) -> Option<(f64, f64)> {
    analysis.male_share().map(|share| (share.value(), share.se())).filter(|(_, se)| *se > 1e-9)
}

fn length(analysis: &Analysis, sex: Option<Sex>) -> Option<(f64, f64)> {
    analysis.lengths(sex, None).and_then(|lengths| Some((lengths.mean, lengths.se?)))
}

fn within(analysis: &Analysis) -> [Option<Test>; 2] {
    [
        z_test("sex_ratio", "Males against an even sex ratio", [males(analysis), Some((0.5, 0.0))]),
        z_test(
            "length_by_sex",
            "Mean length of males against females",
            [Sex::Male, Sex::Female].map(|sex| length(analysis, Some(sex))),
        ),
    ]
}

fn between(pair: [&Analysis; 2]) -> [Option<Test>; 3] {
    let ages = common_ages(&mut pair.iter().flat_map(|analysis| analysis.fish()));
    let count = |analysis: &Analysis, age: &Age| {
        analysis.fish().filter(|fish| fish.age == Some(*age)).map(|fish| fish.count).sum()
    };
    let counts = pair.map(|analysis| ages.iter().map(|age| count(analysis, age)).collect());
    let by_age = contingency(&counts).map(|test| Test {
        name: "age",
        question: "Age composition",
        statistic: test.statistic,
        df: Some(test.df),
        sparse: test.is_sparse(),
    });
    [
        by_age,
        z_test("sex", "Share of males", pair.map(males)),
        z_test("length", "Mean length", pair.map(|analysis| length(analysis, None))),
    ]
}

fn common_ages(fish: &mut dyn Iterator<Item = &Fish>) -> Vec<Age> {
    let mut counts: BTreeMap<Age, f64> = BTreeMap::new();
    fish.filter_map(|fish| Some((fish.age?, fish.count)))
        .for_each(|(age, count)| *counts.entry(age).or_default() += count);
    counts.into_iter().filter(|(_, count)| *count >= FEWEST_OF_AN_AGE).map(|(age, _)| age).collect()
}

/// `keyed` adds a group's keys to an estimate where there are several groups.
pub(super) fn write(report: &mut Report, analyses: &[Analysis], keyed: &dyn Fn(&Analysis, Reported) -> Reported) {
    let mut table = ResultTable::new("tests", "Tests", ["Samples", "Topic", "Test", "Statistic", "df", "P"]).note(
        "A small P is evidence of a difference. Chi-square tests use the fish as sampled, without ages that have under five.",
    );
    for (at, one) in analyses.iter().enumerate() {
        let others = analyses[at + 1..].iter().filter(|other| other.group.year == one.group.year).take(MOST_COMPARED);
        let paired = others
            .flat_map(|other| between([one, other]).into_iter().flatten().map(|test| (other.group.component, test)));
        for (other, test) in within(one).into_iter().flatten().map(|test| (None, test)).chain(paired) {
            let p_value =
                test.df.map_or_else(|| tail(test.statistic.powi(2), 1.0), |df| tail(test.statistic, df as f64));
            for (name, label, value) in
                [("test_statistic", "Test statistic", test.statistic), ("p_value", "P", p_value)]
            {
                let estimate = keyed(one, Reported::new(name, label, value, Fixed(3)).key("test", test.name));
                report.add(other.iter().fold(estimate, |estimate, other| estimate.key("against", other)));
            }
            let samples = other.map_or(one.group.title(), |other| format!("{} against {other}", one.group.title()));
            let kind = if test.sparse { "Chi-square (few fish: rough)" } else { test.df.map_or("z", |_| "Chi-square") };
            let numbers =
                [Fixed(2).cell(test.statistic), Count.cell(test.df.map(|df| df as f64)), PValue.cell(p_value)];
            table.push([Cell::text(samples), Cell::text(test.question), Cell::text(kind)].into_iter().chain(numbers));
        }
    }
    report.tables.extend(Some(table).filter(|table| !table.rows.is_empty()));
    models(report, analyses, keyed);
}

/// The fish of known age and sex. `None` unless there are two ages, both sexes and two periods.
fn cube(analysis: &Analysis) -> Option<Cube> {
    let ages = common_ages(&mut analysis.fish().filter(|fish| fish.sex.is_some()));
    let mut counts = Vec::new();
    for stratum in &analysis.strata {
        let mut layer = vec![0.0; 2 * ages.len()];
        let cell =
            |fish: &Fish| Some((fish.sex? as usize * ages.len() + ages.binary_search(&fish.age?).ok()?, fish.count));
        stratum.fish.iter().filter_map(cell).for_each(|(cell, count)| layer[cell] += count);
        if layer.iter().any(|count| *count > 0.0) {
            counts.extend(layer);
        }
    }
    let periods = counts.len().checked_div(2 * ages.len())?;
    let has = |sex: usize| counts.chunks(ages.len()).skip(sex).step_by(2).flatten().any(|count| *count > 0.0);
    (ages.len() > 1 && periods > 1 && has(0) && has(1)).then_some(Cube { shape: [ages.len(), 2, periods], counts })
}

fn models(report: &mut Report, analyses: &[Analysis], keyed: &dyn Fn(&Analysis, Reported) -> Reported) {
    let mut table = ResultTable::new(
        "log_linear",
        "Log-linear models of age, sex and time",
        ["Samples", "Interactions", "G²", "df", "P", "Chosen"],
    )
    .note(
        "Terms are dropped one at a time while a likelihood-ratio test at 5% allows it. A small P means a poor fit. \
         With under five fish to a cell on average, P is rough.",
    );
    for (analysis, cube) in analyses.iter().filter_map(|analysis| Some((analysis, cube(analysis)?))) {
        let fits = cube.fits();
        let chosen = log_linear::choose(&fits);
        let mut push = |name: &str, numbers: [Cell; 3], chosen: bool| {
            let names = [Cell::text(analysis.group.title()), Cell::text(name)];
            table.push(names.into_iter().chain(numbers).chain([Cell::text(if chosen { "Yes" } else { "" })]));
        };
        for model in [0, 1, 2, 4, 3, 5, 6, 7] {
            let (fit, name) = (&fits[model], log_linear::name(model));
            push(
                &name,
                [Fixed(2).cell(fit.deviance), Count.cell(fit.df as f64), PValue.cell(fit.p_value)],
                chosen == Some(model),
            );
            let key = name.replace(" × ", ":").replace(" + ", "+").replace("no interaction", "none");
            report.add(keyed(
                analysis,
                Reported::new("deviance", "Log-linear G²", fit.deviance, Fixed(2)).key("model", key),
            ));
        }
        push("age × sex × time", [Fixed(2).cell(0.0), Count.cell(0.0), Cell::Empty], chosen.is_none());
    }
    table.folded = analyses.len() > 1;
    report.tables.extend(Some(table).filter(|table| !table.rows.is_empty()));
}
