//! The state between two rounds, in a file for each rank. `docs/cluster.md` has the layout.
//!
//! A checkpoint is complete once every rank has written its file. Only then are the older ones deleted, so
//! whenever a rank dies, there is a round that all of them have.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use preflow_formats::{Error, Listener, sealed};

use crate::peers::{Peers, exchange};
use crate::region::Region;
use crate::spool::disk_error;

const MAGIC: &[u8; 16] = b"preflow regions\n";
/// Every release reads all earlier versions.
const VERSION: u32 = 1;

pub struct Checkpoints {
    folder: PathBuf,
    every: Duration,
    fingerprint: u64,
    last: Instant,
}

impl Checkpoints {
    /// A later try counts in other units, so it has a folder of its own.
    pub fn new(folder: &Path, earlier_tries: usize, every: Duration, fingerprint: u64) -> Self {
        let folder = if earlier_tries == 0 {
            folder.into()
        } else {
            folder.join(format!("try-{}", earlier_tries + 1))
        };
        Self { folder, every, fingerprint, last: Instant::now() }
    }

    pub fn is_due(&self) -> bool {
        self.last.elapsed() >= self.every
    }

    fn path(&self, rank: usize, round: u64) -> PathBuf {
        self.folder.join(format!("rank-{rank}-round-{round}"))
    }

    fn rounds(&self, rank: usize) -> io::Result<Vec<u64>> {
        let prefix = format!("rank-{rank}-round-");
        let round = |entry: fs::DirEntry| entry.file_name().to_str()?.strip_prefix(&prefix)?.parse().ok();
        fs::read_dir(&self.folder)?.filter_map(|entry| entry.map(round).transpose()).collect()
    }

    fn header(&self, ranks: usize) -> Vec<u8> {
        [&MAGIC[..], &VERSION.to_le_bytes(), &(ranks as u32).to_le_bytes(), &self.fingerprint.to_le_bytes()]
            .concat()
    }

    pub fn save(&mut self, regions: &[Region], round: u64, peers: &mut dyn Peers) -> Result<(), Error> {
        self.write(regions, round, peers).map_err(|error| disk_error(&self.folder, error))?;
        exchange(peers, Vec::new(), Vec::new());
        self.keep_only(peers.rank(), Some(round))?;
        self.last = Instant::now();
        Ok(())
    }

    fn keep_only(&self, rank: usize, round: Option<u64>) -> Result<(), Error> {
        let mut others = self
            .rounds(rank)
            .map_err(|error| disk_error(&self.folder, error))?
            .into_iter()
            .filter(|&other| Some(other) != round);
        others
            .try_for_each(|other| fs::remove_file(self.path(rank, other)))
            .map_err(|error| disk_error(&self.folder, error))
    }

    fn write(&self, regions: &[Region], round: u64, peers: &dyn Peers) -> io::Result<()> {
        // One name for each rank, so that crashes do not pile up unfinished files.
        let unfinished = self.folder.join(format!("rank-{}-unfinished", peers.rank()));
        let mut file = File::create(&unfinished)?;
        sealed::write(
            &self.header(peers.ranks()),
            regions.iter().flat_map(|region| region.state()),
            &mut file,
        )?;
        file.sync_all()?;
        fs::rename(unfinished, self.path(peers.rank(), round))?;
        // The new name must be on disk before the old file goes. Not every system can open a folder.
        File::open(&self.folder).map_or(Ok(()), |folder| folder.sync_all())
    }

    /// Loads the last checkpoint that every rank has, and returns its round, or 0.
    pub fn resume(
        &self,
        regions: &mut [Region],
        peers: &mut dyn Peers,
        listener: &dyn Listener,
    ) -> Result<u64, Error> {
        let listed = fs::create_dir_all(&self.folder).and_then(|()| self.rounds(peers.rank()));
        let mut own = Vec::new();
        for round in listed.map_err(|error| disk_error(&self.folder, error))? {
            let path = self.path(peers.rank(), round);
            self.check(&path, peers.ranks()).map_err(|error| error.in_file(&path))?;
            own.push(round.into());
        }
        let (_, all) = exchange(peers, own, Vec::new());
        let round = all[0]
            .iter()
            .filter(|round| all.iter().all(|rounds| rounds.contains(round)))
            .max()
            .map(|&round| round as u64);
        // A file that only some ranks wrote must not be paired with one that a later run writes.
        self.keep_only(peers.rank(), round)?;
        exchange(peers, Vec::new(), Vec::new());
        let Some(round) = round else { return Ok(0) };
        let path = self.path(peers.rank(), round);
        restore(&path, regions).map_err(|error| Error::from(error).in_file(&path))?;
        listener.notice(&format!("going on from the checkpoint of round {round}"));
        Ok(round)
    }

    fn check(&self, path: &Path, ranks: usize) -> Result<(), Error> {
        let refuse =
            |cause: &str| Err(Error::bad(format_args!("{cause}; remove it, or name another folder")));
        let (reader, expected) = (open(path)?, self.header(ranks));
        let header = reader.header.clone();
        match reader.finish()? && header.starts_with(MAGIC) {
            false => refuse("the checkpoint is damaged"),
            true if header[..20] != expected[..20] => {
                refuse("the checkpoint has a later format version than this preflow reads")
            }
            true if header != expected => refuse(
                "the checkpoint belongs to another network, other terminals or other regions, or to another number of ranks",
            ),
            true => Ok(()),
        }
    }
}

fn open(path: &Path) -> io::Result<sealed::Reader<File>> {
    let file = File::open(path)?;
    let len = file.metadata()?.len();
    sealed::Reader::new(file, len)
}

fn restore(path: &Path, regions: &mut [Region]) -> io::Result<()> {
    let mut numbers = open(path)?;
    regions.iter_mut().for_each(|region| region.restore(&mut numbers));
    numbers.finish()?.then_some(()).ok_or_else(|| io::Error::other("it has changed while it was being read"))
}
