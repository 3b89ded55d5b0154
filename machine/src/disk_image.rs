//! A disk image, held in memory.

use std::sync::Arc;

/// The words of one sector.
pub type Sector = [u16; 256];

/// What is on a disk. A copy shares every sector until one of them writes it.
#[derive(Clone, Debug)]
pub struct DiskImage {
    /// Each with the number of the write that last changed it.
    sectors: Vec<Arc<(u64, Sector)>>,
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
            Arc::new((0, std::array::from_fn(|word| u16::from_le_bytes([bytes[2 * word], bytes[2 * word + 1]]))))
        };
        DiskImage {
            sectors: image.chunks_exact(DiskImage::SECTOR_BYTES).map(sector).collect(),
            trailer: trailer.into(),
            writes: 0,
        }
    }

    /// One sector.
    pub fn read(&self, number: usize) -> Sector {
        self.sectors.get(number).map_or([0; 256], |sector| sector.1)
    }

    /// Replaces one sector.
    pub fn write(&mut self, number: usize, words: Sector) {
        if self.read(number) != words {
            self.sectors.resize(self.sectors.len().max(number + 1), Arc::new((0, [0; 256])));
            self.writes += 1;
            self.sectors[number] = Arc::new((self.writes, words));
        }
    }

    /// How many writes have changed it.
    pub fn writes(&self) -> u64 {
        self.writes
    }

    /// The bytes of its file, with all the changes so far.
    pub fn to_bytes(&self) -> Vec<u8> {
        let words = self.sectors.iter().flat_map(|sector| sector.1.iter());
        words.flat_map(|word| word.to_le_bytes()).chain(self.trailer.iter().copied()).collect()
    }

    /// What to write, and at which byte, to turn the file for `saved` into the file for this. `saved`
    /// may be of a later time as well as an earlier one. Sectors come in the order in which the guest
    /// last wrote them, so that a directory does not reach the file before the data that it points to.
    pub fn changes_from(&self, saved: &DiskImage) -> Vec<(u64, Vec<u8>)> {
        let differs = |&number: &usize| match (self.sectors.get(number), saved.sectors.get(number)) {
            (Some(ours), Some(theirs)) => !Arc::ptr_eq(ours, theirs) && ours.1 != theirs.1,
            _ => true,
        };
        let mut numbers: Vec<usize> = (0..self.sectors.len()).filter(differs).collect();
        numbers.sort_by_key(|&number| self.sectors[number].0);
        let offset = |number: usize| (number * DiskImage::SECTOR_BYTES) as u64;
        let trailer =
            (self.sectors.len() != saved.sectors.len()).then(|| (offset(self.sectors.len()), self.trailer.to_vec()));
        let sector = |number| (offset(number), self.read(number).map(u16::to_le_bytes).concat());
        trailer.into_iter().chain(numbers.into_iter().map(sector)).collect()
    }

    /// The length of its file.
    pub fn file_length(&self) -> u64 {
        (self.sectors.len() * DiskImage::SECTOR_BYTES + self.trailer.len()) as u64
    }
}
