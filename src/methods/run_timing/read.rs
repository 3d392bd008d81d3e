//! Which season is under way, and what it is to be measured against.

use crate::error::{Error, Result};
use crate::fishery::daily::season::{Season, average_share};
use crate::method::Options;
use crate::report::{Format, Report};

pub(super) const FEWEST_DAYS: usize = 3;

/// The latest season is still under way if it stops before the others had, on average, passed this share.
pub(super) const NEARLY_OVER: f64 = 0.97;

pub(super) fn is_usable(season: &Season) -> bool {
    season.total() > 0.0 && season.days().count() >= FEWEST_DAYS
}

pub(super) fn goal(options: &Options) -> Result<Goal> {
    match (options.optional_number("goal_lower"), options.optional_number("goal_upper")) {
        (Some(lower), Some(upper)) if upper < lower => {
            Err(Error::new("It is below the lower end of the goal.", "Swap the two.").for_option("goal_upper"))
        }
        (lower, upper) => Ok(Goal { lower, upper }),
    }
}

/// The position of the season to project.
pub(super) fn chosen_season(options: &Options, seasons: &[Season], start: i32) -> Result<usize> {
    let dated = options.date("through").and_then(|date| Some(date.year? - i32::from(date.season_day() < start)));
    let given = options.optional_number("year").map(|year| (year as i32, "year"));
    let Some((year, option)) = given.or(dated.map(|year| (year, "through"))) else { return Ok(seasons.len() - 1) };
    seasons.iter().position(|season| season.year.is_none_or(|own| own == year)).ok_or_else(|| {
        Error::new(format!("There are no counts for {year}."), "Give a year that is in the table.").for_option(option)
    })
}

pub(super) fn is_running(options: &Options, seasons: &[Season], chosen: usize, report: &mut Report) -> bool {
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
pub(super) fn current(options: &Options, season: &Season, start: i32, running: bool) -> Result<Option<Season>> {
    let Some(through) = options.date("through") else { return Ok(running.then(|| season.clone())) };
    let day = through.season_day() + if through.season_day() < start { 365 } else { 0 };
    season.through(day).map(Some).ok_or_else(|| {
        let remedy = format!("Give {} or later.", Format::Day.text(season.first.into()));
        Error::new(format!("It is before the first count of {}.", season.name()), remedy).for_option("through")
    })
}

pub(super) struct Goal {
    pub lower: Option<f64>,
    pub upper: Option<f64>,
}
