//! Maximum bipartite matching with multiplicities, by Dinic's phases. A count of a million costs no more than one.

use smallvec::SmallVec;

/// Each demand needs its count in units, and each supply has its count to give.
pub struct Matching {
    /// For each supply, the demands that it serves, and with how many units.
    pub served: Vec<Vec<(u32, u64)>>,
    /// Empty exactly when every demand is met. Otherwise demands that together fit too few units (Hall's condition).
    pub starved: Vec<usize>,
}

const UNREACHED: u32 = u32::MAX;

struct Flow<'a> {
    fits: &'a [Vec<u32>],
    lacking: Vec<u64>,
    spare: Vec<u64>,
    served: Vec<Vec<(u32, u64)>>,
    /// The distance of each demand and each supply from an unmet demand, along alternating paths.
    demand_level: Vec<u32>,
    supply_level: Vec<u32>,
}

/// Sorted, with the counts of equal items added up.
pub fn tally<T: Ord>(items: impl IntoIterator<Item = (T, u64)>) -> SmallVec<[(T, u64); 1]> {
    let mut items: SmallVec<[(T, u64); 1]> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
        next.0 == kept.0
    });
    items
}

/// `fits[j]` lists the supplies that can serve demand `j`.
pub fn maximum_matching(supplies: &[u64], demands: &[u64], fits: &[Vec<u32>]) -> Matching {
    let mut flow = Flow {
        fits,
        lacking: demands.to_vec(),
        spare: supplies.to_vec(),
        served: vec![Vec::new(); supplies.len()],
        demand_level: Vec::new(),
        supply_level: Vec::new(),
    };
    // The choosiest first: on nested candidate sets, that alone finds the matching.
    let mut order: Vec<usize> = (0..demands.len()).collect();
    order.sort_by_key(|&demand| fits[demand].len());
    while flow.layer() {
        let mut arcs = vec![0; demands.len()];
        for &demand in &order {
            while flow.lacking[demand] > 0 && flow.augment(demand, &mut arcs) {}
        }
        for served in &mut flow.served {
            served.retain(|&(_, units)| units > 0);
        }
    }
    let starved = (0..demands.len()).filter(|&demand| flow.demand_level[demand] != UNREACHED).collect();
    Matching { served: flow.served, starved }
}

impl Flow<'_> {
    /// Whether an unmet demand reaches a spare unit.
    fn layer(&mut self) -> bool {
        self.demand_level = self.lacking.iter().map(|&lacking| if lacking > 0 { 0 } else { UNREACHED }).collect();
        self.supply_level = vec![UNREACHED; self.spare.len()];
        let mut queue: Vec<usize> = (0..self.lacking.len()).filter(|&demand| self.lacking[demand] > 0).collect();
        let (mut next, mut found) = (0, false);
        while let Some(&demand) = queue.get(next) {
            next += 1;
            let level = self.demand_level[demand];
            for supply in self.fits[demand].iter().map(|&supply| supply as usize) {
                if self.supply_level[supply] == UNREACHED {
                    self.supply_level[supply] = level;
                    found |= self.spare[supply] > 0;
                    for &(other, _) in &self.served[supply] {
                        if self.demand_level[other as usize] == UNREACHED {
                            self.demand_level[other as usize] = level + 1;
                            queue.push(other as usize);
                        }
                    }
                }
            }
        }
        found
    }

    /// Finds one path down the layers and moves as many units along it as it bears. `arcs` remembers dead ends.
    fn augment(&mut self, start: usize, arcs: &mut [usize]) -> bool {
        // Each step: a demand, the supply that it turns to, and the entry there of the demand that gives way.
        let mut path: Vec<(usize, usize, usize)> = Vec::new();
        let mut demand = start;
        loop {
            let Some(supply) = self.fits[demand].get(arcs[demand]).map(|&supply| supply as usize) else {
                self.demand_level[demand] = UNREACHED;
                let Some((previous, ..)) = path.pop() else { return false };
                demand = previous;
                continue;
            };
            if self.spare[supply] > 0 {
                let bounds = path.iter().map(|&(_, supply, entry)| self.served[supply][entry].1);
                let units = bounds.fold(self.spare[supply].min(self.lacking[start]), u64::min);
                self.spare[supply] -= units;
                self.lacking[start] -= units;
                self.serve(supply, demand, units);
                for (demand, supply, entry) in path {
                    self.served[supply][entry].1 -= units;
                    self.serve(supply, demand, units);
                }
                return true;
            }
            let level = self.demand_level[demand];
            let gives_way = |&(other, units): &(u32, u64)| units > 0 && self.demand_level[other as usize] == level + 1;
            match (self.supply_level[supply] == level).then(|| self.served[supply].iter().position(gives_way)).flatten()
            {
                Some(entry) => {
                    path.push((demand, supply, entry));
                    demand = self.served[supply][entry].0 as usize;
                }
                None => arcs[demand] += 1,
            }
        }
    }

    fn serve(&mut self, supply: usize, demand: usize, units: u64) {
        match self.served[supply].iter_mut().find(|(other, _)| *other as usize == demand) {
            Some(entry) => entry.1 += units,
            None => self.served[supply].push((demand as u32, units)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_halls_condition() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let supplies: Vec<u64> = (0..rng.usize(0..7)).map(|_| rng.u64(1..4)).collect();
            let demands: Vec<u64> = (0..rng.usize(0..7)).map(|_| rng.u64(1..3)).collect();
            let fits: Vec<Vec<u32>> =
                demands.iter().map(|_| (0..supplies.len() as u32).filter(|_| rng.bool()).collect()).collect();
            let deficit = |set: &[usize]| {
                let fitting = (0..supplies.len()).filter(|&i| set.iter().any(|&j| fits[j].contains(&(i as u32))));
                set.iter().map(|&j| demands[j]).sum::<u64>().saturating_sub(fitting.map(|i| supplies[i]).sum())
            };
            let subset = |bits: u32| (0..demands.len()).filter(|j| bits >> j & 1 == 1).collect::<Vec<_>>();
            let worst = (0..1 << demands.len()).map(|bits| deficit(&subset(bits))).max().unwrap();

            let matching = maximum_matching(&supplies, &demands, &fits);
            let moved: u64 = matching.served.iter().flatten().map(|&(_, units)| units).sum();
            assert_eq!(moved, demands.iter().sum::<u64>() - worst);
            assert_eq!(deficit(&matching.starved), worst);
            assert_eq!(matching.starved.is_empty(), worst == 0);
        }
    }
}
