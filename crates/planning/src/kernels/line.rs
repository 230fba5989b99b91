//! Eight numbers side by side.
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

    #[inline(always)]
    pub fn plus(mut line: Line, amount: f32) -> Line {
        (0..8).for_each(|i| line[i] += amount);
        line
    }

    #[inline(always)]
    pub fn lesser(mut line: Line, other: Line) -> Line {
        (0..8).for_each(|i| line[i] = crate::kernels::least(line[i], other[i]));
        line
    }

    #[inline(always)]
    pub fn numbers(line: Line) -> [f32; 8] {
        line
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

    #[inline(always)]
    pub fn plus(line: Line, amount: f32) -> Line {
        line + amount
    }

    #[inline(always)]
    pub fn lesser(line: Line, other: Line) -> Line {
        line.fast_min(other)
    }

    #[inline(always)]
    pub fn numbers(line: Line) -> [f32; 8] {
        line.to_array()
    }
}

pub(crate) use chosen::{Line, add_product, lesser, numbers, plus, stored};
