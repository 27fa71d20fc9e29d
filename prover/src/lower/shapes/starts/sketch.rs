//! Families of start terms.

use crate::lower::shapes::sorts::Sort;
use popstar_schema::term::Symbol;

/// A term for each n.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sketch {
    /// A variable. There is one for each sort.
    Any(Sort),
    Hole,
    App(Symbol, Vec<Sketch>),
    /// A context with one hole and no block, and the core inside n copies of it.
    Block(Box<[Sketch; 2]>),
}

impl Sketch {
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Any(_) | Self::Hole => &[],
            Self::App(_, args) => args,
            Self::Block(parts) => &parts[..],
        }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    pub fn has_hole(&self) -> bool {
        match self {
            Self::Hole => true,
            Self::App(_, args) => args.iter().any(Self::has_hole),
            Self::Any(_) | Self::Block(_) => false,
        }
    }

    pub fn has_block(&self) -> bool {
        matches!(self, Self::Block(_)) || self.parts().iter().any(Self::has_block)
    }

    /// This context around `inner`.
    #[must_use]
    pub fn around(&self, inner: &Self) -> Self {
        match self {
            Self::Hole => inner.clone(),
            Self::App(symbol, args) => {
                Self::App(*symbol, args.iter().map(|it| it.around(inner)).collect())
            }
            Self::Any(_) | Self::Block(_) => self.clone(),
        }
    }

    /// The n-th term.
    #[must_use]
    pub fn member(&self, n: usize) -> Self {
        match self {
            Self::App(symbol, args) => {
                Self::App(*symbol, args.iter().map(|it| it.member(n)).collect())
            }
            Self::Block(parts) => (0..n).fold(parts[1].member(n), |it, _| parts[0].around(&it)),
            Self::Any(_) | Self::Hole => self.clone(),
        }
    }

    pub(super) fn at(&self, path: &[usize]) -> &Self {
        path.iter().fold(self, |part, &index| &part.parts()[index])
    }

    pub(super) fn with(&self, path: &[usize], part: Self) -> Self {
        let mut copy = self.clone();
        let place = path.iter().fold(&mut copy, |whole, &index| match whole {
            Self::App(_, args) => &mut args[index],
            Self::Block(parts) => &mut parts[index],
            leaf => leaf,
        });
        *place = part;
        copy
    }
}

pub(super) fn block(context: Sketch, core: Sketch) -> Sketch {
    Sketch::Block(Box::new([context, core]))
}
