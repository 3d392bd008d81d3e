//! Words in and around a header that change what its numbers mean.

use super::samples::*;
use crate::common::*;
use fishwheel::Request;

fn total_run(report: &fishwheel::Report) -> f64 {
    value(report, "total_run", &[("year", "2021")])
}

#[test]
fn a_unit_in_a_title_a_note_or_a_column_is_applied_and_asked_about() {
    let plain = "Year,Escapement,Harvest\n2020,774,312\n2021,1000,400\n";
    for table in [
        format!("Sockeye run in thousands of fish\n{plain}"),
        format!("{plain}Note: figures are in thousands."),
        "Year,Escapement,Harvest,Units\n2020,774,312,thousands\n2021,1000,400,thousands".into(),
    ] {
        let request = Request::new("run-accounting").table("components", table);
        assert_eq!(total_run(&asked(&request, "multiplied by 1,000")), 1_400_000.0);
        assert_eq!(total_run(&settled(&answered(&request, "numbers of fish"))), 1_400.0);
        assert_eq!(total_run(&settled(&answered(&request, "only \"Escapement"))), 1_000_400.0);
    }
    let remark =
        Request::new("run-accounting").table("components", format!("{plain}Note: 3 million fish ran in 1990."));
    assert_eq!(total_run(&settled(&remark)), 1_400.0);
}

#[test]
fn a_long_tables_units_go_with_their_series() {
    let with = |unit: &str| {
        let rows = format!(
            "2020,Escapement,9000,fish\n2020,Harvest,21,{unit}\n2021,Escapement,10000,fish\n2021,Harvest,24,{unit}"
        );
        Request::new("run-accounting").table("components", format!("Year,Series,Value,Unit\n{rows}"))
    };
    assert_eq!(total_run(&settled(&with("thousands"))), 34_000.0);
    asked(&with("lbs"), "weight");
}

#[test]
fn powers_of_ten_in_a_header_multiply() {
    for (unit, times) in [("(k)", 1e3), ("(x100)", 100.0), ("(10^4)", 1e4)] {
        let table = format!("Year,Escapement {unit},Harvest {unit}\n2020,774,312\n2021,1000,400");
        assert_eq!(total_run(&settled(&Request::new("run-accounting").table("components", table))), 1_400.0 * times);
    }
}

#[test]
fn nets_and_times_are_converted_from_the_units_in_their_headers() {
    let cpue = |header: &str, cells: &str| {
        let table = rows(&format!("Date,Station,Catch,{header}"), 3, |at| {
            format!("2021-07-1{at},4,{},{cells}", [12, 30, 18][at as usize])
        });
        let report = run(&Request::new("test-fishery").table("cpue", table));
        report.estimates.iter().find(|one| one.name == "cumulative_cpue").unwrap().value
    };
    // Fish for each 100 fathom-hours.
    for (header, cells) in [
        ("Fathoms,Duration (hr)", "200,1.5"),
        ("Net length (m),Minutes", "365.76,90"),
        ("Net length (ft),Soak time", "1200,90"),
    ] {
        assert_near(cpue(header, cells), 20.0, 1e-9);
    }
}

#[test]
fn unmarked_fish_are_not_the_whole_catch() {
    let abundance = |table: &str| {
        value(&settled(&Request::new("repeated-mark-recapture").table("events", table)), "abundance", &[])
    };
    // Schnabel's Σ CM / (Σ R + 1).
    let expected = (100.0 * 100.0 + 102.0 * 190.0 + 100.0 * 270.0) / 63.0;
    for header in ["Unmarked", "Unmarked caught", "New fish"] {
        assert_near(
            abundance(&format!("Event,{header},Recaptures\n1,100,0\n2,90,10\n3,80,22\n4,70,30")),
            expected,
            1e-9,
        );
    }
}

#[test]
fn a_days_second_column_is_never_passed_over() {
    let request = |header: &str, [one, two, three]: [&str; 3]| {
        Request::new("passage").table(
            "counts",
            format!("Date,{header}\n2021-07-13,100,{one}\n2021-07-14,250,{two}\n2021-07-15,120,{three}"),
        )
    };
    let passage = |request: &Request| value(&run(request), "passage", &[("year", "2021")]);
    for (down, net) in [(["10", "30", "5"], 425.0), (["-10", "-30", "-5"], 425.0), (["10", "", "30"], 430.0)] {
        assert_eq!(
            value(&asked(&request("Upstream,Downstream", down), "went back"), "passage", &[("year", "2021")]),
            net
        );
    }
    assert_eq!(passage(&answered(&request("Count,Fallback", ["-10", "-30", "-5"]), "Add \"Fallback")), 425.0);
    assert_eq!(passage(&answered(&request("Day,Night", ["10", "30", "5"]), "Add \"Day")), 515.0);
}

#[test]
fn a_count_that_is_expanded_is_not_expanded_again() {
    let table = "Date,Expanded live count,Observer efficiency\n2021-08-13,0,0.5\n2021-08-23,1000,0.5\n2021-09-02,0,0.5";
    let request = Request::new("spawner-surveys").table("surveys", table).option("stream_life", 10);
    assert_near(value(&asked(&request, "expanded already"), "escapement", &[("year", "2021")]), 1_000.0, 1e-9);
    assert_near(value(&run(&answered(&request, "Apply")), "escapement", &[("year", "2021")]), 2_000.0, 1e-9);
}

#[test]
fn fish_taken_above_a_weir_or_spawning_below_it_change_the_spawners() {
    let (weir, other) = (|at: u32| 6_000 + at * 2_311 % 7_000, |at: u32| 2_000 + at * 677 % 900);
    let goal = |report: &fishwheel::Report| value(report, "goal_lower", &[]);
    let request = |table: String| Request::new("percentile-goal").table("escapements", table).option("rule", "25-75");
    for (header, sign) in [("Harvest above weir", -1), ("Below weir", 1)] {
        let both =
            rows(&format!("Year,Weir count,{header}"), 12, |at| format!("{},{},{}", 2005 + at, weir(at), other(at)));
        let net =
            rows("Year,Escapement", 12, |at| format!("{},{}", 2005 + at, weir(at) as i32 + sign * other(at) as i32));
        assert_eq!(goal(&asked(&request(both), header)), goal(&settled(&request(net))));
    }
}

#[test]
fn ratios_and_redds_are_not_taken_for_fish_in_silence() {
    let broods =
        "Year,Spawners,Recruits per spawner\n2000,40,6.5\n2001,120,4.1\n2002,200,2.6\n2003,80,5.9\n2004,250,2.4";
    assert!(fishwheel::run(&Request::new("spawner-recruit").table("broods", broods)).is_err());
    let redds = "Date,Redd count\n2021-08-13,0\n2021-08-23,100\n2021-09-02,0";
    asked(&Request::new("spawner-surveys").table("surveys", redds).option("stream_life", 10), "Redd count");
}

#[test]
fn a_brood_tables_side_columns_are_read_for_what_they_say() {
    let broods = [
        (4000, 9500, 2100),
        (12000, 14100, 5230),
        (20000, 12600, 3011),
        (8000, 15900, 4120),
        (25000, 12400, 2900),
        (16000, 17400, 5900),
        (9000, 13300, 3400),
    ];
    let request = |header: &str, count: u32, cells: &dyn Fn(u32, (u32, u32, u32)) -> String| {
        let row = |at: u32| format!("{},{},{}", 2000 + at, broods[at as usize].0, cells(at, broods[at as usize]));
        Request::new("spawner-recruit").table("broods", rows(&format!("Brood year,Spawners,{header}"), count, row))
    };
    let s_msy = |report: fishwheel::Report| value(&report, "s_msy", &[]);
    let plain = |count| s_msy(settled(&request("Return", count, &|_, (_, river, sea)| (river + sea).to_string())));
    let apart = request("Return to river,Ocean harvest", 7, &|_, (_, river, sea)| format!("{river},{sea}"));
    assert_eq!(s_msy(asked(&apart, "Ocean harvest")), plain(7));
    let flagged = request("Return,Complete", 7, &|at, (_, river, sea)| {
        format!("{},{}", river + sea, if at < 6 { "Yes" } else { "No" })
    });
    assert_eq!(s_msy(asked(&flagged, "Complete")), plain(6));
    assert_eq!(s_msy(settled(&answered(&flagged, "Leave them out"))), plain(6));
    assert_eq!(s_msy(settled(&answered(&flagged, "every row"))), plain(7));
    let by_age = request("Spawners of age 4,Recruits of age 4", 7, &|_, (own, river, sea)| {
        format!("{},{}", own / 3 + river % 97, river + sea)
    });
    assert_eq!(s_msy(run(&by_age)), plain(7));
}

#[test]
fn upper_and_lower_are_places_unless_another_column_is_their_estimate() {
    let request = |header: &str| {
        Request::new("run-accounting")
            .table("components", format!("Year,Weir,{header}\n2020,774,312,407\n2021,1000,400,530"))
    };
    assert_eq!(total_run(&settled(&request("Sport,Sport upper"))), 1_400.0);
    assert_eq!(total_run(&run(&request("Sport lower,Sport upper"))), 1_930.0);
    assert_eq!(total_run(&asked(&request("Sport,Upper Skeena"), "Upper Skeena")), 1_930.0);
}

#[test]
fn ages_far_fewer_than_the_spawners_are_not_the_run() {
    let ages =
        rows("Year,Age 1.2,Age 1.3", 9, |at| format!("{},{},{}", 2000 + at, 90 + at * 7 % 40, 180 - at * 11 % 30));
    let counts = rows("Year,Weir count", 9, |at| format!("{},{}", 2000 + at, 20_000 + at * 3_571 % 9_000));
    let request = Request::new("brood-table").table("runs", ages).table("escapements", counts);
    assert!(fishwheel::run(&request).unwrap_err().to_string().contains("no run to scale them to"));
    run(&answered(&request, "numbers of fish"));
}

#[test]
fn a_name_that_starts_like_a_measure_is_asked_about() {
    for name in ["Dead Horse", "Goal Post", "Flow Harbour"] {
        let table = format!("Year,Weir,Sport,{name}\n2020,774,312,407\n2021,1000,400,530");
        let request = Request::new("run-accounting").table("components", table);
        asked(&request, name);
        assert_eq!(total_run(&run(&answered(&request, "fish that were taken"))), 1_930.0);
        let days = format!("Date,Count,{name}\n2021-07-13,100,41\n2021-07-14,250,73\n2021-07-15,120,55");
        asked(&Request::new("passage").table("counts", days), name);
    }
}
