//! Run timing from daily counts, with missed days estimated and a season under way projected.

mod estimator;
mod options;
mod outlook;
mod preseason;
mod read;
mod results;
pub(super) mod spec;

use crate::error::Result;
use crate::fishery::daily;
use crate::fishery::daily::calendar::Calendar;
use crate::fishery::daily::gaps::{Filled, Filler};
use crate::fishery::daily::season::Season;
use crate::method::Inputs;
use crate::report::Report;
use crate::text::sentence_list;
use options::MissedDays;
use read::{FEWEST_DAYS, chosen_season, current, goal, is_running, is_usable};

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (options, table) = (&inputs.options, inputs.table("counts")?);
    let goal = goal(options)?;
    let start = report.hear(|findings| daily::read::start(options, table, findings));
    let calendar = Calendar::new(start, table, options.optional_number("year").map(|year| year as i32));
    let mut seasons = report.hear(|findings| daily::read::seasons(table, options, calendar, findings))?;
    report.hear(|findings| daily::zeros::doubt(seasons.iter_mut(), calendar, table, options, findings));
    if options.is(MissedDays::Zero) {
        seasons.iter_mut().flat_map(|season| &mut season.counts).for_each(|count| *count = count.or(Some(0.0)));
    }
    report.hear(|findings| read::drop_days_to_come(options, table, &mut seasons, calendar, findings));
    let chosen = chosen_season(options, &seasons, start)?;
    let running = report.hear(|findings| is_running(options, table, &seasons, chosen, calendar, findings));
    let mut filler = Filler::new(&seasons, inputs.level());
    let mut fill = |season: &Season| filler.fill(season).common(calendar.of(season.year));
    let (mut finished, mut unusable) = (Vec::new(), Vec::new());
    for (_, season) in seasons.iter().enumerate().filter(|(at, _)| !(running && *at == chosen)) {
        if is_usable(season) { finished.push(fill(season)) } else { unusable.push(season.name()) }
    }
    let current = current(options, &seasons[chosen], calendar, running)?.map(|season| fill(&season));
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
        outlook::write(report, current, &past, &goal, preseason::Preseason::read(options)?, inputs.level());
    }
    results::write(report, &finished, current.is_none());
    results::write_gaps(report, &finished.iter().chain(current.iter().filter(|_| running)).collect::<Vec<&Filled>>());
    let asked = finished.iter().find(|one| one.season.year == seasons[chosen].year);
    report.figures.extend(current.as_ref().or(asked).map(results::daily));
    results::hand_on(report, &finished);
    if options.switch("hindcast") {
        outlook::write_hindcast(report, &complete, inputs.level());
    }
    Ok(())
}
