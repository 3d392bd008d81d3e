//! How well one table of one method explains a sample.

use super::sample::Sample;
use crate::engine::attempt;
use crate::fishery::lexicon::{DATE, LEXICON};
use crate::host::{Duty, Host};
use crate::kept::Kept;
use crate::method::Method;
use crate::order::distinct;
use crate::report::Notice;
use crate::request::Request;
use table::{Evidence, Settings, Survey, Surveyed, TableSpec, letters};

const MOST_CLICKS: usize = 2;

/// What came of running the method on the table alone, as a part of the score.
#[derive(Clone, Copy, PartialEq)]
enum Trial {
    Answered,
    Warned,
    Asked,
    /// It was not run, or wants another table or more rows.
    Unknown,
    /// It is refused, but a click or two on the first choice gives a result.
    AnsweredAfterClicks,
    RefusedWithChoices,
    Refused,
}

pub(super) struct Fit {
    pub method: &'static Method,
    pub spec: &'static TableSpec,
    /// A raw table has none.
    pub survey: Option<Survey>,
    /// The share of the table that the declaration accounts for.
    explained: f64,
    /// How far its headers are those of one of the method's examples, which parts methods that read it equally well.
    likeness: f64,
    trial: Trial,
}

impl Fit {
    pub fn of(method: &'static Method, spec: &'static TableSpec, sample: &Sample) -> Option<Self> {
        if spec.raw {
            let chance = spec.recognised_by?(&sample.whole);
            return (chance > 0.0).then_some(Self {
                method,
                spec,
                survey: None,
                explained: chance,
                likeness: 0.0,
                trial: Trial::Answered,
            });
        }
        let survey = Survey::of(spec, sample.bytes(), &Settings::default())?;
        let is_measured = survey.columns.iter().any(|column| column.is_measure && is_known(column));
        let (mut credit, mut all, mut unused) = (0.0, 0.0, 0.0);
        for column in &survey.columns {
            let weight = if column.is_measure { 1.0 } else { 0.5 };
            let share = match column.evidence {
                Evidence::Name => 1.0,
                Evidence::Synonym | Evidence::Likely => 0.85,
                Evidence::Word => 0.65,
                Evidence::Companion if is_measured => 0.7,
                Evidence::Companion => 0.3,
                Evidence::Default => 0.15,
                Evidence::Aside | Evidence::Unused => {
                    unused += if column.is_measure && column.evidence == Evidence::Unused { 1.0 } else { 0.2 };
                    continue;
                }
            };
            (credit, all) = (credit + weight * share, all + weight);
        }
        // A real file has many columns that no method wants, so each further one says less.
        all += if unused > 1.0 { 1.0 + f64::ln(unused) } else { unused };
        let (explained, likeness) = (credit / all, likeness(method, spec, &survey));
        (credit > 0.0).then_some(Self {
            method,
            spec,
            survey: Some(survey),
            explained,
            likeness,
            trial: Trial::Unknown,
        })
    }

    pub fn score(&self) -> f64 {
        let trial = match self.trial {
            Trial::Answered => 0.5,
            Trial::Warned => 0.47,
            Trial::Asked => 0.43,
            Trial::AnsweredAfterClicks => 0.4,
            Trial::RefusedWithChoices => 0.15,
            Trial::Unknown if self.could_run() => 0.05,
            Trial::Refused => -0.05,
            Trial::Unknown => -0.2,
        };
        // A method that takes any column of numbers reads every table, which says little.
        let is_vague = self.survey.as_ref().is_some_and(|survey| survey.has_header)
            && !self.known().any(|column| column.is_measure);
        let is_second_best = self.survey.as_ref().is_some_and(|survey| survey.is_second_best);
        // Days say more of what a table is than any one count does.
        let is_lost_day = |column: &Surveyed| {
            !is_known(column) && column.evidence != Evidence::Default && LEXICON.read(&column.header).is_only(&[DATE])
        };
        let loses_days =
            self.survey.as_ref().is_some_and(|survey| !survey.is_daily && survey.columns.iter().any(is_lost_day));
        let costs = 0.3 * f64::from(is_vague)
            + 0.15 * f64::from(is_second_best)
            + 0.2 * f64::from(loses_days)
            + 0.06 * f64::from(self.method.slow);
        let is_whole = self.explained > 0.99 && self.known().count() > 3;
        self.explained + trial + 0.2 * self.likeness.powi(2) + 0.2 * f64::from(is_whole) - costs
    }

    pub fn could_run(&self) -> bool {
        let is_possible =
            self.known().next().is_some() || self.survey.as_ref().is_some_and(|survey| !survey.has_header);
        is_possible && also_needed(self.method, self.spec).next().is_none()
    }

    pub fn try_running(&mut self, sample: &Sample) {
        self.trial =
            self.trial_of(Request::new(self.method.name).table(self.spec.name, sample.bytes()), MOST_CLICKS, sample);
    }

    /// A sampler stops where it would hand its chains to workers, by which time it has read everything.
    fn trial_of(&self, mut request: Request, clicks: usize, sample: &Sample) -> Trial {
        let host = Host::new(Duty::Plan, Vec::new(), &|_, _| {});
        match attempt(&request, &host, &Kept::default()) {
            Ok(report) if report.notices.iter().any(Notice::is_question) => Trial::Asked,
            Ok(report) if report.notices.iter().any(|notice| notice.severity == "warning") => Trial::Warned,
            Ok(_) => Trial::Answered,
            Err(_) if host.take_pause().is_some() => Trial::Answered,
            // Only the file's owner knows such a thing as the stream life.
            Err(error) if error.option().is_some() && error.clone().choices_mut().0.is_none() => {
                Trial::AnsweredAfterClicks
            }
            Err(mut error) => match (error.row(), error.choices_mut()) {
                (_, (Some(table), _)) if table != self.spec.name => Trial::Unknown,
                (_, (_, choices)) if !choices.is_empty() => {
                    // Calling any column the one that is missing would make every method fit.
                    let names_a_column = choices[0].options.iter().any(|(option, name)| {
                        (option.contains(".column.") && name != "ignore")
                            || self.spec.listed_in.contains(&option.as_str())
                    });
                    request.options.extend(choices[0].options.clone());
                    match (clicks > 0 && choices[0].merge && !names_a_column)
                        .then(|| self.trial_of(request, clicks - 1, sample))
                    {
                        Some(Trial::Answered | Trial::Warned | Trial::Asked | Trial::AnsweredAfterClicks) => {
                            Trial::AnsweredAfterClicks
                        }
                        Some(Trial::Unknown | Trial::RefusedWithChoices | Trial::Refused) | None => {
                            Trial::RefusedWithChoices
                        }
                    }
                }
                (None, _) if sample.is_cut() => Trial::Unknown,
                _ => Trial::Refused,
            },
        }
    }

    /// Years, dates, ages and counts are in tables of all kinds, so without a word of fish the reading must be whole.
    pub fn is_about_fish(&self, sample: &Sample) -> bool {
        let Some(survey) = &self.survey else { return true };
        if !survey.has_header {
            return matches!(self.trial, Trial::Answered | Trial::Warned);
        }
        let is_measured = self.known().any(|column| column.is_measure);
        if !self.spec.required && self.trial == Trial::Unknown && !(is_measured && self.can_join()) {
            return false;
        }
        if sample.speaks_of_fish || survey.has_codes {
            return self.known().next().is_some() && self.explained >= 0.25;
        }
        let (columns, share) = match self.trial {
            Trial::Answered | Trial::Warned | Trial::Asked | Trial::AnsweredAfterClicks => (2, 0.62),
            Trial::Unknown | Trial::RefusedWithChoices => (3, 0.8),
            Trial::Refused => (3, 0.95),
        };
        is_measured && !survey.names_rows && self.known().count() >= columns && self.explained >= share
    }

    /// Whether to use it beside a method's main table, where a wrong guess would change the answer.
    pub fn can_join(&self) -> bool {
        let required = self.spec.columns.iter().filter(|column| column.required).count();
        self.explained >= if required >= 2 { 0.4 } else { 0.6 } && (self.spec.raw || self.known().next().is_some())
    }

    /// The columns that are known by their headers.
    pub fn known(&self) -> impl Iterator<Item = &Surveyed> {
        let columns = self.survey.iter().flat_map(|survey| &survey.columns);
        columns.filter(|column| is_known(column))
    }
}

fn is_known(column: &Surveyed) -> bool {
    matches!(column.evidence, Evidence::Name | Evidence::Synonym | Evidence::Likely | Evidence::Word)
}

fn likeness(method: &Method, spec: &TableSpec, survey: &Survey) -> f64 {
    // Which ages or years there are does not matter.
    let stem = |header: &str| letters(header).replace(char::is_numeric, "");
    let own = distinct(survey.columns.iter().map(|column| stem(&column.header)));
    let tables = method.examples.iter().flat_map(|example| example.tables).filter(|(name, _)| *name == spec.name);
    let overlap = |(_, text): &(&str, &str)| {
        let other = distinct(text.lines().next().unwrap_or_default().split(',').map(stem));
        let both = own.iter().filter(|header| other.contains(*header)).count() as f64;
        both / ((own.len() + other.len()) as f64 - both)
    };
    tables.map(overlap).fold(0.0, f64::max)
}

pub(super) fn also_needed<'a>(
    method: &Method,
    spec: &'a TableSpec,
) -> impl Iterator<Item = &'static TableSpec> + use<'a> {
    method.tables.iter().filter(move |other| other.required && other.name != spec.name)
}
