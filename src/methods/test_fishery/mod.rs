//! In-season run projection from a test fishery. Equation numbers are those of Dupuis, Willette and Barclay (2016).

mod calibration;
mod curve;
mod estimator;
mod figures;
mod history;
mod management;
mod parts;
mod past_figures;
mod past_runs;
mod postseason;
mod read;
mod replay;
mod results;
mod sets;
#[cfg(test)]
mod simulation;
pub(super) mod spec;
mod stocks;
mod timing_fit;
mod weighted;

use crate::error::{Error, Result};
use crate::fishery::daily::season::Season;
use crate::method::Inputs;
use crate::order::Order;
use crate::report::Format::{Count, Day, Fixed};
use crate::report::{Report, Reported, ResultTable};
use calibration::Calibration;
use curve::{Curve, PastYear};
use history::History;
use management::Management;
use parts::{Parts, RunToDate};
use postseason::Postseason;
use read::Record;
use replay::FEWEST_DAYS;
use results::Outlook;
use table::Date;

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (options, interpolate) = (&inputs.options, inputs.options.switch("interpolate"));
    let table = inputs.table("cpue")?;
    let record = report.hear(|findings| Record::read(table, options, findings))?;
    let fished = fished(inputs, &record, report)?;
    report.hear(|findings| record.flag_missed(fished.last(), table, options, findings));
    let season = record.season(fished.last(), interpolate).unwrap_or(fished);
    let origin = options.date("day_one").map_or(0, |date| date.season_day() - 1);
    let (curves, history) = read_curves(inputs, origin, report)?;
    let parts =
        inputs.optional("run_parts").map(|table| Parts::read(table, options.number("unmonitored"))).transpose()?;
    let management =
        Management::new(options, run_to_date(inputs, parts.as_ref(), season.last(), report)?, season.total())?;

    let whole = record.season(i32::MAX, interpolate).unwrap_or(season.clone());
    let printed = record.printed_cumulative.clone().filter(|_| !interpolate);
    let cumulative = printed.unwrap_or_else(|| whole.cumulative().collect());
    let postseason = Postseason { season: &whole, cumulative, curves: &curves, origin: origin.into() };
    let adjusted = postseason.adjusted(options, parts.as_ref(), report)?;
    let looks_back = adjusted.is_some() && options.date("through").is_none();

    let hindcasts = history.as_ref().map(|history| history.hindcasts(inputs, season.last())).unwrap_or_default();
    let calibration = Calibration::new(if options.switch("calibrate") { &hindcasts } else { &[] }, inputs.level());
    project(report, &season, &curves, management.as_ref(), &calibration, !looks_back);
    report.figures.push(figures::cpue(&record, &season));
    postseason.write_midpoints(report);
    if let Some(adjusted) = adjusted {
        postseason.write(report, adjusted, inputs.level(), looks_back);
        if let Some(management) = management.filter(|_| season.last() == whole.last()) {
            let total = Reported::new(
                "adjusted_total_run",
                "Total run from the adjusted CPUE",
                management.run.at(adjusted),
                Count,
            );
            report.add(total.rough().headline(looks_back));
        }
    }
    if let Some(table) = inputs.optional("proportions") {
        stocks::write(report, table, &record, inputs.level())?;
    }
    if let Some(history) = &history {
        history.write_hindcast(report, &hindcasts, &calibration, season.last());
    }
    let (mut projected, mut known) = (Vec::new(), curves);
    if let Some(table) = inputs.optional("past_runs") {
        for fitted in history.iter().flat_map(History::curves) {
            known.extend(known.iter().all(|one| one.year != fitted.year).then_some(fitted));
        }
        let runs;
        (runs, projected) = past_runs::read(table, &known, &hindcasts)?;
        past_figures::regression(report, &runs, &known);
    }
    let years = past_runs::nearest(&projected, season.last());
    past_runs::write_errors(report, &years);
    report.figures.extend(past_figures::errors(&projected, &years, &hindcasts));
    report.tables.order_by_key(|table| table.folded);
    Ok(())
}

/// The curves that were given, or else those fitted to past seasons.
fn read_curves(inputs: &Inputs, origin: i32, report: &mut Report) -> Result<(Vec<PastYear>, Option<History>)> {
    let listed = inputs.optional("curves").map_or(Ok(Vec::new()), |table| curve::read(table, origin))?;
    let history = inputs
        .optional("past_seasons")
        .map(|table| report.hear(|findings| History::read(table, inputs, &listed, findings)))
        .transpose()?;
    Ok((history.as_ref().filter(|_| listed.is_empty()).map_or(listed, History::curves), history))
}

/// `leads` puts the projection in the headlines.
fn project(
    report: &mut Report,
    season: &Season,
    curves: &[PastYear],
    management: Option<&Management>,
    calibration: &Calibration,
    leads: bool,
) {
    let past = other_years(curves, season.year, report);
    write_record(report, season, past.is_empty());
    let Some(average_midpoint) = curve::average_midpoint(curves).filter(|_| !past.is_empty()) else { return };
    let shapes: Vec<Curve> = past.iter().map(|one| one.curve).collect();
    let mut days = replay::replay(season, &shapes, management.and_then(|management| management.forecast), &|_| true);
    days.iter_mut().for_each(|one| one.weighted.stretch = calibration.stretch(season.year, one.day).unwrap_or(1.0));
    let Some((today, earlier)) = days.split_last() else { return };
    let outlook = Outlook { season, past: &past, earlier, today, management, average_midpoint, level: report.level() };
    outlook.write(report, leads);
    outlook.tell_calibration(report, calibration.stretch(season.year, today.day));
    report.figures.extend([figures::best_curves(&outlook), figures::day_by_day(&outlook, &report.level_text())]);
}

/// The days fished through the chosen date, which are enough to project from.
fn fished(inputs: &Inputs, record: &Record, report: &mut Report) -> Result<Season> {
    let (table, through) = (inputs.table("cpue")?, inputs.options.date("through"));
    let day = through.map_or(i32::MAX, Date::season_day);
    let (by, later) = through.map(|date| (format!(" through {date}"), ", or choose a later date")).unwrap_or_default();
    let Some(season) = record.season(day, false).filter(|season| season.days().count() >= FEWEST_DAYS) else {
        return Err(table.error(
            format!("There are too few days fished{by}."),
            format!("Give at least {FEWEST_DAYS} days{later}."),
        ));
    };
    if season.total() == 0.0 {
        return Err(table.error(
            format!("Every CPUE{by} is zero, so there is nothing to project from."),
            format!("Wait for the first catch{later}."),
        ));
    }
    if through.is_some() && season.last() < day {
        let last = Day.text(season.last().into());
        report.warn(format!(
            "The last day fished{by} is {last}, so the projection is for that day. The run to date should be too."
        ));
    }
    Ok(season)
}

fn run_to_date(inputs: &Inputs, parts: Option<&Parts>, day: i32, report: &mut Report) -> Result<Option<RunToDate>> {
    if let Some(total) = inputs.options.optional_number("run_to_date") {
        if parts.is_some() {
            report.warn(
                "The run to date that was typed in is used, and not the one from its parts. Clear it to use them.",
            );
        }
        return Ok(Some(RunToDate { total, accounted: total }));
    }
    match parts.map(|parts| parts.run_to_date(day, report)) {
        Some(run) if run.total == 0.0 => {
            let problem = format!("It has no fish through {}.", Day.text(day.into()));
            Err(Error::new(problem, "Add the harvest and escapement so far.").in_table("run_parts"))
        }
        run => Ok(run),
    }
}

/// A season's own curve would fit it best for knowing how it ended.
fn other_years(curves: &[PastYear], year: Option<i32>, report: &mut Report) -> Vec<PastYear> {
    let past: Vec<PastYear> = curves.iter().filter(|one| Some(one.year) != year).cloned().collect();
    match year {
        _ if past.is_empty() => report.note("There is no projection without the timing curves of other years."),
        Some(year) if past.len() < curves.len() => {
            report.note(format!("The curve for {year} is left out of its own projection."))
        }
        None => report.warn(
            "The dates have no year. If this season's own curve is among the curves, give the year to leave it out.",
        ),
        Some(_) => {}
    }
    past
}

fn write_record(report: &mut Report, season: &Season, leads: bool) {
    let mut table = ResultTable::new("cpue", "Daily CPUE", ["Date", "CPUE", "Cumulative"]).folded();
    for ((day, cpue), (_, cumulative)) in season.days().zip(season.cumulative()) {
        table.push([Day.cell(f64::from(day)), Fixed(1).cell(cpue), Fixed(1).cell(cumulative)]);
    }
    report.tables.push(table);
    let sum = format!("sum of {} days = {}", season.days().count(), Fixed(1).text(season.total()));
    report.step("Cumulative CPUE", sum);
    report.add(Reported::new("cumulative_cpue", "Cumulative CPUE", season.total(), Count).headline(leads));
    report.summary =
        format!("The cumulative CPUE through {} is {}.", Day.text(season.last().into()), Count.text(season.total()));
}
