function main(n) {
  let sum = 0;
  for (let i = 1; i <= n; i++) {
    for (let j = 1; j <= n; j++) {
      let x = i, y = j;
      while (x !== y) {
        if (x < y) y -= x; else x -= y;
      }
      sum += x;
    }
  }
  return sum;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
