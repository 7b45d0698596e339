//! Macros that turn a table of intrinsics into trait implementations.
//!
//! Their `unsafe` blocks share one argument. An intrinsic needs its instruction set, and each
//! method receives a token, vector or mask, which exists only once that set has been detected. The
//! few that touch memory slice their argument to the accessed length first.

/// Methods whose bodies are intrinsics.
macro_rules! methods {
    ($(fn $name:ident $(<const $n:ident: usize>)? ($($parameters:tt)*) $(-> $output:ty)? $body:block)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name $(<const $n: usize>)? ($($parameters)*) $(-> $output)? {
            // SAFETY: see the head of this file.
            unsafe { $body }
        }
    )*};
}

/// Operator traits, each given as a closure over the raw registers.
macro_rules! operators {
    ($type:ident: $($trait:ident $method:ident |$a:ident $(, $b:ident $(: $count:ty)?)?| $body:expr;)*) => {
        $(operators!(@one $type $trait $method ($a $($b $($count)?)?) $body);)*
    };
    (@one $type:ident $trait:ident $method:ident ($a:ident) $body:expr) => {
        impl core::ops::$trait for $type {
            type Output = Self;
            methods!(fn $method(self) -> Self { let $a = self.0; Self($body) });
        }
    };
    (@one $type:ident $trait:ident $method:ident ($a:ident $b:ident) $body:expr) => {
        impl core::ops::$trait for $type {
            type Output = Self;
            methods!(fn $method(self, other: Self) -> Self { let ($a, $b) = (self.0, other.0); Self($body) });
        }
    };
    (@one $type:ident $trait:ident $method:ident ($a:ident $b:ident $count:ty) $body:expr) => {
        impl core::ops::$trait<$count> for $type {
            type Output = Self;
            methods!(fn $method(self, $b: $count) -> Self { let $a = self.0; Self($body) });
        }
    };
}

/// A token with its three vector types and its mask, each a wrapper of one register.
macro_rules! instruction_set {
    ($token:ident, $features:literal, lanes $lanes:literal, $u32:ty, $u64:ty, $f64:ty, $mask:ty) => {
        #[derive(Clone, Copy, Debug)]
        pub struct $token(pub(super) ());

        #[derive(Clone, Copy, Debug)]
        pub struct Mask64($mask);

        impl crate::vector::Sealed for $token {}
        impl crate::vector::Sealed for Mask64 {}

        impl crate::Simd for $token {
            type U32 = U32;
            type U64 = U64;
            type F64 = F64;
            type Mask = Mask64;

            #[inline(always)]
            fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
                #[target_feature(enable = $features)]
                fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
                    kernel()
                }
                // SAFETY: the token proves that the CPU has these features.
                unsafe { enabled(kernel) }
            }
        }

        instruction_set!(@vector $token, U32($u32), u32, 2 * $lanes);
        instruction_set!(@vector $token, U64($u64), u64, $lanes);
        instruction_set!(@vector $token, F64($f64), f64, $lanes);
    };
    (@vector $token:ident, $vector:ident($register:ty), $element:ty, $lanes:expr) => {
        #[derive(Clone, Copy, Debug)]
        pub struct $vector(pub(crate) $register);

        impl crate::vector::Sealed for $vector {}

        impl crate::Vector for $vector {
            type Element = $element;
            type Simd = $token;
            const LANES: usize = $lanes;

            methods! {
                fn splat(_simd: $token, value: $element) -> Self {
                    Self(core::mem::transmute::<[$element; $lanes], $register>([value; $lanes]))
                }
                fn load(_simd: $token, source: &[$element]) -> Self {
                    Self(source[..$lanes].as_ptr().cast::<$register>().read_unaligned())
                }
                fn store(self, target: &mut [$element]) {
                    target[..$lanes].as_mut_ptr().cast::<$register>().write_unaligned(self.0)
                }
                fn simd(self) -> $token { $token(()) }
            }
        }
    };
}
