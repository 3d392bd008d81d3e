//! Run timing from daily counts, with missed days estimated and a season under way projected.

pub(super) mod hindcast;
mod missed;
pub(super) mod outlook;
mod projection;
pub(super) mod read;
pub(super) mod season;
mod timing;

use super::{Example, Inputs, Method, OptionSpec, Options, Question};
use crate::error::{Error, Result};
use crate::report::{Format, Report, sentence_list};
use crate::table::Date;
use missed::{Filled, Filler};
use outlook::Goal;
use season::{Season, average_share};

const FEWEST_DAYS: usize = 3;
/// The latest season is still under way if it stops before the others had, on average, passed this share.
const NEARLY_OVER: f64 = 0.97;

const BUSKIN: &[(&str, &str)] = &[("counts", include_str!("../../../examples/run-timing/buskin.csv"))];

pub(super) static METHOD: Method = Method {
    name: "run-timing",
    title: "Run timing",
    question: Question::ThisSeason,
    summary: "Finds each season's midpoint and quartiles from daily counts, estimates missed days, and projects a season under way.",
    tables: &[read::table(
        "counts",
        "Counts",
        "A row for each day, with a count or with a column of counts for each year.",
    )],
    options: &[
        OptionSpec::date("through", "Project from", None).help("Leave it empty to use the latest count."),
        OptionSpec::number("goal_lower", "Goal, lower end", None, 0.0, read::MOST_FISH)
            .help("The lower end, if it is a range."),
        OptionSpec::number("goal_upper", "Goal, upper end", None, 0.0, read::MOST_FISH),
        OptionSpec::whole("year", "Season to project", None, 1.0, 9_999.0)
            .help("The latest, unless given.")
            .group("Reading the counts"),
        OptionSpec::choice(
            "status",
            "That season is",
            &[("auto", "Told from its last date"), ("running", "Under way"), ("finished", "Finished")],
        )
        .group("Reading the counts"),
        read::COUNTS_ARE.group("Reading the counts"),
        read::SPECIES.group("Reading the counts"),
        OptionSpec::choice(
            "missed",
            "Days with no count",
            &[("estimate", "Estimate their passage"), ("zero", "Had no fish")],
        )
        .group("Reading the counts"),
        OptionSpec::date("season_start", "A season starts on", Some("1 January"))
            .help("Change it for a run that goes on past New Year.")
            .group("Reading the counts"),
        OptionSpec::action("hindcast", "Test on past seasons")
            .help("Projects each finished season from the others, on every date."),
    ],
    level: 0.95,
    examples: &[
        Example {
            name: "buskin",
            title: "Buskin River sockeye, 2008–2017",
            note: "Cumulative weir counts to 31 August. Data: Alaska Department of Fish and Game.",
            tables: BUSKIN,
            options: &[("goal_lower", "5000"), ("goal_upper", "8000")],
        },
        Example {
            name: "buskin-in-season",
            title: "Buskin River sockeye on 25 June 2015",
            note: "The 2015 run as it stood on 25 June, projected from the other nine. Data: Alaska Department of Fish and Game.",
            tables: BUSKIN,
            options: &[("through", "2015-06-25"), ("goal_lower", "5000"), ("goal_upper", "8000")],
        },
    ],
    published: &[],
    slow: false,
    run,
};

fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (options, table) = (&inputs.options, inputs.table("counts")?);
    let goal = goal(options)?;
    let start = options.date("season_start").map_or(1, Date::season_day);
    let mut seasons = read::seasons(table, options, start, report)?;
    if options.text("missed") == "zero" {
        seasons.iter_mut().flat_map(|season| &mut season.counts).for_each(|count| *count = count.or(Some(0.0)));
    }
    if start == 1 && seasons.windows(2).any(|pair| pair[0].last() == 365 && pair[1].first == 1) {
        report.warn("The counts go on past New Year, and are split there. Set the day on which a season starts.");
    }
    let chosen = chosen_season(options, &seasons, start)?;
    let running = is_running(options, &seasons, chosen, report);
    let mut filler = Filler::new(&seasons, inputs.level());
    let (mut finished, mut unusable) = (Vec::new(), Vec::new());
    for (_, season) in seasons.iter().enumerate().filter(|(at, _)| !(running && *at == chosen)) {
        if is_usable(season) { finished.push(filler.fill(season)) } else { unusable.push(season.name()) }
    }
    let current = current(options, &seasons[chosen], start, running)?.map(|season| filler.fill(&season));
    if finished.is_empty() && (current.is_none() || !is_usable(&seasons[chosen])) {
        return Err(if seasons.iter().all(|season| season.total() == 0.0) {
            table.error(
                "Every count is zero, so the run has no timing.",
                "Check that the right column holds the counts.",
            )
        } else {
            table.error(
                "There are too few days to describe a run.",
                format!("Give at least {FEWEST_DAYS} days of counts."),
            )
        });
    }
    if !unusable.is_empty() {
        report.warn(format!("Left out for having no fish or under {FEWEST_DAYS} days: {}.", sentence_list(unusable)));
    }
    let complete: Vec<&Season> = finished.iter().map(|filled| &filled.season).collect();
    if let Some(current) = &current {
        let past: Vec<&Season> = complete.iter().copied().filter(|season| season.year != current.season.year).collect();
        outlook::write(report, current, &past, &goal, inputs.level());
    }
    timing::write(report, &finished, current.is_none());
    timing::write_gaps(report, &finished.iter().chain(current.iter().filter(|_| running)).collect::<Vec<&Filled>>());
    if options.switch("hindcast") {
        outlook::write_hindcast(report, &complete, inputs.level());
    }
    Ok(())
}

fn is_usable(season: &Season) -> bool {
    season.total() > 0.0 && season.days().count() >= FEWEST_DAYS
}

fn goal(options: &Options) -> Result<Goal> {
    match (options.optional_number("goal_lower"), options.optional_number("goal_upper")) {
        (Some(lower), Some(upper)) if upper < lower => {
            Err(Error::new("It is below the lower end of the goal.", "Swap the two.").for_option("goal_upper"))
        }
        (lower, upper) => Ok(Goal { lower, upper }),
    }
}

/// The position of the season to project.
fn chosen_season(options: &Options, seasons: &[Season], start: i32) -> Result<usize> {
    let dated = options.date("through").and_then(|date| Some(date.year? - i32::from(date.season_day() < start)));
    let given = options.optional_number("year").map(|year| (year as i32, "year"));
    let Some((year, option)) = given.or(dated.map(|year| (year, "through"))) else { return Ok(seasons.len() - 1) };
    seasons.iter().position(|season| season.year.is_none_or(|own| own == year)).ok_or_else(|| {
        Error::new(format!("There are no counts for {year}."), "Give a year that is in the table.").for_option(option)
    })
}

fn is_running(options: &Options, seasons: &[Season], chosen: usize, report: &mut Report) -> bool {
    if options.text("status") != "auto" {
        return options.text("status") == "running";
    }
    let (season, earlier) =
        (&seasons[chosen], seasons[..chosen].iter().filter(|one| is_usable(one)).collect::<Vec<_>>());
    let running =
        chosen + 1 == seasons.len() && !earlier.is_empty() && average_share(&earlier, season.last()) < NEARLY_OVER;
    if running {
        let (name, last) = (season.name(), Format::Day.text(season.last().into()));
        report
            .note(format!("The counts of {name} stop on {last}, so it is taken as under way and has no midpoint yet."));
    }
    running
}

/// The counts to project from, if a projection is called for.
fn current(options: &Options, season: &Season, start: i32, running: bool) -> Result<Option<Season>> {
    let Some(through) = options.date("through") else { return Ok(running.then(|| season.clone())) };
    let day = through.season_day() + if through.season_day() < start { 365 } else { 0 };
    season.through(day).map(Some).ok_or_else(|| {
        let remedy = format!("Give {} or later.", Format::Day.text(season.first.into()));
        Error::new(format!("It is before the first count of {}.", season.name()), remedy).for_option("through")
    })
}
