//! Screens and evaluation of the baseline.

use super::simulate::{GROUPS, World};
use super::*;

#[test]
fn screens_find_planted_faults_and_no_others() {
    let mut world = World::new(1, 20, 0.05);
    let (mut baseline, mut mixture) = (world.baseline(80), world.mixture("M", &[1.0; 4], 10));
    let request = analysis(world.two_column(&baseline), world.two_column(&mixture)).option("screens", true);
    let report = run(&request);
    assert!(!has_notice(&report, "warning", "Hardy") && !has_notice(&report, "warning", "Linked"));
    for (at, fish) in baseline.iter_mut().enumerate() {
        fish.calls[1] = fish.calls[0];
        fish.calls[2][1] = fish.calls[2][at % 2];
        fish.calls[3][1] = fish.calls[3][0];
    }
    mixture.iter_mut().for_each(|fish| fish.calls[3][1] = fish.calls[3][0]);
    let request = request.table("baseline", world.two_column(&baseline)).table("mixture", world.two_column(&mixture));
    assert!(has_notice(&run(&request), "warning", "heterozygous at snp4."));
    let request = request.option("haploid_loci", "snp4");
    let report = run(&request);
    assert!(
        has_notice(&report, "warning", "do not hold for snp3.")
            && has_notice(&report, "warning", "twice: snp1 with snp2.")
    );
    assert_near(rows(&report, "hardy_weinberg_loci")[2][3].as_f64(), 0.5, 0.08);
    let report = run(&request.option("drop_loci", "snp2;snp3"));
    assert!(!has_notice(&report, "warning", "snp"));
}

#[test]
fn fst_recovers_the_simulated_drift() {
    let mut world = World::new(1, 400, 0.1);
    let (baseline, mixture) = (world.baseline(30), world.mixture("M", &[1.0; 4], 5));
    let report = run(&analysis(world.two_column(&baseline), world.two_column(&mixture)).option("screens", true));
    let fst = rows(&report, "fst");
    assert_near(fst[0][1].as_f64(), 0.02, 0.007);
    assert_near(fst[0][2].as_f64(), 1.0 - 0.9 * 0.98, 0.02);
}

/// Were a fish left in its own population, it would be placed there even when all populations are the same.
#[test]
fn evaluation_is_honest_about_distinct_and_identical_groups() {
    for (distinct, expected, tolerance) in [(true, 1.0, 0.03), (false, 0.25, 0.12)] {
        let mut world = World::new(1, 100, 0.1);
        if !distinct {
            world.frequencies = vec![world.frequencies[0].clone(); 8];
        }
        let (baseline, mixture) = (world.baseline(if distinct { 250 } else { 30 }), world.mixture("M", &[1.0; 4], 5));
        let request = analysis(world.two_column(&baseline), world.two_column(&mixture));
        let report = run(&request.option("proof_tests", true).option("self_assignment", true));
        let mean = |name| GROUPS.iter().map(|group| find(&report, name, &[("group", group)]).value).sum::<f64>() / 4.0;
        assert_near(mean("self_assignment"), expected, tolerance);
        assert!(if distinct { mean("proof_allocation") > 0.97 } else { mean("proof_allocation") < 0.25 });
        assert_eq!(rows(&report, "proof_tests")[0][1], if distinct { 200.0 } else { 30.0 });
        assert_eq!(has_notice(&report, "warning", "under 90%"), !distinct);
    }
}
