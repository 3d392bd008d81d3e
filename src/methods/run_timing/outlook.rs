//! The report of a season under way: its projected total, the chance of meeting the goal, and the method's record.

use super::estimator::{FEWEST_SEASONS, Projection};
use super::preseason::Preseason;
use super::read::Goal;
use super::results::keyed;
use crate::fishery::daily::gaps::Filled;
use crate::fishery::daily::hindcast::{self, Contender, Trial};
use crate::fishery::daily::season::{Season, average_share};
use crate::report::Format::{Count, Day, Fixed, Percent};
use crate::report::chance_text;
use crate::report::{Axis, Datum, Figure, Layer, Report, Reported, ResultTable, Tone};

/// Until the average season has passed this share, the count says little.
const TOO_EARLY: f64 = 0.1;

pub(super) fn write(
    report: &mut Report,
    current: &Filled,
    past: &[&Season],
    goal: &Goal,
    preseason: Option<Preseason>,
    level: f64,
) {
    let season = &current.season;
    let (day, so_far, date) = (season.last(), season.total(), Day.text(season.last().into()));
    let mut counted = Reported::new("count_to_date", "Count to date", so_far, Count).headline(true);
    if let Some(se) = current.total_se() {
        counted = counted.with_se(se);
    }
    report.add(keyed(season, counted));
    report.summary = format!("By {date}, {} fish had passed in {}.", report.card("count_to_date").value, season.name());
    let Some(projection) = project(past, day, (so_far, current.total_se().unwrap_or(0.0)), preseason) else {
        report.figures.push(progress(season, past, None, goal, ""));
        return report.warn(format!(
            "There is no projection, which needs {FEWEST_SEASONS} finished seasons and a date by which their runs had begun."
        ));
    };
    let (interval, level_text, passed) = (projection.interval(level), report.level_text(), average_share(past, day));
    let projected =
        Reported::new("projected_count", "Projected final count", projection.median(), Count).with_interval(interval);
    let (median, shown) = (Count.text(projection.median()), projected.rounded());
    report.add(keyed(season, projected.headline(true)));
    report.add(keyed(season, Reported::new("usual_share", "Usually passed by now", passed, Percent(0)).headline(true)));
    let chance = add_chances(report, season, &projection, goal).unwrap_or_default();
    report.summary = format!(
        "With {} fish by {date}, {} should end near {} ({level_text} interval {}){chance}.",
        report.card("count_to_date").value,
        season.name(),
        shown.value,
        shown.limits()
    );
    if let Some((preseason, alone)) =
        preseason.zip(project(past, day, (so_far, current.total_se().unwrap_or(0.0)), None))
    {
        let counted =
            Reported::new("projected_without_forecast", "Projected from the count alone", alone.median(), Count);
        report.add(keyed(season, counted.with_interval(alone.interval(level))));
        check_forecast(report, preseason, &alone, past);
    } else if passed < TOO_EARLY {
        report.warn(format!(
            "Only {} of the run has usually passed by {date}, so the projection mostly repeats past years.",
            Percent(0).text(passed)
        ));
    }
    if projection.unprecedented {
        report.summary += " No past season was like it on this date, so the interval may not hold.";
        report.warn("The count so far is outside the range of the past seasons on this date, so the projection is an extrapolation.");
    }
    let (line, offset) = (&projection.regression, Fixed(1).text(projection.offset));
    report.step(
        format!("The fish still to come after {date}, from {} past seasons", past.len()),
        format!(
            "ln(to come + {offset}) = {} + {} × ln({} + {offset})",
            Fixed(3).text(line.intercept),
            Fixed(3).text(line.slope),
            Count.text(so_far)
        ),
    );
    report.step(
        "The projected final count",
        format!("{} + {} = {median}", Count.text(so_far), Count.text(projection.median() - so_far)),
    );
    let end = past.iter().map(|one| one.last()).max().unwrap_or(day).max(day);
    let point = Datum::at(end.into(), projection.median()).y_range(interval.lower, interval.upper);
    report.figures.push(progress(season, past, Some(point), goal, &level_text));
    replay(report, season, past, preseason, level);
}

fn project(past: &[&Season], day: i32, (so_far, se): (f64, f64), preseason: Option<Preseason>) -> Option<Projection> {
    let mut projection = Projection::new(past, day, so_far, se)?;
    let totals: Vec<f64> = past.iter().map(|season| season.total()).collect();
    projection.weighed = preseason.map(|preseason| preseason.weigh(&projection, &totals)).unwrap_or_default();
    Some(projection)
}

fn check_forecast(report: &mut Report, preseason: Preseason, alone: &Projection, past: &[&Season]) {
    let fish = preseason.fish - preseason.harvest;
    let told = format!("The forecast is taken to mean {} fish past the count.", Count.text(fish));
    let remedy = "If it is of the total run, give the harvest that will be taken below the count.";
    let is_unusual = past.iter().all(|season| fish > season.total()) || past.iter().all(|season| fish < season.total());
    if is_unusual || !(0.01..0.99).contains(&alone.chance_of(fish)) {
        report.warn(format!(
            "{told} That is unlike every past season, or at odds with the count so far. Check its unit. {remedy}"
        ));
    } else if !preseason.is_harvest_given {
        report.warn(format!("{told} {remedy}"));
    }
}

/// Gives the end of the summary sentence.
fn add_chances(report: &mut Report, season: &Season, projection: &Projection, goal: &Goal) -> Option<String> {
    let mut table = ResultTable::new("goal", "Chance of reaching the goal", ["Final count of at least", "Chance"]);
    let ends = [
        ("chance_of_goal", "Chance of meeting the goal", goal.lower),
        ("chance_above_goal", "Chance of exceeding the goal", goal.upper),
    ];
    for (name, label, fish) in ends.into_iter().filter_map(|(name, label, fish)| Some((name, label, fish?))) {
        let chance = projection.chance_of(fish);
        report.add(keyed(season, Reported::new(name, label, chance, Percent(0)).headline(Some(fish) == goal.lower)));
        table.push([Count.cell(fish), Percent(0).cell(chance)]);
    }
    report.tables.extend((!table.rows.is_empty()).then_some(table));
    let (lower, fish) = goal.lower.map(|lower| (lower, Count.text(lower)))?;
    Some(if projection.so_far >= lower {
        format!(", and the goal of {fish} has been met")
    } else {
        format!(", and the chance of reaching {fish} is {}", chance_text(projection.chance_of(lower)))
    })
}

fn progress(season: &Season, past: &[&Season], projected: Option<Datum>, goal: &Goal, level: &str) -> Figure {
    let line = |label: String, season: &Season| {
        Layer::line(label, season.cumulative().map(|(day, sum)| (f64::from(day), sum)))
    };
    let goal = match (goal.lower, goal.upper) {
        (Some(lower), Some(upper)) => Some(Layer::y_span("Goal", lower, upper)),
        (lower, upper) => lower.or(upper).map(|fish| Layer::y_rule("Goal", fish).dashed()),
    };
    let caption = format!("The cumulative count of {} against the finished seasons.", season.name());
    Figure::new(
        "progress",
        "The season so far",
        caption,
        Axis::new("Date", Day),
        Axis::new("Cumulative count (fish)", Count).from_zero(),
    )
    .layers(goal)
    .layers(past.iter().map(|one| line("Other seasons".into(), one).tone(Tone::Faint)))
    .layer(line(season.name(), season))
    .layers(projected.map(|point| Layer::points(format!("Projection and {level} interval"), [point])))
}

fn replay(report: &mut Report, season: &Season, past: &[&Season], preseason: Option<Preseason>, level: f64) {
    let columns = ["Date", "Count to date", "Usually passed", "Projected final count", "Lower", "Upper"];
    let mut table = ResultTable::new("replay", "The projection day by day", columns)
        .note("The limits here leave out the error of missed days.")
        .folded();
    for (day, so_far) in season.cumulative() {
        let Some(projection) = project(past, day, (so_far, 0.0), preseason) else { continue };
        let interval = projection.interval(level);
        let known = [Day.cell(f64::from(day)), Count.cell(so_far), Percent(0).cell(average_share(past, day))];
        table.push(
            known.into_iter().chain([projection.median(), interval.lower, interval.upper].map(|fish| Count.cell(fish))),
        );
    }
    report.tables.push(table);
}

pub(super) fn write_hindcast(report: &mut Report, seasons: &[&Season], level: f64) {
    let days = hindcast::scored_days(seasons);
    let mut trials = Vec::new();
    for (left_out, season) in seasons.iter().enumerate() {
        let others = [&seasons[..left_out], &seasons[left_out + 1..]].concat();
        for &day in days.iter().filter(|day| (season.first..season.last()).contains(day)) {
            let Some(projection) = Projection::new(&others, day, season.total_through(day), 0.0) else { continue };
            let interval = projection.interval(level);
            let limits = (interval.lower, interval.upper);
            trials.push(Trial {
                year: season.year,
                day,
                actual: season.total(),
                projected: projection.median(),
                limits,
            });
        }
    }
    let limits = format!("The limits are the {} interval.", report.level_text());
    hindcast::write(report, seasons, &[Contender { key: "regression", label: "Projection", trials }], &limits);
}
