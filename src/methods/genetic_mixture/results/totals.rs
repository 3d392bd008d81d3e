//! Harvest or CPUE by group, in each stratum and over each season.

use super::figures;
use super::summary::{PROPORTION, Summary, ranked};
use crate::methods::genetic_mixture::analysis::Analysis;
use crate::methods::genetic_mixture::combine::Season;
use crate::methods::genetic_mixture::strata::Measure;
use crate::report::{Cell, Format, Report, Reported, ResultTable};

struct Names {
    estimate: &'static str,
    label: &'static str,
    noun: &'static str,
    format: Format,
}

pub(super) fn write(report: &mut Report, analysis: &Analysis) {
    let names = match analysis.measure {
        Some(Measure::Harvest) => {
            Names { estimate: "stock_harvest", label: "Harvest", noun: "harvest", format: Format::Count }
        }
        _ => Names { estimate: "stock_cpue", label: "CPUE", noun: "CPUE", format: Format::Fixed(1) },
    };
    if analysis.seasons.is_empty() {
        return;
    }
    let table = |name: &str, title: String, first: &str| {
        ResultTable::new(name, title, [first, "Group"].into_iter().chain(Summary::COLUMNS))
    };
    let mut totals = table("totals", format!("{} by group, all strata", names.label), "Year");
    let mut shares = table("combined", format!("Stock composition weighted by {}", names.noun), "Year");
    let mut strata = table("strata", format!("{} by group and stratum", names.label), "Mixture").folded();
    for (index, season) in analysis.seasons.iter().enumerate() {
        let leads = index + 1 == analysis.seasons.len();
        write_season(report, analysis, season, &names, leads, [&mut totals, &mut shares]);
        for (fitted, amounts) in &season.strata {
            for (group, draws) in analysis.baseline.groups.iter().zip(amounts) {
                let (summary, mixture) = (Summary::new(draws, analysis.level), &fitted.sample.name);
                report.add(
                    summary
                        .reported(names.estimate, names.label, names.format)
                        .key("mixture", mixture)
                        .key("group", group),
                );
                strata.push([mixture, group].map(Cell::text).into_iter().chain(summary.cells(names.format)));
            }
        }
    }
    report.tables.splice(1..1, [totals, shares, strata]);
}

fn write_season(
    report: &mut Report,
    analysis: &Analysis,
    season: &Season,
    names: &Names,
    leads: bool,
    tables: [&mut ResultTable; 2],
) {
    let groups = &analysis.baseline.groups;
    let [totals, shares] = [&season.totals, &season.proportions]
        .map(|draws| draws.iter().map(|draws| Summary::new(draws, analysis.level)).collect::<Vec<_>>());
    let order = ranked(&totals.iter().map(|total| total.mean).collect::<Vec<_>>());
    let converged = season.strata.iter().all(|(fitted, _)| fitted.posterior.converged());
    let year = season.year.map_or("All".into(), |year| year.to_string());
    for (at, group) in groups.iter().enumerate() {
        let keyed = |estimate: Reported| {
            season.year.iter().fold(estimate.key("group", group), |one, year| one.key("year", year))
        };
        let total = totals[at].reported(&format!("total_{}", names.estimate), names.label, names.format);
        report.add(keyed(total.headline(leads && converged && order.iter().take(4).any(|top| *top == at))));
        report.add(keyed(shares[at].reported("combined_proportion", "Weighted proportion", PROPORTION)));
        tables[0].push([&year, group].map(Cell::text).into_iter().chain(totals[at].cells(names.format)));
        tables[1].push([&year, group].map(Cell::text).into_iter().chain(shares[at].cells(PROPORTION)));
    }
    let (level, when) = (report.level_text(), season.year.map(|year| format!(" in {year}")).unwrap_or_default());
    let title = format!("Stock composition of the whole {}{when}", names.noun);
    let figure = figures::by_group(&format!("combined-{}", year.to_lowercase()), &title, groups, &shares, &level);
    report.figures.push(figure.group("Strata combined"));
    if leads && converged {
        let (group, top, noun) = (&groups[order[0]], &totals[order[0]], names.noun);
        let shown = top.reported("", "", names.format).rounded();
        let limits = shown.interval.map(|limits| format!("; the {level} interval is {limits}")).unwrap_or_default();
        report.summary =
            format!("The largest part of the {noun}{when} was from {group}, about {}{limits}.", shown.value);
    } else if leads {
        report.summary =
            format!("Some chains did not converge, so the {} by group should not be reported.", names.noun);
    }
}
