use crate::common::coverage::{measured, trials};
use crate::common::simulate::{Chance, rate};
use crate::common::*;
use fishwheel::Request;

const METHOD: &str = "repeated-mark-recapture";

fn events(csv: impl Into<Vec<u8>>) -> Request {
    Request::new(METHOD).table("events", csv)
}

fn histories(csv: impl Into<Vec<u8>>) -> Request {
    Request::new(METHOD).table("histories", csv)
}

#[test]
fn totals_and_histories_give_the_closed_forms() {
    // Marks at large are 0, 100 and 170, with 80 and 90 caught, and 10 and 20 recaptured.
    let totals = events("event,caught,recaptured,marked\n3,90,20,\n1,100,0,100\n2,80,10,70");
    let fish = histories("history,fish\n100,80\n110,8\n111,2\n101,10\n010,62\n011,8\n001,70");
    for request in [totals, fish] {
        for (model, expected) in [
            ("schnabel", (80.0 * 100.0 + 90.0 * 170.0) / 31.0),
            ("schumacher-eschmeyer", (80.0 * 1e4 + 90.0 * 170.0 * 170.0) / (10.0 * 100.0 + 20.0 * 170.0)),
        ] {
            assert_near(
                find(&settled(&request.clone().option("model", model)), "abundance", &[]).value,
                expected,
                1e-9,
            );
        }
    }
}

#[test]
fn joined_events_are_as_if_they_had_been_one() {
    let joined = histories("history,fish\n1000,30\n0100,40\n1100,10\n1010,8\n0101,12\n0010,60\n0011,9\n0001,70");
    let one = histories("history,fish\n100,80\n110,8\n101,12\n010,60\n011,9\n001,70");
    assert_eq!(run(&joined.option("join", "1")).summary, run(&one).summary);
}

#[test]
fn klawock_escapements_and_limits_are_the_reports() {
    let Some(csv) = shared("public/counts/klawock-histories.csv") else { return };
    let report = settled(&histories(csv).option("model", "jolly-seber").option("ends", "ignored"));
    for row in records(shared("public/counts/klawock-answers.csv").unwrap()) {
        let own = find(&report, "escapement", &[("year", &row["year"]), ("stream", &row["stream"])]);
        let [fish, lower, upper] = ["escapement", "lower95", "upper95"].map(|name| row[name].parse::<f64>().unwrap());
        println!("{} {}: {:?} to {:?}, printed {lower} to {upper}", row["stream"], row["year"], own.lower, own.upper);
        assert_near(own.value, fish, 0.025 * fish);
    }
    assert!(has_notice(&report, "note", "a survival is above 1") && has_notice(&report, "note", "Negative births"));
}

#[test]
fn profile_intervals_cover_a_closed_population() {
    let count = trials(1000, 4000);
    for caught in [30.0, 120.0] {
        let held = (0..count as u64).map(|seed| {
            let (mut chance, mut marks, mut csv) = (Chance::new(seed), 0.0, String::from("caught,recaptured\n"));
            for _ in 0..6 {
                let (old, new) =
                    (chance.binomial(marks, caught / 1000.0), chance.binomial(1000.0 - marks, caught / 1000.0));
                csv += &format!("{},{old}\n", old + new);
                marks += new;
            }
            holds(find(&run(&events(csv)), "abundance", &[]), 1000.0)
        });
        measured(
            METHOD,
            format!("1,000 fish, with about {caught} caught at each of six events"),
            0.95,
            rate(held),
            count,
        )
        .assert_nominal();
    }
}

/// Half the spawners die in each week. They come between two times, in weeks from the first visit.
fn study(seed: u64, (fish, capture, visits, from, to): (usize, f64, i32, f64, f64)) -> Request {
    let (mut chance, mut found) = (Chance::new(seed), std::collections::BTreeMap::<String, usize>::new());
    for _ in 0..fish {
        let arrival = from + (to - from) / 2.0 * (chance.uniform() + chance.uniform());
        let death = arrival + chance.uniform().ln() / 0.5f64.ln();
        let mut caught = |visit: i32| (arrival..death).contains(&f64::from(visit)) && chance.uniform() < capture;
        *found.entry((0..visits).map(|visit| if caught(visit) { '1' } else { '0' }).collect()).or_default() += 1;
    }
    let rows = found.iter().filter(|one| one.0.contains('1')).map(|(history, fish)| format!("{history},{fish}\n"));
    histories(format!("history,fish\n{}", rows.collect::<String>()))
}

fn spawners(seed: u64) -> Request {
    study(seed, (3000, 0.35, 7, -0.8, 5.0))
}

#[test]
fn bootstrap_intervals_cover_a_run_of_spawners() {
    let count = trials(150, 1000);
    for (case, design) in [
        ("3,000 spawners on seven visits that span the run", (3000, 0.35, 7, -0.8, 5.0)),
        ("3,000 spawners on seven visits that just miss both ends", (3000, 0.35, 7, -1.5, 6.5)),
        ("3,000 spawners on seven visits that miss two weeks at each end", (3000, 0.35, 7, -2.0, 8.0)),
        ("3,000 spawners on seven visits that begin near the peak", (3000, 0.35, 7, -4.0, 5.0)),
        ("3,000 spawners on seven visits that end near the peak", (3000, 0.35, 7, -0.5, 10.0)),
        ("500 spawners on six visits", (500, 0.25, 6, -0.8, 4.0)),
        ("300 spawners on five visits, with a few recaptures", (300, 0.15, 5, -0.8, 3.0)),
    ] {
        let request = |seed| study(seed, design).option("model", "jolly-seber").option("refits", 400);
        let reports = (0..count as u64).filter_map(|seed| fishwheel::run(&request(seed)).ok());
        let held: Vec<bool> = reports.map(|report| holds(find(&report, "escapement", &[]), design.0 as f64)).collect();
        // The fish outside the visits can only be bounded, so the interval errs on the wide side.
        measured(METHOD, format!("Jolly–Seber escapement, {case}"), 0.95, rate(held.clone()), held.len())
            .assert_at_least_nominal();
    }
}

#[test]
fn visits_that_miss_much_of_the_run_say_so_and_hand_nothing_on() {
    let request = study(1, (20_000, 0.35, 5, -2.0, 7.0)).option("model", "jolly-seber").option("refits", 100);
    let report = run(&request);
    assert!(report.summary.contains("or more") && report.summary.contains("before or after the visits"));
    assert_eq!(serde_json::json!(report)["handoffs"], serde_json::json!([]));
    assert!(find(&run(&request.option("ends", "ignored")), "escapement", &[]).upper.unwrap() < 20_000.0);
}

#[test]
fn spawners_are_not_taken_for_a_closed_population_unasked() {
    assert!(run(&spawners(1)).provisional);
    find(&settled(&answered(&spawners(1), "Jolly")), "escapement", &[]);
    assert!(!has_notice(&run(&example(METHOD, "lake")), "warning", "Marks fade"));
}

#[test]
fn the_estimate_is_handed_on_with_its_error() {
    let report = run(&example(METHOD, "spawners").option("ends", "ignored"));
    let (own, next) = (find(&report, "escapement", &[]), settled(&handed(&report, "run-accounting")));
    assert_near(find(&next, "escapement", &[]).se, own.se.unwrap(), 1e-4 * own.se.unwrap());
    let with_ends = settled(&handed(&run(&example(METHOD, "spawners")), "run-accounting"));
    assert!(find(&with_ends, "escapement", &[]).se > own.se);
}

#[test]
fn bad_histories_and_totals_are_refused_with_their_place() {
    assert_refused(&histories("history,fish\n1100,5\n110,4\n1010,3"), &["row 3", "3 events", "leading zeros"]);
    assert_refused(&histories("history,fish\n1100,5\n1x00,4"), &["row 3", "0 or 1"]);
    assert_refused(&events("caught,recaptured\n10,0\n30,12"), &["row 3", "more recaptures than marks"]);
    assert_refused(&events("caught,recaptured\n10,0\n30,0"), &["No fish was recaptured", "Sample again"]);
    assert_refused(
        &events("caught,recaptured\n10,0\n30,2").option("model", "jolly-seber"),
        &["history", "another model"],
    );
}

#[test]
fn other_layouts_give_the_same_estimate() {
    let kinds = [("100", 80), ("110", 8), ("111", 2), ("101", 10), ("010", 62), ("011", 8), ("001", 70)];
    let fish = || kinds.iter().flat_map(|(history, fish)| std::iter::repeat_n(*history, *fish)).zip(1001..);
    let csv = |header: &str, rows: Vec<String>| histories(format!("{header}\n{}", rows.join("\n")));
    let by_event = |history: &str| history.chars().map(String::from).collect::<Vec<_>>().join(",");
    let dropped = kinds.map(|(history, fish)| format!("{},{fish}", history.trim_start_matches('0')));
    for request in [
        answered(&csv("Number,ch", fish().map(|(history, tag)| format!("{tag},{history}")).collect()), "Leave out"),
        csv("tag,v1,v2,v3", fish().map(|(history, tag)| format!("{tag},{}", by_event(history))).collect()),
        answered(
            &csv("history,males,females", kinds.map(|(history, fish)| format!("{history},{0},{0}", fish / 2)).into()),
            "numbers of fish",
        ),
        answered(&csv("history,fish", dropped.into()), "leading zeros"),
        events("C,R,M\n100,0,0\n80,10,100\n90,20,170"),
        answered(&events("caught,recaptured,marked\n100,0,0\n80,10,100\n90,20,170"), "at large"),
        events("caught,recaptured,mortalities\n104,0,4\n80,10,0\n90,20,1"),
        events("date,caught,recaptured\n2024-01-09,90,20\n2023-12-20,100,0\n2023-12-30,80,10"),
        events("date,caught,recaptured\n2024-03-01,90,20\n2024-02-28,100,0\n2024-02-29,80,10"),
    ] {
        let report = settled(&request.option("model", "schnabel"));
        assert_near(report.estimates.iter().find(|one| one.name == "abundance").unwrap().value, 23_300.0 / 31.0, 1e-9);
    }
}

#[test]
fn a_first_visit_in_the_thick_of_the_run_is_warned_of() {
    let warns =
        |join: &str| has_notice(&run(&example(METHOD, "spawners").option("join", join)), "warning", "already there");
    assert!(warns("1, 2") && !warns(""));
}
