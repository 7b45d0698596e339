//! Karatsuba's multiplication, and squaring, on limbs.

use super::add;
use alloc::vec;
use alloc::vec::Vec;
use astragal_simd::carryless::add_product;

/// Factors of up to this many limbs are multiplied directly.
const DIRECT: usize = 48;

/// The product of factors of any lengths.
pub(super) fn of(a: &[u64], b: &[u64]) -> Vec<u64> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let length = short.len();
    let mut product = vec![0; long.len() + length];
    if length <= DIRECT {
        add_product(&mut product, long, short);
        return product;
    }
    let (mut part, mut scratch) = (vec![0; 2 * length], scratch_for(length));
    for (i, piece) in long.chunks(length).enumerate() {
        let mut piece = piece.to_vec();
        piece.resize(length, 0);
        multiply(&mut part, &piece, short, &mut scratch);
        add(&mut product[i * length..], &part);
    }
    product
}

/// Working space for [`multiply`] on factors of `length` limbs.
pub(super) fn scratch_for(length: usize) -> Vec<u64> {
    // Each level takes four halves, rounded up.
    vec![0; if length <= DIRECT { 0 } else { 4 * (length + length.ilog2() as usize) }]
}

/// Sets `product` to `a` times `b`. The factors have one length, and `product` twice that.
pub(super) fn multiply(product: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    if a.len() <= DIRECT {
        product.fill(0);
        return add_product(product, a, b);
    }
    let half = a.len().div_ceil(2);
    let (low, high) = product.split_at_mut(2 * half);
    multiply(low, &a[..half], &b[..half], scratch);
    multiply(high, &a[half..], &b[half..], scratch);

    let (sums, scratch) = scratch.split_at_mut(2 * half);
    let (middle, scratch) = scratch.split_at_mut(2 * half);
    for (sum, factor) in sums.chunks_mut(half).zip([a, b]) {
        sum.copy_from_slice(&factor[..half]);
        add(sum, &factor[half..]);
    }
    multiply(middle, &sums[..half], &sums[half..], scratch);
    add(middle, low);
    add(middle, high);
    add(&mut product[half..], middle);
}

/// Sets `square` to the square of `a`, times x if asked. Squaring spreads the bits apart.
#[inline]
pub(super) fn square(square: &mut [u64], a: &[u64], times_x: bool) {
    for (pair, &limb) in square.as_chunks_mut().0.iter_mut().zip(a) {
        *pair = [limb & 0xFFFF_FFFF, limb >> 32].map(|half| {
            let half = (half | half << 16) & 0x0000_FFFF_0000_FFFF;
            let half = (half | half << 8) & 0x00FF_00FF_00FF_00FF;
            let half = (half | half << 4) & 0x0F0F_0F0F_0F0F_0F0F;
            let half = (half | half << 2) & 0x3333_3333_3333_3333;
            ((half | half << 1) & 0x5555_5555_5555_5555) << u32::from(times_x)
        });
    }
}
