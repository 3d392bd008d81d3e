//! Seasons with known curves.

use super::curve::Curve;
use super::replay::replay;
use super::timing_fit::TimingFit;
use crate::coverage::measured;
use crate::fishery::daily::season::Season;
use crate::stats::random::{self, Generator};
use rand::RngExt;
use rand_distr::StandardNormal;

const TRIALS: usize = 500;
const DAILY_SD: f64 = 0.6;

fn normal(generator: &mut Generator) -> f64 {
    generator.sample(StandardNormal)
}

/// As variable as Cook Inlet's, with midpoints about day 22.
fn curve(generator: &mut Generator) -> Curve {
    Curve { midpoint: 22.0 + 3.5 * normal(generator), slope: 0.18 * (0.17 * normal(generator)).exp() }
}

/// Daily CPUE is lognormal about the curve, with AR(1) errors.
fn season(generator: &mut Generator, curve: Curve, autocorrelation: f64) -> Season {
    let mut error = normal(generator);
    let cpue = |day: i32| {
        error = autocorrelation * error + (1.0 - autocorrelation * autocorrelation).sqrt() * normal(generator);
        Some(2_000.0 * curve.daily_share(day) * (DAILY_SD * error).exp())
    };
    Season { year: None, first: -5, counts: (-5..=55).map(cpue).collect(), variances: Vec::new() }
}

#[test]
fn the_weighted_interval_covers_the_final_cpue() {
    for (past, autocorrelation) in [(34, 0.0), (34, 0.5), (8, 0.5), (3, 0.5)] {
        let (mut generator, mut rates) = (random::stream(1, 0), [0.0; 3]);
        for _ in 0..TRIALS {
            let curves: Vec<Curve> = (0..past).map(|_| curve(&mut generator)).collect();
            let own = curve(&mut generator);
            let season = season(&mut generator, own, autocorrelation);
            for (rate, day) in rates.iter_mut().zip(replay(&season, &curves, None, &|day| [15, 22, 30].contains(&day)))
            {
                let interval = day.weighted.interval(0.95);
                assert!((day.weighted.chance_below(interval.upper) - 0.975).abs() < 1e-9);
                *rate += f64::from((interval.lower..=interval.upper).contains(&season.total())) / TRIALS as f64;
            }
        }
        for (day, rate) in [15, 22, 30].into_iter().zip(rates) {
            let case = format!(
                "Final CPUE on day {day} from {past} curves, with a daily autocorrelation of {autocorrelation}"
            );
            // These runs are exactly logistic, and the interval allows for those that are not.
            measured("test-fishery", case, 0.95, rate, TRIALS).assert_at_least_nominal();
        }
    }
}

#[test]
fn the_profiles_cover_the_midpoint_and_slope() {
    for autocorrelation in [0.0, 0.5] {
        let (mut generator, mut rates) = (random::stream(2, 0), [0.0; 2]);
        for _ in 0..TRIALS {
            let truth = curve(&mut generator);
            let season = season(&mut generator, truth, autocorrelation);
            let shares: Vec<(i32, f64)> = season.cumulative().map(|(day, sum)| (day, sum / season.total())).collect();
            let fit = TimingFit::new(&season, &shares, season.total(), 0.95).unwrap();
            for ((rate, (profile, _)), truth) in rates.iter_mut().zip(&fit.profiles).zip([truth.midpoint, truth.slope])
            {
                *rate += f64::from((profile.lower.at..=profile.upper.at).contains(&truth)) / TRIALS as f64;
            }
        }
        for (what, rate) in ["Midpoint", "Slope"].into_iter().zip(rates) {
            let case = format!("{what} of the timing curve, with a daily autocorrelation of {autocorrelation}");
            measured("test-fishery", case, 0.95, rate, TRIALS).assert_nominal();
        }
    }
}
