use super::broods;
use crate::common::coverage::{measured, trials};
use crate::common::simulate::{Chance, rate};
use crate::common::*;
use fishwheel::Request;

/// Each year with its escapement and harvest, where ln α is 1.6 and β is 0.0001.
fn line(first: i32, seed: u64, cv: f64) -> Vec<(i32, f64, f64)> {
    let (mut chance, mut run) = (Chance::new(seed), 15_000.0);
    let year = |year: i32| {
        let spawners = run * (0.15 + 0.75 * chance.uniform());
        let [count, catch] = [spawners, run - spawners].map(|fish| (fish * chance.normal(0.0, cv).exp()).round());
        run = spawners * chance.normal(1.6 - 1e-4 * spawners, 0.4).exp();
        (year, count, catch)
    };
    (first..2024).step_by(2).map(year).collect()
}

fn request(method: &str, years: &[(i32, f64, f64)]) -> Request {
    let rows = years.iter().map(|(year, spawners, harvest)| format!("{year},{spawners},{harvest}\n"));
    let table = [("spawner-recruit", "broods"), ("brood-table", "runs"), ("state-space", "years")]
        .iter()
        .find(|one| one.0 == method)
        .unwrap()
        .1;
    Request::new(method).table(table, format!("year,escapement,harvest\n{}", rows.collect::<String>()))
}

#[test]
fn yearly_figures_give_the_curve_of_their_pairs() {
    let odd = line(1975, 1, 0.0);
    let pairs = odd.windows(2).map(|pair| format!("{},{},{}\n", pair[0].0, pair[0].1, pair[1].1 + pair[1].2));
    let expected = settled(&broods(format!("brood_year,spawners,return\n{}", pairs.collect::<String>()))).summary;
    assert_eq!(settled(&answered(&request("spawner-recruit", &odd), "age 2")).summary, expected);
    let table = settled(&answered(&request("brood-table", &odd), "age 2"));
    assert_near(find(&table, "brood_return", &[("brood_year", "1975")]).value, odd[1].1 + odd[1].2, 1e-9);
    assert_eq!(settled(&handed(&table, "spawner-recruit")).summary, expected);
    assert!(table.summary.contains("the 2025 run"), "{}", table.summary);

    let both = request("spawner-recruit", &[odd, line(1976, 2, 0.0)].concat()).option("return_age", 2);
    assert!(run(&both).provisional);
    assert_eq!(settled(&answered(&both, "odd")).summary, expected);
    assert_ne!(settled(&answered(&both, "even")).summary, expected);
}

#[test]
fn a_forecast_keeps_to_its_own_line() {
    let years: Vec<(i32, f64, f64)> =
        (2000..2020).map(|year| (year, if year % 2 == 0 { 100.0 } else { 9000.0 }, 50.0)).collect();
    let report = run(&request("brood-table", &years).option("return_age", 2));
    assert_near(find(&report, "forecast", &[("year", "2020"), ("model", "recent-average")]).value, 150.0, 1e-9);
}

#[test]
fn no_run_is_reported_for_a_line_with_no_fish() {
    let odd = line(1965, 3, 0.1);
    let zeros: Vec<_> = odd.iter().flat_map(|year| [*year, (year.0 + 1, 0.0, 0.0)]).collect();
    let dummy =
        odd.iter().map(|(year, spawners, harvest)| format!("{year},{spawners},{harvest},1\n")).collect::<String>();
    let dummy = Request::new("state-space").table("years", format!("year,escapement,harvest,age2\n{dummy}"));
    let quick = |request: Request| settled(&request.option("draws", 500));
    let plain = quick(request("state-space", &odd).option("return_age", 2));
    assert!(find(&plain, "divergences", &[]).value <= 10.0);
    let years = plain.estimates.iter().filter_map(|one| one.keys.get("year").or(one.keys.get("brood_year")));
    assert!(years.clone().count() > 100 && years.into_iter().all(|year| year.parse::<i32>().unwrap() % 2 == 1));
    for other in [dummy, request("state-space", &zeros).option("return_age", 2)] {
        assert_eq!(quick(other).summary, plain.summary);
    }
    for method in ["spawner-recruit", "brood-table"] {
        let [with, without] =
            [&zeros, &odd].map(|years| settled(&request(method, years).option("return_age", 2)).summary);
        assert_eq!(with, without);
    }
}

#[test]
fn intervals_cover_one_line_of_pink_salmon() {
    let count = trials(60, 600);
    let held = (0..count as u64).map(|seed| {
        let request = request("state-space", &line(1955, seed, 0.1)).option("return_age", 2);
        holds(find(&run(&request.option("chains", 1).option("draws", 600)), "beta", &[]), 1e-4)
    });
    measured("state-space", "β, in 35 years of one line of pink salmon", 0.95, rate(held), count).assert_nominal();
}

#[test]
fn a_harvest_in_other_units_and_a_run_at_odds_with_its_row_are_noticed() {
    let years = line(1975, 4, 0.0);
    let table = |header: &str, cell: &dyn Fn(usize, f64, f64) -> String| {
        let rows = years
            .iter()
            .enumerate()
            .map(|(at, (year, spawners, harvest))| format!("{year},{spawners},{}\n", cell(at, *spawners, *harvest)));
        format!("year,escapement,{header}\n{}", rows.collect::<String>())
    };
    let fit = |csv: String| broods(csv).option("return_age", 2);
    let s_msy = |request: &Request| find(&settled(request), "s_msy", &[]).value;
    let expected = s_msy(&request("spawner-recruit", &years).option("return_age", 2));
    assert_near(
        s_msy(&answered(&fit(table("harvest", &|_, _, fish| (fish / 1e3).to_string())), "thousands")),
        expected,
        1e-6,
    );
    assert_near(
        s_msy(&fit(table("harvest", &|_, spawners, fish| format!("{:.6}%", 100.0 * fish / (fish + spawners))))),
        expected,
        0.01,
    );
    let slip = table("harvest,run", &|at, spawners, fish| {
        format!("{fish},{}", (spawners + fish) * if at == 5 { 3.0 } else { 1.0 })
    });
    for (method, name) in [("spawner-recruit", "broods"), ("brood-table", "runs"), ("state-space", "years")] {
        let request = hasty(method, Request::new(method).table(name, &*slip).option("return_age", 2));
        assert!(has_notice(&run(&request), "warning", "In row 7, the run"), "{method}");
    }
}
