//! Which units lie on a circle together, by Kosaraju's two searches.

use std::collections::BTreeSet;

/// For each unit, a number that it shares with just those that it both reaches and is reached from.
pub(super) fn circles(providers: &[BTreeSet<usize>]) -> Vec<usize> {
    let mut users = vec![Vec::new(); providers.len()];
    for (user, own) in providers.iter().enumerate() {
        for &provider in own {
            users[provider].push(user);
        }
    }
    let mut circles = vec![None; providers.len()];
    for leader in finishing_order(providers).into_iter().rev() {
        let mut pending = vec![leader];
        while let Some(unit) = pending.pop() {
            if circles[unit].is_none() {
                circles[unit] = Some(leader);
                pending.extend(&users[unit]);
            }
        }
    }
    circles.into_iter().flatten().collect()
}

/// The order in which a search in depth leaves the units. It keeps its own stack, since a chain of
/// files may be long.
fn finishing_order(providers: &[BTreeSet<usize>]) -> Vec<usize> {
    let mut order = Vec::new();
    let mut is_entered = vec![false; providers.len()];
    for start in 0..providers.len() {
        if is_entered[start] {
            continue;
        }
        is_entered[start] = true;
        let mut path = vec![(start, providers[start].iter())];
        while let Some((unit, rest)) = path.last_mut() {
            if let Some(&next) = rest.find(|&&next| !is_entered[next]) {
                is_entered[next] = true;
                path.push((next, providers[next].iter()));
            } else {
                order.push(*unit);
                path.pop();
            }
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::circles;
    use std::collections::BTreeSet;

    const UNITS: usize = 4;

    fn reaches(providers: &[BTreeSet<usize>], start: usize, goal: usize) -> bool {
        let mut reached = BTreeSet::from([start]);
        for _ in 0..UNITS {
            reached.extend(reached.clone().iter().flat_map(|&unit| &providers[unit]));
        }
        reached.contains(&goal)
    }

    #[test]
    fn every_graph_of_four_units_has_the_circles_that_reaching_gives() {
        for edges in 0..1_usize << (UNITS * UNITS) {
            let row = |user| (0..UNITS).filter(move |to| edges >> (user * UNITS + to) & 1 == 1);
            // A unit is never its own provider.
            if (0..UNITS).any(|user| row(user).any(|to| to == user)) {
                continue;
            }
            let providers: Vec<_> = (0..UNITS).map(|user| row(user).collect()).collect();
            let found = circles(&providers);
            for one in 0..UNITS {
                for other in 0..one {
                    let both = reaches(&providers, one, other) && reaches(&providers, other, one);
                    assert_eq!(found[one] == found[other], both, "{providers:?}");
                }
            }
        }
    }
}
