//! Names of files that are open already, such as `/dev/stdout` and `/dev/fd/3`.
//!
//! Whoever opened such a file has chosen where the output goes in it, as with `>> log`. To replace it, or to open it
//! afresh, would lose what it holds.

use std::fs::File;
use std::io;
use std::path::Path;

pub(crate) enum Descriptor {
    Own(i32),
    /// That of another process, such as the shell's `/proc/$$/fd/1`.
    Foreign,
}

impl Descriptor {
    /// The one that `path` names, if any. Its folder must be canonical.
    pub fn at(path: &Path) -> Option<Self> {
        let (folder, number) = (path.parent()?, path.file_name()?.to_str()?.parse().ok()?);
        if folder == "/dev/fd" {
            Some(Self::Own(number))
        } else if folder.starts_with("/proc") && folder.ends_with("fd") {
            let is_own = Path::new("/proc/self").canonicalize().is_ok_and(|own| folder.starts_with(own));
            Some(if is_own { Self::Own(number) } else { Self::Foreign })
        } else {
            None
        }
    }

    /// Opens it for writing. `path` is its name.
    pub fn open(&self, path: &Path) -> io::Result<File> {
        match *self {
            // Other systems duplicate a descriptor when its name is opened.
            #[cfg(target_os = "linux")]
            Self::Own(number) => duplicate(number),
            _ => File::options().append(true).open(path),
        }
    }
}

/// The copy shares its position with the original, so what the shell writes next comes after the output.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn duplicate(number: i32) -> io::Result<File> {
    use std::os::fd::FromRawFd;

    // SAFETY: these commands take no pointer and change nothing. They return -1 for a number that is not open.
    let [flags, status] = [libc::F_GETFD, libc::F_GETFL].map(|ask| unsafe { libc::fcntl(number, ask) });
    // What this process has opened for itself is closed on exec, and what it has inherited cannot have been.
    if flags < 0 || flags & libc::FD_CLOEXEC != 0 || status & libc::O_ACCMODE == libc::O_RDONLY {
        return Err(io::Error::other(format!("descriptor {number} is not open for writing")));
    }
    // SAFETY: this command takes no pointer, and leaves the original open.
    match unsafe { libc::fcntl(number, libc::F_DUPFD_CLOEXEC, 3) } {
        -1 => Err(io::Error::last_os_error()),
        // SAFETY: the copy is open, and nothing else owns it.
        copy => Ok(unsafe { File::from_raw_fd(copy) }),
    }
}
