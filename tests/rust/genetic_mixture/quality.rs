//! Quality control of the mixture.

use super::simulate::{Fish, World};
use super::*;

/// Forty loci, and thirty fish with every one scored.
fn setting() -> (World, Request, Vec<Fish>) {
    let mut world = World::new(1, 35, 0.1);
    let baseline = world.baseline(40);
    let mut mixture = world.mixture("M", &[1.0; 4], 100);
    mixture.retain(|fish| !fish.calls.contains(&[0, 0]));
    mixture.truncate(30);
    mixture.iter_mut().enumerate().for_each(|(at, fish)| fish.id = format!("f{at}"));
    let request = analysis(world.two_column(&baseline), "");
    (world, request, mixture)
}

fn changed([first, second]: [usize; 2]) -> [usize; 2] {
    [3 - first, second]
}

#[test]
fn the_80_percent_rule_and_the_duplicate_rule_drop_the_right_fish() {
    let (world, request, mut fish) = setting();
    fish[0].calls[..8].fill([0, 0]);
    fish[1].calls[..9].fill([0, 0]);
    for (first, differences) in [(2, 2), (4, 3), (6, 0)] {
        fish[first + 1].calls = fish[first].calls.clone();
        fish[first].calls[..differences].iter_mut().for_each(|call| *call = changed(*call));
    }
    fish[7].calls[0] = [0, 0];
    let request = request.table("mixture", world.two_column(&fish));
    let report = run(&request);
    let dropped: Vec<Value> =
        rows(&report, "dropped").iter().flat_map(|row| [row[1].clone(), row[3].clone()]).collect();
    assert_eq!(dropped, ["f1", "too few loci", "f2", "duplicate of f3", "f7", "duplicate of f6"]);
    assert_near(find(&report, "failure_rate", &[("mixture", "M")]).value, 18.0 / 1_200.0, 1e-12);
    assert_eq!(rows(&report, "assignments").len(), 27);
    let report = run(&request.option("min_scored", 0).option("drop_duplicates", false));
    assert_near(find(&report, "fish_used", &[("mixture", "M")]).value, 30.0, 0.0);
}

#[test]
fn fish_that_match_by_chance_are_kept() {
    let mixture = format!("collection,L,L{}", "\nM,1,1".repeat(20));
    let report = run(&analysis("collection,L,L\nA,1,1\nB,2,2", mixture));
    assert_near(find(&report, "fish_used", &[("mixture", "M")]).value, 20.0, 0.0);
    assert!(has_notice(&report, "note", "by chance"));
}

#[test]
fn a_rerun_gives_the_discrepancy_rates() {
    let (world, request, mut fish) = setting();
    fish[0].calls[..4].fill([1, 1]);
    let mut again = fish[..5].to_vec();
    again[0].calls[..4].copy_from_slice(&[[1, 2], [2, 1], [2, 2], [0, 0]]);
    again.reverse();
    let report = run(&request.table("mixture", world.two_column(&fish)).table("rerun", world.genepop(&again, 2)));
    assert_eq!(rows(&report, "rerun")[0][1..6], [5.0, 199.0, 2.0, 1.0, 0.0]);
    assert_near(find(&report, "error_rate", &[]).value, 1.5 / 199.0, 1e-12);
    assert_eq!(rows(&report, "rerun_differences").len(), 4);
}

#[test]
fn only_a_stranger_fits_no_population() {
    let mut world = World::new(1, 90, 0.25);
    let (baseline, mut mixture) = (world.baseline(80), world.mixture("M", &[1.0; 4], 500));
    mixture.push(World::new(2, 90, 0.25).fish(0, "M", 999));
    let report = run(&analysis(world.two_column(&baseline), world.two_column(&mixture)));
    assert!(has_notice(&report, "warning", "fit no population: M_999."));
    let z: Vec<f64> = rows(&report, "assignments")[..500].iter().map(|row| row[7].as_f64().unwrap()).collect();
    assert_near(z.iter().sum::<f64>() / 500.0, 0.0, 0.2);
    assert_near(z.iter().map(|z| z * z).sum::<f64>() / 500.0, 1.0, 0.2);
}
