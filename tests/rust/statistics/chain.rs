//! Simulated stocks laid out like the Kenai, fitted directly and through every hand-off from the scale samples.

use crate::common::*;
use fishwheel::{Report, Request};
use rand::{RngExt, SeedableRng};
use rand_distr::{Beta, Gamma, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus as Generator;

const LN_ALPHA: f64 = 1.65;
const BETA: f64 = 3.3e-5;
const SONAR_CV: f64 = 0.22;
const HARVEST_CV: f64 = 0.06;
const AGED: usize = 300;

struct Year {
    year: usize,
    spawners: f64,
    below: f64,
    sonar: f64,
    above: f64,
    aged: [usize; 4],
}

/// 21 years. A fifth of each run is taken below the sonar, and 27.5% of the rest above it.
///
/// Those rates have SDs near 0.07, divided by the root of `steadiness`.
fn simulate(random: &mut Generator, steadiness: f64) -> Vec<Year> {
    let normal = |random: &mut Generator, sd: f64| sd * random.sample::<f64, _>(StandardNormal);
    let (mut runs, mut residual, mut years) = (vec![[8e3, 14e3, 32e3, 3e3]; 50], 0.0, Vec::new());
    for year in 0..41 {
        let (at_age, run) = (runs[year], runs[year].iter().sum::<f64>());
        let below = run * random.sample(Beta::new(5.0 * steadiness, 20.0 * steadiness).unwrap());
        let above = (run - below) * random.sample(Beta::new(11.0 * steadiness, 29.0 * steadiness).unwrap());
        let spawners = run - below - above;
        residual = 0.2 * residual + normal(random, 0.25);
        let weights = [9.0, 15.0, 33.0, 3.0].map(|shape| random.sample(Gamma::new(shape, 1.0).unwrap()));
        for (age, weight) in weights.iter().enumerate() {
            runs[year + 4 + age][age] =
                spawners * (LN_ALPHA - BETA * spawners + residual).exp() * weight / weights.iter().sum::<f64>();
        }
        let mut aged = [0; 4];
        for _ in 0..AGED {
            let fish = random.random_range(0.0..run);
            aged[(1..4).filter(|older| fish > at_age[..*older].iter().sum()).count()] += 1;
        }
        let mut seen = |fish: f64, cv: f64| (fish * normal(random, (cv * cv).ln_1p().sqrt()).exp()).round();
        let (sonar, above) = (seen(run - below, SONAR_CV), seen(above, HARVEST_CV));
        years.push(Year { year: 1966 + year, spawners, below: below.round(), sonar, above, aged });
    }
    // Run accounting rightly refuses a count under its harvest, so such a stock is drawn again.
    if years[20..].iter().any(|year| year.above >= year.sonar) {
        simulate(random, steadiness)
    } else {
        years.split_off(20)
    }
}

fn direct(years: &[Year]) -> Request {
    let row = |Year { year, below, sonar, above, aged: [a, b, c, d], .. }: &Year| {
        format!("\n{year},{sonar},{SONAR_CV},{below},{above},{HARVEST_CV},{a},{b},{c},{d}")
    };
    let header = "year,inriver_run,inriver_run_cv,harvest_below,harvest,harvest_cv,age4,age5,age6,age7";
    Request::new("state-space").table("years", header.to_string() + &years.iter().map(row).collect::<String>())
}

fn chained(years: &[Year]) -> Request {
    let (mut samples, mut totals) =
        ("year,component,age,count".to_string(), "year,component,total,total_cv".to_string());
    for Year { year, below, sonar, above, aged, .. } in years {
        samples.extend(aged.iter().zip(2..).map(|(count, ocean)| format!("\n{year},sonar,1.{ocean},{count}")));
        totals += &format!(
            "\n{year},sonar,{sonar},{SONAR_CV}\n{year},marine,{below},\n{year},sport above,{above},{HARVEST_CV}"
        );
    }
    let ages = Request::new("age-composition").table("samples", samples).table("strata", totals);
    ["run-accounting", "brood-table", "state-space"].iter().fold(ages, |request, next| handed(&settled(&request), next))
}

fn fit(request: Request) -> Report {
    run(&request.option("chains", 1).option("draws", 600).option("warm_up", 200))
}

/// The shares of default intervals that hold S_MSY and each year's escapement.
fn study(case: &str, stocks: usize, steadiness: f64, fit: &dyn Fn(&[Year]) -> Report) -> [coverage::Coverage; 2] {
    let truth = simulate::best_yield(LN_ALPHA, BETA, 0.25, 0.2).0;
    let (mut random, mut held, mut medians) = (Generator::seed_from_u64(1), [0.0; 2], Vec::new());
    for _ in 0..stocks {
        let years = simulate(&mut random, steadiness);
        let report = fit(&years);
        let s_msy = find(&report, "s_msy", &[]);
        let is_held =
            |one: &&Year| holds(find(&report, "escapement", &[("year", &one.year.to_string())]), one.spawners);
        held[0] += f64::from(holds(s_msy, truth));
        held[1] += years.iter().filter(is_held).count() as f64 / years.len() as f64;
        medians.push(s_msy.value);
    }
    medians.sort_by(f64::total_cmp);
    let bias = format!("S_MSY, {case} (median error {:+.0}%)", 100.0 * (medians[stocks / 2] / truth - 1.0));
    [(bias, held[0]), (format!("Escapements, {case}"), held[1])]
        .map(|(case, held)| coverage::measured("state-space", case, 0.95, held / stocks as f64, stocks))
}

#[test]
fn intervals_cover_the_truth_where_harvest_rates_are_steady() {
    let found =
        study("Kenai layout with steady harvest rates", coverage::trials(40, 400), 4.0, &|years| fit(direct(years)));
    found.iter().for_each(coverage::Coverage::assert_nominal);
}

#[test]
fn the_chain_covers_the_truth_as_the_direct_fit_does() {
    let stocks = coverage::trials(40, 400);
    let direct = study("Kenai layout", stocks, 1.0, &|years| fit(direct(years)));
    let chained = study("the same through every hand-off", stocks, 1.0, &|years| fit(chained(years)));
    direct.iter().chain(&chained).for_each(coverage::Coverage::assert_nominal);
    // The stocks are the same, so only the chains' own noise can move an interval's end past the truth.
    assert_near(chained[0].rate, direct[0].rate, 3.29 * (0.1 / stocks as f64).sqrt());
    assert_near(chained[1].rate, direct[1].rate, 3.29 * (0.1 / (21 * stocks) as f64).sqrt());
}

/// A fixed prior on the rates would pull on the factor in each of the 21 years.
#[test]
fn intervals_cover_the_truth_when_one_factor_expands_every_count() {
    const FACTOR_CV: f64 = 0.2;
    let random = std::cell::RefCell::new(Generator::seed_from_u64(2));
    let expanded = |years: &[Year]| {
        let error = (FACTOR_CV * random.borrow_mut().sample::<f64, _>(StandardNormal)).exp();
        let row = |Year { year, spawners, below, above, aged: [a, b, c, d], .. }: &Year| {
            format!("\n{year},{:.0},{FACTOR_CV},{},{HARVEST_CV},{a},{b},{c},{d}", spawners * error, below + above)
        };
        let header = "year,escapement,escapement_cv,harvest,harvest_cv,age4,age5,age6,age7".to_string();
        let request = Request::new("state-space").table("years", header + &years.iter().map(row).collect::<String>());
        fit(request.table("shared_errors", format!("source,figure,shift\nFactor,escapement,{FACTOR_CV}")))
    };
    let found = study("one expansion factor with a CV of 0.2", coverage::trials(40, 400), 1.0, &expanded);
    found.iter().for_each(coverage::Coverage::assert_nominal);
}

#[test]
fn no_table_that_is_handed_on_raises_a_question() {
    let mut random = Generator::seed_from_u64(1);
    for _ in 0..coverage::trials(100, 1_000) {
        let request =
            chained(&simulate(&mut random, 1.0)).option("chains", 1).option("draws", 20).option("warm_up", 20);
        let notices = serde_json::json!(run(&request).notices);
        let is_question = |one: &&serde_json::Value| one["severity"] == "warning" && one["choices"][0].is_object();
        assert_eq!(notices.as_array().unwrap().iter().find(is_question), None);
    }
}
