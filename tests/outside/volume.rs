//! RT-11 disks, to carry files to and from DEC's programs.

use crate::common::Folder;
use std::collections::BTreeMap;
use std::ops::Range;

const BLOCK: usize = 512;
const BLOCKS: usize = 4800;
/// The directory has two blocks to a segment, from block 6.
const SEGMENTS: usize = 20;
const ALPHABET: &[u8] = b" ABCDEFGHIJKLMNOPQRSTUVWXYZ$.%0123456789";
const PERMANENT: usize = 0o2000;
const EMPTY: usize = 0o1000;
const END: usize = 0o4000;

pub(crate) type Files = BTreeMap<String, Vec<u8>>;

/// Text as RT-11 keeps it.
pub(crate) fn text(text: &str) -> Vec<u8> {
    let ascii =
        |line: &str| line.chars().map(|each| if each.is_ascii() { each as u8 } else { b'?' }).collect::<Vec<_>>();
    text.lines().flat_map(|line| [ascii(line), b"\r\n".into()].concat()).collect()
}

/// An RK05 that holds these files, with names such as `TEST.MAC`.
pub(crate) fn make(files: &Files) -> Vec<u8> {
    let mut disk = vec![0; BLOCKS * BLOCK];
    let (mut entries, mut block) = (Vec::new(), 6 + 2 * SEGMENTS);
    for (name, bytes) in files {
        let (stem, ending) = name.split_once('.').unwrap();
        let codes = format!("{stem:6}{ending:3}").into_bytes();
        let word = |at: usize| {
            codes[at..at + 3]
                .iter()
                .fold(0, |word, code| word * 40 + ALPHABET.iter().position(|known| known == code).unwrap())
        };
        disk[block * BLOCK..][..bytes.len()].copy_from_slice(bytes);
        entries.push((block, [PERMANENT, word(0), word(3), word(6), bytes.len().div_ceil(BLOCK), 0, 0]));
        block += bytes.len().div_ceil(BLOCK);
    }
    entries.push((block, [EMPTY, 0, 0, 0, BLOCKS - block, 0, 0]));
    let used = entries.len().div_ceil(40);
    for (index, some) in entries.chunks(40).enumerate() {
        let header = [SEGMENTS, if index + 1 < used { index + 2 } else { 0 }, used, 0, some[0].0];
        let words = header.into_iter().chain(some.iter().flat_map(|entry| entry.1)).chain([END]);
        let bytes: Vec<u8> = words.flat_map(|word| (word as u16).to_le_bytes()).collect();
        disk[(6 + 2 * index) * BLOCK..][..bytes.len()].copy_from_slice(&bytes);
    }
    disk
}

/// Where each file is on a disk.
fn directory(disk: &[u8]) -> BTreeMap<String, Range<usize>> {
    let word = |at: usize| usize::from(u16::from_le_bytes([disk[at], disk[at + 1]]));
    let three = |at| [1600, 40, 1].map(|place| char::from(ALPHABET[word(at) / place % 40])).iter().collect::<String>();
    let (mut found, mut segment) = (BTreeMap::new(), 1);
    while segment != 0 {
        let header = (4 + 2 * segment) * BLOCK;
        let mut start = word(header + 8) * BLOCK;
        for entry in (header + 10..).step_by(14 + word(header + 6)).take_while(|&entry| word(entry) & END == 0) {
            let end = start + word(entry + 8) * BLOCK;
            if word(entry) & PERMANENT != 0 {
                found.insert(
                    format!("{}.{}", (three(entry + 2) + &three(entry + 4)).trim(), three(entry + 6).trim()),
                    start..end,
                );
            }
            start = end;
        }
        segment = word(header + 2);
    }
    found
}

pub(crate) fn files(disk: &[u8]) -> Files {
    directory(disk).into_iter().map(|(name, place)| (name, disk[place].into())).collect()
}

/// The disk of RT-11 V5, with other commands in its start-up files. Each monitor has a file of its own.
pub(crate) fn system_disk(start_up: &[(&str, &str)]) -> Vec<u8> {
    let mut system = crate::contents("rk5.dsk");
    for (name, commands) in start_up {
        let place = directory(&system)[*name].clone();
        let mut instead = text(commands);
        instead.resize(place.len(), 0);
        system[place].copy_from_slice(&instead);
    }
    system
}

/// Gives commands to RT-11 V5 under SIMH, with `given` on its default disk. Gives what was printed,
/// and what is on that disk afterwards.
pub(crate) fn under_rt11(mut given: Files, commands: &str) -> (String, Files) {
    let system = system_disk(&[("STARTF.COM", "SET ERROR NONE\nASSIGN RK1 DK\nASSIGN RK2 WF\n@GO")]);
    // A HALT hands control back to SIMH.
    given.insert("GO.COM".into(), text(&format!("{commands}\nD 1000=0\nSTART 1000")));

    let folder = Folder::with("system", system);
    folder.write("work", make(&given));
    folder.write("scratch", make(&Files::new()));
    let script = folder.write(
        "run.ini",
        "set cpu 11/45\nset cpu 256k\nattach rk0 system\nattach rk1 work\nattach rk2 scratch\nboot rk0\nquit\n",
    );
    let mut command = std::process::Command::new("pdp11");
    command.arg(script).current_dir(folder.root());
    let printed = rexpect::session::spawn_command(command, Some(600_000)).unwrap().exp_eof().unwrap();
    (printed.replace('\r', ""), files(&std::fs::read(folder.path("work")).unwrap()))
}
