//! What an answer depends on: one plot and one sentence from many refits.
