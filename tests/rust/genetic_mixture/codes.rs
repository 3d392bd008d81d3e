//! No-call marks, half calls, blanks and frequencies, each against its clean twin.

use super::simulate::{Fish, World};
use super::*;

/// About one genotype in twenty-five is unscored.
fn setting(seed: u64) -> (World, Vec<Fish>, Vec<Fish>) {
    let mut world = World::new(seed, 20, 0.08);
    let (mut baseline, mut mixture) = (world.baseline(20), world.mixture("Catch", &[4.0, 3.0, 2.0, 1.0], 60));
    for (at, fish) in baseline.iter_mut().chain(&mut mixture).enumerate().filter(|(at, _)| at % 4 != 0) {
        fish.calls[at % 25] = [0, 0];
    }
    (world, baseline, mixture)
}

#[test]
fn any_mark_that_is_never_in_a_heterozygote_is_no_call() {
    for seed in 0..6 {
        let (world, baseline, mixture) = setting(seed);
        let [baseline, mixture] = [baseline, mixture].map(|fish| world.two_column(&fish));
        let clean = brief(baseline.clone(), mixture.clone());
        for mark in ["X", "-", "*", "-1", "999", "9", "failed", "No Call", "#N/A", "0.0"] {
            let marked = |text: &str| text.replace(",NA,NA", &format!(",{mark},{mark}"));
            assert_twins(&brief(marked(&baseline), marked(&mixture)), &clean);
            assert_twins(&brief(baseline.clone(), marked(&mixture)), &clean);
        }
        let odd = brief(baseline.clone(), mixture.replace(",NA,NA", ",<5,<5"));
        assert_twins(&answered(&odd, "no call"), &clean);
        let once = brief(baseline.clone(), mixture.replacen(",NA,NA", ",U,U", 1));
        assert_asks(&once);
        assert_twins(&answered(&once, "no call"), &clean);
        // The same marks are alleles where heterozygotes have them.
        for mark in [",N", ",-"] {
            assert_twins(&brief(baseline.replace(",2", mark), mixture.replace(",2", mark)), &clean);
        }
    }
}

#[test]
fn many_half_calls_are_asked_about() {
    let (world, baseline, mut mixture) = setting(1);
    let (known, unknown) = (world.two_column(&baseline), world.two_column(&mixture));
    let clean = brief(known.clone(), unknown.clone());
    let from_zero = |text: &str| text.replace(",1", ",0").replace(",2", ",1");
    assert_twins(&answered(&brief(from_zero(&known), from_zero(&unknown)), "0 is an allele"), &clean);

    for call in mixture.iter_mut().flat_map(|fish| &mut fish.calls[..2]).filter(|call| call[0] == call[1]) {
        call[1] = 0;
    }
    let once = brief(known, world.two_column(&mixture));
    assert_twins(&answered(&once, "homozygotes"), &clean);
    assert_asks(&once);
}

#[test]
fn genepop_may_have_a_lone_zero_a_blank_or_a_mark() {
    let (world, baseline, mixture) = setting(1);
    let [baseline, mixture] = [baseline, mixture].map(|fish| world.genepop(&fish, 2));
    let clean = brief(baseline.clone(), mixture.clone());
    let with = |mark: &str| baseline.replace(" 0000", mark);
    for text in [with(" 0"), with(" NA"), with(" 9999"), with(" ").replace(' ', "\t")] {
        assert_twins(&brief(text, mixture.clone()), &clean);
    }
    assert_twins(&answered(&brief(with(" ----"), mixture.clone()), "no call"), &clean);
    let report = run(&brief(baseline.clone(), baseline).option("mixture.where.collection", "EastA"));
    assert_eq!(rows(&report, "quality").len(), 1);
}

#[test]
fn bayes_files_may_have_blanks_frequencies_and_alleles_that_no_fish_carries() {
    let (mut world, baseline, mixture) = setting(1);
    world.loci[0].alleles = 3;
    let [control, counts, mix] = world.bayes(&baseline, &mixture);
    let request = |bse: &str, mix: &str| brief(bse, mix).table("control", control.clone());
    let clean = request(&counts, &mix);
    assert!(!has_notice(&run(&clean), "warning", "only in the mixture"));

    let blanked = mix.replace('0', " ");
    assert_twins(&request(&counts, &blanked), &clean);
    assert_twins(
        &request(&counts, &blanked.lines().map(|line| format!("{}\n", line.trim_end())).collect::<String>()),
        &clean,
    );

    let as_shares = |whole: f64, digits: usize| -> String {
        let line = |line: &str| {
            let numbers: Vec<f64> = line.split_whitespace().map(|word| word.parse().unwrap()).collect();
            let shares = numbers[3..].iter().map(|count| format!(" {:.digits$}", whole * count / numbers[2]));
            format!("{}{}\n", &line[..15], shares.collect::<String>())
        };
        counts.lines().map(line).collect()
    };
    assert_twins(&request(&as_shares(1.0, 3), &mix), &clean);
    assert_twins(&request(&as_shares(100.0, 1), &mix), &clean);
    assert_refused(&request(&as_shares(0.8, 3), &mix), &["row 1", "add up to 1"]);
}

#[test]
fn a_locus_that_is_blank_throughout_is_left_out() {
    let (world, baseline, mut mixture) = setting(1);
    mixture.iter_mut().for_each(|fish| fish.calls[4] = [0, 0]);
    let [control, bse, mix] = world.bayes(&baseline, &mixture);
    for request in
        [brief(world.two_column(&baseline), world.two_column(&mixture)), brief(bse, mix).table("control", control)]
    {
        assert!(has_notice(&run(&request), "warning", "not used: snp5."));
        assert_twins(&request, &request.clone().option("drop_loci", "snp5"));
    }
}

#[test]
fn a_refusal_offers_the_setting_that_settles_it() {
    let (world, baseline, mixture) = setting(1);
    let changed = |change: fn(&mut Fish)| {
        let mut mixture = mixture.clone();
        mixture.iter_mut().for_each(change);
        brief(world.two_column(&baseline), world.two_column(&mixture))
    };
    let [control, bse, mix] = world.bayes(&baseline, &mixture);
    for request in [
        changed(|fish| fish.calls[0] = [5, 5 + fish.calls[1][0] % 2]),
        changed(|fish| fish.calls[24] = [1, 1 + fish.calls[1][0] % 2]),
        changed(|fish| fish.calls[fish.id.len() % 2 * 10..][..10].fill([0, 0])),
        brief(bse, mix).table("control", control).option("self_assignment", true),
    ] {
        assert!(fishwheel::run(&request).is_err());
        settled(&taking(&request, &choices(&request)[0]));
    }
}
