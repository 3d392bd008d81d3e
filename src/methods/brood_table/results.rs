//! The report of the brood table and its sibling ratios.

use super::estimator::{Brood, BroodTable, SCARCE, Status, mean_of_years};
use crate::report::Format::{self, Count, Fixed, Significant, Year};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::Estimate;
use crate::stats::interval::Interval;
use crate::stats::summary::mean;
use crate::text::sentence_list;

fn positive(name: &str, label: &str, estimate: &Estimate, format: Format, level: f64) -> Reported {
    let reported = Reported::of(name, label, estimate, format);
    // With no SEs given, an interval of no width would claim a certainty that is not there.
    if estimate.se() > 0.0 {
        reported.with_interval(Interval::lognormal(estimate.value(), estimate.se(), level))
    } else {
        reported
    }
}

/// Returns the start of the summary.
pub(super) fn write(report: &mut Report, table: &BroodTable, level: f64) -> String {
    let latest = table.broods.iter().rfind(|brood| brood.status == Status::Complete);
    for brood in &table.broods {
        let is_latest = latest.is_some_and(|latest| latest.year == brood.year);
        let total = match brood.status {
            Status::Complete => Some(("brood_return", "Brood return")),
            Status::Filled => Some(("brood_return", "Brood return, partly filled in")),
            Status::Incomplete => brood.seen.iter().any(Option::is_some).then_some(("return_to_date", "Return so far")),
        };
        let estimates = [
            total.map(|(name, label)| positive(name, label, &brood.total, Count, level).headline(is_latest)),
            brood.per_spawner().map(|ratio| {
                positive("return_per_spawner", "Return per spawner", &ratio, Fixed(2), level).headline(is_latest)
            }),
            table.mean_age(brood).map(|age| Reported::of("mean_age", "Mean age of the return", &age, Fixed(2))),
        ];
        let ages = brood.seen.iter().zip(&table.ages).map(|(fish, age)| {
            Some(Reported::of("return_at_age", "Return at age", fish.as_ref()?, Count).key("age", age))
        });
        estimates
            .into_iter()
            .chain(ages)
            .flatten()
            .for_each(|estimate| report.add(estimate.key("brood_year", brood.year)));
    }
    report.tables.push(brood_table(table, false));
    if table.broods.iter().any(|brood| brood.total.se() > 0.0) {
        report.tables.push(brood_table(table, true).folded());
    } else {
        report.note("The ages have no SEs or sample sizes, so the returns are treated as exact.");
    }
    report.figures.push(returns_figure(table));
    report.figures.extend(productivity_figure(table, level, &report.level_text()));
    siblings(report, table);
    notices(report, table);
    let Some(brood) = latest else { return "No brood has yet returned at every age".into() };
    show_working(report, table, brood);
    let ratio =
        brood.per_spawner().map(|_| format!(", or {} for each spawner", report.card("return_per_spawner").value));
    format!(
        "The {} brood, the latest that is complete, returned {} fish{}",
        brood.year,
        report.card("brood_return").value,
        ratio.unwrap_or_default()
    )
}

/// The values, or with `errors` their SEs in the same layout.
fn brood_table(table: &BroodTable, errors: bool) -> ResultTable {
    let ages = table.ages.iter().map(|age| format!("Age {age}"));
    let last = ["Return", "Return per spawner", "Mean age", "Status"].map(String::from);
    let columns = ["Brood year", "Spawners"].map(String::from).into_iter().chain(ages).chain(last);
    let (name, title) =
        if errors { ("brood_table_se", "Standard errors of the brood table") } else { ("brood_table", "Brood table") };
    let mut result = ResultTable::new(name, title, columns).note("An incomplete brood shows its return so far.");
    let part = |estimate: Option<&Estimate>| estimate.map(if errors { Estimate::se } else { Estimate::value });
    for brood in &table.broods {
        let filled = (0..table.ages.len()).filter(|at| brood.filled[*at].is_some());
        let ages = brood
            .seen
            .iter()
            .zip(&brood.filled)
            .map(|(seen, filled)| Count.cell(part(seen.as_ref()).or(filled.filter(|_| !errors))));
        let status = match brood.status {
            Status::Complete => "Complete".into(),
            Status::Filled => format!("Filled at age {}", sentence_list(filled.map(|at| table.ages[at]))),
            Status::Incomplete => "Incomplete".into(),
        };
        let total = Some(&brood.total).filter(|_| brood.seen.iter().any(Option::is_some));
        let last = [
            Count.cell(part(total)),
            Fixed(2).cell(part(brood.per_spawner().as_ref())),
            Fixed(2).cell(part(table.mean_age(brood).as_ref())),
            Cell::Text(status),
        ];
        result.push(
            [Year.cell(f64::from(brood.year)), Count.cell(part(brood.spawners.as_ref()))]
                .into_iter()
                .chain(ages)
                .chain(last),
        );
    }
    result
}

fn returns_figure(table: &BroodTable) -> Figure {
    let bars = |(at, age): (usize, &u8)| {
        let fish = |brood: &Brood| {
            Some((f64::from(brood.year), brood.seen[at].as_ref().map(Estimate::value).or(brood.filled[at])?))
        };
        Layer::bars(format!("Age {age}"), table.broods.iter().filter_map(fish))
    };
    let returning: Vec<&Brood> = table.broods.iter().filter(|brood| brood.seen.iter().any(Option::is_some)).collect();
    let stretches =
        returning.chunk_by(|one, next| (one.status == Status::Complete) == (next.status == Status::Complete));
    let shade = |broods: &[&Brood]| {
        Layer::x_span(
            "Incomplete broods",
            f64::from(broods[0].year) - 0.5,
            f64::from(broods[broods.len() - 1].year) + 0.5,
        )
    };
    let caption = "Each bar is the fish that came back from one year's spawning, by age. Shaded broods have not been seen at every age.";
    Figure::new(
        "returns",
        "Return by brood year",
        caption,
        Axis::new("Brood year", Year),
        Axis::new("Return (fish)", Count).from_zero(),
    )
    .layers(stretches.filter(|broods| broods[0].status != Status::Complete).map(shade))
    .layers(table.ages.iter().enumerate().map(bars))
}

fn productivity_figure(table: &BroodTable, level: f64, level_text: &str) -> Option<Figure> {
    let layer = |(status, label): (Status, &str)| {
        let point = |brood: &Brood| {
            let ratio = brood.per_spawner().filter(|_| brood.status == status)?;
            let ends = Interval::lognormal(ratio.value(), ratio.se(), level);
            Some(Datum::at(brood.year.into(), ratio.value()).y_range(ends.lower, ends.upper))
        };
        Some(Layer::points(label, table.broods.iter().filter_map(point))).filter(|layer| !layer.data.is_empty())
    };
    let layers: Vec<Layer> = [(Status::Complete, "Complete broods"), (Status::Filled, "Partly filled in")]
        .into_iter()
        .filter_map(layer)
        .collect();
    let caption =
        format!("Above the dashed line, a brood more than replaced its parents. Bars are {level_text} intervals.");
    let figure = Figure::new(
        "return-per-spawner",
        "Return per spawner",
        caption,
        Axis::new("Brood year", Year),
        Axis::new("Return per spawner", Fixed(1)).from_zero(),
    );
    (!layers.is_empty()).then(|| figure.layer(Layer::y_rule("Replacement", 1.0).dashed()).layers(layers))
}

fn siblings(report: &mut Report, table: &BroodTable) {
    let ratios = table.sibling_ratios();
    let headers = ratios.iter().flat_map(|ratio| {
        [format!("Age {} / {}", ratio.age, ratio.over), format!("SE {} / {}", ratio.age, ratio.over)]
    });
    let mut result =
        ResultTable::new("sibling_ratios", "Sibling ratios", ["Brood year".into()].into_iter().chain(headers))
            .note("The SE of a mean comes from the spread between broods.");
    for brood in table.broods.iter().filter(|brood| ratios.iter().any(|ratio| ratio.by_brood.contains_key(&brood.year)))
    {
        let cells = ratios.iter().flat_map(|ratio| {
            [Estimate::value, Estimate::se].map(|part| Fixed(2).cell(ratio.by_brood.get(&brood.year).map(part)))
        });
        result.push([Year.cell(f64::from(brood.year))].into_iter().chain(cells));
    }
    let (mut means, mut lines) = (vec![Cell::text("Mean")], Vec::new());
    for ratio in &ratios {
        let keyed = |estimate: Reported| estimate.key("age", ratio.age).key("over", &ratio.over);
        for (year, value) in &ratio.by_brood {
            report.add(
                keyed(Reported::of("sibling_ratio", "Sibling ratio", value, Significant(3))).key("brood_year", year),
            );
        }
        let values: Vec<f64> = ratio.by_brood.values().map(Estimate::value).collect();
        let reach = mean(&ratio.by_brood.values().map(Estimate::rounding).collect::<Vec<_>>());
        let (mean, se) = mean_of_years(&values);
        report.add(keyed(
            Reported::new("mean_sibling_ratio", "Mean sibling ratio", mean, Significant(3))
                .with_se(se)
                .with_rounding(reach),
        ));
        means.extend([Fixed(2).cell(mean), Fixed(2).cell(se)]);
        let common = |age: u8| table.ages.iter().zip(&table.shares).any(|(own, share)| *own == age && *share >= SCARCE);
        if !ratio.over.contains('+') && common(ratio.age) && common(ratio.age - 1) && values.len() > 1 {
            let points = table.broods.iter().map(|brood| {
                (f64::from(brood.year), ratio.by_brood.get(&brood.year).map_or(f64::NAN, Estimate::value))
            });
            lines.push(Layer::line(
                format!("Age {} / age {}", ratio.age, ratio.over),
                points
                    .skip_while(|(_, ratio)| ratio.is_nan())
                    .take_while(|(year, _)| ratio.by_brood.keys().any(|own| f64::from(*own) >= *year)),
            ));
        }
    }
    if !ratios.is_empty() {
        result.push(means);
        report.tables.push(result.folded());
    }
    let caption = "Fish of one age for each of their siblings that came back a year younger. A drift will bias a sibling forecast.";
    let figure = Figure::new(
        "sibling-ratios",
        "Sibling ratios",
        caption,
        Axis::new("Brood year", Year),
        Axis::new("Ratio", Fixed(1)).from_zero(),
    );
    report.figures.extend((!lines.is_empty()).then(|| figure.layers(lines)));
}

fn notices(report: &mut Report, table: &BroodTable) {
    let years = |wanted: &dyn Fn(&Brood) -> bool| {
        Some(sentence_list(table.broods.iter().filter(|brood| wanted(brood)).map(|brood| brood.year)))
            .filter(|list| !list.is_empty())
    };
    let lacks = |brood: &Brood| brood.seen.iter().any(Option::is_none);
    if let Some(years) = years(&|brood| brood.status == Status::Filled) {
        report.warn(format!("Ages not yet seen are filled in for {years}, from the ratios of the complete broods."));
    }
    if let Some(years) = years(&|brood| brood.status == Status::Incomplete && brood.seen.iter().any(Option::is_some)) {
        report.note(format!("These broods are incomplete, and have no return per spawner: {years}."));
    }
    if let Some(years) = years(&|brood| brood.status == Status::Complete && lacks(brood)) {
        report.note(format!(
            "These broods lack only ages with a negligible share of the fish, and count as complete: {years}."
        ));
    }
    if table.broods.iter().all(|brood| brood.spawners.is_none()) {
        report.note("Add the escapements to get the return per spawner.");
    }
}

fn show_working(report: &mut Report, table: &BroodTable, brood: &Brood) {
    let term = |(fish, age): (&Option<Estimate>, &u8)| {
        Some(format!("{} (age {age} in {})", Count.text(fish.as_ref()?.value()), brood.year + i32::from(*age)))
    };
    let terms: Vec<String> = brood.seen.iter().zip(&table.ages).filter_map(term).collect();
    let total = Count.text(brood.total.value());
    report.step(
        format!("Return from the {} brood", brood.year),
        format!("{} = {total} (SE {})", terms.join(" + "), Count.text(brood.total.se())),
    );
    if let Some((ratio, spawners)) = brood.per_spawner().zip(brood.spawners.as_ref()) {
        let formula = format!(
            "{total} / {} = {} (SE {})",
            Count.text(spawners.value()),
            Fixed(2).text(ratio.value()),
            Fixed(2).text(ratio.se())
        );
        report.step("Its return per spawner", formula);
    }
}
