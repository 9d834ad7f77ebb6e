//! Writes a file whole or not at all.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::Error;

const BUFFER: usize = 1 << 16;

/// Refuses, before the work is done, a `path` that cannot be written or that is the `input` itself.
pub fn check_writable(path: &Path, input: &Path) -> Result<(), Error> {
    check_ending(path)?;
    let cause = if place(path).is_some_and(|path| place(input) == Some(path)) {
        "writing it would replace its own input"
    } else if path.is_dir() {
        "this is a folder"
    } else if path.parent().is_some_and(|folder| folder != "" && !folder.is_dir()) {
        "its folder does not exist"
    } else {
        return Ok(());
    };
    Err(Error::bad(cause).in_file(path))
}

/// The one name of a file, which need not exist yet.
fn place(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok().filter(|_| path != "-")?;
    path.canonicalize().ok().or_else(|| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
}

fn check_ending(path: &Path) -> Result<(), Error> {
    match path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz")) {
        true => Err(Error::bad("preflow does not write gzip; pipe `--output -` through gzip").in_file(path)),
        false => Ok(()),
    }
}

/// Gives `write` a new file, which replaces `path` only once it is complete and on disk. A path that
/// cannot be replaced, such as a pipe or `-` for standard output, is written directly.
pub fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&mut dyn Write>) -> Result<(), Error>,
) -> Result<(), Error> {
    let fill = |file: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(BUFFER, file);
        write(&mut out)?;
        Ok(out.flush()?)
    };
    if path == "-" {
        return fill(&mut std::io::stdout().lock());
    }
    check_ending(path)?;
    replace(path, fill).map_err(|error| error.in_file(path))
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> Result<(), Error>) -> Result<(), Error> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&mut File::create(path)?);
    }
    // A link stays a link: its target is what gets replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    let mut file =
        tempfile::Builder::new().prefix(".preflow-").make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    fill(file.as_file_mut())?;
    file.as_file().sync_all()?;
    file.persist(&path).map_err(|failure| failure.error)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        write_whole(&path, |out| Ok(out.write_all(b"old")?)).unwrap();
        let failed = write_whole(&path, |out| {
            out.write_all(&[0; 3 * BUFFER])?;
            Err(Error::bad("no space"))
        });
        assert!(failed.unwrap_err().to_string().ends_with("out: no space"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
