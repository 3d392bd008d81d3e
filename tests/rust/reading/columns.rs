//! Accounting for every column, and what a question says and does.

use super::samples::*;
use crate::common::*;
use fishwheel::Request;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Three years, whose last has 1,511 fish netted, 407 angled and 9,023 counted. `more` adds cells to each row.
fn accounts(header: &str, more: fn([i32; 3]) -> String) -> Request {
    let years = [(2018, [2_133, 318, 7_741]), (2019, [874, 655, 11_206]), (2020, [1_511, 407, 9_023])];
    let rows = table(&format!("Year,{header}"), years, |(year, fish)| {
        format!("{year},{},{},{}{}", fish[0], fish[1], fish[2], more(fish))
    });
    Request::new("run-accounting").table("components", rows)
}

fn run_and_escapement(report: &fishwheel::Report) -> [f64; 2] {
    ["total_run", "escapement"].map(|name| value(report, name, &[("year", "2020")]))
}

#[test]
fn a_column_that_repeats_others_or_is_not_fish_changes_nothing() {
    type More = fn([i32; 3]) -> String;
    let extras: [(&str, More); 5] = [
        ("Removed", |fish| format!(",{}", fish[0] + fish[1])),
        ("All fisheries,Return", |fish| format!(",{},{}", fish[0] + fish[1], fish.iter().sum::<i32>())),
        ("Gillnet landings (kg),Boats", |fish| format!(",{},41", fish[0] * 3)),
        ("PDO", |fish| format!(",{}", fish[1] - 600)),
        ("Total", |fish| format!(",{}", fish.iter().sum::<i32>())),
    ];
    for (header, more) in extras {
        let report = settled(&accounts(&format!("Total gillnet,Total sport,Weir,{header}"), more));
        assert_eq!(run_and_escapement(&report), [10_941.0, 9_023.0], "{header}");
    }
}

#[test]
fn a_column_that_could_be_fish_is_a_question_that_says_what_each_answer_gives() {
    let request = accounts("Gillnet,Potlatch,Weir", |_| String::new());
    let report = asked(&request, "Potlatch");
    assert!(report.summary.starts_with("Provisional: "));
    let labels: Vec<String> = choices(&request).iter().map(|choice| choice["label"].to_string()).collect();
    assert!(labels[0].contains("10,941") && labels[1].contains("10,534"), "{labels:?}");
    assert_eq!(run_and_escapement(&settled(&answered(&request, "before the count"))), run_and_escapement(&report));
    assert_eq!(run_and_escapement(&settled(&answered(&request, "after the count"))), [10_534.0, 8_616.0]);
    assert_eq!(run_and_escapement(&settled(&answered(&request, "Leave out"))), [10_534.0, 9_023.0]);
}

#[test]
fn the_tables_own_escapement_or_run_shows_where_a_harvest_was_taken() {
    let report = settled(&accounts("Gillnet,Sport,Sonar,Escapement", |fish| format!(",{}", fish[2] - fish[1])));
    assert_eq!(run_and_escapement(&report), [10_534.0, 8_616.0]);
    let report = settled(&accounts("Gillnet,Upriver sport,Escapement,Total run", |fish| {
        format!(",{}", fish.iter().sum::<i32>())
    }));
    assert_eq!(run_and_escapement(&report), [10_941.0, 9_023.0]);
    let unproven = accounts("Gillnet,Upriver sport,Spawners", |_| String::new());
    assert_eq!(run_and_escapement(&asked(&unproven, "before or after")), [10_941.0, 9_023.0]);
    assert_eq!(run_and_escapement(&settled(&answered(&unproven, "Take them"))), [10_534.0, 8_616.0]);
}

#[test]
fn a_question_whose_answers_agree_is_only_a_note() {
    let rows = table("year,escapement,harvest,troll,age4,age5,age6", broods(), |(year, spawners, fish)| {
        let [young, middle, old] = by_age(spawners + fish);
        format!("{year},{spawners},{fish},{},{young},{middle},{old}", year % 7 + 1)
    });
    assert!(has_notice(&settled(&Request::new("brood-table").table("runs", rows)), "note", "results are the same"));
}

#[test]
fn harvest_in_several_columns_scales_the_ages() {
    let rows = table("year,escapement,catch,angler harvest,age4,age5", 2000..2008, |year| {
        format!("{year},1000,300,{},0.25,0.75", year - 1800)
    });
    let request = Request::new("brood-table").table("runs", rows);
    let brood = |report| value(&report, "brood_return", &[("brood_year", "2000")]);
    assert_near(brood(asked(&request, "more harvest")), 0.25 * 1_504.0 + 0.75 * 1_505.0, 1e-9);
    assert_near(brood(settled(&answered(&request, "Leave out"))), 1_300.0, 1e-9);
}

#[test]
fn an_error_follows_its_column_and_may_be_on_the_log_scale() {
    let with = |header: &str, error: &str| {
        Request::new("run-accounting")
            .table("components", format!("year,Fence A,{header}\n2020,1000,{error}"))
            .option("components.column.Fence A", "weir")
    };
    let se = |report| find(&report, "total_run", &[("year", "2020")]).se;
    assert_near(se(settled(&with("Fence A SE", "80"))), 80.0, 1e-9);
    for report in [settled(&with("Fence A log SD", "0.3")), asked(&with("Fence A SD", "0.3"), "logarithm")] {
        assert_near(se(report), 1_000.0 * 0.09_f64.exp_m1().sqrt(), 1e-9);
    }
    assert_near(se(settled(&answered(&with("Fence A CV", "8"), "percentages"))), 80.0, 1e-9);
}

#[test]
fn returns_in_thousands_are_asked_about() {
    let request = curve(table("year,spawners,recruits", broods(), |(year, spawners, fish)| {
        format!("{year},{spawners},{}", fish / 1e3)
    }));
    asked(&request, "different units");
    assert_true_curve(&settled(&answered(&request, "returns are in thousands")));
}

#[test]
fn a_refusal_offers_the_setting_that_settles_it() {
    for (rows, choice) in [
        ("marked,seen,heard,recaptured\n1000,99,0,9", "Read \"seen\" as examined"),
        ("marked;examined;recaptured\n1.000;99;9", "A comma"),
        ("marked,caught,caught,recaptured\n1000,50,49,9", "Add them together"),
        ("tags,survival,examined,recaptured\n2000,50,99,9", "percentages"),
        ("year,marked,examined,recaptured\n2020,1000,99,9\n2020,1000,99,9", "Leave out row 3"),
    ] {
        let request = Request::new("mark-recapture").table("experiments", rows).option("estimator", "bailey");
        assert!(fishwheel::run(&request).is_err(), "{rows}");
        assert_near(
            settled(&answered(&request, choice)).estimates.iter().find(|one| one.name == "abundance").unwrap().value,
            10_000.0,
            1e-9,
        );
    }
}

#[test]
fn a_header_that_may_or_may_not_be_fish_is_a_question() {
    for (header, part, run) in [
        ("Gillnet,Guided anglers,Weir", "people or gear", 10_941.0),
        ("Gillnet,Sport released,Weir", "released live", 10_534.0),
        ("Gillnet,Troll (lbs),Weir", "a weight", 10_534.0),
    ] {
        assert_eq!(run_and_escapement(&asked(&accounts(header, |_| String::new()), part))[0], run, "{header}");
    }
    let proven = accounts("Gillnet,Guided anglers,Weir,Run", |fish| format!(",{}", fish.iter().sum::<i32>()));
    assert_eq!(run_and_escapement(&settled(&proven))[0], 10_941.0);
    for header in
        ["Gillnet catch,Gillnet quota,Morton Lake escapement", "Sport harvest,Sport fish caught,Upstream count"]
    {
        assert_eq!(run_and_escapement(&settled(&accounts(header, |_| String::new()))), [10_534.0, 9_023.0], "{header}");
    }
}

#[test]
fn a_sum_that_is_only_near_or_may_be_chance_is_a_question() {
    let near = accounts("Weir,Drift,Set,Commercial", |fish| format!(",{}", (fish[1] + fish[2]) * 103 / 100));
    assert_eq!(run_and_escapement(&asked(&near, "nearly the sum"))[0], 10_941.0);
    let chance =
        Request::new("run-accounting").table("components", "Year,Troll,Sport,Seine,Weir\n2020,3425,1250,2175,26045");
    assert_eq!(run_and_escapement(&asked(&chance, "may be chance"))[0], 32_895.0);
}

#[test]
fn a_catch_that_leaves_out_the_recaptures_is_not_the_fish_examined() {
    for header in ["Captured (unmarked)", "Untagged catch"] {
        let request =
            Request::new("mark-recapture").table("experiments", format!("Marked,{header},Recaptured\n500,360,40"));
        assert_near(value(&settled(&request.option("estimator", "petersen")), "abundance", &[]), 5_000.0, 1e-9);
    }
}

#[test]
fn percentages_by_age_are_not_counts() {
    for rows in ["Stratum,n,1.2,1.3\nEarly,400,20,80\nLate,500,75,25", "age,%,n\n1.2,60,200\n1.3,30,200\n2.2,10,200"] {
        assert_refused(&Request::new("age-composition").table("samples", rows), &["percentages beside a sample size"]);
    }
}

#[test]
fn an_escapement_that_is_not_left_of_the_count_may_be_another_stream() {
    let request = accounts("Gillnet,Clear Creek escapement,Weir", |_| String::new());
    asked(&request, "not what is left");
    assert_eq!(run_and_escapement(&settled(&answered(&request, "Add it to"))), [10_941.0, 9_430.0]);
}

#[test]
fn small_print_or_a_link_does_not_join_the_number_before_it() {
    for mark in ["<small>1</small>", "<a href=\"notes.html\">1</a>"] {
        let html = format!("<table><tr><th>marked<th>examined<th>recaptured<tr><td>1000{mark}<td>99<td>9</table>");
        let request = Request::new("mark-recapture").table("experiments", html).option("estimator", "bailey");
        assert_near(value(&settled(&request), "abundance", &[]), 10_000.0, 1e-9);
    }
}

#[test]
fn no_fishery_of_one_year_is_lost_because_some_others_happen_to_add_up_to_it() {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(1);
    let header = table("year,weir", 1..=12, |at| format!("fishery {at}")).replace('\n', ",");
    for _ in 0..100 {
        let fish: Vec<u32> = (0..13).map(|_| generator.random_range(100..30_000)).collect();
        let row = table("2020", &fish, u32::to_string).replace('\n', ",");
        let report = run(&Request::new("run-accounting").table("components", format!("{header}\n{row}")));
        assert_eq!(run_and_escapement(&report)[0], f64::from(fish.iter().sum::<u32>()), "{row}");
    }
}

#[test]
fn a_table_past_the_limit_on_components_is_refused_before_its_columns_are_compared() {
    let header = table("year,weir", 0..300, |at| format!("cove {at} boats")).replace('\n', ",");
    let rows = table(&header, 1900..2000, |year| {
        table(&year.to_string(), 0..301, |at| (year * (at + 7) % 997).to_string()).replace('\n', ",")
    });
    assert_refused(&Request::new("run-accounting").table("components", rows), &["60 components"]);
}

/// Each column's role, as the report resolved it.
fn roles(request: &Request) -> Vec<(String, &'static str)> {
    let options = serde_json::json!(run(request))["options"].clone();
    let of = |role| options[role].as_array().unwrap().iter().map(move |name| (name.as_str().unwrap().into(), role));
    ["before", "count", "after"].into_iter().flat_map(of).collect()
}

#[test]
fn an_answer_about_one_column_leaves_the_others_and_their_questions_as_they_were() {
    let rows = "2018,12311,410,95,3012,20417\n2019,8127,377,121,2544,15233\n2020,15236,502,88,4119,26045";
    for count in ["Spawning escapement", "Escapement", "Weir"] {
        for removal in ["Inriver sport harvest", "Harvest above the falls"] {
            let header = format!("Year,Commercial,Potlatch,Elders,{removal},{count}");
            let request = Request::new("run-accounting").table("components", format!("{header}\n{rows}"));
            let notices = serde_json::json!(run(&request).notices);
            let questions: Vec<_> =
                notices.as_array().unwrap().iter().filter(|one| one["choices"][0].is_object()).collect();
            assert!(questions.len() >= 2, "{header}");
            for question in &questions {
                let message = question["message"].as_str().unwrap();
                let subject = ["Potlatch", "Elders", removal].into_iter().find(|name| message.contains(name)).unwrap();
                let others =
                    |request: &Request| roles(request).into_iter().filter(|one| one.0 != subject).collect::<Vec<_>>();
                for choice in question["choices"].as_array().unwrap() {
                    let after = taking(&request, choice);
                    assert_eq!(others(&after), others(&request), "{choice}");
                    let still_open = run(&after).notices;
                    for other in questions.iter().filter(|other| other != &question) {
                        assert!(
                            still_open.iter().any(|one| other["message"] == one.message),
                            "{choice} closed {other}"
                        );
                    }
                }
            }
            let listed = run(&request.option("after", "Potlatch"));
            if count.starts_with("Spawning") {
                assert_near(
                    find(&listed, "total_run", &[("year", "2020")]).value,
                    15_236.0 + 88.0 + 4_119.0 + 26_045.0,
                    0.0,
                );
            }
        }
    }
}

#[test]
fn columns_of_different_species_are_not_added_unasked() {
    let table = "year,Gillnet kings,Gillnet chum,Tower count\n2020,300,9100,2000\n2021,410,7000,2600";
    let request = Request::new("run-accounting").table("components", table);
    let report = settled(&answered(&request, "Use only Chinook"));
    assert_near(find(&report, "total_run", &[("year", "2021")]).value, 3_010.0, 0.0);
    settled(&answered(&request, "all one run"));
    settled(&request.table("components", table.replace("Gillnet chum", "Chinook sport")));
}

#[test]
fn every_refused_option_offers_a_setting_that_settles_it() {
    let mut refused = 0;
    for method in fishwheel::methods().as_array().unwrap() {
        let name = method["name"].as_str().unwrap();
        let request = example(name, method["examples"][0]["name"].as_str().unwrap());
        let request = hasty(name, request);
        let tables = method["tables"].as_array().unwrap().iter().take(1).map(|table| table["name"].as_str().unwrap());
        let settings =
            tables.flat_map(|table| ["skip_rows", "where.zzz", "column.zzz"].map(|one| format!("{table}.{one}")));
        let options =
            method["options"].as_array().unwrap().iter().map(|option| option["name"].as_str().unwrap().into());
        for option in options.chain(settings) {
            let spoilt = request.clone().option(&option, "qq zz");
            let refusal = fishwheel::run(&spoilt).err().filter(|error| serde_json::json!(error)["option"] == option);
            if refusal.is_some() {
                refused += 1;
                assert!(
                    choices(&spoilt).iter().any(|choice| fishwheel::run(&taking(&spoilt, choice)).err() != refusal),
                    "{name} {option}"
                );
            }
        }
    }
    assert!(refused > 150, "{refused}");
}

#[test]
fn two_words_for_one_column_are_a_question() {
    let request =
        Request::new("mark-recapture").table("experiments", "marked,caught,captured,recaptured\n230,900,800,50");
    asked(&request, "captured");
    let other = settled(&answered(&request, "in place of"));
    assert_near(value(&other, "abundance", &[]), 231.0 * 801.0 / 51.0 - 1.0, 1e-9);
}

#[test]
fn the_only_harvest_is_used_though_it_is_called_a_total() {
    for header in ["total.harvest", "total_catch", "TotalHarvest"] {
        let table = rows(&format!("area,year,{header},escapement"), 6, |at| {
            format!("8,{},{},{}", 2010 + at, 310 + 17 * at, 1200 + 131 * at)
        });
        let report = settled(&Request::new("run-accounting").table("components", table));
        assert_near(value(&report, "total_run", &[("year", "2010")]), 1510.0, 0.0);
    }
}

#[test]
fn days_of_fishing_under_a_harvests_heading_are_not_fish() {
    let table = rows("year,weir,Sport harvest,Sport fishing effort Angler-days", 6, |at| {
        format!("{},{},{},{}", 2010 + at, 1200 + 131 * at, 310 + 17 * at, 17_549 - 211 * at)
    });
    let report = settled(&Request::new("run-accounting").table("components", table));
    assert_near(value(&report, "total_run", &[("year", "2010")]), 1510.0, 0.0);
}

#[test]
fn parts_that_the_tables_own_total_proves_are_added_with_no_question() {
    let table = |total: &str| {
        rows(&format!("year,Hatchery,Wild{total}"), 12, |at| {
            let (hatchery, wild) = (431 + 37 * at, 1210 + (at * 577) % 1900);
            format!(
                "{},{hatchery},{wild}{}",
                2010 + at,
                if total.is_empty() { String::new() } else { format!(",{}", hatchery + wild) }
            )
        })
    };
    let request = |total| Request::new("percentile-goal").table("escapements", table(total));
    assert_eq!(
        value(&settled(&request(",Total")), "goal_lower", &[]),
        value(&asked(&request(""), "is added to"), "goal_lower", &[])
    );
}

#[test]
fn a_column_that_is_added_to_guessed_ones_leaves_them_in() {
    let table = rows("Date,Adults,Jacks,Kolu", 9, |at| {
        format!("2024-07-0{},{},{},{}", at + 1, 100 + at * 37 % 11, 10 + at * 5 % 7, 3 + at * 7 % 5)
    });
    let sum = |column: &str| records(&table).iter().map(|row| row[column].parse::<f64>().unwrap()).sum::<f64>();
    let request = Request::new("passage").table("counts", table.clone());
    let total = |label| value(&run(&answered(&request, label)), "passage", &[("year", "2024")]);
    assert_near(total("Add \"Kolu\""), sum("Adults") + sum("Jacks") + sum("Kolu"), 1e-9);
    assert_near(total("in place of"), sum("Kolu"), 1e-9);
}
