//! How often each 95% interval holds the true abundance.

use super::estimator;
use crate::coverage::measured;
use crate::fishery::tagging::estimator::{Estimator, Sample, fraction_interval};
use crate::stats::{Estimate, random};
use rand::RngExt;
use rand_distr::{Binomial, Distribution, LogNormal};

const TRIALS: usize = 2_000;

/// The rates of the profile, normal and marked-fraction intervals, among trials with a recapture.
fn rates(estimator: Estimator, abundance: u64, marks: u64, examined: u64, marks_cv: f64) -> [f64; 3] {
    let mut generator = random::stream(1, 0);
    let (mut covered, mut usable) = ([0.0; 3], 0.0);
    for _ in 0..TRIALS {
        let recaptured = match estimator {
            Estimator::Chapman => (0..examined).fold(0, |found, drawn| {
                found + u64::from(generator.random_range(0..abundance - drawn) < marks - found)
            }),
            _ => Binomial::new(examined, marks as f64 / abundance as f64).unwrap().sample(&mut generator),
        } as f64;
        let seen = marks as f64 * LogNormal::from_mean_cv(1.0, marks_cv).unwrap().sample(&mut generator);
        if recaptured == 0.0 || recaptured > seen {
            continue;
        }
        let sample =
            Sample { marks: Estimate::input("", seen, seen * marks_cv), examined: examined as f64, recaptured };
        let profile = estimator::interval(&estimator::profile(estimator, &sample, 0.95));
        let intervals = [profile, estimator.normal_interval(&sample, 0.95), fraction_interval(&sample, 0.95)];
        for (count, interval) in covered.iter_mut().zip(intervals) {
            *count += f64::from((interval.lower..=interval.upper).contains(&(abundance as f64)));
        }
        usable += 1.0;
    }
    covered.map(|count| count / usable)
}

#[test]
fn profile_intervals_cover_the_truth_95_times_in_100() {
    for (estimator, abundance, marks, examined, marks_cv) in [
        (Estimator::Chapman, 10_000, 1_000, 1_000, 0.0),
        (Estimator::Chapman, 10_000, 250, 250, 0.0),
        (Estimator::Chapman, 10_000, 500, 1_000, 0.15),
        (Estimator::Bailey, 10_000, 500, 500, 0.0),
        (Estimator::Bailey, 130_000, 400, 50_000, 0.15),
        (Estimator::Petersen, 10_000, 1_000, 500, 0.0),
    ] {
        let rates = rates(estimator, abundance, marks, examined, marks_cv);
        let study =
            format!("{estimator:?}, {abundance} fish, {marks} marks with a CV of {marks_cv}, {examined} examined");
        measured("mark-recapture", format!("Profile: {study}"), 0.95, rates[0], TRIALS).assert_nominal();
        measured("mark-recapture", format!("Marked fraction, not the default: {study}"), 0.95, rates[2], TRIALS)
            .assert_at_least_nominal();
        let normal =
            measured("mark-recapture", format!("Normal, not the default: {study}"), 0.95, rates[1], TRIALS).rate;
        // The normal interval is known to fall short with few recaptures, which is why it is not the default.
        assert!(if marks * examined < 10 * abundance { normal < rates[0] } else { normal >= 0.92 });
    }
}

#[test]
fn profile_intervals_cover_the_truth_with_few_fish_or_few_recaptures() {
    for (abundance, fish) in [(1_000, 45), (1_000, 60), (200, 30), (100, 80)] {
        let case = format!("Profile: Chapman, {abundance} fish, {fish} marks, {fish} examined");
        let [rate, ..] = rates(Estimator::Chapman, abundance, fish, fish, 0.0);
        measured("mark-recapture", case, 0.95, rate, TRIALS).assert_at_least_nominal();
    }
}
