//! The chi-square tests of whether strata may be pooled. Any one of the three conditions is enough.

use super::counts::Counts;
use crate::report::Format::{Count, Fixed, PValue};
use crate::report::{Cell, Report, Reported, ResultTable};
use crate::stats::chi_square::{Test, contingency};
use crate::text::sentence_list;

pub(super) const ALPHA: f64 = 0.05;

const CONDITIONS: [(&str, &str); 3] = [
    ("mixing", "marked fish from every release spread alike over the recovery strata"),
    ("equal_marked_fraction", "every recovery stratum has the same marked fraction"),
    ("equal_recapture", "every release stratum has the same chance of recapture"),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Safe,
    Unsafe,
    TooFew,
}

impl Verdict {
    pub fn text(self) -> &'static str {
        match self {
            Self::Safe => "the tests find no reason not to pool the strata",
            Self::Unsafe => "pooling all the strata is not safe",
            Self::TooFew => "there are too few data to tell whether pooling is safe",
        }
    }
}

fn tests(counts: &Counts) -> [Option<Test>; 3] {
    let fates = counts.recaptures.iter().zip(&counts.unseen).map(|(found, unseen)| [&found[..], &[*unseen]].concat());
    let seen_or_not = |counts: &Counts| {
        contingency(
            &(0..counts.releases.len()).map(|row| vec![counts.recaptured(row), counts.unseen[row]]).collect::<Vec<_>>(),
        )
    };
    [contingency(&fates.collect::<Vec<_>>()), seen_or_not(&counts.transposed()), seen_or_not(counts)]
}

/// The tests are of the table as given, because pooling would hide the differences that they look for.
pub(super) fn write(report: &mut Report, counts: &Counts) -> Verdict {
    let mut table = ResultTable::new(
        "tests",
        "Tests of mixing and equal capture",
        ["Condition", "Chi-square", "df", "p", "Finding"],
    )
    .note(
        "A pooled estimate is sound if any one condition holds. With few recaptures a test can miss a real difference.",
    );
    let (mut holding, mut doubtful, mut made) = (Vec::new(), false, false);
    for ((name, condition), test) in CONDITIONS.into_iter().zip(tests(counts)) {
        let Some(test) = test else { continue };
        let finding = match (test.p_value < ALPHA, test.is_sparse()) {
            (true, false) => "rejected",
            (true, true) => "rejected, on sparse counts",
            (false, true) => "too few fish to tell",
            (false, false) => "not rejected",
        };
        holding.extend((test.p_value >= ALPHA && !test.is_sparse()).then_some(condition));
        doubtful |= test.p_value >= ALPHA;
        made = true;
        report.add(Reported::new("chi_square", "Chi-square", test.statistic, Fixed(2)).key("test", name));
        report.add(Reported::new("p_value", "p-value", test.p_value, PValue).key("test", name));
        let condition = condition[..1].to_uppercase() + &condition[1..];
        table.push([
            Cell::Text(condition),
            Fixed(2).cell(test.statistic),
            Count.cell(test.df as f64),
            PValue.cell(test.p_value),
            Cell::text(finding),
        ]);
    }
    report.tables.extend(made.then_some(table));
    if !holding.is_empty() {
        report.note(format!("Pooling looks safe: the counts fit the idea that {}.", sentence_list(holding)));
        return Verdict::Safe;
    }
    if doubtful || !made { Verdict::TooFew } else { Verdict::Unsafe }
}
