function place(row, size, cols, ups, downs) {
  if (row === size) return 1;
  let found = 0;
  for (let c = 0; c < size; c++) {
    if (cols[c] === 0 && ups[row + c] === 0 && downs[row - c + size] === 0) {
      cols[c] = 1; ups[row + c] = 1; downs[row - c + size] = 1;
      found += place(row + 1, size, cols, ups, downs);
      cols[c] = 0; ups[row + c] = 0; downs[row - c + size] = 0;
    }
  }
  return found;
}

function main(n) {
  return place(0, n, new Int32Array(n), new Int32Array(2 * n), new Int32Array(2 * n));
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
