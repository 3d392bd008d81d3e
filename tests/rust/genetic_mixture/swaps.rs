//! The check of each locus's allele frequencies against the fit.

use super::simulate::{Fish, World, dirichlet};
use super::*;

/// Forty SNPs. The commoner allele is near 0.8 at the first ten, near 0.7 at the next ten, and near 0.5 at the rest.
fn world(seed: u64) -> World {
    let mut world = World::new(seed, 40, 0.05);
    for (at, locus) in world.frequencies.iter_mut().flat_map(|loci| loci[..20].iter_mut().enumerate()) {
        let odds = locus[0] / locus[1] * if at < 10 { 4.0 } else { 7.0 / 3.0 };
        *locus = vec![odds / (1.0 + odds), 1.0 / (1.0 + odds)];
    }
    world
}

fn swap(fish: &mut [Fish], loci: &[usize]) {
    for fish in fish {
        loci.iter().for_each(|locus| fish.calls[*locus] = fish.calls[*locus].map(|allele| (3 - allele) % 3));
    }
}

fn flagged(report: &Report) -> Vec<Value> {
    rows(report, "locus_fit").iter().map(|row| row[0].clone()).collect()
}

#[test]
fn sound_mixtures_seldom_raise_the_alarm_and_swaps_mostly_do() {
    let trials: u32 = std::env::var("TRIALS").map_or(40, |trials| trials.parse().unwrap());
    for size in [30, 150] {
        let mut alarms = [0.0; 5];
        for seed in 0..trials {
            let mut world = world(seed.into());
            let shares = dirichlet([1.0; 4].into_iter(), &mut world.generator);
            let (baseline, mixture) = (world.baseline(50), world.mixture("M", &shares, size));
            let unsampled: Vec<Fish> = baseline.iter().filter(|fish| fish.collection != "NorthB").cloned().collect();
            let cases: [(_, &[usize]); 5] = [
                (&baseline, &[]),
                (&unsampled, &[]),
                (&baseline, &[0]),
                (&baseline, &[10]),
                (&baseline, &[0, 1, 10, 11, 20, 21]),
            ];
            for (alarms, (baseline, loci)) in alarms.iter_mut().zip(cases) {
                let mut mixture = mixture.clone();
                swap(&mut mixture, loci);
                let report = run(&brief(world.two_column(baseline), world.two_column(&mixture)));
                *alarms += f64::from(report.provisional);
            }
        }
        let alarms = alarms.map(|count| count / f64::from(trials));
        println!(
            "{size} fish: alarms when sound, a population unsampled, swapped at 0.8, at 0.7, at six loci: {alarms:.3?}"
        );
        // Three standard errors beyond a false-alarm rate of 1%, and a power of 95%.
        let slack = |rate: f64| 3.0 * (rate * (1.0 - rate) / f64::from(trials)).sqrt();
        assert!(
            alarms[0].max(alarms[1]) <= 0.01 + slack(0.01) && alarms[2].min(alarms[4]) >= 0.95 - slack(0.95),
            "{alarms:?}"
        );
    }
}

#[test]
fn swapping_back_gives_the_clean_answer() {
    for seed in 0..5 {
        let mut world = world(seed);
        world.frequencies.iter_mut().for_each(|loci| loci[..3].fill(vec![0.85, 0.15]));
        let (baseline, mut mixture) = (world.baseline(50), world.mixture("M", &[1.0; 4], 100));
        let clean = brief(world.genepop(&baseline, 2), world.genepop(&mixture, 2));
        swap(&mut mixture, &[0, 2]);
        let swapped = clean.clone().table("mixture", world.genepop(&mixture, 2));
        assert_eq!(flagged(&run(&swapped)), ["snp1", "snp3"]);
        assert_asks(&swapped);
        assert_twins(&answered(&swapped, "Swap"), &clean);
        assert_twins(
            &answered(&clean.clone().option("swap_loci", "msat1"), "Leave"),
            &clean.option("drop_loci", "msat1"),
        );
    }
}

#[test]
fn one_miscoded_mixture_among_many_is_named() {
    let mut world = world(1);
    world.frequencies.iter_mut().for_each(|loci| loci[0] = vec![0.85, 0.15]);
    let baseline = world.baseline(50);
    let mut mixture: Vec<Fish> = (0..20).flat_map(|week| world.mixture(&format!("W{week}"), &[1.0; 4], 40)).collect();
    swap(&mut mixture[120..160], &[0]);
    let report = run(&brief(world.two_column(&baseline), world.two_column(&mixture)));
    assert_eq!(rows(&report, "locus_fit")[0][..2], ["snp1", "W3"]);
}

#[test]
fn the_example_raises_no_question() {
    assert!(flagged(&settled(&example("genetic-mixture", "simulated").option("sweeps", 400))).is_empty());
}
