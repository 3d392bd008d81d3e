use crate::common::coverage::{measured, trials};
use crate::common::simulate::{Chance, bell, rate, summer};
use crate::common::*;
use fishwheel::{Report, Reported, Request};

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
    Some(
        request
            .table("clarity", clarity)
            .option("minutes_counted", 20)
            .option("year", 2025)
            .option("shift_divisor", "counts"),
    )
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
        report.estimates.into_iter().find(|one| one.name == "passage" && one.keys["year"] == year)
    };
    let whole = run(&counts(csv).option("status", "finished"));
    let is_whole =
        |one: &Reported, year: &str| one.name == "filled_share" && one.keys["year"] == year && one.value < 0.05;
    let known: Vec<usize> = years.filter(|at| whole.estimates.iter().any(|one| is_whole(one, rows[0][*at]))).collect();
    let mut held = Vec::new();
    for (case, from, days) in [
        ("3 days at the peak", -1, 3),
        ("10 days at the peak", -5, 10),
        ("all up to the peak", -99, 99),
        ("all after the peak", 1, 99),
    ] {
        let mut errors = Vec::new();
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
            let Some(total) = passage(&hidden, rows[0][column]) else { continue };
            held.push(holds(&total, truth));
            errors.push((total.value / truth).ln());
        }
        let mean = |power| errors.iter().map(|error| error.powi(power)).sum::<f64>() / errors.len() as f64;
        println!("{data}, {case}: {} totals, bias {:.3}, RMS error {:.3}", errors.len(), mean(1), mean(2).sqrt());
    }
    measured("passage", format!("{data}, hiding four stretches of each season"), 0.95, rate(held.clone()), held.len())
        .assert_nominal();
}

/// Sixty days of a run whose size, date and width vary by year, and whose busy days come together.
pub fn weir_season(chance: &mut Chance) -> Vec<f64> {
    let (size, centre, width) =
        (chance.normal(6.0, 0.4).exp(), chance.normal(28.0, 3.0), chance.normal(2.0, 0.15).exp());
    let mut pulse = chance.normal(0.0, 0.5);
    let day = |day: i32| {
        pulse = 0.5 * pulse + chance.normal(0.0, 0.43);
        chance.poisson(size * bell(day.into(), centre, width) * pulse.exp())
    };
    (0..60).map(day).collect()
}

#[test]
fn fills_cover_hidden_days_of_simulated_weirs() {
    let count = trials(200, 2000);
    for (seasons, case, hidden) in [
        (1, "1 day at the peak", 28..29),
        (1, "3 days at the peak", 27..30),
        (1, "6 days at the peak", 25..31),
        (1, "10 days at the peak", 23..33),
        (3, "10 days at the peak", 23..33),
        (6, "3 days at the peak", 27..30),
        (6, "10 days at the peak", 23..33),
        (6, "all up to the peak", 0..27),
        (12, "10 days at the peak", 23..33),
        (12, "all after the peak", 30..60),
    ] {
        let held = (0..count as u64).filter_map(|seed| {
            let mut chance = Chance::new(seed);
            let fish: Vec<Vec<f64>> = (0..seasons).map(|_| weir_season(&mut chance)).collect();
            let row = |at: u32| {
                let (back, day) = (at as usize / 60, at as usize % 60);
                let count =
                    if back == 0 && hidden.contains(&day) { String::new() } else { fish[back][day].to_string() };
                format!("{},{count}", summer(2024 - back as i32, day))
            };
            let report = run(&counts(rows("date,count", 60 * seasons, row)).option("status", "finished"));
            let total = report.estimates.iter().find(|one| one.name == "passage" && one.keys["year"] == "2024")?;
            Some(holds(total, fish[0].iter().sum()))
        });
        let held: Vec<bool> = held.collect();
        assert!(4 * held.len() > 3 * count, "{case}");
        measured(
            "passage",
            format!("A weir counted in {seasons} of its years, hiding {case}"),
            0.95,
            rate(held.clone()),
            held.len(),
        )
        .assert_at_least_nominal();
    }
}

#[test]
fn fills_cover_hidden_days_at_kogrukluk() {
    let Some(csv) = shared("public/counts/kogrukluk-chinook.csv") else { return };
    hide_known_days(std::str::from_utf8(&csv).unwrap(), "Kogrukluk weir");
}

#[test]
fn hand_offs_keep_the_total_and_its_error() {
    let report = run(&example("passage", "weir"));
    let own = find(&report, "passage", &[("year", "2017")]);
    for (method, name) in [("run-timing", "total_count"), ("run-accounting", "escapement")] {
        let next = settled(&handed(&report, method));
        assert_near(find(&next, name, &[("year", "2017")]).value, own.value, 1e-5 * own.value);
        assert_near(find(&next, name, &[("year", "2017")]).se, own.se.unwrap(), 1e-4 * own.se.unwrap());
        // Over half of 2024 is filled in.
        assert!(next.estimates.iter().all(|one| one.keys.get("year").is_none_or(|year| year != "2024")));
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

/// Ten minutes of each hour on two banks. `None` is no row, and `Some(None)` a row marked as missed.
fn two_banks(
    hours: std::ops::Range<usize>,
    mut count: impl FnMut(usize, usize, usize) -> Option<Option<f64>>,
) -> Request {
    let row = |(at, bank): (usize, usize)| {
        let fish = count(at / 24, at % 24, bank)?.map(|fish| fish.to_string()).unwrap_or_default();
        Some(format!("{},{},{},{fish}\n", summer(2024, at / 24), at % 24, ["left", "right"][bank]))
    };
    let rows = hours.flat_map(|at| [(at, 0), (at, 1)]).filter_map(row);
    counts(format!("date,hour,bank,count\n{}", rows.collect::<String>())).option("minutes_counted", 10)
}

#[test]
fn an_hour_marked_as_missed_is_filled_wherever_the_log_began() {
    for (hours, missed) in [(12..48, 27..28), (12..48, 24..32), (8..30, 29..30), (8..20, 10..12), (20..80, 26..27)] {
        let request =
            two_banks(hours.clone(), |day, hour, _| Some((!missed.contains(&(24 * day + hour))).then_some(5.0)));
        assert_near(of_2024(&settled(&request), "passage").value, 60.0 * hours.len() as f64, 1e-9);
    }
}

#[test]
fn a_missed_bank_is_filled_from_its_own_days_unless_the_other_is_the_better_guide() {
    let left = |day: usize| [2.0, 9.0, 4.0, 30.0, 3.0][day % 5];
    for (days, is_in_step) in [(3, false), (12, false), (12, true)] {
        let fish = |day, bank| {
            if bank == 0 {
                left(day)
            } else if is_in_step {
                8.0 * left(day)
            } else {
                40.0 + day as f64
            }
        };
        let request = two_banks(0..24 * days, |day, _, bank| Some((day != 1 || bank == 0).then(|| fish(day, bank))));
        let truth = (0..days).map(|day| 144.0 * (fish(day, 0) + fish(day, 1))).sum();
        assert_near(of_2024(&run(&request), "passage").value, truth, 1e-6);
    }
}

#[test]
fn counts_every_few_hours_stand_for_the_hours_between() {
    let designs: [fn(usize, usize, usize) -> bool; 5] = [
        |_, hour, bank| hour % 2 == bank,
        |day, hour, bank| (hour + day) % 2 == bank,
        |_, hour, _| hour % 3 == 1,
        |_, hour, bank| hour / 2 % 2 == bank,
        |_, hour, _| hour % 6 == 0,
    ];
    for is_counted in designs {
        let request = two_banks(0..96, |day, hour, bank| is_counted(day, hour, bank).then_some(Some([2.0, 3.0][bank])));
        assert_near(of_2024(&settled(&request), "counted_passage").value, 96.0 * 30.0, 1e-6);
    }
}

#[test]
fn hours_that_are_never_counted_are_asked_about() {
    let total = |request: &Request, answer| of_2024(&settled(&answered(request, answer)), "passage").value;
    let by_day = hourly(4, |_, hour| (6..22).contains(&hour).then_some(1.0)).option("minutes_counted", 20);
    assert_near(total(&by_day, "No fish pass"), 4.0 * 16.0 * 3.0, 1e-9);
    assert_near(total(&by_day, "fill them in"), 4.0 * 24.0 * 3.0, 1e-9);
    let whole = hourly(4, |_, hour| (hour % 4 == 0).then_some(10.0)).option("minutes_counted", 60);
    assert_near(total(&whole, "one hour"), 960.0, 1e-9);
    assert_near(total(&whole, "all the fish"), 240.0, 1e-9);
}

#[test]
fn intervals_cover_small_and_broken_logs() {
    type Kept = fn(usize, usize, usize) -> bool;
    let count = trials(200, 2000);
    let cases: [(&str, usize, Kept); 5] = [
        ("One day on two banks", 1, |_, _, _| true),
        ("Three days with four hours missed", 3, |day, hour, _| day != 1 || !(8..12).contains(&hour)),
        ("Banks counted in alternate hours for six days", 6, |_, hour, bank| hour % 2 == bank),
        ("Three days with one bank missed on one", 3, |day, _, bank| day != 1 || bank == 0),
        ("Twelve days with one bank missed on two", 12, |day, _, bank| !(5..7).contains(&day) || bank == 0),
    ];
    for (case, days, is_kept) in cases {
        let held = (0..count as u64).map(|seed| {
            let (mut chance, mut truth) = (Chance::new(seed), 0.0);
            let sizes: Vec<[f64; 2]> =
                (0..days).map(|_| [3.0, 9.0].map(|size| size * chance.normal(0.0, 0.3).exp())).collect();
            let request = two_banks(0..24 * days, |day, hour, bank| {
                let rhythm = 1.0 + 0.6 * (std::f64::consts::TAU * hour as f64 / 24.0).sin();
                let periods = [0; 6].map(|_| chance.clumped(sizes[day][bank] * rhythm, 4.0));
                truth += periods.iter().sum::<f64>();
                is_kept(day, hour, bank).then_some(Some(periods[0]))
            });
            holds(of_2024(&run(&request), "passage"), truth)
        });
        measured("passage", case, 0.95, rate(held), count).assert_at_least_nominal();
    }
}

#[test]
fn intervals_cover_a_day_with_a_handful_of_fish_seen() {
    let count = trials(500, 4000);
    let held = (0..count as u64).map(|seed| {
        let (mut chance, mut truth) = (Chance::new(seed), 0.0);
        let request = hourly(1, |_, _| {
            let periods = [0; 6].map(|_| chance.clumped(0.4, 2.0));
            truth += periods.iter().sum::<f64>();
            Some(periods[0])
        });
        holds(of_2024(&run(&request.option("minutes_counted", 10)), "passage"), truth)
    });
    measured("passage", "One day with about ten fish seen", 0.95, rate(held), count).assert_at_least_nominal();
}

#[test]
fn a_shifts_differences_are_divided_by_their_number() {
    // Each shift has the counts 0, 2, 0, 2 in two pairs, and is half counted on the second day.
    let row = |at: u32| {
        let (day, shift, period) = (at / 24, at / 8 % 3, at % 8);
        let count = if day == 0 {
            "1".into()
        } else if period % 4 < 2 {
            (2 * (period % 2)).to_string()
        } else {
            "ND".into()
        };
        format!("{},{shift},{},{count}", summer(2024, day as usize), period + 1)
    };
    let request = counts(rows("date,shift,period,count", 48, row)).option("minutes_counted", 60);
    let request = request.option("uncounted_hours", "zero");
    for (divisor, spread) in [("pairs", 8.0 / 4.0), ("counts", 8.0 / 6.0)] {
        let report = run(&request.clone().option("shift_divisor", divisor));
        assert_near(of_2024(&report, "passage").se, f64::sqrt(3.0 * 0.5 * 64.0 * spread / 4.0), 1e-9);
    }
}

#[test]
fn pooled_netting_days_are_weighted_by_their_passage() {
    let request = counts("date,count\n2024-07-01,100\n2024-07-02,9000\n2024-07-03,900")
        .table("netting", "date,chum,coho\n2024-07-01,1,9\n2024-07-02,9,1\n2024-07-03,2,8");
    assert_near(of_2024(&run(&request.option("species", "chum")), "passage").value, 10.0 + 8100.0 + 180.0, 1e-6);
}

#[test]
fn intervals_cover_a_species_netted_a_few_at_a_time() {
    let count = trials(400, 4000);
    let held = (0..count as u64).map(|seed| {
        let (mut chance, mut truth) = (Chance::new(seed), 0.0);
        let (mut sonar, mut netting) = (String::from("date,count\n"), String::from("date,chum,coho\n"));
        for day in 0..12 {
            let peak = bell(day as f64, 6.0, 1.2);
            let (fish, share) = ((100.0 + 9000.0 * peak).round(), 0.1 + 0.8 * peak);
            let coho = chance.binomial(6.0, share);
            truth += fish * share;
            sonar += &format!("{},{fish}\n", summer(2024, day));
            netting += &format!("{},{},{coho}\n", summer(2024, day), 6.0 - coho);
        }
        holds(of_2024(&run(&counts(sonar).table("netting", netting).option("species", "coho")), "passage"), truth)
    });
    measured("passage", "One species of a sharp run, 6 fish netted a day", 0.95, rate(held), count)
        .assert_at_least_nominal();
}

#[test]
fn a_season_counted_only_in_its_tail_has_no_total_and_is_not_handed_on() {
    let row = |at: u32| {
        let (year, day) = (2018 + at as i32 / 60, at as usize % 60);
        let fish = (500.0 * bell(day as f64, if year == 2024 { 40.0 } else { 25.0 }, 7.0)).round();
        format!("{},{}", summer(year, day), if year == 2024 && day < 42 { String::new() } else { fish.to_string() })
    };
    let report = run(&counts(rows("date,count", 420, row)));
    assert!(report.summary.starts_with("Too little of 2024"), "{}", report.summary);
    assert!(!report.estimates.iter().any(|one| one.name == "passage" && one.keys["year"] == "2024"));
    assert!(!serde_json::json!(report)["handoffs"].to_string().contains("2024"));
}

#[test]
fn zeros_at_the_peak_are_asked_about() {
    let fish = |day: u32| if (19..22).contains(&day) { 0.0 } else { 400.0 - 20.0 * f64::from(day.abs_diff(20)) };
    let csv = rows("date,count", 41, |day| format!("{},{}", summer(2024, day as usize), fish(day)));
    for (method, name) in [("passage", "passage"), ("run-timing", "total_count")] {
        let request = Request::new(method).table("counts", &*csv);
        assert_near(of_2024(&settled(&answered(&request, "No fish")), name).value, 8000.0 - 1160.0, 1e-9);
        // The three days on each side average 340.
        assert_near(of_2024(&settled(&answered(&request, "not counted")), name).value, 6840.0 + 3.0 * 340.0, 1e-9);
    }
}

#[test]
fn the_leap_day_is_a_day_of_its_own() {
    let daily = counts("date,count\n2024-02-27,10\n2024-02-28,10\n2024-03-01,10\n2024-03-02,10");
    let day = |at: u32| ["02-28", "02-29", "03-01"][at as usize / 24];
    let hourly = counts(rows("date,hour,count", 72, |at| format!("2024-{},{},1", day(at), at % 24)));
    for (request, each, days) in [(daily, 10.0, 5.0), (hourly.option("minutes_counted", 60), 24.0, 3.0)] {
        let report = run(&request);
        assert_near(of_2024(&report, "passage").value, each * days, 1e-9);
        for date in ["2024-02-28", "2024-02-29", "2024-03-01"] {
            assert_near(find(&report, "daily_passage", &[("date", date)]).value, each, 1e-9);
        }
    }
}

#[test]
fn a_bank_whose_latest_count_is_still_to_come_is_not_filled_in() {
    let log = counts("date,hour,bank,count\n2024-07-31,23,left,7\n2024-07-31,23,right,4\n2024-08-01,0,left,2");
    assert_near(of_2024(&settled(&log.option("minutes_counted", 10)), "passage").value, 6.0 * 13.0, 1e-9);
    let daily = counts("date,left bank,right bank\n2024-07-01,300,30\n2024-07-02,200,20\n2024-07-03,100,");
    assert_near(of_2024(&run(&daily), "filled_passage").value, 10.0, 1e-9);
}
