//! Proportions whose error is given in another form, or hidden by a small sample.

use crate::common::*;
use fishwheel::{Report, Request};

const Z90: f64 = 1.644_854;
const Z95: f64 = 1.959_964;

/// Each fortnight has 700 index points.
fn stocks(proportions: &str) -> Request {
    let days: String = (1..=28).map(|day| format!("\n2024-07-{day:02},50")).collect();
    Request::new("test-fishery").table("cpue", format!("date,cpue{days}")).table("proportions", proportions)
}

fn kenai(report: &Report) -> [Option<f64>; 3] {
    let found = find(report, "stock_cpue", &[("group", "Kenai")]);
    [found.lower, found.upper, found.se]
}

#[test]
fn limits_headed_by_percentiles_are_in_the_proportions_unit() {
    for table in ["group,proportion,5%,95%\nKenai,0.3,0.22,0.38", "group,proportion (%),5%,95%\nKenai,30,22,38"] {
        let [lower, upper, _] = kenai(&run(&stocks(table).option("level", 0.9)));
        assert_near(lower, 0.22 * 1400.0, 1e-6);
        assert_near(upper, 0.38 * 1400.0, 1e-6);
    }
    assert_refused(&stocks("group,proportion,lower,upper\nKenai,0.3,0.02,0.04"), &["row 2", "outside its own limits"]);
}

#[test]
fn a_season_combines_its_stratas_limits() {
    let table =
        "dates,group,proportion,lower,upper,level\n1 Jul - 14 Jul,Kenai,0.3,0.22,0.38,0.9\n15 Jul - 28 Jul,Kenai,0.6,";
    let [lower, upper, se] = kenai(&run(&stocks(&format!("{table}0.51,0.69,0.9"))));
    let expected = 700.0 * 0.08f64.hypot(0.09) / Z90;
    assert_near(se, expected, 1e-3);
    assert_near(lower, 630.0 - Z95 * expected, 1e-3);
    assert_near(upper, 630.0 + Z95 * expected, 1e-3);
    assert_eq!(kenai(&run(&stocks(&format!("{table},,")))), [None; 3]);
    let none_found = run(&stocks("group,proportion,lower,upper,level\nKenai,0,0,0.02,0.9"));
    assert_near(kenai(&none_found)[1], 1400.0 * 0.02 * Z95 / Z90, 1e-3);
}

#[test]
fn a_thin_stratum_of_one_age_is_not_exact() {
    let samples = "stratum,age,count\nearly,1.2,100\nearly,1.3,100\npeak,1.3,6";
    let totals = "stratum,total\nearly,2000\npeak,10000";
    let report = run(&Request::new("age-composition").table("samples", samples).table("strata", totals));
    // Wilson's upper limit for none of 6 is 39%.
    assert!(holds(find(&report, "abundance", &[("age", "1.2")]), 1000.0 + 3850.0));
    assert!(find(&report, "effective_sample_size", &[]).value < 10.0);
    let ages = "component,age,number\ncommercial,1.3,6\nweir,1.2,120\nweir,1.3,180";
    let report =
        run(&Request::new("run-accounting").table("components", "commercial,weir\n20000,5000").table("ages", ages));
    // From SciPy: the SD and 97.5% point of beta(½, 6½).
    let missed = find(&report, "component_at_age", &[("age", "1.2"), ("component", "commercial")]);
    assert_near(missed.se, 20_000.0 * 0.091_054, 0.1);
    assert_near(missed.upper, 20_000.0 * 0.330_389, 0.1);
}

#[test]
fn an_adjustment_to_the_marks_has_its_error_or_a_warning() {
    let tags = |column: &str, value: f64| {
        let table = format!("tags_applied,stock_proportion,examined,recaptured,{column}\n2000,0.1,5000,120,{value}");
        run(&Request::new("mark-recapture").table("experiments", table))
    };
    let (sampled, binomial) = (tags("genetic_samples", 100.0), (0.1 * 0.9 / 99.0 * 0.95f64).sqrt());
    let given = tags("stock_proportion_se", binomial);
    assert_near(find(&sampled, "abundance", &[]).se, find(&given, "abundance", &[]).se.unwrap(), 1e-6);
    assert!(!has_notice(&sampled, "warning", "no SE") && !has_notice(&given, "warning", "no SE"));
    assert!(tags("survival", 0.9).summary.contains("true interval is wider"));
    assert!(has_notice(&tags("survival", 0.9), "warning", "the stock proportion has no SE and the survival has no SE"));
}
