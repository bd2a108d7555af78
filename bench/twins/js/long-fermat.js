function main(n) {
  let m = 10n ** 77n + 1n, sum = 0;
  for (let k = 1; k <= n; k++) {
    m += 2n;
    let base = 2n, power = 1n;
    for (let e = m - 1n; e > 0n; e >>= 1n) {
      if (e & 1n) power = power * base % m;
      base = base * base % m;
    }
    if (power === 1n) sum += k;
  }
  return sum;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
