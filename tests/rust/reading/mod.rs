//! Tables as agencies keep them: each gives the right answer or one clear question, and a clean one raises none.

mod ages;
mod cases;
mod clean;
mod columns;
mod counts;
mod days;
mod disguises;
mod headers;
mod meaning;
mod rows;
mod samples;
