//! Plots of composition.

use super::summary::{Summary, ranked};
use crate::methods::genetic_mixture::analysis::Analysis;
use crate::order::Order;
use crate::report::Format::Percent;
use crate::report::{Axis, Datum, Figure, Layer, Tone};

/// Each group's mean and interval, the largest first.
pub(super) fn by_group(name: &str, title: &str, groups: &[String], summaries: &[Summary], level: &str) -> Figure {
    const MOST: usize = 12;
    let mut order = ranked(&summaries.iter().map(|summary| summary.mean).collect::<Vec<_>>());
    order.truncate(MOST);
    let mut caption = format!("Each point is a group's mean, and its bar the {level} credibility interval.");
    if groups.len() > MOST {
        caption += &format!(" These are the largest {MOST} of {} groups.", groups.len());
    }
    let points = order.iter().zip(0..).map(|(group, row)| {
        let Summary { mean, interval, .. } = summaries[*group];
        Datum::at(mean, f64::from(row)).x_range(interval.lower, interval.upper)
    });
    let x = Axis::new("Proportion of the mixture", Percent(0)).from_zero();
    let y = Axis::categories("Reporting group", order.iter().map(|group| &groups[*group]));
    Figure::new(name, title, caption, x, y).layer(Layer::points(format!("Mean and {level} interval"), points))
}

/// Stacked bars, one for each mixture.
pub(super) fn through_time(Analysis { baseline, fitted, .. }: &Analysis) -> Option<Figure> {
    const MOST_COLOURS: usize = 7;
    if fitted.len() < 2 {
        return None;
    }
    let peak = |group: usize| fitted.iter().map(|one| one.posterior.means[group]).fold(0.0, f64::max);
    let mut named = ranked(&(0..baseline.groups.len()).map(peak).collect::<Vec<_>>());
    let others = named.split_off(if named.len() > MOST_COLOURS { MOST_COLOURS - 1 } else { named.len() });
    named.order();
    let bars = |label: &str, groups: &[usize]| {
        let share = |means: &[f64]| groups.iter().map(|group| means[*group]).sum::<f64>();
        Layer::bars(label, fitted.iter().zip(0..).map(|(one, at)| (f64::from(at), share(&one.posterior.means))))
    };
    let dated = fitted.iter().all(|one| one.stratum.dates.is_some());
    let (title, order) =
        if dated { ("Stock composition through time", "of date") } else { ("Stock composition by mixture", "given") };
    let x = Axis::categories("Mixture", fitted.iter().map(|one| &one.sample.name));
    let y = Axis::new("Mean proportion", Percent(0)).range(0.0, 1.0);
    let figure = Figure::new("composition", title, format!("Each bar is one mixture, in the order {order}."), x, y);
    let figure = figure.layers(named.iter().map(|group| bars(&baseline.groups[*group], &[*group])));
    Some(figure.layers((!others.is_empty()).then(|| bars("All other groups", &others).tone(Tone::Faint))))
}
