//! Long gaps and missed ends, from a timing curve that borrows its date and width from the other seasons.
//!
//! The error is measured by hiding the same days in the seasons that have them, and filling those in the same way.

use crate::fishery::daily::season::Season;
use crate::order::Order;
use crate::stats::bell::Bell;
use crate::stats::interval::{Hidden, Interval};
use crate::stats::summary::{mean, variance};
use std::ops::RangeInclusive;

const FEWEST_SEASONS: usize = 5;
/// A season informs the others if it was counted for this share of the usual run.
const WELL_COUNTED: f64 = 0.8;
/// The curve is lognormal in the days from an origin this many SDs before the mean date.
const ORIGIN: f64 = 4.0;
/// Daily counts vary and run together far more than Poisson ones. Their dispersion is taken as this share of the peak day.
const DISPERSION: f64 = 0.5;
const MOST_TRIALS: usize = 30;
const FEWEST_TRIALS: usize = 4;
/// A season is a fair trial if it counted this share of its fish on the hidden days.
const MOSTLY_KNOWN: f64 = 0.7;
/// For a fill that too few seasons can test, as if from this many trials.
const ASSUMED: Hidden = Hidden { spread: 0.8, trials: 30 };
/// Added to both sides of each ratio, as a share of the season's fish.
const OFFSET: f64 = 0.01;

pub(super) struct Curves<'a> {
    seasons: &'a [Season],
    /// From the earliest count of any season to the latest.
    pub days: RangeInclusive<i32>,
    origin: f64,
    /// The mean and variance among seasons of the centre and of the ln width.
    usual: [(f64, f64); 2],
    /// The well-counted seasons, each with its own curve.
    known: Vec<(usize, Bell)>,
}

pub(super) struct Fill {
    pub days: Vec<(i32, f64)>,
    pub se: f64,
    pub interval: Interval,
    pub is_measured: bool,
}

impl<'a> Curves<'a> {
    pub fn new(seasons: &'a [Season]) -> Option<Self> {
        let days = seasons.iter().map(|one| one.first).min()?..=seasons.iter().map(Season::last).max()?;
        let fish = || seasons.iter().flat_map(Season::days).map(|(day, fish)| (f64::from(day), fish.max(0.0)));
        let average = |term: &dyn Fn(f64) -> f64| {
            fish().map(|(day, fish)| term(day) * fish).sum::<f64>() / fish().map(|one| one.1).sum::<f64>()
        };
        let centre = average(&|day| day);
        let sd = Some(average(&|day| (day - centre).powi(2)).sqrt()).filter(|sd| *sd > 0.5)?;
        let origin = (centre - ORIGIN * sd).min(f64::from(*days.start()) - 1.0);
        let usual = [(centre - origin).ln(), (sd / (centre - origin)).ln()].map(|first| (first, f64::INFINITY));
        let mut curves = Self { seasons, days, origin, usual, known: Vec::new() };
        let is_well_counted = |at: &usize| curves.share(&mut seasons[*at].days().map(|(day, _)| day)) > WELL_COUNTED;
        let fitted = |at: usize| Some((at, curves.fit(&seasons[at], &|_| false)?));
        curves.known = (0..seasons.len()).filter(is_well_counted).filter_map(fitted).collect();
        curves.usual = [1, 2].map(|parameter| {
            let values: Vec<f64> = curves.known.iter().map(|(_, bell)| bell.0[parameter]).collect();
            (mean(&values), variance(&values).max(1e-6))
        });
        (curves.known.len() >= FEWEST_SEASONS).then_some(curves)
    }

    fn at(&self, bell: &Bell, day: i32) -> f64 {
        bell.at((f64::from(day) - self.origin).ln())
    }

    fn usual(&self, ln_area: f64) -> Bell {
        Bell([ln_area, self.usual[0].0, self.usual[1].0])
    }

    /// Of the usual run, that passes on these days.
    pub fn share(&self, days: &mut dyn Iterator<Item = i32>) -> f64 {
        let height = |day: i32| self.at(&self.usual(0.0), day);
        days.map(height).sum::<f64>() / self.days.clone().map(height).sum::<f64>()
    }

    /// The total of the largest well-counted season.
    pub fn largest(&self) -> f64 {
        self.known.iter().map(|(at, _)| self.seasons[*at].total()).fold(0.0, f64::max)
    }

    /// `None` where no fish are left to go by.
    fn fit(&self, season: &Season, is_hidden: &dyn Fn(i32) -> bool) -> Option<Bell> {
        let kept = season.days().filter(|(day, _)| !is_hidden(*day));
        let counts: Vec<(f64, f64)> =
            kept.map(|(day, fish)| ((f64::from(day) - self.origin).ln(), fish.max(0.0))).collect();
        let (fish, usual) =
            counts.iter().fold((0.0, 0.0), |sum, (x, fish)| (sum.0 + fish, sum.1 + self.usual(0.0).at(*x)));
        let start = self.usual(Some((fish / usual).ln()).filter(|ln| ln.is_finite())?);
        let [centre, width] = self.usual.map(|(mean, variance)| (mean, DISPERSION * start.at(start.0[1]) / variance));
        Some(start.fit(&counts, &[(0.0, 0.0), centre, width], 1e-9).bell)
    }

    /// For the `missed` days, in order, of the season at `own`.
    pub fn fill(&self, own: usize, missed: &[i32], level: f64) -> Option<Fill> {
        let season = &self.seasons[own];
        let bell = self.fit(season, &|_| false)?;
        let days: Vec<(i32, f64)> = missed.iter().map(|day| (*day, self.at(&bell, *day))).collect();
        let trial = |&(at, ref whole): &(usize, Bell)| {
            let other = &self.seasons[at];
            let counted: f64 = missed.iter().filter_map(|day| other.on(*day)).map(|fish| fish.max(0.0)).sum();
            let actual = missed
                .iter()
                .filter(|day| other.on(**day).is_none())
                .fold(counted, |sum, day| sum + self.at(whole, *day));
            let hidden =
                (counted >= MOSTLY_KNOWN * actual).then(|| self.fit(other, &|day| season.on(day).is_none()))??;
            let (predicted, offset) =
                (missed.iter().map(|day| self.at(&hidden, *day)).sum::<f64>(), OFFSET * other.total());
            Some(((actual + offset) / (predicted + offset)).ln()).filter(|error| error.is_finite())
        };
        let mut others: Vec<&(usize, Bell)> = self.known.iter().filter(|(at, _)| *at != own).collect();
        others.order_by_key(|(at, _)| at.abs_diff(own));
        let errors: Vec<f64> = others.into_iter().take(2 * MOST_TRIALS).filter_map(trial).take(MOST_TRIALS).collect();
        let (fish, is_measured) = (days.iter().map(|day| day.1).sum::<f64>(), errors.len() >= FEWEST_TRIALS);
        let (error, offset) =
            if is_measured { (Hidden::of(&errors), OFFSET * (season.total().max(0.0) + fish)) } else { (ASSUMED, 0.0) };
        let (se, interval) = error.around(fish, offset, level);
        Some(Fill { days, se, interval, is_measured })
    }
}
