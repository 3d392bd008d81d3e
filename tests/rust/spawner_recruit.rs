use crate::common::*;
use fishwheel::{Report, Reported, Request};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

const FITS: [&str; 3] = ["least-squares", "likelihood", "bayesian"];

/// Simulated Beverton–Holt broods with three gaps.
const GAPPED: &str = "year,spawners,return\n1990,23630,33310\n1991,13270,18060\n1992,24430,22230\n1993,2940,8680\n\
    1995,10040,13170\n1996,20250,17470\n1997,5190,13150\n1998,21920,16590\n1999,14050,21360\n2000,22650,24940\n\
    2004,24620,21190\n2005,9870,17340\n2006,24250,26590\n2007,23300,30480\n2008,5260,15140\n2010,17920,18490\n\
    2011,23630,19100\n2012,16980,18910\n2013,4200,11810";

fn broods(table: impl Into<Vec<u8>>) -> Request {
    Request::new("spawner-recruit").table("broods", table.into())
}

fn pairs(rows: &str) -> Request {
    broods(format!("spawners,return\n{}", rows.replace(' ', "\n")))
}

fn buskin() -> Request {
    example("spawner-recruit", "buskin")
}

fn estimate<'a>(report: &'a Report, name: &str) -> &'a Reported {
    find(report, name, &[])
}

#[track_caller]
fn assert_values(report: &Report, expected: &[(&str, f64)], share: f64) {
    for (name, value) in expected {
        assert_near(estimate(report, name).value, *value, share * value.abs());
    }
}

#[track_caller]
fn assert_interval(report: &Report, name: &str, (lower, upper): (f64, f64), share: f64) {
    assert_near(estimate(report, name).lower, lower, share * lower);
    assert_near(estimate(report, name).upper, upper, share * upper);
}

#[test]
fn least_squares_matches_buskin_under_each_convention() {
    let report = run(&buskin());
    assert_values(&report, &[("ln_alpha", 1.95469), ("beta", 1.09988e-4), ("sigma", 0.36821), ("s_msy", 6604.3)], 2e-5);
    assert_values(&run(&buskin().option("msy", "hilborn")), &[("s_msy", 6590.8)], 1e-5);
    assert_near(find(&report, "s_msy_variant", &[("msy", "hilborn"), ("bias_correction", "true")]).value, 6590.8, 0.05);
    let uncorrected = 1.95469 * (0.5 - 0.07 * 1.95469) / 1.09988e-4;
    assert_near(
        find(&report, "s_msy_variant", &[("msy", "hilborn"), ("bias_correction", "false")]).value,
        uncorrected,
        0.1,
    );
    assert_values(&report, &[("durbin_watson", 1.846_711), ("contrast", 23_870.0 / 5900.0)], 1e-6);
    // The regression's own t interval.
    assert_interval(&run(&buskin().option("ar1", false)), "beta", (7.5533e-5, 1.44443e-4), 0.03);
}

#[test]
fn a_brood_table_uses_its_total_and_says_where_the_ages_disagree() {
    let Some(file) = shared("data/buskin/brood-table.csv") else { return };
    let report = run(&broods(file));
    assert_values(&report, &[("s_msy", 6604.3)], 1e-5);
    assert!(has_notice(&report, "warning", "2012 (13,410 against 15,419)"));
}

#[test]
fn ages_are_summed_and_incomplete_broods_left_out() {
    let table = "brood_year,escapement,1.2,1.3,1.4\n2005,90,50,,\n2000,100,100,199,1\n2001,200,150,249,1\n\
                 2002,300,200,199,1\n2003,400,100,249,1\n2004,50,80,100,";
    let report = run(&broods(table));
    let summed = run(&pairs("100,300 200,400 300,400 400,350 50,180"));
    assert_eq!(estimate(&report, "s_msy").value, estimate(&summed, "s_msy").value);
    assert!(has_notice(&report, "note", "complete return: 2005."));
}

#[test]
fn profile_intervals_match_scipy_on_buskin() {
    let plain = || buskin().option("fit", "likelihood").option("ar1", false).option("small_sample", false);
    let report = run(&plain());
    assert_interval(&report, "ln_alpha", (1.504_402, 2.404_985), 1e-5);
    assert_interval(&report, "beta", (7.771_196e-5, 1.422_640e-4), 1e-5);
    assert_interval(&report, "s_max", (1.0 / 1.422_640e-4, 1.0 / 7.771_196e-5), 1e-5);
    assert_interval(&report, "sigma", (0.270_299, 0.484_378), 1e-5);
    assert_interval(&report, "s_msy", (5652.87, 8108.30), 1e-5);
    assert_near(find(&report, "aicc", &[("model", "ricker"), ("ar1", "false")]).value, 24.482_696, 1e-5);
    let figures = serde_json::json!(report)["figures"].to_string();
    assert!(["profile-alpha", "profile-beta", "profile-s_msy"].iter().all(|name| figures.contains(name)));
    let uncorrected = run(&plain().option("bias_correction", false));
    assert_interval(&uncorrected, "s_msy", (5565.65, 7853.18), 1e-5);
}

/// SciPy's figures come from the full covariance matrix, φ^|years apart| σ² / (1 − φ²).
#[test]
fn ar1_across_gaps_matches_scipy() {
    let named = |values: [f64; 4]| ["ln_alpha", "beta", "sigma", "phi"].into_iter().zip(values).collect::<Vec<_>>();
    let cases = [
        ("ricker", [1.132_306, 5.085_910e-5, 0.197_027, 0.202_782], 3.213_568, (8558.02, 11_029.96)),
        ("beverton-holt", [1.569_937, 1.732_241e-4, 0.167_342, 0.348_519], -2.668_278, (5615.36, 8702.15)),
    ];
    let count = records(GAPPED).len() as f64;
    for (model, by_likelihood, aicc, s_msy) in cases {
        // Least squares differs only in the divisor of σ².
        let mut by_least_squares = by_likelihood;
        by_least_squares[2] *= (count / (count - 3.0)).sqrt();
        let request = broods(GAPPED).option("model", model).option("ar1", true).option("refits", 100);
        assert_values(&run(&request), &named(by_least_squares), 1e-4);
        let report = run(&request.option("fit", "likelihood").option("small_sample", false));
        assert_values(&report, &named(by_likelihood), 1e-4);
        assert_interval(&report, "s_msy", s_msy, 1e-4);
        assert_near(find(&report, "aicc", &[("model", model), ("ar1", "true")]).value, aicc, 1e-5);
    }
}

#[test]
fn the_posterior_matches_the_conjugate_student_and_gamma() {
    let report = run(&buskin().option("fit", "bayesian").option("ar1", false));
    assert_values(&report, &[("ln_alpha", 1.95469), ("beta", 1.09988e-4), ("sigma", 0.37528)], 0.01);
    assert_interval(&report, "ln_alpha", (1.47398, 2.43541), 0.02);
    assert_interval(&report, "beta", (7.55315e-5, 1.44444e-4), 0.02);
    assert_interval(&report, "sigma", (0.28417, 0.52768), 0.02);
    let firm = buskin().option("fit", "bayesian").option("ln_alpha_prior_mean", 1.2).option("ln_alpha_prior_sd", 0.01);
    assert_near(estimate(&run(&firm), "ln_alpha").value, 1.2, 0.005);
}

#[test]
fn the_bayesian_fit_matches_chilkoot() {
    let Some(file) = shared("public/spawner-recruit/Chilkoot_Sock.csv") else { return };
    let report = run(&broods(file.clone()).option("fit", "bayesian").option("ar1", true));
    assert_values(&report, &[("ln_alpha", 1.691), ("beta", 1.429e-5), ("phi", 0.549), ("s_msy", 52_419.0)], 0.015);
    assert!(has_notice(&run(&broods(file).option("ar1", false)), "warning", "autocorrelated"));
}

#[test]
fn the_agency_layout_matches_numpy() {
    let Some(file) = shared("public/spawner-recruit/Sample_SR_data.csv") else { return };
    assert_values(&run(&broods(file)), &[("ln_alpha", 1.413_184), ("beta", 1.335_062e-5)], 1e-6);
}

#[test]
fn no_density_dependence_gives_a_warning_and_an_open_interval() {
    let rising = "100,190 200,450 300,560 400,900 500,950 600,1400 700,1350 800,1900";
    let barely_falling = "100,230 200,350 300,700 400,700 500,1150 600,1050 700,1600 800,1450";
    for (fit, model) in FITS.into_iter().flat_map(|fit| [(fit, "ricker"), (fit, "beverton-holt")]) {
        for rows in [rising, barely_falling] {
            let report = run(&pairs(rows).option("fit", fit).option("model", model).option("draws", 500));
            assert!(has_notice(&report, "warning", "no clear density dependence"), "{fit} {model}");
            assert!(report.summary.contains("cannot say"), "{}", report.summary);
            let name = if rows == rising && fit != "bayesian" { "s_msy_at_least" } else { "s_msy" };
            let s_msy = estimate(&report, name);
            assert!(s_msy.lower.unwrap() > 100.0 && s_msy.upper.is_none() && s_msy.se.is_none(), "{s_msy:?}");
        }
    }
}

#[test]
fn a_stock_below_replacement_and_a_flat_beverton_holt_are_warned_of() {
    for fit in &FITS[..2] {
        let report = run(&pairs("100,70 200,110 300,170 400,160 500,200 600,190").option("fit", *fit));
        assert!(has_notice(&report, "warning", "does not replace itself") && estimate(&report, "s_msy").value == 0.0);
    }
    for fit in FITS {
        let report = run(&buskin().option("model", "beverton-holt").option("fit", fit).option("refits", 200));
        assert!(has_notice(&report, "warning", "no upper limit"));
        assert_eq!((estimate(&report, "ln_alpha").upper, estimate(&report, "beta").upper), (None, None), "{fit}");
    }
}

#[test]
fn goal_probabilities_match_a_count_of_the_exported_draws() {
    let report = run(&buskin().option("ar1", false).option("goal_lower", 4500).option("bias_correction", false));
    let json = serde_json::json!(report);
    let table = json["tables"].as_array().unwrap().iter().find(|table| table["name"] == "draws").unwrap();
    let at = |name: &str| table["columns"].as_array().unwrap().iter().position(|column| column == name).unwrap();
    let rows = table["rows"].as_array().unwrap();
    let share = |event: fn(f64, f64, f64) -> bool| {
        let happens = |row: &&serde_json::Value| {
            let [alpha, beta, msy] = ["alpha", "beta", "msy"].map(|name| row[at(name)].as_f64().unwrap());
            event(4500.0 * alpha * (-4500.0 * beta).exp(), msy, alpha / beta / 1f64.exp())
        };
        rows.iter().filter(happens).count() as f64 / rows.len() as f64
    };
    let probability = |name, percent| find(&report, name, &[("at", "lower"), ("percent", percent)]).value;
    assert_near(probability("optimal_yield_probability", "90"), share(|fish, msy, _| fish - 4500.0 > 0.9 * msy), 1e-9);
    assert_near(probability("overfishing_probability", "90"), share(|fish, msy, _| fish - 4500.0 <= 0.9 * msy), 1e-9);
    assert_near(probability("maximum_recruitment_probability", "80"), share(|fish, _, most| fish > 0.8 * most), 1e-9);
    assert!((0.1..0.9).contains(&probability("optimal_yield_probability", "90")));
}

#[test]
fn each_sensitivity_scenario_is_the_fit_that_it_names() {
    let report = run(&broods(GAPPED).option("sensitivity", true));
    let without = |start: &str| GAPPED.lines().filter(|line| !line.starts_with(start)).collect::<Vec<_>>().join("\n");
    for (scenario, request) in [
        ("leaving out 1993", broods(without("1993"))),
        ("ending at 2008", broods(without("201"))),
        ("a Beverton–Holt curve", broods(GAPPED).option("model", "beverton-holt")),
        ("adding AR(1) errors", broods(GAPPED).option("ar1", true)),
        ("restart 3", broods(GAPPED)),
    ] {
        let expected = estimate(&run(&request.option("refits", 100)), "s_msy").value;
        assert_near(find(&report, "sensitivity", &[("scenario", scenario)]).value, expected, 0.01);
    }
    assert!(has_notice(&report, "note", "S_MSY depends most on the shape of the curve"));
    let bayesian = run(&buskin().option("fit", "bayesian").option("draws", 500).option("sensitivity", true));
    assert!(has_notice(&bayesian, "warning", "no answer after a Beverton–Holt curve"));
    let shrunk = find(&bayesian, "sensitivity", &[("scenario", "a normal(1.5, 0.5) prior on ln α")]).value;
    assert!(shrunk > estimate(&bayesian, "s_msy").value);
}

#[test]
fn bad_input_is_refused() {
    assert_refused(&pairs("100,300 200,400"), &["broods", "at least 5"]);
    assert_refused(&pairs("100,300 200,0 300,400 400,350 50,180"), &["row 3", "return", "zero"]);
    assert_refused(&pairs("100,300 2e40,1 300,400 400,350 50,180"), &["row 3", "spawners"]);
    assert_refused(&pairs("9,300 9,400 9,400 9,350 9,180"), &["spawners", "the same"]);
    assert_refused(&pairs("100,300 200,400 300,400 400,350 50,180").option("ar1", true), &["brood_year"]);
    assert_refused(&broods("year,spawners\n2000,5"), &["return", "missing"]);
    assert_refused(&buskin().option("goal_lower", 9000), &["goal_lower"]);
}

#[test]
fn awkward_data_give_finite_numbers_inside_their_intervals() {
    let exact = [1.0_f64, 2.0, 3.0, 4.0, 5.0].map(|s| format!("{s},{}", s * (2.0 - 0.3 * s).exp())).join(" ");
    for rows in [&exact, "1,1 2,2 3,3 4,4 5,5", "1,9e11 9e11,1 5,5 70,2 1e6,1e6", "1,50 2,50 3,50 4,50 5,50"] {
        let table: Vec<String> =
            rows.split(' ').zip([1900, 1901, 1950, 1951, 2020]).map(|(row, year)| format!("{year},{row}")).collect();
        for (fit, model) in FITS.into_iter().flat_map(|fit| [(fit, "ricker"), (fit, "beverton-holt")]) {
            let request = broods(format!("year,spawners,return\n{}", table.join("\n"))).option("ar1", true);
            let report =
                run(&request.option("fit", fit).option("model", model).option("refits", 100).option("draws", 100));
            assert!(
                has_notice(&report, "warning", "only 5 broods") && !report.summary.contains('–'),
                "{}",
                report.summary
            );
            assert!(
                report.estimates.iter().all(|one| one.lower.zip(one.upper).is_none_or(|(lower, upper)| lower <= upper))
            );
        }
    }
}

/// A Ricker stock with ln α 1.5, β 1e-4 and σ 0.4. With feedback each brood's spawners are what the fishery left of
/// an earlier return; without it they are unrelated to the errors.
#[derive(Clone, Copy)]
struct Study {
    broods: usize,
    phi: f64,
    feedback: bool,
    /// Of a factor on all the escapements, which are also part of the returns.
    shared_cv: f64,
}

const MEASURED: [(&str, &str); 5] =
    [("ln_alpha", "ln α"), ("beta", "β"), ("s_msy", "S_MSY"), ("u_msy", "U_MSY"), ("msy", "MSY")];

impl Study {
    fn truth(self) -> [f64; 5] {
        let (s_msy, msy) = simulate::best_yield(1.5, 1e-4, 0.4, self.phi);
        [1.5, 1e-4, s_msy, msy / (msy + s_msy), msy]
    }

    fn request(self, random: &mut Xoshiro256PlusPlus) -> Request {
        let (mut table, mut returns) = ("year,spawners,return".to_string(), vec![15_000.0; 4]);
        let mut residual = 0.4 * random.sample::<f64, _>(StandardNormal) / (1.0 - self.phi.powi(2)).sqrt();
        let factor = (self.shared_cv * random.sample::<f64, _>(StandardNormal)).exp();
        let escaping: Vec<f64> = (0..self.broods + 4).map(|_| random.random_range(0.15..0.85)).collect();
        for year in 0..self.broods {
            let spawners: f64 = if self.feedback { returns[year] } else { 20_000.0 } * escaping[year];
            residual = self.phi * residual + 0.4 * random.sample::<f64, _>(StandardNormal);
            returns.push(spawners * (1.5 - 1e-4 * spawners + residual).exp());
            let counted = returns[year + 4] * (1.0 + (factor - 1.0) * escaping[year + 4]);
            table += &format!("\n{},{:.0},{counted:.0}", 2000 + year, factor * spawners);
        }
        broods(table).option("shared_cv", self.shared_cv)
    }

    /// Every option but the fit and the length of its simulation is at its default.
    fn rates(self, fit: &str, trials: usize) -> [f64; 5] {
        let (mut random, mut covered, truth) = (Xoshiro256PlusPlus::seed_from_u64(1), [0.0; 5], self.truth());
        for _ in 0..trials {
            let request = self.request(&mut random).option("fit", fit).option("refits", 500);
            let report = run(&request.option("chains", 1).option("draws", 800));
            for (at, (name, _)) in MEASURED.into_iter().enumerate() {
                // With no density dependence there is no MSY to hold, and only a lower limit for S_MSY.
                let found =
                    report.estimates.iter().find(|one| one.name == name || one.name == format!("{name}_at_least"));
                covered[at] += f64::from(found.is_none_or(|one| holds(one, truth[at]))) / trials as f64;
            }
        }
        covered
    }
}

#[test]
fn default_intervals_cover_the_parameters_of_simulated_stocks() {
    let trials = coverage::trials(200, 1_000);
    let study = |broods, phi, feedback| Study { broods, phi, feedback, shared_cv: 0.0 };
    let shared = Study { shared_cv: 0.25, ..study(25, 0.4, true) };
    let studies = [
        study(25, 0.7, true),
        shared,
        study(25, 0.0, false),
        study(25, 0.7, false),
        study(12, 0.0, true),
        study(12, 0.7, true),
    ];
    for (fit, quick) in FITS.into_iter().zip([2, 1, 1]) {
        for study in studies.into_iter().take(if coverage::is_long() { usize::MAX } else { quick }) {
            let spawners = if study.feedback { "spawners left by earlier returns" } else { "independent spawners" };
            let shared = if study.shared_cv > 0.0 { ", a shared CV of 0.25" } else { "" };
            for ((_, what), rate) in MEASURED.into_iter().zip(study.rates(fit, trials)) {
                let case = format!(
                    "{what} by {}, {} broods, φ {}, {spawners}{shared}",
                    fit.replace('-', " "),
                    study.broods,
                    study.phi
                );
                coverage::measured("spawner-recruit", case, 0.95, rate, trials).assert_at_least_nominal();
            }
        }
    }
}
