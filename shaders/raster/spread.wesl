// Shares out a dispatch whose last threads may have no work.

import constants::WORKGROUP;
import switches::SOFTWARE;
import package::shared::math::rounded;

// So many workgroups stay together, and so many such runs are dealt out in turn.
const RUN = 8u;
const HANDS = 16u;

// The item of a thread, among so many workgroups. A software driver gives each core an equal range of them, so
// there each range takes its items from all over.
fn item_of(group: u32, lane: u32, workgroups: u32) -> u32 {
    let deals = workgroups / (RUN * HANDS);
    let run = group / RUN;
    if SOFTWARE && run < deals * HANDS {
        // It would divide whole numbers lane by lane.
        let hand = rounded(floor((f32(run) + 0.5) / f32(deals)));
        return (((run - hand * deals) * HANDS + hand) * RUN + group % RUN) * WORKGROUP + lane;
    }
    return group * WORKGROUP + lane;
}
