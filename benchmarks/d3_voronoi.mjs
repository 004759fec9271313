// Prints how long d3-voronoi-treemap takes on a tree, and each leaf's area error and polygon.
import { readFileSync } from "node:fs";
import { hierarchy } from "d3-hierarchy";
import { polygonArea } from "d3-polygon";
import { voronoiTreemap } from "d3-voronoi-treemap";

const { tree, width, height, runs } = JSON.parse(readFileSync(process.argv[2], "utf8"));
let state = 1;
const chance = () => (state = (state * 48271) % 2147483647) / 2147483647;

const seconds = [];
let root;
for (let failures = 0; seconds.length < runs; ) {
  const start = performance.now();
  root = hierarchy(tree).sum((node) => (node.children ? 0 : node.weight));
  try {
    voronoiTreemap().size([width, height]).prng(chance)(root);
    seconds.push((performance.now() - start) / 1000);
  } catch (error) {
    if (++failures > 20) throw error; // it gives up on some starts
  }
}
const leaves = root.leaves();
const errors = leaves.map((leaf) =>
  Math.abs(Math.abs(polygonArea(leaf.polygon)) / (width * height) / (leaf.value / root.value) - 1),
);
console.log(JSON.stringify({ seconds, errors, polygons: leaves.map((leaf) => [...leaf.polygon]) }));
