//! How often each 95% interval holds the truth.

use crate::Request;
use crate::coverage::measured;
use crate::stats::random::{self, Generator};
use rand_distr::{Beta, Binomial, Distribution, LogNormal};

const TRIALS: usize = 600;
const GENOTYPED: u64 = 400;
const PASSAGE: f64 = 110_000.0;
const ESCAPEMENT: u64 = 53_000;
const MARKS: f64 = 450.0;
/// Fishery, harvest, its CV, and the stock's proportion. A stratum of 60,000 fish has a copy of the first's.
const STRATA: [(&str, f64, f64, f64); 5] = [
    ("Net", 9e4, 0.0, 0.03),
    ("Net", 3e5, 0.0, 0.02),
    ("Net", 2e5, 0.0, 0.05),
    ("Net", 1e5, 0.0, 0.01),
    ("Rod", 5e4, 0.15, 0.08),
];

fn study(generator: &mut Generator) -> Request {
    let mut strata = "fishery,stratum,harvest,harvest_se,sample_size,proportion\n".to_string();
    for (number, (fishery, harvest, cv, proportion)) in STRATA.into_iter().enumerate() {
        let seen = harvest * LogNormal::from_mean_cv(1.0, cv).unwrap().sample(generator);
        let share = Binomial::new(GENOTYPED, proportion).unwrap().sample(generator) as f64 / GENOTYPED as f64;
        strata += &format!("{fishery},s{number},{seen},{},{GENOTYPED},{share}\n", seen * cv);
        strata.extend((number == 0).then(|| format!("Net,copy,60000,0,,{share}\n")));
    }
    let marks = LogNormal::from_mean_cv(MARKS, 0.1).unwrap().sample(generator);
    let recaptured = Binomial::new(ESCAPEMENT, MARKS / PASSAGE).unwrap().sample(generator);
    let experiment = format!("marked,marked_se,examined,recaptured\n{marks},{},{ESCAPEMENT},{recaptured}", 0.1 * marks);
    Request::new("stock-run").table("strata", strata).table("mark_recapture", experiment).option("draws", 2_000)
}

#[test]
fn simulated_intervals_cover_the_truth() {
    let (net, rod) = (1_800.0 + 2_700.0 + 6_000.0 + 10_000.0 + 1_000.0, 4_000.0);
    let (run, harvest) = (net + rod + PASSAGE, net + rod + PASSAGE - ESCAPEMENT as f64);
    let cases = [
        ("total_run", "", run, "Total run"),
        ("harvest_rate", "", harvest / run, "Harvest rate"),
        ("upstream_harvest", "", PASSAGE - ESCAPEMENT as f64, "Upstream harvest"),
        ("stock_harvest", "Net", net, "A fishery of five strata, one with a copied proportion"),
        ("stock_harvest", "Rod", rod, "A fishery whose harvest is estimated"),
        ("harvest_share", "Net", net / harvest, "A fishery's share of the harvest"),
        ("stratum_harvest", "s2", 10_000.0, "A stratum at 5%, with 400 fish"),
        ("stratum_harvest", "s3", 1_000.0, "A stratum at 1%, with 400 fish"),
    ];
    let mut generator = random::stream(1, 0);
    let mut rates = cases.map(|_| 0.0);
    for trial in 0..TRIALS {
        let report = crate::run(&study(&mut generator).option("seed", trial)).unwrap();
        for (rate, (name, key, truth, _)) in rates.iter_mut().zip(cases) {
            let keyed = |one: &&crate::Reported| key.is_empty() || one.keys.values().any(|own| own == key);
            let found = report.estimates.iter().filter(keyed).find(|one| one.name == name).unwrap();
            *rate += f64::from((found.lower.unwrap()..=found.upper.unwrap()).contains(&truth)) / TRIALS as f64;
        }
    }
    for (rate, (.., case)) in rates.into_iter().zip(cases) {
        measured("stock-run", case, 0.95, rate, TRIALS).assert_nominal();
    }
}

#[test]
fn intervals_cover_an_unsampled_stratum_that_differs_from_its_lender() {
    let mut generator = random::stream(3, 0);
    for (sampled, usual) in [(2, 0.2), (3, 0.05), (6, 0.2)] {
        let covers = |trial: &usize| {
            let law = Beta::new(15.0 * usual, 15.0 * (1.0 - usual)).unwrap();
            let mut table = String::from("stratum,harvest,sample_size,proportion,borrows\nu,30000,,,s0");
            let mut truth = 3e4 * law.sample(&mut generator);
            for at in 0..sampled {
                let (share, fish) = (law.sample(&mut generator), 100 + at);
                let found = Binomial::new(fish, share).unwrap().sample(&mut generator);
                table += &format!("\ns{at},10000,{fish},{},", found as f64 / fish as f64);
                truth += 1e4 * share;
            }
            let request =
                Request::new("stock-run").table("strata", table).option("draws", 1_000).option("seed", *trial);
            let report = crate::run(&request).unwrap();
            let found = report.estimates.iter().find(|one| one.name == "stock_harvest").unwrap();
            (found.lower.unwrap()..=found.upper.unwrap()).contains(&truth)
        };
        let rate = (0..TRIALS).filter(covers).count() as f64 / TRIALS as f64;
        let case = format!(
            "A large unsampled stratum, unlike the {sampled} sampled ones, with the stock near {}%",
            100.0 * usual
        );
        measured("stock-run", case, 0.95, rate, TRIALS).assert_at_least_nominal();
    }
}

#[test]
fn intervals_cover_a_rare_stock_in_one_stratum_and_in_many() {
    let mut generator = random::stream(2, 0);
    for (strata, proportion) in [(1, 0.01), (20, 0.01), (20, 0.002)] {
        let covers = |trial: &usize| {
            let mut row = |_| {
                format!("50000,100,{}\n", Binomial::new(100, proportion).unwrap().sample(&mut generator) as f64 / 100.0)
            };
            let table = format!("harvest,sample_size,proportion\n{}", (0..strata).map(&mut row).collect::<String>());
            let request =
                Request::new("stock-run").table("strata", table).option("draws", 1_000).option("seed", *trial);
            let report = crate::run(&request).unwrap();
            let found = report.estimates.iter().find(|one| one.name == "stock_harvest").unwrap();
            (found.lower.unwrap()..=found.upper.unwrap()).contains(&(f64::from(strata) * 50_000.0 * proportion))
        };
        let rate = (0..TRIALS).filter(covers).count() as f64 / TRIALS as f64;
        let case = format!("A stock at {}%, with 100 fish from each of {strata} strata", 100.0 * proportion);
        measured("stock-run", case.replace("each of 1 strata", "one stratum"), 0.95, rate, TRIALS)
            .assert_at_least_nominal();
    }
}
