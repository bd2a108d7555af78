function main(n) {
  let seed = 1, inside = 0;
  for (let i = 1; i <= n; i++) {
    seed = seed * 48271 % 2147483647;
    const x = (seed | 0) % 10000;
    seed = seed * 48271 % 2147483647;
    const y = (seed | 0) % 10000;
    if (x * x + y * y < 100000000) inside++;
  }
  return inside;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
