function main(n) {
  const crossed = new Int32Array(200001);
  let total = 0;
  for (let round = 1; round <= n; round++) {
    for (let i = 2; i <= 200000; i++) crossed[i] = 0;
    for (let i = 2; i <= 200000; i++) {
      if (crossed[i] === 0) {
        total++;
        for (let j = i * i; j <= 200000; j += i) crossed[j] = 1;
      }
    }
  }
  return total;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
