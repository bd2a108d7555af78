function main(n) {
  const size = 262139, table = new Int32Array(size);
  let seed = 12345, distinct = 0, probes = 0;
  for (let i = 1; i <= n; i++) {
    seed = Math.imul(seed, 1103515245) + 12345 & 2147483647;
    const key = (seed >> 10) % 200000 + 1;
    let slot = (key * key + 7) % size | 0;
    while (table[slot] !== 0 && table[slot] !== key) { slot = (slot + 1) % size; probes++; }
    if (table[slot] === 0) { table[slot] = key; distinct++; }
  }
  return distinct + probes;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
