//! Has cargo notice when a bundled program is added or removed.

fn main() {
    println!("cargo::rerun-if-changed=.");
}
