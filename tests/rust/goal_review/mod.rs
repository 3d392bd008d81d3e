//! What the two spawner–recruit methods share for reviewing a goal.

mod one_age;
mod productivity;
mod review;
mod simulation;

use fishwheel::Request;

fn broods(csv: impl Into<Vec<u8>>) -> Request {
    Request::new("spawner-recruit").table("broods", csv)
}
