use preflow::Solver;
use preflow_problems::{Error, Team, eliminated};

use crate::{cases, subsets};

#[test]
fn a_team_is_eliminated_if_no_season_lets_it_finish_first() {
    cases(1000, |rng, solver| {
        let count = rng.usize(1..6);
        let games: Vec<_> = (0..rng.usize(0..10))
            .map(|_| [rng.usize(0..count), rng.usize(0..count)])
            .filter(|[a, b]| a != b)
            .collect();
        let (wins, outside): (Vec<_>, Vec<_>) = (0..count).map(|_| (rng.u32(0..4), rng.u32(0..2))).unzip();
        let between = |a, b| games.iter().filter(|game| **game == [a, b] || **game == [b, a]).count() as u32;
        let left = |a: usize| outside[a] + (0..count).map(|b| between(a, b)).sum::<u32>();
        let teams: Vec<_> = (0..count)
            .map(|a| Team::new(wins[a], left(a), (0..count).map(|b| between(a, b)).collect()))
            .collect();
        let can_win = |team: usize| {
            subsets(games.len()).any(|away_wins| {
                let mut wins = wins.clone();
                games
                    .iter()
                    .enumerate()
                    .for_each(|(index, game)| wins[game[usize::from(away_wins.contains(&index))]] += 1);
                wins.iter().all(|&other| other <= wins[team] + outside[team])
            })
        };
        let found = eliminated(solver, &teams).unwrap();
        assert!(found.iter().map(|out| out.team).eq((0..count).filter(|&team| !can_win(team))));
        for out in found {
            let among = games.iter().filter(|game| game.iter().all(|team| out.rivals.contains(team))).count();
            assert_eq!(
                out.rival_wins,
                among as u64 + out.rivals.iter().map(|&rival| u64::from(wins[rival])).sum::<u64>()
            );
            assert_eq!(out.most_wins, u64::from(wins[out.team] + left(out.team)));
            assert!(
                out.rival_wins > out.most_wins * out.rivals.len() as u64 && !out.rivals.contains(&out.team)
            );
        }
    });
}

#[test]
fn standings_that_contradict_themselves_are_refused() {
    for (left, against, cause) in [
        (1, vec![1], "not 2"),
        (2, vec![1, 1], "itself"),
        (0, vec![1, 0], "left"),
        (2, vec![2, 0], "differently"),
    ] {
        let refusal = eliminated(&Solver::new(), &[Team::new(0, 1, vec![0, 1]), Team::new(0, left, against)]);
        assert!(
            matches!(refusal, Err(Error::Input(text)) if text.starts_with("team 1") && text.contains(cause))
        );
    }
}
