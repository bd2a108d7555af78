function main(n) {
  let three = 1n, two = 1n, steps = 0;
  for (let i = 0; i < n; i++) {
    three *= 3n;
    two *= 2n;
    for (let a = three, b = two + 1n; b !== 0n; steps++) {
      const r = a % b;
      a = b;
      b = r;
    }
  }
  return steps;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
