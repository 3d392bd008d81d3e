//! An estimate against the fish counted upstream of it, which it must at least equal.

use super::years::{self, Year};
use crate::error::{Result, quoted};
use crate::method::Measured;
use crate::report::Format::Count;
use crate::report::{Axis, Cell, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::Estimate;
use crate::stats::interval::Interval;
use table::{Row, Table};

struct Project<'a> {
    name: &'a str,
    count: Estimate,
    /// The project whose count already includes this one's.
    within: Option<&'a str>,
}

fn projects<'a>(rows: &[Row<'a>]) -> Result<Vec<Project<'a>>> {
    let project = |&row: &Row<'a>| {
        let (name, within) = (row.need("project", Row::text)?, row.text("within"));
        let is_outer = |other: &Row| other.text("project") == within && other.text("within").is_none();
        if let Some(outer) = within.filter(|_| !rows.iter().any(is_outer)) {
            let problem = format!("That year has no project {} that stands on its own.", quoted(outer));
            return Err(row.error(
                "within",
                problem,
                "Name the outermost project that includes this one, or leave it blank.",
            ));
        }
        Ok(Project { name, count: row.need("count", |row, column| row.estimate(column, name))?, within })
    };
    rows.iter().map(project).collect()
}

/// The year's own estimate, or else `fitted`.
fn estimate(rows: &[Row], fitted: Option<(f64, f64)>) -> Result<Estimate> {
    let mut given = rows.iter().filter_map(|row| Some((row, row.estimate("estimate", "Estimate")?)));
    let Some((_, first)) = given.next() else {
        let refusal = || {
            rows[0].error(
                "estimate",
                "There is no estimate to check for this year.",
                "Give it in one of the year's rows.",
            )
        };
        return fitted.map(|(value, se)| Estimate::input("Estimate", value, se)).ok_or_else(refusal);
    };
    match given.find(|(_, other)| other.value() != first.value()) {
        Some((row, _)) => {
            Err(row.error("estimate", "The year already has another estimate.", "Give one for each year."))
        }
        None => Ok(first),
    }
}

/// No fish may count twice, so where projects nest there are two sums: of the outer ones, and of the inner ones.
fn sums(projects: &[Project]) -> Vec<(&'static str, Estimate)> {
    let sum = |wanted: &dyn Fn(&Project) -> bool| projects.iter().filter(|one| wanted(one)).map(|one| &one.count).sum();
    let mut sums = vec![("outer", sum(&|project| project.within.is_none()))];
    if projects.iter().any(|project| project.within.is_some()) {
        sums.push(("inner", sum(&|project| projects.iter().all(|other| other.within != Some(project.name)))));
    }
    sums
}

/// `fitted` is the abundance from the recaptures. Gives the finding for the last year, as a sentence.
pub(super) fn check(report: &mut Report, table: &Table, fitted: Option<(f64, f64)>, level: f64) -> Result<String> {
    let years = years::split(table)?;
    let columns = ["Year", "Projects summed", "Estimate", "Counted upstream", "Unaccounted for", "SE"];
    let mut results = ResultTable::new("upstream", "The estimate against counts upstream", columns).note(
        "Where one project lies within another, the outer sum has the larger project and the inner sum the smaller.",
    );
    let (mut finding, mut labels, mut bars) = (String::new(), Vec::new(), [Vec::new(), Vec::new()]);
    for (index, (year, rows)) in years.iter().enumerate() {
        let estimate = estimate(rows, fitted.filter(|_| years.len() == 1))?;
        for (kind, sum) in sums(&projects(rows)?) {
            let rest = &estimate - &sum;
            let keyed = |reported: Reported| year.keyed(reported.key("projects", kind));
            let headline = kind == "outer" && index + 2 >= years.len();
            report.add(keyed(reported("upstream_count", "Counted upstream", &sum)));
            report.add(keyed(reported("unaccounted", "Estimate less counts upstream", &rest).headline(headline)));
            let numbers = [estimate.value(), sum.value(), rest.value()].map(|fish| Count.cell(fish));
            let se = Count.cell(Some(rest.se()).filter(|se| *se > 0.0));
            results.push([Cell::Text(year.text()), Cell::text(kind)].into_iter().chain(numbers).chain([se]));
            if kind == "outer" {
                finding = judge(report, *year, &rest, level);
                let [whole, counted, rest] = [&estimate, &sum, &rest].map(|fish| Count.text(fish.value()));
                report.step(
                    format!("The estimate less the counts upstream{}", year.phrase()),
                    format!("{whole} − {counted} = {rest}"),
                );
                bars[0].push((index as f64, sum.value()));
                bars[1].push((index as f64, estimate.value()));
            }
        }
        labels.push(year.text());
    }
    let [counted, estimates] = bars;
    let (x, y) = (Axis::categories("Year", labels), Axis::new("Fish", Count).from_zero());
    let figure =
        Figure::new("upstream", "The estimate against counts upstream", "A sound estimate lies above its bar.", x, y);
    report
        .figures
        .push(figure.layers([Layer::bars("Counted upstream", counted), Layer::points("Estimate", estimates)]));
    report.tables.push(results);
    Ok(finding)
}

/// Counts given without an SE are not exact, so no SE is better than one of zero.
fn reported(name: &str, label: &str, estimate: &Estimate) -> Reported {
    Reported::of(name, label, estimate, Count).rough().with_se(if estimate.se() > 0.0 {
        estimate.se()
    } else {
        f64::NAN
    })
}

fn judge(report: &mut Report, year: Year, rest: &Estimate, level: f64) -> String {
    let (when, shown) = (year.phrase(), reported("", "", rest).rounded().value);
    let gap = shown.trim_start_matches('-');
    if rest.value() >= 0.0 {
        return format!("The estimate{when} leaves {gap} fish for the waters that were not counted.");
    }
    let finding = format!("The estimate{when} is {gap} fish short of those counted upstream.");
    let by_chance = Interval::normal(rest.value(), rest.se(), level).upper >= 0.0;
    let advice = if by_chance {
        "Sampling error could explain that, if few fish go elsewhere."
    } else {
        "It is biased low, or a count is too high."
    };
    report.warn(format!("{finding} {advice}"));
    finding
}
