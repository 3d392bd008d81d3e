//! The Jolly–Seber model, for spawners that arrive and die between events.

use super::read::{Event, History, tally};
use crate::stats::interval::Interval;
use crate::stats::random::Generator;
use crate::stats::summary::{Sorted, variance};
use rand::RngExt;
use rand_distr::Binomial;

pub(super) const FEWEST_EVENTS: usize = 3;

/// Each list starts at the first event, and holds NaN where the model gives nothing.
pub(super) struct Open {
    pub escapement: f64,
    pub abundance: Vec<f64>,
    /// From each event to the next.
    pub survival: Vec<f64>,
    pub arrivals: Vec<f64>,
    pub outside: Outside,
}

/// The fish that the escapement lacks, if the first and last events caught fish as readily as the others did.
pub(super) struct Outside {
    /// Present at the first event, and not made up for by the sum's first term.
    first: f64,
    /// Dying in the interval before the first event, had as many been present then.
    before: f64,
    /// Arriving between the last two events.
    last: f64,
}

impl Outside {
    fn new(events: &[Event], marks: &[f64], abundance: &[f64]) -> Self {
        let end = events.len() - 1;
        let at_large = |at: usize| marks[at] - events[at].recaptured + events[at].released;
        let sum = |term: &dyn Fn(usize) -> f64| (1..end).map(term).sum::<f64>();
        let capture = sum(&|at| events[at].caught) / sum(&|at| abundance[at]);
        let survival = (sum(&|at| marks[at]) / sum(&|at| at_large(at - 1))).min(1.0);
        let present = events[0].caught / capture;
        let unmarked = |at: usize| (events[at].caught - events[at].recaptured) / capture;
        let stayed = survival * (abundance[end - 1] - marks[end - 1] - capture * unmarked(end - 1)).max(0.0);
        Self {
            first: present * (1.0 - survival * raising(survival)),
            before: -present * survival.ln(),
            last: (unmarked(end) - stayed).max(0.0) * raising(survival),
        }
    }

    pub fn likely(&self) -> f64 {
        self.first + self.before + self.last
    }

    /// With as many again after the last event as just before it, and half as many again before the first.
    fn most(&self) -> f64 {
        self.likely() + self.before / 2.0 + self.last
    }
}

/// Fish arrive evenly between two events, so some have died before the second.
fn raising(survival: f64) -> f64 {
    if (survival - 1.0).abs() < 1e-9 { 1.0 } else { survival.ln() / (survival - 1.0) }
}

impl Open {
    pub fn of(events: &[Event]) -> Self {
        let last = events.len() - 1;
        let marks: Vec<f64> = events
            .iter()
            .map(|one| one.recaptured + (one.released + 1.0) * one.missed / (one.seen_again + 1.0))
            .collect();
        let each = |from: usize, to: usize, value: &dyn Fn(usize) -> f64| -> Vec<f64> {
            (0..events.len()).map(|at| if (from..to).contains(&at) { value(at) } else { f64::NAN }).collect()
        };
        let abundance = each(1, last, &|at| (events[at].caught + 1.0) * marks[at] / (events[at].recaptured + 1.0));
        let survival =
            each(0, last - 1, &|at| marks[at + 1] / (marks[at] - events[at].recaptured + events[at].released));
        let arrivals = each(1, last - 1, &|at| {
            abundance[at + 1] - survival[at] * (abundance[at] - events[at].caught + events[at].released)
        });
        let raised = |fish: f64, at: usize| fish * raising(survival[at]);
        let escapement = (1..last - 1).fold(raised(abundance[1], 0), |sum, at| sum + raised(arrivals[at], at));
        Self { escapement, outside: Outside::new(events, &marks, &abundance), abundance, survival, arrivals }
    }

    /// Of the whole run.
    pub fn share_outside(&self) -> f64 {
        self.outside.likely() / (self.escapement + self.outside.likely())
    }

    pub fn most(&self) -> f64 {
        self.escapement + self.outside.most()
    }
}

/// Refits to resampled fish.
pub(super) struct Bootstrap(Vec<Open>);

impl Bootstrap {
    pub fn new(histories: &[History], events: usize, refits: usize, random: &mut Generator) -> Self {
        let all: f64 = histories.iter().map(|history| history.fish).sum();
        let refit = |_| {
            let (mut to_draw, mut to_come) = (all, all);
            let mut draw = |history: &History| {
                let drawn = Binomial::new(to_draw as u64, (history.fish / to_come).min(1.0))
                    .map_or(0.0, |rule| random.sample(rule) as f64);
                (to_draw, to_come) = (to_draw - drawn, to_come - history.fish);
                drawn
            };
            Open::of(&tally(histories, &mut draw, events))
        };
        Self((0..refits).map(refit).collect())
    }

    /// The SE and percentile interval, among the refits that give a value.
    pub fn error(&self, value: &dyn Fn(&Open) -> f64, level: f64) -> (f64, Interval) {
        let values = Sorted::new(self.0.iter().map(value).filter(|value| value.is_finite()).collect());
        (variance(values.values()).sqrt(), Interval::new(values.central(level), "bootstrap percentiles"))
    }

    /// The share of refits in which some event had no marked fish alive.
    pub fn failed(&self) -> f64 {
        self.0.iter().filter(|refit| !refit.escapement.is_finite()).count() as f64 / self.0.len() as f64
    }
}

/// Whether fish marked earlier are seen again less often than new ones let go beside them, as when spawners die of
/// age. The model takes them as alike, and then counts too many. This is test 3.SR, summed over the events.
pub(super) fn dies_of_age(histories: &[History], events: usize) -> bool {
    const ONE_IN_A_HUNDRED: f64 = 2.326;
    let (mut excess, mut variance) = (0.0, 0.0);
    for at in 1..events - 1 {
        let is_let_go = |one: &&History| one.caught >> at & 1 == 1 && (one.caught >> at > 1 || !one.is_removed);
        let sum = |is_so: &dyn Fn(u64) -> bool| -> f64 {
            histories.iter().filter(is_let_go).filter(|one| is_so(one.caught)).map(|one| one.fish).sum()
        };
        let (is_new, is_seen) = (|caught: u64| caught.trailing_zeros() as usize == at, |caught: u64| caught >> at > 1);
        let (all, new, seen) = (sum(&|_| true), sum(&is_new), sum(&is_seen));
        if all > 1.0 {
            excess += sum(&|caught| is_new(caught) && is_seen(caught)) - new * seen / all;
            variance += new * (all - new) * seen * (all - seen) / (all * all * (all - 1.0));
        }
    }
    excess > ONE_IN_A_HUNDRED * variance.sqrt()
}
