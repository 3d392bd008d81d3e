//! Counts and stocks that fail in ways that could give a confident wrong number. All the data are simulated.

use crate::common::simulate::{Chance, bell};
use crate::common::*;
use fishwheel::Request;

/// Thirty days of ten-minute counts on two banks, and the fish that passed. `seen` may spoil or drop a count.
fn tower(seen: impl Fn(u32, u32, usize, f64) -> Option<f64>) -> (Request, f64) {
    let (mut table, mut all) = (String::from("date,hour,bank,count"), 0.0);
    for (day, hour, bank) in (0..30).flat_map(|day| (0..48).map(move |at| (day, at / 2, at as usize % 2))) {
        let fish = ([30.0, 8.0][bank] * bell(day.into(), 15.0, 5.0)).round();
        all += 6.0 * fish;
        table.extend(
            seen(day, hour, bank, fish)
                .map(|fish| format!("\n2023-07-{:02},{hour},{},{fish}", day + 1, ["east", "west"][bank])),
        );
    }
    (Request::new("passage").table("counts", table).option("minutes_counted", 10), all)
}

#[test]
fn every_regular_schedule_gives_the_whole_run() {
    let schedules: [fn(u32, usize) -> bool; 4] = [
        |hour, _| hour % 8 == 0,
        |hour, _| hour % 12 == 6,
        |hour, bank| hour as usize / 4 % 2 == bank,
        |hour, _| (6..20).contains(&hour) || hour % 2 == 0,
    ];
    for is_counted in schedules {
        let (request, all) = tower(|_, hour, bank, fish| is_counted(hour, bank).then_some(fish));
        assert_near(find(&run(&request), "passage", &[("year", "2023")]).value, all, 0.01 * all);
    }
}

#[test]
fn zeros_at_the_peak_on_one_bank_or_one_survey_are_asked_about() {
    let (request, all) =
        tower(|day, _, bank, fish| Some(if bank == 0 && (14..17).contains(&day) { 0.0 } else { fish }));
    let report = run(&request);
    assert!(report.provisional && has_notice(&report, "warning", "15 Jul to 17 Jul"));
    assert_near(find(&report, "passage", &[("year", "2023")]).value, all, 0.02 * all);

    let surveys = "date,live\n2020-08-01,0\n2020-08-11,400\n2020-08-21,0\n2020-08-31,600\n2020-09-10,0";
    let request = Request::new("spawner-surveys").table("surveys", surveys).option("stream_life", 10);
    let fish = |label| {
        settled(&answered(&request, label)).estimates.iter().find(|one| one.name == "escapement").unwrap().value
    };
    assert_eq!([fish("could not be seen"), fish("no fish")], [1500.0, 1000.0]);
}

#[test]
fn fish_far_from_any_netting_may_be_of_any_species() {
    let counts = rows("date,count", 30, |day| format!("2023-07-{:02},1000", day + 1));
    let request =
        Request::new("passage").table("counts", counts).table("netting", "date,sockeye,chum\n2023-07-01,90,10");
    let report = run(&request.option("species", "sockeye"));
    // Eight days are near the netting, and the other 22 may hold no sockeye.
    assert!(holds(find(&report, "passage", &[("year", "2023")]), 8.0 * 900.0));
}

#[test]
fn nearly_empty_creeks_fill_no_year() {
    let year = |at: u32| match at {
        4 => "2004,,0,1".into(),
        _ => format!("{},{},{},{}", 2000 + at, 3000 + 400 * (at % 3), 500 + 70 * (at % 4), 600 + 50 * (at % 5)),
    };
    let report = run(&Request::new("escapement-index").table("counts", rows("year,Big,Tin,Fox", 10, year)));
    assert!(report.estimates.iter().all(|one| one.name != "index" || one.value > 3000.0));
    assert!(has_notice(&report, "warning", "2004"));
}

#[test]
fn jolly_seber_limits_cover_spawners_that_die_of_age() {
    let trials = coverage::trials(60, 400);
    let held = (0..trials as u64).map(|seed| {
        let mut chance = Chance::new(seed);
        let mut history = |_| {
            let (arrival, life) = (chance.normal(25.0, 8.0), chance.normal(12.0, 3.0));
            let is_caught =
                |visit: i32| (0.0..life).contains(&(f64::from(4 * visit) - arrival)) && chance.uniform() < 0.45;
            (1..14).map(is_caught).map(|is_so| if is_so { '1' } else { '0' }).collect::<String>()
        };
        let seen: Vec<String> = (0..1500).map(&mut history).filter(|one| one.contains('1')).collect();
        let request =
            Request::new("repeated-mark-recapture").table("histories", format!("history\n{}", seen.join("\n")));
        let report = fishwheel::run(&request.option("model", "jolly-seber").option("refits", 200)).ok()?;
        Some(holds(find(&report, "escapement", &[]), 1500.0))
    });
    let held: Vec<bool> = held.flatten().collect();
    assert!(held.len() > trials / 2);
    let (case, count) = ("Jolly–Seber escapement, 1,500 spawners that die of age", held.len());
    coverage::measured("repeated-mark-recapture", case, 0.95, simulate::rate(held), count).assert_at_least_nominal();
}

fn stock(ln_alpha: impl Fn(u32) -> f64) -> Request {
    let chance = std::cell::RefCell::new(Chance::new(1));
    let brood = |at: u32| {
        let mut chance = chance.borrow_mut();
        let spawners = 5000.0 + 14_000.0 * chance.uniform();
        format!(
            "{},{spawners:.0},{:.0}",
            1990 + at,
            spawners * chance.normal(ln_alpha(at) - 5e-5 * spawners, 0.25).exp()
        )
    };
    Request::new("spawner-recruit").table("broods", rows("brood_year,spawners,return", 30, brood))
}

#[test]
fn a_collapse_of_any_length_is_told_and_supports_no_goal() {
    for (since, fit) in [(24, "least-squares"), (20, "least-squares"), (16, "likelihood"), (20, "bayesian")] {
        let request = stock(|at| if at < since { 1.7 } else { -0.5 }).option("fit", fit).option("last_brood", 2004);
        let report = run(&request.option("goal_lower", 7000).option("goal_upper", 14_000));
        assert!(
            report.summary.contains("returned only") && !report.summary.contains("data support"),
            "{}",
            report.summary
        );
        assert!(find(&report, "msy", &[]).upper.is_none_or(|upper| upper < 1e8));
    }
}

#[test]
fn no_curve_gives_a_yield_to_a_stock_that_never_replaced_itself() {
    for model in ["ricker", "beverton-holt"] {
        let summary = run(&stock(|_| -0.2).option("model", model)).summary;
        assert!(summary.contains("replace"), "{summary}");
    }
}

#[test]
fn a_slip_in_a_predictor_gives_no_forecast() {
    let year = |at: u32| match at {
        12 => "2022,,50".into(),
        _ => format!(
            "{},{:.0},{}",
            2010 + at,
            (8.0 + 0.4 * f64::from(at % 5) + 0.05 * f64::from(at % 3)).exp(),
            3 + at % 5
        ),
    };
    let request = Request::new("forecast").table("years", rows("year,run,smolts", 13, year));
    assert_refused(&request, &["smolts", "ten times"]);
}
