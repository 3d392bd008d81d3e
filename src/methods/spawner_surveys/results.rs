//! Escapements, their plots, and what the surveys may have missed.

use super::estimator::{Outcome, Tried};
use super::options::Expansion;
use super::read::{Design, Series, Survey};
use super::scatter::ASSUMED;
use crate::error::Result;
use crate::fishery::streams::{self, StreamYear};
use crate::fishery::yearly::digits;
use crate::handoff::Handoff;
use crate::method::OneOf;
use crate::order::distinct;
use crate::report::Format::{Count, Day, Fixed};
use crate::report::{Axis, Figure, Layer, Report, Reported, ResultTable};
use crate::text::sentence_list;

/// A first or last count above this share of the peak has missed an end of the run.
const UNFINISHED: f64 = 0.25;
const MOST_PLOTTED: usize = 60;

type Done<'a> = (&'a Series<'a>, Outcome);

pub(super) fn write(report: &mut Report, design: &Design, all: &[Series], outcomes: Vec<Tried>) -> Result<()> {
    let (mut done, mut failed) = (Vec::new(), Vec::new());
    for (series, outcome) in all.iter().zip(outcomes) {
        match outcome {
            Ok(outcome) => done.push((series, outcome)),
            Err(why) => failed.push((series, why)),
        }
    }
    if let Some((series, (problem, remedy))) = failed.first() {
        let (label, other) = if series.surveys.len() > 1 {
            ("Use trapezoids", Expansion::Trapezoid)
        } else {
            ("Expand the peak count", Expansion::Peak)
        };
        if done.is_empty() {
            return Err(series.surveys[0].row.error("live", problem, *remedy).offering(vec![other.choice(label)]));
        }
        let names = sentence_list(failed.iter().map(|(series, _)| series.place.title()));
        report.warn(format!("There is no estimate for {names}. {problem} {remedy}"));
    }
    let sizes: Vec<(StreamYear, f64)> =
        done.iter().map(|(series, own)| (series.place, own.escapement.value())).collect();
    let leading = streams::leading(&sizes);
    let lead = &done[leading[0]];
    let among = sizes.iter().filter(|(place, _)| place.year == lead.0.place.year).count();
    report.summary = streams::summary(report, "escapement", lead.0.place, &escapement(lead), among);
    report.summary += caveat(design, lead);
    report.step(format!("The escapement of {}", lead.0.place.title()), &lead.1.working);

    let has_weirs = all.iter().any(|series| series.weir.is_some());
    let columns =
        ["Stream and year", "Surveys", "Peak count", "Fish-days", "Escapement", "SE", "Lower", "Upper", "Weir"];
    let mut table = ResultTable::new("escapement", "Escapement", &columns[..8 + usize::from(has_weirs)])
        .note(format!("Lower and upper bound the {} interval.", report.level_text()));
    for (at, one @ (series, own)) in done.iter().enumerate() {
        let (fish, fish_days) = (escapement(one), own.fish_days.as_ref());
        let counts =
            [Some(series.surveys.len() as f64), Some(series.peak().seen), fish_days.map(|days| days.0.value())];
        let numbers = counts
            .into_iter()
            .chain([Some(fish.value), fish.se, fish.lower, fish.upper])
            .chain(has_weirs.then_some(series.weir));
        table.push([series.place.cell()].into_iter().chain(numbers.map(|number| Count.cell(number))));
        report.add(series.place.keyed(fish).headline(leading.contains(&at)));
        if let Some((days, interval)) = fish_days {
            report
                .add(series.place.keyed(Reported::of("fish_days", "Fish-days", days, Count).with_interval(*interval)));
        }
    }
    report.tables.push(table);
    for at in leading.iter().copied().chain((0..done.len()).rev().filter(|at| !leading.contains(at))).take(MOST_PLOTTED)
    {
        figures(report, &done[at], at + 1);
    }
    warn(report, design, &done);
    done.retain(|one| !is_unsound(design, one));
    let escapements: Vec<_> = done.iter().map(|(series, own)| (series.place, own.escapement.clone())).collect();
    streams::hand_on(report, &escapements, &all.iter().map(|series| series.place).collect::<Vec<_>>());
    streams::mark_as_surveyed(report);
    report.handoffs.extend(to_index(&done));
    Ok(())
}

/// The first and last counts, as shares of the highest.
fn ends(series: &Series) -> [f64; 2] {
    [0, series.surveys.len() - 1].map(|at| series.surveys[at].fish() / series.peak().fish())
}

/// A lone count is given as the peak, so nothing shows that it is not.
fn misses_peak(series: &Series, own: &Outcome) -> bool {
    let span = series.surveys[0].day..=series.surveys[series.surveys.len() - 1].day;
    let is_outside = own.curve.as_ref().is_some_and(|(bell, _)| !span.contains(&bell.0[1]));
    series.surveys.len() > 1 && (ends(series).contains(&1.0) || is_outside)
}

fn has_gap_at_peak(series: &Series) -> bool {
    let is_gap = |pair: &[Survey]| {
        pair[1].day - pair[0].day > 1.5 * series.life.value()
            && pair.iter().any(|survey| survey.day == series.peak().day && survey.seen > 0.0)
    };
    series.surveys.windows(2).any(is_gap)
}

fn is_unsound(design: &Design, (series, own): &Done) -> bool {
    design.curve != Expansion::Peak && (misses_peak(series, own) || own.interval.upper.is_infinite())
}

/// The chief reason that the headline's interval may not hold, as a sentence to follow it.
fn caveat(design: &Design, (series, own): &Done) -> &'static str {
    match series.has_se {
        _ if series.peak().seen == 0.0 => "",
        _ if misses_peak(series, own) || (design.curve != Expansion::Peak && has_gap_at_peak(series)) => {
            " The surveys may have missed the peak, so it may be far off."
        }
        _ if own.escapement.value() < series.peak().seen => " That is fewer than were seen at once, so it is too low.",
        [false, false] => " The interval leaves out the error of stream life and observer efficiency.",
        [false, true] => " The interval leaves out the error of stream life.",
        [true, false] => " The interval leaves out the error of observer efficiency.",
        [true, true] => "",
    }
}

fn escapement((series, own): &Done) -> Reported {
    // The fish seen at once were there, unless observers overcount.
    let seen = series.peak().seen.min(own.escapement.value());
    let estimate = Reported::of("escapement", "Escapement", &own.escapement, Count).rough();
    let estimate = if own.escapement.se() > 0.0 { estimate } else { estimate.with_se(f64::NAN) };
    if own.interval.upper > 0.0 { estimate.with_interval(own.interval.within(seen, f64::INFINITY)) } else { estimate }
}

fn figures(report: &mut Report, (series, own): &Done, number: usize) {
    let (title, surveys) = (series.place.title(), &series.surveys);
    let mut outline = own.outline.clone();
    if let Some((bell, _)) = &own.curve {
        let (centre, reach) = (bell.0[1], 3.0 * bell.0[2].exp());
        let (from, to) = ((centre - reach).min(surveys[0].day), (centre + reach).max(surveys[surveys.len() - 1].day));
        outline.extend((0..=60).map(|step| from + (to - from) * f64::from(step) / 60.0).map(|day| (day, bell.at(day))));
    }
    let caption = if outline.is_empty() {
        "Each point is a survey."
    } else {
        "Each point is a survey, and the area under the line is the fish-days."
    };
    let layers = [
        Layer::line("Curve", outline.into_iter().map(|(day, fish)| (series.calendar.place(day), fish))),
        Layer::points("Surveys", surveys.iter().map(|survey| (series.calendar.place(survey.day), survey.fish()))),
    ];
    let (x, y) = (Axis::new("Date", Day), Axis::new("Live fish", Count).from_zero());
    report.figures.push(
        Figure::new(format!("surveys-{number}"), format!("Surveys of {title}"), caption, x, y)
            .group("Surveys")
            .layers(layers),
    );
    if let Some((_, profile)) = &own.curve {
        let (what, level) = (format!("fish-days of {title}"), report.level_text());
        report.figures.push(Figure::profile(
            format!("profile-{number}"),
            &what,
            Axis::new("Fish-days", Count),
            profile,
            &level,
        ));
    }
}

fn warn(report: &mut Report, design: &Design, done: &[Done]) {
    let which = |test: &dyn Fn(&Series, &Outcome) -> bool| {
        sentence_list(done.iter().filter(|(series, own)| test(series, own)).map(|one| one.0.place.title()))
    };
    let is_area = design.curve != Expansion::Peak;
    let unfinished =
        |side: usize| which(&|series, own| is_area && !misses_peak(series, own) && ends(series)[side] > UNFINISHED);
    let assumed = format!(
        " cannot be measured from so few surveys, or with no peak, so each is given a CV of {}.",
        Fixed(1).text(ASSUMED.0)
    );
    for (names, before, after) in [
        (
            which(&misses_peak),
            "The surveys of",
            " may have missed the peak, since the counts are highest at one end. The estimate may be far off, whatever its interval says.",
        ),
        (
            unfinished(0),
            "The surveys of",
            " missed the start of the run: the first count is over a quarter of the peak. The fish before it are a guess.",
        ),
        (
            unfinished(1),
            "The surveys of",
            " missed the end of the run: the last count is over a quarter of the peak. The fish after it are a guess.",
        ),
        (
            which(&|series, _| is_area && has_gap_at_peak(series)),
            "Next to the highest count of",
            ", surveys are over one and a half stream lives apart, so the peak may have come and gone unseen.",
        ),
        (
            which(&|series, own| own.escapement.value() < series.peak().seen),
            "The estimate for",
            " is under the fish seen on one survey. The stream life or efficiency is too large, or the surveys too few.",
        ),
        (
            which(&|series, own| {
                is_area && series.weir.is_some_and(|weir| (own.escapement.value() / weir).ln().abs() > 2f64.ln())
            }),
            "The estimate for",
            " is over twice its weir count, or under half of it. Check the stream life and observer efficiency, and prefer the weir.",
        ),
        (
            which(&|_, own| own.interval.upper.is_infinite()),
            "The counts of",
            " are too few or too scattered to fix the curve's width, so they set no upper limit, which the SE does not show. Trapezoids need no width.",
        ),
        (
            sentence_list(done.iter().filter(|one| is_unsound(design, one)).map(|one| one.0.place.title())),
            "The estimate for",
            " is too doubtful to hand on, so the next steps leave it out.",
        ),
        (which(&|_, own| own.is_error_assumed), "The error of the counts of", &assumed),
        (
            which(&|series, own| !is_area && own.escapement.se() == 0.0 && series.peak().seen > 0.0),
            "The expansion factor for",
            " has no SE, so there is no interval. Such factors vary greatly from year to year.",
        ),
    ] {
        if !names.is_empty() {
            report.warn(format!("{before} {names}{after}"));
        }
    }
    let exact = ["stream life", "observer efficiency"]
        .into_iter()
        .enumerate()
        .filter(|(at, _)| done.iter().any(|one| !one.0.has_se[*at]));
    if let exact @ [_, ..] = &exact.map(|(_, name)| name).collect::<Vec<_>>()[..] {
        report.warn(format!(
            "No SE is given for {}, so the intervals leave out what is often the largest error.",
            exact.join(" or ")
        ));
    }
}

/// Where some stream lacks some year.
fn to_index(done: &[Done]) -> Option<Handoff> {
    // The index adds the streams' errors as independent, so each goes with its part of the year's variance.
    let row = |(series, own): &Done| {
        let year = done.iter().filter(|one| one.0.place.year == series.place.year);
        let se = year.map(|one| one.1.escapement.covariance(&own.escapement)).sum::<f64>().max(0.0).sqrt();
        Some(vec![
            series.place.year?.to_string(),
            series.place.stream?.into(),
            digits(own.escapement.value()),
            digits(se),
        ])
    };
    let rows: Vec<Vec<String>> = done.iter().map(row).collect::<Option<_>>()?;
    let [years, streams] = [0, 1].map(|column| distinct(rows.iter().map(|row| row[column].as_str())).len());
    let header = ["year", "stream", "count", "count_se"].map(String::from).to_vec();
    (years * streams > rows.len()).then(|| {
        Handoff::new("Fill in the missed streams", "escapement-index")
            .table("counts", [header].into_iter().chain(rows))
            .option("counts.column.count_se", "count_se")
    })
}
