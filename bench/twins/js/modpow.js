function power(base, exponent, modulus) {
  let result = 1;
  for (; exponent > 0; exponent >>= 1) {
    if (exponent & 1) result = result * base % modulus;
    base = base * base % modulus;
  }
  return result;
}

function main(n) {
  let count = 0;
  for (let k = 3; k < n; k++) {
    if (power(2, k - 1, k) === 1) count++;
  }
  return count;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
