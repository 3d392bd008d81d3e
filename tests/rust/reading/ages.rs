//! Ages in every notation, in cells and in headers, and broods that are not finished.

use super::samples::*;
use crate::common::*;
use fishwheel::Request;

fn samples(header: &str, ages: [&str; 3]) -> Request {
    let rows =
        table(&format!("{header},count"), ages.iter().zip([12, 57, 31]), |(age, count)| format!("{age},{count}"));
    Request::new("age-composition").table("samples", rows)
}

fn at_age(headers: &str) -> String {
    table(&format!("brood year,spawners,{headers}"), broods(), |(year, spawners, fish)| {
        let [young, middle, old] = by_age(fish);
        format!("{year},{spawners},{young},{middle},{old}")
    })
}

#[test]
fn a_notation_that_shows_itself_is_not_asked_about() {
    for (header, ages, key) in [
        ("age", ["3₂", "4₂", "5₂"], "1.2"),
        ("age", ["42", "53", "63"], "2.2"),
        ("GR age", ["21", "31", "41"], "0.2"),
        ("age", ["11", "12", "22"], "1.2"),
        ("age", ["1SW", "2SW", "3SW"], "x.2"),
        ("Sea winters", ["1", "2", "3"], "x.2"),
        ("age", ["4.0", "5.0", "6.0"], "5"),
        ("age", ["5", "6+", "4"], "6+"),
    ] {
        assert_near(value(&settled(&samples(header, ages)), "proportion", &[("age", key)]), 0.57, 1e-12);
    }
}

#[test]
fn a_notation_that_does_not_is_asked_about_and_can_be_given_in_advance() {
    let request = samples("age", ["21", "32", "31"]);
    assert_near(value(&asked(&request, "notation"), "proportion", &[("age", "3.2")]), 0.57, 1e-12);
    for request in [answered(&request, "Gilbert-Rich"), request.option("samples.ages", "gilbert-rich")] {
        assert_near(value(&settled(&request), "proportion", &[("age", "1.1")]), 0.57, 1e-12);
    }
}

#[test]
fn ages_may_head_the_columns_of_samples_and_of_a_run_by_age() {
    let wide = Request::new("age-composition").table("samples", "period,4_2,5_2,5_3\nA,12,57,31\n");
    assert_near(value(&settled(&wide), "proportion", &[("age", "1.3")]), 0.57, 1e-12);
    let accounts = Request::new("run-accounting")
        .table("components", "year,weir\n2020,5000")
        .table("ages", "age,count\n4₂,30\n5₂,70");
    assert_near(value(&settled(&accounts), "run_at_age", &[("year", "2020"), ("age", "1.3")]), 3_500.0, 1e-9);
}

#[test]
fn jacks_in_headers_keep_their_brood() {
    let runs = table("year,1,1.1,2.1", 2000..2008, |year| format!("{year},{},5000,700", year - 1900));
    let request = Request::new("brood-table").table("runs", runs);
    // The jacks of 2001 are two years old, and come back in 2003.
    assert_near(value(&asked(&request, "jacks"), "brood_return", &[("brood_year", "2001")]), 103.0 + 5_700.0, 1e-9);
    settled(&answered(&request, "A jack"));
}

#[test]
fn every_method_that_builds_broods_needs_the_freshwater_years_of_an_ocean_age() {
    let runs = table("year,escapement,harvest,2-ocean,3-ocean", 2000..2014, |year| {
        format!("{year},{},900,{},1000", year * 2, year * 2 - 100)
    });
    for (method, name) in [("brood-table", "runs"), ("state-space", "years")] {
        assert_refused(&Request::new(method).table(name, runs.clone()), &["ocean age", &format!("{name}.freshwater")]);
    }
    let report = settled(&answered(&Request::new("brood-table").table("runs", runs), "Two winters"));
    assert_near(value(&report, "brood_return", &[("brood_year", "2000")]), 2005.0 * 2.0 - 100.0 + 1_000.0, 1e-9);
}

#[test]
fn age_headers_of_any_style_give_the_same_curve() {
    for headers in ["rec_1.2,rec_1.3,rec_2.3", "4 yr olds,5 yr olds,6 and older", "A.4,A.5,A.6", "X42,X52,X63"] {
        assert_true_curve(&settled(&curve(at_age(headers))));
    }
    assert_true_curve(&asked(&curve(at_age("T4,T5,T6")), "read as ages"));
}

#[test]
fn of_two_sets_of_ages_the_one_that_makes_up_the_spawners_is_left_out() {
    let rows =
        table("brood year,spawners,a_age4,a_age5,a_age6,b_age4,b_age5,b_age6", broods(), |(year, spawners, fish)| {
            format!(
                "{year},{spawners},{}",
                [by_age(spawners), by_age(fish)].concat().iter().map(f64::to_string).collect::<Vec<_>>().join(",")
            )
        });
    assert_true_curve(&settled(&curve(rows)));
}

#[test]
fn broods_cut_short_at_either_end_are_left_out_whatever_their_totals_say() {
    let with_totals = |blank: &str| {
        let rows = table("year,spawners,1.2,1.3,2.3,recruits", broods(), |(year, spawners, fish)| {
            let [young, middle, old] = by_age(fish);
            format!("{year},{spawners},{young},{middle},{old},{fish}")
        });
        curve(format!(
            "{rows}\n1989,9000,{blank},4000,1500,5500\n2010,8000,2500,4100,{blank},6600\n2011,7000,2200,{blank},{blank},2200"
        ))
    };
    assert_true_curve(&settled(&with_totals("")));
    assert_true_curve(&asked(&with_totals("0"), "not yet known"));
    assert!(value(&settled(&answered(&with_totals("0"), "Counts of no fish")), "ln_alpha", &[]) < 1.45);
}

#[test]
fn rows_that_are_broods_are_noticed_under_a_plain_year() {
    let rows = at_age("age4,age5,age6").replace("brood year,spawners", "year,escapement")
        + "\n2010,8000,2500,4100,\n2011,7000,2200,,";
    let request = Request::new("brood-table").table("runs", rows);
    for report in [asked(&request, "brood years"), settled(&answered(&request, "They are brood years"))] {
        assert_near(value(&report, "brood_return", &[("brood_year", "1995")]), broods()[5].2, 1e-9);
    }
}

#[test]
fn runs_given_as_returns_can_be_taken_to_the_brood_table() {
    let rows = table("yr,esc,troll,a4,a5,a6", broods(), |(year, spawners, fish)| {
        let [young, middle, old] = by_age(spawners + fish);
        format!("{year},{spawners},{fish},{young},{middle},{old}")
    });
    asked(&curve(rows.clone()), "calendar year");
    let run = |at: usize| by_age(broods()[at].1 + broods()[at].2);
    let report = crate::common::run(&answered(&curve(rows), "Build the brood table"));
    assert_near(value(&report, "brood_return", &[("brood_year", "1990")]), run(4)[0] + run(5)[1] + run(6)[2], 1e-9);
}

#[test]
fn a_last_total_far_below_the_rest_is_asked_about() {
    let request = curve(
        table("year,spawners,recruits", broods(), |(year, spawners, fish)| format!("{year},{spawners},{fish}"))
            + "\n2010,9000,2100",
    );
    asked(&request, "may be unfinished");
    assert_true_curve(&settled(&answered(&request, "Leave out row 22")));
    settled(&answered(&request, "Use row 22"));
}

#[test]
fn a_column_beside_the_ages_that_is_not_their_sum_is_asked_about() {
    let with = |header: &str, early: i32, late: i32| {
        Request::new("age-composition")
            .table("samples", format!("stratum,1.2,1.3,{header}\nEarly,11,82,{early}\nLate,64,37,{late}"))
    };
    asked(&with("Older", 9, 4), "is not used");
    assert_near(value(&settled(&with("Scales", 93, 101)), "proportion", &[("age", "1.2")]), 75.0 / 194.0, 1e-12);
}

#[test]
fn a_lone_digit_is_not_short_of_a_zero_where_other_ages_keep_theirs() {
    let request = Request::new("age-composition").table("samples", "age,count\n13,60\n12,35\n03,5\n3,25");
    assert_near(value(&asked(&request, "leading zero"), "proportion", &[("age", "1.3")]), 0.6, 1e-12);
    assert_near(value(&settled(&answered(&request, "3 is 0.3")), "proportion", &[("age", "1.3")]), 0.48, 1e-12);
}
