//! Each year's escapement and harvest rate, against S_MSY and U_MSY.

use super::analysis::Analysis;
use super::quantity::Quantity::{SMsy, UMsy};
use crate::report::Format::{Count, Percent};
use crate::report::{Axis, Datum, Figure, Layer, Report, Tone};

/// With its escapement and harvest rate.
pub(crate) type Year = (i32, Option<f64>, Option<f64>);

const MOST_LABELLED: usize = 10;

pub(crate) fn plot(report: &mut Report, analysis: &Analysis, years: &[Year]) {
    let known: Vec<(i32, f64, f64)> =
        years.iter().filter_map(|(year, fish, rate)| Some((*year, (*fish)?, (*rate)?))).collect();
    if known.len() < 3 || !analysis.has_s_msy() {
        return;
    }
    let [s_msy, u_msy] = [SMsy, UMsy].map(|quantity| analysis.estimate(quantity, analysis.conventions));
    let overfished = known.iter().filter(|(_, fish, rate)| *fish < s_msy && *rate > u_msy).count();
    let caption = format!(
        "Each point is a year. At the upper left, fishing was above U_MSY and left fewer spawners than S_MSY, as in {overfished} of {} years. Both lines are estimates.",
        known.len()
    );
    let (earlier, latest) = known.split_at(known.len().saturating_sub(MOST_LABELLED));
    let most = known.iter().fold(s_msy, |most, year| most.max(year.1));
    let (x, y) = (
        Axis::new("Escapement (spawners)", Count).range(0.0, 1.1 * most),
        Axis::new("Harvest rate", Percent(0)).range(0.0, 1.0),
    );
    let figure = Figure::new("status", "Escapement and harvest rate against MSY", caption, x, y)
        .layers([Layer::x_rule("S_MSY", s_msy), Layer::y_rule("U_MSY", u_msy).dashed()])
        .layers(
            (!earlier.is_empty())
                .then(|| Layer::points("Earlier years", earlier.iter().map(|year| (year.1, year.2))).tone(Tone::Faint)),
        )
        .layer(Layer::points(
            "Latest years",
            latest.iter().map(|(year, fish, rate)| Datum::at(*fish, *rate).text(year)),
        ));
    report.figures.push(figure);
}
