//! Each mixture's proportions, and each fish's likeliest group.

use super::figures;
use super::summary::{PROPORTION, Summary, ranked};
use crate::methods::genetic_mixture::analysis::Analysis;
use crate::methods::genetic_mixture::estimator::Fitted;
use crate::methods::genetic_mixture::strata::Measure;
use crate::report::Format::{Count, Fixed};
use crate::report::{Cell, Report, Reported, ResultTable};

/// With no harvest to go by, a proportion is zero when it rounds to that at six decimals.
const ZERO: f64 = 5e-7;

/// `summaries` are by mixture and group.
pub(super) fn write(report: &mut Report, analysis: &Analysis, summaries: &[Vec<Summary>]) {
    let Analysis { baseline, fitted, .. } = analysis;
    let level_text = report.level_text();
    let columns = ["Mixture", "Fish", "Group"].into_iter().chain(Summary::COLUMNS).chain(["P(zero)"]);
    let mut table = ResultTable::new("composition", "Stock composition", columns).note(format!(
        "Lower and upper bound the {level_text} credibility interval. P(zero) is the probability of less than half a \
         fish of the harvest, or with no harvest given, of a proportion under 0.0000005."
    ));
    report.figures.extend(figures::through_time(analysis));
    for (index, (one, summaries)) in fitted.iter().zip(summaries).enumerate() {
        let harvest =
            one.stratum.weight.filter(|weight| analysis.measure == Some(Measure::Harvest) && weight.value >= 1.0);
        let zero = harvest.map_or(ZERO, |harvest| 0.5 / harvest.value);
        let order = ranked(&one.posterior.means);
        let leads = index + 1 == fitted.len() && analysis.seasons.is_empty();
        for (at, (group, summary)) in baseline.groups.iter().zip(summaries).enumerate() {
            let keyed = |estimate: Reported| estimate.key("mixture", &one.sample.name).key("group", group);
            let headline = leads && one.posterior.converged() && order.iter().take(4).any(|top| *top == at);
            let p_zero = summary.share_below(zero);
            report.add(keyed(summary.reported("proportion", "Proportion", PROPORTION).headline(headline)));
            report.add(keyed(Reported::new(
                "proportion_median",
                "Median proportion",
                summary.draws.median(),
                PROPORTION,
            )));
            report.add(keyed(Reported::new("probability_zero", "P(zero)", p_zero, Fixed(2))));
            let lead = [Cell::text(&one.sample.name), Count.cell(one.sample.fish.len() as f64), Cell::text(group)];
            table.push(lead.into_iter().chain(summary.cells(PROPORTION)).chain([Fixed(2).cell(p_zero)]));
        }
        if leads {
            report.summary = summary(one, &baseline.groups[order[0]], &summaries[order[0]], &level_text);
        }
        let figure = figures::by_group(
            &format!("composition-{}", index + 1),
            &format!("Stock composition: {}", one.sample.name),
            &baseline.groups,
            summaries,
            &level_text,
        );
        report.figures.push(figure.group("Composition of each mixture"));
    }
    report.tables.extend([table, populations(analysis)]);
}

fn summary(fitted: &Fitted, group: &str, summary: &Summary, level: &str) -> String {
    let name = &fitted.sample.name;
    if !fitted.posterior.converged() {
        return format!("The chains for {name} did not converge, so its proportions should not be reported.");
    }
    let shown = summary.reported("", "", PROPORTION).rounded();
    let limits = shown.interval.map(|limits| format!("; the {level} interval is {limits}")).unwrap_or_default();
    format!("The largest group in {name} is {group}, at about {}{limits}.", shown.value)
}

fn populations(Analysis { baseline, fitted, .. }: &Analysis) -> ResultTable {
    let columns = ["Population", "Group"].into_iter().chain(fitted.iter().map(|one| one.sample.name.as_str()));
    let mut table = ResultTable::new("populations", "Mean proportion by population", columns)
        .note("Populations of one group are hard to tell apart, so these are far less sure than the groups' totals.");
    for (population, group) in baseline.group_of.iter().enumerate() {
        let means = fitted.iter().map(|one| PROPORTION.cell(one.posterior.population_means[population]));
        table
            .push([baseline.population(population), &baseline.groups[*group]].map(Cell::text).into_iter().chain(means));
    }
    table.folded()
}
