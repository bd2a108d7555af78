function main(n) {
  const capacity = 20000, best = new Int32Array(capacity + 1);
  for (let item = 1; item <= n; item++) {
    const weight = item * 37 % 101 + 5, value = item * 53 % 211 + 1;
    for (let w = capacity; w >= weight; w--) {
      if (best[w - weight] + value > best[w]) best[w] = best[w - weight] + value;
    }
  }
  return best[capacity];
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
