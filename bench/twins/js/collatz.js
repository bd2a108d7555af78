function main(n) {
  let steps = 0;
  for (let m = 1; m < n; m++) {
    for (let x = m; x !== 1; steps++) x = (x & 1) === 0 ? x / 2 : 3 * x + 1;
  }
  return steps;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
