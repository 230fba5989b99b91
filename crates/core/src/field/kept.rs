//! Room for time slices, each filled when it is first asked for.
//!
//! Linux hands out fresh memory a small page at a time, which can take three times as long as sampling does.
//! There, large slices share a huge page, and are filled together.

use std::sync::OnceLock;

const HAS_HUGE_PAGES: bool = cfg!(target_os = "linux");
const HUGE_PAGE_BYTES: usize = 2 << 20;
/// With more slices to a page than this, too many would be filled in vain.
const MOST_IN_BATCH: usize = 64;

enum Batch {
    Plain(Box<[f32]>),
    #[cfg(target_os = "linux")]
    Huge(memmap2::MmapMut),
}

impl Batch {
    fn filled(slices: usize, area: usize, fill: impl Fn(&mut [f32])) -> Self {
        #[cfg(target_os = "linux")]
        if slices > 1
            && let Ok(mut page) = memmap2::MmapMut::map_anon(HUGE_PAGE_BYTES)
        {
            // If this is refused, small pages do as well.
            let _ = page.advise(memmap2::Advice::HugePage);
            fill(&mut bytemuck::cast_slice_mut(&mut page)[..slices * area]);
            return Self::Huge(page);
        }
        let mut values = vec![0.0; slices * area];
        fill(&mut values);
        Self::Plain(values.into())
    }

    #[inline]
    fn values(&self) -> &[f32] {
        match self {
            Self::Plain(values) => values,
            #[cfg(target_os = "linux")]
            Self::Huge(page) => bytemuck::cast_slice(page),
        }
    }
}

pub(super) struct Kept {
    batches: Vec<OnceLock<Batch>>,
    count: usize,
    area: usize,
    in_batch: usize,
}

impl Kept {
    /// Room for the first `count` slices, each of `area` points.
    pub fn new(count: usize, area: usize) -> Self {
        let in_page = HUGE_PAGE_BYTES / (area * size_of::<f32>());
        let is_batched = HAS_HUGE_PAGES && (1..=MOST_IN_BATCH).contains(&in_page);
        let in_batch = if is_batched { in_page } else { 1 };
        Self {
            batches: (0..count.div_ceil(in_batch)).map(|_| OnceLock::new()).collect(),
            count,
            area,
            in_batch,
        }
    }

    pub fn none() -> Self {
        Self::new(0, 1)
    }

    /// A slice, if it has been filled.
    #[inline]
    pub fn get(&self, step: usize) -> Option<&[f32]> {
        let (batch, place) = self.find(step)?;
        Some(&batch.get()?.values()[place * self.area..][..self.area])
    }

    /// A slice, if there is room for it. `fill` may be asked for the steps around it too.
    #[inline]
    pub fn get_or_fill(&self, step: usize, fill: impl Fn(usize, &mut [f32])) -> Option<&[f32]> {
        let (batch, place) = self.find(step)?;
        let batch = batch.get_or_init(|| {
            let first = step - place;
            Batch::filled(self.in_batch.min(self.count - first), self.area, |values| {
                values.chunks_exact_mut(self.area).zip(first..).for_each(|(slice, step)| fill(step, slice))
            })
        });
        Some(&batch.values()[place * self.area..][..self.area])
    }

    #[inline]
    fn find(&self, step: usize) -> Option<(&OnceLock<Batch>, usize)> {
        let is_batched = HAS_HUGE_PAGES && self.in_batch > 1;
        let (batch, place) =
            if is_batched { (step / self.in_batch, step % self.in_batch) } else { (step, 0) };
        self.batches.get(batch).filter(|_| step < self.count).map(|batch| (batch, place))
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn each_slice_is_its_own_and_is_filled_once() {
        for (count, size) in [(70, 8), (70, 91), (65, 128), (21, 255), (16, 256)] {
            let (kept, fills) = (Kept::new(count, size * size), Cell::new(0));
            let fill = |step: usize, slice: &mut [f32]| {
                slice.fill(step as f32);
                fills.set(fills.get() + 1);
            };
            assert_eq!(kept.get(3), None);
            for step in (0..count).map(|index| index * 11 % count) {
                let expected = vec![step as f32; size * size];
                assert!(kept.get_or_fill(step, fill) == Some(&expected) && kept.get(step) == Some(&expected));
            }
            assert_eq!((kept.get_or_fill(count, fill), kept.get(count), fills.get()), (None, None, count));
        }
    }
}
