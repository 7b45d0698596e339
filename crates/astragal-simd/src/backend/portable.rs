//! Plain Rust with one lane. It defines what the other back ends must compute.

use crate::vector::Sealed;
use crate::{FloatVector, IntVector, Mask, Simd, U64Vector, Vector};
use core::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Shl, Shr, Sub};

/// The one-lane code path, which every CPU has.
///
/// Running a kernel on it is how single draws and the ends of buffers get the bits of bulk fills.
#[derive(Clone, Copy, Debug, Default)]
pub struct Portable;

#[derive(Clone, Copy, Debug)]
pub struct One<T>(T);

impl Sealed for Portable {}
impl<T> Sealed for One<T> {}

impl Simd for Portable {
    type U32 = One<u32>;
    type U64 = One<u64>;
    type F64 = One<f64>;
    type Mask = One<bool>;

    // Out of line like the other paths, so that a dispatch stays small.
    #[inline(never)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
}

macro_rules! inlined {
    ($($method:item)*) => { $(#[inline(always)] $method)* };
}

macro_rules! binary {
    ($type:ty: $($trait:ident $method:ident $scalar:ident),*) => {$(
        impl $trait for One<$type> {
            type Output = Self;
            inlined!(fn $method(self, other: Self) -> Self { Self(self.0.$scalar(other.0)) });
        }
    )*};
}

macro_rules! vector {
    ($($type:ty),*) => {$(
        impl Vector for One<$type> {
            type Element = $type;
            type Simd = Portable;
            const LANES: usize = 1;

            inlined! {
                fn splat(_simd: Portable, value: $type) -> Self { Self(value) }
                fn load(_simd: Portable, source: &[$type]) -> Self { Self(source[0]) }
                fn store(self, target: &mut [$type]) { target[0] = self.0 }
                fn simd(self) -> Portable { Portable }
                fn first(self) -> $type { self.0 }
            }
        }
    )*};
}

macro_rules! integer {
    ($($type:ty),*) => {$(
        binary!($type: Add add wrapping_add, Sub sub wrapping_sub, Mul mul wrapping_mul);
        binary!($type: BitAnd bitand bitand, BitOr bitor bitor, BitXor bitxor bitxor);

        impl Shl<u32> for One<$type> {
            type Output = Self;
            inlined!(fn shl(self, count: u32) -> Self { Self(self.0 << count) });
        }

        impl Shr<u32> for One<$type> {
            type Output = Self;
            inlined!(fn shr(self, count: u32) -> Self { Self(self.0 >> count) });
        }

        impl IntVector for One<$type> {
            inlined! {
                fn rotate_left(self, count: u32) -> Self { Self(self.0.rotate_left(count)) }
                fn shl_each(self, counts: Self) -> Self { Self(self.0 << counts.0) }
                fn shr_each(self, counts: Self) -> Self { Self(self.0 >> counts.0) }
                fn min(self, other: Self) -> Self { Self(self.0.min(other.0)) }
                fn zip(self, other: Self) -> [Self; 2] { [self, other] }
            }
        }
    )*};
}

vector!(u32, u64, f64);
integer!(u32, u64);
binary!(f64: Add add add, Sub sub sub, Mul mul mul, Div div div);
binary!(bool: BitAnd bitand bitand, BitOr bitor bitor);

impl<T: Not<Output = T>> Not for One<T> {
    type Output = Self;
    inlined! { fn not(self) -> Self { Self(!self.0) } }
}

impl Neg for One<f64> {
    type Output = Self;
    inlined! { fn neg(self) -> Self { Self(-self.0) } }
}

impl U64Vector for One<u64> {
    inlined! {
        fn zip_even_odd(self, other: Self) -> [Self; 2] { self.zip(other) }
        fn mul_low_halves(self, other: Self) -> Self { Self(u64::from(self.0 as u32) * u64::from(other.0 as u32)) }
        fn lt(self, other: Self) -> One<bool> { One(self.0 < other.0) }
        fn eq(self, other: Self) -> One<bool> { One(self.0 == other.0) }
        fn cast_to_f64(self) -> One<f64> { One(f64::from_bits(self.0)) }
        fn to_f64(self) -> One<f64> { One(self.0 as i64 as f64) }
        fn load_low_halves(_simd: Portable, source: &[u32]) -> Self { Self(source[0].into()) }
        fn store_low_halves(self, target: &mut [u32]) { target[0] = self.0 as u32 }
        fn store_halves(self, target: &mut [u32]) {
            target[..2].copy_from_slice(&[self.0 as u32, (self.0 >> 32) as u32])
        }
        fn widening_mul(self, other: Self) -> (Self, Self) {
            let product = u128::from(self.0) * u128::from(other.0);
            (Self(product as u64), Self((product >> 64) as u64))
        }
    }
}

impl FloatVector for One<f64> {
    inlined! {
        fn mul_add_maybe_fused(self, factor: Self, term: Self) -> Self { self * factor + term }
        fn sqrt(self) -> Self { Self(libm::sqrt(self.0)) }
        fn lt(self, other: Self) -> One<bool> { One(self.0 < other.0) }
        fn le(self, other: Self) -> One<bool> { One(self.0 <= other.0) }
        fn to_bits(self) -> One<u64> { One(self.0.to_bits()) }
    }
}

impl Mask<Portable> for One<bool> {
    inlined! {
        fn bits(self) -> u32 { self.0.into() }
        fn select_u64(self, if_true: One<u64>, if_false: One<u64>) -> One<u64> {
            core::hint::select_unpredictable(self.0, if_true, if_false)
        }
        fn compress_u64(self, values: One<u64>) -> One<u64> { values }
    }
}
