//! One draw: leapfrog steps, doubled in either direction until the path turns back on itself.

use crate::stats::elementary::exp;
use crate::stats::random::Generator;
use rand::RngExt;
use rand_distr::StandardNormal;
use wide::f64x4;

/// At most 255 steps for a draw, so that a hopeless model fails its checks rather than running for hours.
pub(super) const DEEPEST_TREE: usize = 8;

/// Returns the log density at a position, up to a constant, and writes its gradient.
pub type Density<'a> = &'a dyn Fn(&[f64], &mut [f64]) -> f64;

/// A step whose energy has risen by this much has left the path.
const DIVERGENCE: f64 = 1000.0;
/// A run of this many steps may have come full circle, so its halves are checked too.
const LONG_RUN: usize = 8;

#[derive(Clone)]
pub(super) struct Point {
    pub position: Vec<f64>,
    pub gradient: Vec<f64>,
    ln_density: f64,
}

impl Point {
    fn copy(&mut self, other: &Self) {
        self.position.copy_from_slice(&other.position);
        self.gradient.copy_from_slice(&other.gradient);
        self.ln_density = other.ln_density;
    }
}

/// One end of the path. Momenta are in units of each coordinate's scale.
#[derive(Clone)]
struct End {
    point: Point,
    momentum: Vec<f64>,
}

/// The first step of a run of steps.
#[derive(Clone)]
struct Mark {
    momentum: Vec<f64>,
    /// The momentum at the step before, and the sum of all those before.
    previous: Vec<f64>,
    sum: Vec<f64>,
}

#[derive(Default)]
pub(super) struct Outcome {
    pub steps: usize,
    pub diverged: bool,
    /// The sum over the steps of the chance that a Metropolis test would accept each.
    accepted: f64,
}

impl Outcome {
    pub fn acceptance(&self) -> f64 {
        self.accepted / self.steps as f64
    }
}

pub(super) struct Trajectory<'a> {
    density: Density<'a>,
    pub here: Point,
    /// Roughly each coordinate's SD.
    pub scales: Vec<f64>,
    /// Backward and forward.
    ends: [End; 2],
    candidate: Point,
    /// Of the momenta at every step so far.
    sum: Vec<f64>,
    /// The far end of the path, and then the start of each run that is still open.
    marks: Vec<Mark>,
    first_energy: f64,
}

impl<'a> Trajectory<'a> {
    /// `None` where the density or its gradient is not finite.
    pub fn new(density: Density<'a>, start: &[f64]) -> Option<Self> {
        let (zeros, mut gradient) = (vec![0.0; start.len()], vec![0.0; start.len()]);
        let here = Point { ln_density: density(start, &mut gradient), position: start.to_vec(), gradient };
        let end = End { point: here.clone(), momentum: zeros.clone() };
        here.gradient.iter().chain([&here.ln_density]).all(|value| value.is_finite()).then(|| Self {
            density,
            scales: vec![1.0; start.len()],
            ends: [end.clone(), end],
            candidate: here.clone(),
            here: here.clone(),
            marks: vec![
                Mark { momentum: zeros.clone(), previous: zeros.clone(), sum: zeros.clone() };
                DEEPEST_TREE + 1
            ],
            sum: zeros,
            first_energy: 0.0,
        })
    }

    /// Moves `here` to a point of the path, chosen by its share of the density.
    #[inline(never)]
    pub fn draw(&mut self, step_size: f64, random: &mut Generator) -> Outcome {
        self.launch(random);
        let (mut outcome, mut weight) = (Outcome::default(), 1.0);
        for depth in 0..DEEPEST_TREE {
            let side = usize::from(random.random::<bool>());
            let Some(added) = self.extend(side, depth, step_size, random, &mut outcome) else { break };
            // Favouring the newer half keeps the posterior, and moves further.
            if random.random::<f64>() * weight < added {
                std::mem::swap(&mut self.here, &mut self.candidate);
            }
            weight += added;
            self.marks[0].momentum.copy_from_slice(&self.ends[1 - side].momentum);
            if turns(&self.marks, 2 << depth, &self.sum, &self.ends[side].momentum) {
                break;
            }
        }
        outcome
    }

    /// The chance of accepting one step from `here`, which stays as it is.
    pub fn try_step(&mut self, step_size: f64, random: &mut Generator) -> f64 {
        self.launch(random);
        let mut outcome = Outcome::default();
        self.extend(1, 0, step_size, random, &mut outcome);
        outcome.acceptance()
    }

    fn launch(&mut self, random: &mut Generator) {
        self.sum.fill_with(|| random.sample(StandardNormal));
        for end in &mut self.ends {
            end.point.copy(&self.here);
            end.momentum.copy_from_slice(&self.sum);
        }
        self.first_energy = dot(&self.sum, &self.sum) / 2.0 - self.here.ln_density;
    }

    /// Adds 2^`depth` steps on one side, and picks `candidate` among them. Gives their weight, unless they diverge or
    /// some aligned run of 2, 4, 8 or more of them turns.
    fn extend(
        &mut self,
        side: usize,
        depth: usize,
        step_size: f64,
        random: &mut Generator,
        outcome: &mut Outcome,
    ) -> Option<f64> {
        let (end, mut total) = (&mut self.ends[side], 0.0);
        for step in 0..1_usize << depth {
            // Runs that are still open began at the numbers left by clearing this one's lowest bits.
            let open = 1 + (step >> 1).count_ones() as usize;
            if step % (LONG_RUN / 2) == 0 {
                self.marks[open].previous.copy_from_slice(&end.momentum);
            }
            leapfrog(end, &self.scales, if side == 0 { -step_size } else { step_size }, self.density);
            let rise = dot(&end.momentum, &end.momentum) / 2.0 - end.point.ln_density - self.first_energy;
            outcome.steps += 1;
            if !rise.is_finite() || rise > DIVERGENCE {
                outcome.diverged = true;
                return None;
            }
            // Far from the posterior, early in the warm-up, the energy can fall by more than `exp` can hold.
            let weight = exp(if rise < -600.0 { 600.0 } else { -rise });
            outcome.accepted += if rise > 0.0 { weight } else { 1.0 };
            total += weight;
            if random.random::<f64>() * total <= weight {
                self.candidate.copy(&end.point);
            }
            if step % 2 == 0 {
                self.marks[open].momentum.copy_from_slice(&end.momentum);
                self.marks[open].sum.copy_from_slice(&self.sum);
            }
            self.sum.iter_mut().zip(&end.momentum).for_each(|(sum, momentum)| *sum += momentum);
            let mut closed = 0..step.trailing_ones() as usize;
            if closed.any(|level| turns(&self.marks[open - level..], 2 << level, &self.sum, &end.momentum)) {
                return None;
            }
        }
        Some(total)
    }
}

fn leapfrog(End { point, momentum }: &mut End, scales: &[f64], step: f64, density: Density) {
    let Point { position, gradient, ln_density } = point;
    for ((position, momentum), (slope, scale)) in
        position.iter_mut().zip(&mut *momentum).zip(gradient.iter().zip(scales))
    {
        *momentum += step / 2.0 * scale * slope;
        *position += step * scale * *momentum;
    }
    *ln_density = density(position, gradient);
    for (momentum, (slope, scale)) in momentum.iter_mut().zip(gradient.iter().zip(scales)) {
        *momentum += step / 2.0 * scale * slope;
    }
}

/// Whether either end of a run is heading back towards the other. `marks` start with its own and its second half's.
fn turns(marks: &[Mark], length: usize, sum: &[f64], last: &[f64]) -> bool {
    let (first, half) = (&marks[0], &marks[marks.len().min(2) - 1]);
    let headway = |to: &[f64], from: &[f64], momentum: &[f64]| dot(to, momentum) - dot(from, momentum);
    // Each half is taken with the nearest step of the other.
    let with_step = |to: &[f64], from: &[f64], step: &[f64], end: &[f64]| {
        [step, end].iter().any(|one| headway(to, from, one) + dot(step, one) <= 0.0)
    };
    [&first.momentum[..], last].iter().any(|end| headway(sum, &first.sum, end) <= 0.0)
        || length >= LONG_RUN
            && (with_step(&half.sum, &first.sum, &half.momentum, &first.momentum)
                || with_step(sum, &half.sum, &half.previous, last))
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    let ((one, one_rest), (other, other_rest)) = (one.as_chunks::<4>(), other.as_chunks::<4>());
    let lanes = one.iter().zip(other).fold(f64x4::ZERO, |sum, (a, b)| sum + f64x4::new(*a) * f64x4::new(*b));
    one_rest.iter().zip(other_rest).fold(lanes.reduce_add(), |sum, (a, b)| sum + a * b)
}
