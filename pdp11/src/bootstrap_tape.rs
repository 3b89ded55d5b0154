//! Tapes in bootstrap format, such as DEC's absolute loader.
//!
//! The bootstrap is fourteen words that an operator keyed in at the top of memory. It stores each frame in the last
//! 400 bytes of memory, at an offset that it keeps in one of its own instructions and then adds one to. So a tape
//! steers the bootstrap by writing over it:
//!
//! | frames | effect |
//! |---|---|
//! | 351, many times | leader, which leaves the offset at 352, its own place |
//! | one frame | one less than the offset of the program |
//! | the program | it reaches as far as the bootstrap, at offset 344 |
//! | 301 035 026 000 302 025 | the bootstrap's first three words, unchanged |
//! | 373 | sends the next frame into the bootstrap's last branch |
//! | one frame | the distance of that branch, which starts the program |

use emu_machine::{Address, Image, Register};

const LEADER: u8 = 0o351;
const BOOTSTRAP_OFFSET: usize = 0o344;
const BRANCH_OFFSET: u8 = 0o374;
const ENDING: [u8; 7] = [0o301, 0o035, 0o026, 0o000, 0o302, 0o025, BRANCH_OFFSET - 1];
const READER_STATUS: u16 = 0o177550;

/// The program on a tape in bootstrap format.
#[derive(Clone, Debug)]
pub struct BootstrapTape<'a> {
    program: &'a [u8],
    branch: u8,
    /// The frames that the bootstrap leaves unread.
    pub rest: &'a [u8],
}

/// A tape begins as one in bootstrap format does, and does not end so.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "it has the leader of a tape in bootstrap format, but the frames 301 035 026 000 302 025 373 that end such a tape \
     are not where they should be; frames have been lost, added or misread"
)]
pub struct DamagedBootstrapTape;

impl BootstrapTape<'_> {
    /// Reads a tape. Gives `None` if it has no leader of 351s.
    pub fn read(tape: &[u8]) -> Option<Result<BootstrapTape<'_>, DamagedBootstrapTape>> {
        // The operator put the leader under the read head, so blank tape before it was never read.
        let tape = &tape[tape.iter().position(|&frame| frame != 0).filter(|&at| tape[at] == LEADER)?..];
        let found = || {
            let (&offset, rest) = tape[tape.iter().position(|&frame| frame != LEADER)?..].split_first()?;
            let (program, rest) = rest.split_at_checked(BOOTSTRAP_OFFSET.checked_sub(usize::from(offset) + 1)?)?;
            let (&branch, rest) = rest.strip_prefix(&ENDING)?.split_first()?;
            Some(BootstrapTape { program, branch, rest })
        };
        Some(found().ok_or(DamagedBootstrapTape))
    }

    /// Memory and registers as the bootstrap leaves them, if memory ends just before `top`.
    pub fn image(&self, top: Address) -> Image {
        let base = top.0.wrapping_sub(0o400);
        let bootstrap = [
            [0o016701, 0o26].as_slice(),               // MOV DEVICE,R1
            &[0o012702, u16::from(BRANCH_OFFSET) + 1], // MOV #OFFSET,R2
            &[0o005211],                               // INC (R1)
            &[0o105711, 0o100376],                     // TSTB (R1), until the frame has come
            &[0o116162, 2, base],                      // MOVB 2(R1),BASE(R2)
            &[0o005267, 0o177756],                     // INC OFFSET
            &[0o000400 | u16::from(self.branch)],      // BR
            &[READER_STATUS],                          // DEVICE
        ];
        let bytes = self.program.iter().copied().chain(bootstrap.concat().into_iter().flat_map(u16::to_le_bytes));
        let first = Address(base).plus((BOOTSTRAP_OFFSET - self.program.len()) as u16);
        let mut image = Image::default();
        (0..).zip(bytes).for_each(|(index, byte)| image.push(first.plus(index), byte.into()));
        let after_branch = Address(base).plus(u16::from(BRANCH_OFFSET) + 2);
        image.start = Some(after_branch.plus((2 * i16::from(self.branch as i8)) as u16));
        image.presets.registers =
            vec![(Register::General(1), READER_STATUS), (Register::General(2), BRANCH_OFFSET.into())];
        image
    }
}
