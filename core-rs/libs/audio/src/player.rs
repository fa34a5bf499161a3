//! Playing.

use billet_abi::{Call, Entry, Handles, Result, calls};
use billet_pcm::Format;
use billet_sound::{Clock, Player};

use crate::failure;

static PLAYERS: Handles<Player> = Handles::new("player");

pub const CALLS: &[Entry] = calls![
    ("player_open", |settings, _| Ok(PLAYERS.insert(Player::open(&settings).map_err(failure)?))),
    ("player_clock", |(handle, clock): (u64, Clock), _| {
        PLAYERS.get(handle)?.set_clock(clock);
        Ok(())
    }),
    ("player_accept", accept),
    ("player_idle", |handle: u64, _| PLAYERS.get(handle)?.is_idle().map_err(failure)),
    ("player_level", |handle: u64, _| Ok(PLAYERS.get(handle)?.take_level())),
    ("player_stats", |handle: u64, _| Ok(PLAYERS.get(handle)?.stats())),
    ("player_close", |handle: u64, _| Ok(PLAYERS.remove(handle).map(|player| player.close()))),
];

fn accept((handle, format, time, stream): (u64, Format, f64, u32), call: &mut Call) -> Result<()> {
    let [bytes] = call.take_buffers()?;
    PLAYERS.get(handle)?.accept(format, time, stream, bytes).map_err(failure)
}
