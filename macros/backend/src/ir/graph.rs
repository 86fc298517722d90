//! Strongly connected components, by Tarjan's algorithm.

/// The components of a graph whose nodes are numbered from 0.
pub struct Components {
    /// Each component comes after all that it reaches.
    pub members: Vec<Vec<usize>>,
    /// For each node, the position of its component.
    pub component: Vec<usize>,
    /// For each node, whether it reaches itself.
    pub cyclic: Vec<bool>,
}

const UNSEEN: usize = usize::MAX;

impl Components {
    pub fn of(successors: &[Vec<usize>]) -> Components {
        let count = successors.len();
        let found = Components { members: Vec::new(), component: vec![UNSEEN; count], cyclic: vec![false; count] };
        let mut search = Search { successors, position: vec![UNSEEN; count], stack: Vec::new(), found };
        for node in 0..count {
            if search.position[node] == UNSEEN {
                search.visit(node);
            }
        }
        search.found
    }

    pub fn together(&self, first: usize, second: usize) -> bool {
        self.component[first] == self.component[second]
    }
}

struct Search<'a> {
    successors: &'a [Vec<usize>],
    position: Vec<usize>,
    stack: Vec<usize>,
    found: Components,
}

impl Search<'_> {
    /// Returns the lowest position on the stack that `node` reaches.
    fn visit(&mut self, node: usize) -> usize {
        let own = self.stack.len();
        self.position[node] = own;
        self.stack.push(node);
        let mut lowest = own;
        for &next in &self.successors[node] {
            if self.position[next] == UNSEEN {
                lowest = lowest.min(self.visit(next));
            } else if self.found.component[next] == UNSEEN {
                lowest = lowest.min(self.position[next]);
            }
        }
        if lowest == own {
            let members = self.stack.split_off(own);
            for &member in &members {
                self.found.component[member] = self.found.members.len();
                self.found.cyclic[member] = members.len() > 1 || self.successors[member].contains(&member);
            }
            self.found.members.push(members);
        }
        lowest
    }
}
