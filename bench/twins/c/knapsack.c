#include "main.h"

static word answer(word n) {
  word capacity = 20000, *best = zeros(capacity + 1);
  for (word item = 1; item <= n; item++) {
    word weight = item * 37 % 101 + 5, value = item * 53 % 211 + 1;
    for (word w = capacity; w >= weight; w--) {
      if (best[w - weight] + value > best[w]) best[w] = best[w - weight] + value;
    }
  }
  return best[capacity];
}
