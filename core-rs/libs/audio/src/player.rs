//! Playing.

use billet_abi::{Call, Failure, Handler, Handles, Reply};
use billet_sound::Player;

use crate::failure;

static PLAYERS: Handles<Player> = Handles::new("player");

pub const CALLS: &[(&str, Handler)] = &[
    ("player_open", |call| Reply::of(&PLAYERS.insert(Player::open(&call.request()?).map_err(failure)?))),
    ("player_clock", |call| {
        let (handle, clock) = call.request()?;
        PLAYERS.get(handle)?.set_clock(clock);
        Reply::of(&())
    }),
    ("player_accept", accept),
    ("player_idle", |call| Reply::of(&PLAYERS.get(call.request()?)?.is_idle().map_err(failure)?)),
    ("player_level", |call| Reply::of(&PLAYERS.get(call.request()?)?.take_level())),
    ("player_stats", |call| Reply::of(&PLAYERS.get(call.request()?)?.stats())),
    ("player_close", |call| Reply::of(&PLAYERS.remove(call.request()?).map(|player| player.close()))),
];

fn accept(mut call: Call) -> Result<Reply, Failure> {
    let (handle, format, time, stream) = call.request()?;
    let [bytes] = call.take_buffers()?;
    Reply::of(&PLAYERS.get(handle)?.accept(format, time, stream, bytes).map_err(failure)?)
}
