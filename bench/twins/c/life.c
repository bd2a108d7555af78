#include "main.h"

static word step(word *old, word *next) {
  word alive = 0;
  for (word y = 1; y <= 64; y++) {
    for (word x = 1; x <= 64; x++) {
      word p = y * 66 + x;
      word around = old[p - 67] + old[p - 66] + old[p - 65] + old[p - 1] + old[p + 1] + old[p + 65] + old[p + 66] + old[p + 67];
      if (around == 3 || (around == 2 && old[p] == 1)) { next[p] = 1; alive++; } else next[p] = 0;
    }
  }
  return alive;
}

static word answer(word n) {
  word *even = zeros(66 * 66), *odd = zeros(66 * 66);
  word seed = 3, total = 0;
  for (word y = 1; y <= 64; y++) {
    for (word x = 1; x <= 64; x++) {
      seed = seed * 75 % 65537;
      if (seed % 3 == 0) even[y * 66 + x] = 1;
    }
  }
  for (word generation = 1; generation <= n; generation++) total += generation % 2 == 1 ? step(even, odd) : step(odd, even);
  return total;
}
