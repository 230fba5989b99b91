//! Eight sums side by side.
//!
//! `wide` picks its instructions when it is compiled. On x86-64 these are plain loops instead, which become AVX2
//! inside a function that is chosen at run time. For wasm the compiler would leave such loops scalar.

#[cfg(target_arch = "x86_64")]
mod chosen {
    pub type Line = [f32; 8];

    #[inline(always)]
    pub fn add_product(sums: &mut Line, bell: Line, height: f32) {
        (0..8).for_each(|i| sums[i] += bell[i] * height);
    }

    #[inline(always)]
    pub fn stored(sums: Line, offset: f32, floor: f32) -> [f32; 8] {
        std::array::from_fn(|i| if sums[i] + offset < floor { floor } else { sums[i] + offset })
    }
}

#[cfg(not(target_arch = "x86_64"))]
mod chosen {
    pub type Line = wide::f32x8;

    #[inline(always)]
    pub fn add_product(sums: &mut Line, bell: Line, height: f32) {
        *sums += bell * height;
    }

    #[inline(always)]
    pub fn stored(sums: Line, offset: f32, floor: f32) -> [f32; 8] {
        (sums + offset).fast_max(Line::splat(floor)).to_array()
    }
}

pub(crate) use chosen::{Line, add_product, stored};
