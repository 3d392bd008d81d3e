//! Field counts with a column or a name that could be taken for something else. Each has a plain twin or a closed form.

use crate::common::*;
use fishwheel::{Report, Request};

fn lines(header: &str, rows: impl IntoIterator<Item = String>) -> String {
    rows.into_iter().fold(header.into(), |table, row| table + "\n" + &row)
}

/// Ten whole days. `rows` gets the date, the day, the hour and that hour's fish.
fn tower(header: &str, rows: impl Fn(&str, u32, u32, u32) -> String) -> Request {
    let hours = (1..=10).flat_map(|day| (0..24).map(move |hour| (day, hour)));
    let table = hours.map(|(day, hour)| rows(&format!("2024-07-{day:02}"), day, hour, fish(day, hour)));
    Request::new("passage")
        .table("counts", lines(header, table.filter(|row| !row.is_empty())))
        .option("status", "finished")
}

fn fish(day: u32, hour: u32) -> u32 {
    (7 * day + 5 * hour + day * hour) % 11
}

fn seen() -> f64 {
    (1..=10).flat_map(|day| (0..24).map(move |hour| f64::from(fish(day, hour)))).sum()
}

fn headlines(report: &Report) -> Vec<f64> {
    report.estimates.iter().filter(|one| serde_json::json!(one)["headline"] == true).map(|one| one.value).collect()
}

fn total(request: &Request) -> f64 {
    headlines(&settled(request))[0]
}

#[test]
fn a_species_under_two_names_is_one() {
    for other in ["Chinook salmon", "Chinok", "King"] {
        let request = tower("date,hour,species,count", |date, day, hour, fish| {
            format!("{date},{hour},{},{fish}\n{date},{hour},Chum,4", if day == 5 { other } else { "Chinook" })
        });
        let request = request.option("species", "chinook").option("minutes_counted", 20);
        assert_near(total(&answered(&request, "the same")), 3.0 * seen(), 1e-6);
    }
}

#[test]
fn a_missed_count_is_no_zero_in_any_layout() {
    let cell = |day, fish: u32, mark: &str| if day == 5 { mark.into() } else { fish.to_string() };
    let plain = tower("date,hour,count", |date, day, hour, fish| format!("{date},{hour},{}", cell(day, fish, "")));
    let expected = total(&plain.option("minutes_counted", 20));
    for mark in ["ND", ""] {
        let wide = tower("date,hour,Chinook,Chum", |date, day, hour, fish| {
            format!("{date},{hour},{},{}", cell(day, fish, mark), fish + hour)
        });
        assert_near(total(&wide.option("species", "Chinook").option("minutes_counted", 20)), expected, 1e-6);
    }
    let with_zero = |zero: &'static str| {
        tower("date,hour,count", move |date, day, hour, fish| match (day, hour, fish) {
            (5, 8..12, _) => format!("{date},{hour},ND"),
            (.., 0) => format!("{date},{hour},{zero}"),
            _ => format!("{date},{hour},{fish}"),
        })
        .option("minutes_counted", 20)
    };
    assert_near(total(&with_zero("").option("blanks", "zero")), total(&with_zero("0")), 1e-6);
}

#[test]
fn each_count_of_an_hour_keeps_its_minutes() {
    let species = tower("date,time,minutes,species,count", |date, _, hour, fish| {
        format!("{date},{hour}:00,10,Chinook,{fish}\n{date},{hour}:00,10,Chum,1\n{date},{hour}:30,10,Chum,2")
    });
    assert_near(total(&species.option("species", "Chinook")), 3.0 * seen(), 1e-6);
    for (second, factor) in [("1,", 3.0), ("5,0", 6.0)] {
        let request = tower("date,time,minutes,clarity,count", |date, _, hour, fish| {
            format!("{date},{hour}:00,10,1,{fish}\n{date},{hour}:30,10,{second}")
        });
        assert_near(total(&request), factor * seen(), 1e-6);
    }
}

#[test]
fn banks_totals_and_minutes_are_known_by_their_values() {
    let banks = tower("date,hour,Left bank,Right bank,Both banks", |date, day, hour, fish| {
        format!("{date},{hour},{fish},{day},{}", fish + day)
    });
    assert_near(total(&banks.option("minutes_counted", 60)), seen() + 24.0 * 55.0, 1e-6);
    let timed = tower("date,hour,Watched,count", |date, _, hour, fish| format!("{date},{hour},10,{fish}"));
    assert_near(total(&answered(&timed.option("minutes_counted", 20), "as minutes")), 6.0 * seen(), 1e-6);
}

#[test]
fn a_long_break_is_not_expanded_over_but_a_pause_between_counts_is() {
    let shifts = tower("date,shift,hour,count", |date, day, hour, fish| match day == 1 || (6..22).contains(&hour) {
        true => format!("{date},{},{hour},{fish}", if hour < 14 { "early" } else { "late" }),
        false => String::new(),
    });
    let counted = (1..=10).flat_map(|day| (if day == 1 { 0..24 } else { 6..22 }).map(move |hour| fish(day, hour)));
    assert_near(
        total(&answered(&shifts.option("minutes_counted", 60), "No fish pass")),
        counted.sum::<u32>().into(),
        1e-6,
    );
    let by_turns = tower("date,hour,bank,count", |date, _, hour, fish| {
        format!("{date},{hour},{},{fish}", ["left", "right"][hour as usize % 2])
    });
    assert_near(total(&by_turns.option("minutes_counted", 60)), 2.0 * seen(), 1e-6);
    let renamed = tower("date,shift,period,count", |date, day, hour, fish| match hour {
        0..8 => format!("{date},{},{},{fish}", if day > 5 { "AM" } else { "Morning" }, hour + 1),
        8..16 => format!("{date},Evening,{},{fish}", hour - 7),
        _ => String::new(),
    });
    assert_refused(&renamed.option("minutes_counted", 60), &["\"AM\"", "new name"]);
}

#[test]
fn a_nettings_catch_is_found_and_nothing_else_thins_it() {
    let netted = |header: &str, row: &dyn Fn(u32, u32) -> String| {
        let days = (1..=10).map(|day| row(day, 9 + day * day % 7).replace('@', &format!("2024-07-{day:02}")));
        let sonar = tower("date,hour,count", |date, _, hour, fish| format!("{date},{hour},{fish}"));
        sonar.table("netting", lines(header, days)).option("minutes_counted", 60).option("species", "Chinook")
    };
    let wide = |extra: &str, cell: fn(u32, u32) -> u32| {
        netted(&format!("date,Chinook,Chum,{extra}"), &|day, own| format!("@,{own},{},{}", 3 * own, cell(day, own)))
    };
    let long = netted("date,species,Qty", &|_, own| format!("@,Chinook,{own}\n@,Chum,{}", 3 * own));
    for request in [
        long,
        wide("Total salmon", |_, own| 4 * own),
        wide("Chinook mean length", |day, _| 700 + day * day),
        answered(&wide("Chum aged", |day, _| 20 + day % 3), "Leave out"),
    ] {
        assert_near(total(&request), seen() / 4.0, 1e-6);
    }
}

/// Bear Creek's trapezoids give 7 × 1,043 / 10 fish.
fn surveys(header: &str, row: impl Fn(u32, u32, u32) -> String) -> Request {
    let counts = [(0, 0), (43, 12), (217, 96), (481, 233), (264, 127), (38, 21), (0, 0)];
    let date = |day: u32| format!("2024-{:02}-{:02}", 8 + (day - 1) / 31, (day - 1) % 31 + 1);
    let rows = (0..).zip(counts).map(|(week, (bear, eagle))| {
        row(bear, eagle, week).replace('@', &date(1 + 7 * week)).replace('#', &date(3 + 7 * week))
    });
    Request::new("spawner-surveys").table("surveys", lines(header, rows)).option("stream_life", 10)
}

#[test]
fn a_column_for_each_stream_may_stand_beside_others() {
    for request in [
        surveys("date,Bear Creek live,Bear Creek dead,Eagle River live", |bear, eagle, week| {
            format!("@,{bear},{},{eagle}", 9 * week)
        }),
        surveys("date,Live Bear Creek,Dead Bear Creek,Live Eagle River", |bear, eagle, week| {
            format!("@,{bear},{},{eagle}", 9 * week)
        }),
        surveys("date,Bear Creek,Little Bear Creek", |bear, eagle, _| format!("@,{bear},{eagle}")),
        surveys("date,Bear Creek,Eagle River,River total", |bear, eagle, _| {
            format!("@,{bear},{eagle},{}", bear + eagle)
        }),
        surveys("date,Bear Creek,Bear Creek SE,Eagle River,Eagle River SE", |bear, eagle, _| {
            format!("@,{bear},{},{eagle},{}", bear / 10, eagle / 10)
        }),
        answered(
            &surveys("date,Waterbody,live", |bear, eagle, _| format!("@,Bear Creek,{bear}\n#,Eagle River,{eagle}")),
            "are streams",
        ),
    ] {
        assert_near(total(&request), 730.1, 1e-6);
        assert_near(headlines(&settled(&request)).iter().sum::<f64>(), 730.1 + 342.3, 1e-6);
    }
    let bare = surveys("date,Bear Creek,Eagle River,Kadashan", |bear, eagle, week| {
        format!("@,{bear},{eagle},{}", week * bear)
    });
    assert!(run(&bare).provisional);
    let seen = surveys("date,live,Obs. eff.", |bear, _, _| format!("@,{bear},0.5"));
    assert_near(total(&answered(&seen, "observer efficiency")), 1460.2, 1e-6);
}

#[test]
fn what_keeps_step_with_the_streams_is_no_stream() {
    let count = |year: u32, stream: u32| 200 * stream + (year * year * (17 + 6 * stream) + 31 * stream) % 997;
    let sum = |year| (1..=3).map(|stream| count(year, stream)).sum::<u32>();
    let index = |table: String| Request::new("escapement-index").table("counts", table);
    let wide = |name: &str, cell: &dyn Fn(u32) -> u32| {
        let row = |year| format!("{year},{},{},{},{}", count(year, 1), count(year, 2), count(year, 3), cell(year));
        index(lines(&format!("year,Bear,Eagle,Indian,{name}"), (2011..=2024).map(row)))
    };
    let long = |year| {
        let streams = ["Bear", "Eagle", "Indian"].into_iter().zip(1..);
        streams
            .map(move |(name, at)| format!("{year},{name},{}", count(year, at)))
            .chain([format!("{year},Expanded,{}", 4 * sum(year))])
    };
    for request in [
        wide("Expanded", &|year| 4 * sum(year)),
        wide("Indian adjusted", &|year| count(year, 3) * 387 / 100),
        wide("Lower bound", &|_| 4250),
        index(lines("year,stream,count", (2011..=2024).flat_map(long))),
    ] {
        assert_near(total(&answered(&request, "Leave out")), sum(2024).into(), 1e-6);
        assert!(total(&answered(&request, " stream")) > sum(2024).into());
    }
    let renamed = |year| {
        [
            format!("{year},Bear,{}", count(year, 1)),
            format!("{year},{},{}", if year < 2019 { "Eagle" } else { "Chilkat" }, count(year, 2)),
        ]
    };
    let report = run(&index(lines("year,stream,count", (2011..=2024).flat_map(renamed))));
    assert!(has_notice(&report, "warning", "renamed"));
}

#[test]
fn unread_marks_and_stray_events_are_asked_about() {
    let table = |name: &str, text: String| Request::new("repeated-mark-recapture").table(name, text);
    let events =
        |header: &str| table("events", format!("trip,caught,recaps,{header}\n1,120,0,60\n2,140,9,65\n3,110,14,48"));
    assert_near(total(&events("Tags applied")), total(&events("marked")), 1e-9);
    assert_near(total(&answered(&events("Casualties"), "as removed")), total(&events("removed")), 1e-9);
    let histories = |header: &str, clip: &dyn Fn(u32) -> String| {
        let row = |fish: u32| {
            format!("{}{},{},{}", clip(fish), (fish % 7 + 1) & 1, (fish % 7 + 1) >> 1 & 1, (fish % 7 + 1) >> 2)
        };
        table("histories", lines(header, (0..70).map(row)))
    };
    let clipped = histories("Ad clip,V1,V2,V3", &|fish| format!("{},", fish % 2));
    assert_near(total(&answered(&clipped, "Leave out")), total(&histories("V1,V2,V3", &|_| String::new())), 1e-9);
}
