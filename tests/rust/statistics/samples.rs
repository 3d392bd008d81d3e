//! Tables of ages that could be taken for something else.

use crate::common::*;
use fishwheel::Request;

fn accounting(components: &str, ages: &str) -> Request {
    Request::new("run-accounting").table("components", components).table("ages", ages)
}

fn se_at(request: &Request, age: &str) -> f64 {
    find(&settled(request), "run_at_age", &[("age", age)]).se.unwrap()
}

#[test]
fn a_plus_group_takes_in_the_other_parts_older_ages() {
    let ages = "component,age,number\nweir,4,50\nweir,5+,50\nsport,4,50\nsport,5,25\nsport,6,25";
    let report = settled(&accounting("sport,weir\n5000,10000", ages));
    assert_near(find(&report, "harvest_rate_at_age", &[("age", "5+")]).value, 1.0 / 3.0, 1e-12);
    assert_eq!(report.estimates.iter().filter(|one| one.name == "run_at_age").count(), 2);
}

#[test]
fn an_escapement_by_age_is_not_taken_for_a_sample_unasked() {
    let request = accounting("sonar,sport above\n42000,8000", "age,number\n4,8500\n5,20400\n6,5100");
    assert!(run(&request).provisional);
    assert!(has_notice(&settled(&answered(&request, "Estimates")), "warning", "no SE or sample size"));
    let variance: f64 = 0.25 * 0.75 / 33_999.0 * (8.0 / 42.0);
    assert_near(se_at(&answered(&request, "sampled"), "4"), 42_000.0 * variance.sqrt(), 1e-6);
}

#[test]
fn sample_sizes_by_age_are_added_and_others_that_differ_are_refused() {
    let request = accounting("weir\n40000", "age,n,proportion\n3,4,0.02\n4,76,0.38\n5,120,0.6");
    assert_near(se_at(&request, "5"), 40_000.0 * (0.24 / 199.0 * 0.995_f64).sqrt(), 1e-6);
    let request = accounting("weir\n40000", "age,n,proportion\n3,200,0.02\n4,76,0.38\n5,120,0.6");
    assert_refused(&request, &["row 3", "another size"]);
}

#[test]
fn unnamed_ages_go_to_the_largest_count_in_any_order() {
    for components in ["weir,tower\n1000,40000", "tower,weir\n40000,1000"] {
        let request = accounting(components, "age,number\n4,450\n5,450").option("count", "weir,tower");
        assert_near(se_at(&request, "4"), 41_000.0 * (0.25 / 899.0 * (1.0 - 0.0225_f64)).sqrt(), 1e-6);
    }
}

#[test]
fn a_count_in_thousands_is_no_small_population() {
    let request = accounting("weir\n420.5", "age,number\n4,100\n5,300");
    assert_near(se_at(&request, "4"), 420.5 * (0.1875_f64 / 399.0).sqrt(), 1e-9);
}

#[test]
fn strata_that_miss_their_count_bring_a_warning() {
    let ages = "stratum,stratum_total,age,number\n1,5000,4,30\n1,5000,5,70\n2,5000,4,60\n2,5000,5,45";
    assert!(has_notice(&run(&accounting("weir\n40000", ages)), "warning", "a stratum may be missing"));
    for ages in [ages, "age,number\n4,30\n5,70"] {
        assert!(!has_notice(&run(&accounting("weir\n10000", ages)), "warning", "a stratum may be missing"));
    }
}
