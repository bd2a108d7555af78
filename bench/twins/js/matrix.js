function main(n) {
  const a = new Int32Array(n * n), b = new Int32Array(n * n), c = new Int32Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) { a[i * n + j] = (i + 2 * j) % 17; b[i * n + j] = (3 * i + j) % 13 - 6; }
  }
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += a[i * n + k] * b[k * n + j];
      c[i * n + j] = sum;
    }
  }
  let total = 0;
  for (let i = 0; i < n * n; i++) total += c[i] * c[i];
  return total;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
