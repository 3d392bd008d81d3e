//! The sampler against exact posteriors and simulated truth.

use super::simulate::{GROUPS, World, dirichlet};
use super::*;

/// Two populations, a diploid locus of three alleles and a haploid one of two. 0 is unscored.
const BASELINE: [(usize, [usize; 3]); 5] =
    [(0, [1, 1, 1]), (0, [1, 2, 1]), (0, [1, 1, 2]), (1, [2, 2, 2]), (1, [1, 2, 2])];
const MIXTURE: [[usize; 3]; 8] =
    [[3, 3, 1], [3, 3, 1], [2, 3, 1], [1, 1, 1], [2, 2, 2], [0, 0, 2], [1, 2, 0], [2, 2, 2]];

/// The chance of drawing a fish's alleles one at a time from a Pólya urn, which then holds them.
fn draw(urn: &mut [Vec<f64>; 2], fish: [usize; 3]) -> f64 {
    let alleles = [0, 0, 1].into_iter().zip(fish).filter(|(_, allele)| *allele != 0);
    let chances = alleles.map(|(locus, allele)| {
        let chance = urn[locus][allele - 1] / urn[locus].iter().sum::<f64>();
        urn[locus][allele - 1] += 1.0;
        chance
    });
    chances.product()
}

/// The mean and SD of the first population's proportion, and the chance that the first fish is from it, summed over
/// all 256 ways to assign the fish.
fn exact(full: bool) -> [f64; 3] {
    let mut baseline = [0, 1].map(|_| [vec![1.0 / 3.0; 3], vec![0.5; 2]]);
    for (population, fish) in BASELINE {
        draw(&mut baseline[population], fish);
    }
    let mut sums = [0.0; 4];
    for origins in 0..1 << MIXTURE.len() {
        let (mut urns, mut members, mut weight) = (baseline.clone(), [0.5, 0.5], 1.0);
        for (at, fish) in MIXTURE.into_iter().enumerate() {
            let origin = origins >> at & 1;
            let chance = if full { draw(&mut urns[origin], fish) } else { draw(&mut baseline[origin].clone(), fish) };
            weight *= members[origin] * chance;
            members[origin] += 1.0;
        }
        let terms = [1.0, members[0] / 9.0, members[0] * (members[0] + 1.0) / 90.0, (1 - (origins & 1)) as f64];
        sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weight * term);
    }
    let [_, mean, square, first] = sums.map(|sum| sum / sums[0]);
    [mean, (square - mean * mean).sqrt(), first]
}

#[test]
fn both_models_and_both_sweeps_give_the_exact_posterior() {
    const COPIES: usize = 12;
    let row = |name: String, [a, b, haploid]: [usize; 3]| format!("\n{name},{a},{b},{haploid},0");
    let header = "collection,x,x,y,y".to_string();
    let baseline = BASELINE.iter().fold(header.clone(), |text, (from, fish)| text + &row(format!("P{from}"), *fish));
    let copies = (0..COPIES).flat_map(|copy| MIXTURE.map(|fish| row(format!("M{copy}"), fish)));
    let request =
        analysis(baseline, header + &copies.collect::<String>()).option("min_scored", 0).option("sweeps", 20_000);
    assert!((exact(true)[0] - exact(false)[0]).abs() > 0.02, "the case must tell the models apart");
    for (model, sweep) in [("conditional", "simd"), ("conditional", "plain"), ("full", "simd"), ("full", "plain")] {
        let report = run(&request.clone().option("model", model).option("sweep", sweep));
        let (mut found, fish) = ([0.0; 3], rows(&report, "assignments"));
        for copy in 0..COPIES {
            let estimate = find(&report, "proportion", &[("mixture", &format!("M{copy}")), ("group", "P0")]);
            let first = &fish[copy * MIXTURE.len()];
            let chance = first[if first[2] == "P0" { 3 } else { 5 }].as_f64().unwrap();
            found.iter_mut().zip([estimate.value, estimate.se.unwrap(), chance]).for_each(|(sum, one)| *sum += one);
        }
        for (found, expected) in found.into_iter().zip(exact(model == "full")) {
            assert_near(found / COPIES as f64, expected, 0.007);
        }
    }
}

#[test]
fn intervals_cover_simulated_mixtures() {
    const TRIALS: u64 = 150;
    for (model, fst, each) in [
        ("conditional", 0.1, 100),
        ("full", 0.1, 100),
        ("conditional", 0.15, 30),
        ("conditional", 0.03, 100),
        ("full", 0.03, 100),
        ("conditional", 0.03, 400),
    ] {
        let (mut covered, mut error, mut disowned) = (0.0, 0.0, 0);
        for seed in 0..TRIALS {
            let mut world = World::new(seed, 24, fst);
            let shares = dirichlet([2.0; 4].into_iter(), &mut world.generator);
            let (baseline, mixture) = (world.baseline(each), world.mixture("M", &shares, 150));
            let request = analysis(world.two_column(&baseline), world.two_column(&mixture));
            let report = run(&request.option("model", model).option("chains", 1).option("sweeps", 600));
            disowned += u64::from(report.summary.contains("true interval is wider"));
            for (group, truth) in GROUPS.into_iter().zip(shares) {
                let found = find(&report, "proportion", &[("mixture", "M"), ("group", group)]);
                covered += f64::from((found.lower.unwrap()..=found.upper.unwrap()).contains(&truth));
                error += (found.value - truth).abs();
            }
        }
        let [covered, error] = [covered, error].map(|sum| sum / (4 * TRIALS) as f64);
        let case = format!("The {model} model, with {each} baseline fish in each population and an F_ST of {fst}");
        // Four shares that sum to 1 are worth three.
        let measured = |case: String| coverage::measured("genetic-mixture", case, 0.9, covered, 3 * TRIALS as usize);
        if fst < 0.05 {
            measured(case + ", where the headline says that it is narrow");
            assert!(disowned > TRIALS * 9 / 10, "{disowned}");
        } else {
            measured(case).assert_nominal();
            assert!(disowned < TRIALS / 5, "{disowned}");
        }
        assert!(error < 0.05);
    }
}

#[test]
fn a_seed_repeats_its_answer() {
    let request = example("genetic-mixture", "simulated").option("sweeps", 400);
    assert_eq!(proportions(&run(&request)), proportions(&run(&request)));
    assert_ne!(proportions(&run(&request)), proportions(&run(&request.option("seed", 2))));
}

#[test]
fn chains_that_disagree_are_run_again_and_then_disowned() {
    let mut world = World::new(1, 10, 0.1);
    let twin = world.frequencies[0].clone();
    world.frequencies.fill(twin);
    let (baseline, mixture) = (world.baseline(400), world.mixture("M", &[1.0; 4], 2_000));
    let report = run(&analysis(world.two_column(&baseline), world.two_column(&mixture)).option("sweeps", 100));
    assert!(has_notice(&report, "warning", "did not converge") && report.summary.contains("should not be reported"));
    assert!(find(&report, "shrink_factor", &[("mixture", "M")]).value > 1.2);
    assert_eq!(rows(&report, "convergence")[0][4], 100.0);
    assert_eq!(serde_json::json!(report)["handoffs"], serde_json::json!([]));
}
