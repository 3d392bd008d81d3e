//! The report of each stock's catch and run.

use super::estimator::Allocation;
use crate::order::distinct;
use crate::report::Format::{Count, Percent, Year};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable, Tone};
use crate::stats::Estimate;
use crate::stats::interval::{Interval, z};
use crate::text::sentence_list;

const MOST_HEADLINES: usize = 4;

fn in_year(year: Option<i32>) -> String {
    year.map(|year| format!(" in {year}")).unwrap_or_default()
}

/// A part of an exact catch cannot pass the whole of it.
fn interval(fish: &Estimate, whole: &Estimate, level: f64) -> Interval {
    if fish.value() == 0.0 && fish.se() > 0.0 {
        // None was found, and Jeffreys' posterior is then a multiple of chi-square on 1 df.
        let upper = fish.se() * z((1.0 + level) / 2.0).powi(2) / std::f64::consts::SQRT_2;
        return Interval::new((0.0, upper.min(whole.value())), "Jeffreys' limit for an age that was not found");
    } else if whole.variance() > 0.0 || whole.value() == 0.0 {
        return Interval::lognormal(fish.value(), fish.se(), level);
    }
    let ends = Interval::logit(fish.value() / whole.value(), fish.se() / whole.value(), level);
    Interval::new((ends.lower * whole.value(), ends.upper * whole.value()), ends.method)
}

pub(super) fn write(report: &mut Report, allocations: &[Allocation]) {
    let first = usize::from(allocations.iter().all(|one| one.season.year.is_none()));
    let columns = ["Year", "Stock", "Catch", "SE", "Share of catch", "Escapement", "Run", "SE of run", "Harvest rate"];
    let mut stocks = ResultTable::new("stocks", "Catch and run by stock", &columns[first..]);
    let columns = ["Year", "Stock", "Age or fishery", "Catch", "SE"];
    let mut parts = ResultTable::new("parts", "Each stock's catch by age and by fishery", &columns[first..]).folded();
    for (allocation, left) in allocations.iter().zip((0..allocations.len()).rev()) {
        for stock in 0..allocation.season.stocks.len() {
            write_stock(report, [&mut stocks, &mut parts], allocation, stock, left == 0);
        }
    }
    report.tables.extend([stocks, parts]);
    let unmatched = allocations.iter().flat_map(|one| {
        one.unmatched
            .iter()
            .map(|(age, fish)| format!("age {age}{} ({} fish)", in_year(one.season.year), Count.text(*fish)))
    });
    let unmatched = sentence_list(unmatched);
    if !unmatched.is_empty() {
        report.warn(format!("No escapement has {unmatched}, so that catch is shared by the whole escapements."));
    }
    report.note(
        "Every stock is taken to have the same harvest rate at an age. The SEs do not allow for that being wrong.",
    );
    allocations.last().into_iter().for_each(|latest| lead(report, latest));
}

fn write_stock(
    report: &mut Report,
    [stocks, parts]: [&mut ResultTable; 2],
    allocation: &Allocation,
    at: usize,
    leads: bool,
) {
    let (season, level, whole) = (allocation.season, report.level(), allocation.whole_catch());
    let (stock, catch) = (&season.stocks[at], allocation.catch(at));
    let run = &catch + &stock.fish;
    let (share, rate) = (&catch / &whole, &catch / &run);
    let count = |name, label, fish: &Estimate| {
        Reported::of(name, label, fish, Count).with_interval(interval(fish, &whole, level))
    };
    let larger = (0..season.stocks.len()).filter(|other| allocation.catch(*other).value() > catch.value()).count();
    let mut estimates = vec![
        count("stock_catch", "Catch", &catch).headline(leads && larger < MOST_HEADLINES),
        Reported::of("total_run", "Total run", &run, Count).with_interval(Interval::lognormal(
            run.value(),
            run.se(),
            level,
        )),
    ];
    for (name, label, ratio) in [("catch_share", "Share of the catch", &share), ("harvest_rate", "Harvest rate", &rate)]
    {
        let reported = Reported::of(name, label, ratio, Percent(1));
        estimates.extend(
            ratio
                .value()
                .is_finite()
                .then(|| reported.with_interval(Interval::logit(ratio.value(), ratio.se(), level))),
        );
    }
    let names = || season.year.map(|year| Year.cell(f64::from(year))).into_iter().chain([Cell::text(stock.name)]);
    let mut part = |name: String, fish: &Estimate| {
        parts.push(names().chain([Cell::Text(name), Count.cell(fish.value()), Count.cell(fish.se())]));
    };
    for (age, fish) in &allocation.by_age[at] {
        estimates.push(count("catch_at_age", "Catch at age", fish).key("age", age));
        part(format!("Age {age}"), fish);
    }
    for ((fishery, _), fish) in
        season.fisheries.iter().zip(&allocation.by_fishery[at]).filter(|one| one.0.1.contains(&at))
    {
        estimates.push(count("fishery_catch", "Catch", fish).key("fishery", fishery.name));
        part(fishery.name.into(), fish);
    }
    for estimate in estimates {
        report.add(
            season.year.iter().fold(estimate.key("stock", stock.name), |estimate, year| estimate.key("year", year)),
        );
    }
    let numbers = [Count.cell(catch.value()), Count.cell(catch.se()), Percent(1).cell(share.value())];
    let totals = [stock.fish.value(), run.value(), run.se()].map(|fish| Count.cell(fish));
    stocks.push(names().chain(numbers).chain(totals).chain([Percent(1).cell(rate.value())]));
}

/// The summary, figures and working of the latest year.
fn lead(report: &mut Report, allocation: &Allocation) {
    let (season, whole, level) = (allocation.season, allocation.whole_catch(), report.level_text());
    let catches: Vec<Estimate> = (0..season.stocks.len()).map(|stock| allocation.catch(stock)).collect();
    let most = (0..catches.len()).max_by(|a, b| catches[*a].value().total_cmp(&catches[*b].value())).unwrap_or(0);
    let (name, ends) = (season.stocks[most].name, interval(&catches[most], &whole, report.level()));
    let [all, largest] = [&whole, &catches[most]].map(|fish| Reported::of("", "", fish, Count));
    let (all, shown) = (all.rounded().value, largest.with_interval(ends).rounded());
    let (fish, when) = (Count.text(catches[most].value()), in_year(season.year));
    let limits = shown.interval.map(|limits| format!(" ({level} interval {limits})")).unwrap_or_default();
    report.summary = format!("Of {all} fish caught{when}, {name} gave the most: about {}{limits}.", shown.value);
    if season.has_exact_ages {
        report.summary += " Some ages have no sample size, so their error is left out.";
    }
    let terms: Vec<String> = allocation.by_age[most].values().map(|fish| Count.text(fish.value())).collect();
    report.step(
        format!("The catch of {name}{when}: each age's catch × the stock's share of that age's escapement"),
        format!("{} = {fish} (SE {})", terms.join(" + "), Count.text(catches[most].se())),
    );
    let bars = |age| {
        let stocks = allocation.by_age.iter().zip(0..);
        Layer::bars(format!("Age {age}"), stocks.filter_map(|(ages, x)| Some((f64::from(x), ages.get(age)?.value()))))
    };
    let points = catches.iter().zip(0..).map(|(fish, x)| {
        let ends = interval(fish, &whole, report.level());
        Datum::at(x.into(), fish.value()).y_range(ends.lower, ends.upper)
    });
    let (x, y) =
        (Axis::categories("Stock", season.stocks.iter().map(|stock| stock.name)), Axis::new("Catch (fish)", Count));
    let figure = Figure::new(
        "catch",
        format!("Catch by stock{when}"),
        "Each bar is a stock's catch, divided by age.",
        x,
        y.from_zero(),
    )
    .layers(distinct(allocation.by_age.iter().flat_map(|ages| ages.keys())).into_iter().map(bars))
    .layer(Layer::points(format!("Total and {level} interval"), points).tone(Tone::Ink));
    report.figures.push(figure);
    report.figures.extend(Figure::variance_shares("variance", &format!("catch of {name}"), &catches[most]));
}
