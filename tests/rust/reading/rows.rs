//! Choosing rows by value, adding up repeats, marks for missing values, and totals under any name.

use super::samples::*;
use crate::common::*;
use fishwheel::Request;

fn many_stocks(count: i32) -> String {
    let rows = (1..=count).flat_map(|stock| broods().into_iter().map(move |brood| (stock, brood)));
    table("region,unit,year,spawners,recruits", rows, |(stock, (year, spawners, fish))| {
        format!(
            "R{},Creek {stock},{year},{spawners},{}",
            stock % 2,
            if stock == 3 { fish } else { fish * f64::from(stock + 1) }
        )
    })
}

#[test]
fn the_column_that_explains_repeated_years_is_offered_by_value() {
    let request = curve(many_stocks(30));
    assert_refused(&request, &["row 22", "\"unit\" holds", "broods.where.unit"]);
    assert!(choices(&request).len() <= 12);
    assert_true_curve(&settled(&answered(&request, "\"Creek 3\"")));
    assert_true_curve(&settled(&request.clone().option("broods.where.unit", "creek 3")));
    assert_refused(&request.option("broods.where.unit", "Creek 99"), &["No row has \"Creek 99\""]);
}

#[test]
fn a_list_or_a_range_chooses_rows_by_the_users_header_or_the_methods_name() {
    let rows = table("Yr,escapement", 1..=9, |at| format!("{},{}", 2000 + at, at * 100));
    for (option, wanted) in
        [("where.year", "2003-2007"), ("where.Yr", "2003, 2004, 2005 to 2007"), ("where.2", "300–700")]
    {
        let request = Request::new("percentile-goal").table("escapements", rows.clone()).option("rule", "25-75");
        let report = settled(&request.option(&format!("escapements.{option}"), wanted));
        assert_eq!([value(&report, "goal_lower", &[]), value(&report, "goal_upper", &[])], [400.0, 600.0]);
    }
}

#[test]
fn stocks_that_share_no_year_are_asked_about_by_their_header() {
    let rows = table("river,year,spawners,recruits", broods(), |(year, spawners, fish)| {
        format!("{},{year},{spawners},{fish}", if year < 2000 { "Ash" } else { "Elm" })
    });
    asked(&curve(rows.clone()), "separate series");
    assert_true_curve(&settled(&answered(&curve(rows.clone()), "\"Elm\"")));
    assert_true_curve(&settled(&curve(rows.replace("river", "counted by"))));
}

#[test]
fn repeated_rows_add_up_with_their_errors_in_quadrature() {
    let rows = "year,district,sport,sport_se,weir\n2020,Upper,100,30,1000\n2020,Lower,250,40,2000\n2021,Upper,5,3,50\n2021,Lower,6,4,60";
    let report = settled(&answered(&Request::new("run-accounting").table("components", rows), "Add up"));
    let run = find(&report, "total_run", &[("year", "2020")]);
    assert_eq!((run.value, run.se), (3_350.0, Some(50.0)));
}

#[test]
fn shares_are_not_added_up() {
    let rows = "year,run,age4,age5\n2020,100,0.4,0.6\n2020,200,0.3,0.7";
    assert_refused(
        &Request::new("brood-table").table("runs", rows).option("runs.repeats", "sum"),
        &["cannot be added"],
    );
}

#[test]
fn marks_for_missing_values_are_offered_or_asked_about() {
    let with = |mark: &str| {
        curve(
            table("year,spawners,recruits", broods(), |(year, spawners, fish)| format!("{year},{spawners},{fish}"))
                + &format!("\n2010,5100,{mark}\n2011,6200,{mark}"),
        )
    };
    for mark in ["-99", "pending"] {
        assert_true_curve(&settled(&answered(&with(mark), "marks a missing value")));
    }
    assert_true_curve(&asked(&with("999999"), "missing value"));
    assert_true_curve(&settled(&with("-1.0").option("broods.missing", "-9, -1")));
}

fn harvests(rows: &str) -> Request {
    Request::new("stock-run").table("strata", format!("fishery,area,harvest,proportion,proportion_se\n{rows}"))
}

fn harvest(rows: &str) -> f64 {
    let by_fishery = |one: &&fishwheel::Reported| one.name == "stock_harvest" && one.keys.keys().eq(["fishery"]);
    settled(&harvests(rows)).estimates.iter().filter(by_fishery).map(|one| one.value).sum()
}

#[test]
fn subtotals_and_totals_are_known_by_their_values() {
    let rows = "Net,East,12310,0.5,0.01\nNet,West,4471,0.5,0.01\nNet,Zone,16781,0.5,0.01\n\
                Rod,East,733,0.5,0.01\nRod,West,218,0.5,0.01\nRod,Zone,951,0.5,0.01\nEverything,,17732,0.5,0.01";
    assert_near(harvest(rows), 17_732.0 / 2.0, 1e-9);
}

#[test]
fn a_row_called_a_total_that_sums_nothing_is_data() {
    let rows = "Total commercial,Bay,12000,0.5,0.01\nTotal sport,Bay,3000,0.5,0.01";
    assert_near(harvest(rows), 7_500.0, 1e-9);
}

#[test]
fn a_round_sum_may_be_chance_unless_the_samples_say_otherwise() {
    asked(&harvests("Net,Bay,1000,0.5,0.01\nRod,Bay,2000,0.5,0.01\nTrap,Bay,3000,0.5,0.01"), "may be chance");
    let with = |last: &str| {
        let samples =
            "stratum,age,count\nfirst,1.2,11\nfirst,1.3,11\nsecond,1.2,17\nsecond,1.3,17\nthird,1.2,13\nthird,1.3,13";
        let samples = if last == "third" { samples } else { samples.split("\nthird").next().unwrap() };
        let request = Request::new("age-composition").table("samples", samples);
        value(
            &settled(&request.table("strata", format!("stratum,total\nfirst,1000\nsecond,2000\n{last},3000"))),
            "abundance",
            &[("age", "1.2")],
        )
    };
    assert_eq!([with("third"), with("summer")], [3_000.0, 1_500.0]);
}

#[test]
fn periods_of_one_experiment_can_be_pooled_or_stratified() {
    let request = Request::new("mark-recapture")
        .table("experiments", "period,M,n,m\n1,100,1000,10\n2,300,500,30")
        .option("estimator", "petersen");
    asked(&request, "strata of one experiment");
    assert_near(value(&settled(&answered(&request, "Pool")), "abundance", &[]), 400.0 * 1_500.0 / 40.0, 1e-9);
    let stratified = answered(&request, "as strata").option("estimator", "darroch");
    assert_near(value(&settled(&stratified), "abundance", &[]), 10_000.0 + 5_000.0, 0.01);
}

#[test]
fn capture_histories_count_by_year_with_or_without_frequencies() {
    let fish = [("11", 4), ("10", 16), ("1", 26)]
        .into_iter()
        .flat_map(|(history, count)| [2020, 2021].map(|year| vec![(year, history); count]))
        .flatten();
    let rows = table("year,seen", fish, |(year, history)| format!("{year},{history}"));
    let report = settled(&Request::new("mark-recapture").table("experiments", rows).option("estimator", "petersen"));
    assert_near(value(&report, "abundance", &[("year", "2021")]), 20.0 * 30.0 / 4.0, 1e-9);
    let three_events = Request::new("mark-recapture").table("experiments", "history,freq\n11,4\n101,3");
    assert_refused(&three_events, &["row 3", "two events"]);
}

#[test]
fn a_figure_that_every_row_of_a_year_repeats_is_taken_once() {
    let rows = "Year,Gear,Harvest,Escapement\n2019,Net,9954,18760\n2019,Rod,1871,18760\n2020,Net,15236,26045\n2020,Rod,4119,26045";
    let summed = answered(&Request::new("run-accounting").table("components", rows), "Add up");
    for report in [asked(&summed, "taken once"), settled(&answered(&summed, "Take it once"))] {
        assert_eq!(value(&report, "total_run", &[("year", "2020")]), 45_400.0);
    }
}

#[test]
fn rows_that_count_the_same_fish_again_are_asked_about() {
    for more in ["All fish,610,815,121", "male,301,411,61\nfemale,297,387,57"] {
        let rows = format!("stratum,marked,examined,recaptured\nsmall,199,299,19\nlarge,399,499,99\n{more}");
        let request =
            Request::new("stratified-mark-recapture").table("recaptures", rows).option("estimator", "darroch");
        assert_near(
            value(&asked(&request, "left out as a total"), "abundance", &[]),
            199.0 * 299.0 / 19.0 + 399.0 * 499.0 / 99.0,
            0.01,
        );
    }
}

#[test]
fn a_label_written_once_can_be_filled_down() {
    let request =
        Request::new("age-composition").table("samples", "stratum,age,count\nA,1.2,10\n,1.3,90\nB,1.2,70\n,1.3,31");
    let request = request.table("strata", "stratum,total\nA,1000\nB,1010");
    assert_near(
        value(&settled(&answered(&request, "repeats the cell above")), "abundance", &[("age", "1.2")]),
        800.0,
        1e-9,
    );
}
