//! The invented tables of tests/cases/meaning, whose columns or rows are easily dropped or misread.

use crate::common::cases::Cases;

const CASES: Cases = Cases("meaning");

crate::kinds!(CASES; dates, headers, layout, needless, rows, choices, misread, text, workbook, times, surveys, paste, units, index, accounting, forecast, names, columns, numbers, years);
