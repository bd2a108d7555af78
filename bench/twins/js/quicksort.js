function sort(a, low, high) {
  if (low >= high) return;
  const pivot = a[low + high >> 1];
  let i = low, j = high;
  while (i <= j) {
    while (a[i] < pivot) i++;
    while (a[j] > pivot) j--;
    if (i <= j) { const t = a[i]; a[i++] = a[j]; a[j--] = t; }
  }
  sort(a, low, j);
  sort(a, i, high);
}

function main(n) {
  const data = new Int32Array(n);
  let seed = 42, sum = 0;
  for (let k = 0; k < n; k++) { seed = seed * 16807 % 2147483647; data[k] = (seed | 0) % 1000000; }
  sort(data, 0, n - 1);
  for (let k = 0; k < n; k++) sum = (sum * 31 + data[k]) % 1000000007;
  return sum;
}

console.log(String(main(Number(require("fs").readFileSync(0, "utf8")))));
