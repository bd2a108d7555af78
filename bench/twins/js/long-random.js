function main(n) {
  let x = 1n, sum = 0n;
  for (let i = 0; i < n; i++) {
    x = BigInt.asUintN(128, x * 47026247687942121848144207491837523525n + 117397592171526113268558934119004209487n);
    sum += x >> 64n;
  }
  return sum % 1000000007n;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
