//! Rebuilds when a file is added to an embedded folder, which `include_dir` cannot notice by itself.

fn main() {
    for folder in ["puzzles", "presets", "assets/lessons", "assets/experiments"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
