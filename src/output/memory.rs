//! Buffers of a picture's size, which fail as errors where `Vec` would abort the process.

use bytemuck::Zeroable;

use crate::Error;

/// The system gives zeroed pages only as they are written, so the threads that draw share that cost.
pub(crate) fn zeroed<T: Zeroable>(count: usize) -> Result<Vec<T>, Error> {
    bytemuck::allocation::try_zeroed_vec(count).map_err(|()| lacking::<T>(count))
}

/// An empty vector with room for so many.
pub(crate) fn reserved<T>(count: usize) -> Result<Vec<T>, Error> {
    let mut all: Vec<T> = Vec::new();
    all.try_reserve_exact(count).map_err(|_| lacking::<T>(count))?;
    Ok(all)
}

fn lacking<T>(count: usize) -> Error {
    Error::OutOfHostMemory { bytes: count as u64 * size_of::<T>() as u64 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn more_than_any_machine_has_is_an_error() {
        let count = isize::MAX as usize / 8;
        let refusal = Err(Error::OutOfHostMemory { bytes: 4 * count as u64 });
        assert_eq!(std::hint::black_box(zeroed::<f32>(count)), refusal);
        assert_eq!(std::hint::black_box(reserved::<f32>(count)), refusal);
    }
}
