function main(n) {
  let q = 1n, r = 180n, t = 60n, sum = 0n;
  for (let i = 2n, last = BigInt(n + 1); i <= last; i++) {
    const u = 3n * (3n * i + 1n) * (3n * i + 2n);
    const digit = (q * (27n * i - 12n) + 5n * r) / (5n * t);
    r = 10n * u * (q * (5n * i - 2n) + r - digit * t);
    q = 10n * q * i * (2n * i - 1n);
    t = t * u;
    sum = (sum * 10n + digit) % 1000000007n;
  }
  return sum;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
