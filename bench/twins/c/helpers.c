#include "main.h"

static word seed = 1;

static word magnitude(word x) { return x < 0 ? -x : x; }
static word min(word x, word y) { return x < y ? x : y; }
static word max(word x, word y) { return x > y ? x : y; }
static word clamp(word x, word low, word high) { return min(max(x, low), high); }

static word draw(word bound) {
  seed = seed * 48271 % 2147483647;
  return seed % bound;
}

static word answer(word n) {
  word px = 0, py = 0, total = 0;
  for (word i = 1; i <= n; i++) {
    px = clamp(px + draw(7) - 3, -100, 100);
    py = clamp(py + draw(7) - 3, -100, 100);
    total += max(magnitude(px), magnitude(py));
  }
  return total;
}
