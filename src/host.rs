//! How a long method reports progress and spreads work over workers without knowing about either.
//!
//! WebAssembly workers share no memory on a plain static host. So each worker replays the method up to its call of
//! [`Host::parallel`], does its share of the tasks and pauses. A last replay is handed every result and finishes.

use crate::error::{Error, Result};
use std::cell::{Cell, RefCell};

/// One result for each task of one `parallel` call.
pub(crate) type Batch = Vec<Vec<f64>>;

#[derive(Clone, Copy)]
pub(crate) enum Duty {
    /// Do every task here.
    Alone,
    /// Do no task: pause and say how many there are.
    Plan,
    /// Do tasks `index`, `index + of`, and so on, then pause.
    Share { index: usize, of: usize },
}

pub(crate) struct Pause {
    pub tasks: usize,
    pub results: Batch,
}

pub(crate) struct Host<'a> {
    duty: Duty,
    finished: RefCell<std::vec::IntoIter<Batch>>,
    pause: RefCell<Option<Pause>>,
    on_progress: &'a dyn Fn(&str, f64),
    last_progress: Cell<f64>,
}

impl<'a> Host<'a> {
    pub fn new(duty: Duty, finished: Vec<Batch>, on_progress: &'a dyn Fn(&str, f64)) -> Self {
        let finished = RefCell::new(finished.into_iter());
        Self { duty, finished, pause: RefCell::new(None), on_progress, last_progress: Cell::new(-1.0) }
    }

    pub fn alone() -> Self {
        Self::new(Duty::Alone, Vec::new(), &|_, _| {})
    }

    /// Says how far along `stage` is, from 0 to 1. Cheap enough for every iteration.
    pub fn progress(&self, stage: &str, fraction: f64) {
        if (fraction - self.last_progress.get()).abs() >= 0.01 {
            self.last_progress.set(fraction);
            (self.on_progress)(stage, fraction);
        }
    }

    /// Runs `task(index, progress)` for each index, on several workers when there are some.
    ///
    /// A task must depend on its index and the inputs alone (see `stats::random::stream`), and the code before this
    /// call should be quick, because every worker repeats it. Pass the error on with `?`: it may only be a pause.
    pub fn parallel(
        &self,
        stage: &str,
        tasks: usize,
        task: impl Fn(usize, &dyn Fn(f64)) -> Result<Vec<f64>>,
    ) -> Result<Batch> {
        if let Some(batch) = self.finished.borrow_mut().next() {
            return Ok(batch);
        }
        let mine: Vec<usize> = match self.duty {
            Duty::Alone => (0..tasks).collect(),
            Duty::Plan => Vec::new(),
            Duty::Share { index, of } => (index..tasks).step_by(of).collect(),
        };
        let mut results = Vec::new();
        for (done, &index) in mine.iter().enumerate() {
            let progress = |part: f64| self.progress(stage, (done as f64 + part) / mine.len() as f64);
            progress(0.0);
            results.push(task(index, &progress)?);
        }
        if matches!(self.duty, Duty::Alone) {
            return Ok(results);
        }
        self.pause.replace(Some(Pause { tasks, results }));
        Err(Error::new("The run is waiting for its workers.", "Resume it with their results."))
    }

    pub fn is_paused(&self) -> bool {
        self.pause.borrow().is_some()
    }

    pub fn take_pause(&self) -> Option<Pause> {
        self.pause.take()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn squares(host: &Host) -> Result<Batch> {
        host.parallel("Squaring", 5, |index, _| Ok(vec![(index * index) as f64]))
    }

    #[test]
    fn a_worker_does_only_its_share() {
        let host = Host::new(Duty::Share { index: 1, of: 2 }, Vec::new(), &|_, _| {});
        assert!(squares(&host).is_err());
        let pause = host.take_pause().unwrap();
        assert_eq!((pause.tasks, pause.results), (5, vec![vec![1.0], vec![9.0]]));
    }

    #[test]
    fn a_replay_is_handed_the_finished_batch() {
        let host = Host::new(Duty::Plan, vec![vec![vec![7.0]]], &|_, _| {});
        assert_eq!(squares(&host).unwrap(), [[7.0]]);
    }
}
