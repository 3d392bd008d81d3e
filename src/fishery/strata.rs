//! The order in time or space that the names of strata give.

use crate::order::ranked;
use table::parse_date;

/// The first date in a name such as "16 June–30 June" or "From 1 Jul".
fn day(name: &str) -> Option<Vec<f64>> {
    let name = name.split(" + ").next()?.trim_start_matches("From ");
    let first = || name.split(['–', '-']).next()?.split(" to ").next();
    let date = parse_date(name).or_else(|| parse_date(first()?.trim()))?;
    Some(vec![date.year.unwrap_or(0).into(), date.season_day().into()])
}

fn numbers(name: &str) -> Option<Vec<f64>> {
    let digits = name.split(|c: char| !c.is_ascii_digit()).filter_map(|part| part.parse().ok());
    Some(digits.collect::<Vec<f64>>()).filter(|numbers| !numbers.is_empty())
}

/// The places of the names in order. `None` unless each has its own date, or each its own number.
pub(crate) fn in_order(names: &[&str]) -> Option<Vec<usize>> {
    let by = |key: fn(&str) -> Option<Vec<f64>>| {
        let keys: Vec<Vec<f64>> = names.iter().map(|name| key(name)).collect::<Option<_>>()?;
        let order = ranked(keys.len(), &|one, other| keys[one].partial_cmp(&keys[other]).unwrap_or(one.cmp(&other)));
        order.windows(2).all(|pair| keys[pair[0]] != keys[pair[1]]).then_some(order)
    };
    // Numbers that start again, as weeks do at New Year, say nothing of what comes first.
    let wraps = |order: &Vec<usize>| {
        let first = |at: &usize| numbers(names[*at]).map_or(0.0, |numbers| numbers[0]);
        order.windows(2).any(|pair| first(&pair[0]) <= 20.0 && (40.0..=53.0).contains(&first(&pair[1])))
    };
    let is_winter = |order: &Vec<usize>| {
        let days: Vec<Vec<f64>> = order.iter().filter_map(|at| day(names[*at])).collect();
        days.windows(2).any(|pair| pair[0][0] == 0.0 && pair[1][1] - pair[0][1] > 150.0)
    };
    by(day).map_or_else(|| by(numbers).filter(|order| !wraps(order)), |order| (!is_winter(&order)).then_some(order))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_and_numbers_give_an_order_and_words_do_not() {
        assert_eq!(in_order(&["Week 10", "Week 9", "Week 11"]), Some(vec![1, 0, 2]));
        assert_eq!(in_order(&["1 July–15 July", "16 June–30 June"]), Some(vec![1, 0]));
        for unordered in [["Late", "Early"], ["Week 52", "Week 1"], ["20 Dec", "3 Jan"], ["North 1", "South 1"]] {
            assert_eq!(in_order(&unordered), None, "{unordered:?}");
        }
    }
}
