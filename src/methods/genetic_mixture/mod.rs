//! Genetic stock identification: the proportions of a mixture that come from each reporting group.

mod align;
mod baseline;
mod combine;
mod counts;
mod evaluation;
mod files;
mod genotypes;
mod prior;
mod quality;
mod rerun;
mod results;
mod sampler;
mod screens;
mod spec;
mod strata;

use super::{Inputs, Method, Question};
use crate::error::{Error, Result, quoted};
use crate::report::Report;
use crate::stats::random;
use baseline::Baseline;
use combine::Season;
use files::Control;
use genotypes::Genotypes;
use quality::{Rules, Sample};
use sampler::{MOST_PROPORTIONS, Model, Posterior, Problem, Protocol, Sampler};
use std::borrow::Cow;
use strata::{Measure, Strata, Stratum};

pub(super) static METHOD: Method = Method {
    name: "genetic-mixture",
    title: "Genetic stock identification",
    question: Question::WhichStocks,
    summary: "Estimates each stock's share of a mixed catch from its genotypes and a baseline of known fish.",
    tables: spec::TABLES,
    options: spec::OPTIONS,
    level: 0.9,
    examples: spec::EXAMPLES,
    published: &[],
    slow: true,
    run,
};

/// Fish in one mixture times populations. A chain keeps a likelihood for each.
const MOST_LIKELIHOODS: usize = 10_000_000;

/// One mixture with its result.
struct Fitted<'a> {
    sample: &'a Sample,
    stratum: &'a Stratum,
    prior: Vec<f64>,
    posterior: Posterior,
}

struct Analysis<'a> {
    baseline: &'a Baseline,
    mixture: &'a Genotypes,
    rules: Rules,
    samples: &'a [Sample],
    protocol: Protocol,
    fitted: &'a [Fitted<'a>],
    measure: Option<Measure>,
    seasons: Vec<Season<'a>>,
    level: f64,
}

fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let Inputs { options, host, .. } = inputs;
    let control = inputs.optional_file("control").map(Control::read).transpose()?;
    let (baseline, mixture) = read(inputs, control.as_ref(), report)?;
    for action in ["proof_tests", "self_assignment"].into_iter().filter(|action| options.switch(action)) {
        baseline.need_fish(action)?;
    }
    let duplicate = options.switch("drop_duplicates").then(|| options.number("duplicate_match"));
    let rules = Rules { scored: options.number("min_scored"), duplicate };
    let samples = quality::samples(&mixture, &baseline, &rules, host);
    if samples.iter().all(|sample| sample.fish.is_empty()) {
        let remedy = "Lower min_scored, or list the loci that failed in drop_loci.";
        return Err(Error::new("No fish has enough of its loci scored.", remedy).in_table("mixture"));
    }
    let strata = Strata::read(inputs.optional("strata"), &samples, report)?;
    let priors = prior::read(inputs, &baseline, &samples, control.as_ref(), report)?;
    let sampler = Sampler { baseline: &baseline, protocol: protocol(inputs, samples.len(), &baseline), host };
    let stepwise = options.switch("stepwise").then(|| options.number("prior_floor"));
    let fitted = fit(&sampler, &mixture, &samples, &strata, &priors, stepwise)?;

    // Each worker repeats all that comes before a parallel stage, so the report waits for the last of them.
    let proof_tests = options
        .switch("proof_tests")
        .then(|| evaluation::proof_tests(&sampler, options.number("proof_fish") as usize))
        .transpose()?;
    let confusion =
        options.switch("self_assignment").then(|| evaluation::self_assignment(&baseline, host)).transpose()?;

    // The chains' streams count up from zero.
    let seasons = combine::seasons(&fitted, &mut random::stream(inputs.seed(), u32::MAX as usize));
    let (protocol, measure, level) = (sampler.protocol, strata.measure, inputs.level());
    let analysis = Analysis {
        baseline: &baseline,
        mixture: &mixture,
        rules,
        samples: &samples,
        protocol,
        fitted: &fitted,
        measure,
        seasons,
        level,
    };
    results::write(report, &analysis);
    if let Some(tests) = proof_tests {
        results::evaluation::proof_tests(report, &baseline, &tests, level);
    }
    if let Some(confusion) = confusion {
        results::evaluation::self_assignment(report, &baseline, &confusion);
    }
    if options.switch("screens") {
        results::screens::write(report, &baseline, host);
    }
    Ok(())
}

/// The baseline and the mixtures, on the same loci.
fn read(inputs: &Inputs, control: Option<&Control>, report: &mut Report) -> Result<(Baseline, Genotypes)> {
    let read = |table: &'static str, report: &mut Report| {
        let mut file = files::read(table, inputs.file(table)?, control)?;
        file.notes.drain(..).for_each(|note| report.note_on_table(table, note));
        Ok::<_, Error>(file)
    };
    let mut known = read("baseline", report)?;
    let mixture = align::align(&mut known, read("mixture", report)?, &inputs.options, report)?;
    let baseline = Baseline::new(known, inputs.optional("groups"), report)?;
    check_size(&baseline, &mixture)?;
    if inputs.optional_file("rerun").is_some() {
        rerun::compare(&mixture, read("rerun", report)?, report)?;
    }
    Ok((baseline, mixture))
}

fn check_size(baseline: &Baseline, mixture: &Genotypes) -> Result<()> {
    let refuse = |problem: String| {
        Err(Error::new(problem, "Split the mixtures into several runs, or pool populations.").in_table("mixture"))
    };
    if mixture.collections.len() * baseline.groups.len() > MOST_PROPORTIONS {
        return refuse("Its mixtures times the reporting groups are more than the limit of 10,000.".into());
    }
    match mixture.members().iter().position(|fish| fish.len() * baseline.populations() > MOST_LIKELIHOODS) {
        Some(large) => refuse(format!(
            "The fish of {} times the populations are more than the limit of 10,000,000.",
            quoted(&mixture.collections[large].name)
        )),
        None => Ok(()),
    }
}

fn protocol(inputs: &Inputs, mixtures: usize, baseline: &Baseline) -> Protocol {
    let (options, groups) = (&inputs.options, baseline.groups.len());
    Protocol {
        model: if options.text("model") == "full" { Model::Full } else { Model::Conditional },
        chains: options.number("chains") as usize,
        sweeps: options.number("sweeps") as usize,
        burn_in: options.number("burn_in"),
        most_draws: sampler::most_draws(mixtures * groups),
        simd: options.text("sweep") == "simd",
        seed: inputs.seed(),
    }
}

/// Fits the strata all at once, or with `stepwise` (the prior's floor) one after another.
fn fit<'a>(
    sampler: &Sampler,
    mixture: &Genotypes,
    samples: &'a [Sample],
    strata: &'a Strata,
    priors: &[Vec<f64>],
    stepwise: Option<f64>,
) -> Result<Vec<Fitted<'a>>> {
    let mut fitted: Vec<Fitted> = Vec::new();
    let all: Vec<usize> = (0..strata.list.len()).collect();
    for jobs in all.chunks(if stepwise.is_some() { 1 } else { all.len() }) {
        let sample = |job: usize| &samples[strata.list[job].sample];
        let prior = |job: usize| match stepwise.zip(strata.before(job)) {
            Some((floor, before)) => prior::from_groups(sampler.baseline, &fitted[before].posterior.means, floor),
            None => priors[strata.list[job].sample].clone(),
        };
        let problem = |job: usize| {
            let fish = sample(job).fish.iter().map(|fish| mixture.of(*fish)).collect();
            Problem { counts: Cow::Borrowed(&sampler.baseline.counts), fish, prior: prior(job) }
        };
        let stage = if let [only] = jobs { format!("Sampling {}", sample(*only).name) } else { "Sampling".into() };
        let results = jobs.iter().zip(sampler.fit(&stage, jobs, &problem)?);
        let results: Vec<Fitted> = results
            .map(|(&job, posterior)| Fitted {
                sample: sample(job),
                stratum: &strata.list[job],
                prior: prior(job),
                posterior,
            })
            .collect();
        fitted.extend(results);
    }
    Ok(fitted)
}
