//! The two risks of the goal, and how they trade off.

use super::estimator::Risks;
use crate::fishery::goals::options::Goal;
use crate::method::Options;
use crate::report::Format::{Count, Fixed, Percent, Year};
use crate::report::{Axis, Figure, Layer, Report, Reported, ResultTable, Tone, chance_text};
use crate::stats::interval::Interval;
use crate::stats::regression::Regression;
use crate::stats::summary::Sorted;
use crate::text::sentence_list;

/// An escapement this many times above or below the median is likely to be in other units.
const ODD_RATIO: f64 = 50.0;
const DROPS: [f64; 4] = [0.25, 0.5, 0.75, 0.9];

pub(super) fn write(report: &mut Report, options: &Options, history: &[(i32, f64)], risks: &Risks) {
    let (drop, given) = (options.number("drop"), options.optional_number("goal_lower"));
    let balance = risks.balance(drop);
    let goal = given.unwrap_or_else(|| format!("{balance:.2e}").parse().unwrap_or(balance));
    let (unneeded, mistaken) = (risks.action(goal, 0.0), 1.0 - risks.action(goal, drop));
    let [steady, fallen] = [0.0, drop].map(|drop| risks.interval(goal, drop, report.level()));
    let missed = fallen.map(|ends| Interval::new((1.0 - ends.upper, 1.0 - ends.lower), ends.method));
    let [unneeded_text, mistaken_text] = [
        ("unneeded_action", "Risk of unneeded action", unneeded, steady),
        ("mistaken_inaction", "Risk of mistaken inaction", mistaken, missed),
    ]
    .map(|(name, label, risk, ends)| {
        let estimate = Reported::new(name, label, risk, Percent(1)).headline(true);
        report.add(ends.into_iter().fold(estimate, Reported::with_interval));
        let level = report.level_text();
        let limits =
            ends.map(|ends| format!(" ({level} interval {} to {})", chance_text(ends.lower), chance_text(ends.upper)));
        chance_text(risk) + &limits.unwrap_or_default()
    });
    report.add(Reported::new("balanced_goal", "Goal with equal risks", balance, Count).rough().headline(true));
    report.add(Reported::new("geometric_mean", "Geometric mean escapement", risks.mean.exp(), Count));
    report.add(Reported::new("log_sd", "SD of the logs", risks.sd, Fixed(3)));
    let (fish, fall) = (Count.text(goal), Percent(0).text(drop));
    let trigger =
        if risks.low_years == 1 { "one low year".into() } else { format!("{} low years running", risks.low_years) };
    report.summary = format!(
        "With a goal of {fish} and action after {trigger}, the risk of unneeded action is {unneeded_text}, and the risk of missing a drop of {fall} is {mistaken_text}."
    );
    if options.switch("ar1") {
        report.step(
            "The chance of enough low years running, where each year's log escapement follows on from the last",
            format!("P({} years running < {fish}) = {}", risks.low_years, Fixed(4).text(unneeded)),
        );
    } else {
        let one_year = Fixed(4).text(unneeded.powf(1.0 / f64::from(risks.low_years)));
        report.step(
            "The chance of one year below the goal, and of enough running",
            format!("{one_year}^{} = {}", risks.low_years, Fixed(4).text(unneeded)),
        );
    }

    let most = history.iter().fold(1.2 * goal.max(balance), |most, one| most.max(one.1));
    let goals = || (1..=100).map(|step| most * f64::from(step) / 100.0);
    let caption = "A higher goal brings action more often when nothing has changed, and misses a real drop less often.";
    let (x, y) = (Axis::new("Goal (fish)", Count).from_zero(), Axis::new("Risk", Percent(0)).range(0.0, 1.0));
    report.figures.push(Figure::new("risks", "The two risks against the goal", caption, x, y).layers([
        Layer::line("Unneeded action", goals().map(|goal| (goal, risks.action(goal, 0.0)))),
        Layer::line(format!("Missing a drop of {fall}"), goals().map(|goal| (goal, 1.0 - risks.action(goal, drop)))),
        Layer::x_rule("Goal", goal),
    ]));
    let caption = format!(
        "Escapement was below {fish} in {} of {} years.",
        history.iter().filter(|one| one.1 < goal).count(),
        history.len()
    );
    let (x, y) = (Axis::new("Year", Year), Axis::new("Escapement (fish)", Count).from_zero());
    let bars = Layer::bars("Escapement", history.iter().map(|(year, fish)| (f64::from(*year), *fish)));
    report.figures.push(
        Figure::new("escapements", "Past escapements", caption, x, y)
            .layers([bars, Layer::y_rule("Goal", goal).tone(Tone::Ink).dashed()]),
    );

    let columns = ["Goal".into(), "Unneeded action".into()]
        .into_iter()
        .chain(DROPS.map(|drop| format!("Missing a drop of {}", Percent(0).text(drop))));
    let mut table =
        ResultTable::new("risks", "Risks of other goals", columns).note(format!("Action follows {trigger}."));
    for share in [0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 2.0] {
        let all = [risks.action(share * goal, 0.0)]
            .into_iter()
            .chain(DROPS.map(|drop| 1.0 - risks.action(share * goal, drop)));
        table.push([Count.cell(share * goal)].into_iter().chain(all.map(|risk| Percent(1).cell(risk))));
    }
    report.tables.push(table);
    Goal { lower: goal, upper: f64::INFINITY }
        .warn_of_unit(&history.iter().map(|one| one.1).collect::<Vec<_>>(), report);
    check(report, history, risks);
}

fn check(report: &mut Report, history: &[(i32, f64)], risks: &Risks) {
    if let Some(fit) = risks.serial {
        report.add(Reported::new("phi", "Serial correlation, φ", fit.slope, Fixed(3)).with_se(fit.slope_se()));
    }
    let (years, logs): (Vec<f64>, Vec<f64>) = history.iter().map(|(year, fish)| (f64::from(*year), fish.ln())).unzip();
    let usual = Sorted::new(logs.clone()).median();
    let odd =
        sentence_list(history.iter().filter(|(_, fish)| (fish.ln() - usual).abs() > ODD_RATIO.ln()).map(|one| one.0));
    if !odd.is_empty() {
        report.warn(format!("The escapement of {odd} is far from the rest, and sways the risks. Check its unit."));
    }
    if let Some(trend) = Regression::fit(&years, &logs).filter(|trend| trend.p_value() < 0.01) {
        let way = if trend.slope > 0.0 { "risen" } else { "fallen" };
        report.warn(format!("Escapement has {way} over these years, and the method takes it to have been steady."));
    }
    report.note(
        "The risks are of one stretch of years, and say nothing of yield. They suit a stock that is lightly fished.",
    );
}
