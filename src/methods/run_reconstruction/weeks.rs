//! Observed and fitted catch, week by week and year by year.

use super::estimator::Fit;
use crate::fishery::strata::in_order;
use crate::report::Format::{Count, Year};
use crate::report::{Axis, Cell, Figure, Layer, Report, ResultTable};
use kernels::reconstruction::model::Source;

/// With more, the periods are not the same from year to year.
const MOST_WEEKS: usize = 53;

pub(super) fn write(report: &mut Report, fit: &Fit) {
    let mut table =
        ResultTable::new("weekly_fit", "Catch by week and year", ["Year", "Week", "Observed", "Fitted"]).folded();
    let mut weeks: Vec<(String, Vec<[f64; 3]>)> = Vec::new();
    fit.model.residuals(&fit.best.at, |one, residual| {
        if let Source::Catch { .. } = one.source {
            let (year, fitted) = (f64::from(fit.model.years[one.year].year), one.observed / residual.value.exp());
            table.push([Year.cell(year), Cell::text(&one.week), Count.cell(one.observed), Count.cell(fitted)]);
            match weeks.iter_mut().find(|(week, _)| *week == one.week) {
                Some((_, catches)) => catches.push([year, one.observed, fitted]),
                None => weeks.push((one.week.clone(), vec![[year, one.observed, fitted]])),
            }
        }
    });
    report.tables.extend((!weeks.is_empty()).then_some(table));
    let names: Vec<&str> = weeks.iter().map(|(week, _)| week.as_str()).collect();
    let order = in_order(&names).unwrap_or((0..names.len()).collect());
    for (at, number) in order.into_iter().zip(1..).filter(|_| names.len() <= MOST_WEEKS) {
        let (week, catches) = &weeks[at];
        let week = if week.parse::<u8>().is_ok() { format!("week {week}") } else { week.clone() };
        let series = |column: usize| catches.iter().map(move |catch| (catch[0], catch[column]));
        let caption =
            "The catch in this week of each year that it was fished, and the catch that its effort should give.";
        let (x, y) = (Axis::new("Year", Year), Axis::new("Catch (fish)", Count).from_zero());
        let figure =
            Figure::new(format!("week-{number}"), format!("Catch in {week}"), caption, x, y).group("Catch by week");
        report.figures.push(figure.layers([Layer::bars("Observed", series(1)), Layer::points("Fitted", series(2))]));
    }
}
