//! Limits on what a check keeps in memory. The [meter](crate::meter) counts work, and work that
//! frees its memory again may be far greater.

/// Unit tests reach each limit with small terms. `tests/trust` holds the real ones to a cap of 1 GB.
const TEST_DIVISOR: usize = if cfg!(test) { 100 } else { 1 };

/// For sub-problems that wait for their turn.
pub(crate) const MOST_WAITING_BYTES: usize = (200 << 20) / TEST_DIVISOR;
/// Past this, an index tells the remaining patterns apart by their roots alone.
pub(crate) const MOST_INDEX_BYTES: usize = (128 << 20) / TEST_DIVISOR;
/// The symbols that one operation may copy or build. Each takes about a hundred bytes.
pub(crate) const MOST_COPIED: usize = 1_000_000 / TEST_DIVISOR;
/// The positions at or above calls that are remembered, in all rules together.
pub(crate) const MOST_KEPT_POSITIONS: usize = 3 * MOST_COPIED;
