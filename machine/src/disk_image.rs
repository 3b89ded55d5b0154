//! A disk image, held in memory.

use std::sync::Arc;

/// The words of one sector.
pub type Sector = [u16; 256];

/// What is on a disk. A copy shares every sector until one of them writes it.
#[derive(Clone, Debug)]
pub struct DiskImage {
    sectors: Vec<Arc<Sector>>,
    /// The bytes after the last sector of the file. They are written back unchanged.
    trailer: Arc<[u8]>,
    writes: u64,
}

impl DiskImage {
    /// The bytes of a sector.
    pub const SECTOR_BYTES: usize = 512;

    /// `image` is whole sectors, low byte first. It may be shorter than the disk, and the missing sectors then read
    /// as zero.
    pub fn new(image: &[u8], trailer: &[u8]) -> DiskImage {
        let sector = |bytes: &[u8]| {
            Arc::new(std::array::from_fn(|word| u16::from_le_bytes([bytes[2 * word], bytes[2 * word + 1]])))
        };
        DiskImage {
            sectors: image.chunks_exact(DiskImage::SECTOR_BYTES).map(sector).collect(),
            trailer: trailer.into(),
            writes: 0,
        }
    }

    /// One sector.
    pub fn read(&self, number: usize) -> Sector {
        self.sectors.get(number).map_or([0; 256], |sector| **sector)
    }

    /// Replaces one sector.
    pub fn write(&mut self, number: usize, words: Sector) {
        if self.read(number) != words {
            self.sectors.resize(self.sectors.len().max(number + 1), Arc::new([0; 256]));
            self.sectors[number] = Arc::new(words);
            self.writes += 1;
        }
    }

    /// How many writes have changed it.
    pub fn writes(&self) -> u64 {
        self.writes
    }

    /// The bytes of its file, with all the changes so far.
    pub fn to_bytes(&self) -> Vec<u8> {
        let words = self.sectors.iter().flat_map(|sector| sector.iter());
        words.flat_map(|word| word.to_le_bytes()).chain(self.trailer.iter().copied()).collect()
    }
}
