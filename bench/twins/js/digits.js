function main(n) {
  let total = 0;
  for (let k = 0; k < n; k++) {
    let sum = 0, reversed = 0;
    for (let x = k; x > 0; x = x / 10 | 0) {
      const digit = x % 10;
      sum += digit;
      reversed = reversed * 10 + digit;
    }
    if (sum % 2 === 0) total += sum;
    if (reversed === k) total++;
  }
  return total;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
