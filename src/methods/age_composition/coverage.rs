//! How often the 95% intervals hold the truth.

use crate::coverage::measured;
use crate::fishery::ages::Age;
use crate::fishery::ages::Fish;
use crate::fishery::ages::stratified::Stratum;
use crate::fishery::ages::stratified::{Composition, Design};
use crate::stats::{Estimate, random};
use rand::RngExt;
use rand_distr::{Distribution, LogNormal};

const TRIALS: usize = 20_000;
/// Each stratum's fish of three ages, and its sample size.
type Run = [([u32; 3], u32); 3];
const RUN: Run = [([40, 760, 1_200], 120), ([300, 5_700, 4_000], 100), ([100, 800, 100], 80)];

/// For each age, the rates for its proportion and its number.
fn rates(run: Run, total_cv: f64) -> Vec<[f64; 2]> {
    let mut generator = random::stream(1, 0);
    let design = Design { finite_population: true, fewest_samples: 2.0, season_fills: false };
    let mut covered = vec![[0.0; 2]; 3];
    for _ in 0..TRIALS {
        let strata = run.map(|(mut left, sample)| {
            let total = f64::from(left.iter().sum::<u32>())
                * LogNormal::from_mean_cv(1.0, total_cv).unwrap().sample(&mut generator);
            let draw = |_| {
                let pick = generator.random_range(0..left.iter().sum::<u32>());
                let age = usize::from(pick >= left[0]) + usize::from(pick >= left[0] + left[1]);
                left[age] -= 1;
                Fish { age: Age::in_years(age as u8 + 1, false), sex: None, length: None, count: 1.0 }
            };
            Stratum {
                name: String::new(),
                fish: (0..sample).map(draw).collect(),
                total: Some(Estimate::input("", total, total * total_cv)),
            }
        });
        let total = crate::fishery::ages::stratified::total(&strata).unwrap().value();
        let found =
            Composition::estimate(&strata, design, "", 3, &|fish| Some(usize::from(fish.age?.total) - 1)).unwrap();
        for (age, class) in found.classes.iter().enumerate() {
            let truth = f64::from(run.iter().map(|(fish, _)| fish[age]).sum::<u32>());
            let share = found.proportion_interval(class, 0.95);
            let number = found.number_interval(class, class.number.as_ref().unwrap(), total, 0.95);
            covered[age][0] += f64::from((share.lower..=share.upper).contains(&(truth / 13_000.0))) / TRIALS as f64;
            covered[age][1] += f64::from((number.lower..=number.upper).contains(&truth)) / TRIALS as f64;
        }
    }
    covered
}

#[test]
fn intervals_cover_the_truth_95_times_in_100() {
    for total_cv in [0.0, 0.2] {
        for (age, rates) in ["rare", "commonest", "common"].into_iter().zip(rates(RUN, total_cv)) {
            for (what, rate) in ["Share", "Number"].into_iter().zip(rates) {
                let case = format!("{what} at a {age} age, in three strata whose totals have a CV of {total_cv}");
                measured("age-composition", case.replace("a commonest", "the commonest"), 0.95, rate, TRIALS)
                    .assert_nominal();
            }
        }
    }
}

#[test]
fn intervals_cover_an_unsampled_stratum_while_ages_drift() {
    let fish = [[300, 2_400, 300], [2_800, 3_600, 600], [1_800, 1_100, 100]];
    for (samples, which) in [([100, 0, 100], "middle"), ([100, 100, 0], "last"), ([0, 200, 0], "first and last")] {
        let [_, rate] = rates([0, 1, 2].map(|at| (fish[at], samples[at])), 0.0)[0];
        let case = format!("Number at an age that grows commoner, with no samples in the {which} of three strata");
        measured("age-composition", case, 0.95, rate, TRIALS).assert_at_least_nominal();
    }
}

#[test]
fn intervals_cover_an_age_that_a_thin_stratum_may_miss() {
    for (fish, sample) in [([2_000, 7_900, 100], 6), ([1_000, 8_900, 100], 15), ([1_200, 8_400, 400], 25)] {
        let [_, rate] = rates([([1_000, 900, 100], 200), (fish, sample), RUN[2]], 0.0)[0];
        let case = format!("Number at a scarce age, with {sample} fish aged in the largest stratum");
        measured("age-composition", case, 0.95, rate, TRIALS).assert_at_least_nominal();
    }
}
