//! Each hand-off gives the answer, SEs included, that the same data give when entered directly.

use crate::common::*;
use fishwheel::{Report, Reported, Request};

#[track_caller]
fn assert_same(one: &Reported, other: &Reported) {
    assert_near(one.value, other.value, 1e-7 * other.value.abs());
    assert_near(one.se.unwrap_or(0.0), other.se.unwrap_or(0.0), 1e-6 * other.se.unwrap_or(0.0) + 1e-9);
}

#[track_caller]
fn assert_alike(chained: &Report, direct: &Report) {
    assert_eq!(chained.estimates.len(), direct.estimates.len());
    chained.estimates.iter().zip(&direct.estimates).for_each(|(one, other)| assert_same(one, other));
}

fn next(request: &Request, method: &str) -> Request {
    handed(&settled(request), method)
}

fn table(request: &Request, method: &str, name: &str) -> Vec<std::collections::HashMap<String, String>> {
    let handoffs = serde_json::json!(settled(request))["handoffs"].clone();
    let handoff = handoffs.as_array().unwrap().iter().find(|one| one["method"] == method).unwrap();
    records(handoff["tables"][name].as_str().unwrap())
}

#[test]
fn every_hand_off_of_every_example_runs_with_no_question() {
    let mut tried = 0;
    for method in fishwheel::methods().as_array().unwrap() {
        let name = method["name"].as_str().unwrap();
        for one in method["examples"].as_array().unwrap() {
            let request = example(name, one["name"].as_str().unwrap());
            let report = run(&if name == "genetic-mixture" { request.clone() } else { hasty(name, request.clone()) });
            for handoff in serde_json::json!(report)["handoffs"].as_array().unwrap() {
                let to = handoff["method"].as_str().unwrap();
                if handoff["merge"] == false || to == name {
                    let taken = fishwheel::run(&hasty(to, taking(&request, handoff)));
                    assert!(
                        taken.as_ref().is_ok_and(|report| !report.provisional),
                        "{name} {handoff}: {:?}",
                        taken.map(|report| report.notices)
                    );
                    tried += 1;
                }
            }
        }
    }
    assert!(tried >= 30, "{tried}");
}

#[test]
fn strata_keep_their_weights_errors_and_sexes() {
    let samples = "stratum,age,sex,count\nWeek 9,1.3,F,61\nWeek 9,1.3,M,40\nWeek 9,2.2,M,12\nWeek 9,1.2,,9\nWeek 9,,F,7\n\
                   Week 11,1.2,F,70\nWeek 11,2.2,M,35\nWeek 11,1.3,M,5\nWeek 12,1.2,F,1";
    let strata = "stratum,total,total_se\nWeek 11,9000,2500\nWeek 9,700,\nWeek 12,1500,300\nWeek 10,4000,600";
    let request = Request::new("age-composition").table("samples", samples).table("strata", strata);
    for (option, value) in
        [("unsampled", "neighbour"), ("unsampled", "season"), ("finite_population", "false"), ("fewest_samples", "1")]
    {
        let direct = settled(&request.clone().option(option, value));
        let chained = settled(&handed(&direct, "run-accounting"));
        let names = [("abundance", "run_at_age"), ("sex_abundance", "run_by_sex"), ("age_sex_abundance", "run_by_sex")];
        for (own, theirs) in names {
            for one in direct.estimates.iter().filter(|one| one.name == own && one.value > 0.0) {
                let keys: Vec<(&str, &str)> =
                    one.keys.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
                assert_same(find(&chained, theirs, &keys), one);
            }
        }
        assert_near(find(&chained, "total_run", &[]).se, 2500f64.hypot(300.0).hypot(600.0), 1e-6);
    }
}

#[test]
fn mark_recapture_and_daily_counts_go_on_with_their_errors() {
    let gap = "date,count\n".to_string()
        + &(1..=30)
            .filter(|day| *day != 14)
            .map(|day| format!("2021-07-{day:02},{}\n", day * (31 - day) + day % 3 * 20))
            .collect::<String>();
    for (request, name, keys) in [
        (example("mark-recapture", "russian-river"), "abundance", &[("year", "2007")][..]),
        (example("stratified-mark-recapture", "simulated"), "abundance", &[]),
        (Request::new("run-timing").table("counts", gap), "total_count", &[("year", "2021")]),
    ] {
        let direct = settled(&request);
        assert!(find(&direct, name, keys).se.unwrap() > 0.0);
        assert_same(find(&settled(&handed(&direct, "run-accounting")), "total_run", keys), find(&direct, name, keys));
    }
}

#[test]
fn a_stocks_run_goes_on_with_the_proportions_that_its_fisheries_share() {
    let borrowing = Request::new("stock-run")
        .table(
            "strata",
            "fishery,stratum,harvest,proportion,proportion_se,borrows\nNet,a,90000,0.1,0.03,\nUpriver rod,b,40000,,,a",
        )
        .table("mark_recapture", "marked,examined,recaptured\n400,20000,190");
    for request in [example("stock-run", "russian-river").option("repeated", "shared"), borrowing] {
        let direct = settled(&request);
        let chained = settled(&handed(&direct, "run-accounting"));
        let wanted = ["total_run", "total_harvest", "harvest_rate", "escapement"];
        for one in direct.estimates.iter().filter(|one| wanted.contains(&one.name.as_str())) {
            let twin = chained.estimates.iter().find(|other| other.name == one.name && other.keys == one.keys);
            assert_same(twin.unwrap(), one);
        }
    }
}

#[test]
fn a_reconstruction_goes_on_with_the_scale_that_its_years_share() {
    let direct = settled(&example("run-reconstruction", "kuskokwim"));
    let chained = settled(&handed(&direct, "run-accounting"));
    for name in ["total_run", "escapement", "harvest_rate"] {
        assert_same(find(&chained, name, &[("year", "1995")]), find(&direct, name, &[("year", "1995")]));
    }
    // Year 3 is its index times the scaler. With residual variance s², the scaler has variance s² × 2 / 2.
    let small = Request::new("run-reconstruction")
        .table("annual", "year,harvest,weir\n2001,0,100\n2002,0,200\n2003,0,150")
        .table("totals", "year,total_run\n2001,1100\n2002,1800")
        .option("total_weight", 1);
    let (shifts, report) = (table(&small, "run-accounting", "shared_errors"), run(&small));
    let (last, shift) = (find(&report, "escapement", &[("year", "2003")]), &shifts.last().unwrap()["shift"]);
    assert_near(shift.parse::<f64>().unwrap(), last.se.unwrap() / last.value / 2f64.sqrt(), 1e-6);
}

/// Sixteen years of a weir on one tributary, a sport fishery, and 400 fish aged each year.
fn expanded_run(sport: &str) -> Request {
    let fish = |year: usize| (3_000 + 700 * (year * 7 % 9), 2_500 + 400 * (year * 5 % 7));
    let rows = (0..16).map(|year| format!("\n{},{},{},{}", 2000 + year, fish(year).0, fish(year).1, fish(year).1 / 10));
    let aged = |year: usize| [90 + 9 * (year % 5), 210 - 9 * (year % 5) - 6 * (year % 3), 100 + 6 * (year % 3)];
    let ages = (0..16)
        .flat_map(|year| (4..).zip(aged(year)).map(move |(age, count)| format!("\n{},{age},{count}", 2000 + year)));
    Request::new("run-accounting")
        .table("components", format!("year,weir,{sport},{sport}_se{}", rows.collect::<String>()))
        .table("ages", format!("year,age,number{}", ages.collect::<String>()))
        .table("expansions", "component,factor,factor_se\nweir,2.5,0.5")
        .option("finite_population", false)
}

#[test]
fn a_brood_has_the_error_of_a_factor_that_every_year_shares() {
    let (accounting, broods) = (settled(&expanded_run("sport")), settled(&next(&expanded_run("sport"), "brood-table")));
    let (mut own, mut shared) = (0.0, 0.0);
    for (year, age) in [("2007", "4"), ("2008", "5"), ("2009", "6")] {
        let weir = find(&accounting, "component_at_age", &[("year", year), ("age", age), ("component", "weir")]).value;
        own +=
            find(&accounting, "run_at_age", &[("year", year), ("age", age)]).se.unwrap().powi(2) - (0.2 * weir).powi(2);
        shared += 0.2 * weir;
    }
    assert_near(find(&broods, "brood_return", &[("brood_year", "2003")]).se, own.sqrt().hypot(shared), 1e-5);
    assert!(has_notice(&run(&handed(&broods, "spawner-recruit")), "note", "share, with a CV of 20%"));
}

#[test]
fn the_state_space_model_is_given_what_was_measured_by_either_road() {
    for (sport, count) in [("sport", "escapement"), ("sport_above", "inriver_run")] {
        let (accounting, broods) = (expanded_run(sport), next(&expanded_run(sport), "brood-table"));
        for years in [&accounting, &broods].map(|request| table(request, "state-space", "years")) {
            let columns = [count, &format!("{count}_se"), "harvest", "harvest_se", "effective_sample_size", "age4"];
            for (column, expected) in columns.into_iter().zip([7_500.0, 1_500.0, 2_500.0, 250.0, 400.0, 0.225]) {
                assert_near(years[0][column].parse::<f64>().unwrap(), expected, 1e-6 * expected);
            }
            assert_eq!(years[0].len(), 9, "{:?}", years[0]);
        }
        for shifts in [&accounting, &broods].map(|request| table(request, "state-space", "shared_errors")) {
            assert!(shifts.len() == 16 && shifts.iter().all(|row| row["figure"] == count));
            assert_near(shifts[9]["shift"].parse::<f64>().unwrap(), 0.2, 1e-9);
        }
    }
}

/// An error that scales every figure alike cannot be learned from them, so it adds its own variance to ln S_MSY.
#[test]
fn an_error_in_the_scale_of_everything_widens_s_msy_by_that_much() {
    let plain = example("state-space", "buskin").option("level", 0.6827).option("draws", 1_500);
    let plain = plain.option("harvest_rate_prior", "hierarchical");
    // Each CV, in the third and fifth columns, takes in the shared one.
    let widen = |(at, cell): (usize, &str)| match cell.parse::<f64>() {
        Ok(cv) if at == 2 || at == 4 => ((1.0 + cv * cv) * 1.09 - 1.0).sqrt().to_string(),
        _ => cell.into(),
    };
    let rows = include_str!("../../../examples/state-space/buskin.csv").lines();
    let years: String =
        rows.map(|row| row.split(',').enumerate().map(widen).collect::<Vec<_>>().join(",") + "\n").collect();
    let scaled = plain
        .clone()
        .table("years", years)
        .table("shared_errors", "source,figure,shift\nScale,escapement,0.3\nScale,harvest,0.3");
    let spread = |report: &Report, name, keys: &[(&str, &str)]| {
        let found = find(report, name, keys);
        (found.upper.unwrap() / found.lower.unwrap()).ln() / 2.0
    };
    let (plain, scaled, scale) = (settled(&plain), settled(&scaled), 0.09f64.ln_1p().sqrt());
    assert_near(spread(&scaled, "s_msy", &[]), spread(&plain, "s_msy", &[]).hypot(scale), 0.025);
    assert_near(spread(&scaled, "escapement", &[("year", "2010")]), scale, 0.025);
    assert!(!has_notice(&scaled, "warning", "verge"), "{:?}", scaled.notices);
}

#[test]
fn a_run_and_its_escapement_are_never_both_handed_on() {
    let kenai = &table(&example("brood-table", "kenai"), "state-space", "years");
    assert!(kenai.iter().all(|year| {
        ["escapement", "total_run"]
            .iter()
            .filter(|column| year.get(**column).is_some_and(|cell| !cell.is_empty()))
            .count()
            == 1
    }));
    // The run has the count's SE of 30 and the harvest's of 40, or else the escapement has both.
    for (ses, whole, fish) in [("30,50", "escapement", "500"), ("50,30", "total_run", "900")] {
        let rows: String =
            (2000..2012).map(|year| format!("\n{year},500,900,{ses},{},{}", year - 1700, 2600 - year)).collect();
        let runs = Request::new("brood-table")
            .table("runs", format!("year,escapement,run,escapement_se,run_se,age4,age5{rows}"));
        let first = &table(&runs, "state-space", "years")[0];
        assert_eq!(
            [whole, &format!("{whole}_se"), "harvest", "harvest_se"].map(|column| &first[column]),
            [fish, "30", "400", "40"]
        );
    }
}

#[test]
fn counts_that_no_longer_make_up_the_run_are_not_handed_on() {
    let edited =
        next(&expanded_run("sport"), "brood-table").table("measured", "year,count,harvest_below\n2003,1000,2900");
    assert!(has_notice(&run(&edited), "warning", "2003 do not make up the run"));
    assert_eq!(table(&edited, "state-space", "years")[3]["escapement"], "12750");
}

#[test]
fn broods_go_on_to_the_curve_and_every_escapement_to_the_percentiles() {
    let broods = settled(&example("brood-table", "kenai"));
    let value = |year: i32, name| find(&broods, name, &[("brood_year", &year.to_string())]).value;
    let pair = |year: i32| {
        format!(
            "\n{year},{},{}",
            value(year, "brood_return") / value(year, "return_per_spawner"),
            value(year, "brood_return")
        )
    };
    let direct = Request::new("spawner-recruit")
        .table("broods", format!("year,spawners,return{}", (1986..=1999).map(pair).collect::<String>()));
    let curve = settled(&handed(&broods, "spawner-recruit"));
    assert_same(find(&curve, "s_msy", &[]), find(&run(&direct), "s_msy", &[]));
    assert!(run(&handed(&curve, "percentile-goal")).summary.contains("21 years"));
}

#[test]
fn the_harvest_rate_reaches_the_percentile_goal() {
    let rows = |request: &Request| table(request, "percentile-goal", "escapements");
    for (method, name) in [("run-accounting", "kenai"), ("run-reconstruction", "kuskokwim"), ("state-space", "buskin")]
    {
        let request = hasty(method, example(method, name));
        let report = settled(&request);
        let of = |name, year: &str| find(&report, name, &[("year", year)]).value;
        let row = |row: &std::collections::HashMap<String, String>| {
            format!("\n{},{},{}", row["year"], of("escapement", &row["year"]), of("harvest_rate", &row["year"]))
        };
        let direct = format!("year,escapement,harvest_rate{}", rows(&request).iter().map(row).collect::<String>());
        let chained = settled(&handed(&report, "percentile-goal").option("s_msy", ""));
        assert_alike(&chained, &settled(&Request::new("percentile-goal").table("escapements", direct)));
        assert!(has_notice(&chained, "note", "mean harvest rate is"));
    }
}

/// One locus tells two populations apart, so the posterior of 15 fish in 20 is beta(15.5, 5.5).
fn genetics() -> Report {
    let fish = |kind: &str, group: &str, name: &str, allele: u8, count: usize| {
        (0..count).map(|at| format!("{kind},{group},{name},{name}{allele}{at},{allele},{allele}\n")).collect::<String>()
    };
    let header = "sample_type,repunit,collection,indiv,A,A.1\n";
    let baseline =
        header.to_string() + &fish("reference", "Upper", "U", 1, 300) + &fish("reference", "Lower", "L", 2, 300);
    let mixture = header.to_string() + &fish("mixture", "NA", "Tagged", 1, 15) + &fish("mixture", "NA", "Tagged", 2, 5);
    settled(&Request::new("genetic-mixture").table("baseline", baseline).table("mixture", mixture))
}

#[test]
fn genetic_proportions_give_the_marks() {
    let genetics = genetics();
    let share = find(&genetics, "proportion", &[("mixture", "Tagged"), ("group", "Upper")]);
    let experiment = |columns: &str, cells: &str| {
        Request::new("mark-recapture").table(
            "experiments",
            format!("tags_applied,genetic_samples,examined,recaptured{columns}\n400,20,9000,75{cells}"),
        )
    };
    let direct =
        experiment(",stock_proportion,stock_proportion_se", &format!(",{},{}", share.value, share.se.unwrap()));
    assert_alike(&settled(&handed_onto(&genetics, "mark-recapture", &experiment("", ""))), &settled(&direct));
    assert_refused(&handed_onto(&genetics, "mark-recapture", &direct), &["both here and"]);
    let two =
        experiment("", "").table("experiments", "label,tags_applied,examined,recaptured\nA,400,9000,75\nB,300,8000,60");
    assert_refused(&handed_onto(&genetics, "mark-recapture", &two), &["which mixture", "Tagged"]);
}

/// The limits are SciPy's quantiles of beta(15.5, 5.5).
#[test]
fn limits_that_are_handed_on_are_at_the_receivers_level() {
    let fishery = Request::new("test-fishery").table("cpue", "date,cpue\n1 Jul,20\n2 Jul,30\n3 Jul,50");
    let chained = handed_onto(&genetics(), "test-fishery", &fishery);
    for (level, lower, upper) in [(0.95, 53.58, 89.76), (0.8, 61.20, 85.39)] {
        let report = settled(&chained.clone().option("level", level));
        let found = find(&report, "stock_cpue", &[("group", "Upper")]);
        assert_near(found.lower, lower, 1.0);
        assert_near(found.upper, upper, 1.0);
    }
}

/// Twenty years of a weir that is blank in 2005, with 200 fish aged in each.
fn weir_years(species: &str) -> Request {
    let weir = |year: i32| if year == 2005 { String::new() } else { (7_000 + 450 * (year * 7 % 11)).to_string() };
    let rows: String =
        (2000..2020).map(|year| format!("\n{year},{species},{},{}", 1_500 + 90 * (year % 13), weir(year))).collect();
    let ages: String =
        (2000..2020).map(|year| format!("\n{year},4,{}\n{year},5,{}", 80 + year % 9, 120 - year % 9)).collect();
    Request::new("run-accounting")
        .table("components", format!("year,species,harvest,weir{rows}"))
        .table("ages", format!("year,age,number{ages}"))
}

#[test]
fn a_year_with_no_count_keeps_its_ages() {
    let year = &table(&weir_years("coho"), "state-space", "years")[5];
    assert_eq!((year["escapement"].as_str(), year["age4"].as_str()), ("", "0.435"));
}

#[test]
fn pink_salmon_are_still_pink_at_the_end_of_the_chain() {
    for (species, is_asked) in [("pink", true), ("coho", false)] {
        let request = weir_years(species);
        let broods = next(&request, "brood-table");
        let fits = [next(&broods, "spawner-recruit"), hasty("state-space", next(&broods, "state-space"))];
        for before in fits.iter().chain([&request]) {
            assert_eq!(run(&handed(&run(before), "percentile-goal")).provisional, is_asked);
        }
    }
}

#[test]
fn an_se_must_include_the_error_that_it_shares() {
    let request = Request::new("run-accounting").table("components", "year,weir,weir_se\n2020,2000,200");
    let shared = "source,year,figure,shift\nFactor,2020,weir,5";
    assert_refused(&request.table("shared_errors", shared), &["row 2", "weir", "less than the error that it shares"]);
}
