//! The result tables.

use super::analysis::Analysis;
use super::estimator::Lengths;
use crate::fishery::ages::stratified::Class;
use crate::fishery::ages::{Fish, Sex};
use crate::report::Format::{Count, Fixed, Percent, Significant};
use crate::report::{Cell, ResultTable};
use crate::stats::Estimate;

const STATISTICS: [&str; 9] = [
    "Number sampled",
    "Proportion",
    "SE proportion",
    "Number of fish",
    "SE number",
    "Mean length",
    "SE mean length",
    "Minimum length",
    "Maximum length",
];

/// One column of one block: the values of `STATISTICS`.
fn column(analysis: &Analysis, sex: Option<Sex>, age: Option<usize>) -> [Option<f64>; 9] {
    let class: Option<&Class> = analysis.class(sex, age).map(|(composition, at)| &composition.classes[at]);
    let everyone = sex.is_none() && age.is_none();
    let sampled =
        if everyone { Some(analysis.fish().map(|fish| fish.count).sum()) } else { class.map(|class| class.sampled) };
    let number = if everyone { analysis.total.as_ref() } else { class.and_then(|class| class.number.as_ref()) };
    let (proportion, lengths) = (class.map(|class| &class.proportion), analysis.lengths(sex, age));
    let length = |part: fn(&Lengths) -> Option<f64>| lengths.as_ref().and_then(part);
    [
        sampled,
        proportion.map(Estimate::value),
        proportion.map(Estimate::se),
        number.map(Estimate::value),
        number.map(Estimate::se),
        length(|lengths| Some(lengths.mean)),
        length(|lengths| lengths.se),
        length(|lengths| Some(lengths.least)),
        length(|lengths| Some(lengths.most)),
    ]
}

/// Ages across, and a block of statistics for females, males and all fish, as agency reports print it.
pub(super) fn composition(analysis: &Analysis, name: &str) -> ResultTable {
    let ages = analysis.ages.iter().map(|age| format!("Age {age}"));
    let headers = ["Sex".into(), "Statistic".into()].into_iter().chain(ages).chain(["Total".into()]);
    let mut table = ResultTable::new(name, analysis.group.label("Age, sex and length"), headers)
        .note("Parts need not sum to their totals, because a fish with no age still counts by sex, and one with no sex by age.");
    let formats = [Count, Fixed(3), Fixed(3), Count, Count, Significant(3), Fixed(1), Significant(3), Significant(3)];
    let blocks = [(Some(Sex::Female), "Females"), (Some(Sex::Male), "Males"), (None, "All")];
    for (sex, title) in blocks.into_iter().filter(|(sex, _)| sex.is_none() || analysis.by_sex.is_some()) {
        let columns: Vec<_> =
            (0..analysis.ages.len()).map(Some).chain([None]).map(|age| column(analysis, sex, age)).collect();
        for row in (0..STATISTICS.len()).filter(|row| columns.iter().any(|column| column[*row].is_some())) {
            let cells = columns.iter().map(|column| column[row].map_or(Cell::Empty, |value| formats[row].cell(value)));
            table.push([Cell::text(title), Cell::text(STATISTICS[row])].into_iter().chain(cells));
        }
    }
    table
}

pub(super) fn intervals(analyses: &[Analysis], level: f64, level_text: &str) -> ResultTable {
    let columns = ["Samples", "Age", "Share", "Lower share", "Upper share", "Fish", "Lower", "Upper"];
    let mut table = ResultTable::new("intervals", format!("Age composition with {level_text} intervals"), columns)
        .note("Intervals are Wilson's, on the effective sample size.");
    for (analysis, by_age) in analyses.iter().filter_map(|analysis| Some((analysis, analysis.by_age.as_ref()?))) {
        for (age, class) in analysis.ages.iter().zip(&by_age.classes) {
            let share = by_age.proportion_interval(class, level);
            let fish = class.number.as_ref().zip(analysis.total.as_ref()).map_or([f64::NAN; 3], |(number, total)| {
                let ends = by_age.number_interval(class, number, total.value(), level);
                [number.value(), ends.lower, ends.upper]
            });
            let shares = [class.proportion.value(), share.lower, share.upper].map(|share| Percent(1).cell(share));
            let names = [Cell::text(analysis.group.title()), Cell::text(age)];
            table.push(names.into_iter().chain(shares).chain(fish.map(|fish| Count.cell(fish))));
        }
    }
    table.folded()
}

pub(super) fn strata(analyses: &[Analysis]) -> ResultTable {
    let columns = ["Samples", "Stratum", "Fish", "SE", "Sampled", "Aged", "Sexed", "Measured"];
    let mut table = ResultTable::new("strata", "Strata and sample sizes", columns);
    for (analysis, stratum) in
        analyses.iter().flat_map(|analysis| analysis.strata.iter().map(move |stratum| (analysis, stratum)))
    {
        let kinds: [fn(&Fish) -> bool; 4] =
            [|_| true, |fish| fish.age.is_some(), |fish| fish.sex.is_some(), |fish| fish.length.is_some()];
        let sizes = kinds
            .map(|kind| Some(stratum.fish.iter().filter(|fish| kind(fish)).fold(0.0, |sum, fish| sum + fish.count)));
        let total = [Estimate::value, Estimate::se].map(|part| stratum.total.as_ref().map(part));
        let numbers = total.into_iter().chain(sizes).map(|number| Count.cell(number));
        table.push([Cell::text(analysis.group.title()), Cell::text(&stratum.name)].into_iter().chain(numbers));
    }
    table.folded()
}
