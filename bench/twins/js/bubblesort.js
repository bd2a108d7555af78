function main(n) {
  const a = new Int32Array(n);
  for (let i = 0; i < n; i++) a[i] = (i * i * 31 + i * 7919) % 10007;
  let swaps = 0;
  for (let last = n - 1, sorted = false; !sorted; last--) {
    sorted = true;
    for (let j = 0; j < last; j++) {
      const x = a[j], y = a[j + 1];
      if (x > y) { a[j] = y; a[j + 1] = x; swaps++; sorted = false; }
    }
  }
  return swaps;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
