use super::broods;
use crate::common::coverage::{measured, trials};
use crate::common::simulate::{Chance, rate};
use crate::common::*;
use fishwheel::{Report, Request};

const DRIFT: &str = include_str!("../../../examples/spawner-recruit/drift.csv");

fn warm() -> Request {
    broods(DRIFT).option("covariates", "temperature")
}

fn effect(report: &Report) -> &fishwheel::Reported {
    find(report, "covariate_effect", &[("covariate", "temperature")])
}

#[test]
fn harrison_river_drifts_as_canada_found() {
    let Some(csv) = shared("public/goals/harrison-chinook.csv") else { return };
    let request = broods(csv).option("productivity", "random-walk");
    let (best, sampled) = (settled(&request), settled(&request.option("fit", "bayesian")));
    assert_near(find(&best, "s_max", &[]).value, 167_155.6, 170.0);
    assert_near(find(&best, "rho", &[]).value, 0.67, 0.005);
    for row in records(shared("public/goals/harrison-chinook-answers.csv").unwrap()) {
        let Some(year) = row["parameter"].strip_prefix("a ") else { continue };
        assert_near(find(&best, "ln_alpha", &[("brood_year", year)]).value, row["mle"].parse().unwrap(), 0.006);
        // Their priors are not ours, so only their interval is held to.
        let own = find(&sampled, "ln_alpha", &[("brood_year", year)]).value;
        assert!((row["lower"].parse().unwrap()..row["upper"].parse().unwrap()).contains(&own), "{year}");
    }
}

#[test]
fn a_covariate_matches_lm_and_arima_in_r() {
    let report = settled(&warm().option("ar1", false).option("refits", 20_000).option("covariate_values", "10"));
    assert_near(effect(&report).value, -0.466_993_036, 1e-8);
    assert_near(find(&report, "beta", &[]).value, 2.595_155_73e-5, 1e-12);
    assert_near(find(&report, "sigma", &[]).value, 0.380_457_29, 1e-7);
    assert_near(find(&report, "period_ln_alpha", &[]).value, 1.082_391_88, 1e-7);
    // Four Monte Carlo errors of a percentile.
    assert_near(effect(&report).lower, -0.602_85, 0.0055);
    assert_near(find(&report, "ln_alpha", &[]).upper, 1.771_45, 0.009);
    // The sum of the log t densities of one-step predictions.
    assert_near(find(&report, "prediction_score", &[("model", "covariates")]).value, -20.052_663, 1e-5);
    let correlated = settled(&warm().option("fit", "likelihood").option("ar1", true));
    assert_near(find(&correlated, "phi", &[]).value, 0.645_259, 1e-4);
    assert_near(effect(&correlated).value, -0.425_551, 1e-4);
}

/// Forty broods, with each one's ln α before the temperature's effect of −0.3. β is 0.0001.
fn stock(seed: u64, step: f64) -> (String, Vec<f64>) {
    let (mut chance, mut ln_alpha, mut all) = (Chance::new(seed), 1.5, Vec::new());
    let mut csv = String::from("brood_year,spawners,return,temperature\n");
    for year in 1981..=2020 {
        let (spawners, temperature) = (8000.0 * chance.normal(0.0, 0.6).exp(), chance.normal(0.0, 1.0));
        ln_alpha += chance.normal(0.0, step);
        let recruits = spawners * chance.normal(ln_alpha - 0.3 * temperature - 1e-4 * spawners, 0.3).exp();
        csv += &format!("{year},{spawners:.1},{recruits:.3},{temperature:.3}\n");
        all.push(ln_alpha - 0.3 * temperature);
    }
    (csv, all)
}

#[test]
fn intervals_cover_a_drifting_stock_and_its_covariate() {
    for (fit, count) in [("likelihood", trials(300, 2000)), ("bayesian", trials(100, 1000))] {
        let trial = |seed: u64| {
            let (csv, truth) = stock(seed, 0.25);
            let request = broods(csv)
                .option("productivity", "random-walk")
                .option("covariates", "temperature")
                .option("fit", fit);
            // With one seed, every trial would share the same error in its percentiles.
            let report =
                run(&request.option("seed", seed).option("refits", 600).option("chains", 1).option("draws", 800));
            let last = holds(find(&report, "ln_alpha", &[("brood_year", "2020")]), truth[39]);
            [holds(find(&report, "beta", &[]), 1e-4), holds(effect(&report), -0.3), last]
        };
        let held: Vec<[bool; 3]> = (0..count as u64).map(trial).collect();
        for (at, what) in ["β", "The covariate's effect", "The last brood's ln α"].into_iter().enumerate() {
            let case = format!("{what}, with a random walk and a covariate, {fit}");
            measured("spawner-recruit", case, 0.95, rate(held.iter().map(|one| one[at])), count).assert_nominal();
        }
    }
}

/// Thirty-five years of a stock of ages 4 and 5, counted with a CV of 0.1, and each brood's ln α.
fn counted_stock(seed: u64) -> (Request, Vec<f64>) {
    let (mut chance, mut ln_alpha, mut all) = (Chance::new(seed), 1.8, Vec::new());
    let mut returns: Vec<(f64, f64)> = (0..5).map(|_| (20_000.0 * chance.normal(0.0, 0.4).exp(), 0.5)).collect();
    let mut csv = String::from("year,escapement,escapement_cv,harvest,harvest_cv,temperature,age4,age5\n");
    for year in 0..35 {
        let [younger, older] = [returns[year + 1].0 * returns[year + 1].1, returns[year].0 * (1.0 - returns[year].1)];
        let (rate, temperature) = (0.05 + 0.7 * chance.uniform(), chance.normal(0.0, 1.0));
        let (spawners, aged) = ((younger + older) * (1.0 - rate), chance.binomial(200.0, younger / (younger + older)));
        let [count, catch] = [spawners, (younger + older) * rate].map(|fish| fish * chance.normal(0.0, 0.1).exp());
        csv += &format!("{},{count:.2},0.1,{catch:.2},0.1,{temperature:.3},{aged},{}\n", 1986 + year, 200.0 - aged);
        ln_alpha += chance.normal(0.0, 0.2);
        all.push(ln_alpha - 0.3 * temperature);
        returns.push((spawners * chance.normal(all[year] - 1e-4 * spawners, 0.25).exp(), chance.normal(0.5, 0.08)));
    }
    (Request::new("state-space").table("years", csv), all)
}

#[test]
fn state_space_intervals_cover_a_drifting_stock() {
    let count = trials(40, 400);
    let trial = |seed: u64| {
        let (request, truth) = counted_stock(seed);
        let request = request.option("productivity", "random-walk").option("covariates", "temperature");
        let report = run(&request
            .option("seed", seed)
            .option("chains", 1)
            .option("draws", 600)
            .option("harvest_rate_prior", "fixed"));
        let brood = holds(find(&report, "ln_alpha", &[("brood_year", "2010")]), truth[24]);
        [holds(find(&report, "beta", &[]), 1e-4), holds(effect(&report), -0.3), brood]
    };
    let held: Vec<[bool; 3]> = (0..count as u64).map(trial).collect();
    for (at, what) in ["β", "The covariate's effect", "A brood's ln α"].into_iter().enumerate() {
        let case = format!("{what}, with a random walk and a covariate");
        measured("state-space", case, 0.95, rate(held.iter().map(|one| one[at])), count).assert_nominal();
    }
}

#[test]
fn a_steady_stock_is_seldom_said_to_change() {
    let said = |step: f64, part: &'static str| {
        rate((0..60).map(|seed| {
            let request = broods(stock(seed, step).0).option("productivity", "random-walk").option("refits", 100);
            run(&request).notices.iter().any(|notice| notice.message.contains(part))
        }))
    };
    assert!(said(0.0, "clearly best by a random walk") <= 0.05 && said(0.0, "cannot tell the models apart") > 0.5);
    let walked = |seed| {
        let report = run(&broods(stock(seed, 0.5).0).option("productivity", "random-walk").option("refits", 100));
        let score = |model| find(&report, "prediction_score", &[("model", model)]).value;
        score("random-walk") > score("constant")
    };
    assert!(rate((0..60).map(walked)) > 0.9);
}

#[test]
fn a_period_has_the_mean_productivity_of_its_broods() {
    let report = settled(&example("spawner-recruit", "drift").option("period_from", 1980).option("period_to", 1982));
    let own: f64 =
        ["1980", "1981", "1982"].iter().map(|year| find(&report, "ln_alpha", &[("brood_year", year)]).value).sum();
    assert_near(find(&report, "period_ln_alpha", &[]).value, own / 3.0, 1e-9);
    assert!(report.summary.contains("1980 to 1982"), "{}", report.summary);
    let simulated =
        run(&example("spawner-recruit", "drift").option("simulate", true).option("goal_lower", 20_000)).summary;
    assert!(simulated.contains("held as for the broods of 2015 to 2019, would yield"), "{simulated}");
    assert!(
        run(&example("spawner-recruit", "drift").option("sensitivity", true))
            .estimates
            .iter()
            .any(|one| one.name == "sensitivity")
    );
}

#[test]
fn faulty_covariates_are_refused_with_their_place() {
    let with = |header: &str, cell: &dyn Fn(usize, f64) -> String| {
        let row = |(at, line): (usize, &str)| {
            let more =
                line.rsplit(',').next().unwrap().parse().map_or(header.into(), |temperature| cell(at, temperature));
            format!("{line},{more}\n")
        };
        broods(DRIFT.lines().enumerate().map(row).collect::<String>())
            .option("covariates", format!("temperature,{header}"))
    };
    assert_refused(
        &with("pdo", &|at, _| if at == 7 { String::new() } else { format!("-{}", at % 5) }),
        &["row 8", "pdo", "Fill it in"],
    );
    assert_refused(
        &with("fahrenheit", &|_, degrees| format!("{:.1}", 32.0 + 1.8 * degrees)),
        &["fahrenheit", "collinear", "without one"],
    );
    assert_refused(
        &with("pdo", &|at, _| if at == 7 { "-999".into() } else { format!("-{}", at % 5) }),
        &["row 8", "pdo", "missing value"],
    );
    let twins = DRIFT
        .lines()
        .enumerate()
        .map(|(at, line)| format!("{},{line}\n", if at == 0 { "sst t-1".into() } else { (at % 7).to_string() }));
    let twins = broods(twins.collect::<String>().replace("temperature", "sst t+1")).option("covariates", "sst t+1");
    assert_near(find(&run(&twins), "covariate_effect", &[("covariate", "sst t+1")]).value, -0.466_993_036, 1e-8);
    let short = DRIFT.lines().take(7).collect::<Vec<_>>().join("\n");
    assert_refused(
        &broods(short).option("covariates", "temperature"),
        &["temperature", "6 years can bear 0", "at least 7"],
    );
    assert_refused(&warm().option("covariates", "salinity"), &["salinity", "temperature"]);
    assert_refused(&warm().option("covariate_lag", 2), &["2020", "no row"]);
    assert_refused(&warm().option("period_from", 2030), &["No brood", "1978 to 2019"]);
}
