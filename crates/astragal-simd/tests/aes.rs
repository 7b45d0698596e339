//! The bulk AES kernels against the one that takes a block at a time.

use astragal_simd::aes::encrypt_counters;

#[test]
fn long_runs_match_single_blocks() {
    let keys: Vec<[u8; 16]> = (1..=15u128)
        .map(|i| i.wrapping_mul(0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835).to_le_bytes())
        .collect();
    for big_endian in [false, true] {
        let counter = |low: u32| {
            let whole = 0xABCD_EF01_2345_6789_ABCD_EF01 << 32 | u128::from(low);
            if big_endian { whole.to_be_bytes() } else { whole.to_le_bytes() }
        };
        for (start, rounds) in
            [(0, 10), (8, 7), (0xFFF8, 14), (3, 10), (0xFFFF_FD40, 10), (64, 3), (0, 2)]
        {
            let (keys, mut run) = (&keys[..=rounds], vec![[0; 16]; 2100]);
            if !encrypt_counters(keys, counter(start), big_endian, &mut run) {
                assert!(run.iter().all(|block| *block == [0; 16]), "a refusal writes nothing");
                continue;
            }
            for (index, block) in (0..).zip(run) {
                let (first, mut single) = (counter(start.wrapping_add(index)), [[0; 16]]);
                assert!(encrypt_counters(keys, first, big_endian, &mut single));
                assert_eq!([block], single, "block {index} from {start:#x}, {rounds} rounds");
            }
        }
    }
}
