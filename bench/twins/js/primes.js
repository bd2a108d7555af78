function main(n) {
  let count = 0;
  for (let k = 2; k < n; k++) {
    let prime = 1;
    for (let d = 2; d * d <= k; d++) {
      if (k % d === 0) { prime = 0; break; }
    }
    count += prime;
  }
  return count;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
