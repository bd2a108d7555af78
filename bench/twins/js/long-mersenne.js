function main(n) {
  let sum = 0;
  for (let p = 3, power = 8n; p <= n; p += 2, power *= 4n) {
    const m = power - 1n;
    let s = 4n;
    for (let i = 3; i <= p; i++) s = (s * s + m - 2n) % m;
    if (s === 0n) sum += p;
  }
  return sum;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
