#include "main.h"

static word parent[50000], weight[50000];
static word sets = 0;

static word find(word x) {
  while (parent[x] != x) { parent[x] = parent[parent[x]]; x = parent[x]; }
  return x;
}

static void join(word x, word y) {
  x = find(x); y = find(y);
  if (x == y) return;
  if (weight[x] < weight[y]) { word t = x; x = y; y = t; }
  parent[y] = x; weight[x] += weight[y];
  sets--;
}

static word answer(word n) {
  word seed = 1, total = 0;
  for (word round = 1; round <= n; round++) {
    for (word i = 0; i < 50000; i++) { parent[i] = i; weight[i] = 1; }
    sets = 50000;
    for (word i = 1; i <= 60000; i++) {
      seed = seed * 48271 % 2147483647;
      word first = seed % 50000;
      seed = seed * 48271 % 2147483647;
      join(first, seed % 50000);
    }
    total += sets;
  }
  return total;
}
