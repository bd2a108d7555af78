function main(n) {
  let count = 0;
  for (let a = 1; a <= n; a++) {
    for (let b = a, c = a; b <= n; b++) {
      const square = a * a + b * b;
      while (c * c < square) c++;
      if (c * c === square && c <= n) count++;
    }
  }
  return count;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
