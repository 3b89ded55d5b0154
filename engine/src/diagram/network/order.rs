//! Placing the slots along each layer, so that arrows are straight and few of them cross.

use super::layout::Slot;

const SPACING: f64 = 14.0;
const SWEEPS: usize = 12;
/// How much harder a long arrow pulls than a box does. It looks better straight.
const PULL_OF_ARROW: f64 = 6.0;

/// Sweeps down and up, moving each slot towards its neighbours. The first sweeps may also reorder a layer.
pub(super) fn arrange(slots: &mut [Slot], layers: &mut [Vec<usize>]) {
    layers.iter().for_each(|layer| spread(slots, layer, |_| (0.0, 1.0)));
    for sweep in 0..=3 * SWEEPS {
        if sweep == SWEEPS + 1 {
            uncross(slots, layers);
        }
        let (is_upward, count) = (sweep % 2 == 1, layers.len());
        for index in (0..count).map(|index| if is_upward { count - 1 - index } else { index }) {
            let target = |&slot: &usize| {
                let links = &slots[slot].links[usize::from(is_upward)];
                let mut places: Vec<f64> = links.iter().map(|&link| slots[link].centre.x).collect();
                places.sort_by(f64::total_cmp);
                let is_long = !slots[slot].is_box() && !links.iter().any(|&link| slots[link].is_box());
                let (place, pull) = match places.len() {
                    // Separate parts would otherwise only ever push each other apart.
                    0 if index == 0 && !is_upward => (slots[slot].centre.x * 0.8, 1.0),
                    0 => (slots[slot].centre.x, 0.1),
                    count => ((places[(count - 1) / 2] + places[count / 2]) / 2.0, 1.0),
                };
                (slot, (place, if is_long { PULL_OF_ARROW } else { pull }))
            };
            let mut targets: Vec<(usize, (f64, f64))> = layers[index].iter().map(target).collect();
            if sweep <= SWEEPS {
                targets.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
            }
            layers[index] = targets.iter().map(|target| target.0).collect();
            spread(slots, &layers[index], |place| targets[place].1);
        }
    }
}

/// Exchanges neighbours on a layer wherever fewer arrows then cross.
fn uncross(slots: &[Slot], layers: &mut [Vec<usize>]) {
    let mut rank = vec![0; slots.len()];
    layers.iter().flat_map(|layer| layer.iter().enumerate()).for_each(|(place, &slot)| rank[slot] = place);
    for _ in 0..SWEEPS {
        let mut has_changed = false;
        for layer in layers.iter_mut() {
            for place in 1..layer.len() {
                let crossings = |left: usize, right: usize| -> usize {
                    let sides = slots[left].links.iter().zip(&slots[right].links);
                    let crossed =
                        |one: usize, others: &[usize]| others.iter().filter(|&&it| rank[it] < rank[one]).count();
                    sides.flat_map(|(ones, others)| ones.iter().map(move |&one| crossed(one, others))).sum()
                };
                let (left, right) = (layer[place - 1], layer[place]);
                if crossings(right, left) < crossings(left, right) {
                    layer.swap(place - 1, place);
                    rank.swap(left, right);
                    has_changed = true;
                }
            }
        }
        if !has_changed {
            break;
        }
    }
}

/// Puts a layer's slots in order, as near to their targets as they can be without touching. `target` gives the place
/// that one of them is pulled to, and how hard.
fn spread(slots: &mut [Slot], layer: &[usize], target: impl Fn(usize) -> (f64, f64)) {
    let mut edge = 0.0;
    let places = pack(layer.iter().enumerate().map(|(index, &slot)| {
        let (centre, (place, pull)) = (edge + slots[slot].size.x / 2.0, target(index));
        edge += slots[slot].size.x + slots[slot].label_room.x + SPACING;
        (centre, place, pull)
    }));
    layer.iter().zip(places).for_each(|(&slot, place)| slots[slot].centre.x = place);
}

/// The best places for things in a row. Each is given as its place if all were packed tight, the place that it is
/// pulled to, and how hard. Things that would overlap move together, as one run.
pub(super) fn pack(things: impl Iterator<Item = (f64, f64, f64)>) -> Vec<f64> {
    struct Run {
        shift: f64,
        pull: f64,
        count: usize,
    }
    let (mut packed, mut runs) = (Vec::new(), Vec::<Run>::new());
    for (tight, wanted, pull) in things {
        packed.push(tight);
        let mut run = Run { shift: wanted - tight, pull, count: 1 };
        while let Some(before) = runs.pop_if(|before| before.shift > run.shift) {
            let pull = before.pull + run.pull;
            let shift = (before.shift * before.pull + run.shift * run.pull) / pull;
            run = Run { shift, pull, count: before.count + run.count };
        }
        runs.push(run);
    }
    let shifts = runs.into_iter().flat_map(|run| std::iter::repeat_n(run.shift, run.count));
    packed.into_iter().zip(shifts).map(|(tight, shift)| tight + shift).collect()
}
