use crate::common::coverage::{measured, trials};
use crate::common::simulate::{Chance, bell, rate, summer};
use crate::common::*;
use fishwheel::{Report, Reported, Request};

const WEIR: &str = include_str!("../../examples/passage/weir.csv");

fn counts(csv: impl Into<Vec<u8>>) -> Request {
    Request::new("passage").table("counts", csv)
}

fn of_2024<'a>(report: &'a Report, name: &str) -> &'a Reported {
    find(report, name, &[("year", "2024")])
}

/// A row for each hour of some days that has a count.
fn hourly(days: usize, mut count: impl FnMut(usize, usize) -> Option<f64>) -> Request {
    let row = |at: usize| Some(format!("{},{},{}\n", summer(2024, at / 24), at % 24, count(at / 24, at % 24)?));
    counts(format!("date,hour,count\n{}", (0..24 * days).filter_map(row).collect::<String>()))
}

fn salcha(species: &str) -> Option<Request> {
    let request = counts(shared(&format!("public/counts/salcha-{species}-2025.csv"))?);
    let clarity = shared("public/counts/salcha-clarity-2025.csv")?;
    Some(request.table("clarity", clarity).option("minutes_counted", 20).option("year", 2025))
}

#[test]
fn the_salcha_field_sheets_give_the_agencys_days_and_seasons() {
    for (species, fish, se) in [("chinook", 1699.1, 117.654), ("chum", 3974.057, 256.384)] {
        let Some(request) = salcha(species) else { return };
        let report = settled(&request);
        let counted = find(&report, "counted_passage", &[("year", "2025")]);
        assert_near(counted.value, fish, 0.01);
        assert_near(counted.se, se, 0.001);
    }
    let report = run(&salcha("chinook").unwrap());
    for row in records(shared("public/counts/salcha-chinook-2025-answers.csv").unwrap()) {
        let day = find(&report, "daily_passage", &[("date", &row["date"])]);
        assert_near(day.value, row["vis_count_expanded"].parse().unwrap(), 1e-6);
        assert_near(day.se.map(|se| se * se), row["vis_var_expansion"].parse().unwrap(), 1e-6);
    }
}

#[test]
fn a_field_sheet_and_a_row_for_each_count_agree() {
    let sheet = include_str!("../../examples/passage/tower.csv");
    let mut long = String::from("date,shift,period,count\n");
    for line in sheet.lines().skip(1).collect::<Vec<_>>().into_iter().rev() {
        let cells: Vec<&str> = line.split(',').collect();
        long.extend((1..=8).map(|period| format!("{},{},{period},{}\n", cells[0], cells[1], cells[period + 1])));
    }
    let [wide, long] = [sheet, &long].map(|csv| settled(&counts(csv).option("minutes_counted", 20)));
    assert_eq!(wide.summary, long.summary);
    assert_near(of_2024(&long, "passage").se, of_2024(&wide, "passage").se.unwrap(), 1e-9);
}

#[test]
fn both_variances_have_their_closed_forms() {
    // Expanded, the hours are 0 and 12 by turns. Five terms are ½, −1, 1, −1 and ½.
    let request = hourly(1, |_, hour| Some(2.0 * (hour % 2) as f64)).option("minutes_counted", 10);
    for (variance, spread) in [("successive", 144.0 / 2.0), ("five-term", 576.0 / 3.5)] {
        let report = settled(&request.clone().option("variance", variance));
        assert_near(of_2024(&report, "passage").value, 144.0, 1e-9);
        assert_near(of_2024(&report, "passage").se, f64::sqrt(24.0 * (5.0 / 6.0) * spread), 1e-9);
    }
}

#[test]
fn banks_add_and_net_downstream_fish_subtract() {
    let rows = (0..24).map(|hour| format!("2024-07-01,{hour}:00,5,-1\n")).collect::<String>();
    let report = settled(&counts(format!("date,time,left bank,right bank\n{rows}")).option("minutes_counted", 10));
    assert_near(of_2024(&report, "passage").value, 24.0 * 6.0 * 4.0, 1e-9);
}

#[test]
fn missed_hours_take_their_share_of_complete_days() {
    // The evening has three times the fish of any other hour.
    let fish = |day: usize, hour: usize| (day + 1) as f64 * if hour >= 18 { 3.0 } else { 1.0 };
    let request = hourly(10, |day, hour| (day != 4 || hour < 18).then(|| fish(day, hour)));
    let report = settled(&request.option("minutes_counted", 60));
    assert_near(of_2024(&report, "filled_passage").value, 6.0 * 15.0, 1e-9);
    assert_near(of_2024(&report, "passage").value, 55.0 * 36.0, 1e-9);
}

#[test]
fn the_minutes_are_asked_for_and_not_guessed() {
    let request = hourly(2, |_, _| Some(1.0));
    assert!(run(&request).provisional);
    assert_near(of_2024(&settled(&answered(&request, "10 minutes")), "passage").value, 288.0, 1e-9);
}

#[test]
fn the_share_filled_in_is_always_told_and_warned_of_above_two_fifths() {
    let gap = |days: usize| {
        let row = |day| format!("{},{}\n", summer(2024, day), if (5..5 + days).contains(&day) { "" } else { "10" });
        run(&counts(format!("date,count\n{}", (0..20).map(row).collect::<String>())))
    };
    assert!(gap(0).summary.contains("none of them filled in"));
    assert!(gap(8).summary.contains("60% of them counted and 40% filled in"));
    assert!(!has_notice(&gap(8), "warning", "Over 40%") && has_notice(&gap(9), "warning", "Over 40%"));
}

#[test]
fn a_short_gap_is_filled_as_run_timing_fills_it() {
    let row = |day| format!("{},{}\n", summer(2024, day), (500.0 * bell(day as f64, 25.0, 7.0)).round());
    let csv = format!("date,count\n{}", (0..50).filter(|day| !(20..22).contains(day)).map(row).collect::<String>());
    let (own, timing) = (run(&counts(&*csv)), run(&Request::new("run-timing").table("counts", csv)));
    let (filled, missed) = (of_2024(&own, "filled_passage"), of_2024(&timing, "missed_passage"));
    assert_near(filled.value, missed.value, 1e-9);
    assert_near(filled.se, missed.se.unwrap(), 1e-9);
}

#[test]
fn a_netting_shares_the_counts_out_with_its_own_error() {
    let request = counts("date,count\n2024-07-01,400\n2024-07-02,600")
        .table("netting", "date,chum,Chinook\n2024-07-01,70,30\n2024-07-02,30,70")
        .option("status", "finished");
    assert_refused(&request, &["chum", "Chinook", "Name the one"]);
    let report = run(&answered(&request, "Chinook"));
    assert_near(of_2024(&report, "passage").value, 0.3 * 400.0 + 0.7 * 600.0, 1e-9);
    // Binomial, within the half fish that is added to each side.
    assert_near(of_2024(&report, "passage").se, f64::hypot(400.0, 600.0) * f64::sqrt(0.21 / 99.0), 0.1);
}

/// Each trial's report, with the fish that truly passed. Ten minutes are counted of each hour.
fn subsampled(seed: u64, outage: f64) -> (Request, f64) {
    let (mut chance, mut truth) = (Chance::new(seed), 0.0);
    let mut start = 99;
    let request = hourly(20, |day, hour| {
        if hour == 0 {
            start = if (1..19).contains(&day) && chance.uniform() < outage {
                (18.0 * chance.uniform()) as usize
            } else {
                99
            };
        }
        let rhythm = 1.0 + 0.6 * (std::f64::consts::TAU * hour as f64 / 24.0).sin();
        let periods = [0; 6].map(|_| chance.clumped(12.0 * bell(day as f64, 10.0, 4.0) * rhythm, 4.0));
        truth += periods.iter().sum::<f64>();
        (!(start..start + 6).contains(&hour)).then_some(periods[0])
    });
    (request.option("minutes_counted", 10), truth)
}

#[test]
fn intervals_cover_the_full_count_that_was_subsampled() {
    let count = trials(400, 2000);
    for (variance, outage, case) in [
        ("successive", 0.0, "successive differences"),
        ("five-term", 0.0, "five-term differences"),
        ("five-term", 0.3, "with six hours missed on three days in ten"),
    ] {
        let held = (0..count as u64).map(|seed| {
            let (request, truth) = subsampled(seed, outage);
            holds(of_2024(&run(&request.option("variance", variance)), "passage"), truth)
        });
        measured("passage", format!("Ten minutes an hour, {case}"), 0.95, rate(held), count).assert_nominal();
    }
}

#[test]
fn intervals_cover_one_species_of_a_netted_sonar_count() {
    let count = trials(600, 4000);
    let held = (0..count as u64).map(|seed| {
        let (mut chance, mut truth) = (Chance::new(seed), 0.0);
        let (mut sonar, mut netting) = (String::from("date,count\n"), String::from("date,chum,coho\n"));
        for day in 0..30 {
            let (fish, share) = ((9000.0 * bell(day as f64, 15.0, 5.0)).round(), 0.05 + 0.02 * day as f64);
            let coho = chance.binomial(20.0, share);
            truth += fish * share;
            sonar += &format!("{},{fish}\n", summer(2024, day));
            netting += &format!("{},{},{coho}\n", summer(2024, day), 20.0 - coho);
        }
        holds(of_2024(&run(&counts(sonar).table("netting", netting).option("species", "coho")), "passage"), truth)
    });
    measured("passage", "One species of a sonar count, 20 fish netted a day", 0.95, rate(held), count).assert_nominal();
}

/// Hides a stretch of each well-counted season in turn, and sets its fill against the fish that were counted.
fn hide_known_days(csv: &str, data: &str) {
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    let years = (0..rows[0].len()).filter(|at| rows[0][*at].parse::<i32>().is_ok());
    let passage = |rows: &[Vec<&str>], year: &str| {
        let request = counts(rows.iter().map(|row| row.join(",") + "\n").collect::<String>());
        let report = run(&request.option("status", "finished"));
        let total = find(&report, "passage", &[("year", year)]);
        (total.value, total.lower, total.upper)
    };
    let whole = run(&counts(csv).option("status", "finished"));
    let known: Vec<usize> =
        years.filter(|at| find(&whole, "filled_share", &[("year", rows[0][*at])]).value < 0.05).collect();
    for (case, from, days) in [
        ("3 days at the peak", -1, 3),
        ("10 days at the peak", -5, 10),
        ("all up to the peak", -99, 99),
        ("all after the peak", 1, 99),
    ] {
        let (mut held, mut errors) = (Vec::new(), Vec::new());
        for &column in &known {
            let fish: Vec<f64> = rows.iter().map(|row| row[column].parse().unwrap_or(0.0)).skip(1).collect();
            // The mean date, because the median one tends to be a day with many fish.
            let middle = (fish.iter().zip(0..).map(|(fish, day)| fish * f64::from(day)).sum::<f64>()
                / fish.iter().sum::<f64>())
            .round() as i32;
            let mut hidden = rows.clone();
            for (day, row) in (0..).zip(&mut hidden[1..]) {
                row[column] = if (middle + from..middle + from + days).contains(&day) { "" } else { row[column] };
            }
            let truth = find(&whole, "passage", &[("year", rows[0][column])]).value;
            let (total, lower, upper) = passage(&hidden, rows[0][column]);
            held.push((lower.unwrap()..=upper.unwrap()).contains(&truth));
            errors.push((total / truth).ln());
        }
        let mean = |power| errors.iter().map(|error| error.powi(power)).sum::<f64>() / errors.len() as f64;
        println!("{data}, {case}: bias {:.3}, RMS error {:.3}", mean(1), mean(2).sqrt());
        measured("passage", format!("{data}, hiding {case}"), 0.95, rate(held), known.len()).assert_nominal();
    }
}

#[test]
fn fills_cover_hidden_days_of_the_simulated_weir() {
    hide_known_days(WEIR, "The simulated weir");
}

#[test]
fn fills_cover_hidden_days_at_kogrukluk() {
    let Some(csv) = shared("public/counts/kogrukluk-chinook.csv") else { return };
    hide_known_days(std::str::from_utf8(&csv).unwrap(), "Kogrukluk weir");
}

#[test]
fn hand_offs_keep_the_total_and_its_error() {
    let report = run(&example("passage", "weir"));
    let own = of_2024(&report, "passage");
    for (method, name) in [("run-timing", "total_count"), ("run-accounting", "escapement")] {
        let next = settled(&handed(&report, method));
        assert_near(of_2024(&next, name).value, own.value, 1e-5 * own.value);
        assert_near(of_2024(&next, name).se, own.se.unwrap(), 1e-4 * own.se.unwrap());
    }
    settled(&handed(&report, "percentile-goal"));

    let tower = run(&example("passage", "tower"));
    let samples = Request::new("age-composition").table("samples", "date,age,count\n2024-07-15,1.3,50");
    let (ages, own) = (run(&handed_onto(&tower, "age-composition", &samples)), of_2024(&tower, "passage"));
    let all = ages.estimates.iter().find(|one| one.name == "abundance").unwrap();
    assert_near(all.value, own.value, 1e-5 * own.value);
    assert_near(all.se, own.se.unwrap(), 1e-3 * own.se.unwrap());
}

#[test]
fn bad_counts_are_refused_with_their_place() {
    let rows = |rows: &str| counts(format!("date,hour,minutes,count\n2024-07-01,12:00,10,3\n{rows}"));
    assert_refused(&rows("2024-07-01,13:00,10,1\n2024-07-01,1200,10,4"), &["row 4", "row 2"]);
    assert_refused(&rows("2024-07-01,13:00,75,1"), &["row 3", "minutes", "from 0 to 60"]);
    assert_refused(&rows("2024-07-01,25:00,10,1"), &["row 3", "not an hour", "13:00"]);
    assert_refused(&counts("date,count\n1 Jul,5\n2 Jul,6").option("minutes_counted", 10), &["daily", "its hour"]);
}

/// Ten days with three fish in each hour, which is 720.
fn sheet(header: &str, row: impl Fn(usize, usize) -> String) -> Request {
    let rows = (0..240).map(|at| format!("{},{}\n", summer(2024, at / 24), row(at / 24, at % 24)));
    counts(format!("date,{header}\n{}", rows.collect::<String>())).option("minutes_counted", 60)
}

#[test]
fn a_day_has_24_hours_however_its_shifts_are_named() {
    let shifts: [fn(usize, usize) -> usize; 3] = [
        |day, hour| if (day, hour) == (3, 9) { 7 } else { hour / 8 },
        |day, hour| (hour + 2 * (day / 7)) % 24 / 8,
        |day, hour| (hour / 8 + day / 4) % 3,
    ];
    for shift in shifts {
        let request = sheet("shift,hour,count", |day, hour| format!("{},{hour},3", shift(day, hour)));
        assert_near(of_2024(&settled(&request), "passage").value, 720.0, 1e-9);
    }
    let twice = sheet("shift,hour,count", |day, hour| {
        format!("{},{},3", hour / 8, if (day, hour) == (2, 7) { 8 } else { hour })
    });
    assert_refused(&twice, &["also counted in row", "Keep one"]);
    let slip = sheet("shift,period,count", |day, hour| {
        format!("{},{},3", if (day, hour) == (3, 9) { 7 } else { hour / 8 }, 1 + hour % 8)
    });
    assert_refused(&slip, &["row 83", "\"7\"", "the same way"]);
}

#[test]
fn other_ways_of_keeping_a_sheet_give_the_same_total() {
    let total = |request: &Request| of_2024(&run(request), "passage").value;
    let banks = |names: [&'static str; 2]| {
        sheet("hour,bank,count", move |day, hour| {
            let [left, right] = if day < 6 { ["left", "right"] } else { names };
            format!("{hour},{left},1\n{},{hour},{right},2", summer(2024, day))
        })
    };
    assert_near(total(&answered(&banks(["L", "R"]), "the same")), 720.0, 1e-9);
    assert_refused(&banks(["north", "south"]), &["bank", "the same way"]);
    let halves =
        sheet("time,minutes,count", |day, hour| format!("{hour}:00,10,1\n{},{hour}:30,10,0", summer(2024, day)));
    assert_near(total(&halves), 720.0, 1e-9);
    assert_near(
        total(&answered(&sheet("hour,duration,count", |_, hour| format!("{hour},0.5,3")), "hours")),
        1440.0,
        1e-9,
    );
    let blanks = sheet("hour,count", |day, hour| format!("{hour},{}", if (day + hour) % 3 == 0 { "" } else { "1" }));
    assert_near(total(&answered(&blanks, "no fish")), 160.0, 1e-9);
    let species = sheet("hour,chinook,chum", |_, hour| format!("{hour},{},9", if hour % 2 == 0 { "6" } else { "" }));
    assert_near(total(&species.option("species", "chinook")), 720.0, 1e-9);
    assert_near(total(&counts("date,left bank,right bank\n2024-07-01,300,20\n2024-07-02,350,50")), 720.0, 1e-9);
}

#[test]
fn effort_and_a_second_spelling_do_not_thin_out_a_netted_species() {
    for netting in [
        "date,chinook,chum,minutes fished\n2024-07-01,10,30,60",
        "date,species,catch\n2024-07-01,chinook,5\n2024-07-01,chum,15\n2024-07-02,Chinook salmon,5\n2024-07-02,chum,15",
    ] {
        let request = counts("date,count\n2024-07-01,400\n2024-07-02,600").table("netting", netting);
        assert_near(of_2024(&run(&request.option("species", "chinook")), "passage").value, 250.0, 1e-9);
    }
}
