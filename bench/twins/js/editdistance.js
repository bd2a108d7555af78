function main(n) {
  const s = new Int32Array(n), t = new Int32Array(n), row = new Int32Array(n + 1);
  let seed = 7;
  for (let i = 0; i < n; i++) {
    seed = seed * 75 % 65537; s[i] = seed % 4;
    seed = seed * 75 % 65537; t[i] = seed % 4;
  }
  for (let j = 0; j <= n; j++) row[j] = j;
  for (let i = 1; i <= n; i++) {
    let diagonal = row[0];
    row[0] = i;
    for (let j = 1; j <= n; j++) {
      let best = diagonal;
      if (s[i - 1] !== t[j - 1]) best++;
      diagonal = row[j];
      if (diagonal + 1 < best) best = diagonal + 1;
      if (row[j - 1] + 1 < best) best = row[j - 1] + 1;
      row[j] = best;
    }
  }
  return row[n];
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
