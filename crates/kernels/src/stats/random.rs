use rand::SeedableRng;

/// A named generator, because `rand`'s default may change and saved analyses must give the same numbers again.
pub type Generator = rand_xoshiro::Xoshiro256PlusPlus;

/// Independent random numbers for chain or task `index`, whichever worker runs it. Seeds fit in 32 bits.
pub fn stream(seed: u64, index: usize) -> Generator {
    Generator::seed_from_u64(seed ^ ((index as u64) << 32))
}
