//! The mean age of each brood's parents, beside that of their offspring.

use super::estimator::BroodTable;
use super::read::{Cells, Line};
use crate::report::Format::{Fixed, Year};
use crate::report::{Axis, Figure, Layer, Report, Reported};

/// As given, or from the run less the harvest at each age.
fn of_spawners(line: &Line, table: &BroodTable, runs: &Cells, harvests: Option<&Cells>) -> Option<f64> {
    line.row.number("spawner_mean_age").or_else(|| {
        let harvests = harvests.filter(|cells| cells.keys().any(|(year, _)| *year == line.year))?;
        let (mut years, mut all) = (0.0, 0.0);
        for &age in &table.ages {
            let taken = harvests.get(&(line.year, age)).map_or(0.0, |fish| fish.value());
            let fish = (runs.get(&(line.year, age))?.value() - taken).max(0.0);
            (years, all) = (years + fish * f64::from(age), all + fish);
        }
        (all > 0.0).then(|| years / all)
    })
}

pub(super) fn write(report: &mut Report, table: &BroodTable, lines: &[Line], runs: &Cells, harvests: Option<&Cells>) {
    let mut spawners = Vec::new();
    for line in lines {
        let age = of_spawners(line, table, runs, harvests);
        let reported = |age| Reported::new("escapement_mean_age", "Mean age of the escapement", age, Fixed(2));
        age.into_iter().for_each(|age| report.add(reported(age).key("brood_year", line.year)));
        spawners.push((f64::from(line.year), age.unwrap_or(f64::NAN)));
    }
    let returns = table.broods.iter().filter_map(|brood| Some((f64::from(brood.year), table.mean_age(brood)?.value())));
    let series = [("Escapement", spawners), ("Return", returns.collect())];
    let shown = series.into_iter().filter(|(_, points)| points.iter().filter(|point| point.1.is_finite()).count() > 1);
    let layers: Vec<Layer> =
        shown.flat_map(|(label, points)| [Layer::line(label, points.clone()), Layer::points(label, points)]).collect();
    let caption = "The mean age of each brood's return, and of its parents where the escapement's ages are known.";
    let (x, y) = (Axis::new("Brood year", Year), Axis::new("Mean age (years)", Fixed(1)));
    report
        .figures
        .extend((!layers.is_empty()).then(|| Figure::new("mean-age", "Mean age", caption, x, y).layers(layers)));
}
