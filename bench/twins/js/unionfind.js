const parent = new Int32Array(50000), weight = new Int32Array(50000);
let sets = 0;

function find(x) {
  while (parent[x] !== x) { parent[x] = parent[parent[x]]; x = parent[x]; }
  return x;
}

function join(x, y) {
  x = find(x); y = find(y);
  if (x === y) return;
  if (weight[x] < weight[y]) { const t = x; x = y; y = t; }
  parent[y] = x; weight[x] += weight[y];
  sets--;
}

function main(n) {
  let seed = 1, total = 0;
  for (let round = 1; round <= n; round++) {
    for (let i = 0; i < parent.length; i++) { parent[i] = i; weight[i] = 1; }
    sets = parent.length;
    for (let i = 1; i <= 60000; i++) {
      seed = seed * 48271 % 2147483647 | 0;
      const first = seed % 50000;
      seed = seed * 48271 % 2147483647 | 0;
      join(first, seed % 50000);
    }
    total += sets;
  }
  return total;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
