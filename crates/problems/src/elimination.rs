//! Which teams of a league can no longer finish first.

use preflow::{Cut, Network, Solver};

use crate::Error;

/// One row of the standings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Team {
    wins: u32,
    left: u32,
    against: Vec<u32>,
}

impl Team {
    /// A team with so many `wins` and games `left`. Of those, `against[i]` are against team `i`, and any
    /// others against teams outside the table.
    pub fn new(wins: u32, left: u32, against: Vec<u32>) -> Self {
        Self { wins, left, against }
    }

    fn best(&self) -> u64 {
        u64::from(self.wins) + u64::from(self.left)
    }
}

/// Why a team cannot finish first: however its rivals' games among themselves end, they share out
/// `rival_wins`, and that is more than `most_wins` for each.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Elimination {
    /// The team.
    pub team: usize,
    /// Its wins if it never loses again.
    pub most_wins: u64,
    /// The rivals, ascending.
    pub rivals: Vec<usize>,
    /// Their wins so far, and their games against each other.
    pub rival_wins: u64,
}

/// Finds the teams that cannot finish with the most wins, not even in a tie. They ascend. Each game
/// has one winner.
///
/// # Errors
///
/// Games that two teams count differently, that a team plays against itself, or that exceed its games left.
///
/// # Example
///
/// ```
/// use preflow_problems::{Team, eliminated};
///
/// // The third can reach 5, but one of the others will have 6.
/// let teams = [Team::new(5, 1, vec![0, 1, 0]), Team::new(5, 1, vec![1, 0, 0]), Team::new(3, 2, vec![0; 3])];
/// let out = eliminated(&preflow::Solver::new(), &teams)?;
/// assert_eq!((out.len(), out[0].team, &out[0].rivals[..]), (1, 2, &[0, 1][..]));
/// # Ok::<(), preflow_problems::Error>(())
/// ```
pub fn eliminated(solver: &Solver, teams: &[Team]) -> Result<Vec<Elimination>, Error> {
    check(teams)?;
    let mut by_hope: Vec<_> = (0..teams.len()).collect();
    by_hope.sort_by_key(|&team| teams[team].best());
    let (solver, mut eliminated) = (solver.clone().cut(Cut::Smallest), Vec::new());
    // If a team can finish first, so can every team that can reach as many wins.
    for team in by_hope {
        let (most_wins, rivals) = (teams[team].best(), rivals(&solver, teams, team)?);
        if rivals.is_empty() {
            break;
        }
        let games = |&one: &usize| {
            rivals.iter().filter(move |&&other| other < one).map(move |&other| teams[one].against[other])
        };
        let rival_wins = rivals
            .iter()
            .flat_map(games)
            .chain(rivals.iter().map(|&rival| teams[rival].wins))
            .map(u64::from)
            .sum();
        eliminated.push(Elimination { team, most_wins, rivals, rival_wins });
    }
    eliminated.sort_by_key(|elimination| elimination.team);
    Ok(eliminated)
}

fn check(teams: &[Team]) -> Result<(), Error> {
    for (index, Team { left, against, .. }) in teams.iter().enumerate() {
        let refuse = |cause: &str| Err(Error::Input(format!("team {index} {cause}")));
        if against.len() != teams.len() {
            return refuse(&format!("lists games against {} teams, and not {}", against.len(), teams.len()));
        } else if against[index] > 0 {
            return refuse("has games against itself");
        } else if against.iter().map(|&games| u64::from(games)).sum::<u64>() > u64::from(*left) {
            return refuse("has more games against the others than it has left");
        } else if let Some(other) = (0..index).find(|&other| against[other] != teams[other].against[index]) {
            return refuse(&format!("and team {other} count their games against each other differently"));
        }
    }
    Ok(())
}

/// Each game is first given to its later team, and a flow hands wins on to opponents until nobody
/// has too many. Those who are stuck with some are the proof.
fn rivals(solver: &Solver, teams: &[Team], hopeful: usize) -> Result<Vec<usize>, Error> {
    let (most, source, sink) = (teams[hopeful].best(), teams.len(), teams.len() + 1);
    let leader = (0..teams.len()).rev().max_by_key(|&team| teams[team].wins);
    if let Some(leader) = leader.filter(|&leader| u64::from(teams[leader].wins) > most) {
        return Ok(vec![leader]);
    }
    let mut builder = Network::builder(sink + 1);
    for (team, Team { wins, against, .. }) in teams.iter().enumerate().filter(|&(team, _)| team != hopeful) {
        let mut wins = u64::from(*wins);
        for other in (0..team).filter(|&other| other != hopeful && against[other] > 0) {
            builder.add_arc(team, other, u64::from(against[other]));
            wins += u64::from(against[other]);
        }
        let (tail, head) = if wins > most { (source, team) } else { (team, sink) };
        builder.add_arc(tail, head, wins.abs_diff(most));
    }
    let solution = solver.solve(&builder.build()?, source, sink)?;
    Ok(solution.min_cut().source_side().filter(|&team| team != source).collect())
}
