//! Priors, totals and handoffs. One locus tells the populations apart, so each posterior is a known Dirichlet.

use super::*;

/// Group X has populations A and B, and group Y has C. Each mixture has so many fish from A and from C.
fn certain(mixtures: &[(&str, usize, usize)]) -> Request {
    let fish = |lead: &str, allele: usize, count: usize| format!("\n{lead},{allele},{allele}").repeat(count);
    let baseline =
        format!("repunit,collection,L,L{}{}{}", fish("X,A", 1, 500), fish("X,B", 2, 500), fish("Y,C", 3, 500));
    let mixture: String = mixtures.iter().map(|(name, a, c)| fish(name, 1, *a) + &fish(name, 3, *c)).collect();
    analysis(baseline, format!("collection,L,L{mixture}")).option("sweeps", 2_000)
}

#[test]
fn each_prior_gives_its_closed_form() {
    let request = certain(&[("M", 0, 1)]);
    let table = |text: &str| request.clone().option("prior", "table").table("priors", text);
    for (request, prior) in [
        (request.clone(), 0.5),
        (request.clone().option("prior", "populations"), 2.0 / 3.0),
        (table("group,prior\nX,9\nY,1"), 0.9),
        (table("group,prior\nX,0\nY,1"), 0.01 / 1.01),
        (table("population,prior\nA,0.1\nB,0.1\nC,0.8"), 0.2),
        (table("mixture,group,prior\n,X,9\n,Y,1\nM,X,3\nM,Y,7"), 0.3),
    ] {
        let report = run(&request);
        assert_near(rows(&report, "priors")[0][1].as_f64(), prior, 1e-12);
        assert_near(proportion(&report, "M", "X"), prior / 2.0, 0.015);
    }
    assert_refused(&table("group,prior\nX,1"), &["\"priors\"", "\"Y\""]);
    assert_refused(&table("group,prior\nZ,1"), &["\"priors\"", "row 2", "\"Z\""]);
}

#[test]
fn a_stepwise_prior_follows_dates_fisheries_and_years() {
    let request = certain(&[("late", 5, 5), ("early", 0, 200), ("next", 5, 5), ("sport", 5, 5), ("last", 5, 5)]);
    let strata = "mixture,year,fishery,dates\nlate,2006,net,8 Jul\nearly,2006,net,1 Jul\nnext,2007,net,1 Jul\n\
                  sport,2006,rod,9 Jul\nlast,2006,net,15 Jul";
    let report = run(&request.table("strata", strata).option("stepwise", true));
    let floored = 0.01 / (0.01 + proportion(&report, "early", "Y"));
    let in_order = [0.5, floored, 0.5, proportion(&report, "late", "X"), floored];
    for (found, expected) in rows(&report, "priors")[0][1..].iter().zip(in_order) {
        assert_near(found.as_f64(), expected, 1e-9);
    }
}

#[test]
fn strata_add_up_by_harvest_or_cpue() {
    let request = certain(&[("a", 30, 9), ("b", 0, 19)]);
    let beta = |a: f64, total: f64| (a / total, a / total * (1.0 - a / total) / (total + 1.0));
    let ((a, a_variance), (b, b_variance)) = (beta(30.5, 40.0), beta(0.5, 20.0));
    let report = run(&request.clone().table("strata", "mixture,harvest,harvest_se\na,1000,100\nb,3000,0"));
    let total = find(&report, "total_stock_harvest", &[("group", "X")]);
    assert_near(total.value, 1e3 * a + 3e3 * b, 8.0);
    assert_near(total.se, (1e6 * a_variance + 1e4 * (a * a + a_variance) + 9e6 * b_variance).sqrt(), 8.0);
    // From SciPy: beta.cdf(0.5 / 3000, 0.5, 19.5).
    assert_near(find(&report, "probability_zero", &[("mixture", "b"), ("group", "X")]).value, 0.0639, 0.012);
    let report = run(&request.table("strata", "mixture,cpue\na,10\nb,30"));
    assert_near(find(&report, "combined_proportion", &[("group", "X")]).value, 0.25 * a + 0.75 * b, 0.002);
    assert_near(find(&report, "stock_cpue", &[("mixture", "a"), ("group", "X")]).value, 10.0 * a, 0.05);
}

fn handed(report: &Report, mut request: Request, index: usize) -> Report {
    let handoff = &serde_json::json!(report)["handoffs"][index];
    for (name, text) in handoff["tables"].as_object().unwrap() {
        request = request.table(name, text.as_str().unwrap());
    }
    run(&handoff["options"]
        .as_object()
        .unwrap()
        .iter()
        .fold(request, |request, (name, value)| request.option(name, value.clone())))
}

#[test]
fn stock_run_takes_the_proportions_and_agrees() {
    let report = run(&example("genetic-mixture", "simulated"));
    let next = handed(&report, Request::new("stock-run"), 0);
    let stock = serde_json::json!(next)["options"]["stock"].clone();
    let own = find(&report, "total_stock_harvest", &[("group", stock.as_str().unwrap())]);
    let theirs = find(&next, "stock_harvest", &[("fishery", "All")]);
    assert_near(theirs.value, own.value, 0.01);
    assert_near(theirs.se, own.se.unwrap(), 0.05 * own.se.unwrap());
}

#[test]
fn test_fishery_takes_the_proportions_by_date() {
    let report = run(&certain(&[("a", 30, 9), ("b", 0, 19)]).table("strata", "mixture,dates\na,1 Jul-7 Jul\nb,8 Jul"));
    let catalogue = fishwheel::methods();
    let method = catalogue.as_array().unwrap().iter().find(|method| method["name"] == "test-fishery").unwrap();
    let next = handed(&report, example("test-fishery", method["examples"][0]["name"].as_str().unwrap()), 1);
    let [x, y] =
        ["X", "Y"].map(|group| find(&next, "stratum_cpue", &[("stratum", "1 Jul-7 Jul"), ("group", group)]).value);
    assert_near(x / (x + y), proportion(&report, "a", "X"), 1e-8);
}
