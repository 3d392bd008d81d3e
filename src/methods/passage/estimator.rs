//! Each season's passage, with its missed days filled in.

use super::curves::{Curves, Fill};
use super::netting::Period;
use super::sampling::{Counted, Sampled};
use crate::fishery::daily::calendar::Start;
use crate::fishery::daily::gaps::Filler;
use crate::fishery::daily::season::{Season, Status};
use crate::fishery::daily::series::last_counted;
use crate::method::{Inputs, OneOf};
use crate::report::{Format, Report};
use crate::stats::interval::{Interval, z};
use table::Date;

/// The latest season is under way if it stops before this share of the usual run.
const NEARLY_OVER: f64 = 0.97;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Sampling,
    Netting,
    Hours,
    Line,
    Curve,
}

/// One independent error in a season's total, with the fish filled in, if any, that it is of.
pub(super) struct Part {
    pub source: Source,
    pub fish: f64,
    pub se: f64,
    /// How far the interval reaches below and above.
    reach: [f64; 2],
    pub is_measured: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Day {
    pub day: i32,
    pub counted: f64,
    pub filled: f64,
    pub is_missed: bool,
    /// Of this day alone.
    pub variance: f64,
    /// Its part of the season's variance, which is more where days share an error.
    pub share_of_variance: f64,
}

pub(super) struct Passage {
    pub name: String,
    pub year: Option<i32>,
    pub days: Vec<Day>,
    pub parts: Vec<Part>,
    pub sampled: Option<Sampled>,
    pub is_running: bool,
    start: Start,
    level: f64,
}

impl Passage {
    /// "2025-07-03", or "3 Jul" in a season with no year.
    pub fn date(&self, day: i32) -> String {
        let date = Date::from_season_day(day);
        let year = self.year.map(|year| year + i32::from(self.start.wraps(date)));
        year.map_or(date.to_string(), |year| format!("{year}-{:02}-{:02}", date.month, date.day))
    }

    pub fn counted(&self) -> f64 {
        self.days.iter().map(|day| day.counted).sum()
    }

    pub fn filled(&self) -> f64 {
        self.days.iter().fold(0.0, |sum, day| sum + day.filled)
    }

    pub fn total(&self) -> f64 {
        self.counted() + self.filled()
    }

    pub fn se(&self, sources: &[Source]) -> f64 {
        self.parts.iter().filter(|part| sources.contains(&part.source)).fold(0.0, |sum, part| part.se.hypot(sum))
    }

    /// The errors are independent, so the distances to their limits add in quadrature.
    pub fn interval(&self, value: f64, sources: &[Source]) -> Interval {
        let parts = || self.parts.iter().filter(|part| sources.contains(&part.source));
        let [below, above] = [0, 1].map(|side| parts().fold(0.0, |sum, part| part.reach[side].hypot(sum)));
        let method = match parts().any(|part| matches!(part.source, Source::Line | Source::Curve)) {
            true if parts().all(|part| part.is_measured) => "errors made on hidden known days",
            true => "an assumed error for a gap",
            false => "normal approximation",
        };
        Interval::new(((value - below).max(value.min(0.0)), value + above), method)
    }

    fn day(&mut self, day: i32) -> &mut Day {
        let at = self.days.partition_point(|one| one.day < day);
        if self.days.get(at).is_none_or(|one| one.day != day) {
            self.days.insert(at, Day { day, is_missed: true, ..Day::default() });
        }
        &mut self.days[at]
    }

    fn add_normal(&mut self, source: Source, fish: f64, variance: f64, is_measured: bool) {
        let se = variance.sqrt();
        self.parts.extend((se > 0.0 || fish != 0.0).then_some(Part {
            source,
            fish,
            se,
            reach: [z(self.level) * se; 2],
            is_measured,
        }));
    }

    /// Spreads one error over some days, in proportion to their fish.
    fn spread(&mut self, days: &[(i32, f64)], se: f64) {
        let all: f64 = days.iter().map(|(_, fish)| fish.abs()).sum();
        for &(day, fish) in days {
            let (share, day) = (if all > 0.0 { fish.abs() / all } else { 1.0 / days.len() as f64 }, self.day(day));
            day.variance += (share * se).powi(2);
            day.share_of_variance += share * se * se;
        }
    }

    fn add_fill(&mut self, source: Source, Fill { days, se, interval, is_measured }: Fill) {
        let fish: f64 = days.iter().map(|(_, fish)| fish).sum();
        days.iter().for_each(|&(day, fish)| self.day(day).filled = fish);
        self.spread(&days, se);
        self.parts.push(Part { source, fish, se, reach: [fish - interval.lower, interval.upper - fish], is_measured });
    }

    /// Adds the error of each period's share, which bears on its filled days too.
    pub fn add_netting(&mut self, periods: &[Period]) {
        let mut from = i32::MIN;
        for Period { until, share, se, counted } in periods {
            let missed =
                self.days.iter().filter(|day| day.is_missed && *share > 0.0 && (from..=*until).contains(&day.day));
            let days: Vec<(i32, f64)> =
                missed.map(|day| (day.day, day.filled / share)).chain(counted.iter().copied()).collect();
            let error = se * days.iter().map(|(_, fish)| fish).sum::<f64>().abs();
            self.spread(&days, error);
            self.add_normal(Source::Netting, 0.0, error * error, true);
            from = until.saturating_add(1);
        }
    }
}

pub(super) fn fill(counted: &[Counted], start: Start, inputs: &Inputs, report: &mut Report) -> Vec<Passage> {
    let (options, level) = (&inputs.options, inputs.level());
    let mut seasons: Vec<Season> = counted.iter().map(|one| one.season.clone()).collect();
    if let (Some((latest, past)), Ok(table)) = (seasons.split_last_mut(), inputs.table("counts"))
        && !options.is(Status::Finished)
        && counted[0].sampled.is_none()
        && inputs.optional("netting").is_none()
    {
        let past: Vec<&Season> = past.iter().filter(|season| season.total() > 0.0).collect();
        *latest = latest
            .through(report.hear(|findings| last_counted(latest, &past, table, findings)))
            .unwrap_or(latest.clone());
    }
    let (curves, mut filler) = (Curves::new(&seasons), Filler::new(&seasons, level));
    let is_running = is_running(&seasons, curves.as_ref(), inputs, report);
    let longest = options.number("longest_short_gap") as usize;
    let passage = |(at, season): (usize, &Season)| {
        let Counted { hours, sampled, .. } = &counted[at];
        let days = season.days().map(|(day, counted)| Day { day, counted, ..Day::default() }).collect();
        let is_running = is_running && at + 1 == seasons.len();
        let (name, year, sampled) = (season.name(), season.year, sampled.clone());
        let mut passage = Passage { name, year, days, parts: Vec::new(), sampled, is_running, start, level };
        season.variances.iter().for_each(|&(day, variance)| passage.spread(&[(day, 1.0)], variance.sqrt()));
        passage.add_normal(Source::Sampling, 0.0, season.se().powi(2), true);
        for &(day, fish, variance) in hours {
            passage.spread(&[(day, 1.0)], variance.sqrt());
            let day = passage.day(day);
            (day.counted, day.filled) = (day.counted - fish, fish);
        }
        let (fish, variance) = hours.iter().fold((0.0, 0.0), |sum, hour| (sum.0 + hour.1, sum.1 + hour.2));
        passage.add_normal(
            Source::Hours,
            fish,
            variance,
            passage.sampled.as_ref().is_none_or(|own| !own.is_pattern_assumed),
        );

        let lined = filler.fill(season);
        let days_of = |first: i32, days: usize| first..first + days as i32;
        let by_curve = curves.as_ref().and_then(|curves| {
            let is_end = |day: &i32| {
                options.switch("fill_ends") && (*day < season.first || (*day > season.last() && !is_running))
            };
            let mut missed: Vec<i32> = curves.days.clone().filter(is_end).collect();
            let long = lined.gaps.iter().filter(|gap| gap.days > longest).flat_map(|gap| days_of(gap.first, gap.days));
            let place = missed.partition_point(|day| *day < season.first);
            missed.splice(place..place, long);
            (!missed.is_empty()).then(|| curves.fill(at, &missed, level))?
        });
        for gap in lined.gaps.iter().filter(|gap| gap.days <= longest || by_curve.is_none()) {
            let days = days_of(gap.first, gap.days)
                .map(|day| (day, lined.season.counts[(day - season.first) as usize].unwrap_or(0.0)));
            passage.add_fill(
                Source::Line,
                Fill { days: days.collect(), se: gap.se, interval: gap.interval, is_measured: gap.measured },
            );
        }
        by_curve.into_iter().for_each(|fill| passage.add_fill(Source::Curve, fill));
        passage
    };
    seasons.iter().enumerate().map(passage).collect()
}

fn is_running(seasons: &[Season], curves: Option<&Curves>, inputs: &Inputs, report: &mut Report) -> bool {
    let (status, latest) = (inputs.options.chosen::<Status>(), &seasons[seasons.len() - 1]);
    let to_come = curves.map_or(0.0, |curves| curves.share(&mut (latest.last() + 1..=*curves.days.end())));
    if status == Status::Auto && to_come > 1.0 - NEARLY_OVER {
        let message = format!(
            "The counts of {} stop on {}, so it is taken as under way, and its end is not filled in.",
            latest.name(),
            Format::Day.text(latest.last().into())
        );
        report.advise(message, Status::Finished.choice("It is finished: fill in its end"));
        return true;
    }
    status == Status::Running
}
