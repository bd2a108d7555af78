let seed = 1;

const abs = (x) => x < 0 ? -x : x;
const min = (x, y) => x < y ? x : y;
const max = (x, y) => x > y ? x : y;
const clamp = (x, low, high) => min(max(x, low), high);

function random(bound) {
  seed = seed * 48271 % 2147483647 | 0;
  return seed % bound;
}

function main(n) {
  let px = 0, py = 0, total = 0;
  for (let i = 1; i <= n; i++) {
    px = clamp(px + random(7) - 3, -100, 100);
    py = clamp(py + random(7) - 3, -100, 100);
    total += max(abs(px), abs(py));
  }
  return total;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
