//! Rows that are the sums of other rows, whatever they are called, and rows called totals that are not.

use crate::findings::Findings;
use crate::names;
use crate::prove::sums::{Numbers, telling_digits};
use crate::settings::{Settings, line_list};
use crate::shape::frame::{Field, Frame};
use crate::shape::row_sums::{Finder, Match, Sums, declared_kind};
use crate::spec::TableSpec;
use crate::usage::Kind;
use cells::date::is_date;
use cells::number::{Decimal, is_missing, is_number};
use cells::words::is_value;
use kernels::order::Order;
use messages::error::quoted;

/// Whether the tables before this one hold a label in a column of this name. `None` when none has such a column.
pub type Earlier<'a> = &'a dyn Fn(&str, &str) -> Option<bool>;

/// The most sums that are judged at once, and the largest table in which rows that nearly add up are looked for.
const FEW_ROWS: usize = 1_000;
const MOST_QUESTIONS: usize = 3;
/// Matching digits that put a sum beyond doubt, and that make it likelier than not.
const FIRM: usize = 5;
const LIKELY: usize = 3;

/// `called` are the rows of the grid whose labels say "total" among other words.
pub(crate) fn leave_out(
    spec: &TableSpec,
    frame: &mut Frame,
    called: &[usize],
    decimal: Decimal,
    settings: &Settings,
    earlier: Earlier,
    findings: &mut Findings,
) {
    let Some(mut finder) = Finder::new(spec, frame, called, decimal) else { return };
    let mut kept = vec![true; frame.rows.len()];
    let mut verdicts: Vec<(Vec<usize>, Verdict)> = Vec::new();
    for record in (0..kept.len()).filter(|record| !finder.is_term[*record]) {
        verdicts.push((
            vec![record],
            if called.len() <= FEW_ROWS {
                finder.judge_called(record)
            } else {
                Verdict { is_total: true, doubt: None }
            },
        ));
    }
    // A grand total shows itself once the subtotals are out of the way.
    for _ in 0..3 {
        let mut found = finder.judge_sums(earlier);
        found.retain(|(records, _)| {
            !records.iter().any(|record| {
                settings.keep_rows.holds(frame.rows[*record])
                    || verdicts.iter().any(|(known, _)| known.contains(record))
            })
        });
        if found.is_empty() {
            break;
        }
        found
            .iter()
            .filter(|(_, verdict)| verdict.is_total)
            .flat_map(|(records, _)| records)
            .for_each(|record| finder.is_term[*record] = false);
        verdicts.extend(found);
    }
    let is_open = |record: &usize| {
        !settings.keep_rows.holds(frame.rows[*record]) && !verdicts.iter().any(|(known, _)| known.contains(record))
    };
    let open: Vec<usize> = (0..kept.len()).filter(|_| kept.len() <= FEW_ROWS).filter(is_open).collect();
    verdicts.extend(finder.judge_near_sums(&open));
    // Past a few questions, doubts of one kind are answered together.
    let mut merged: Vec<(Vec<usize>, Verdict)> = Vec::new();
    for (records, verdict) in verdicts {
        let is_alike =
            |(_, other): &&mut (_, Verdict)| (other.is_total, other.doubt) == (verdict.is_total, verdict.doubt);
        let is_crowded = merged.len() > MOST_QUESTIONS;
        match merged.iter_mut().find(is_alike).filter(|_| verdict.doubt.is_none() || is_crowded) {
            Some((known, _)) => known.extend(records),
            None => merged.push((records, verdict)),
        }
    }
    for (mut records, Verdict { is_total, doubt }) in merged {
        records.order();
        let lines: Vec<usize> = records.iter().map(|record| frame.rows[*record] + 1).collect();
        let label = finder.label(records[0]);
        if let Some(doubt) = doubt {
            let mut choices = vec![settings.skipping(&lines), settings.keeping(&lines)];
            choices.rotate_left(usize::from(!is_total));
            let fate = if is_total { "left out as a total" } else { "used as data" };
            findings.ask(&format!("{} in {} {doubt}. It is {fate}.", quoted(label), line_list(&lines)), choices);
        }
        for record in records.into_iter().filter(|_| is_total) {
            kept[record] = false;
            findings.leave_out(frame.rows[record], "a total or average", Some(finder.label(record)));
        }
    }
    frame.retain(&kept);
}

struct Verdict {
    is_total: bool,
    /// Why the user is asked.
    doubt: Option<&'static str>,
}

impl<'a> Finder<'a> {
    fn judge_sums(&self, earlier: Earlier) -> Vec<(Vec<usize>, Verdict)> {
        let matches = self.matches();
        let matched: Vec<(usize, Match)> =
            matches.iter().enumerate().filter_map(|(record, found)| Some((record, (*found)?))).take(FEW_ROWS).collect();
        let mut verdicts: Vec<(Vec<usize>, Verdict)> = Vec::new();
        let (sure, asked) = (
            || Verdict { is_total: true, doubt: None },
            |is_total| Verdict { is_total, doubt: Some("is the sum of other rows, which may be chance") },
        );
        // Years, dates and numbers in which a word is out of place.
        let first = self.frame.fields.iter().take(1).filter(|field| field.mostly(is_value));
        let ordered: Vec<&Field> =
            self.keys.iter().copied().filter(|field| field.mostly(is_value)).chain(first).collect();
        let worded: Vec<(&Field, bool)> = self.keys.iter().map(|field| (*field, field.mostly(has_digit))).collect();
        for &(record, found) in &matched {
            let is_alien = |field: &&Field| {
                let text = field.entries[record].text;
                let is_code = declared_kind(self.spec, field) == Some(Kind::Text);
                !is_code && !is_number(text) && !is_date(text) && (!is_missing(text) || found.misses == 0)
            };
            // Subtotals share a label, and so must most of the rows that have it be sums.
            let named = worded.iter().find_map(|&(field, is_numbered)| {
                let label = field.entries[record].text;
                let is_same = |other: &usize| self.is_term[*other] && field.entries[*other].text == label;
                let sums: Vec<usize> = matched.iter().map(|(other, _)| *other).filter(is_same).collect();
                let is_own = !(is_numbered && has_digit(label))
                    && (0..matches.len()).filter(is_same).take(2 * sums.len()).count() < 2 * sums.len();
                is_own.then_some((field, label, sums))
            });
            if verdicts.iter().any(|(known, _)| known.contains(&record)) {
                continue;
            } else if ordered.iter().any(is_alien) {
                verdicts.push((vec![record], sure()));
            } else if let Some((field, label, sums)) = named {
                let digits: usize = sums.iter().filter_map(|other| matches[*other]).map(|found| found.digits).sum();
                let is_clean = found.misses == 0 || found.columns > found.misses;
                let known = || earlier(names::declared(self.spec, &field.header())?.0.name, label);
                let verdict = match () {
                    _ if names::hints_at_a_sum(label) || (is_clean && digits >= FIRM) => sure(),
                    _ if !is_clean => continue,
                    _ => match known() {
                        Some(true) => continue,
                        Some(false) => sure(),
                        None => asked(digits >= LIKELY),
                    },
                };
                verdicts.push((sums, verdict));
            } else if found.misses == 0 && found.digits >= FIRM && self.is_extreme(record) {
                verdicts.push((vec![record], asked(true)));
            }
        }
        verdicts
    }

    /// Rows such as "Combined" that are close to the sum of those above, and a second breakdown of the same fish.
    fn judge_near_sums(&self, open: &[usize]) -> Vec<(Vec<usize>, Verdict)> {
        let mut verdicts = Vec::new();
        for (at, &record) in open
            .iter()
            .enumerate()
            .filter(|(_, record)| self.keys.iter().any(|field| names::hints_at_a_sum(field.entries[**record].text)))
        {
            let is_near = |sums: &Sums| {
                let mut pairs = sums
                    .0
                    .iter()
                    .zip(&self.amounts)
                    .filter_map(|((sum, _), column)| Some((*sum, column.values[record]?)))
                    .peekable();
                pairs.peek().is_some() && pairs.all(|(sum, own)| (0.97 * sum..=1.1 * sum).contains(&own))
            };
            let (mut sums, label) = (self.nothing(), self.label(record));
            let mut above = open[..at].iter().rev().take_while(|other| self.label(**other) != label);
            if above.any(|other| {
                self.add(&mut sums, *other);
                is_near(&sums)
            }) {
                verdicts.push((
                    vec![record],
                    Verdict {
                        is_total: true,
                        doubt: Some("sounds like a total, and is close to the sum of the rows above"),
                    },
                ));
            }
        }
        let (mut first, mut all) = (self.nothing(), self.nothing());
        open.iter().for_each(|record| self.add(&mut all, *record));
        for (at, record) in
            open.iter().enumerate().take(open.len().saturating_sub(2)).filter(|_| self.spec.series.is_none())
        {
            self.add(&mut first, *record);
            let is_half = first.0.iter().zip(&all.0).all(|((part, _), (whole, _))| 2.0 * part == *whole);
            if at > 0 && is_half && first.0.iter().map(|(part, _)| telling_digits(*part)).sum::<usize>() > 2 * LIKELY {
                verdicts.push((
                    open[at + 1..].to_vec(),
                    Verdict {
                        is_total: true,
                        doubt: Some("starts rows that add up to the same as those above, and may be the same fish"),
                    },
                ));
                break;
            }
        }
        verdicts
    }

    /// Whether the record is the first or the last. With nothing in its label, no other is taken for a total.
    fn is_extreme(&self, record: usize) -> bool {
        !self.is_term[..record].contains(&true) || !self.is_term[record + 1..].contains(&true)
    }

    /// A row that is called a total is one if some unbroken run of the rows beside it adds up to it.
    fn judge_called(&self, record: usize) -> Verdict {
        const REACH: usize = 400;
        let sums_up = |beside: &mut dyn Iterator<Item = usize>| {
            let mut sums = self.nothing();
            beside.take(REACH).filter(|other| self.is_term[*other]).find_map(|other| {
                self.add(&mut sums, other);
                self.compare(record, &sums, false, 1)
            })
        };
        // In a column that the method has no use for, the word may be only a remark.
        let (label, fields) = (self.label(record), &self.frame.fields);
        let holder = fields.iter().find(|field| field.entries[record].text == label);
        let is_remark =
            holder.is_some_and(|field| !field.parts.is_empty() && names::named(self.spec, &field.header()).is_none());
        let is_sum = names::speaks_of_a_sum(label);
        if let Some(found) = sums_up(&mut (0..record).rev())
            .or_else(|| sums_up(&mut (record + 1..self.is_term.len())))
            .filter(|_| is_sum)
        {
            let is_sure = !is_remark
                || (found.digits >= LIKELY && found.misses == 0 && self.lacks_a_key(record))
                || found.digits >= FIRM;
            return Verdict {
                is_total: true,
                doubt: (!is_sure).then_some("is the sum of other rows, which may be chance"),
            };
        }
        let run: Vec<usize> = (0..record).rev().take_while(|other| self.is_term[*other]).take(REACH).collect();
        let column = self.amounts.iter().find(|column| column.values[record].is_some());
        let Some(Numbers { values, .. }) = column else {
            return Verdict { is_total: true, doubt: is_remark.then_some("may sum up other rows") };
        };
        let (own, above) = (values[record].unwrap_or(0.0), run.iter().filter_map(|other| values[*other]));
        if !is_sum {
            // A mean, a least or a greatest value lies among those above it, but so may any record's.
            let is_last = !self.is_term[record + 1..].contains(&true);
            return Verdict { is_total: is_last && run.len() > 2, doubt: Some("may sum up other rows") };
        } else if self.spec.margins || run.is_empty() || above.clone().any(|value| value > own) {
            return Verdict { is_total: false, doubt: None };
        }
        Verdict {
            is_total: run.len() > 1 && own >= 0.9 * above.sum::<f64>(),
            doubt: Some("is called a total, but is not the sum of the rows beside it"),
        }
    }

    /// Whether its only key is its label, or one of its keys is blank.
    fn lacks_a_key(&self, record: usize) -> bool {
        self.keys.len() < 2 || self.keys.iter().any(|field| is_missing(field.entries[record].text))
    }

    fn label(&self, record: usize) -> &'a str {
        let cells = || self.frame.fields.iter().map(|field| field.entries[record].text);
        let says_so = |text: &&str| names::is_summary(text, false) || names::hints_at_a_sum(text);
        let is_new = |field: &&Field| record == 0 || field.entries[record - 1].text != field.entries[record].text;
        let changed = self.frame.fields.iter().filter(is_new).map(|field| field.entries[record].text);
        let worded = || changed.chain(cells()).find(|text| !text.is_empty() && !is_value(text));
        cells().find(says_so).or_else(worded).or(cells().next()).unwrap_or_default()
    }
}

fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}
