//! The one place where users' files are read and written.

use std::fs::File;
use std::io::{BufWriter, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use encoding_rs::{Encoding, IBM866, UTF_16BE, UTF_16LE, WINDOWS_1252};
use tempfile::NamedTempFile;

/// The most that a kind of file may hold, in MiB.
#[derive(Clone, Copy)]
pub struct SizeLimit(pub u64);

/// The limit in MiB for a pipe or a device, which may have no end.
const STREAM_LIMIT: u64 = 256;

/// Links may form a circle, so only this many are followed.
const MAX_LINKS: usize = 40;

/// File name endings that stand for one format. Any other, such as `.txt` or `.dat`, may hold any text.
const FORMAT_ENDINGS: &str = "bmp csv doc docx eps gif gz htm html jpeg jpg json md mp4 odp ods odt parquet pdf png ppt pptx ps rtf svg tex \
                               tif tiff toml webm webp xls xlsx xml yaml yml zip";

/// Whether writing may replace a file that exists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    Keep,
    Replace,
}

impl Existing {
    /// The meaning of a command's `--force` flag.
    pub fn from_force(force: bool) -> Self {
        if force { Self::Replace } else { Self::Keep }
    }
}

/// Reads a text file, whatever its encoding and line ends.
pub fn read_text(path: &Path, limit: SizeLimit) -> Result<String> {
    let read = || {
        ensure!(!path.is_dir(), "it is a folder; name a file inside it");
        let file = File::open(path)?;
        ensure!(file.metadata()?.len() <= limit.0 << 20, too_large(limit));
        read_stream(file, if path.is_file() { limit } else { SizeLimit(limit.0.min(STREAM_LIMIT)) })
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// Reads a stream to its end, or to the limit if it has no end.
pub fn read_stream(stream: impl Read, SizeLimit(mebibytes): SizeLimit) -> Result<String> {
    let mut bytes = Vec::new();
    let read = stream.take((mebibytes << 20) + 1).read_to_end(&mut bytes)?;
    ensure!(read as u64 <= mebibytes << 20, too_large(SizeLimit(mebibytes)));
    decode(bytes)
}

fn too_large(SizeLimit(mebibytes): SizeLimit) -> String {
    format!("it is over the limit of {mebibytes} MiB; split it into parts")
}

/// Turns bytes into text with `\n` line ends and no byte-order mark.
pub fn decode(bytes: Vec<u8>) -> Result<String> {
    ensure!(
        !bytes.starts_with(b"version https://git-lfs"),
        "it is only a Git LFS pointer; fetch the real file with `git lfs pull`, or download it raw"
    );
    ensure!(!bytes.starts_with(b"PK\x03\x04"), "it is a zip archive or a workbook; save it as text or CSV");
    let text = match Encoding::for_bom(&bytes).map(|(marked, _)| marked).or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) => encoding.decode(&bytes).0.into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|error| decode_code_page(error.as_bytes())),
    };
    ensure!(!text.contains('\0'), "it is not text; save it as UTF-8 text");
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// Recognises UTF-16 without a byte-order mark: every second byte of ASCII text is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(2048)];
    let zeros = |start| head.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > even * 4 && odd > head.len() / 32 => Some(UTF_16LE),
        (even, odd) if even > odd * 4 && even > head.len() / 32 => Some(UTF_16BE),
        _ => None,
    }
}

/// Decodes text that is not Unicode. Digits are the same in every code page, so a wrong guess can only
/// spoil a title or a frame.
fn decode_code_page(bytes: &[u8]) -> String {
    // Every DOS code page keeps its line-drawing characters where IBM866 has them.
    let has_dos_frame = bytes.windows(3).any(|run| run == [0xc4; 3] || run == [0xcd; 3]);
    let encoding = if has_dos_frame { IBM866 } else { WINDOWS_1252 };
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

/// The ending of a file name, in lower case and without its dot. It is empty if there is none.
pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Refuses a name whose ending stands for a format that is not in `own`. `what` begins the error message.
pub fn ensure_ending(path: &Path, own: &[&str], what: &str) -> Result<()> {
    let ending = ending(path);
    let names_a_format = FORMAT_ENDINGS.split_whitespace().any(|known| known == ending);
    ensure!(
        !names_a_format || own.contains(&ending.as_str()),
        "{what}, not .{ending}; end the name in .{}",
        own[0]
    );
    Ok(())
}

/// Whether both paths lead to one file that exists.
pub fn is_same_file(first: &Path, second: &Path) -> bool {
    first.canonicalize().is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}

/// Checks that a command will be able to write `path`. Every command calls this before it starts to
/// work, so that a wrong path costs the user no time. `inputs` are the files that the command reads.
pub fn check_output(path: &Path, existing: Existing, inputs: &[&Path]) -> Result<()> {
    let name = path.display();
    let is_input = inputs.iter().any(|input| is_same_file(input, path));
    ensure!(!is_input, "{name} is this command's own input; choose another name");
    // The only sure test of a folder is to create a file in it. Dropping the file deletes it.
    temporary_file_beside(&link_target(path)).with_context(|| format!("cannot write {name}"))?;
    if existing == Existing::Keep && path.exists() {
        bail!("{name} exists; choose another name, or add --force to replace it");
    }
    Ok(())
}

/// Writes the whole file or nothing: a failure leaves what was there before. A file that is replaced keeps
/// its permissions, and a link to it stays a link.
pub fn write_atomically(path: &Path, contents: impl AsRef<[u8]>, existing: Existing) -> Result<()> {
    write_atomically_with(path, existing, |file| Ok(file.write_all(contents.as_ref())?))
}

/// Like [`write_atomically`], for contents that may be too large to hold in memory. `write` produces them.
pub fn write_atomically_with(
    path: &Path,
    existing: Existing,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    write_and_rename(&link_target(path), write, existing)
        .with_context(|| format!("cannot write {}", path.display()))
}

fn write_and_rename(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
    existing: Existing,
) -> Result<()> {
    let mut temporary = temporary_file_beside(path)?;
    let mut writer = BufWriter::new(temporary.as_file_mut());
    write(&mut writer)?;
    writer.flush()?;
    drop(writer);
    if let Ok(replaced) = path.metadata() {
        temporary.as_file().set_permissions(replaced.permissions())?;
    }
    temporary.as_file().sync_all()?;
    let renamed = match existing {
        Existing::Keep => temporary.persist_noclobber(path),
        Existing::Replace => temporary.persist(path),
    };
    match renamed.map_err(|failure| failure.error) {
        Ok(_) => Ok(()),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => bail!("it exists; choose another name"),
        Err(error) => Err(error.into()),
    }
}

/// Creates an empty file that can later be renamed to `path`, or says why there can be none.
fn temporary_file_beside(path: &Path) -> Result<NamedTempFile> {
    let folder = match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    };
    let names_a_folder = path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
    ensure!(folder.is_dir(), "there is no folder {}; create it or choose another", folder.display());
    ensure!(!names_a_folder, "it is a folder; add a file name");
    match path.metadata() {
        Ok(metadata) => ensure!(metadata.is_file(), "it is not a regular file; choose another name"),
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        Err(error) => bail!("{}; choose another name", error.kind()),
    }
    #[cfg_attr(not(unix), expect(unused_mut, reason = "only Unix has a mode to set"))]
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.tempfile_in(folder).map_err(|error| anyhow!("{}; choose another folder", error.kind()))
}

/// Where a symbolic link leads, even if nothing is there yet. Any other path is returned as it is.
fn link_target(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let (Some(folder), Ok(target)) = (path.parent(), path.read_link()) else { break };
        path = folder.join(target);
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        for bytes in [
            "\u{feff}é 1\r\n2".into(),
            b"\xe9 1\r2".to_vec(),
            utf16("\u{feff}é 1\n2", u16::to_be_bytes),
            utf16("é 1\r\n2", u16::to_le_bytes),
        ] {
            assert_eq!(decode(bytes).unwrap(), "é 1\n2");
        }
        assert_eq!(decode(b"\xc4\xc4\xc4\xb3".to_vec()).unwrap(), "───│");
    }

    #[test]
    fn endless_input_is_refused() {
        let error = read_stream(std::io::repeat(b'1'), SizeLimit(1)).unwrap_err();
        assert!(error.to_string().contains("limit of 1 MiB"));
    }

    #[cfg(unix)]
    #[test]
    fn a_replaced_file_keeps_its_link_and_its_permissions() {
        use std::os::unix::fs::PermissionsExt;
        let folder = tempfile::tempdir().unwrap();
        let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
        std::os::unix::fs::symlink("file", &link).unwrap();
        write_atomically(&link, "first", Existing::Keep).unwrap();
        std::fs::set_permissions(&file, PermissionsExt::from_mode(0o600)).unwrap();
        write_atomically(&link, "second", Existing::Replace).unwrap();
        assert!(link.is_symlink() && std::fs::read_to_string(&file).unwrap() == "second");
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    }

    #[test]
    fn an_output_that_cannot_be_written_is_refused_in_advance() {
        let folder = tempfile::tempdir().unwrap();
        let input = folder.path().join("input");
        std::fs::write(&input, "").unwrap();
        std::fs::write(folder.path().join("old"), "").unwrap();
        let check = |name: &str, existing| check_output(&folder.path().join(name), existing, &[&input]);
        for (name, existing, cause) in [
            ("missing/new", Existing::Replace, "there is no folder"),
            ("input/new", Existing::Replace, "there is no folder"),
            ("new/", Existing::Replace, "it is a folder"),
            (".", Existing::Keep, "it is a folder"),
            ("input", Existing::Replace, "own input"),
            ("old", Existing::Keep, "--force"),
            (&"n".repeat(300), Existing::Keep, "choose another name"),
        ] {
            let error = format!("{:#}", check(name, existing).unwrap_err());
            assert!(error.contains(cause), "{name}: {error}");
        }
        check("old", Existing::Replace).unwrap();
        check("new", Existing::Keep).unwrap();
        assert_eq!(folder.path().read_dir().unwrap().count(), 2, "the check leaves no file behind");
    }

    #[test]
    fn a_file_is_replaced_only_when_asked() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("kept");
        write_atomically(&path, "first", Existing::Keep).unwrap();
        let refusal = write_atomically(&path, "second", Existing::Keep).unwrap_err();
        assert!(format!("{refusal:#}").contains("it exists"));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "first");
        write_atomically(&path, "third", Existing::Replace).unwrap();
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "third");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1, "no temporary file is left behind");
    }
}
