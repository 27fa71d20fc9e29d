//! The caps on this process, and how much of each is in use.

use super::cgroup::Cgroup;
use super::field;
use std::num::NonZeroUsize;
use std::sync::LazyLock;
use std::{fmt, fs};

/// What a job is given under a cap, so that jobs side by side do not starve each other.
const JOB_BYTES: usize = 256 << 20;
/// What it takes to wait for a process and to store its result.
const WAITING_BYTES: usize = 32 << 20;
/// Other processes may fill a cgroup. So little is worth a try all the same.
const LEAST_ROOM: usize = 16 << 20;

/// One limit that the system sets on memory.
#[derive(Debug)]
pub struct Cap {
    /// The limit.
    pub bytes: usize,
    pub(super) kind: Kind,
    /// What the program took by being loaded.
    at_start: usize,
}

#[derive(Debug)]
pub(super) enum Kind {
    AddressSpace,
    Data,
    Cgroup(Cgroup),
}

/// The bytes that the work may take under a cap, and those that it has taken.
pub(super) struct Room {
    pub total: usize,
    pub used: usize,
}

/// All caps on this process, the tightest first.
pub(super) static CAPS: LazyLock<Vec<Cap>> = LazyLock::new(|| {
    let cgroups = Cgroup::all().into_iter();
    let cgroups = cgroups.map(|group| Cap::new(group.limit, Kind::Cgroup(group)));
    let mut caps = Vec::from_iter(resource_limits().chain(cgroups));
    caps.sort_by_key(|cap| cap.bytes);
    caps
});

#[cfg(target_os = "linux")]
fn resource_limits() -> impl Iterator<Item = Cap> {
    use rustix::process::{Resource, getrlimit};
    let limits = [
        (Resource::As, Kind::AddressSpace),
        (Resource::Data, Kind::Data),
    ];
    limits.into_iter().filter_map(|(resource, kind)| {
        Some(Cap::new(
            getrlimit(resource).current?.try_into().ok()?,
            kind,
        ))
    })
}

#[cfg(not(target_os = "linux"))]
fn resource_limits() -> impl Iterator<Item = Cap> {
    std::iter::empty()
}

/// The tightest cap on this process.
pub fn cap() -> Option<&'static Cap> {
    CAPS.first()
}

/// The tightest cap under which an allocation fails, and which counts a stack even while it is unused.
pub(super) fn ulimit() -> Option<&'static Cap> {
    CAPS.iter().find(|cap| cap.cgroup().is_none())
}

/// As many of the `wanted` jobs in this process as the caps leave room for.
pub fn threads_within(wanted: NonZeroUsize) -> NonZeroUsize {
    let fitting = CAPS.iter().map(|cap| cap.bytes / JOB_BYTES);
    at_least_one(fitting.fold(wanted.get(), usize::min))
}

/// The same for jobs in child processes, which share a cgroup but get a `ulimit` each.
pub fn processes_within(wanted: NonZeroUsize) -> NonZeroUsize {
    let fitting = CAPS.iter().map(|cap| match cap.kind {
        Kind::Cgroup(_) => cap.bytes / JOB_BYTES,
        Kind::AddressSpace | Kind::Data => cap.bytes / WAITING_BYTES,
    });
    at_least_one(fitting.fold(wanted.get(), usize::min))
}

fn at_least_one(jobs: usize) -> NonZeroUsize {
    NonZeroUsize::new(jobs).unwrap_or(NonZeroUsize::MIN)
}

impl Cap {
    pub(super) fn new(bytes: usize, kind: Kind) -> Self {
        let at_start = kind.own_use();
        Self {
            bytes,
            kind,
            at_start,
        }
    }

    pub(super) fn cgroup(&self) -> Option<&Cgroup> {
        match &self.kind {
            Kind::Cgroup(group) => Some(group),
            Kind::AddressSpace | Kind::Data => None,
        }
    }

    pub(super) fn room(&self) -> Room {
        let own = self.kind.own_use();
        let left_by_others = self.cgroup().map_or(self.bytes, |group| {
            let others = group.held().saturating_sub(own);
            (self.bytes.saturating_sub(others)).max(LEAST_ROOM.min(self.bytes))
        });
        Room {
            total: left_by_others.saturating_sub(self.at_start),
            used: own.saturating_sub(self.at_start),
        }
    }

    /// The message for work that does not fit.
    pub fn exhausted(&self) -> String {
        format!("out of memory: this needs more than {self}")
    }
}

impl Kind {
    /// The bytes of this process that count against such a cap.
    fn own_use(&self) -> usize {
        let key = match self {
            Self::AddressSpace => "VmSize:",
            Self::Data => "VmData:",
            Self::Cgroup(_) => "RssAnon:",
        };
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        field(&status, key).unwrap_or(0) << 10
    }
}

impl fmt::Display for Cap {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let origin = match self.kind {
            Kind::AddressSpace => "`ulimit -v`",
            Kind::Data => "`ulimit -d`",
            Kind::Cgroup(_) => "the container (cgroup)",
        };
        write!(
            f,
            "the limit of {} MiB that {origin} sets",
            self.bytes >> 20
        )
    }
}
