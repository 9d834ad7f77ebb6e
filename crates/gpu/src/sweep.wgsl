// One sweep: plan_scan, scan (once for each SLICE of the longest list), plan_commit, commit, compact.
// `docs/sweep.md` proves that its result does not depend on the schedule.
//
// WGSL's atomics are relaxed, and that is enough: within a dispatch they only sum and count, and whatever one
// dispatch writes, the next one sees.

struct Places {
    firsts: u32, heads: u32, reverses: u32, residuals: u32,
    excess: u32, incoming: u32, heights: u32,
    // The current arc, from the vertex's first.
    currents: u32,
    // How many arcs this sweep has scanned, and the lowest head of those that are open.
    scanned: u32, lowest: u32,
    // Nonzero for a vertex that is pending.
    marks: u32,
    // The active vertices, and those that the commit must visit.
    queue: u32, pending: u32,
    residual_words: u32, ceiling: u32, most_groups: u32,
}

struct Status {
    allowance: u32,
    queued: atomic<u32>,
    pending: atomic<u32>,
    is_running: u32,
    sweeps: u32,
    highest: atomic<u32>,
    tallies: array<atomic<u32>, 8>,
    widths: array<u32, MOST_SWEEPS>,
}

@group(0) @binding(0) var<uniform> at: Places;
@group(0) @binding(1) var<storage, read_write> status: Status;
@group(1) @binding(0) var<storage, read_write> groups: array<u32, 3>;

const GROUP = 64u;
const SATURATING = 0u;
const NONSATURATING = 2u;
const RELABELS = 4u;
const WORK = 6u;

// 64 bits in two's complement, with the low word in x. Metal has no atomics that wide.
alias Wide = vec2<u32>;

fn plus(a: Wide, b: Wide) -> Wide { return a + b + Wide(0, u32(a.x + b.x < a.x)); }
fn minus(a: Wide, b: Wide) -> Wide { return a - b - Wide(0, u32(a.x < b.x)); }
fn least(a: Wide, b: Wide) -> Wide { return select(b, a, a.y < b.y || (a.y == b.y && a.x < b.x)); }
fn is_zero(a: Wide) -> bool { return (a.x | a.y) == 0; }
fn is_positive(a: Wide) -> bool { return i32(a.y) >= 0 && !is_zero(a); }

fn load_wide(address: u32) -> Wide { return Wide(load(address), load(address + 1)); }

fn store_wide(address: u32, value: Wide) {
    store(address, value.x);
    store(address + 1, value.y);
}

// Each sender adds its own carry, so the sum is right once all have finished.
fn add_wide(address: u32, value: Wide) {
    let high = plus(Wide(add(address, value.x), 0), value).y;
    if high != 0 { add(address + 1, high); }
}

fn tally(counter: u32, amount: u32) {
    if amount != 0 && atomicAdd(&status.tallies[counter], amount) + amount < amount {
        atomicAdd(&status.tallies[counter + 1], 1);
    }
}

fn residual(arc: u32) -> Wide {
    if at.residual_words == 1 { return Wide(load(at.residuals + arc), 0); }
    return load_wide(at.residuals + 2 * arc);
}

// Only the higher end of a pair writes it. The lower one may read half of that, and the cap makes up for it.
fn set_residual(arc: u32, value: Wide) {
    if at.residual_words == 1 { store(at.residuals + arc, value.x); }
    else { store_wide(at.residuals + 2 * arc, value); }
}

fn degree(v: u32) -> u32 { return load(at.firsts + v + 1) - load(at.firsts + v); }

// The first to touch a vertex lists it.
fn touch(v: u32) {
    if add(at.marks + v, 1) == 0 { store(at.pending + atomicAdd(&status.pending, 1), v); }
}

// A dispatch has a limit in each dimension, so the groups stand in rows.
fn cover(threads: u32) {
    let count = (threads + GROUP - 1) / GROUP;
    groups[0] = min(count, at.most_groups);
    groups[1] = (count + at.most_groups - 1) / at.most_groups;
    groups[2] = 1;
}

fn position(thread: vec3<u32>) -> u32 { return thread.y * at.most_groups * GROUP + thread.x; }

// Once the batch has to end, its other sweeps get no threads.
@compute @workgroup_size(1)
fn plan_scan() {
    let has_time = atomicLoad(&status.tallies[WORK]) < status.allowance && atomicLoad(&status.tallies[WORK + 1]) == 0;
    let width = select(0, atomicLoad(&status.queued), has_time);
    status.is_running = u32(width > 0);
    status.widths[status.sweeps] = width;
    status.sweeps += status.is_running;
    atomicStore(&status.pending, 0);
    tally(WORK, width * VERTEX_COST);
    cover(width);
}

// The heights are frozen. The arcs before the current one come last, since only the proposal needs them.
@compute @workgroup_size(GROUP)
fn scan(@builtin(global_invocation_id) thread: vec3<u32>) {
    if position(thread) >= atomicLoad(&status.queued) { return; }
    let v = load(at.queue + position(thread));
    var excess = load_wide(at.excess + 2 * v);
    if is_zero(excess) { return; }

    let first = load(at.firsts + v);
    let arcs = degree(v);
    let current = load(at.currents + v);
    let height = load(at.heights + v);
    var scanned = load(at.scanned + v);
    var lowest = select(load(at.lowest + v), at.ceiling - 1, scanned == 0);
    var pushes = vec2<u32>();
    let end = min(scanned + SLICE, arcs);
    for (; scanned < end; scanned++) {
        let offset = select(current + scanned, scanned - (arcs - current), scanned >= arcs - current);
        let arc = first + offset;
        let room = residual(arc);
        if is_zero(room) { continue; }
        let head = load(at.heads + arc);
        let below = load(at.heights + head);
        if below + 1 != height {
            lowest = min(lowest, below);
            continue;
        }

        let amount = least(room, excess);
        let back = load(at.reverses + arc);
        set_residual(arc, minus(room, amount));
        set_residual(back, plus(residual(back), amount));
        add_wide(at.incoming + 2 * head, amount);
        touch(head);
        pushes += select(vec2(0u, 1u), vec2(1u, 0u), all(amount == room));
        excess = minus(excess, amount);
        if is_zero(excess) {
            store(at.currents + v, offset);
            scanned = 0;
            break;
        }
    }
    store_wide(at.excess + 2 * v, excess);
    store(at.scanned + v, scanned);
    store(at.lowest + v, lowest);
    tally(SATURATING, pushes.x);
    tally(NONSATURATING, pushes.y);
    if !is_zero(excess) { touch(v); }
}

@compute @workgroup_size(1)
fn plan_commit() {
    if status.is_running != 0 { atomicStore(&status.queued, 0); }
    cover(atomicLoad(&status.pending));
}

// A vertex that still has excess of its own is stuck, and rises.
@compute @workgroup_size(GROUP)
fn commit(@builtin(global_invocation_id) thread: vec3<u32>) {
    if position(thread) >= atomicLoad(&status.pending) { return; }
    let v = load(at.pending + position(thread));
    let excess = load_wide(at.excess + 2 * v);
    let received = load_wide(at.incoming + 2 * v);
    store_wide(at.excess + 2 * v, plus(excess, received));
    store_wide(at.incoming + 2 * v, Wide());
    store(at.marks + v, 0);
    if !is_positive(excess) { return; }

    // What it received came from one level up and opened an arc back, which the scan may have missed.
    let cap = select(load(at.heights + v) + 2, at.ceiling, is_zero(received));
    let height = min(load(at.lowest + v) + 1, cap);
    store(at.heights + v, height);
    store(at.currents + v, 0);
    store(at.scanned + v, 0);
    if height < at.ceiling { atomicMax(&status.highest, height); }
    tally(RELABELS, 1);
    tally(WORK, VERTEX_COST + degree(v));
}

var<workgroup> kept: atomic<u32>;
var<workgroup> start: u32;

// Lists the pending vertices that are active. Each group claims its room at once.
@compute @workgroup_size(GROUP)
fn compact(@builtin(global_invocation_id) thread: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    var v = 0u;
    var slot = GROUP;
    if position(thread) < atomicLoad(&status.pending) {
        v = load(at.pending + position(thread));
        if is_positive(load_wide(at.excess + 2 * v)) && load(at.heights + v) < at.ceiling {
            slot = atomicAdd(&kept, 1);
        }
    }
    workgroupBarrier();
    if lane == 0 { start = atomicAdd(&status.queued, atomicLoad(&kept)); }
    workgroupBarrier();
    if slot < GROUP { store(at.queue + start + slot, v); }
}
