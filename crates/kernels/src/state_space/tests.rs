//! The density is checked here at fixed positions. Recovery of simulated stocks is checked through the public API.

use super::calibration::Calibration;
use super::density::AgeStructured;
use super::stock::{Assumptions, Below, Measured, Shift, Size, Stock, Year};
use crate::goals::chain::Posterior;
use crate::goals::drift::Drift;
use crate::goals::process::Priors;
use crate::stats::{nuts::assert_gradient, random::stream};

/// Every kind of year that the model knows.
fn varied_stock(ages: &[i32]) -> Stock {
    let measured = |value, cv| Some(Measured { value, cv });
    let year = |number: usize| {
        let wave = 1.0 + 0.3 * (number as f64).sin();
        let mut year = Year::unobserved(false);
        year.aged = ages.iter().map(|age| Some((f64::from(*age) * wave).powi(2) % 17.0)).collect();
        (year.escapement, year.harvest) = (measured(900.0 * wave, Some(0.1)), measured(600.0 / wave, Some(0.2)));
        year.indices =
            vec![(0, Measured { value: 80.0 * wave, cv: None }), (1, Measured { value: 5.0, cv: Some(0.4) })];
        match number {
            1 => year = Year::unobserved(true),
            2 => year.harvest = measured(0.0, None),
            3 => (year.inriver_run, year.below) = (measured(1500.0, Some(0.01)), Below::Known(300.0)),
            4 => (year.inriver_run, year.escapement) = (measured(1400.0, None), None),
            5 => year.below = Below::Permits { reported: 200.0, unreported: 300.0 },
            6 => (year.total_run, year.harvest, year.below) = (measured(1700.0, Some(0.02)), None, Below::Unknown),
            7 if ages.len() > 1 => year.aged[0] = None,
            8 if ages.len() > 1 => year.aged[ages.len() - 1] = None,
            9 => year.below = Below::Measured(Measured { value: 250.0, cv: Some(0.3) }),
            _ => {}
        }
        let shifts =
            [(Size::Counted, 0, 0.2), (Size::Inriver, 0, 0.1), (Size::Harvest, 1, -0.05), (Size::Below, 1, 0.1)];
        year.shifts = shifts.map(|(size, source, reach)| Shift { size, source, reach }).into();
        year
    };
    let (years, indices) = ((0..12).map(year).collect(), vec!["aerial".into(), "foot".into()]);
    Stock {
        first_year: 2000,
        lines: Default::default(),
        years,
        ages: ages.to_vec(),
        indices,
        has_fishery_below: true,
        shared_errors: vec!["factor".into(), "permits".into()],
    }
}

#[test]
fn the_gradient_matches_finite_differences() {
    let plain = Assumptions {
        curve: Priors {
            ln_alpha: (0.5, 3.0),
            allows_decline: false,
            beta: (1e-3, 1e-2),
            precision: (0.3, 0.1),
            phi: (-1.0, 1.0),
        },
        drift: Drift::default(),
        harvest_rate: (2.0, 3.0),
        learns_harvest_rate: false,
        early_precision: (0.1, 0.2),
        least_concentration: 2.0,
        second_maturity_from: None,
        weir_coverage: None,
        unreturned_permits: (5.6, 3.0),
        count_precision: (10.5, 0.5),
        calibration: None,
    };
    let full = Assumptions {
        learns_harvest_rate: true,
        second_maturity_from: Some(2002),
        weir_coverage: Some((30.0, 1.0)),
        calibration: Some(Calibration(vec![(0.2, 0.01), (-0.3, 0.04), (0.4, 0.0)])),
        ..plain.clone()
    };
    let covariates = vec![(0..12).map(|year| f64::from(year).cos()).collect()];
    let changing = [true, false]
        .map(|walks| Assumptions { drift: Drift { walks, covariates: covariates.clone() }, ..full.clone() });
    for ages in [&[3, 4, 5, 6][..], &[2, 5], &[2]] {
        for (seed, assumptions) in [(1, &plain), (2, &full), (3, &changing[0]), (4, &changing[1])] {
            let mut model = AgeStructured::new(&varied_stock(ages), assumptions);
            let position = model.start(&mut stream(seed, 0));
            assert_gradient(|position, gradient| model.ln_density(position, gradient), &position);
        }
    }
}
