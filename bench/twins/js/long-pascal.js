function main(n) {
  const row = new Array(n + 1).fill(0n);
  row[0] = 1n;
  for (let i = 1; i <= n; i++) for (let j = i; j > 0; j--) row[j] += row[j - 1];
  return row[n >> 1] % 1000000007n;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
