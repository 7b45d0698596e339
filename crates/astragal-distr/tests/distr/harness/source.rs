//! An awkward generator.

use astragal_core::rand_core::{Rng, SeedableRng, TryRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::convert::Infallible;

/// A foreign generator whose `next_u64` disagrees with its bytes, and which drops the rest of any
/// word that it gives only part of. It can start out stuck.
#[derive(Clone, Debug)]
pub struct Source {
    inner: Xoshiro256PlusPlus,
    stuck_word: u64,
    stuck_for: u64,
    /// Fills take all their bulk routes only with a generator that is not small.
    _ballast: [u64; 16],
}

impl Source {
    pub fn new(seed: u64) -> Self {
        Self {
            inner: Xoshiro256PlusPlus::seed_from_u64(seed),
            stuck_word: 0,
            stuck_for: 0,
            _ballast: [0; 16],
        }
    }

    /// Gives `word` for the first `count` words.
    pub fn stuck(word: u64, count: u64) -> Self {
        Self { stuck_word: word, stuck_for: count, ..Self::new(3) }
    }

    /// Makes the next word `change` of a random one.
    pub fn stick(&mut self, change: impl Fn(u64) -> u64) {
        (self.stuck_word, self.stuck_for) = (change(self.inner.next_u64()), 1);
    }

    fn word(&mut self) -> u64 {
        let word = self.inner.next_u64();
        if self.stuck_for == 0 {
            return word;
        }
        self.stuck_for -= 1;
        self.stuck_word
    }
}

impl TryRng for Source {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.word() >> 32) as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.word().rotate_left(32))
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        let (words, rest) = bytes.as_chunks_mut::<8>();
        words.fill_with(|| self.word().to_le_bytes());
        if !rest.is_empty() {
            rest.copy_from_slice(&self.word().to_le_bytes()[..rest.len()]);
        }
        Ok(())
    }
}
