//! How often each 95% interval holds the truth. `cargo test --lib stock_run -- --nocapture` prints the rates.

use crate::Request;
use crate::stats::random::{self, Generator};
use rand_distr::{Binomial, Distribution, LogNormal};

const TRIALS: usize = 600;
const GENOTYPED: u64 = 400;
const PASSAGE: f64 = 110_000.0;
const ESCAPEMENT: u64 = 53_000;
const MARKS: f64 = 450.0;
/// Fishery, harvest, its CV, and the stock's proportion. An unsampled stratum of 60,000 fish borrows from the first.
const STRATA: [(&str, f64, f64, f64); 5] = [
    ("Net", 9e4, 0.0, 0.03),
    ("Net", 3e5, 0.0, 0.02),
    ("Net", 2e5, 0.0, 0.05),
    ("Net", 1e5, 0.0, 0.01),
    ("Rod", 5e4, 0.15, 0.08),
];

fn study(generator: &mut Generator) -> Request {
    let mut strata =
        "fishery,stratum,harvest,harvest_se,sample_size,proportion,borrows\nNet,unsampled,60000,0,,,s0\n".to_string();
    for (number, (fishery, harvest, cv, proportion)) in STRATA.into_iter().enumerate() {
        let seen = harvest * LogNormal::from_mean_cv(1.0, cv).unwrap().sample(generator);
        let share = Binomial::new(GENOTYPED, proportion).unwrap().sample(generator) as f64 / GENOTYPED as f64;
        strata += &format!("{fishery},s{number},{seen},{},{GENOTYPED},{share},\n", seen * cv);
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
        ("total_run", "", run, 0.93),
        ("harvest_rate", "", harvest / run, 0.93),
        ("upstream_harvest", "", PASSAGE - ESCAPEMENT as f64, 0.93),
        ("stock_harvest", "Net", net, 0.93),
        ("stock_harvest", "Rod", rod, 0.93),
        ("harvest_share", "Net", net / harvest, 0.93),
        ("stratum_harvest", "s2", 10_000.0, 0.92),
        // About four of the stock's fish in the sample.
        ("stratum_harvest", "s3", 1_000.0, 0.88),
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
    for (rate, (name, key, _, least)) in rates.into_iter().zip(cases) {
        println!("{name} {key}: {rate:.3}");
        assert!((least..=0.975).contains(&rate));
    }
}
