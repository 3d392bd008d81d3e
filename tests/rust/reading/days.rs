//! Daily counts as they are kept.

use super::samples::*;
use crate::common::*;
use fishwheel::{Report, Request};

/// Thirty-one days of July that rise and fall evenly, so that the 16th is the midpoint: `(day, count)`.
fn july() -> impl DoubleEndedIterator<Item = (i32, i32)> + Clone {
    (1..=31).map(|day: i32| (day, (16 - (day - 16).abs()).pow(2)))
}

const TOTAL: f64 = 2_736.0;
const JULY_16: f64 = 197.0;

fn timing(counts: String) -> Request {
    Request::new("run-timing").table("counts", counts)
}

fn first(report: &Report, name: &str) -> f64 {
    report.estimates.iter().find(|one| one.name == name).unwrap_or_else(|| panic!("no {name}")).value
}

#[track_caller]
fn assert_july(report: &Report) {
    assert_near(first(report, "total_count"), TOTAL, 1e-9);
    assert_eq!(first(report, "midpoint"), JULY_16);
}

#[test]
fn days_may_be_numbered_in_the_month_the_year_or_the_season() {
    assert_july(&settled(&timing(table("Mo,Day,Fish", july().rev(), |(day, fish)| format!("Jul,{day},{fish}")))));
    assert_july(&settled(&timing(table("year,jday,count", july(), |(day, fish)| {
        format!("2020,{},{fish}", 182 + day)
    }))));
    let numbered = timing(table("day,count", july(), |(day, fish)| format!("{day},{fish}")));
    assert_refused(&numbered, &["counts.day_one"]);
    assert_july(&settled(&numbered.option("counts.day_one", "1 July")));
}

#[test]
fn fish_that_go_back_down_are_subtracted() {
    let rows = july().flat_map(|(day, fish)| [(day, "Up", fish + 2), (day, "Down", 2)]);
    let both_ways = timing(table("date,direction,count", rows, |(day, way, fish)| format!("{day} Jul,{way},{fish}")));
    assert_july(&settled(&answered(&both_ways, "Subtract \"Down\"")));
    let net = july()
        .map(|(day, fish)| (day, fish + [(3, -14), (4, 14)].iter().find(|one| one.0 == day).map_or(0, |one| one.1)));
    assert_july(&settled(&timing(table("date,count", net.clone(), |(day, fish)| format!("{day} Jul,{fish}")))));
    let sums = net.scan(0, |sum, (day, fish)| Some((day, std::mem::replace(sum, *sum + fish) + fish)));
    assert_july(&settled(&timing(table("date,cumulative", sums, |(day, fish)| format!("{day} Jul,{fish}")))));
}

#[test]
fn a_mark_for_a_missed_day_is_not_a_day_of_net_passage() {
    let rows = table("date,count", july(), |(day, fish)| format!("{day} Jul,{}", if day == 2 { -999 } else { fish }));
    assert_near(first(&asked(&timing(rows), "missing value"), "total_count"), TOTAL, 5.0);
    let at_the_peak = |mark: &'static str| {
        timing(table("date,count", july(), |(day, fish)| {
            format!("{day} Jul,{}", if day / 2 == 6 { mark.into() } else { fish.to_string() })
        }))
    };
    assert_eq!(
        first(&asked(&at_the_peak("-1"), "missing value"), "total_count"),
        first(&settled(&at_the_peak("")), "total_count")
    );
}

#[test]
fn weekly_totals_are_spread_over_their_days() {
    let weeks = [(1, 70), (8, 700), (15, 1_400), (22, 140)];
    let ranged = settled(&timing(table("dates,count", weeks, |(day, fish)| format!("{day}–{} July,{fish}", day + 6))));
    let dated = timing(table("date,count", weeks, |(day, fish)| format!("{day} July,{fish}")));
    asked(&dated, "evenly spaced");
    for report in [ranged, settled(&answered(&dated, "from each date"))] {
        assert_eq!([first(&report, "total_count"), first(&report, "midpoint")], [2_310.0, JULY_16]);
    }
}

#[test]
fn daily_errors_add_in_quadrature() {
    let report =
        settled(&timing(table("date,count,count_variance", july(), |(day, fish)| format!("{day} Jul,{fish},{fish}"))));
    assert_near(report.estimates.iter().find(|one| one.name == "total_count").unwrap().se, TOTAL.sqrt(), 1e-9);
}

#[test]
fn a_winter_run_is_one_season_whichever_kind_of_year_it_has() {
    for january in [2019, 2020] {
        let date = move |day: i32| {
            if day <= 15 { format!("2019,{} Dec", day + 16) } else { format!("{january},{} Jan", day - 15) }
        };
        let request = timing(table("year,date,count", july(), |(day, fish)| format!("{},{fish}", date(day))));
        asked(&request, "New Year");
        assert_eq!(
            value(&settled(&request.option("season_start", "1 October")), "total_count", &[("year", "2019")]),
            TOTAL
        );
    }
}

#[test]
fn a_total_carried_on_to_the_end_of_the_sheet_is_not_a_finished_run() {
    let so_far = |day: i32| july().take(day as usize).map(|(_, fish)| fish).sum::<i32>();
    let sheet = |ahead: bool| {
        timing(table("date,2016,2017,2018,2019,2020", july(), |(day, _)| {
            let latest = if day <= 14 || ahead { so_far(day.min(14)).to_string() } else { String::new() };
            format!("{day} Jul,{},{},{},{},{latest}", so_far(day), 2 * so_far(day), 3 * so_far(day), 4 * so_far(day))
        }))
    };
    let expected = first(&settled(&sheet(false)), "projected_count");
    assert_eq!(first(&asked(&sheet(true), "still to come"), "projected_count"), expected);
    assert_eq!(first(&settled(&answered(&sheet(true), "Not yet known")), "projected_count"), expected);
}

#[test]
fn a_season_that_ends_at_its_peak_is_asked_about() {
    let rows = table("date,count", july().take(16), |(day, fish)| format!("{day} Jul,{fish}"));
    asked(&timing(rows).option("counts_are", "daily"), "peak");
}

#[test]
fn the_test_fishery_reads_its_days_the_same_way() {
    let sets = july().take(18).flat_map(|(day, fish)| [(day, fish), (day, 1)]).collect::<Vec<_>>();
    let rows = table("year,month,day,cpue", sets.into_iter().rev(), |(day, fish)| format!("2020,7,{day},{fish}"));
    let report = settled(
        &answered(&Request::new("test-fishery").table("cpue", rows), "Add up").option("cpue.counts_are", "daily"),
    );
    assert_eq!(first(&report, "cumulative_cpue"), f64::from(july().take(18).map(|(_, fish)| fish + 1).sum::<i32>()));
}

#[test]
fn a_second_column_of_fish_can_replace_the_count_or_be_taken_from_it() {
    let with = |header: &str, cells: fn(i32) -> String| {
        timing(table(header, july(), |(day, fish)| format!("{day} Jul,{}", cells(fish))))
    };
    assert_july(&settled(&answered(&with("date,n,Sockeye", |fish| format!("{},{fish}", fish / 9)), "in place of")));
    assert_july(&settled(&answered(
        &with("date,count,Downstream", |fish| format!("{},{}", fish + fish % 5, fish % 5)),
        "Take \"Downstream\" from",
    )));
}

#[test]
fn one_cumulative_season_among_daily_ones_is_noticed() {
    let so_far = |day: i32| july().take(day as usize).map(|(_, fish)| fish).sum::<i32>();
    let rows =
        table("date,2020,2021,2022", july(), |(day, fish)| format!("{day} Jul,{fish},{},{}", 2 * fish, so_far(day)));
    assert_near(value(&asked(&timing(rows), "never fall"), "total_count", &[("year", "2022")]), TOTAL, 1e-9);
}

#[test]
fn a_dams_species_and_numbered_days_are_read_as_they_stand() {
    let fish = |at: u32| at * (20 - at);
    let total = f64::from((0..21).map(fish).sum::<u32>());
    let by_species = rows("Date,ChinookAdult,ChinookJack,Sockeye", 21, |at| {
        format!("2018-07-{:02},{},{},{}", at + 1, 3 * fish(at) + at % 4, at % 3, fish(at))
    });
    let by_day = rows("jday,2017,2018", 21, |at| format!("{},{},{}", 180 + at, 2 * fish(at) + at % 2, fish(at)));
    for request in [
        Request::new("run-timing").table("counts", by_species).option("species", "Sockeye"),
        Request::new("run-timing").table("counts", by_day),
    ] {
        assert_near(value(&run(&request), "total_count", &[("year", "2018")]), total, 1e-9);
    }
}
