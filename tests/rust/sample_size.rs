use crate::common::*;
use fishwheel::{Report, Request};
use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, Hypergeometric};
use rand_xoshiro::Xoshiro256PlusPlus;

fn plan(name: &str) -> Request {
    Request::new("sample-size").option("plan", name)
}

fn size(request: &Request) -> f64 {
    find(&run(request), "sample_size", &[]).value
}

fn samples(report: &Report, source: &str) -> f64 {
    find(report, "sample_size", &[("source", source)]).value
}

/// Expected values are from SciPy: the largest of norm.isf(α/2m)² (1/m)(1 − 1/m)/d², rounded up.
#[test]
fn thompsons_rule_matches_scipy() {
    assert_eq!(size(&Request::new("sample-size")), 510.0);
    assert_eq!(size(&example("sample-size", "cook-inlet")), 403.0);
    for (level, margin, fish) in [(0.5, 0.05, 177.0), (0.99, 0.05, 788.0), (0.95, 0.1, 128.0)] {
        assert_eq!(size(&plan("proportions").option("level", level).option("margin", margin)), fish);
    }
    assert_eq!(size(&plan("proportions").option("classes", 2)), 385.0);
}

#[test]
fn a_small_run_needs_fewer_and_unreadable_scales_more() {
    let request = plan("proportions").option("population", 1_000);
    assert_eq!(size(&request), 338.0);
    assert_eq!(size(&request.clone().option("unreadable", 0.2)), 423.0);
    let report = run(&request.option("unreadable", 0.8));
    assert!(find(&report, "sample_size", &[]).value == 1_000.0 && has_notice(&report, "warning", "cannot be met"));
}

#[test]
fn the_planned_sample_meets_its_margin_in_the_worst_case() {
    const TRIALS: usize = 4_000;
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(1);
    for (population, unreadable) in [(3_000_000, 0.0), (1_500, 0.0), (1_500, 0.2)] {
        let fish = size(&plan("proportions").option("population", population).option("unreadable", unreadable)) as u64;
        let within = |_: &usize| {
            let read = (0..fish).filter(|_| !generator.random_bool(unreadable)).count() as u64;
            let mut counts = [0; 3];
            for drawn in 0..read {
                let (pick, third) = (generator.random_range(0..population - drawn), population / 3);
                counts[usize::from(pick >= third - counts[0])
                    + usize::from(pick >= 2 * third - counts[0] - counts[1])] += 1;
            }
            counts.iter().all(|count| (*count as f64 / read as f64 - 1.0 / 3.0).abs() <= 0.05)
        };
        let rate = (0..TRIALS).filter(within).count() as f64 / TRIALS as f64;
        println!("{fish} of {population}, {unreadable} unreadable: {rate:.3}");
        assert_near(rate, 0.955, 0.015);
    }
}

#[test]
fn the_planned_tagging_meets_its_precision() {
    const TRIALS: usize = 4_000;
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(1);
    for (abundance, precision, marked) in [(100_000, 0.25, None), (100_000, 0.1, Some(2_000)), (2_000, 0.2, None)] {
        let request = plan("mark-recapture").option("abundance", abundance).option("precision", precision);
        let report = run(&request.option("marked", marked));
        let [marks, examined] = ["marks", "sample_size"].map(|name| find(&report, name, &[]).value);
        let recaptures = Hypergeometric::new(abundance, marks as u64, examined as u64).unwrap();
        let errors = recaptures
            .sample_iter(&mut generator)
            .map(|found| marks * examined / found as f64 / abundance as f64 - 1.0);
        let rate = errors.take(TRIALS).filter(|error| error.abs() <= precision).count() as f64 / TRIALS as f64;
        println!("N {abundance}, within {precision}: mark {marks}, examine {examined}: {rate:.3}");
        assert_near(rate, 0.95, 0.015);
    }
}

/// In a large run the product of marks and fish examined is fixed, so the cheapest plan spends alike on each.
#[test]
fn dearer_marks_mean_fewer() {
    let report = run(&plan("mark-recapture").option("abundance", 1e9).option("mark_cost", 9));
    assert_near(find(&report, "sample_size", &[]).value / find(&report, "marks", &[]).value, 9.0, 0.01);
}

#[test]
fn russian_river_2006_points_to_genetic_samples_at_the_tagging_site() {
    let report = run(&example("sample-size", "russian-river"));
    assert!(report.summary.contains("Genetic samples at the tagging site"), "{}", report.summary);
    let stock_run =
        serde_json::json!(find(&run(&example("stock-run", "russian-river")), "total_run", &[("year", "2006")]));
    for (at, row) in records(include_str!("../../examples/sample-size/russian-river.csv")).iter().enumerate() {
        assert_near(stock_run["variance_shares"][at]["share"].as_f64(), row["share"].parse().unwrap(), 5e-5);
    }
}

/// Neyman's allocation: samples in proportion to the root of variance × present samples / cost.
#[test]
fn spending_follows_the_closed_form() {
    let table = "source,variance,samples,cost,population\na,16,100,1,\nb,16,100,4,\nc,0.01,100,1,\nd,7.99,,,";
    let request = plan("spending").table("variances", table).option("budget", 700).option("cv", 0.2);
    let report = run(&request);
    assert_eq!(["a", "b", "c"].map(|source| samples(&report, source)), [400.0, 200.0, 100.0]);
    assert_near(find(&report, "planned_cv", &[]).value, 0.2 * 0.5f64.sqrt(), 1e-9);
    let report = run(&request.table("variances", table.replace("a,16,100,1,", "a,16,100,1,200")));
    assert_eq!(["a", "b"].map(|source| samples(&report, source)), [200.0, 250.0]);
    assert_near(find(&report, "se_reduction", &[]).value, 1.0 - (14.4f64 / 40.0).sqrt(), 1e-9);
}

#[test]
fn a_breakdown_with_no_costs_names_its_largest_source() {
    let report = run(&plan("spending").table("variances", "source,share,samples,cost\nweir,0.25,,\nsonar,0.75,,"));
    assert!(report.summary.contains("sonar") && has_notice(&report, "note", "Fill in"));
    assert_near(find(&report, "largest_se_reduction", &[]).value, 0.5, 1e-12);
}

#[test]
fn bad_input_is_refused_at_its_cell() {
    for (row, column) in [
        ("b,0.5,0,1,", "samples"),
        ("b,0.5,,1,", "samples"),
        ("b,0.5,9,0,", "cost"),
        ("b,0.5,9,1,9", "population"),
        ("b,,9,1,", "share"),
    ] {
        let table = format!("source,share,samples,cost,population\na,0.5,10,1,\n{row}");
        assert_refused(&plan("spending").table("variances", table), &["\"variances\"", "row 3", column]);
    }
    assert_refused(&plan("spending").table("variances", "source,share\na,0.9\nb,0.9"), &["share", "sum to 1"]);
    assert_refused(&plan("spending"), &["\"variances\"", "missing"]);
    assert_refused(&plan("mark-recapture").option("marked", 100_000), &["\"marked\"", "every fish"]);
}
