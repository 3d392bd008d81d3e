//! What the spawner–recruit methods share: reference points, yield profiles and their plots.
