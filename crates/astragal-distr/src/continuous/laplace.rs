//! The Laplace law.

use super::lanes::{nearer_tail, saturate};
use super::law::{Inverse, Law, REAL, continuous_law};
use super::location_scale::LocationScale;
use crate::attempt::{Deviates, Transform, sample_by_attempts};
use crate::special::Tails;
use crate::ziggurat;
use astragal_core::Error;
use astragal_simd::math::ln_lanes;
use astragal_simd::{Mask, Simd};

/// The Laplace, or double exponential, law. In standard units z its density is e^-|z| / 2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Laplace(LocationScale);

impl Laplace {
    /// The law of `location` + `scale` z.
    ///
    /// # Errors
    /// Unless `location` is finite and `scale` positive and finite, or if over 1e-12 of the law
    /// lies beyond the largest float.
    #[inline]
    pub fn new(location: f64, scale: f64) -> Result<Self, Error> {
        LocationScale::law(Self, location, scale)
    }
}

impl Transform for Laplace {
    const LIGHT: bool = true;

    #[inline(always)]
    fn value<S: Simd>(&self, simd: S, from: &mut impl Deviates<S>) -> S::F64 {
        let (word, size) = from.layered(&ziggurat::EXPONENTIAL);
        saturate(simd, self.0.at(simd, ziggurat::signed(simd, word, size)))
    }
}

impl Inverse for Laplace {
    #[inline(always)]
    fn inverse<S: Simd>(&self, simd: S, u: S::F64) -> S::F64 {
        let (tail, lower) = nearer_tail(simd, u);
        let z = ln_lanes(simd, tail + tail);
        self.0.at(simd, lower.select(z, -z))
    }
}

impl Law for Laplace {
    #[inline(always)]
    fn support(&self) -> (f64, f64) {
        REAL
    }

    fn density_inside(&self, x: f64) -> f64 {
        0.5 * self.0.density(-self.0.standardize(x).abs())
    }

    fn tails_inside(&self, x: f64) -> Tails {
        let z = self.0.standardize(x);
        Tails::from_lower(0.5 * (-z.abs()).exp()).mirrored_unless(z.high < 0.0)
    }

    fn quantile_inside(&self, p: f64) -> f64 {
        self.inverse_of(p)
    }

    fn moments(&self) -> (Option<f64>, Option<f64>) {
        self.0.moments(0.0, 2.0)
    }
}

sample_by_attempts!(Laplace);
continuous_law!(Laplace, vectorised);
