//! Which season is under way, and what it is to be measured against.

use crate::choice::Choice;
use crate::error::{Error, Result};
use crate::fishery::daily::calendar::{Calendar, Start};
use crate::fishery::daily::season::{Season, Status, average_share};
use crate::fishery::daily::zeros::last_counted;
use crate::fishery::goals::options::goal_ends;
use crate::method::Options;
use crate::report::Findings;
use table::Table;

pub(super) const FEWEST_DAYS: usize = 3;

/// The latest season is still under way if it stops before the others had, on average, passed this share.
pub(super) const NEARLY_OVER: f64 = 0.97;

pub(super) fn is_usable(season: &Season) -> bool {
    season.total() > 0.0 && season.days().count() >= FEWEST_DAYS
}

pub(super) fn goal(options: &Options) -> Result<Goal> {
    goal_ends(options, "goal_upper").map(|(lower, upper)| Goal { lower, upper })
}

/// The position of the season to project.
pub(super) fn chosen_season(options: &Options, seasons: &[Season], start: Start) -> Result<usize> {
    let dated = options.date("through").and_then(|date| Some(start.year(date, date.year?)));
    let given = options.optional_number("year").map(|year| (year as i32, "year"));
    let Some((year, option)) = given.or(dated.map(|year| (year, "through"))) else { return Ok(seasons.len() - 1) };
    seasons.iter().position(|season| season.year.is_none_or(|own| own == year)).ok_or_else(|| {
        Error::new(format!("There are no counts for {year}."), "Give a year that is in the table.")
            .for_option(option)
            .offering(
                seasons
                    .iter()
                    .rev()
                    .filter(|_| option == "year")
                    .map(|season| Choice::setting(season.name(), option, season.year))
                    .collect(),
            )
    })
}

pub(super) fn is_running(
    options: &Options,
    table: &Table,
    seasons: &[Season],
    chosen: usize,
    calendar: Calendar,
    findings: &mut Findings,
) -> bool {
    if !options.is(Status::Auto) {
        return options.is(Status::Running);
    }
    let (season, earlier) =
        (&seasons[chosen], seasons[..chosen].iter().filter(|one| is_usable(one)).collect::<Vec<_>>());
    let running =
        chosen + 1 == seasons.len() && !earlier.is_empty() && average_share(&earlier, season.last()) < NEARLY_OVER;
    if running {
        let (name, last) = (season.name(), calendar.of(season.year).date(season.last()));
        findings
            .note(format!("The counts of {name} stop on {last}, so it is taken as under way and has no midpoint yet."));
    } else if chosen + 1 == seasons.len()
        && earlier.is_empty()
        && options.date("through").is_none()
        && ends_at_its_peak(season)
    {
        let choices = [("It is finished", "finished"), ("It is under way", "running")]
            .map(|(label, status)| Choice::setting(label, "status", status));
        let message =
            format!("The counts of {} stop near their peak, but it is read as a finished season.", season.name());
        findings.ask(table.name(), table.question(&message, choices.into()));
    }
    running
}

fn ends_at_its_peak(season: &Season) -> bool {
    let (peak, last) = (season.days().map(|(_, count)| count).fold(0.0, f64::max), season.last());
    let mean = season.total() / season.counts.len() as f64;
    season.days().count() >= 7 && season.total() - season.total_through(last - 3) > (1.5 * peak).max(3.3 * mean)
}

/// Cuts the latest season at its last real count.
pub(super) fn drop_days_to_come(
    options: &Options,
    table: &Table,
    seasons: &mut [Season],
    calendar: Calendar,
    findings: &mut Findings,
) {
    let Some((latest, past)) = seasons.split_last_mut().filter(|_| !options.is(Status::Finished)) else {
        return;
    };
    let last = last_counted(
        latest,
        &past.iter().filter(|season| is_usable(season)).collect::<Vec<_>>(),
        calendar.of(latest.year),
        table,
        findings,
    );
    *latest = latest.through(last).unwrap_or(latest.clone());
}

/// The counts to project from, if a projection is called for.
pub(super) fn current(options: &Options, season: &Season, calendar: Calendar, running: bool) -> Result<Option<Season>> {
    let Some(through) = options.date("through") else { return Ok(running.then(|| season.clone())) };
    let own = calendar.of(season.year);
    season.through(own.day(through)).map(Some).ok_or_else(|| {
        let remedy = format!("Give {} or later.", own.date(season.first));
        Error::new(format!("It is before the first count of {}.", season.name()), remedy).for_option("through")
    })
}

pub(super) struct Goal {
    pub lower: Option<f64>,
    pub upper: Option<f64>,
}
