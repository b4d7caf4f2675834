//! The search against brute force and known groups, under good, weak and unusual refiners.

mod brute_force;
mod clients;
mod digraph;
mod effort;
mod known;
mod limits;
mod trials;
