//! What a chain keeps of its draws.

pub struct Record<'a> {
    /// Each population's.
    group_of: &'a [usize],
    groups: usize,
    /// Draw by draw, each group's proportion.
    pub draws: Vec<f64>,
    /// Each population's proportion, summed over the draws.
    pub populations: Vec<f64>,
    /// Group by group, so that a sweep's tallies lie close together in memory.
    tallies: Vec<u32>,
}

impl<'a> Record<'a> {
    pub fn new(group_of: &'a [usize], groups: usize, fish: usize) -> Self {
        Self {
            group_of,
            groups,
            draws: Vec::new(),
            populations: vec![0.0; group_of.len()],
            tallies: vec![0; fish * groups],
        }
    }

    #[inline(never)]
    pub fn add(&mut self, proportions: &[f64], origins: &[usize]) {
        let start = self.draws.len();
        self.draws.resize(start + self.groups, 0.0);
        for ((sum, group), proportion) in self.populations.iter_mut().zip(self.group_of).zip(proportions) {
            *sum += proportion;
            self.draws[start + group] += proportion;
        }
        self.draws[start..].iter_mut().for_each(|share| *share = share.min(1.0));
        for (fish, origin) in origins.iter().enumerate() {
            self.tallies[self.group_of[*origin] * origins.len() + fish] += 1;
        }
    }

    /// A fish, a group and the draws that put that fish in that group, in turn, wherever there were any.
    pub fn assignments(&self) -> Vec<f64> {
        let seen = self.tallies.iter().enumerate().filter(|(_, times)| **times > 0);
        let fish = self.tallies.len() / self.groups;
        seen.flat_map(|(cell, times)| [cell % fish, cell / fish, *times as usize].map(|n| n as f64)).collect()
    }
}
