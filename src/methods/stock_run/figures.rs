//! The run by component, the stock's share through the season, and where the variance comes from.

use super::estimator::{Season, UPSTREAM};
use super::proportions::Evidence;
use super::read::Stratum;
use crate::report::Format::{Count, Day, Percent};
use crate::report::{Axis, Datum, Figure, Layer, Tone};
use crate::stats::interval::Interval;

/// More areas than this cannot be told apart by colour, so the points are coloured by fishery.
const MOST_AREAS: usize = 8;

pub(super) fn all(seasons: &[Season], level: f64, level_text: &str) -> Vec<Figure> {
    let mut figures = vec![components(seasons, level_text)];
    figures.extend(seasons.iter().rev().filter_map(|season| through_the_season(season, level, level_text)));
    for season in seasons.iter().rev() {
        let (what, outcome) = season.run.as_ref().map_or(("harvest", &season.harvest), |run| ("total run", &run.total));
        figures.extend(Figure::variance_shares(
            name("variance", season),
            &format!("{what}{}", season.when()),
            &outcome.estimate,
        ));
    }
    figures
}

fn name(stem: &str, season: &Season) -> String {
    season.year.map_or(stem.into(), |year| format!("{stem}-{year}"))
}

fn components(seasons: &[Season], level: &str) -> Figure {
    let (mut layers, mut totals): (Vec<Layer>, _) = (Vec::new(), Vec::new());
    for (season, x) in seasons.iter().zip(0..) {
        let inriver = season.run.iter().flat_map(|run| {
            [("Escapement", run.inriver.escapement), (UPSTREAM, run.upstream_harvest.estimate.value())]
        });
        for (name, fish) in inriver.chain(season.fisheries.iter().map(|one| (one.name, one.harvest.estimate.value()))) {
            let bar = Datum::at(x.into(), fish);
            match layers.iter_mut().find(|layer| layer.label == name) {
                Some(layer) => layer.data.push(bar),
                None => layers.push(Layer::bars(name, [bar])),
            }
        }
        let total = season.run.as_ref().map_or(&season.harvest, |run| &run.total);
        totals.push(Datum::at(x.into(), total.estimate.value()).y_range(total.interval.lower, total.interval.upper));
    }
    let x = Axis::categories(
        "Year",
        seasons.iter().map(|season| season.year.map_or(String::new(), |year| year.to_string())),
    );
    let caption =
        "The stock's fish by where they ended up. A year with no mark–recapture estimate shows only its harvest.";
    let caption = if seasons.iter().all(|season| season.run.is_some()) {
        "The stock's fish by where they ended up."
    } else {
        caption
    };
    Figure::new("components", "The run by component", caption, x, Axis::new("Fish", Count).from_zero())
        .layers(layers)
        .layer(Layer::points(format!("Total and {level} interval"), totals).tone(Tone::Ink))
}

fn through_the_season(season: &Season, level: f64, level_text: &str) -> Option<Figure> {
    let point = |stratum: &Stratum| {
        let (first, last) = stratum.place.dates.filter(|_| stratum.basis == Evidence::Sampled)?;
        let proportion = &stratum.proportion.estimate;
        let interval = match stratum.proportion.sample {
            Some(size) => Interval::jeffreys(proportion.value(), size, level),
            None => Interval::beta(proportion.value(), proportion.se(), level),
        };
        let middle = f64::from(first.season_day() + last.season_day()) / 2.0;
        Some(Datum::at(middle, proportion.value()).y_range(interval.lower, interval.upper))
    };
    let by_area = season.fisheries.iter().map(|fishery| fishery.areas.len()).sum::<usize>() <= MOST_AREAS;
    let mut layers = Vec::new();
    for fishery in &season.fisheries {
        for area in &fishery.areas {
            let points = area.strata.iter().filter_map(|(stratum, _)| point(stratum));
            layers.push(Layer::points(if by_area { area.name } else { fishery.name }, points));
        }
    }
    layers.retain(|layer| !layer.data.is_empty());
    let title = format!("Stock proportion through the season{}", season.when());
    let caption = format!("Each point is a sampled stratum at its middle date, with a normal {level_text} interval.");
    let y = Axis::new("Stock's share of the harvest", Percent(0)).from_zero();
    let figure = Figure::new(name("proportions", season), title, caption, Axis::new("Date", Day), y);
    (!layers.is_empty()).then(|| figure.group("Stock proportion through the season").layers(layers))
}
