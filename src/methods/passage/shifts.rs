//! Two-stage expansion of one bank's shifts, as on the Chena and Salcha Rivers.

use super::design::{Bank, place};
use super::hours::Count;
use super::variance::{BankDay, Rule, sum};
use crate::order::distinct;
use crate::stats::summary::{mean, variance};

const FEWEST_IN_A_SHIFT: usize = 4;
const FEWEST_SHIFTS: usize = 2;

pub(super) fn expand(bank: &Bank, days: &[i32], rule: Rule) -> Vec<Option<BankDay>> {
    let shifts = distinct(bank.schedule.iter().map(|place| place / 100)).len();
    let of_day = |day: &i32| {
        let (counts, extra): (Vec<Count>, Vec<Count>) =
            bank.on(*day).iter().partition(|count| bank.schedule.contains(&place(&count.slot)));
        let (mut totals, mut within, mut seen) = (Vec::new(), 0.0, 0.0);
        for shift in counts.chunk_by(|one, next| one.slot.shift == next.slot.shift) {
            let hours = bank.schedule.range(100 * shift[0].slot.shift..100 * (shift[0].slot.shift + 1)).count();
            if shift.len() >= FEWEST_IN_A_SHIFT.min(hours.div_ceil(2)) {
                totals.push(hours as f64 * sum(shift) / shift.len() as f64);
                within += rule.variance(shift, hours as f64);
                seen += sum(shift);
            }
        }
        let (all, used) = (shifts as f64, totals.len() as f64);
        let between = if used < all { (1.0 - used / all) * all * all * variance(&totals) / used } else { 0.0 };
        (totals.len() >= FEWEST_SHIFTS.min(shifts)).then(|| BankDay {
            counted: all * mean(&totals) + sum(&extra),
            variance: between + all / used * within,
            unseen: all * mean(&totals) - seen,
            ..BankDay::default()
        })
    };
    days.iter().map(of_day).collect()
}
