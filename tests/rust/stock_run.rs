use crate::common::*;
use fishwheel::Request;

fn russian_river() -> Request {
    example("stock-run", "russian-river")
}

fn strata(csv: &str) -> Request {
    Request::new("stock-run").table("strata", csv)
}

#[test]
fn russian_river_matches_the_printed_proportions() {
    let report = run(&russian_river());
    for (year, commercial, se, passage, weir, published) in [
        ("2006", 18_533.0, 2_841.0, 130_508.0, 89_160.0, 157_164.0),
        ("2007", 77_527.0, 7_589.0, 110_512.0, 53_068.0, 204_387.0),
        ("2008", 57_458.0, 5_853.0, 92_358.0, 46_638.0, 174_680.0),
    ] {
        let of = |name| find(&report, name, &[("year", year)]);
        let harvest = find(&report, "stock_harvest", &[("year", year), ("fishery", "Commercial")]);
        assert_near(harvest.value, commercial, 0.5);
        assert_near(harvest.se, se, 0.5);
        assert_near(of("upstream_harvest").value, passage - weir, 0.5);
        let total = of("total_run");
        assert_near(total.value, published, 0.013 * published);
        assert_near(of("harvest_rate").value, 1.0 - weir / total.value, 1e-12);
        // The harvest is inside the run, so the rate's error is that of escapement / run alone.
        assert_near(of("harvest_rate").se, weir * total.se.unwrap() / total.value.powi(2), 1e-9);
        assert!(total.upper.unwrap() - total.value > total.value - total.lower.unwrap());
        let shares = report.estimates.iter().filter(|one| one.name == "harvest_share" && one.keys["year"] == year);
        assert_near(shares.map(|share| share.value).sum::<f64>(), 1.0, 1e-12);
    }
    let area =
        find(&report, "area_harvest", &[("year", "2006"), ("fishery", "Commercial"), ("area", "ESSN Kenai section")]);
    assert_near(area.value, 16_826.0 * 0.040 + 29_728.0 * 0.066 + 261_276.0 * 0.024, 1e-6);
}

#[test]
fn every_published_figure_finds_its_estimate() {
    let report = serde_json::json!(run(&russian_river()));
    let checked = |name: &str| {
        report["estimates"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|one| one["name"] == name && !one["published"].is_null())
            .count()
    };
    assert_eq!(["stratum_harvest", "marks", "abundance"].map(checked), [98, 3, 3]);
}

#[test]
fn repeated_proportions_are_found_and_share_their_error() {
    let corridor = [("year", "2006"), ("fishery", "Commercial"), ("area", "CDD corridor-only")];
    let report = run(&russian_river());
    assert!(has_notice(&report, "note", "rows: 12, 13, 48, 49, 59, 60 and 93"), "{:?}", report.notices);
    assert_near(find(&report, "area_harvest", &corridor).se, 379.0, 1.0);
    let shared = run(&advised(&russian_river(), "several samples").1);
    assert_near(find(&shared, "area_harvest", &corridor).se, f64::hypot(578.4, 6.626), 1e-6);
}

#[test]
fn a_copied_proportion_is_one_error_however_it_is_written() {
    let se = |columns: &str, cells: &dyn Fn(u32) -> String| {
        let table =
            rows(&format!("area,stratum,harvest,{columns}"), 6, |at| format!("A{},W{at},1000,{}", at % 2, cells(at)));
        find(&run(&strata(&table)), "downstream_harvest", &[]).se
    };
    assert_near(se("proportion,proportion_se", &|_| "0.2,0.04".into()), 240.0, 1e-9);
    assert_near(se("proportion,sample_size", &|_| "0.2,101".into()), 240.0, 1e-9);
    assert_near(se("proportion,sample_size", &|at| if at == 3 { "0.2,101" } else { "0.2," }.into()), 240.0, 1e-9);
    assert_near(
        se("proportion,sample_size", &|at| if at < 3 { "0.2,101" } else { "0.5,101" }.into()),
        120f64.hypot(150.0),
        1e-9,
    );
    // Samples of other sizes are other samples.
    let apart: f64 = (0..6).map(|at| 0.16 / f64::from(100 + 5 * at - 1)).sum();
    assert_near(se("proportion,sample_size", &|at| format!("0.2,{}", 100 + 5 * at)), 1000.0 * apart.sqrt(), 1e-9);
}

#[test]
fn zeros_have_their_plain_meaning() {
    let closed = run(&strata("stratum,harvest,sample_size,proportion\nA,1000,100,0.2\nB,0,,\nC,2000,100,0.1"));
    assert_near(find(&closed, "downstream_harvest", &[]).value, 400.0, 1e-9);
    // A multiple of chi-square on 1 df with an SD of 200 has its 97.5% point at 200 × 5.024 / √2.
    let printed = run(&strata("harvest,proportion,proportion_se\n100000,0.000,0.002").option("draws", 100_000));
    assert_near(find(&printed, "downstream_harvest", &[]).upper, 710.5, 25.0);
}

#[test]
fn the_headline_says_when_an_error_is_not_known() {
    for (table, is_known) in [
        ("harvest,proportion\n1000,0.2", false),
        ("stratum,harvest,proportion,sample_size,borrows\na,1000,0.2,100,\nb,3000,,,a", false),
        ("stratum,harvest,proportion,sample_size,borrows\na,1000,0.2,100,\nb,3000,,,a\nc,900,0.3,90,", true),
    ] {
        let summary = run(&strata(table)).summary;
        assert!(summary.contains("not known") != is_known && !summary.contains("interval )"), "{summary}");
    }
}

#[test]
fn a_borrower_shares_its_lenders_error_in_the_simulation_too() {
    let report = run(&strata("stratum,harvest,proportion,proportion_se,borrows\na,1000,0.2,0.1,\nb,3000,,,a")
        .option("draws", 100_000));
    let total = find(&report, "downstream_harvest", &[]);
    assert_near(total.se, 400.0, 1e-9);
    // From SciPy: 4,000 × beta(3, 12).ppf.
    assert_near(total.lower, 186.3, 4.0);
    assert_near(total.upper, 1_712.5, 15.0);
}

#[test]
fn an_estimated_harvest_scaled_by_angler_counts_has_goodmans_variance() {
    let request = strata("fishery,harvest,harvest_se,proportion,proportion_se\nSport,1000,100,0.2,0.05")
        .table("angler_counts", "stratum,inside,all\nSport,10,20\nSport,10,40\nSport,25,30");
    // The residuals from a ratio of 0.5 are 0, −10 and 10.
    let ratio_variance = 200.0 / (3.0 * 2.0 * 900.0);
    let variance: f64 = 1e4 - (1e6 - 1e4) * (0.25 - ratio_variance) * (0.04 - 0.0025);
    let typed = format!(
        "fishery,harvest,harvest_se,harvest_ratio,harvest_ratio_variance,proportion,proportion_se\nSport,1000,100,0.5,{ratio_variance},0.2,0.05"
    );
    for request in [request, strata(&typed)] {
        let report = run(&request);
        let harvest = find(&report, "stock_harvest", &[("fishery", "Sport")]);
        assert_near(harvest.value, 100.0, 1e-9);
        assert_near(harvest.se, variance.sqrt(), 1e-9);
    }
}

#[test]
fn proportions_may_come_from_a_mixture_analysis() {
    let request = strata("stratum,harvest\nJune,1000\nJuly,2000").table(
        "proportions",
        "mixture,group,proportion,proportion_se\nJune,Kenai,0.3,0.03\nJune,Other,0.7,0.03\nJuly,Kenai,0.6,0.02\nJuly,Other,0.4,0.02",
    );
    assert_refused(&request, &["stock", "Kenai and Other"]);
    let report = run(&request.option("stock", "Kenai"));
    assert_near(find(&report, "downstream_harvest", &[]).value, 1_500.0, 1e-9);
    assert_near(find(&report, "downstream_harvest", &[]).se, 50.0, 1e-9);
}

#[test]
fn the_seed_alone_decides_the_limits() {
    let upper = |seed: u32| find(&run(&russian_river().option("seed", seed)), "total_run", &[("year", "2006")]).upper;
    assert_eq!(upper(7), upper(7));
    assert_ne!(upper(7), upper(8));
}

#[test]
fn limits_stay_within_what_is_possible() {
    let request = strata("harvest,proportion,proportion_se\n0,0.5,0.5\n100,0,0.002\n100,1,0.01")
        .table("mark_recapture", "marked,marked_se,examined,recaptured\n5,3,100,5");
    let report = run(&request);
    assert!(
        has_notice(&report, "warning", "below the escapement") && has_notice(&report, "warning", "too few recaptures")
    );
    assert_near(find(&report, "abundance", &[]).lower, 100.0, 0.0);
    for estimate in report.estimates.iter().filter(|estimate| estimate.lower.is_some()) {
        let (lower, upper) = (estimate.lower.unwrap(), estimate.upper.unwrap());
        assert!(0.0 <= lower && lower <= estimate.value && estimate.value <= upper, "{estimate:?}");
        assert!(upper <= 1.0 || !estimate.name.ends_with("share") && estimate.name != "harvest_rate");
    }
}

#[test]
fn bad_input_is_refused_at_its_cell() {
    for (table, parts) in [
        ("harvest,proportion\nmany,0.1", ["row 2", "harvest", "many"]),
        ("harvest,proportion\n-5,0.1", ["row 2", "harvest", "negative"]),
        ("harvest,proportion\n5,1.2", ["row 2", "proportion", "1.2"]),
        ("harvest,proportion\n5,0.1\n5,", ["row 3", "proportion", "no stock proportion"]),
        ("harvest,proportion,proportion_se\n5,0.1,2", ["row 2", "proportion", "above 0.5"]),
        ("proportion\n0.1", ["row 1", "harvest", "missing"]),
        ("harvest,proportion,borrows\n5,,x", ["row 2", "borrows", "No stratum"]),
        ("stratum,harvest,borrows\na,5,a", ["row 2", "borrows", "borrows its own"]),
        ("stratum,harvest,proportion,borrows\na,5,0.1,a", ["row 2", "proportion", "more than one"]),
        ("area,dates,harvest,proportion\nA,1 Jul,5,0.1\nA,1 Jul,5,0.1", ["row 3", "dates", "row 2"]),
    ] {
        assert_refused(&strata(table), &[&["\"strata\""], &parts[..]].concat());
    }
    for (table, text, parts) in [
        ("mark_recapture", "year,marked,examined,recaptured\n2006,9,90,5\n2006,9,90,5", ["row 3", "year", "row 2"]),
        ("mark_recapture", "marked,examined,recaptured\n9,90,5", ["row 2", "year", "not clear"]),
        ("mark_recapture", "year,marked,examined,recaptured\n2006,9,90,10", ["row 2", "recaptured", "more recaptures"]),
        ("angler_counts", "stratum,inside,all\nSport,5,4\nSport,1,2", ["row 2", "inside", "more anglers"]),
        ("angler_counts", "stratum,inside,all\nSport,1,4", ["row 2", "all", "two days"]),
        ("angler_counts", "stratum,inside,all\nTroll,1,4", ["row 2", "stratum", "Troll"]),
    ] {
        assert_refused(&russian_river().table(table, text), &[&[table], &parts[..]].concat());
    }
}
