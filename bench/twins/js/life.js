function step(old, next) {
  let alive = 0;
  for (let y = 1; y <= 64; y++) {
    for (let x = 1; x <= 64; x++) {
      const p = y * 66 + x;
      const around = old[p - 67] + old[p - 66] + old[p - 65] + old[p - 1] + old[p + 1] + old[p + 65] + old[p + 66] + old[p + 67];
      if (around === 3 || around === 2 && old[p] === 1) { next[p] = 1; alive++; } else next[p] = 0;
    }
  }
  return alive;
}

function main(n) {
  const even = new Int32Array(66 * 66), odd = new Int32Array(66 * 66);
  let seed = 3, total = 0;
  for (let y = 1; y <= 64; y++) {
    for (let x = 1; x <= 64; x++) {
      seed = seed * 75 % 65537;
      if (seed % 3 === 0) even[y * 66 + x] = 1;
    }
  }
  for (let generation = 1; generation <= n; generation++) total += generation % 2 === 1 ? step(even, odd) : step(odd, even);
  return total;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
