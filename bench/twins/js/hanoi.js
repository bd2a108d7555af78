let moves = 0, load = 0;

function move(discs, source, target, spare) {
  if (discs === 0) return;
  move(discs - 1, source, spare, target);
  moves++;
  if (target === 3) load += discs;
  move(discs - 1, spare, target, source);
}

function main(n) {
  move(n, 1, 3, 2);
  return moves + load;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
