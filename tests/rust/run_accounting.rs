use crate::common::coverage::{measured, trials};
use crate::common::simulate::{Chance, rate};
use crate::common::*;
use fishwheel::{Report, Request};
use serde_json::json;

fn components(csv: impl Into<Vec<u8>>) -> Request {
    Request::new("run-accounting").table("components", csv)
}

fn verdict(report: &Report, name: &str, keys: &[(&str, &str)]) -> String {
    json!(find(report, name, keys))["published"]["verdict"].as_str().unwrap().into()
}

#[test]
fn kenai_components_give_the_published_totals() {
    let Some(file) = shared("data/kenai/components.csv") else { return };
    let report = run(&components(file));
    for row in records(shared("data/kenai/published-totals.csv").unwrap()) {
        let (year, number) = ([("year", row["year"].as_str())], |column: &str| row[column].parse::<f64>().unwrap());
        assert_near(find(&report, "total_run", &year).value, number("total_run"), 0.0);
        assert_near(find(&report, "escapement", &year).value, number("escapement"), 0.0);
        assert_near(find(&report, "escapement", &year).se, number("escapement_se"), 1.5);
        assert_near(find(&report, "harvest_rate", &year).value, number("harvest_rate"), 0.005);
    }
    assert!(has_notice(&report, "warning", "before a fishery's first record"));
}

#[test]
fn buskin_rates_carry_the_covariance_and_the_misprint_is_caught() {
    let report = run(&example("run-accounting", "buskin"));
    for (fishery, rate, se, digit) in [("subsistence", 0.257, 0.0119, 0.00005), ("sport", 0.173, 0.038, 0.0005)] {
        let found = find(&report, "fishery_harvest_rate", &[("year", "2014"), ("fishery", fishery)]);
        assert_near(found.value, rate, 0.0005);
        assert_near(found.se, se, digit);
    }
    assert_near(find(&report, "harvest_rate", &[("year", "2014")]).value, 0.430, 0.0005);
    assert_eq!(verdict(&report, "harvest_rate", &[("year", "2014")]), "does_not_follow");
    assert!(has_notice(&report, "warning", "16.4% against 43.0%"));
    assert!(find(&report, "total_run", &[("year", "2014")]).lower > Some(6_290.0 + 13_976.0));
}

#[test]
fn the_sport_fishery_borrows_the_weirs_ages_as_in_buskin_table_5() {
    let report = run(&example("run-accounting", "buskin"));
    let at_age =
        |component| find(&report, "component_at_age", &[("year", "2014"), ("age", "1.3"), ("component", component)]);
    for (component, fish, se) in [("sport", 1_258.0, 356.0), ("weir", 4_151.0, 376.0), ("subsistence", 2_410.0, 244.0)]
    {
        assert_near(at_age(component).value, fish, 0.5);
        assert_near(at_age(component).se, se, 0.5);
    }
    // One composition serves both the weir and the sport harvest, so their errors add before they are squared.
    let (p, p_se, sport_se): (f64, f64, f64) = (4_151.0 / 13_976.0, 376.0 / 13_976.0, 1_139.0);
    let variance = ((13_976.0 + 4_237.0) * p_se).powi(2) + (p * p - p_se * p_se) * sport_se * sport_se + 244.0 * 244.0;
    assert_near(find(&report, "run_at_age", &[("year", "2014"), ("age", "1.3")]).se, variance.sqrt(), 0.5);
    let other = run(&example("run-accounting", "buskin").option("borrow_ages", "sport=subsistence"));
    assert_near(
        find(&other, "component_at_age", &[("year", "2014"), ("age", "1.3"), ("component", "sport")]).value,
        4_237.0 * 59.0 / 154.0,
        1e-6,
    );
}

#[test]
fn release_mortality_matches_kenai_table_8() {
    let report = run(&example("run-accounting", "kenai-releases"));
    assert_near(find(&report, "release_deaths", &[("year", "1999")]).se, 383.0, 0.5);
    assert_near(find(&report, "escapement", &[("year", "1999")]).value, 34_962.0, 0.5);
    let Some(file) = shared("data/kenai/release-mortality.csv") else { return };
    let alone = run(&components(file.clone()));
    for row in records(file) {
        let deaths = find(&alone, "release_deaths", &[("year", &row["year"])]);
        assert_near(deaths.value, row["published_deaths"].parse().unwrap(), 0.5);
        assert_near(deaths.se, row["published_deaths_se"].parse().unwrap(), 1.0);
    }
}

#[test]
fn a_harvest_shared_with_the_releases_is_counted_once() {
    let request = components("year,weir,sport_above,sport_above_se\n2000,5000,1000,100")
        .table("releases", "year,catch,mortality_rate\n2000,3000,0.1");
    let report = run(&request.option("released_from", "sport_above"));
    // Escapement = weir − H − 0.1 (catch − H), whose slope in H is −0.9.
    assert_near(find(&report, "escapement", &[("year", "2000")]).se, 90.0, 1e-9);
}

#[test]
fn unreturned_permits_follow_equation_9_and_not_the_reports_text() {
    let typed = "published.fishery_harvest[fishery=subsistence_reported,year=2017]";
    let table = "year,subsistence_reported,permits_returned,weir\n2014,5616,84%,13976\n2017,2634,37%,7219";
    let report = run(&components(table).option(typed, "6,190").option(&typed.replace("2017", "2014"), "6,290"));
    let keys = |year| [("year", year), ("fishery", "subsistence_reported")];
    assert_near(find(&report, "fishery_harvest", &keys("2017")).value, 5_549.0, 0.5);
    assert_eq!(verdict(&report, "fishery_harvest", &keys("2017")), "does_not_follow");
    assert_eq!(verdict(&report, "fishery_harvest", &keys("2014")), "within_rounding");
}

#[test]
fn the_catch_on_unreturned_permits_has_the_error_of_its_prior() {
    let report = run(&components("year,subsistence,permits_returned,weir\n2020,4000,0.5,6000"));
    let sd = (5.6 * 3.0 / (8.6 * 8.6 * 9.6_f64)).sqrt();
    assert_near(find(&report, "total_run", &[("year", "2020")]).se, 4_000.0 * sd, 1.0);
}

#[test]
fn intervals_cover_an_age_of_which_a_sample_holds_few() {
    let count = trials(500, 4_000);
    for (share, size) in [(0.2, 6.0), (0.1, 15.0), (0.03, 60.0), (0.5, 12.0), (0.3, 25.0)] {
        let report = |seed: u64| {
            let mut chance = Chance::new(seed);
            let mut aged = |name: &str, share: f64, size: f64| -> String {
                let young = chance.binomial(size, share);
                let found = [("1.2", young), ("1.3", size - young)].into_iter().filter(|(_, fish)| *fish > 0.0);
                found.map(|(age, fish)| format!("\n{name},{age},{fish}")).collect()
            };
            let ages = format!("component,age,number{}{}", aged("commercial", share, size), aged("weir", 0.4, 300.0));
            run(&components("commercial,weir\n20000,5000").table("ages", ages))
        };
        let reports: Vec<Report> = (0..count as u64).map(report).collect();
        for (name, what, truth) in
            [("run_at_age", "Run", 2e4 * share + 2e3), ("harvest_rate_at_age", "Harvest rate", share / (share + 0.1))]
        {
            let held = rate(reports.iter().map(|report| holds(find(report, name, &[("age", "1.2")]), truth)));
            let case = format!("{what} at an age that is {}% of a catch, of which {size} were aged", 100.0 * share);
            measured("run-accounting", case, 0.95, held, count).assert_at_least_nominal();
        }
    }
}

#[test]
fn a_sample_copied_under_two_names_is_one_error() {
    let ages = "component,age,number\nweir,4,40\nweir,5,61\nsport,4,40\nsport,5,61";
    let report = run(&components("sport,weir\n5000,10000").table("ages", ages).option("finite_population", false));
    assert_near(find(&report, "run_at_age", &[("age", "4")]).se, 15_000.0 * (40.0 * 61.0_f64).sqrt() / 1_010.0, 1e-6);
}

#[test]
fn a_factor_copied_down_the_years_goes_on_as_one_error() {
    let request = components("year,aerial\n2000,1000\n2001,2000")
        .option("count", "aerial")
        .table("ages", "year,age,number\n2000,4,40\n2000,5,60\n2001,4,30\n2001,5,70");
    let [once, copied] = ["aerial,,4,0.5", "aerial,2000,4,0.5\naerial,2001,4,0.5"].map(|rows| {
        json!(run(&request.clone().table("expansions", format!("component,year,factor,factor_se\n{rows}"))))["handoffs"].clone()
    });
    assert!(once == copied && once[0]["tables"]["shared_errors"].is_string());
}

#[test]
fn an_index_is_expanded_with_its_factors_error() {
    let request = components("year,aerial,aerial_se\n2000,1000,100\n2001,1000,").option("count", "aerial");
    let report = run(&request.table("expansions", "component,year,factor,factor_se\naerial,,4,0.5\naerial,2001,3,"));
    assert_near(
        find(&report, "total_run", &[("year", "2000")]).se,
        (400.0f64.powi(2) + 500.0f64.powi(2) - 2_500.0).sqrt(),
        1e-9,
    );
    assert_near(find(&report, "total_run", &[("year", "2001")]).value, 3_000.0, 0.0);
}

#[test]
fn a_negative_escapement_at_age_is_set_to_zero() {
    let ages = "component,age,proportion,sample_size\nsonar,1.1,0.01,100\nsonar,1.3,0.99,100\nsport_above,1.1,0.2,50\nsport_above,1.3,0.8,50";
    let report = run(&components("sonar,sport_above\n1000,200").table("ages", ages));
    assert_near(find(&report, "escapement_at_age", &[("age", "1.1")]).value, 0.0, 0.0);
    assert_near(find(&report, "escapement", &[]).value, 800.0, 0.0);
    assert!(has_notice(&report, "warning", "age 1.1 (-30)"));
}

#[test]
fn a_harvest_not_yet_known_gives_no_total() {
    let report = run(&components("year,sport,weir\n2016,2503,11297\n2017,,7219"));
    assert!(!report.estimates.iter().any(|one| one.name == "total_run" && one.keys["year"] == "2017"));
    assert_near(find(&report, "escapement", &[("year", "2017")]).value, 7_219.0, 0.0);
    assert!(has_notice(&report, "warning", "sport in 2017"));
}

#[test]
fn the_users_roles_replace_the_guesses() {
    let report = run(&components("year,sport,weir\n2016,200,1000").option("after", "Sport"));
    assert_near(find(&report, "escapement", &[("year", "2016")]).value, 800.0, 0.0);
    assert_near(find(&report, "harvest_rate", &[("year", "2016")]).value, 0.2, 1e-12);
}

#[test]
fn bad_input_names_the_cell() {
    let table = "year,sport_above,weir\n2016,200,1000";
    assert_refused(
        &components("year,sport_above,weir\n2016,2000,1000"),
        &["row 2", "column \"weir\"", "exceed it by 1,000"],
    );
    assert_refused(&components("year,a,b\n2016,1,2"), &["option \"count\""]);
    assert_refused(&components(table).option("before", "seine"), &["option \"before\"", "\"seine\""]);
    assert_refused(
        &components(table).table("ages", "age,proportion\n1.2,0.3\n1.3,0.3"),
        &["table \"ages\", row 2", "sum to 0.600"],
    );
    assert_refused(
        &components(table).table("releases", "catch,harvest,mortality_rate\n5,9,0.1"),
        &["row 2", "column \"catch\""],
    );
    assert_refused(&components(table).option("goal_lower", 9).option("goal_upper", 5), &["goal_upper"]);
}

#[test]
fn every_unused_escapement_is_asked_about() {
    let table = "Commercial,Main weir,Bear Creek escapement,Moose Creek escapement\n4300,22500,3900,6100";
    let request = Request::new("run-accounting").table("components", table);
    for (choice, expected) in [("Add them", 36_800.0), ("Add only \"Moose", 32_900.0), ("Leave them", 26_800.0)] {
        assert_near(find(&settled(&answered(&request, choice)), "total_run", &[]).value, expected, 1e-9);
    }
}

#[test]
fn a_loss_below_the_count_is_before_it() {
    for name in ["Inriver harvest downstream of sonar", "Release mortality below weir", "Marine release mortality"] {
        let table = format!("Commercial,{name},Sonar\n6100,4400,17000");
        let report = settled(&Request::new("run-accounting").table("components", table));
        assert_near(find(&report, "total_run", &[]).value, 27_500.0, 1e-9);
    }
}
