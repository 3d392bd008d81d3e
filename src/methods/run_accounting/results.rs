//! The report of the run, year by year.

use super::estimator::count_interval;
use super::ledger::Ledger;
use super::ledger::dated;
use crate::fishery::components::names::title;
use crate::fishery::components::roles::Role;
use crate::report::Format::{self, Count, Percent, Year};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable, Tone};
use crate::stats::Estimate;
use crate::stats::interval::Interval;
use crate::text::sentence_list;

pub(super) const TOTALS: [&str; 8] = [
    "Total run",
    "SE of run",
    "Harvest",
    "SE of harvest",
    "Escapement",
    "SE of escapement",
    "Harvest rate",
    "SE of rate",
];

/// The ends of the escapement goal. A lower bound alone is a goal too.
pub(super) type Goal = Option<(f64, f64)>;

pub(super) fn yearly(estimate: Reported, year: Option<i32>) -> Reported {
    year.iter().fold(estimate, |estimate, year| estimate.key("year", year))
}

/// A value and its SE.
pub(super) fn cells(estimate: Option<&Estimate>, format: Format) -> [Cell; 2] {
    [format.cell(estimate.map(Estimate::value)), format.cell(estimate.map(Estimate::se))]
}

fn rate_estimate(name: &str, label: &str, rate: &Estimate, level: f64) -> Reported {
    Reported::of(name, label, rate, Percent(1)).with_interval(Interval::logit(rate.value(), rate.se(), level))
}

pub(super) fn write(report: &mut Report, ledgers: &[Ledger], goal: Goal, level: f64) {
    let Some(last) =
        ledgers.iter().max_by_key(|ledger| (ledger.run().is_some(), ledger.escapement().is_some(), ledger.year))
    else {
        return;
    };
    let columns = ["Year"].into_iter().chain(TOTALS);
    let mut table = ResultTable::new("run", "Run, harvest and escapement", columns.chain(goal.map(|_| "Goal"))).note(
        "Harvest is every removal, deaths after release included. Its rate is also called the exploitation rate.",
    );
    for ledger in ledgers {
        let (run, harvest, escapement, rate) =
            (ledger.run(), ledger.harvest(), ledger.escapement(), ledger.harvest_rate());
        let seen = ledger.seen(&[Role::Before, Role::After]);
        let estimates = [
            run.as_ref().map(|run| {
                Reported::of("total_run", "Total run", run, Count).with_interval(ledger.run_interval(run, level))
            }),
            escapement.as_ref().map(|fish| {
                Reported::of("escapement", "Escapement", fish, Count)
                    .with_interval(ledger.escapement_interval(fish, level))
            }),
            harvest.as_ref().map(|fish| {
                Reported::of("total_harvest", "Harvest", fish, Count).with_interval(count_interval(fish, seen, level))
            }),
            rate.as_ref().map(|rate| rate_estimate("harvest_rate", "Harvest rate", rate, level)),
        ];
        for estimate in estimates.into_iter().flatten() {
            report.add(yearly(estimate, ledger.year).headline(ledger.year == last.year));
        }
        let numbers = [(&run, Count), (&harvest, Count), (&escapement, Count), (&rate, Percent(1))]
            .map(|(estimate, format)| cells(estimate.as_ref(), format));
        let standing = goal.map(|goal| Cell::text(escapement.as_ref().map_or("", |fish| standing(fish.value(), goal))));
        table.push(
            [Year.cell(ledger.year.map(f64::from))].into_iter().chain(numbers.into_iter().flatten()).chain(standing),
        );
    }
    report.summary = summary(report, last, goal);
    report.tables.push(table);
    fisheries(report, ledgers, level);
    figures(report, ledgers, last, goal, level);
    show_working(report, last);
    let gaps = ledgers.iter().filter_map(|ledger| {
        let blank: Vec<&String> =
            ledger.parts.iter().filter(|part| part.fish.is_none()).map(|part| &part.name).collect();
        (!blank.is_empty()).then(|| dated(&sentence_list(blank), ledger.year))
    });
    if let gaps @ [_, ..] = &gaps.collect::<Vec<_>>()[..] {
        report.warn(format!(
            "Totals that need a missing number are not given: {}. Enter 0 where no fish were taken.",
            sentence_list(gaps)
        ));
    }
}

fn standing(escapement: f64, (lower, upper): (f64, f64)) -> &'static str {
    match escapement {
        _ if escapement < lower => "below",
        _ if escapement > upper => "above",
        _ => "within",
    }
}

fn summary(report: &Report, ledger: &Ledger, goal: Goal) -> String {
    let run = ledger.run().map_or("is not known".into(), |run| {
        format!("was {}{} fish", if run.se() > 0.0 { "about " } else { "" }, report.card("total_run").value)
    });
    let rate = ledger.harvest_rate().map(|_| format!(", of which {} were taken", report.card("harvest_rate").value));
    let escaped = ledger.escapement().map(|fish| {
        let (exact, shown) = (fish.value(), report.card("escapement").value);
        // Rounding must not carry the figure across an end of the goal.
        let agrees =
            |goal| shown.replace(',', "").parse().is_ok_and(|fish| standing(fish, goal) == standing(exact, goal));
        let shown = if goal.is_none_or(agrees) { shown } else { Count.text(exact) };
        let against = goal.map(|goal| format!(", {} the goal", standing(exact, goal)));
        format!("; {shown} escaped to spawn{}", against.unwrap_or_default())
    });
    format!("{} {run}{}{}.", dated("The run", ledger.year), rate.unwrap_or_default(), escaped.unwrap_or_default())
}

fn fisheries(report: &mut Report, ledgers: &[Ledger], level: f64) {
    let mut table = ResultTable::new(
        "fisheries",
        "Harvest by fishery",
        ["Year", "Fishery", "Harvest", "SE", "Harvest rate", "SE of rate"],
    );
    for ledger in ledgers {
        for (name, fish) in ledger
            .parts
            .iter()
            .filter(|part| part.role != Role::Count)
            .filter_map(|part| Some((&part.name, part.fish.as_ref()?)))
        {
            let rate = ledger.rate(fish);
            let harvest =
                Reported::of("fishery_harvest", "Harvest", fish, Count).with_interval(count_interval(fish, 0.0, level));
            for estimate in [harvest]
                .into_iter()
                .chain(rate.as_ref().map(|rate| rate_estimate("fishery_harvest_rate", "Harvest rate", rate, level)))
            {
                report.add(yearly(estimate, ledger.year).key("fishery", name));
            }
            let names = [Year.cell(ledger.year.map(f64::from)), Cell::text(name)];
            table.push(names.into_iter().chain(cells(Some(fish), Count)).chain(cells(rate.as_ref(), Percent(1))));
        }
    }
    table.folded = table.rows.len() > 20;
    report.tables.extend(Some(table).filter(|table| !table.rows.is_empty()));
}

/// Years along the bottom, as categories when there are too few for a scale.
pub(super) fn year_axis(years: &[Option<i32>]) -> (Axis, Vec<f64>) {
    if years.len() > 4 {
        return (Axis::new("Year", Year), years.iter().map(|year| year.unwrap_or(0).into()).collect());
    }
    let names = years.iter().map(|year| year.map(|year| year.to_string()).unwrap_or_default());
    (Axis::categories("Year", names), (0..years.len()).map(|at| at as f64).collect())
}

fn figures(report: &mut Report, ledgers: &[Ledger], last: &Ledger, goal: Goal, level: f64) {
    let (x, places) = year_axis(&ledgers.iter().map(|ledger| ledger.year).collect::<Vec<_>>());
    let placed = || ledgers.iter().zip(places.iter().copied());
    let level_text = report.level_text();
    let escapements = placed().filter_map(|(ledger, x)| {
        let fish = ledger.escapement()?;
        let interval = ledger.escapement_interval(&fish, level);
        Some(Datum::at(x, fish.value()).y_range(interval.lower, interval.upper))
    });
    let band = goal.map(|(lower, upper)| {
        if upper.is_finite() {
            Layer::y_span("Escapement goal", lower, upper)
        } else {
            Layer::y_rule("Escapement goal", lower).dashed()
        }
    });
    let met = goal.map(|goal| {
        let known: Vec<&str> =
            ledgers.iter().filter_map(Ledger::escapement).map(|fish| standing(fish.value(), goal)).collect();
        format!(
            " Years below the goal: {} of {}.",
            known.iter().filter(|standing| **standing == "below").count(),
            known.len()
        )
    });
    let caption =
        format!("Each point is an escapement, and its bar the {level_text} interval.{}", met.unwrap_or_default());
    let figure =
        Figure::new("escapement", "Escapement", caption, x.clone(), Axis::new("Escapement (fish)", Count).from_zero());
    report
        .figures
        .push(figure.layers(band).layer(Layer::points(format!("Escapement and {level_text} interval"), escapements)));

    let whole = || placed().filter(|(ledger, _)| ledger.harvest_rate().is_some());
    let bars = |label: &str, fish: &dyn Fn(&Ledger) -> Option<Estimate>| {
        Layer::bars(label, whole().filter_map(|(ledger, x)| Some((x, fish(ledger)?.value()))))
    };
    let taken = last
        .parts
        .iter()
        .enumerate()
        .filter(|(_, part)| part.role != Role::Count)
        .map(|(at, part)| bars(&title(&part.name), &|ledger| ledger.parts[at].fish.clone()));
    let layers = [bars("Escapement", &Ledger::escapement).tone(Tone::Faint)].into_iter().chain(taken);
    let caption = "Each bar is a year's run, divided into the fish that escaped and those that each fishery took.";
    let parts = Figure::new("run", "Where the run went", caption, x.clone(), Axis::new("Fish", Count).from_zero())
        .layers(layers);

    let rates = whole().filter_map(|(ledger, x)| {
        let rate = ledger.harvest_rate()?;
        let interval = Interval::logit(rate.value(), rate.se(), level);
        Some(Datum::at(x, rate.value()).y_range(interval.lower, interval.upper))
    });
    let caption = format!("The share of each run that was taken, with its {level_text} interval.");
    let rates =
        Figure::new("harvest-rate", "Harvest rate", caption, x, Axis::new("Harvest rate", Percent(0)).from_zero())
            .layer(Layer::points("", rates));
    report.figures.extend(
        [(parts, 0), (rates, 1)].into_iter().filter(|(_, fewest)| whole().count() > *fewest).map(|(figure, _)| figure),
    );
    for (name, what, estimate) in
        [("variance-run", "total run", last.run()), ("variance-escapement", "escapement", last.escapement())]
    {
        report
            .figures
            .extend(estimate.and_then(|estimate| Figure::variance_shares(name, &dated(what, last.year), &estimate)));
    }
}

fn show_working(report: &mut Report, ledger: &Ledger) {
    let terms = |roles: &[Role], sign: &str| {
        let parts = ledger.parts.iter().filter(|part| roles.contains(&part.role)).filter_map(|part| part.fish.as_ref());
        parts.map(|fish| Count.text(fish.value())).collect::<Vec<_>>().join(sign)
    };
    let removed =
        Some(terms(&[Role::After], " − ")).filter(|terms| !terms.is_empty()).map(|terms| format!(" − {terms}"));
    let ratio = ledger
        .harvest()
        .zip(ledger.run())
        .map(|(harvest, run)| format!("{} / {}", Count.text(harvest.value()), Count.text(run.value())));
    for (what, sum, result, format) in [
        ("Total run", terms(&[Role::Before, Role::Count], " + "), ledger.run(), Count),
        ("Escapement", terms(&[Role::Count], " + ") + &removed.unwrap_or_default(), ledger.escapement(), Count),
        ("Harvest rate", ratio.unwrap_or_default(), ledger.harvest_rate(), Percent(1)),
    ] {
        if let Some(result) = result {
            report.step(
                dated(what, ledger.year),
                format!("{sum} = {} (SE {})", format.text(result.value()), format.text(result.se())),
            );
        }
    }
}
