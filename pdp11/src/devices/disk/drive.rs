//! An RK05 drive: its disk image, and where its heads and sectors are at a given time.

use emu_machine::{DiskImage, Nanos};

pub(super) const CYLINDERS: u16 = 203;
pub(super) const SECTORS: u16 = 12;
/// Two surfaces.
const DISK_BYTES: usize = CYLINDERS as usize * 2 * SECTORS as usize * DiskImage::SECTOR_BYTES;

/// 1500 turns a minute.
const SECTOR_TIME: Nanos = Nanos(40_000_000 / SECTORS as u64);
const SHORTEST_SEEK: Nanos = Nanos::millis(10);
const LONGEST_SEEK: Nanos = Nanos::millis(85);

/// Why a file is not an RK05 image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DiskError {
    /// It is not whole sectors, or has too many.
    #[error("it has {0} bytes; an RK05 image is whole blocks of 512, up to {DISK_BYTES} bytes")]
    Size(usize),
    /// It has to be unpacked first.
    #[error("it is compressed with {0}; unpack it first")]
    Compressed(&'static str),
}

/// Reads a disk image. The file may end before the last block, or have SIMH's label after it.
pub fn read_disk_image(file: &[u8]) -> Result<DiskImage, DiskError> {
    let label = file.len().checked_sub(DiskImage::SECTOR_BYTES).filter(|&at| file[at..].starts_with(b"simh"));
    let (image, trailer) = file.split_at(label.unwrap_or(file.len()));
    if !image.is_empty() && image.len() <= DISK_BYTES && image.len().is_multiple_of(DiskImage::SECTOR_BYTES) {
        return Ok(DiskImage::new(image, trailer));
    }
    let marks: [(&[u8], _); 4] =
        [(b"\x28\xb5\x2f\xfd", "zstd"), (b"\x1f\x8b", "gzip"), (b"PK\x03\x04", "zip"), (b"BZh", "bzip2")];
    Err(marks
        .into_iter()
        .find(|mark| file.starts_with(mark.0))
        .map_or(DiskError::Size(file.len()), |mark| DiskError::Compressed(mark.1)))
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Drive {
    cylinder: u16,
    /// When the heads come to rest there.
    pub(super) settles: Nanos,
    /// It will report to the controller when the heads have settled.
    pub(super) is_seeking: bool,
    pub(super) is_write_locked: bool,
}

impl Drive {
    /// Sends the heads to a cylinder. The time grows as the root of the distance, which gives DEC's
    /// shortest and longest times and an average near its 50 ms.
    pub(super) fn move_to(&mut self, cylinder: u16, now: Nanos) {
        let time = u64::from(self.cylinder.abs_diff(cylinder)).checked_sub(1).map_or(Nanos(0), |further| {
            let thousandths = (further * 1_000_000 / u64::from(CYLINDERS - 2)).isqrt();
            SHORTEST_SEEK + Nanos((LONGEST_SEEK - SHORTEST_SEEK).0 * thousandths / 1000)
        });
        (self.cylinder, self.settles) = (cylinder, self.settles.max(now) + time);
    }

    /// When the whole of a sector will next have passed the heads, beginning no sooner than `from`.
    pub(super) fn sector_ends(&self, sector: u16, from: Nanos) -> Nanos {
        let (first, sectors) = (self.settles.max(from).0.div_ceil(SECTOR_TIME.0), u64::from(SECTORS));
        Nanos((first + (u64::from(sector) + sectors - first % sectors) % sectors + 1) * SECTOR_TIME.0)
    }
}

/// The sector under the heads.
pub(super) fn sector_at(now: Nanos) -> u16 {
    (now.0 / SECTOR_TIME.0 % u64::from(SECTORS)) as u16
}
