use crate::common::*;
use fishwheel::{Report, Request};
use proptest::prelude::*;
use rand::SeedableRng;
use rand_distr::{Binomial, Distribution};
use rand_xoshiro::Xoshiro256PlusPlus;

const WIDE: &str = "60,25,8,700\n5,40,70,500\n900,820,510,0";

fn recaptures(table: impl Into<Vec<u8>>) -> Request {
    Request::new("stratified-mark-recapture").table("recaptures", table)
}

fn value(report: &Report, name: &str) -> f64 {
    find(report, name, &[]).value
}

fn has_abundance(report: &Report) -> bool {
    report.estimates.iter().any(|estimate| estimate.name == "abundance")
}

/// Fish pass the first trap in their own week, and the second in that week or, three times in ten, the next.
fn simulate(generator: &mut Xoshiro256PlusPlus, fish: &[u64], marking: &[f64], recovery: &[f64]) -> String {
    let mut some = |fish: u64, chance: f64| Binomial::new(fish, chance).unwrap().sample(generator);
    let join = |counts: &[u64]| counts.iter().map(|count| format!(",{count}")).collect::<String>();
    let weeks: String = (1..=recovery.len()).map(|week| format!(",Week {week}")).collect();
    let (mut text, mut unmarked) = (format!("release{weeks},not_recaptured\n"), vec![0; recovery.len()]);
    for (week, (&fish, &chance)) in fish.iter().zip(marking).enumerate() {
        let (marked, mut found) = (some(fish, chance), vec![0; recovery.len()]);
        for (fish, caught) in [(marked, &mut found), (fish - marked, &mut unmarked)] {
            let late = some(fish, 0.3);
            for (fish, week) in [(fish - late, week), (late, week + 1)] {
                let week = week.min(recovery.len() - 1);
                caught[week] += some(fish, recovery[week]);
            }
        }
        text += &format!("Week {}{},{}\n", week + 1, join(&found), marked - found.iter().sum::<u64>());
    }
    text + &format!("Unmarked{},\n", join(&unmarked))
}

/// `WRITE_EXAMPLE=1` makes the file again.
#[test]
fn the_bundled_example_is_what_the_generator_makes() {
    let (fish, marking) = ([6_000, 14_000, 17_000, 12_000, 7_000, 4_000], [0.04, 0.04, 0.04, 0.1, 0.1, 0.16]);
    let table = simulate(&mut Xoshiro256PlusPlus::seed_from_u64(1), &fish, &marking, &[0.1, 0.1, 0.12, 0.2, 0.25, 0.3]);
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/stratified-mark-recapture/simulated.csv");
    if std::env::var_os("WRITE_EXAMPLE").is_some() {
        std::fs::write(path, &table).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap(), table);
}

#[test]
fn conne_river_matches_spas() {
    let Some(file) = shared("public/mark-recapture/spas_Conne1992.csv") else { return };
    let report = run(&recaptures(file));
    assert_near(value(&report, "abundance"), 71_127.0, 0.5);
    assert_near(find(&report, "abundance", &[]).se, 2_246.0, 0.5);
    assert_near(value(&report, "pooled_petersen"), 72_010.0, 0.5);
    assert!(report.summary.contains("not safe"));
}

/// Expected values are from SciPy: BFGS on every parameter of the Poisson likelihood, with the SE from its information.
#[test]
fn tables_that_are_not_square_match_scipy_either_way_round() {
    for (table, abundance, se, deviance) in [
        (WIDE, 18_222.40, 1_394.86, 3.902_27),
        ("60,5,900\n25,40,820\n8,70,510\n700,500,0", 18_222.40, 1_394.86, 3.902_27),
        ("60,25,0,0,700\n0,40,70,12,500\n900,820,300,150,0", 18_996.38, 1_569.89, 13.890_45),
    ] {
        let report = run(&recaptures(table));
        assert_near(value(&report, "abundance"), abundance, 0.02);
        assert_near(find(&report, "abundance", &[]).se, se, 0.02);
        assert_near(value(&report, "deviance"), deviance, 1e-4);
        assert!(has_notice(&report, "warning", "fits poorly"));
    }
}

/// Expected values are from SciPy's `chi2_contingency`.
#[test]
fn the_tests_of_mixing_match_scipy_and_give_a_verdict() {
    let report = run(&recaptures(WIDE));
    for (test, expected) in
        [("mixing", 111.900_96), ("equal_marked_fraction", 22.470_04), ("equal_recapture", 13.371_11)]
    {
        assert_near(find(&report, "chi_square", &[("test", test)]).value, expected, 1e-5);
    }
    assert!(report.summary.contains("not safe"));
    assert!(has_notice(&run(&recaptures(WIDE).option("pool_rows", "1-2")), "warning", "every test says"));
    assert!(run(&recaptures("40,10,450\n10,40,450\n900,300,0")).summary.contains("no reason not to pool"));
    assert!(run(&recaptures("2,1,40\n1,2,45\n30,35,0")).summary.contains("too few data"));
}

#[test]
fn every_layout_reads_the_same() {
    for table in [
        "release,A,B,C,not_recaptured\nearly,60,25,8,700\nlate,5,40,70,500\nUnmarked,900,820,510,",
        "stratum\tmarked\t1\t2\t3\nearly\t793\t60\t25\t8\nlate\t615\t5\t40\t70\nexamined\t\t965\t885\t588",
        "A,B,C,missing\n60,25,8,700\n5,40,70,500\n900,820,510,",
    ] {
        assert_near(value(&run(&recaptures(table)), "abundance"), 18_222.40, 0.02);
    }
}

#[test]
fn separate_strata_and_full_pooling_give_the_closed_forms() {
    let request = recaptures("stratum,marked,examined,recaptured\nsmall,199,299,19\nlarge,399,499,99");
    let report = run(&request.clone().option("estimator", "stratified-chapman"));
    assert_near(value(&report, "abundance"), 2_999.0 + 1_999.0, 1e-9);
    let variance = 200.0 * 300.0 * 180.0 * 280.0 / (400.0 * 21.0) + 400.0 * 500.0 * 300.0 * 400.0 / (1e4 * 101.0);
    assert_near(find(&report, "abundance", &[]).se, f64::sqrt(variance), 1e-6);
    assert_near(value(&report, "darroch"), 199.0 * 299.0 / 19.0 + 399.0 * 499.0 / 99.0, 1e-6);
    let report = run(&request.option("pool_rows", "1+2").option("pool_columns", "1-2"));
    assert_near(value(&report, "abundance"), 598.0 * 798.0 / 118.0, 1e-6);
    assert_near(find(&report, "abundance", &[]).se, f64::sqrt(598.0 * 798.0 * 480.0 * 680.0 / 118f64.powi(3)), 1e-6);
}

#[test]
fn a_table_with_no_sound_answer_is_explained_and_offered_a_pooling_that_works() {
    for (table, part) in [
        ("20,10,300\n40,20,500\n800,700,0", "singular"),
        ("30,20,300\n20,15,500\n300,900,0", "outside 0–1"),
        ("30,5,0,300\n0,0,0,50\n2,30,0,500\n400,900,70,0", "no recaptures in release stratum 2 and recovery stratum 3"),
    ] {
        let report = run(&recaptures(table));
        assert!(has_abundance(&report) == (part == "outside 0–1") && has_notice(&report, "warning", part), "{part}");
        let options = serde_json::json!(report)["handoffs"][0]["options"].clone();
        let pooled = options
            .as_object()
            .unwrap()
            .iter()
            .fold(recaptures(table), |request, (name, value)| request.option(name, value.clone()));
        assert!(has_abundance(&run(&pooled)));
    }
}

/// Under the true pooling the deviance is chi-square on 2 df, so it beats the exact fit 1 − e⁻² of the time.
#[test]
fn aic_prefers_the_true_pooling_as_often_as_theory_says() {
    const TRIALS: usize = 200;
    let (mut generator, mut wins) = (Xoshiro256PlusPlus::seed_from_u64(1), 0.0);
    for _ in 0..TRIALS {
        let request = recaptures(simulate(&mut generator, &[12_000; 4], &[0.05, 0.05, 0.12, 0.12], &[0.1; 4]));
        let [right, none, all] =
            ["1-2;3-4", "", "1-4"].map(|rows| value(&run(&request.clone().option("pool_rows", rows)), "delta_aic"));
        assert!(right < all);
        wins += f64::from(right < none);
    }
    assert_near(wins / TRIALS as f64, 1.0 - (-2f64).exp(), 0.06);
}

#[test]
fn darroch_covers_the_truth_where_pooling_does_not() {
    const TRIALS: usize = 500;
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(1);
    for (shape, recovery) in
        [("3 × 3", &[0.05, 0.1, 0.2][..]), ("3 × 4", &[0.05, 0.1, 0.2, 0.2]), ("3 × 2", &[0.05, 0.2])]
    {
        let (mut covered, mut answered) = ([0.0; 2], 0.0);
        for _ in 0..TRIALS {
            let report =
                run(&recaptures(simulate(&mut generator, &[15_000, 20_000, 15_000], &[0.04, 0.08, 0.15], recovery)));
            if has_abundance(&report) {
                answered += 1.0;
                for (count, name) in covered.iter_mut().zip(["abundance", "pooled_chapman"]) {
                    let found = find(&report, name, &[]);
                    *count += f64::from((found.lower.unwrap()..=found.upper.unwrap()).contains(&50_000.0));
                }
            }
        }
        let [darroch, pooled] = covered.map(|count| count / answered);
        let of = |name, rate| {
            coverage::measured("stratified-mark-recapture", format!("{name}, {shape} strata"), 0.95, rate, TRIALS)
        };
        of("Darroch", darroch).assert_nominal();
        let pooled = of("Pooled Chapman, not the default", pooled).rate;
        assert!(pooled < 0.2 && answered > 0.99 * TRIALS as f64);
    }
}

#[test]
fn darroch_covers_the_truth_of_small_studies() {
    let (count, mut generator) = (coverage::trials(400, 2_000), Xoshiro256PlusPlus::seed_from_u64(2));
    for (case, fish, marking, recovery) in [
        ("2,000 fish and about 25 recaptures", &[600, 800, 600][..], &[0.04, 0.08, 0.15][..], &[0.05, 0.1, 0.2][..]),
        ("six strata of about 8 recaptures", &[2_000; 6], &[0.05; 6], &[0.08; 6]),
    ] {
        let reports = (0..count).map(|_| run(&recaptures(simulate(&mut generator, fish, marking, recovery))));
        let truth = fish.iter().sum::<u64>() as f64;
        let held: Vec<bool> =
            reports.filter(has_abundance).map(|report| holds(find(&report, "abundance", &[]), truth)).collect();
        let (answered, rate) = (held.len(), simulate::rate(held));
        coverage::measured("stratified-mark-recapture", format!("Darroch, {case}"), 0.95, rate, answered)
            .assert_at_least_nominal();
    }
}

#[test]
fn a_probability_held_at_one_has_no_interval() {
    let report = run(&recaptures("release,W1,W2,not_recaptured\nW1,20,21,300\nW2,21,22,300\nUnmarked,900,400,"));
    let held = find(&report, "capture_probability", &[("release", "W2")]);
    assert_eq!((held.value, held.lower, held.upper), (1.0, None, None));
}

#[test]
fn an_unsound_estimate_says_so_and_is_not_handed_on() {
    let misfit = recaptures("60,25,0,0,700\n0,40,70,12,500\n900,820,300,150,0");
    for request in [misfit, recaptures(WIDE).option("pool_rows", "1-2")] {
        let report = run(&request);
        assert!(report.summary.contains("cannot be relied on"));
        assert!(!serde_json::json!(report)["handoffs"].to_string().contains("run-accounting"));
    }
}

/// The sums are the report's Table 1. The statistic and interval are from R's `prop.test`.
#[test]
fn the_kuskokwim_checks_find_what_the_report_found() {
    let report = run(&example("stratified-mark-recapture", "kuskokwim"));
    for (year, projects, sum, rest) in [
        ("2002", "outer", 1_049_969.0, -374_310.0),
        ("2002", "inner", 559_367.0, 116_292.0),
        ("2003", "outer", 538_014.0, -125_571.0),
    ] {
        let keys = [("year", year), ("projects", projects)];
        assert_eq!(
            [find(&report, "upstream_count", &keys).value, find(&report, "unaccounted", &keys).value],
            [sum, rest]
        );
    }
    assert_near(find(&report, "chi_square", &[("year", "2002"), ("test", "sites")]).value, 339.514_44, 1e-5);
    assert_near(
        find(&report, "marked_fraction", &[("year", "2002"), ("site", "George River")]).lower,
        0.008_036_57,
        1e-8,
    );
    assert!(
        has_notice(&report, "warning", "in 2003, and falls with distance")
            && has_notice(&report, "warning", "biased low")
    );
    let report = run(&recaptures(WIDE).table("upstream", "project,count\nweir,10000"));
    assert_near(find(&report, "unaccounted", &[("projects", "outer")]).value, 8_222.40, 0.02);
}

#[test]
fn bad_input_is_refused_at_its_cell() {
    for (table, row, part) in [
        ("release,A,B,marked\nx,5,1,50\ny,1,-5,50\nunmarked,9,9,", 3, "\"B\""),
        ("release,A,B,marked\nx,5,1,50\ny,1,5,4\nunmarked,9,9,", 3, "\"marked\""),
        ("release,A,B,marked\nx,5,1,50\ny,1,5,50\nexamined,9,2,", 4, "\"B\""),
        ("release,A,B,marked\nx,5,1,50\ny,1,5,50\nz,9,9,50", 4, "unmarked or examined"),
        ("5,1,50\n1,5,50\n9,9,50", 3, "zero or blank"),
        ("marked,examined,recaptured\n10,10,5\n10,4,5", 3, "\"examined\""),
    ] {
        assert_refused(&recaptures(table), &["\"recaptures\"", &format!("row {row}"), part]);
    }
    assert_refused(&recaptures("0,0,50\n0,0,50\n9,9,0"), &["no recaptures"]);
    assert_refused(&Request::new("stratified-mark-recapture"), &["\"recaptures\"", "missing"]);
    for pools in ["1-3", "1-2;2", "first"] {
        assert_refused(&recaptures(WIDE).option("pool_rows", pools), &["\"pool_rows\"", "1 to 2"]);
    }
    assert_refused(&recaptures(WIDE).table("sites", "site,examined,recaptured\na,5,6"), &["\"sites\"", "row 2"]);
    assert_refused(
        &recaptures(WIDE).table("upstream", "project,count,within\na,5,b"),
        &["\"upstream\"", "row 2", "\"b\""],
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_counts_give_a_possible_estimate_or_an_explanation(
        rows in 2..6_usize, columns in 2..6_usize,
        mut cells in prop::collection::vec(prop_oneof![Just(0_u32), 0..10_u32, 0..300_u32, 0..100_000_u32], 25),
    ) {
        cells.truncate(rows * columns);
        (cells[0], cells[rows * columns - 1]) = (cells[0] + 1, 0);
        let lines: Vec<String> = cells.chunks(columns).map(|row| row.iter().map(u32::to_string).collect::<Vec<_>>().join("\t")).collect();
        let report = run(&recaptures(lines.join("\n")));
        if has_abundance(&report) {
            let (found, seen) = (find(&report, "abundance", &[]), f64::from(cells.iter().sum::<u32>()));
            prop_assert!(found.se.is_some() && found.lower.unwrap() >= seen && found.value >= seen - 0.01, "{found:?}");
        } else {
            prop_assert!(has_notice(&report, "warning", "no Darroch estimate"));
        }
    }
}
