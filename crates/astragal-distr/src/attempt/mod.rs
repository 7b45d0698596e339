//! Samplers written once, as one attempt on vector lanes, and run singly or in bulk.
//!
//! An attempt reads a fixed number of words, so lane i of a vector can be given the words that
//! attempt i would have read. The exception is a ziggurat word that falls outside the layers. The
//! bulk loop keeps the lanes before such a word, and runs that one attempt by itself.

mod fill;
mod singly;

pub(crate) use fill::{fill, fill_most};
pub(crate) use singly::draw;

use crate::ziggurat::{self, Ziggurat};
use astragal_core::draw as words;
use astragal_core::rand_core::Rng;
use astragal_simd::{FloatVector, Simd};

/// One try at a value.
pub(crate) trait Attempt: Copy {
    /// Whether every attempt is accepted.
    const CERTAIN: bool = false;
    /// Whether a single draw is only a few instructions.
    const LIGHT: bool = false;

    /// How many deviates [`Self::attempt`] takes, at most 16.
    fn words(&self) -> usize;

    /// A candidate in each lane, and which of them are accepted. Lanes must not affect each other,
    /// and any of them may hold NaN deviates.
    fn attempt<S: Simd>(&self, simd: S, from: &mut impl Deviates<S>) -> (S::F64, S::Mask);
}

/// A sampler whose first attempt always succeeds.
pub(crate) trait Transform: Copy {
    /// How many deviates [`Self::value`] takes.
    const WORDS: usize = 1;
    /// See [`Attempt::LIGHT`].
    const LIGHT: bool = false;

    /// A value in each lane, under the rules of [`Attempt::attempt`].
    fn value<S: Simd>(&self, simd: S, from: &mut impl Deviates<S>) -> S::F64;
}

impl<T: Transform> Attempt for T {
    const CERTAIN: bool = true;
    const LIGHT: bool = <T as Transform>::LIGHT;

    #[inline(always)]
    fn words(&self) -> usize {
        T::WORDS
    }

    #[inline(always)]
    fn attempt<S: Simd>(&self, simd: S, from: &mut impl Deviates<S>) -> (S::F64, S::Mask) {
        (self.value(simd, from), simd.splat(0.0).le(simd.splat(0.0)))
    }
}

/// What an attempt draws from. Each deviate counts as one word.
pub(crate) trait Deviates<S: Simd> {
    fn word(&mut self) -> S::U64;

    /// A word, and the ziggurat's value for it.
    fn layered(&mut self, ziggurat: &'static Ziggurat) -> (S::U64, S::F64);

    /// Uniform on (0, 1).
    #[inline(always)]
    fn uniform(&mut self, simd: S) -> S::F64 {
        words::open_unit_lanes(simd, self.word())
    }

    /// Standard normal, and never 0.
    #[inline(always)]
    fn normal(&mut self, simd: S) -> S::F64 {
        let (word, size) = self.layered(&ziggurat::HALF_NORMAL);
        ziggurat::signed(simd, word, size)
    }

    /// Standard exponential, and never 0.
    #[inline(always)]
    fn exponential(&mut self) -> S::F64 {
        self.layered(&ziggurat::EXPONENTIAL).1
    }
}

/// A generator with its type erased, so that each kernel is compiled once.
pub(crate) trait Words {
    fn next(&mut self) -> u64;

    fn fill(&mut self, words: &mut [u64]) {
        words.fill_with(|| self.next());
    }
}

impl<R: Rng + ?Sized> Words for R {
    #[inline(always)]
    fn next(&mut self) -> u64 {
        words::word(self)
    }

    fn fill(&mut self, words: &mut [u64]) {
        words::fill_words(self, words);
    }
}

/// Implements [`Sample`](crate::Sample), and `rand`'s `Distribution`, for an [`Attempt`].
macro_rules! sample_by_attempts {
    ($type:ty) => {
        impl $type {
            #[inline(never)]
            fn fill_most(
                &self,
                source: &mut dyn $crate::attempt::Words,
                values: &mut [f64],
            ) -> usize {
                $crate::attempt::fill_most(self, source, values)
            }
        }

        impl $crate::Sample for $type {
            type Value = f64;

            #[inline]
            fn draw<R: astragal_core::rand_core::Rng + ?Sized>(&self, rng: &mut R) -> f64 {
                $crate::attempt::draw(self, rng)
            }

            #[inline]
            fn fill<R: astragal_core::rand_core::Rng + ?Sized>(
                &self,
                rng: &mut R,
                values: &mut [f64],
            ) {
                $crate::attempt::fill(self, rng, values, Self::fill_most);
            }
        }

        $crate::rand_support::rand_distribution!($type);
    };
}
pub(crate) use sample_by_attempts;
