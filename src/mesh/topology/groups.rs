//! Disjoint sets.

/// Items numbered from 0, joined into groups.
pub(crate) struct Groups(Vec<u32>);

impl Groups {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The lowest item of this one's group.
    pub fn root(&mut self, mut item: usize) -> usize {
        while self.0[item] as usize != item {
            self.0[item] = self.0[self.0[item] as usize];
            item = self.0[item] as usize;
        }
        item
    }

    pub fn join(&mut self, first: usize, second: usize) {
        let (first, second) = (self.root(first), self.root(second));
        self.0[first.max(second)] = first.min(second) as u32;
    }

    /// The group of each item, numbered in order of appearance, and the number of groups.
    pub fn numbered(mut self) -> (Vec<u32>, usize) {
        let (mut numbers, mut count) = (vec![0; self.0.len()], 0);
        for item in 0..numbers.len() {
            let root = self.root(item);
            numbers[item] = if root == item { count as u32 } else { numbers[root] };
            count += usize::from(root == item);
        }
        (numbers, count)
    }
}
