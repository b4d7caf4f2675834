//! The choice of vector instructions, made at run time.
//!
//! Every level computes the same results, and the best one is active unless the caller says
//! otherwise. Choosing a level is for tests and measurements.
//!
//! ```
//! use projcanon_gf::{Field, simd::Level};
//!
//! let field = Field::new(7)?;
//! for level in Level::available() {
//!     level.activate();
//!     assert_eq!(field.dot(&[3; 100], &[5; 100]), 2);
//! }
//! # Ok::<(), projcanon_gf::Error>(())
//! ```

use std::fmt;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU8, Ordering};

/// A set of vector instructions that this processor has. Wider levels compare greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(u8);

const PORTABLE: u8 = 0;
const SSE4: u8 = 1;
const AVX2: u8 = 2;
const AVX512: u8 = 3;
const UNDECIDED: u8 = u8::MAX;

static ACTIVE: AtomicU8 = AtomicU8::new(UNDECIDED);

impl Level {
    /// The levels that this processor supports, from the portable one to the best.
    ///
    /// The portable level uses only what the compilation target guarantees, such as SSE2 on
    /// x86-64 and NEON on AArch64.
    pub fn available() -> Vec<Level> {
        Self::supported().collect()
    }

    /// The level that the kernels use now.
    #[inline]
    pub fn active() -> Level {
        match ACTIVE.load(Ordering::Relaxed) {
            UNDECIDED => Self::decide(),
            level => Level(level),
        }
    }

    /// Makes the kernels of the whole process use this level.
    pub fn activate(self) {
        ACTIVE.store(self.0, Ordering::Relaxed);
    }

    fn supported() -> impl Iterator<Item = Level> {
        (PORTABLE..=AVX512)
            .map(Level)
            .filter(|level| level.backend().is_some())
    }

    #[cold]
    fn decide() -> Level {
        let best = Self::supported().last().unwrap_or(Level(PORTABLE));
        match ACTIVE.compare_exchange(UNDECIDED, best.0, Ordering::Relaxed, Ordering::Relaxed) {
            Ok(_) => best,
            Err(chosen) => Level(chosen),
        }
    }

    #[inline]
    fn backend(self) -> Option<fearless_simd::Level> {
        use fearless_simd::Level as Backend;
        match self.0 {
            PORTABLE => Some(Backend::baseline()),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            SSE4 => Backend::new().as_sse4_2().map(Backend::Sse4_2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            AVX2 => Backend::new().as_avx2().map(Backend::Avx2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            AVX512 => Backend::new().as_avx512().map(Backend::Avx512),
            _ => None,
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self.0 {
            SSE4 => "sse4.2",
            AVX2 => "avx2",
            AVX512 => "avx512",
            _ => "portable",
        })
    }
}

impl fmt::Debug for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The active level, for `fearless_simd::dispatch!` in the crates of this workspace.
#[doc(hidden)]
#[inline]
pub fn backend() -> fearless_simd::Level {
    static BACKENDS: OnceLock<[fearless_simd::Level; 4]> = OnceLock::new();
    let find = |level| {
        Level(level)
            .backend()
            .unwrap_or(fearless_simd::Level::baseline())
    };
    BACKENDS.get_or_init(|| [PORTABLE, SSE4, AVX2, AVX512].map(find))
        [usize::from(Level::active().0 & 3)]
}
