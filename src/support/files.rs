//! The one place where users' files are read and written.

use std::fs::File;
use std::io::{ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use encoding_rs::{Encoding, IBM866, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The most that a kind of file may hold, in MiB.
#[derive(Clone, Copy)]
pub struct SizeLimit(pub u64);

/// A pipe or a device may have no end, so it gets less than a file does.
const STREAM_LIMIT: u64 = 256;

/// Endings that promise a format. Any other, such as `.txt` or `.dat`, may hold any text.
const TELLING_ENDINGS: &str = "bmp csv doc docx eps gif gz htm html jpeg jpg json md mp4 odp ods odt parquet pdf png ppt pptx ps rtf svg tex \
                               tif tiff toml webm webp xls xlsx xml yaml yml zip";

/// Whether writing may replace a file that exists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    Keep,
    Replace,
}

/// Reads a text file, whatever its encoding and line ends.
pub fn read_text(path: &Path, limit: SizeLimit) -> Result<String> {
    let read = || {
        ensure!(!path.is_dir(), "it is a folder; name a file inside it");
        let file = File::open(path)?;
        ensure!(file.metadata()?.len() <= limit.0 << 20, over(limit));
        read_stream(file, if path.is_file() { limit } else { SizeLimit(limit.0.min(STREAM_LIMIT)) })
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// Reads a stream to its end, or to the limit if it has no end.
pub fn read_stream(stream: impl Read, SizeLimit(mebibytes): SizeLimit) -> Result<String> {
    let mut bytes = Vec::new();
    let read = stream.take((mebibytes << 20) + 1).read_to_end(&mut bytes)?;
    ensure!(read as u64 <= mebibytes << 20, over(SizeLimit(mebibytes)));
    decode(bytes)
}

fn over(SizeLimit(mebibytes): SizeLimit) -> String {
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

/// UTF-16 gives itself away by the zero half of each ASCII character.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(2048)];
    let zeros = |start| head.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > even * 4 && odd > head.len() / 32 => Some(UTF_16LE),
        (even, odd) if even > odd * 4 && even > head.len() / 32 => Some(UTF_16BE),
        _ => None,
    }
}

/// Cells are ASCII in every code page, so a wrong guess can only garble a title or a frame.
fn decode_code_page(bytes: &[u8]) -> String {
    // Every DOS code page keeps its line-drawing characters where IBM866 has them.
    let has_dos_frame = bytes.windows(3).any(|run| run == [0xc4; 3] || run == [0xcd; 3]);
    let encoding = if has_dos_frame { IBM866 } else { WINDOWS_1252 };
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

/// In small letters; empty if there is none.
pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Refuses a name whose ending promises another format than one of `own`. `what` says which is written.
pub fn ensure_ending(path: &Path, own: &[&str], what: &str) -> Result<()> {
    let ending = ending(path);
    let is_false = TELLING_ENDINGS.split_whitespace().any(|telling| telling == ending)
        && !own.contains(&ending.as_str());
    ensure!(!is_false, "{what}, not .{ending}; end the name in .{}", own[0]);
    Ok(())
}

pub fn is_same_file(first: &Path, second: &Path) -> bool {
    first.canonicalize().is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}

/// Where a symbolic link leads, even if nothing is there yet.
fn followed(path: &Path) -> PathBuf {
    let onward = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), onward).take(40).last().unwrap_or_default()
}

/// Writes the whole file or nothing: a failure leaves what was there before. A file that is replaced keeps
/// its permissions, and a link to it stays a link.
pub fn write_atomically(path: &Path, contents: impl AsRef<[u8]>, existing: Existing) -> Result<()> {
    let write = || {
        let path = &followed(path);
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        ensure!(folder.is_dir(), "there is no folder {}; create it or choose another", folder.display());
        ensure!(!path.is_dir(), "it is a folder; add a file name");
        ensure!(path.is_file() || !path.exists(), "it is not a regular file; choose another name");
        #[cfg_attr(not(unix), expect(unused_mut, reason = "only Unix has a mode to set"))]
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut draft = builder.tempfile_in(folder).map_err(|error| anyhow!("{}", error.kind()))?;
        draft.as_file_mut().write_all(contents.as_ref())?;
        if let Ok(replaced) = path.metadata() {
            draft.as_file().set_permissions(replaced.permissions())?;
        }
        draft.as_file().sync_all()?;
        let placed = match existing {
            Existing::Keep => draft.persist_noclobber(path),
            Existing::Replace => draft.persist(path),
        };
        match placed.map_err(|failure| failure.error) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => bail!("it exists; choose another name"),
            placed => Ok(placed.map(drop)?),
        }
    };
    write().with_context(|| format!("cannot write {}", path.display()))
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
    fn a_file_is_replaced_only_when_asked() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("kept");
        write_atomically(&path, "first", Existing::Keep).unwrap();
        let refusal = write_atomically(&path, "second", Existing::Keep).unwrap_err();
        assert!(format!("{refusal:#}").contains("it exists"));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "first");
        write_atomically(&path, "third", Existing::Replace).unwrap();
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "third");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1, "no draft is left behind");
    }
}
