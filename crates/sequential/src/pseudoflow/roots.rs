//! The roots that have excess, by height.

use std::collections::VecDeque;

use preflow_core::state::{Height, Heights};
use preflow_model::Vertex;

/// A queue or a stack for each height.
pub(super) struct Roots {
    levels: Vec<VecDeque<Vertex>>,
    /// No level above this one has a root.
    highest: usize,
    newest_first: bool,
    len: usize,
}

impl Roots {
    pub fn new(newest_first: bool) -> Self {
        Self { levels: vec![VecDeque::new()], highest: 0, newest_first, len: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn reset(&mut self, active: &[Vertex], heights: &Heights) {
        self.levels[..=self.highest].iter_mut().for_each(VecDeque::clear);
        (self.highest, self.len) = (0, 0);
        active.iter().for_each(|&v| self.insert(v, heights.get(v)));
    }

    #[inline(always)]
    pub fn insert(&mut self, v: Vertex, height: Height) {
        let height = height as usize;
        if self.levels.len() <= height {
            self.levels.resize_with(height + 1, VecDeque::new);
        }
        self.levels[height].push_back(v);
        (self.highest, self.len) = (self.highest.max(height), self.len + 1);
    }

    /// The root that comes after `skipped` others, unless higher ones turn up.
    #[inline(always)]
    pub fn peek(&self, skipped: usize) -> Option<Vertex> {
        let level = &self.levels[self.highest];
        level.get(if self.newest_first { level.len().wrapping_sub(skipped + 1) } else { skipped }).copied()
    }

    /// Takes a root of the greatest height.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Vertex> {
        self.len = self.len.checked_sub(1)?;
        while self.levels[self.highest].is_empty() {
            self.highest -= 1;
        }
        let level = &mut self.levels[self.highest];
        if self.newest_first { level.pop_back() } else { level.pop_front() }
    }
}
