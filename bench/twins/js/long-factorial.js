function main(n) {
  let f = 1n, sum = 0;
  for (let i = 2; i <= n; i++) f *= BigInt(i);
  for (; f > 0n; f /= 1000000000n) {
    for (let chunk = Number(f % 1000000000n); chunk > 0; chunk = chunk / 10 | 0) sum += chunk % 10;
  }
  return sum;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
