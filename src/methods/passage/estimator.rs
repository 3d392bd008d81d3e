//! Each season's passage, with its missed days filled in.

use super::curves::{Curves, Fill};
use super::netting::Period;
use super::sampling::{Counted, Sampled};
use crate::fishery::daily::calendar::{Calendar, Days, Start};
use crate::fishery::daily::gaps::Filler;
use crate::fishery::daily::season::{Season, Status};
use crate::fishery::daily::zeros::last_counted;
use crate::fishery::onward::MUCH_FILLED;
use crate::method::{Inputs, OneOf};
use crate::report::Report;
use crate::stats::interval::{Interval, t, z};

/// The latest season is under way if it stops before this share of the usual run.
const NEARLY_OVER: f64 = 0.97;
/// With less of the run counted than this, a total would be the shape of a curve and little else.
const LEAST_COUNTED: f64 = 0.25;
/// Nor is there one if it is much filled in and this many times any well-counted season.
const UNHEARD_OF: f64 = 2.0;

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
    /// Too little was counted for any total.
    pub is_withheld: bool,
    pub is_far_from_netting: bool,
    pub calendar: Days,
    start: Start,
    level: f64,
}

impl Passage {
    /// "2025-07-03", or "3 Jul" in a season with no year.
    pub fn date(&self, day: i32) -> String {
        let date = self.calendar.date(day);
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

    pub fn share_filled(&self) -> f64 {
        if self.total() > 0.0 { (self.filled() / self.total()).clamp(0.0, 1.0) } else { 0.0 }
    }

    pub fn is_much_filled(&self) -> bool {
        self.share_filled() > MUCH_FILLED
    }

    /// Whether over this share of the peak day was passing on the first days, and on the last, with nothing filled in beyond.
    pub fn is_cut(&self, share: f64) -> [bool; 2] {
        let fish = |day: &Day| day.counted + day.filled;
        let (peak, days) = (self.days.iter().map(fish).fold(0.0, f64::max), &self.days);
        let is_busy =
            |near: &[Day]| peak > 0.0 && near.iter().map(fish).sum::<f64>() > share * peak * near.len() as f64;
        let near = days.len().min(2);
        [is_busy(&days[..near]), is_busy(&days[days.len() - near..])]
    }

    /// Whether the counts trace a run, and begin or end in the thick of it.
    pub fn is_fragment(&self) -> bool {
        let peak = self.days.iter().map(|day| day.counted).fold(0.0, f64::max);
        let has_shape = self.days.len() >= 10 && peak > 1.5 * self.total() / self.days.len() as f64;
        let [start, end] = self.is_cut(0.5);
        has_shape && (start || (end && !self.is_running))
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

    /// How far the limits lie below and above a count whose variance rests on so many days.
    ///
    /// A sample that happens to have few fish has a small variance too, so they lean upward, as a Poisson count's do.
    pub fn sampling_reach(&self, fish: f64, se: f64, days: f64) -> [f64; 2] {
        let Some(sampled) = self.sampled.as_ref().filter(|_| se > 0.0) else { return [z(self.level) * se; 2] };
        let reach = t(self.level, (sampled.freedom * days).clamp(1.0, 1000.0)) * se;
        let lean = reach * reach / (2.0 * fish.abs().max(se));
        [reach.hypot(lean) - lean, reach.hypot(lean) + lean]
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
        for period @ Period { until, share, se, counted, .. } in periods {
            let missed =
                self.days.iter().filter(|day| day.is_missed && *share > 0.0 && (from..=*until).contains(&day.day));
            let days: Vec<(i32, f64)> =
                missed.map(|day| (day.day, day.filled / share)).chain(counted.iter().copied()).collect();
            let fish = days.iter().map(|(_, fish)| fish).sum::<f64>().abs();
            self.spread(&days, se * fish);
            let reach = period.reach(self.level).map(|share| share * fish);
            self.parts.push(Part { source: Source::Netting, fish: 0.0, se: se * fish, reach, is_measured: true });
            from = until.saturating_add(1);
        }
    }
}

pub(super) fn fill(counted: &[Counted], calendar: Calendar, inputs: &Inputs, report: &mut Report) -> Vec<Passage> {
    let (options, level, start) = (&inputs.options, inputs.level(), calendar.start);
    let mut seasons: Vec<Season> = counted.iter().map(|one| one.season.clone()).collect();
    if let (Some((latest, past)), Ok(table)) = (seasons.split_last_mut(), inputs.table("counts"))
        && !options.is(Status::Finished)
        && counted[0].sampled.is_none()
        && inputs.optional("netting").is_none()
    {
        let past: Vec<&Season> = past.iter().filter(|season| season.total() > 0.0).collect();
        *latest = latest
            .through(report.hear(|findings| last_counted(latest, &past, calendar.of(latest.year), table, findings)))
            .unwrap_or(latest.clone());
    }
    let (curves, mut filler) = (Curves::new(&seasons), Filler::new(&seasons, level));
    let is_running = is_running(&seasons, curves.as_ref(), calendar, inputs, report);
    let longest = options.number("longest_short_gap") as usize;
    let ends = |season: &Season| [season.first, season.last()].map(|day| calendar.of(season.year).common(day));
    let (earliest, latest) =
        (seasons.iter().map(|one| ends(one)[0]).min(), seasons.iter().map(|one| ends(one)[1]).max());
    let passage = |(at, season): (usize, &Season)| {
        let Counted { ref hours, ref sampled, is_far_from_netting, .. } = counted[at];
        let calendar = calendar.of(season.year);
        let days = season.days().map(|(day, counted)| Day { day, counted, ..Day::default() }).collect();
        let is_running = is_running && at + 1 == seasons.len();
        let (name, year, sampled) = (season.name(), season.year, sampled.clone());
        let mut passage = Passage {
            name,
            year,
            days,
            parts: Vec::new(),
            sampled,
            is_running,
            is_withheld: false,
            is_far_from_netting,
            calendar,
            start,
            level,
        };
        season.variances.iter().for_each(|&(day, variance)| passage.spread(&[(day, 1.0)], variance.sqrt()));
        let squares: f64 = season.variances.iter().map(|(_, variance)| variance * variance).sum();
        let (se, is_measured) = (season.se(), true);
        let reach = passage.sampling_reach(season.total(), se, se.powi(4) / squares);
        passage.parts.extend((se > 0.0).then_some(Part {
            source: Source::Sampling,
            fish: 0.0,
            se,
            reach,
            is_measured,
        }));
        for &(day, fish, variance) in hours {
            passage.spread(&[(day, 1.0)], variance.sqrt());
            let day = passage.day(day);
            (day.counted, day.filled) = (day.counted - fish, fish);
        }
        let (fish, variance) = hours.iter().fold((0.0, 0.0), |sum, hour| (sum.0 + hour.1, sum.1 + hour.2));
        let assumed = passage.sampled.as_ref().map_or(0.0, |own| own.assumed);
        // Each day's variance has its own guess in it, and the season's has their sum.
        let shared = (assumed * assumed - variance).max(0.0);
        hours.iter().for_each(|&(day, own, _)| {
            passage.day(day).share_of_variance += if shared > 0.0 { shared * own / fish } else { 0.0 }
        });
        passage.add_normal(Source::Hours, fish, variance + shared, assumed == 0.0);

        let lined = filler.fill(season);
        let days_of = |first: i32, days: usize| first..first + days as i32;
        let by_curve = curves.as_ref().and_then(|curves| {
            let is_end = |day: &i32| {
                options.switch("fill_ends") && (*day < season.first || (*day > season.last() && !is_running))
            };
            let mut missed: Vec<i32> =
                (calendar.of_common(earliest?)..=calendar.of_common(latest?)).filter(is_end).collect();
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
        let is_unsound = |curves: &Curves| {
            let is_whole = options.switch("fill_ends") && !is_running;
            (is_whole && curves.share(&mut season.days().map(|(day, _)| day)) < LEAST_COUNTED)
                || (passage.is_much_filled() && passage.total() > UNHEARD_OF * curves.largest())
        };
        passage.is_withheld = passage.share_filled() > 1.0 - LEAST_COUNTED || curves.as_ref().is_some_and(is_unsound);
        passage
    };
    seasons.iter().enumerate().map(passage).collect()
}

fn is_running(
    seasons: &[Season],
    curves: Option<&Curves>,
    calendar: Calendar,
    inputs: &Inputs,
    report: &mut Report,
) -> bool {
    let (status, latest) = (inputs.options.chosen::<Status>(), &seasons[seasons.len() - 1]);
    let to_come = curves.map_or(0.0, |curves| curves.share(&mut (latest.last() + 1..=*curves.days.end())));
    if status == Status::Auto && to_come > 1.0 - NEARLY_OVER {
        let message = format!(
            "The counts of {} stop on {}, so it is taken as under way, and its end is not filled in.",
            latest.name(),
            calendar.of(latest.year).date(latest.last())
        );
        report.advise(message, Status::Finished.choice("It is finished: fill in its end"));
        return true;
    }
    status == Status::Running
}
