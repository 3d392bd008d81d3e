use super::analysis::Analysis;
use crate::fishery::ages::{Fish, Sex};
use crate::order::distinct;
use crate::report::Format::{Count, Percent};
use crate::report::{Axis, Datum, Figure, Layer};

pub(super) fn all(analyses: &[Analysis], focus: &Analysis, level: f64, level_text: &str) -> Vec<Figure> {
    [ages(focus, level, level_text), groups(analyses), periods(focus), lengths(focus)].into_iter().flatten().collect()
}

fn share_axis() -> Axis {
    Axis::new("Share of fish", Percent(0)).from_zero()
}

fn ages(analysis: &Analysis, level: f64, level_text: &str) -> Option<Figure> {
    let by_age = analysis.by_age.as_ref()?;
    let bars = |sex: Option<Sex>| {
        let share = |age| {
            analysis
                .class(sex, Some(age))
                .map(|(composition, at)| (age as f64, composition.classes[at].proportion.value()))
        };
        Layer::bars(
            sex.map_or("", |sex| if sex == Sex::Female { "Females" } else { "Males" }),
            (0..analysis.ages.len()).filter_map(share),
        )
    };
    let layers = if analysis.by_both.is_some() { Sex::BOTH.map(Some).map(bars).to_vec() } else { vec![bars(None)] };
    let points = by_age.classes.iter().zip(0..).map(|(class, x)| {
        let interval = by_age.proportion_interval(class, level);
        Datum::at(f64::from(x), class.proportion.value()).y_range(interval.lower, interval.upper)
    });
    let caption = format!("Each point is the share of all fish at that age, and its line the {level_text} interval.");
    let figure = Figure::new(
        "ages",
        analysis.group.label("Age composition"),
        caption,
        Axis::categories("Age", &analysis.ages),
        share_axis(),
    );
    Some(
        figure.layers(layers).layer(
            Layer::points(format!("All fish, with {level_text} interval"), points).tone(crate::report::Tone::Ink),
        ),
    )
}

fn groups(analyses: &[Analysis]) -> Option<Figure> {
    let aged: Vec<&Analysis> = analyses.iter().filter(|analysis| analysis.by_age.is_some()).collect();
    let ages = distinct(aged.iter().flat_map(|analysis| &analysis.ages));
    let layer = |age| {
        let share = |analysis: &Analysis| {
            let (composition, at) = analysis.class(None, Some(analysis.ages.binary_search(age).ok()?))?;
            Some(composition.classes[at].proportion.value())
        };
        Layer::bars(
            format!("Age {age}"),
            aged.iter().zip(0..).map(|(analysis, x)| (f64::from(x), share(analysis).unwrap_or(0.0))),
        )
    };
    let one_component = aged.iter().all(|analysis| analysis.group.component == aged[0].group.component);
    let names = aged.iter().map(|analysis| {
        analysis.group.year.filter(|_| one_component).map_or(analysis.group.title(), |year| year.to_string())
    });
    let x = Axis::categories(if one_component { "Year" } else { "Samples" }, names);
    let figure = Figure::new(
        "groups",
        "Age compositions compared",
        "Each bar is one set of samples, divided by age.",
        x,
        share_axis().range(0.0, 1.0),
    );
    (aged.len() > 1).then(|| figure.layers(ages.into_iter().map(layer)))
}

fn periods(analysis: &Analysis) -> Option<Figure> {
    let count = |fish: &[Fish], wanted: &dyn Fn(&Fish) -> bool| {
        fish.iter().filter(|fish| wanted(fish)).map(|fish| fish.count).sum::<f64>()
    };
    let aged = analysis.strata.iter().map(|stratum| (stratum, count(&stratum.fish, &|fish| fish.age.is_some())));
    let aged: Vec<_> = aged.filter(|(_, aged)| *aged > 0.0).collect();
    let layer = |age: &crate::fishery::ages::Age| {
        let shares = aged.iter().map(|(stratum, aged)| count(&stratum.fish, &|fish| fish.age == Some(*age)) / aged);
        Layer::bars(format!("Age {age}"), (0..).map(f64::from).zip(shares))
    };
    let x = Axis::categories("Stratum", aged.iter().map(|(stratum, _)| &stratum.name));
    let caption = "Each bar is the aged fish of one stratum. The more they differ, the more it matters to weight them.";
    let figure =
        Figure::new("strata", analysis.group.label("Ages by stratum"), caption, x, share_axis().range(0.0, 1.0));
    (aged.len() > 1).then(|| figure.layers(analysis.ages.iter().map(layer)))
}

fn lengths(analysis: &Analysis) -> Option<Figure> {
    let layer = |(sex, label, shift): (Option<Sex>, &str, f64)| {
        let point = |age| {
            analysis
                .lengths(sex, Some(age))
                .map(|lengths| Datum::at(age as f64 + shift, lengths.mean).y_range(lengths.least, lengths.most))
        };
        Layer::points(label, (0..analysis.ages.len()).filter_map(point))
    };
    let by_sex = [(Some(Sex::Female), "Females", -0.12), (Some(Sex::Male), "Males", 0.12)];
    let layers = if analysis.by_both.is_some() { by_sex.map(layer).to_vec() } else { vec![layer((None, "", 0.0))] };
    let caption = "Each point is a mean, and its line runs from the shortest fish to the longest.";
    let (x, y) = (Axis::categories("Age", &analysis.ages), Axis::new("Length (as measured)", Count));
    let figure = Figure::new("lengths", analysis.group.label("Length at age"), caption, x, y);
    layers.iter().any(|layer| !layer.data.is_empty()).then(|| figure.layers(layers))
}
