#include "main.h"

static void sort(word *a, word low, word high) {
  if (low >= high) return;
  word pivot = a[(low + high) >> 1];
  word i = low, j = high;
  while (i <= j) {
    while (a[i] < pivot) i++;
    while (a[j] > pivot) j--;
    if (i <= j) { word t = a[i]; a[i++] = a[j]; a[j--] = t; }
  }
  sort(a, low, j);
  sort(a, i, high);
}

static word answer(word n) {
  word *data = zeros(n);
  word seed = 42, sum = 0;
  for (word k = 0; k < n; k++) { seed = seed * 16807 % 2147483647; data[k] = seed % 1000000; }
  sort(data, 0, n - 1);
  for (word k = 0; k < n; k++) sum = (sum * 31 + data[k]) % 1000000007;
  return sum;
}
