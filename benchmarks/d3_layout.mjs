// Prints how long d3-hierarchy takes to build and lay out the tree that a DAG unfolds to.
import { readFileSync } from "node:fs";
import { hierarchy, treemap, treemapSquarify } from "d3-hierarchy";

const { top, children, runs } = JSON.parse(readFileSync(process.argv[2], "utf8"));
const terms = children.map(() => ({ children: null }));
children.forEach((below, term) => {
  if (below.length) terms[term].children = below.map((child) => terms[child]);
});

const seconds = [];
let root;
for (let run = 0; run <= runs; run++) {
  root = null;
  const start = performance.now();
  root = hierarchy(terms[top])
    .sum((term) => (term.children ? 0 : 1))
    .sort((a, b) => b.value - a.value);
  treemap().tile(treemapSquarify.ratio(1)).size([1600, 1000])(root);
  if (run) seconds.push((performance.now() - start) / 1000); // the first run warms the compiler
}
console.log(JSON.stringify({ seconds, regions: root.descendants().length }));
