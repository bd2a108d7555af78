function main(n) {
  let total = 0;
  for (let row = 0; row < n; row++) {
    for (let col = 0; col < n; col++) {
      const cx = (col * 12288 / n | 0) - 8192, cy = (row * 8192 / n | 0) - 4096;
      let x = 0, y = 0, xx = 0, yy = 0, i = 0;
      for (; i < 200 && xx + yy <= 16384; i++) {
        y = (x * y + 1073741824 >> 11) - 524288 + cy;
        x = xx - yy + cx;
        xx = x * x >> 12;
        yy = y * y >> 12;
      }
      total += i;
    }
  }
  return total;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
