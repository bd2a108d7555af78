function ack(m, k) {
  if (m === 0) return k + 1;
  if (k === 0) return ack(m - 1, 1);
  return ack(m - 1, ack(m, k - 1));
}

function main(n) {
  return ack(3, n);
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
