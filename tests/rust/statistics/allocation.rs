//! The allocation of a mixed catch by age.

use crate::common::*;
use fishwheel::Request;
use rand::SeedableRng;
use rand_distr::{Binomial, Distribution, LogNormal};

fn allocation(catches: &str, escapements: &str, ages: &str) -> Request {
    Request::new("catch-allocation").table("catches", catches).table("escapements", escapements).table("ages", ages)
}

const STOCKS: &str = "stock,escapement\nA,3000\nB,1000";
const AGES: &str = "component,age,proportion,effective_sample_size\ncatch,4,0.4,101\ncatch,5,0.6,101\n\
                    A,4,0.2,201\nA,5,0.8,201\nB,4,0.6,51\nB,5,0.4,51";

/// A has 600 of 1,200 fish at age 4 and 2,400 of 2,800 at age 5. Each sample has one free proportion.
#[test]
fn two_stocks_and_two_ages_match_the_closed_form() {
    let report = settled(&allocation("catch\n10000", STOCKS, AGES));
    let by_catch: f64 = 10_000.0 * (0.5 - 6.0 / 7.0);
    let by_own: f64 = 3_000.0 * (4_000.0 * 600.0 / 1_200f64.powi(2) - 6_000.0 * 400.0 / 2_800f64.powi(2));
    let by_other: f64 = 1_000.0 * (6_000.0 * 2_400.0 / 2_800f64.powi(2) - 4_000.0 * 600.0 / 1_200f64.powi(2));
    let se = (by_catch.powi(2) * 0.24 / 100.0 + by_own.powi(2) * 0.16 / 200.0 + by_other.powi(2) * 0.24 / 50.0).sqrt();
    for (stock, catch) in [("A", 2_000.0 + 36_000.0 / 7.0), ("B", 2_000.0 + 6_000.0 / 7.0)] {
        assert_near(find(&report, "stock_catch", &[("stock", stock)]).value, catch, 1e-8);
        assert_near(find(&report, "stock_catch", &[("stock", stock)]).se, se, 1e-8);
    }
}

#[test]
fn a_fishery_takes_only_its_own_stocks_and_loses_no_fish() {
    let own = settled(&allocation("catch,stocks\n10000,B", STOCKS, AGES));
    assert_eq!(["A", "B"].map(|stock| find(&own, "stock_catch", &[("stock", stock)]).value), [0.0, 10_000.0]);
    let stray = settled(&allocation("catch\n10000", STOCKS, &AGES.replace("catch,5", "catch,6")));
    assert!(has_notice(&stray, "warning", "No escapement has age 6"));
    assert_near(find(&stray, "stock_catch", &[("stock", "A")]).value, 2_000.0 + 4_500.0, 1e-8);
}

#[test]
fn bad_input_is_refused_with_its_place() {
    assert_refused(&allocation("catch,stocks\n10000,A + C", STOCKS, AGES), &["catches", "row 2", "stocks", "\"C\""]);
    assert_refused(&allocation("catch\n10000", &format!("{STOCKS}\nC,50"), AGES), &["escapements", "row 4", "no ages"]);
    assert_refused(&allocation("fishery,catch\nA,10000", STOCKS, AGES), &["escapements", "row 2", "this name too"]);
}

#[test]
fn intervals_cover_a_stocks_catch() {
    const TRIALS: usize = 2_000;
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let is_held = |_: &usize| {
        let [a, b] = [3e5_f64, 1e5].map(|fish| LogNormal::from_mean_cv(fish, 0.1).unwrap().sample(&mut random).round());
        let mut aged = |(name, share): (&str, f64)| {
            let young = Binomial::new(400, share).unwrap().sample(&mut random);
            format!("\n{name},4,{young}\n{name},5,{}", 400 - young)
        };
        let ages =
            "component,age,number".to_string() + &[("catch", 0.4), ("A", 0.2), ("B", 0.6)].map(&mut aged).concat();
        let report =
            run(&allocation("catch\n1000000", &format!("stock,escapement,escapement_cv\nA,{a},0.1\nB,{b},0.1"), &ages));
        holds(find(&report, "stock_catch", &[("stock", "B")]), 2e5 + 6e5 / 7.0)
    };
    let rate = (0..TRIALS).filter(is_held).count() as f64 / TRIALS as f64;
    let case = "The smaller of two stocks, with 400 fish in each sample and escapement CVs of 0.1";
    coverage::measured("catch-allocation", case, 0.95, rate, TRIALS).assert_nominal();
}

#[test]
fn intervals_cover_the_catch_with_small_samples() {
    let count = coverage::trials(500, 4_000);
    for (size, [a, b]) in [(10.0, [0.2, 0.6]), (30.0, [0.05, 0.6]), (100.0, [0.02, 0.3])] {
        let report = |seed: u64| {
            let mut chance = simulate::Chance::new(seed);
            let mut aged = |(name, share, size): (&str, f64, f64)| {
                let young = chance.binomial(size, share);
                format!("\n{name},4,{young}\n{name},5,{}", size - young)
            };
            let ages = [("catch", 0.75 * a + 0.25 * b, size), ("A", a, size + 1.0), ("B", b, size + 2.0)]
                .map(&mut aged)
                .concat();
            run(&allocation("catch\n10000", STOCKS, &format!("component,age,number{ages}")))
        };
        let reports: Vec<_> = (0..count as u64).map(report).collect();
        for (what, name, keys, truth) in [
            ("The smaller stock", "stock_catch", &[("stock", "B")][..], 2_500.0),
            ("A stock's scarce age", "catch_at_age", &[("stock", "A"), ("age", "4")], 7_500.0 * a),
        ] {
            let of = |report: &fishwheel::Report| {
                let is_it = |one: &&fishwheel::Reported| {
                    one.name == name && keys.iter().all(|(key, value)| one.keys[*key] == *value)
                };
                report.estimates.iter().find(is_it).is_some_and(|one| holds(one, truth))
            };
            let case = format!("{what}, with about {size} fish in each sample");
            coverage::measured("catch-allocation", case, 0.95, simulate::rate(reports.iter().map(of)), count)
                .assert_at_least_nominal();
        }
    }
}

#[test]
fn a_stock_that_lacks_a_year_brings_a_warning() {
    let in_year = |year: i32| AGES.lines().skip(1).map(move |row| format!("\n{year},{row}"));
    let ages =
        "year,component,age,proportion,ess".to_string() + &in_year(2019).chain(in_year(2020)).collect::<String>();
    let stocks = "year,stock,escapement\n2019,A,3000\n2019,B,1000\n2020,A,3100";
    let report = run(&allocation("year,catch\n2019,10000\n2020,9000", stocks, &ages));
    assert!(has_notice(&report, "warning", "no escapement of B in 2020"));
}
