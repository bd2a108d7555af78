function main(n) {
  let a = 0n, b = 1n;
  for (let i = 1; i <= n; i++) { const t = a + b; a = b; b = t; }
  return a % 1000000007n;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
