//! Mixture fish of known origin.

use super::*;

/// Three populations alike at their one locus, so genotypes say nothing. Of 20 fish, 9 are tagged B1 and 3 are tagged A1.
fn request(header: &str, tag: &str) -> Request {
    let fish = |name: &str| format!("\n{name},1,1\n{name},1,2\n{name},2,2").repeat(300);
    let baseline = format!("repunit,collection,x,x{}{}{}", fish("A,A1"), fish("B,B1"), fish("B,B2"));
    let tags = [tag; 9].into_iter().chain(["A1"; 3]).chain(["NA"; 8]);
    let rows: String =
        tags.zip(["1,1", "1,2", "2,2"].iter().cycle()).map(|(tag, call)| format!("\nM,{tag},{call}")).collect();
    analysis(baseline, format!("collection,{header},x,x{rows}")).option("sweeps", 10_000)
}

/// Only the tags inform the groups' shares, so B is Beta(9.5, 3.5).
#[test]
fn known_fish_give_the_conjugate_posterior() {
    let mean = 9.5 / 13.0;
    for (model, sweep, tag) in [("conditional", "simd", "B1"), ("conditional", "plain", "B"), ("full", "simd", "B")] {
        let report = settled(&request("known_collection", tag).option("model", model).option("sweep", sweep));
        let found = find(&report, "proportion", &[("mixture", "M"), ("group", "B")]);
        assert_near(found.value, mean, 0.01);
        assert_near(found.se, (mean * (1.0 - mean) / 14.0_f64).sqrt(), 0.01);
        assert!(rows(&report, "assignments")[..9].iter().all(|row| row[2] == "B" && row[3] == 1.0));
    }
}

#[test]
fn another_column_of_the_baselines_names_is_asked_about() {
    let tagged = request("wire tag", "B1");
    assert_asks(&tagged);
    assert_twins(&answered(&tagged, "are known"), &request("known_collection", "B1"));
}

#[test]
fn an_origin_outside_the_baseline_is_refused() {
    let stray = request("known_collection", "lost");
    assert_refused(&stray, &["row 2", "\"lost\"", "A1, B1 and B2"]);
    assert_twins(&answered(&stray, "not known"), &request("known_collection", "NA"));
    settled(&answered(&stray, "every fish"));
}
